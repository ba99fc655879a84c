Feature: Hybrid methods

  A hybrid method is a hybrid with arguments. On an object it gives a value, and on the model an expression.

  Background:
    Given these models:
      """js
      class Interval extends registry
        .model("intervals", { id: t.integer().primaryKey(), lo: t.integer(), hi: t.integer() })
        .with((c) => ({
          contains: hybridMethod((/** @type {number} */ point) => and(c.lo.le(point), c.hi.gt(point))),
          label: hybridMethod((/** @type {string} */ unit) => func.ltrim(c.hi.concat(unit)).as(t.text()), {
            get: (interval, unit) => `${interval.hi}${unit}`,
          }),
        }))
        .with((c) => ({ hasZero: hybrid(c.contains(0)) })) {}
      """
    And table "intervals" holds:
      | id | lo | hi |
      | 1  | 5  | 10 |
      | 2  | -1 | 6  |

  Scenario: On an object, a hybrid method is computed in memory
    Given interval is `await session.getOne(Interval, 1)`
    When I run `[4, 5, 9, 10].map((point) => interval.contains(point))`
    Then the result is `[false, true, true, false]`
    And no SQL was sent

  Scenario: On the model, a hybrid method builds SQL, and each call binds its own arguments
    When I run `await session.query(Interval).filter(Interval.c.contains(8)).all()`
    Then the result matches `[{ id: 1 }]`
    And the SQL contains "WHERE intervals.lo <= ? AND intervals.hi > ?"
    And `await session.query(Interval).filter(Interval.c.contains(2)).all()` matches `[{ id: 2 }]`

  Scenario: A hybrid method's argument may be an expression, even one of the same model through an alias
    Given Outer is `aliased(Interval, "outer_one")`
    When I run:
      """js
      await session.query(Outer.c.id, Interval.c.id)
        .join(Interval, and(Outer.c.contains(Interval.c.lo), Outer.c.id.ne(Interval.c.id)))
        .all()
      """
    Then the result is `[[2, 1]]`
    And the SQL contains "outer_one.lo <= intervals.lo AND outer_one.hi > intervals.lo"

  Scenario: A selected call of a hybrid method is named after the method
    When I run `await session.query(Interval.c.id, Interval.c.contains(7)).orderBy(Interval.c.id).all()`
    Then the result matches `[{ id: 1, contains: true }, { id: 2, contains: false }]`

  Scenario: A hybrid can be built from a call of a hybrid method
    When I run `await session.query(Interval).filter(Interval.c.hasZero).one()`
    Then the result matches `{ id: 2, hasZero: true }`

  Scenario: A getter stands in on objects for what only the database can compute
    Then `(await session.getOne(Interval, 1)).label("cm")` is `"10cm"`
    And `await session.query(Interval.c.label("cm")).filter(Interval.c.id.eq(1)).scalar()` is `"10cm"`

  Scenario: A hybrid method picks the rows of a bulk update, in the database and in memory
    Given intervals is `await session.query(Interval).orderBy(Interval.c.id).all()`
    When I run `await session.query(Interval).filter(Interval.c.contains(8)).update({ hi: 7 }, { synchronize: "evaluate" })`
    Then `intervals.map((interval) => interval.hi)` is `[7, 6]`
    And 1 statement was sent
    And the writes were:
      | UPDATE | intervals | hi |

  Scenario: A hybrid method refuses an argument of the wrong type, on the object and in SQL
    Then `Interval.c.contains(untyped("8"))` fails with InvalidValueError
    And `new Interval({ id: 3, lo: 1, hi: 9 }).contains(untyped(undefined))` fails with InvalidValueError
