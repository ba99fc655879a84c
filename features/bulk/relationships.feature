Feature: Loaded relationships of every kind follow a bulk write

  A relationship is loaded again when a write may have changed its members, whichever columns it joins on. One that is
  not loaded, or that the write cannot have touched, costs nothing.

  Background:
    Given these models:
      """js
      class Team extends registry.model("bulk_teams", {
        id: t.integer().primaryKey(),
        code: t.varchar(9).unique(),
        rank: t.integer(),
        players: () => hasMany(Player, { foreignKeys: Player.c.teamId, inverse: "team", orderBy: (c) => c.id }),
        best: () => hasOne(Player, { foreignKeys: Player.c.teamId, orderBy: (c) => c.score.desc(), viewOnly: true }),
        stars: () => hasMany(Player, { foreignKeys: Player.c.teamId, where: (c) => c.score.gt(5), orderBy: (c) => c.id, viewOnly: true }),
        fans: () => hasMany(Player, { join: (team, player) => player.likes.eq(team.code), orderBy: (c) => c.id, viewOnly: true }),
        peers: () => hasMany(Player, { join: (team, player) => player.score.eq(team.rank), orderBy: (c) => c.id, viewOnly: true }),
        juniors: () => hasMany(Player, { join: (team, player) => player.score.lt(team.id), orderBy: (c) => c.id, viewOnly: true }),
        ignored: () => hasMany(Player, { foreignKeys: Player.c.teamId, lazy: "noload", viewOnly: true }),
      }) {}
      class Player extends registry.model("bulk_players", {
        id: t.integer().primaryKey(),
        teamId: t.integer().nullable().references("bulk_teams.id"),
        likes: t.varchar(9).nullable(),
        score: t.integer().default(0),
        note: t.varchar(9).nullable(),
        team: () => belongsTo(Team, { foreignKeys: Player.c.teamId, inverse: "players", nullable: true }),
        favourite: () => belongsTo(Team, { join: (player, team) => player.likes.eq(team.code), foreignKeys: Player.c.likes, nullable: true }),
      }) {}
      const ids = (/** @type {any} */ list) => list.map(({ id = 0 }) => id);
      const loaded = async (/** @type {any} */ Model, id = 0, ...keys) => {
        const object = untyped(await session.getOne(Model, id));
        for (const key of keys) await object.$load(key);
        return object;
      };
      const add = (/** @type {any} */ values) => session.execute(insert(Player).values(values));
      """
    And table "bulk_teams" holds:
      | id | code | rank |
      | 1  | red  | 7    |
      | 2  | blue | 8    |
    And table "bulk_players" holds:
      | id | teamId | likes | score |
      | 1  | 1      | red   | 9     |
      | 2  | 1      | green | 3     |
      | 3  | 2      | null  | 4     |
    And writes to "bulk_teams, bulk_players" are expected

  Scenario: New rows join lists that go by text, by another column than the key, or by an inequality
    Given red is `await loaded(Team, 1, "players", "fans", "peers", "juniors", "ignored")`
    When I run `await add({ id: 4, teamId: 2, likes: "red", score: 7 }), await add({ id: 5, score: 0 })`
    Then `[red.players, red.fans, red.peers, red.juniors].map(ids)` is `[[1, 2], [1, 4], [4], [5]]`
    When I run `await add({ id: 6, teamId: literal(2).minus(1) })`
    Then `[red.players, red.ignored].map(ids)` is `[[1, 2, 6], []]`
    When I run `await session.execute(insert(Player).fromSelect(["id", "teamId"], select(Team.c.rank, Team.c.id)))`
    Then `ids(red.players)` is `[1, 2, 6, 7]`

  Scenario: A new row is found by a reference that no constraint holds, and no other is loaded again
    Given player is `await loaded(Player, 2, "team")`
    When I run `await session.execute(insert(Team).values({ id: 3, code: "pink", rank: 0 }))`
    Then no SELECT was sent
    When I run `await player.$load("favourite")`
    When I run `await session.execute(insert(Team).values({ id: 4, code: "green", rank: 0 }))`
    Then `player.favourite.id` is `4`

  Scenario: A row that leaves its foreign key out joins no list
    Given red is `await loaded(Team, 1, "players")`
    When I run `await add({ id: 4 }), await add({ id: 5, teamId: null }), await add({ id: 6, teamId: 2 })`
    Then no SELECT was sent

  @requires:timelyKeyChecks
  Scenario: An update reloads the relationships whose order, condition or join reads what it set
    Given red is `await loaded(Team, 1, "best", "stars", "peers", "juniors", "fans", "ignored")`
    When I run `await session.query(Player).update({ note: "x" })`
    Then no SELECT was sent
    When I run `await session.query(Player).filterBy({ id: 2 }).update({ score: 10 }), await session.query(Player).filterBy({ id: 3 }).update({ score: 0 })`
    Then `[red.best.id, ids(red.stars), ids(red.juniors)]` is `[2, [1, 2], [3]]`
    When I run `await session.query(Team).filterBy({ id: 1 }).update({ rank: 9, code: "green" })`
    Then `[red.peers, red.fans].map(ids)` is `[[1], [2]]`
    When I run `await session.query(Player).update({ teamId: 1 })`
    Then `[red.ignored.length, Object.keys(red).includes("players")]` is `[0, false]`

  Scenario: A hasOne that holds the first of several rows moves on to the next when that is deleted
    Given red is `await loaded(Team, 1, "best", "players")`
    And blue is `await loaded(Team, 2, "best")`
    When I run `await session.query(Player).filterBy({ id: 1 }).delete()`
    Then `[red.best.id, ids(red.players), blue.best.id]` is `[2, [2], 3]`
    And 1 SELECT was sent
    When I run `await session.query(Player).filterBy({ id: 3 }).delete()`
    Then `blue.best` is `null`

  Scenario: A list that a commit made stale is still stale after a delete has taken a member out
    Given red is `await loaded(Team, 1, "players")`
    And I run `await session.commit()`
    And another connection runs "INSERT INTO bulk_players (id, score) VALUES (9, 0)"
    And I run `await engine.execute(update(Player).set({ teamId: 1 }).filterBy({ id: 9 }))`
    When I run `await session.query(Player).filterBy({ id: 1 }).delete()`
    Then `ids(red.players)` is `[2]`
    And `ids(await red.$load("players"))` is `[2, 9]`

  Scenario: An object that was inserted with no list has the rows that a bulk insert gives it
    Given pink is `session.add(new Team({ id: 3, code: "pink", rank: 50 }))`
    When I run `await add({ id: 4, teamId: 3 })`
    Then `[pink.players, pink.ignored].map(ids)` is `[[4], []]`

  Scenario: A list that the session's criteria filter follows an update of what they test
    Given session is `newSession({ criteria: [withLoaderCriteria(Player, (c) => c.note.isNull())] })`
    And red is `await session.query(Team).options(selectInLoad(Team.c.players)).filterBy({ id: 1 }).one()`
    When I run `await session.query(Player).update({ likes: "x" })`
    Then no SELECT was sent
    When I run `await session.query(Player).filterBy({ id: 1 }).update({ note: "away" })`
    Then `ids(red.players)` is `[2]`
