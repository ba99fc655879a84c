Feature: Streaming a result
  A stream gives the rows that a buffered result would, a chunk at a time. One that cannot reach its end says so.

  Background:
    Given the "core" tables
    And table "addresses" also holds:
      | id | user_id | email | zip  |
      | 5  | 3       | c@x   | 7000 |
    And connection is `await connect()`
    And every is `select(addresses.c.id, addresses.c.zip).orderBy(addresses.c.id)`
    And I run:
      """js
      async function gather(/** @type {AsyncIterable<unknown>} */ source) {
        const gathered = [];
        for await (const item of source) gathered.push(item);
        return gathered;
      }
      """
    When rows is `await connection.stream(every, {}, { yieldPer: 2 })`

  @RES-20 @adapter
  Scenario: A stream's rows arrive in partitions, and are those of the buffered result
    When I run `await gather(rows.partitions())`
    Then the result is `[[[1, 5000], [2, 5000]], [[3, 6000], [4, 5000]], [[5, 7000]]]`
    And `result.flat()` is `(await connection.execute(every)).all()`

  @RES-20 @adapter @requires:serverSideCursors
  Scenario: With a cursor on the server, other statements run between chunks
    Then `await rows.scalars().fetchMany()` is `[1, 2]`
    And `(await connection.execute(select(items))).all().length` is `2`
    And `await rows.scalars().all()` is `[3, 4, 5]`

  @adapter
  Scenario: With no cursor on the server, a statement during a stream runs or is refused, and never hangs
    When I run `await connection.execute(select(items)).then(() => "ran", (refusal) => refusal.message)`
    Then the result matches `/^ran$|while a stream is open/`
    And `await rows.scalars().all()` is `[1, 2, 3, 4, 5]`

  @RES-17 @RES-19
  Scenario: A stream is narrowed and made unique like a buffered result
    Then `rows.keys()` is `["id", "zip"]`
    And `await gather(rows.columns("zip").unique().mappings().partitions(2))` is `[[{ zip: 5000 }, { zip: 6000 }], [{ zip: 7000 }]]`
    And `await gather((await connection.stream(every)).yieldPer(0).scalars())` is `[1, 2, 3, 4, 5]`

  Scenario: first, one and oneOrNone close the stream
    Then `await rows.first()` is `[1, 5000]`
    And `(await connection.stream(every)).one()` fails with MultipleResultsError
    And `await (await connection.stream(every.where(addresses.c.id.eq(9)))).oneOrNone()` is `null`
    And `rows.closed` is `true`

  @adapter
  Scenario: SQL text is streamed with its names
    Given I run `await rows.close()`
    When plain is `await connection.stream(text("SELECT id, email FROM addresses WHERE id > :n ORDER BY id"), { n: 3 })`
    Then `plain.keys()` is `["id", "email"]`
    And `await plain.scalars("email").all()` is `["b@z", "c@x"]`

  @RES-23 @adapter
  Scenario: Leaving a loop early closes the stream, and frees the connection
    When I run:
      """js
      for await (const row of rows) if (row.id === 1) break;
      await rows.close();
      """
    Then `rows.fetchOne()` fails with ResultClosedError
    And `(await connection.execute(select(items))).all().length` is `2`

  @adapter
  Scenario Outline: A stream that is cut short by <end> says so, rather than seem complete
    When I run `await rows.fetchMany().then(() => connection.<end>())`
    Then `rows.all()` fails with ResultClosedError saying "before its end"

    Examples:
      | end      |
      | commit   |
      | rollback |
      | close    |
