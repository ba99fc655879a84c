Feature: Statements that are used again, or as parts of another
  A statement means the same each time that it runs, and wherever it is nested. Nothing of one run, and nothing of one
  part, leaks into another.

  Background:
    Given the "users" models

  Scenario: A second run reads by its own aliases and expressions, not by those that were cached
    When I run:
      """js
      const runs = [];
      for (let run = 0; run < 2; run++) {
        const [older, younger] = [aliased(User), aliased(User)];
        const [double, next] = [older.c.age.times(2), older.c.age.plus(1)];
        const pair = and(older.c.id.eq(3), younger.c.id.eq(2), older.c.age.gt(younger.c.age));
        const given = select(next, younger, double, older).filter(pair);
        const row = await session.query(older, younger, double, next).fromStatement(given).one();
        const columns = select(older.c.id, younger.c.id, double, next).filter(pair);
        const rows = [(await session.execute(columns)).one(), (await engine.execute(columns)).one()];
        runs.push([row[0].id, row[1].id, row[2], row[3], ...rows.flatMap((each) => [each.$get(younger.c.id), each.$get(next)])]);
      }
      return runs;
      """
    Then the result is `Array(2).fill([3, 2, 80, 41, 2, 41, 2, 41])`

  Scenario: A subquery that refers to a wrapped query can be run again
    Given wrapped is `session.query(Order).orderBy(Order.c.id).limit(9).fromSelf()`
    And withPen is `wrapped.filter(Order.c.items.any(Item.c.name.eq("pen")))`
    Then `[await withPen.count(), await withPen.count(), await withPen.count()]` is `[1, 1, 1]`

  Scenario: One select with different parameters, in a union and in subqueries
    Given one is `select(User.c.id).filter(User.c.id.eq(param("id")))`
    And both is `or(User.c.id.in(one.params({ id: 1 })), User.c.id.in(one.params({ id: 3 })))`
    And union is `one.params({ id: 1 }).union(one.params({ id: 3 }))`
    Then `(await session.execute(union)).scalars().all()` is `[1, 3]` in any order
    And `(await session.execute(union.params({ id: 2 }))).scalars().all()` is `[2]`
    And `await session.query(User).filter(both).all()` matches `[{ id: 1 }, { id: 3 }]` in any order

  Scenario: The criteria of a subquery, or of a later arm of a union, hold there and only there
    Given active is `withLoaderCriteria(User, (c) => c.active.eq(true))`
    And owners is `select(User.c.id).options(active)`
    And beta is `session.query(User).filterBy({ id: 2 })`
    Then `await session.query(Address).filter(Address.c.userId.in(owners)).count()` is `1`
    And `await session.query(User).filter(User.c.id.notIn(owners)).all()` matches `[{ id: 2 }]`
    And `await beta.unionAll(session.query(User).options(active)).count()` is `3`

  Scenario: Grouping cannot follow a limit, since SQL would group first
    Then `session.query(Address.c.zip).limit(2).groupBy(Address.c.zip)` fails with InvalidRequestError saying "fromSelf()"

  Scenario: A value that a custom type cannot convert is an error
    Given tags is `t.custom(t.text(), { toDatabase: (list) => untyped(list).join(), fromDatabase: (text) => text })`
    And Post is `new Registry().model("posts", { id: t.integer().primaryKey(), tags })`
    Then `new Post({ id: 1, tags: untyped(5) })` fails with InvalidValueError saying "tags cannot convert a number"

  Scenario Outline: A mistake names its fix: <mistake>
    Given id is `t.integer().primaryKey()`
    Then `<mistake>` fails with AlkahestError saying "<fix>"

    Examples:
      | mistake                                                                  | fix            |
      | session.query(User).instances(untyped([]))                               | awaited result |
      | User.c.addresses.any(untyped(Address))                                   | ofType()       |
      | new Registry().model("a", { id }, untyped({ primaryKey: "id" }))         | is an array    |
      | new Registry().model("a", { id }, untyped({ constraints: unique(["id"]) })) | is an array |
