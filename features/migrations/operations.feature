@requires:migrations
Feature: What an operation does to the history

  Replaying needs no database. Each operation takes names as SQL has them, follows them wherever they are used, and
  refuses what it cannot hold.

  Background:
    Given the "evolving" tables
    And I run:
      """js
      const int = t.integer();
      const history = (operations) => ({ migrations: [migration({ name: "first", operations })] });
      const replayed = (...operations) => generate({ name: "next", empty: true, ...history(operations) });
      // What these models have that the operations do not give.
      const left = (declare, ...operations) => { const models = new Catalog(); declare(models); return ungenerated({ models, ...history(operations) }); };
      const table = (columns = {}, options = {}) => op.createTable("a", { id, ...columns }, options);
      const checking = async (columns, make) => /check\((.*), \{ name/.exec((await operations((m) => m.table("a", columns), (m) => m.table("a", columns, { constraints: (c) => [check(make(c))] })))[0])[1];
      """

  Scenario: A renamed column is followed into SQL text, whichever way that quotes it
    Given I run:
      """js
      const renamed = (from, to, name = "y") => left((m) => m.table("a", { id, [name]: int }, { constraints: (c) => [check(to(c))] }), table({ X: int }, { constraints: (c) => [check(from(c))] }), op.renameColumn("a", "X", name));
      """
    Then `await renamed(() => sql`"x" > 'x' + \`X\``, () => sql`"y""\`" > 'x' + \`y"\`\`\``, 'y"`')` is `[]`
    And `await renamed((c) => sql`x > ${c.X} + ${c.id} + x(1)`, (c) => sql`${literalColumn("y")} > ${c.y} + ${c.id} + x(1)`)` is `[]`
    And `replayed(table({ 'p"q': int }, { constraints: [check(sql`"p""q" > 0`)] }), op.dropColumn("a", 'p"q'))` fails with MigrationHistoryError saying "The check of "a" needs"
    And `replayed(table({ "p`q": int }, { constraints: [check(sql`\`p\`\`q\` > 0`)] }), op.dropColumn("a", "p`q"))` fails with MigrationHistoryError saying "The check of "a" needs"
    And `replayed(table({ N: int.index() }), op.dropColumn("a", "N"))` fails with MigrationHistoryError saying "The index "ix_a_N" of "a" needs "N""
    And `replayed(table({ N: int, m: int.computed(literalColumn("N", int)) }), op.dropColumn("a", "N"))` fails with MigrationHistoryError saying ""a.m" is computed from "N""
    And `await left((m) => m.table("a", { id }), table({ n: int.computed(sql`n`) }), op.dropColumn("a", "n"))` is `[]`
    And `await left((m) => m.table("a", { id, m: int.references("a.id") }), table({ n: int.references("a.id"), k: int }), op.renameColumn("a", "n", "m"), op.dropColumn("a", "k"))` is `[]`
    And `replayed(table({ n: int.unique(), m: int.references("a.n") }), op.dropColumn("a", "n"))` fails with MigrationHistoryError saying "A foreign key of "a" refers to "a.n""

  Scenario: A table's heirs and triggers follow it to a new name or schema, and its triggers go with it
    Given I run:
      """js
      const trigger = (name, on, more = {}) => untyped({ kind: "trigger", name, table: on, sql: "x", ...more });
      const family = [table(), op.createTable("p", { id }), op.createTable("h", { id }, { inherits: ["p", "a"] }), op.create(trigger("g", "a")), op.create(trigger("k", "p"))];
      """
    Then `await left((m) => [m.table("b", { id }, { schema: "s" }), m.table("p", { id }), m.table("h", { id }, { inherits: ["p", "s.b"] }), m.add(trigger("g", "b", { schema: "s" })), m.add(trigger("k", "p"))], ...family, op.renameTable("a", "s.b"))` is `[]`
    And `await left((m) => [m.table("p", { id }), m.add(trigger("k", "p"))], ...family, op.dropTable("h"), op.dropTable("a"))` is `[]`
    And `await left((m) => m.table("b", { id }, { schema: "s.t" }), table({}, { schema: "s.t" }), op.renameTable("s.t.a", "s.t.b"))` is `[]`
    And `await left(nothing, table({ up: int.references("a.id") }), op.dropTable("a"))` is `[]`
    And `await left((m) => [m.table("b", { id }), m.table("h", { id }, { schema: "s", inherits: ["b"] })], table(), op.createTable("h", { id }, { schema: "s", inherits: ["a"] }), op.renameTable("a", "b"))` is `[]`

  Scenario: A constraint is dropped by its exact declaration first, and else by its structure
    Given twins is `table({}, { constraints: [unique(["id"], { name: "u" }), unique(["id"], { name: "v" }), unique(["id"])] })`
    Then `await left((m) => m.table("a", { id }, { constraints: [unique(["id"], { name: "u" }), unique(["id"])] }), twins, op.dropConstraint("a", unique(["id"], { name: "v" })))` is `[]`
    And `await left((m) => m.table("a", { id }), table({}, { constraints: [unique(["id"], { name: "u" })] }), op.dropConstraint("a", unique(["id"])))` is `[]`
    And `await left((m) => m.table("a", { id }, { constraints: [unique(["id"]), unique(["id"]), unique(["id"], { name: "u" }), index(["id"], { name: "u" })] }), table(), ...[unique(["id"]), unique(["id"]), unique(["id"], { name: "u" }), index(["id"], { name: "u" })].map((one) => op.addConstraint("a", one)))` is `[]`
    And `replayed(op.createTable("a", { n: int }), op.dropConstraint("a", "k"))` fails with MigrationHistoryError saying "It has: none."

  Scenario: A data step may declare any type of the same values, and an expression only columns that are there
    Given I run:
      """js
      const declaring = (columns) => replayed(table({ s: t.varchar(3), e: t.enum(["p"]), n: t.smallint() }), op.data({ a: columns }, () => {}));
      const custom = t.custom(int, { toDatabase: (value) => Number(value), fromDatabase: String });
      """
    Then `(await declaring({ s: t.text(), e: t.varchar(1), n: int, id: t.smallint() })).notes` is `[]`
    And `declaring({ n: t.bigint() })` fails with MigrationHistoryError saying "must declare "a.n" as the smallint"
    And `declaring({ id: custom })` fails with MigrationHistoryError saying "must declare "a.id" as the integer"
    And `declaring({ id: { type: { name: "integer" } } })` fails with MigrationHistoryError saying "must declare "a.id""
    And `replayed(table(), op.addColumn("a", "n", int, { fill: (c) => c.none }))` fails with MigrationHistoryError saying "Table "a" has no column "none""
    And `replayed(table(), op.addColumn("a", "n", int, { fill: untyped(() => () => 1) }))` fails with MigrationHistoryError saying "The database cannot call a function for "n""
    And `replayed(table(), op.addColumn("a", "n", int, { fill: untyped("x") }))` fails with MigrationHistoryError saying "n"
    And `replayed(op.createTable("f", { n: int }, { virtual: "x" }), op.dropColumn("f", "n"))` fails with MigrationHistoryError saying "is a view or a virtual table"

  Scenario: Each refusal of an argument names the call or the option
    Then `op.alterColumn("a", "n", untyped(1))` fails with ArgumentError saying "op.alterColumn() takes a table"
    And `op.alterColumn("a", "n", int, untyped({ x: 1 }))` fails with ArgumentError saying "op.alterColumn() has no option "x""
    And `op.alterColumn("a", "n", id)` fails with ArgumentError saying "leaves keys and indexes as they are"
    And `op.alterColumn("a", "n", int.references("a.id"))` fails with ArgumentError saying "leaves keys and indexes as they are"
    And `op.alterTable("a", { virtual: "x" })` fails with ArgumentError saying "has no option "virtual""
    And `op.addColumn("a", "", int)` fails with ArgumentError saying "A column's name"
    And `op.dropColumn("a", "n", untyped({ x: 1 }))` fails with ArgumentError saying "op.dropColumn() has no option "x""
    And `op.dropConstraint("a", "k", untyped({ x: 1 }))` fails with ArgumentError saying "op.dropConstraint() has no option "x""
    And `op.drop(untyped(undefined))` fails with ArgumentError saying "op.drop()"
    And `op.sql("x", untyped({ x: 1 }))` fails with ArgumentError saying "op.sql() has no option "x""
    And `op.data({}, () => {}, untyped({ x: 1 }))` fails with ArgumentError saying "op.data() has no option "x""
    And `op.data({}, untyped(1), { down: () => {} })` fails with ArgumentError saying "op.data() takes"
    And `replayed(table(), op.renameTable("a", ""))` fails with MigrationHistoryError saying "A table's new name"
    And `replayed(table(), op.renameColumn("a", "id", ""))` fails with MigrationHistoryError saying "A column's new name"
    And `migration(untyped(undefined))` fails with ArgumentError saying "migration()"
    And `migration(untyped({ name: 1, operations: [] }))` fails with ArgumentError saying "A migration needs a name"
    And `migration(untyped({ name: "a", after: "b", operations: [] }))` fails with ArgumentError saying "after is an array"
    And `migration(untyped({ name: "a", operations: op.dropTable("a") }))` fails with ArgumentError saying "takes an array of operations"
    And `history([]).migrations.flatMap((one) => [one, one.after, one.operations, op]).map(Object.isFrozen)` is `[true, true, true, true]`
    And `generate(untyped({ name: 1, empty: true, migrations: [] }))` fails with ArgumentError saying "a short name"
    And `(await generate({ name: "n".repeat(175), empty: true, online: false, migrations: [] })).name.length` is `190`
    And `(await generate({ name: "__a__b__", empty: true, migrations: [migration({ name: "x99990101000000_a", operations: [] })] })).name` matches `/^2\d{13}_a__b$/`
    And `generate(untyped({ name: "a", empty: 1, migrations: [] }))` fails with ArgumentError saying "empty must be one of: true, false"
    And `generate(untyped({ name: "a", online: 1, migrations: [] }))` fails with ArgumentError saying "online must be one of: true, false"
    And `generate(untyped({ name: "a", renames: [], migrations: [] }))` fails with ArgumentError saying "renames takes"
    And `generate({ name: "a", empty: true, renames: { a: "b" }, drops: ["c"], migrations: [] })` fails with ArgumentError saying "An empty migration takes no renames"
    And `up(engine, { migrations: [], retries: -1 })` fails with ArgumentError saying "retries must be"
    And `up(engine, { migrations: [], wait: -1 })` fails with ArgumentError saying "wait must be"
    And `up(untyped(await connect()), { migrations: [] })` fails with ArgumentError saying "It manages its own connection"
    And `(await caught(() => up(untyped(1), { migrations: [] }))).message` is `"up() takes an engine, not a number."`
    And `await Promise.all([up, down, status, verify, pendingSql, baseline].map(async (command) => (await caught(() => command(untyped(1), { migrations: [] }))).message.split(" ")[0]))` is `["up()", "down()", "status()", "verify()", "pendingSql()", "baseline()"]`
    And `await Promise.all([up, down, status, verify, pendingSql, baseline].map(async (command) => /^\w+\(\) takes/.exec((await caught(() => command(engine, untyped(undefined)))).message)?.[0].split(" ")[0]))` is `["up()", "down()", "status()", "verify()", "pendingSql()", "baseline()"]`
    And `generate(untyped(undefined))` fails with ArgumentError saying "generate()"
    And `ungenerated(untyped(undefined))` fails with ArgumentError saying "ungenerated()"

  Scenario: An expression is written with just the types that its values need
    Given I run:
      """js
      const upper = t.custom(t.text(), { toDatabase: (value) => String(value).toUpperCase(), fromDatabase: String });
      const columns = { n: int, s: t.varchar(3), u: upper, us: t.array(upper.nullable()), at: t.timestamp({ timezone: true }), "p q": t.boolean() };
      const written = (make) => checking(columns, make);
      """
    Then `await written((c) => and(c["p q"], c.u.in(["a"]), c.u.eq("b"), c.us.eq(["c", null])))` is `'and(c["p q"], c.u.in(["A"]), c.u.eq("B"), c.us.eq(["C", null]))'`
    And `await written((c) => and(c.s.eq(literal("a")), c.n.eq(literal(1, t.smallint())), c.n.gt(literal(1.5)), c.n.gt(literal(2n)), c.n.gt(literal("1.5", t.decimal(2, 1)))))` is `'and(c.s.eq("a"), c.n.eq(1), c.n.gt(1.5), c.n.gt(2n), c.n.gt(literal("1.5", t.decimal(2, 1))))'`
    And `await written(() => untyped(literalColumn("n")).eq(literal(1, t.float())))` is `'literalColumn("n").eq(literal(1, t.float()))'`
    And `await written(() => func.f(literal("a", t.varchar(1)), literal(1, t.smallint()), literal(1, t.float()), null))` is `'func.f("a", 1, literal(1, t.float()), null)'`
    And `await written(() => func.abs(literal(1)).eq(func.round(literal(1.5), 1)))` is `"func.abs(literal(1, t.integer())).eq(func.round(literal(1.5, t.float()), 1))"`
    And `await written((c) => func.length(func.replace(func.upper(c.s), "a", "b")).gt(1))` is `'func.length(func.replace(func.upper(c.s), "a", "b")).gt(1)'`
    And `await written((c) => caseWhen([[c["p q"], literal("2024-01-01", t.date())]], sql`x`).isNull())` is `'caseWhen([[c["p q"], literal("2024-01-01", t.date())]], sql`x`).isNull()'`
    And `await written((c) => c.n.lt(new Sequence("q").nextValue()))` is `'c.n.lt(new Sequence("q").nextValue())'`
    And `await written((c) => caseWhen([[c["p q"], literal(1, t.float())], [c.n.isNull(), null]], untyped(sql`x`)).isNull())` is `'caseWhen([[c["p q"], literal(1, t.float())], [c.n.isNull(), null]], sql`x`).isNull()'`
    And `await written((c) => caseWhen([[c["p q"], "2024-01-01"], [c.n.isNull(), null]], cast(c.s, t.date())).isNull())` is `'caseWhen([[c["p q"], "2024-01-01"], [c.n.isNull(), null]], cast(c.s, t.date())).isNull()'`
    And `await checking({ v: t.vector(1), é_$1: t.json(), "1a": int, "a-": int }, (c) => and(c.v.cosineDistance([1]).lt(c["1a"]), c.é_$1.containedBy({ a: 1, b: [] }), c["a-"].isNull()))` is `'and(c.v.cosineDistance([1]).lt(c["1a"]), c.é_$1.containedBy({ a: 1, b: [] }), c["a-"].isNull())'`
    And `await written((c) => c.n.in([]))` is `"sql`FALSE`"`
    And `await written((c) => sql`${c.n.notIn([])} OR ${null}`)` is `"sql`TRUE OR ${null}`"`
    And `await written(() => untyped(sql)(Object.assign(["a\r${"], { raw: ["x"] })))` is `"sql`a\\r\\${`"`
    And `written(() => sql`${new Catalog().table("b", { id })}`)` fails with UnsupportedError saying "an expression with a table in it"
    And `written(() => sql`${new Catalog().table("b", { id }).alias("x")}`)` fails with UnsupportedError saying "an expression with a table in it"
    And `written(() => exists(select(literal(1))))` fails with UnsupportedError saying "an expression with a exists in it"
    And `await operations(nothing, (m) => m.table("a", { x: t.array(t.timestamp({ timezone: true })), y: t.custom(t.timestamp({ timezone: true }), { toDatabase: (v) => untyped(v), fromDatabase: (v) => v }), z: t.timestamp({ timezone: false }), w: int.computed(new Catalog().table("b", { id }).c.id, { virtual: false }) }))` is:
      """js
      [
        'op.createTable("a", { x: t.array(t.timestamp({ timezone: true })), y: t.timestamp({ timezone: true }), z: t.timestamp(), w: t.integer().computed(literalColumn("id", t.integer()), { virtual: false }) })',
      ]
      """

  Scenario: A select is written as its SQL for each database that can run it
    Given viewing is `async (view) => /view: (.*) \}\)$/.exec((await operations(nothing, (m) => m.table("v", { n: int }, { view })))[0])[1].replace(/["'`]/g, "")`
    Then `await viewing({ sqlite: "SELECT 2", other: "SELECT 3", postgresql: select(sql`1`) })` is `"{ sqlite: SELECT 2, other: SELECT 3, postgresql: SELECT 1 }"`
    And `await viewing(select(new Catalog().table("a", { id }).c.id.label("n")))` matches `/^\{ sqlite: SELECT a.id AS n FROM a, /`
    And `await viewing(select(sql`1`).distinctOn(sql`2`))` is `"{ postgresql: SELECT DISTINCT ON (2) 1 }"`

  Scenario: A folder's migrations are its modules in order, whatever else their names contain
    Given I run:
      """js
      const { mkdirSync, writeFileSync } = process.getBuiltinModule("node:fs");
      const folder = (name, files) => {
        mkdirSync(tempPath(name));
        for (const [file, body] of Object.entries(files)) writeFileSync(tempPath(name) + "/" + file, body);
        return { dir: tempPath(name) };
      };
      const loading = (file, body = "") => status(engine, folder("of-" + file, { [file]: body }));
      """
    Then `loading("add_index.mjs")` fails with MigrationHistoryError saying "add_index.mjs is no migration"
    And `loading("index.two.cjs")` fails with MigrationHistoryError saying "index.two.cjs is no migration"
    And `loading("a.mjs", "throw { code: 'ERR_UNKNOWN_FILE_EXTENSION' }")` fails with MigrationHistoryError saying "a.mjs cannot be loaded: this process does not read TypeScript"
    And `error.cause` is `{ code: "ERR_UNKNOWN_FILE_EXTENSION" }`
    And `(await generate({ name: "d", empty: true, migrations: [], ...folder("mixed", { "a.js": "", "b.mjs": "", "c.mts": "" }) })).path` matches `/_d\.mts$/`
