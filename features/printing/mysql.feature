Feature: What the dialect of MySQL and MariaDB writes in its own way

  These servers take a number for a DOUBLE and a decimal or a date for text, sort an ENUM by position but compare it as
  text, and assign from left to right. The dialect writes its way round each, so that the answer is that of other databases.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const tables = new Catalog();
      const a = untyped(tables.table("a", {
        id, n: t.integer(), u: t.integer().unsigned(), d: t.decimal(5, 2), f: t.float(), b: t.boolean(), s: t.text(), day: t.date(), tm: t.time(), at: t.timestamp(),
        e: t.enum(["z"], { native: "mood" }), other: t.enum(["z"], { native: "other" }), doc: t.json(), tags: t.array(t.text()),
      }));
      const b = untyped(tables.table("b", { id, n: t.integer() }));
      const { c } = a;
      const x = untyped(sql`x`);
      const printed = (/** @type {any} */ statement, /** @type {any} */ name = "mysql") => sqlFor(name, statement).replace(/\ba\./g, "").replaceAll("18446744073709551615", "ALL");
      const written = (/** @type {any} */ one, /** @type {any} */ name = "mysql") => printed(select(one.label("out")), name).replace(/^SELECT | AS out.*/g, "");
      const inDdl = (/** @type {any} */ one) => printed(ddl`${one}`);
      """

  Scenario: A parameter is cast by where it stands
    Then `written(sql`${literal(1, t.real())} ${1} ${new Date(0)} ${literal("10:00", t.time())} ${"a"}`)` is `"? ? ? ? ?"`
    And `written(c.tm.eq("10:00"))` is `"tm = ?"`
    And `written(func.coalesce(c.tm, "10:00"))` is `"coalesce(tm, CAST(CONCAT(?) AS TIME(6)))"`
    And `written(func.coalesce(c.s, "a"))` is `"coalesce(s, ?)"`
    And `written(func.coalesce(c.f, 1.5))` is `"coalesce(f, ?)"`
    And `written(param("p", { type: t.uuid() }))` is `"CONCAT(?)"`
    And `written(c.s.concat(x, literal(null)))` is `"CONCAT(s, x, NULL)"`
    And `written(c.d.plus(param("p")))` is `"d + CAST(? AS DECIMAL(65, 30))"`
    And `written(c.d.plus(param("p", { type: t.decimal(60, 2) })))` is `"d + CAST(? AS DECIMAL(65, 7))"`
    And `written(sum(c.d).eq("1.5"))` is `"sum(d) = CAST(? AS DECIMAL(65, 30))"`
    And `written(c.n.plus(sum(c.d).plus("1.50")))` is `"n + (sum(d) + CAST(? AS DECIMAL(65, 1)))"`
    And `["lower", "upper", "trim"].map((name) => written(func[name]("a")))` is `["lower(?)", "upper(?)", "trim(?)"]`
    And `written(func.replace("a", "b", func.substr("c", 1)))` is `"replace(?, ?, substr(?, CAST(? AS SIGNED)))"`
    And `printed(update(a).set({ d: "1", tm: "10:00", doc: {} }))` is `"UPDATE a SET d = ?, tm = ?, doc = ?"`
    And `inDdl(func.own(1, 1.5, "a", true, literal("-1.5", t.decimal(4, 1)), literal("10:00", t.time())))` is `"own(1, 1.5, 'a', 1, (-1.5), CAST('10:00:00' AS TIME(6)))"`
    And `inDdl(func.own(new Date(0)))` is `"own(CAST('1970-01-01 00:00:00.000' AS DATETIME(3)))"`
    And `ddl`${"a\\'\0"} ${literalColumn("a`b")}`.compile(mysqlDialect).sql` is `"'a\\\\''\\0' `a``b`"`
    Given micro is `untyped(standardCodec(t.timestamp({ precision: 6 }).type)).decode("1970-01-01 00:00:00.000001")`
    Then `inDdl(func.own(micro))` is `"own(CAST('1970-01-01 00:00:00.000001' AS DATETIME(6)))"`
    And `written(c.d.plus(param("p", { type: untyped({ type: sqlType("decimal", { scale: 1 }) }) })))` is `"d + CAST(? AS DECIMAL(65, 30))"`
    And `written(literal("1.5", untyped({ type: sqlType("decimal", { scale: 1 }) })).negated())` is `"-CAST(? AS DECIMAL(65, 1))"`
    And `written(literal("1.5", untyped({ type: sqlType("decimal", { scale: 1 }) })).plus(c.n))` is `"CAST(? AS DECIMAL(65, 1)) + n"`

  Scenario: Each type has a name for its casts
    Given named is `(/** @type {any} */ type) => written(cast(c.s, type)).replace(/^CAST\(s AS |\)$/g, "")`
    Then `[t.decimal(4), t.decimal(50, 40), t.timestamp({ precision: 2 }), t.timestamp({ precision: 4 }), t.time({ precision: 4 }), t.float()].map(named)` is `["DECIMAL(4, 0)", "DECIMAL(50, 30)", "DATETIME(3)", "DATETIME(4)", "TIME(6)", "DOUBLE"]`
    And `[t.bigint(), t.integer().unsigned(), t.bigint().native("BIGINT UNSIGNED", "mysql")].map(named)` is `["SIGNED", "SIGNED", "UNSIGNED"]`
    And `[t.text().native("CHAR(12)", "mysql"), t.text().native("VARCHAR(12)", "mysql"), t.text().native("CHAR(12) BINARY", "mysql"), t.varchar(12).native("CHAR(12)", "mysql")].map(named)` is `["CHAR(12)", "CHAR", "CHAR", "CHAR"]`
    And `written(cast(c.d, t.integer()))` is `"CAST(d AS SIGNED)"`
    And `written(cast(c.f, t.text()))` is `"CAST(f AS CHAR)"`
    And `printed(select(select({ v: c.s }).cte("g").recursive((g) => select(g.c.v.concat("a")))))` matches `/CAST\(anon_1.v AS CHAR\(1000000\)\)/`
    And `written(cast(c.s, t.decimal(4, 1)))` is `"CAST(s AS DECIMAL(4, 1))"`
    And `written(cast(c.s, t.json()), "mariadb")` is `"JSON_EXTRACT(s, '$')"`

  Scenario: Operators and functions that the servers spell or compute otherwise
    Then `written(c.n.isNotDistinctFrom(c.u))` is `"n <=> u"`
    And `written(c.n.plus(c.u))` is `"n + CAST(u AS SIGNED)"`
    And `written(c.u.times(c.n))` is `"CAST(u AS SIGNED) * n"`
    And `written(c.u.modulo(c.n))` is `"u % NULLIF(n, 0)"`
    And `written(func.nullif(c.n, c.u))` is `"nullif(n, u)"`
    And `written(func.nullif(c.at, c.at))` is `"CASE WHEN at = at THEN NULL ELSE at END"`
    And `written(func.nullif(c.tm, x))` is `"CASE WHEN tm = (x) THEN NULL ELSE tm END"`
    And `written(func.coalesce(c.day, c.day))` is `"coalesce(day, day)"`
    And `written(c.doc.path("k").as(t.text()))` is `"CAST(CASE JSON_TYPE(JSON_EXTRACT(doc, '$.k')) WHEN 'NULL' THEN NULL ELSE JSON_UNQUOTE(JSON_EXTRACT(doc, '$.k')) END AS CHAR)"`
    And `written(c.doc.in([c.doc]), "mariadb")` is `"CAST(JSON_NORMALIZE(doc) AS BINARY) IN (CAST(JSON_NORMALIZE(doc) AS BINARY))"`
    And `written(c.n.eq(c.u), "mariadb")` is `"n = u"`
    And `written(literalColumn("v", t.vector()).l2Distance([1]))` fails with UnsupportedError saying "mysql has no l2Distance()"
    Given ranked is `(/** @type {any} */ one) => written(one).replace(/CASE CAST\(CONVERT\((\w+) USING.*? END/g, "position($1)")`
    Then `[c.e.le(c.e), c.e.ge(c.e), c.e.ne(c.e), c.e.lt(c.other), c.s.lt(c.e), tuple(c.e, c.n).lt(x)].map(ranked)` is `["(position(e)) <= (position(e))", "(position(e)) >= (position(e))", "e <> e", "e < other", "s < e", "(e, n) < (x)"]`
    And `[min(c.e).over(), func.lag(c.e).over()].map(ranked)` is `["ELT(min(position(e)) OVER (), 'z')", "lag(e, 1) OVER ()"]`
    And `written(c.n.plus(c.n))` is `"n + n"`
    And `written(func.coalesce(c.e, c.e))` is `"coalesce(e, e)"`

  Scenario: A grouped expression is vouched for wherever the server would not recognise it
    Given key is `untyped(func.abs(c.n).label("k"))`
    And having is `(/** @type {any} */ one) => printed(select(key).groupBy(ref("k")).having(one.isNull())).replace(/.* HAVING | IS NULL$/g, "")`
    Then `having(ref("k"))` is `"min(abs(n))"`
    And `["lower", "upper", "trim", "length", "abs", "round", "coalesce"].filter((name) => !having(func[name](key)).includes("min("))` is `[]`
    And `[func.substr(key, 1), func.replace(key, "a", "b"), func.nullif(key, 1), c.doc.contains(key)].map((one) => having(one).includes("min(abs(n))"))` is `[true, true, true, true]`
    And `having(func.own(key))` is `"own(abs(n))"`
    And `having(select(key).selectFrom(b).scalarSubquery())` is `"(SELECT abs(n) FROM b)"`
    And `printed(select(c.n.negated()).groupBy(c.n).having(c.n.isNull()))` is `"SELECT -n AS column FROM a GROUP BY n HAVING n IS NULL"`
    And `printed(select(key, func.own(key)).groupBy(ref("k")).orderBy(key.negated()))` is `"SELECT abs(n) AS k, own(any_value(abs(n))) AS own FROM a GROUP BY 1 ORDER BY -any_value(abs(n))"`
    And `printed(select(key).orderBy(key.asc().nullsLast()))` is `"SELECT abs(n) AS k FROM a ORDER BY abs(n) IS NULL, 1"`
    And `printed(select(key).distinct().orderBy(key.asc().nullsLast()))` is `"SELECT DISTINCT abs(n) AS k FROM a ORDER BY any_value(abs(n)) IS NULL, 1"`
    And `printed(select(key, count()).groupBy(c.n).orderBy(key.asc().nullsLast(), c.n.asc().nullsLast(), c.n.asc().nullsFirst()))` is `"SELECT abs(n) AS k, count(*) AS count FROM a GROUP BY n ORDER BY any_value(abs(n)) IS NULL, 1, n IS NULL, n, n"`

  Scenario: A lock is handed down to the subquery whose rows are the select's own
    Given inner is `untyped(select(b.c.id).subquery("i"))`
    Then `printed(select(c.id).selectFrom(inner.alias("j").join(a, x)).withForUpdate({ noWait: true }))` is `"SELECT id FROM (SELECT b.id FROM b FOR UPDATE NOWAIT) AS j JOIN a ON (x) FOR UPDATE NOWAIT"`
    And `printed(select(c.id).join(inner, x).withForUpdate())` is `"SELECT id FROM a JOIN (SELECT b.id FROM b) AS i ON (x) FOR UPDATE"`
    And `printed(select(c.id).join(inner, x).withForUpdate({ of: inner }))` is `"SELECT id FROM a JOIN (SELECT b.id FROM b FOR UPDATE) AS i ON (x) FOR UPDATE OF i"`
    And `printed(select(x, select(inner).subquery("j")).withForUpdate())` is `"SELECT x, j.id FROM (SELECT i.id FROM (SELECT b.id FROM b FOR UPDATE) AS i FOR UPDATE) AS j FOR UPDATE"`
    And `printed(select(x).withForUpdate({ read: true, noWait: true }))` is `"SELECT x FOR SHARE NOWAIT"`

  Scenario: A subquery is wrapped or prepared anew only where the server needs it
    Then `printed(select(c.id.in(select(b.c.id).limit(1))))` is `"SELECT id IN (SELECT * FROM (SELECT b.id FROM b LIMIT 1) AS limited) AS column FROM a"`
    And `printed(select(c.id.in(select(b.c.id)), select(b.c.id).limit(1).offset(2)))` is `"SELECT id IN (SELECT b.id FROM b) AS column, (SELECT b.id FROM b LIMIT 1 OFFSET 2) AS column_1 FROM a"`
    And `printed(select(x))` is `"SELECT x"`
    Given once is `(/** @type {any} */ from) => printed(select(from.c.id).where(exists(select(c.id).where(c.id.eq(from.c.id)))), "mariadb").endsWith(MYSQL_SINGLE_USE)`
    Then `[once(b), once(b.alias()), once(select(b.c.id).cte())]` is `[false, false, true]`
    And `printed(select(select(b.c.id).subquery("i")), "mariadb")` is `"SELECT i.id FROM (SELECT b.id FROM b) AS i"`
    And `printed(sql`SELECT ${untyped(select(b.c.id)).subquery("i").c.id}`, "mariadb")` is `"SELECT i.id /* single use */"`
    And `printed(select(c.id.in(select(b.c.id.label("v")).limit(1))))` is `"SELECT id IN (SELECT * FROM (SELECT b.id AS v FROM b LIMIT 1) AS limited) AS column FROM a"`

  Scenario: A result column is renamed where its name would end the driver's connection
    Given renamed is `(/** @type {any} */ name) => printed(select(c.n.label(name))).includes("AS renamed")`
    Then `["__proto__", "__defineGetter__", "__defineSetter__", "__lookupGetter__", "__lookupSetter__", "a__proto__", "__proto__a"].map(renamed)` is `[true, true, true, true, true, false, false]`
    Given odd is `untyped(new Catalog().table("o", { p: t.integer().named("__proto__") }))`
    Then `printed(select(odd.c.p))` is `"SELECT o.__proto__ AS renamed FROM o"`
    And `printed(select(count()).selectFrom(select(odd.c.p).subquery("i")))` is `"SELECT count(*) AS count FROM (SELECT o.__proto__ AS p FROM o) AS i"`
    And `printed(deleteFrom(odd).returning(odd.c.p), "mariadb")` is `"DELETE FROM o RETURNING o.__proto__ AS renamed"`

  Scenario: A column is assigned after every value that may read it
    Given order is `(/** @type {any} */ value) => printed(update(a).set({ n: 1, u: value })).match(/(?<=SET )\w+/)[0]`
    Then `[sql`N`, sql`1+n+1`, literalColumn("N"), sql`${c.n} + ${c.id}`, func.own(literalColumn("n"), literalColumn("m"), x)].map(order)` is `["u", "u", "u", "u", "u"]`
    And `[sql`an`, sql`na`, sql`$n`, sql`n$`, literalColumn("m"), c.id, select(b.c.n), sql`${c.id}`].map(order)` is `["n", "n", "n", "n", "n", "n", "n", "n"]`
    Given dotted is `untyped(new Catalog().table("o", { "p.q": t.integer(), r: t.integer() }))`
    Then `[sql`p.q`, sql`pxq`].map((r) => printed(update(dotted).set({ "p.q": 1, r })).startsWith("UPDATE o SET r"))` is `[true, false]`
    And `printed(update(a).set({ n: c.n.negated() }))` is `"UPDATE a SET n = -n"`
    And `printed(untyped(insert(b)).values({ id: 1 }).onConflictDoUpdate({ set: (/** @type {any} */ excluded) => ({ n: excluded.n }), where: b.c.n.isNull() }))` is `"INSERT INTO b (id) VALUES (?) ON DUPLICATE KEY UPDATE b.n = CASE WHEN b.n IS NULL THEN VALUES(b.n) ELSE b.n END"`
    And `printed(untyped(insert(b)).values({ id: 1 }).onConflictDoUpdate({ set: { id: b.c.n, n: b.c.id } }), "mariadb")` is `"INSERT INTO b (id) VALUES (?) ON DUPLICATE KEY UPDATE b.id = b.n, b.n = b.id"`
    And `order(sql`${c.id} + n`)` is `"u"`

  Scenario: A write that reads its own table reads a copy
    Given pair is `untyped(new Catalog().table("p", { i: id, j: id, n: t.integer() }, { schema: "s" }))`
    And keyless is `untyped(new Catalog().table("k", { n: t.integer() }, { schema: "s" }))`
    Then `printed(update(pair).set({ n: select(max(pair.c.n)) }))` is `"UPDATE s.p JOIN (SELECT s.p.i AS key0, s.p.j AS key1, (SELECT max(s.p.n) FROM s.p) AS value0 FROM s.p LIMIT ALL FOR UPDATE) AS chosen ON s.p.i = chosen.key0 AND s.p.j = chosen.key1 SET s.p.n = chosen.value0"`
    And `printed(deleteFrom(keyless).where(keyless.c.n.eq(select(max(keyless.c.n)))))` is `"DELETE FROM s.k WHERE k.n = (SELECT max(k.n) FROM (SELECT * FROM s.k LIMIT ALL) AS k)"`
    And `printed(deleteFrom(b).where(b.c.n.in(select(c.n))))` is `"DELETE FROM b WHERE b.n IN (SELECT n FROM a)"`
    And `printed(untyped(insert(b)).values({ n: select(max(b.c.n)) }))` is `"INSERT INTO b (n) VALUES ((SELECT max(b.n) FROM (SELECT * FROM b LIMIT ALL) AS b))"`
    And `printed(untyped(insert(b)).fromSelect(["n"], select(b.c.n)))` is `"INSERT INTO b (n) SELECT b.n FROM b"`
    And `printed(insert(b).values([{}, {}]))` is `"INSERT INTO b () VALUES (), ()"`
    Given skipping is `(/** @type {any} */ key, /** @type {any} */ row) => printed(insert(untyped(new Catalog().table("g", { n: t.integer(), id: key }))).values(row).onConflictDoNothing()).replace(/.* UPDATE /, "")`
    Then `[skipping(id, { n: 1 }), skipping(id.generated(), { n: 1 }), skipping(id.generated(), { n: 1, id: 1 }), skipping(id.generated(), {})]` is `["g.id = g.id", "g.n = g.n", "g.id = g.id", "g.id = g.id"]`
    Given stamped is `(/** @type {any} */ type, /** @type {any} */ value) => printed(update(untyped(new Catalog().table("g", { v: type }))).set({ v: value })).replace(/.* = /, "")`
    Then `[stamped(t.timestamp({ precision: 2 }), func.now()), stamped(t.time({ precision: 6 }), func.now()), stamped(t.timestamp({ precision: 6 }), func.own()), stamped(t.timestamp({ precision: 6 }), literalColumn("now"))]` is `["CURRENT_TIMESTAMP(3)", "CURRENT_TIMESTAMP(3)", "own()", "now"]`

  Scenario: A search requires each word that the index holds
    Given query is `(/** @type {any} */ search) => untyped(select(c.s.match(param("q")))).compile(mysqlDialect).parameters({ q: search })[0]`
    Then `query("cat about are com for from how that THE this und was what when where who will with www é ab").replace(/ "[^"]*"/g, "")` is `'(+"cat")'`
    And `query('other theme "of mice" "of the" -"a b"')` is `'(+"other" +"theme" +"of mice" "of the" -"a b")'`
    And `query('é_1,x! OR "open phrase')` is `'(+"é_1 x") (+"open phrase")'`
    And `[query("-only or ?"), query(null), query('"or" a-b')]` is `["", "", '(+"or" +"a b")']`
    And `written(a.alias("o").c.s.match("q"))` is `"(MATCH (o.s) AGAINST (? IN BOOLEAN MODE) > 0)"`
    And `written(func.lower(c.s).match("q"))` fails with UnsupportedError saying "Match those, and not an expression"

  Scenario: An element of an array is read as a value of its type
    Given element is `(/** @type {any} */ type) => written(literalColumn("v", t.array(type)).any((/** @type {any} */ one) => one.isNull())).replace(/.*WHERE coalesce\(\(| IS NULL.*/g, "").replace(/CASE JSON_TYPE.* END/, "text")`
    Then `[t.text(), t.binary(), t.date(), t.json()].map(element)` is `["(CONVERT(text USING utf8mb4) COLLATE utf8mb4_bin)", "UNHEX(text)", "CAST(text AS DATE)", "JSON_EXTRACT(v, CONCAT('$[', element_1.n - 1, ']'))"]`
    And `written(literalColumn("v", t.array(t.json())).overlaps([{}]))` fails with UnsupportedError saying "mysql has no overlaps() for an array of arrays or of JSON. Declare the column with t.json()."
    And `written(c.doc.containedBy({}))` fails with UnsupportedError saying "mysql has no containedBy() for JSON that is not given as a value to contains(). Use contains(value), or any()."
    And `written(c.doc.contains({ k: 1 }), "mariadb")` is `"(CASE WHEN doc IS NOT NULL AND JSON_EXTRACT(?, '$') IS NOT NULL THEN coalesce(JSON_TYPE(doc) = 'OBJECT' AND CAST(JSON_NORMALIZE(JSON_EXTRACT(JSON_EXTRACT(doc, '$.k'), '$')) AS BINARY) = CAST(JSON_NORMALIZE(JSON_EXTRACT(JSON_EXTRACT(?, '$'), '$')) AS BINARY), FALSE) END)"`
    And `[[[1]], [[1], 2], []].map((sought) => written(c.doc.contains(sought)).split("JSON_TABLE(").length - 1)` is `[3, 5, 0]`
    And `select(c.doc.contains([[1], 2])).compile(mysqlDialect).parameters().filter((one, at, all) => all.indexOf(one) === at)` is `["[[1],2]", "[2]", "[1]"]`
    And `[c.doc.overlaps([1]), c.tags.overlaps(["a"])].map((one) => written(one).includes("'null'"))` is `[false, true]`

  Scenario: Values are written into the text only at placeholders
    Then `inlineMysqlValues("'a''?' '\\\\' ? \"a?\" \"\\\\\" ? `a?b` /*a?\n*/ ? /**/ --\t?\n#a?", [1, 2, 3])` is `"'a''?' '\\\\' 1 \"a?\" \"\\\\\" 2 `a?b` /*a?\n*/ 3 /**/ --\t?\n#a?"`
    And `inlineMysqlValues("?,?,?,?", ["", "a.:+@/_", "a\n", "'a"])` is `"'','a.:+@/_',_utf8mb4 X'610a',_utf8mb4 X'2761'"`
    And `inlineMysqlValues("?", [1, 2])` fails with StatementError saying "has 1 placeholders, and was given 2 values"

  Scenario: A CASE that only chooses among values sent as text leaves their spelling alone
    Given I run:
      """js
      const bind = (/** @type {any} */ type) => ({ kind: "bind", type, value: null });
      const choosing = (/** @type {any} */ type, /** @type {any} */ results = [bind(type)], /** @type {any} */ otherwise = undefined) => {
        const branches = results.map((/** @type {any} */ result) => ({ when: { kind: "literal", type: sqlType("boolean"), value: true }, result }));
        return new MariadbCompiler(mariadbFlavor).assigned(untyped({ kind: "case", type, branches, otherwise }), type).includes("THEN CONCAT(");
      };
      const date = sqlType("date");
      """
    Then `[sqlType("decimal"), sqlType("json"), date, sqlType("text"), sqlType("timestamp", { storage: "epochMilliseconds" })].map((type) => choosing(type))` is `[true, true, true, false, false]`
    And `[choosing(date, [bind(date)], bind(date)), choosing(date, [bind(date), bind(sqlType("text"))]), choosing(date, [{ kind: "literal", type: date, value: null }])]` is `[false, false, false]`
