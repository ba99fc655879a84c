Feature: What SQLite's dialect writes in its own way

  SQLite has no decimals, timestamps or JSON of its own. The dialect computes with the floats and the text that stand for
  them, and compares a timestamp with each of the spellings that other programs give the same instant.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const a = untyped(new Catalog().table("a", {
        id, n: t.integer(), d: t.decimal(5, 2), whole: t.decimal(5), free: t.decimal(), f: t.float(), s: t.text(), bytes: t.binary(), doc: t.json(),
        at: t.timestamp(), fine: t.timestamp({ precision: 6 }), ms: t.timestamp({ storage: "epochMilliseconds" }), old: t.timestamp({ legacy: "iso" }),
      }));
      const { c } = a;
      const x = untyped(sql`x`);
      const epoch = new Date(0);
      const printed = (/** @type {any} */ statement) => sqlFor("sqlite", statement).replace(/\ba\./g, "").replaceAll("'%Y-%m-%d %H:%M:%f'", "FORMAT");
      const written = (/** @type {any} */ one) => printed(select(one.label("out"))).replace(/^SELECT | AS out.*/g, "");
      const inDdl = (/** @type {any} */ one) => printed(ddl`${one}`).replace(/^\((.*)\)$/, "$1").replaceAll("1970-01-01 ", "");
      const bound = (/** @type {any} */ one, /** @type {any} */ params = undefined) => select(one).compile(sqliteDialect).parameters(params).map((value) => typeof value === "string" ? value.replaceAll("1970-01-01 ", "") : value);
      const stored = (/** @type {any} */ type, /** @type {any} */ value) => printed(update(untyped(new Catalog().table("g", { v: type }))).set({ v: value })).replace("UPDATE g SET v = ", "");
      """

  Scenario: Decimals are rounded where floating point would show
    Then `written(c.whole.plus(c.n))` is `"whole + n"`
    And `written(c.free.dividedBy(c.n))` is `"CAST(free AS REAL) / NULLIF(n, 0)"`
    And `written(c.d.dividedBy(c.d))` is `"ROUND(ROUND(d * 1e8) / NULLIF(ROUND(d * 1e2), 0)) / 1e6"`
    And `written(func.round(c.d, 2))` is `"d"`
    And `written(func.round(c.d, 1))` is `"(ROUND(ROUND(d * 1e1, 1)) / 1e1)"`
    And `written(func.round(c.free, 1))` is `"(ROUND(ROUND(free * 1e1, 6)) / 1e1)"`
    And `written(avg(c.d).over())` is `"(ROUND(ROUND(sum(d) OVER () * 1e6) / count(d) OVER ()) / 1e6)"`
    And `written(avg(c.free))` is `"avg(free)"`
    And `written(sum(c.d))` is `"ROUND(sum(d), 2)"`
    And `written(sum(c.whole))` is `"sum(whole)"`
    And `written(max(c.d))` is `"max(d)"`
    And `written(cast(c.d, t.integer()))` is `"CAST(ROUND(d) AS INTEGER)"`
    And `written(cast(c.d, t.float()))` is `"CAST(d AS REAL)"`
    And `written(cast(c.s, t.smallint()))` is `"CAST(s AS INTEGER)"`
    And `written(cast(c.n, t.decimal(5, 2)))` is `"CAST(n AS NUMERIC(5, 2))"`
    And `written(cast(c.whole, t.text()))` is `"CAST(whole AS TEXT)"`
    And `[stored(t.integer(), x.as(t.float())), stored(t.decimal(5, 1), x.as(t.decimal(5, 2))), stored(t.decimal(5, 1), x.as(t.decimal()))]` is `["CAST(ROUND((x)) AS INTEGER)", "(ROUND(ROUND((x) * 1e1, 1)) / 1e1)", "(ROUND(ROUND((x) * 1e1, 6)) / 1e1)"]`
    And `[stored(t.decimal(), x.as(t.float())), stored(t.decimal(5, 0), x.as(t.decimal(5, 0))), stored(t.integer(), x.as(t.decimal(5, 0))), stored(t.integer(), x)]` is `["(x)", "(x)", "(x)", "x"]`

  Scenario: A timestamp is converted between text and milliseconds, and cut to its column's precision
    Then `written(cast(c.ms, t.timestamp({ storage: "epochMilliseconds" })))` is `"ms"`
    And `written(cast(c.at, t.timestamp({ precision: 3 })))` is `"strftime(FORMAT, at)"`
    And `written(c.ms.eq(c.at))` is `"ms = CAST(ROUND((julianday(at) - 2440587.5) * 86400000) AS INTEGER)"`
    And `written(c.at.eq(c.ms))` is `"at = strftime(FORMAT, strftime(FORMAT, ms / 1000.0, 'unixepoch'))"`
    And `written(c.n.eq(c.ms))` is `"n = ms"`
    And `written(c.ms.eq(c.n))` is `"ms = n"`
    Given fine is `x.as(t.timestamp({ precision: 6 }))`
    And usual is `x.as(t.timestamp())`
    Then `[0, 1, 2].map((precision) => stored(t.timestamp({ precision }), usual))` is `[19, 21, 22].map((end) => `strftime(FORMAT, substr((x), 1, ${end}))`)`
    And `[t.timestamp(), t.timestamp({ precision: 4 }), t.timestamp({ precision: 6 })].map((type) => stored(type, fine))` is `["substr((x), 1, 23)", "(x)", "(x)"]`
    And `[stored(t.timestamp(), usual), stored(t.timestamp({ precision: 0 }), epoch), stored(t.timestamp({ precision: 1 }), x.as(t.timestamp({ precision: 1 })))]` is `["(x)", "?", "(x)"]`
    And `stored(t.timestamp({ precision: 1, storage: "epochMilliseconds" }), x.as(t.timestamp({ storage: "epochMilliseconds" })))` is `"(((x) + 62135596800000) / 100 * 100 - 62135596800000)"`
    And `stored(t.timestamp({ storage: "epochMilliseconds" }), fine)` is `"CAST(ROUND((julianday((x)) - 2440587.5) * 86400000) AS INTEGER)"`
    And `stored(t.timestamp({ legacy: "text" }), fine)` matches `/FROM \(SELECT \(x\) AS given\)\)$/`
    And `stored(t.timestamp({ legacy: "text", precision: 0 }), usual)` matches `/FROM \(SELECT \(x\) AS given\)\)$/`
    And `inDdl(cast(c.s, t.timestamp({ precision: 6 })))` is `"strftime(FORMAT, s)"`

  Scenario: A timestamp column is compared with every spelling of an instant
    Then `written(c.at.ne(epoch))` is `"at NOT IN (?, ?, ?)"`
    And `bound(c.at.eq(epoch))` is `["00:00:00.000", "00:00:00", "00:00:00.000000"]`
    And `[c.at.lt(epoch), c.at.ge(epoch), c.at.gt(epoch), c.at.le(epoch)].flatMap((one) => bound(one))` is `["00:00:00", "00:00:00", "00:00:00.000000000", "00:00:00.000000000"]`
    And `bound(c.at.lt(param("p")), { p: null })` is `[null]`
    And `written(c.at.isDistinctFrom(epoch))` is `"at IS DISTINCT FROM ?"`
    And `written(max(c.at).eq(epoch))` is `"max(at) = ?"`
    And `written(c.at.eq(c.fine))` is `"at = fine"`
    And `written(c.at.eq(literal("a")))` is `"at = ?"`
    And `written(c.s.eq(literal(epoch)))` is `"s = ?"`
    And `bound(c.at.in([epoch, new Date(500)]))` is `['["00:00:00.000","00:00:00","00:00:00.000000","00:00:00.500","00:00:00.5","00:00:00.500000"]']`
    And `bound(tuple(c.n, c.at).in([[1, epoch]]))` is `['[[1,"00:00:00.000"],[1,"00:00:00"],[1,"00:00:00.000000"]]']`
    And `written(c.at.in([epoch, c.fine]))` is `"at IN (?, ?, ?, fine)"`
    And `written(c.at.in([epoch, param("p")]))` is `"at IN (?, ?, ?, ?, ?, ?)"`
    And `written(c.at.in([c.fine, literal("a")]))` is `"at IN (fine, ?)"`
    And `written(c.s.in([literal(epoch), param("p")]))` is `"s IN (?, ?)"`
    And `bound(tuple(c.n, c.at).in([[1, null]]))` is `["[[1,null]]"]`
    And `written(c.at.in([literal(epoch), param("p", { default: epoch })]))` is `"at IN (?, ?, ?, ?, ?, ?)"`

  Scenario: A check or an index allows for whole seconds only, so that its text stays the same
    Then `inDdl(c.at.lt(epoch))` is `"at < '00:00:00'"`
    And `inDdl(c.at.ge(new Date(500)))` is `"at >= '00:00:00.500'"`
    And `inDdl(c.at.gt(epoch))` is `"at > '00:00:00.000'"`
    And `inDdl(c.at.le(epoch))` is `"at <= '00:00:00.000'"`
    And `inDdl(c.at.eq(epoch))` is `"at IN ('00:00:00.000', '00:00:00')"`
    And `inDdl(c.at.ne(epoch))` is `"at NOT IN ('00:00:00.000', '00:00:00')"`
    And `inDdl(c.at.in([epoch]))` is `"at IN ('00:00:00.000')"`
    And `inDdl(c.at.in([epoch, c.fine]))` is `"at IN ('00:00:00.000', fine)"`
    And `inDdl(c.old.isNull())` is `"old IS NULL"`
    And `inDdl(c.at.ge(epoch))` is `"at >= '00:00:00'"`

  Scenario: A list of more than 512 values goes as one JSON array
    Given many is `(/** @type {any} */ value, /** @type {any} */ length = 513) => Array(length).fill(value)`
    Then `[c.n.in(many(1, 512)), c.n.in(many(1)), tuple(c.n, c.s).in(many([1, "a"], 256)), tuple(c.n, c.s).in(many([1, "a"], 257))].map((one) => bound(one).length)` is `[512, 1, 512, 1]`
    And `written(c.bytes.notIn(many(new Uint8Array(1))))` is `"bytes NOT IN (SELECT unhex(member.value) FROM json_each(?) AS member)"`
    And `written(tuple(c.n, c.s).in(many([1, "a"])))` is `"(n, s) IN (SELECT member.value ->> 0, member.value ->> 1 FROM json_each(?) AS member)"`
    And `written(tuple(c.n, c.s).notIn([[1, "a"], [2, "b"]]))` is `"(n, s) NOT IN (SELECT * FROM (VALUES (?, ?), (?, ?)))"`
    And `written(tuple(c.n, c.s).in(sql`SELECT 1, 2`))` is `"(n, s) IN (SELECT 1, 2)"`
    And `bound(tuple(c.bytes, c.f, c.f, c.s, literalColumn("v", t.bigint())).in(many([new Uint8Array([171]), 2 ** 60, 0.5, '"', 2n ** 60n])))[0]` is ``[${many('["ab",1.152921504606847e+18,5e-1,"\\"",1152921504606846976]')}]``
    And `[400, 401, 800].map((length) => printed(select(x).union(...many(select(x), length - 1))).split("SELECT * FROM").length - 1)` is `[0, 1, 2]`

  Scenario: A legacy timestamp is converted where it leaves or enters its table, and nowhere else
    Given conversions is `(/** @type {any} */ statement) => printed(statement).split("coalesce(CASE WHEN typeof(").length - 1`
    Then `[select(c.old), select(a.alias().c.old), select(select(c.old).subquery()), deleteFrom(a).returning(c.old), select(c.at)].map(conversions)` is `[1, 1, 1, 1, 0]`
    And `printed(select(select(c.old).subquery("i")))` matches `/AS old FROM a\) AS i$/`
    And `printed(untyped(insert(a)).values({ id: 1 }).onConflictDoUpdate({ set: (/** @type {any} */ excluded) => ({ old: excluded.old }) }))` matches `/SET old = excluded.old$/`

  Scenario: Writes are spelled so that SQLite reads them as other databases do
    Then `printed(update(a).set({ n: 1 }).where(c.n.isNull()))` is `"UPDATE a SET n = ? WHERE n IS NULL"`
    And `printed(update(a).set({ n: select(x), s: "a" }))` is `"UPDATE a SET n = (SELECT x), s = ? FROM (SELECT 1)"`
    And `printed(update(a).set({ n: 1 }).where(exists(select(x))))` is `"UPDATE a SET n = ? FROM (SELECT 1) WHERE EXISTS (SELECT x)"`
    And `printed(untyped(insert(a)).fromSelect(["n"], select(c.n)))` is `"INSERT INTO a (n) SELECT n FROM a"`
    And `printed(untyped(insert(a)).fromSelect(["n"], select(c.n)).onConflictDoNothing())` is `"INSERT INTO a (n) SELECT * FROM (SELECT n FROM a) WHERE TRUE ON CONFLICT DO NOTHING"`
    Given table is `(/** @type {any} */ options) => untyped(new Catalog().table("v", { ROWID: t.integer(), rowids: t.integer(), myrowid: t.integer() }, options))`
    And v is `table({ virtual: "fts5(rowids, myrowid)" })`
    Then `printed(untyped(insert(v)).values({ rowids: 1 }).returning(v.c.rowids, v.c.ROWID))` fails with UnsupportedError saying "SQLite cannot tell which rowid the virtual table "v" gives a new row"
    And `printed(untyped(insert(v)).values({ ROWID: 1, rowids: 1 }).returning(v.c.ROWID))` is `"INSERT INTO v (ROWID, rowids) VALUES (?, ?) RETURNING ROWID"`
    And `printed(insert(v).values({}).returning(v.c.rowids, v.c.myrowid, literalColumn("rowid")))` is `"INSERT INTO v DEFAULT VALUES RETURNING rowids, myrowid, rowid"`
    Given plain is `table({})`
    Then `printed(insert(plain).values({}).returning(plain.c.ROWID))` is `"INSERT INTO v DEFAULT VALUES RETURNING ROWID"`
    And `printed(select(values({ n: t.integer() }, [{ n: 1 }, { n: 2 }, { n: 3 }], "v")))` is `"SELECT v.n FROM (SELECT ? AS n UNION ALL VALUES (?), (?)) AS v"`

  Scenario: Only the columns of an FTS5 table are searched
    Given body is `(/** @type {any} */ virtual) => untyped(new Catalog().table("p", { 'bo"dy': t.text() }, { virtual })).c['bo"dy']`
    Then `bound(body(" FTS5 (x)").match("-a"))` is `['{"bo""dy"} : ("")']`
    And `bound(body("fts5(x)").match(param("q"), { syntax: "native" }), { q: null })` is `['{"bo""dy"} : ("")']`
    And `written(body("my_fts5(x)").match("a"))` fails with UnsupportedError saying "sqlite searches only the columns of one FTS5 table"
    And `written(body("fts55(x)").match("a"))` fails with UnsupportedError saying "sqlite searches only the columns of one FTS5 table"
    And `written(c.s.match("a"))` fails with UnsupportedError saying "sqlite searches only the columns of one FTS5 table"
    And `written(func.lower(body("fts5(x)")).match("a"))` fails with UnsupportedError saying "sqlite searches only the columns of one FTS5 table"
    And `written(untyped(select(body("fts5(x)").label("b"))).subquery().c.b.match("a"))` fails with UnsupportedError saying "sqlite searches only the columns of one FTS5 table"

  Scenario: An element of an array is read as a value of its type
    Given element is `(/** @type {any} */ type) => written(literalColumn("v", t.array(type)).any((/** @type {any} */ one) => one.isNull())).replace(/.*WHERE \(| IS NULL.*/g, "").replace(/iif\(json_type.*-> '\$'\)/, "text")`
    Then `[t.text(), t.date(), t.time(), t.timestamp(), t.binary(), t.integer(), t.json()].map(element)` is `["text", "text", "text", "text", "unhex(text)", "CAST(text AS INTEGER)", "(v -> element_1.fullkey)"]`
    And `select(c.doc.path('a"\\').label("v")).compile(sqliteDialect).sql.includes(String.raw`'$."a\u0022\\"'`)` is `true`
    And `written(literalColumn("v", t.vector()).l1Distance([1]))` fails with UnsupportedError saying "sqlite has no l1Distance()"
