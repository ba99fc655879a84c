Feature: The pool
  A pool lends each connection to one user at a time, and takes it back with no transaction open. Requests wait their
  turn, and a connection that is dead or too old is replaced.

  Background:
    Given the "core" tables
    And I run:
      """js
      async function borrow(/** @type {InstanceType<typeof Engine>} */ source) {
        const raw = await source.rawConnection();
        const { driverConnection } = raw;
        await raw.close();
        return driverConnection;
      }
      """

  @ENG-10
  Scenario: A returned connection is lent again
    Then `(await borrow(engine)) === (await borrow(engine))` is `true`
    And `engine.pool` matches `{ checkedOut: 0, idle: 1 }`

  @ENG-11
  Scenario: The null pool opens a connection for every checkout
    Given other is `newEngine({ pool: "null" })`
    Then `(await borrow(other)) === (await borrow(other))` is `false`
    And `other.pool.idle` is `0`

  @ENG-11
  Scenario: A ready-made pool is used as it is
    Given pool is `new QueuePool({ size: 1, timeout: 30 })`
    And other is `newEngine({ pool })`
    When I run `await connect(other)`
    Then `other.pool === pool` is `true`
    And `pool.checkedOut` is `1`
    And `other.connect()` fails with PoolTimeoutError
    And `newEngine({ pool })` fails with ArgumentError saying "already serves"

  Scenario: Requests wait in order for a full pool
    Given other is `newEngine({ poolSize: 1 })`
    And holder is `await connect(other)`
    And served is `untyped([])`
    When waiting is `Promise.all([1, 2, 3].map((n) => other.transaction(() => served.push(n))))`
    Then `waiting` is still waiting
    And `other.pool.waiting` is `3`
    When I run `await holder.close().then(() => waiting)`
    Then `served` is `[1, 2, 3]`

  Scenario: A wait has a deadline, and the error says who holds the connections
    Given other is `newEngine({ poolSize: 1, poolTimeout: 30 })`
    And holder is `await connect(other)`
    And I run `await holder.execute(select(items).where(items.c.name.eq("secret")))`
    When I run `await other.connect()`
    Then it fails with PoolTimeoutError saying "30 ms ... held for ... taken at ... SELECT ... items"
    And `error.message` matches `/^(?![^]*secret)/`
    And `other.pool.waiting` is `0`

  Scenario: A signal ends a wait, and costs the pool nothing
    Given other is `newEngine({ poolSize: 1 })`
    And holder is `await connect(other)`
    When I run `await other.connect({ signal: AbortSignal.timeout(20) })`
    Then it fails with CancelledError
    When I run `await holder.close()`
    Then `other.pool` matches `{ checkedOut: 0, idle: 1, waiting: 0 }`

  @ENG-13 @ENG-14 @adapter
  Scenario Outline: With resetOnReturn <reset>, a raw connection's open insert is <fate>
    Given other is `newEngine({ resetOnReturn: <reset> })`
    When I run:
      """js
      const raw = await other.rawConnection();
      await raw.begin();
      await raw.execute("INSERT INTO items (id, name) VALUES (3, 'cap')");
      await raw.close();
      return (await connect(other)).raw.inTransaction;
      """
    Then the result is not `true`
    And `(await plainSql("SELECT id FROM items")).length` is `<items>`
    And the statements were:
      | INSERT |
      | <sent> |
    And the writes were:
      | INSERT | items |

    Examples:
      | reset      | fate        | sent     | items |
      | undefined  | rolled back | ROLLBACK | 2     |
      | "rollback" | rolled back | ROLLBACK | 2     |
      | true       | rolled back | ROLLBACK | 2     |
      | "commit"   | committed   | COMMIT   | 3     |

  @ENG-14
  Scenario: An engine's connection rolls back its own transaction whatever resetOnReturn says
    When I run:
      """js
      const connection = await newEngine({ resetOnReturn: "commit" }).connect();
      await connection.execute(insert(items).values({ id: 3, name: "cap" }));
      await connection.close();
      """
    Then table "items" holds:
      | id |
      | 1  |
      | 2  |

  @ENG-15 @adapter
  Scenario Outline: With resetOnReturn <reset>, a raw connection goes back with its transaction open
    Given other is `newEngine({ resetOnReturn: <reset> })`
    When I run:
      """js
      const raw = await other.rawConnection();
      await raw.begin();
      await raw.execute("INSERT INTO items (id, name) VALUES (3, 'cap')");
      await raw.close();
      const next = (await connect(other)).raw;
      const { rows } = await next.execute("SELECT name FROM items WHERE id = 3");
      await next.rollback();
      return rows;
      """
    Then the result is `[["cap"]]`
    And table "items" holds:
      | id |
      | 1  |
      | 2  |

    Examples:
      | reset  |
      | "none" |
      | false  |
      | null   |

  @ENG-15
  Scenario: An unknown value of resetOnReturn is refused
    Then `newEngine(untyped({ resetOnReturn: "discard" }))` fails with ArgumentError saying "resetOnReturn"

  @ENG-16 @adapter @requires:isolationLevels
  Scenario: Returning a connection ends its snapshot
    Given other is `newEngine({ isolationLevel: "repeatable read", poolSize: 1 })`
    And first is `await connect(other)`
    And counting is `select(count()).selectFrom(items)`
    And I run `await first.execute(counting)`
    When another connection runs "INSERT INTO items (id, name) VALUES (3, 'cap')"
    Then `(await first.execute(counting)).scalar()` is `2`
    When I run `await first.close()`
    Then `(await other.execute(counting)).scalar()` is `3`

  @requires:ddlPreempts
  Scenario: Where DDL does not wait, a transaction that has read the table is aborted, and saves nothing
    Given reader is `await connect()`
    And I run `await reader.execute(deleteFrom(orderItems))`
    And I run `await reader.execute(select(addresses))`
    When I run `await engine.execute(text("DROP TABLE addresses"))`
    Then `reader.commit()` fails with DeadlockError
    And `(await reader.execute(select(count()).selectFrom(orderItems))).scalar()` is `3`

  @ENG-17 @requires:concurrentWriters @requires:!ddlPreempts @requires:writersWait
  Scenario: A connection that has read a table keeps it from being dropped until it is closed
    Given reader is `await connect()`
    And I run `await reader.execute(select(addresses))`
    When dropping is `engine.execute(text("DROP TABLE addresses"))`
    Then `dropping` is still waiting
    When I run `await reader.close().then(() => dropping)`
    Then `engine.execute(select(addresses))` fails with DatabaseError saying "addresses"

  @ENG-18 @adapter @requires:server @requires:ownSession
  Scenario: A connection that the server closed is invalidated, and the next checkout works
    Given lost is `await connect()`
    And the server closes every connection
    When I run `await lost.execute(select(items))`
    Then it fails with DisconnectError
    And `lost.invalidated` is `true`
    When I run `await lost.close().then(() => engine.execute(select(items)))`
    Then `result.all().length` is `2`

  @ENG-18 @adapter @requires:server @requires:ownSession
  Scenario: With poolPrePing, a connection that died in the pool is never lent
    Given other is `newEngine({ poolPrePing: true })`
    And before is `await borrow(other)`
    And the server closes every connection
    Then `(await other.execute(select(items))).all().length` is `2`
    And `(await borrow(other)) === before` is `false`

  @ENG-19
  Scenario: A connection older than poolRecycle is replaced at checkout, and a younger one is not
    Given brief is `newEngine({ poolRecycle: 30 })`
    And lasting is `newEngine({ poolRecycle: 600_000 })`
    And before is `[await borrow(brief), await borrow(lasting)]`
    When I run `await sleep(50)`
    Then `[(await borrow(brief)) === before[0], (await borrow(lasting)) === before[1]]` is `[false, true]`

  @ENG-19 @requires:server @requires:ownSession
  Scenario: Recycling spares the error from a connection that the server closed
    Given other is `newEngine({ poolRecycle: 30 })`
    And I run `await borrow(other).then(() => sleep(50))`
    And the server closes every connection
    Then `(await other.execute(select(items))).all().length` is `2`

  @ENG-20 @adapter
  Scenario: The raw connection runs the driver's calls, and leads to the driver's own object
    Given connection is `await connect()`
    And raw is `connection.raw`
    When I run `await raw.execute("SELECT name FROM items WHERE id = 1")`
    Then the result matches `{ columns: ["name"], rows: [["pen"]] }`
    When native is `raw.driverConnection`
    And I run `await connection.close()`
    Then `Object(native) === native && (await borrow(engine)) === native` is `true`
    And `raw.execute("SELECT 1")` fails with InvalidRequestError saying "closed"
    And `raw.driverConnection` fails with InvalidRequestError saying "closed"

  @ENG-21 @requires:ownSession
  Scenario: What was set on a connection and committed is still there for its next user
    Given other is `newEngine()`
    When I run `await other.execute(text("CREATE TEMPORARY TABLE mine AS SELECT 7 AS n"))`
    Then `(await other.execute(text("SELECT n FROM mine"))).scalar()` is `7`
    And `newEngine().execute(text("SELECT n FROM mine"))` fails with DatabaseError

  @ENG-22 @adapter
  Scenario: A detached connection leaves the pool, and really closes
    Given other is `newEngine({ poolSize: 1 })`
    And opened is `untyped([])`
    And I run `other.on("connect", (each) => opened.push(each))`
    And connection is `await connect(other)`
    When I run `connection.detach()`
    Then `other.pool.checkedOut` is `0`
    And `(await connection.execute(select(items))).all().length` is `2`
    When I run `await connection.close().then(() => borrow(other))`
    Then `opened` matches `[{ alive: false }, { alive: true }]`

  @ENG-23 @adapter
  Scenario: Disposing closes idle connections at once and the others on return, and the engine still works
    Given other is `newEngine()`
    And opened is `untyped([])`
    And I run `other.on("connect", (each) => opened.push(each))`
    And busy is `await connect(other)`
    And I run `await borrow(other)`
    When I run `await other.dispose()`
    Then `opened` matches `[{ alive: true }, { alive: false }]`
    When I run `await busy.close().then(() => other.execute(select(items)))`
    Then `result.all().length` is `2`
    And `opened` matches `[{ alive: false }, { alive: false }, { alive: true }]`

  @ENG-24 @requires:builtInSqlite
  Scenario: The shared pool lends one connection to all, and each engine in memory has its own database
    Given memory is `createEngine("sqlite://", { pool: "shared" })`
    And pair is `await Promise.all([connect(memory), connect(memory)])`
    When I run `await pair[0].execute(text("CREATE TABLE notes AS SELECT 'unsaved' AS body"))`
    Then `pair[0].raw.driverConnection === pair[1].raw.driverConnection` is `true`
    And `pair[0].raw.inTransaction` is `true`
    And `(await pair[1].execute(text("SELECT body FROM notes"))).scalar()` is `"unsaved"`
    And `createEngine("sqlite://").execute(text("SELECT body FROM notes"))` fails with DatabaseError saying "no such table"

  @ENG-25 @adapter @requires:concurrentReaders
  Scenario: Two connections are distinct, and one sees the other's insert only after commit
    Given writer is `await connect()`
    And reader is `await connect()`
    When I run `await writer.execute(insert(items).values({ id: 3, name: "cap" }))`
    Then `(await reader.execute(select(items))).all().length` is `2`
    When I run `await Promise.all([writer.commit(), reader.rollback()])`
    Then `(await reader.execute(select(items))).all().length` is `3`
    And `writer.raw.driverConnection === reader.raw.driverConnection` is `false`
    And the writes were:
      | INSERT | items |

  @ENG-12
  Scenario: A session holds a connection only from its first SQL until its commit
    Given other is `newEngine()`
    And session is `newSession({}, other)`
    When I run `await session.begin()`
    Then `other.pool.checkedOut` is `0`
    When I run `await session.execute(select(items))`
    Then `other.pool.checkedOut` is `1`
    When I run `await session.commit()`
    Then `other.pool` matches `{ checkedOut: 0, idle: 1 }`
