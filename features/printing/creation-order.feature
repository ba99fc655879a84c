Feature: The order of creating and dropping

  Each object is created after what its SQL names, and dropped before it. Where two name each other, the surer mention
  wins: what is given in dependsOn, then what is read from or called, and last a word that merely is such a name. Given some
  tables and not a catalog, createAll makes what they need and carry, and nothing else.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const nameIn = (statement) => statement.match(/[a-z][^ (]*/)[0];
      const made = async (...objects) => (await creating("postgresql", (m) => objects.map((one) => (typeof one === "function" ? one(m) : m.add(one))))).map(nameIn).join(" ");
      const view = (name, query, rest = {}) => ({ kind: "view", name, sql: query, ...rest });
      const routine = (name, words = "()", kind = "function") => ({ kind, name, sql: `CREATE ${name}${words}` });
      const table = (name, columns = {}, options = {}) => (m) => m.table(name, { id, ...columns }, options);
      const only = async (run, declare) => {
        const statements = [];
        await run(createMockEngine(postgresqlFlavor, (statement) => statements.push(nameIn(statement.replaceAll('"', "")))), declare(new Catalog()));
        return statements.join(" ");
      };
      """

  Scenario: A name counts however it is quoted or cased, and not in a comment or inside a longer word
    Given after is `(query, name = "a") => made(view("b", query), view(name, "SELECT 1"))`
    Then `await Promise.all(["FROM a", "FROM A", 'FROM "a"', "FROM \x60a\x60", "FROM s.a", "-- c\nFROM a"].map((query) => after(query)))` is `Array(6).fill("a b")`
    And `await Promise.all(["SELECT 1", "SELECT 1 -- FROM a", "FROM a1", "FROM _a", "FROM aé", 'FROM "x a"', "FROM \x60x a\x60"].map((query) => after(query)))` is `Array(7).fill("b a")`
    And `[await after('FROM "my ""v"""', 'my "v"'), await after("FROM \x60my v\x60", "my v"), await after("FROM abc_1", "aBc_1")]` is `["my b", "my b", "aBc_1 b"]`
    And `await made(view("b", "FROM b"))` is `"b"`

  Scenario: Of two views that name each other, the one that is read from comes first
    Given against is `(query) => made(view("a", "SELECT b"), view("b", query))`
    Then `await Promise.all(["SELECT 1 FROM a", "from x join a", "FROM x, a", "FROM s.a", "INTO a", "UPDATE a", "FROM selection, a", "FROM regroup, a"].map(against))` is `Array(8).fill("a b")`
    And `await Promise.all(["a", "x, a", "SELECT a", "FROM x a", "fromage a", "therefrom a", "SELECT x, a"].map(against))` is `Array(7).fill("b a")`
    And `await Promise.all(["SELECT", "WHERE", "GROUP BY", "ORDER BY", "HAVING", "WINDOW"].map((word) => against("FROM x " + word + " y, a")))` is `Array(6).fill("b a")`
    And `await made(view("a", "FROM b"), view("b", "SELECT 1", { dependsOn: ["a"] }))` is `"a b"`
    And `await made(view("a", "SELECT b"), view("b", "SELECT a FROM a WHERE a"))` is `"a b"`
    And `await made(view("a", "FROM b"), view("b", "FROM c"), view("c", "SELECT a"))` is `"c b a"`
    And `made(view("a", "SELECT 1", { dependsOn: ["b"] }), view("b", "SELECT 1", { dependsOn: ["a"] }))` fails with ArgumentError saying "The view "b" and the view "a" depend on each other"
    And `made({ kind: "schema", name: "s", dependsOn: ["s.a"] }, table("a", {}, { schema: "s" }))` fails with ArgumentError saying "The table "s.a" and the schema "s" depend on each other"

  Scenario: A function waits for the types of its head, and may come before what only its body reads
    Given called is `(words, kind) => made(routine("f", words, kind), view("v", "SELECT f()"))`
    Then `await Promise.all(["(v)", "(base v)", "(ask v)", "() RETURNS SETOF v"].map((words) => called(words)))` is `Array(4).fill("v f")`
    And `await Promise.all(["() AS 'FROM v'", "() $$ FROM v $$", "() begin FROM v"].map((words) => called(words)))` is `Array(3).fill("check_function_bodies f v")`
    And `[await called("() AS 'FROM v'", "procedure"), await called("(v)", "procedure"), await called("(v)", "aggregate")]` is `["f v", "v f", "v f"]`
    And `await made(routine("f", "() AS 'g()'"), routine("g"))` is `"g f"`
    And `await made(routine("f", "() AS 'SELECT g'"), routine("g"))` is `"f g"`
    And `await made(routine("f", "() AS 'SELECT v'"), view("v", "SELECT 1"))` is `"v f"`
    And `await made(routine("f", "(SFUNC = g)", "aggregate"), routine("g", "()", "aggregate"))` is `"g f"`
    And `await made(routine("r", "(DIFF = g)", "type"), routine("g"))` is `"g r"`
    And `[await made({ kind: "domain", name: "d", sql: "AS g" }, routine("g")), await made({ kind: "domain", name: "d", sql: "CHECK (g(1))" }, routine("g"))]` is `["d g", "g d"]`
    And `await made(routine("f", "() AS 'nextval(s)'"), routine("s", "", "statistics"))` is `"s f"`
    And `await made(view("a", "SELECT b"), view("b", "SELECT 1 AS n FROM a"))` is `"a b"`
    And `await made(table("a", { n: t.integer().serverDefault(func.f()) }), routine("f", "() AS 'FROM a'"), view("v", "SELECT w"), view("w", "FROM v"))` is `"check_function_bodies f a v w"`
    And `await Promise.all(["trigger", "rule", "policy", "statement"].map((kind) => made(table("a"), view("v", "SELECT x"), { ...routine("x", "", kind), table: "a" })))` is `Array(4).fill("a v x")`
    And `await called("(alias v)")` is `"v f"`
    And `await Promise.all(["schema", "extension"].map((kind) => made({ kind, name: "x", dependsOn: ["w"] }, view("v", "FROM x"), view("w", "SELECT v"))))` is `["v w x", "v w x"]`

  Scenario: Kinds have an order of their own, and dependsOn and an object's table go before it
    When I run:
      """js
      const kinds = ["statistics", "procedure", "aggregate", "function", "type", "textSearchConfiguration", "textSearchDictionary", "collation"];
      const on = (kind, name, target, rest = {}) => ({ ...routine(name, "", kind), table: target, ...rest });
      """
    Then `await made(table("a"), ...kinds.map((kind, at) => routine("o" + at, "", kind)))` is `"o7 o6 o5 o4 a o3 o2 o1 o0"`
    And `await made({ kind: "enum", name: "e", values: [], dependsOn: ["g"] }, view("v", "SELECT 1"), on("trigger", "g", "v"))` is `"v g e"`
    And `await made({ kind: "enum", name: "e", values: [], dependsOn: ["g"] }, table("a"), routine("a"), on("trigger", "g", "a"))` is `"a g e a"`
    And `await made({ kind: "enum", name: "e", values: [], dependsOn: ["g"] }, table("a"), routine("g"), on("trigger", "g", "a"))` is `"g e a g"`
    And `await made(view("b", "1", { dependsOn: ["s.vV"] }), view("vV", "1"), view("vV", "1", { schema: "s" }))` is `"s.vV b vV"`
    And `made(view("b", "1", { dependsOn: ["c", "v"] }), view("c", "1"), view("v", "1", { schema: "s" }))` fails with ArgumentError saying "The view "b" depends on "v", which is not in its catalog"
    And `await made({ kind: "schema", name: "x", dependsOn: ["s.e"] }, { kind: "schema", name: "s" }, { kind: "enum", name: "e", schema: "s", values: [] })` is `"s s.e x"`
    And `await made(on("statement", "last", "a"), table("a", { b: t.integer().references("b.id") }), table("b", { a: t.integer().references("a.id") }))` is `"b a b last"`
    And `await made(table("heir", {}, { inherits: ["base"] }), table("base"))` is `"base heir"`
    And `await made(table("a", { n: t.integer().serverDefault(func.b()) }), table("b"))` is `"a b"`
    And `await made(routine("r", "(b)", "type"), table("a"), table("b", { a: t.integer().references("a.id") }))` is `"b r a b"`
    And `await made(table("d", { c: t.integer().references("c.id"), a: t.integer().references("a.id") }), table("c", { b: t.integer().references("b.id") }), table("b", { up: t.integer().references("b.id") }), table("a"))` is `"b a c d"`

  Scenario: A view of a select comes after the views, models and functions that the select uses
    When I run:
      """js
      const over = (query) => {
        const models = new Registry();
        class Early extends models.model("v", { id: t.integer() }, { view: "SELECT 1", primaryKey: ["id"] }) {}
        return made(view("b", query(Early)), view("v", "SELECT 1"));
      };
      const other = new Catalog().table("other", { v: t.text() });
      """
    Then `[await over((V) => select(V)), await over((V) => select(V.table.c.id)), await over((V) => select(other.c.v).where(exists(select(V.c.id))))]` is `["v b", "v b", "v b"]`
    And `await made(view("v", "SELECT b"), view("b", select(new Catalog().table("v", { id }).c.id)))` is `"v b"`
    And `await made(view("b", select(other.c.v).where(other.c.v.eq("FROM w"))), view("w", "SELECT 1"))` is `"b w"`

  Scenario: Some tables bring the types and functions that they use, their triggers and every extension
    When I run:
      """js
      const needing = (n, constraints = untyped([]), options = {}) => only(createAll, (m) => {
        for (const name of ["d", "a", "n", "integer", "raw", "ordering"]) m.add({ kind: "domain", name, sql: "int" });
        m.add(untyped(routine("my c", "", "collation")));
        m.add(untyped(routine("f")));
        m.add(untyped(routine("g", "() AS 'f(), v'")));
        m.add(untyped(view("v", "SELECT 1")));
        return m.table("a", { n }, { constraints, ...options });
      });
      const domain = t.native("d", "postgresql");
      const [word, call] = [sql`1 + f`, sql`f(1)`];
      const two = (m) => {
        m.add({ kind: "extension", name: "ext" });
        m.add({ kind: "sequence", name: "added" });
        const shared = t.enum(["x"], { native: "shared" });
        for (const name of ["a", "b"]) m.add({ ...routine(name + "_trigger", " " + name + "_fn()", "trigger"), table: name }), m.add(routine(name + "_fn"));
        m.add({ kind: "view", name: "inner_v", sql: "SELECT 1" });
        return [m.table("a", { shared, own: t.enum(["x"], { native: "own" }), n: t.integer().generated(new Sequence("added")) }), m.table("b", { shared }), m.table("v", { id }, { view: "FROM inner_v" })];
      };
      """
    Then `[await needing(t.integer()), await needing(t.text().serverDefault("f(), d")), await needing(t.integer().serverDefault(word))]` is `["a", "a", "a"]`
    And `[await needing(domain), await needing(t.array(domain)), await needing(t.text().collate("my c"))]` is `["d a", "d a", "my a"]`
    And `[await needing(t.integer().serverDefault(call)), await needing(t.integer().computed(func.f())), await needing(t.integer().computed(func.outer(func.f())))]` is `["f a", "f a", "f a"]`
    And `[await needing(t.integer(), (c) => [check(func.f(c.n).gt(0))]), await needing(t.integer(), undefined, { partitionBy: "HASH (f(1))" })]` is `["f a", "f a"]`
    And `[await needing(t.integer(), (c) => [index([func.f(c.n)])]), await needing(t.integer(), (c) => [index([c.n], { where: func.f().gt(0) })])]` is `["f a ix_a_n", "f a ix_a_n"]`
    And `await needing(t.integer().computed(func.g()))` is `"f g a"`
    And `await only(createAll, (m) => two(m)[1])` is `"ext shared b b_fn b_trigger"`
    And `await only(createAll, (m) => two(m)[2])` is `"ext inner_v v"`
    And `await only(createAll, (m) => (two(m), []))` is `""`
    And `await only(dropAll, (m) => two(m)[0])` is `"a own"`
    And `await only(dropAll, (m) => two(m).slice(1))` is `"v b"`
    And `await only(createAll, (m) => (m.add(routine("f")), m.add(routine("g")), m.table("v", { id }, { view: "SELECT 1", materialized: true, constraints: [index([func.f()], { name: "i" })] })))` is `"f v i"`

  Scenario: Listeners are called around each table and view that is made or dropped, and not for one that a database goes without
    When I run:
      """js
      const heard = async (run) => {
        const [m, log] = [new Catalog(), untyped([])];
        m.table("a", { id });
        m.table("v", { id }, { view: "SELECT 1" });
        m.table("absent", { id }, { view: { postgresql: untyped(null), mysql: "SELECT 1" } });
        m.add({ kind: "enum", name: "kept", values: [], keep: true });
        for (const event of ["beforeCreate", "afterCreate", "beforeDrop", "afterDrop"]) m.on(untyped(event), ({ name }) => void log.push(`${event} ${name}`));
        await run(createMockEngine(postgresqlFlavor, (statement) => log.push(nameIn(statement.replaceAll('"', "")))), m);
        return log.join(", ");
      };
      """
    Then `await heard(createAll)` is `"kept, beforeCreate a, a, afterCreate a, beforeCreate v, v, afterCreate v"`
    And `await heard(dropAll)` is `"beforeDrop v, v, afterDrop v, beforeDrop a, a, afterDrop a"`

  Scenario: A key to its own table is added afterwards only where it needs a unique index
    When I run:
      """js
      const own = async (...constraints) => (await creating("postgresql", table("a", { x: t.integer(), y: t.integer() }, { constraints }))).at(-1).split(" ")[0];
      const [key, uniquely] = [foreignKey(["id", "x"], "a", ["x", "y"]), (...columns) => index(columns, { unique: true })];
      """
    Then `[await own(key, uniquely("y", "x")), await own(key, uniquely("id"), uniquely("x", "y"), unique(["x"]))]` is `["ALTER", "ALTER"]`
    And `[await own(key, index(["x", "y"])), await own(key, uniquely("x", "id")), await own(key, uniquely("x", "y", "id"))]` is `["CREATE", "CREATE", "CREATE"]`
    And `[await own(key, uniquely("x", "y"), unique(["x", "y"])), await own(foreignKey(["x"], "a", ["id"]), uniquely("id"))]` is `["CREATE", "CREATE"]`

  Scenario: SQLite puts off its checks to drop a cycle, and drops no table whose cascade would reach one that has lost a parent
    When I run:
      """js
      const [plain, cascading] = [(to) => t.integer().references(to + ".id"), (to) => t.integer().references(to + ".id", { onDelete: "cascade" })];
      const dropped = async (name, ...tables) => (await dropping(name, (m) => tables.map((one) => one(m)))).map(nameIn).join(" ");
      const ring = (toQ) => [table("p", { q: plain("q") }), table("q", { c: plain("c") }), table("c", { p: plain("p"), q: toQ("q") })];
      """
    Then `await dropped("sqlite", table("a"), table("b", { a: cascading("a") }))` is `"b a"`
    And `await dropped("sqlite", table("a"), table("b", { a: plain("a"), up: plain("b") }))` is `"defer_foreign_keys b a"`
    And `await dropped("sqlite", ...ring(plain))` is `"defer_foreign_keys p q c"`
    And `await dropped("sqlite", ...ring(cascading), table("v", {}, { view: "SELECT 1" }))` is `"defer_foreign_keys v p c q"`
    And `await dropped("postgresql", ...ring(cascading))` is `"c c p q c"`
    And `await dropped("sqlite", table("p", { q: plain("q") }), table("q", { d: plain("d") }), table("d", { c: plain("c"), q: cascading("q") }), table("c", { p: plain("p"), d: cascading("d") }))` is `"defer_foreign_keys p c d q"`
    And `(await creating("sqlite", (m) => ring(plain).map((one) => one(m)))).map(nameIn)` is `["c", "q", "p"]`
