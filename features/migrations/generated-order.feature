@requires:migrations
Feature: What a generated migration touches, and in which order

  It changes only what differs, and what stands on that. Whatever makes way for a change is made again after it.

  Background:
    Given the "evolving" tables
    And I run:
      """js
      const int = t.integer(), big = t.bigint();
      const brief = (lines) => lines.map((line) => /^op\.(\w+)\((?:"([\w.]+)"(?:, "(\w+)")?|\{ kind: "\w+", name: "(\w+)")/.exec(line).slice(1).filter(Boolean).join(" ")).join(", ");
      // `declare` is called for the models as they were, and then with `late` for the models as they are.
      const written = (declare, options = {}) => operations((m) => declare(m, false), (m) => declare(m, true), options);
      const steps = async (declare, options = {}) => brief(await written(declare, options));
      """

  Scenario: A check or an index is made anew when a column in its expression takes other values
    Given I run:
      """js
      const remade = async (from, to, constraint = (c) => check(c.X.isNotNull())) =>
        (await steps((m, late) => m.table("a", { id, X: late ? to : from, y: late ? big : int }, { constraints: (c) => [constraint(c)] }))).includes("dropConstraint");
      """
    Then `[await remade(int, big), await remade(t.decimal(5, 1), t.decimal(5, 2)), await remade(t.enum(["p", "q"]), t.enum(["p"]))]` is `[true, true, true]`
    And `[await remade(t.varchar(1), t.varchar(2)), await remade(t.enum(["p"]), t.enum(["p", "q"])), await remade(int, int.nullable())]` is `[false, false, false]`
    And `await Promise.all([(c) => index([c.id], { where: c.X.isNull() }), (c) => index([func.abs(c.X)], { name: "i" }), (c) => index([c.X])].map((one) => remade(int, big, one)))` is `[true, true, false]`

  Scenario: An unnamed constraint is content with any name, and a named one only with its own
    Given naming is `(from, to) => steps((m, late) => m.table("a", { id }, { constraints: (late ? to : from).map((name) => unique(["id"], { name })) }))`
    Then `await naming(["u"], [undefined])` is `""`
    And `await naming(["u", "v"], [undefined, "u"])` is `""`
    And `await naming(["u"], ["v"])` is `"dropConstraint a u, addConstraint a"`
    And `await naming(["u"], ["u", undefined])` is `"addConstraint a"`
    And `await written((m, late) => [m.table("a", { id, N: int, k: int }, { constraints: (c) => (late ? [unique([c.k]), check(c.N.gt(c.id))] : []) }), m.table("b", { id }, { constraints: late ? [index(["id"], { name: "uq_a_k" })] : [] })])` matches `[/name: "uq_a_k_2"/, /name: "ck_a_id_N_\w{8}"/, /name: "uq_a_k"/]`
    And `await written((m, late) => m.table("a", { id }, { constraints: late ? [] : [unique(["id"], { name: "k" }), index(["id"], { name: "k" })] }))` is `['op.dropConstraint("a", unique(["id"], { name: "k" }))', 'op.dropConstraint("a", "k")']`

  Scenario: Only what stands on a change makes way for it
    Given I run:
      """js
      const around = (kind, words, change = "type") => steps((m, late) => {
        m.table(late && change === "table" ? "b" : "a", { id, ...(!(late && change === "drop") && { [late && change === "name" ? "k" : "n"]: late && change === "type" ? big : late && change === "null" ? int.nullable() : int }) });
        m.add({ kind, name: "o", sql: words, ...(/trigger|rule|policy|statement/.test(kind) && { table: "a" }) });
      }, { name: { renames: { "a.n": "k" } }, table: { renames: { a: "b" } }, drop: { drops: ["a.n"] } }[change]);
      const kinds = (names) => Promise.all(names.split(" ").map((kind) => around(kind, "SELECT n FROM a")));
      """
    Then `await kinds("view materializedView trigger rule policy statistics event")` is `Array(7).fill("drop o, alterColumn a n, create o")`
    And `await kinds("function procedure statement type virtualTable")` is `Array(5).fill("alterColumn a n")`
    And `await around("view", "SELECT n FROM a", "null")` is `"alterColumn a n"`
    And `await around("view", "SELECT n FROM a", "name")` is `"drop o, renameColumn a n, create o"`
    And `await around("view", "SELECT id FROM a", "name")` is `"renameColumn a n"`
    And `await around("view", "SELECT id, * FROM a", "drop")` is `"drop o, dropColumn a n, create o"`
    And `await around("view", "SELECT id FROM a", "table")` is `"drop o, renameTable a b, create o"`
    And `await around("view", "SELECT  * FROM a")` is `"drop o, alterColumn a n, create o"`
    And `await steps((m, late) => [m.table("a", { id, n: late ? big : int, k: late ? big : int }), m.table("b", { id }), ...[["o", "SELECT n FROM a, b"], ["p", "SELECT id FROM b"], ["q", "SELECT id FROM p"]].map(([name, words]) => m.add({ kind: "view", name, sql: words }))])` is `"drop o, alterColumn a n, alterColumn a k, create o"`
    And `await around("view", "SELECT n FROM other")` is `"alterColumn a n"`
    And `await around("view", { sqlite: ["SELECT id FROM a", "n"], mysql: null })` is `"drop o, alterColumn a n, create o"`
    And `await steps((m, late) => [m.table("a", { id, n: late ? big : int, [late ? "q" : "p"]: int }), m.add({ kind: "view", name: "o", sql: "SELECT n FROM a" })], { renames: { "a.p": "q" } })` is `"drop o, renameColumn a p, alterColumn a n, create o"`

  Scenario: An object that tables may stand on is altered, and any other is dropped and created
    Given I run:
      """js
      const changed = (kind) => steps((m, late) => m.add({ kind, name: "o", comment: String(late), ...(kind === "enum" ? { values: ["p"] } : /schema|extension|sequence/.test(kind) ? {} : { sql: "x", ...(kind === "aggregate" && { arguments: "int" }) }) }));
      const calling = (body, type, gone = false) => steps((m, late) => {
        m.table("a", { id, n: late ? type : int });
        if (!(late && gone)) m.add({ kind: "function", name: "f", sql: late ? body : "old" });
        m.add({ kind: "trigger", name: "g", table: "a", sql: "EXECUTE FUNCTION f()" });
      });
      """
    Then `await Promise.all("schema extension enum domain sequence function procedure aggregate".split(" ").map(changed))` is `Array(8).fill("alter o")`
    And `await Promise.all(["type", "collation", "view"].map(changed))` is `Array(3).fill("drop o, create o")`
    And `await calling("new", big)` is `"drop g, alter f, alterColumn a n, create g"`
    And `await calling("old", big)` is `"alterColumn a n"`
    And `await calling("new", int.nullable())` is `"alter f, alterColumn a n"`
    And `await calling("old", int, true)` is `"drop g, drop f, create g"`
    And `await steps((m, late) => [m.table("a", { id, n: late ? big : int }), late || ["type", "view"].map((kind) => m.add({ kind, name: kind, sql: "x" }))])` is `"drop view, alterColumn a n, drop type"`
    And `await steps((m, late) => m.table("v", { id }, { view: late ? "SELECT 2" : "SELECT 1" }))` is `"dropTable v, createTable v"`
    And `await steps((m, late) => [m.table("v", { id }, { view: "SELECT 1" }), m.table("a", { id }, late ? { comment: "c" } : {})])` is `"alterTable a"`
    And `await steps((m, late) => m.add({ kind: "schema", name: late ? "s" : "r" }))` is `"create s, drop r"`
    And `await steps((m, late) => [m.add({ kind: "schema", name: "r" }), late || m.add({ kind: "schema", name: "s" })])` is `"drop s"`

  Scenario: What is new waits for the tables that it stands on
    Given I run:
      """js
      const adding = (declare, columns = {}) => steps((m, late) => [m.table("a", { id, n: late ? big : int, ...(late && columns) }), m.table("p", { id }), late && declare(m)]);
      const object = (kind, more = {}) => (m) => m.add({ kind, name: "o", sql: "x", ...more });
      """
    Then `await adding(object("function"))` is `"create o, alterColumn a n"`
    And `await adding(object("virtualTable"))` is `"alterColumn a n, create o"`
    And `await adding((m) => [object("statement", { table: "a" })(m), m.add({ kind: "view", name: "v", sql: "x" })])` is `"alterColumn a n, create v, create o"`
    And `await adding((m) => [m.add({ kind: "view", name: "v", sql: "x" }), object("function", { dependsOn: ["v"] })(m)])` is `"alterColumn a n, create v, create o"`
    And `await adding((m) => [m.add({ kind: "view", name: "v", sql: "x" }), object("function", { sql: "CREATE FUNCTION o() AS $$ SELECT * FROM v $$" })(m)])` is `"create o, alterColumn a n, create v"`
    And `await adding((m) => m.table("b", { id }, { inherits: ["p"] }))` is `"createTable b, alterColumn a n"`
    And `await adding((m) => m.table("b", { id }, { inherits: ["p", "a"] }), { up: int.references("b.id"), me: int.references("a.id") })` is `"addColumn a up, addColumn a me, alterColumn a n, addConstraint a, createTable b, addConstraint a"`
    And `await adding((m) => m.table("b", { id, up: int.references("a.id") }, { inherits: ["a"] }))` is `"alterColumn a n, createTable b, addConstraint b"`
    And `await adding((m) => m.table("b", { id, up: int.references("p.id") }))` is `"createTable b, alterColumn a n"`
    And `await steps((m, late) => m.table("a", { id, ...(late && { x: int.computed(sql`y`), y: int }), p: int.computed(late ? sql`q` : sql`id`), q: late ? big : int }))` is `"addColumn a y, addColumn a x, alterColumn a q, alterColumn a p"`
    And `await steps((m, late) => [m.table("a", { id }, { constraints: late ? [] : [unique(["id"])] }), late && m.table("b", { id }, { constraints: [index(["id"])] })])` is `"createTable b, dropConstraint a"`
    And `await steps((m, late) => [m.table("a", { id }, { constraints: late ? [] : [index(["id"], { name: "i" }), index(["id"], { name: "j" })] }), late && ["i", "k"].map((name) => m.table(name, { id }, { constraints: [index(["id"], { name })] }))])` is `"dropConstraint a i, dropConstraint a j, createTable i, createTable k"`
    And `await steps((m, late) => [m.table("a", { id }, { constraints: late ? [] : [index(["id"], { name: "i" })] }), late && m.table("b", { id }, { constraints: [index(["id"], { name: "j" })] })])` is `"createTable b, dropConstraint a i"`
    And `await steps((m, late) => [m.table("p", { id }), late || m.table("b", { id, up: int.references("p.id").index() })], { drops: ["b"] })` is `"dropTable b"`

  Scenario: Online forms are asked for only on tables that are there, and only where a database has them
    Given online is `async (declare) => (await written(declare, { online: true })).map((line) => line.includes("online: true"))`
    Then `await online((m, late) => m.table("a", { id, p: late ? int : int.nullable(), q: late ? big : int, r: late ? int.computed(sql`id`) : int.nullable() }))` is `[true, false, false]`
    And `await online((m, late) => m.table("a", { id }, { partitionBy: "HASH (id)", constraints: late ? [index(["id"])] : [] }))` is `[false]`
    And `await online((m, late) => [m.table("a", { id, n: late ? big : int }), late && m.table("b", { id: id.references("a.id") })])` is `[false, false, false]`
    And `await written((m, late) => m.table("a", { id, p: late ? int : int.nullable() }, { constraints: late ? [] : [index(["id"])] }))` is `['op.dropConstraint("a", "ix_a_id")', 'op.alterColumn("a", "p", t.integer())']`

  Scenario: A new column is filled with what the library would give a new row, if that is a constant
    Given I run:
      """js
      const fill = async (type) => /\{ fill: (.*) \}\)$/.exec((await operations((m) => m.table("a", { id }), (m) => m.table("a", { id, x: type })))[0])?.[1];
      const one = select(literal(1)), [other, own] = [new Catalog(), new Catalog()];
      other.table("b", { id, x: int.default(1) });
      own.table("a", { id, x: int.default(2) });
      """
    Then `await Promise.all([int.default(0), int.version(), t.timestamp().default(func.now()), t.json().default({ a: undefined, ["__proto__"]: 1, "b c": {} })].map(fill))` is `["0", "1", "func.now()", '{ ["__proto__"]: 1, "b c": {} }']`
    And `await Promise.all([int.default(() => 1), int.default(untyped(one)), int.default(untyped(one.scalarSubquery())), int.default(1).nullable(), int.default(1).serverDefault(2)].map(fill))` is `Array(5).fill(undefined)`
    And `(await generate({ name: "a", models: [other, own], migrations: [migration({ name: "first", operations: [op.createTable("a", { id })] })] })).source` matches `/fill: 2/`
    And `await written((m, late) => m.table("a", { id, ...(!late && { x: int, y: int.identity() }) }), { drops: ["a.x", "a.y"] })` is `['op.dropColumn("a", "y")', 'op.dropColumn("a", "x", { down: { fill: 0 } })']`

  Scenario: A key is written on its column only if that says all about it
    Given I run:
      """js
      const making = async (columns, constraints = untyped([]), options = {}) => (await operations(nothing, (m) => m.table("a", columns, { constraints, ...options })))[0].replaceAll("t.integer()", "int").replace(/^op.createTable\("a", |\)$/g, "");
      """
    Then `await making({ n: int.index(), m: int.unique().references("a.n", { onDelete: "cascade", name: "f" }) })` is `'{ n: int.index(), m: int.unique().references("a.n", { onDelete: "cascade", name: "f" }) }'`
    And `await making({ n: int, m: int }, [unique(["n"]), unique(["m"]), unique(["n", "m"])])` is `'{ n: int.unique(), m: int.unique() }, { constraints: [unique(["n", "m"])] }'`
    And `await making({ n: int }, [unique(["n"]), unique(["n"], { name: "u" })])` is `'{ n: int }, { constraints: [unique(["n"]), unique(["n"], { name: "u" })] }'`
    And `await making({ n: int }, (c) => [index([c.n.desc()])])` is `'{ n: int }, { constraints: (c) => [index([c.n.desc()], { name: "ix_a_n" })] }'`
    And `await making({ n: int }, (c) => [index([c.n, func.abs(c.n)], { name: "ix_a_n" })])` is `'{ n: int }, { constraints: (c) => [index(["n", func.abs(c.n)], { name: "ix_a_n" })] }'`
    And `await making({ "p.q": int, n: int }, [foreignKey(["n"], "a", ["p.q"])])` is `'{ "p.q": int, n: int }, { constraints: [foreignKey(["n"], "a", ["p.q"])] }'`
    And `await making({ n: int.nullable(), m: int.nullable() }, [primaryKey(["n"])])` is `'{ n: int.nullable(), m: int.nullable() }, { constraints: [primaryKey(["n"])] }'`
    And `await making({ a1: int, "1a": int })` is `'{ a1: int, "1a": int }'`
    And `await making({ 12: int, a: int })` is `'[int.named("12"), int.named("a")]'`
    And `await making({ id, m: int.nullable().unique() })` is `"{ id: int.primaryKey(), m: int.nullable().unique() }"`
    And `(await operations(nothing, (m) => [m.table("p", { id }), m.table("p", { id }, { schema: "s" }), m.table("a", { id: id.references("p.id", { inDefaultSchema: true }) }, { schema: "s" })])).at(-1)` matches `/constraints: \[foreignKey\(\["id"\], "p", \["id"\], \{ inDefaultSchema: true \}\)\]/`
    And `await written((m, late) => m.table("a", { id }, late ? {} : { comment: "c" }))` is `['op.alterTable("a", {})']`
    And `(await historyOf((m) => m.table("a\nb", { id }), nothing, { drops: ["a\nb"] })).source` matches `/^import \{ migration, op \} from "alkahest\/migrate";\n\n\/\/ Loses data: the table a b is dropped.\n/`

  Scenario: The notes leave out what is new, and what holds no rows
    Given noted is `(declare, options = {}) => risks((m) => declare(m, false), (m) => declare(m, true), options)`
    Then `await noted((m, late) => late || [m.table("a", { id }), m.table("v", { id }, { view: "x" }), m.add({ kind: "virtualTable", name: "f", sql: "x" }), m.add({ kind: "schema", name: "s" })], { drops: ["a", "f"] })` is `["loses data: the table a is dropped.", "breaks the running release: it may still use a.", 'loses data: the virtual table "f" is dropped.']` in any order
    And `await noted((m, late) => m.table("a", { id, ...(!late && { x: int.computed(sql`id`) }) }))` is `["breaks the running release: it may still use a.x."]`
    And `await noted((m, late) => m.table("a", { id, ...(late && { x: int.identity(), y: int.serverDefault(1), z: int.nullable() }) }))` is `["blocks writers: a.x is worked out for every row."]`
    And `await noted((m, late) => m.table("a", { id, x: int.computed(late ? sql`id` : sql`1`), y: t.varchar(1).comment(String(late)), z: t.boolean().nullable().comment(String(late)) }))` is `["blocks writers: changing a.x may read or copy the whole table."]`
    And `await noted((m, late) => m.table("a", { id }, { constraints: late ? [index(["id"]), check(sql`id > 0`, { name: "k", notValid: true })] : [] }))` is `['blocks writers: making the index "ix_a_id" of a reads the whole table. See the option online.']`
    And `await noted((m, late) => late && [m.table("a", { id: id.references("b.id") }), m.table("b", { id: id.references("a.id") })])` is `[]`
    And `(await noted((m, late) => m.table("a", { id, x: late ? t.varchar(1) : t.text().nullable() })))[0]` is `"can fail on existing rows: a.x becomes NOT NULL. A fill gives its NULLs a value. a.x goes from text to varchar(1), which holds fewer values."`

  Scenario: A check for changes that no migration holds names each in a few words
    Given I run:
      """js
      const migrations = [migration({ name: "first", operations: [op.createTable("a", { id, n: int, m: int }, { constraints: [unique(["n", "m"])] })] })];
      const models = new Catalog();
      models.table("a", { id, n: int, k: int.index() }, { constraints: [check(sql`n > 0`, { name: "c" })] });
      models.table("alkahest_migrations", { id });
      """
    Then `await ungenerated({ migrations, models })` is `["drop unique key on (n, m) of a", "add column a.k", "drop column a.m", 'add check "c" of a', 'add index "ix_a_k" of a']`
    And `(await ungenerated({ dir: tempPath("none"), models: [[[models]]] }))` is `["create table a"]`
    And `ungenerated({ migrations, models: [[[[models]]]] })` fails with ArgumentError saying "They are an array with none."
    And `ungenerated(untyped({ migrations, models, name: "a" }))` fails with ArgumentError saying "ungenerated() has no option "name""

  Scenario: A change of type is noted only where it may lose a value or needs an expression
    Given I run:
      """js
      const verdicts = (...pairs) => Promise.all(pairs.map(async ([from, to]) => /which (holds|needs)/.exec((await risks((m) => m.table("a", { x: from }), (m) => m.table("a", { x: to }))).join())?.[1] ?? "safe"));
      const words = t.text(), doc = t.json();
      """
    Then `await verdicts([int, words], [doc, words], [t.varchar(1), words], [t.char(2), t.char(3)], [t.char(2), t.varchar(2)], [t.vector(2), doc], [t.vector(2), t.vector(2).native("halfvec(2)", "postgresql")], [t.real(), t.real().native("float4", "postgresql")], [t.decimal(5, 2), t.decimal(6, 2)], [t.tsvector(), t.tsvector().native("TEXT", "sqlite")], [t.smallint(), int], [t.binary(1), t.binary()])` is `Array(12).fill("safe")`
    And `await verdicts([words, doc], [t.decimal(5, 2), t.decimal(9, 1)], [int, t.decimal(30, 0)], [t.vector(2), t.vector(3)], [words, t.enum(["p"])], [int, t.smallint()], [t.timestamp(), t.date()], [words, t.boolean()])` is `Array(8).fill("holds")`
    And `await verdicts([doc, t.array(int)], [int, doc], [doc, int], [words, t.array(words)], [t.array(words), words], [words, t.vector(1)], [words, t.binary()], [t.tsvector(), words], [t.timestamp(), t.time()], [t.date(), int], [t.array(int), t.array(words)])` is `Array(11).fill("needs")`
