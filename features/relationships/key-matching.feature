Feature: Keys match as the database matches them

  A foreign key need not be spelled or typed as its target is. Whatever the database takes for equal is related under
  every loader, also where the model does not declare the collation.

  @requires:!exactTextEquality
  Rule: Text matches by its column's collation

    Background:
      Given these tables:
        """js
        const word = t.varchar(9);
        const teams = catalog.table("teams", { code: word.primaryKey(), size: t.integer().nullable() });
        catalog.table("players", {
          id: t.integer().primaryKey(),
          code: word.nullable().references("teams.code", ifFollowed({ onUpdate: "cascade" })),
          coach: t.integer().nullable().references("players.id"),
        });
        catalog.table("fans", {
          id: t.integer().primaryKey().references("players.id"),
          code: word.primaryKey().references("teams.code"),
        });
        """
      And table "teams" holds:
        | code | size |
        | BLUE | 0    |
        | RED  | 0    |
        | GREY | 0    |
      And table "players" holds:
        | id | code |
        | 1  | blue |
        | 2  | RED  |
        | 3  | red  |
      And table "fans" holds:
        | id | code |
        | 1  | red  |
      And I run:
        """js
        const plain = new Registry();
        const fans = plain.catalog.table("fans", {
          id: t.integer().primaryKey().references("players.id"),
          code: t.varchar(9).primaryKey().references("teams.code"),
        });
        class Team extends plain.model("teams", {
          code: t.varchar(9).primaryKey(),
          size: t.integer().nullable(),
          players: () => hasMany(Player, { inverse: "team", orderBy: Player.c.id, cascade: "all" }),
          fans: () => hasMany(Player, { through: fans }),
        }) {}
        class Player extends plain.model("players", {
          id: t.integer().primaryKey(),
          code: t.varchar(9).nullable().references("teams.code", ifFollowed({ onUpdate: "cascade" })),
          team: () => belongsTo(Team),
        }) {}
        """

    Scenario Outline: <load> relates keys that differ in case
      When I run `newSession().query(Team).options(<load>(Team.c.players), <load>(Team.c.fans)).orderBy(Team.c.code).all()`
      Then `result.map((team) => team.players.map(({ id }) => id))` is `[[1], [], [2, 3]]`
      And `result.map((team) => team.fans.length)` is `[0, 0, 1]`
      When I run `newSession().query(Player).options(<load>(Player.c.team)).orderBy(Player.c.id).all()`
      Then `result.map((player) => player.team.code)` is `["BLUE", "RED", "RED"]`

      Examples:
        | load         |
        | selectInLoad |
        | subqueryLoad |
        | joinedLoad   |

    Scenario: Lazy loads of one tick find one object under two spellings
      Given players is `await session.query(Player).filter(Player.c.id.gt(1)).all()`
      When I run `Promise.all(players.map((player) => player.$load("team")))`
      Then the result is `Array(2).fill(await session.get(Team, "rEd"))`
      And `result[0].code` is `"RED"`

    Scenario: A key that was assigned and not flushed is matched by the database too
      Given session is `newSession({ autoflush: false })`
      And players is `await session.query(Player).orderBy(Player.c.id).all()`
      When I run `players[0].code = "grey"; return Promise.all(players.map((player) => player.$load("team")));`
      Then `result.map((team) => team.code)` is `["GREY", "RED", "RED"]`

    Scenario: A member that spells its owner's key otherwise leaves the owner's list when it moves
      Given blue is `await session.query(Team).options(selectInLoad(Team.c.players)).filterBy({ code: "BLUE" }).one()`
      And grey is `await session.getOne(Team, "GREY")`
      When I run `blue.players[0].team = grey; await session.flush(); session.delete(blue);`
      Then after commit table "players" holds:
        | id | code |
        | 1  | GREY |
        | 2  | RED  |
        | 3  | red  |
      And writes to "teams, fans" are expected

    Scenario: A member whose foreign key is assigned by hand is spared by its former owner's cascade
      Given blue is `await session.query(Team).options(selectInLoad(Team.c.players)).filterBy({ code: "BLUE" }).one()`
      When I run `blue.players[0].code = "GREY"; await session.flush(); session.delete(blue);`
      Then after commit table "players" holds:
        | id | code |
        | 1  | GREY |
        | 2  | RED  |
        | 3  | red  |
      And writes to "teams, fans" are expected

    Scenario: Deleting owners cascades to members under any spelling
      When I run `for (const team of await session.query(Team).all()) session.delete(team);`
      Then after commit table "players" holds:
        | id |
      And writes to "teams, fans" are expected

    Scenario: $remove takes a member out of a list that is not loaded, and leaves another's member alone
      Given blue is `await session.getOne(Team, "BLUE")`
      When I run `blue.$remove("players", await session.getOne(Player, 1), await session.getOne(Player, 3))`
      Then after commit table "players" holds:
        | id | code |
        | 1  | null |
        | 2  | RED  |
        | 3  | red  |

    Scenario: $add does not repeat a link that is there under another spelling
      Given red is `await session.getOne(Team, "RED")`
      When I run `red.$add("fans", await session.getOne(Player, 1), await session.getOne(Player, 2))`
      Then after commit table "fans" holds:
        | id | code |
        | 1  | red  |
        | 2  | RED  |

    Scenario: A changed key reaches the objects that spell it otherwise
      Given player is `await session.getOne(Player, 1)`
      And writes to "teams" are expected
      When I run `(await session.getOne(Team, "BLUE")).code = "NAVY"; await session.flush();`
      Then `player.code` is `"NAVY"`

    Scenario Outline: A bulk update by <test> reaches the objects whose rows it reaches
      Given teams is `await session.query(Team).orderBy(Team.c.code).all()`
      And writes to "teams" are expected
      When I run `session.query(Team).filter(Team.c.code.<test>).update({ size: 1 })`
      Then `teams.map((team) => team.size)` is `<sizes>`

      Examples:
        | test               | sizes     |
        | eq("blue")         | [1, 0, 0] |
        | ne("blue")         | [0, 1, 1] |
        | in(["red", "RED"]) | [0, 0, 1] |
        | in(["RED", "grey"]) | [0, 1, 1] |
        | gt("c")            | [0, 1, 1] |
        | like("b%")         | [1, 0, 0] |

    Scenario: An upsert applies the rows that spell one key differently in their order
      Given writes to "teams" are expected
      When I run `session.upsert(Team, [{ code: "blue", size: 1 }, { code: "Blue", size: 2 }])`
      Then `result.map(({ size }) => size)` is `[2, 2]`

  Rule: Padding does not count in a column of fixed length

    Scenario: An object that was inserted is the one that its padded row gives
      Given these models:
        """js
        const code = t.varchar(5).native("char(5)", "postgresql");
        class Bin extends registry.model("bins", { code: code.primaryKey(), parts: () => hasMany(Part) }) {}
        class Part extends registry.model("parts", { id: t.integer().primaryKey(), code: t.varchar(5).references("bins.code") }) {}
        """
      And bins is `[new Bin({ code: "a", parts: [new Part({ id: 1 })] }), new Bin({ code: "b" })]`
      And I run `session.addAll(bins); await session.commit();`
      When I run `session.query(Bin).options(selectInLoad(Bin.c.parts)).orderBy(Bin.c.code).all()`
      Then the result is `bins`
      And `bins.map((bin) => bin.parts.length)` is `[1, 0]`
      And `(await (await newSession().getOne(Bin, "a")).$load("parts")).length` is `1`

  Rule: Numbers match by value, whatever their types

    Scenario Outline: A column of <child> refers to a key of <parent>
      Given these models:
        """js
        class Owner extends registry.model("owners", {
          id: t.<parent>.primaryKey(),
          pets: () => hasMany(Pet, { join: (owner, pet) => pet.ownerId.eq(owner.id), inverse: "owner", cascade: "all" }),
        }) {}
        class Pet extends registry.model("pets", {
          id: t.integer().primaryKey(),
          ownerId: t.<child>.nullable(),
          owner: () => belongsTo(Owner),
        }) {}
        """
      And another connection runs "INSERT INTO owners VALUES (1), (2), (10)"
      And another connection runs "INSERT INTO pets VALUES (1, 1), (2, 10), (3, 10)"
      When I run:
        """js
        const found = [];
        for (const load of [selectInLoad, subqueryLoad, joinedLoad]) {
          const owners = await newSession().query(Owner).options(load(Owner.c.pets)).orderBy(Owner.c.id).all();
          const pets = await newSession().query(Pet).options(load(Pet.c.owner)).orderBy(Pet.c.id).all();
          found.push(`${owners.map((owner) => owner.pets.length)} ${pets.map((pet) => Number(pet.owner.id))}`);
        }
        const [one, two, ten] = await session.query(Owner).orderBy(Owner.c.id).all();
        two.$add("pets", new Pet({ id: 4 }));
        ten.$remove("pets", await session.getOne(Pet, 2));
        found.push(await ten.$query("pets").count());
        session.delete(one);
        await session.commit();
        return [...found, (await session.query(Pet).orderBy(Pet.c.id).all()).map((pet) => `${pet.id}:${Number(pet.ownerId)}`)];
        """
      Then the result is `[...Array(3).fill("1,0,2 1,10,10"), 1, ["2:0", "3:10", "4:2"]]`
      And writes to "owners, pets" are expected

      Examples:
        | parent        | child         |
        | bigint()      | integer()     |
        | integer()     | bigint()      |
        | decimal(9, 2) | integer()     |
        | bigint()      | decimal(9, 1) |

  Rule: A child has its own copy of a key that can be changed in place

    Scenario: To change a child's Date leaves its parent's key alone
      Given these models:
        """js
        class Day extends registry.model("days", { at: t.timestamp().primaryKey(), shifts: () => hasMany(Shift) }) {}
        class Shift extends registry.model("shifts", { id: t.integer().primaryKey(), at: t.timestamp().references("days.at") }) {}
        """
      And day is `new Day({ at: new Date(1000), shifts: [new Shift({ id: 1 })] })`
      And I run `session.addAll([day, new Day({ at: new Date(2000) })]); await session.commit();`
      When I run `day.shifts[0].at.setTime(2000); await session.commit();`
      Then `day.at` is `new Date(1000)`
      And the writes were:
        | UPDATE | shifts | at |
