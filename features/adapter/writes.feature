@adapter
Feature: Row counts, generated keys, RETURNING and upsert
  A write reports what it did: the number of rows that it matched, the key of each new row, and the values that it was
  asked to return.

  Background:
    Given these tables:
      """js
      const stock = catalog.table("stock", {
        id: t.integer().primaryKey().generated(),
        code: t.varchar(10).nullable().unique(),
        held: t.integer().serverDefault(9),
        sold: t.integer().serverDefault(0),
      });
      const c = stock.c;
      """
    And table "stock" holds:
      | id | code | held | sold |
      | 1  | pen  | 10   | 1    |
      | 2  | ink  | 20   | 2    |
      | 3  | cap  | 30   | 3    |
    And writes to "stock" are expected

  Scenario Outline: The row count of <what> is <count>
    Then `(await engine.execute(<statement>)).rowCount` is `<count>`

    Examples:
      | what                                         | statement                                            | count |
      | an insert of one row                         | insert(stock).values({ code: "a" })                  | 1     |
      | an insert of two rows                        | insert(stock).values([{ code: "a" }, { code: "b" }]) | 2     |
      | an insert from a select                      | insert(stock).fromSelect(["held"], select(c.held))   | 3     |
      | an update that matches, and changes nothing, | update(stock).set({ held: c.held })                  | 3     |
      | an update that matches more than it changes  | update(stock).set({ held: 10 }).where(c.id.le(2))    | 2     |
      | an update that matches nothing               | update(stock).set({ held: 1 }).where(c.id.eq(9))     | 0     |
      | a delete of some rows                        | deleteFrom(stock).where(c.id.gt(1))                  | 2     |
      | a delete with no condition                   | deleteFrom(stock)                                    | 3     |
      | a delete that matches nothing                | deleteFrom(stock).where(c.id.eq(9))                  | 0     |

  Scenario: The row count of a batch is the sum over its parameter sets
    When I run `await engine.execute(deleteFrom(stock).where(c.id.eq(param("id"))), [{ id: 1 }, { id: 9 }, { id: 3 }])`
    Then `result.rowCount` is `2`

  Scenario: A row count is not left over from the statement before
    Given connection is `await connect()`
    And I run `await connection.execute(update(stock).set({ held: 0 }))`
    Then `(await connection.execute(deleteFrom(stock).where(c.id.eq(9)))).rowCount` is `0`

  Scenario: Each insert reports its own generated key
    Given connection is `await connect()`
    When first is `(await connection.execute(insert(stock).values({ code: "a" }))).insertedPrimaryKey`
    And second is `(await connection.execute(insert(stock).values({ code: "b" }))).insertedPrimaryKey`
    And I run `await connection.commit()`
    Then `[first, second]` is `await plainSql("SELECT id FROM stock WHERE id > 3 ORDER BY code")`

  Scenario: A row of defaults alone gets a generated key
    When I run `(await engine.execute(insert(stock).values({}))).insertedPrimaryKey`
    Then `await plainSql("SELECT id, held FROM stock WHERE id > 3")` is `[[...result, 9]]`

  Scenario: A key of zero is kept, and not replaced by a generated key
    When I run `await engine.execute(insert(stock).values({ id: 0, code: "a" }))`
    Then `await plainSql("SELECT id FROM stock WHERE code = 'a'")` is `[[0]]`

  Scenario: A generated key past 2^53 is not rounded
    Given these tables:
      """js
      const events = catalog.table("events", { id: t.bigint().primaryKey().generated(), note: t.text().nullable() });
      """
    And table "events" holds:
      | id               |
      | 9007199254740992 |
    And writes to "events" are expected
    When I run `(await engine.execute(insert(events).values({ note: "a" }))).insertedPrimaryKey`
    Then table "events" holds:
      | id               | note |
      | 9007199254740992 | null |
      | `result[0]`      | a    |
    And `typeof result[0]` is `"bigint"`

  Scenario Outline: Generated keys of a batch of <size> are in order, each with its own row
    Given these models:
      """js
      class Ticket extends registry.model("tickets", { id: t.integer().primaryKey().generated(), seat: t.integer() }) {}
      """
    And writes to "tickets" are expected
    And tickets is `Array.from({ length: <size> }, (_, i) => new Ticket({ seat: (i * 7919) % 10007 }))`
    When I run:
      """js
      for (const ticket of tickets) session.add(ticket);
      await session.commit();
      """
    Then `tickets.map(({ id, seat }) => [id, seat])` is `await plainSql("SELECT id, seat FROM tickets ORDER BY id")`

    Examples:
      | size |
      | 3    |
      | 2500 |

  @requires:insertReturning
  Scenario: INSERT RETURNING gives generated keys and server defaults, in the order of the rows
    When I run `await engine.execute(insert(stock).values([{ code: "z" }, { code: "a" }]).returning(c.id, c.code, c.held))`
    Then `result.rowCount` is `2`
    And `result.all()` is `await plainSql("SELECT id, code, 9 FROM stock WHERE id > 3 ORDER BY code DESC")`

  @requires:insertReturning
  Scenario: RETURNING gives exact values of their own types, and computed ones
    Given these tables:
      """js
      const sales = catalog.table("sales", { big: t.bigint().primaryKey(), price: t.decimal(8, 2), paid: t.boolean(), at: t.timestamp() });
      const row = { big: 9007199254740993n, price: "1.10", paid: false, at: new Date(1) };
      """
    When I run `(await engine.execute(insert(sales).values(row).returning({ ...sales.c, twice: sales.c.price.times(2) }))).all()`
    Then the result is `[{ ...row, twice: "2.20" }]`
    And the writes were:
      | INSERT | sales |

  @requires:updateReturning
  Scenario: UPDATE RETURNING gives the new values of the matched rows
    When I run `await engine.execute(update(stock).set({ held: c.held.plus(1) }).where(c.id.le(2)).returning(c.id, c.held))`
    Then `result.rowCount` is `2`
    And `result.all()` is `[[1, 11], [2, 21]]` in any order
    And `(await engine.execute(update(stock).set({ held: 0 }).where(c.id.eq(9)).returning(c.id))).all()` is `[]`

  @requires:deleteReturning
  Scenario: DELETE RETURNING gives the rows that are gone
    When I run `await engine.execute(deleteFrom(stock).where(c.id.ge(2)).returning(c.code))`
    Then `result.rowCount` is `2`
    And `result.all()` is `[["ink"], ["cap"]]` in any order
    And `await plainSql("SELECT id FROM stock")` is `[[1]]`

  Scenario Outline: An upsert <rule>
    When I run `await engine.execute(insert(stock).<clauses>)`
    Then `await plainSql("SELECT code, held, sold FROM stock WHERE code NOT IN ('ink', 'cap') ORDER BY code")` is `<rows>`

    Examples:
      | rule                                 | clauses                                                                                                                                                | rows                          |
      | that does nothing keeps the old row  | values([{ code: "pen", held: 5 }, { code: "a", held: 6 }]).onConflictDoNothing()                                                                       | [["a", 6, 0], ["pen", 10, 1]] |
      | updates on the primary key           | values({ id: 1, code: "x" }).onConflictDoUpdate({ set: { held: 7 } })                                                                                  | [["pen", 7, 1]]               |
      | tells the new values from the old    | values([{ code: "pen", held: 5 }, { code: "a", held: 6 }]).onConflictDoUpdate({ target: ["code"], set: (next) => ({ held: c.held.plus(next.held) }) }) | [["a", 6, 0], ["pen", 15, 1]] |
      | reads old values in every assignment | values({ id: 1 }).onConflictDoUpdate({ set: { held: 0, sold: c.held } })                                                                               | [["pen", 0, 10]]              |
      | takes its rows from a select         | fromSelect(["code", "held"], select(c.code, c.sold)).onConflictDoUpdate({ target: ["code"], set: (next) => ({ held: c.held.plus(next.held) }) })       | [["pen", 11, 1]]              |

  Scenario: An upsert that does nothing still reports other errors
    When I run `await engine.execute(insert(stock).values({ code: "a", held: untyped(null) }).onConflictDoNothing())`
    Then it fails with NotNullViolationError

  Scenario Outline: An UPDATE reads old values <when>
    When I run `await engine.execute(update(stock).set(<values>))`
    Then `result.rowCount` is `3`
    And `await plainSql("SELECT held, sold FROM stock ORDER BY id")` is `<rows>`

    Examples:
      | when                            | values                                     | rows                        |
      | after their column is assigned  | { held: 0, sold: c.held }                  | [[0, 10], [0, 20], [0, 30]] |
      | when two columns are swapped    | { held: c.sold, sold: c.held }             | [[1, 10], [2, 20], [3, 30]] |
      | in a subquery on the same table | { held: c.held.plus(select(max(c.held))) } | [[40, 1], [50, 2], [60, 3]] |

  Scenario: A correlated subquery on the updated table does not see rows that are already updated
    Given earlier is `stock.alias()`
    When I run `await engine.execute(update(stock).set({ held: select(sum(earlier.c.held)).where(earlier.c.id.le(c.id)) }))`
    Then `await plainSql("SELECT held FROM stock ORDER BY id")` is `[[10], [30], [60]]`

  Scenario: A DELETE may have a subquery on its own table
    When I run `await engine.execute(deleteFrom(stock).where(c.held.lt(select(max(c.held)))))`
    Then `result.rowCount` is `2`
    And `await plainSql("SELECT id FROM stock")` is `[[3]]`

  Scenario: An INSERT may have a subquery on its own table
    When I run `await engine.execute(insert(stock).values({ code: "a", held: select(max(c.held).plus(1)) }))`
    Then `await plainSql("SELECT held FROM stock WHERE code = 'a'")` is `[[31]]`

  @requires:sequences
  Scenario: A sequence gives its values in turn
    Given counter is `new Sequence("Odd counter", { start: 10, increment: 5 })`
    And I run `await engine.execute(createSequence(counter))`
    Then `(await engine.execute(select(counter.nextValue()))).scalar()` is `10`
    And `(await engine.execute(select(counter.nextValue()))).scalar()` is `15`
