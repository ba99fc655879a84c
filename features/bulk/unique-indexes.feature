Feature: An upsert knows a table's unique keys by its indexes as by its constraints

  A unique index is a key by which rows meet, and any other index is not.

  Background:
    Given these models:
      """js
      class Stall extends registry.model(
        "indexed_stalls",
        {
          id: t.integer().primaryKey(),
          hallName: t.varchar(9).named("hall"),
          place: t.integer(),
          shade: t.integer().default(0),
          rent: t.integer().default(0),
          note: t.integer().nullable(),
        },
        { constraints: (c) => [index([c.hallName, c.place], { unique: true }), index([c.shade])] },
      ) {}
      let serial = 0;
      class Pitch extends registry.model("indexed_pitches", { id: t.integer().primaryKey().default(() => ++serial), place: t.integer(), rent: t.integer().default(3) }) {}
      const stalls = () => session.query(Stall.c.id, Stall.c.rent).orderBy(Stall.c.id).all();
      """
    And table "indexed_stalls" holds:
      | id | hall | place | shade | rent |
      | 1  | a    | 1     | 0     | 10   |
      | 2  | a    | 2     | 0     | 20   |
    And writes to "indexed_stalls" are expected
    And first is `await session.getOne(Stall, 1)`

  Scenario: Rows that share the values of a plain index do not meet
    When I run `await session.upsert(Stall, [{ id: 3, hallName: "b", place: 1, shade: 0 }, { id: 1, hallName: "a", place: 1, shade: 0, rent: 11 }])`
    Then `await stalls()` is `[[1, 11], [2, 20], [3, 0]]`
    When I run `await session.execute(insert(Stall).onConflictDoNothing().returning(Stall), [{ id: 4, hallName: "a", place: 2, shade: 0 }, { id: 5, hallName: "a", place: 3, shade: 0 }])`
    Then `result.scalars().all()` matches `[{ id: 5 }]`

  Scenario: A new row that has another's values in a unique index is refused
    Then `session.upsert(Stall, { id: 3, hallName: "a", place: 1, rent: 99 })` fails with UniqueViolationError
    And `first.rent` is `10`

  Scenario: An upsert that sets two columns and changes one reaches an object with an unflushed change
    Given session is `newSession({ autoflush: false })`
    And stall is `await session.getOne(Stall, 1)`
    And I run `stall.note = 1`
    When I run `await session.execute(insert(Stall).onConflictDoUpdate({ target: [Stall.c.id], set: { shade: 0, rent: 12 }, where: Stall.c.rent.gt(0) }), [{ id: 1, hallName: "a", place: 1 }])`
    Then `[stall.rent, stall.note]` is `[12, 1]`

  Scenario: An upsert tests each row by its where, and a repeated key takes another statement
    When I run `await session.upsert(Stall, [1, 2].map((id) => ({ id, hallName: "a", place: id, rent: 5 })), { where: Stall.c.rent.gt(15) })`
    Then `await stalls()` is `[[1, 10], [2, 5]]`
    When I run `await session.execute(insert(Stall).onConflictDoUpdate({ target: [Stall.c.id], set: { rent: Stall.c.rent.plus(1) } }), [1, 2, 1].map((id) => ({ id, hallName: "a", place: id })))`
    Then 2 INSERTs were sent
    And `[first.rent, await stalls()]` is `[12, [[1, 12], [2, 6]]]`

  Scenario: An insert from a select computes a default for each row, beside those that are the same for all
    When I run `await session.execute(insert(Pitch).fromSelect(["place"], select(literal(1)).unionAll(select(literal(1)))))`
    Then after commit table "indexed_pitches" holds:
      | id | rent |
      | 1  | 3    |
      | 2  | 3    |
