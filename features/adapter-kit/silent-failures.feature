@adapter
Feature: Failures that a driver could pass over in silence
  Work that failed must not look like work that succeeded. A dialect reports what its driver would let pass, and keeps
  each connection's transaction to itself.

  Background:
    Given the "core" tables

  Scenario: An error after a stream's first row does not look like its end
    Given connection is `await connect()`
    And overflowing is `sql`SELECT abs(-9223372036854775807 - CASE WHEN id = 3 THEN 1 ELSE 0 END) FROM users ORDER BY id``
    When I run `await (await connection.stream(overflowing, {}, { yieldPer: 1 })).all()`
    Then it fails with DatabaseError

  @requires:abortsOnError
  Scenario: A COMMIT that the database turned into a rollback does not pass for success
    Given raw is `await engine.rawConnection()`
    And I run:
      """js
      await raw.begin();
      await raw.execute("UPDATE items SET name = 'lost'");
      await caught(raw.execute("SELECT id FROM nowhere"));
      """
    When I run `await raw.commit().finally(() => raw.close())`
    Then it fails with AbortedTransactionError
    And table "items" holds:
      | name |
      | pen  |
      | ink  |

  Scenario: Closing a connection rolls back its transaction, and frees its locks
    Given raw is `await engine.rawConnection()`
    And I run:
      """js
      await raw.begin();
      await raw.execute("UPDATE items SET name = 'lost'");
      raw.detach();
      """
    When I run `await raw.close()`
    And another connection runs "UPDATE items SET name = 'cap' WHERE id = 2"
    Then table "items" holds:
      | id | name |
      | 1  | pen  |
      | 2  | cap  |

  @requires:concurrentReaders
  Scenario: An uncommitted write is hidden from a second connection, which is not made to wait
    Given connection is `await connect()`
    When I run `await connection.execute(update(items).set({ name: "unsaved" }))`
    Then table "items" holds:
      | name |
      | pen  |
      | ink  |
