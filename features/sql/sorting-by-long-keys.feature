Feature: A long sort key is compared whole, whatever its type and however the select is built

  Some servers compare only the start of a key unless they are told otherwise. Here the long keys of all rows start with
  the same thousand bytes and more, and the rows still come in order.

  Background:
    Given these tables:
      """js
      const keys = catalog.table("long_keys", { id: t.integer().primaryKey(), v: t.varchar(700), bytes: t.binary(2000), body: t.text().nullable(), "odd name": t.text(), short: t.text() });
      """
    And I run:
      """js
      const { c } = keys;
      const long = (/** @type {any} */ end) => "é".repeat(1100) + end;
      await engine.execute(insert(keys), ["c", "a", "d", "b"].map((end, i) => ({ id: i + 1, v: "é".repeat(600) + end, bytes: new TextEncoder().encode(long(end).slice(400)), body: long(end), "odd name": long(end), short: "s" })));
      const rows = async (/** @type {any} */ statement) => (await engine.execute(statement)).all();
      const ids = async (/** @type {any} */ statement) => (await rows(statement)).map((/** @type {any} */ row) => row[0]);
      const sorted = [2, 4, 1, 3];
      """

  Scenario: Keys of every long type are in order
    Then `await ids(select(c.id).orderBy(c.v))` is `sorted`
    And `await ids(select(c.id).orderBy(c.short, c.v))` is `sorted`
    And `await ids(select(c.id).orderBy(c.short, c.bytes))` is `sorted`
    And `await ids(select(c.id, c.short, c.bytes).orderBy(c.short, c.bytes))` is `sorted`
    And `await ids(select(c.id, c.short).orderBy(c.short, c["odd name"]))` is `sorted`
    And `await ids(select(c.id, c.short).orderBy(c.short, sql`${c.body}`))` is `sorted`
    And `await ids(select(c.id, c.short).orderBy(c.short.concat(c.body)))` is `sorted`
    And `await ids(select(c.id, c.short).orderBy(func.coalesce(func.nullif(c.short, "s"), c.body)))` is `sorted`
    And `await ids(select(c.id, c.short).orderBy(func.replace(c.short, "s", c.body)))` is `sorted`
    And `await ids(select(c.id, func.upper(c.body).label("k")).orderBy(ref("k")))` is `sorted`
    And `await ids(select(c.id, c.short).orderBy(c.short, func.trim(c.body), c.id))` is `sorted`

  Scenario: Keys are in order beside subqueries, CTEs, groups and DISTINCT, and the rows keep their shape
    Given other is `keys.alias("other")`
    And named is `select(c.id, c.body).cte("named")`
    Then `await rows(select(c.id, select(count()).selectFrom(other).label(") FROM (")).orderBy(c.short, c.body))` is `sorted.map((id) => [id, 4])`
    And `await rows(select(c.id, c.short.like("'( FROM ")).orderBy(c.body))` is `sorted.map((id) => [id, false])`
    And `await rows(select(named.c.id).orderBy(named.c.body))` is `sorted.map((id) => [id])`
    And `await ids(select(c.id, other.c.body).join(other, other.c.id.eq(1)).orderBy(c.body))` is `sorted`
    And `await ids(select(c.id, c.body).distinct().orderBy(c.body))` is `sorted`
    And `await ids(select(min(c.id)).groupBy(c.short, c.body).orderBy(c.short, c.body))` is `sorted`
    And `await ids(select(select(other.c.id).orderBy(other.c.body).limit(1)).selectFrom(keys).orderBy(c.short))` is `[2, 2, 2, 2]`
    And `await ids(select(func.rank().over({ orderBy: c.body }), c.short).orderBy(c.short, c.id))` is `[3, 1, 4, 2]`
    And `await ids(select(count()).selectFrom(keys).groupBy(c.short, c.body).orderBy(c.short))` is `[1, 1, 1, 1]`

  Scenario: A null among the keys hides none of the long ones
    Given another connection runs "UPDATE long_keys SET body = NULL WHERE id = 1"
    Then `(await ids(select(c.id, c.body).orderBy(c.body))).filter((/** @type {any} */ id) => id !== 1)` is `[2, 4, 3]`
