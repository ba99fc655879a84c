Feature: A composite and its parts

  A composite has as many parts as columns, wherever it is compared, assigned or set. Its history is that of its columns,
  and it is one object for as long as they do not change.

  Background:
    Given these models:
      """js
      class Span { constructor(from, days) { this.from = from; this.days = days; } }
      class Lone { constructor(days) { this.days = days; } }
      class Stay extends registry
        .model("stays", { id: t.integer().primaryKey(), since: t.timestamp().nullable(), days: t.integer().nullable() })
        .with((c) => ({
          span: composite(Span, [c.since, c.days]),
          loose: composite(Span, [c.since, c.days], { track: false }),
          lone: composite(Lone, [c.days]),
          short: composite(Span, [c.days]),
        }))
        .with((c) => ({ period: synonym(c.span) })) {}
      const span = (time, days) => new Span(new Date(time), days);
      const c = untyped(Stay.c);
      """
    And table "stays" holds:
      | id | since                    | days |
      | 1  | 1970-01-01T00:00:01.000Z | 2    |
      | 2  | null                     | 2    |
    And stay is `await session.getOne(Stay, 1)`
    And writes to "stays" are expected

  Scenario: Both sides of a comparison or an assignment have the same size
    Given ids is `async (criterion) => (await session.query(Stay).filter(criterion).orderBy(c.id).all()).map(({ id }) => id)`
    Then `c.span.eq(c.lone)` fails with ArgumentError saying "Stay.span is compared with a composite of another size"
    And `update(Stay).set({ span: c.lone })` fails with ArgumentError saying "Stay.span is set to a composite of another size"
    And `c.span.in(span(0, 1))` fails with ArgumentError saying "Stay.span is looked for in an array or a Set, not an instance of Span"
    And `stay.short = span(0, 1)` fails with MappingError saying "Stay.short has 1 columns, and its value 2 parts"
    And `stay.span = untyped(new Lone(1))` fails with ArgumentError saying "Stay.span takes a Span or null, not an instance of Lone"
    And `await ids(c.span.isNotDistinctFrom(new Span(null, 2)))` is `[2]`
    And `await ids(c.span.isDistinctFrom(new Span(null, 2)))` is `[1]`
    And `[await ids(c.span.isNull()), await ids(c.span.isNotNull())]` is `[[], [1, 2]]`
    And `await ids(c.period.eq(span(1000, 2)))` is `[1]`
    And `untyped(await session.query(c.id, c.period).filter(c.id.eq(1)).one()).period` is `span(1000, 2)`
    And `stay.period === stay.span` is `true`
    And `inspect(Stay).attrs.span.kind` is `"composite"`

  Scenario: The history of a composite is that of its columns
    Given history is `(object) => untyped(inspect(object)).history("span")`
    Then `history(stay)` is `{ added: [], unchanged: [span(1000, 2)], deleted: [] }`
    And `((stay.days = 3), history(stay))` is `{ added: [span(1000, 3)], unchanged: [], deleted: [span(1000, 2)] }`
    And `(session.expire(stay), history(stay))` is `{ added: [], unchanged: [], deleted: [] }`
    And `((stay.span = null), history(stay))` is `{ added: [null], unchanged: [], deleted: [] }`
    And `history(new Stay({ id: 3, span: span(5, 1) }))` is `{ added: [span(5, 1)], unchanged: [], deleted: [] }`
    And `history(new Stay({ id: 3, days: 1 }))` is `{ added: [], unchanged: [], deleted: [] }`

  Scenario: A composite is one object until a column changes, and then the edits of both are kept
    Given held is `stay.span`
    Then `[stay.span === held, stay.loose === stay.loose, inspect(stay).modified]` is `[true, true, false]`
    When I run `stay.loose.days = 9`
    Then `[inspect(stay).modified, stay.days]` is `[false, 2]`
    When I run `held.from = new Date(2000), held.days = 5, stay.days = 4`
    Then `[stay.span, stay.loose, stay.span === held]` is `[span(2000, 4), span(2000, 4), false]`
    When I run `stay.span.from.setTime(3000)`
    Then after commit table "stays" holds:
      | id | since                    | days |
      | 1  | 1970-01-01T00:00:03.000Z | 4    |
      | 2  | null                     | 2    |
    When I run `stay.days = untyped(c.days.plus(1)), stay.since = untyped(c.since), await session.flush()`
    Then `stay.span` is `span(3000, 5)`
    When I run `stay.span = null, stay.days = 1`
    Then `stay.span` is `new Span(null, 1)`
