Feature: Selecting and filtering
  A select reads from the tables that it mentions. Its values are always bound, and its expressions mean the same on
  every database.

  Background:
    Given the "core" tables

  @SQL-01
  Scenario: A table that the WHERE clause mentions joins the FROM clause
    When I run `(await engine.execute(select(users.c.name).where(users.c.id.eq(addresses.c.userId), addresses.c.zip.eq(6000)))).all()`
    Then the result is `[["beta"]]`
    And the SQL contains "FROM users, addresses WHERE"

  Scenario: Tables that no condition links give a warning
    When I run `(await engine.execute(select(users.c.id, items.c.id))).all().length`
    Then the result is `6`
    And a warning says "cartesian product"

  @SQL-02
  Scenario: Values are bound apart from each other, and matched literally
    Given hostile is `"x' OR '1'='1"`
    And table "users" also holds:
      | id | name         |
      | 4  | x' OR '1'='1 |
    When I run `(await engine.execute(select(users.c.id).where(or(users.c.name.eq(hostile), users.c.name.eq("beta"))))).all()`
    Then the result is `[[2], [4]]` in any order
    And the SQL contains "users.name = ? OR users.name = ?"
    And `sent()[0].parameters` is `[hostile, "beta"]`

  @SQL-03
  Scenario Outline: Comparing with null by <method> is <sql>
    Given table "users" also holds:
      | id | age  |
      | 4  | null |
    When I run `(await engine.execute(select(users.c.id).where(users.c.age.<method>(null)))).scalars().all()`
    Then the result is `<ids>` in any order
    And the SQL contains "users.age <sql>"

    Examples:
      | method | sql         | ids       |
      | eq     | IS NULL     | [4]       |
      | ne     | IS NOT NULL | [1, 2, 3] |

  @SQL-03
  Scenario: Adding concatenates text, and sums numbers
    When I run `(await engine.execute(select(users.c.name.plus("1"), users.c.age.plus(1)).where(users.c.id.eq(1)))).one()`
    Then the result is `["alpha1", 31]`

  @SQL-04
  Scenario: CASE maps a condition to a value
    When I run `(await engine.execute(select(caseWhen([[users.c.age.gt(25), "old"]], "young")).orderBy(users.c.id))).scalars().all()`
    Then the result is `["old", "young", "old"]`

  Scenario: CASE takes the first branch that holds, and gives null when none does
    Given band is `caseWhen([[users.c.age.gt(35), 2], [users.c.age.gt(25), 1]])`
    Then `(await engine.execute(select(band).orderBy(users.c.id))).scalars().all()` is `[1, null, 2]`

  Scenario: A label can be grouped, filtered and sorted by
    When I run:
      """js
      const band = caseWhen([[users.c.age.gt(25), "old"]], "young").label("band");
      const statement = select({ band, n: count() }).groupBy(ref("band")).having(ref("n").gt(0), ref("band").ne("x")).orderBy(ref("n").desc());
      return (await engine.execute(statement)).all();
      """
    Then the result is `[{ band: "old", n: 2 }, { band: "young", n: 1 }]`

  Scenario: An expression with a bind may be spelled out again in GROUP BY, HAVING and ORDER BY
    Given decade is `(/** @type {number} */ size) => users.c.age.quotient(size)`
    When I run `(await engine.execute(select(decade(25), sum(decade(25))).groupBy(decade(25)).having(decade(25).gt(0), sum(decade(25)).gt(1)))).all()`
    Then the result is `[[1, 2]]`
    And `(await engine.execute(select(decade(25)).distinct().orderBy(decade(25).desc()))).all()` is `[[1], [0]]`
    And `(await engine.execute(select(decade(10)).orderBy(decade(10)))).all()` is `[[2], [3], [4]]`
    And `(await engine.execute(select(decade(10)).orderBy(decade(-10)))).all()` is `[[4], [3], [2]]`

  Scenario: An expression that is grouped by may be part of another, in the select list and in ORDER BY
    Given half is `users.c.age.quotient(25)`
    Then `(await engine.execute(select(half.times(25), count()).groupBy(half).orderBy(half.times(-1)))).all()` is `[[25, 2], [0, 1]]`
    And `(await engine.execute(select(count()).selectFrom(users).groupBy(half).orderBy(half))).all()` is `[[1], [2]]`

  Scenario Outline: A named parameter makes a filter optional, here with <value>
    Given optional is `select(count()).where(or(param("name").isNull(), users.c.name.eq(param("name"))))`
    Then `(await engine.execute(optional, { name: <value> })).scalar()` is `<count>`

    Examples:
      | value  | count |
      | null   | 3     |
      | "beta" | 1     |

  Scenario: DISTINCT drops repeated rows, and repeated values in an aggregate
    Then `(await engine.execute(select(addresses.c.zip).distinct())).all()` is `[[5000], [6000]]` in any order
    And `(await engine.execute(select(count(addresses.c.zip, { distinct: true })))).scalar()` is `2`

  Scenario Outline: A select with no table is filtered by <condition>
    Then `(await engine.execute(select(literal(1)).where(<condition>))).all()` is `<rows>`

    Examples:
      | condition      | rows  |
      | literal(true)  | [[1]] |
      | literal(false) | []    |

  Scenario: A cast is applied by the database
    When I run `(await engine.execute(select(cast(users.c.age, t.text())).where(cast(users.c.age, t.text()).like("3%")))).all()`
    Then the result is `[["30"]]`
    And the SQL contains "CAST(users.age AS"

  @SQL-10
  Scenario Outline: IN against <list> gives <names>, with no warning
    Then `(await engine.execute(select(users.c.name).where(users.c.id.in(<list>)))).scalars().all()` is `<names>` in any order

    Examples:
      | list   | names              |
      | [1, 3] | ["alpha", "gamma"] |
      | []     | []                 |

  @SQL-11
  Scenario Outline: A negated empty IN keeps every row, even one with null: <condition>
    Given table "users" also holds:
      | id | age  |
      | 4  | null |
    Then `(await engine.execute(select(users.c.id).where(<condition>))).scalars().all()` is `[1, 2, 3, 4]` in any order

    Examples:
      | condition               |
      | users.c.age.notIn([])   |
      | not(users.c.age.in([])) |

  @SQL-12
  Scenario Outline: A comparison is compiled for <dialect> with no connection
    When I run `select(users.c.id).where(users.c.name.eq("ed")).compile(<dialect>)`
    Then `result.sql.split(" = ")[1]` is `"<placeholder>"`
    And `result.parameters()` is `["ed"]`
    And no SQL was sent

    Examples:
      | dialect           | placeholder |
      | sqliteDialect     | ?           |
      | postgresqlDialect | $1          |
      | mysqlDialect      | ?           |

  Scenario: SQL text binds its values, and mixes with built expressions
    When I run:
      """js
      const older = sql`${users.c.age} > ${25} AND ${9} < ${10} AND ${users.c.name} IN ${["alpha", "beta"]}`;
      return (await engine.execute(select(users.c.id).where(older))).all();
      """
    Then the result is `[[1]]`
    And `sent()[0].parameters` is `[25, 9, 10, "alpha", "beta"]`
