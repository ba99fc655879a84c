Feature: A primary key that is assigned SQL

  The database works the new key out, and the object is then known by it, on every database.

  Background:
    Given these models:
      """js
      class Seat extends registry.model("seats", { id: t.integer().primaryKey(), was: t.integer().nullable(), tags: () => hasMany(Tag) }) {}
      class Tag extends registry.model("tags", { id: t.integer().primaryKey(), seat: t.integer().references("seats.id", { onUpdate: "cascade" }) }) {}
      """
    And table "seats" holds:
      | id |
      | 1  |
    And table "tags" holds:
      | id | seat |
      | 1  | 1    |
    And writes to "seats, tags" are expected
    And seat is `await session.query(Seat).options(selectInLoad(Seat.c.tags)).one()`

  @requires:foreignKeyActions
  Scenario: An object and its children take a key that SQL computed, and other values see the old one
    When I run `await (seat.$set({ id: Seat.c.id.plus(10), was: Seat.c.id }), session.flush())`
    Then `[seat.id, seat.was, seat.tags[0].seat]` is `[11, 1, 11]`
    And `await session.get(Seat, 11)` is `seat`

  @requires:foreignKeyActions
  Scenario: A rollback takes back a key that SQL computed
    When I run:
      """js
      seat.$set({ id: Seat.c.id.plus(10) });
      await session.flush();
      await session.rollback();
      """
    Then `[seat.id, await session.get(Seat, 1)]` is `[1, seat]`
