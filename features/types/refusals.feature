Feature: What cannot be held exactly is refused, never rounded
  A value that its column cannot hold exactly is refused, and the error does not repeat it. Nothing is rounded or cut
  short on the way in or out.

  Background:
    Given the "samples" tables

  Scenario Outline: <what> is refused before any SQL
    When I run `await engine.execute(insert(samples).values({ <column>: untyped(<value>) }))`
    Then it fails with InvalidValueError saying "samples.<column> ... <words>"
    And no SQL was sent

    Examples:
      | what                              | column | value                      | words          |
      | A smallint out of range           | small  | 32768                      | 16 bits        |
      | An integer out of range           | whole  | 2 ** 31                    | t.bigint()     |
      | A fraction for an integer         | whole  | 1.5                        | whole number   |
      | Text for an integer               | whole  | "1"                        | whole number   |
      | An unsafe number for a bigint     | big    | 2 ** 53                    | a bigint       |
      | A bigint out of range             | big    | 2n ** 63n                  | 64 bits        |
      | A decimal with too many places    | money  | "1.005"                    | round it first |
      | A float's noise for a decimal     | money  | 0.1 + 0.2                  | round it first |
      | A decimal with too many digits    | money  | "10000000000000"           | too large      |
      | A word for a decimal              | money  | "NaN"                      | decimal string |
      | NaN                               | ratio  | NaN                        | finite         |
      | Infinity                          | ratio  | Infinity                   | finite         |
      | A number for a boolean            | flag   | 1                          | true or false  |
      | Text that is too long             | name   | "x".repeat(21)             | 20 characters  |
      | Text with a lone surrogate        | body   | "\\ud83d"                  | surrogate      |
      | A number for text                 | body   | 5                          | a string       |
      | An object for text                | body   | { toSqlString: () => "1" } | a string       |
      | A day that does not exist         | day    | "2023-02-29"               | real date      |
      | A Date for a date                 | day    | new Date(0)                | YYYY-MM-DD     |
      | The 24th hour                     | clock  | "24:00:00"                 | HH:MM:SS       |
      | A time finer than a microsecond   | clock  | "10:00:00.1234567"         | six decimals   |
      | An invalid Date                   | moment | new Date(NaN)              | valid Date     |
      | A timestamp past the year 9999    | moment | new Date(8.64e15)          | 9999           |
      | Text for a timestamp              | moment | "2024-01-01"               | valid Date     |
      | A malformed UUID                  | uuid   | "f47ac10b"                 | UUID           |
      | Text for bytes                    | bytes  | "ab"                       | Uint8Array     |
      | Too many bytes                    | token  | new Uint8Array(5)          | 4 bytes        |
      | A bigint inside JSON              | doc    | { n: 1n }                  | a bigint       |
      | A Date inside JSON                | doc    | [new Date(0)]              | Date           |
      | NaN inside JSON                   | doc    | [NaN]                      | a number       |
      | A lone surrogate inside JSON      | doc    | ["\\ud83d"]                | surrogate      |
      | A lone surrogate in a key of JSON | doc    | { "\\ud83d": 1 }           | surrogate      |
      | A stranger to an enum             | mood   | "GLAD"                     | glad, sad      |
      | Undefined                         | whole  | undefined                  | undefined      |

  Scenario: A value in a condition is checked too, so that text never meets a number
    Then `c.name.eq(untyped(0))` fails with InvalidValueError
    And `c.id.eq(untyped("1abc"))` fails with InvalidValueError
    And `c.id.in(untyped([1, {}]))` fails with InvalidValueError
    And `engine.execute(select(c.id).where(c.name.eq(param("name"))), { name: false })` fails with InvalidValueError

  Scenario: A refusal does not repeat the value
    Then `insert(samples).values({ whole: untyped("s3cret") })` fails with InvalidValueError
    And `error.message` matches `/^(?![^]*s3cret)/`

  @adapter
  Scenario Outline: A decimal of <digits> digits is kept exactly or refused, and never rounded
    Given writes to "samples" are expected
    When I run:
      """js
      return engine.execute(insert(samples).values({ wide: "<value>" })).then(
        async () => (await engine.execute(select(c.wide))).scalar(),
        (failure) => (failure instanceof InvalidValueError ? "refused" : Promise.reject(failure)),
      );
      """
    Then the result is `result === "refused" ? result : "<value>"`

    Examples:
      | digits | value                                   |
      | 16     | 900719.9254740993                       |
      | 38     | 1234567890123456789012345678.1234567891 |

  @adapter
  Scenario Outline: A computed decimal of many digits is exact or refused, and never rounded: <expression>
    Given table "samples" holds:
      | id | money            |
      | 1  | 9999999999999.99 |
    When I run:
      """js
      return engine.execute(select(<expression>)).then(
        (rows) => rows.scalar(),
        (failure) => (failure instanceof InvalidValueError ? "refused" : Promise.reject(failure)),
      );
      """
    Then the result is `result === "refused" ? result : "<exact>"`

    Examples:
      | expression                | exact                           |
      | c.money.times(c.money)    | 99999999999999800000000000.0001 |
      | c.money.plus("0.0001")    | 9999999999999.9901              |
      | c.money.plus("0.0100001") | 10000000000000.0000001          |

  Scenario: A stored integer that a number cannot hold is refused when it is read as one
    Given table "samples" holds:
      | id | big              |
      | 1  | 9007199254740993 |
    Then `engine.execute(select(c.big.as(t.integer())))` fails with InvalidValueError saying "t.bigint()"
