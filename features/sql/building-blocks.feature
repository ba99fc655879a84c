Feature: Text, joins and parameters as parts of statements

  SQL text with declared columns stands wherever a select can, a join is a value that can be built and read, and a
  statement may carry the values of its own parameters.

  Background:
    Given the "core" tables
    And all is `async (/** @type {any} */ statement, /** @type {any} */ params = undefined) => (await engine.execute(statement, params)).all()`

  Scenario: Text with declared columns is a subquery, a CTE or a list
    Given older is `text("SELECT id FROM users WHERE age > CAST(:age AS DECIMAL)").columns({ id: t.integer() }).params({ age: 25 })`
    And inner is `older.subquery("o")`
    And named is `older.cte("o")`
    Then `await all(select(inner.c.id).orderBy(inner.c.id))` is `[[1], [3]]`
    And `await all(select(users.c.name).join(named, named.c.id.eq(users.c.id)).orderBy(users.c.id))` is `[["alpha"], ["gamma"]]`
    And `await all(select(users.c.name).where(users.c.id.notIn(older)))` is `[["beta"]]`
    And `await all(select(count()).selectFrom(inner.alias("again")))` is `[[2]]`

  Scenario: Fragments are joined, names are quoted, and a colon is a parameter only in code
    Then `await all(select(users.c.id).where(sql.join([users.c.age.gt(10), users.c.name.eq("beta")], sql` AND `)))` is `[[2]]`
    And `await all(select(users.c.name).where(sql`${sql.identifier("users", "id")} IN (${sql.join([users.c.age, literal(3)])})`))` is `[["gamma"]]`
    And `[String(sql`a ${1} ${users}`), String(text("a\\:b ':c' -- :d\n/* :e */ :f::g"))]` is `['a ? "users"', "a:b ':c' -- :d\n/* :e */ ?::g"]`
    And `text("/* /* :a */ :b */ $x$ :c $x$ E'\\' :d' :e").compile(postgresqlDialect).sql` is `"/* /* :a */ :b */ $x$ :c $x$ E'\\' :d' $1"`
    And `text("# :a\n--:b `:c` '\\' :d'").compile(mysqlDialect).sql` is:
      """js
      `# :a
      --? \`:c\` '\\' :d'`
      """

  Scenario: Joins are built apart from any select
    Given joined is `outerJoin(users, orders)`
    Then `await all(select(users.c.id, orders.c.id).selectFrom(joined).orderBy(users.c.id))` is `[[1, 1], [2, 2], [3, null]]`
    And `await all(select(users.c.id).where(joined.onClause, orders.c.id.gt(1)))` is `[[2]]`
    And `String(select(users.c.id).selectFrom(users.fullJoin(orders)))` is `'SELECT "users"."id" FROM "users" FULL JOIN "orders" ON "users"."id" = "orders"."user_id"'`
    And `await all(select(users.c.id).where(not(users.c.id.in([1, 2]))))` is `[[3]]`
    And `await all(select(users.c.id).where(users.c.age.isDistinctFrom(null), users.c.id.in(untyped(select(min(orders.c.id)).scalarSubquery()))))` is `[[1]]`

  Scenario: A write carries its parameters, and a later set() replaces an earlier value
    When I run `await engine.execute(update(items).set({ name: "first" }).set({ name: param("name") }).where(items.c.id.eq(param("key"))).params({ name: "x", key: 1 }).params({ name: "cap" }))`
    Then table "items" holds:
      | id | name |
      | 1  | cap  |
      | 2  | ink  |

  Scenario: Printed without a database, a statement is standard SQL
    Given c is `new Catalog().table("a", { n: t.integer(), d: t.decimal(4, 1), doc: t.json(), tags: t.array(t.text()) }).c`
    And printed is `(/** @type {any} */ one) => String(select(one.label("x"))).replaceAll('"', "").replace(/^SELECT | AS x.*|a\./g, "")`
    Then `[c.n.dividedBy(2), c.d.dividedBy(c.n), func.now(), c.doc.path("k", 0), c.doc.path("k").as(t.text()), new Sequence("s").nextValue(), count().filter(c.n.gt(1)), c.tags.contains(["x"]), c.tags.any((tag) => tag.eq("x"))].map(printed)` is:
      """js
      [
        "CAST(n AS DOUBLE PRECISION) / NULLIF(?, 0)",
        "ROUND(d / NULLIF(n, 0), 5)",
        "CURRENT_TIMESTAMP(3)",
        "JSON_QUERY(doc, '$.k[0]')",
        "CAST(JSON_VALUE(doc, '$.k') AS TEXT)",
        "NEXT VALUE FOR s",
        "count(CASE WHEN n > ? THEN 1 END)",
        "(contains(tags, ?))",
        "(any(tags, (element_1 = ?)))",
      ]
      """
    And `[t.decimal(), t.decimal(3), t.float(), t.varchar(2), t.binary(), t.date()].map((type) => printed(cast(sql`v`, untyped(type))))` is:
      """js
      [
        "CAST((v) AS NUMERIC)",
        "CAST((v) AS NUMERIC(3, 0))",
        "CAST((v) AS DOUBLE PRECISION)",
        "CAST((v) AS TEXT)",
        "CAST((v) AS BLOB)",
        "CAST((v) AS DATE)",
      ]
      """

  Scenario: A driver's value is read by its column's type, or refused
    Given read is `(/** @type {any} */ type, /** @type {any} */ raw) => untyped(standardCodec(type.type)).decode(raw)`
    Then `[true, 1, 1n, "1", "t", false, 0, 0n, "0", "f"].map((raw) => read(t.boolean(), raw))` is `[true, true, true, true, true, false, false, false, false, false]`
    And `[2n, "1.5", -0, "NaN"].map((raw) => read(t.float(), raw))` is `[2, 1.5, 0, NaN]`
    And `[read(t.decimal(5, 2), 1.5), read(t.bigint(), "7"), read(t.integer(), 7n), read(t.timestamp(), "2024-01-31 10:00:00.5+02")]` is `["1.50", 7n, 7, new Date("2024-01-31T08:00:00.500Z")]`
    And `read(t.boolean(), 2)` fails with InvalidValueError saying "The database gave a number that cannot be read exactly as a boolean"
    And `read(t.float(), " ")` fails with InvalidValueError saying "The database gave a string that cannot be read exactly as a number"
    And `read(t.decimal(5, 2), "much")` fails with InvalidValueError saying "The database gave a string that cannot be read exactly as a decimal"
    And `read(t.binary(), "text")` fails with InvalidValueError saying "The database gave a string that cannot be read exactly as bytes"
    And `read(t.timestamp(), 5)` fails with InvalidValueError saying "The database gave a number that cannot be read exactly as a timestamp"
    And `read(t.integer(), 2n ** 60n)` fails with InvalidValueError saying "The database gave a bigint that cannot be read exactly as a whole number (t.bigint() holds more)"

  Scenario: A bounded cache forgets what was not used lately
    Given cache is `new BoundedCache(4)`
    When I run `for (const key of "abcdefgh") cache.set(key, 1), cache.get("a")`
    Then `[..."abh"].map((key) => cache.get(key))` is `[1, undefined, 1]`

  @requires:rowLocks @requires:concurrentWriters
  Scenario: A lock on a select of a subquery's columns locks the subquery's rows
    Given inner is `select(users.c.id).where(users.c.id.eq(1)).limit(1).subquery()`
    And holder is `await connect()`
    When I run `await holder.execute(select(inner.c.id).withForUpdate())`
    Then `all(select(users.c.id).where(users.c.id.eq(1)).withForUpdate({ noWait: true }))` fails with LockTimeoutError

  @requires:virtualTables
  Scenario: A full-text table is searched and ranked
    Given these tables:
      """js
      const pages = catalog.table("pages", { rowid: t.integer().primaryKey(), title: t.text(), body: t.text() }, { virtual: "fts5(title, body)" });
      """
    And I run `await engine.execute(insert(pages), [{ rowid: 1, title: "cats", body: "black cats" }, { rowid: 2, title: "dogs", body: "cats cats" }, { rowid: 3, title: "", body: "" }])`
    Then `await all(select(pages.c.rowid).where(pages.c.body.match('cats -"black cats"')))` is `[[2]]`
    And `await all(select(pages.c.rowid, pages.c.title.matchRank("dogs").gt(0)).where(tuple(pages.c.title, pages.c.body).match("black or dogs")).orderBy(pages.c.rowid))` is `[[1, false], [2, true]]`
