Feature: Hybrids as the keys of a bulk update

  A hybrid that merely returns another attribute sets that one. Any other says what to set in its option `update`.

  Background:
    Given these models:
      """js
      class Person extends registry
        .model("people", { id: t.integer().primaryKey(), first: t.varchar(20), last: t.varchar(20), lo: t.integer(), hi: t.integer() })
        .with((c) => ({
          given: hybrid(c.first),
          full: hybrid(c.first.concat(" ", c.last), {
            update: (name) => [[c.first, name.slice(0, name.indexOf(" "))], [c.last, name.slice(name.indexOf(" ") + 1)]],
          }),
          span: hybrid(c.hi.minus(c.lo), { update: (span) => [[c.hi, c.lo.plus(span)]] }),
          total: hybrid(c.lo.plus(c.hi)),
        }))
        .with((c) => ({ called: hybrid(c.given), signature: hybrid(c.full) })) {}
      """
    And table "people" holds:
      | id | first | last | lo | hi |
      | 1  | a     | b    | 5  | 10 |
    And person is `await session.getOne(Person, 1)`

  @BLK-16 @BLK-17
  Scenario Outline: A hybrid that returns a column, directly or through another hybrid, sets that column
    When I run `await session.query(Person).update([[Person.c.<key>, "z"]], { synchronize: "<strategy>" })`
    Then `[person.first, person.<key>]` is `["z", "z"]`
    And the writes were:
      | UPDATE | people | first |

    Examples:
      | key    | strategy |
      | given  | evaluate |
      | given  | fetch    |
      | called | evaluate |
      | called | fetch    |

  @BLK-18 @BLK-19
  Scenario Outline: An update expression spreads a value over columns, also for a hybrid that returns this one
    When I run `await session.query(Person).update(<values>, { synchronize: "<strategy>" })`
    Then 1 UPDATE was sent
    And `person` matches `{ first: "c", last: "d", full: "c d" }`
    And after commit table "people" holds:
      | id | first | last |
      | 1  | c     | d    |

    Examples:
      | values                   | strategy |
      | [[Person.c.full, "c d"]] | evaluate |
      | [[Person.c.full, "c d"]] | fetch    |
      | { full: "c d" }          | evaluate |
      | { full: "c d" }          | fetch    |
      | { signature: "c d" }     | evaluate |
      | { signature: "c d" }     | fetch    |

  @BLK-20
  Scenario Outline: A hybrid's update expression may read the row
    When I run `await session.query(Person).filter(Person.c.span.gt(4)).update({ span: 30 }, { synchronize: "<strategy>" })`
    Then the UPDATE contains "SET hi = people.lo + ?"
    And `[person.hi, person.span]` is `[35, 30]`
    And after commit table "people" holds:
      | id | lo | hi |
      | 1  | 5  | 35 |

    Examples:
      | strategy |
      | evaluate |
      | fetch    |

  Scenario: A hybrid can be bulk set to an expression, even one of itself
    When I run `await session.query(Person).update({ span: Person.c.span.times(2) })`
    Then `person.span` is `10`
    And after commit table "people" holds:
      | id | lo | hi |
      | 1  | 5  | 15 |

  @BLK-21
  Scenario: A computed hybrid with no update expression is refused
    When I run `await session.query(Person).update({ total: 3 })`
    Then it fails with ArgumentError saying "Person.total ... the option update"
    And no SQL was sent

  Scenario: Two keys that write one column are refused
    When I run `await session.query(Person).update({ span: 3, hi: 4 })`
    Then it fails with ArgumentError saying "twice"
    And no SQL was sent
