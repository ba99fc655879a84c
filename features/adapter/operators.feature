@adapter
Feature: Operators and functions mean the same on every database
  An expression has one value, of one type, wherever it runs. Where a database's own operator differs, the dialect
  writes what gives the common answer.

  Background:
    Given the "samples" tables
    And table "samples" holds:
      | id | small | whole | big              | money | ratio | flag | name   | day        | moment                   |
      | 1  | null  | 7     | 9007199254740993 | 10.10 | 2.5   | true | héllo🙂 | 2024-02-29 | 2024-03-01T10:20:30.120Z |

  Scenario Outline: An operator means the same everywhere: <rule>
    Then `(await engine.execute(select(<expression>).selectFrom(samples))).scalar()` is `<value>`

    Examples: Arithmetic
      | rule                                         | expression                               | value             |
      | Dividing integers keeps the fraction         | c.whole.dividedBy(2)                     | 3.5               |
      | Dividing integers keeps a float's precision  | c.whole.dividedBy(3)                     | 7 / 3             |
      | A quotient drops the fraction                | c.whole.quotient(2)                      | 3                 |
      | A negative quotient goes towards zero        | c.whole.negated().quotient(2)            | -3                |
      | A remainder has the dividend's sign          | c.whole.negated().modulo(2)              | -1                |
      | Dividing by zero gives null                  | c.whole.dividedBy(0)                     | null              |
      | A quotient by zero is null                   | c.whole.quotient(0)                      | null              |
      | A remainder by zero is null                  | c.whole.modulo(0)                        | null              |
      | Dividing a decimal by zero gives null        | c.money.dividedBy(0)                     | null              |
      | An integer times a fraction is not cut       | c.whole.times(1.5)                       | 10.5              |
      | A product of integers may pass 32 bits       | c.whole.times(2000000000)                | 14000000000       |
      | Adding to a big integer does not round it    | c.big.plus(2)                            | 9007199254740995n |
      | A big integer's quotient is not rounded      | c.big.quotient(1)                        | 9007199254740993n |
      | Adding decimals is exact                     | c.money.plus("0.20")                     | "10.30"           |
      | Multiplying decimals keeps every place       | c.money.times("1.075")                   | "10.85750"        |
      | Dividing a decimal adds four places          | c.money.dividedBy(3)                     | "3.366667"        |
      | A decimal quotient's half rounds up          | c.money.dividedBy(320)                   | "0.031563"        |
      | A whole decimal is not divided as an integer | c.money.minus("0.10").dividedBy(4)       | "2.500000"        |
      | Brackets follow the tree                     | c.whole.minus(c.whole.minus(2)).times(3) | 6                 |
      | Two minus signs make no comment              | c.whole.minus(literal(-1).negated())     | 6                 |
      | Arithmetic with null gives null              | c.whole.plus(c.small)                    | null              |
      | Two bound numbers are added as numbers       | literal(1).plus(2)                       | 3                 |

    Examples: Comparison and logic
      | rule                                       | expression                                | value |
      | A selected comparison is a boolean         | c.whole.gt(6)                             | true  |
      | Two bound numbers are compared as numbers  | literal(9).lt(10)                         | true  |
      | An integer is compared with a fraction     | c.whole.lt(7.5)                           | true  |
      | An integer is compared with a wider number | c.whole.lt(2 ** 40)                       | true  |
      | A decimal is compared with more places     | c.money.lt("10.101")                      | true  |
      | A computed decimal equals its exact value  | c.money.times(3).eq("30.30")              | true  |
      | BETWEEN takes in both ends                 | c.whole.between(7, 7)                     | true  |
      | A comparison with a null column is unknown | c.small.eq(1)                             | null  |
      | Null is distinct from a value              | c.small.isDistinctFrom(1)                 | true  |
      | Null is not distinct from null             | c.small.isNotDistinctFrom(c.small)        | true  |
      | A bound value can be tested for null       | literal("a").isNull()                     | false |
      | OR inside AND keeps its brackets           | and(c.flag.not(), or(c.flag, c.flag))     | false |
      | NOT IN a list with null is unknown         | c.whole.notIn([1, untyped(null)])         | null  |
      | Tuples are compared from left to right     | tuple(c.id, c.whole).gt([1, 6])           | true  |
      | A tuple is found in a list of tuples       | tuple(c.id, c.whole).in([[1, 6], [1, 7]]) | true  |

    Examples: Functions
      | rule                                           | expression                                      | value             |
      | Concatenation joins text, and is not OR        | c.name.concat("-", "x")                         | "héllo🙂-x"        |
      | Concatenation with null gives null             | c.name.concat(c.body)                           | null              |
      | A concatenated integer has no fraction         | func.concat("n", 5, c.whole)                    | "n57"             |
      | Length counts characters, not bytes            | func.length(c.name)                             | 6                 |
      | A substring counts characters from one         | func.substr(c.name, 2, c.id.times(3))           | "éll"             |
      | Replacing text minds its case                  | func.replace("aAa", "a", "b")                   | "bAb"             |
      | Text is trimmed and put in upper case          | func.upper(func.trim("  ab "))                  | "AB"              |
      | A decimal's half is rounded away from zero     | func.round(c.money.minus("11.105"), 2)          | "-1.01"           |
      | A float is rounded to places                   | func.round(c.ratio.dividedBy(3), 2)             | 0.83              |
      | Rounding leaves a big integer alone            | func.round(c.big)                               | 9007199254740993n |
      | An absolute value keeps its scale              | func.abs(c.money.negated())                     | "10.10"           |
      | COALESCE with a bind keeps a big integer exact | func.coalesce(c.big, 0)                         | 9007199254740993n |
      | COALESCE falls back on its bind                | func.coalesce(c.small, 3)                       | 3                 |
      | NULLIF gives null for the unwanted value       | func.nullif(c.whole, 7)                         | null              |
      | NULLIF keeps a timestamp's milliseconds        | func.nullif(c.moment, new Date(0)).eq(c.moment) | true              |
      | A CASE of bound numbers gives a number         | caseWhen([[c.flag, 9]], 10).lt(10)              | true              |

    Examples: Aggregates
      | rule                                    | expression           | value             |
      | A count is a number                     | count()              | 1                 |
      | A count of a column skips null          | count(c.small)       | 0                 |
      | A sum of integers is a number           | sum(c.whole)         | 7                 |
      | A sum of big integers is not rounded    | sum(c.big)           | 9007199254740993n |
      | A sum of nothing is null                | sum(c.small)         | null              |
      | An average of integers is a float       | avg(c.whole.plus(0)) | 7                 |
      | An average of decimals adds four places | avg(c.money)         | "10.100000"       |
      | The greatest boolean is a boolean       | max(c.flag)          | true              |

    Examples: Casts
      | rule                                         | expression                                               | value                            |
      | Text is cast to an integer                   | cast("42", t.integer())                                  | 42                               |
      | Text is cast to a big integer exactly        | cast("9007199254740993", t.bigint())                     | 9007199254740993n                |
      | A decimal is rounded when cast to an integer | cast(c.money.plus("0.40"), t.integer())                  | 11                               |
      | A computed float is rounded to an integer    | cast(cast(c.money.plus("0.51"), t.float()), t.integer()) | 11                               |
      | Text is rounded when cast to a decimal       | cast("1.005", t.decimal(5, 2))                           | "1.01"                           |
      | A decimal cast to text keeps its scale       | cast(c.money, t.text())                                  | "10.10"                          |
      | A decimal rounded to more places shows them  | cast(func.round(c.money, 3), t.text())                   | "10.100"                         |
      | A null decimal cast to text stays null       | cast(c.rate, t.text())                                   | null                             |
      | A cast to varchar does not cut text short    | cast("abcdef", t.varchar(3))                             | "abcdef"                         |
      | A boolean is cast to a word                  | cast(c.flag, t.text())                                   | "true"                           |
      | A boolean is cast to a number                | cast(c.flag, t.bigint())                                 | 1n                               |
      | Any number but zero is cast to true          | cast(c.whole, t.boolean())                               | true                             |
      | Text cast to a date keeps more than its year | cast("2024-01-02", t.date())                             | "2024-01-02"                     |
      | A timestamp is cast to its day               | cast(c.moment, t.date())                                 | "2024-03-01"                     |
      | A timestamp is cast to its time              | cast(c.moment, t.time())                                 | "10:20:30.12"                    |
      | A date is cast to its midnight               | cast(c.day, t.timestamp())                               | new Date("2024-02-29T00:00:00Z") |
      | Text is cast to JSON                         | cast('{"a": [1]}', t.json())                             | ({ a: [1] })                     |

  Scenario: A bind is used twice, and many binds keep their order
    Given twice is `literal(5)`
    And many is `Array.from({ length: 12 }, (_, i) => i)`
    Then `(await engine.execute(select(twice, ...many.map((n) => literal(n)), twice.plus(1)))).one()` is `[5, ...many, 6]`

  Scenario: A statement that is run again takes its new values, of whatever length
    Given connection is `await connect()`
    When I run:
      """js
      const seen = [];
      for (const value of ["a", "long ".repeat(200), null, ""]) {
        seen.push((await connection.execute(select(param("value", { type: t.text() })), { value })).scalar());
      }
      return seen;
      """
    Then the result is `["a", "long ".repeat(200), null, ""]`

  Scenario: An expression with a bind can be grouped and sorted by
    Given next is `c.whole.plus(1)`
    Then `(await engine.execute(select(next, count()).groupBy(next).orderBy(next))).all()` is `[[8, 1]]`

  @requires:exactTextEquality
  Scenario Outline: Text that differs in <what> is not equal
    Then `(await engine.execute(select(count()).where(c.name.eq(<other>)))).scalar()` is `0`

    Examples:
      | what             | other     |
      | case             | "Héllo🙂"  |
      | an accent        | "hello🙂"  |
      | a trailing space | "héllo🙂 " |
      | an emoji         | "héllo😁"  |
