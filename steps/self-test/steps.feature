Feature: The steps themselves
  A scenario named "fails: TEXT" must fail, with that text in its message. The others must pass, and their order
  matters: most of them check that the one before left nothing behind.

  Background:
    Given the "core" tables

  Scenario: A committed write
    When I run `await engine.execute(insert(items).values({ name: "cap" }))`
    Then 1 INSERT was sent
    And the writes were:
      | INSERT | items | name |
    And table "items" holds:
      | id | name |
      | 1  | pen  |
      | 2  | ink  |
      | 3  | cap  |

  Scenario: The rows and the next key are the fixture's again
    When I run `await engine.execute(insert(items).values({ name: "lid" }))`
    Then table "items" holds:
      | id | name |
      | 1  | pen  |
      | 2  | ink  |
      | 3  | lid  |

  Scenario: Keys go on from the highest that was given
    Given table "items" also holds:
      | id | name |
      | 40 | cap  |
    When I run `await engine.execute(insert(items).values({ name: "lid" }))`
    Then table "items" holds:
      | id |
      | 1  |
      | 2  |
      | 40 |
      | 41 |

  Scenario: Plain SQL changes a table and adds another
    Given another connection runs "ALTER TABLE items ADD COLUMN colour varchar(9)"
    And another connection runs "CREATE TABLE extra (n integer PRIMARY KEY)"
    And table "extra" holds:
      | n |
      | 7 |
    Then `await plainSql("SELECT n FROM extra")` is `[[7]]`

  Scenario: Both changes are gone
    Then `(await plainSql("SELECT * FROM items"))[0].length` is `2`
    And `plainSql("SELECT * FROM extra")` fails with Error

  Scenario: Cells are read by their column's type
    Given these tables:
      """js
      const kinds = catalog.table("kinds", {
        big: t.bigint().primaryKey(), price: t.decimal(6, 2), at: t.timestamp(), doc: t.json(), bytes: t.binary(), on: t.boolean(),
      });
      """
    And table "kinds" holds:
      | big              | price | at                       | doc      | bytes | on   |
      | 9007199254740993 | 1.5   | 2024-01-31T10:00:00.123Z | {"a": 1} | 00ff  | true |
    Then table "kinds" holds:
      | big                 | price | at                      | doc        | bytes                      | on   |
      | `9007199254740993n` | 1.50  | 2024-01-31 10:00:00.123 | `{ a: 1 }` | `new Uint8Array([0, 255])` | true |

  Scenario: Each When counts anew, and declarations stay visible
    Given connection is `await connect()`
    When I run:
      """js
      const names = select(users.c.name).orderBy(users.c.id);
      await connection.execute(names);
      """
    And I run `(await connection.execute(names)).scalars().all()`
    Then 2 SELECTs were sent
    And the result is `["alpha", "beta", "gamma"]`
    And the SQL contains "FROM users ORDER BY users.id"
    When I run `result.length`
    Then no SQL was sent

  @requires:server @requires:ownSession
  Scenario: The server hangs up
    Given connection is `await connect()`
    And I run `await connection.execute(select(users))`
    When the server closes every connection
    Then `connection.execute(select(users))` fails with DisconnectError

  Scenario: fails: did not declare these writes
    When I run `await engine.execute(deleteFrom(orderItems))`

  Scenario: fails: Actual writes
    When I run `await engine.execute(update(users).set({ age: 1, name: "x" }))`
    Then the writes were:
      | UPDATE | users | age |

  Scenario: fails: holds other rows
    Then table "items" holds:
      | id |
      | 1  |

  Scenario: fails: The values differ
    Then `[1]` is `[1n]`

  Scenario: fails: but found 1
    When I run `await engine.execute(select(users))`
    Then no SQL was sent

  Scenario: fails: and()
    When I run `and()`
    Then no SQL was sent

  Scenario: fails: Nothing failed
    When I run `1`
    Then it fails with ArgumentError

  Scenario: fails: Another error came
    Then `and()` fails with DatabaseError

  Scenario: fails: checks nothing
    Then total is `1`

  Scenario: fails: left 1 connection(s) checked out
    When I run `void (await engine.connect())`

  Scenario: fails: No step expected this warning
    When I run `process.emitWarning("look")`

  Scenario: fails: Nothing handled this error
    When I run `void Promise.reject(new Error("lost"))`

  @requires:teleportation
  Scenario: fails: names no capability
    Then `1` is `1`

  Scenario: Failures leave nothing behind
    Then table "order_items" holds:
      | order_id | item_id |
      | 1        | 1       |
      | 1        | 2       |
      | 2        | 2       |
