Feature: One-to-one partners whose references lag behind their keys
  A partner that leaves takes only itself away, whatever the owner's loaded reference still shows.

  Scenario: A former partner that lets go of its owner does not orphan the one that has its place
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Desk extends registry.model("desks", {
        id,
        lamp: () => hasOne(Lamp, { inverse: "desk", cascade: "all, delete-orphan" }),
      }) {}
      class Lamp extends registry.model("lamps", {
        id,
        deskId: t.integer().named("desk_id").nullable().references("desks.id"),
        desk: () => belongsTo(Desk, { nullable: true }),
      }) {}
      """
    And I run:
      """js
      const [old, spare] = [new Lamp({ id: 1 }), new Lamp({ id: 2 })];
      session.addAll([new Desk({ id: 1, lamp: old }), new Desk({ id: 2 }), spare]);
      await session.flush();
      [old.deskId, spare.deskId] = [2, 1];
      await session.flush();
      """
    When I run `old.desk = null`
    Then after commit table "lamps" holds:
      | id | desk_id |
      | 2  | 1       |
    And writes to "desks" are expected
