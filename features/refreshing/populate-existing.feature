Feature: populateExisting
  A query leaves alone the objects that the session has already. With populateExisting it overwrites them.

  Background:
    Given these models:
      """js
      class Thing extends registry.model("things", {
        id: t.integer().primaryKey(),
        x: t.integer(),
        body: t.text().deferred(),
        parts: () => hasMany(Part, { orderBy: (c) => c.id }),
      }) {}
      class Part extends registry.model("parts", {
        id: t.integer().primaryKey(),
        thingId: t.integer().named("thing_id").references("things.id"),
        size: t.integer(),
      }) {}
      """
    And table "things" holds:
      | id | x | body |
      | 1  | 2 | long |
    And table "parts" holds:
      | id | thing_id | size |
      | 1  | 1        | 10   |
      | 2  | 1        | 20   |

  @POP-01 @POP-02
  Scenario: Only populateExisting shows a change that was made behind the session's back
    Given thing is `await session.query(Thing).one()`
    And I run `await session.execute(text("UPDATE things SET x = 9"))`
    When I run `await session.query(Thing).one()`
    Then `[result === thing, thing.x]` is `[true, 2]`
    When I run `await session.query(Thing).populateExisting().one()`
    Then `[result === thing, thing.x]` is `[true, 9]`

  @POP-02
  Scenario: A rollback takes back what populateExisting showed
    Given thing is `await session.query(Thing).one()`
    And I run `await session.execute(text("UPDATE things SET x = 9"))`
    And I run `await session.query(Thing).populateExisting().one()`
    When I run `await session.rollback()`
    Then `thing.x` is `2`

  @POP-03
  Scenario: populateExisting does not change the SQL
    When I run:
      """js
      await session.query(Thing).all();
      await session.query(Thing).populateExisting().all();
      """
    Then 2 statements were sent
    And `sent()[1].sql` is `sent()[0].sql`

  @POP-04 @POP-05
  Scenario: An unflushed change survives an ordinary query, and not one with populateExisting
    Given session is `newSession({ autoflush: false })`
    And thing is `await session.query(Thing).one()`
    And I run `thing.x = 70`
    When I run `await session.query(Thing).one()`
    Then `[thing.x, inspect(thing).modified]` is `[70, true]`
    When I run `await session.query(Thing).populateExisting().one()`
    Then `[thing.x, inspect(thing).modified, session.dirty]` is `[2, false, []]`
    When I run `await session.commit()`
    Then nothing was written

  @POP-06
  Scenario: With autoflush a change is written before populateExisting, and so survives
    Given thing is `await session.query(Thing).one()`
    When I run:
      """js
      thing.x = 70;
      await session.query(Thing).populateExisting().one();
      """
    Then `thing.x` is `70`
    And the statements were:
      | UPDATE |
      | SELECT |
    And the writes were:
      | UPDATE | things | x |

  @POP-07 @POP-08
  Scenario Outline: <what> that a populating query does not load is dropped
    Given thing is `await session.query(Thing).one()`
    And I run `await thing.$load("<key>")`
    And I run `await session.query(Thing).populateExisting().one()`
    Then `thing.<key>` fails with NotLoadedError
    When I run `await thing.$load("<key>")`
    Then the result matches `<value>`
    And 1 SELECT was sent

    Examples:
      | what              | key   | value                  |
      | A deferred column | body  | "long"                 |
      | A lazy list       | parts | [{ id: 1 }, { id: 2 }] |

  @POP-09
  Scenario Outline: populateExisting reaches what <loader> loads
    Given query is `session.query(Thing).options(<loader>(Thing.c.parts))`
    And thing is `await query.one()`
    And I run `await session.execute(text("UPDATE parts SET size = 11 WHERE id = 1"))`
    And I run `await session.execute(text("DELETE FROM parts WHERE id = 2"))`
    When I run `await query.one()`
    Then `thing.parts` matches `[{ id: 1, size: 10 }, { id: 2, size: 20 }]`
    When I run `await query.populateExisting().one()`
    Then `thing.parts` matches `[{ id: 1, size: 11 }]`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  @POP-10
  Scenario: populateExisting refreshes every model in a row
    Given query is `session.query(Thing, Part).join(Thing.c.parts).orderBy(Part.c.id)`
    And rows is `await query.all()`
    And I run `await session.execute(text("UPDATE things SET x = 9"))`
    And I run `await session.execute(text("UPDATE parts SET size = size + 1"))`
    When I run `await query.populateExisting().all()`
    Then `rows` matches `[[{ x: 9 }, { size: 11 }], [{ x: 9 }, { size: 21 }]]`

  @POP-11
  Scenario: get takes populateExisting as an option, and then always asks the database
    Given session is `newSession({ autoflush: false })`
    And thing is `await session.getOne(Thing, 1)`
    And I run `thing.x = 70`
    When I run `await session.get(Thing, 1, { populateExisting: true })`
    Then the result is `thing`
    And `[thing.x, session.dirty]` is `[2, []]`
    And 1 SELECT was sent

  @POP-12
  Scenario: getOne throws where there is no row
    Then `session.getOne(Thing, 9)` fails with NoResultError
    And `session.getOne(Thing, 9, { populateExisting: true })` fails with NoResultError

  @POP-05 @POP-09
  Scenario: populateExisting discards unflushed changes to a list too
    Given session is `newSession({ autoflush: false })`
    And query is `session.query(Thing).options(selectInLoad(Thing.c.parts))`
    And thing is `await query.one()`
    And I run `thing.parts.pop()`
    When I run `await query.populateExisting().one()`
    Then `thing.parts` matches `[{ id: 1 }, { id: 2 }]`
    When I run `await session.commit()`
    Then nothing was written

  @POP-02
  Scenario: populateExisting reaches the columns of a subclass, through a query of the parent
    Given these models:
      """js
      class Person extends registry.model(
        "people",
        { id: t.integer().primaryKey(), kind: t.varchar(20) },
        { discriminator: "kind", identity: "person" },
      ) {}
      class Engineer extends Person.subclass(
        { table: "engineers", identity: "engineer" },
        { id: t.integer().primaryKey().references("people.id"), level: t.integer() },
      ) {}
      """
    And engineer is `session.add(new Engineer({ id: 1, level: 1 }))`
    And I run `await session.execute(text("UPDATE engineers SET level = 2"))`
    When I run `await session.query(Person).populateExisting().all()`
    Then `engineer.level` is `2`

  @POP-05
  Scenario: populateExisting overwrites a value that was changed in place
    Given these models:
      """js
      class Setting extends registry.model("settings", { id: t.integer().primaryKey(), value: t.json() }) {}
      """
    And session is `newSession({ autoflush: false })`
    And setting is `session.add(new Setting({ id: 1, value: { on: true } }))`
    And I run `await session.flush()`
    And I run `untyped(setting.value).on = false`
    When I run `await session.query(Setting).populateExisting().all()`
    Then `setting.value` is `{ on: true }`
    When I run `await session.commit()`
    Then nothing was written
