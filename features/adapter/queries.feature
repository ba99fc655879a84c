@adapter
Feature: A flavor writes each clause of a statement, and says only what is true of its database

  A compiler that drops or bends a clause gives wrong rows without an error. So does a flavor that states a rule which
  its database does not keep, since the ORM then computes in memory what the database would not.

  Background:
    Given the "core" tables
    And writes to "users, addresses" are expected
    And I run `const [u, a] = [users.c, addresses.c]`

  Scenario Outline: In a select, <rule>
    Then `(await engine.execute(<select>)).all()` is `<rows>` in any order

    Examples:
      | rule                                                | select                                                                                | rows                      |
      | an inner join drops the unmatched                   | select(u.id).join(addresses).where(u.id.ne(2))                                        | [[1]]                     |
      | an outer join keeps the unmatched, whatever its ON  | select(u.id, a.id).outerJoin(addresses, and(a.userId.eq(u.id), a.zip.eq(6000)))       | [[1, null], [2, 3], [3, null]] |
      | DISTINCT drops repeated rows                        | select(a.zip).distinct()                                                              | [[5000], [6000]]          |
      | an aggregate may read distinct values               | select(count(a.zip, { distinct: true }), sum(a.zip, { distinct: true }), count(a.zip)) | [[2, 11000, 4]]           |
      | HAVING filters the groups                           | select(a.userId, a.zip).groupBy(a.userId, a.zip).having(count().gt(1))                | [[2, 5000]]               |
      | a later sort key settles ties, in its own direction | select(a.id).orderBy(a.zip, a.id.desc()).limit(1)                                     | [[4]]                     |
      | NOT EXISTS looks at each row                        | select(u.id).where(not(exists(select(a.id).where(a.userId.eq(u.id)))))                | [[3]]                     |
      | NOT IN takes a subquery                             | select(u.id).where(u.id.notIn(select(a.userId)))                                      | [[3]]                     |
      | an empty list holds nothing                         | select(u.id).where(or(u.id.in([]), and(u.id.notIn([]), u.id.eq(2))))                  | [[2]]                     |
      | each comparison has its own bound                   | select(u.age.lt(30), u.age.le(30), u.age.gt(30), u.age.ge(30), u.age.ne(30)).where(u.id.eq(1)) | [[false, true, false, true, false]] |
      | NOT covers the whole of its condition               | select(u.id).where(not(or(u.id.eq(1), u.id.eq(2))))                                   | [[3]]                     |
      | the first true branch of a CASE wins                | select(caseWhen([[u.age.gt(25), "a"], [u.age.gt(35), "b"]], "c"))                     | [["a"], ["c"], ["a"]]     |
      | an average of integers keeps its fraction           | select(avg(a.id))                                                                     | [[2.5]]                   |
      | a tuple with a null in it may be unknown            | select(tuple(u.id, func.nullif(u.age, 30)).eq([1, 30]), tuple(u.id, func.nullif(u.age, 30)).notIn([[1, 5]])).where(u.id.eq(1)) | [[null, null]] |

  Scenario: An UPDATE and a DELETE reach only the rows that a condition on another table picks
    When I run:
      """js
      await engine.execute(update(users).set({ age: 0 }).where(a.userId.eq(u.id), a.zip.eq(6000)));
      await engine.execute(deleteFrom(addresses).where(a.userId.eq(u.id), u.age.eq(0)));
      """
    Then `await plainSql("SELECT age FROM users ORDER BY id")` is `[[30], [0], [40]]`
    And `await plainSql("SELECT id FROM addresses")` is `[[1]]`

  Scenario: An upsert changes a row only where its condition holds, and leaves the columns that it does not name
    Given rows is `[{ id: 1, age: 5, name: "x" }, { id: 2, age: 25, name: "x" }]`
    When I run `await engine.execute(insert(users).values(rows).onConflictDoUpdate({ set: (next) => ({ age: next.age }), where: u.age.lt(25) }))`
    Then `await plainSql("SELECT name, age FROM users WHERE id < 3 ORDER BY id")` is `[["alpha", 30], ["beta", 25]]`

  Scenario: A batch gives each row its own values, in inserts and in updates
    Given these models:
      """js
      class Card extends registry.model("cards", { id: t.integer().primaryKey(), word: t.text().nullable(), big: t.bigint() }) {}
      const words = ["NULL", null, "", 'a,"b"', "{c}", "\\", " d "];
      """
    And writes to "cards" are expected
    And stored is `async () => (await engine.execute(select(Card.table).orderBy(Card.table.c.id))).all()`
    When cards is `Array.from({ length: 70 }, (_, id) => session.add(new Card({ id, word: words[id % 7], big: 2n ** 53n + BigInt(id) })))`
    And I run `await session.commit()`
    Then `await stored()` is `cards.map(({ id }) => [id, words[id % 7], 2n ** 53n + BigInt(id)])`
    When I run `for (const card of cards.toReversed()) card.word = words[(card.id + 1) % 7]`
    And I run `await session.commit()`
    Then `(await stored()).map(({ word }) => word)` is `cards.map(({ id }) => words[(id + 1) % 7])`

  Scenario Outline: A flavor that states its rule for <rule> states the database's own
    Given connection is `await connect()`
    And stated is `connection.flavor.valueRules?.<rule>`
    When I run `(await connection.execute(<select>)).all().flat().join()`
    Then the result is `stated === undefined ? result : untyped(<outcomes>)[stated]`

    Examples:
      | rule      | select                                                                                                  | outcomes                                                         |
      | textOrder | select(literal("B").lt("a"), literal("z").lt("é"), literal("\\uffee").lt("🙂"), literal("a").lt("a "))   | { codePoint: "true,true,true,true" }                             |
      | like      | select(literal("a").like("A"), literal("é").like("É"), literal("e").like("é"))                          | { exact: "false,false,false", asciiCaseless: "true,false,false" } |
      | casing    | select(func.lower("AÉ"), func.upper("aé"))                                                              | { ascii: "aÉ,Aé" }                                               |
      | nullOrder | select(u.id).orderBy(func.nullif(u.age, 30))                                                            | { lowest: "1,2,3", highest: "2,3,1" }                            |

  Scenario: Decimals are computed exactly to as many digits as the flavor states
    Given connection is `await connect()`
    And digits is `Math.min(connection.flavor.valueRules?.decimalDigits ?? 15, 60)`
    And nines is `literal("9".repeat(digits - 2) + ".99", t.decimal(digits, 2))`
    Then `(await connection.execute(select(nines.minus("0.01")))).scalar()` is `"9".repeat(digits - 2) + ".98"`

  Scenario: A parameter in SQL text is found after each kind of quoting, as the flavor says that its database reads it
    Given connection is `await connect()`
    When I run:
      """js
      const { backslashEscapes, dollarQuotes, backticks, brackets, hashComments, nestedComments } = connection.flavor.quoting ?? {};
      const pieces = [
        backslashEscapes ? "'\\' :no' AS a," : "'\\' AS a,",
        dollarQuotes && "$x$ ' :no $x$ AS b,",
        backticks && "1 AS `' :no`,",
        brackets && "1 AS [' :no],",
        hashComments && "# ' :no\n",
        nestedComments && "/* /* */ ' :no */",
      ];
      return (await connection.execute(text(`SELECT ${pieces.filter(Boolean).join(" ")} :yes AS z`), { yes: "found" })).one().at(-1);
      """
    Then the result is `"found"`
