Feature: What a bulk update works out in memory is what the database works out

  After any update, a loaded object has the values of its row. Each check here updates every row that a criterion
  chooses, and gives the objects' values once it has found them equal to the rows'.

  Background:
    Given these models:
      """js
      class Gauge extends registry
        .model("agreeing_gauges", {
          id: t.integer().primaryKey(),
          n: t.integer().nullable(),
          mark: t.integer().nullable(),
          big: t.bigint(),
          price: t.decimal(8, 2),
          cost: t.decimal(8, 2),
          ratio: t.float(),
          label: t.varchar(20).nullable(),
          code: t.char(4).nullable(),
        })
        .with((c) => ({ total: columnProperty(c.id.plus(c.n)) })) {}
      const c = untyped(Gauge.c);
      const all = untyped(session.query(Gauge).orderBy(c.id));
      const after = async (key = "", /** @type {any} */ value, where = untyped(c.id.gt(0))) => {
        const objects = await all.all();
        await session.query(Gauge).filter(where).update(untyped({ [key]: value }));
        const held = objects.map((/** @type {any} */ each) => each[key]);
        const stored = (await session.query(c[key]).orderBy(c.id).all()).map((/** @type {any} */ row) => row[0]);
        return held.every((/** @type {any} */ each, at = 0) => Object.is(each, stored[at])) ? held : { held, stored };
      };
      const chosen = async (/** @type {any} */ where) => (await after("mark", 0), after("mark", 1, where));
      """
    And table "agreeing_gauges" holds:
      | id | n    | big | price | cost  | ratio | label |
      | 1  | 7    | 7   | 9.50  | 10.00 | 2.5   | a/b   |
      | 2  | null | 2   | 7.00  | 7.00  | 7     |       |
    And writes to "agreeing_gauges" are expected

  Scenario: Numbers are compared by value, whatever their kinds
    Then `await chosen(c.price.lt(c.cost))` is `[1, 0]`
    And `await chosen(c.price.gt(c.big))` is `[1, 1]`
    And `await chosen(c.big.lt(c.cost))` is `[1, 1]`
    And `await chosen(c.price.in(["7", "1"]))` is `[0, 1]`
    And `await chosen(c.big.in([7, 1]))` is `[1, 0]`
    And `await chosen(c.ratio.in([7, 1]))` is `[0, 1]`
    And `await chosen(c.n.in([c.big, c.price]))` is `[1, 0]`
    And `await chosen(c.ratio.gt(c.big))` is `[0, 1]`
    And `await chosen(c.id.eq(c.big))` is `[0, 1]`
    And `await chosen(c.id.eq(literal(1).plus(1)))` is `[0, 1]`
    And `await chosen(c.id.eq(param("id", { default: 2 })))` is `[0, 1]`

  Scenario: A null is equal to nothing, and a case with no otherwise gives one
    Then `await chosen(not(c.n.gt(literal(null))))` is `[0, 0]`
    And `await chosen(not(c.n.in([1, null])))` is `[0, 0]`
    And `await chosen(not(or(c.n.eq(1), c.id.eq(5))))` is `[1, 0]`
    And `await chosen(c.n.isDistinctFrom(null))` is `[1, 0]`
    And `await chosen(c.label.isNotDistinctFrom(null))` is `[0, 0]`
    And `await after("mark", caseWhen([[c.n.gt(1), 5]]))` is `[5, null]`
    When I run `await after("mark", caseWhen([[c.id.gt(1), 6]]))`
    Then the result is `[null, 6]`
    And the SQL does not contain "RETURNING"

  Scenario: Arithmetic of mixed kinds is stored as its column holds it
    Then `await after("ratio", c.ratio.times(c.big))` is `[17.5, 14]`
    And `await after("ratio", c.big.dividedBy(2))` is `[3.5, 1]`
    And `await after("cost", c.price.times(c.ratio))` is `["33.25", "7.00"]`
    And `await after("cost", c.price.plus(c.big))` is `["16.50", "9.00"]`
    And `await after("cost", c.price.times("0.125"))` is `["1.19", "0.88"]`
    And `await after("cost", c.price.plus("0.006"))` is `["9.51", "7.01"]`
    And `await after("cost", c.price.dividedBy("0.125"))` is `["76.00", "56.00"]`
    And `await after("cost", c.price.dividedBy(c.cost))` is `["0.13", "0.13"]`
    And `await after("cost", func.round(c.price.dividedBy(7), 1))` is `["1.40", "1.00"]`
    And `await after("ratio", func.round(c.ratio.plus(0.25)))` is `[4, 1]`
    And `await after("ratio", c.price.dividedBy(4))` is `[2.375, 1.75]`
    And `await after("ratio", func.round(c.ratio.plus(1.5)))` is `[4, 3]`
    And `await after("ratio", func.abs(c.ratio.minus(1)))` is `[3, 2]`

  Scenario: Text is matched, joined and padded as the database does it
    Then `await chosen(c.label.like("a/b"))` is `[1, 0]`
    And `await chosen(c.label.like(""))` is `[0, 1]`
    And `await chosen(c.label.like("a//b", { escape: "/" }))` is `[1, 0]`
    And `await chosen(c.label.contains("/"))` is `[1, 0]`
    And `await after("code", c.label.concat(" "))` is `["a/b", ""]`
    And `await after("label", c.label.concat(c.id))` is `["a/b1", "2"]`

  Scenario: A column property follows a change to any one of its columns
    Given gauge is `await session.getOne(Gauge, 1)`
    When I run `await session.query(Gauge).update({ n: 9 })`
    Then `gauge.total` is `10`
