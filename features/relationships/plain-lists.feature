Feature: A list with no delete cascade owns nothing
  To leave such a list ends a link and no more, and what a relationship shows of a new object is never taken for loaded.

  Background:
    Given these models:
      """js
      class Team extends registry.model("teams", { id: t.integer().primaryKey(), players: () => hasMany(Player) }) {}
      class Player extends registry.model("players", {
        id: t.integer().primaryKey(),
        team_id: t.integer().nullable().references("teams.id"),
      }) {}
      """
    And writes to "teams, players" are expected

  Scenario: A new member that leaves before the flush is still saved, with no owner
    Given team is `session.add(new Team({ id: 1, players: [new Player({ id: 1 })] }))`
    When I run `team.players.pop()`
    Then after commit table "players" holds:
      | id | team_id |
      | 1  | null    |

  Scenario: A list that was only taken to be empty is fetched when it is loaded
    Given team is `session.add(new Team({ id: 1 }))`
    And I run `await session.flush()`
    And I run `team.players.length`
    When I run `await session.execute(text("INSERT INTO players (id, team_id) VALUES (7, 1)"))`
    Then `(await team.$load("players")).map(({ id }) => id)` is `[7]`

  Scenario: To expire the list of an object that was inserted here makes it unknown, and not empty
    Given team is `session.add(new Team({ id: 1, players: [new Player({ id: 1 })] }))`
    And I run `await session.flush()`
    When I run `session.expire(team, ["players"])`
    Then `team.players` fails with NotLoadedError

  Scenario: To expire a column of an object that was inserted here leaves its list known to be empty
    Given these models:
      """js
      class Club extends registry.model("clubs", {
        id: t.integer().primaryKey(),
        name: t.text().nullable(),
        fans: () => hasMany(Fan),
      }) {}
      class Fan extends registry.model("fans", { id: t.integer().primaryKey(), club_id: t.integer().references("clubs.id") }) {}
      """
    And club is `session.add(new Club({ id: 1 }))`
    And I run `await session.flush()`
    When I run `session.expire(club, ["name"])`
    Then `club.fans` is `[]`
