@adapter
Feature: A driver runs whatever statement it is given

  A driver cannot tell from a statement's first word whether it gives rows, nor from its text what columns it has today.
  Each result is whole, is the caller's own, and counts only the rows that its statement matched.

  Background:
    Given the "core" tables
    And writes to "items" are expected
    And connection is `await connect()`
    And raw is `connection.raw`

  Scenario Outline: A statement gives its rows when <shape>
    Then `await raw.execute(<sql>)` matches `{ columns: ["name"], rows: [["pen"]] }`
    And `await (await connection.stream(text(<sql>))).all()` is `[["pen"]]`

    Examples:
      | shape                          | sql                                                                        |
      | it is in lower case            | "select name from items where id = 1"                                      |
      | it begins with white space     | "\\n\\t SELECT name FROM items WHERE id = 1"                               |
      | it begins with a block comment | "/* update */ SELECT name FROM items WHERE id = 1"                         |
      | it begins with a line comment  | "-- delete\\nSELECT name FROM items WHERE id = 1"                          |
      | it begins with WITH            | "WITH one AS (SELECT name FROM items WHERE id = 1) SELECT name FROM one"   |
      | it ends with a semicolon       | "SELECT name FROM items WHERE id = 1;"                                     |
      | it ends with a comment         | "SELECT name FROM items WHERE id = 1 -- the first; no more"                |
      | it quotes the words of a write | "SELECT name FROM items WHERE id = 1 AND name <> '; INSERT INTO x COMMIT'" |

  Scenario: EXPLAIN gives its rows, though it is no SELECT
    When I run `await raw.execute("EXPLAIN SELECT name FROM items")`
    Then `[result.columns.length, result.rows.length].map(Math.sign)` is `[1, 1]`
    And `result.rows[0].length` is `result.columns.length`

  @requires:builtInFamily
  Scenario Outline: A statement of the database's own gives its rows: <kind>
    Given own is `untyped(<statements>)[connection.flavor.family ?? connection.flavor.name]`
    Then `(await raw.execute(own)).rows.length` is `<rows>`

    Examples:
      | kind              | statements                                                                                                          | rows |
      | a setting         | { sqlite: "PRAGMA foreign_keys", postgresql: "SHOW DateStyle", mysql: "SHOW VARIABLES LIKE 'sql_mode'" }            | 1    |
      | a list of rows    | { sqlite: "VALUES (1), (2)", postgresql: "VALUES (1), (2)", mysql: "(SELECT 1) UNION ALL (SELECT 2)" }              | 2    |
      | a table's outline | { sqlite: "PRAGMA table_info(items)", postgresql: "TABLE items", mysql: "DESCRIBE items" }                          | 2    |

  @requires:insertReturning
  Scenario: A write in SQL text gives the rows that it returns, also for each of several parameter sets
    When I run `await connection.execute(text("/* new */ insert into items (id, name) values (:id, 'cap')\nreturning id"), [{ id: 3 }, { id: 4 }])`
    Then `[result.all(), result.rowCount]` is `[[[3], [4]], 2]`

  Scenario Outline: A write gives its row count and no rows when <shape>
    Then `await raw.execute(<sql>)` matches `{ columns: [], rows: [], rowCount: 2 }`

    Examples:
      | shape                    | sql                                                                             |
      | it is in lower case      | "update items set name = 'x'"                                                   |
      | it begins with a comment | "/* select */ UPDATE items SET name = 'x'"                                      |
      | it quotes RETURNING      | "UPDATE items SET name = ' RETURNING id'"                                       |
      | it holds a SELECT        | "INSERT INTO items (id, name) SELECT id + 2, name FROM users WHERE id IN (1, 2)" |

  Scenario: Statements that differ only inside a string, or far from their start, are not taken for one
    Given said is `async (/** @type {string} */ word) => (await raw.execute("SELECT /*" + " ".repeat(2000) + "*/ '" + word + "' AS said")).rows[0][0]`
    Then `[await said("a b"), await said("A B"), await said("a  b"), await said("a b")]` is `["a b", "A B", "a  b", "a b"]`

  Scenario: The rows of a result are the caller's own, and no later statement changes them
    Given first is `await raw.execute("SELECT name FROM items ORDER BY id")`
    And I run `first.rows[0][0] = "changed"`
    When second is `await raw.execute("SELECT name FROM items ORDER BY id")`
    Then `[first.rows, second.rows]` is `[[["changed"], ["ink"]], [["pen"], ["ink"]]]`

  Scenario: Bytes that were read stay as they are when more are read
    Given read is `async (/** @type {number} */ n) => (await connection.execute(select(literal(Uint8Array.of(n, n))))).scalar()`
    Then `[await read(1), await read(2)]` is `[Uint8Array.of(1, 1), Uint8Array.of(2, 2)]`

  Scenario: A result of many rows is not cut short
    Given many is `text("SELECT a.id FROM " + [..."abcdefg"].map((name) => "addresses " + name).join(", "))`
    Then `(await connection.execute(many)).all().length` is `4 ** 7`

  Scenario: A row of many columns keeps them all in order
    Given numbers is `Array.from({ length: 300 }, (_, i) => i)`
    Then `(await raw.execute("SELECT " + numbers.map((n) => n + " AS c" + n).join(", "))).rows` is `[numbers]`

  Scenario: A null in the first row does not decide how the later rows are read
    Given late is `caseWhen([[items.c.id.eq(2), literal(9007199254740993n)]])`
    Then `(await connection.execute(select(late).orderBy(items.c.id))).scalars().all()` is `[null, 9007199254740993n]`

  Scenario: Each parameter set of a batch is bound anew, its nulls too
    Given renaming is `update(items).set({ name: param("name") }).where(items.c.id.eq(param("id")))`
    When I run `await connection.execute(renaming, [{ id: 1, name: "cap" }, { id: 2, name: null }])`
    Then `(await connection.execute(select(items.c.name).orderBy(items.c.id))).scalars().all()` is `["cap", null]`
    When I run `await connection.execute(renaming, [{ id: 1, name: null }, { id: 2, name: "007" }])`
    Then `(await connection.execute(select(items.c.name).orderBy(items.c.id))).scalars().all()` is `[null, "007"]`

  Scenario: A statement that failed works when it is run again with other values
    Given adding is `insert(items).values({ id: param("id"), name: "cap" })`
    When I run `await connection.execute(adding, { id: 1 })`
    Then it fails with UniqueViolationError
    When I run `await connection.rollback().then(() => connection.execute(adding, { id: 3 }))`
    Then `result.rowCount` is `1`

  Scenario: A stream takes parameters, and sees what its own transaction has written
    Given I run `await connection.execute(insert(items).values({ id: 3, name: "cap" }))`
    Then `await (await connection.stream(select(items.c.name).where(items.c.id.gt(1)).orderBy(items.c.id))).all()` is `[["ink"], ["cap"]]`

  Scenario: A stream reads columns of one name by position, and names its columns when it has no rows
    Then `await (await connection.stream(text("SELECT id AS n, id + 5 AS n FROM items WHERE id = 1"))).all()` is `[[1, 6]]`
    When empty is `await connection.stream(text("SELECT id, name FROM items WHERE id = 0"))`
    Then `[empty.keys(), await empty.all()]` is `[["id", "name"], []]`

  Scenario: A stream that was closed early holds no lock and no snapshot
    Given I run `await (await engine.stream(select(items), {}, { yieldPer: 1 })).first()`
    When another connection runs "UPDATE items SET name = 'cap'"
    Then `(await engine.execute(select(items.c.name))).all()` is `[["cap"], ["cap"]]`

  Scenario Outline: A statement that ran before gives the new columns after DDL by <who>
    Given I run:
      """js
      const alter = (/** @type {string} */ sql) => <run>(sql);
      await alter("CREATE TABLE notes (id INTEGER PRIMARY KEY)");
      await alter("INSERT INTO notes VALUES (1)");
      const read = async () => {
        const found = await connection.execute(sql`SELECT * FROM notes WHERE id = ${1}`);
        await connection.commit();
        return [found.keys(), found.all()];
      };
      for (let i = 0; i < 6; i++) await read();
      """
    And writes to "notes" are expected
    When I run `await alter("ALTER TABLE notes ADD COLUMN size INTEGER DEFAULT 7")`
    Then `await read()` is `[["id", "size"], [[1, 7]]]`
    When I run:
      """js
      await alter("DROP TABLE notes");
      await alter("CREATE TABLE notes (body VARCHAR(9), id INTEGER PRIMARY KEY)");
      await alter("INSERT INTO notes VALUES ('007', 1)");
      """
    Then `await read()` is `[["body", "id"], [["007", 1]]]`

    Examples:
      | who                | run         |
      | its own connection | raw.execute |
      | another connection | plainSql    |

  Scenario: A statement that met no table works once the table is there
    Given I run `await caught(raw.execute("SELECT id FROM notes"))`
    When another connection runs "CREATE TABLE notes (id INTEGER PRIMARY KEY)"
    Then `await raw.execute("SELECT id FROM notes")` matches `{ columns: ["id"], rows: [] }`

  Scenario: A select whose subquery refers to a derived table can be run again and again
    Given I run:
      """js
      const totals = select({ id: addresses.c.userId, n: count() }).groupBy(addresses.c.userId).subquery();
      const busy = select(totals.c.id).where(totals.c.id.in(select(users.c.id).where(users.c.id.le(totals.c.n)))).orderBy(totals.c.id);
      const read = async () => (await connection.execute(busy)).scalars().all();
      """
    Then `[await read(), await read(), await read()]` is `[[1, 2], [1, 2], [1, 2]]`
