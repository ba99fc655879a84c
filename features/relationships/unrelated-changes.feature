Feature: Unrelated changes in one flush
  What a flush does for one object, it does whichever other objects change with it.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const n = t.integer().nullable();
      class Note extends registry.model("notes", { id, n }) {}
      class Team extends registry.model("teams", {
        id,
        badge: () => hasOne(Badge, { inverse: "team" }),
        tasks: () => hasMany(Task, { cascade: "all, delete-orphan", orderBy: (c) => c.id }),
      }) {}
      class Badge extends registry.model("badges", {
        id, n,
        team_id: n.unique().references("teams.id"),
        team: () => belongsTo(Team, { inverse: "badge", nullable: true }),
      }) {}
      class Task extends registry.model("tasks", { id, team_id: n.references("teams.id") }) {}
      """
    And table "notes" holds:
      | id |
      | 1  |
    And table "teams" holds:
      | id |
      | 1  |
      | 2  |
    And table "badges" holds:
      | id | team_id |
      | 1  | 1       |
      | 2  | 2       |
      | 3  | null    |
    And table "tasks" holds:
      | id | team_id |
      | 1  | 1       |
    And teams is `await session.query(Team).orderBy(Team.c.id).options(selectInLoad(Team.c.badge), selectInLoad(Team.c.tasks)).all()`

  Scenario: Two partners swap places while a third object of their model changes a column
    Given badges is `await session.query(Badge).orderBy(Badge.c.id).all()`
    When I run:
      """js
      badges[2].n = 1;
      [teams[0].badge, teams[1].badge] = [badges[1], badges[0]];
      """
    Then after commit table "badges" holds:
      | id | team_id | n    |
      | 1  | 2       | null |
      | 2  | 1       | null |
      | 3  | null    | 1    |

  Scenario: A member whose foreign key is cleared is an orphan, after a change to another model
    Given note is `await session.getOne(Note, 1)`
    And writes to "notes" are expected
    When I run:
      """js
      note.n = 1;
      teams[0].tasks[0].team_id = null;
      """
    Then after commit table "tasks" holds:
      | id |

  Scenario: A foreign key written by hand moves a member between loaded lists
    Given writes to "tasks" are expected
    When I run:
      """js
      teams[0].tasks[0].team_id = 2;
      await session.flush();
      """
    Then `[(await teams[0].$load("tasks")).length, (await teams[1].$load("tasks")).length]` is `[0, 1]`

  Scenario: An object takes the primary key that another gives up in the same flush
    Given badges is `await session.query(Badge).orderBy(Badge.c.id).all()`
    When I run:
      """js
      badges[0].id = 9;
      Object.assign(badges[1], { id: 1, n: 5 });
      badges[2].id = 2;
      """
    Then after commit table "badges" holds:
      | id | team_id |
      | 9  | 1       |
      | 1  | 2       |
      | 2  | null    |
