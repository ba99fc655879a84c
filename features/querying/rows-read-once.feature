Feature: Rows are read once, and whole
  A value is converted exactly once, whichever statement brought it, and a stream lasts until it is closed.

  Background:
    Given the "users" models

  Scenario: A custom type and a column property are read from a given statement or a result
    Given I run:
      """js
      const boxed = t.custom(t.integer(), { toDatabase: (box = untyped(null)) => box[0], fromDatabase: (n) => [n] });
      class Person extends new Registry().model("users", { id: t.integer().primaryKey(), age: boxed }).with((c) => ({ next: columnProperty(c.id.plus(1)) })) {}
      const people = session.query(Person).untracked();
      const [built, written] = [select(Person.c.id, Person.c.age).filter(Person.c.id.eq(1)), text("SELECT id, age, 7 AS next FROM users WHERE id = 1")];
      """
    Then `await people.fromStatement(built).all()` matches `[{ age: [30] }]`
    And `await people.instances(await session.execute(built))` matches `[{ age: [30] }]`
    And `await people.fromStatement(written).all()` matches `[{ age: [30], next: 7 }]`
    And `await people.instances(await session.execute(written))` matches `[{ age: [30], next: 7 }]`

  Scenario: Iterating without yieldPer takes any load
    When I run:
      """js
      const sizes = [];
      for await (const user of session.query(User).options(joinedLoad(User.c.addresses)).orderBy(User.c.id)) sizes.push(user.addresses.length);
      return sizes;
      """
    Then the result is `[1, 3, 0]`

  Scenario: An autocommit session keeps its transaction while a stream is open, and ends it afterwards
    Given own is `newSession({ autocommit: true })`
    When stream is `await own.query(User).orderBy(User.c.id).yieldPer(1).stream()`
    Then `(await stream.all()).length` is `3`
    And `[await own.query(User).count(), own.inTransaction]` is `[3, false]`

  Scenario: Under criteria, an insert may pass over a conflict, and obeys them in a CTE that it reads
    Given writes to "items" are expected
    And scoped is `newSession({ criteria: [withLoaderCriteria(Item, Item.c.id.gt(1))] })`
    And later is `select({ id: Item.c.id.plus(10) }).cte("later")`
    When I run `scoped.execute(insert(Item).values({ id: 1 }).onConflictDoNothing())`
    And I run `scoped.execute(insert(Item.table).fromSelect(["id"], select(later)))`
    Then `await scoped.query(Item.c.id).orderBy(Item.c.id).all()` is `[[2], [12]]`

  Scenario: A reference of two columns is absent where either is null, and a function names the target of a self reference
    Given I run:
      """js
      const n = t.integer().nullable();
      class Row extends new Registry().model("users", {
        id: t.integer().primaryKey(), age: n, name: t.varchar(50).nullable(),
        twin: () => belongsTo(Row, { foreignKeys: [Row.c.age, Row.c.name], join: (own, other) => and(own.age.eq(other.age), own.name.eq(other.name)), viewOnly: true }),
        elders: () => hasMany(Row, { join: (own, other) => other.age.gt(own.age), viewOnly: true }),
      }) {}
      const where = async (criterion = untyped(null)) => (await session.query(Row.c.id).filter(criterion).orderBy(Row.c.id).all()).map(([id]) => id);
      """
    And table "users" also holds:
      | id | name  | age  |
      | 4  | delta | null |
    Then `await where(Row.c.twin.eq(null))` is `[4]`
    And `await where(Row.c.elders.any((elder) => elder.id.lt(Row.c.id)))` is `[2]`
