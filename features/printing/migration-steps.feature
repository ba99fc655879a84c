Feature: A migration's script holds no step that is not needed

  What a parent table passes on, what a database lacks and what merely moves need no statement. The database here is an
  empty one that is only pretended, so no server is needed.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const id = t.integer().primaryKey(), int = t.integer();
      const introspector = untyped({ naming: async () => ({ defaultSchema: "app" }), listTables: async () => [], describeTables: async () => [] });
      const execute = () => ({ columns: [], rows: [], rowCount: 0 });
      const createDriver = (address, options) => ({ connect: async () => ({ ...(await pretend.createDriver(address, options).connect()), execute }) });
      const script = (dialect, ...migrations) => pendingSql(createEngine("pretend://a", { dialect: { ...pretend, flavor: dialect.flavor, createDriver, introspector, migrations: dialect.migrations } }), { migrations });
      // The statements of a second migration on one line, without comments, the outer transaction and "ALTER TABLE a".
      const [postgresql, mysql, sqlite] = [postgresqlDialect, mysqlDialect, sqliteDialect].map((dialect) => async (before, ...operations) => {
        const whole = await script(dialect, migration({ name: "first", operations: [before].flat() }), migration({ name: "second", after: ["first"], operations }));
        return whole.split("-- second\n")[1].replace(/["`]/g, "").replace(/^--.*\n|INSERT INTO alkahest_migrations [^]*/gm, "").replace(/\s+/g, " ").replace(/^BEGIN; |; $|ALTER TABLE a /g, "");
      });
      const table = (columns, options = {}) => op.createTable("a", { id, ...columns }, options);
      """

  Scenario: What a table inherits is left to its parent
    Given I run:
      """js
      const parted = (key) => op.createTable("p", { id: int, n: int }, { partitionBy: "RANGE (id)", constraints: [primaryKey(key)] }), part = { partitionOf: { table: "p", bound: "DEFAULT" } };
      """
    Then `await postgresql([op.createTable("p", { id, n: int }), table({ n: int })], op.alterTable("a", { inherits: ["p"] }))` is `"INHERIT p"`
    And `await postgresql([parted(["id", "n"]), op.createTable("a", { id, n: id }, part)], op.alterTable("a", {}))` is `"ALTER TABLE p DETACH PARTITION a"`
    And `await postgresql([parted(["id"]), op.createTable("a", { id: int, n: int }, part)], op.addConstraint("a", primaryKey(["id"])))` is `""`
    And `await postgresql([parted(["id"]), op.createTable("a", { id, n: int }, part)], op.alterTable("a", {}), op.addColumn("a", "k", int.nullable()))` is `"ALTER TABLE p DETACH PARTITION a; ADD COLUMN k INTEGER"`

  Scenario: Types and triggers follow their table without a statement
    Given I run:
      """js
      const mood = t.enum(["p"], { native: "mood" }), trigger = untyped({ kind: "trigger", name: "g", table: "a", sql: "CREATE TRIGGER g" });
      const keyed = [op.createTable("p", { id, n: int, m: int, k: int }, { constraints: [unique(["n", "m"]), unique(["n", "k"], { name: "u" })] }), table({ n: int, m: int }, { constraints: [foreignKey(["n", "m"], "p", ["n", "m"])] })];
      """
    Then `await postgresql([table({ x: mood }), op.create(trigger)], op.renameTable("a", "b"))` is `"RENAME TO b"`
    And `await postgresql([table({ x: mood }), op.create(trigger)], op.dropTable("a"))` is `"DROP TABLE a; DROP TYPE mood"`
    And `await postgresql(table({ x: mood }), op.alterColumn("a", "x", int, { using: (c) => cast(c.x, int) }))` is `"ALTER COLUMN x TYPE INTEGER USING CAST(CAST(x AS text) AS integer); DROP TYPE mood"`
    And `await postgresql(keyed, op.dropConstraint("p", "u"))` is `"ALTER TABLE p DROP CONSTRAINT u"`

  Scenario: A change of one constraint touches no other
    Given I run:
      """js
      const twin = check(sql`n > 0`), named = (words) => check(words, { name: "k" }), online = { online: true };
      const indexed = table({ n: int, m: int }, { constraints: [index(["n"], { name: "i" }), index(["m"], { name: "j" })] });
      """
    Then `await postgresql(op.createTable("a", { n: int }, { constraints: [twin] }), op.addConstraint("a", twin))` matches `/^ADD CONSTRAINT \w+ CHECK \(n > 0\)$/`
    And `await mysql(table({ n: int }, { constraints: [named(sql`n > 0`)] }), op.dropConstraint("a", "k"), op.addConstraint("a", named(sql`n > 1`)))` is `"DROP CHECK k, ADD CONSTRAINT k CHECK (n > 1)"`
    And `await postgresql(indexed, op.dropConstraint("a", "j", online), op.dropColumn("a", "m"))` is `"DROP INDEX CONCURRENTLY IF EXISTS j; BEGIN; DROP COLUMN m"`
    And `await postgresql(indexed, op.addColumn("a", "k", int.nullable()), op.addConstraint("a", index(["k"], { name: "l" }), online))` is `"ADD COLUMN k INTEGER; COMMIT; CREATE INDEX CONCURRENTLY l ON a (k)"`
    And `await mysql(op.createTable("a", { x: int, id }), op.alterColumn("a", "x", int, { using: (c) => c.id }))` matches `/ = id; DROP COLUMN x, CHANGE COLUMN \w+ x INTEGER NOT NULL FIRST$/`
    And `await sqlite(table({}), op.renameTable("a", "A"))` is `"RENAME TO alkahest_migrations_new; ALTER TABLE alkahest_migrations_new RENAME TO A"`
    And `await mysql(table({}), op.alterTable("a", { comment: "WITH care" }))` matches `/^COMMENT[ =]'WITH care'$/`
    And `await mysql(table({}), op.addColumn("a", "x", t.boolean(), { fill: true }))` matches `/ DEFAULT (TRUE|1); MODIFY /i`
    And `await sqlite(table({}), op.addColumn("a", "x", t.text().serverDefault("DEFAULT (")))` is `"ADD COLUMN x TEXT DEFAULT 'DEFAULT (' NOT NULL"`
    And `await sqlite(table({}), op.addColumn("a", "x", t.time().serverDefault(sql`CURRENT_TIME`)))` matches `/CREATE TABLE/`

  Scenario: An object is replaced in the way that its kind allows
    Given I run:
      """js
      const redefining = (plan, object, from, to) => plan(op.create(untyped({ name: "o", ...object, ...from })), op.alter(untyped({ name: "o", ...object, ...to })));
      const replacing = async (words) => (await redefining(postgresql, { kind: "procedure", arguments: "" }, { sql: "x" }, { sql: words })).split("; ").at(-1);
      """
    Then `[await replacing("CREATE  OR  REPLACE  PROCEDURE o()"), await replacing("create or replace PROCEDURE o()")]` is `Array(2).fill("CREATE OR REPLACE PROCEDURE o()")`
    And `await redefining(postgresql, { kind: "domain" }, { sql: "integer" }, { sql: "bigint" })` matches `/^ALTER TYPE o RENAME TO (\w+); CREATE DOMAIN o .*bigint; DROP TYPE \1$/`
    And `await redefining(postgresql, { kind: "enum" }, { values: ["p"] }, { values: ["p", "q"], comment: "c" })` is `"ALTER TYPE o ADD VALUE IF NOT EXISTS 'q'; BEGIN; COMMENT ON TYPE o IS 'c'"`
    And `await redefining(postgresql, { kind: "sequence" }, {}, { comment: "c" })` is `"COMMENT ON SEQUENCE o IS 'c'"`
    And `await redefining(postgresql, { kind: "extension" }, {}, { comment: "c" })` is `"COMMENT ON EXTENSION o IS 'c'"`

  Scenario: A script is empty where nothing is pending, and ends each statement once
    Then `await script(postgresqlDialect)` is `""`
    And `await script(postgresqlDialect, migration({ name: "a", operations: [op.sql("SELECT -- why\n1")] }))` matches `/\nSELECT -- why\n1;\n/`
