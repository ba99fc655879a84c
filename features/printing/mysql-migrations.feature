Feature: The statements of a migration on MySQL and MariaDB

  `pendingSql` prints what `up` would send. All of a table's changes go into one ALTER TABLE, and values that the server
  would convert wrongly are worked out in a spare column first. The database here is an empty one that is only
  pretended, so no server is needed.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const id = t.integer().primaryKey(), int = t.integer();
      const introspector = untyped({ naming: async () => ({ defaultSchema: "app" }), listTables: async () => [], describeTables: async () => [] });
      // The script of a second migration on one line, without its comments and "ALTER TABLE a".
      const [plan, maria] = [mysqlFlavor, mariadbFlavor].map((flavor) => async (before, ...operations) => {
        const empty = createEngine("pretend://a", { dialect: { ...pretend, flavor, introspector, migrations: mysqlDialect.migrations } });
        const migrations = [migration({ name: "first", operations: before }), migration({ name: "second", after: ["first"], operations })];
        const script = (await pendingSql(empty, { migrations })).split("-- second\n")[1];
        return script.replace(/^--.*\n|`|INSERT INTO `alkahest_migrations`[^]*/gm, "").replace(/\s+/g, " ").replace(/; $|ALTER TABLE a /g, "").replaceAll("alkahest_migrations_", "spare");
      });
      const table = (columns, options = {}) => [op.createTable("a", { id, ...columns }, options)];
      const altering = (from, to, options = {}) => plan(table({ x: from }), op.alterColumn("a", "x", to, options));
      const adding = (type, options = {}) => plan(table({}), op.addColumn("a", "x", type, options));
      """

  Scenario: A column is modified where the server converts its values rightly, and otherwise replaced
    Given replaced is `/^ADD COLUMN spare1 [^;]* NULL; UPDATE a SET spare1 = [^;]*; DROP COLUMN x, CHANGE COLUMN spare1 x [^;]* AFTER id$/`
    Then `await altering(int, int)` is `""`
    And `await altering(int, int.unsigned())` is `"MODIFY COLUMN x INTEGER UNSIGNED NOT NULL"`
    And `await altering(t.text(), int)` is `"MODIFY COLUMN x INTEGER NOT NULL"`
    And `await altering(int.nullable(), int, { fill: 0 })` is `"UPDATE a SET x = 0 WHERE x IS NULL; MODIFY COLUMN x INTEGER NOT NULL"`
    And `await altering(int.nullable(), t.bigint(), { fill: 0n })` is `"ADD COLUMN spare1 BIGINT NULL; UPDATE a SET spare1 = coalesce(x, 0); DROP COLUMN x, CHANGE COLUMN spare1 x BIGINT NOT NULL AFTER id"`
    And `await altering(int, int, { using: (c) => c.id })` matches `replaced`
    And `await altering(t.boolean(), t.text())` matches `replaced`
    And `await altering(t.text(), t.json())` matches `replaced`
    And `await altering(t.enum(["1"], { native: "e" }), int)` matches `replaced`
    And `await altering(t.text().nullable(), int, { fill: 0 })` matches `replaced`
    And `await altering(t.enum(["p"]).nullable(), t.enum(["p", "q"]), { fill: "q" })` matches `/^ADD COLUMN spare1 .*coalesce\(x, 'q'\); DROP CHECK a_chk_1, DROP COLUMN x, CHANGE/`
    And `await altering(t.enum(["p"]).nullable(), t.enum(["p"]), { fill: "p" })` matches `/^UPDATE a SET x = 'p' WHERE x IS NULL; MODIFY COLUMN x [^;]*$/`
    And `await plan(table({ x: int }), op.alterColumn("a", "id", int, { using: (c) => c.x }))` is `"ADD COLUMN spare1 INTEGER NULL; UPDATE a SET spare1 = x; DROP PRIMARY KEY, DROP COLUMN id, CHANGE COLUMN spare1 id INTEGER NOT NULL FIRST, ADD CONSTRAINT pk_a PRIMARY KEY (id)"`
    And `await plan(table({ x: int, y: int }), op.alterColumn("a", "x", int, { using: (c) => c.id }), op.addColumn("a", "z", int, { fill: (c) => c.y }), op.dropColumn("a", "y"))` is `"ADD COLUMN spare1 INTEGER NULL, ADD COLUMN spare2 INTEGER NULL; UPDATE a SET spare1 = id, spare2 = y; DROP COLUMN x, DROP COLUMN y, CHANGE COLUMN spare1 x INTEGER NOT NULL AFTER id, CHANGE COLUMN spare2 z INTEGER NOT NULL AFTER x"`

  Scenario: An operation that reads or changes what an earlier one changed gets a statement of its own
    Then `await plan(table({}), op.addColumn("a", "X", int), op.dropColumn("a", "X"))` is `"ADD COLUMN X INTEGER NOT NULL; DROP COLUMN X"`
    And `await plan(table({}), op.addColumn("a", "x", int), op.addColumn("a", "y", int, { fill: (c) => c.x }))` matches `/^ADD COLUMN x INTEGER NOT NULL; ADD COLUMN spare1/`
    And `await plan([...table({}), op.createTable("b", { id })], op.addColumn("a", "x", int), op.addColumn("b", "x", int), op.addConstraint("a", index(["id"])), op.addConstraint("a", unique(["x"])))` is `"ADD COLUMN x INTEGER NOT NULL, ADD CONSTRAINT uq_a_x UNIQUE (x), ADD INDEX ix_a_id (id); ALTER TABLE b ADD COLUMN x INTEGER NOT NULL"`

  Scenario: A new column gets a constant by a passing default
    Then `await adding(int.nullable())` is `"ADD COLUMN x INTEGER"`
    And `await adding(int, { fill: -1 })` matches `/^ADD COLUMN x INTEGER NOT NULL DEFAULT \(*-1\)*; MODIFY COLUMN x INTEGER NOT NULL$/`
    And `await adding(int.serverDefault(2), { fill: 1 })` is `"ADD COLUMN x INTEGER NOT NULL DEFAULT 1; MODIFY COLUMN x INTEGER DEFAULT 2 NOT NULL"`
    And `await adding(t.varchar(3), { fill: "p" })` matches `/ NOT NULL DEFAULT 'p'; MODIFY/`
    And `await Promise.all([[t.float(), 12.5], [t.boolean(), true], [t.varchar(5), "p q"], [t.binary(2), new Uint8Array(2)], [t.float(), 1e-7]].map(async ([type, fill]) => /DEFAULT (.*?); /.exec(await adding(type, { fill }))[1]))` is `["12.5", "1", "'p q'", "X'0000'", "(1e-7)"]`
    And `await adding(t.text(), { fill: "p" })` matches `/ NOT NULL DEFAULT \('p'\); MODIFY/`

  Scenario: The keys, checks and computed columns of a replaced column are made again with it
    Given I run:
      """js
      const constraints = [unique(["x"], { name: "u" }), index(["id", "x"], { name: "i" }), index(["id"], { name: "far" })];
      const rewrite = op.alterColumn("a", "x", int, { using: (c) => c.id });
      const [stored, virtual] = [false, true].map((virtual) => int.computed(sql`x + 1`, { virtual }));
      const last = async (script) => (await script).split("; ").at(-1).replace(/ INTEGER[^,]*?(?= AFTER|,|$)/g, "");
      """
    Then `await last(plan(table({ x: int }, { constraints }), rewrite))` is `"DROP INDEX u, DROP INDEX i, DROP COLUMN x, CHANGE COLUMN spare1 x AFTER id, ADD CONSTRAINT u UNIQUE (x), ADD INDEX i (id, x)"`
    And `await last(plan(table({ x: int }, { constraints }), rewrite, op.dropConstraint("a", "i"), op.addConstraint("a", unique(["x"], { name: "v" }))))` is `"DROP INDEX i, DROP INDEX u, DROP COLUMN x, CHANGE COLUMN spare1 x AFTER id, ADD CONSTRAINT v UNIQUE (x), ADD CONSTRAINT u UNIQUE (x)"`
    And `await last(plan(table({ x: int }, { constraints: [unique(["x"]), unique(["id", "x"])] }), rewrite, op.dropConstraint("a", unique(["x"]))))` is `"DROP INDEX x, DROP INDEX id, DROP COLUMN x, CHANGE COLUMN spare1 x AFTER id, ADD CONSTRAINT uq_a_id_x UNIQUE (id, x)"`
    And `await last(plan(table({ x: int, y: stored, z: int.computed(sql`id + 1`) }), rewrite))` is `"DROP COLUMN x, DROP COLUMN y, CHANGE COLUMN spare1 x AFTER id, ADD COLUMN y AFTER x"`
    And `await last(plan(table({ x: int, y: stored }), op.alterColumn("a", "y", virtual)))` is `"DROP COLUMN y, ADD COLUMN y AFTER x"`
    And `await last(plan(table({ x: int, y: stored }), op.alterColumn("a", "y", int)))` is `"MODIFY COLUMN y"`
    And `await last(plan(table({ x: int, y: virtual }), op.alterColumn("a", "y", int, { using: (c) => c.y })))` is `"DROP COLUMN y, CHANGE COLUMN spare1 y AFTER x"`
    And `plan(table({ x: int, y: virtual }), op.alterColumn("a", "y", int))` fails with MigrationError saying "a.y cannot keep its values as it stops being computed. Give op.alterColumn() using: (c) => c.y."

  Scenario: MariaDB keeps a column's check in its definition, and MySQL apart from it
    Given I run:
      """js
      const own = (name) => check(sql`x > 0`, { name, column: "x" });
      const both = async (constraints, ...operations) => Promise.all([plan, maria].map((print) => print(table({ x: int }, { constraints }), ...operations)));
      """
    Then `await both([check(sql`x > 0`)], op.dropConstraint("a", check(sql`x > 0`)))` is `["DROP CHECK a_chk_1", "DROP CONSTRAINT CONSTRAINT_1"]`
    And `await both([own("x")], op.dropConstraint("a", "x"))` is `["DROP CHECK x", "MODIFY COLUMN x INTEGER NOT NULL"]`
    And `await both([], op.addConstraint("a", own("x")))` is `["ADD CONSTRAINT x CHECK (x > 0)", "MODIFY COLUMN x INTEGER NOT NULL CHECK (x > 0)"]`
    And `await both([own("x")], op.alterColumn("a", "x", int.nullable()))` is `["MODIFY COLUMN x INTEGER", "MODIFY COLUMN x INTEGER CHECK (x > 0)"]`
    And `await plan(table({ x: int }, { constraints: [own("k")] }), op.alterColumn("a", "x", int.nullable()), op.addColumn("a", "y", int))` is `"MODIFY COLUMN x INTEGER, ADD COLUMN y INTEGER NOT NULL"`

  Scenario: MariaDB follows a renamed column into expressions, and on MySQL those make way
    Given I run:
      """js
      const rename = op.renameColumn("a", "x", "y");
      const constraints = (c) => [check(c.x.gt(0), { name: "k" }), check(c.id.gt(0), { name: "far" }), index([c.x], { name: "plain" }), unique([c.x], { name: "u" })];
      const tables = table({ x: int, z: int.computed(literalColumn("x", int).plus(1)) }, { constraints });
      """
    Then `await maria(tables, rename)` is `"RENAME COLUMN x TO y"`
    And `await plan(tables, rename)` is `"DROP CHECK k; MODIFY COLUMN z INTEGER; RENAME COLUMN x TO y; MODIFY COLUMN z INTEGER GENERATED ALWAYS AS (y + 1) STORED, ADD CONSTRAINT k CHECK (y > 0)"`
    And `await plan(table({ x: int, z: int.computed(sql`x`) }, { constraints: [check(sql`x > 0`, { name: "k" })] }), rename)` is `"DROP CHECK k; RENAME COLUMN x TO y, MODIFY COLUMN z INTEGER GENERATED ALWAYS AS (y) STORED; ADD CONSTRAINT k CHECK (y > 0)"`
    And `await plan(table({ x: int.unique(), z: int.computed(sql`x`, { virtual: true }) }), rename)` is `"RENAME COLUMN x TO y, MODIFY COLUMN z INTEGER GENERATED ALWAYS AS (y) VIRTUAL NOT NULL"`
    And `await plan(table({ x: int }, { constraints: (c) => [index([c.id, func.abs(c.x)], { name: "i" })] }), rename)` is `"DROP INDEX i; RENAME COLUMN x TO y; ADD INDEX i (id, (abs(y)))"`
    And `await plan(table({ x: int }), rename, op.renameTable("a", "s.b"), op.dropTable("s.b"))` is `"RENAME COLUMN x TO y; RENAME TABLE a TO s.b; DROP TABLE s.b"`

  Scenario: An online change asks for no lock where only indexes change
    Given online is `(constraint, ...others) => plan(table({ x: int }), op.addConstraint("a", constraint, { online: true }), ...others)`
    Then `await online(index(["x"]))` is `"ADD INDEX ix_a_x (x), LOCK=NONE"`
    And `await online(unique(["x"]), op.addConstraint("a", index(["id"])))` is `"ADD CONSTRAINT uq_a_x UNIQUE (x), ADD INDEX ix_a_id (id), LOCK=NONE"`
    And `await online(index(["x"]), op.addColumn("a", "y", int))` is `"ADD COLUMN y INTEGER NOT NULL, ADD INDEX ix_a_x (x)"`
    And `await online(index(["x"]), op.addConstraint("a", check(sql`x > 0`, { name: "k" })))` is `"ADD CONSTRAINT k CHECK (x > 0), ADD INDEX ix_a_x (x)"`
    And `await plan(table({ x: int.index() }), op.dropConstraint("a", "ix_a_x", { online: true }))` is `"DROP INDEX ix_a_x, LOCK=NONE"`
    And `await plan(table({ x: int }, { constraints: [check(sql`x > 0`, { name: "k" })] }), op.dropConstraint("a", "k", { online: true }))` is `"DROP CHECK k"`
    And `await altering(int, int, { online: true })` is `""`

  Scenario: A foreign key makes way for any change to its columns, and for the loss of an index that it may stand on
    Given I run:
      """js
      const constraints = [foreignKey(["up"], "a", ["id"], { name: "f" }), index(["up", "n"], { name: "leading" }), index(["n", "up"], { name: "trailing" }), check(sql`up > 0`, { name: "k" }), foreignKey(["up"], "b", ["id"], { name: "twin" })];
      const tables = [...table({}), op.createTable("b", { id, up: int, n: int }, { constraints })];
      const disturbs = async (...operations) => (await plan(tables, ...operations)).match(/(DROP|ADD)(?= (FOREIGN KEY|CONSTRAINT) f\b)/g)?.join();
      const moving = (constraint) => plan([...table({}), op.createTable("b", { id }, { constraints: [constraint] })], op.addConstraint("a", constraint), op.dropConstraint("b", "k"));
      """
    Then `await Promise.all(["leading", "trailing", "k", "twin"].map((name) => disturbs(op.dropConstraint("b", name))))` is `["DROP,ADD", undefined, undefined, undefined]`
    And `await disturbs(op.alterColumn("b", "up", int.nullable()))` is `"DROP,ADD"`
    And `await plan(table({ p: int, q: int }, { constraints: [foreignKey(["p", "q"], "a", ["id", "p"]), index(["p", "id"], { name: "i" })] }), op.dropConstraint("a", "i"))` is `"DROP INDEX i"`
    And `await disturbs(op.alterColumn("b", "up", int), op.alterColumn("b", "n", t.bigint()))` is `undefined`
    And `await plan(table({ x: int.references("a.id") }), op.dropConstraint("a", foreignKey(["x"], "a", ["id"])))` is `"DROP FOREIGN KEY a_ibfk_1"`
    And `await plan(table({ x: int.references("a.id") }), op.alterColumn("a", "x", int, { using: (c) => c.id }))` matches `/^DROP FOREIGN KEY a_ibfk_1; [^;]*; [^;]*; DROP COLUMN x, CHANGE [^,;]*; ADD CONSTRAINT fk_a_x FOREIGN KEY \(x\) REFERENCES a \(id\)$/`
    And `await moving(check(sql`id > 0`, { name: "k" }))` is `"ALTER TABLE b DROP CHECK k; ADD CONSTRAINT k CHECK (id > 0)"`
    And `await moving(index(["id"], { name: "k" }))` is `"ADD INDEX k (id); ALTER TABLE b DROP INDEX k"`

  Scenario: A table's options are set and reset, and one that has no default is not unset
    Given I run:
      """js
      const setting = (from, to, print = plan) => print(table({}, from), op.alterTable("a", to));
      const storing = (from, to) => setting({ options: { mysql: from } }, { options: { mysql: to } }, maria);
      """
    Then `await setting({ comment: "it's" }, {})` is `"COMMENT ''"`
    And `await storing({ engine: "MyISAM", rowFormat: "FIXED" }, {})` is `"ENGINE=InnoDB, ROW_FORMAT=DEFAULT"`
    And `await storing({ engine: "MyISAM", rowFormat: "FIXED" }, { engine: "MyISAM", rowFormat: "DYNAMIC" })` is `"ROW_FORMAT=DYNAMIC"`
    And `await setting({ comment: "it's old" }, { comment: "it's new" })` matches `/^COMMENT[ =]'it''s new'$/`
    And `await storing({ charset: "latin1" }, { charset: "ascii" })` is `"CHARSET=ascii"`
    And `await storing({ charset: "latin1" }, {})` is `"DEFAULT CHARSET=utf8mb4"`
    And `await storing({}, { systemVersioning: true })` is `"ADD SYSTEM VERSIONING"`
    And `await storing({ systemVersioning: true }, {})` is `"DROP SYSTEM VERSIONING"`
    And `storing({ maxRows: 5 }, {})` fails with MigrationError saying "The option MAX_ROWS of "a" cannot be unset"
    And `await setting({ partitionBy: "HASH (id)" }, { partitionBy: { mysql: "HASH (id)" } }, maria)` is `""`
    And `setting({ partitionBy: "HASH (id)" }, { partitionBy: { mysql: "HASH (id)", mariadb: "KEY (id)" } }, maria)` fails with MigrationError saying "Change how "a" is partitioned with op.sql()."

  Scenario: A sequence is altered in place, and a body with semicolons gets a delimiter
    Given redefining is `(object, from, to) => maria([op.create({ ...object, ...from })], op.alter({ ...object, ...to }))`
    Then `await redefining({ kind: "sequence", name: "q" }, { options: { increment: 2 } }, {})` is `"ALTER SEQUENCE q INCREMENT BY 1 NO MINVALUE NO MAXVALUE NOCYCLE"`
    And `await redefining({ kind: "sequence", name: "q" }, {}, { options: { increment: 2, minValue: 1, maxValue: 9, cycle: true } })` is `"ALTER SEQUENCE q INCREMENT BY 2 MINVALUE 1 MAXVALUE 9 CYCLE"`
    And `await redefining({ kind: "procedure", name: "p" }, { sql: "CREATE PROCEDURE p() SELECT 1" }, { sql: "CREATE PROCEDURE p() BEGIN SELECT 2; END" })` is `"DROP PROCEDURE p; DELIMITER $$ CREATE PROCEDURE p() BEGIN SELECT 2; END $$ DELIMITER "`
    And `maria([], op.sql({ sqlite: "SELECT 1" }))` fails with MigrationError saying "cannot run on mariadb: op.sql() has no SQL for mysql"

  Scenario: Every name of a type comes to one spelling
    Given I run:
      """js
      const { canonicalType } = await untyped(mysqlDialect).migrations();
      const groups = [
        "INTEGER|int(11)|int", "int(10) unsigned|INTEGER UNSIGNED", "boolean|bool|tinyint(1)", "tinyint(4)|tinyint", "numeric(5)|decimal(5, 0)", "real|double precision|double", "year(4)|year",
        "datetime(0)|datetime", "datetime(3)|datetime(3) /* mariadb-5.3 */", "varchar(3) CHARACTER SET utf8mb4|varchar(3) COLLATE x|varchar(3)", "ENUM('a', 'b')|enum('a','b')", "enum('A','b')", "set('a')", "SET('A')",
        "bigint(20)|bigint", "smallint(6)|smallint", "time(0)|time", "timestamp(0)|timestamp", "decimal(10)|decimal(10,0)", "text CHARSET latin1|text/* c */|TEXT", "float(10)", "float", "enum('é')|enum('?')",
      ].map((names) => [...new Set(names.split("|").map((name) => canonicalType(name)))]);
      """
    Then `groups.filter((spellings) => spellings.length > 1)` is `[]`
    And `new Set(groups.flat()).size` is `groups.length`
