@requires:foreignKeyActions
Feature: After a bulk write, only the objects that a foreign key's rule can reach are read again

  A rule acts when a row is deleted, or when any column that it refers to is set. SET NULL ends there, and CASCADE goes on.

  Background:
    Given these models:
      """js
      class Room extends registry.model("acting_rooms", { floor: t.integer().primaryKey(), n: t.integer().primaryKey(), note: t.integer().nullable() }) {}
      class Rack extends registry.model(
        "acting_racks",
        { id: t.integer().primaryKey(), floor: t.integer().nullable(), n: t.integer().nullable(), note: t.integer().nullable() },
        { constraints: (c) => [foreignKey([c.floor, c.n], "acting_rooms", ["floor", "n"], { onDelete: "set null", onUpdate: "cascade" })] },
      ) {}
      class Cable extends registry.model("acting_cables", {
        id: t.integer().primaryKey(),
        rackId: t.integer().references("acting_racks.id", { onDelete: "cascade" }),
      }) {}
      """
    And table "acting_rooms" holds:
      | floor | n |
      | 1     | 1 |
      | 1     | 2 |
    And table "acting_racks" holds:
      | id | floor | n |
      | 1  | 1     | 1 |
      | 2  | 1     | 1 |
    And table "acting_cables" holds:
      | id | rackId |
      | 1  | 1      |
    And writes to "acting_rooms, acting_racks" are expected
    And rack is `await session.getOne(Rack, 1)`
    And cable is `await session.getOne(Cable, 1)`

  Scenario: An update of one column of a key, among others, is followed by the objects that have it loaded
    Given bare is `await session.query(Rack).options(loadOnly(Rack.c.note)).filterBy({ id: 2 }).one()`
    When I run `await session.query(Room).update({ note: 1 })`
    Then no SELECT was sent
    When I run `await session.query(Room).filterBy({ n: 1 }).update({ n: 5, note: 2 })`
    Then `[rack.floor, rack.n]` is `[1, 5]`
    And 1 SELECT was sent
    And `await bare.$load("n")` is `5`

  Scenario: A delete that sets a key to null reads nothing beyond it
    When I run `await session.query(Room).filterBy({ n: 1 }).delete()`
    Then `[rack.floor, rack.n, session.has(cable)]` is `[null, null, true]`
    And 1 SELECT was sent

  Scenario: A delete that meets no row, or is not synchronised, reads nothing
    When I run `await session.query(Room).filterBy({ n: 9 }).delete(), await session.query(Room).delete({ synchronize: false })`
    Then no SELECT was sent
    And `rack.n` is `1`
