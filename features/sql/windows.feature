Feature: Window functions
  A function with a window is computed over the rows that its partition, order and frame choose, and leaves the
  select's own rows as they are.

  Background:
    Given the "samples" tables
    And table "samples" holds:
      | id | name | whole | money |
      | 1  | a    | 10    | 0.10  |
      | 2  | a    | 10    | 0.20  |
      | 3  | b    | 11    | 0.40  |
      | 4  | a    | 20    | 0.10  |

  @adapter
  Scenario Outline: A window gives <what>
    Then `(await engine.execute(select(<expression>).orderBy(c.id))).scalars().all()` is `<values>`

    Examples:
      | what                           | expression                                                           | values                                           |
      | row numbers in each partition  | func.rowNumber().over({ partitionBy: c.name, orderBy: c.id.desc() }) | [3, 2, 1, 1]                                     |
      | ranks, with gaps               | func.rank().over({ orderBy: c.whole })                               | [1, 1, 3, 4]                                     |
      | dense ranks                    | func.denseRank().over({ orderBy: c.whole })                          | [1, 1, 2, 3]                                     |
      | the row before                 | func.lag(c.money).over({ orderBy: c.id })                            | [null, "0.10", "0.20", "0.40"]                   |
      | the row after the next         | func.lead(c.whole, 2).over({ orderBy: c.id })                        | [11, 20, null, null]                             |
      | an exact running total         | sum(c.money).over({ orderBy: c.id, rows: [null, 0] })                | ["0.10", "0.30", "0.70", "0.80"]                 |
      | a moving average of decimals   | avg(c.money).over({ orderBy: c.id, rows: [-2, 0] })                  | ["0.100000", "0.150000", "0.233333", "0.233333"] |
      | a count over a range of values | count().over({ orderBy: c.whole, range: [0, 1] })                    | [3, 3, 1, 1]                                     |
      | a total over all the rows      | sum(c.whole).over()                                                  | [51, 51, 51, 51]                                 |

  Scenario: The first row of each group is picked through a subquery
    Given ranked is `select(c.id, func.rowNumber().over({ partitionBy: c.name, orderBy: c.money.desc() }).label("place")).subquery()`
    Then `(await engine.execute(select(ranked.c.id).where(ranked.c.place.eq(1)))).scalars().all()` is `[2, 3]` in any order

  Scenario: A window needs a function and a well-formed frame
    Then `c.id.over()` fails with ArgumentError saying "follows a function"
    And `count().over({ rows: [0.5, 1] })` fails with ArgumentError saying "whole numbers"
