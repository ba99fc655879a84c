@requires:foreignKeyActions
Feature: A database's delete rule among other deletes
  The session follows ON DELETE CASCADE for one model even when the same flush deletes objects that have no such rule.

  Scenario: A loaded child is gone with its parent, though an unrelated object is deleted too
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Note extends registry.model("notes", { id }) {}
      class Box extends registry.model("boxes", { id }) {}
      class Toy extends registry.model("toys", { id, box_id: t.integer().references("boxes.id", { onDelete: "cascade" }) }) {}
      """
    And I run:
      """js
      const [note, box] = [session.add(new Note({ id: 1 })), session.add(new Box({ id: 1 }))];
      const toy = session.add(new Toy({ id: 1, box_id: 1 }));
      await session.flush();
      """
    And writes to "notes, boxes" are expected
    When I run:
      """js
      await session.delete(note);
      await session.delete(box);
      await session.flush();
      """
    Then `await session.get(Toy, 1)` is `null`
