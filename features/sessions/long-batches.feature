Feature: A long batch stores what single rows would
  Many like rows travel in a few statements, in whatever form suits the database. Each object still gets its own row's
  key, and each row its own object's values.

  Background:
    Given these models:
      """js
      class Lot extends registry.model("lots", {
        id: t.integer().primaryKey().generated(),
        code: t.integer().unique(),
        version: t.integer().version(),
        note: t.text().nullable(),
        big: t.bigint().nullable(),
        price: t.decimal(12, 2).nullable(),
        ratio: t.float().nullable(),
        sold: t.boolean().nullable(),
        day: t.date().nullable(),
        clock: t.time().nullable(),
        moment: t.timestamp().nullable(),
        tag: t.uuid().nullable(),
      }) {}
      const add = (count = 0) => Array.from({ length: count }, (_, code) => session.add(new Lot({ code })));
      const pairs = (lots = untyped([])) => lots.map((lot = untyped(null)) => [lot.id, lot.code]);
      const stored = () => session.query(Lot.c.id, Lot.c.code).filter(Lot.c.code.lt(4000)).orderBy(Lot.c.code).all();
      """
    And writes to "lots" are expected

  Scenario Outline: Each of <count> new objects gets the key of its own row
    Given lots is `add(<count>)`
    When I run `await session.commit()`
    Then `await stored()` is `pairs(lots)`

    Examples:
      | count |
      | 15    |
      | 16    |
      | 1001  |
      | 1020  |

  @requires:concurrentWriters @requires:writersWait
  Scenario: New objects get their own keys though another transaction inserts in the middle of their batch
    # A stored row keeps the third transaction's code out of any gap that the other two have locked.
    Given table "lots" holds:
      | id   | code | version |
      | 9000 | 4000 | 1       |
    And rival is `newSession()`
    And blocker is `rival.add(new Lot({ code: 5 }))`
    And I run `await rival.flush()`
    And lots is `add(40)`
    When saving is `session.flush()`
    Then `saving` is still waiting
    When I run:
      """js
      const third = newSession();
      third.add(new Lot({ code: 5000 }));
      await third.commit();
      await rival.rollback();
      await saving;
      await session.commit();
      """
    Then `await stored()` is `pairs(lots)`
    And `await session.query(Lot).count()` is `42`

  Scenario: A long batch that breaks a unique key is refused whole
    Given lots is `add(40)`
    And I run `lots[39].code = 0`
    Then `session.flush()` fails with UniqueViolationError
    When I run `await session.rollback()`
    Then `await stored()` is `[]`

  Scenario Outline: Sixty objects each store their own <what>
    Given lots is `add(60)`
    And I run `await session.commit()`
    And values is `untyped(<values>)`
    When I run:
      """js
      await session.query(Lot).all();
      lots.forEach((lot) => (lot.<key> = values[1]));
      await session.flush();
      lots.forEach((lot, i) => (lot.<key> = i === 0 ? null : i % 2 ? values[0] : values[2]));
      await session.commit();
      return session.query(Lot.c.<key>, Lot.c.version).orderBy(Lot.c.code).all();
      """
    Then the result is `lots.map((_, i) => [i === 0 ? null : i % 2 ? values[0] : values[2], 3])`

    Examples:
      | what              | key    | values                                                                                                                   |
      | plain text        | note   | ["null", "x", " é😀 [1], ' "]                                                                                            |
      | empty text        | note   | ["", "x", "007"]                                                                                                         |
      | text with escapes | note   | [String.fromCharCode(34, 92, 10), "x", String.fromCharCode(92) + "u0041"]                                                |
      | 64-bit integer    | big    | [2n ** 63n - 1n, 0n, 1n - 2n ** 63n]                                                                                     |
      | decimal           | price  | ["9999999999.99", "0.00", "-0.01"]                                                                                       |
      | float             | ratio  | [0.1 + 0.2, 0, 1.7976931348623157e308]                                                                                   |
      | date              | day    | ["0001-01-01", "2000-01-01", "9999-12-31"]                                                                               |
      | time              | clock  | ["10:11:12", "00:00:00", "23:59:59.999999"]                                                                              |
      | timestamp         | moment | [new Date(1), new Date(0), new Date("9999-12-31T23:59:59.999Z")]                                                         |
      | UUID              | tag    | ["00000000-0000-4000-8000-000000000001", "00000000-0000-4000-8000-000000000002", "ffffffff-ffff-4fff-8fff-ffffffffffff"] |

  Scenario: Among sixty rows, a timestamp that is selected twice gives two Dates
    Given lots is `add(60)`
    And I run `lots.forEach((lot) => (lot.moment = new Date(1500)))`
    And I run `await session.commit()`
    When rows is `await newSession().query(Lot, Lot.c.moment).all()`
    Then `rows.map(([lot, moment]) => [lot.moment === moment, moment?.getTime()])` is `Array(60).fill([false, 1500])`

  Scenario: Sixty objects each store their own boolean
    Given lots is `add(60)`
    And I run `await session.flush()`
    When I run `lots.forEach((lot, i) => (lot.sold = i % 3 === 0))`
    Then `await session.query(Lot.c.sold).orderBy(Lot.c.code).all()` is `lots.map((_, i) => [i % 3 === 0])`

  Scenario: One outdated version among sixty fails the flush
    Given lots is `add(60)`
    And I run `await session.commit()`
    And another connection runs "UPDATE lots SET version = 2 WHERE code = 31"
    When I run `lots.forEach((lot) => (lot.note = "late"))`
    Then `session.flush()` fails with StaleDataError
