@requires:migrations
Feature: A generated migration says all that the models declare

  Every declaration and every expression is written as the source that declares it again, so replaying the file gives
  the models back. The helpers of fixtures/evolving.ts run each file that they generate, and check that.

  Background:
    Given the "evolving" tables

  Scenario: The file imports what it uses, and is laid out in 80 columns
    When I run:
      """js
      const { source } = await historyOf(nothing, (models) => {
        models.table("a", { id });
        models.table("things", {
          id: t.bigint().primaryKey().generated(),
          "odd name": t.varchar(20).serverDefault('say "hi"').comment("it's \"so\""),
          a_id: t.integer().nullable().references("a.id", { onDelete: "set null", onUpdate: "cascade" }).index(),
          bytes: t.binary().serverDefault(new Uint8Array(30).fill(200)),
          doc: t.json().serverDefault({ "a-b": [[1, 2], [3, 4]], empty: {} }),
          n: t.integer().comment("漢字".repeat(13)),
          remark: t.text().comment("A comment that is too long to share its line with the column's name"),
        }, {
          comment: "A comment on the table that is too long to stay on the line of its key",
          constraints: (c) => [
            check(and(c.n.plus(c.a_id).times(2).gt(func.length(c["odd name"])), c.n.in([1, 2, 3]))),
            check(sql`${c.n} <> 4
              AND n <> 5`, { name: "two_lines" }),
          ],
        });
      });
      """
    Then `source.replace(/\d{14}/, "TIME")` is:
      """js
      `import { and, check, func, sql, t } from "alkahest";
      import { migration, op } from "alkahest/migrate";

      export default migration({
        format: 1,
        name: "TIME_second",
        after: [],
        operations: [
          op.createTable("a", {
            id: t.integer().primaryKey(),
          }),
          op.createTable(
            "things",
            {
              id: t.bigint().primaryKey().generated(),
              "odd name": t
                .varchar(20)
                .serverDefault('say "hi"')
                .comment('it\\'s "so"'),
              a_id: t
                .integer()
                .nullable()
                .index()
                .references("a.id", { onDelete: "set null", onUpdate: "cascade" }),
              bytes: t
                .binary()
                .serverDefault(
                  new Uint8Array([
                    200, 200, 200, 200, 200, 200, 200, 200, 200, 200, 200, 200, 200,
                    200, 200, 200, 200, 200, 200, 200, 200, 200, 200, 200, 200, 200,
                    200, 200, 200, 200,
                  ]),
                ),
              doc: t.json().serverDefault({
                "a-b": [
                  [1, 2],
                  [3, 4],
                ],
                empty: {},
              }),
              n: t
                .integer()
                .comment("漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字"),
              remark: t
                .text()
                .comment(
                  "A comment that is too long to share its line with the column's name",
                ),
            },
            {
              comment:
                "A comment on the table that is too long to stay on the line of its key",
              constraints: (c) => [
                check(
                  and(
                    c.n.plus(c.a_id).times(2).gt(func.length(c["odd name"])),
                    c.n.in([1, 2, 3]),
                  ),
                ),
                check(
                  sql\`\${c.n} <> 4
              AND n <> 5\`,
                  { name: "two_lines" },
                ),
              ],
            },
          ),
        ],
      });
      `
      """

  Scenario: Each type is written with its sizes and modifiers
    When I run:
      """js
      const types = [
        t.smallint().unsigned(), t.decimal(), t.decimal(5, 2), t.real(), t.float(), t.char(3), t.binary(), t.binary(4),
        t.time(), t.time({ precision: 2 }), t.timestamp({ timezone: false }), t.timestamp({ timezone: true, precision: 6 }),
        t.timestamp({ storage: "epochMilliseconds" }), t.enum(["a", "b"]), t.enum(["a"], { native: "e", schema: "s" }),
        t.array(t.uuid()), t.array(t.date().nullable()), t.vector(3), t.tsvector(), t.json(),
        t.native("inet", "postgresql").native("text", "sqlite"), t.text().native("citext", "postgresql"),
        t.text().charset("latin1").collate("C", "postgresql").collate("nocase"),
        t.array(t.custom(t.text(), { toDatabase: String, fromDatabase: String })),
      ];
      """
    Then `await operations((m) => m.table("a", { id }), (m) => m.table("a", { id, ...Object.fromEntries(types.map((type, at) => ["c" + at, type])) }))` is:
      """js
      [
        'op.addColumn("a", "c0", t.smallint().unsigned())',
        'op.addColumn("a", "c1", t.decimal())',
        'op.addColumn("a", "c2", t.decimal(5, 2))',
        'op.addColumn("a", "c3", t.real())',
        'op.addColumn("a", "c4", t.float())',
        'op.addColumn("a", "c5", t.char(3))',
        'op.addColumn("a", "c6", t.binary())',
        'op.addColumn("a", "c7", t.binary(4))',
        'op.addColumn("a", "c8", t.time())',
        'op.addColumn("a", "c9", t.time({ precision: 2 }))',
        'op.addColumn("a", "c10", t.timestamp())',
        'op.addColumn("a", "c11", t.timestamp({ timezone: true, precision: 6 }))',
        'op.addColumn("a", "c12", t.timestamp({ storage: "epochMilliseconds" }))',
        'op.addColumn("a", "c13", t.enum(["a", "b"]))',
        'op.addColumn("a", "c14", t.enum(["a"], { native: "e", schema: "s" }))',
        'op.addColumn("a", "c15", t.array(t.uuid()))',
        'op.addColumn("a", "c16", t.array(t.date().nullable()))',
        'op.addColumn("a", "c17", t.vector(3))',
        'op.addColumn("a", "c18", t.tsvector())',
        'op.addColumn("a", "c19", t.json())',
        'op.addColumn("a", "c20", t.native("inet", "postgresql").native("text", "sqlite"))',
        'op.addColumn("a", "c21", t.text().native("citext", "postgresql"))',
        'op.addColumn("a", "c22", t.text().charset("latin1").collate("C", "postgresql").collate("nocase"))',
        'op.addColumn("a", "c23", t.array(t.text()))',
      ]
      """

  Scenario: Each setting of a column is written, and its default in the form that is stored
    When I run:
      """js
      const listed = t.custom(t.text(), { toDatabase: (/** @type {string[]} */ all) => all.join(), fromDatabase: (text) => text.split(",") });
      const columns = {
        a: t.integer().identity({ always: true, start: 5 }),
        b: t.integer().generated(new Sequence("numbers", { increment: 2 })),
        c: t.timestamp().serverDefault(func.now()).serverOnUpdate(func.now(), { clause: true }),
        d: t.integer().serverOnUpdate(literal(1)).serverDefault(1, { clause: false }),
        e: t.integer().computed(sql`id * 2`, { virtual: true }).clause({ mysql: "INVISIBLE" }),
        f: t.json().serverDefault(jsonNull),
        g: listed.serverDefault(["x", "y"]),
        h: t.bigint().serverDefault(literal(5n)),
        i: t.array(t.timestamp()).serverDefault([new Date(0)]),
        j: t.integer().nullable().serverDefault(new Sequence("s", { schema: "other" }).nextValue()),
        k: t.integer().default(4),
        l: t.integer().default(() => 4),
        m: t.integer().version(),
        n: t.integer().default(untyped(select(literal(1)))),
      };
      """
    Then `await operations((m) => m.table("a", { id }), (m) => m.table("a", { id, ...columns }))` is:
      """js
      [
        'op.addColumn("a", "a", t.integer().identity({ always: true, start: 5 }))',
        'op.addColumn("a", "b", t.integer().generated(new Sequence("numbers", { increment: 2 })))',
        'op.addColumn("a", "c", t.timestamp().serverDefault(func.now()).serverOnUpdate(func.now(), { clause: true }))',
        'op.addColumn("a", "d", t.integer().serverDefault(1, { clause: false }))',
        'op.addColumn("a", "f", t.json().serverDefault(jsonNull))',
        'op.addColumn("a", "g", t.text().serverDefault("x,y"))',
        'op.addColumn("a", "h", t.bigint().serverDefault(5n))',
        'op.addColumn("a", "i", t.array(t.timestamp()).serverDefault([new Date("1970-01-01T00:00:00.000Z")]))',
        'op.addColumn("a", "j", t.integer().nullable().serverDefault(new Sequence("s", { schema: "other" }).nextValue()))',
        'op.addColumn("a", "k", t.integer(), { fill: 4 })',
        'op.addColumn("a", "l", t.integer())',
        'op.addColumn("a", "m", t.integer(), { fill: 1 })',
        'op.addColumn("a", "n", t.integer())',
        'op.addColumn("a", "e", t.integer().computed(sql`id * 2`, { virtual: true }).clause({ mysql: "INVISIBLE" }))',
      ]
      """
    And `await operations(nothing, (m) => m.table("a", { id: id.autoincrement(), 1: t.text().unique() }, { schema: "s" }))` is:
      """js
      [
        'op.createTable("a", [t.text().named("1").unique(), t.integer().named("id").primaryKey().autoincrement()], { schema: "s" })',
      ]
      """

  Scenario: Each kind of expression is written as the calls that build it
    When I run:
      """js
      const columns = { id, n: t.integer(), d: t.decimal(5, 2), s: t.text(), b: t.boolean(), day: t.date(), doc: t.json(), tags: t.array(t.text()) };
      const conditions = (/** @type {any} */ c) => [
        or(c.n.ne(1), c.n.le(2), c.n.lt(c.id), c.n.isDistinctFrom(3), c.n.isNotDistinctFrom(4)),
        c.n.minus(1).quotient(2).modulo(3).negated().ge(c.d.dividedBy("1.5")),
        and(not(c.b), c.s.isNull(), c.n.isNotNull(), c.b.eq(true)),
        and(c.n.notIn([c.id, 2]), c.day.in(["2024-01-01"]), tuple(c.n, c.id).ne(tuple(c.id, c.n))),
        and(c.s.ilike("a%"), c.s.contains("50%"), c.s.like(c.s)),
        c.s.concat("x", cast(c.n, t.text())).eq(func.substr(func.trim(c.s), 1, 2)),
        func.coalesce(c.d, "1.00").gt(func.round(func.abs(func.nullif(c.d, "0")), 1)),
        caseWhen([[c.b, c.d], [c.n.eq(0), null]], "2").eq(caseWhen([[c.b, 1]])),
        func.own(c.n, "a", literal("2024-01-01", t.date())).as(t.integer()).eq(untyped(func.other())),
        and(c.doc.path("a", 0).as(t.integer()).eq(1), c.doc.path("b").isNull(), c.doc.contains({ a: 1 }), c.tags.overlaps(["x"])),
        and(c.n.as(t.bigint()).eq(1n), literal(1).lt(untyped(literalColumn("n"))), sql`${sql`${c.s}`} <> '\`' || ${"x"}`),
      ];
      const checking = (/** @type {any} */ make) => operations((m) => m.table("a", columns), (m) => m.table("a", columns, {
        constraints: (c) => make(c).map((/** @type {any} */ one, /** @type {number} */ at) => check(one, { name: "c" + at })),
      }));
      """
    Then `await checking(conditions)` is:
      """js
      [
        'op.addConstraint("a", (c) => check(or(c.n.ne(1), c.n.le(2), c.n.lt(c.id), c.n.isDistinctFrom(3), c.n.isNotDistinctFrom(4)), { name: "c0" }))',
        'op.addConstraint("a", (c) => check(c.n.minus(1).quotient(2).modulo(3).negated().ge(c.d.dividedBy("1.5")), { name: "c1" }))',
        'op.addConstraint("a", (c) => check(and(not(c.b), c.s.isNull(), c.n.isNotNull(), c.b.eq(true)), { name: "c2" }))',
        'op.addConstraint("a", (c) => check(and(c.n.notIn([c.id, 2]), c.day.in(["2024-01-01"]), tuple(c.n, c.id).ne(tuple(c.id, c.n))), { name: "c3" }))',
        'op.addConstraint("a", (c) => check(and(c.s.ilike("a%"), c.s.like("%50/%%", { escape: "/" }), c.s.like(c.s)), { name: "c4" }))',
        'op.addConstraint("a", (c) => check(func.concat(c.s, "x", cast(c.n, t.text())).eq(func.substr(func.trim(c.s), 1, 2)), { name: "c5" }))',
        'op.addConstraint("a", (c) => check(func.coalesce(c.d, "1.00").gt(func.round(func.abs(func.nullif(c.d, "0.00")), 1)), { name: "c6" }))',
        'op.addConstraint("a", (c) => check(caseWhen([[c.b, c.d], [c.n.eq(0), null]], "2.00").eq(caseWhen([[c.b, 1]], null)), { name: "c7" }))',
        'op.addConstraint("a", (c) => check(func.own(c.n, "a", literal("2024-01-01", t.date())).as(t.integer()).eq(func.other()), { name: "c8" }))',
        'op.addConstraint("a", (c) => check(and(c.doc.path("a", 0).as(t.integer()).eq(1), c.doc.path("b").isNull(), c.doc.contains({ a: 1 }), c.tags.overlaps(["x"])), { name: "c9" }))',
        "op.addConstraint(\"a\", (c) => check(and(c.n.as(t.bigint()).eq(1n), literal(1, t.integer()).lt(literalColumn(\"n\")), sql`${c.s} <> '\\`' || ${\"x\"}`), { name: \"c10\" }))",
      ]
      """
    And `checking((/** @type {any} */ c) => [c.n.eq(param("n"))])` fails with UnsupportedError saying "A migration cannot hold an expression with a parameter or function in it"
    And `checking((/** @type {any} */ c) => [c.n.in(select(literal(1)))])` fails with UnsupportedError saying "A migration cannot hold an expression with a subquery in it"
    And `checking((/** @type {any} */ c) => [c.tags.any()])` fails with UnsupportedError saying "A migration cannot hold an expression with a call of any() in it"

  Scenario: Keys and indexes are written with all their options, and get a name where they have none
    When I run:
      """js
      const columns = { id: t.integer(), n: t.integer(), s: t.text() };
      const constraints = (/** @type {any} */ c) => [
        primaryKey([c.id, c.n], { include: [c.s], deferrable: "deferred" }),
        unique([{ on: c.s, prefix: 9 }, c.n.desc()], { nullsNotDistinct: true }),
        unique([c.n]),
        unique([c.n], { clause: { sqlite: "ON CONFLICT IGNORE" } }),
        check(c.n.gt(0), { name: "positive", column: c.n, notValid: true }),
        foreignKey([c.n, c.id], "a", ["id", "n"], { name: "fk", match: "full", deferrable: "immediate", notValid: true }),
        index([c.n.desc().nullsLast(), c.id.asc().nullsFirst(), func.lower(c.s)], { name: "i1", unique: true, where: c.n.gt(1) }),
        index([{ on: c.s, operatorClass: "ops", collate: "C" }], { using: "gin", with: { fastupdate: false }, comment: "why" }),
        exclude([[c.n, "="], [c.s, "&&"]], { name: "apart", using: "gist" }),
      ];
      const [bare, keyed] = [undefined, { constraints }].map((options) => (/** @type {any} */ m) => m.table("a", columns, options));
      """
    Then `await operations(bare, keyed, { online: true })` is:
      """js
      [
        'op.addConstraint("a", primaryKey(["id", "n"], { name: "pk_a", include: ["s"], deferrable: "deferred" }), { online: true })',
        'op.addConstraint("a", (c) => unique([{ on: "s", prefix: 9 }, c.n.desc()], { name: "uq_a_s_n", nullsNotDistinct: true }), { online: true })',
        'op.addConstraint("a", unique(["n"], { name: "uq_a_n" }), { online: true })',
        'op.addConstraint("a", unique(["n"], { name: "uq_a_n_2", clause: { sqlite: "ON CONFLICT IGNORE" } }), { online: true })',
        'op.addConstraint("a", (c) => check(c.n.gt(0), { name: "positive", column: "n", notValid: true }), { online: true })',
        'op.addConstraint("a", (c) => index([c.n.desc().nullsLast(), c.id.asc().nullsFirst(), func.lower(c.s)], { name: "i1", unique: true, where: c.n.gt(1) }), { online: true })',
        'op.addConstraint("a", index([{ on: "s", operatorClass: "ops", collate: "C" }], { name: "ix_a_s", using: "gin", with: { fastupdate: false }, comment: "why" }), { online: true })',
        'op.addConstraint("a", exclude([["n", "="], ["s", "&&"]], { name: "apart", using: "gist" }))',
        'op.addConstraint("a", foreignKey(["n", "id"], "a", ["id", "n"], { name: "fk", match: "full", deferrable: "immediate", notValid: true }), { online: true })',
      ]
      """
    And `await risks(bare, keyed, { online: true })` is:
      """js
      [
        'can fail on existing rows: they must meet the primary key "pk_a" of a.',
        'can fail on existing rows: they must meet the unique key "uq_a_s_n" of a.',
        'can fail on existing rows: they must meet the unique key "uq_a_n" of a.',
        'can fail on existing rows: they must meet the unique key "uq_a_n_2" of a.',
        'can fail on existing rows: they must meet the index "i1" of a.',
        'can fail on existing rows: they must meet the index "apart" of a.',
        'blocks writers: making the index "apart" of a reads the whole table. See the option online.',
      ]
      """
    And `await operations(keyed, bare, { online: true })` is:
      """js
      [
        'op.dropConstraint("a", "fk")',
        'op.dropConstraint("a", primaryKey(["id", "n"], { include: ["s"], deferrable: "deferred" }))',
        'op.dropConstraint("a", (c) => unique([{ on: "s", prefix: 9 }, c.n.desc()], { nullsNotDistinct: true }))',
        'op.dropConstraint("a", unique(["n"]))',
        'op.dropConstraint("a", unique(["n"], { clause: { sqlite: "ON CONFLICT IGNORE" } }))',
        'op.dropConstraint("a", "positive")',
        'op.dropConstraint("a", "i1", { online: true })',
        'op.dropConstraint("a", "ix_a_s", { online: true })',
        'op.dropConstraint("a", "apart", { online: true })',
      ]
      """
    And `(await operations(nothing, keyed)).length` is `1`

  Scenario: Objects are created after what they need, altered in place where they can be, and dropped last
    When I run:
      """js
      const models = (/** @type {number} */ version) => (/** @type {any} */ m) => {
        const a = m.table("a", { id, n: version === 1 ? t.integer() : t.bigint() }, { comment: "v" + version });
        m.add({ kind: "trigger", name: "g", table: "a", sql: "CREATE TRIGGER g AFTER UPDATE OF n ON a EXECUTE FUNCTION f()" });
        m.add({ kind: "function", name: "f", arguments: "", sql: { postgresql: `CREATE FUNCTION f() RETURN ${version}`, sqlite: null } });
        m.add({ kind: "enum", name: "e" + version, values: ["x"] });
        m.add({ kind: "sequence", name: "s" + version, options: { start: 2 } });
        m.add({ kind: "statement", name: "grant", table: "a", sql: "GRANT SELECT ON a TO reader" });
        m.table("reads_n", { n: t.integer() }, { view: select(a.c.n) });
        m.table("above", { n: t.integer() }, { view: "SELECT * FROM reads_n" });
        m.table("reads_id", { id: t.integer() }, { view: "SELECT id FROM a" });
        m.table("reads_all", { id: t.integer() }, { view: "SELECT a.* FROM a" });
      };
      const { migrations } = await historyOf(nothing, models(1));
      const latest = new Catalog();
      models(2)(latest);
      """
    Then `await operations(nothing, models(1))` is:
      """js
      [
        'op.create({ kind: "enum", name: "e1", values: ["x"] })',
        'op.create({ kind: "sequence", name: "s1", options: { start: 2 } })',
        'op.createTable("a", { id: t.integer().primaryKey(), n: t.integer() }, { comment: "v1" })',
        'op.create({ kind: "function", name: "f", arguments: "", sql: { postgresql: "CREATE FUNCTION f() RETURN 1", sqlite: null } })',
        "op.createTable(\"reads_n\", { n: t.integer() }, { view: { sqlite: 'SELECT \"a\".\"n\" FROM \"a\"', postgresql: 'SELECT \"a\".\"n\" FROM \"a\"', mysql: \"SELECT `a`.`n` FROM `a`\" } })",
        'op.createTable("above", { n: t.integer() }, { view: "SELECT * FROM reads_n" })',
        'op.createTable("reads_id", { id: t.integer() }, { view: "SELECT id FROM a" })',
        'op.createTable("reads_all", { id: t.integer() }, { view: "SELECT a.* FROM a" })',
        'op.create({ kind: "trigger", name: "g", table: "a", sql: "CREATE TRIGGER g AFTER UPDATE OF n ON a EXECUTE FUNCTION f()" })',
        'op.create({ kind: "statement", name: "grant", table: "a", sql: "GRANT SELECT ON a TO reader" })',
      ]
      """
    And `await ungenerated({ migrations, models: latest })` is:
      """js
      [
        'drop trigger "g" on "a"',
        "drop table reads_all",
        "drop table above",
        "drop table reads_n",
        'alter function "f()"',
        'create enum "e2"',
        'create sequence "s2"',
        "alter column a.n",
        "alter table a",
        'drop sequence "s1"',
        'drop enum "e1"',
        "create table reads_n",
        "create table above",
        "create table reads_all",
        'create trigger "g" on "a"',
      ]
      """
    And `await risks(models(1), models(2))` is:
      """js
      [
        "blocks writers: changing a.n may read or copy the whole table.",
        "breaks the running release: it may write values that a.n no longer takes.",
        'loses data: the sequence "s1" is dropped.',
      ]
      """
    And `await operations(models(1), nothing, { drops: ["a"] })` is:
      """js
      [
        'op.drop({ kind: "statement", name: "grant", table: "a" })',
        'op.drop({ kind: "trigger", name: "g", table: "a" })',
        'op.dropTable("reads_all")',
        'op.dropTable("reads_id")',
        'op.dropTable("above")',
        'op.dropTable("reads_n")',
        'op.dropTable("a")',
        'op.drop({ kind: "function", name: "f", arguments: "" })',
        'op.drop({ kind: "sequence", name: "s1" })',
        'op.drop({ kind: "enum", name: "e1" })',
      ]
      """
    And `await operations(models(1), models(1))` is `[]`

  Scenario: Foreign keys are added once their targets are there, and dropped before those go
    When I run:
      """js
      const to = (/** @type {string} */ target) => t.integer().nullable().references(target);
      const cycle = (/** @type {any} */ m) => [m.table("a", { id, b: to("b.id") }), m.table("b", { id, a: to("a.id"), me: to("b.id") })];
      const coded = (/** @type {any} */ m) => [m.table("c", { id, code: to("a.code") }), m.table("a", { id, code: t.integer().unique() })];
      const plain = (/** @type {any} */ m) => m.table("a", { id });
      const holding = (/** @type {string} */ name) => (/** @type {any} */ m) =>
        [...new Set(["a", name])].map((one) => m.table(one, { id }, { constraints: one === name ? [index(["id"], { name: "ix" })] : [] }));
      """
    Then `await operations(nothing, cycle)` is:
      """js
      [
        'op.createTable("b", { id: t.integer().primaryKey(), a: t.integer().nullable(), me: t.integer().nullable().references("b.id") })',
        'op.createTable("a", { id: t.integer().primaryKey(), b: t.integer().nullable().references("b.id") })',
        'op.addConstraint("b", foreignKey(["a"], "a", ["id"], { name: "fk_b_a" }))',
      ]
      """
    And `await operations(cycle, nothing, { drops: ["a", "b"] })` is `['op.dropConstraint("a", foreignKey(["b"], "b", ["id"]))', 'op.dropTable("b")', 'op.dropTable("a")']`
    And `await operations(plain, coded)` is:
      """js
      [
        'op.createTable("c", { id: t.integer().primaryKey(), code: t.integer().nullable() })',
        'op.addColumn("a", "code", t.integer())',
        'op.addConstraint("a", unique(["code"], { name: "uq_a_code" }))',
        'op.addConstraint("c", foreignKey(["code"], "a", ["code"], { name: "fk_c_code" }))',
      ]
      """
    And `await operations(coded, plain, { drops: ["c", "a.code"] })` is:
      """js
      [
        'op.dropConstraint("c", foreignKey(["code"], "a", ["code"]))',
        'op.dropConstraint("a", unique(["code"]))',
        'op.dropColumn("a", "code", { down: { fill: 0 } })',
        'op.dropTable("c")',
      ]
      """
    And `await operations(holding("a"), holding("b"))` is:
      """js
      [
        'op.dropConstraint("a", "ix")',
        'op.createTable("b", { id: t.integer().primaryKey() }, { constraints: [index(["id"], { name: "ix" })] })',
      ]
      """
    And `await operations(holding("b"), holding("a"), { drops: ["b"] })` is:
      """js
      ['op.dropConstraint("b", "ix")', 'op.addConstraint("a", index(["id"], { name: "ix" }))', 'op.dropTable("b")']
      """

  Scenario: A rename carries keys, checks, computed columns and heirs along
    When I run:
      """js
      const named = (/** @type {string} */ table, /** @type {string} */ column) => (/** @type {any} */ m) => {
        const columns = { id, [column]: t.integer().unique() };
        m.table(table, { ...columns, twice: t.integer().computed(column === "n" ? sql`"n" * 2` : sql`"m" * 2`) }, {
          schema: "s",
          constraints: (/** @type {any} */ c) => [check(c[column].gt(0)), index([c.id], { name: "ix", where: c[column].gt(1) })],
        });
        m.table("child", { id, up: t.integer().references(`s.${table}.${column}`) });
        m.table("heir", { id: t.integer().inherited(), [column]: t.integer().inherited() }, { schema: "s", inherits: [table] });
        m.table("part", {}, { partitionOf: { table: `s.${table}`, bound: "DEFAULT" } });
      };
      """
    Then `await operations(named("a", "n"), named("b", "m"), { renames: { "s.a": "s.b", "s.a.n": "m" } })` is:
      """js
      ['op.renameTable("s.a", "s.b")', 'op.renameColumn("s.b", "n", "m")']
      """
    And `await risks(named("a", "n"), named("b", "m"), { renames: { "s.a": "s.b", "s.b.n": "s.b.m" } })` is:
      """js
      ["breaks the running release: it knows s.b as s.a.", "breaks the running release: it knows s.b.m as n."]
      """
    And `operations(named("a", "n"), named("b", "m"), { renames: { "s.a.n": "m" } })` fails with MigrationQuestionError saying "The table s.a is no longer in the models. Choose one: ... --rename s.a=s.b ... --drop s.a"
    And `operations(named("a", "n"), named("b", "n"), { renames: { "s.a": "c" } })` fails with ArgumentError saying "s.a cannot be renamed to c, which is no new table of the models"
    And `operations(named("a", "n"), named("b", "n"), { renames: { "s.a": "s.b" }, drops: ["s.a"] })` fails with ArgumentError saying "s.a cannot be both renamed and dropped"
    And `operations(named("a", "n"), named("b", "n"), { renames: { "s.a": "s.b", child: "s.b" } })` fails with ArgumentError saying "Two tables cannot both be renamed to s.b"

  Scenario: A dropped column that must hold a value is given one to come back with
    When I run:
      """js
      const types = [t.smallint(), t.bigint(), t.decimal(4, 1), t.float(), t.boolean(), t.varchar(3), t.text(), t.enum(["p", "q"]), t.date(), t.time(), t.timestamp(), t.uuid(), t.binary(), t.json(), t.array(t.text()), t.vector(2), t.text().nullable(), t.text().serverDefault("x")];
      const columns = Object.fromEntries(types.map((type, at) => ["c" + at, type]));
      const drops = Object.keys(columns).map((name) => "a." + name);
      """
    Then `await operations((m) => m.table("a", { id, sum: t.integer().computed(sql`c0 + 1`), ...columns }), (m) => m.table("a", { id }), { drops })` is:
      """js
      [
        'op.dropColumn("a", "sum")',
        'op.dropColumn("a", "c17")',
        'op.dropColumn("a", "c16")',
        'op.dropColumn("a", "c15")',
        'op.dropColumn("a", "c14", { down: { fill: [] } })',
        'op.dropColumn("a", "c13", { down: { fill: {} } })',
        'op.dropColumn("a", "c12", { down: { fill: new Uint8Array([]) } })',
        'op.dropColumn("a", "c11", { down: { fill: "00000000-0000-0000-0000-000000000000" } })',
        'op.dropColumn("a", "c10", { down: { fill: new Date("1970-01-01T00:00:01.000Z") } })',
        'op.dropColumn("a", "c9", { down: { fill: "00:00:00" } })',
        'op.dropColumn("a", "c8", { down: { fill: "1970-01-01" } })',
        'op.dropColumn("a", "c7", { down: { fill: "p" } })',
        'op.dropColumn("a", "c6", { down: { fill: "" } })',
        'op.dropColumn("a", "c5", { down: { fill: "" } })',
        'op.dropColumn("a", "c4", { down: { fill: false } })',
        'op.dropColumn("a", "c3", { down: { fill: 0 } })',
        'op.dropColumn("a", "c2", { down: { fill: "0.0" } })',
        'op.dropColumn("a", "c1", { down: { fill: 0n } })',
        'op.dropColumn("a", "c0", { down: { fill: 0 } })',
      ]
      """

  Scenario: The notes say which changes of a column can fail, block writers or break the running release
    When I run:
      """js
      const changing = (/** @type {any} */ from, /** @type {any} */ to, online = false) =>
        risks((m) => m.table("a", { id, ...(from && { x: from }) }), (m) => m.table("a", { id, x: to }), { online });
      const failure = async (/** @type {any} */ from, /** @type {any} */ to) =>
        /^can fail.* goes (.*)\./m.exec((await changing(from, to)).join("\n"))?.[1];
      """
    Then `await changing(t.text().nullable(), t.text())` is:
      """js
      [
        "can fail on existing rows: a.x becomes NOT NULL. A fill gives its NULLs a value.",
        "blocks writers: changing a.x may read or copy the whole table.",
        "breaks the running release: it may write values that a.x no longer takes.",
      ]
      """
    And `await changing(t.text().nullable(), t.text(), true)` is:
      """js
      [
        "can fail on existing rows: a.x becomes NOT NULL. A fill gives its NULLs a value.",
        "breaks the running release: it may write values that a.x no longer takes.",
      ]
      """
    And `await changing(t.text(), t.text().nullable())` is `[]`
    And `await changing(t.varchar(5), t.varchar(6))` is `["blocks writers: changing a.x may read or copy the whole table."]`
    And `await changing(t.varchar(5), t.varchar(4))` is:
      """js
      [
        "can fail on existing rows: a.x goes from varchar(5) to varchar(4), which holds fewer values.",
        "blocks writers: changing a.x may read or copy the whole table.",
        "breaks the running release: it may write values that a.x no longer takes.",
      ]
      """
    And `await changing(t.integer(), t.bigint())` is:
      """js
      [
        "blocks writers: changing a.x may read or copy the whole table.",
        "breaks the running release: it may write values that a.x no longer takes.",
      ]
      """
    And `await changing(t.binary(), t.integer().computed(sql`id + 1`))` is:
      """js
      [
        "loses data: the values of a.x give way to computed ones.",
        "blocks writers: changing a.x may read or copy the whole table.",
        "breaks the running release: it may write values that a.x no longer takes.",
      ]
      """
    And `await changing(null, t.integer())` is:
      """js
      [
        "can fail on existing rows: a.x is NOT NULL and has no value for them. Give it a fill.",
        "breaks the running release: its inserts give a.x no value.",
      ]
      """
    And `await changing(null, t.integer().default(1))` is `["breaks the running release: its inserts give a.x no value."]`
    And `await changing(null, t.integer().computed(sql`id + 1`))` is `["blocks writers: a.x is worked out for every row."]`
    And `await changing(null, t.integer().computed(sql`id + 1`, { virtual: true }))` is `[]`
    And `await failure(t.varchar(5), t.char(5))` is `"from varchar(5) to char(5), which holds fewer values"`
    And `await failure(t.enum(["abc", "d"]), t.varchar(3))` is `undefined`
    And `await failure(t.enum(["abc", "d"]), t.varchar(2))` is `"from enum to varchar(2), which holds fewer values"`
    And `await failure(t.enum(["a", "b"]), t.enum(["b", "c"]))` is `"from enum to enum, which holds fewer values"`
    And `await failure(t.enum(["a"]), t.enum(["b", "a"]))` is `undefined`
    And `await failure(t.smallint(), t.integer().unsigned())` is `"from smallint to unsigned integer, which holds fewer values"`
    And `await failure(t.smallint().unsigned(), t.smallint())` is `"from unsigned smallint to smallint, which holds fewer values"`
    And `await failure(t.smallint().unsigned(), t.integer())` is `undefined`
    And `await failure(t.decimal(5, 2), t.decimal(5, 3))` is `"from decimal(5, 2) to decimal(5, 3), which holds fewer values"`
    And `await failure(t.decimal(5, 2), t.decimal(6, 3))` is `undefined`
    And `await failure(t.float(), t.real())` is `"from float to real, which holds fewer values"`
    And `await failure(t.real(), t.float())` is `undefined`
    And `await failure(t.time(), t.time({ precision: 5 }))` is `"from time to time(5), which holds fewer values"`
    And `await failure(t.timestamp(), t.timestamp({ precision: 4 }))` is `undefined`
    And `await failure(t.timestamp({ precision: 4 }), t.timestamp())` is `"from timestamp(4) to timestamp, which holds fewer values"`
    And `await failure(t.array(t.integer()), t.array(t.bigint()))` is `undefined`
    And `await failure(t.array(t.bigint()), t.array(t.integer()))` is `"from array of bigint to array of integer, which needs an expression as using"`
    And `await failure(t.array(t.text()), t.json())` is `undefined`
    And `await failure(t.json(), t.vector(2))` is `"from json to vector(2), which needs an expression as using"`
    And `await failure(t.vector(3), t.vector(2))` is `"from vector(3) to vector(2), which holds fewer values"`
    And `await failure(t.text(), t.tsvector())` is `"from text to tsvector, which needs an expression as using"`
    And `await failure(t.boolean(), t.integer())` is `"from boolean to integer, which holds fewer values"`
    And `await failure(t.boolean(), t.float())` is `"from boolean to float, which needs an expression as using"`
    And `await failure(t.date(), t.timestamp())` is `"from date to timestamp, which holds fewer values"`
    And `await failure(t.date(), t.time())` is `"from date to time, which needs an expression as using"`
    And `await failure(t.native("inet", "postgresql"), t.text())` is `"from inet to text, which needs an expression as using"`
