Feature: A PostgreSQL driver made from one function

  `postgresqlMethods(run)` gives an adapter its transactions and cursors, and the look at a table's real columns that
  decides whether rows can share a statement. `run` here takes notes and gives the answers that a scenario has written out.

  Background:
    Given I run:
      """js
      const [ran, answers, real] = untyped([[], {}, { columns: {}, plain: true, ruled: "{}" }]);
      const nameIn = (text) => text.replace(/alkahest_\w{1,8}_(?=\d)/, "c");
      async function run(sql, values) {
        // A column's name, type, category, element type, element category, whether it has an array type, and its default.
        const looks = sql.includes("pg_attribute");
        const rows = Object.entries(real.columns).map(([name, [type, category = "S", element = null, hasArray = "true", fallback = null]]) => [name, type, category, element, null, hasArray, fallback, String(real.plain), real.ruled]);
        ran.push(looks ? `look ${values}` : sql.includes("pg_cursors") ? nameIn(`find ${values}`) : nameIn(sql));
        const answer = looks ? { rows } : answers[sql.split(" ")[0]];
        if (answer instanceof Error) throw answer;
        if (values.length > 0 && !sql.includes("$")) throw new Error("There are values, and no placeholder.");
        return { columns: ["id"], rows: [], rowCount: sql.includes("unnest") ? 2 : 1, command: sql.split(" ")[0], ...structuredClone(answer) };
      }
      const link = untyped(postgresqlMethods(run));
      const told = async (...steps) => { ran.length = 0; for (const step of steps) await (typeof step === "string" ? link.execute(step, []) : step()); return ran.splice(0); };
      const dialect = { ...postgresqlDialect, createDriver: () => ({ connect: async () => ({ ...link, raw: null, serverVersion: "17", alive: true, close() {} }) }) };
      const own = newSession({}, createEngine("postgresql://db.invalid/d", { dialect }));
      const modelOf = (columns, name = "lots", options = {}) => untyped(class extends untyped(new Registry()).model(name, { id: t.integer().primaryKey().generated(), ...columns }, options) {});
      const twoOf = async (Model) => { const lots = [1, 2].map((id) => own.add(new Model({ id }))); await own.commit(); return lots; };
      const updating = (lots, a) => () => (lots.forEach((lot) => (lot.a = a)), own.flush());
      """

  Scenario: The methods follow a transaction by the server's command tags, and never take a rollback for a commit
    Given opens is `async (...statements) => { const all = []; for (const sql of statements) await told(sql), all.push(link.inTransaction()); return all; }`
    Then `[link.inTransaction(), await told(() => link.begin({ readOnly: true })), link.inTransaction()]` is `[false, ["BEGIN READ ONLY"], true]`
    And `[await told(link.commit), link.inTransaction(), await told("START", link.rollback), link.inTransaction()]` is `[["COMMIT"], false, ["START", "ROLLBACK"], false]`
    And `await opens("SELECT 1 TO", "START TRANSACTION", "SELECT 1", "ROLLBACK to a", "COMMIT AND  CHAIN", "COMMIT", "BEGIN", "ROLLBACK")` is `[false, true, true, true, true, false, true, false]`
    And `((answers.COMMIT = { command: "ROLLBACK" }), await caught(link.commit()))` matches `{ code: "25P02", message: /Nothing was committed/ }`
    And `((answers.DROP = new RangeError("no")), link.execute("DROP", []))` fails with RangeError
    And `link.execute("SELECT", Array(65536).fill(1))` fails with StatementError saying "at most 65535"

  Scenario: A cursor from the methods is held outside a transaction, and closed only while it exists
    Given streaming is `async () => { const cursor = await link.openCursor("SELECT 1", []); await cursor.read(2), await cursor.close(); }`
    Then `await told(streaming)` is `["DECLARE c1 NO SCROLL CURSOR WITH HOLD FOR SELECT 1", "FETCH FORWARD 2 FROM c1", "find c1"]`
    And `((answers.SELECT = { rows: [[1]] }), await told("BEGIN", streaming))` is `["BEGIN", "DECLARE c2 NO SCROLL CURSOR FOR SELECT 1", "FETCH FORWARD 2 FROM c2", "find c2", "CLOSE c2"]`
    And `((answers.SELECT = new Error("aborted")), (await told(streaming)).at(-1))` is `"find c3"`

  Scenario: PostgreSQL rows share an UPDATE only where the real column takes an array of the declared type
    Given shares is `async ([type, value, ...column]) => { real.columns = { id: ["int8", "N"], a: column }; return (await told("ALTER", updating(await twoOf(modelOf({ a: type.nullable() })), value))).at(-1).includes("unnest"); }`
    And each is `async (cases) => { const all = []; for (const one of cases) all.push(await shares(one)); return all; }`
    And I run:
      """js
      const alike = untyped([
        [t.smallint(), 1, "int4"], [t.integer(), 1, "numeric"], [t.bigint(), 1n, "int2"], [t.decimal(5, 1), "1", "numeric"], [t.boolean(), true, "bool"],
        [t.date(), "2024-01-02", "date"], [t.time(), "01:02:03", "time"], [t.timestamp(), new Date(0), "timestamp"], [t.timestamp(), new Date(0), "timestamptz"],
        [t.uuid(), crypto.randomUUID(), "uuid"], [t.binary(), new Uint8Array(1), "bytea"], [t.float(), 1, "float8"], [t.real(), 1, "float4"],
      ]);
      const lists = untyped([[t.text(), "varchar"], [t.varchar(1), "text"], [t.enum(["a"]), "text"], [t.json(), "jsonb"], [t.array(t.integer()), "int4"]]);
      """
    Then `await each(alike)` is `Array(13).fill(true)`
    And `await each(alike.flatMap(([type, value, name]) => [[type, value, "_" + name], [type, value, name + "range"]]))` is `Array(26).fill(false)`
    And `await each(lists.map(([type, element]) => [t.array(type), [], "_x", "A", element]))` is `Array(5).fill(true)`
    And `await each(lists.flatMap(([type, element]) => [[t.array(type), [], "_x", "A", "ci" + element], [t.array(type), [], "_x", "A", element + "2"], [t.array(type), [], "x", "U", element]]))` is `Array(15).fill(false)`
    And `await each([[t.text(), "a", "citext"], [t.json(), 1, "json", "U"], [t.text(), "a", "_text", "A"], [t.text(), "a", "pair", "C"], [t.text(), "a", "box", "G", null, "false"]])` is `[true, true, false, false, false]`
    And `((real.plain = false), await each([alike[0]]))` is `[false]`

  Scenario: What was learnt of a PostgreSQL table is kept until something may have changed it
    Given lots is `await twoOf(modelOf({ a: t.integer().nullable() }, 'my"lots', { schema: "s" }))`
    And writing is `() => updating(lots, (lots[0].a ?? 0) + 1)()`
    And looks is `async (...steps) => (await told(...steps, writing)).filter((sql) => sql.startsWith("look")).length`
    And each is `async (...steps) => { const all = []; for (const step of steps) all.push(await looks(step)); return all; }`
    Then `await told(writing)` matches `["BEGIN", 'look "s"."my""lots"', /unnest/]`
    And `[await looks(), ((real.columns = { a: ["int4"] }), await looks()), await looks()]` is `[1, 1, 0]`
    And `await each("SELECT 1", "INSERT", "MERGE", "SHOW", "LOCK", "NOTIFY", "SET work_mem = 1", "RESET work_mem", "ROLLBACK TO a")` is `Array(9).fill(0)`
    And `await each("ALTER TABLE", "UNLOCK", "SET search_path = a", "SET ROLE a", "RESET ALL", "SELECT SET_CONFIG()")` is `Array(6).fill(1)`
    And `await each("ROLLBACK TO a", "ROLLBACK TO a", () => own.commit(), () => own.commit(), "CREATE", () => own.rollback(), () => own.rollback())` is `[1, 1, 1, 0, 1, 1, 0]`
    And `((answers.SHOW = new Error("no")), await looks(() => caught(link.execute("SHOW", []))))` is `1`

  Scenario: Where a PostgreSQL rule forbids RETURNING, a key is drawn from its default first
    Given Lot is `modelOf({ a: t.integer() })`
    And inserting is `async (ruled, fallback) => { Object.assign(real, { ruled, columns: { id: ["int4", "N", null, "true", fallback] } }); await own.rollback(); own.add(new Lot({ a: 1 })); return (await told("ALTER", () => own.flush())).slice(3); }`
    And I run `answers.INSERT = answers.SELECT = { rows: [[7]] }`
    Then `await inserting("{2,4}", "next()")` matches `[/^INSERT .* RETURNING/]`
    And `await inserting("{3}", "next()")` matches `["SELECT next()", /^INSERT (?!.*RETURNING)/, /^SELECT/]`
    And `(await told(() => own.execute(insert(Lot.table).values(untyped({ a: 1 }))))).at(-1)` matches `/^INSERT (?!.*RETURNING)/`
    And `inserting("{3}", null)` fails with InvalidRequestError saying "Give each row its key"

  Scenario: PostgreSQL's batch takes an array for each column, unless unnest would mistake its type
    Given I run:
      """js
      const tableOf = (name, a, options) => untyped(new Catalog().table(name, { id: t.integer(), k: t.bigint(), a, m: a }, options));
      const batch = (table, rowCount, more) => postgresqlFlavor.arrayBatch({ table, rowCount, ...more })?.replaceAll('"', "").replaceAll("alkahest_batch", "b");
      const inserts = (table, rowCount = 17, returning = []) => batch(table, rowCount, { kind: "insert", columns: [table.c.id, table.c.a], returning });
      const updates = (table, rowCount) => batch(table, rowCount, { kind: "update", set: [table.c.a, table.c.m], where: [table.c.id, table.c.k] });
      const [texts, lists] = [tableOf("lots", t.text()), tableOf("lots", t.array(t.integer()))];
      const typed = (type, more) => ({ ...texts, name: "lots", c: { id: texts.c.id, a: { name: "a", type: sqlType(type, more) } } });
      const hides = (name) => inserts(tableOf(name, t.json())) === undefined;
      """
    Then `[inserts(texts, 16), batch(texts, 17, { kind: "insert", columns: [], returning: [] })]` is `[undefined, undefined]`
    And `inserts(texts)` is `"INSERT INTO lots (id, a) SELECT c0, c1 FROM unnest($1::integer[], coalesce($2, ARRAY[(NULL::lots).a])) WITH ORDINALITY AS batch (c0, c1, n) ORDER BY n"`
    And `inserts(lists, 17, untyped([lists.c.id, lists.c.k]))` is `"INSERT INTO lots (id, a) SELECT c0, c1::integer[] FROM unnest($1::integer[], $2::text[]) WITH ORDINALITY AS batch (c0, c1, n) ORDER BY n RETURNING id, k"`
    And `updates(tableOf("lots", t.date()), 501)` is `"UPDATE lots SET a = b.c0, m = b.c1 FROM unnest($1::date[], $2::date[], $3::integer[], $4::bigint[]) AS b (c0, c1, c2, c3) WHERE lots.id = b.c2 AND lots.k = b.c3"`
    And `updates(texts, 500)` matches `/ FROM \(SELECT b\.\* FROM unnest.* JOIN lots AS locked ON locked.id = b.c2 AND locked.k = b.c3 ORDER BY b.c2, b.c3 FOR NO KEY UPDATE OF locked\) AS b WHERE/`
    And `[typed("unknown"), typed("text", { native: "text[]" }), typed("text", { native: "text ARRAY" }), typed("json", { element: sqlType("text", { native: "citext" }) })].map((table) => inserts(table))` is `Array(4).fill(undefined)`
    And `inserts(typed("integer", { native: "oid" }))` matches `/coalesce/`
    # Under such a name, NULL::name is the built-in type and not the table's row.
    And `["date", "line", "path", "int4", "pg_x", "daterange", "xml", "bool"].filter((name) => !hides(name))` is `[]`
    And `["dates", "outline"].filter(hides)` is `[]`
    And `[inserts(tableOf("line", t.text(), { schema: "s" })), inserts(tableOf("line", t.date()))]` matches `[/unnest/, /unnest/]`
