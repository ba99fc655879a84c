@requires:builtInFamily
Feature: Models are written from a database

  generateModels() gives a module that declares the tables as they are, so creating its tables gives the same schema. It
  names things as a person would, and derives relationships from foreign keys.

  Background:
    Given I run:
      """js
      const run = async (/** @type {any} */ ...statements) => { for (const statement of statements) await engine.execute(text(statement)); };
      const fields = (/** @type {any} */ source) => source.replace(/,\n\s*(?=[)\]])|(?<=[([])\n\s*|\n\s*(?=\.)/g, "").split("\n").map((/** @type {any} */ line) => line.trim()).filter(Boolean);
      const written = async (options = {}) => fields(await generateModels(engine, { ...options })).slice(1);
      """

  Scenario: Types, defaults and keys are declared as they were made
    Given these tables:
      """js
      catalog.table("order_lines", {
        line_id: t.bigint().primaryKey(),
        unit_price: t.decimal(6, 2).serverDefault("-1.25"),
        qty: t.smallint().serverDefault(-3),
        big: t.bigint().serverDefault(5n),
        ratio: t.float().serverDefault(0.5),
        is_open: t.boolean().serverDefault(true),
        note: t.varchar(9).serverDefault("it's").comment("A */ note"),
        code: t.char(2).nullable(),
        due_on: t.date().serverDefault("2024-01-31"),
        bytes: t.binary(),
        body: t.text(),
      }, { comment: "What was ordered" });
      """
    Then `(await written()).map((/** @type {any} */ line) => line.replace(/, \{ name.*/, "").replace(/(?<=new Registry\().*/, "")).filter((/** @type {any} */ line) => /^(export|\/\*\*|\w+: t\.)/.test(line))` is:
      """js
      [
        "export const registry = new Registry(",
        "/** What was ordered */",
        'export class OrderLine extends registry.model("order_lines",',
        "lineId: t.bigint().primaryKey(),",
        'unitPrice: t.decimal(6, 2).serverDefault("-1.25"),',
        "qty: t.smallint().serverDefault(-3),",
        "big: t.bigint().serverDefault(5n),",
        "ratio: t.float().serverDefault(0.5),",
        "isOpen: t.boolean().serverDefault(true),",
        "/** A * / note */",
        "note: t.varchar(9).serverDefault(\"it's\").comment(\"A */ note\"),",
        "code: t.char(2).nullable(),",
        'dueOn: t.date().serverDefault("2024-01-31"),',
        "bytes: t.binary(),",
        "body: t.text(),",
      ]
      """

  Scenario: Foreign keys become relationships on both sides, and tables without a key stay tables
    Given these tables:
      """js
      const id = t.integer().primaryKey();
      catalog.table("hosts", { id });
      catalog.table("dates", { id, maker_id: t.integer().references("hosts.id", { onDelete: "cascade" }), guest_id: t.integer().nullable().references("hosts.id") });
      catalog.table("2tags", { id });
      catalog.table("host_tags", { owner_id: id.references("hosts.id"), tag_id: id.references("2tags.id") });
      catalog.table("passports", { owner_id: id.references("hosts.id") });
      catalog.table("all_hosts", { id: t.integer() }, { view: "SELECT id FROM hosts" });
      """
    Then `(await generateModels(engine)).match(/^export \w+ \w+|\w+: \(\) =>\s*\w+\([^)]*\)/gm).map((found) => found.replace(/,?\s+(?=\})|\s+/g, " "))` is:
      """js
      [
        "export const registry",
        "export class Table2tag",
        'hosts: () => hasMany(Host, { inverse: "2tags", through: HostTag })',
        "export const allHostsView",
        "export class DateModel",
        'maker: () => belongsTo(Host, { inverse: "datesByMaker", foreignKeys: [DateModel.c.makerId] })',
        'guest: () => belongsTo(Host, { inverse: "datesByGuest", foreignKeys: [DateModel.c.guestId], nullable: true })',
        "export class HostTag",
        "export class Host",
        'datesByMaker: () => hasMany(DateModel, { inverse: "maker", foreignKeys: [DateModel.c.makerId], cascade: "all", passiveDeletes: true })',
        'datesByGuest: () => hasMany(DateModel, { inverse: "guest", foreignKeys: [DateModel.c.guestId] })',
        'passport: () => hasOne(Passport, { inverse: "owner" })',
        "export class Passport",
        'owner: () => belongsTo(Host, { inverse: "passport" })',
      ]
      """
    And `(await generateModels(engine, { only: ["passports"], relationships: false, keepNames: true })).match(/^export \w+ \w+|owner_?id(?=:)|\(\) =>/gim)` is:
      """js
      ["export const registry", "export class Passport", "owner_id", "export class Host"]
      """

  @requires:richRelations
  Scenario: PostgreSQL's types, indexes, partitions and objects are all declared
    When I run:
      """js
      await run(
        "CREATE TYPE mood AS ENUM ('a', 'b')",
        "CREATE DOMAIN short AS varchar(5) DEFAULT 'x' NOT NULL",
        `CREATE UNLOGGED TABLE things (
          id int GENERATED ALWAYS AS IDENTITY (START WITH 5 INCREMENT BY 2) PRIMARY KEY, n smallserial, m mood DEFAULT 'a', ms mood[] DEFAULT '{}', grid int[][], s short,
          r real, num numeric, o oid, nm name, j json, jb jsonb DEFAULT '[1]', tv tsvector, ip inet, tm time(2), tz timestamptz(0), v varchar COLLATE "C",
          twice int GENERATED ALWAYS AS (id * 2) STORED, span int4range, up int REFERENCES things MATCH FULL ON DELETE SET NULL DEFERRABLE,
          UNIQUE (n) INCLUDE (r) DEFERRABLE INITIALLY DEFERRED, EXCLUDE USING gist (span WITH &&) WHERE (id > 0)
        ) WITH (fillfactor = 70)`,
        "ALTER TABLE things ADD CONSTRAINT late CHECK (r IS NOT NULL) NOT VALID, ENABLE ROW LEVEL SECURITY",
        `CREATE INDEX deep ON things (lower(v) text_pattern_ops DESC NULLS LAST, nm COLLATE "POSIX" NULLS FIRST) WITH (fillfactor = 60) WHERE n > 1`,
        "CREATE INDEX words ON things USING gin (tv)",
        "COMMENT ON INDEX words IS 'why'",
        "CREATE TABLE logs (id int PRIMARY KEY) PARTITION BY RANGE (id)",
        "CREATE TABLE logs_low PARTITION OF logs FOR VALUES FROM (0) TO (9)",
        "CREATE TABLE roots (id int DEFAULT 1)",
        "CREATE TABLE heirs (own text) INHERITS (roots)",
        "CREATE MATERIALIZED VIEW ones AS SELECT 1 AS one",
        "CREATE SEQUENCE q AS integer INCREMENT BY -1 CACHE 3 CYCLE",
        "CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'",
        "CREATE TRIGGER kept BEFORE UPDATE ON things FOR EACH ROW EXECUTE FUNCTION keep()",
        "CREATE POLICY mine ON things FOR SELECT USING (id > 0)",
        "CREATE TYPE pair AS (a int, b text)",
      );
      """
    Then `await generateModels(engine, { relationships: false })` is:
      """js
      `import {
        Catalog,
        check,
        exclude,
        index,
        Registry,
        sql,
        t,
        unique,
      } from "alkahest";

      export const registry = new Registry({
        catalog: new Catalog({
          namingConvention: { primaryKey: ({ table }) => \`\${table}_pkey\` },
        }),
      });

      const moodEnum = t.enum(["a", "b"], { native: "mood" });

      /** It has no primary key, so it gives rows and not objects. */
      export const heirsTable = registry.table(
        "heirs",
        {
          id: t.integer().nullable().serverDefault(1).inherited(),
          own: t.text().nullable(),
        },
        { inherits: ["roots"] },
      );

      export class Log extends registry.model(
        "logs",
        {
          id: t.integer().primaryKey(),
        },
        { partitionBy: { postgresql: "RANGE (id)" } },
      ) {}

      /** It has no primary key, so it gives rows and not objects. */
      export const onesView = registry.table(
        "ones",
        {
          one: t.integer().nullable(),
        },
        { view: { postgresql: "SELECT 1 AS one" }, materialized: true },
      );

      /** It has no primary key, so it gives rows and not objects. */
      export const rootsTable = registry.table("roots", {
        id: t.integer().nullable().serverDefault(1),
      });

      export class Thing extends registry.model(
        "things",
        {
          id: t
            .integer()
            .primaryKey()
            .identity({ always: true, start: 5, increment: 2 }),
          n: t.smallint().generated(),
          m: moodEnum.nullable().serverDefault("a"),
          ms: t.array(moodEnum).nullable().serverDefault([]),
          grid: t.array(t.array(t.integer())).nullable(),
          s: t
            .varchar(5)
            .native("short", "postgresql")
            .nullable()
            .serverDefault(sql\`'x'::character varying\`, { clause: false }),
          r: t.real().nullable(),
          num: t.decimal().nullable(),
          o: t.integer().native("oid", "postgresql").nullable(),
          nm: t.text().native("name", "postgresql").nullable(),
          j: t.json().native("json", "postgresql").nullable(),
          jb: t.json().nullable().serverDefault([1]),
          tv: t.tsvector().nullable(),
          ip: t.native("inet", "postgresql").nullable(),
          tm: t
            .time({ precision: 2 })
            .native("time(2) without time zone", "postgresql")
            .nullable(),
          tz: t.timestamp({ timezone: true, precision: 0 }).nullable(),
          v: t
            .text()
            .native("character varying", "postgresql")
            .collate("C", "postgresql")
            .nullable(),
          twice: t
            .integer()
            .nullable()
            .computed(sql\`id * 2\`),
          span: t.native("int4range", "postgresql").nullable(),
          up: t.integer().nullable().references("things.id", {
            name: "things_up_fkey",
            onDelete: "set null",
            deferrable: "immediate",
            match: "full",
          }),
        },
        {
          options: {
            postgresql: { unlogged: true, rowSecurity: true, fillfactor: 70 },
          },
          constraints: (c) => [
            unique([c.n], {
              name: "things_n_r_key",
              include: [c.r],
              deferrable: "deferred",
            }),
            check(sql\`r IS NOT NULL\`, { name: "late", notValid: true }),
            index(
              [
                {
                  on: sql\`lower(v::text)\`.desc().nullsLast(),
                  operatorClass: "text_pattern_ops",
                  collate: { postgresql: "C" },
                },
                { on: c.nm.asc().nullsFirst(), collate: { postgresql: "POSIX" } },
              ],
              { name: "deep", with: { fillfactor: 60 }, where: sql\`n > 1\` },
            ),
            index([c.tv], { name: "words", using: "gin", comment: "why" }),
            exclude([[c.span, "&&"]], {
              name: "things_span_excl",
              using: "gist",
              where: sql\`id > 0\`,
            }),
          ],
        },
      ) {}

      registry.table(
        "logs_low",
        {},
        { partitionOf: { table: "logs", bound: "FOR VALUES FROM (0) TO (9)" } },
      );

      registry.catalog.add({
        kind: "type",
        name: "pair",
        sql: { postgresql: "CREATE TYPE pair AS (a integer, b text)" },
      });

      registry.catalog.add({
        kind: "domain",
        name: "short",
        sql: {
          postgresql: "character varying(5) DEFAULT 'x'::character varying NOT NULL",
        },
      });

      registry.catalog.add({
        kind: "sequence",
        name: "q",
        options: { type: "integer", increment: -1, cache: 3, cycle: true },
      });

      registry.catalog.add({
        kind: "function",
        name: "keep",
        sql: {
          postgresql: \`CREATE FUNCTION keep()
       RETURNS trigger
       LANGUAGE plpgsql
      AS $function$BEGIN RETURN NEW; END$function$\`,
        },
      });

      registry.catalog.add({
        kind: "trigger",
        name: "kept",
        table: "things",
        sql: {
          postgresql:
            "CREATE TRIGGER kept BEFORE UPDATE ON things FOR EACH ROW EXECUTE FUNCTION keep()",
        },
      });

      registry.catalog.add({
        kind: "policy",
        name: "mine",
        table: "things",
        sql: { postgresql: "CREATE POLICY mine ON things FOR SELECT USING (id > 0)" },
      });
      `
      """

  @requires:onUpdateClause
  Scenario: MySQL's types, clauses, indexes and options are all declared
    When I run:
      """js
      await run(
        `CREATE TABLE things (
          id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, su SMALLINT UNSIGNED, bu BIGINT UNSIGNED, f FLOAT, tt TINYTEXT, mb MEDIUMBLOB, bin BINARY(3), vb VARBINARY(4),
          e ENUM('it''s', 'a\\\\b') DEFAULT 'it''s', st SET('a', 'b'), tm TIME(2), dt DATETIME, hidden INT INVISIBLE, l VARCHAR(9) CHARACTER SET latin1 COLLATE latin1_bin DEFAULT 'NULL',
          twice INT AS (su * 2) VIRTUAL, ti TINYINT, mi MEDIUMINT UNSIGNED, y YEAR, bits BIT(3) DEFAULT b'101', ts TIMESTAMP(3) NULL DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3),
          KEY part (tt(5), su DESC) COMMENT 'why', FULLTEXT KEY words (tt), UNIQUE KEY one (l)
        ) ROW_FORMAT=COMPACT MAX_ROWS=9`,
        "CREATE TABLE logs (id INT PRIMARY KEY) COLLATE latin1_bin PARTITION BY HASH (id) PARTITIONS 2",
        "CREATE ALGORITHM=MERGE SQL SECURITY INVOKER VIEW seen AS SELECT id FROM logs WITH LOCAL CHECK OPTION",
        "CREATE TRIGGER kept BEFORE UPDATE ON logs FOR EACH ROW SET NEW.id = OLD.id",
        "CREATE FUNCTION one_more(n INT) RETURNS INT DETERMINISTIC RETURN n + 1",
        "CREATE PROCEDURE idle() SELECT 1",
      );
      const shown = async () => (await Promise.all(["things", "logs", "seen"].map((name) => plainSql("SHOW CREATE TABLE " + name)))).flatMap(([row]) => String(row[1]).replace(/ \/\*!\d+ TABLESPACE.*?\//g, "").split(/,?\n/).sort());
      const made = await shown();
      const found = await reflect(engine, { complete: true });
      """
    Then `Object.fromEntries((await written()).flatMap((/** @type {any} */ line) => (/^\w+: t\./.test(line) ? [line.split(/: (.*)/)] : [])))` matches:
      """js
      {
        id: "t.integer().unsigned().primaryKey().generated(),",
        su: "t.smallint().unsigned().nullable(),",
        bu: "t.bigint().unsigned().nullable(),",
        f: "t.real().nullable(),",
        tt: 't.text().native("tinytext", "mysql").nullable(),',
        mb: 't.binary().native("mediumblob", "mysql").nullable(),',
        bin: 't.binary(3).native("binary(3)", "mysql").nullable(),',
        vb: "t.binary(4).nullable(),",
        e: "t.enum([\"it's\", \"a\\\\b\"], { native: \"things_e\" }).nullable().serverDefault(\"it's\"),",
        st: "t.text().native(\"set('a','b')\", \"mysql\").nullable(),",
        tm: "t.time({ precision: 2 }).nullable(),",
        dt: "t.timestamp({ precision: 0 }).nullable(),",
        hidden: 't.integer().nullable().clause({ mysql: "INVISIBLE" }),',
        l: 't.varchar(9).collate("latin1_bin", "mysql").nullable().serverDefault("NULL"),',
        bits: "t.native<unknown>(\"bit(3)\", \"mysql\").nullable().serverDefault(sql`b'101'`),",
      }
      """
    And `JSON.parse(JSON.stringify(Object.fromEntries((await inspect(engine).describeTable("things")).columns.map(({ name, ...rest }) => [name, rest]))))` matches:
      """js
      {
        id: { type: { kind: "integer", unsigned: true, wide: true }, nullable: false, identity: "byDefault" },
        su: { type: { kind: "integer", unsigned: true }, nullable: true },
        bu: { type: { kind: "bigint", unsigned: true }, nullable: true },
        f: { type: { kind: "float", native: "float" }, nullable: true },
        tt: { type: { kind: "text", native: "tinytext" }, nullable: true },
        mb: { type: { kind: "binary", native: "mediumblob" }, nullable: true },
        bin: { type: { kind: "binary", length: 3, native: "binary(3)" }, nullable: true },
        vb: { type: { kind: "binary", length: 4, native: "varbinary(4)" }, nullable: true },
        e: {
          type: { kind: "enum", values: ["it's", "a\\b"], native: "enum('it''s','a\\\\b')" },
          nullable: true,
          default: "'it''s'",
        },
        st: { type: { kind: "text", native: "set('a','b')" }, nullable: true },
        tm: { type: { kind: "time", precision: 2, native: "time(2)" }, nullable: true },
        dt: { type: { kind: "timestamp", precision: 0, native: "datetime" }, nullable: true },
        hidden: { type: { kind: "integer" }, nullable: true },
        l: {
          type: { kind: "varchar", length: 9, native: "varchar(9)" },
          nullable: true,
          default: "'NULL'",
          charset: "latin1",
          collation: "latin1_bin",
        },
        twice: { type: { kind: "integer" }, nullable: true, computed: { stored: false } },
        ti: { type: { kind: "smallint" }, nullable: true },
        mi: { type: { kind: "integer", unsigned: true }, nullable: true },
        y: { type: { kind: "smallint" }, nullable: true },
        bits: { type: { kind: "unknown", native: "bit(3)" }, nullable: true, default: "b'101'" },
        ts: { type: { kind: "timestamp", precision: 3, native: "timestamp(3)" }, nullable: true },
      }
      """
    And `(await inspect(engine).describeTable("things")).indexes` matches:
      """js
      [
        { name: "one", unique: true, parts: [{ column: "l" }] },
        {
          name: "part",
          unique: false,
          parts: [{ column: "tt", prefix: 5 }, { column: "su", descending: true }],
          comment: "why",
        },
        { name: "words", unique: false, parts: [{ column: "tt" }], using: "fulltext" },
      ]
      """
    And `found.objects.map(({ kind, name }) => kind + " " + name).sort()` is `["enum things_e", "function one_more", "procedure idle", "trigger kept", "view seen"]`
    When I run `await dropAll(engine, found), await createAll(engine, found)`
    Then `(await shown()).filter((line, at) => line !== made[at])` is `[]`

  @requires:virtualTables
  Scenario: SQLite's clauses, options and virtual tables are all declared
    When I run:
      """js
      await run(
        `CREATE TABLE [Things] (
          Id INTEGER PRIMARY KEY AUTOINCREMENT, "Na""me" NVARCHAR(9) COLLATE NOCASE NOT NULL CONSTRAINT one UNIQUE ON CONFLICT IGNORE, -- a, comment
          Loose, Price MONEY DEFAULT (1 + 2) CHECK (Price > 0), Twice INT AS (Id * 2), Kept INT GENERATED ALWAYS AS (Id + 1) STORED, Seen DATETIME DEFAULT CURRENT_TIMESTAMP,
          Up INT CONSTRAINT up REFERENCES Things ON UPDATE SET NULL DEFERRABLE INITIALLY DEFERRED, Big UNSIGNED BIG INT, Share DOUBLE, Doc JSON, Num DECIMAL(5), Yes BOOL DEFAULT FALSE
        )`,
        "CREATE UNIQUE INDEX deep ON Things (lower(Loose) DESC, Price COLLATE RTRIM) WHERE Id > 1",
        "CREATE TABLE Pairs (A TEXT, B INT, C ANY, PRIMARY KEY (B DESC, A)) STRICT, WITHOUT ROWID",
        "CREATE TABLE Codes (Code TEXT NOT NULL UNIQUE)",
        "CREATE VIRTUAL TABLE Pages USING fts5(Body)",
        "CREATE TRIGGER kept AFTER DELETE ON Pairs BEGIN SELECT 1; END",
      );
      """
    Then `await generateModels(engine, { relationships: false, uniqueKeys: true })` is:
      """js
      `import { check, index, primaryKey, Registry, sql, t, unique } from "alkahest";

      export const registry = new Registry({
        naming: (key) => key.charAt(0).toUpperCase().concat(key.slice(1)),
      });

      export class Code extends registry.model(
        "Codes",
        {
          code: t.text().unique(),
        },
        { primaryKey: ["code"] },
      ) {}

      /** It has no primary key, so it gives rows and not objects. */
      export const pagesTable = registry.table(
        "Pages",
        {
          body: t.native<unknown>("", "sqlite").nullable(),
        },
        { virtual: { sqlite: "fts5(Body)" } },
      );

      export class Pair extends registry.model(
        "Pairs",
        {
          a: t.text(),
          b: t.integer().native("INT", "sqlite"),
          c: t.native<unknown>("ANY", "sqlite").nullable(),
        },
        {
          options: { sqlite: { strict: true, withoutRowid: true } },
          constraints: (c) => [primaryKey([c.b.desc(), c.a])],
        },
      ) {}

      export class Thing extends registry.model(
        "Things",
        {
          id: t.integer().native("INTEGER", "sqlite").primaryKey().autoincrement(),
          naMe: t
            .varchar(9)
            .native("NVARCHAR(9)", "sqlite")
            .collate("NOCASE", "sqlite")
            .named('Na"me'),
          loose: t.native<unknown>("", "sqlite").nullable(),
          price: t
            .native<unknown>("MONEY", "sqlite")
            .nullable()
            .serverDefault(sql\`1 + 2\`),
          twice: t
            .integer()
            .native("INT", "sqlite")
            .nullable()
            .computed(sql\`Id * 2\`, { virtual: true }),
          kept: t
            .integer()
            .native("INT", "sqlite")
            .nullable()
            .computed(sql\`Id + 1\`),
          seen: t
            .timestamp({ legacy: "text" })
            .nullable()
            .serverDefault(sql\`CURRENT_TIMESTAMP\`),
          up: t.integer().native("INT", "sqlite").nullable().references("Things.Id", {
            name: "up",
            onUpdate: "set null",
            deferrable: "deferred",
          }),
          big: t.bigint().native("UNSIGNED BIG INT", "sqlite").nullable(),
          share: t.float().native("DOUBLE", "sqlite").nullable(),
          doc: t.json().native("JSON", "sqlite").nullable(),
          num: t.decimal(5, 0).native("DECIMAL(5)", "sqlite").nullable(),
          yes: t
            .boolean()
            .native("BOOL", "sqlite")
            .nullable()
            .serverDefault(sql\`FALSE\`),
        },
        {
          constraints: (c) => [
            unique([c.naMe], {
              name: "one",
              clause: { sqlite: "ON CONFLICT IGNORE" },
            }),
            check(sql\`Price > 0\`),
            index(
              [
                sql\`lower(Loose)\`.desc(),
                { on: c.price, collate: { sqlite: "RTRIM" } },
              ],
              { name: "deep", unique: true, where: sql\`Id > 1\` },
            ),
          ],
        },
      ) {}

      registry.catalog.add({
        kind: "trigger",
        name: "kept",
        table: "Pairs",
        sql: {
          sqlite: "CREATE TRIGGER kept AFTER DELETE ON Pairs BEGIN SELECT 1; END",
        },
      });
      `
      """
