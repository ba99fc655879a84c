Feature: Values are exact, and the same on every database

  A value reads back as it was written, in the one form that its type has. features/adapter/values.feature takes every
  type to its edges.

  Background:
    Given the "samples" tables
    And writes to "samples" are expected

  Scenario Outline: <what> reads back in the type's one form
    When I run `await engine.execute(insert(samples).values({ <column>: untyped(<given>) }))`
    Then `(await engine.execute(select(c.<column>))).scalar()` is `<read>`
    And `(await engine.execute(select(count()).where(c.<column>.eq(untyped(<given>))))).scalar()` is `1`

    Examples:
      | what                       | column | given                                  | read                                   |
      | A number for a bigint      | big    | 5                                      | 5n                                     |
      | A number for a decimal     | money  | 1.5                                    | "1.50"                                 |
      | A decimal with an exponent | money  | "+012e-1"                              | "1.20"                                 |
      | A decimal's negative zero  | money  | "-0.000"                               | "0.00"                                 |
      | A float's negative zero    | ratio  | -0                                     | 0                                      |
      | A time with no seconds     | clock  | "10:20"                                | "10:20:00"                             |
      | A time with trailing zeros | clock  | "10:20:30.500"                         | "10:20:30.5"                           |
      | A UUID in capitals         | uuid   | "F47AC10B-58CC-4372-A567-0E02B2C3D479" | "f47ac10b-58cc-4372-a567-0e02b2c3d479" |

  Scenario: A Buffer is taken, and bytes come back as a plain Uint8Array
    When I run `await engine.execute(insert(samples).values({ bytes: Buffer.from("ab") }))`
    Then `(await engine.execute(select(c.bytes))).scalar()?.constructor` is `Uint8Array`

  Scenario: A thousand cents add up exactly
    Given I run `await engine.execute(insert(samples), Array.from({ length: 1000 }, () => ({ money: "0.01" })))`
    Then `(await engine.execute(select(sum(c.money), sum(c.money.times(3)), avg(c.money)))).one()` is `["10.00", "30.00", "0.010000"]`
    And `(await engine.execute(select(sum(c.money).eq("10")))).scalar()` is `true`

  Scenario: Adding to a stored decimal again and again leaves no error behind
    Given I run `await engine.execute(insert(samples).values({ money: "0" }))`
    When I run `await engine.execute(update(samples).set({ money: c.money.plus(param("more")) }), Array(30).fill({ more: "0.1" }))`
    Then `(await engine.execute(select(c.money).where(c.money.eq("3")))).all()` is `[["3.00"]]`

  Scenario: A computed number is rounded to the column that it is stored in
    Given I run `await engine.execute(insert(samples).values({ money: "10.10", whole: 10 }))`
    When I run `await engine.execute(update(samples).set({ money: c.money.times("1.05"), whole: c.whole.times(1.17) }))`
    Then `(await engine.execute(select(c.money, c.whole).where(c.money.eq("10.61"), c.whole.eq(12)))).all()` is `[["10.61", 12]]`

  Scenario: A decimal keeps the places of a named parameter, and of every alternative
    Given I run `await engine.execute(insert(samples).values({ money: "10.10" }))`
    Then `(await engine.execute(select(c.money.times(param("rate"))), { rate: "1.0755" })).scalar()` is `"10.86255"`
    And `(await engine.execute(select(caseWhen([[c.id.lt(0), c.money]], "0.005").plus(1)))).scalar()` is `"1.005"`

  Scenario: Timestamps that are stored in different ways are compared and copied as instants
    Given instant is `new Date("2024-03-01T10:20:30.123Z")`
    And I run `await engine.execute(insert(samples).values({ epoch: instant }))`
    When I run `await engine.execute(update(samples).set({ moment: c.epoch, zoned: func.coalesce(c.zoned, c.epoch) }))`
    Then `(await engine.execute(select(c.moment, c.zoned).where(c.epoch.eq(c.moment), c.zoned.eq(c.epoch)))).all()` is `[[instant, instant]]`

  Scenario Outline: A whole second that another program wrote with no fraction is compared by <method>
    Given another connection runs "INSERT INTO samples (id, moment) VALUES (1, '2024-03-01 10:20:30')"
    Then `(await engine.execute(select(c.moment.<method>(new Date("2024-03-01T10:20:30Z"))))).scalar()` is `<holds>`

    Examples:
      | method | holds |
      | eq     | true  |
      | ne     | false |
      | lt     | false |
      | le     | true  |
      | gt     | false |
      | ge     | true  |

  Scenario: A custom type is converted when it is written, compared and read, and never sees null
    When I run `await engine.execute(insert(samples).values([{ id: 1, tags: ["a", "b"] }, { id: 2, tags: null }]))`
    Then table "samples" holds:
      | id | tags |
      | 1  | a,b  |
      | 2  | null |
    And `(await engine.execute(select(c.tags).where(or(c.tags.in([["a", "b"], ["c"]]), c.tags.isNull())).orderBy(c.id))).all()` is:
      """js
      [[["a", "b"]], [null]]
      """
