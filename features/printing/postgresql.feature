Feature: What PostgreSQL's dialect writes in its own way

  PostgreSQL gives a parameter the type of its neighbour, or else takes it for text, and converts little by itself. So the
  dialect casts where the guess could be wrong, and leaves the cast out where the column's own type must win.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const mood = t.enum(["z", "y"], { native: "mood" });
      const a = untyped(new Catalog().table("a", {
        id, n: t.smallint(), big: t.bigint(), d: t.decimal(5, 2), free: t.decimal(), cash: t.decimal(9, 2).native("money", "postgresql"), f: t.float(), b: t.boolean(),
        s: t.text(), ch: t.char(2), ci: t.text().native("citext", "postgresql"), at: t.timestamp(), e: mood, plain: t.enum(["z"]), doc: t.json(),
        tags: t.array(t.text()), names: t.array(t.varchar(9)), ns: t.array(t.smallint()), ints: t.array(t.integer()), moods: t.array(mood), vec: t.vector(2),
      }));
      const { c } = a;
      const x = untyped(sql`x`);
      const printed = (/** @type {any} */ statement) => sqlFor("postgresql", statement).replace(/\ba\./g, "");
      const written = (/** @type {any} */ one) => printed(select(one.label("out"))).replace(/^SELECT | AS out.*/g, "");
      const inDdl = (/** @type {any} */ one) => printed(ddl`${one}`);
      """

  Scenario: A parameter is cast by where it stands
    Then `written(c.id.eq(1))` is `"id = $1::bigint"`
    And `written(literal(1).eq(c.id))` is `"$1::bigint = id"`
    And `written(c.id.plus(c.n).eq(1))` is `"(id + n) = $1::integer"`
    And `written(tuple(c.id, c.s).eq([1, "a"]))` is `"(id, s) = ($1::bigint, $2)"`
    And `written(tuple(c.id.negated(), c.s).eq([1, "a"]))` is `"(-id, s) = ($1::integer, $2::text)"`
    And `written(c.cash.eq("1"))` is `"cash = $1"`
    And `written(func.coalesce(c.id, 1))` is `"coalesce(id, $1::integer)"`
    And `written(func.coalesce(c.s, "a"))` is `"coalesce(s, $1)"`
    And `written(func.coalesce(func.lower(c.s), "a"))` is `"coalesce(lower(s), $1::text)"`
    And `written(c.s.in(["a", c.ch]))` is `"s IN ($1, ch)"`
    And `written(sql`${"a"} ${new Date(0)} ${1} ${true}`)` is `"$1 $2 $3::integer $4::boolean"`
    And `written(param("p").isNotNull())` is `"CAST($1 AS text) IS NOT NULL"`
    And `written(literal(1).isNull())` is `"$1::integer IS NULL"`
    And `written(x.isNull())` is `"(x) IS NULL"`
    And `written(not(param("p")))` is `"NOT $1"`
    And `written(literal(1).negated())` is `"-$1::integer"`

  Scenario: Each type has a name for its casts
    Given named is `(/** @type {any} */ type) => written(param("p", { type })).replace("$1", "")`
    Then `[t.smallint(), t.smallint().unsigned(), t.integer().unsigned(), t.varchar(2), t.uuid(), t.tsvector(), t.timestamp({ timezone: true })].map(named)` is `["::smallint", "::integer", "::bigint", "::text", "::uuid", "::tsvector", "::timestamptz"]`
    And `[t.enum(["z"]), t.enum(["z"]).native("theirs", "postgresql"), t.enum(["z"], { native: "e", schema: "s" }), t.vector(2).native("halfvec", "postgresql"), t.native("inet", "postgresql")].map(named)` is `["", "::theirs", "::s.e", "::halfvec", ""]`
    And `[t.native("inet", "postgresql"), t.native("blob", "sqlite"), t.enum(["z"]), t.enum(["z"]).native("theirs", "postgresql"), t.text().native("citext", "postgresql")].map((element) => named(t.array(untyped(element))))` is `["::inet[]", "::text[]", "::text[]", "::theirs[]", "::text[]"]`
    And `written(cast(c.s, t.decimal(4, 1)))` is `"CAST(s AS NUMERIC(4, 1))"`
    And `written(cast(c.d, t.float()))` is `"CAST(d AS float8)"`
    And `written(cast(c.free, t.text()))` is `"CAST(free AS text)"`
    And `written(cast(c.b, t.json()))` is `"CAST(b AS jsonb)"`
    And `written(cast(c.tags, t.text()))` is `"CAST(tags AS text)"`
    And `written(cast(c.vec, t.text()))` is `"CAST(vec AS text)"`
    And `written(cast(c.tags, t.array(t.integer())))` is `"CAST(tags AS integer[])"`
    And `written(cast(x.as(t.timestamp({ precision: 3 })), t.text()))` is `"to_char((x), 'YYYY-MM-DD HH24:MI:SS.MS')"`
    And `written(cast(x.as(t.timestamp({ precision: 6 }).native("timestamp", "postgresql")), t.text()))` is `"to_char((x), 'YYYY-MM-DD HH24:MI:SS.MS')"`
    And `inDdl(sql`${1} ${1.5} ${"a"} ${true}`)` is `"1 1.5 'a' TRUE::boolean"`

  Scenario: A native enum is text beside other text, and keeps its type beside its own kind
    Then `written(c.s.eq(c.e))` is `"s = CAST(e AS text)"`
    And `written(c.e.eq(x))` is `"e = (x)"`
    And `written(x.eq(c.e))` is `"(x) = e"`
    And `["lower", "upper", "trim", "length"].map((name) => written(func[name](c.e)))` is `["lower(CAST(e AS text))", "upper(CAST(e AS text))", "trim(CAST(e AS text))", "length(CAST(e AS text))"]`
    And `written(func.replace(c.s, c.e, c.s))` is `"replace(s, CAST(e AS text), s)"`
    And `written(c.plain.like(c.s))` is `"plain::text LIKE replace(s, $1::text, $2::text) ESCAPE '/'"`
    And `printed(update(a).set({ e: "z", s: c.e }))` is `"UPDATE a SET s = e, e = $1"`
    And `printed(update(a).set({ e: c.e }))` is `"UPDATE a SET e = e"`
    And `printed(update(a).set({ e: literal("z") }))` is `"UPDATE a SET e = $1"`
    And `printed(update(a).set({ s: caseWhen([[c.b, "a"]]).as(t.text()) }))` is `"UPDATE a SET s = CASE WHEN b THEN $1 WHEN FALSE THEN s ELSE NULL END"`
    And `printed(update(a).set({ s: caseWhen([[c.b, c.n]]), doc: caseWhen([[c.b, c.s]]) }))` is `"UPDATE a SET s = CASE WHEN b THEN n ELSE NULL END, doc = CASE WHEN b THEN s ELSE NULL END"`

  Scenario: A citext is matched without the cast that would make it mind its case
    Given ofType is `(/** @type {any} */ name) => literalColumn("v", t.native(name, "postgresql"))`
    Then `["citext", "public.CITEXT", '"ext"."citext"', "mycitext", "citext[]"].map((name) => written(ofType(name).like("a")).split(" LIKE")[0])` is `["v", "v", "v", "CAST(v AS text)", "CAST(v AS text)"]`
    And `written(cast(c.ci, t.text()).like("a"))` is `"CAST(ci AS text) LIKE $1::text ESCAPE '/'"`

  Scenario: Arithmetic and functions are widened only where they would overflow or be refused
    Then `written(c.big.times(2))` is `"big * $1::integer"`
    And `written(c.id.times(c.n.plus(c.n)))` is `"id * (n + n)::bigint"`
    And `written(c.free.dividedBy(c.n))` is `"free / NULLIF(n, 0)"`
    And `written(c.f.dividedBy(c.n))` is `"CAST(f AS float8) / NULLIF(n, 0)"`
    And `written(func.round(c.d, 1))` is `"round(d, 1)"`
    And `written(func.abs(c.f))` is `"abs(f)"`
    And `written(count(c.b))` is `"count(b)"`
    And `written(max(c.b).filter(c.b).over())` is `"(max(b::text COLLATE C) FILTER (WHERE b) OVER ())::boolean"`
    And `written(x.as(t.json()).path("k", "l", 0).as(t.integer()))` is `"CAST((((x) -> 'k' -> 'l') ->> 0) AS integer)"`
    And `written(c.doc.path("k").as(t.text()))` is `"CAST((doc ->> 'k') AS text)"`
    And `written(c.doc.any((/** @type {any} */ one) => one.as(t.text()).isNull()))` is `"(EXISTS (SELECT 1 FROM jsonb_array_elements(CASE jsonb_typeof(doc::jsonb) WHEN 'array' THEN doc::jsonb END) AS element_1 (value) WHERE (CAST((element_1.value #>> '{}') AS text) IS NULL)))"`
    And `printed(insert(a).values({}))` is `"INSERT INTO a DEFAULT VALUES"`
    And `printed(insert(a).values([{}, {}]))` is `"INSERT INTO a SELECT FROM generate_series(1, 2)"`

  Scenario: A string is left untyped for a function that gives its parameters their types
    Given marked is `(/** @type {any} */ names, /** @type {any} */ flavor = postgresqlFlavor) => names.split(" ").filter((/** @type {any} */ name) => select(func[name]("a")).compile(flavor).sql.includes("::text"))`
    Then `marked("to_tsquery websearch_to_tsquery to_tsvector ts_rank setweight json_typeof jsonb_set date_bin date_part date_trunc age nextval currval setval pg_catalog.AGE")` is `[]`
    And `marked("page aged concat jsonb_build_object json_agg")` is `["page", "aged", "concat", "jsonb_build_object", "json_agg"]`
    And `written(func.date_trunc("day", literal("a"), 1))` is `"date_trunc($1, $2::text, $3::integer)"`

  Scenario: Long lists go as arrays of the column's type, unless a member is not a plain value
    Given many is `(/** @type {any} */ value) => Array(65).fill(value)`
    And isSpelled is `(/** @type {any} */ one) => written(one).includes("$65")`
    Then `written(tuple(c.id, c.at).notIn(many([1, new Date(0)])))` is `"(id, at) NOT IN (SELECT * FROM unnest($1::integer[], $2::timestamp[]))"`
    And `written(c.doc.in(many({})))` is `"doc::jsonb = ANY ($1::jsonb[])"`
    And `written(a.alias("o").c.s.in(many("a")))` is `"o.s = ANY ($1)"`
    And `written(untyped(select(func.lower(c.s))).subquery("o").c.lower.in(many("a")))` is `"o.lower = ANY ($1::text[])"`
    And `select(tuple(c.id, c.s).in([[1, "a"], ...many([2, "b"]).slice(1)])).compile(postgresqlDialect).parameters()` is `[[1, ...many(2).slice(1)], ["a", ...many("b").slice(1)]]`
    And `isSpelled(c.tags.in(many(["a"])))` is `true`
    And `isSpelled(tuple(c.id, c.tags).in(many([1, ["a"]])))` is `true`
    And `isSpelled(c.id.in([...many(1), c.n]))` is `true`
    And `isSpelled(literalColumn("v", t.native("inet", "postgresql")).in(many("::1")))` is `true`
    And `isSpelled(tuple(c.id, literalColumn("v", t.native("inet", "postgresql"))).in(many([1, "::1"])))` is `true`
    And `[[1, c.n], [1, param("p")], [1, 1.5], x].map((last) => isSpelled(tuple(c.id, c.n).in([...many([1, 1]), last])))` is `[true, true, true, true]`
    And `inDdl(c.id.in(many(1))).startsWith("(id IN (1, 1,")` is `true`

  Scenario: Both sides of a test on arrays are given one type
    Then `written(c.names.contains(c.tags))` is `"(names::text[] @> tags::text[])"`
    And `written(c.ns.overlaps(c.ints))` is `"(ns::bigint[] && ints::bigint[])"`
    And `written(c.ints.containedBy(c.ns))` is `"(ints::integer[] <@ ns::integer[])"`
    And `written(c.moods.contains(c.tags))` is `"(moods::text[] @> tags::text[])"`
    And `written(c.tags.contains(x))` is `"(tags @> (x))"`
    And `written(literal(["a"], t.array(t.text())).contains(["a"]))` is `"($1::text[] @> $2::text[])"`
    And `written(c.doc.containedBy(c.doc))` is `"(doc::jsonb <@ doc::jsonb)"`
    And `select(c.doc.overlaps(['a"', 1])).compile(postgresqlDialect).parameters()` is `[String.raw`{"[\"a\\\"\"]","[1]"}`]`
    And `written(tuple(c.s, c.ci).match("q"))` is `"((coalesce(to_tsvector('simple', s), '') || coalesce(to_tsvector('simple', ci), '')) @@ websearch_to_tsquery('simple', $1::text))"`
    And `select(c.vec.l2Distance([1, 2])).compile({ ...postgresqlFlavor, capabilities: { ...postgresqlFlavor.capabilities, vectors: false } })` fails with UnsupportedError saying "This server has no l2Distance(). Install the extension pgvector"

  Scenario: The first select of a set operation or a recursion is given the types of the later ones
    Given first is `(/** @type {any} */ one) => printed(select(count()).selectFrom(one.subquery())).replace(/^.*? FROM \(| UNION.*/g, "")`
    And none is `untyped(select(literal(null).label("v")))`
    Then `first(none.union(select(c.n)))` is `"SELECT NULL AS v"`
    And `first(none.union(sql`SELECT 1`, select(c.n), select(c.big)))` is `"SELECT CAST(NULL AS smallint) AS v"`
    And `first(none.union(none, none))` is `"SELECT NULL AS v"`
    And `first(select(c.n.in([]).label("v")).union(select(c.b), select(c.b)))` is `"SELECT FALSE AS v"`
    And `first(none.unionAll(none).union(none, select(c.n)))` is `"SELECT * FROM (SELECT NULL AS v"`
    Given start is `(/** @type {any} */ one, /** @type {any} */ step) => printed(select(select({ v: one }).cte("g").recursive((g) => select(step(g.c.v))))).replace(/^.*? AS \(SELECT | (AS v )?FROM.*|anon_\d\./g, "")`
    Then `start(c.s, (/** @type {any} */ v) => v.concat("a"))` is `"CAST(v AS text)"`
    And `start(c.f, (/** @type {any} */ v) => v.plus(1))` is `"f"`
    And `start(c.n, (/** @type {any} */ v) => v)` is `"n"`
    And `start(c.n, () => c.big)` is `"CAST(v AS bigint)"`
    And `start(c.n.plus(1), (/** @type {any} */ v) => v)` is `"CAST(v AS bigint)"`
    And `start(x, () => c.d)` is `"CAST(v AS NUMERIC)"`
    And `printed(select(select(c.n).cte("g").recursive(() => sql`SELECT n FROM g`)))` is `"WITH RECURSIVE g AS (SELECT n FROM a UNION ALL SELECT n FROM g) SELECT g.n FROM g"`
    And `printed(select(values({ n: t.integer(), s: t.text() }, [{ n: 1, s: "a" }, { n: 2, s: "b" }, { n: 3, s: "c" }], "v").c.n))` is `"SELECT v.n FROM (SELECT $1::integer AS n, $2::text AS s UNION ALL VALUES ($3::integer, $4::text), ($5::integer, $6::text)) AS v"`
    And `printed(select(values({ n: t.integer() }, [{ n: 1 }], "v")))` is `"SELECT v.n FROM (SELECT $1::integer AS n) AS v"`
    And `first(untyped(select(c.n)).union(select(c.n)).limit(1).union(none, none))` matches `/^SELECT \* FROM/`
    And `first(select(param("p", { default: null }).label("v")).union(select(c.n), select(c.n)))` is `"SELECT $1 AS v"`
