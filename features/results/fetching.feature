Feature: Reading a result
  A result gives each of its rows once, in order. It can be narrowed, made unique or cut into batches on the way, and
  gives nothing once it is closed.

  Background:
    Given the "core" tables
    And connection is `await connect()`
    And every is `select(addresses.c.id, addresses.c.zip).orderBy(addresses.c.id)`
    And rows is `await connection.execute(every)`
    And just is `(/** @type {number[]} */ ...ids) => connection.execute(every.where(addresses.c.id.in(ids)))`

  @RES-01
  Scenario: all gives a result's rows once
    Then `rows.all()` is `[[1, 5000], [2, 5000], [3, 6000], [4, 5000]]`
    And `rows.all()` is `[]`

  @RES-02
  Scenario: A result is stepped and iterated in order
    Then `rows.next()` is `{ done: false, value: [1, 5000] }`
    And `[...rows]` is `[[2, 5000], [3, 6000], [4, 5000]]`
    And `rows.next().done` is `true`

  @RES-03
  Scenario: keys gives the names of a result's fields
    Then `rows.keys()` is `["id", "zip"]`

  @RES-04
  Scenario: fetchOne gives the next row, and then null
    Then `[1, 2, 3, 4, 5].map(() => rows.fetchOne())` is `[[1, 5000], [2, 5000], [3, 6000], [4, 5000], null]`

  @RES-05
  Scenario: fetchMany gives what is left, up to a size
    When I run `rows.fetchOne()`
    Then `[1, 2, 3].map(() => rows.fetchMany(2))` is `[[[2, 5000], [3, 6000]], [[4, 5000]], []]`
    And `rows.fetchMany(0)` fails with ArgumentError

  @RES-06
  Scenario: first gives one row or null, adds no LIMIT, and closes the result
    When rows is `await connection.execute(every)`
    Then `rows.first()` is `[1, 5000]`
    And `rows.fetchOne()` fails with ResultClosedError
    And `(await just(9)).first()` is `null`
    And the SQL does not contain "LIMIT"

  @RES-07 @RES-10
  Scenario Outline: <method> requires exactly one row
    Then `(await just(3)).<method>()` is `<value>`
    And `(await just(9)).<method>()` fails with NoResultError
    And `rows.<method>()` fails with MultipleResultsError

    Examples:
      | method    | value     |
      | one       | [3, 6000] |
      | scalarOne | 3         |

  @RES-08 @RES-11
  Scenario Outline: <method> allows one row or none
    Then `(await just(3)).<method>()` is `<value>`
    And `(await just(9)).<method>()` is `null`
    And `rows.<method>()` fails with MultipleResultsError

    Examples:
      | method          | value     |
      | oneOrNone       | [3, 6000] |
      | scalarOneOrNone | 3         |

  @RES-09
  Scenario: scalar gives the leading value or null, and closes the result
    Then `rows.scalar()` is `1`
    And `rows.all()` fails with ResultClosedError
    And `(await just(9)).scalar()` is `null`

  @RES-12
  Scenario Outline: scalars(<key>) gives one field of each row
    Then `rows.scalars(<key>).all()` is `<values>`

    Examples:
      | key             | values                   |
      |                 | [1, 2, 3, 4]             |
      | 1               | [5000, 5000, 6000, 5000] |
      | "zip"           | [5000, 5000, 6000, 5000] |
      | addresses.c.zip | [5000, 5000, 6000, 5000] |

  @RES-13
  Scenario: mappings gives plain objects
    Then `rows.mappings().fetchMany(2)` is `[{ id: 1, zip: 5000 }, { id: 2, zip: 5000 }]`

  Scenario: Selecting an object of expressions gives plain objects too
    When I run `await connection.execute(select({ code: addresses.c.zip, n: addresses.c.id }).orderBy(addresses.c.id))`
    Then `result.fetchOne()` is `{ code: 5000, n: 1 }`
    And `result.scalar()` is `5000`

  @RES-14
  Scenario: columns picks and orders fields by name, position or column
    Then `rows.columns("zip", "id").fetchOne()` is `[5000, 1]`
    And `rows.columns(1, 0).fetchOne()` is `[5000, 2]`
    And `rows.columns(addresses.c.zip, addresses.c.id).fetchOne()` is `[6000, 3]`
    And `rows.columns("email")` fails with NoSuchColumnError saying "id, zip"
    And `rows.columns(users.c.id)` fails with NoSuchColumnError

  @RES-15
  Scenario Outline: unique applies to the narrowed rows, as in <calls>
    Then `rows.<calls>.all()` is `<values>`

    Examples:
      | calls                   | values           |
      | columns("zip").unique() | [[5000], [6000]] |
      | unique().columns("zip") | [[5000], [6000]] |
      | scalars("zip").unique() | [5000, 6000]     |
      | unique().scalars("zip") | [5000, 6000]     |

  @RES-16
  Scenario: unique takes the key to compare by
    Then `rows.unique((row) => row.zip).all()` is `[[1, 5000], [3, 6000]]`

  @RES-17
  Scenario: Sizes count rows after duplicates are dropped
    Then `rows.scalars("zip").unique().fetchMany(2)` is `[5000, 6000]`
    And `[...(await connection.execute(every)).scalars("zip").unique().partitions(2)]` is `[[5000, 6000]]`

  @RES-18
  Scenario: partitions gives batches, none of them empty
    Then `[...rows.partitions(3)].map((batch) => batch.length)` is `[3, 1]`
    And `rows.all()` is `[]`
    And `[...(await connection.execute(every)).partitions(2)].map((batch) => batch.length)` is `[2, 2]`

  @RES-19
  Scenario: yieldPer sets the size of a batch, and never changes the rows
    Then `[...rows.yieldPer(3).scalars()]` is `[1, 2, 3, 4]`
    And `[...(await connection.execute(every)).yieldPer(3).scalars().partitions()]` is `[[1, 2, 3], [4]]`
    And `[...(await connection.execute(every)).yieldPer(0).scalars()]` is `[1, 2, 3, 4]`

  @RES-21
  Scenario: A frozen result can be read again and again, with no SQL
    When frozen is `rows.freeze()`
    Then `rows.all()` is `[]`
    And `[frozen().scalars().all(), frozen().scalars().all()]` is `[[1, 2, 3, 4], [1, 2, 3, 4]]`
    And no SQL was sent

  @RES-22
  Scenario: Merged results give the rows of each in turn
    Then `(await just(1)).merge(await just(3, 4)).scalars().all()` is `[1, 3, 4]`
    And `rows.merge(untyped(await connection.execute(select(items))))` fails with ArgumentError saying "same fields"

  @RES-23
  Scenario: A closed result gives no rows, and closing twice is harmless
    When I run `[rows.close(), rows.close()]`
    Then `rows.fetchOne()` fails with ResultClosedError
    And `[...rows.scalars()]` fails with ResultClosedError

  Scenario: Asking a write for rows is an error, not an empty list
    When I run `await connection.execute(deleteFrom(addresses))`
    Then `result.returnsRows` is `false`
    And `result.all()` fails with ResultClosedError saying "returning()"
    And the writes were:
      | DELETE | addresses |
