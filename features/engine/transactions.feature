Feature: Transactions on a connection
  A connection's work lasts only if it is committed. Frames nest by joining the outermost, which alone commits, and a
  savepoint is the way to fail alone.

  Background:
    Given the "core" tables
    And connection is `await connect()`
    And adding is `(/** @type {number} */ id) => insert(items).values({ id, name: "new" })`
    And saved is `async () => (await plainSql("SELECT id FROM items WHERE id > 2 ORDER BY id")).flat().map(Number)`
    And writes to "items" are expected

  @TXN-16 @adapter
  Scenario: Commit keeps an insert, and rollback discards one
    When I run:
      """js
      const first = await connection.begin();
      await connection.execute(adding(3));
      await first.commit();
      const second = await connection.begin();
      await connection.execute(adding(4));
      await second.rollback();
      """
    Then `await saved()` is `[3]`
    And `[first.active, second.active, connection.inTransaction]` is `[false, false, false]`
    And `second.commit()` fails with InvalidRequestError saying "rolled back"

  Scenario: The first statement begins a transaction, after which begin is refused
    Then `connection.inTransaction` is `false`
    When I run `await connection.execute(select(items))`
    Then `connection.inTransaction` is `true`
    And `connection.begin()` fails with InvalidRequestError saying "already open"

  @TXN-17 @adapter
  Scenario: Closing a connection discards what it has not committed
    When I run `await connection.execute(adding(3)).then(() => connection.close())`
    Then `await saved()` is `[]`
    And `(await engine.execute(select(items))).all().length` is `2`

  @TXN-18
  Scenario: The engine's transaction commits on success
    Given other is `newEngine()`
    When I run `await other.transaction((own) => own.execute(adding(3)))`
    Then `await saved()` is `[3]`
    And `other.pool.checkedOut` is `0`

  @TXN-18
  Scenario: The engine's transaction rolls back and rethrows on failure
    Given other is `newEngine()`
    And failure is `new RangeError("stop")`
    When I run `await other.transaction(async (own) => { await own.execute(adding(3)); throw failure; })`
    Then it fails with RangeError
    And `error` is `failure`
    And `await saved()` is `[]`
    And `other.pool.checkedOut` is `0`

  @TXN-19
  Scenario: The function of an engine's transaction gets a connection and the arguments, and its value is passed back
    When I run `await engine.transaction((own, a, b) => [own instanceof Connection, a, b], { args: [1, "two"] })`
    Then the result is `[true, 1, "two"]`

  @TXN-06 @adapter @requires:abortsOnError
  Scenario: After a failed statement, all fails as an aborted transaction until rollback
    When I run `await caught(() => connection.execute(adding(1)))`
    Then `connection.execute(select(items))` fails with AbortedTransactionError
    When I run `await connection.rollback()`
    Then `(await connection.execute(select(items))).all().length` is `2`

  @TXN-06 @adapter @requires:abortsOnError
  Scenario: Committing an aborted transaction does not pass for success
    Given I run `await connection.execute(adding(3)).then(() => caught(() => connection.execute(adding(1))))`
    When I run `await connection.commit()`
    Then it fails with AbortedTransactionError
    And `connection.inTransaction` is `false`
    And `await saved()` is `[]`

  @adapter @requires:!abortsOnError
  Scenario: Where errors do not abort, a failed statement leaves the transaction usable
    Given I run `await connection.execute(adding(3)).then(() => caught(() => connection.execute(adding(1))))`
    When I run `await connection.execute(adding(4)).then(() => connection.commit())`
    Then `await saved()` is `[3, 4]`

  Scenario: Only the outermost frame commits
    When I run:
      """js
      await connection.transaction(async () => {
        await connection.transaction(() => connection.execute(adding(3)));
        await connection.execute(adding(4));
      })
      """
    Then the statements were:
      | BEGIN  |
      | INSERT |
      | INSERT |
      | COMMIT |

  Scenario: An inner frame's failure dooms the transaction, even when it is caught
    When I run:
      """js
      await connection.transaction(async () => {
        await connection.execute(adding(3));
        await caught(() => connection.transaction(() => { throw new RangeError("inner"); }));
      })
      """
    Then it fails with PendingRollbackError saying "Nothing was committed ... inner"
    And `await saved()` is `[]`
    And `connection.inTransaction` is `false`

  @adapter @requires:savepoints
  Scenario: A savepoint is rolled back alone, whatever failed inside it
    When I run:
      """js
      await connection.savepoint(async () => {
        await connection.execute(adding(3));
        await caught(() => connection.savepoint(() => connection.transaction(async () => {
          await connection.execute(adding(4));
          await connection.execute(adding(1));
        })));
        await connection.execute(adding(5));
      });
      await connection.commit();
      """
    Then `await saved()` is `[3, 5]`

  @adapter @requires:savepoints
  Scenario: A released savepoint is still undone by the transaction's rollback
    When I run:
      """js
      const savepoint = await connection.beginNested();
      await connection.execute(adding(3));
      await savepoint.commit();
      await connection.rollback();
      """
    Then `await saved()` is `[]`

  @adapter @requires:!transactionalDdl
  Scenario: Where DDL commits, what follows it is in a transaction again
    When I run:
      """js
      await connection.execute(adding(3));
      const savepoint = await connection.beginNested();
      await connection.execute(text("DROP TABLE addresses"));
      await connection.execute(adding(4));
      """
    Then `savepoint.rollback()` fails with InvalidRequestError saying "DDL"
    And `connection.commit()` fails with PendingRollbackError
    And `await saved()` is `[3]`

  @adapter
  Scenario: With autocommit, each statement outside a frame commits by itself
    When I run:
      """js
      const eager = await engine.connect({ autocommit: true });
      await eager.execute(adding(3));
      await caught(() => eager.transaction(() => eager.execute(adding(4)).then(() => eager.execute(adding(1)))));
      await eager.execute(adding(5));
      await eager.close();
      """
    Then `await saved()` is `[3, 5]`

  @adapter
  Scenario: A read-only transaction refuses to write, and the next one does not
    When I run `await connection.transaction(() => connection.execute(adding(3)), { readOnly: true })`
    Then it fails with DatabaseError
    When I run `await connection.transaction(() => connection.execute(adding(4)))`
    Then `await saved()` is `[4]`

  @adapter @requires:isolationLevels
  Scenario Outline: At <level>, a second read <sees> another's commit
    Given I run `await connection.begin({ isolationLevel: "<level>" }).then(() => connection.execute(select(items)))`
    When another connection runs "INSERT INTO items (id, name) VALUES (3, 'cap')"
    Then `(await connection.execute(select(items))).all().length` is `<rows>`
    And `connection.transaction(() => 1, { isolationLevel: "serializable" })` fails with InvalidRequestError saying "other options"

    Examples:
      | level           | sees         | rows |
      | read committed  | sees         | 3    |
      | repeatable read | does not see | 2    |
