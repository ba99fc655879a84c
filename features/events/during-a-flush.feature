Feature: What a listener sees and does during a flush

  A flush's listeners see the changes that it is writing. They may query and load as they like, and no change that is
  still to be written is lost by that.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Team extends registry.model("teams", {
        id,
        version: t.integer().version(),
        score: t.integer(),
        log: t.json().nullable(),
        players: () => hasMany(Player, { inverse: "team" }),
      }) {}
      class Player extends registry.model("players", {
        id,
        name: t.varchar(9),
        teamId: t.integer().nullable().references("teams.id"),
        team: () => belongsTo(Team),
      }) {}
      """
    And table "teams" holds:
      | id | version | score | log |
      | 1  | 1       | 0     | []  |
    And table "players" holds:
      | id | name | teamId |
      | 1  | ann  | null   |
    And team is `await session.getOne(Team, 1)`
    And player is `await session.getOne(Player, 1)`
    And writes to "teams, players" are expected

  Scenario Outline: A listener of <event> sees the history of the changes that are being written
    Given seen is `untyped([])`
    And I run `Team.on("<event>", (each) => void seen.push(inspect(each).history("score"), inspect(each).history("players").added))`
    When I run `team.score = 5; team.$add("players", player); await session.flush();`
    Then `seen` is `[{ added: [5], unchanged: [], deleted: [0] }, [player]]`
    And `inspect(team).modified` is `false`

    Examples:
      | event        |
      | beforeUpdate |
      | afterUpdate  |

  Scenario: What a beforeUpdate listener changes in place goes into the same statement
    Given I run `Team.on("beforeUpdate", (each) => void untyped(each.log).push(each.score))`
    When I run `team.score = 5; await session.flush();`
    Then 1 UPDATE was sent
    And `team.log` is `[5]`

  Scenario: A listener's bulk update goes by what the rows hold, and not by what is about to be written
    Given I run `Team.on("beforeUpdate", () => session.query(Player).filterBy({ teamId: null, id: 1 }).update({ name: "free" }))`
    When I run `team.score = 5; player.teamId = 1; await session.flush();`
    Then `player.name` is `"free"`

  Scenario Outline: A listener's <reading> keeps the changes that are still to be written
    Given I run `session.commit()`
    And I run `Team.on("beforeUpdate", () => <code>)`
    When I run `team.score = 5; player.name = "bo";`
    Then after commit table "teams" holds:
      | id | score |
      | 1  | 5     |
    And table "players" holds:
      | id | name |
      | 1  | bo   |

    Examples:
      | reading       | code                                                                        |
      | query         | Promise.all([session.query(Team).all(), session.query(Player).all()])       |
      | $load         | Promise.all([team.$load(), player.$load()])                                 |

    @requires:lockingReads
    Examples:
      | reading       | code                                                                        |
      | locking query | session.query(Team).withForUpdate().all()                                   |

  Scenario: A listener's load of a list shows the member that the flush is about to add
    Given I run `Team.on("beforeUpdate", (each) => each.$load("players"))`
    When I run `team.score = 5; team.$add("players", player); await session.flush();`
    Then `team.players` is `[player]`

  Scenario: A listener can load an object whose key is about to change
    Given I run `session.expire(player)`
    And I run `Player.on("beforeUpdate", (each) => each.$load("name"))`
    When I run `player.id = 2; await session.flush();`
    Then `[player.id, player.name]` is `[2, "ann"]`

  Scenario Outline: A query in <event> does not hide a conflict of versions
    Given I run `session.commit()`
    And another connection runs "UPDATE teams SET version = 2"
    And I run `Team.on("<event>", () => session.query(Team).all())`
    When I run `<change>`
    Then `session.flush()` fails with StaleDataError

    Examples:
      | event        | change               |
      | beforeUpdate | team.score = 5       |
      | beforeDelete | session.delete(team) |
