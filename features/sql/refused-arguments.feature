Feature: A refusal names the call that was given the wrong thing

  A statement is built by many calls in one chain, so an error says which of them is at fault and what kind of value it
  got. In these scenarios `loose`, `a`, `b` and `c` are without their types, as JavaScript sees them.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const loose = untyped({ and, or, not, exists, literal, literalColumn, param, ref, tuple, cast, caseWhen, count, sum, avg, min, max, func, sql, text, select, insert, update, deleteFrom, join, outerJoin, values, definedOnly });
      const tables = new Catalog();
      const a = untyped(tables.table("a", { id, n: t.integer(), s: t.text(), d: t.decimal(5, 2), b: t.boolean(), doc: t.json(), tags: t.array(t.text()), ns: t.array(t.integer()), vec: t.vector(2), tsv: t.tsvector(), twice: t.integer().computed(sql`n * 2`) }));
      const b = untyped(tables.table("b", { id, aId: t.integer().references("a.id") }));
      const { c } = a;
      const rows = loose.select(c.n);
      """

  Scenario: Whatever takes a condition refuses an expression that is not one
    Then `loose.and(c.n)` fails with ArgumentError saying "and() expected a condition, but the expression is not boolean"
    And `loose.or(c.s)` fails with ArgumentError saying "or() expected a condition"
    And `loose.not(c.n)` fails with ArgumentError saying "not() expected a condition"
    And `c.b.and(c.n)` fails with ArgumentError saying "and() expected a condition"
    And `c.b.or(c.n)` fails with ArgumentError saying "or() expected a condition"
    And `c.n.not()` fails with ArgumentError saying "not() expected a condition"
    And `c.tags.any((/** @type {any} */ tag) => tag)` fails with ArgumentError saying "any() expected a condition"
    And `loose.count().filter(c.n)` fails with ArgumentError saying "filter() expected a condition"
    And `loose.caseWhen([[c.n, 1]])` fails with ArgumentError saying "caseWhen() expected a condition"
    And `rows.filter(c.n)` fails with ArgumentError saying "filter() expected a condition"
    And `rows.having(c.n)` fails with ArgumentError saying "having() expected a condition"
    And `rows.join(b, c.n)` fails with ArgumentError saying "join() expected a condition"
    And `a.join(b, c.n)` fails with ArgumentError saying "join() expected a condition"
    And `rows.filterIfDefined(1, () => c.n)` fails with ArgumentError saying "filterIfDefined() expected a condition"
    And `loose.deleteFrom(a).filter(c.n)` fails with ArgumentError saying "filter() expected a condition"
    And `loose.insert(a).onConflictDoNothing({ target: ["n"], targetWhere: c.n })` fails with ArgumentError saying "targetWhere expected a condition"
    And `loose.insert(a).onConflictDoUpdate({ set: { n: 1 }, where: c.n })` fails with ArgumentError saying "The where of an upsert expected a condition"

  Scenario: Whatever takes an expression refuses a plain value, with a hint that fits it
    Then `loose.select(1)` fails with ArgumentError saying "select() expected a SQL expression, but was given a number. Use an attribute such as User.c.name."
    And `loose.select("n")` fails with ArgumentError saying "was given a string. Use an attribute such as User.c.name, or mark SQL as such"
    And `loose.select(true)` fails with ArgumentError saying "was given a boolean. JavaScript's operators do not build SQL"
    And `loose.select(null)` fails with ArgumentError saying "select() expected a SQL expression, but was given null"
    And `loose.select({ n: 1 })` fails with ArgumentError saying "select() expected a SQL expression"
    And `loose.select({ n: c.n }, c.s)` fails with ArgumentError saying "select() expected a SQL expression, but was given an object"
    And `loose.select(c.n, Object.create(null))` fails with ArgumentError saying "but was given an object."
    And `loose.tuple(c.n, 1)` fails with ArgumentError saying "tuple() expected a SQL expression"
    And `loose.count(1)` fails with ArgumentError saying "count() expected a SQL expression"
    And `loose.count(undefined)` fails with ArgumentError saying "count() expected a SQL expression, but was given undefined"
    And `loose.sum(1)` fails with ArgumentError saying "sum() expected a SQL expression"
    And `loose.avg(1)` fails with ArgumentError saying "avg() expected a SQL expression"
    And `loose.min(1)` fails with ArgumentError saying "min() expected a SQL expression"
    And `loose.max(1)` fails with ArgumentError saying "max() expected a SQL expression"
    And `loose.func.abs(1)` fails with ArgumentError saying "func.abs() expected a SQL expression"
    And `loose.func.round(1)` fails with ArgumentError saying "func.round() expected a SQL expression"
    And `loose.func.nullif(1, 1)` fails with ArgumentError saying "func.nullif() expected a SQL expression"
    And `loose.func.lag(1)` fails with ArgumentError saying "func.lag() expected a SQL expression"
    And `loose.func.lead(1)` fails with ArgumentError saying "func.lead() expected a SQL expression"
    And `loose.count().over({ partitionBy: 1 })` fails with ArgumentError saying "partitionBy expected a SQL expression"
    And `loose.count().over({ orderBy: 1 })` fails with ArgumentError saying "orderBy expected a SQL expression"
    And `rows.groupBy(1)` fails with ArgumentError saying "groupBy() expected a SQL expression"
    And `rows.orderBy(1)` fails with ArgumentError saying "orderBy() expected a SQL expression"
    And `rows.orderBy(null, c.n)` fails with ArgumentError saying "orderBy() expected a SQL expression, but was given null"
    And `rows.distinctOn(1)` fails with ArgumentError saying "distinctOn() expected a SQL expression"
    And `rows.withEntities(1)` fails with ArgumentError saying "withEntities() expected a SQL expression"
    And `rows.addColumns(1)` fails with ArgumentError saying "addColumns() expected a SQL expression"
    And `rows.fromSelf(1)` fails with ArgumentError saying "fromSelf() expected a SQL expression"
    And `loose.deleteFrom(a).returning(1)` fails with ArgumentError saying "returning() expected a SQL expression"

  Scenario: Whatever takes one value refuses undefined, a list and an object
    Then `c.s.concat(undefined)` fails with ArgumentError saying "concat() was given undefined. Use null for SQL NULL."
    And `loose.func.concat([])` fails with ArgumentError saying "func.concat() was given an array. Pass one value or an expression."
    And `loose.cast(undefined, t.text())` fails with ArgumentError saying "cast() was given undefined"
    And `loose.func.lower(undefined)` fails with ArgumentError saying "func.lower() was given undefined"
    And `loose.func.coalesce(undefined, 1)` fails with ArgumentError saying "func.coalesce() was given undefined"
    And `loose.caseWhen([[c.b, undefined]])` fails with ArgumentError saying "caseWhen() was given undefined"
    And `loose.sql`${undefined}`` fails with ArgumentError saying "sql`…` was given undefined"
    And `loose.sql`${[undefined]}`` fails with ArgumentError saying "sql`…` was given undefined"
    And `loose.sql`${[]}`` fails with ArgumentError saying "SQL has no empty list"
    And `loose.sql`${a.join(b)}`` fails with ArgumentError saying "can name a table or an alias, but not a join"
    And `c.n.plus(1).eq(undefined)` fails with InvalidValueError saying "An expression was given undefined"
    And `c.s.like("\ud800")` fails with InvalidValueError saying "A pattern needs well-formed text"
    And `c.s.contains(1)` fails with ArgumentError saying "contains() takes a string, not a number"
    And `c.s.startsWith(null)` fails with ArgumentError saying "startsWith() takes a string, not null"
    And `c.s.endsWith(c.s)` fails with ArgumentError saying "endsWith() takes a string, not an instance of Column"
    And `c.s.like("a", { escape: ["!"] })` fails with ArgumentError saying "escape must be one character"
    And `c.s.like("a", { escape: "" })` fails with ArgumentError saying "escape must be one character"
    And `c.tags.concat("a")` fails with ArgumentError saying "concat() does not take an array"
    And `loose.func.replace(c.s, c.tags, "a")` fails with ArgumentError saying "func.replace() does not take an array"
    And `loose.tuple(c.n, c.s).eq("ab")` fails with ArgumentError saying "A tuple of 2 is compared with an array"
    And `c.n.plus(c.s)` fails with ArgumentError saying "This operator needs numbers, not text"
    And `c.n.quotient(1.5)` fails with ArgumentError saying "This operator needs integers, not float"

  Scenario: Whatever takes a table, a select or a type refuses anything else
    Then `loose.join(1, a)` fails with ArgumentError saying "join() expected a table, a model or an alias, but was given a number"
    And `loose.join(a, null)` fails with ArgumentError saying "join() expected a table, a model or an alias, but was given null"
    And `rows.join(null)` fails with ArgumentError saying "join() expected a table, a model or an alias, but was given null"
    And `rows.join(rows)` fails with ArgumentError saying "an instance of Select. Call .subquery() on a select first."
    And `(await caught(() => rows.selectFrom("a"))).message` matches `/^selectFrom\(\) expected .* a string\.$/`
    And `rows.correlate(1)` fails with ArgumentError saying "correlate() expected a table"
    And `rows.correlateExcept(1)` fails with ArgumentError saying "correlateExcept() expected a table"
    And `rows.withForUpdate({ of: 1 })` fails with ArgumentError saying "of expected a table"
    And `loose.insert(1)` fails with ArgumentError saying "insert() expected a table"
    And `loose.update(a.alias())` fails with ArgumentError saying "update() writes to a table or a model, not to an alias"
    And `loose.deleteFrom(a.join(b))` fails with ArgumentError saying "deleteFrom() writes to a table or a model"
    And `loose.exists(a)` fails with ArgumentError saying "exists() expected a select or SQL text, but was given an instance of Table"
    And `rows.except(1)` fails with ArgumentError saying "EXCEPT expected a select or SQL text"
    And `rows.cte().recursive(() => 1)` fails with ArgumentError saying "recursive() expected a select or SQL text"
    And `loose.insert(a).fromSelect(["n"], null)` fails with ArgumentError saying "fromSelect() expected a select or SQL text, but was given null"
    And `loose.literal(1, {})` fails with ArgumentError saying "literal() takes a type such as t.integer(), not an object"
    And `loose.literal(1, null)` fails with ArgumentError saying "literal() takes a type such as t.integer(), not null"
    And `loose.param("p", { type: "text" })` fails with ArgumentError saying "param() takes a type"
    And `loose.literalColumn("n", 1)` fails with ArgumentError saying "literalColumn() takes a type"
    And `loose.text("SELECT 1").columns({ n: 1 })` fails with ArgumentError saying "columns() takes a type"
    And `loose.text("SELECT 1").columns(["n"])` fails with ArgumentError saying "columns() takes an object"
    And `loose.values({ n: 1 }, [])` fails with ArgumentError saying "values() takes a type such as"
    And `rows.compile("sqlite")` fails with ArgumentError saying "compile() takes an engine or a dialect, not a string"
    And `rows.compile(null)` fails with ArgumentError saying "compile() takes an engine or a dialect, not null"
    And `rows.options(null)` fails with ArgumentError saying "options() takes options such as selectInLoad(…), not null"
    And `rows.params([1])` fails with ArgumentError saying "params() takes an object of values, not an array"
    And `loose.text(1)` fails with ArgumentError saying "text() takes a string of SQL, not a number"
    And `loose.sql(["SELECT 1"])` fails with ArgumentError saying "sql is a template tag"
    And `loose.definedOnly([])` fails with ArgumentError saying "definedOnly() takes an object of values, not an array"
    And `rows.filterBy("n")` fails with ArgumentError saying "filterBy() takes an object of values, not a string"
    And `rows.filterIfDefined(undefined, c.b)` fails with ArgumentError saying "filterIfDefined() takes a value and a function"
    Given I run:
      """js
      const own = new Registry();
      const Owner = own.model("owners", { id });
      const Node = untyped(own.model("nodes", { id, up: t.integer().references("owners.id"), parent: () => belongsTo(Owner) }));
      """
    Then `loose.select(Node).join(Node.c.parent, c.b)` fails with ArgumentError saying "A relationship brings its own join condition"
    And `loose.select(Node).join(1, Node.c.parent)` fails with ArgumentError saying "join() expected a table"

  Scenario: A call that needs at least one of something refuses none
    Then `loose.select()` fails with ArgumentError saying "select() needs something to select"
    And `loose.select({})` fails with ArgumentError saying "select() needs something to select"
    And `loose.select([c.n])` fails with ArgumentError saying "select() was given an array. Spread it"
    And `loose.select({ all: a })` fails with ArgumentError saying ""all" in select() is a whole table"
    And `loose.or()` fails with ArgumentError saying "or() needs at least one condition"
    And `loose.tuple(c.n)` fails with ArgumentError saying "tuple() takes two or more expressions"
    And `loose.count().filter()` fails with ArgumentError saying "filter() needs at least one condition"
    And `c.doc.path()` fails with ArgumentError saying "path() takes one or more keys"
    And `rows.filter()` fails with ArgumentError saying "filter() needs at least one condition"
    And `loose.update(a).filter()` fails with ArgumentError saying "filter() needs at least one condition"
    And `rows.distinctOn()` fails with ArgumentError saying "distinctOn() needs at least one expression"
    And `rows.intersect()` fails with ArgumentError saying "INTERSECT needs another select"
    And `loose.insert(a).values([])` fails with ArgumentError saying "values() was given no rows"
    And `loose.update(a).compile()` fails with ArgumentError saying "An UPDATE needs at least one value to set"
    And `loose.values({}, [])` fails with ArgumentError saying "values() takes types such as"
    And `loose.values([t.text()], [])` fails with ArgumentError saying "values() takes types such as"
    And `loose.values({ n: t.text() }, {})` fails with ArgumentError saying "and then an array of rows"
    And `loose.values({ n: t.text() }, [["a"]])` fails with ArgumentError saying "A row of values() is an object, not an array"
    And `loose.values({ n: t.text() }, [{}])` fails with InvalidValueError saying "Column "n" was given undefined"
    And `loose.select(literal(1)).filterBy({ n: 1 })` fails with ArgumentError saying "filterBy() needs a model or a table"

  Scenario: Options, names and counts are checked where they are given
    Then `c.s.like("a", { x: 1 })` fails with ArgumentError saying "like() has no option "x". Its options are: escape."
    And `c.s.ilike("a", { x: 1 })` fails with ArgumentError saying "ilike() has no option "x". Its options are: escape."
    And `loose.count().over({ x: 1 })` fails with ArgumentError saying "over() has no option "x". Its options are: partitionBy, orderBy, rows, range."
    And `loose.param("p", { x: 1 })` fails with ArgumentError saying "param() has no option "x". Its options are: type, default, from."
    And `loose.param("p", { from: "key" })` fails with ArgumentError saying "The option from of param() is a function"
    And `loose.count(c.n, { x: 1 })` fails with ArgumentError saying "count() has no option "x""
    And `loose.sum(c.n, { x: 1 })` fails with ArgumentError saying "sum() has no option "x""
    And `loose.sum(cast(c.n, t.real()), { x: 1 })` fails with ArgumentError saying "sum() has no option "x""
    And `loose.avg(c.n, { x: 1 })` fails with ArgumentError saying "avg() has no option "x""
    And `c.s.matchRank("a", { x: 1 })` fails with ArgumentError saying "matchRank() has no option "x". Its options are: language, syntax."
    And `c.s.match("a", { syntax: "x" })` fails with ArgumentError saying "syntax must be one of: "web", "native""
    And `c.s.match("a", { language: "" })` fails with ArgumentError saying "A language must be a non-empty string"
    And `rows.withForUpdate({ x: 1 })` fails with ArgumentError saying "withForUpdate() has no option "x". Its options are: read, noWait, skipLocked, of."
    And `rows.withForUpdate({ read: 1 })` fails with ArgumentError saying "read must be one of: true, false"
    And `rows.withForUpdate({ noWait: 1 })` fails with ArgumentError saying "noWait must be one of: true, false"
    And `rows.withForUpdate({ skipLocked: 1 })` fails with ArgumentError saying "skipLocked must be one of: true, false"
    And `rows.cte().recursive(() => rows, { x: 1 })` fails with ArgumentError saying "recursive() has no option "x". Its options are: distinct."
    And `loose.insert(a).onConflictDoNothing({ x: 1 })` fails with ArgumentError saying "onConflictDoNothing() has no option "x". Its options are: target, targetWhere."
    And `loose.insert(a).onConflictDoUpdate({ x: 1 })` fails with ArgumentError saying "onConflictDoUpdate() has no option "x". Its options are: target, targetWhere, set, where."
    And `loose.insert(a).onConflictDoUpdate()` fails with ArgumentError saying "onConflictDoUpdate() takes an object of options"
    And `loose.update(a).set({}, { x: 1 })` fails with ArgumentError saying "set() has no option "x""
    And `loose.update(a).set({}, { preserveParameterOrder: 1 })` fails with ArgumentError saying "preserveParameterOrder must be one of: true, false"
    And `c.n.label("")` fails with ArgumentError saying "A label must be a non-empty string"
    And `loose.ref("a\0")` fails with ArgumentError saying "A label must be a non-empty string without NUL"
    And `loose.literalColumn(1)` fails with ArgumentError saying "A column's name must be a non-empty string"
    And `rows.subquery("")` fails with ArgumentError saying "An alias's name must be a non-empty string"
    And `loose.func.lag(c.n, -1)` fails with ArgumentError saying "An offset must be a whole number, 0 or more"
    And `loose.func.round(c.n, -1)` fails with ArgumentError saying "places must be a whole number"
    And `loose.func.round(c.d, "1")` fails with ArgumentError saying "places must be a whole number"
    And `rows.slice(-1)` fails with ArgumentError saying "A slice's start must be a whole number"
    And `rows.slice(0, 0.5)` fails with ArgumentError saying "A slice's end must be a whole number"
    And `loose.count().over({ rows: [0, 0.5] })` fails with ArgumentError saying "A window takes rows or range"
    And `c.doc.path("a", 0.5)` fails with ArgumentError saying "path() takes one or more keys and array positions"
    And `loose.caseWhen([[c.b, 1], [c.b]])` fails with ArgumentError saying "caseWhen() takes an array of [condition, result] pairs"
    And `loose.caseWhen(["ab"])` fails with ArgumentError saying "caseWhen() takes an array of [condition, result] pairs"
    And `loose.caseWhen(c.b)` fails with ArgumentError saying "caseWhen() takes an array of [condition, result] pairs"
    And `await Promise.all(["1a", "a b", "a.1", "a.b.c", "a.b c", "a."].map(async (name) => (await caught(() => loose.func[name])).code))` is `Array(6).fill("ARGUMENT")`
    And `[loose.func.then, loose.func[Symbol.iterator]]` is `[undefined, undefined]`

  Scenario: An argument too many is refused, with what to write in its place
    Then `loose.not(c.b, c.b)` fails with ArgumentError saying "not() takes one argument, and was given 2. Join several conditions"
    And `loose.exists(rows, c.b)` fails with ArgumentError saying "exists() takes one argument, and was given 2. Put conditions in its select."
    And `loose.ref("a", "b")` fails with ArgumentError saying "ref() takes one argument, and was given 2. Leave the rest out."
    And `loose.cast(c.n, t.text(), 1)` fails with ArgumentError saying "cast() takes at most 2 arguments, and was given 3"
    And `loose.min(c.n, 1)` fails with ArgumentError saying "min() takes one argument, and was given 2. For the least"
    And `loose.max(c.n, 1)` fails with ArgumentError saying "max() takes one argument, and was given 2. For the greatest"
    And `loose.join(a, b, c.b, c.b)` fails with ArgumentError saying "join() takes at most 3 arguments, and was given 4. Join several"
    And `loose.outerJoin(a, b, c.b, c.b)` fails with ArgumentError saying "outerJoin() takes at most 3 arguments, and was given 4. Join several"
    And `loose.text("", {}, {})` fails with ArgumentError saying "text() takes at most 2 arguments, and was given 3. Put its parameters"
    And `loose.insert(a, {})` fails with ArgumentError saying "insert() takes one argument, and was given 2. Give the rows to values()."
    And `loose.update(a, {})` fails with ArgumentError saying "update() takes one argument, and was given 2. Give the rest to set()"
    And `loose.deleteFrom(a, c.b)` fails with ArgumentError saying "deleteFrom() takes one argument, and was given 2. Give the condition"
    And `loose.definedOnly({}, {})` fails with ArgumentError saying "definedOnly() takes one argument, and was given 2. Put all the values"
    And `rows.distinct(true, true)` fails with ArgumentError saying "distinct() takes no arguments, and was given 2"
    And `rows.distinct(false)` fails with ArgumentError saying "distinct() takes no arguments"
    And `loose.ref("a", "b", [])` fails with ArgumentError saying "ref() takes one argument, and was given 3"
    And `loose.ref("a", 0, {})` fails with ArgumentError saying "ref() takes one argument, and was given 3"
    And `loose.ref("a", 0, [], 1)` fails with ArgumentError saying "ref() takes one argument, and was given 4"
    And `c.n.eq.bind(c.n, 1, 2)()` fails with ArgumentError saying "eq() takes one argument"
    And `[c.n.eq.name, c.n.eq.length, c.n.eq.bind(c.n, 1)(2).type.name]` is `["eq", 1, "boolean"]`
    And `loose.text("a", {}, undefined).toString()` is `"a"`

  Scenario: An operator refuses an expression of a kind that it has no meaning for
    Then `["lower", "upper", "trim", "length", "substr", "abs", "round"].map((name) => loose.func[name](c.n)).concat(func.replace(c.s, "a", "b"), func.coalesce(c.n, 1), func.nullif(c.n, 1), func.now(), func.rowNumber(), func.rank(), func.denseRank(), func.lag(c.n), func.lead(c.n), c.tags.any(), c.n).filter((one) => { try { return one.filter(c.b); } catch (error) { return !(error instanceof ArgumentError); } })` is `[]`
    And `["lower_all", "my_lead"].map((name) => loose.func[name](c.n).filter(c.b).fieldName)` is `["lower_all", "my_lead"]`
    And `c.tags.any().over()` fails with ArgumentError saying "over() follows a function"
    And `c.tags.any(undefined)` fails with ArgumentError saying "any() takes a function"
    And `c.vec.contains([1, 2])` fails with ArgumentError saying "contains() needs an array or JSON"
    And `c.n.containedBy([1])` fails with ArgumentError saying "containedBy() needs an array or JSON"
    And `c.tags.overlaps(null)` fails with ArgumentError saying "overlaps() was given null"
    And `c.tags.containedBy(["a", null])` fails with ArgumentError saying "containedBy() was given null"
    And `c.tags.overlaps("a")` fails with InvalidValueError saying "Column "tags""
    And `c.tags.overlaps(c.s)` fails with ArgumentError saying "overlaps() takes an array, not one value"
    And `c.tags.overlaps(c.ns)` fails with ArgumentError saying "overlaps() compares two arrays of the same type of element"
    And `c.doc.overlaps([1, {}])` fails with ArgumentError saying "On JSON, overlaps() takes an array of strings, numbers and booleans"
    And `c.doc.overlaps("a")` fails with ArgumentError saying "On JSON, overlaps() takes an array of strings"
    Given list is `(/** @type {any} */ type) => loose.literalColumn("x", t.array(type))`
    Then `list(t.decimal(5, 2)).contains(list(t.decimal(5, 1)))` fails with ArgumentError saying "compares two arrays of the same type"
    And `list(t.real()).contains(list(t.float()))` fails with ArgumentError saying "compares two arrays of the same type"
    And `list(t.smallint()).contains(list(t.bigint()))` fails with ArgumentError saying "compares two arrays of the same type"
    And `list(t.array(t.text())).contains(list(t.array(t.date())))` fails with ArgumentError saying "compares two arrays of the same type"
    And `list(t.array(t.text())).any()` fails with ArgumentError saying "any() cannot go through an array of arrays"
    And `loose.tuple(c.s, c.n).match("a")` fails with ArgumentError saying "match() searches text, a tsvector, or a tuple() of them"
    And `loose.tuple(c.s, c.tsv).match("a")` fails with ArgumentError saying "match() needs the language that a tsvector was made in"
    And `c.s.match(literal(1))` fails with ArgumentError saying "match() takes a string or a param()"
    And `c.s.match(1)` fails with ArgumentError saying "match() takes a string or a param(), not a number"
    And `c.tags.l1Distance([1])` fails with ArgumentError saying "l1Distance() needs a vector"
    And `c.vec.cosineDistance(c.tags)` fails with ArgumentError saying "cosineDistance() takes an array of numbers, or another vector"
    And `c.vec.l2Distance(loose.literalColumn("x", t.vector(3)))` fails with ArgumentError saying "l2Distance() needs two vectors of the same dimensions, not 2 and 3"

  Scenario: A write refuses values that it could not store
    Then `loose.insert(a).values("n")` fails with ArgumentError saying "values() takes an object of values, or an array of [column, value] pairs, not a string"
    And `loose.update(a).set([["n", 1], ["s"]])` fails with ArgumentError saying "set() takes an object of values, or an array of [column, value] pairs, not an array"
    And `loose.update(a).set(["ns"])` fails with ArgumentError saying "set() takes an object of values"
    And `loose.insert(a).onConflictDoUpdate({ set: 1 })` fails with ArgumentError saying "onConflictDoUpdate() takes an object of values"
    And `loose.update(a).set([["n", 1], [c.n, 2]])` fails with ArgumentError saying "set() sets a.n twice"
    And `loose.update(a).set({ twice: 1 })` fails with ArgumentError saying "a.twice is computed by the database"
    And `loose.update(b).set({ x: 1 })` fails with NoSuchColumnError saying "Its keys are: id, aId."
    And `loose.insert(a).values({ n: 1 }).values({ n: 2 })` fails with ArgumentError saying "This INSERT has its rows already. Pass them all in one array."
    And `loose.insert(a).fromSelect(["n"], rows).values({ n: 2 })` fails with ArgumentError saying "This INSERT has its rows already"
    And `loose.insert(a).values({ n: 1 }).fromSelect(["n"], rows)` fails with ArgumentError saying "Give it values() or fromSelect(), once."
    And `loose.insert(a).fromSelect(["n"], rows).fromSelect(["n"], rows)` fails with ArgumentError saying "Give it values() or fromSelect(), once."
    And `loose.insert(a).fromSelect("n", rows)` fails with ArgumentError saying "Columns are named in an array"
    And `loose.insert(a).values([{ id: 1, n: 1 }, { id: 2 }])` fails with ArgumentError saying "Some rows give a.n and others do not"
    And `loose.insert(b).values([{}, {}]).compile()` fails with CompileError saying "Rows with no values at all must be inserted one at a time"
    And `engine.execute(loose.deleteFrom(a), { n: 1 })` fails with ArgumentError saying "This DELETE was given "n", and has no parameter of that name"
    And `engine.execute(loose.update(a).set({ s: "" }), { n: 1 })` fails with ArgumentError saying "This UPDATE was given "n""

  Scenario: A list of names in a message is cut after thirty
    Given wide is `(/** @type {any} */ length) => untyped(new Catalog().table("w", Object.fromEntries(Array.from({ length }, (_, i) => ["c" + i, t.text()]))))`
    Then `loose.update(wide(30)).set({ x: 1 })` fails with NoSuchColumnError saying "c28, c29."
    And `loose.update(wide(31)).set({ x: 1 })` fails with NoSuchColumnError saying "c28, c29, …."
    And `loose.select(wide(2)).filterBy({ x: 1 })` fails with NoSuchColumnError saying "It has: c0, c1."
    And `loose.select(count()).selectFrom(loose.text("SELECT 1").columns({}).subquery()).filterBy({ x: 1 })` fails with NoSuchColumnError saying "a subquery has no column "x". It has: none."

  Scenario: Each class of error has its own name and code
    Then `[AlkahestError, ArgumentError, UnknownAttributeError, NoSuchColumnError, NoSuchTableError, NoForeignKeysError, AmbiguousForeignKeysError].map((kind) => new kind("").code)` is `["ALKAHEST", "ARGUMENT", "UNKNOWN_ATTRIBUTE", "NO_SUCH_COLUMN", "NO_SUCH_TABLE", "NO_FOREIGN_KEYS", "AMBIGUOUS_FOREIGN_KEYS"]`
    And `[InvalidValueError, InvalidRequestError, CompileError, UnsupportedError, StatementError].map((kind) => new kind("").code)` is `["INVALID_VALUE", "INVALID_REQUEST", "COMPILE", "UNSUPPORTED", "STATEMENT"]`
    And `Object.getOwnPropertyDescriptor(new CompileError(""), "name")` is `{ value: "CompileError", writable: true, configurable: true, enumerable: false }`
