Feature: A flush foresees which rows hold a unique value
  What gives up a value is written before what takes it, also where the value is in a partial index, is computed, comes
  from a default, or goes with a row that the database deletes. Where the session cannot work a value out, what may give
  it up goes first. Rows that cannot clash keep their usual order and their batches.

  @requires:partialIndexes @requires:timelyKeyChecks
  Rule: Only the rows that meet a partial index's condition are in it

    Background:
      Given these models:
        """js
        const [id, owner, live] = [t.integer().primaryKey(), t.integer(), t.integer().nullable()];
        class Plan extends registry.model("plans", { id, owner, live }, { constraints: (c) => [index([c.owner], { unique: true, name: "one_live", where: c.live.eq(1) })] }) {}
        class Draft extends registry.model("drafts", { id, owner, live }, { constraints: (c) => [index([c.owner], { unique: true, where: sql`live = 1` })] }) {}
        catalog.table("uses", { id, plan: live.references("plans.id"), draft: live.references("drafts.id") });
        """
      And table "plans" holds:
        | id | owner | live |
        | 1  | 1     | 1    |
        | 2  | 1     | 0    |
        | 3  | 2     | 1    |
        | 4  | 2     | null |
      And table "drafts" holds:
        | id | owner | live |
        | 1  | 1     | 1    |
        | 2  | 1     | 0    |
        | 3  | 2     | 1    |
        | 4  | 2     | 0    |
      And writes to "plans, drafts" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Plan, Draft]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["loaded", "expired"]) {
            const objects = untyped({});
            for (const Model of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
            }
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

    Scenario: A row enters a partial index after the one that leaves it
      Then `await after((o) => { o.p2.live = 1; o.p1.live = 0; })` matches `{ plans: "1:1:0 2:1:1 3:2:1 4:2:-", writes: "UPDATE UPDATE", reads: [0, 1] }`
      And `await after((o) => { o.p4.live = 1; o.p3.live = null; })` matches `{ plans: "1:1:1 2:1:0 3:2:- 4:2:1", writes: "UPDATE UPDATE", reads: [0, 1] }`
      And `await after((o) => { o.p2.live = 1; session.delete(o.p1); })` matches `{ plans: "2:1:1 3:2:1 4:2:-", writes: "DELETE UPDATE" }`
      And `await after((o) => { o.p1.owner = 2; o.p3.owner = 3; })` matches `{ plans: "1:2:1 2:1:0 3:3:1 4:2:-", reads: [0, 1] }`
      And `after((o) => { o.p1.owner = 2; o.p3.owner = 1; })` fails with CircularDependencyError saying "in the unique constraint "one_live" of "plans" (owner, live), so"

    Scenario: Rows outside a partial index wait for nothing
      Then `await after((o) => { o.p2.owner = 2; o.p4.owner = 1; })` matches `{ plans: "1:1:1 2:2:0 3:2:1 4:1:-", writes: "UPDATE" }`
      And `await after((o) => { o.p2.owner = 2; o.p3.owner = 3; })` matches `{ writes: "UPDATE" }`
      And `await after((o) => { o.p4.owner = 1; o.p1.owner = 3; })` matches `{ writes: "UPDATE" }`
      And `await after((o) => { session.delete(o.p1); session.add(new Plan({ id: 5, owner: 1, live: 0 })); })` matches `{ writes: "INSERT DELETE" }`
      And `await after((o) => { session.delete(o.p1); session.add(new Plan({ id: 5, owner: 1 })); })` matches `{ writes: "INSERT DELETE" }`
      And `await after((o) => { o.p1.live = 1; o.p3.owner = 3; })` matches `{ plans: "1:1:1 2:1:0 3:3:1 4:2:-" }`

    Scenario: Where the condition is SQL text, the database is asked which of two rivals is in the index
      Then `await after((o) => { o.d2.live = 1; o.d1.live = 0; })` matches `{ drafts: "1:1:0 2:1:1 3:2:1 4:2:0", writes: "UPDATE UPDATE", reads: [1, 2] }`
      And `await after((o) => { o.d4.live = o.d2.live = 1; o.d1.live = o.d3.live = 0; })` matches `{ drafts: "1:1:0 2:1:1 3:2:0 4:2:1", writes: "UPDATE UPDATE", reads: [1, 2] }`
      And `await after((o) => { o.d1.live = o.d3.live = 0; })` matches `{ writes: "UPDATE", reads: [0, 1] }`
      And `await after((o) => { o.d2.live = 1; session.delete(o.d1); })` matches `{ drafts: "2:1:1 3:2:1 4:2:0", writes: "DELETE UPDATE", reads: [0, 1] }`
      And `await after((o) => { o.d2.live = 2; session.delete(o.d3); })` matches `{ writes: "UPDATE DELETE" }`
      And `await after((o) => { session.add(new Draft({ id: 5, owner: 1, live: 1 })); session.delete(o.d1); })` matches `{ writes: "DELETE INSERT", reads: [0, 1] }`
      And `await after((o) => { o.d1.owner = 2; o.d3.live = 0; })` matches `{ drafts: "1:2:1 2:1:0 3:2:0 4:2:0" }`
      And `await after((o) => { o.d2.owner = 2; o.d4.owner = 1; })` matches `{ drafts: "1:1:1 2:2:0 3:2:1 4:1:0" }`

  @requires:partialIndexes @requires:timelyKeyChecks
  Rule: A partial index may hold an expression or a computed column

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        const only = (c) => ({ unique: true, where: c.n.isNotNull() });
        class Sum extends registry.model("sums", { id, n, m: n }, { constraints: (c) => [index([c.n.plus(c.m)], only(c))] }) {}
        class Text extends registry.model("texts", { id, n, m: n }, { constraints: (c) => [index([sql`(n + m)`], only(c))] }) {}
        class Double extends registry.model("doubles", { id, n, twice: n.computed(sql`n * 2`) }, { constraints: (c) => [index([c.twice], only(c))] }) {}
        catalog.table("uses", { id, sum: n.references("sums.id"), text: n.references("texts.id"), twice: n.references("doubles.id") });
        """
      And table "sums" holds:
        | id | n | m |
        | 1  | 1 | 0 |
        | 2  | 1 | 1 |
        | 3  | 1 | 2 |
      And table "texts" holds:
        | id | n | m |
        | 1  | 1 | 0 |
        | 2  | 1 | 1 |
        | 3  | 1 | 2 |
      And table "doubles" holds:
        | id | n |
        | 1  | 1 |
        | 2  | 2 |
      And writes to "sums, texts, doubles" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Sum, Text, Double]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["loaded", "expired"]) {
            const objects = untyped({});
            for (const Model of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
            }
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

    Scenario: The value of an index's expression is worked out
      Then `await after((o) => { o.s1.m = 1; o.s2.m = 2; o.s3.m = 3; })` matches `{ sums: "1:1:1 2:1:2 3:1:3", writes: "UPDATE UPDATE UPDATE" }`
      And `await after((o) => { o.s1.n = 2; o.s2.n = 5; })` matches `{ sums: "1:2:0 2:5:1 3:1:2", writes: "UPDATE UPDATE" }`
      And `await after((o) => { o.s1.n = 11; o.s2.n = 12; })` matches `{ writes: "UPDATE" }`
      And `await after((o) => { o.s1.$set({ n: 0, m: 1 }); o.s2.$set({ n: 0, m: 2 }); })` matches `{ sums: "1:0:1 2:0:2 3:1:2", writes: "UPDATE" }`
      And `await after((o) => { o.s1.m = null; session.delete(o.s2); })` matches `{ writes: "UPDATE DELETE" }`
      And `after((o) => { o.s1.m = 1; o.s2.m = 0; })` fails with CircularDependencyError saying "of "sums" (n, m)"

    Scenario: Rows that leave an index go first where only the database can work out its values
      Then `await after((o) => { o.t1.m = 1; session.delete(o.t2); })` matches `{ texts: "1:1:1 3:1:2", writes: "DELETE UPDATE" }`
      And `await after((o) => { o.t1.m = 1; o.t2.n = null; })` matches `{ texts: "1:1:1 2:-:1 3:1:2" }`
      And `await after((o) => { o.t1.m = 11; o.t2.m = 12; })` matches `{ writes: "UPDATE" }`
      And `await after((o) => { session.add(new Text({ id: 4, n: 0, m: 1 })); o.t1.m = 1; session.delete(o.t2); })` matches `{ texts: "1:1:1 3:1:2 4:0:1", writes: "DELETE UPDATE INSERT" }`
      And `await after((o) => { o.d1.n = 2; session.delete(o.d2); })` matches `{ doubles: "1:2:4", writes: "DELETE UPDATE" }`
      And `await after((o) => { session.add(new Double({ id: 3, n: 2 })); session.delete(o.d2); })` matches `{ doubles: "1:1:2 3:2:4" }`

  @requires:timelyKeyChecks
  Rule: A value may come from a default or from SQL

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        const one = n.unique();
        class Desk extends registry.model("desks", { id, a: one.default(1), b: one.default(() => 1), c: one.serverDefault(1), d: one.default(sql`1`), e: one }) {}
        class Pair extends registry.model("pairs", { id, x: n, y: n }, { constraints: [unique(["x", "y"])] }) {}
        class Name extends registry.model("names", { id, n }, { constraints: [index(["n"], { unique: true })] }) {}
        class Loose extends registry.model("loose", { id, n: n.index() }) {}
        catalog.table("uses", { id, desk: n.references("desks.id"), pair: n.references("pairs.id") });
        const none = { id: 9, a: null, b: null, c: null, d: null };
        const two = sql`1 + 1`;
        """
      And table "desks" holds:
        | id | a    | b    | c    | d    | e    |
        | 1  | 1    | 1    | 1    | 1    | 1    |
        | 2  | 2    | 2    | 2    | 2    | 2    |
        | 3  | null | null | null | null | null |
      And table "pairs" holds:
        | id | x | y    |
        | 1  | 1 | 1    |
        | 2  | 1 | 2    |
        | 3  | 2 | null |
      And table "names" holds:
        | id | n |
        | 1  | 1 |
        | 2  | 2 |
      And table "loose" holds:
        | id | n |
        | 1  | 1 |
        | 2  | 2 |
      And writes to "desks, pairs, names, loose" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Desk, Pair, Name, Loose]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["loaded", "expired"]) {
            const objects = untyped({});
            for (const Model of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
            }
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

    Scenario: A new row's default waits for the deleted row that may hold it
      Then `await after((o) => { session.delete(o.d1); session.add(new Desk({ ...none, a: undefined })); })` matches `{ desks: /9:1:-:-:-:-/, writes: "DELETE INSERT" }`
      And `await after((o) => { session.delete(o.d1); session.add(new Desk({ ...none, b: undefined })); })` matches `{ desks: /9:-:1:-:-:-/, writes: "DELETE INSERT" }`
      And `await after((o) => { session.delete(o.d1); session.add(new Desk({ ...none, c: undefined })); })` matches `{ desks: /9:-:-:1:-:-/, writes: "DELETE INSERT" }`
      And `await after((o) => { session.delete(o.d1); session.add(new Desk({ ...none, d: undefined })); })` matches `{ desks: /9:-:-:-:1:-/, writes: "DELETE INSERT" }`
      And `await after((o) => { session.delete(o.d1); session.add(new Desk(none)); })` matches `{ writes: "INSERT DELETE" }`
      And `await after((o) => { session.delete(o.d1); session.add(new Desk({ ...none, a: 5 })); })` matches `{ writes: "INSERT DELETE" }`
      And `await after((o) => { o.d1.a = o.d1.c = 7; session.delete(o.d2); session.add(new Desk({ id: 9, b: null, d: null })); })` matches `{ writes: "UPDATE INSERT DELETE" }`

    Scenario: A unique value that is assigned as SQL waits for the rows that may give it up
      Then `await after((o) => { o.d1.e = two; session.delete(o.d2); })` matches `{ desks: /^1:1:1:1:1:2 3/, writes: "DELETE UPDATE" }`
      And `await after((o) => { o.d3.e = two; o.d2.e = 5; })` matches `{ desks: /2:5 3:-:-:-:-:2$/ }`
      And `await after((o) => { o.d1.e = select(Name.c.n).where(Name.c.id.eq(2)).scalarSubquery(); o.d2.e = null; })` matches `{ desks: /^1:1:1:1:1:2 2:2:2:2:2:- / }`
      And `await after((o) => { o.d1.e = Desk.c.e.plus(1); o.d2.e = 7; })` matches `{ desks: /^1:1:1:1:1:2 2:2:2:2:2:7 / }`
      And `await after((o) => { o.d1.e = Desk.c.e.plus(10); session.delete(o.d2); })` matches `{ writes: "UPDATE DELETE" }`
      And `await after((o) => { session.add(new Desk({ ...none, e: untyped(two) })); session.delete(o.d2); })` matches `{ writes: "DELETE INSERT" }`

    Scenario: A key of two columns clashes only in both, and never where one is null
      Then `await after((o) => { o.p1.y = 2; o.p2.x = 3; })` matches `{ pairs: "1:1:2 2:3:2 3:2:-", reads: [0, 1] }`
      And `await after((o) => { o.p1.y = 2; o.p2.y = 3; })` matches `{ pairs: "1:1:2 2:1:3 3:2:-", writes: "UPDATE UPDATE" }`
      And `await after((o) => { o.p1.x = 5; o.p2.x = 6; })` matches `{ writes: "UPDATE" }`
      And `await after((o) => { o.p1.$set({ x: 2, y: null }); o.p3.$set({ x: 1, y: 1 }); })` matches `{ pairs: "1:2:- 2:1:2 3:1:1" }`
      And `await after((o) => { o.p1.y = 5; })` matches `{ reads: [0, 0] }`
      And `await after((o) => { session.delete(o.p1); session.delete(o.p2); })` matches `{ writes: "DELETE", reads: [0, 0] }`
      And `await after((o) => { o.p1.y = 5; o.d1.e = 5; })` matches `{ reads: [0, 0] }`
      And `await after((o) => { session.delete(o.p1); session.delete(o.p2); o.d1.e = 5; })` matches `{ reads: [0, 0] }`

    Scenario: A swap that no order can write names its key, and an index that is not unique allows any
      Then `after((o) => { o.p1.y = 2; o.p2.y = 1; })` fails with CircularDependencyError saying "values in the unique constraint of "pairs" (x, y), so"
      And `after((o) => { o.p1.id = 2; o.p2.id = 1; })` fails with CircularDependencyError saying "values in the primary key of "pairs" (id), so"
      And `after((o) => { o.d1.$set({ a: 2, b: 7 }); o.d2.$set({ a: 7, b: 1 }); })` fails with CircularDependencyError saying ") and the unique constraint of "desks" ("
      And `after((o) => { o.n1.n = 2; o.n2.n = 1; })` fails with CircularDependencyError saying "of "names" (n)"
      And `await after((o) => { o.l1.n = 2; o.l2.n = 1; })` matches `{ loose: "1:2 2:1", writes: "UPDATE", reads: [0, 0] }`

    Scenario: Rows that nothing can refer to are deleted first if their table has a unique index, with no read
      Then `await after((o) => { session.delete(o.n1); session.add(new Name({ id: 3, n: 1 })); })` matches `{ names: "2:2 3:1", writes: "DELETE INSERT", reads: [0, 0] }`
      And `await after((o) => { session.delete(o.n1); o.n2.n = 1; })` matches `{ names: "2:1", reads: [0, 0] }`
      And `await after((o) => { session.delete(o.n1); session.add(new Name({ id: 1, n: 5 })); })` matches `{ names: "1:5 2:2", writes: "DELETE INSERT" }`
      And `await after((o) => { session.delete(o.l1); session.add(new Loose({ id: 3, n: 1 })); })` matches `{ writes: "INSERT DELETE" }`
      And `await after((o) => { session.delete(o.l1); session.add(new Loose({ id: 1, n: 5 })); })` matches `{ loose: "1:5 2:2", writes: "UPDATE" }`
      And `await after((o) => { o.d3.e = 2; o.d2.e = null; })` matches `{ desks: /2:- 3:-:-:-:-:2$/ }`
      And `await after((o) => { o.d1.$set({ a: 7, e: 2 }); o.d2.$set({ a: 8, e: 9 }); })` matches `{ desks: /^1:7:1:1:1:2 2:8:2:2:2:9 / }`
      And `await after((o) => { o.n1.n = 7; o.d1.e = 2; o.d2.e = 9; })` matches `{ desks: /^1:1:1:1:1:2 2:2:2:2:2:9 / }`

  @requires:foreignKeyActions
  Rule: A value may go with a row that the database deletes by a rule

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Box extends registry.model("boxes", { id }) {}
        class Toy extends registry.model("toys", { id, box: n.references("boxes.id", { onDelete: "cascade" }), x: n, y: n }, { constraints: [unique(["x", "y"])] }) {}
        class Part extends registry.model("parts", { id, toy: n.references("toys.id", { onDelete: "cascade" }), code: n.unique() }) {}
        class Note extends registry.model("notes", { id, code: n.unique() }) {}
        class Crate extends registry.model("crates", { id }) {}
        """
      And table "boxes" holds:
        | id |
        | 1  |
        | 2  |
      And table "toys" holds:
        | id | box | x | y |
        | 1  | 1   | 1 | 1 |
        | 2  | 2   | 1 | 2 |
        | 3  | 1   | 3 | 3 |
      And table "parts" holds:
        | id | toy | code |
        | 1  | 1   | 1    |
        | 2  | 2   | 2    |
      And table "crates" holds:
        | id |
        | 1  |
      And writes to "boxes, toys, parts, notes, crates" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Box, Toy, Part, Crate]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["loaded", "expired"]) {
            const objects = untyped({});
            for (const Model of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
            }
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

    Scenario: A delete is moved up when a rule of it frees a value that is taken
      Then `await after((o) => { session.delete(o.b1); session.add(new Toy({ id: 4, box: 2, x: 1, y: 1 })); })` matches `{ toys: "2:2:1:2 4:2:1:1", writes: "DELETE INSERT" }`
      And `await after((o) => { session.delete(o.b1); o.t2.y = 1; })` matches `{ toys: "2:2:1:1", writes: "DELETE UPDATE" }`
      And `await after((o) => { session.delete(o.b1); o.p2.code = 1; })` matches `{ parts: "2:2:1", writes: "DELETE UPDATE" }`
      And `await after((o) => { session.delete(o.b1); session.add(new Note({ id: 1 })); session.add(new Part({ id: 3, code: 1 })); })` matches `{ parts: "2:2:2 3:-:1" }`
      And `await after((o) => { session.delete(o.b1); session.delete(o.c1); session.add(new Part({ id: 3, code: 1 })); })` matches `{ writes: "DELETE INSERT DELETE" }`
      And `await after((o) => { o.t2.y = 1; o.t3.box = 2; session.delete(o.b1); })` matches `{ toys: "2:2:1:1 3:2:3:3", writes: "UPDATE DELETE UPDATE" }`
      And `await after((o) => { session.delete(o.b1); session.addAll([new Part({ id: 3, code: 1 }), new Part({ id: 4, code: 4, toy: 3 })]); })` matches `{ parts: "2:2:2 3:-:1", writes: "INSERT DELETE INSERT" }`

    Scenario: The database is asked only about values that a rule could free
      Given I run `const only = (...kept) => { for (const each of [...session]) if (!kept.includes(each)) session.expunge(each); }`
      Then `await after((o) => { only(o.b1); session.delete(o.b1); session.add(new Note({ id: 1, code: 1 })); })` matches `{ writes: "INSERT DELETE", reads: [0, 0] }`
      And `await after((o) => { only(o.b1); session.delete(o.b1); session.add(new Part({ id: 3, code: 3 })); })` matches `{ writes: "INSERT DELETE", reads: [2, 2] }`
      And `await after((o) => { only(o.b1); session.delete(o.b1); session.add(new Part({ id: 3 })); })` matches `{ writes: "INSERT DELETE", reads: [1, 1] }`
      And `await after((o) => { only(o.b1); session.delete(o.b1); session.add(new Toy({ id: 4, x: 1 })); })` matches `{ writes: "INSERT DELETE", reads: [1, 1] }`
      And `await after((o) => { only(o.b1); session.delete(o.b1); session.add(new Part({ id: 3, code: untyped(func.abs(literal(-3))) })); })` matches `{ parts: "2:2:2 3:-:3" }`
      And `await after((o) => { only(o.c1); session.delete(o.c1); session.add(new Part({ id: 3, code: 3 })); })` matches `{ writes: "INSERT DELETE", reads: [0, 0] }`
      And `await after((o) => { session.delete(o.b1); o.p2.$set({ code: 2, toy: null }); })` matches `{ writes: "UPDATE DELETE" }`
      And `await after((o) => { session.delete(o.b1); o.t2.y = 7; })` matches `{ writes: "UPDATE DELETE" }`
