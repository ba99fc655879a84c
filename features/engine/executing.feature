Feature: Executing statements
  An engine and a connection both run statements. A write reports its keys, its values and its row count, and a failure
  carries the statement that caused it.

  Background:
    Given the "core" tables
    And connection is `await connect()`

  @ENG-09 @adapter
  Scenario: Any text comes back unchanged, with no option set
    Then `(await connection.execute(select(literal("héllo 日本 🙂")))).scalar()` is `"héllo 日本 🙂"`
    When I run `await connection.execute(insert(items).values({ id: 3, name: "héllo 日本 🙂" }))`
    Then `(await connection.execute(select(items.c.name).where(items.c.id.eq(3)))).scalar()` is `"héllo 日本 🙂"`
    And the writes were:
      | INSERT | items |

  @ENG-26
  Scenario Outline: A stream from the engine holds its connection until it is <ended>
    Given other is `newEngine()`
    When rows is `await other.stream(select(addresses), {}, { yieldPer: 2 })`
    And I run `await rows.fetchOne()`
    Then `other.pool.checkedOut` is `1`
    When I run `await rows.<call>`
    Then `other.pool.checkedOut` is `0`

    Examples:
      | ended     | call    |
      | exhausted | all()   |
      | closed    | close() |

  @ENG-26
  Scenario: A statement executed on the engine is committed, and holds no connection
    Given other is `newEngine()`
    When I run `await other.execute(deleteFrom(addresses))`
    Then `other.pool.checkedOut` is `0`
    And table "addresses" is empty

  Scenario: A stream from the engine refuses to write
    When I run `await engine.stream(deleteFrom(addresses))`
    Then it fails with ArgumentError saying "execute()"
    And no SQL was sent

  @ENG-27 @requires:concurrentReaders
  Scenario: A function can take an engine or a connection alike
    Given I run:
      """js
      async function countItems(/** @type {typeof engine | typeof connection} */ source) {
        const own = await source.connect();
        try {
          return (await own.execute(select(count()).selectFrom(items))).scalar();
        } finally {
          await own.close();
        }
      }
      """
    When I run `await connection.execute(insert(items).values({ id: 3, name: "cap" }))`
    Then `[await countItems(connection), await countItems(engine)]` is `[3, 2]`
    And after commit table "items" holds:
      | id |
      | 1  |
      | 2  |
      | 3  |

  @ENG-28 @adapter
  Scenario: A compiled statement and driver-level SQL run, and a bare string does not
    Given compiled is `select(users.c.name).where(users.c.id.eq(param("id"))).compile(engine)`
    And marks is `engine.flavor.parameterStyle === "numbered" ? ["$1", "$2"] : ["?", "?"]`
    Then `(await connection.execute(compiled, { id: 2 })).scalar()` is `"beta"`
    When I run:
      """js
      await connection.executeDriverSql(`SELECT name FROM users WHERE age > ${marks[0]} AND name <> ${marks[1]}`, [25, "alpha"])
      """
    Then `result.all()` is `[["gamma"]]`
    And `connection.execute(untyped("SELECT 1"))` fails with ArgumentError saying "executeDriverSql"
    And `connection.executeDriverSql("SELECT 1", untyped([{ id: 1 }]))` fails with ArgumentError
    And 1 statement was sent

  @ENG-29 @adapter
  Scenario: A rejected statement's error carries the SQL, the parameters and the driver's error
    When I run `await connection.execute(insert(items).values({ id: 1, name: "secret" }))`
    Then it fails with UniqueViolationError saying "INSERT INTO"
    And `error` matches `{ code: "UNIQUE_VIOLATION", sql: sent()[0].sql, parameters: sent()[0].parameters }`
    And `error.parameters[1]` is `"secret"`
    And `error.message` matches `/^(?![^]*secret)/`
    And `[error.cause].filter((cause) => cause instanceof AlkahestError)` is `[]`
    And `Promise.reject(error.cause)` fails with Error
    And the writes were:
      | INSERT | items |

  @ENG-29 @adapter
  Scenario Outline: A broken <constraint> constraint has an error class of its own
    Given these tables:
      """js
      const stock = catalog.table(
        "stock",
        { id: t.integer().primaryKey(), itemId: t.integer().named("item_id").references("items.id"), n: t.integer() },
        { constraints: [check(sql`n >= 0`)] },
      );
      """
    When I run `await connection.executeDriverSql("INSERT INTO stock (id, item_id, n) VALUES <values>")`
    Then it fails with <error>
    And `Promise.reject(error)` fails with IntegrityError
    And the writes were:
      | INSERT | stock |

    Examples:
      | constraint  | values               | error                    |
      | unique      | (1, 1, 1), (1, 1, 2) | UniqueViolationError     |
      | foreign key | (1, 9, 1)            | ForeignKeyViolationError |
      | not null    | (1, 1, NULL)         | NotNullViolationError    |
      | check       | (1, 1, -1)           | CheckViolationError      |

  @ENG-36 @adapter
  Scenario: insertedPrimaryKey gives the key in the table's order, generated or not
    Given writes to "items, order_items" are expected
    When cap is `(await connection.execute(insert(items).values({ name: "cap" }))).insertedPrimaryKey`
    And nib is `(await connection.execute(insert(items), { name: "nib" })).insertedPrimaryKey`
    Then `(await connection.execute(select(items.c.id).where(items.c.id.gt(2)).orderBy(items.c.name))).all()` is `[cap, nib]`
    And `(await connection.execute(insert(orderItems).values({ itemId: 1, orderId: 2 }))).insertedPrimaryKey` is `[2, 1]`
    When I run `await connection.execute(text("INSERT INTO items (name) VALUES ('pad')"))`
    Then `result.insertedPrimaryKey` fails with InvalidRequestError saying "insert()"

  @ENG-36 @requires:insertReturning
  Scenario: Fetching the generated key does not show in what an insert returns
    When I run `await connection.execute(insert(items).values({ name: "cap" }).returning(items.c.name))`
    Then `[result.keys(), result.all()]` is `[["name"], [["cap"]]]`
    And `(await connection.execute(select(items.c.id).where(items.c.name.eq("cap")))).all()` is `[result.insertedPrimaryKey]`
    And the writes were:
      | INSERT | items | name |

  @ENG-37 @ENG-38
  Scenario: A write reports the values that it sent, and whether the database filled any
    Given these tables:
      """js
      const notes = catalog.table("notes", {
        id: t.integer().primaryKey().generated(),
        body: t.varchar(20),
        edits: t.integer().default(() => 10).onUpdate(() => 11),
        state: t.varchar(20).serverDefault("new"),
      });
      """
    And writes to "notes" are expected
    When I run `await connection.execute(insert(notes).values({ body: "a" }))`
    Then `[result.lastInsertedParams, result.lastRowHasDefaults]` is `[{ body: "a", edits: 10 }, true]`
    And `result.lastUpdatedParams` fails with InvalidRequestError saying "update()"
    When I run `await connection.execute(insert(notes).values({ body: "b", state: "old" }))`
    Then `result.lastRowHasDefaults` is `false`
    When I run `await connection.execute(insert(notes).values({ body: func.lower("C"), state: "old" }))`
    Then `result.lastRowHasDefaults` is `true`
    When I run `await connection.execute(update(notes).set({ body: "d" }).where(notes.c.id.eq(1)))`
    Then `result.lastUpdatedParams` is `{ body: "d", edits: 11 }`

  @ENG-39 @adapter
  Scenario: An insert with a list of parameter sets adds a row for each
    When I run `await connection.execute(insert(items), [{ name: "cap" }, { name: "nib" }])`
    Then `[result.rowCount, result.lastInsertedParams]` is `[2, [{ name: "cap" }, { name: "nib" }]]`
    And `result.insertedPrimaryKey` fails with InvalidRequestError saying "returning()"
    And after commit table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |
      | nib  |

  @ENG-39
  Scenario: An empty list writes nothing, and neither does a list with one bad value
    Then `(await connection.execute(insert(items), [])).rowCount` is `0`
    And `connection.execute(update(users), [{ age: 1 }, { age: "old" }])` fails with InvalidValueError
    And `connection.execute(select(users), [{}])` fails with ArgumentError saying "list"
    And no SQL was sent

  @adapter
  Scenario: An update runs once for each set of named parameters
    When I run:
      """js
      const renaming = update(items).set({ name: param("to") }).where(items.c.id.eq(param("which")));
      return connection.execute(renaming, [{ which: 1, to: "cap" }, { which: 2, to: "nib" }, { which: 9, to: "none" }]);
      """
    Then `result.rowCount` is `2`
    And after commit table "items" holds:
      | id | name |
      | 1  | cap  |
      | 2  | nib  |

  @ENG-40 @adapter
  Scenario: rowCount is the number of rows matched, changed or not
    Given writes to "addresses" are expected
    Then `(await connection.execute(update(addresses).set({ zip: 5000 }).where(addresses.c.userId.eq(2)))).rowCount` is `3`
    And `(await connection.execute(update(addresses).set({ zip: 1 }).where(addresses.c.id.eq(9)))).rowCount` is `0`
    And `(await connection.execute(deleteFrom(addresses).where(addresses.c.id.gt(2)))).rowCount` is `2`
    And `(await connection.execute(deleteFrom(addresses).where(addresses.c.id.gt(2)))).rowCount` is `0`

  @adapter
  Scenario: Calls made at once on one connection run in order
    When I run:
      """js
      const results = await Promise.all([
        connection.execute(update(users).set({ age: users.c.age.plus(1) })),
        connection.execute(update(users).set({ age: users.c.age.times(2) })),
        connection.execute(select(users.c.age).orderBy(users.c.id)),
        connection.commit(),
        connection.close(),
      ]);
      return results[2].scalars().all();
      """
    Then the result is `[62, 42, 82]`
    And `connection.execute(select(users))` fails with InvalidRequestError saying "closed"
    And table "users" holds:
      | age |
      | 62  |
      | 42  |
      | 82  |
