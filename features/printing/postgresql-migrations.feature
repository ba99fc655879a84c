Feature: The statements of a migration on PostgreSQL

  `pendingSql` prints what `up` would send. Each change is the least that PostgreSQL needs for it, in an order that
  PostgreSQL takes. The database here is an empty one that is only pretended, so no server is needed.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const id = t.integer().primaryKey(), int = t.integer();
      const introspector = untyped({ naming: async () => ({ defaultSchema: "public" }), listTables: async () => [], describeTables: async () => [] });
      const execute = () => ({ columns: [], rows: [], rowCount: 0 });
      const createDriver = (address, options) => ({ connect: async () => ({ ...(await pretend.createDriver(address, options).connect()), execute }) });
      const empty = createEngine("pretend://a", { dialect: { ...pretend, createDriver, introspector, migrations: postgresqlDialect.migrations } });
      // The script of a second migration on one line, without its comments, its outer transaction and "ALTER TABLE a".
      const plan = async (before, ...operations) => {
        const migrations = [migration({ name: "first", operations: before }), migration({ name: "second", after: ["first"], operations })];
        const script = (await pendingSql(empty, { migrations })).split("-- second\n")[1];
        return script.replace(/^--.*\n|"|INSERT INTO "alkahest_migrations"[^]*/gm, "").replace(/\s+/g, " ").replace(/^BEGIN; |; $|ALTER TABLE a /g, "");
      };
      const table = (columns, options = {}) => [op.createTable("a", { id, ...columns }, options)];
      const altering = async (from, to, options = {}) => (await plan(table({ x: from }), op.alterColumn("a", "x", to, options))).replaceAll("ALTER COLUMN x ", "");
      const adding = async (type, options = {}) => (await plan(table({}), op.addColumn("a", "x", type, options))).replaceAll("ALTER COLUMN x ", "");
      const redefining = (object, from, to) => plan([op.create({ ...object, ...from })], op.alter({ ...object, ...to }));
      """

  Scenario: A column is told only what changes about it
    Then `await altering(int, int)` is `""`
    And `await altering(int.serverDefault(1), int.serverDefault(1).nullable())` is `"DROP NOT NULL"`
    And `await altering(int.nullable(), int.nullable().serverDefault(1))` is `"SET DEFAULT 1"`
    And `await altering(int.serverDefault(1), int)` is `"DROP DEFAULT"`
    And `await altering(int.serverDefault(1), int.serverDefault(2))` is `"DROP DEFAULT; SET DEFAULT 2"`
    And `await altering(int.serverDefault(1), t.bigint().serverDefault(1n))` is `"DROP DEFAULT; TYPE BIGINT; SET DEFAULT 1"`
    And `await altering(int.comment("c"), int.nullable().comment("c"))` is `"DROP NOT NULL"`
    And `await altering(int.comment("c"), int)` is `"COMMENT ON COLUMN a.x IS NULL"`
    And `await altering(int.nullable(), int, { fill: 0 })` is `"UPDATE a SET x = 0 WHERE x IS NULL; SET CONSTRAINTS ALL IMMEDIATE; SET NOT NULL"`
    And `await altering(int.nullable(), t.bigint(), { fill: 0n })` is `"TYPE BIGINT USING coalesce(x, 0); SET NOT NULL"`
    And `await altering(int, int, { using: (c) => c.x.plus(1) })` is `"TYPE INTEGER USING x + 1"`
    And `await altering(int.nullable(), int, { using: (c) => c.id, fill: 2 })` is `"TYPE INTEGER USING coalesce(id, 2); SET NOT NULL"`
    And `await altering(int, int.nullable(), { online: true })` is `"DROP NOT NULL"`
    And `await altering(int, t.bigint(), { online: true })` is `"TYPE BIGINT"`
    And `await altering(int.nullable(), t.bigint().nullable(), { online: true })` is `"TYPE BIGINT"`
    And `await plan(table({}), op.alterColumn("a", "id", int.nullable()))` is `""`
    And `await plan(table({ x: int, y: int }), op.alterColumn("a", "x", t.bigint()), op.alterColumn("a", "y", t.smallint()))` is `"ALTER COLUMN x TYPE BIGINT, ALTER COLUMN y TYPE SMALLINT"`

  Scenario: A change of type casts where the server would not, and no cast names a length
    Then `await altering(t.text(), t.varchar(3))` is `"TYPE VARCHAR(3)"`
    And `await altering(int, t.varchar(3))` is `"TYPE VARCHAR(3) USING CAST(x AS text)"`
    And `await altering(t.text(), t.text().collate("C"))` is `"TYPE TEXT COLLATE C"`
    And `await altering(t.json().native("json", "postgresql"), t.json())` is `"TYPE JSONB USING (x)::JSONB"`
    And `await altering(t.array(int), t.array(t.bigint()))` is `"TYPE BIGINT[] USING (x)::BIGINT[]"`
    And `await altering(t.array(t.varchar(2)), t.array(t.varchar(3)))` is `"TYPE VARCHAR(3)[]"`
    And `await altering(t.native("inet", "postgresql"), t.native("cidr", "postgresql"))` is `"TYPE cidr USING (x)::cidr"`
    And `await altering(t.native("bit(2)", "postgresql"), t.native("bit(3)", "postgresql"))` is `"TYPE bit(3)"`
    And `await altering(t.text(), t.enum(["p"]).native("own", "postgresql"))` matches `/^TYPE own USING \(x\)::text::own(;|$)/`
    And `await altering(t.text(), t.text().native("citext", "postgresql"))` is `"TYPE citext"`
    And `await altering(t.timestamp(), t.timestamp({ storage: "epochMilliseconds" }))` is `""`
    And `altering(t.binary(), int)` fails with MigrationError saying "Migration second cannot run on postgresql: ...a.x cannot go from binary to integer by itself...Nothing was changed."

  Scenario: An enum type gains members in place, and is replaced to lose one
    Given mood is `(...members) => t.enum(untyped(members), { native: "mood" })`
    Then `await altering(t.text(), mood("p"))` is `"CREATE TYPE mood AS ENUM ('p'); TYPE mood USING (x)::text::mood"`
    And `await altering(mood("p"), t.text())` is `"TYPE TEXT; DROP TYPE mood"`
    And `await altering(mood("q", "s"), mood("p", "q", "r", "s", "t"))` is `"ALTER TYPE mood ADD VALUE IF NOT EXISTS 'p' BEFORE 'q'; ALTER TYPE mood ADD VALUE IF NOT EXISTS 'r' BEFORE 's'; ALTER TYPE mood ADD VALUE IF NOT EXISTS 't'"`
    And `await altering(mood("p", "q"), mood("q", "p"))` matches `/^ALTER TYPE mood RENAME TO (\w+); CREATE TYPE mood AS ENUM \('q', 'p'\); TYPE mood USING \(x\)::text::mood; .*DROP TYPE \1$/`
    And `await altering(t.array(mood("p", "q")), t.array(mood("p")), { using: (c) => c.x })` matches `/; TYPE mood\[\] USING \(x\)::text\[\]::mood\[\]; /`
    And `await altering(mood("p", "q").nullable(), mood("p", "r"), { fill: "r" })` matches `/; TYPE mood USING \(coalesce\(CAST\(x AS text\), 'r'\)\)::text::mood; SET NOT NULL;/`
    And `await altering(mood("p").nullable(), mood("p"), { fill: "p" })` is `"UPDATE a SET x = 'p' WHERE x IS NULL; SET CONSTRAINTS ALL IMMEDIATE; SET NOT NULL"`
    And `await altering(mood("p"), t.text(), { using: (c) => caseWhen([[c.x.eq("p"), c.x]]) })` is `"TYPE TEXT USING CASE WHEN x = 'p' THEN x ELSE NULL END; DROP TYPE mood"`
    And `await altering(mood("p"), mood("p"), { using: (c) => caseWhen([[c.x.eq("p"), c.x]]) })` matches `/USING \(CAST\(CASE WHEN x = 'p' THEN CAST\(x AS text\) /`
    And `await plan(table({ x: mood("p"), s: t.text() }), op.addColumn("a", "y", t.text(), { fill: (c) => func.concat(cast(c.x, int), cast(c.s, int), c.x) }))` matches `/USING .*CAST\(CAST\(x AS text\) AS integer\).*CAST\(s AS integer\)/i`
    And `await plan(table({ x: mood("p"), s: t.text() }), op.addColumn("a", "y", mood("p"), { fill: (c) => func.f(c.x, c.s, cast(c.x, int).eq(1)) }))` matches `/USING \(CAST\(f\(CAST\(x AS text\), s, \(?CAST\(CAST\(x AS text\) AS integer\) = 1\)?\) AS text\)\)/i`
    And `await adding(mood("p"), { fill: "p" })` matches `/; ADD COLUMN x mood DEFAULT 'p'; /`
    And `await altering(mood("p").nullable(), mood("p"), { fill: sql`f()` })` matches `/^UPDATE a SET x = CAST\(\(f\(\)\) AS mood\) WHERE/`
    And `await altering(mood("p"), mood("p"), { using: () => sql`g()`, fill: sql`f()` })` is `"TYPE mood USING (coalesce(CAST((g()) AS text), CAST((f()) AS text)))::text::mood"`
    And `await altering(mood("p"), mood("p").nullable(), { fill: "p", down: { fill: "p" } })` matches `/^DROP NOT NULL; UPDATE a SET x = 'p' /`
    And `await plan([], op.createTable("a", { x: t.vector(2) }))` matches `/^CREATE EXTENSION [^;]*vector; CREATE TABLE a/`
    And `await plan(table({ x: mood("p") }), op.renameTable("a", "b"))` is `"RENAME TO b"`
    And `await plan(table({ x: mood("p"), y: mood("p") }), op.dropColumn("a", "x"))` is `"DROP COLUMN x"`
    And `await plan(table({ x: mood("p") }), op.dropTable("a"))` is `"DROP TABLE a; DROP TYPE mood"`

  Scenario: A new column gets a constant by a passing default, and an expression by a rewrite
    Then `await adding(int.nullable().comment("c"))` is `"ADD COLUMN x INTEGER; COMMENT ON COLUMN a.x IS 'c'"`
    And `await adding(int, { fill: 1 })` is `"ADD COLUMN x INTEGER DEFAULT 1; DROP DEFAULT; SET NOT NULL"`
    And `await adding(int.nullable().serverDefault(2).comment("c"), { fill: 1 })` is `"ADD COLUMN x INTEGER DEFAULT 1; DROP DEFAULT; SET DEFAULT 2; COMMENT ON COLUMN a.x IS 'c'"`
    And `await adding(int, { fill: (c) => c.id })` is `"ADD COLUMN x INTEGER; TYPE INTEGER USING id; SET NOT NULL"`
    And `await adding(int.identity(), { fill: (c) => c.id })` matches `/SET NOT NULL; ADD GENERATED BY DEFAULT AS IDENTITY; SELECT setval\(/`
    And `await adding(int.nullable().unique())` is `"ADD COLUMN x INTEGER; ADD CONSTRAINT uq_a_x UNIQUE (x)"`
    And `await adding(int.nullable().index())` is `"ADD COLUMN x INTEGER; CREATE INDEX ix_a_x ON a (x)"`
    And `await adding(int.nullable().references("a.id"))` is `"ADD COLUMN x INTEGER; ADD CONSTRAINT fk_a_x FOREIGN KEY (x) REFERENCES a (id)"`
    And `await plan([op.createTable("a", { n: int })], op.addColumn("a", "id", id))` is `"ADD COLUMN id INTEGER NOT NULL; ADD CONSTRAINT pk_a PRIMARY KEY (id)"`
    And `await adding(int.unsigned().nullable())` matches `/^ADD COLUMN x BIGINT; ADD CONSTRAINT ck_a_x_\w+ CHECK \(x >= 0\)$/`

  Scenario: Numbering starts after the rows, follows a change of type, and takes its sequence away when it stops
    Given drawing is `(options) => int.generated(new Sequence("q", options))`
    Then `await altering(int, int.generated())` matches `/^CREATE SEQUENCE a_x_seq AS INTEGER OWNED BY a.x; SET DEFAULT nextval\('a_x_seq'\); SELECT setval\(pg_get_serial_sequence\('a', 'x'\), max\(x\)\) FROM a HAVING [^;]*$/`
    And `await altering(int.generated(), int)` matches `/^DROP DEFAULT; DO 'BEGIN EXECUTE format\(''DROP SEQUENCE %s'', pg_get_serial_sequence\(''a'', ''x''\)\); END'$/`
    And `await altering(int.generated(), t.bigint().generated())` matches `/^TYPE BIGINT; DO 'BEGIN EXECUTE format\(''ALTER SEQUENCE %s AS BIGINT'', [^;]*; END'$/`
    And `await altering(int.generated(), int.generated().comment("c"))` is `"COMMENT ON COLUMN a.x IS 'c'"`
    And `await altering(int.identity(), t.bigint().identity())` is `"TYPE BIGINT"`
    And `await altering(int.identity(), int)` is `"DROP IDENTITY"`
    And `await altering(int.identity(), int.identity({ always: true, start: 5 }))` matches `/^DROP IDENTITY; ADD GENERATED ALWAYS AS IDENTITY \(START WITH 5\); SELECT setval[^;]*$/`
    And `await altering(int, t.bigint().generated())` matches `/^TYPE BIGINT; CREATE SEQUENCE [^;]*; SET DEFAULT [^;]*; SELECT setval[^;]*$/`
    And `await altering(int, drawing({}))` matches `/^CREATE SEQUENCE q; SET DEFAULT \(nextval\('q'\)\); SELECT setval\('q', max\(x\)\)[^;]*$/`
    And `await altering(drawing({}), drawing({}).comment("c"))` is `"COMMENT ON COLUMN a.x IS 'c'"`
    And `await altering(drawing({ owned: true }), drawing({}))` is `"ALTER SEQUENCE q OWNED BY NONE"`
    And `await altering(drawing({}), drawing({ owned: true }))` is `"ALTER SEQUENCE q OWNED BY a.x"`
    And `await altering(drawing({}), int.generated(new Sequence("r")))` matches `/^CREATE SEQUENCE r; DROP DEFAULT; SET DEFAULT \(nextval\('r'\)\); SELECT setval\('r'[^;]*; DROP SEQUENCE q$/`

  Scenario: A computed column is made anew when its expression or a column that it reads changes
    Given I run:
      """js
      const twice = int.computed(sql`n * 2`);
      const computing = (...operations) => plan(table({ n: int, m: int, x: twice }), ...operations);
      const made = "ADD COLUMN x INTEGER GENERATED ALWAYS AS (n * 2) STORED NOT NULL";
      """
    Then `await computing(op.alterColumn("a", "n", t.smallint()))` is `"DROP COLUMN x; ALTER COLUMN n TYPE SMALLINT; " + made`
    And `await computing(op.alterColumn("a", "m", t.smallint()))` is `"ALTER COLUMN m TYPE SMALLINT"`
    And `await computing(op.alterColumn("a", "x", twice.comment("c")))` is `"COMMENT ON COLUMN a.x IS 'c'"`
    And `await computing(op.alterColumn("a", "x", int.computed(sql`n * 3`).comment("c")))` is `"DROP COLUMN x; " + made.replace("2", "3") + "; COMMENT ON COLUMN a.x IS 'c'"`
    And `await computing(op.alterColumn("a", "x", int))` is `"ALTER COLUMN x DROP EXPRESSION"`
    And `await computing(op.dropColumn("a", "m"), op.dropColumn("a", "x"), op.alterColumn("a", "n", t.smallint()))` is `"DROP COLUMN x; ALTER COLUMN n TYPE SMALLINT; DROP COLUMN m"`
    And `await plan(table({ n: int }), op.addColumn("a", "x", twice), op.alterColumn("a", "n", t.smallint()))` is `"ALTER COLUMN n TYPE SMALLINT; " + made`

  Scenario: A constraint is dropped by the name that the server is likely to have given it
    Given I run:
      """js
      const all = [unique(["n", "m"]), foreignKey(["n"], "a", ["id"]), check(sql`n > 0`), check(sql`n > m`), index(["m"]), exclude([["n", "="]], { name: "apart" })];
      const dropping = (constraint, options = {}) => plan(table({ n: int, m: int }, { constraints: all }), op.dropConstraint("a", constraint, options));
      """
    Then `await Promise.all(all.map((one) => dropping(one)))` is `["DROP CONSTRAINT a_n_m_key", "DROP CONSTRAINT a_n_fkey", "DROP CONSTRAINT a_n_check", "DROP CONSTRAINT a_check", "DROP INDEX IF EXISTS ix_a_m", "DROP CONSTRAINT apart"]`
    And `await dropping(primaryKey(["id"]))` is `"DROP CONSTRAINT a_n_fkey; DROP CONSTRAINT a_pkey; ADD CONSTRAINT fk_a_n FOREIGN KEY (n) REFERENCES a (id)"`
    And `await dropping("ix_a_m", { online: true })` is `"DROP INDEX CONCURRENTLY IF EXISTS ix_a_m"`
    And `await plan(table({}, { constraints: [unique(["id"]), unique(["id"])] }), op.dropConstraint("a", unique(["id"])))` is `"DROP CONSTRAINT a_id_key"`
    And `await plan(table({}, { constraints: [index(["id"], { name: "i" })] }), op.dropConstraint("a", "i"), op.addConstraint("a", index(["id"], { name: "i", unique: true })))` is `"DROP INDEX IF EXISTS i; CREATE UNIQUE INDEX i ON a (id)"`
    And `await plan(table({ n: int.index() }), op.dropConstraint("a", "ix_a_n", { online: true }), op.dropColumn("a", "n"), op.addColumn("a", "m", int), op.addConstraint("a", index(["m"]), { online: true }))` matches `/^DROP INDEX CONCURRENTLY .*; CREATE INDEX CONCURRENTLY ix_a_m ON a \(m\)$/`
    And `await dropping("ix_a_m", { online: false })` is `"DROP INDEX IF EXISTS ix_a_m"`

  Scenario: Only what asks for an online form gets one, and what has none is refused
    Given I run:
      """js
      const online = { online: true }, parted = { partitionBy: "RANGE (id)" };
      const constraining = (constraint, how, options = {}) => plan(table({ n: int }, options), op.addConstraint("a", constraint, how));
      const positive = (options) => check(sql`n > 0`, { name: "k", ...options });
      """
    Then `await constraining(positive())` is `"ADD CONSTRAINT k CHECK (n > 0)"`
    And `await constraining(positive({ notValid: true }))` is `"ADD CONSTRAINT k CHECK (n > 0) NOT VALID"`
    And `await constraining(positive({ notValid: true }), online)` is `"ADD CONSTRAINT k CHECK (n > 0) NOT VALID"`
    And `await constraining(foreignKey(["n"], "a", ["id"], { name: "f", notValid: true }))` is `"ADD CONSTRAINT f FOREIGN KEY (n) REFERENCES a (id) NOT VALID"`
    And `await constraining(positive(), online, parted)` is `"ADD CONSTRAINT k CHECK (n > 0) NOT VALID; COMMIT; VALIDATE CONSTRAINT k"`
    And `await constraining(unique(["n"], { name: "u", nullsNotDistinct: true }), online)` is `"CREATE UNIQUE INDEX CONCURRENTLY u ON a (n) NULLS NOT DISTINCT; BEGIN; ADD CONSTRAINT u UNIQUE USING INDEX u"`
    And `await constraining(index(["n"]), {}, parted)` is `"CREATE INDEX ix_a_n ON a (n)"`
    And `constraining(index(["n"]), online, parted)` fails with MigrationError saying "PostgreSQL has no online form for "ix_a_n" of "a". Remove online."
    And `constraining(exclude([["n", "="]], { name: "apart" }), online)` fails with MigrationError saying "no online form for "apart""
    And `await plan(table({ n: int }, { ...parted, constraints: [index(["n"])] }), op.dropConstraint("a", "ix_a_n", online))` is `"DROP INDEX IF EXISTS ix_a_n"`
    And `await plan(table({ n: int }), op.addConstraint("a", index(["id"])), op.addConstraint("a", index(["n"]), online))` is `"CREATE INDEX ix_a_id ON a (id); COMMIT; CREATE INDEX CONCURRENTLY ix_a_n ON a (n)"`
    And `await plan(table({ n: int }, { view: "SELECT 1, 2", materialized: true }), op.addConstraint("a", index(["n"]), online))` is `"CREATE INDEX ix_a_n ON a (n)"`

  Scenario: A foreign key makes way only for a change to its own columns or to the key that it refers to
    Given I run:
      """js
      const constraints = [unique(["p"], { name: "key" }), unique(["p", "q"], { name: "wide" }), unique(["q"], { name: "other" }), index(["p"], { name: "plain" }), index(["p"], { name: "single", unique: true }), check(sql`p > 0`, { name: "k" })];
      const tables = [...table({ p: int, q: int }, { constraints }), op.createTable("b", { id, up: int }, { constraints: [foreignKey(["up"], "a", ["p"], { name: "f" }), unique(["up"], { name: "own" })] })];
      const disturbs = async (...operations) => (await plan(tables, ...operations)).match(/(DROP|ADD)(?= CONSTRAINT f\b)/g)?.join();
      """
    Then `await Promise.all(["key", "single", "wide", "other", "plain", "k"].map((name) => disturbs(op.dropConstraint("a", name))))` is `["DROP,ADD", "DROP,ADD", undefined, undefined, undefined, undefined]`
    And `await disturbs(op.dropConstraint("b", "own"))` is `undefined`
    And `await disturbs(op.alterColumn("a", "p", t.bigint()))` is `"DROP,ADD"`
    And `await disturbs(op.alterColumn("b", "up", t.bigint()))` is `"DROP,ADD"`
    And `await disturbs(op.alterColumn("a", "p", int, { using: (c) => c.q }))` is `"DROP,ADD"`
    And `await disturbs(op.alterColumn("a", "p", int.nullable()), op.alterColumn("a", "q", t.bigint()), op.addColumn("b", "n", int))` is `undefined`
    And `await disturbs(op.dropConstraint("b", "f"), op.alterColumn("a", "p", t.bigint()))` is `"DROP"`

  Scenario: A name that another table wants is given up first, and a check is read again for a column's new type
    Given I run:
      """js
      const moving = (constraint) => plan([...table({}), op.createTable("b", { id }, { constraints: [constraint, index(["id"], { name: "z" })] })], op.addConstraint("a", constraint), op.dropConstraint("b", "k"), op.dropConstraint("b", "z"));
      const constraints = [check(sql`x > 0`, { name: "k" }), check(sql`id > 0`, { name: "far" }), index(["id"], { name: "some", where: sql`x > 1` }), index(["x"], { name: "all" })];
      """
    Then `await moving(index(["id"], { name: "k" }))` is `"DROP INDEX IF EXISTS k; CREATE INDEX k ON a (id); DROP INDEX IF EXISTS z"`
    And `await moving(unique(["id"], { name: "k" }))` is `"ALTER TABLE b DROP CONSTRAINT k; ADD CONSTRAINT k UNIQUE (id); DROP INDEX IF EXISTS z"`
    And `await moving(foreignKey(["id"], "a", ["id"], { name: "k" }))` is `"ALTER TABLE b DROP CONSTRAINT k; DROP INDEX IF EXISTS z; ADD CONSTRAINT k FOREIGN KEY (id) REFERENCES a (id)"`
    And `await plan(table({ x: int }, { constraints }), op.alterColumn("a", "x", t.float()))` is `"DROP CONSTRAINT k; DROP INDEX IF EXISTS some; ALTER COLUMN x TYPE DOUBLE PRECISION; ADD CONSTRAINT k CHECK (x > 0); CREATE INDEX some ON a (id) WHERE x > 1"`
    And `await plan(table({ x: int }, { constraints }), op.alterColumn("a", "x", int.nullable()))` is `"ALTER COLUMN x DROP NOT NULL"`
    And `await plan(table({ x: int }, { constraints: constraints.slice(0, 1) }), op.dropConstraint("a", "k"), op.alterColumn("a", "x", t.float()))` is `"DROP CONSTRAINT k; ALTER COLUMN x TYPE DOUBLE PRECISION"`

  Scenario: A table changes its options, its parents and its schema in place
    Given I run:
      """js
      const parents = [op.createTable("p", { id }, { partitionBy: "RANGE (id)" }), op.createTable("q", { id: int }), op.createTable("loose", { id: int }, { partitionBy: "RANGE (id)" })];
      const setting = (from, to) => plan([...parents, ...table({}, from)], op.alterTable("a", to));
      const storing = (from, to) => setting({ options: { postgresql: from } }, { options: { postgresql: to } });
      const part = (bound, name = "p") => ({ partitionOf: { table: name, bound } });
      """
    Then `await storing({ fillfactor: 70, unlogged: true }, { fillfactor: 80, unlogged: true })` is `"SET (fillfactor = '80')"`
    And `await storing({ fillfactor: 70, unlogged: true, rowSecurity: true, forceRowSecurity: true }, {})` is `"RESET (fillfactor); SET LOGGED; DISABLE ROW LEVEL SECURITY; NO FORCE ROW LEVEL SECURITY"`
    And `await setting({ comment: "c", inherits: ["q"] }, { comment: "c" })` is `"NO INHERIT q"`
    And `await setting({ comment: "c", inherits: ["q"] }, { inherits: ["q"] })` is `"COMMENT ON TABLE a IS NULL"`
    And `await setting(part("DEFAULT"), part("FOR VALUES FROM (1) TO (2)"))` is `"ALTER TABLE p DETACH PARTITION a; ALTER TABLE p ATTACH PARTITION a FOR VALUES FROM (1) TO (2)"`
    And `await setting(part("DEFAULT"), {})` is `"ALTER TABLE p DETACH PARTITION a"`
    And `await setting({}, part("DEFAULT", "loose"))` is `"ALTER TABLE loose ATTACH PARTITION a DEFAULT"`
    And `await plan([...parents, op.createTable("a", { id: int }, part("DEFAULT", "loose"))], op.addConstraint("a", primaryKey(["id"])))` is `"ADD CONSTRAINT pk_a PRIMARY KEY (id)"`
    And `await plan([...parents, ...table({}, part("DEFAULT"))], op.addConstraint("a", unique(["id"])))` is `"ADD CONSTRAINT uq_a_id UNIQUE (id)"`
    And `await plan([...parents, ...table({}, part("DEFAULT"))], op.addColumn("p", "n", int.nullable()), op.addColumn("a", "n", int.nullable()))` is `"ALTER TABLE p ADD COLUMN n INTEGER"`
    And `await plan([...parents, ...table({}, { inherits: ["q"] })], op.addColumn("q", "n", int.nullable()), op.addColumn("a", "n", int.nullable().inherited()))` is `"ALTER TABLE q ADD COLUMN n INTEGER"`
    And `await plan([...parents, ...table({}, { inherits: ["q"] })], op.addColumn("q", "m", int.unsigned()), op.addColumn("a", "m", int.unsigned().inherited()))` matches `/^ALTER TABLE q ADD COLUMN [^;]*; ALTER TABLE q ADD CONSTRAINT [^;]*$/`
    And `await setting({ partitionBy: "HASH (id)" }, { partitionBy: { postgresql: "HASH (id)" } })` is `""`
    And `setting({}, { partitionBy: "HASH (id)" })` fails with MigrationError saying "PostgreSQL cannot change how "a" is partitioned"
    And `await plan(table({}), op.renameTable("a", "s.a"))` is `"SET SCHEMA s"`
    And `await plan(table({}, { schema: "s" }), op.renameTable("s.a", "b"))` is `"ALTER TABLE s.a SET SCHEMA public; RENAME TO b"`
    And `await plan(table({}, { schema: "s" }), op.renameTable("s.a", "r.b"))` is `"ALTER TABLE s.a SET SCHEMA r; ALTER TABLE r.a RENAME TO b"`
    And `await plan(table({}, { schema: "s" }), op.renameTable("s.a", "s.b"))` is `"ALTER TABLE s.a RENAME TO b"`

  Scenario: An object is altered in place where it can be, and otherwise made anew
    Given I run:
      """js
      const routine = (kind, n) => ({ kind, name: "f", arguments: "int", sql: `CREATE ${kind} f(int) ${n}` });
      const trigger = (n) => untyped({ kind: "trigger", name: "g", table: "a", sql: `CREATE TRIGGER g ON a ${n}` });
      const sequence = { kind: "sequence", name: "q" };
      """
    Then `await redefining(sequence, { options: { increment: 2 } }, { options: { increment: 2 } })` is `""`
    And `await redefining(sequence, { options: { increment: 2 } }, {})` is `"ALTER SEQUENCE q AS BIGINT INCREMENT BY 1 NO MINVALUE NO MAXVALUE CACHE 1 NO CYCLE"`
    And `await redefining(sequence, {}, { options: { type: "integer", increment: 2, minValue: 1, maxValue: 9, cache: 3, cycle: true } })` is `"ALTER SEQUENCE q AS INTEGER INCREMENT BY 2 MINVALUE 1 MAXVALUE 9 CACHE 3 CYCLE"`
    And `await redefining(sequence, {}, { comment: "c" })` is `"COMMENT ON SEQUENCE q IS 'c'"`
    And `await redefining({ kind: "domain", name: "d", sql: "int" }, { comment: "c" }, {})` is `"COMMENT ON DOMAIN d IS NULL"`
    And `await redefining({ kind: "enum", name: "e", comment: "c" }, { values: ["p"] }, { values: ["p", "q"] })` is `"ALTER TYPE e ADD VALUE IF NOT EXISTS 'q'"`
    And `await redefining({ kind: "extension", name: "x" }, {}, { schema: "s" })` is `"ALTER EXTENSION x SET SCHEMA s"`
    And `await redefining({ kind: "extension", name: "x" }, { schema: "s" }, {})` is `""`
    And `await redefining({}, routine("function", 1), routine("function", 2))` matches `/^SET LOCAL check_function_bodies = \w+; CREATE OR REPLACE function f\(int\) 2$/`
    And `await redefining({}, routine("procedure", 1), routine("procedure", 2))` matches `/^[^;]*; CREATE OR REPLACE procedure f\(int\) 2$/`
    And `await redefining({}, routine("aggregate", 1), routine("aggregate", 2))` matches `/^[^;]*; CREATE OR REPLACE aggregate f\(int\) 2$/`
    And `await plan([], op.create(untyped(routine("function", 1))), op.create(untyped(routine("procedure", 1))))` matches `/^SET LOCAL check_function_bodies = \w+; CREATE function f\(int\) 1; CREATE procedure f\(int\) 1$/`
    And `await plan([], op.create({ kind: "function", name: "f", sql: { postgresql: null, sqlite: "other" } }))` is `""`
    And `await redefining(routine("function", 1), { sql: { postgresql: null, sqlite: "other" } }, {})` matches `/; CREATE function f\(int\) 1$/`
    And `await redefining(routine("function", 1), {}, { sql: { postgresql: null, sqlite: "other" } })` is `"DROP FUNCTION f(int)"`
    And `await redefining(routine("function", 1), { sql: { postgresql: "CREATE 1", sqlite: "2" } }, { sql: "CREATE 1" })` is `""`
    And `await redefining({ kind: "view", name: "v" }, { sql: "SELECT 1" }, { sql: "SELECT 2" })` is `"DROP VIEW v; CREATE VIEW v AS SELECT 2"`
    And `await redefining({ kind: "statement", name: "s", table: "a", undo: "REVOKE" }, { sql: "GRANT 1" }, { sql: "GRANT 2" })` is `"REVOKE; GRANT 2"`
    And `await plan([...table({}), op.create(trigger(1))], op.alter(trigger(2)))` is `"DROP TRIGGER g ON a; CREATE TRIGGER g ON a 2"`
    And `await plan([...table({}), op.create(trigger(1))], op.renameTable("a", "b"), op.drop({ kind: "trigger", name: "g", table: "b" }))` is `"RENAME TO b; DROP TRIGGER g ON b"`
    And `await plan([op.create(trigger(1))], op.drop({ kind: "trigger", name: "g", table: "a" }))` is `"DROP TRIGGER g ON a"`
    And `await plan([...table({ x: t.enum(["p"], { native: "e" }) }), op.create(trigger(1))], op.dropTable("a"))` is `"DROP TABLE a; DROP TYPE e"`
    And `await plan([op.create({ kind: "sequence", name: "q", schema: "s" })], op.drop({ kind: "sequence", name: "q", schema: "s" }))` is `"DROP SEQUENCE s.q"`
    And `await plan([op.create({ kind: "schema", name: "s", keep: true })], op.drop({ kind: "schema", name: "s" }))` is `""`

  Scenario: SQL of your own is printed as it is written, and a data step as a warning
    Then `await plan([], op.sql([" SELECT 1; ", "SELECT 2 -- why"]), op.sql({ postgresql: null, sqlite: "other" }))` is `"SELECT 1; SELECT 2 -- why "`
    And `await plan([], op.sql("SELECT 1", { transaction: true }), op.sql("VACUUM", { transaction: false }), op.sql("DO 'BEGIN NULL; END'"))` is `"SELECT 1; COMMIT; VACUUM; BEGIN; DO 'BEGIN NULL; END'"`
    And `await pendingSql(empty, { migrations: [migration({ name: "a", operations: [] })] })` matches `/"applied_at" TIMESTAMP\(3\) WITH TIME ZONE NOT NULL/`
    And `await plan([], op.sql(select(literal("x").label("n"))))` is `"SELECT 'x'::text AS n"`
    And `plan([], op.sql({ mysql: "SELECT 1" }))` fails with MigrationError saying "op.sql() has no SQL for postgresql. Give it some, or postgresql: null"
    And `await pendingSql(empty, { migrations: [migration({ name: "a", operations: [op.data({}, () => {})] })] })` matches `/^CREATE TABLE IF NOT EXISTS [^;]*;\n\n-- a\nBEGIN;\n-- A data step: its code runs only under migrate up.*\nINSERT .*\nCOMMIT;\n$/`

  Scenario: Every name of a type comes to one spelling
    Given I run:
      """js
      const { canonicalType } = await untyped(postgresqlDialect).migrations();
      const groups = [
        "int|int4|serial|INTEGER", "int2|smallserial|smallint", "int8|bigserial|bigint", "bool|boolean", "varchar(3)|character varying(3)|VARCHAR(3) COLLATE x",
        "char(3)|bpchar(3)|character(3)", "decimal(5)|numeric(5, 0)", "numeric(5,1)", "float4|real", "float8|float|double precision", "varbit|bit varying", 'public.mood|"mood"',
        "timestamptz(3)|timestamp(3) with time zone", "timestamp|timestamp(6) without time zone", "timetz|time(6) with time zone", "time", "int[]|int4[3][]|int[10]",
        "numeric(10)|decimal(10,0)", "timestamp(2)", "timestamptz|timestamp(6) with time zone", "varchar|character varying", "text|pg_catalog.text|text COLLATE pg_catalog.default",
      ].map((names) => [...new Set(names.split("|").map((name) => canonicalType(name)))]);
      """
    Then `groups.filter((spellings) => spellings.length > 1)` is `[]`
    And `new Set(groups.flat()).size` is `groups.length`
