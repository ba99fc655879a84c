Feature: What the other side of a relationship hears

  A change on one side reaches the other once, whether or not that one is loaded. A view has no other side. Validators
  see what joins, and never what leaves.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const orderBy = (c) => c.id;
      const team_id = t.integer().nullable().references("teams.id");
      class Team extends registry.model("teams", {
        id,
        least: t.integer().nullable(),
        players: () => hasMany(Player, { inverse: "team", orderBy }),
        seen: () => hasMany(Player, { inverse: "club", viewOnly: true, orderBy }),
        seniors: () => hasMany(Player, { viewOnly: true, orderBy, join: (team, player) => and(player.team_id.eq(team.id), player.id.ge(team.least)) }),
        kits: () => hasMany(Kit, { orderBy: (c) => c.n }),
        unread: () => hasMany(Kit, { lazy: "noload" }),
      }) {}
      class Player extends registry.model("players", {
        id,
        team_id,
        team: () => belongsTo(Team, { nullable: true }),
        club: () => belongsTo(Team, { nullable: true }),
      }) {}
      class Kit extends registry.model("kits", { id, n: id, team_id }) {}
      const ids = (list) => list.map(({ id }) => id);
      const teams = async (Model) => (await session.query(Model.c.team_id).orderBy(Model.c.id).all()).flat();
      """
    And table "teams" holds:
      | id | least |
      | 1  | 2     |
      | 2  | 9     |
    And table "players" holds:
      | id | team_id |
      | 1  | 1       |
      | 2  | 1       |
      | 3  | 2       |
    And table "kits" holds:
      | id | n | team_id |
      | 1  | 1 | 1       |
      | 2  | 2 | 1       |
    And I run:
      """js
      const [red, blue] = await session.query(Team).orderBy(Team.c.id).all();
      const [ann, bob, cy] = await session.query(Player).orderBy(Player.c.id).all();
      const [kit] = await session.query(Kit).orderBy(Kit.c.id).all();
      const heard = untyped([]);
      for (const event of untyped(["append", "remove"])) Team.on(event, (team, _, each) => void heard.push([event, team.id, each.id].join(" ")));
      const history = (object, key) => Object.values(untyped(inspect(object)).history(key)).map(ids);
      """
    And writes to "teams, players, kits" are expected

  Scenario: A list that is not loaded hears of each move once, and a whole one of no stranger
    When I run `ann.team = blue, blue.$add("players", ann), ann.team = blue`
    Then `heard` is `["remove 1 1", "append 2 1"]`
    When I run `await red.$load("players"), heard.length = 0, cy.team_id = 1, await session.flush(), cy.team = null`
    Then `[heard, history(red, "players").flat().includes(1)]` is `[[], false]`
    And `history(await session.getOne(Team, 2, { load: { seen: true } }), "seen")` is `[[], [1], []]`

  Scenario: A view and its inverse do not follow each other
    When I run `await red.$load("seen"), await cy.$load("club"), red.seen.push(cy), bob.club = blue`
    Then `[ids(red.seen), cy.club]` is `[[1, 2, 3], blue]`
    And `await teams(Player)` is `[1, 2, 2]`

  Scenario: Validators do not see a member that leaves, and a deleted one can leave but not join
    Given I run `Team.validates("players", (player) => void heard.push("list")), Player.validates("team", (team) => void heard.push("reference"))`
    When I run `red.$remove("players", ann)`
    Then `heard` is `["remove 1 1"]`
    When I run `session.delete(bob), await session.flush(), red.$remove("players", bob), blue.$add("players", new Player({ id: 4 }))`
    Then `blue.$add("players", bob)` fails with InvalidRequestError saying "has been deleted"

  Scenario: A deleted member may stay in a list that is assigned along with other values
    When I run `await red.$load("players"), session.delete(bob), await session.flush(), red.$set({ kits: [], players: [bob, ann] })`
    Then `ids(red.players)` is `[2, 1]`

  Scenario: Members that are added together are refused together
    Given I run `await red.$load("players"), Team.validates("players", (player) => { if (untyped(player).id === 5) throw new RangeError("full"); })`
    Then `red.$add("players", new Player({ id: 4 }), new Player({ id: 5 }))` fails with RangeError
    And `[ids(red.players), red.players.splice(0, 0, ann), heard]` is `[[1, 2], [], []]`
    When I run `red.players.push(new Player({ id: 6 }), new Player({ id: 7 })), red.players.splice(-1, 0, cy), red.players.splice(-2, 2, cy)`
    Then `ids(red.players)` is `[1, 2, 6, 3]`

  Scenario: Assigning a list that is not loaded lets go of what was added to it, and a later load does not undo that
    Given rookie is `new Player({ id: 4 })`
    When I run `red.$add("players", rookie, cy), red.players = [bob]`
    Then `[rookie.team, cy.team, ids(red.players)]` is `[null, null, [2]]`
    When I run `session.noAutoflush(() => session.query(Team).load({ players: true }).all())`
    Then `ids(red.players)` is `[2]`
    And `(await teams(Player)).slice(0, 3)` is `[null, 1, null]`

  Scenario: A rollback gives a list that was changed before it was loaded its stored members, or none
    When I run `blue.$add("players", ann), await session.noAutoflush(() => blue.$load("players")), red.kits = [], await session.rollback()`
    Then `[ids(blue.players), inspect(red).unloaded.includes("kits")]` is `[[3], true]`

  Scenario: With no inverse, an owner that no longer has a member cannot let it go
    When I run `blue.$add("kits", kit), red.$add("kits", kit), blue.$remove("kits", kit), blue.$add("kits", kit), red.$remove("kits", kit)`
    Then `await teams(Kit)` is `[2, 1]`
    When I run `red.$add("kits", kit), red.$remove("kits", kit)`
    Then `await teams(Kit)` is `[null, 1]`

  Scenario: A list that is never loaded is not taken for all the members, and $load asks only for what is missing
    When I run `red.unread.length`
    Then `await session.query(Kit).filter(untyped(red.$criteria("unread"))).count()` is `0`
    And `await red.$load({ kits: { $limit: 1 } }).then(() => session.query(Kit).filter(untyped(red.$criteria("kits"))).all())` is `[kit]`
    When I run `red.$load({ players: { team: true } })`
    Then `ids(red.players)` is `[1, 2]`
    When I run `red.$load({ players: { team: true } })`
    Then no SQL was sent

  Scenario: A join that reads the owner's other columns gives each owner its own members
    When I run `Promise.all([red, blue].map((team) => team.$load("seniors")))`
    Then `result.map(ids)` is `[[2], []]`

  Scenario: An object that a listener refuses leaves the relationships that it had entered
    Given team is `new Team({ id: 3 })`
    And I run `await red.$load("players"), registry.on("constructed", () => { throw new RangeError("no"); })`
    Then `new Player({ id: 4, team })` fails with RangeError
    And `new Player({ id: 4, team: red })` fails with RangeError
    And `new Team({ id: 4, players: [ann] })` fails with RangeError
    And `[team.players, ids(red.players), ann.team]` is `[[], [1, 2], red]`

  Scenario: A detached object's copy leaves the stored members with the original, and takes what it was given
    Given I run `await red.$load("players"), await cy.$load("team"), await ann.$load("team"), session.expungeAll()`
    When I run:
      """js
      makeTransient(red);
      red.id = 3;
      red.players.shift();
      session.add(red);
      await session.flush();
      session.expungeAll();
      const [team, player] = [await session.getOne(Team, 1), await session.getOne(Player, 3)];
      player.team = team;
      makeTransient(player);
      player.id = 4;
      session.add(player);
      """
    Then `await teams(Player)` is `[1, 1, 2, 1]`

  Scenario: To make a new object transient keeps its relationships as they were given
    When I run:
      """js
      const team = session.add(new Team({ id: 3, players: [ann] }));
      const rookie = session.add(new Player({ id: 4, team: blue, team_id: 1 }));
      const spare = new Kit({ id: 3, n: 3 });
      red.$add("kits", spare);
      [team, rookie, spare].forEach(makeTransient);
      session.addAll([team, rookie, spare]);
      blue.$add("kits", spare);
      """
    Then `[await teams(Player), await teams(Kit)]` is `[[3, 1, 2, 2], [1, 1, 2]]`

  Scenario: A join that reads the owner inside a subquery gives each owner its own members
    Given I run:
      """js
      const Other = aliased(Kit);
      untyped(Team).with(() => ({
        kitted: () => hasMany(Player, { viewOnly: true, orderBy, join: (team, player) => and(player.team_id.eq(team.id), select(Other.c.id).filter(Other.c.n.eq(team.least)).exists()) }),
      }));
      """
    When I run `Promise.all([red, blue].map((team) => untyped(team).$load("kitted")))`
    Then `result.map(ids)` is `[[1, 2], []]`
