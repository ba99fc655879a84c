Feature: A flush under keys that ignore case
  Where the database takes two spellings for one key, the flush orders, numbers, links and follows rows as it would if
  they were spelled alike. Where it does not, keys that merely look alike are kept apart.

  @requires:builtInSqlite
  Rule: SQLite's NOCASE

    Background:
      Given I run:
        """js
        const registry = new Registry();
        const { catalog } = registry;
        const [id, word] = [t.integer().primaryKey(), t.varchar(9).collate("nocase")];
        const team = word.references("teams.code", { onUpdate: "cascade" });
        class Team extends registry.model("teams", {
          code: word.primaryKey(),
          up: team.nullable(),
          players: () => hasMany(Player, { position: "place" }),
          badges: () => hasMany(Badge, { through: worn, cascade: "all, delete-orphan" }),
        }) {}
        class Player extends registry.model("players", { id, team: team.nullable(), place: t.integer().nullable() }) {}
        class Badge extends registry.model("badges", { code: word.primaryKey() }) {}
        const worn = catalog.table("worn", { team: team.primaryKey(), badge: word.primaryKey().references("badges.code") });
        const memory = createEngine("sqlite://");
        await registry.createAll(memory);
        const session = newSession({}, memory);
        await session.execute(sql`insert into teams values ('BLUE', null), ('RED', null)`);
        await session.execute(sql`insert into players values (1, 'blue', 0), (2, 'Blue', 1), (3, 'RED', 0)`);
        await session.execute(sql`insert into badges values ('A'), ('B')`);
        await session.execute(sql`insert into worn values ('blue', 'a'), ('blue', 'b'), ('red', 'b')`);
        await session.commit();
        """
      And writes to "teams, players, badges, worn" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Team, "players", "badges"], [Player], [Badge]]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["bare", "loaded", "stale"]) {
            const objects = untyped({});
            for (const [Model, ...related] of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
              if (state !== "bare") await Promise.all(related.flatMap((key) => all.map((each) => each.$load(key))));
            }
            if (state === "stale") await session.commit();
            try {
              const look = await change(objects);
              const from = sent().length;
              await session.flush();
              const kinds = sent().slice(from).map(({ kind }) => kind);
              reads.push(kinds.filter((kind) => kind === "SELECT").length);
              note("writes", kinds.filter((kind) => /INSERT|UPDATE|DELETE/.test(kind)).join(" "));
              if (look) note("shown", String(await look()));
              for (const table of catalog.tables) {
                const rows = (await session.execute(select(table))).all();
                note(table.name, rows.map((row) => [...row].map((value) => value ?? "-").join(":")).sort().join(" "));
              }
            } finally {
              await session.close();
            }
          }
          return { ...found, reads };
        };
        """

    Scenario: A member that arrives under another spelling goes to the end, and its list learns of it
      Then `await after(() => { session.addAll([new Player({ id: 4, team: "bLUE" }), new Player({ id: 5, team: "red" })]); })` matches `{ players: /4:bLUE:2 5:red:1$/ }`
      And `await after((o) => { o.p3.team = "blue"; return async () => (await o.t1.$load("players")).length; })` matches `{ shown: "3" }`
      And `await after((o) => { o.p1.team = "RED"; return async () => (await o.t1.$load("players")).length; })` matches `{ shown: "1" }`
      And `await after((o) => { o.t1.$remove("players", o.p1); })` matches `{ players: /^1:-:. 2:Blue:0/ }`
      And `await after((o) => { o.t2.$remove("players", o.p1); })` matches `{ players: "1:blue:0 2:Blue:1 3:RED:0" }`

    Scenario: A link counts under any spelling
      Then `await after((o) => { o.t1.$remove("badges", o.b1); o.t1.$remove("badges", o.b2); })` matches `{ badges: "B", worn: "red:b" }`
      And `await after((o) => { session.delete(o.t1); })` matches `{ badges: "B", worn: "red:b" }`
      And `await after((o) => { o.t2.$add("badges", o.b1); o.t2.$add("badges", o.b2); })` matches `{ worn: "RED:A blue:a blue:b red:b" }`

    Scenario: Rows are ordered by keys that they spell differently, and follow them
      Then `await after(() => { session.addAll([new Team({ code: "X", up: "y" }), new Team({ code: "Y", up: "z" }), new Team({ code: "Z" })]); })` matches `{ teams: /X:y Y:z Z:-$/ }`
      And `await after(() => { session.addAll([new Team({ code: "X", up: "y" }), new Team({ code: "Y", up: "x" })]); })` matches `{ teams: /X:y Y:x$/ }`
      And `await after((o) => { o.t1.code = "NAVY"; return () => [o.p1.team, o.p2.team, o.p3.team]; })` matches `{ shown: "NAVY,NAVY,RED" }`
      And `await after((o) => { o.t2.code = "blue"; o.t1.code = "NAVY"; return () => [o.p1.team, o.p3.team]; })` matches `{ teams: "NAVY:- blue:-", shown: "NAVY,blue" }`

  @requires:exactTextEquality @requires:foreignKeyActions
  Rule: Exact text

    Background:
      Given these models:
        """js
        const word = t.varchar(9);
        class Team extends registry.model("teams", { code: word.primaryKey(), up: word.references("teams.code") }) {}
        class Club extends registry.model("clubs", { code: word.primaryKey() }) {}
        class Player extends registry.model("players", { id: t.integer().primaryKey(), club: word.references("clubs.code", { onUpdate: "cascade" }) }) {}
        """
      And table "teams" holds:
        | code | up |
        | a    | a  |
      And table "clubs" holds:
        | code |
        | RED  |
        | red  |
      And table "players" holds:
        | id | club |
        | 1  | RED  |
        | 2  | red  |
      And writes to "teams, clubs, players" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Club, Player]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["loaded"]) {
            const objects = untyped({});
            for (const Model of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
            }
            try {
              const look = await change(objects);
              const from = sent().length;
              await session.flush();
              const kinds = sent().slice(from).map(({ kind }) => kind);
              reads.push(kinds.filter((kind) => kind === "SELECT").length);
              note("writes", kinds.filter((kind) => /INSERT|UPDATE|DELETE/.test(kind)).join(" "));
              if (look) note("shown", String(await look()));
              for (const table of catalog.tables) {
                const rows = (await session.execute(select(table))).all();
                note(table.name, rows.map((row) => [...row].map((value) => value ?? "-").join(":")).sort().join(" "));
              }
            } finally {
              await session.close();
            }
          }
          return { ...found, reads };
        };
        """

    Scenario: Keys that differ only in case make no cycle, and do not follow each other
      Then `await after(() => { session.addAll([new Team({ code: "b", up: "A" }), new Team({ code: "A", up: "a" })]); })` matches `{ teams: "A:a a:a b:A" }`
      And `await after(() => { session.addAll([new Team({ code: "A", up: "b" }), new Team({ code: "b", up: "a" })]); })` matches `{ teams: "A:b a:a b:a" }`
      And `await after(async (o) => { (await session.getOne(Club, "RED")).code = "PINK"; return () => [o.p1.club, o.p2.club]; })` matches `{ shown: "PINK,red" }`
