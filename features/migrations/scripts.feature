@requires:migrations
Feature: A script is written for the database as it is

  `pendingSql` asks the database what a run would ask it. So a script keeps what a person gave a column, uses the names
  that the server chose, and says in a comment why a run would refuse a step.

  Background:
    Given writes to "alkahest_migrations" are expected
    And I run:
      """js
      const id = t.integer().primaryKey(), int = t.integer(), maybe = t.integer().nullable();
      let first = migration({ name: "first", operations: [] });
      const begin = async (operations, ...statements) => {
        first = migration({ name: "first", operations });
        await up(engine, { migrations: [first] });
        for (const words of statements) await engine.execute(text(words));
      };
      const script = (...operations) => pendingSql(engine, { migrations: [first, migration({ name: "second", after: ["first"], operations })] });
      // The statements on one line, without quotes, the transaction, the ledger and "ALTER TABLE a".
      const plan = async (...operations) => (await script(...operations)).replace(/["`]|^--.*\n/gm, "").replace(/\s+/g, " ").replace(/^BEGIN; |(; )?INSERT INTO alkahest_migrations .*|ALTER TABLE a /g, "");
      const refusal = async (...operations) => /^-- (The .*?)\. Drop/m.exec(await script(...operations))?.[1].replaceAll('"', "");
      """

  @requires:onUpdateClause
  Scenario: MODIFY says again what was set by hand, and nothing that the history has spoken of
    Given I run:
      """js
      const words = t.varchar(5), stamp = t.timestamp({ precision: 3 }).nullable(), mood = t.enum(["p"]), latin = "COLLATE latin1_bin";
      await begin(
        [op.createTable("a", { id, s: words, plain: words, e: mood, said: words.collate("latin1_bin").comment("ours"), set: words.charset("latin1"), "x COMMENT y": int, hid: maybe, at: stamp, day: t.timestamp({ precision: 0 }).nullable(), n: maybe, x: words.computed(sql`concat(id)`) })],
        `ALTER TABLE a MODIFY s VARCHAR(5) ${latin} NOT NULL COMMENT 'it''s', MODIFY e ENUM('p') ${latin} NOT NULL, MODIFY \`x COMMENT y\` INT NOT NULL COMMENT 'mine', MODIFY hid INT INVISIBLE,
          MODIFY at DATETIME(3) ON UPDATE CURRENT_TIMESTAMP(3), MODIFY day DATETIME ON UPDATE CURRENT_TIMESTAMP, MODIFY x VARCHAR(5) ${latin} AS (concat(id)) STORED COMMENT 'mine'`,
      );
      const modified = async (name, type, options = {}) => (await plan(op.alterColumn("a", name, type, options))).replace(`MODIFY COLUMN ${name} `, "").replace(/current_timestamp/i, "NOW");
      """
    Then `await modified("s", t.varchar(6))` is `"VARCHAR(6) COLLATE latin1_bin COMMENT 'it''s' NOT NULL"`
    And `await modified("s", t.text())` is `"LONGTEXT COLLATE latin1_bin COMMENT 'it''s' NOT NULL"`
    And `await modified("s", int)` is `"INTEGER COMMENT 'it''s' NOT NULL"`
    And `await modified("s", words.comment("new"))` is `"VARCHAR(5) COLLATE latin1_bin NOT NULL COMMENT 'new'"`
    And `await modified("s", words.collate("ascii_bin"))` matches `/^VARCHAR\(5\) COLLATE ascii_bin COMMENT 'it''s' NOT NULL$/`
    And `await modified("plain", t.varchar(6))` is `"VARCHAR(6) NOT NULL"`
    And `await modified("e", mood.nullable())` matches `/ COLLATE latin1_bin/`
    And `[await modified("said", words), await modified("set", words)]` is `["VARCHAR(5) NOT NULL", "VARCHAR(5) NOT NULL"]`
    And `await modified("x COMMENT y", t.bigint())` is `"BIGINT COMMENT 'mine' NOT NULL"`
    And `await modified("hid", t.bigint().nullable())` is `"BIGINT INVISIBLE"`
    And `await modified("at", t.timestamp({ precision: 6 }).nullable())` is `"DATETIME(6) ON UPDATE NOW(6)"`
    And `await modified("at", t.timestamp({ precision: 0 }).nullable())` matches `/^DATETIME(\(0\))? ON UPDATE NOW\1$/`
    And `await modified("at", t.date().nullable())` is `"DATE"`
    And `await modified("x", t.varchar(6).computed(sql`concat(id)`))` matches `/^VARCHAR\(6\) COLLATE latin1_bin GENERATED ALWAYS AS \(concat\(id\)\) STORED( NOT NULL)?$/`
    And `await modified("n", int, { fill: 0 })` matches `/^UPDATE a SET n = 0, (at = at, day = day|day = day, at = at) WHERE n IS NULL; INTEGER NOT NULL$/`
    And `await modified("at", t.timestamp({ precision: 3 }), { fill: new Date(0) })` matches `/^UPDATE a SET at = [^=]*, day = day WHERE at IS NULL; /`

  @requires:onUpdateClause
  Scenario: A view or a trigger stands in the way of just the columns and tables that it uses
    Given I run:
      """js
      const columns = { id, seen: int, aliased: int, fresh: int, stale: int, far: int, free: int };
      await begin(
        ["a", "b", "c", "d"].map((name) => op.createTable(name, columns)),
        "CREATE VIEW u AS SELECT a.seen, b.free FROM a, b",
        "CREATE VIEW v AS SELECT other.aliased FROM a AS other",
        "CREATE TRIGGER g BEFORE UPDATE ON a FOR EACH ROW SET NEW.fresh = old.`stale`, @x = (SELECT max(free) FROM b)",
        "CREATE TRIGGER h AFTER UPDATE ON d FOR EACH ROW UPDATE a SET far = NEW.free + OLD.`free`",
        "CREATE TRIGGER k AFTER INSERT ON d FOR EACH ROW DELETE FROM c",
      );
      const dropping = (table, ...names) => refusal(...names.map((name) => op.dropColumn(table, name)));
      """
    Then `[await dropping("a", "free", "seen"), await dropping("a", "aliased")]` is `["The view u needs a.seen", "The view v needs a.aliased"]`
    And `[await dropping("a", "fresh"), await dropping("a", "stale"), await dropping("a", "far")]` is `["The trigger g needs a.fresh", "The trigger g needs a.stale", "The trigger h needs a.far"]`
    And `[await dropping("a", "free"), await dropping("b", "seen", "aliased", "far"), await dropping("c", "far", "seen")]` is `[undefined, undefined, undefined]`
    And `await refusal(op.renameColumn("a", "seen", "other"))` is `"The view u needs a.seen"`
    And `[await refusal(op.dropTable("b")), await refusal(op.renameTable("b", "e"))]` is `["The view u needs b", "The view u needs b"]`
    And `[await refusal(op.dropTable("c")), await refusal(op.renameTable("c", "e"))]` is `["The trigger k needs c", "The trigger k needs c"]`
    And `[await script(op.dropTable("d")), await script(op.renameTable("d", "e"))]` matches `[/^-- second\nDROP TABLE .d.;/, /^-- second\nRENAME TABLE .d. TO .e.;/]`

  @requires:onUpdateClause
  Scenario: Only an index that the history lacks stops a column from being made anew
    Given I run:
      """js
      await begin(
        [op.createTable("a", { id, p: int.unique(), q: int.index(), r: int, s: int, u: int, w: int.unique(), k: int }, { constraints: [unique(["s", "u"])] })],
        "CREATE INDEX mine ON a (k, r)", "CREATE INDEX also ON a (w, k)",
      );
      const remaking = (name) => refusal(op.alterColumn("a", name, int, { using: (c) => c.id }));
      const stopped = (name) => `The index ${name} is not in the history, and stands on a column of a that is made anew`;
      """
    Then `[await remaking("id"), await remaking("p"), await remaking("q"), await remaking("u")]` is `Array(4).fill(undefined)`
    And `[await remaking("r"), await remaking("w")]` is `[stopped("mine"), stopped("also")]`
    And `await refusal(op.alterColumn("a", "r", t.bigint()))` is `undefined`
    And `await plan(op.renameColumn("a", "p", "z"))` is `"RENAME COLUMN p TO z"`
    And `await plan(op.dropConstraint("a", unique(["s", "u"])), op.dropConstraint("a", primaryKey(["id"])))` is `"DROP PRIMARY KEY, DROP INDEX s"`

  @requires:onUpdateClause
  Scenario: A foreign key takes with it only the index that the server made for it
    Given I run:
      """js
      const key = (name, ...columns) => foreignKey(columns, "b", ["id", "n"].slice(0, columns.length), { name });
      await begin([op.createTable("b", { id, n: int }, { constraints: [unique(["id", "n"])] }), op.createTable("a", { id, p: int, q: int, r: int, s: int, u: int, v: int, w: int, x: int }, { constraints: [index(["v"], { name: "v" })] })]);
      const keys = [key("fp", "p"), key("fq", "q", "r"), key("fq1", "q"), key("fs", "s"), key("fu", "u"), key("fv", "v"), key("fw", "w"), key("fx", "x")];
      const history = [first, migration({ name: "keys", after: ["first"], operations: keys.map((one) => op.addConstraint("a", one)) })];
      await engine.execute(text("ALTER TABLE a ADD INDEX s_12 (s), ADD UNIQUE INDEX u (u), ADD INDEX w_2w (w), ADD INDEX x (x, id)"));
      await up(engine, { migrations: history });
      const third = async (operation) => /ALTER TABLE a (.*);/.exec((await pendingSql(engine, { migrations: [...history, migration({ name: "third", after: ["keys"], operations: [operation] })] })).replaceAll("`", ""))?.[1];
      const dropping = (name) => third(op.dropConstraint("a", name));
      """
    Then `[await dropping("fp"), await dropping("fs")]` is `["DROP FOREIGN KEY fp, DROP INDEX fp", "DROP FOREIGN KEY fs, DROP INDEX s_12"]`
    And `[await dropping("fq"), await dropping("fu"), await dropping("fv"), await dropping("fw"), await dropping("fx")]` is `["fq", "fu", "fv", "fw", "fx"].map((name) => "DROP FOREIGN KEY " + name)`
    And `await third(op.renameColumn("a", "s", "z"))` is `"RENAME COLUMN s TO z, RENAME INDEX s_12 TO z"`
    And `await third(op.renameColumn("a", "s", "FP"))` is `"RENAME COLUMN s TO FP, RENAME INDEX s_12 TO FP_2"`
    And `[await third(op.renameColumn("a", "w", "z")), await third(op.renameColumn("a", "u", "z")), await third(op.renameColumn("a", "v", "z"))]` is `["w", "u", "v"].map((name) => `RENAME COLUMN ${name} TO z`)`

  @requires:richRelations
  Scenario: Views are carried over a change of type with their options, comments and grants
    Given I run:
      """js
      await begin(
        [op.createTable("a", { id, n: int, m: int, k: int, kept: int, x: int.computed(sql`k * 2`) }), op.createTable("b", { id })],
        "CREATE VIEW v WITH (security_barrier = true) AS SELECT n FROM a", "COMMENT ON VIEW v IS 'mine'", "GRANT SELECT ON v TO PUBLIC", "CREATE VIEW u AS SELECT n FROM v", "CREATE INDEX mine ON a (x)",
        "CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.id = old.kept + m; RETURN NEW; END'", "CREATE TRIGGER g BEFORE UPDATE ON a FOR EACH ROW EXECUTE FUNCTION f()",
      );
      """
    Then `(await plan(op.alterColumn("a", "n", t.bigint()))).replace(/ OWNER TO \w+| SELECT \S+ FROM \w/g, "").split("; ")` is:
      """js
      [
        "DROP VIEW u",
        "DROP VIEW v",
        "ALTER COLUMN n TYPE BIGINT",
        "CREATE VIEW v WITH (security_barrier=true) AS",
        "ALTER VIEW v",
        "COMMENT ON VIEW v IS 'mine'",
        "GRANT SELECT ON v TO PUBLIC",
        "CREATE VIEW u AS",
        "ALTER VIEW u",
      ]
      """
    And `await plan(op.alterColumn("a", "n", maybe))` is `"ALTER COLUMN n DROP NOT NULL"`
    And `await plan(op.alterColumn("a", "k", t.bigint()))` matches `/^DROP COLUMN x; ALTER COLUMN k TYPE BIGINT; ADD COLUMN x [^;]*; CREATE INDEX mine ON [^;]*\(x\)$/`
    And `[await refusal(op.dropColumn("a", "m"), op.dropColumn("a", "kept")), await refusal(op.dropColumn("a", "m"))]` is `["The trigger g needs a.kept", undefined]`
    And `await script(op.addColumn("b", "n", maybe), op.renameTable("b", "c"), op.alterColumn("a", "m", t.bigint()), op.renameColumn("a", "m", "j"))` matches `/TYPE BIGINT;\n-- When it runs, up looks .*\nALTER TABLE "?a"? RENAME/`

  @requires:richRelations
  Scenario: The columns of a type that is replaced move to the new one, with their defaults
    Given I run:
      """js
      const mood = (...values) => untyped({ kind: "enum", name: "mood", values }), size = (limit) => untyped({ kind: "domain", name: "size", sql: `integer CHECK (VALUE < ${limit})` });
      await begin([op.create(mood("p", "q")), op.create(size(5))], "CREATE TABLE a (id int PRIMARY KEY, many mood[] DEFAULT ARRAY['q'::mood, 'q'::mood], n size DEFAULT 1, m size)");
      """
    When I run `await up(engine, { migrations: [first, migration({ name: "second", after: ["first"], operations: [op.alter(mood("q")), op.alter(size(9))] })] })`
    Then `(await engine.execute(text("INSERT INTO a (id, m) VALUES (1, 8) RETURNING many::text, n::int, m::int"))).all()` is `[["{q,q}", 1, 8]]`
    And writes to "a" are expected

  Scenario: A line break in a check stays inside the comment that announces it
    Given I run `await begin([op.createTable("a", { id, n: int })])`
    And lines is `(await script(op.addConstraint("a", () => check(sql`n\n> 0`)))).split("\n")`
    Then `lines.filter((line) => /^> 0.*:$/.test(line))` is `[]`
    And `lines.filter((line) => /^-- This must give 0.*n > 0.*:$/.test(line)).length` is `1`
