Feature: Which step decides a child's parent
  The last list to take a child keeps it, and a key that names a parent wins over leaving a list. Once a step has been
  flushed or rolled back it decides nothing more. A copy is related by what it was given, and not by what it shows.

  @requires:timelyKeyChecks
  Rule: Lists with and without an inverse

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Shelf extends registry.model("shelves", { id, n, cups: () => hasMany(Cup), jars: () => hasMany(Jar, { inverse: "shelf" }), seen: () => hasMany(Cup, { viewOnly: true }) }) {}
        class Cup extends registry.model("cups", { id, shelf_id: n.references("shelves.id"), n }) {}
        class Jar extends registry.model("jars", { id, shelf_id: n.references("shelves.id"), shelf: () => belongsTo(Shelf, { nullable: true }) }) {}
        const copy = (object, id) => (makeTransient(object), object.$set({ id }));
        """
      And table "shelves" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "cups" holds:
        | id | shelf_id |
        | 1  | 1        |
        | 2  | 1        |
      And table "jars" holds:
        | id | shelf_id |
        | 1  | 1        |
        | 2  | 1        |
      And writes to "shelves, cups, jars" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Shelf, "cups", "jars", "seen"], [Cup], [Jar, "shelf"]]);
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

    Scenario: The last list to take a child keeps it, whichever owner was changed first
      Then `await after((o) => { o.s3.n = 1; o.s2.$add("cups", o.c1); o.s3.$add("cups", o.c1); })` matches `{ cups: "1:3:- 2:1:-" }`
      And `await after((o) => { o.s2.n = 1; o.s2.$add("cups", o.c1); o.s3.$add("cups", o.c1); })` matches `{ cups: "1:3:- 2:1:-" }`
      And `await after((o) => { o.s2.$add("cups", o.c1); o.s2.$remove("cups", o.c1); o.c1.shelf_id = 3; })` matches `{ cups: "1:3:- 2:1:-" }`
      And `await after((o) => { o.s2.$add("cups", o.c1); o.s1.$remove("cups", o.c1); })` matches `{ cups: "1:2:- 2:1:-" }`
      And `await after((o) => { o.s2.$add("cups", o.c1); session.delete(o.s1); })` matches `{ cups: "1:2:- 2:-:-" }`
      And `await after((o) => { const shelf = session.add(new Shelf({ id: 4, seen: [o.c1] })); shelf.cups.push(o.c2); })` matches `{ cups: "1:1:- 2:4:-" }`

    Scenario: A step that was flushed or rolled back is not taken again
      Given I run `const pass = (shelf, cup) => { shelf.$add("cups", cup); shelf.$remove("cups", cup); }`
      Then `await after(async (o) => { pass(o.s2, o.c1); await session.flush(); o.c1.shelf_id = 3; await session.flush(); o.c1.n = 5; o.s2.$add("cups", o.c2); })` matches `{ cups: "1:3:5 2:2:-" }`
      And `await after(async (o) => { pass(o.s2, o.c1); await session.rollback(); o.c1.n = 5; o.s2.$add("cups", o.c2); })` matches `{ cups: "1:1:5 2:2:-" }`
      And `await after(async (o) => { const cup = new Cup({ id: 3 }); pass(o.s2, cup); cup.shelf_id = 3; await session.flush(); cup.n = 5; o.s2.$add("cups", o.c2); })` matches `{ cups: "1:1:- 2:2:- 3:3:5" }`

    Scenario: A child that leaves a list loses only that parent
      Then `await after((o) => { o.s1.$remove("jars", o.j1); o.j1.shelf_id = 2; return async () => (await o.j1.$load("shelf")).id; })` matches `{ jars: "1:2 2:1", shown: "2" }`
      And `await after((o) => { o.s1.$remove("jars", o.j1); o.j1.shelf_id = null; return () => o.j1.$load("shelf"); })` matches `{ jars: "1:- 2:1", shown: "null" }`
      And `await after((o) => { const jar = new Jar({ id: 3 }); o.s1.$add("jars", jar); o.s1.$remove("jars", jar); return () => jar.shelf; })` matches `{ jars: "1:1 2:1 3:-", shown: "null" }`
      And `await after((o) => { const shelf = session.add(new Shelf({ id: 4 })); shelf.jars.push(o.j1); shelf.jars.pop(); })` matches `{ jars: "1:- 2:1" }`
      And `await after((o) => { o.s1.$remove("jars", o.j1); o.j1.shelf = o.s1; })` matches `{ jars: "1:1 2:1" }`

    Scenario: A copy takes the copied members of its lists, and follows a parent that is copied or given a new key
      Then `await after(async (o) => { await o.s1.$load("cups"); copy(o.s1, 9); copy(o.c2, 8); session.add(o.s1); return () => o.s1.cups.map(({ id }) => id); })` matches `{ cups: "1:1:- 2:1:- 8:9:-", shown: "8" }`
      And `await after(async (o) => { await o.j1.$load("shelf"); session.expire(o.s1, ["jars", "cups", "seen"]); copy(o.s1, 9); session.add(copy(o.j1, 8)); })` matches `{ jars: "1:1 2:1 8:9" }`
      And `await after(async (o) => { await o.j1.$load("shelf"); session.add(copy(o.j1, 8)); return () => o.j1.shelf.id; })` matches `{ jars: "1:1 2:1 8:1", shown: "1" }`
      And `await after(async (o) => { await o.s1.$load("jars"); await o.j1.$load("shelf"); session.add(copy(o.s1, 9)); return async () => (await o.j1.$load("shelf")) === o.s1; })` matches `{ jars: "1:1 2:1", shown: "false" }`

    Scenario: A deleted object shows the values that its row had, and a rollback forgets what was read for its flush
      Then `await after((o) => { o.c1.n = 5; session.delete(o.c1); return () => o.c1.n; })` matches `{ shown: "null" }`
      And `await after(async (o) => { await session.execute(update(Cup.table).set({ shelf_id: 2 })); session.expire(o.c1); o.c1.shelf_id = 3; o.s1.$remove("cups", o.c1); await session.flush(); await session.rollback(); return () => o.c1.$load("shelf_id"); })` matches `{ shown: "1" }`

  @requires:timelyKeyChecks
  Rule: Keys that the mapping knows only in part

    Background:
      Given these tables:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        catalog.table("cars", { id });
        catalog.table("motors", { id, car_id: n.unique().references("cars.id"), maker: n });
        catalog.table("nodes", { id, up: n });
        """
      And I run:
        """js
        const own = new Registry();
        class Car extends own.model("cars", { id, motor: () => hasOne(Motor, { inverse: "car" }) }) {}
        class Motor extends own.model("motors", { id, car_id: n.references("cars.id"), maker: n.references("makers.id"), car: () => belongsTo(Car) }) {}
        class Node extends own.model("nodes", { id, up: n, parent: () => belongsTo(Node, { join: (node, parent) => node.up.eq(parent.id), foreignKeys: [Node.c.up] }) }) {}
        """
      And table "cars" holds:
        | id |
        | 1  |
        | 2  |
      And table "motors" holds:
        | id | car_id |
        | 1  | 1      |
        | 2  | 2      |
      And table "nodes" holds:
        | id | up |
        | 1  | 2  |
        | 2  | 1  |
        | 3  | 3  |
      And writes to "cars, motors, nodes" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Car, "motor"], [Motor, "car"], [Node]]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["bare", "loaded"]) {
            const objects = untyped({});
            for (const [Model, ...related] of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
              if (state !== "bare") await Promise.all(related.flatMap((key) => all.map((each) => each.$load(key))));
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

    Scenario: Partners swap where only the database knows that their key is unique
      Then `await after((o) => { o.m1.car = o.c2; o.m2.car = o.c1; })` matches `{ motors: "1:2:- 2:1:-" }`
      And `await after((o) => { o.c1.motor = o.m2; o.c2.motor = o.m1; o.n3.up = null; })` matches `{ motors: "1:2:- 2:1:-" }`
      And `await after((o) => { o.c1.motor = o.m2; })` matches `{ motors: "1:-:- 2:1:-" }`

    Scenario: Rows that refer to each other both get new keys
      Then `await after((o) => { o.n1.id = 7; o.n2.id = 8; return () => [o.n1.up, o.n2.up]; })` matches `{ nodes: "3:3 7:8 8:7", shown: "8,7" }`
      And `await after((o) => { o.n3.id = 1; session.delete(o.n1); o.n2.up = null; })` matches `{ nodes: "1:1 2:-" }`
      And `await after((o) => { o.n3.id = 1; o.n1.id = 9; })` matches `{ nodes: "1:1 2:9 9:2" }`

  Rule: Cycles with no nullable key

    @requires:foreignKeyActions
    Scenario: A row that must refer to itself is deleted by its rule, and a cycle of wide keys names every column
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Ring extends registry.model("rings", { org: id, no: id, next: t.integer() }, { constraints: [foreignKey(["org", "next"], "rings", ["org", "no"], { onDelete: "cascade" })] }) {}
        """
      And table "rings" holds:
        | org | no | next |
        | 1   | 1  | 1    |
      When I run `session.delete(await session.getOne(Ring, [1, 1]))`
      Then after commit table "rings" holds:
        | no |
      When I run `session.addAll([new Ring({ org: 1, no: 1, next: 2 }), new Ring({ org: 1, no: 2, next: 1 })])`
      Then `session.flush()` fails with CircularDependencyError saying "Ring.org and Ring.next"

    @requires:richConstraints @requires:schemas
    Scenario: A swap defers each constraint that it needs, found by its columns and its schema
      Given these models:
        """js
        const [n, later] = [t.integer(), untyped({ deferrable: "immediate" })];
        class Rank extends registry.model(
          "ranks",
          { id: n.primaryKey(), a: n, b: n, c: n },
          { schema: secondSchema, constraints: [unique(["a", "id"]), unique(["c"]), unique(["a"], later), unique(["b"], later)] },
        ) {}
        """
      And writes to "ranks" are expected
      And I run `const [x, y, z, w] = [1, 2, 3, 4].map((id) => session.add(new Rank({ id, a: id, b: id, c: id })))`
      And I run `session.commit()`
      When I run `[x.a, y.a, y.c, z.b, w.b, w.c] = [2, 1, 8, 4, 3, 9]`
      And I run `session.commit()`
      Then `(await newSession().query(Rank).orderBy(Rank.c.id).all()).map(({ a, b }) => [a, b])` is `[[2, 1], [1, 2], [3, 4], [4, 3]]`
