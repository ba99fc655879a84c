Feature: A hybrid is written once, and serves objects and SQL

  A hybrid is an expression over a model's columns. In a query the database computes it. On an object the
  library does, from the values in memory and by the rules of SQL.

  Background:
    Given these models:
      """js
      class Interval extends registry
        .model("intervals", { id: t.integer().primaryKey(), lo: t.integer(), hi: t.integer().nullable() })
        .with((c) => ({ span: hybrid(c.hi.minus(c.lo)) }))
        .with((c) => ({ radius: hybrid(c.span.dividedBy(2)), isWide: hybrid(c.span.gt(4)) })) {}
      """
    And table "intervals" holds:
      | id | lo | hi |
      | 1  | 5  | 10 |
      | 2  | 1  | 3  |

  Rule: On an object it is computed at every read

    @HYB-01
    Scenario: Reading a hybrid sends no SQL
      Given interval is `await session.getOne(Interval, 1)`
      When I run `interval.span`
      Then the result is `5`
      And no SQL was sent

    @HYB-02
    Scenario: A hybrid follows its columns at once, and is never stored
      Given interval is `new Interval({ id: 3, lo: 5, hi: 10 })`
      Then `interval.span` is `5`
      When I run `interval.lo = 7`
      Then `interval.span` is `3`
      And `({ ...interval })` is `{ id: 3, lo: 7, hi: 10 }`

    Scenario: A hybrid can be built from other hybrids
      Given interval is `await session.getOne(Interval, 1)`
      Then `[interval.radius, interval.isWide]` is `[2.5, true]`
      And `await session.query(Interval).filter(Interval.c.isWide, Interval.c.radius.eq(2.5)).all()` is `[interval]`

    @HYB-29
    Scenario: A hybrid over columns that are not loaded names them, and $load fetches them
      Given interval is `await session.query(Interval).filterBy({ id: 2 }).options(loadOnly(Interval.c.id)).one()`
      Then `interval.span` fails with NotLoadedError saying "$load"
      When I run `await interval.$load("span")`
      Then the result is `2`
      And 1 SELECT was sent
      And `interval.span` is `2`

  Rule: In a query it stands wherever a column can

    @HYB-03
    Scenario: A query filters on a hybrid
      When I run `await session.query(Interval).filter(Interval.c.span.gt(4)).all()`
      Then the result matches `[{ id: 1 }]`
      And the SQL contains "WHERE (intervals.hi - intervals.lo) > ?"

    @HYB-04
    Scenario: A query is ordered by a hybrid
      When I run `await session.query(Interval).orderBy(Interval.c.span).all()`
      Then the result matches `[{ id: 2, span: 2 }, { id: 1, span: 5 }]`

    Scenario: A query groups by a hybrid, and aggregates one
      When I run:
        """js
        const { isWide, span } = Interval.c;
        return await session.query(isWide, sum(span)).groupBy(isWide).orderBy(isWide).all();
        """
      Then the result is `[[false, 2], [true, 5]]`

    @HYB-07
    Scenario Outline: Selecting a hybrid has the database compute it
      When I run `await <query>.orderBy(Interval.c.id).all()`
      Then the result is `[[1, 5], [2, 2]]`
      And the SQL contains "SELECT intervals.id, intervals.hi - intervals.lo AS span"

      Examples:
        | query                                                                |
        | session.query(Interval.c.id, Interval.c.span)                        |
        | session.query(Interval).withEntities(Interval.c.id, Interval.c.span) |

    @HYB-05
    Scenario: Selecting the model selects no hybrid
      When I run `await session.query(Interval).all()`
      Then the SQL contains "SELECT intervals.id, intervals.lo, intervals.hi FROM"

    @HYB-16
    Scenario: A hybrid of an alias reads the alias's columns
      Given Other is `aliased(Interval, "other")`
      When I run:
        """js
        await session.query(Interval.c.id, Other.c.id).join(Other, Interval.c.span.gt(Other.c.span)).all()
        """
      Then the result is `[[1, 2]]`
      And the SQL contains "(intervals.hi - intervals.lo) > (other.hi - other.lo)"

  Rule: Objects and SQL agree

    Scenario: Null spreads through a hybrid, and a condition on it is unknown
      Given table "intervals" also holds:
        | id | lo | hi   |
        | 3  | 4  | null |
      And open is `await session.getOne(Interval, 3)`
      Then `[open.span, open.isWide]` is `[null, null]`
      And `await session.query(Interval.c.span, Interval.c.isWide).filter(Interval.c.id.eq(3)).one()` is `[null, null]`

    Scenario Outline: A hybrid's numbers are exact in memory, as in the database
      Given these models:
        """js
        class Line extends registry
          .model("lines", { id: t.integer().primaryKey(), price: t.decimal(10, 2), units: t.integer(), serial: t.bigint() })
          .with((c) => ({ value: hybrid(<expression>) })) {}
        """
      And table "lines" holds:
        | id | price | units | serial           |
        | 1  | 0.10  | -7    | 9007199254740993 |
      Then `(await session.getOne(Line, 1)).value` is `<value>`
      And `await session.query(Line.c.value).scalar()` is `<value>`

      Examples:
        | expression                             | value             |
        | c.price.times(3)                       | "0.30"            |
        | c.price.dividedBy(3)                   | "0.033333"        |
        | func.round(c.price.times("10.05"), 2)  | "1.01"            |
        | c.serial.plus(2)                       | 9007199254740995n |
        | c.units.dividedBy(2)                   | -3.5              |
        | c.units.quotient(2)                    | -3                |
        | c.units.modulo(2)                      | -1                |
        | c.units.dividedBy(0)                   | null              |
        | caseWhen([[c.units.lt(0), "out"]], "") | "out"             |

    Scenario: What only the database can compute asks for a getter
      Given these models:
        """js
        class Word extends registry
          .model("words", { id: t.integer().primaryKey(), text: t.text() })
          .with((c) => ({ padded: hybrid(func.ltrim(c.text)) })) {}
        """
      Then `new Word({ id: 1, text: " a" }).padded` fails with InvalidRequestError saying "Word.padded ... get"

    @requires:!exactTextEquality
    Scenario: Text is never guessed at under a collation that may ignore case
      Given these models:
        """js
        class Account extends registry
          .model("accounts", { id: t.integer().primaryKey(), role: t.varchar(20) })
          .with((c) => ({ isAdmin: hybrid(c.role.eq("admin")) })) {}
        """
      And table "accounts" holds:
        | id | role  |
        | 1  | admin |
        | 2  | guest |
        | 3  | ADMIN |
      And accounts is `await session.query(Account).orderBy(Account.c.id).all()`
      Then `[accounts[0].isAdmin, accounts[1].isAdmin]` is `[true, false]`
      And `accounts[2].isAdmin` fails with InvalidRequestError saying "Account.isAdmin ... get"
