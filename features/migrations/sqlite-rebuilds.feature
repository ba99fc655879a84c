@requires:builtInSqlite
Feature: SQLite alters in place where it can, and otherwise rebuilds the table

  A rebuild copies the rows into a new table, with foreign keys off. It keeps rowids, counters and what was made by
  hand, or is refused. Each history here runs on a database of its own in memory.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey(), int = t.integer();
      const table = (columns, options = {}) => op.createTable("a", { id, ...columns }, options);
      // A database that has a first migration, and then some statements by hand.
      const begun = async (before, ...statements) => {
        const memory = createEngine("sqlite://"), first = migration({ name: "first", operations: [before].flat() });
        const run = async (words) => {
          const connection = await memory.connect({ autocommit: true });
          try { const done = await connection.execute(text(words)); return /^SELECT/.test(words) ? done.all() : []; } finally { await connection.close(); }
        };
        await up(memory, { migrations: [first] });
        for (const statement of statements) await run(statement);
        const next = (operations) => ({ migrations: [first, migration({ name: "second", after: ["first"], operations })] });
        return { run, up: (...operations) => up(memory, next(operations)), down: (...operations) => down(memory, next(operations)), sql: async (...operations) => (await pendingSql(memory, next(operations))).replaceAll('"', ""), verify: (...operations) => verify(memory, next(operations)) };
      };
      const loosen = op.alterColumn("a", "n", int.nullable());
      """

  Scenario: Only indexes, and columns that are the same in every row, need no rebuild
    Given I run:
      """js
      const database = await begun(table({ n: int.index(), s: t.text() }));
      const how = async (...operations) => /^(?:(CREATE TABLE)|ALTER TABLE a (ADD COLUMN)|(\w+ INDEX( IF EXISTS)?))/m.exec(await database.sql(...operations))?.[0];
      const adding = (type, options = {}) => how(op.addColumn("a", "x", type, options));
      """
    Then `await Promise.all([int.nullable(), int.serverDefault(1), int.nullable().serverDefault(sql`NULL`), int.computed(sql`n`, { virtual: true })].map((type) => adding(type)))` is `Array(4).fill("ALTER TABLE a ADD COLUMN")`
    And `await Promise.all([int, int.computed(sql`n`), t.timestamp().serverDefault(func.now()), int.nullable().unique()].map((type) => adding(type)))` is `Array(4).fill("CREATE TABLE")`
    And `await adding(int.nullable(), { fill: 1 })` is `"CREATE TABLE"`
    And `await how(op.addColumn("a", "x", int.nullable()), loosen)` is `"CREATE TABLE"`
    And `await how(op.alterColumn("a", "n", int, { using: (c) => c.id }))` is `"CREATE TABLE"`
    And `await how(op.alterTable("a", { options: { sqlite: { withoutRowid: true } } }))` is `"CREATE TABLE"`
    And `await how(op.alterTable("a", { comment: "c" }))` is `"CREATE TABLE"`
    And `await adding(int.serverDefault(sql`NULL`))` is `"CREATE TABLE"`
    And `await how(op.addConstraint("a", index(["s"])))` is `"CREATE INDEX"`
    And `await how(op.dropConstraint("a", "ix_a_n"))` is `"DROP INDEX IF EXISTS"`
    And `await database.sql(op.alterColumn("a", "n", int), op.alterTable("a", { options: { postgresql: { unlogged: true } } }))` matches `/^-- second\nINSERT INTO alkahest_migrations [^;]*;\n$/`
    And `await database.sql(op.addConstraint("a", index(["s"])))` matches `/^-- second\nBEGIN;\nCREATE INDEX ix_a_s ON a \(s\);\nINSERT [^;]*;\nCOMMIT;\n$/`
    And `await database.sql(op.addColumn("a", "x", int.nullable()), op.addConstraint("a", check(sql`x > 0`, { column: "x" })))` matches `/CREATE TABLE [^;]*x INTEGER CHECK \(x > 0\)/`

  Scenario: The script of a rebuild turns foreign keys off around it, and says what only a run can look up
    Given database is `await begun(table({ n: int, m: int }), "CREATE INDEX mine ON a (n)", "CREATE VIEW v AS SELECT m FROM a")`
    Then `(await database.sql(op.sql("SELECT 1"), op.dropColumn("a", "m"))).replace(/ (\([^;]*|SELECT .*);/g, ";").split("\n")` is:
      """js
      [
        "-- second",
        "PRAGMA foreign_keys = OFF;",
        "BEGIN;",
        "SELECT 1;",
        "CREATE TABLE alkahest_migrations_new;",
        "INSERT OR ABORT INTO alkahest_migrations_new;",
        "DROP TABLE a;",
        "PRAGMA legacy_alter_table = ON;",
        "ALTER TABLE alkahest_migrations_new RENAME TO a;",
        "PRAGMA legacy_alter_table = OFF;",
        "CREATE INDEX mine ON a;",
        "PRAGMA foreign_key_check;",
        "INSERT INTO alkahest_migrations;",
        "COMMIT;",
        "PRAGMA foreign_keys = ON;",
        "",
      ]
      """
    And `await database.sql(op.renameColumn("a", "m", "k"), loosen)` matches `/\n-- When it runs, up looks for the names that the server gave, and for what was made by hand.\nCREATE TABLE/`
    When I run `await database.run("ALTER TABLE a ADD COLUMN extra")`
    Then `await database.sql(loosen)` matches `/\n-- a must be rebuilt, .* The column a.extra is not in the history.*\nCREATE TABLE/`

  Scenario: A rebuild keeps each row's rowid, and the counter of AUTOINCREMENT
    Given I run:
      """js
      const rebuilt = async (columns, options, row, operations, question = "SELECT _rowid_, n FROM a") => {
        const database = await begun(op.createTable("a", { n: int, ...columns }, options), ...[row].flat());
        await database.up(...operations);
        return (await database.run(question)).join();
      };
      const seventh = "INSERT INTO a (rowid, n, k) VALUES (7, 1, 2)", bare = { options: { sqlite: { withoutRowid: true } } };
      const counted = ["INSERT INTO a (k, n) VALUES (1, 1), (9, 1)", "DELETE FROM a WHERE k = 9"], counter = "SELECT seq FROM sqlite_sequence";
      """
    Then `await rebuilt({ k: int }, {}, seventh, [loosen])` is `"7,1"`
    And `await rebuilt({ k: t.text().primaryKey() }, {}, seventh, [loosen])` is `"7,1"`
    And `await rebuilt({ k: id, n: id }, {}, seventh, [op.addColumn("a", "x", int, { fill: 1 })])` is `"7,1"`
    And `await rebuilt({ k: int }, {}, seventh, [op.addColumn("a", "id", id.generated())], "SELECT id FROM a")` is `"7"`
    And `await rebuilt({ k: int }, {}, seventh, [op.addConstraint("a", primaryKey(["k"]))], "SELECT k FROM a")` is `"2"`
    And `await rebuilt({ k: id }, bare, "INSERT INTO a VALUES (1, 2)", [loosen], "SELECT * FROM a")` is `"1,2"`
    And `await rebuilt({ k: t.text().primaryKey() }, bare, "INSERT INTO a VALUES (1, 2)", [op.alterTable("a", {})])` is `"1,1"`
    And `await rebuilt({ k: t.text().primaryKey() }, {}, seventh, [op.alterTable("a", bare)], "SELECT * FROM a")` is `"1,2"`
    And `await rebuilt({ RowId: int }, {}, "INSERT INTO a VALUES (1, 5)", [op.alterColumn("a", "RowId", int, { using: (c) => c.n })], "SELECT * FROM a")` is `"1,1"`
    And `await rebuilt({ k: id.autoincrement() }, {}, counted, [loosen], counter)` is `"9"`
    And `await rebuilt({ k: id.autoincrement() }, {}, counted, [op.alterColumn("a", "k", int.generated())], counter)` is `""`

  Scenario: What was changed by hand stops a rebuild only if it would be lost
    Given I run:
      """js
      const first = table({ n: int, m: int }, { constraints: [index(["m"], { name: "i" }), unique(["n"])] });
      const after = async (statements, ...operations) => (await begun(first, ...statements)).up(...operations);
      const remade = (columns) => ["DROP TABLE a", `CREATE TABLE a (id INTEGER NOT NULL PRIMARY KEY, ${columns})`];
      const dropping = [op.dropConstraint("a", "i"), op.dropColumn("a", "m")];
      """
    Then `(await after(remade("n INTEGER NOT NULL, m INTEGER NOT NULL"), loosen)).migrations` is `["second"]`
    And `after(remade("n INTEGER NOT NULL, x, y"), loosen)` fails with MigrationError saying "a must be rebuilt, which would lose what was changed by hand. The column a.m is missing. The column a.x is not in the history. The column a.y"
    And `after(["DROP TABLE a"], loosen)` fails with MigrationError saying "The database has no table "a". See what else differs with migrate verify."
    And `(await after(["ALTER TABLE a RENAME TO b", "ALTER TABLE b RENAME TO A"], loosen)).migrations` is `["second"]`
    And `(await after(["CREATE INDEX mine ON a (n)", "CREATE VIEW v AS SELECT n AS m FROM a"], ...dropping)).migrations` is `["second"]`
    And `after(["CREATE INDEX far ON a (n)", "CREATE INDEX mine ON a (n) WHERE m > 0"], ...dropping)` fails with MigrationError saying "The index "mine" is not in the history, and needs a.m."
    And `after(["CREATE INDEX mine ON a (n, abs(m))"], ...dropping)` fails with MigrationError saying "The index "mine" is not in the history, and needs a.m."
    And `after(["CREATE VIEW u AS SELECT 1 AS m", "CREATE VIEW v AS SELECT m FROM a"], ...dropping)` fails with MigrationError saying "The view "v" needs a.m."
    When I run:
      """js
      const database = await begun(first, "CREATE TRIGGER i AFTER INSERT ON a BEGIN SELECT 1; END", "CREATE INDEX mine ON a (id)");
      await database.up(loosen, op.dropConstraint("a", "i"));
      """
    Then `await database.run("SELECT type, name FROM sqlite_master WHERE tbl_name = 'a' AND sql IS NOT NULL ORDER BY 1")` is `[["index", "mine"], ["table", "a"], ["trigger", "i"]]`

  Scenario: A table is not dropped from under a view or another table's trigger
    Given dropping is `async (words) => (await begun([table({}), op.createTable("b", { id, a: int })], words)).up(op.dropTable("a"))`
    Then `dropping("CREATE VIEW v AS SELECT 1 FROM b, main.a")` fails with MigrationError saying "The view "v" needs the table a. Drop or change it first."
    And `dropping("CREATE VIEW v AS SELECT 1 FROM b JOIN (\"A\")")` fails with MigrationError saying "The view "v" needs"
    And `dropping("CREATE TRIGGER g AFTER INSERT ON b BEGIN INSERT INTO a(id) VALUES (1); END")` fails with MigrationError saying "The trigger "g" needs"
    And `(await begun(table({}), "CREATE TABLE c (up REFERENCES a ON DELETE CASCADE)", "INSERT INTO a VALUES (1)", "INSERT INTO c VALUES (1)")).up(op.dropTable("a"))` fails with MigrationRowsError saying "1 row of c would refer to nothing"
    And `(await dropping("CREATE VIEW v AS SELECT id, a FROM b ORDER BY id, a")).migrations` is `["second"]`
    And `(await dropping("CREATE VIEW v AS SELECT 1 FROM b WHERE id IN (1, a)")).migrations` is `["second"]`
    And `dropping("CREATE TRIGGER g AFTER INSERT ON b BEGIN UPDATE a SET id = 1; END")` fails with MigrationError saying "The trigger "g" needs"
    And `dropping("CREATE TRIGGER g AFTER INSERT ON b BEGIN INSERT INTO a  (id) VALUES (1); END")` fails with MigrationError saying "The trigger "g" needs"
    And `(await dropping("CREATE TRIGGER g AFTER INSERT ON a BEGIN DELETE FROM a; END")).migrations` is `["second"]`

  Scenario: Foreign keys are checked before a rebuild commits, and only new faults count
    Given I run:
      """js
      const tables = [table({ n: int }), op.createTable("b", { id, up: int.references("a.id") })];
      const rows = ["INSERT INTO a VALUES (1, 1)", "INSERT INTO b VALUES (1, 1), (2, 1)"], pragma = "SELECT * FROM pragma_foreign_keys, pragma_legacy_alter_table";
      const database = await begun(tables, ...rows);
      const lax = await begun(tables, ...rows, "PRAGMA foreign_keys = OFF", "INSERT INTO b VALUES (3, 9)");
      const loose = await begun(tables, ...rows, "PRAGMA foreign_keys = OFF", 'CREATE TABLE "c""" (n REFERENCES a (n))', 'INSERT INTO "c""" VALUES (1)');
      """
    Then `database.up(loosen, op.sql("DELETE FROM a"))` fails with MigrationRowsError saying "Migration second cannot run: 2 rows of b would refer to nothing. Correct or delete those first. Nothing was changed."
    And `database.up(loosen, op.sql(["CREATE TABLE c (up REFERENCES a)", "INSERT INTO c VALUES (5)"]))` fails with MigrationRowsError saying "1 row of c would refer to nothing"
    And `database.up(loosen, op.sql("PRAGMA legacy_alter_table = ON"), op.sql("no SQL"))` fails with MigrationError saying "failed at step 3 of 3 (SQL)"
    And `await database.run(pragma)` is `[[1, 0]]`
    And `lax.up(loosen, op.sql("DELETE FROM a"))` fails with MigrationRowsError saying "2 rows of b"
    And `[(await lax.up(loosen)).migrations, await lax.run(pragma)]` is `[["second"], [[0, 0]]]`
    And `loose.up(loosen, op.sql('INSERT INTO "c""" VALUES (1)'))` fails with MigrationRowsError saying "1 row of c" would refer to nothing"
    And `(await loose.up(loosen)).migrations` is `["second"]`

  Scenario: A table is renamed within its file, even by case alone
    Given database is `await begun([table({ n: int }), op.createTable("b", { id, n: int }, { schema: "main" })])`
    Then `database.up(op.renameTable("a", "other.a"))` fails with MigrationError saying "SQLite cannot move "a" to another database."
    And `database.up(op.createTable("a", { id, n: int }, { schema: "other" }), op.dropColumn("other.a", "n"))` fails with MigrationError saying ""other.a" is in an attached database"
    And `database.up(op.create({ kind: "virtualTable", name: "v", sql: "fts5(n)" }), op.alter({ kind: "virtualTable", name: "v", sql: "fts5(m)" }))` fails with MigrationError saying "The virtual table "v" cannot be changed in place, and would lose what it holds. Use op.sql()."
    And `(await database.sql(op.renameTable("a", "c"))).match(/ALTER.*/g)` is `["ALTER TABLE a RENAME TO c;"]`
    When I run `await database.up(op.renameTable("a", "A"), op.dropColumn("main.b", "n"))`
    Then `await database.run("SELECT t.name, c.name FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE length(t.name) = 1 ORDER BY 1, 2")` is `[["A", "id"], ["A", "n"], ["b", "id"]]`

  Scenario: A value that SQLite would keep as it is must still fit the new type
    Given I run:
      """js
      // How many of these stored values stand in the way, or else what they have become.
      const converting = async (from, to, values) => {
        const database = await begun(op.createTable("a", { x: from }), `INSERT INTO a VALUES (${values.join("), (")})`);
        return database.up(op.alterColumn("a", "x", to)).then(async () => (await database.run("SELECT x FROM a")).flat(), (error) => /a\.x (.*? rows?)\./.exec(error.message)?.[1] ?? error);
      };
      const epoch = (precision = 3) => t.timestamp({ storage: "epochMilliseconds", precision });
      """
    Then `await converting(t.bigint(), t.decimal(20, 0), ["999999999999999", "1000000000000000", "-1000000000000000"])` is `"would not keep its value as decimal(20, 0) in 2 rows"`
    And `await converting(t.float(), t.decimal(20, 0), ["1e15"])` is `[1e15]`
    And `await converting(t.text(), t.time({ precision: 0 }), ["'10:00:00'"])` is `["10:00:00"]`
    And `await converting(t.float(), t.float().native("FLOAT8", "sqlite"), [0.123456789])` is `[0.123456789]`
    And `await converting(t.bigint(), t.text(), ["1000000000000000"])` is `["1000000000000000"]`
    And `await converting(t.text(), t.json(), ["'[1, 2]'", "'no'"])` is `"would not keep its value as json in 1 row"`
    And `await converting(t.json(), t.text(), ["'[1]'"])` is `["[1]"]`
    And `await converting(t.float(), t.real(), [0, 0.1, 16777215, 2 ** -126, 2 ** 128 - 2 ** 104, 2 ** 100])` is `[0, 0.1, 16777215, 2 ** -126, 2 ** 128 - 2 ** 104, 2 ** 100]`
    And `await converting(t.float(), t.real(), [16777217, 2 ** -127, 2 ** 128, 0.1234567])` is `"would not keep its value as real in 4 rows"`
    And `await converting(t.time(), t.time({ precision: 2 }), ["'10:00:00'", "'10:00:00.12'", "'10:00:00.1200'", "'10:00:00.123'"])` is `"would not keep its value as time(2) in 1 row"`
    And `await converting(t.time({ precision: 6 }), t.time(), ["'10:00:00.123456'"])` is `["10:00:00.123456"]`
    And `await converting(t.timestamp({ precision: 6 }), t.timestamp(), ["'2024-01-01 10:00:00.123'", "'2024-01-01 10:00:00.1234'"])` is `"would not keep its value as timestamp in 1 row"`
    And `await converting(epoch(), epoch(2), [1000, 1010, 1001])` is `"would not keep its value as timestamp(2) in 1 row"`
    And `await converting(epoch(), epoch(0), [1000, 1100, 1010])` is `"would not keep its value as timestamp(0) in 2 rows"`
    And `await converting(epoch(), t.timestamp(), [1001])` is `["1970-01-01 00:00:01.001"]`
    And `await converting(t.timestamp({ legacy: "julianDay" }), t.timestamp(), [2440587.53125])` is `["1970-01-01 00:45:00.000"]`
    And `await converting(t.timestamp({ legacy: "epochSeconds" }), t.timestamp({ legacy: "iso" }), [1])` is `["1970-01-01T00:00:01.000Z"]`
    And `await converting(t.timestamp({ legacy: "iso" }), epoch(), ["'1970-01-01T01:00:01+01'"])` is `[1000]`
    And `await converting(t.timestamp({ legacy: "iso" }), t.timestamp(), ["'1970-01-01T00:00:01.0001Z'", "'1970-01-01T00:00:01.001+01'"])` is `"would not keep its value as timestamp in 1 row"`
    And `await converting(t.timestamp({ legacy: "iso" }), t.timestamp({ legacy: "iso", timezone: true }), ["'1970-01-01T00:00:01.0001Z'"])` is `["1970-01-01T00:00:01.0001Z"]`
    And `await converting(t.timestamp(), t.timestamp({ timezone: true }), ["'1970-01-01 00:00:01'"])` is `["1970-01-01 00:00:01"]`
    And `await converting(t.bigint(), t.float(), [2 ** 53, -(2 ** 53), "9007199254740993", "-9007199254740993"])` is `"would not keep its value as float in 2 rows"`
    And `await converting(t.bigint(), t.smallint(), [32767, -32768, 32768, -32769])` is `"is outside the range of smallint in 2 rows"`
    And `await converting(t.bigint(), t.smallint().unsigned(), [0, 65535, 65536, -1])` is `"is outside the range of unsigned smallint in 2 rows"`
    And `await converting(t.bigint(), int, [2 ** 31 - 1, 2 ** 31])` is `"is outside the range of integer in 1 row"`
    And `await converting(t.bigint(), t.bigint().unsigned(), ["9223372036854775807", -1])` is `"is outside the range of unsigned bigint in 1 row"`
    And `await converting(t.decimal(5, 2), int, [1, 1.5])` is `"would not keep its value as integer in 1 row"`
    And `await converting(t.decimal(5, 2), t.float(), [1.5])` is `[1.5]`
    And `await converting(t.decimal(5, 2), t.decimal(5, 1), [1.5, 1.25])` is `"would not keep its value as decimal(5, 1) in 1 row"`
    And `await converting(t.decimal(15, 1), t.real(), [1.5, 16777217])` is `"would not keep its value as real in 1 row"`
    And `await converting(int, t.real(), [16777216, 16777218])` is `"would not keep its value as real in 1 row"`
    And `await converting(t.text(), t.json(), ["'[1, 2]'"])` is `["[1,2]"]`
    And `await converting(t.text().collate("NOCASE"), t.enum(["p"]), ["'p'", "'P'"])` is `"is none of the enum's members in 1 row"`
    And `await converting(t.float(), t.decimal(5, 1), [1.5, 1.25])` is `"would not keep its value as decimal(5, 1) in 1 row"`
    And `await converting(int, t.decimal(3, 1), [99, -99, 100, -100])` is `"is outside the range of decimal(3, 1) in 2 rows"`
    And `await converting(t.text(), t.date(), ["'2024-01-01'", "'soon'"])` is `"would not keep its value as date in 1 row"`
    And `await converting(t.timestamp(), t.date(), ["'2024-01-01 00:00:00.000'", "'2024-01-01 10:00:00.000'"])` is `"would not keep its value as date in 1 row"`
    And `await converting(int, t.boolean(), [0, 1, 2])` is `"would not keep its value as boolean in 1 row"`
    And `await converting(int, t.varchar(2), [12, 123])` is `"is longer than 2 characters in 1 row"`
    And `await converting(t.char(3), t.varchar(2), ["'a '"])` is `["a "]`
    And `await converting(t.text(), t.enum(["p", "q"]), ["'p'", "'q'", "'P'"])` is `"is none of the enum's members in 1 row"`
    And `await converting(t.binary(), t.binary(2), ["X'0102'", "X'010203'"])` is `"is longer than 2 bytes in 1 row"`
    And `await converting(t.text().nullable(), t.uuid().nullable(), ["NULL", "'x'"])` is `"would not keep its value as uuid in 1 row"`
