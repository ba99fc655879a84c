Feature: The standard SQL that an adapter inherits

  SqlCompiler writes standard SQL, and a statement prints itself in it. An adapter overrides only what its database writes
  otherwise, so it relies on all the rest: the brackets, the FROM that is inferred, and the names of a subquery's columns.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const tables = new Catalog();
      const a = untyped(tables.table("a", { id, n: t.integer(), s: t.text(), b: t.boolean(), d: t.decimal(), doc: t.json(), e: t.enum(["x"]), mood: t.enum(["x"], { native: "mood" }), tags: t.array(t.text()) }));
      const b = untyped(tables.table("b", { id, aId: t.integer().references("a.id") }));
      const k = untyped(tables.table("k", { id, bId: t.integer().references("b.id"), aId: t.integer().references("a.id") }));
      const z = untyped(tables.table("z", { id, far: t.integer().references("elsewhere.id") }));
      const { c } = a;
      const x = untyped(sql`x`);
      const printed = (/** @type {any} */ statement) => String(statement).replaceAll('"', "").replace(/\b(anon|[abk])_\d\b/g, "$1_");
      const written = (/** @type {any} */ one) => printed(select(one.label("out"))).replace(/^SELECT | AS out.*|\ba\./g, "");
      const from = (/** @type {any} */ statement) => printed(statement).replace(/^.*? FROM /, "");
      """

  Scenario: An operand is bracketed wherever an operator could take a part of it
    Then `written(c.n.eq(1).eq(c.s.like("a")))` is `"(n = ?) = (s LIKE ? ESCAPE '/')"`
    And `written(c.b.and(c.b).eq(c.b.or(c.b)))` is `"(b AND b) = (b OR b)"`
    And `written(c.b.not().eq(c.n.in([1])))` is `"(NOT b) = (n IN (?))"`
    And `written(c.n.isNull().eq(c.n.isNotNull()))` is `"(n IS NULL) = (n IS NOT NULL)"`
    And `written(c.n.negated().negated())` is `"-(-n)"`
    And `written(c.s.concat("a").isNull())` is `"(s || ?) IS NULL"`
    And `written(c.n.plus(1).minus(2).plus(c.n.minus(3)))` is `"n + ? - ? + (n - ?)"`
    And `written(c.n.plus(1).times(2).minus(3))` is `"((n + ?) * ?) - ?"`
    And `written(c.n.quotient(2).modulo(3))` is `"(n / NULLIF(?, 0)) % NULLIF(?, 0)"`
    And `written(or(and(c.b, x), c.n.eq(1), or(c.b, c.b)))` is `"(b AND (x)) OR n = ? OR b OR b"`
    And `written(c.n.plus(1).as(t.text()).isNull())` is `"(n + ?) IS NULL"`
    Given many is `(/** @type {any} */ length) => written(and(...Array(length).fill(c.b))).replace(/b( AND b)*/g, (run) => String(run.split(" AND ").length))`
    Then `[many(50), many(51), many(101)]` is `["50", "(25) AND (26)", "(50) AND ((25) AND (26))"]`
    And `printed(select(c.n).where(x))` is `"SELECT a.n FROM a WHERE (x)"`
    And `printed(select(c.n).where(c.b.or(c.b)))` is `"SELECT a.n FROM a WHERE (a.b OR a.b)"`

  Scenario: Operators, functions and windows have their standard spellings
    Then `written(c.n.isNotDistinctFrom(null))` is `"n IS NULL"`
    And `written(c.n.isDistinctFrom(null))` is `"n IS NOT NULL"`
    And `written(c.n.isNotDistinctFrom(1))` is `"n IS NOT DISTINCT FROM ?"`
    And `written(c.n.between(1, 2))` is `"n >= ? AND n <= ?"`
    And `written(not(c.n.notIn([1])))` is `"n IN (?)"`
    And `written(c.n.notIn([]))` is `"TRUE"`
    And `written(c.s.concat("a").concat(x, c.n, param("p")))` is `"s || ? || (x) || CAST(n AS TEXT) || ?"`
    And `written(x.like("a"))` is `"(x) LIKE ? ESCAPE '/'"`
    And `written(c.n.ilike(c.s))` is `"lower(CAST(n AS TEXT)) LIKE lower(replace(s, ?, ?)) ESCAPE '/'"`
    And `written(c.d.dividedBy(2))` is `"d / NULLIF(?, 0)"`
    And `written(avg(c.n, { distinct: true }))` is `"avg(DISTINCT CAST(n AS DOUBLE PRECISION))"`
    And `written(avg(c.d, { distinct: false }))` is `"avg(d)"`
    And `written(avg(cast(x, t.decimal(4, 1))))` is `"ROUND(avg(CAST((x) AS NUMERIC(4, 1))), 5)"`
    And `written(sum(x.as(t.real()), { distinct: true }))` is `"sum(DISTINCT CAST((x) AS DOUBLE PRECISION))"`
    And `written(func.round(c.n))` is `"n"`
    And `written(func.round(c.d).as(t.integer()))` is `"round(d, 0)"`
    And `written(func.my_schema_1())` is `"my_schema_1()"`
    And `written(func["util.add"](c.n, 1))` is `"util.add(n, ?)"`
    And `written(func.lag(c.n).over({ partitionBy: [c.s, c.b], orderBy: [c.n.desc().nullsLast(), c.id.asc().nullsFirst()] }))` is `"lag(n, 1) OVER (PARTITION BY s, b ORDER BY n DESC NULLS LAST, id NULLS FIRST)"`
    And `written(func.lead(c.n, 2).over())` is `"lead(n, 2) OVER ()"`
    And `written(count().over({ rows: [null, -1] }))` is `"count(*) OVER (ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)"`
    And `written(count().over({ range: [0, null] }))` is `"count(*) OVER (RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)"`
    And `written(count().over({ rows: [1, 2] }))` is `"count(*) OVER (ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING)"`
    And `written(sum(c.n).filter(c.b).over().filter(x))` is `"sum(CASE WHEN b AND (x) THEN n END) OVER ()"`
    And `written(func.GROUP_CONCAT(c.s, c.e).filter(c.b))` is `"GROUP_CONCAT(CASE WHEN b THEN s END, e)"`
    And `"avg min max bit_and bit_or bit_xor std stddev stddev_pop var_samp variance".split(" ").filter((name) => !written(func[name](c.d).filter(c.b)).includes("CASE WHEN b THEN d END"))` is `[]`
    And `written(func.json_count(c.n).filter(c.b))` fails with UnsupportedError saying "standard SQL has no FILTER, and json_count() may count nulls"
    And `written(func.summary(c.n).filter(c.b))` fails with UnsupportedError saying "summary() may count nulls"
    And `written(c.doc.path("a").path(0, "b"))` is `"JSON_QUERY(doc, '$.a[0].b')"`
    And `written(c.doc.any((/** @type {any} */ one) => one.as(t.json()).isNull()))` is `"(any(doc, (element_1 IS NULL)))"`
    And `written(c.tags.any((/** @type {any} */ one) => c.doc.any((/** @type {any} */ two) => two.as(t.text()).eq(one.as(t.varchar(5))))))` is `"(any(tags, (any(doc, (CAST(JSON_VALUE(element_2, '$') AS TEXT) = element_1)))))"`
    And `written(c.doc.contains(c.n))` is `"(any(doc, (CAST(JSON_VALUE(element_1, '$') AS INTEGER) = n)))"`
    And `written(c.doc.overlaps([]))` is `"CASE WHEN doc IS NOT NULL THEN FALSE END"`
    And `written(c.tags.overlaps(x))` is `"(overlaps(tags, x))"`
    And `written(x.match(literal("q")))` is `"(match(?, x))"`
    And `written(literalColumn("v", t.vector()).l2Distance(literalColumn("w", t.vector(3))))` is `"(l2Distance(v, w))"`
    And `written(literalColumn("v", t.vector(2)).l2Distance(x))` is `"(l2Distance(v, x))"`
    Given escaped is `untyped([])`
    And I run `c.tags.any((/** @type {any} */ one) => (escaped.push(one), c.b))`
    Then `written(escaped[0])` fails with CompileError saying "The element of any() can be used only inside its condition"
    And `[func.rowNumber(), func.rank(), func.denseRank()].map((one) => written(one.over()))` is `["row_number() OVER ()", "rank() OVER ()", "dense_rank() OVER ()"]`
    And `written(func.own().as(t.integer()).over())` is `"own() OVER ()"`
    And `written(c.doc.contains({ length: 0 }))` is `"(contains(doc, ?))"`
    And `written(c.n.in([1, 2]).as(t.boolean()))` is `"(n IN (?, ?))"`

  Scenario: Casts that databases disagree on are spelled out
    Then `written(cast(c.b, t.boolean()))` is `"b"`
    And `written(cast(c.b, t.integer()))` is `"CAST(b AS INTEGER)"`
    And `written(cast(c.b, t.text()))` is `"CASE b WHEN TRUE THEN 'true' WHEN FALSE THEN 'false' END"`
    And `written(cast(c.s, t.boolean()))` is `"CASE lower(s) WHEN 'true' THEN TRUE WHEN '1' THEN TRUE WHEN 'false' THEN FALSE WHEN '0' THEN FALSE END"`
    And `written(cast(c.doc, t.boolean()))` is `"CAST(doc AS BOOLEAN)"`
    And `written(cast(c.e, t.integer()))` is `"CAST(e AS INTEGER)"`
    And `written(cast(c.mood, t.integer()))` is `"CAST(CAST(mood AS TEXT) AS INTEGER)"`
    And `written(cast(c.mood, t.enum(["x"])))` is `"CAST(mood AS TEXT)"`
    And `written(cast(x.as(t.text().native("citext", "postgresql")), t.integer()))` is `"CAST((x) AS INTEGER)"`
    And `written(cast(c.n, t.native("inet", "postgresql")))` is `"CAST(n AS TEXT)"`
    And `String(ddl`${-1} ${0} ${-2n} ${true} ${false} ${null} ${"it's"} ${new Uint8Array([1, 255])}`)` is `"(-1) 0 (-2) TRUE FALSE NULL 'it''s' X'01ff'"`

  Scenario: A select reads what it mentions, and a join finds its own left side
    Then `from(select(c.n).where(b.c.aId.eq(c.id)))` is `"a, b WHERE b.aId = a.id"`
    And `from(select(count()).where(sql`${c.n} IN (SELECT ${b.c.id} FROM ${b})`))` is `"a WHERE (a.n IN (SELECT b.id FROM b))"`
    And `from(select(count()).where(sql`${c.n} IN (SELECT 1 FROM ${b.alias("o")})`))` is `"a WHERE (a.n IN (SELECT 1 FROM b AS o))"`
    And `from(select(a.join(b)))` is `"a JOIN b ON a.id = b.aId"`
    And `from(select(c.n).join(b).join(k))` is `"a JOIN b ON a.id = b.aId JOIN k ON b.id = k.bId"`
    And `from(select(c.n).join(z, x).join(b))` is `"a JOIN z ON (x) JOIN b ON a.id = b.aId"`
    And `from(select(z.c.id, c.n).join(b))` is `"a JOIN b ON a.id = b.aId, z"`
    And `from(select(z.c.id, c.n).join(b, x))` is `"z JOIN b ON (x), a"`
    And `from(select(count()).selectFrom(z).selectFrom(a).join(b, b.c.id.eq(c.n)))` is `"z, a JOIN b ON b.id = a.n"`
    And `from(select(count()).join(b, b.c.id.eq(c.n)))` is `"a JOIN b ON b.id = a.n"`
    And `from(select(b.c.id).outerJoin(b, b.c.id.eq(c.n)))` is `"a LEFT JOIN b ON b.id = a.n"`
    And `from(select(z.outerJoin(a.join(b), x)))` is `"z LEFT JOIN (a JOIN b ON a.id = b.aId) ON (x)"`
    And `from(select(a.join(b).fullJoin(z, x)))` is `"(a JOIN b ON a.id = b.aId) FULL JOIN z ON x"`
    And `from(select(c.n).join(select(b.c.aId, x).subquery("o")))` is `"a JOIN (SELECT b.aId, x AS column FROM b) AS o ON a.id = o.aId"`
    And `from(select(count()).selectFrom(a.join(b).join(z, x)).filterBy({ id: 1 }))` is `"a JOIN b ON a.id = b.aId JOIN z ON (x) WHERE a.id = ?"`
    And `from(select(c.n).join(b).filterBy({ id: 1 }).resetJoinpoint().filterBy({ id: 2 }))` is `"a JOIN b ON a.id = b.aId WHERE b.id = ? AND a.id = ?"`
    And `a.join(select(b.c.id).subquery())` fails with NoForeignKeysError saying "No foreign key links a and a subquery"
    And `a.join(b).join(z.alias().alias())` fails with NoForeignKeysError saying "No foreign key links a and an alias of an alias of z"
    And `a.join(k.join(b))` fails with AmbiguousForeignKeysError saying "Several foreign keys link a and k"
    And `a.join(b.join(a))` fails with ArgumentError saying "This join reads a twice"
    Given o is `b.alias("o")`
    Then `printed(select(c.n, sql`(SELECT ${o.c.id} FROM ${o})`))` is `"SELECT a.n, (SELECT o.id FROM b AS o) FROM a"`
    And `from(select(z.c.id, c.n).join(b, exists(select(k.c.id).where(k.c.id.eq(c.n)))))` is `"a JOIN b ON EXISTS (SELECT k.id FROM k WHERE k.id = a.n), z"`
    Given pairs is `new Catalog()`
    And parent is `untyped(pairs.table("p", { i: id, j: id }))`
    And child is `untyped(pairs.table("q", { i: t.integer(), j: t.integer() }, { constraints: [foreignKey(["i", "j"], "p", ["i", "j"])] }))`
    Then `from(select(parent.join(child)))` is `"p JOIN q ON p.i = q.i AND p.j = q.j"`
    And `parent.join(select(child.c.i).subquery())` fails with NoForeignKeysError saying "No foreign key links p and a subquery"
    And `from(select(z.join(a, x)).resetJoinpoint().filterBy({ id: 1 }))` is `"z JOIN a ON (x) WHERE z.id = ?"`
    And `from(select(z.join(a, x)).filterBy({ n: 1 }))` fails with NoSuchColumnError saying "z has no column "n""

  Scenario: A subquery is correlated to the tables around it, unless it reads one table alone
    Given outer is `(/** @type {any} */ inner) => from(select(c.n).join(b).where(exists(inner))).replace(/.*?EXISTS \(SELECT \S+ |\)$/g, "")`
    Then `outer(select(c.id))` is `"FROM a"`
    And `outer(select(k.c.id).where(c.b))` is `"FROM k WHERE a.b"`
    And `outer(select(c.id).selectFrom(k))` is `"FROM k"`
    And `outer(select(c.id).where(c.b).correlate(a))` is `"WHERE a.b"`
    And `outer(select(b.c.id).where(c.b).correlate(a, z))` is `"FROM b WHERE a.b"`
    And `outer(select(b.c.id).where(c.b).correlateExcept(a))` is `"FROM a WHERE a.b"`
    And `outer(select(k.c.id).where(c.b).correlate())` is `"FROM k, a WHERE a.b"`
    And `outer(select(k.c.id).selectFrom(a, k).correlate(a))` is `"FROM k"`
    And `outer(select(k.c.id).selectFrom(a.join(k)).correlate(a))` is `"FROM a JOIN k ON a.id = k.aId"`
    And `outer(select(k.c.id).selectFrom(b, k).correlateExcept(k))` is `"FROM b, k"`
    And `outer(select(b.c.id).where(c.b))` fails with CompileError saying "Automatic correlation left a subquery with no FROM"
    And `from(select(c.n).join(select(b.c.id).correlate(z).subquery("o"), x))` is `"a JOIN (SELECT b.id FROM b) AS o ON (x)"`
    And `from(select(c.n).join(select(b.c.id).where(c.b).correlate(a).subquery().alias(), x))` fails with CompileError saying "A subquery in a FROM cannot be correlated to a"
    And `from(select(c.n).orderBy(b.c.id))` fails with CompileError saying "Column "id" belongs to b, which this statement does not read"
    And `printed(sql`SELECT ${c.n}, ${select(b.c.id)}`)` is `"SELECT a.n, (SELECT b.id FROM b)"`
    Given side is `untyped(select(b.c.id)).where(b.c.aId.eq(c.id)).lateral("l")`
    Then `from(select(z.c.id, c.n).join(side))` is `"a JOIN LATERAL (SELECT b.id FROM b WHERE b.aId = a.id) AS l ON TRUE, z"`
    And `from(select(side.alias("m").c.id, c.n))` is `"a, LATERAL (SELECT b.id FROM b WHERE b.aId = a.id) AS m"`
    And `a.fullJoin(side)` fails with ArgumentError saying "A lateral subquery takes join() or outerJoin(), not fullJoin()"
    And `from(select(z.c.id).join(side, x).join(a, x))` is `"z JOIN LATERAL (SELECT b.id FROM b, a WHERE b.aId = a.id) AS l ON (x) JOIN a ON (x)"`
    And `from(select(c.n).join(select(b.c.id.label("v")).lateral("l")))` is `"a JOIN LATERAL (SELECT b.id AS v FROM b) AS l ON TRUE"`
    And `from(select(c.n).join(side.join(k, x)))` is `"a JOIN (LATERAL (SELECT b.id FROM b WHERE b.aId = a.id) AS l JOIN k ON (x)) ON a.id = k.aId"`

  Scenario: A table of a named schema goes by an alias where a namesake is in sight
    Given far is `untyped(new Catalog().table("a", { id }, { schema: "s" }))`
    And farther is `untyped(new Catalog().table("a", { id }, { schema: "u" }))`
    Then `printed(select(far.c.id).join(b, x).join(farther, x))` is `"SELECT s.a.id FROM s.a JOIN b ON (x) JOIN u.a ON (x)"`
    And `printed(select(far.c.id).join(b.alias("a"), x).withForUpdate({ of: far }))` is `"SELECT a_.id FROM s.a AS a_ JOIN b AS a ON (x) FOR UPDATE OF a_"`
    And `printed(select(c.id).join(b, x).where(exists(select(far.c.id))))` is `"SELECT a.id FROM a JOIN b ON (x) WHERE EXISTS (SELECT a_.id FROM s.a AS a_)"`
    And `printed(select(far.c.id).withForUpdate({ of: far }))` is `"SELECT s.a.id FROM s.a FOR UPDATE OF a"`

  Scenario: Columns are named where a name is needed, and no two alike
    Then `printed(select(c.n.label("m"), c.n.plus(1), x, select(count())))` is `"SELECT a.n, a.n + ? AS column, x, (SELECT count(*)) AS column_2 FROM a"`
    And `printed(select(count()).selectFrom(select(c.n, c.n.label("N"), c.n).subquery("o")))` is `"SELECT count(*) AS count FROM (SELECT a.n, a.n AS N_1, a.n AS n_2 FROM a) AS o"`
    Given named is `(/** @type {any} */ length) => printed(select(count().label("é".repeat(length)))).replace(/.* AS /, "")`
    Then `named(64)` is `"é".repeat(64)`
    And `named(65)` matches `/^é{29}_[0-9a-z]{8}$/`
    And `named(65) === named(66)` is `false`
    And `String(select(literalColumn('a"b')))` is `'SELECT "a""b" AS "a""b"'`
    And `[select(c.n).subquery("o").name, select(c.n).cte().name, select(c.n).whereClause, String(select(x).compile())]` is `["o", undefined, null, "SELECT x"]`
    And `from(select(select(c.n, c.s)))` fails with CompileError saying "must select one column, not 2"
    And `printed(select(ref("r").label("r")))` fails with CompileError saying "Nothing is selected under the label "r""
    Given long is `"c".repeat(129)`
    Then `printed(select(select(c.n.label(long)).subquery("o")))` matches `/^SELECT o\.(c{29}_\w{8}) FROM \(SELECT a\.n AS \1 FROM a\) AS o$/`
    And `printed(select(new Catalog().table("l", { [long]: t.text() }).alias("o")))` is ``SELECT o.${long} FROM l AS o``
    And `printed(select(count()).selectFrom(select(literalColumn("v")).subquery("o")))` is `"SELECT count(*) AS count FROM (SELECT v AS v) AS o"`
    And `printed(select(count()).selectFrom(select(c.n.label("v")).union(select(c.id)).subquery("o")))` is `"SELECT count(*) AS count FROM (SELECT a.n AS v FROM a UNION SELECT a.id FROM a) AS o"`

  Scenario: A key that repeats a selected expression is its position, and one that only resembles it is not
    Given tail is `(/** @type {any} */ one, /** @type {any} */ key) => printed(select(c.id, one).orderBy(key)).replace(/.* ORDER BY /, "")`
    Then `tail(c.n.plus(1), c.n.plus(1))` is `"2"`
    And `tail(c.n.plus(1), c.n.plus(2))` is `"a.n + ?"`
    And `tail(c.n.plus(1), c.id.plus(1))` is `"a.id + ?"`
    And `tail(c.n.plus(1), c.n.minus(1))` is `"a.n - ?"`
    And `tail(c.n, c.n)` is `"a.n"`
    And `tail(count(c.n), count(c.n).filter(c.b))` is `"count(CASE WHEN a.b THEN a.n END)"`
    And `tail(count(c.n), count(c.n, { distinct: true }))` is `"count(DISTINCT a.n)"`
    And `tail(count().over({ rows: [0, 0] }), count().over())` is `"count(*) OVER ()"`
    And `tail(func.own(null), func.own(null))` is `"2"`
    And `tail(cast(c.n, t.decimal(5, 1)), cast(c.n, t.decimal(5, 1)))` is `"2"`
    And `tail(cast(c.n, t.decimal(5, 1)), cast(c.n, t.decimal(5, 2)))` is `"CAST(a.n AS NUMERIC(5, 2))"`
    And `tail(sql`1 + ${b.alias("o")}`, sql`1 + ${b.alias("o")}`)` is `"1 + b AS o"`
    And `tail(c.n.plus(param("p", { default: Math.random })), c.n.plus(param("p", { default: Math.random })))` is `"a.n + ?"`
    And `printed(select(c.n.plus(1).label("m")).groupBy(ref("m")).groupBy(c.s).having(ref("m").gt(1)).having(c.b))` is `"SELECT a.n + ? AS m FROM a GROUP BY 1, a.s HAVING (a.n + ?) > ? AND a.b"`
    And `sqlFor("postgresql", select(count()).selectFrom(a).groupBy(c.n.plus(1)).having(c.n.plus(1).isNull()))` is `"SELECT count(*) AS count FROM a GROUP BY a.n + $1::integer HAVING (a.n + $1::integer) IS NULL"`
    And `printed(select(c.n.plus(1)).orderBy(c.n.plus(1)).distinctOn(c.n.plus(1)).distinctOn(c.s))` is `"SELECT DISTINCT ON (1, a.s) a.n + ? AS column FROM a ORDER BY 1"`
    And `printed(select(c.n).distinctOn(c.n).orderBy(x))` is `"SELECT DISTINCT ON (a.n) a.n FROM a ORDER BY x"`
    And `printed(select(c.n).distinctOn(literalColumn("n")).orderBy(c.n))` is `"SELECT DISTINCT ON (n) a.n FROM a ORDER BY a.n"`
    And `printed(select(c.n.label("m")).distinctOn(ref("m"), c.s).orderBy(c.s, ref("m"), c.id))` is `"SELECT DISTINCT ON (a.n, a.s) a.n FROM a ORDER BY a.s, a.n, a.id"`
    And `printed(select(c.n).distinctOn(c.n, c.s).orderBy(c.n, c.id, c.s))` fails with CompileError saying "orderBy() must begin with the keys of distinctOn()"
    And `tail(count().over(), count().over({ rows: [0, 0] }))` is `"count(*) OVER (ROWS BETWEEN CURRENT ROW AND CURRENT ROW)"`
    And `tail(count().over({ rows: [null, 0] }), count().over({ rows: [0, null] }))` is `"count(*) OVER (ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)"`
    And `tail(count().over({ rows: [0, 0] }), count().over({ rows: [0, 1] }))` is `"count(*) OVER (ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING)"`
    And `tail(func.abs(c.n), func.abs(c.id))` is `"abs(a.id)"`
    And `tail(func.own(c.n), func.own(c.n, c.n))` is `"own(a.n, a.n)"`
    And `printed(select(c.n).distinctOn(c.n).orderBy(c.id))` fails with CompileError saying "orderBy() must begin with the keys of distinctOn()"
    And `printed(select(c.n.label("m")).distinctOn(ref("m")).orderBy(c.n))` is `"SELECT DISTINCT ON (a.n) a.n FROM a ORDER BY a.n"`

  Scenario: A DISTINCT that is wrapped also selects the sort keys that follow from its columns
    Given listed is `(/** @type {any} */ inner) => /\(SELECT (.*?) FROM a/.exec(printed(inner.fromSelf()))[1]`
    Then `listed(select(c.n, c.s).distinct().orderBy(c.n, func.abs(c.n)))` is `"DISTINCT a.n, a.s, abs(a.n) AS column"`
    And `listed(select(c.n, func.abs(c.n)).distinct().orderBy(func.abs(c.n)))` is `"DISTINCT a.n, abs(a.n) AS abs"`
    And `listed(select(c.n).distinct().orderBy(c.n.plus(c.id), func.random(), sql`${c.n}`, sum(c.n).over()))` is `"DISTINCT a.n"`
    And `listed(select(c.n).distinct().orderBy(select(count()).selectFrom(b).where(b.c.id.eq(c.n)).scalarSubquery()))` is `"DISTINCT a.n, (SELECT count(*) FROM b WHERE b.id = a.n) AS column"`
    And `listed(select(c.n).orderBy(func.abs(c.n)))` is `"a.n"`
    And `listed(select(c.n).distinctOn(c.n).orderBy(c.n, func.abs(c.n)))` is `"DISTINCT ON (a.n) a.n"`

  Scenario: What is added to a wrapped select refers to the subquery, however deep the column lies
    Given twice is `c.n.times(2).label("twice")`
    And wrapped is `untyped(select(c.id, c.n, twice).fromSelf())`
    And around is `(/** @type {any} */ one) => printed(one).replace(/ FROM \(.* FROM a\)( AS anon_\))? AS anon_/, " FROM …")`
    Then `around(wrapped.fromSelf().where(c.n.gt(c.id)))` is `"SELECT anon_.id, anon_.n, anon_.twice FROM … WHERE anon_.n > anon_.id"`
    And `around(wrapped.where(twice.gt(1)))` is `"SELECT anon_.id, anon_.n, anon_.twice FROM … WHERE anon_.twice > ?"`
    And `around(wrapped.withEntities(c.n).addColumns(twice, x).groupBy(c.n).having(c.n.gt(1)).orderBy(c.id))` is `"SELECT anon_.n, anon_.twice, x FROM … GROUP BY anon_.n HAVING anon_.n > ? ORDER BY anon_.id"`
    And `around(wrapped.withEntities(c.id).where(exists(select(b.c.id).where(b.c.id.eq(c.n)).correlate(a))))` is `"SELECT anon_.id FROM … WHERE EXISTS (SELECT b.id FROM b WHERE b.id = anon_.n)"`
    And `printed(wrapped.where(c.id.in(select(c.n).selectFrom(a))))` matches `/WHERE anon_.id IN \(SELECT a.n FROM a\)$/`
    And `printed(wrapped.where(c.id.in(select(c.n).correlateExcept(a))))` matches `/WHERE anon_.id IN \(SELECT a.n FROM a\)$/`

  Scenario: Limits, locks and set operations
    Then `printed(select(c.n).limit(10).offset(5).slice(2, 20))` is `"SELECT a.n FROM a LIMIT 8 OFFSET 7"`
    And `printed(select(c.n).slice(3, 1))` is `"SELECT a.n FROM a LIMIT 0 OFFSET 3"`
    And `printed(select(c.n).slice(2))` is `"SELECT a.n FROM a OFFSET 2"`
    And `printed(select(c.n).limit(1).offset(1).orderBy(c.n).limit(null).offset(null).orderBy(null))` is `"SELECT a.n FROM a"`
    And `printed(select(c.n).withForUpdate({ read: true, noWait: true, skipLocked: false }))` is `"SELECT a.n FROM a FOR SHARE NOWAIT"`
    And `printed(select(c.n).join(b.alias("o"), x).outerJoin(k, x).withForUpdate())` is `"SELECT a.n FROM a JOIN b AS o ON (x) LEFT JOIN k ON (x) FOR UPDATE OF a, o"`
    And `printed(select(c.n).withForUpdate({ of: [a, b] }))` fails with CompileError saying "The lock is of b, which the select does not read"
    Given arms is `(/** @type {any} */ one) => printed(select(count()).selectFrom(one.subquery("u"))).replace(/^.*? FROM \(|\) AS u$/g, "")`
    And one is `untyped(select(c.n))`
    Then `arms(one.union(one).union(sql`SELECT 1`))` is `"SELECT a.n FROM a UNION SELECT a.n FROM a UNION SELECT 1"`
    And `arms(one.unionAll(one).except(one))` is `"SELECT * FROM (SELECT a.n FROM a UNION ALL SELECT a.n FROM a) AS anon_ EXCEPT SELECT a.n FROM a"`
    And `[one.limit(0), one.offset(1), one.orderBy(c.n), one.withForUpdate()].map((arm) => arms(one.intersect(arm)).includes("INTERSECT SELECT * FROM ("))` is `[true, true, true, true]`
    Given named is `one.cte("w")`
    Then `printed(select(named.alias("v").alias("u")))` is `"WITH w AS (SELECT a.n FROM a) SELECT u.n FROM w AS u"`
    And `printed(select(select(named).cte("v")).join(named, x))` is `"WITH w AS (SELECT a.n FROM a), v AS (SELECT w.n FROM w) SELECT v.n FROM v JOIN w ON (x)"`
    And `printed(select(named.recursive((/** @type {any} */ self) => select(self), { distinct: true })))` is `"WITH RECURSIVE w AS (SELECT a.n FROM a UNION SELECT w.n FROM w) SELECT w.n FROM w"`
    And `printed(select(text("SELECT 1 AS n").columns({ n: t.integer() }).cte("w")))` is `"WITH w AS (SELECT 1 AS n) SELECT w.n FROM w"`
    And `printed(select(named, one.cte("v"), one.cte("w")))` fails with CompileError saying "Two different CTEs are both named "w""
    And `printed(deleteFrom(b).where(sql`id IN ${named}`))` fails with CompileError saying "A CTE can be read only by a select"
    And `printed(select(values({ n: t.integer() }, [{ n: x }, { n: 1 }], "v")))` is `"SELECT v.n FROM (SELECT CAST((x) AS INTEGER) AS n UNION ALL SELECT ? AS n) AS v"`
    And `printed(select(values({ n: t.integer() }, [], "v")))` is `"SELECT v.n FROM (SELECT ? AS n WHERE FALSE) AS v"`
    And `printed(select(c.n, z.c.id).withForUpdate({ of: z }))` is `"SELECT a.n, z.id FROM a, z FOR UPDATE OF z"`
    And `printed(select(one.cte(), one.cte())).split(" AS (SELECT").length` is `3`
    And `printed(select(one.cte("v"), named.recursive((/** @type {any} */ self) => select(self))))` matches `/^WITH RECURSIVE v AS/`
    And `arms(select(c.id).union(select(c.n.label("m"))))` is `"SELECT a.id FROM a UNION SELECT a.n AS m FROM a"`

  Scenario: Writes keep the table's order of columns, and put other tables in an EXISTS
    Then `printed(update(a).set({ s: "a" }).set({ n: 1 }))` is `"UPDATE a SET n = ?, s = ?"`
    And `printed(update(a).set(untyped(new Map().set(c.s, "a").set(c.n, 1)), { preserveParameterOrder: true }))` is `"UPDATE a SET s = ?, n = ?"`
    And `printed(update(a).set({ n: 1, s: "a" }, { preserveParameterOrder: false }).set({ n: x }))` is `"UPDATE a SET n = x, s = ?"`
    And `printed(deleteFrom(b).where(b.c.id.gt(1), b.c.aId.eq(c.id)).filterBy({ id: 2 }).filterIfDefined(3, (n) => c.n.eq(n)))` is `"DELETE FROM b WHERE b.id > ? AND b.id = ? AND EXISTS (SELECT 1 FROM a WHERE b.aId = a.id AND a.n = ?)"`
    And `printed(deleteFrom(b).returning(b.c.id, b.c.id.plus(1)))` is `"DELETE FROM b RETURNING id, b.id + ?"`
    And `printed(deleteFrom(b).returning(c.id))` fails with CompileError saying "Column "id" belongs to a"
    And `printed(untyped(insert(b)).values({ id: b.c.aId }))` fails with CompileError saying "Column "aId" belongs to b"
    And `printed(insert(b).values({}))` is `"INSERT INTO b DEFAULT VALUES"`
    And `printed(untyped(insert(b)).fromSelect([b.c.id], sql`SELECT 1`).onConflictDoNothing())` is `"INSERT INTO b (id) SELECT 1 ON CONFLICT DO NOTHING"`
    And `sqlFor("mysql", update(b).set({ id: 1 }).returning(b.c.id))` fails with UnsupportedError saying "mysql has no RETURNING on UPDATE. Select the rows"
    And `sqlFor("mysql", select(a.fullJoin(b)))` fails with UnsupportedError saying "mysql has no FULL OUTER JOIN. Use the union"
    And `sqlFor("sqlite", select(c.n).distinctOn(c.n))` fails with UnsupportedError saying "sqlite has no DISTINCT ON. Number the rows"
    And `sqlFor("mariadb", select(select(c.n).lateral()))` fails with UnsupportedError saying "mariadb has no lateral joins. Use a scalar subquery"
    And `(await caught(() => sqlFor("sqlite", select(new Sequence("q").nextValue())))).message` is `"sqlite has no sequences."`
    Given unlockable is `{ ...postgresqlFlavor, capabilities: { ...postgresqlFlavor.capabilities, rowLocks: false } }`
    Then `select(c.n).withForUpdate().compile(unlockable)` fails with UnsupportedError saying "postgresql has no row locks. Leave out withForUpdate()"
    And `select(c.tags.any()).compile({ ...sqliteFlavor, Compiler: SqlCompiler })` fails with UnsupportedError saying "sqlite has no any()"
    And `printed(update(a).set({ n: 1, s: "a" }).set({ n: x, b: true }))` is `"UPDATE a SET n = x, s = ?, b = ?"`

  Scenario: An upsert's target is a key, or the partial index that its columns have
    Given I run:
      """js
      const u = untyped(new Catalog().table("u", { id, p: t.integer(), q: t.integer(), r: t.integer(), v: t.integer() }, {
        constraints: (own) => [
          index([own.p], { name: "p1", unique: true, where: own.v.gt(1) }),
          index([own.p], { name: "p2", where: own.v.gt(2) }),
          index([own.p, func.abs(own.v)], { name: "p3", unique: true, where: own.v.gt(3) }),
          index([own.p, own.q], { name: "p4", unique: true, where: own.v.gt(4) }),
          index([own.q], { name: "q1", unique: true, where: own.v.gt(5) }),
          index([own.q], { name: "q2", unique: true, where: own.v.gt(6) }),
          index([own.r], { name: "r1", unique: true, where: own.v.gt(7) }),
          index([own.r], { name: "r2", unique: true }),
          index([own.v], { name: "v1", unique: true, where: own.v.gt(8) }),
          unique([own.v]),
        ],
      }));
      const indexed = (/** @type {any} */ name) => u.indexes.find((/** @type {any} */ one) => one.name === name);
      const target = (/** @type {any} */ options) => printed(untyped(insert(u)).values({ id: 1 }).onConflictDoNothing(options)).replace(/.* CONFLICT | DO NOTHING/g, "");
      """
    Then `target({ target: ["p"] })` is `"(p) WHERE v > 1"`
    And `target({ target: ["q", "p"] })` is `"(q, p) WHERE v > 4"`
    And `target({ target: ["p", "r"] })` is `"(p, r)"`
    And `target({ target: ["r"] })` is `"(r)"`
    And `target({ target: ["v"] })` is `"(v)"`
    And `target({ target: indexed("q2") })` is `"(q) WHERE v > 6"`
    And `target({ target: indexed("r2") })` is `"(r)"`
    And `target({ target: ["q"] })` fails with ArgumentError saying "Several partial indexes have these columns"
    And `target({ target: indexed("p2") })` fails with ArgumentError saying "A target is a unique index of plain columns, and "p2" is not"
    And `target({ target: indexed("p3") })` fails with ArgumentError saying ""p3" is not"
    And `target({ target: indexed("p1"), targetWhere: x })` fails with ArgumentError saying "An index has its own condition"
    And `target({ target: null })` fails with ArgumentError saying "Columns are named in an array"
    And `target({ targetWhere: x })` fails with ArgumentError saying "targetWhere needs a target"
    And `target({ target: ["q"], targetWhere: u.c.v.gt(param("p")) })` fails with ArgumentError saying "it can hold no parameter and no subquery"
    And `target({ target: ["q"], targetWhere: exists(select(x)) })` fails with ArgumentError saying "it can hold no parameter and no subquery"
    And `insert(new Catalog().table("w", { n: t.integer() })).onConflictDoUpdate({ set: { n: 1 } })` fails with ArgumentError saying "onConflictDoUpdate() needs a target"
