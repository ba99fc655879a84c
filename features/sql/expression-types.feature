Feature: The type of an expression, and the values that it binds

  An expression's type decides how its value is read, so it is wide enough for whatever the operands can give. A plain
  value is bound with the type of its neighbour, unless that would change the value.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const converted = (/** @type {any} */ type) => t.custom(type, { toDatabase: (/** @type {any} */ value) => value.held, fromDatabase: (held) => ({ held }) });
      const c = untyped(new Catalog().table("a", {
        n: t.integer(), small: t.smallint(), big: t.bigint(), d: t.decimal(5, 2), e: t.decimal(9, 3), free: t.decimal(), f: t.float(), r: t.real(),
        b: t.boolean(), s: t.text(), ch: t.char(2), doc: t.json(), tags: t.array(t.text()),
        ownN: converted(t.integer()), ownD: converted(t.decimal(5, 2)), ownR: converted(t.real()), ownTags: converted(t.array(t.text())), owns: t.array(converted(t.text())),
      }).c);
      const unknown = untyped(sql`x`);
      const kind = (/** @type {any} */ { type }) => [type.conversion && "custom", type.bytes ? "real" : type.fixed ? "char" : type.name, type.precision, type.scale].filter((part) => part !== undefined).join(" ");
      const bound = (/** @type {any} */ one, /** @type {any} */ params = undefined) => select(one).compile().parameters(params);
      """

  Scenario: Arithmetic gives the wider of its operands' types, with the places that the operator can make
    Then `kind(c.small.plus(c.small))` is `"integer"`
    And `kind(c.n.minus(c.big))` is `"bigint"`
    And `kind(c.big.times(2))` is `"bigint"`
    And `kind(c.n.plus(2n))` is `"bigint"`
    And `kind(c.n.plus(2 ** 40))` is `"integer"`
    And `kind(c.n.plus(0.5))` is `"float"`
    And `kind(c.r.plus(c.d))` is `"float"`
    And `kind(c.big.dividedBy(2))` is `"float"`
    And `kind(c.d.plus(c.e))` is `"decimal 3"`
    And `kind(c.d.times(c.e))` is `"decimal 5"`
    And `kind(c.d.dividedBy(c.e))` is `"decimal 6"`
    And `kind(c.n.times(c.d))` is `"decimal 2"`
    And `kind(c.d.times("1.075"))` is `"decimal 5"`
    And `kind(c.d.times(param("p")))` is `"decimal"`
    And `kind(c.free.plus(c.d))` is `"decimal"`
    And `kind(c.d.plus(null))` is `"unknown"`
    And `kind(unknown.plus(1))` is `"unknown"`
    And `kind(c.n.modulo(unknown))` is `"unknown"`
    And `kind(unknown.dividedBy(2))` is `"float"`
    And `kind(c.ownN.plus({ held: 1 }))` is `"custom integer"`
    And `kind(c.ch.plus("x"))` is `"text"`
    And `kind(c.d.negated())` is `"decimal 5 2"`

  Scenario: An aggregate or a function keeps what it can of its operand's type
    Then `kind(sum(c.d))` is `"decimal 2"`
    And `kind(sum(c.r))` is `"float"`
    And `kind(sum(c.big))` is `"bigint"`
    And `kind(sum(c.ownR))` is `"custom real"`
    And `kind(sum(c.ownD))` is `"custom decimal 5 2"`
    And `kind(avg(c.d))` is `"decimal 6"`
    And `kind(avg(c.free))` is `"decimal"`
    And `kind(avg(c.big))` is `"float"`
    And `kind(func.round(c.e, 1))` is `"decimal 1"`
    And `kind(func.round(c.f, 1))` is `"float"`
    And `kind(select(c.d).scalarSubquery())` is `"decimal 5 2"`
    And `kind(literalColumn("x", t.date()))` is `"date"`
    And `kind(literalColumn("x"))` is `"unknown"`
    And `kind(c.doc.path("a"))` is `"json"`
    And `[count(), sum(c.n), sum(c.r), avg(c.n), min(c.n), max(c.n), func.rowNumber(), func.denseRank(), func.own(), c.n.as(t.text()), count().filter(c.b).over()].map((one) => one.fieldName)` is `["count", "sum", "sum", "avg", "min", "max", "row_number", "dense_rank", "own", "n", "count"]`

  Scenario: Alternatives take a type that rounds and trims none of them
    Then `kind(func.coalesce(c.n, c.big))` is `"bigint"`
    And `kind(func.coalesce(c.big, c.d))` is `"decimal 5 2"`
    And `kind(func.coalesce(c.d, c.f))` is `"float"`
    And `kind(func.coalesce(c.r, c.r))` is `"real"`
    And `kind(func.coalesce(c.r, c.n))` is `"float"`
    And `kind(func.coalesce(c.ch, c.ch))` is `"char"`
    And `kind(func.coalesce(c.ch, c.s))` is `"text"`
    And `kind(func.coalesce(c.d, c.e))` is `"decimal 3"`
    And `kind(func.coalesce(c.e, c.d))` is `"decimal 9 3"`
    And `kind(func.coalesce(c.d, "1.2345"))` is `"decimal 4"`
    And `kind(func.coalesce(c.d, "1"))` is `"decimal 5 2"`
    And `kind(func.coalesce(c.d, param("p")))` is `"decimal 5 2"`
    And `kind(func.coalesce(c.d, c.free))` is `"decimal"`
    And `kind(func.coalesce(c.free, c.d))` is `"decimal"`
    And `kind(func.coalesce(c.ownD, c.e))` is `"custom decimal 5 2"`
    And `kind(func.coalesce(unknown, c.d, "1"))` is `"decimal 5 2"`
    And `kind(func.coalesce(unknown, null))` is `"unknown"`
    And `kind(caseWhen([[c.b, null]], "a"))` is `"text"`
    And `bound(func.coalesce(unknown, c.d, "1"))` is `["1.00"]`

  Scenario: A value is bound as it was given where its neighbour's type could not hold it
    Then `bound(c.n.lt(1.5))` is `[1.5]`
    And `bound(c.n.lt(2 ** 40)).map(Number)` is `[2 ** 40]`
    And `bound(c.big.lt(1.5))` is `[1.5]`
    And `bound(c.big.lt(2 ** 40))` is `[2n ** 40n]`
    And `bound(c.d.lt(1.5))` is `["1.50"]`
    And `bound(c.d.lt("1.005"))` is `["1.005"]`
    And `bound(literal("1.005", t.decimal(5, 2)))` is `["1.005"]`
    And `bound(c.n.in([1, 1.5]))` is `[1, 1.5]`
    And `bound(c.n.in([1, 2n ** 40n]))` is `[1n, 2n ** 40n]`
    And `bound(unknown.in([1, "a"]))` is `[1, "a"]`
    And `bound(c.n.in([1, param("p")]), { p: 2 })` is `[1, 2]`
    And `bound(c.ownN.plus({ held: 4 }))` is `[4]`
    And `bound(c.s.concat(param("p")), { p: 1 })` fails with InvalidValueError saying "Parameter "p" needs a string"
    And `bound(c.s.like(param("p")), { p: 1 })` fails with InvalidValueError saying "Parameter "p" needs a string"
    And `bound(param("p").as(t.boolean()), { p: "yes" })` fails with InvalidValueError saying "Parameter "p" needs"
    And `bound(c.d.eq(param("p", { type: t.text() })), { p: "x" })` is `["x"]`
    And `bound(literal(1).as(t.text()))` is `[1]`
    And `bound(c.tags.contains("a"))` is `['["a"]']`
    And `bound(c.tags.contains(param("p")), { p: ["a"] })` is `['["a"]']`
    And `bound(c.ownTags.contains({ held: ["a"] }))` is `['["a"]']`
    And `bound(c.owns.contains({ held: "a" }))` is `['["a"]']`
    And `bound(c.doc.contains(jsonNull))` is `["null"]`
    And `bound(c.doc.overlaps(param("p")), { p: [1] })` is `["[1]"]`
    And `bound(c.big.lt(2n ** 40n))` is `[2n ** 40n]`
    And `bound(c.ownN.eq(2n))` fails with InvalidValueError saying "Column "ownN""
    And `bound(c.tags.contains(literal(["a"], t.array(t.varchar(1)))))` is `['["a"]']`
    And `bound(c.doc.contains(param("p")), { p: { a: 1 } })` is `['{"a":1}']`
    And `bound(literalColumn("v", t.array(t.varchar(1))).contains(["longer"]))` is `['["longer"]']`
    Given assigning is `(/** @type {any} */ value, /** @type {any} */ params = undefined) => update(untyped(new Catalog().table("b", { d: t.decimal(5, 2) }))).set({ d: value }).compile().parameters(params)`
    Then `assigning(param("p"), { p: "1.5" })` is `["1.50"]`
    And `assigning(param("p"), { p: "1.505" })` fails with InvalidValueError saying "Parameter "p""
    And `assigning(literal(1.505))` is `[1.505]`
    Given foreign is `process.getBuiltinModule("node:vm").runInNewContext("[new Date(0), new Uint8Array([1]), new Set([1, 2]), new Uint16Array(1)]")`
    Then `[kind(literal(foreign[0])), bound(literal(foreign[1])), bound(c.n.in(foreign[2]))]` is `["timestamp", [new Uint8Array([1])], [1, 2]]`
    And `literal(foreign[3])` fails with ArgumentError saying "literal() was given an instance of Uint16Array"
    And `bound(c.big.in([1, 2n]).and(c.big.eq(3)))` is `[1n, 2n, 3n]`

  Scenario: A list is padded with its last value to one of few lengths
    Then `[1, 3, 4, 5, 8, 9, 1024, 1025, 2049].map((length) => bound(c.n.in(Array(length).fill(1))).length)` is `[1, 3, 4, 8, 8, 16, 1024, 2048, 3072]`
    And `bound(c.n.in([1, 2, 3, 4, 5]))` is `[1, 2, 3, 4, 5, 5, 5, 5]`
    And `bound(unknown.in(["a", "b", "c", "d", "e"])).length` is `8`

  Scenario: A pattern is rewritten to have one escape character on every database
    Then `bound(c.s.like("a/b%"))` is `["a//b%"]`
    And `bound(c.s.like("!%!!!/!a_", { escape: "!" }))` is `["/%!//a_"]`
    And `bound(c.s.like("a!", { escape: "!" }))` is `["a!"]`
    And `bound(c.s.like("a/", { escape: "/" }))` is `["a//"]`
    And `[c.s.startsWith("/%_"), c.s.endsWith("/%_"), c.s.contains("/%_")].flatMap((one) => bound(one))` is `["///%/_%", "%///%/_", "%///%/_%"]`
    And `bound(c.s.like(param("p")), { p: "a/" })` is `["a/", "/", "//"]`

  Scenario: A named parameter takes the outermost value that is supplied, and else its default
    Given inner is `select(param("p")).params({ p: "inner" })`
    Then `select(inner).compile().parameters()` is `["inner"]`
    And `select(inner).params({ p: "outer" }).compile().parameters()` is `["outer"]`
    And `select(inner).params({ p: "outer" }).compile().parameters({ p: "given" })` is `["given"]`
    Given p is `param("p", { default: "default" })`
    Then `select(p, select(p).params({ p: "one" }), select(p).params({ p: "two" }), p).compile(postgresqlDialect).parameters()` is `["default", "one", "two"]`
    And `select(p, select(select(p).params({ p: "deep" }), p).params({ q: 1 }).subquery()).compile().parameters()` is `["default", "deep", "default"]`
    And `select(p).params({ p: "a" }).union(select(p).params({ p: "b" }), select(p)).where(param("p", { default: "own" }).isNull()).compile().parameters()` is `["a", "b", "default", "own"]`
    And `select(p).params({ p: "a" }).union(select(p)).where(param("p", { default: "own" }).isNull()).compile().parameters()` is `["a", "a", "a"]`
    And `bound(param("p", { from: (/** @type {any} */ request) => request.user }), { p: { user: "u" } })` is `["u"]`
    And `bound(param("p"), { p: () => 1 })` fails with StatementError saying "Parameter "p" was given a function"
    And `bound(param("p"), { q: 1 })` fails with StatementError saying "Parameter "p" has no value. Supply it with params({ p: … })"
    And `bound(param("p", { default: untyped((/** @type {any} */ row) => row) }))` fails with StatementError saying "The default of parameter "p" must be a function of no arguments"
    And `await caught(() => bound(param("p", { default: () => JSON.parse("{") })))` matches `{ code: "STATEMENT", message: /for parameter "p" threw/, cause: { name: "SyntaxError" } }`
    And `bound(param("p", { default: () => and() }))` fails with ArgumentError saying "and() needs at least one condition"
    And `insert(new Catalog().table("b", { n: t.integer().default(() => JSON.parse("{")) })).values({}).compile().parameters()` fails with StatementError saying "The function for b.n threw"
    Given counter is `{ calls: 0 }`
    And next is `param("p", { default: () => ++counter.calls })`
    Then `select(next, next).compile().parameters()` is `[1, 1]`
    And `ddl`${untyped(next)} ${param("q", { default: "x" })}`.compile().sql` is `"2 'x'"`
    And `select(select(p, p).params({ p: "one" }).subquery()).compile(postgresqlDialect).parameters()` is `["one"]`
    And `select(p).params({ p: "a" }).union(select(p).params({ p: "a" })).where(param("p").isNull()).compile().parameters()` is `["a", "a", "a"]`
    And `select(select(p).params({ p: "inner" })).params({ p: "outer" }).fromSelf().where(param("p").isNull()).compile().parameters()` is `["outer", "outer"]`
    Given same is `literal("v")`
    Then `select(same, select(same).params({ q: 1 })).compile(postgresqlDialect).parameters()` is `["v"]`
