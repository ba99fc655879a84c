@adapter
Feature: Every connection keeps the contract, from opening to closing

  What a driver sets up on its first connection holds for each later one. A connection says truly whether it is alive and
  whether it has a transaction open, and what happens to one leaves the others alone.

  Background:
    Given the "core" tables
    And writes to "items, addresses" are expected
    And adding is `(/** @type {number} */ id) => insert(items).values({ id, name: "new" })`
    And saved is `async () => (await plainSql("SELECT id FROM items WHERE id > 2 ORDER BY id")).flat()`
    And open is `() => engine.dialect.createDriver(engine.url, { connectArgs: {}, connectTimeout: 30_000 }).connect()`

  Scenario Outline: A later connection of a pool is set up as the first: <which>
    Given I run:
      """js
      const moment = new Date("2024-03-01T10:20:30.123Z");
      const behaviour = async (/** @type {Connection} */ connection) => {
        const values = await connection.execute(select(literal(9007199254740993n), literal("🙂é"), literal(moment), literal(0.1 + 0.2)));
        const now = (await connection.execute(select(func.now()))).scalarOne();
        const { rowCount } = await connection.execute(update(items).set({ name: items.c.name }));
        const { code } = await caught(connection.execute(insert(addresses).values({ id: 9, userId: 9 })));
        await connection.rollback();
        return [...values.one(), Math.round((Date.now() - Number(now)) / 1_200_000) + 0, rowCount, code];
      };
      """
    And the time zone is "Asia/Kolkata"
    When I run:
      """js
      const found = [];
      for (const connection of <connections>) found.push(await behaviour(connection));
      return found;
      """
    Then the result is `Array(3).fill([9007199254740993n, "🙂é", moment, 0.1 + 0.2, 0, 2, "FOREIGN_KEY_VIOLATION"])`

    Examples:
      | which                      | connections                                                                                                      |
      | opened in turn             | [await connect(), await connect(), await connect()]                                                              |
      | opened at once             | await Promise.all([connect(), connect(), connect()])                                                             |
      | opened after it's disposed | await engine.execute(select(items)).then(() => engine.dispose()).then(() => Promise.all([1, 2, 3].map(() => connect()))) |

  Scenario: Closing one connection leaves another open, with its transaction
    Given kept is `await connect()`
    And gone is `await connect()`
    And I run `await kept.execute(adding(3))`
    When I run `(gone.detach(), await gone.close())`
    And I run `await kept.commit()`
    Then `await saved()` is `[3]`

  Scenario: Disposing of one engine leaves another's connection to the same database open
    Given kept is `await connect()`
    And other is `newEngine()`
    When I run `await other.execute(select(items)).then(() => other.dispose())`
    Then `(await kept.execute(select(count(items.c.id)))).scalar()` is `2`

  Scenario: A connection that is closed is not alive, refuses statements, and can be closed again
    Given driver is `await open()`
    Then `driver` matches `{ alive: true, serverVersion: /\d/ }`
    When I run `await driver.close()`
    Then `driver.alive` is `false`
    And `(async () => driver.execute("SELECT 1", []))()` fails with Error
    And `await driver.close()` is `undefined`

  @requires:server @requires:ownSession
  Scenario: A connection that the server closed is not alive, and closes without an error
    Given driver is `await open()`
    When the server closes every connection
    And I run `await caught(async () => driver.execute("SELECT 1", []))`
    Then `[engine.dialect.classifyError(result).kind, driver.alive]` is `["disconnect", false]`
    And `await driver.close()` is `undefined`

  Scenario: Outside a transaction a statement commits by itself, also after a commit, a rollback and a failure
    Given raw is `(await connect()).raw`
    When I run:
      """js
      const add = (/** @type {number} */ id) => raw.execute(`INSERT INTO items (id) VALUES (${id})`);
      await add(3);
      await raw.begin().then(() => raw.commit());
      await add(4);
      await raw.begin().then(() => raw.rollback());
      await add(5);
      await caught(add(1));
      await add(6);
      """
    Then `await saved()` is `[3, 4, 5, 6]`

  Scenario: A rollback with no transaction open is harmless
    Given raw is `(await connect()).raw`
    When I run `await raw.rollback().then(() => raw.rollback())`
    Then `(await raw.execute("SELECT id FROM items WHERE id = 1")).rows` is `[[1]]`

  Scenario Outline: A driver's <end> ends a transaction that SQL text began
    Given raw is `(await connect()).raw`
    When I run:
      """js
      await raw.execute("BEGIN");
      await raw.execute("INSERT INTO items (id) VALUES (3)");
      await raw.<end>();
      await raw.execute("INSERT INTO items (id) VALUES (4)");
      """
    Then `await saved()` is `<ids>`

    Examples:
      | end      | ids    |
      | commit   | [3, 4] |
      | rollback | [4]    |

  Scenario: A driver that tells whether a transaction is open tells the truth
    Given raw is `(await connect()).raw`
    When I run:
      """js
      const seen = [raw.inTransaction];
      for (const step of [() => raw.begin(), () => raw.execute("SELECT 'COMMIT'"), () => raw.commit(), () => raw.begin(), () => raw.rollback()]) {
        await step();
        seen.push(raw.inTransaction);
      }
      return seen;
      """
    Then the result is `[false, true, true, false, true, false].map((open) => (seen[0] === undefined ? undefined : open))`

  Scenario Outline: A read-only transaction reads, and refuses <write>, at any isolation level
    Given connection is `await connect()`
    And I run `await connection.begin({ readOnly: true, isolationLevel: <level> })`
    Then `(await connection.execute(select(count(items.c.id)))).scalar()` is `2`
    And `connection.execute(<statement>)` fails with DatabaseError
    When I run `await connection.rollback().then(() => connection.execute(adding(3))).then(() => connection.commit())`
    Then `await saved()` is `[3]`

    Examples:
      | write     | level          | statement                        |
      | an update | undefined      | update(items).set({ name: "x" }) |
      | a delete  | "serializable" | deleteFrom(addresses)            |

  Scenario: A read-only transaction that commits leaves the connection free to write
    Given connection is `await connect()`
    And I run `await connection.transaction(() => connection.execute(select(items)), { readOnly: true, isolationLevel: "serializable" })`
    When I run `await connection.raw.execute("INSERT INTO items (id) VALUES (3)")`
    Then `await saved()` is `[3]`

  Scenario: A driver refuses an option that it does not know
    Then `createEngine(url, { connectArgs: { no_such_option: 1 } })` fails with ArgumentError saying "no_such_option"

  Scenario Outline: A failure that is not the database's is classified without a second failure: <what>
    Then `engine.dialect.classifyError(<thrown>).kind` is `"other"`

    Examples:
      | what             | thrown                   |
      | a plain error    | new RangeError("strange") |
      | a value thrown   | "strange"                |

  Scenario: A dialect that tells a server's part takes this one for a writable primary
    Given driver is `await open()`
    When I run `await Promise.resolve(engine.dialect.hostStatus?.(driver)).finally(() => driver.close())`
    Then `[result?.readOnly ?? false, result?.unavailable]` is `[false, undefined]`
