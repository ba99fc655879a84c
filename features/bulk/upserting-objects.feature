Feature: Upserting objects

  session.upsert() inserts each row, or updates the stored row that has its values for a unique key, and gives the
  session's objects in the order of the rows. A stored row takes only the values that were given. It is found by that key
  alone on every database, and transactions that upsert the same rows at once all succeed.

  Background:
    Given the "stock" models
    And writes to "parts, motors, shelves" are expected

  Scenario: Upserting one row gives one object, whether it is new or stored
    Given part is `await session.getOne(Part, 1)`
    When I run `[await session.upsert(Part, { code: "p", held: 4 }, { on: ["code"] }), await session.upsert(Part, { code: "n" }, { on: ["code"] })]`
    Then `result[0]` is `part`
    And the result lists:
      | code | held | doubled | state   | version | shelfId |
      | p    | 4    | 8       | changed | 2       | 1       |
      | n    | 0    | 0       | new     | 1       | null    |

  Scenario: A long list of upserts is batched, and its objects come in its order
    Given rows is `[...Array.from({ length: 300 }, (_, i) => ({ code: "c" + ((i * 7) % 300), held: i })), { code: "b", held: 1 }]`
    When I run `await session.upsert(Part, rows, { on: ["code"] })`
    Then `result.map(({ code, held }) => ({ code, held }))` is `rows`
    And `result[300] instanceof Bolt` is `true`
    And 1 INSERT was sent
    And at most 5 statements were sent

  Scenario: Upserting an empty list sends nothing
    When I run `await session.upsert(Part, [], { on: ["code"] })`
    Then the result is `[]`
    And no SQL was sent

  Scenario: An upserted row keeps what was left out or undefined, whatever the other rows give
    When I run `await session.upsert(Part, [{ code: "p", held: 1, shelfId: undefined }, { code: "b", shelfId: null }, { code: "m" }, { code: "n" }], { on: ["code"] })`
    Then after commit table "parts" holds:
      | code | held | shelf_id | version |
      | p    | 1    | 1        | 2       |
      | b    | 10   | null     | 2       |
      | m    | 10   | 1        | 1       |
      | n    | 0    | null     | 1       |
    And `result.map(({ code }) => code)` is `["p", "b", "m", "n"]`

  Scenario: Upserted rows that repeat a key are applied in order, and give one object
    When I run `await session.upsert(Part, [{ code: "n", held: 1 }, { code: "p", held: 5 }, { code: "n", shelfId: 2 }, { code: "n", held: 3 }], { on: ["code"] })`
    Then `[result[0] === result[2], result[0] === result[3], result[0].held, result[0].shelfId, result[0].version]` is `[true, true, 3, 2, 3]`

  Scenario: An upsert's target is the primary key by default, and update names what a stored row takes
    When I run `await session.upsert(Part, [{ id: 1, code: "x", held: 2 }, { id: 50, code: "y", held: 3 }], { update: ["held"] })`
    Then the result lists:
      | id | code | held |
      | 1  | p    | 2    |
      | 50 | y    | 3    |

  Scenario: With nothing to update, an upsert finds or creates
    When I run `await session.upsert(Motor, [{ code: "m", watts: 1 }, { code: "n", watts: 2 }], { on: ["code"], update: [] })`
    Then the result lists:
      | code | watts | version |
      | m    | 60    | 1       |
      | n    | 2     | 1       |

  Scenario: A row for which where fails is left as it is in every table, and still gives its object
    Given where is `(incoming) => Motor.c.held.lt(incoming.held)`
    When I run:
      """js
      const [kept] = await session.upsert(Motor, [{ code: "m", held: 3, watts: 1 }, { code: "n", held: 0 }], { on: ["code"], where });
      const before = [kept.held, kept.watts, kept.version];
      await session.upsert(Motor, { code: "m", held: 30, watts: 2 }, { on: ["code"], where });
      return [before, [kept.held, kept.watts, kept.version]];
      """
    Then the result is `[[10, 60, 1], [30, 2, 2]]`

  Scenario: A parent stands for its key, even a new one, and loaded lists follow until a rollback
    Given shelf is `await session.query(Shelf).options(selectInLoad(Shelf.c.parts)).filterBy({ id: 1 }).one()`
    And part is `shelf.parts[0]`
    When I run `await session.upsert(Part, { code: "p", shelf: session.add(new Shelf({ id: 3 })) }, { on: ["code"] })`
    Then `[part.shelfId, shelf.parts.length]` is `[3, 2]`
    When I run `await session.rollback()`
    Then `[part.shelfId, part.version, shelf.parts.length]` is `[1, 1, 3]`

  Scenario: Loader options apply to upserted objects
    When I run `await session.upsert(Part, { code: "p", held: 1 }, { on: ["code"], options: [joinedLoad(Part.c.shelf)] })`
    Then `result.shelf.id` is `1`

  Scenario Outline: Another unique key never chooses the row: <case>
    When I run `await session.upsert(Part, <row>)`
    Then it fails with UniqueViolationError
    And `error.attributes` is `["code"]`
    When I run `await session.rollback()`
    Then `await session.query(Part).filterBy({ held: 10 }).count()` is `3`

    Examples:
      | case         | row                            |
      | a new row    | { id: 50, code: "p", held: 1 } |
      | a stored row | { id: 2, code: "p", held: 1 }  |

  Scenario: A row whose primary key is another's is refused, though its target is stored
    When I run `await session.upsert(Part, { id: 2, code: "p", held: 1 }, { on: ["code"] })`
    Then it fails with UniqueViolationError
    And `error.attributes` is `["id"]`

  Scenario: An upsert refuses a row of another class
    Then `session.upsert(Motor, { code: "b", held: 1 }, { on: ["code"] })` fails with InvalidRequestError saying "another class"
    And `session.upsert(Bolt, { code: "m" }, { on: ["code"] })` fails with InvalidRequestError saying "another class"

  Scenario: Under criteria, an upsert must be told that it may meet a hidden row
    Given session is `newSession({ criteria: [withLoaderCriteria(Part, Part.c.held.gt(50))] })`
    Then `session.upsert(Part, { code: "p" }, { on: ["code"] })` fails with InvalidRequestError saying "withoutCriteria"
    And `(await session.upsert(Part, { code: "p" }, { on: ["code"], withoutCriteria: true })).id` is `1`

  Scenario Outline: A mistaken upsert is refused before any SQL: <mistake>
    When I run `await session.upsert(Part, untyped(<values>), untyped(<options>))`
    Then it fails with ArgumentError saying "<text>"
    And no SQL was sent

    Examples:
      | mistake                 | values                       | options                          | text           |
      | a key that is no key    | { held: 1 }                  | { on: ["held"] }                 | declares none  |
      | a row without the key   | [{ code: "x" }, { held: 1 }] | { on: ["code"] }                 | Part.code      |
      | a null in the key       | { id: null, code: "x" }      | {}                               | Part.id        |
      | a version               | { code: "p", version: 1 }    | { on: ["code"] }                 | merge()        |
      | an object of the model  | new Part({ code: "p" })      | { on: ["code"] }                 | merge()        |
      | an update of the key    | { code: "p" }                | { on: ["code"], update: ["id"] } | primary key    |
      | a key that is no list   | { code: "p" }                | { on: "code" }                   | array          |
      | an option that is wrong | { code: "p" }                | { target: ["code"] }             | target         |

  @requires:writersWait
  Scenario: Transactions that upsert the same new rows at once, in any order, all succeed
    When I run:
      """js
      const rows = Array.from({ length: 20 }, (_, i) => ({ code: "c" + i, watts: i }));
      const one = (list) => newSession().transaction(async (own) => (await own.upsert(Motor, list, { on: ["code"] })).map(({ id }) => id));
      const [a, b, c] = await Promise.all([one(rows), one(rows.toReversed()), one(rows)]);
      return [new Set(a).size, a.join() === b.reverse().join(), a.join() === c.join()];
      """
    Then the result is `[20, true, true]`
    And `await session.query(Motor).filterBy({ version: 3 }).count()` is `20`

  @requires:writersWait
  Scenario: Transactions that upsert one new row at once do not collide on its other unique key
    When I run:
      """js
      for (let id = 50; id < 60; id++)
        await Promise.all([1, 2, 3].map(() => newSession().transaction((own) => own.upsert(Part, { id, code: "c" + id, held: 1 }))));
      """
    Then `await session.query(Part).filterBy({ version: 3 }).count()` is `10`

  @requires:writersWait
  Scenario: An upsert finds a row that was committed after its transaction first read
    Given I run `await session.query(Part).count()`
    And I run `await newSession().transaction((other) => other.upsert(Motor, { code: "n", watts: 7 }, { on: ["code"] }))`
    When I run `await session.upsert(Motor, { code: "n" }, { on: ["code"] })`
    Then `[result.watts, result.version]` is `[7, 1]`

  Scenario: The object shows what was given, though another transaction has just stored the same
    Given these models:
      """js
      class Tag extends registry.model("tags", { id: t.integer().primaryKey(), uses: t.integer() }) {}
      """
    And table "tags" holds:
      | id | uses |
      | 1  | 1    |
    And I run `await session.query(Tag).count()`
    And another connection runs "UPDATE tags SET uses = 2"
    When I run `await session.upsert(Tag, { id: 1, uses: 2 })`
    Then `result.uses` is `2`
    And writes to "tags" are expected

  Scenario: A scoped session upserts and merges
    Given scoped is `scopedSession(sessionFactory(engine))`
    When I run:
      """js
      return scoped.run(async () => {
        const part = await scoped.upsert(Part, { code: "p", held: 1 }, { on: ["code"] });
        const merged = await scoped.merge(new Part({ id: 1, code: "q" }));
        return [merged === part, part.held, part.code];
      });
      """
    Then the result is `[true, 1, "q"]`
