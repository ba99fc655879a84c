Feature: What a cascade does not reach
  Each cascade does its own job, in its own direction, for the members of its own relationship.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const fields = { id, size: t.integer().nullable(), box_id: t.integer().nullable().references("boxes.id") };
      class Box extends registry.model("boxes", {
        id,
        saved: () => hasMany(Saved, { cascade: "save-update" }),
        owned: () => hasMany(Owned, { cascade: "all", inverse: "box" }),
        doomed: () => hasMany(Doomed, { cascade: "delete" }),
        seen: () => hasMany(Saved, { viewOnly: true }),
      }) {}
      class Saved extends registry.model("saved", fields) {}
      class Owned extends registry.model("owned", { ...fields, box: () => belongsTo(Box, { nullable: true }) }) {}
      class Doomed extends registry.model("doomed", fields) {}
      """
    And I run:
      """js
      const [saved, owned, doomed] = [new Saved({ id: 1 }), new Owned({ id: 1 }), session.add(new Doomed({ id: 1 }))];
      const box = session.add(new Box({ id: 1, saved: [saved], owned: [owned], doomed: [doomed] }));
      const other = session.add(new Box({ id: 2, owned: [new Owned({ id: 2 })] }));
      await session.commit();
      const statuses = () => [box, saved, owned, doomed].map((each) => inspect(each).status);
      """
    And writes to "boxes, saved, owned, doomed" are expected

  @requires:timelyKeyChecks
  Scenario: delete reaches neither a save-update list nor another parent's children
    When I run `session.delete(box)`
    Then after commit table "saved" holds:
      | id | box_id |
      | 1  | null   |
    And table "owned" holds:
      | id | box_id |
      | 2  | 2      |
    And table "doomed" is empty

  Scenario: delete does not go from a child to its parent
    When I run `session.delete(owned)`
    And I run `session.flush()`
    Then `statuses()` is `["persistent", "persistent", "deleted", "persistent"]`

  @requires:timelyKeyChecks
  Scenario: Without delete-orphan, a child that leaves keeps its row, even as its parent is deleted
    When I run `box.owned.pop()`
    And I run `session.delete(box)`
    Then after commit table "owned" holds:
      | id | box_id |
      | 1  | null   |
      | 2  | 2      |

  Scenario: A deletion that is taken back reaches nothing
    When I run `session.delete(box)`
    And I run `session.add(box)`
    And I run `session.flush()`
    Then no SQL was sent

  Scenario: Without save-update, a new member is not saved
    When I run `box.doomed.push(new Doomed({ id: 2 }))`
    Then after commit table "doomed" holds:
      | id |
      | 1  |
    And a warning says "not in the session"

  Scenario: A view saves nothing, and lets nothing go
    When I run `box.seen = [new Saved({ id: 2 })]`
    Then after commit table "saved" holds:
      | id | box_id |
      | 1  | 1      |

  Scenario: expunge reaches only the lists that ask for it
    When I run `session.expunge(box)`
    Then `statuses()` is `["detached", "persistent", "detached", "persistent"]`

  Scenario: expunge does not reach a deleted member, which a rollback brings back
    When I run `session.delete(owned)`
    And I run `session.flush()`
    And I run `session.expunge(box)`
    And I run `session.rollback()`
    Then `inspect(owned).status` is `"persistent"`

  Scenario: expunge does not go from a child to its parent
    When I run `session.expunge(owned)`
    Then `statuses()` is `["persistent", "persistent", "detached", "persistent"]`

  Scenario Outline: <call> drops the changes only of the members that it cascades to
    When I run `saved.size = owned.size = doomed.size = 5`
    And I run `<call>`
    Then `await Promise.all([saved.$load("size"), owned.$load("size"), doomed.$load("size")])` is `<sizes>`

    Examples:
      | call                           | sizes        |
      | session.expire(box)            | [5, null, 5] |
      | session.refresh(box)           | [5, null, 5] |
      | session.expire(box, ["owned"]) | [5, 5, 5]    |
