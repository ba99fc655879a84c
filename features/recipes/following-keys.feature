Feature: A reference that follows its key keeps the lists right

  Under expireOnKeyChange, assigning a foreign key takes back an assignment of the reference that was not flushed, on
  both sides. Other columns, other relationships and a key that stays as it is change nothing.

  Background:
    Given these models:
      """js
      class Team extends registry.model("teams", {
        id: t.integer().primaryKey(),
        players: () => hasMany(Player, { inverse: "team", cascade: "all, delete-orphan", orderBy: (c) => c.id }),
        captain: () => hasOne(Player, { viewOnly: true, orderBy: (c) => c.id }),
      }) {}
      class Player extends registry.model("players", {
        id: t.integer().primaryKey(),
        team_id: t.integer().nullable().references("teams.id"),
        age: t.integer().nullable(),
        team: () => belongsTo(Team, { nullable: true }),
        seen: () => belongsTo(Team, { viewOnly: true }),
      }) {}
      expireOnKeyChange(registry);
      """
    And table "teams" holds:
      | id |
      | 1  |
      | 2  |
      | 3  |
    And table "players" holds:
      | id | team_id |
      | 1  | 1       |
    And I run:
      """js
      const [one, two] = await session.query(Team).filter(Team.c.id.lt(3)).orderBy(Team.c.id).load({ players: true, captain: true }).all();
      const [player] = one.players;
      const lists = () => [one, two].map(({ players }) => players.map(({ id }) => id));
      """

  Scenario: Only a change of the key itself moves the reference
    Given I run `await player.$load({ team: true, seen: true })`
    When I run `player.age = 2, player.team_id = 1, one.id = 1, untyped(one).id = 7, one.id = 1`
    Then `[inspect(player).unloaded, inspect(one).unloaded, lists()]` is `[[], [], [[1], []]]`
    When I run `player.team_id = 2`
    Then `[player.team, inspect(player).unloaded, lists()]` is `[two, ["seen"], [[], [1]]]`
    When I run `player.team = one, player.team_id = 2`
    Then `[player.team, lists()]` is `[two, [[], [1]]]`

  Scenario Outline: A key that names a team outside the session takes back <what>
    When I run `<change>, player.team_id = 3`
    Then `[lists(), inspect(player).unloaded]` is `[[[1], []], ["team", "seen"]]`
    And `[await one.$load("players"), (await player.$load("team")).id]` is `[[], 3]`
    And after commit table "players" holds:
      | id | team_id |
      | 1  | 3       |

    Examples:
      | what                         | change                                        |
      | a move                       | player.team = two                             |
      | a move of a loaded reference | await player.$load("team"), player.team = two |
      | a removal                    | player.team = null                            |

  Scenario: A rule on one reference leaves the others, and a new object's reference follows any assignment of its key
    Given I run:
      """js
      const own = untyped(new Registry());
      const id = t.integer().primaryKey();
      const Club = own.model("clubs", { id });
      const Fan = own.model("fans", { id, club_id: t.integer().references("clubs.id"), a: () => belongsTo(Club), b: () => belongsTo(Club) });
      expireOnKeyChange(Fan.c.a);
      const club = new Club({ id: 1 });
      const fan = new Fan({ club_id: 5, a: club, b: club });
      """
    When I run `fan.club_id = 5`
    Then `[fan.a, fan.b]` is `[null, club]`

  Scenario: A new object that leaves its list by its key stays in the session
    Given rookie is `session.add(new Player({ id: 2, team: two }))`
    When I run `rookie.team_id = 3`
    Then `[lists(), inspect(rookie).status, rookie.team]` is `[[[1], []], "pending", null]`
    And `new Player({ id: 3, team_id: 3 }).team` is `null`
    And after commit table "players" holds:
      | id | team_id |
      | 1  | 1       |
      | 2  | 3       |

  Scenario: The other recipes check what they are given
    Given call is `untyped({ uniqueObject, requestOption })`
    And writes to "players, teams" are expected
    Then `call.requestOption({})` fails with ArgumentError saying "requestOption() takes a function"
    And `call.requestOption(() => 5)({})` fails with ArgumentError saying "not a number"
    And `call.uniqueObject(undefined, Team, { id: 1 })` fails with ArgumentError saying "takes a session, a model and values, not undefined"
    And `call.uniqueObject(session, Team, { id: 1 }, { create: 1 })` fails with ArgumentError saying "uniqueObject() has no option "create". Its options are: defaults, concurrent."
    And `call.uniqueObject(session, Team, { id: 1 }, { concurrent: 1 })` fails with ArgumentError saying "concurrent must be one of: true, false."
    And `call.uniqueObject(session, Team, [1])` fails with ArgumentError saying "needs an object"
    When I run:
      """js
      const quiet = newSession({ autoflush: false });
      const team = quiet.add(new Team({ id: 7 }));
      const made = await uniqueObject(quiet, Player, { id: 7 }, { defaults: { age: 5, id: 8 }, concurrent: false });
      """
    Then `[made instanceof Player, made.id, made.age]` is `[true, 7, 5]`
    And `await uniqueObject(quiet, Player, { age: 5, team_id: null })` is `made`
    And `await uniqueObject(quiet, Player, { id: 8, age: 5 })` is not `made`
