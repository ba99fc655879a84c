Feature: The SQL of the built-in dialects

  compile() gives a statement's SQL for any database with no connection. Each dialect writes what makes its database give
  the same answer as the others: casts for bound values, its own spellings, and detours round what it lacks.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const a = new Catalog().table("a", {
        id, n: t.smallint(), u: t.bigint().unsigned(), d: t.decimal(5, 2), f: t.float(), r: t.real(), b: t.boolean(), s: t.text(),
        v: t.varchar(9), ch: t.char(2), at: t.timestamp(), fine: t.timestamp({ precision: 6, timezone: true }), day: t.date(), uuid: t.uuid(),
        e: t.enum(["z", "y"], { native: "mood" }), doc: t.json(), tags: t.array(t.text()), ns: t.array(t.smallint()), vec: t.vector(2), tsv: t.tsvector(),
      });
      const { c } = a;
      const written = (/** @type {any} */ name, /** @type {any} */ expressions) => expressions.map((/** @type {any} */ one) => sqlFor(name, select(one.label("x"))).replace(/^SELECT | AS x( FROM a)?$|\ba\./g, ""));
      """

  Scenario: A bound value that stands alone is given its type
    Given bound is `[literal(1), literal(1n), literal(1.5), literal("a"), literal(true), literal(new Date(0)), literal(new Uint8Array(1)), literal("1.5", t.decimal(4, 1)), literal(1, t.real()), literal("10:00", t.time()), literal("2024-01-01", t.date()), literal({}, t.json()), literal("z", t.enum(["z"], { native: "mood" })), literal([1], t.array(t.integer())), param("p").isNull()]`
    Then `written("postgresql", bound)` is:
      """js
      [
        "$1::integer",
        "$1::bigint",
        "$1::float8",
        "$1::text",
        "$1::boolean",
        "$1::timestamp",
        "$1::bytea",
        "$1::numeric",
        "$1::real",
        "$1::time",
        "$1::date",
        "$1::jsonb",
        "$1::mood",
        "$1::integer[]",
        "CAST($1 AS text) IS NULL",
      ]
      """
    And `written("mysql", bound)` is:
      """js
      [
        "CAST(? AS SIGNED)",
        "CAST(? AS SIGNED)",
        "CAST(? AS DOUBLE)",
        "CONCAT(?)",
        "CAST(? AS SIGNED)",
        "CAST(? AS DATETIME(6))",
        "CAST(? AS BINARY)",
        "CAST(? AS DECIMAL(65, 30))",
        "CAST(? AS FLOAT)",
        "CAST(CONCAT(?) AS TIME(6))",
        "CAST(? AS DATE)",
        "CAST(? AS JSON)",
        "CONCAT(?)",
        "CAST(? AS JSON)",
        "? IS NULL",
      ]
      """
    And `written("mariadb", bound)` is:
      """js
      [
        "CAST(? AS SIGNED)",
        "CAST(? AS SIGNED)",
        "?",
        "?",
        "?",
        "CAST(? AS DATETIME(6))",
        "?",
        "CAST(? AS DECIMAL(65, 30))",
        "CAST(? AS FLOAT)",
        "CAST(? AS TIME(6))",
        "CAST(? AS DATE)",
        "JSON_EXTRACT(?, '$')",
        "?",
        "JSON_EXTRACT(?, '$')",
        "? IS NULL",
      ]
      """

  Scenario: Arithmetic and comparisons are written so that they are exact
    Given computed is `[c.n.eq(1), c.d.gt("1"), c.r.eq(0.5), c.id.times(2), c.id.times(c.n), c.u.minus(c.n), c.d.dividedBy(c.n), c.id.quotient(2), c.d.plus("1.5"), c.n.isDistinctFrom(1), c.doc.eq({}), c.e.lt("y"), c.e.eq(untyped(c.v)), tuple(c.e, c.n).gt(tuple(c.e, c.id)), max(c.e), min(c.b), max(c.uuid), func.round(c.f, 1), func.nullif(c.day, "2024-01-01"), func.substr(c.e, c.n, 2), func.length("x"), c.ch.ilike("a"), c.s.concat("x", c.n)]`
    Then `written("postgresql", computed)` is:
      """js
      [
        "n = $1::bigint",
        "d > $1::numeric",
        "r = $1::real",
        "id * $1::bigint",
        "id * n::bigint",
        "u - n",
        "ROUND(ROUND(d, 22) / NULLIF(n, 0), 6)",
        "id / NULLIF($1::integer, 0)",
        "d + $1::numeric",
        "n IS DISTINCT FROM $1::bigint",
        "doc::jsonb = $1::jsonb",
        "e < $1",
        "CAST(e AS text) = v",
        "(e, n) > (e, id)",
        "max(e)",
        "(min(b::text COLLATE C))::boolean",
        "(max(uuid::text COLLATE C))::uuid",
        "round(f::numeric, 1)::float8",
        "nullif(day, $1)",
        "substr(CAST(e AS text), n::integer, $1::integer)",
        "length($1::text)",
        "ch::text ILIKE $1::text ESCAPE '/'",
        "s || $1::text || CAST(n AS text)",
      ]
      """
    And `written("mysql", computed)` is:
      """js
      [
        "n = ?",
        "d > CAST(? AS DECIMAL(65, 30))",
        "r = CAST(? AS FLOAT)",
        "id * CAST(? AS SIGNED)",
        "id * n",
        "CAST(u AS DECIMAL(20, 0)) - n",
        "ROUND(d / NULLIF(n, 0), 6)",
        "id DIV NULLIF(CAST(? AS SIGNED), 0)",
        "d + CAST(? AS DECIMAL(65, 1))",
        "NOT (n <=> ?)",
        "doc = CAST(? AS JSON)",
        "(CASE CAST(CONVERT(e USING utf8mb4) AS BINARY) WHEN 'z' THEN 1 WHEN 'y' THEN 2 END) < (CASE CAST(CONVERT(? USING utf8mb4) AS BINARY) WHEN 'z' THEN 1 WHEN 'y' THEN 2 END)",
        "e = v",
        "(CASE CAST(CONVERT(e USING utf8mb4) AS BINARY) WHEN 'z' THEN 1 WHEN 'y' THEN 2 END, n) > (CASE CAST(CONVERT(e USING utf8mb4) AS BINARY) WHEN 'z' THEN 1 WHEN 'y' THEN 2 END, id)",
        "ELT(max(CASE CAST(CONVERT(e USING utf8mb4) AS BINARY) WHEN 'z' THEN 1 WHEN 'y' THEN 2 END), 'z', 'y')",
        "min(b)",
        "max(uuid)",
        "round(f, 1)",
        "CASE WHEN day = CAST(? AS DATE) THEN NULL ELSE day END",
        "substr(e, n, CAST(? AS SIGNED))",
        "char_length(?)",
        "lower(ch) LIKE lower(CONCAT(?)) ESCAPE '/'",
        "CONCAT(s, ?, CAST(n AS CHAR))",
      ]
      """
    And `written("sqlite", computed)` is:
      """js
      [
        "n = ?",
        "d > ?",
        "r = ?",
        "id * ?",
        "id * n",
        "u - n",
        "ROUND(ROUND(d * 1e6) / NULLIF(n, 0)) / 1e6",
        "id / NULLIF(?, 0)",
        "ROUND(d + ?, 2)",
        "n IS DISTINCT FROM ?",
        "(SELECT json_group_array(json_array(fullkey, type, atom) ORDER BY fullkey) FROM json_tree(doc) AS json_parts HAVING count(*) > 0) = (SELECT json_group_array(json_array(fullkey, type, atom) ORDER BY fullkey) FROM json_tree(?) AS json_parts HAVING count(*) > 0)",
        "e < ?",
        "e = v",
        "(e, n) > (e, id)",
        "max(e)",
        "min(b)",
        "max(uuid)",
        "round(f, 1)",
        "nullif(day, ?)",
        "substr(e, n, ?)",
        "length(?)",
        "lower(ch) LIKE lower(?) ESCAPE '/'",
        "s || ? || CAST(n AS TEXT)",
      ]
      """

  Scenario: A cast is written so that it converts alike everywhere
    Given casts is `[cast(c.at, t.text()), cast(c.fine, t.text()), cast(c.d, t.text()), cast(c.b, t.integer()), cast(c.f, t.bigint().unsigned()), cast(c.s, t.uuid()), cast(c.s, t.json()), cast(c.tags, t.json()), cast(c.vec, t.json()), cast(c.at, t.timestamp({ precision: 6, timezone: true })), cast(c.s, t.decimal()), cast(c.n, t.real()), cast(c.at, t.date()), cast(c.at, t.time()), cast(c.day, t.timestamp()), cast(c.s, t.binary()), cast(c.n, t.boolean())]`
    Then `written("postgresql", casts)` is:
      """js
      [
        "to_char(at, 'YYYY-MM-DD HH24:MI:SS.MS')",
        "to_char(fine, 'YYYY-MM-DD HH24:MI:SS.US')",
        "CAST(ROUND(d, 2) AS text)",
        "CAST(b::integer AS integer)",
        "CAST(f AS bigint)",
        "CAST(s AS uuid)",
        "CAST(s AS jsonb)",
        "to_jsonb(tags)",
        "vec::text::jsonb",
        "CAST(at AS timestamptz)",
        "CAST(s AS NUMERIC)",
        "CAST(n AS real)",
        "CAST(at AS date)",
        "CAST(at AS time)",
        "CAST(day AS timestamp)",
        "CAST(s AS bytea)",
        "(n <> 0)",
      ]
      """
    And `written("mysql", casts)` is:
      """js
      [
        "CAST(at AS CHAR)",
        "CAST(fine AS CHAR)",
        "CAST(CAST(d AS DECIMAL(65, 2)) AS CHAR)",
        "CAST(b AS SIGNED)",
        "CAST(ROUND(f) AS UNSIGNED)",
        "lower(s)",
        "CAST(s AS JSON)",
        "CAST(tags AS JSON)",
        "CAST(vec AS JSON)",
        "CAST(at AS DATETIME(6))",
        "CAST(s AS DECIMAL(65, 30))",
        "CAST(n AS FLOAT)",
        "CAST(at AS DATE)",
        "CAST(at AS TIME(6))",
        "CAST(day AS DATETIME(3))",
        "CAST(s AS BINARY)",
        "(n <> 0)",
      ]
      """
    And `written("sqlite", casts)` is:
      """js
      [
        "CAST(at AS TEXT)",
        "CAST(fine AS TEXT)",
        "iif(d IS NULL, NULL, printf('%.2f', d))",
        "CAST(b AS INTEGER)",
        "CAST(ROUND(f) AS INTEGER)",
        "lower(s)",
        "json(s)",
        "json(tags)",
        "json(vec)",
        "(SELECT coalesce(CASE WHEN typeof(given) IN ('integer', 'real') THEN CASE WHEN given BETWEEN 1721425.5 AND 5373484.5 THEN strftime('%Y-%m-%d %H:%M:%f', given) WHEN abs(given) < 100000000000 THEN strftime('%Y-%m-%d %H:%M:%f', given, 'unixepoch') ELSE strftime('%Y-%m-%d %H:%M:%f', given / 1000.0, 'unixepoch') END WHEN date(substr(given, 1, 10), '+0 days') = substr(given, 1, 10) THEN strftime('%Y-%m-%d %H:%M:%f', substr(given, 1, min(23, length(given) - length(ltrim(substr(given, 17), '0123456789:. ')))) || iif(length(ltrim(substr(given, 17), '0123456789:. ')) IN (3, 5), substr(ltrim(substr(given, 17), '0123456789:. '), 1, 3) || ':' || substr(substr(ltrim(substr(given, 17), '0123456789:. '), 4) || '00', 1, 2), ltrim(substr(given, 17), '0123456789:. '))) || coalesce(nullif(replace(printf('%-3s', rtrim(substr(given, 24, max(0, length(given) - length(ltrim(substr(given, 17), '0123456789:. ')) - 23)), '0 ')), ' ', '0'), '000'), '') END, given) FROM (SELECT at AS given))",
        "CAST(s AS NUMERIC)",
        "CAST(n AS REAL)",
        "date(at)",
        "rtrim(rtrim(strftime('%H:%M:%f', at), '0'), '.')",
        "strftime('%Y-%m-%d %H:%M:%f', day)",
        "CAST(s AS BLOB)",
        "(n <> 0)",
      ]
      """

  Scenario: Searches use the operators that PostgreSQL's indexes serve
    Then `written("postgresql", [c.tags.contains(["x"]), c.ns.containedBy(c.ns), c.ns.overlaps(literal([1], t.array(t.integer()))), c.doc.contains({}), c.doc.overlaps([1]), c.doc.any(), c.tags.any((tag) => tag.eq("x")), c.tags.path(0), c.doc.path("k", 1).as(t.text())])` is:
      """js
      [
        "(tags @> $1)",
        "(ns <@ ns)",
        "(ns && $1)",
        "(doc::jsonb @> $1::jsonb::jsonb)",
        "(doc::jsonb @> ANY ($1::jsonb[]))",
        "(EXISTS (SELECT 1 FROM jsonb_array_elements(CASE jsonb_typeof(doc::jsonb) WHEN 'array' THEN doc::jsonb END) AS element_1 (value) WHERE TRUE))",
        "(EXISTS (SELECT 1 FROM unnest(tags) AS element_1 (value) WHERE (element_1.value = $1::text)))",
        "(to_jsonb(tags) -> 0)",
        "CAST(((doc -> 'k') ->> 1) AS text)",
      ]
      """
    And `written("postgresql", [c.vec.l2Distance([1, 2]), c.vec.l1Distance(c.vec), c.vec.cosineDistance(param("p")), c.vec.negativeInnerProduct([1, 2])])` is:
      """js
      ["(vec <-> $1::vector)", "(vec <+> vec)", "(vec <=> $1::vector)", "(vec <#> $1::vector)"]
      """
    And `written("postgresql", [c.s.match("q"), c.tsv.match(param("q"), { language: "english", syntax: "native" }), tuple(c.s, c.v).matchRank("q")])` is:
      """js
      [
        "(to_tsvector('simple', s) @@ websearch_to_tsquery('simple', $1::text) AND s IS NOT NULL)",
        "(tsv @@ to_tsquery('english', $1::text) AND tsv IS NOT NULL)",
        "(CASE WHEN (coalesce(to_tsvector('simple', s), '') || coalesce(to_tsvector('simple', v), '')) @@ websearch_to_tsquery('simple', $1::text) THEN ts_rank((coalesce(to_tsvector('simple', s), '') || coalesce(to_tsvector('simple', v), '')), websearch_to_tsquery('simple', $1::text))::float8 ELSE 0 END)",
      ]
      """
    And `written("postgresql", [c.doc.path("k").as(t.array(t.text()))])` fails with UnsupportedError saying "PostgreSQL cannot read a part of a JSON document as an array"
    And `c.vec.l2Distance(untyped(null))` fails with ArgumentError saying "l2Distance() takes an array of numbers, or another vector"
    And `c.s.match(untyped(c.s))` fails with ArgumentError saying "match() takes a string or a param(), not an instance of Column"

  Scenario: A search on MySQL and SQLite is put into the notation of their indexes
    Given pages is `new Catalog().table("pages", { title: t.text(), body: t.text() }, { virtual: "fts5(title, body)" })`
    And query is `'big "black cat" the -dog or of'`
    And sent is `(/** @type {any} */ dialect, /** @type {any} */ one) => select(literal(1)).where(one).compile(dialect).parameters().at(-1)`
    Then `written("mysql", [tuple(c.s, c.v).match("q"), c.s.matchRank("q")])` is `["(MATCH (s, v) AGAINST (? IN BOOLEAN MODE) > 0)", "(MATCH (s) AGAINST (? IN BOOLEAN MODE))"]`
    And `[sent(mysqlDialect, c.s.match(query)), sent(mysqlDialect, c.s.match("+a*", { syntax: "native" }))]` is `['(+"big" +"black cat" "the" -"dog") (+"of")', "+a*"]`
    And `[sent(sqliteDialect, tuple(pages.c.title, pages.c.body).match(query)), sent(sqliteDialect, pages.c.body.match("a*", { syntax: "native" })), sent(sqliteDialect, pages.c.body.match("", { syntax: "native" }))]` is:
      """js
      [
        '{"title" "body"} : (("big" AND "black cat" AND "the" NOT "dog") OR ("of"))',
        '{"body"} : (a*)',
        '{"body"} : ("")',
      ]
      """
    And `written("sqlite", [pages.alias("p").c.body.match("q"), pages.c.body.matchRank("q")])` is:
      """js
      [
        "(p.rowid IN (SELECT rowid FROM pages WHERE pages MATCH ?)) AS x FROM pages AS p",
        "(coalesce((WITH match_scores (id, score) AS MATERIALIZED (SELECT rowid, -rank FROM pages WHERE pages MATCH ?) SELECT score FROM json_each(json_array(pages.rowid)) AS match_row CROSS JOIN match_scores ON match_scores.id = match_row.value), 0.0)) AS x FROM pages",
      ]
      """
    And `written("mysql", [select(c.s).subquery().c.s.match("q")])` fails with UnsupportedError saying "mysql searches only the columns of one FULLTEXT index"
    And `written("mysql", [tuple(c.s, pages.c.body).match("q")])` fails with UnsupportedError saying "mysql searches only the columns of one FULLTEXT index"
    And `written("sqlite", [tuple(pages.c.body, c.s).match("q")])` fails with UnsupportedError saying "sqlite searches only the columns of one FTS5 table"

  Scenario: A long list goes to PostgreSQL as an array
    Given many is `(/** @type {any} */ value, length = 65) => Array(length).fill(value)`
    Then `written("postgresql", [c.n.in(many(1)), c.v.notIn(many("x")), tuple(c.id, c.v).in(many([1, "x"])), func.lower(c.v).in(many("x"))])` is:
      """js
      [
        "n = ANY ($1::integer[])",
        "v <> ALL ($1)",
        "(id, v) IN (SELECT * FROM unnest($1::integer[], coalesce($2, ARRAY(SELECT v FROM a LIMIT 0))))",
        "lower(v) = ANY ($1::text[])",
      ]
      """
    And `written("postgresql", [c.n.in(many(1, 64))])[0].endsWith("$64::bigint)")` is `true`

  Scenario: Selects go round what MySQL and MariaDB lack
    Given half is `c.n.quotient(2)`
    And inner is `select(c.id).subquery("i")`
    Then `sqlFor("mysql", select(half, half.plus(1)).groupBy(half).having(and(half.gt(1), sum(half).gt(1))).orderBy(half))` is:
      """js
      "SELECT a.n DIV NULLIF(CAST(? AS SIGNED), 0) AS column, any_value(a.n DIV NULLIF(CAST(? AS SIGNED), 0)) + CAST(? AS SIGNED) AS column_1 FROM a GROUP BY 1 HAVING min(a.n DIV NULLIF(CAST(? AS SIGNED), 0)) > CAST(? AS SIGNED) AND sum(a.n DIV NULLIF(CAST(? AS SIGNED), 0)) > CAST(? AS SIGNED) ORDER BY 1"
      """
    And `sqlFor("mysql", select(c.id).where(c.id.in(select(c.n).offset(1))))` is:
      """js
      "SELECT a.id FROM a WHERE a.id IN (SELECT * FROM (SELECT a.n FROM a LIMIT 18446744073709551615 OFFSET 1) AS limited)"
      """
    And `sqlFor("mysql", select(c.id).orderBy(c.v.asc().nullsLast(), c.n.desc().nullsFirst(), c.id.desc().nullsLast()))` is:
      """js
      "SELECT a.id FROM a ORDER BY a.v IS NULL, a.v, a.n IS NOT NULL, a.n DESC, a.id DESC"
      """
    And `sqlFor("mysql", select(literal(1)).where(literal(true)))` is `"SELECT CAST(? AS SIGNED) AS column FROM DUAL WHERE CAST(? AS SIGNED)"`
    And `["mysql", "mariadb"].map((/** @type {any} */ name) => sqlFor(name, select(inner.c.id).withForUpdate({ read: true })))` is:
      """js
      [
        "SELECT i.id FROM (SELECT a.id FROM a LOCK IN SHARE MODE) AS i LOCK IN SHARE MODE",
        "SELECT i.id FROM (SELECT a.id FROM a LOCK IN SHARE MODE) AS i LOCK IN SHARE MODE",
      ]
      """
    And `["mysql", "mariadb"].map((/** @type {any} */ name) => sqlFor(name, select(c.id).withForUpdate({ of: a, skipLocked: true })))` is:
      """js
      ["SELECT a.id FROM a FOR UPDATE OF a SKIP LOCKED", "SELECT a.id FROM a FOR UPDATE SKIP LOCKED"]
      """
    And `sqlFor("mariadb", select(select(c.n).where(c.id.eq(inner.c.id)).limit(1), inner.c.id))` is:
      """js
      "SELECT (SELECT a.n FROM a WHERE a.id = i.id LIMIT 1) AS column, i.id FROM (SELECT a.id FROM a) AS i /* single use */"
      """
    And `sqlFor("mysql", select(select(c.id).union(select(c.n)).subquery()).withForUpdate())` fails with UnsupportedError saying "The rows of a union cannot be locked from outside"

  Scenario: Writes on MySQL see the row as it was, though it assigns from left to right
    Given keyless is `new Catalog().table("k", { x: t.integer(), y: t.integer() })`
    And upsert is `(/** @type {any} */ options) => insert(keyless).values({ x: 1 }).onConflictDoUpdate({ target: ["x"], ...options })`
    Then `sqlFor("mysql", update(a).set({ n: 1, d: untyped(c.n), f: sql`D + 1`, r: literalColumn("F") }))` is `"UPDATE a SET r = F, f = D + 1, d = a.n, n = ?"`
    And `sqlFor("mysql", update(a).set({ s: c.v, v: c.s, n: 1 }).where(c.b))` is:
      """js
      "UPDATE a JOIN (SELECT a.id AS key0, a.v AS value0, a.s AS value1 FROM a WHERE a.b LIMIT 18446744073709551615 FOR UPDATE) AS chosen ON a.id = chosen.key0 SET a.n = ?, a.s = chosen.value0, a.v = chosen.value1"
      """
    And `sqlFor("mysql", deleteFrom(a).where(c.id.in(select(a.alias("o").c.n))))` is:
      """js
      "DELETE a FROM a JOIN (SELECT a.id AS key0 FROM a WHERE a.id IN (SELECT o.n FROM a AS o) LIMIT 18446744073709551615 FOR UPDATE) AS chosen ON a.id = chosen.key0"
      """
    And `sqlFor("mysql", update(keyless).set({ x: select(max(keyless.alias("o").c.y)) }))` is:
      """js
      "UPDATE k SET x = (SELECT max(o.y) FROM (SELECT * FROM k LIMIT 18446744073709551615) AS o)"
      """
    And `sqlFor("mysql", upsert({ set: { x: 2, y: 3 }, where: keyless.c.x.lt(keyless.c.y) }))` is:
      """js
      "INSERT INTO k (x) VALUES (?) ON DUPLICATE KEY UPDATE k.x = CASE WHEN (@alkahest_upsert := ((k.x < k.y)) IS TRUE) THEN CAST(? AS SIGNED) ELSE k.x END, k.y = CASE WHEN @alkahest_upsert THEN CAST(? AS SIGNED) ELSE k.y END"
      """
    And `sqlFor("mysql", insert(keyless).fromSelect(["x"], select(c.id)).onConflictDoNothing())` is:
      """js
      "INSERT INTO k (x) SELECT * FROM (SELECT a.id FROM a) AS incoming ON DUPLICATE KEY UPDATE k.x = k.x"
      """
    And `sqlFor("mysql", update(a).set({ fine: func.now(), at: func.now(), d: caseWhen([[c.b, "1"]]) }))` is:
      """js
      "UPDATE a SET d = CASE WHEN a.b THEN CONCAT(?) ELSE NULL END, at = CURRENT_TIMESTAMP(3), fine = CURRENT_TIMESTAMP(6)"
      """
    And `sqlFor("mysql", update(keyless).set({ x: keyless.c.y, y: keyless.c.x }))` fails with UnsupportedError saying "mysql assigns from left to right, so in a table with no primary key it cannot set columns that read each other"
    And `sqlFor("mysql", upsert({ set: { x: keyless.c.y, y: keyless.c.x } }))` fails with UnsupportedError saying "mysql assigns from left to right, so in an upsert it cannot set columns that read each other"
    And `sqlFor("mysql", upsert({ set: { y: 1 }, targetWhere: keyless.c.y.gt(0) }))` fails with UnsupportedError saying "mysql has no partial indexes, so none can be an upsert's target"

  Scenario: PostgreSQL is told the types that it would otherwise guess
    Given grown is `select({ n: c.n, v: c.v, d: c.d, at: c.at, b: c.b }).cte("g").recursive((g) => select(g.c.n.plus(1), g.c.v.concat("x"), g.c.d.times(2), func.now(), g.c.b))`
    Then `sqlFor("postgresql", update(a).set({ e: untyped(c.v), v: caseWhen([[c.b, "x"]], "y") }))` is:
      """js
      "UPDATE a SET v = CASE WHEN a.b THEN $1 WHEN FALSE THEN a.v ELSE $2 END, e = CAST(a.v AS mood)"
      """
    And `sqlFor("postgresql", select(literal(null), c.id).union(select(literal(null), c.id)).union(select(c.day, c.id)))` is:
      """js
      "SELECT anon_1.column, anon_1.id FROM (SELECT CAST(NULL AS date) AS column, a.id FROM a UNION SELECT NULL AS column, a.id FROM a UNION SELECT a.day, a.id FROM a) AS anon_1"
      """
    And `["postgresql", "mysql"].map((/** @type {any} */ name) => sqlFor(name, select(grown.c.n)).replace(/ UNION.*/, ""))` is:
      """js
      [
        "WITH RECURSIVE g AS (SELECT CAST(anon_1.n AS bigint) AS n, CAST(anon_1.v AS text) AS v, CAST(anon_1.d AS NUMERIC) AS d, CAST(anon_1.at AS timestamp) AS at, anon_1.b FROM (SELECT a.n, a.v, a.d, a.at, a.b FROM a) AS anon_1",
        "WITH RECURSIVE g AS (SELECT CAST(anon_1.n AS DECIMAL(20, 0)) AS n, CAST(anon_1.v AS CHAR(1000000)) AS v, CAST(anon_1.d AS DECIMAL(65, 30)) AS d, anon_1.at, anon_1.b FROM (SELECT a.n, a.v, a.d, a.at, a.b FROM a) AS anon_1",
      ]
      """
    And `sqlFor("postgresql", ddl`${"a\\b"} ${new Uint8Array([1])} ${new Sequence("q", { schema: "s" }).nextValue()}`)` is `"E'a\\\\b' decode('01', 'hex')::bytea nextval('s.q')"`
