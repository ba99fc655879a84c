@adapter
Feature: Statements near the database's limits
  A long list or a long chain of conditions gives the same answer as a short one, whatever limit the database sets on
  parameters or on depth.

  Background:
    Given the "samples" tables
    And writes to "samples" are expected

  Scenario Outline: A long IN list of <what> finds just its members
    Given nth is `(/** @type {number} */ n) => <value>`
    And I run `await engine.execute(insert(samples).values([{ id: 1, <column>: nth(0) }, { id: 2, <column>: nth(1) }, { id: 3 }]))`
    And list is `Array.from({ length: 600 }, (_, i) => nth(i + 1))`
    Then `(await engine.execute(select(c.id).where(c.<column>.in(list)))).all()` is `[[2]]`
    And `(await engine.execute(select(c.id).where(c.<column>.notIn(list)))).all()` is `[[1]]`

    Examples:
      | what         | column | value                                                       |
      | big integers | big    | 9007199254740992n + BigInt(n)                               |
      | decimals     | money  | n + ".10"                                                   |
      | floats       | ratio  | n / 3                                                       |
      | booleans     | flag   | n > 0                                                       |
      | text         | name   | n + "é"                                                     |
      | timestamps   | moment | new Date(n)                                                 |
      | UUIDs        | uuid   | String(n).padStart(8, "0") + "-0000-4000-8000-000000000000" |
      | bytes        | token  | Uint8Array.of(n >> 8, n & 255, 0, 92)                       |
      | JSON values  | doc    | ({ n })                                                     |

  Scenario: An IN list may pass the limit on parameters
    Given I run `await engine.execute(insert(samples).values([{ id: 5 }, { id: 69_999 }, { id: 70_000 }]))`
    When I run `(await engine.execute(select(c.id).where(c.id.in(Array.from({ length: 70_000 }, (_, i) => i))))).all()`
    Then the result is `[[5], [69_999]]` in any order

  Scenario: An IN list of tuples may pass the limit on parameters
    Given I run `await engine.execute(insert(samples).values([{ id: 5, name: "n5" }, { id: 6, name: "n5" }]))`
    And pairs is `Array.from({ length: 33_000 }, (_, i) => untyped([i, "n" + i]))`
    Then `(await engine.execute(select(c.id).where(tuple(c.id, c.name).in(pairs)))).all()` is `[[5]]`

  Scenario: The limit on parameters that the flavor states is one that the database really takes
    Given connection is `await connect()`
    And size is `Math.min(connection.flavor.limits.parameters, 70_000)`
    And I run `await engine.execute(insert(samples).values({ id: size }))`
    When I run:
      """js
      const list = Array.from({ length: size }, (_, i) => i + 1);
      return (await connection.execute(sql`SELECT id FROM samples WHERE id IN ${list}`)).all();
      """
    Then the result is `[[size]]`

  Scenario: An insert of more values than one statement takes loses no row
    When I run `await engine.execute(insert(samples), Array.from({ length: 17_000 }, (_, i) => ({ id: i + 1, small: 1, whole: i, flag: true })))`
    Then `result.rowCount` is `17_000`
    And `(await engine.execute(select(count(), sum(c.whole)))).one()` is `[17_000, (17_000 * 16_999) / 2]`

  Scenario: Two thousand conditions can be joined by OR
    Given I run `await engine.execute(insert(samples).values([{ id: 1999 }, { id: 2000 }]))`
    When I run `(await engine.execute(select(c.id).where(or(...Array.from({ length: 2000 }, (_, i) => c.id.eq(i)))))).all()`
    Then the result is `[[1999]]`

  Scenario: Six hundred selects can be joined by UNION
    Given arms is `Array.from({ length: 600 }, (_, i) => select(literal(i).label("n")))`
    Then `(await engine.execute(arms[0].unionAll(...arms.slice(1)))).scalars().all()` is `arms.map((_, i) => i)` in any order

  Scenario: An expression may be nested 15 levels deep
    Given I run `await engine.execute(insert(samples).values({ id: 1, money: "0.00" }))`
    And total is `Array.from({ length: 15 }).reduce((/** @type {Expr<string | null>} */ sum) => sum.plus("0.01"), c.money)`
    Then `(await engine.execute(select(total))).scalar()` is `"0.15"`
