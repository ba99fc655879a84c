Feature: Unique objects
  uniqueObject gives the one object with some values, and makes it only if there is none.

  Background:
    Given these models:
      """js
      class Item extends registry.model("items", {
        id: t.integer().primaryKey().generated(),
        name: t.varchar(50).unique(),
        price: t.integer().nullable(),
      }) {}
      """
    And table "items" holds:
      | id | name | price |
      | 1  | pen  | 5     |

  @REL-44
  Scenario Outline: A name asked for twice is one object, with autoflush <autoflush>
    Given session is `newSession({ autoflush: <autoflush> })`
    And item is `(name = "") => uniqueObject(session, Item, { name }, { defaults: { price: 9 } })`
    When items is `[await item("new"), await item("new"), await item("pen")]`
    Then `items[1]` is `items[0]`
    And `items[2]` is `await session.get(Item, 1)`
    And after commit table "items" holds:
      | name | price |
      | pen  | 5     |
      | new  | 9     |
    And 1 INSERT was sent

    Examples:
      | autoflush |
      | true      |
      | false     |

  @REL-44
  Scenario: Calls of uniqueObject side by side make one object for each name
    When I run `await Promise.all(["a", "b", "a", "pen", "b"].map((name) => uniqueObject(session, Item, { name })))`
    Then `new Set(result).size` is `3`
    And after commit table "items" holds:
      | name |
      | pen  |
      | a    |
      | b    |

  @REL-44
  Scenario: uniqueObject remembers nothing after a rollback
    Given first is `await uniqueObject(session, Item, { name: "new" })`
    And I run `await session.rollback()`
    When second is `await uniqueObject(session, Item, { name: "new" })`
    Then `[second === first, session.has(second)]` is `[false, true]`

  @REL-44 @requires:savepoints @requires:concurrentWriters
  Scenario: With concurrent, the loser of a race gets the winner's row
    Given winner is `newSession()`
    And theirs is `await uniqueObject(winner, Item, { name: "new" }, { concurrent: true })`
    When loser is `uniqueObject(session, Item, { name: "new" }, { concurrent: true })`
    Then `loser` is still waiting
    When I run `await winner.commit()`
    Then `(await loser).id` is `theirs.id`
    And after commit table "items" holds:
      | name |
      | pen  |
      | new  |

  @REL-44 @requires:savepoints
  Scenario: With concurrent, a violation that is no race is still an error
    Given writes to "items" are expected
    When I run `await uniqueObject(session, Item, { name: "new" }, { concurrent: true, defaults: { id: 1 } })`
    Then it fails with IntegrityError
    And `[session.isActive, session.new]` is `[true, []]`

  @REL-44
  Scenario: uniqueObject refuses values that could match anything
    Then `uniqueObject(session, Item, {})` fails with ArgumentError saying "values"
    And `uniqueObject(session, Item, { name: undefined })` fails with ArgumentError saying "undefined"
    And no SQL was sent
