Feature: Chars, four-byte floats, unsigned integers and native enums

  Each reads back the same on every database, whether or not the database has such a type, and what was read finds
  its row again.

  Background:
    Given these models:
      """js
      class Part extends registry.model("parts", {
        id: t.integer().unsigned().primaryKey().generated(),
        code: t.char(4).nullable(),
        weight: t.real().nullable(),
        ratio: t.float().nullable(),
        stock: t.smallint().unsigned().nullable(),
        serial: t.bigint().unsigned().nullable(),
      }) {}
      const { c } = Part;
      """
    And writes to "parts" are expected

  @adapter
  Scenario Outline: The value <given> of <column> reads as <read>, which finds its row
    Given I run `await session.execute(insert(Part).values({ <column>: <given> }))`
    Then `await session.query(c.<column>).scalar()` is `<read>`
    And `await session.query(Part).filter(c.<column>.eq(<read>)).count()` is `1`
    And `await session.query(Part).filter(c.<column>.in([<given>, <read>])).count()` is `1`
    And `await session.query(Part).filter(c.<column>.gt(<read>)).count()` is `0`

    Examples:
      | column | given                | read                 |
      | code   | "ab"                 | "ab"                 |
      | code   | " a      "           | " a"                 |
      | weight | 32.38                | 32.38                |
      | weight | Math.fround(Math.PI) | 3.1415927            |
      | weight | 16777216             | 16777216             |
      | weight | 3.4028235e38         | 3.4028235e38         |
      | stock  | 65535                | 65535                |
      | id     | 4294967295           | 4294967295           |
      | serial | 9223372036854775807n | 9223372036854775807n |

  Scenario Outline: The column <column> refuses the value <given>
    Then `insert(Part).values({ <column>: <given> })` fails with InvalidValueError saying "<message>"

    Examples:
      | column | given     | message       |
      | code   | "abcde"   | at most 4     |
      | weight | 0.1 + 0.2 | Math.fround() |
      | weight | 1e39      | out of        |
      | stock  | -1        | unsigned      |
      | stock  | 65536     | out of range  |
      | serial | -1n       | unsigned      |
      | serial | 2n ** 64n | out of range  |

  Scenario: The padding of a char is no part of its text
    Given I run `await session.execute(insert(Part).values({ code: "ab" }))`
    Then `await session.query(c.code.like("%b"), c.code.concat("!"), func.length(c.code)).one()` is `[true, "ab!", 2]`

  Scenario: Four-byte floats are written in batches, and found in a long list
    When I run:
      """js
      const weights = Array.from({ length: 70 }, (_, i) => Number(`${i}.38`));
      const parts = weights.map((weight) => new Part({ weight: Math.trunc(weight), code: "a", stock: 65535 }));
      session.addAll(parts);
      await session.flush();
      parts.forEach((part, i) => Object.assign(part, { weight: weights[i], code: `b${i}`, stock: 65000 + i }));
      """
    Then `await session.query(Part).filter(c.weight.in(weights), c.stock.in(parts.map(({ stock }) => stock))).count()` is `70`

  Scenario: An alternative to a four-byte float keeps all its own digits
    Given I run `await session.execute(insert(Part).values({ ratio: Math.PI }))`
    Then `await session.query(func.coalesce(c.weight, c.ratio)).scalar()` is `Math.PI`

  Scenario: Arithmetic on unsigned integers can go below zero
    Given I run `await session.execute(insert(Part).values({ stock: 1, serial: 1n }))`
    Then `await session.query(c.stock.minus(3), c.serial.minus(3), c.stock.times(-2)).one()` is `[-2, -2n, -2]`

  Scenario: The database keeps a computed value below zero out of an unsigned column
    Given I run `await session.execute(insert(Part).values({ stock: 1 }))`
    Then `session.execute(update(Part).set({ stock: c.stock.minus(3) }).where(c.stock.eq(1)))` fails with DatabaseError

  Scenario: Only a type that can have a modifier takes it
    Then `t.text().unsigned()` fails with ArgumentError saying "integer"
    And `t.integer().collate("C")` fails with ArgumentError saying "text"
    And `t.integer().charset("ascii")` fails with ArgumentError saying "text"
    And `t.enum(["a"], { schema: "s" })` fails with ArgumentError saying "native"
