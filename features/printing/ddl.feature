Feature: The DDL of the built-in dialects

  A mock engine prints what createAll and dropAll would send, with no connection. A declaration gives the same DDL in
  every release, and what a database cannot have is refused by name.

  Background:
    Given the "printing" tables

  Scenario: Each type has its spelling on each database
    When I run:
      """js
      const types = [
        t.smallint().unsigned(), t.integer().unsigned(), t.bigint().unsigned(), t.decimal(), t.decimal(5), t.real(), t.float(), t.boolean(),
        t.char(3), t.text(), t.date(), t.time(), t.time({ precision: 2 }), t.timestamp(), t.timestamp({ timezone: true, precision: 6 }),
        t.timestamp({ storage: "epochMilliseconds" }), t.uuid(), t.binary(), t.binary(4), t.json(), t.enum(["a", "b'😀"]),
        t.enum(["a"], { native: "e" }).collate("C", "postgresql"), t.array(t.text().collate("C")), t.vector(3), t.tsvector(),
        t.varchar(5).charset("latin1").collate("c1"), t.timestamp().native("timestamp", "mysql"),
      ];
      const typed = (/** @type {any} */ m) => m.table("a", Object.fromEntries(types.map((type, at) => ["c" + at, type.nullable()])));
      """
    Then `await creating("sqlite", typed)` is:
      """js
      [
        "CREATE TABLE a ( c0 INTEGER, c1 BIGINT, c2 BIGINT, c3 NUMERIC, c4 NUMERIC(5, 0), c5 REAL, c6 DOUBLE PRECISION, c7 BOOLEAN, c8 CHAR(3), c9 TEXT, c10 DATE, c11 TIME, c12 TIME, c13 DATETIME, c14 DATETIME, c15 EPOCH_MS_INTEGER, c16 UUID_TEXT, c17 BLOB, c18 BLOB, c19 JSON_TEXT, c20 VARCHAR(3), c21 VARCHAR(1), c22 JSON_TEXT, c23 JSON_TEXT, c24 TEXT, c25 VARCHAR(5) COLLATE c1, c26 DATETIME, CHECK (c0 >= 0), CHECK (c1 >= 0), CHECK (c2 >= 0), CHECK (c20 IN ('a', 'b''😀')), CHECK (c21 IN ('a')) )",
      ]
      """
    And `await creating("postgresql", typed)` is:
      """js
      [
        "CREATE EXTENSION IF NOT EXISTS vector",
        "CREATE TYPE e AS ENUM ('a')",
        "CREATE TABLE a ( c0 INTEGER, c1 BIGINT, c2 BIGINT, c3 NUMERIC, c4 NUMERIC(5, 0), c5 REAL, c6 DOUBLE PRECISION, c7 BOOLEAN, c8 CHAR(3), c9 TEXT, c10 DATE, c11 TIME, c12 TIME, c13 TIMESTAMP(3) WITHOUT TIME ZONE, c14 TIMESTAMP(6) WITH TIME ZONE, c15 TIMESTAMP(3) WITHOUT TIME ZONE, c16 UUID, c17 BYTEA, c18 BYTEA, c19 JSONB, c20 VARCHAR(3), c21 e, c22 TEXT[] COLLATE C, c23 VECTOR(3), c24 TSVECTOR, c25 VARCHAR(5) COLLATE c1, c26 TIMESTAMP(3) WITHOUT TIME ZONE, CHECK (c0 >= 0), CHECK (c1 >= 0), CHECK (c2 >= 0), CHECK (c20 IN ('a'::text, 'b''😀'::text)) )",
      ]
      """
    And `await creating("mysql", typed)` is:
      """js
      [
        "CREATE TABLE a ( c0 SMALLINT UNSIGNED, c1 INTEGER UNSIGNED, c2 BIGINT UNSIGNED, c3 DECIMAL(65, 30), c4 DECIMAL(5, 0), c5 FLOAT, c6 DOUBLE, c7 BOOLEAN, c8 CHAR(3), c9 LONGTEXT, c10 DATE, c11 TIME(6), c12 TIME(2), c13 DATETIME(3), c14 DATETIME(6), c15 DATETIME(3), c16 CHAR(36), c17 LONGBLOB, c18 VARBINARY(4), c19 JSON, c20 VARCHAR(3), c21 ENUM('a'), c22 JSON, c23 JSON, c24 LONGTEXT, c25 VARCHAR(5) CHARACTER SET latin1 COLLATE c1, c26 timestamp NULL, CHECK (c20 IN ('a', 'b''😀')) ) DEFAULT CHARSET=utf8mb4",
      ]
      """

  Scenario: Defaults, computed columns and numbering are written as each database takes them
    When I run:
      """js
      const filled = (/** @type {any} */ m) => m.table("a", {
        id: t.bigint().primaryKey().autoincrement(),
        a: t.integer().serverDefault(-1).comment("it's \\"),
        b: t.text().serverDefault("x"),
        c: t.decimal(4, 1).serverDefault("-1.5"),
        d: t.binary(2).serverDefault(new Uint8Array([171])),
        e: t.timestamp({ precision: 6 }).serverDefault(func.now()),
        f: t.json().serverDefault({ a: 1 }),
        g: t.boolean().serverDefault(false),
        h: t.integer().serverDefault(1, { clause: false }).clause({ mysql: "INVISIBLE" }),
        i: t.integer().computed(sql`a + 1`),
        j: t.integer().computed(sql`a + 2`, { virtual: true }),
        k: t.varchar(2).serverDefault(sql`0xAB`),
      }, { comment: "c" });
      const numbered = (/** @type {any} */ spec) => (/** @type {any} */ m) => m.table("a", { id, n: spec });
      const counted = numbered(t.integer().generated(new Sequence("s", { start: 0, maxValue: 9, cache: 2, cycle: true, type: "integer", owned: true })));
      """
    Then `await creating("sqlite", filled)` is:
      """js
      [
        "CREATE TABLE a /* COMMENT c */ ( id INTEGER NOT NULL, a /* COMMENT it's \\\\ */ INTEGER DEFAULT ((-1)) NOT NULL, b TEXT DEFAULT 'x' NOT NULL, c NUMERIC(4, 1) DEFAULT ((-1.5)) NOT NULL, d BLOB DEFAULT (X'ab') NOT NULL, e DATETIME DEFAULT (strftime('%Y-%m-%d %H:%M:%f', 'now')) NOT NULL, f JSON_TEXT DEFAULT '{a:1}' NOT NULL, g BOOLEAN DEFAULT 0 NOT NULL, h INTEGER NOT NULL, i INTEGER GENERATED ALWAYS AS (a + 1) STORED NOT NULL, j INTEGER GENERATED ALWAYS AS (a + 2) VIRTUAL NOT NULL, k VARCHAR(2) DEFAULT 0xAB NOT NULL, PRIMARY KEY (id AUTOINCREMENT) )",
      ]
      """
    And `await creating("postgresql", filled)` is:
      """js
      [
        "CREATE TABLE a ( id BIGSERIAL NOT NULL, a INTEGER DEFAULT ((-1)) NOT NULL, b TEXT DEFAULT 'x' NOT NULL, c NUMERIC(4, 1) DEFAULT '-1.5' NOT NULL, d BYTEA DEFAULT (decode('ab', 'hex')) NOT NULL, e TIMESTAMP(6) WITHOUT TIME ZONE DEFAULT (CURRENT_TIMESTAMP(3)) NOT NULL, f JSONB DEFAULT '{a:1}' NOT NULL, g BOOLEAN DEFAULT FALSE NOT NULL, h INTEGER NOT NULL, i INTEGER GENERATED ALWAYS AS (a + 1) STORED NOT NULL, j INTEGER GENERATED ALWAYS AS (a + 2) STORED NOT NULL, k VARCHAR(2) DEFAULT (0xAB) NOT NULL, PRIMARY KEY (id) )",
        "COMMENT ON TABLE a IS 'c'",
        "COMMENT ON COLUMN a.a IS E'it''s \\\\'",
      ]
      """
    And `await creating("mysql", filled)` is:
      """js
      [
        "CREATE TABLE a ( id BIGINT AUTO_INCREMENT NOT NULL, a INTEGER DEFAULT ((-1)) NOT NULL COMMENT 'it''s \\\\', b LONGTEXT DEFAULT ('x') NOT NULL, c DECIMAL(4, 1) DEFAULT '-1.5' NOT NULL, d VARBINARY(2) DEFAULT (X'ab') NOT NULL, e DATETIME(6) DEFAULT CURRENT_TIMESTAMP(6) NOT NULL, f JSON DEFAULT ('{a:1}') NOT NULL, g BOOLEAN DEFAULT 0 NOT NULL, h INTEGER NOT NULL INVISIBLE, i INTEGER GENERATED ALWAYS AS (a + 1) STORED, j INTEGER GENERATED ALWAYS AS (a + 2) VIRTUAL NOT NULL, k VARCHAR(2) DEFAULT 0xAB NOT NULL, PRIMARY KEY (id) ) DEFAULT CHARSET=utf8mb4 COMMENT 'c'",
      ]
      """
    And `await creating("mariadb", filled)` is:
      """js
      [
        "CREATE TABLE a ( id BIGINT AUTO_INCREMENT NOT NULL, a INTEGER DEFAULT ((-1)) NOT NULL COMMENT 'it''s \\\\', b LONGTEXT DEFAULT ('x') NOT NULL, c DECIMAL(4, 1) DEFAULT '-1.5' NOT NULL, d VARBINARY(2) DEFAULT (X'ab') NOT NULL, e DATETIME(6) DEFAULT CURRENT_TIMESTAMP(6) NOT NULL, f JSON DEFAULT ('{a:1}') NOT NULL, g BOOLEAN DEFAULT 0 NOT NULL, h INTEGER NOT NULL INVISIBLE, i INTEGER GENERATED ALWAYS AS (a + 1) STORED, j INTEGER GENERATED ALWAYS AS (a + 2) VIRTUAL, k VARCHAR(2) DEFAULT 0xAB NOT NULL, PRIMARY KEY (id) ) DEFAULT CHARSET=utf8mb4 COMMENT 'c'",
      ]
      """
    And `await creating("postgresql", numbered(t.smallint().generated()))` is `["CREATE TABLE a ( id INTEGER NOT NULL, n SMALLSERIAL NOT NULL, PRIMARY KEY (id) )"]`
    And `await creating("postgresql", numbered(t.integer().identity({ always: true, start: 5, increment: -1, sequenceName: "q" })))` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME q INCREMENT BY -1 MAXVALUE 5 START WITH 5) NOT NULL, PRIMARY KEY (id) )",
      ]
      """
    And `await creating("postgresql", numbered(t.integer().identity()))` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER GENERATED BY DEFAULT AS IDENTITY NOT NULL, PRIMARY KEY (id) )",
      ]
      """
    And `await creating("postgresql", counted)` is:
      """js
      [
        "CREATE SEQUENCE s AS INTEGER MINVALUE 0 MAXVALUE 9 START WITH 0 CACHE 2 CYCLE",
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER DEFAULT (nextval('s')) NOT NULL, PRIMARY KEY (id) )",
        "ALTER SEQUENCE s OWNED BY a.n",
      ]
      """
    And `await dropping("postgresql", counted)` is `["DROP TABLE a", "DROP SEQUENCE IF EXISTS s"]`
    And `await creating("mariadb", counted)` is:
      """js
      [
        "CREATE SEQUENCE s MINVALUE 0 MAXVALUE 9 START WITH 0 CACHE 2 CYCLE",
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER DEFAULT (NEXT VALUE FOR s) NOT NULL, PRIMARY KEY (id), KEY (n) ) DEFAULT CHARSET=utf8mb4",
      ]
      """
    And `await creating("mysql", counted)` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER AUTO_INCREMENT NOT NULL, PRIMARY KEY (id), KEY (n) ) DEFAULT CHARSET=utf8mb4",
      ]
      """
    And `await creating("mysql", numbered(t.integer().autoincrement().index()))` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER AUTO_INCREMENT NOT NULL, PRIMARY KEY (id), KEY ix_a_n (n) ) DEFAULT CHARSET=utf8mb4",
      ]
      """
    And `await creating("mysql", numbered(t.timestamp().serverOnUpdate(func.now(), { clause: true })))` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n DATETIME(3) NOT NULL ON UPDATE CURRENT_TIMESTAMP(3), PRIMARY KEY (id) ) DEFAULT CHARSET=utf8mb4",
      ]
      """
    And `creating("postgresql", numbered(t.timestamp().serverOnUpdate(func.now(), { clause: true })))` fails with UnsupportedError saying "postgresql has no ON UPDATE clauses, which "a" uses"
    And `creating("mysql", numbered(t.integer().identity({ start: 5 })))` fails with UnsupportedError saying "mysql has no identity options, which "a" uses"
    And `creating("sqlite", numbered(t.integer().generated()))` fails with UnsupportedError saying "SQLite can number only a column that is the whole primary key, and a.n is not"
    And `creating("mysql", numbered(t.native("inet", "postgresql")))` fails with UnsupportedError saying "The type inet is not known on mysql"

  Scenario: Keys and indexes are written with every option that a database has, and refused with any other
    When I run:
      """js
      const having = (/** @type {any} */ make) => (/** @type {any} */ m) => m.table("a", { id: t.integer(), n: t.integer(), s: t.text() }, { constraints: (/** @type {any} */ c) => [make(c)].flat() });
      const rich = having((/** @type {any} */ c) => [
        primaryKey([c.id], { name: "pk", include: [c.s], deferrable: "immediate" }),
        unique([c.n], { nullsNotDistinct: true, clause: { postgresql: "USING INDEX TABLESPACE x" } }),
        check(c.n.gt(0), { name: "late", notValid: true }),
        check(c.n.lt(9), { column: c.n, name: "own" }),
        foreignKey([c.n], "a", ["id"], { name: "fk", match: "full", onDelete: "set default", deferrable: "deferred", notValid: true }),
        index([c.n.desc().nullsLast(), { on: c.s.desc(), operatorClass: "ops", collate: "C" }, func.lower(c.s)], { name: "i", unique: true, using: "btree", include: [c.id], with: { fillfactor: 70 }, where: c.n.gt(1), comment: "why" }),
        exclude([[c.n, "="], [c.s, "x.&&"]], { name: "apart", using: "gist", where: c.n.gt(2), deferrable: "deferred" }),
      ]);
      """
    Then `await creating("postgresql", rich)` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER NOT NULL CONSTRAINT own CHECK (n < 9), s TEXT NOT NULL, CONSTRAINT pk PRIMARY KEY (id) INCLUDE (s) DEFERRABLE INITIALLY IMMEDIATE, UNIQUE NULLS NOT DISTINCT (n) USING INDEX TABLESPACE x, CONSTRAINT late CHECK (n > 0) )",
        "CREATE UNIQUE INDEX i ON a USING btree (n DESC NULLS LAST, s COLLATE C ops DESC, (lower(s))) INCLUDE (id) WITH (fillfactor = '70') WHERE n > 1",
        "COMMENT ON INDEX i IS 'why'",
        "ALTER TABLE a ADD CONSTRAINT apart EXCLUDE USING gist (n WITH =, s WITH OPERATOR(x.&&)) WHERE (n > 2) DEFERRABLE INITIALLY DEFERRED",
        "ALTER TABLE a DROP CONSTRAINT late, ADD CONSTRAINT late CHECK (n > 0) NOT VALID",
        "ALTER TABLE a ADD CONSTRAINT fk FOREIGN KEY (n) REFERENCES a (id) MATCH FULL ON DELETE SET DEFAULT DEFERRABLE INITIALLY DEFERRED NOT VALID",
      ]
      """
    And `await creating("mysql", having((/** @type {any} */ c) => [primaryKey([{ on: c.s, prefix: 5 }]), index([c.s], { name: "f", using: "fulltext", clause: { mysql: "WITH PARSER ngram" } }), index([c.n.desc(), c.n.plus(1)], { name: "h", using: "hash", unique: true, comment: "why" })]))` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER NOT NULL, s LONGTEXT NOT NULL, PRIMARY KEY (s(5)) ) DEFAULT CHARSET=utf8mb4",
        "CREATE FULLTEXT INDEX f ON a (s) WITH PARSER ngram",
        "CREATE UNIQUE INDEX h ON a (n DESC, (n + 1)) USING HASH COMMENT 'why'",
      ]
      """
    And `await creating("sqlite", having((/** @type {any} */ c) => [unique([{ on: c.s.desc(), collate: "nocase" }]), index([c.n.asc().nullsFirst(), c.id.desc().nullsLast()], { name: "i", where: c.n.gt(1) })]))` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER NOT NULL, s TEXT NOT NULL, UNIQUE (s COLLATE nocase DESC) )",
        "CREATE INDEX i ON a (n, id DESC) WHERE n > 1",
      ]
      """
    And `(await creating("sqlite", having((/** @type {any} */ c) => index([c.n.asc().nullsLast()])))).length` is `2`
    And a warning says "cannot put NULLs last"
    And `creating("mysql", having((/** @type {any} */ c) => primaryKey([c.s])))` fails with UnsupportedError saying "a.s is a key, which needs a length on mysql"
    And `creating("mysql", having((/** @type {any} */ c) => index([c.n], { where: c.n.gt(1) })))` fails with UnsupportedError saying "mysql has no partial indexes"
    And `creating("mysql", having((/** @type {any} */ c) => index([c.n], { include: [c.s] })))` fails with UnsupportedError saying "mysql has no INCLUDE columns, which "a" uses"
    And `creating("mysql", having((/** @type {any} */ c) => index([c.n], { unique: true, nullsNotDistinct: true })))` fails with UnsupportedError saying "mysql has no NULLS NOT DISTINCT, which "a" uses"
    And `creating("mysql", having((/** @type {any} */ c) => index([c.n], { with: { a: 1 } })))` fails with UnsupportedError saying "mysql has no index parameters, which "a" uses"
    And `creating("mysql", having((/** @type {any} */ c) => index([c.n], { using: "gin" })))` fails with UnsupportedError saying "mysql has no GIN indexes, which "a" uses"
    And `creating("mysql", having((/** @type {any} */ c) => exclude([[c.n, "="]])))` fails with UnsupportedError saying "mysql has no exclusion constraints, which "a" uses"
    And `creating("mysql", having((/** @type {any} */ c) => foreignKey([c.n], "a", ["id"], { deferrable: "deferred" })))` fails with UnsupportedError saying "A foreign key cannot be deferrable on mysql"
    And `creating("mysql", having((/** @type {any} */ c) => foreignKey([c.n], "a", ["id"], { onUpdate: "set default" })))` fails with UnsupportedError saying "A foreign key cannot set a default on mysql"
    And `creating("sqlite", having((/** @type {any} */ c) => foreignKey([c.n], "a", ["id"], { match: "full" })))` fails with UnsupportedError saying "sqlite has no MATCH FULL, which "a" uses"
    And `creating("sqlite", having((/** @type {any} */ c) => unique([c.n], { deferrable: "deferred" })))` fails with UnsupportedError saying "sqlite has no deferrable unique constraints, which "a" uses"
    And `creating("postgresql", having((/** @type {any} */ c) => index([{ on: c.s, prefix: 5 }])))` fails with UnsupportedError saying "postgresql has no index prefixes, which "a" uses"

  Scenario: A foreign key that closes a cycle, or needs an index first, is added last and dropped first
    When I run:
      """js
      const cycle = (/** @type {any} */ m) => [m.table("a", { id, b: t.integer().references("b.id") }), m.table("b", { id, a: t.integer().references("a.id") })];
      const own = (/** @type {any} */ m) => m.table("a", { id, code: t.integer(), up: t.integer().references("a.code") }, { constraints: [index(["code"], { unique: true })] });
      const long = (/** @type {any} */ m) => m.table("t".repeat(60), { id, up: t.integer().references("t".repeat(60) + ".id"), e: t.enum(["x"]) });
      """
    Then `await creating("postgresql", cycle)` is:
      """js
      [
        "CREATE TABLE b ( id INTEGER NOT NULL, a INTEGER NOT NULL, PRIMARY KEY (id) )",
        "CREATE TABLE a ( id INTEGER NOT NULL, b INTEGER NOT NULL, PRIMARY KEY (id), FOREIGN KEY (b) REFERENCES b (id) )",
        "ALTER TABLE b ADD CONSTRAINT fk_b_a FOREIGN KEY (a) REFERENCES a (id)",
      ]
      """
    And `await dropping("postgresql", cycle)` is `["ALTER TABLE b DROP CONSTRAINT fk_b_a", "DROP TABLE a", "DROP TABLE b"]`
    And `await dropping("mysql", cycle)` is `["ALTER TABLE b DROP FOREIGN KEY fk_b_a", "DROP TABLE a", "DROP TABLE b"]`
    And `await creating("postgresql", own)` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, code INTEGER NOT NULL, up INTEGER NOT NULL, PRIMARY KEY (id) )",
        "CREATE UNIQUE INDEX ix_a_code ON a (code)",
        "ALTER TABLE a ADD CONSTRAINT fk_a_up FOREIGN KEY (up) REFERENCES a (code)",
      ]
      """
    And `(await creating("mysql", long))[0].match(/CONSTRAINT \w+/g)` is:
      """js
      [
        "CONSTRAINT ttttttttttttttttttttttttttttttttttttttttttttttttttttttt_82105ad0",
        "CONSTRAINT ttttttttttttttttttttttttttttttttttttttttttttttttttttttt_fcf47bf1",
      ]
      """
    And `(await creating("mariadb", long))[0].match(/CONSTRAINT \w+/g)` is `["CONSTRAINT ttttttttttttttttttttttttttttttttttttttttttttttttttttttt_fcf47bf1"]`
    And `await creating("mysql", (m) => m.table("a", { e: t.enum(["x"]).primaryKey(), up: t.enum(["x"]).references("a.e", { onUpdate: "cascade" }) }))` is:
      """js
      [
        "CREATE TABLE a ( e VARCHAR(1) NOT NULL, up VARCHAR(1) NOT NULL, PRIMARY KEY (e), CHECK (e IN ('x')), FOREIGN KEY (up) REFERENCES a (e) ON UPDATE CASCADE ) DEFAULT CHARSET=utf8mb4",
      ]
      """
    And `creating("mysql", (m) => [m.table("a", { id }), m.table("b", { id: id.references("a.id", { inDefaultSchema: true }) }, { schema: "s" })])` fails with UnsupportedError saying ""s.b" refers to "a" in the default database, which is not known here"

  Scenario: Options, partitions and heirs of a table are written for the database that has them
    When I run:
      """js
      const options = {
        postgresql: { unlogged: true, rowSecurity: true, forceRowSecurity: true, fillfactor: 80 },
        mysql: { engine: "InnoDB", collate: "latin1_bin", rowFormat: "DYNAMIC", checksum: true, compression: "none", systemVersioning: true },
        sqlite: { strict: true, withoutRowid: true },
      };
      const stored = (/** @type {any} */ m) => m.table("a", { id, day: t.date(), n: t.decimal(4, 1), doc: t.json(), b: t.binary(), f: t.float() }, { options });
      const family = (/** @type {any} */ m) => {
        m.table("a", { id, n: t.integer().serverDefault(1), k: t.integer().nullable() }, { partitionBy: "HASH (id)" });
        m.table("born", {}, { partitionOf: { table: "a", bound: "DEFAULT" } });
        m.table("joined", { id, n: t.integer(), k: t.integer() }, { partitionOf: { table: "a", bound: "FOR VALUES IN (1)" } });
        m.table("heir", { id: t.integer().inherited().serverDefault(2), n: t.integer().nullable().inherited(), k: t.integer().inherited(), own: t.text() }, { inherits: ["a"] });
      };
      """
    Then `await creating("postgresql", stored)` is:
      """js
      [
        "CREATE UNLOGGED TABLE a ( id INTEGER NOT NULL, day DATE NOT NULL, n NUMERIC(4, 1) NOT NULL, doc JSONB NOT NULL, b BYTEA NOT NULL, f DOUBLE PRECISION NOT NULL, PRIMARY KEY (id) ) WITH (fillfactor = '80')",
        "ALTER TABLE a ENABLE ROW LEVEL SECURITY",
        "ALTER TABLE a FORCE ROW LEVEL SECURITY",
      ]
      """
    And `await creating("mariadb", stored)` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, day DATE NOT NULL, n DECIMAL(4, 1) NOT NULL, doc JSON NOT NULL, b LONGBLOB NOT NULL, f DOUBLE NOT NULL, PRIMARY KEY (id) ) ENGINE=InnoDB COLLATE=latin1_bin ROW_FORMAT=DYNAMIC CHECKSUM=1 COMPRESSION='none' WITH SYSTEM VERSIONING",
      ]
      """
    And `await creating("sqlite", stored)` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, day TEXT NOT NULL, n ANY NOT NULL, doc TEXT NOT NULL, b BLOB NOT NULL, f REAL NOT NULL, PRIMARY KEY (id) ) STRICT, WITHOUT ROWID",
      ]
      """
    And `await creating("postgresql", family)` is:
      """js
      [
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER DEFAULT 1 NOT NULL, k INTEGER, PRIMARY KEY (id) ) PARTITION BY HASH (id)",
        "CREATE TABLE born PARTITION OF a DEFAULT",
        "CREATE TABLE joined ( id INTEGER NOT NULL, n INTEGER NOT NULL, k INTEGER NOT NULL, PRIMARY KEY (id) )",
        "ALTER TABLE a ATTACH PARTITION joined FOR VALUES IN (1)",
        "CREATE TABLE heir ( own TEXT NOT NULL ) INHERITS (a)",
        "ALTER TABLE heir ALTER COLUMN id SET DEFAULT 2",
        "ALTER TABLE heir ALTER COLUMN n DROP DEFAULT",
        "ALTER TABLE heir ALTER COLUMN n DROP NOT NULL",
        "ALTER TABLE heir ALTER COLUMN k SET NOT NULL",
      ]
      """
    And `creating("mysql", family)` fails with UnsupportedError saying "mysql has no partitions as tables, which "born" uses"
    And `creating("sqlite", family)` fails with UnsupportedError saying "sqlite has no partitions, which "a" uses"
    And `creating("sqlite", (m) => m.table("a", { id }, { options: { sqlite: { fast: true } } }))` fails with CompileError saying "sqlite has no option "fast" here"
    And `creating("postgresql", (m) => [m.table("a", { id }), m.table("b", { n: t.integer().inherited() }, { inherits: ["a"] })])` fails with CompileError saying "b.n is inherited(), but no parent has it"

  Scenario: Objects are made in the order that they need, and dropped in the reverse
    When I run:
      """js
      const objects = (/** @type {any} */ m) => {
        m.add({ kind: "policy", name: "p", table: "a", sql: "CREATE POLICY p ON a", comment: "why" });
        m.add({ kind: "statement", name: "g", table: "a", sql: "GRANT ALL ON a TO x" });
        m.add({ kind: "function", name: "f", arguments: "int", sql: "CREATE FUNCTION f(int) AS SELECT 1 FROM a" });
        m.add({ kind: "domain", name: "d", schema: "s", sql: ["integer", "ALTER DOMAIN s.d SET NOT NULL"] });
        m.add({ kind: "enum", name: "e", values: ["it's"], keep: true });
        m.add({ kind: "sequence", name: "q", schema: "s", options: { increment: -1, start: 3, minValue: -9 } });
        m.add({ kind: "extension", name: "citext", schema: "s" });
        m.add({ kind: "schema", name: "s" });
        m.table("a", { id, n: t.integer().serverDefault(sql`f(1)`) });
        m.table("v", { id: t.integer() }, { view: "SELECT id FROM a", materialized: true, comment: "kept" });
      };
      const viewing = (/** @type {any} */ m) => m.table("v", { n: t.integer() }, { view: "SELECT 1", options: { mysql: { algorithm: "MERGE", security: "INVOKER", checkOption: "LOCAL", columns: "n" }, postgresql: { security_barrier: true } } });
      """
    Then `await creating("postgresql", objects)` is:
      """js
      [
        "SET LOCAL check_function_bodies = off",
        "CREATE SCHEMA IF NOT EXISTS s",
        "CREATE EXTENSION IF NOT EXISTS citext SCHEMA s",
        "CREATE TYPE e AS ENUM ('it''s')",
        "CREATE DOMAIN s.d AS integer",
        "ALTER DOMAIN s.d SET NOT NULL",
        "CREATE SEQUENCE s.q INCREMENT BY -1 MINVALUE -9 MAXVALUE 3 START WITH 3",
        "CREATE FUNCTION f(int) AS SELECT 1 FROM a",
        "CREATE TABLE a ( id INTEGER NOT NULL, n INTEGER DEFAULT (f(1)) NOT NULL, PRIMARY KEY (id) )",
        "CREATE MATERIALIZED VIEW v AS SELECT id FROM a",
        "COMMENT ON MATERIALIZED VIEW v IS 'kept'",
        "CREATE POLICY p ON a",
        "COMMENT ON POLICY p ON a IS 'why'",
        "GRANT ALL ON a TO x",
      ]
      """
    And `await dropping("postgresql", objects)` is:
      """js
      [
        "DROP POLICY p ON a",
        "DROP MATERIALIZED VIEW v",
        "DROP TABLE a",
        "DROP FUNCTION f(int)",
        "DROP SEQUENCE s.q",
        "DROP DOMAIN s.d",
        "DROP EXTENSION citext",
        "DROP SCHEMA s",
      ]
      """
    And `await creating("mysql", viewing)` is `["CREATE ALGORITHM=MERGE SQL SECURITY INVOKER VIEW v (n) AS SELECT 1 WITH LOCAL CHECK OPTION"]`
    And `await creating("postgresql", viewing)` is `["CREATE VIEW v WITH (security_barrier = 'true') AS SELECT 1"]`
    And `await creating("mysql", (m) => ["enum", "extension", "domain"].map((kind) => m.add(untyped({ kind, name: "x", ...{ enum: { values: ["a"] }, domain: { sql: "int" } }[kind] }))))` is `[]`
    And `creating("sqlite", objects)` fails with UnsupportedError saying "sqlite has nothing like the policy "p" on "a""
    And `creating("mysql", (m) => m.add({ kind: "function", name: "f", sql: { postgresql: "CREATE FUNCTION f()" } }))` fails with UnsupportedError saying "The function "f" has no SQL for mysql"

  Scenario: Single statements of DDL are written for one database, and take only their own kind of thing
    When I run:
      """js
      const models = new Catalog();
      const a = models.table("a", { id, n: t.integer() }, { schema: "s", constraints: [index(["n"], { name: "i" }), exclude([["n", "="]], { name: "x" })] });
      const view = models.table("v", { id: t.integer() }, { view: "SELECT 1", materialized: true });
      const numbers = new Sequence("q", { schema: "s" });
      """
    Then `[dropIndex(a.indexes[0]), dropIndex(a.indexes[1]), dropTable(view), createSequence(numbers), dropSequence(numbers)].map((one) => sqlFor("postgresql", one))` is:
      """js
      [
        "DROP INDEX s.i",
        "ALTER TABLE s.a DROP CONSTRAINT x",
        "DROP MATERIALIZED VIEW v",
        "CREATE SEQUENCE s.q",
        "DROP SEQUENCE s.q",
      ]
      """
    And `[refreshView(view), refreshView(view, { concurrently: true })].map((one) => sqlFor("postgresql", one))` is:
      """js
      ["REFRESH MATERIALIZED VIEW v", "REFRESH MATERIALIZED VIEW CONCURRENTLY v"]
      """
    And `[sqlFor("mysql", dropIndex(a.indexes[0])), sqlFor("sqlite", createIndex(a.indexes[0]))]` is `["DROP INDEX i ON s.a", "CREATE INDEX s.i ON a (n)"]`
    And `String(createTable(models.table("g", { id: id.generated(), at: t.timestamp({ timezone: true }), u: t.uuid(), d: t.decimal() }))).replace(/\s+/g, " ")` is:
      """js
      'CREATE TABLE "g" ( "id" INTEGER GENERATED BY DEFAULT AS IDENTITY NOT NULL, "at" TIMESTAMP(3) WITH TIME ZONE NOT NULL, "u" CHAR(36) NOT NULL, "d" NUMERIC NOT NULL, PRIMARY KEY ("id") )'
      """
    And `sqlFor("mysql", refreshView(view))` fails with UnsupportedError saying "mysql has nothing like the materialized view "v""
    And `sqlFor("mysql", createSequence(numbers))` fails with UnsupportedError saying "mysql has no sequences"
    And `sqlFor("postgresql", createTable(view))` fails with CompileError saying "The materialized view "v" is no ordinary table"
    And `sqlFor("postgresql", createTable(models.table("empty", {})))` fails with CompileError saying "Table "empty" has no columns"
    And `refreshView(a)` fails with ArgumentError saying ""s.a" is not a materialized view"
    And `createSequence(untyped("q"))` fails with ArgumentError saying "createSequence() takes a Sequence, not a string"
    And `createTable(untyped("a"))` fails with ArgumentError saying "createTable() takes a table or a model, not a string"
    And `ddl(untyped("DROP TABLE a"))` fails with ArgumentError saying "ddl is a template tag: write ddl`…`"
