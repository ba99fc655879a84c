@adapter
Feature: Streams
  A stream gives each row of its select once and in order. However it ends, its connection and its transaction stay
  usable.

  Background:
    Given the "core" tables
    And I run `await engine.execute(insert(items), Array.from({ length: 23 }, (_, i) => ({ id: i + 3, name: "n" })))`
    And connection is `await connect()`
    And ids is `select(items.c.id).orderBy(items.c.id)`

  Scenario Outline: A stream drops and repeats no row when <what>
    When I run `await (await connection.stream(ids.where(items.c.id.le(<rows>)), {}, { yieldPer: <chunk> })).scalars().all()`
    Then the result is `Array.from({ length: <rows> }, (_, i) => i + 1)`

    Examples:
      | what                       | rows | chunk |
      | its last chunk is short    | 25   | 10    |
      | its last chunk is full     | 20   | 10    |
      | its last chunk has one row | 21   | 10    |
      | it has less than one chunk | 3    | 10    |
      | each chunk is one row      | 4    | 1     |
      | it is empty                | 0    | 10    |

  Scenario: A stream that is closed early leaves its transaction as it was
    Given writes to "items" are expected
    When I run:
      """js
      await connection.execute(insert(items).values({ id: 26, name: "new" }));
      const stream = await connection.stream(ids.orderBy(null).orderBy(items.c.id.desc()), {}, { yieldPer: 2 });
      const row = await stream.fetchOne();
      await stream.close();
      await connection.commit();
      return row;
      """
    Then the result is `[26]`
    And `await plainSql("SELECT name FROM items WHERE id = 26")` is `[["new"]]`

  Scenario: A stream that is closed early starts from the top when it is opened again
    Given I run `await (await connection.stream(ids, {}, { yieldPer: 2 })).first()`
    Then `await (await connection.stream(ids, {}, { yieldPer: 2 })).scalars().fetchMany(3)` is `[1, 2, 3]`

  Scenario: A stream's error is not swallowed, and the connection works afterwards
    When I run `await (await connection.stream(text("SELECT id FROM nowhere"))).all()`
    Then it fails with DatabaseError
    When I run `await connection.rollback()`
    Then `(await connection.execute(select(count(items.c.id)))).scalar()` is `25`

  @requires:serverSideCursors
  Scenario: Two streams on one connection keep their own places
    Given a is `(await connection.stream(ids, {}, { yieldPer: 1 })).scalars()`
    And b is `(await connection.stream(ids, {}, { yieldPer: 1 })).scalars()`
    Then `[await a.fetchOne(), await a.fetchOne(), await b.fetchOne(), await a.fetchOne()]` is `[1, 2, 1, 3]`
