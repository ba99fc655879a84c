Feature: Rows and objects follow the columns that they refer to
  When a referenced column changes, the database or the session changes the rows that refer to it, and the objects show
  what their rows then hold. What the application has assigned in the same flush stands.

  @requires:foreignKeyActions
  Rule: The database follows

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Team extends registry.model("teams", { id, code: n.unique(), size: n, players: () => hasMany(Player, { orderBy: Player.c.id }), fans: () => hasMany(Fan) }) {}
        class Player extends registry.model("players", { id, code: n.references("teams.code", { onUpdate: "cascade" }), age: n }) {}
        class Fan extends registry.model("fans", { id, team_id: n.references("teams.id", { onUpdate: "set null" }) }) {}
        class Node extends registry.model("nodes", { id, up: n.references("nodes.id"), parent: () => belongsTo(Node) }) {}
        """
      And table "teams" holds:
        | id | code |
        | 1  | 10   |
        | 2  | 20   |
        | 3  | null |
      And table "players" holds:
        | id | code |
        | 1  | 10   |
        | 2  | 20   |
        | 3  | null |
      And table "fans" holds:
        | id | team_id |
        | 1  | 1       |
        | 2  | 2       |
      And writes to "teams, players, fans, nodes" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Team, "players", "fans"], [Player], [Fan]]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["bare", "loaded", "stale", "expired"]) {
            const objects = untyped({});
            for (const [Model, ...related] of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
              if (state !== "bare") await Promise.all(related.flatMap((key) => all.map((each) => each.$load(key))));
            }
            if (state === "stale") await session.commit();
            if (state === "expired") session.expireAll();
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

    Scenario: Objects follow a unique column, and keep a key that they were assigned
      Then `await after((o) => { o.t1.code = 11; return () => o.p1.$load("code"); })` matches `{ players: "1:11:- 2:20:- 3:-:-", shown: "11", reads: [0, 0, 1, 1] }`
      And `await after((o) => { o.t1.size = 1; })` matches `{ reads: [0, 0, 0, 0] }`
      And `await after((o) => { o.t1.code = 11; o.p1.code = 20; return () => o.p1.code; })` matches `{ players: "1:20:- 2:20:- 3:-:-", shown: "20" }`
      And `await after((o) => { o.t1.code = 11; o.p1.age = 5; return () => o.p1.$load("code"); })` matches `{ players: "1:11:5 2:20:- 3:-:-", shown: "11" }`
      And `await after((o) => { o.t3.code = 30; return () => o.p3.$load("code"); })` matches `{ players: "1:10:- 2:20:- 3:-:-", shown: "null" }`
      And `await after((o) => { o.t1.code = Team.c.code.plus(5); return () => o.p1.$load("code"); })` matches `{ shown: "15" }`
      And `await after((o) => { o.t1.code = 11; o.t2.code = 10; return () => Promise.all([o.p1.$load("code"), o.p2.$load("code")]); })` matches `{ players: "1:11:- 2:10:- 3:-:-", shown: "11,10" }`
      And `await after((o) => { o.t1.code = 11; o.p3.code = 11; })` matches `{ players: "1:11:- 2:20:- 3:11:-" }`

    Scenario: ON UPDATE SET NULL clears the objects that were not given another parent
      Then `await after((o) => { o.t1.id = 7; return () => Promise.all([o.f1.$load("team_id"), o.f2.$load("team_id")]); })` matches `{ fans: "1:- 2:2", shown: ",2" }`
      And `await after((o) => { o.t1.id = 7; o.f1.team_id = 2; return () => o.f1.team_id; })` matches `{ fans: "1:2 2:2", shown: "2" }`
      And `await after((o) => { o.t1.id = 7; o.f1.team_id = 7; return () => o.f1.team_id; })` matches `{ fans: "1:7 2:2", shown: "7" }`

    Scenario: A list with no inverse loses the member that another takes, though its owner's key changes
      Given I run `const ids = (list) => list.map(({ id }) => id)`
      Then `await after(async (o) => { await o.t1.$load("players"); o.t2.$add("players", o.p1); return () => ids(o.t1.players); })` matches `{ shown: "" }`
      And `await after(async (o) => { await o.t1.$load("players"); o.t1.code = 11; o.t2.$add("players", o.p1); return () => ids(o.t1.players); })` matches `{ shown: "", players: "1:20:- 2:20:- 3:-:-" }`
      And `await after(async (o) => { await o.t1.$load("players"); await o.t1.$load("fans"); o.t1.code = 11; o.t2.$add("fans", o.f1); o.p1.age = 1; return () => [ids(o.t1.players), ids(o.t1.fans)]; })` matches `{ shown: "1," }`
      And `await after(async (o) => { await o.t1.$load("players"); session.expire(o.t1, ["code"]); o.p3.code = 10; return async () => ids(await o.t1.$load("players")); })` matches `{ shown: "1,3" }`
      And `await after(async (o) => { await o.t1.$load("players"); o.p1.code = func.abs(literal(-20)); return async () => ids(await o.t1.$load("players")); })` matches `{ shown: "" }`

    Scenario: A child that names a deleted parent's new value goes to whoever takes that value
      Then `await after((o) => { o.t1.code = 11; o.p3.code = 11; session.delete(o.t1); })` matches `{ players: "1:-:- 2:20:- 3:-:-" }`
      And `await after((o) => { session.delete(o.t1); o.t3.code = 10; o.p2.code = 10; })` matches `{ players: "1:-:- 2:10:- 3:-:-" }`
      And `await after((o) => { o.t1.code = 11; o.t3.code = 10; o.p2.code = 10; o.t1.$remove("players", o.p2); })` matches `{ players: "1:11:- 2:10:- 3:-:-" }`
      And `await after((o) => { o.t1.code = 11; o.p2.code = 11; o.t1.$remove("players", o.p2); })` matches `{ players: "1:11:- 2:-:- 3:-:-" }`
      And `await after((o) => { o.t1.$remove("players", o.p3); })` matches `{ writes: "" }`
      And `await after((o) => { session.expire(o.t1); o.t1.code = 11; session.delete(o.t1); })` matches `{ players: "1:-:- 2:20:- 3:-:-" }`

  @requires:timelyKeyChecks
  Rule: The session follows

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Zone extends registry.model("zones", { id, code: n, homes: () => hasMany(Home, { join: (zone, home) => home.code.eq(zone.code), foreignKeys: [Home.c.code] }) }) {}
        class Home extends registry.model("homes", { id, code: n }) {}
        class Node extends registry.model("nodes", { id, up: n, parent: () => belongsTo(Node, { join: (node, parent) => node.up.eq(parent.id), foreignKeys: [Node.c.up] }) }) {}
        class Cell extends registry.model("cells", { id, slot: id, n }) {}
        """
      And table "zones" holds:
        | id | code |
        | 1  | 10   |
        | 2  | 10   |
        | 3  | 30   |
        | 4  | null |
      And table "homes" holds:
        | id | code |
        | 1  | 10   |
        | 2  | 30   |
        | 3  | null |
      And table "nodes" holds:
        | id | up   |
        | 1  | null |
        | 2  | 1    |
        | 3  | 3    |
      And table "cells" holds:
        | id | slot | n |
        | 1  | 1    | 0 |
        | 1  | 2    | 0 |
      And writes to "zones, homes, nodes, cells" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Zone, Home, Node, Cell]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["bare", "stale", "expired"]) {
            const objects = untyped({});
            for (const Model of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
            }
            if (state === "stale") await session.commit();
            if (state === "expired") session.expireAll();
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

    Scenario: Rows stay with a value that another parent still has
      Then `await after((o) => { o.z1.code = 11; })` matches `{ homes: "1:10 2:30 3:-" }`
      And `await after((o) => { o.z1.code = o.z2.code = 11; return () => o.h1.$load("code"); })` matches `{ homes: "1:11 2:30 3:-", shown: "11" }`
      And `await after((o) => { o.z3.code = 31; o.z4.code = 41; })` matches `{ homes: "1:10 2:31 3:-", writes: "UPDATE UPDATE" }`
      And `await after((o) => { o.z4.code = 41; })` matches `{ writes: "UPDATE" }`
      And `await after((o) => { o.z3.code = 30; o.z3.id = 9; })` matches `{ writes: "UPDATE" }`

    Scenario: Rows of one table follow their parent's key, also where they change too
      Then `await after((o) => { o.n1.id = 7; return () => o.n2.$load("up"); })` matches `{ nodes: "2:7 3:3 7:-", shown: "7", reads: [0, 0, 0] }`
      And `await after((o) => { o.n3.id = 7; return () => o.n3.$load("up"); })` matches `{ nodes: "1:- 2:1 7:7", shown: "7" }`
      And `await after((o) => { o.n2.id = 8; o.n1.id = 7; return () => o.n2.$load("up"); })` matches `{ nodes: "3:3 7:- 8:7", shown: "7" }`
      And `await after((o) => { o.n1.id = 7; o.n2.up = 3; })` matches `{ nodes: "2:3 3:3 7:-" }`
      And `await after((o) => { o.n1.$set({ id: 7, parent: o.n2 }); o.n2.id = 8; })` matches `{ nodes: "3:3 7:8 8:7" }`
      And `await after((o) => { o.n1.id = 7; o.n2.parent = null; })` matches `{ nodes: "2:- 3:3 7:-" }`

    Scenario: Part of a key may be assigned as SQL
      Then `await after((o) => { o.c2.slot = Cell.c.slot.plus(5); return () => [o.c2.id, o.c2.slot]; })` matches `{ cells: "1:1:0 1:7:0", shown: "1,7", reads: [1, 1, 1] }`
      And `await after((o) => { o.c2.$set({ id: 4, slot: Cell.c.slot.plus(5) }); })` matches `{ cells: "1:1:0 4:7:0" }`
      And `after(async (o) => { await session.execute(deleteFrom(Cell.table)); o.c2.slot = Cell.c.slot.plus(5); })` fails with StaleDataError saying "The row of this Cell has been deleted"

  Rule: Other foreign keys

    @requires:deferrableForeignKeys
    Scenario: The session moves the rows of a deferred foreign key, which need no model
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Team extends registry.model("teams", { id }) {}
        catalog.table("badges", { id, team: t.integer().references("teams.id", { deferrable: "deferred" }) });
        """
      And table "teams" holds:
        | id |
        | 1  |
        | 2  |
      And table "badges" holds:
        | id | team |
        | 1  | 1    |
        | 2  | 2    |
      And writes to "teams" are expected
      When I run `(await session.getOne(Team, 1)).id = 7`
      Then after commit table "badges" holds:
        | id | team |
        | 1  | 7    |
        | 2  | 2    |

    @requires:builtInSqlite
    Scenario: Under ON UPDATE SET DEFAULT an object shows the default that its row was given
      Given I run:
        """js
        const [own, id] = [new Registry(), t.integer().primaryKey()];
        class Team extends own.model("teams", { id }) {}
        class Fan extends own.model("fans", { id, team: t.integer().serverDefault(2).references("teams.id", { onUpdate: "set default" }) }) {}
        const memory = createEngine("sqlite://");
        await own.createAll(memory);
        const session = newSession({}, memory);
        const [team, fan] = [session.add(new Team({ id: 1 })), session.add(new Fan({ id: 1, team: 1 }))];
        session.add(new Team({ id: 2 }));
        await session.commit();
        """
      And writes to "teams" are expected
      When I run `team.id = 7`
      And I run `session.flush()`
      Then `fan.team` is `2`

  @requires:foreignKeyActions
  Rule: Keys of two columns

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Bay extends registry.model("bays", { hall: id, no: id, code: n.unique(), crates: () => hasMany(Crate, { inverse: "bay" }) }) {}
        class Dock extends registry.model("docks", { hall: id, no: id }) {}
        class Crate extends registry.model(
          "crates",
          { id, hall: n, no: n, dock_no: n, bay: () => belongsTo(Bay), dock: () => belongsTo(Dock) },
          { constraints: [foreignKey(["hall", "no"], "bays", ["hall", "no"], { onUpdate: "cascade" }), foreignKey(["hall", "dock_no"], "docks", ["hall", "no"])] },
        ) {}
        class Lamp extends registry.model(
          "lamps",
          { id, hall: t.integer(), no: n, bay: () => belongsTo(Bay) },
          { constraints: [foreignKey(["hall", "no"], "bays", ["hall", "no"], { onUpdate: "cascade" }), unique(["hall", "no"])] },
        ) {}
        """
      And table "bays" holds:
        | hall | no | code |
        | 1    | 1  | 1    |
        | 1    | 2  | 2    |
        | 2    | 2  | 3    |
      And table "docks" holds:
        | hall | no |
        | 1    | 1  |
      And table "crates" holds:
        | id | hall | no | dock_no |
        | 1  | 1    | 1  | null    |
      And table "lamps" holds:
        | id | hall | no |
        | 1  | 1    | 1  |
        | 2  | 1    | 2  |
      And writes to "bays, docks, crates, lamps" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Bay, "crates"], [Dock], [Crate, "bay", "dock"], [Lamp, "bay"]]);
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

    Scenario: A child that is given part of another parent's key arrives there, though its own parent's key changes
      Then `await after((o) => { o.b1.hall = 2; o.c1.no = 2; return () => [o.c1.hall, o.c1.no]; })` matches `{ crates: "1:1:2:-", shown: "1,2" }`
      And `await after((o) => { o.b1.hall = 2; o.c1.id = 5; return () => [o.c1.hall, o.c1.no]; })` matches `{ crates: "5:2:1:-", shown: "2,1" }`
      And `await after((o) => { o.b1.no = 5; o.c1.dock = o.d1; })` matches `{ crates: "1:1:5:1" }`

    Scenario: A unique foreign key of two columns changes hands
      Then `await after((o) => { o.l1.bay = o.b2; o.l2.bay = o.b3; })` matches `{ lamps: "1:1:2 2:2:2" }`
      And `await after((o) => { o.l1.bay = o.b2; o.l2.bay = null; })` matches `{ lamps: "1:1:2 2:1:-" }`
      And `await after((o) => { o.l1.bay = o.b2; o.b2.no = 7; o.l2.bay = o.b3; })` matches `{ lamps: "1:1:7 2:2:2" }`
      And `await after((o) => { o.l1.bay = o.b2; o.b2.code = 7; o.l2.bay = o.b3; })` matches `{ lamps: "1:1:2 2:2:2" }`

    Scenario: A new parent takes a deleted one's unique value and its children, whose key is null meanwhile
      Then `await after((o) => { const bay = new Bay({ hall: 3, no: 9, code: 1 }); o.l1.bay = o.c1.bay = bay; session.delete(o.b1); })` matches `{ bays: "1:2:2 2:2:3 3:9:1", lamps: "1:3:9 2:1:2", crates: "1:3:9:-" }`
      And `await after((o) => { session.add(new Bay({ hall: 1, no: 9, code: 1 })); o.l1.no = o.c1.no = 9; session.delete(o.b1); })` matches `{ bays: "1:2:2 1:9:1 2:2:3", lamps: "1:1:9 2:1:2", crates: "1:1:9:-" }`
      And `await after((o) => { o.l1.bay = o.c1.bay = new Bay({ hall: 1, no: 9, code: 1 }); o.c1.dock = o.d1; session.delete(o.b1); })` matches `{ crates: "1:1:9:1" }`
      And `await after((o) => { o.b2.$set({ code: 1, no: 8 }); o.c1.bay = o.b2; session.delete(o.l1); session.delete(o.b1); })` matches `{ crates: "1:1:8:-", lamps: "2:1:8" }`

    Scenario: Parents whose shared column is computed are not taken to disagree
      Then `await after((o) => { o.c1.$set({ bay: o.b2, dock: new Dock({ hall: untyped(func.abs(literal(-1))), no: 2 }) }); })` matches `{ crates: "1:1:2:2" }`
