@requires:builtInSqlite
Feature: Reflecting a SQLite file that someone else made

  SQLite takes any words as a type, and keeps names, checks and clauses only in the text of a CREATE statement. The
  inspector reads them however they were written, and one broken view spoils nothing else.

  Background:
    Given I run:
      """js
      const lite = createEngine("sqlite://");
      const run = (...statements) => lite.transaction(async (one) => { for (const statement of statements) await one.executeDriverSql(statement); });
      let count = 0;
      const described = async (body) => (await run(`CREATE TABLE t${++count} ${body}`), inspect(lite).describeTable(`t${count}`));
      const types = async (...names) => (await described(`(${names.map((name, at) => `c${at} ${name}`).join(", ")})`)).columns.map(({ type }) => type);
      const kinds = async (...names) => [...new Set((await types(...names)).map(({ kind }) => kind))];
      const shapes = async (...names) => (await types(...names)).map(({ native, ...shape }) => shape);
      const names = (all) => all.map(({ name }) => name);
      """

  Scenario: A type's name has a kind only where its meaning is settled
    Then `await kinds("BIGINT", "big  int", "INT8", "UNSIGNED BIG INT", "BIGINT UNSIGNED", "bigint (20)")` is `["bigint"]`
    And `await kinds("SMALLINT", "INT2")` is `["smallint"]`
    And `await kinds("INTEGER", "INT", "INT4", "TINYINT", "MEDIUMINT", "UNSIGNED INT", "SMALLINT UNSIGNED")` is `["integer"]`
    And `await kinds("REAL", "FLOAT", "DOUBLE", "DOUBLE PRECISION")` is `["float"]`
    And `await kinds("BOOL", "BOOLEAN")` is `["boolean"]`
    And `await kinds("CHAR(1)", "NCHAR(1)", "VARCHAR2(1)", "CHARACTER VARYING(1)", "VARYING CHARACTER(1)", "NATIVE CHARACTER(1)", "NATIONAL CHAR(1)")` is `["varchar"]`
    And `await kinds("TEXT", "TINYTEXT", "MEDIUMTEXT", "LONGTEXT", "NTEXT", "CLOB", "VARCHAR", "CHAR(0)")` is `["text"]`
    And `await kinds("BLOB", "TINYBLOB", "LONGBLOB", "BINARY", "VARBINARY(3)", "BYTEA")` is `["binary"]`
    And `await kinds("DATETIME", "TIMESTAMP", "TIMESTAMPTZ", "TIMESTAMP WITH TIME ZONE", "TIMESTAMP WITHOUT TIME ZONE")` is `["timestamp"]`
    And `await kinds("DATE", "TIME", "JSON", "JSON_TEXT", "UUID_TEXT")` is `["date", "time", "json", "uuid"]`
    And `await kinds("", "UUID", "INT(-1)", '"x(1)INT"', '"INT(1)x"', ...["BIGINT", "SMALLINT", "INT", "DECIMAL", "REAL", "BOOL", "CHAR", "TEXT", "BLOB", "DATETIME", "JSON"].flatMap((name) => ["X" + name, name + "X"]))` is `["unknown"]`
    And `await shapes("INT", "DECIMAL", "NUMERIC(12)", "DECIMAL( 12 , 10 )", "NUMERIC(2,2)", "NUMERIC(2, 3)", "VARCHAR( 120 )", "EPOCH_MS_INTEGER", "DATETIME")` is:
      """js
      [
        { kind: "integer", wide: true }, { kind: "decimal" }, { kind: "decimal", precision: 12, scale: 0 }, { kind: "decimal", precision: 12, scale: 10 },
        { kind: "decimal", precision: 2, scale: 2 }, { kind: "decimal" }, { kind: "varchar", length: 120 },
        { kind: "timestamp", storage: "epochMilliseconds" }, { kind: "timestamp", legacy: "text" },
      ]
      """

  Scenario: A complete reflection keeps a type's own spelling only where the library's would differ
    Given declared is `async (...all) => (await types(...all), (await reflectTable(lite, "t" + count, { complete: true })).columns.map(({ type }) => type))`
    Then `(await declared("SMALLINT", "bigint", "NUMERIC", "NUMERIC(12, 10)", "DOUBLE PRECISION", "BOOLEAN", "CHAR(120)", "VARCHAR(1)", "TEXT", "BLOB", "DATE", "TIME", "DATETIME", "UUID_TEXT", "JSON_TEXT")).filter(({ native }) => native !== undefined)` is `[]`
    And `(await declared("INTEGER", "REAL", "NUMERIC(2, 3)", "NUMERIC(3,2)", "LONGTEXT", "TIMESTAMP")).map(({ native }) => native)` is `["INTEGER", "REAL", "NUMERIC(2, 3)", "NUMERIC(3,2)", "LONGTEXT", "TIMESTAMP"]`
    And `(await declared("CHAR(2)", "VARCHAR(2)", "CHAR", "EPOCH_MS_INTEGER")).map(({ fixed, storage }) => fixed ?? storage)` is `[true, undefined, undefined, "epochMilliseconds"]`

  Scenario: The first hundred rows tell how a timestamp column is spelled
    When I run:
      """js
      const spelled = async (...values) => {
        await described("(at DATETIME, own EPOCH_MS_INTEGER, copy DATETIME AS (at), other TIMESTAMP, n INT)");
        await run(`INSERT INTO t${count} (at, own) VALUES ${values.map((value) => `(${value}, 1)`).join(", ")}`);
        return (await inspect(lite).describeTable(`t${count}`)).columns.map(({ type }) => untyped(type).legacy);
      };
      const at = async (...values) => (await spelled(...values))[0];
      const [iso, spaced] = ["'2024-03-05T12:00:00Z'", "'2024-03-05 12:00:00'"];
      """
    Then `await spelled(iso)` is `["iso", undefined, "text", "text", undefined]`
    And `[await at(spaced), await at(iso, spaced), await at(iso, iso, spaced), await at(iso, "''", "''", "NULL", "x'00'")]` is `["text", "text", "iso", "iso"]`
    And `[await at(1709640000), await at(1709640000000), await at(2460375.5), await at(5), await at(0), await at(1721425.5, 5373484.5)]` is `["epochSeconds", "epochMilliseconds", "julianDay", "epochSeconds", "text", "julianDay"]`
    And `[await at(9999999999), await at(10000000000), await at(-20000000000), await at(0, 0, 1709640000000)]` is `["epochSeconds", "epochMilliseconds", "epochMilliseconds", "epochMilliseconds"]`
    And `[await at(...Array(9).fill(5), iso), await at(...Array(8).fill(5), iso)]` is `["epochSeconds", "iso"]`
    And `await at(...Array(100).fill(5), ...Array(50).fill(iso))` is `"epochSeconds"`
    When I run `run("CREATE VIEW seen AS SELECT at FROM t1")`
    Then `(await inspect(lite).describeTable("seen")).columns[0].type` matches `{ legacy: "text" }`
    And `(await reflectTable(lite, "t1", { complete: true })).c.at.type` matches `{ legacy: "iso", native: undefined }`

  Scenario: Names, checks and clauses are read through any quoting, comment and spacing
    When I run:
      """js
      await run("CREATE TABLE Parent (A INT, B INT, PRIMARY KEY (B, A))");
      return described(`(
        [a[[b] TEXT collate nocase /* , CHECK (no) */ NOT NULL ON CONFLICT REPLACE, -- CHECK (no),
        "primary" INT CONSTRAINT "c""1" CHECK("primary" IN (1, ')')),
        \x60t\x60\x60k\x60 INT CONSTRAINT 'u''1' UNIQUE on conflict fail, 'q,' INT AS ( (1) + 2 ) STORED, ü$1 INT DEFAULT NULL COLLATE rtrim, [,] INT DEFAULT nullable, z INT DEFAULT (1 IS NULL),
        constraint [p k] primary key ("PRIMARY" DESC, ü$1) ON CONFLICT IGNORE,
        CHECK (z > 0) ON CONFLICT ABORT,
        CONSTRAINT u2 UNIQUE (Z, [a[[b] COLLATE binary), UNIQUE ([a[[b] COLLATE NOCASE),
        CONSTRAINT f1 FOREIGN KEY (z, ü$1) REFERENCES parent DEFERRABLE,
        FOREIGN KEY (z, ü$1) REFERENCES PARENT (a, b) ON DELETE RESTRICT ON UPDATE SET DEFAULT NOT DEFERRABLE INITIALLY DEFERRED
      ) /* STRICT`);
      """
    Then `result.columns.map(({ type, nullable, ...rest }) => JSON.parse(JSON.stringify(rest)))` is:
      """js
      [
        { name: "a[[b", collation: "nocase", clause: "ON CONFLICT REPLACE" }, { name: "primary" }, { name: "t\x60k" },
        { name: "q,", computed: { expression: "(1) + 2", stored: true } }, { name: "ü$1", collation: "rtrim" }, { name: ",", default: "nullable" }, { name: "z", default: "1 IS NULL" },
      ]
      """
    And `result.primaryKey` is `{ name: "p k", columns: ["primary", "ü$1"], parts: [{ column: "primary", descending: true }, { column: "ü$1" }], clause: "ON CONFLICT IGNORE" }`
    And `result.checkConstraints` is `[{ name: 'c"1', expression: "\"primary\" IN (1, ')')" }, { expression: "z > 0" }]`
    And `result.uniqueConstraints` is:
      """js
      [
        { name: "u'1", columns: ["t\x60k"], clause: "ON CONFLICT FAIL" },
        { name: "u2", columns: ["z", "a[[b"], parts: [{ column: "z" }, { column: "a[[b", collation: "binary" }] },
        { columns: ["a[[b"] },
      ]
      """
    And `result.foreignKeys` is:
      """js
      [
        { name: "f1", columns: ["z", "ü$1"], referencedSchema: "main", referencedTable: "Parent", referencedColumns: ["B", "A"], deferrable: "immediate" },
        { columns: ["z", "ü$1"], referencedSchema: "main", referencedTable: "Parent", referencedColumns: ["A", "B"], onDelete: "restrict", onUpdate: "set default" },
      ]
      """
    And `Object.keys(result).sort()` is `["checkConstraints", "columns", "foreignKeys", "indexes", "kind", "name", "primaryKey", "schema", "uniqueConstraints"]`
    And `(await described("(a INT CONSTRAINT f REFERENCES t1 (z) CONSTRAINT u UNIQUE DEFERRABLE INITIALLY DEFERRED, b INT, FOREIGN KEY (b) REFERENCES t1 (z), CHECK (b), UNIQUE (b, a))"))` matches:
      """js
      {
        columns: [{ name: "a" }, { name: "b" }], checkConstraints: [{ expression: "b" }],
        foreignKeys: [{ name: "f", deferrable: "deferred" }, { name: undefined, deferrable: undefined }],
        uniqueConstraints: [{ name: "u", columns: ["a"] }, { name: undefined }],
      }
      """
    And `(await described("(conflict INT DEFERRABLE, a INT, b INT, ab INT, CONSTRAINT x UNIQUE (ab), CONSTRAINT y UNIQUE (a, b), FOREIGN KEY (a) REFERENCES conflict)"))` matches `{ uniqueConstraints: [{ name: "x" }, { name: "y", clause: undefined }], foreignKeys: [{ referencedColumns: [] }] }`
    And `(await described("(a INT CONSTRAINT k PRIMARY KEY, b INT UNIQUE, c conflict)"))` matches `{ primaryKey: { name: "k" }, uniqueConstraints: [{ clause: undefined }], options: undefined }`
    And `[await described("(a INT) STRICT"), await described("(a INT, b INTEGER, PRIMARY KEY (b COLLATE BINARY AUTOINCREMENT))")]` matches `[{ options: { strict: true } }, { columns: [{}, { autoincrement: true }] }]`

  Scenario: Only a lone INTEGER key is numbered
    Given key is `async (body) => (({ columns: [first], uncarried }) => [first.identity, first.autoincrement, first.nullable, uncarried?.length])(await described(body))`
    Then `await key("(id INTEGER, PRIMARY KEY (id AUTOINCREMENT))")` is `["byDefault", true, false, undefined]`
    And `await key("(id INTEGER, PRIMARY KEY (id))")` is `["byDefault", undefined, false, undefined]`
    And `await key("(n INT, id INTEGER PRIMARY KEY AUTOINCREMENT)")` is `[undefined, undefined, true, undefined]`
    And `await key("(id INTEGER PRIMARY KEY) WITHOUT ROWID")` is `[undefined, undefined, false, undefined]`
    And `[await key("(id XINTEGER PRIMARY KEY)"), await key("(id INTEGERX PRIMARY KEY)"), await key("(id INTEGER, n INT, PRIMARY KEY (id, n))")]` is `Array(3).fill([undefined, undefined, true, undefined])`
    And `(await described("(id integer PRIMARY KEY DESC)")).uncarried` matches `[/^the PRIMARY KEY DESC/]`

  Scenario: Indexes, views, triggers and comments come back as they were written
    When I run:
      """js
      await run(
        String.raw`CREATE TABLE Notes /* COMMENT "a \"b\" \u0001\n é" */ (a /* COMMENT "first" */ TEXT COLLATE NOCASE, b /* plain */ TEXT /* COMMENT "late" */, c /* COMMENT "bad \x" */ TEXT)`,
        `CREATE INDEX i /* COMMENT "why" */ ON Notes (lower(a) asc, b || c DESC, a, b COLLATE NOCASE, (c || 'x') COLLATE RTRIM) WHERE b IN (1, 2)`,
        `CREATE VIEW v /* COMMENT "seen" */ (x, "y z") AS SELECT a AS q, b FROM Notes`,
        `CREATE VIEW w /* COMMENT "plain" */ as SELECT (1) AS n`,
        "CREATE TRIGGER z AFTER DELETE ON NOTES BEGIN SELECT 1; END",
        "CREATE TRIGGER y AFTER INSERT ON notes BEGIN SELECT 1; END",
        "CREATE VIRTUAL TABLE pages USING fts5(body, tokenize = 'porter')",
      );
      return inspect(lite).describeTable("NOTES");
      """
    Then the result matches `{ name: "Notes", comment: 'a "b" \u0001\n é', columns: [{ comment: "first" }, { comment: undefined }, { comment: undefined }], triggers: ["y", "z"], definition: undefined, shadow: undefined }`
    And `result.indexes` is:
      """js
      [{
        name: "i", unique: false, comment: "why", where: "b IN (1, 2)",
        parts: [{ expression: "lower(a)" }, { expression: "b || c", descending: true }, { column: "a" }, { column: "b", collation: "NOCASE" }, { expression: "(c || 'x') COLLATE RTRIM" }],
      }]
      """
    And `await inspect(lite).describeTable("v")` matches `{ kind: "view", comment: "seen", options: { columns: 'x, "y z"' }, definition: "SELECT a AS q, b FROM Notes", checkConstraints: [], primaryKey: undefined }`
    And `await inspect(lite).describeTable("w")` matches `{ comment: "plain", options: undefined, definition: "SELECT (1) AS n" }`
    And `(await inspect(lite).objects()).map((one) => one.name + " " + untyped(one).table)` is `["z Notes", "y Notes"]`
    And `[await inspect(lite).describeTable("pages"), await inspect(lite).describeTable("pages_data")]` matches `[{ virtual: "fts5(body, tokenize = 'porter')", shadow: undefined, columns: [{ name: "body" }] }, { shadow: true }]`
    And `[names((await reflect(lite, { complete: true })).tables), await inspect(lite).viewNames(), await inspect(lite).sequences()]` is `[["Notes", "pages", "v", "w"], ["v", "w"], []]`
    And `(await reflectTable(lite, "pages_config", { complete: true })).name` is `"pages_config"`
    And `names((await reflect(lite, { complete: true, only: ["pages", "pages_config"] })).tables)` is `["pages"]`
    When I run:
      """js
      const [found, copy] = [await reflect(lite, { only: ["pages", "pages_data"] }), createEngine("sqlite://")];
      await createAll(copy, found);
      await dropAll(copy, found);
      return inspect(copy).tableNames();
      """
    Then the result is `[]`
    When I run `run("CREATE TRIGGER NOTES AFTER DELETE ON Notes BEGIN SELECT 1; END", "CREATE TABLE child (a REFERENCES notes (a))", "CREATE TRIGGER i AFTER DELETE ON child BEGIN SELECT 1; END")`
    Then `[(await inspect(lite).describeTable("child")).foreignKeys[0].referencedTable, untyped(await inspect(lite).objects())[0].table, (await inspect(lite).describeTable("Notes")).indexes[0].where]` is `["Notes", "Notes", "b IN (1, 2)"]`

  Scenario: A view that cannot be read is left out, and is an error only when it is asked for
    When I run:
      """js
      await run("CREATE TABLE a (n INT)", "CREATE VIEW b AS SELECT n FROM a", "CREATE VIEW c AS SELECT * FROM gone", "CREATE VIEW d AS SELECT n FROM a",
        "CREATE VIEW e AS SELECT * FROM e", "CREATE VIEW g AS SELECT 1 AS n", 'CREATE TABLE i ("" INT, n INT)', 'CREATE TABLE "" (n INT)');
      return (await inspect(lite).describeTables()).filter(({ name }) => /[b-g]/.test(name));
      """
    Then `result.map(({ columns, unreadable }) => unreadable ?? columns.length)` matches `[1, "no such table: main.gone", 1, /^circularly defined/, 1]`
    And `names((await reflect(lite, { views: true })).tables)` is `["a", "b", "d", "g"]`
    And `reflectTable(lite, "c")` fails with InvalidRequestError saying "The view "c" cannot be read: no such table: main.gone. Repair it"
    And `reflect(lite, { only: ["a", "i"] })` fails with InvalidRequestError saying "The table "i" cannot be read: it, or one of its columns, has an empty name"
    When I run `reflect(lite, { complete: true })`
    Then a warning says "The view "c" is left out: no such table"
    And a warning says "is left out"

  Scenario: An attached file is a schema
    When I run:
      """js
      await run("ATTACH ':memory:' AS Other", "CREATE TEMP TABLE scratch (n INT)", "CREATE TABLE Other.a (n INT)", "CREATE TRIGGER Other.g AFTER DELETE ON a BEGIN SELECT 1; END", 'CREATE TABLE "É" (n INT)');
      """
    Then `await inspect(lite).schemaNames()` is `["main", "Other"]`
    And `[await inspect(lite).tableNames({ schema: "OTHER" }), await inspect(lite).tableNames({ schema: "none" })]` is `[["a"], []]`
    And `await inspect(lite).objects({ schema: "Other" })` matches `[{ schema: "Other", table: "a", sql: { sqlite: 'CREATE TRIGGER "Other".g AFTER DELETE ON a BEGIN SELECT 1; END' } }]`
    And `[await inspect(lite).hasTable("A", { schema: "Other" }), await inspect(lite).hasTable("é")]` is `[true, false]`
    And `inspect(lite).describeTable("é")` fails with NoSuchTableError saying "There is no table "é" in "main". It has: É."

  Scenario: A foreign key takes its target's size of integer, counts once, and is passed over where it leads nowhere
    When I run:
      """js
      await run(
        "CREATE TABLE big (id BIGINT PRIMARY KEY, small INT, word TEXT)",
        "CREATE TABLE mid (n INT, id INT, FOREIGN KEY (n, id) REFERENCES big (small, id))",
        `CREATE TABLE a (far SMALLINT REFERENCES mid (id), down BIGINT REFERENCES big (small), same SMALLINT REFERENCES big (small), words BIGINT REFERENCES big (word), text TEXT REFERENCES big,
          x INT REFERENCES a (y), y BIGINT REFERENCES a (x))`,
        `CREATE TABLE b (n INT REFERENCES big, m INT REFERENCES big, FOREIGN KEY (n) REFERENCES big (id), FOREIGN KEY (n) REFERENCES big (small), FOREIGN KEY (n) REFERENCES mid (id),
          FOREIGN KEY (n, m) REFERENCES big (id, small), FOREIGN KEY (n, m) REFERENCES big (id, word))`,
        "CREATE TABLE c (n INT REFERENCES gone (id), m INT REFERENCES big (lost), k INT REFERENCES big)",
      );
      const keys = async (name, options = {}) => (await reflectTable(lite, name, options)).foreignKeys.map((key) => `${names(key.columns)} ${key.targetName} ${names(key.targetColumns)}`);
      """
    Then `(await reflectTable(lite, "a")).columns.map(({ type }) => type.name + " " + type.native)` is:
      """js
      ["bigint SMALLINT", "integer BIGINT", "smallint SMALLINT", "bigint BIGINT", "text TEXT", "integer INT", "bigint BIGINT"]
      """
    And `await keys("b")` is `["n big id", "m big id", "n big small", "n mid id", "n,m big id,small", "n,m big id,word"]`
    And `(await keys("b", { complete: true })).length` is `7`
    And `await keys("c")` is `["k big id"]`
    When I run `keys("c", { complete: true })`
    Then a warning says "The table "c" was reflected without its foreign key to "gone", whose target is missing."
    And a warning says "its foreign key to "big""

  Scenario: What only SQLite understands is passed over on another database, with a warning
    When I run:
      """js
      await run("CREATE TABLE a (n INT, s TEXT)", "CREATE INDEX i ON a (s COLLATE NOCASE)", "CREATE TRIGGER g AFTER DELETE ON a BEGIN SELECT 1; END", "CREATE VIRTUAL TABLE pages USING fts5(body)");
      const statements = [];
      await createAll(createMockEngine(mysqlFlavor, (sql) => statements.push(sql.replace(/\W+/g, " ").trim())), await reflect(lite, { complete: true }));
      return statements;
      """
    Then the result is `["CREATE TABLE a n INTEGER s LONGTEXT DEFAULT CHARSET utf8mb4", "CREATE INDEX i ON a s"]`
    And a warning says "The trigger "g" on "a" is written for sqlite, and is not made on mysql."
    And a warning says "The virtual table "pages" is written for sqlite"

  Scenario: A virtual table whose module is missing is unreadable, and any other failure is an error
    When I run:
      """js
      const reading = (message) => sqliteIntrospector.describeTables(async (sql, values) => {
        if (sql.includes("sqlite_master")) return [["table", "v", "CREATE VIRTUAL TABLE v USING gone()", "v"]];
        if (values.includes('["v"]')) throw new Error(message);
        return [];
      }, "main");
      """
    Then `await reading("no such module: gone")` matches `[{ name: "v", virtual: "gone()", unreadable: "no such module: gone" }]`
    And `reading("disk I/O error")` fails with Error saying "disk I/O error"

  Scenario: A broken check with no name tells the columns that it reads, and takes no string, sign or function for one
    When I run:
      """js
      await run(`CREATE TABLE a (n INT, m INT, k INT, s TEXT, lower INT, x INT, "+" INT, CHECK ("n" > 0), CHECK ("n" < (m) + length(lower(s)) + length('x') + k + 0))`);
      const a = await reflectTable(lite, "a");
      return caught(() => lite.execute(insert(a).values({ n: 9, m: 1, k: 1, s: "a" })));
      """
    Then `result.attributes` is `["n", "m", "s", "k"]` in any order
