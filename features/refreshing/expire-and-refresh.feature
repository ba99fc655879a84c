Feature: Expiring and refreshing
  expire drops values and sends nothing. refresh loads them again at once. Both discard unflushed changes.

  Background:
    Given these models:
      """js
      class Thing extends registry.model("things", {
        id: t.integer().primaryKey(),
        x: t.integer(),
        y: t.integer(),
        parts: () => hasMany(Part, { cascade: "all", orderBy: (c) => c.id }),
      }) {}
      class Part extends registry.model("parts", {
        id: t.integer().primaryKey(),
        thingId: t.integer().named("thing_id").references("things.id"),
        size: t.integer(),
      }) {}
      """
    And table "things" holds:
      | id | x | y |
      | 1  | 2 | 3 |
    And table "parts" holds:
      | id | thing_id | size |
      | 1  | 1        | 10   |
    And thing is `await session.getOne(Thing, 1)`

  @POP-13
  Scenario: Expiring one attribute leaves the others alone
    Given I run `thing.y = 70`
    When I run `session.expire(thing, ["y"])`
    Then `[thing.x, await thing.$load("x")]` is `[2, 2]`
    And `thing.y` fails with NotLoadedError
    And no SQL was sent
    When I run `await thing.$load("y")`
    Then the result is `3`
    And the statements were:
      | SELECT |

  @POP-14
  Scenario: After expireAll, one SELECT brings back all of an object's columns
    Given I run `await session.execute(text("UPDATE things SET x = 8, y = 9"))`
    When I run `session.expireAll()`
    Then `{ ...thing }` is `{ id: 1 }`
    When I run `await thing.$load("x")`
    Then `{ ...thing }` is `{ id: 1, x: 8, y: 9 }`
    And 1 statement was sent

  @POP-14
  Scenario Outline: <way> that meets an expired object fills it too
    Given I run `session.expire(thing)`
    When I run `await <code>`
    Then `[thing.x, thing.y]` is `[2, 3]`
    And 1 statement was sent

    Examples:
      | way     | code                       |
      | A get   | session.get(Thing, 1)      |
      | A query | session.query(Thing).all() |

  @POP-15
  Scenario: refresh loads at once, and unflushed changes are lost
    Given I run `await session.execute(text("UPDATE things SET y = 9"))`
    And I run `thing.x = 70`
    When I run `await session.refresh(thing)`
    Then `[thing.x, thing.y, inspect(thing).modified]` is `[2, 9, false]`
    And the statements were:
      | SELECT |

  @POP-15
  Scenario: refresh of one attribute leaves the others as they were
    Given I run `await session.execute(text("UPDATE things SET x = 8, y = 9"))`
    When I run `await session.refresh(thing, ["x"])`
    Then `[thing.x, thing.y]` is `[8, 3]`
    And 1 statement was sent

  @POP-15
  Scenario: refresh reloads the relationships that were loaded, and follows the cascade
    Given parts is `await thing.$load("parts")`
    And I run `await session.execute(text("UPDATE parts SET size = 11"))`
    And I run `await session.execute(text("INSERT INTO parts (id, thing_id, size) VALUES (2, 1, 20)"))`
    When I run `await session.refresh(thing)`
    Then `parts` matches `[{ id: 1, size: 11 }, { id: 2, size: 20 }]`

  @POP-15 @requires:timelyKeyChecks
  Scenario: An object whose row is gone cannot be refreshed
    Given I run `await session.execute(text("DELETE FROM parts"))`
    And I run `await session.execute(text("DELETE FROM things"))`
    Then `session.refresh(thing)` fails with ObjectDeletedError
    When I run `session.expire(thing)`
    Then `thing.$load("x")` fails with ObjectDeletedError

  @POP-13 @POP-15
  Scenario Outline: <method> refuses what it cannot act on, and changes nothing
    Given I run `thing.x = 70`
    Then `session.<method>(thing, untyped(["x", "z"]))` fails with UnknownAttributeError saying "z"
    And `newSession().<method>(thing)` fails with InvalidRequestError saying "not in this session"
    And `session.<method>(session.add(new Thing({ id: 2, x: 0, y: 0 })))` fails with InvalidRequestError saying "Flush it first"
    And `thing.x` is `70`

    Examples:
      | method  |
      | expire  |
      | refresh |
