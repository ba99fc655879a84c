Feature: The values that a flush writes and reads back
  A flush writes what was assigned, fills in defaults, steps versions, and reads back what the database worked out. That
  holds too for an object that takes over a deleted one's row, and for changes that listeners make.

  @requires:timelyKeyChecks
  Rule: Versions and computed columns

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Doc extends registry.model("docs", {
          id,
          version: t.integer().version(),
          n: n.serverDefault(3),
          twice: n.computed(sql`n * 2`),
          pages: () => hasMany(Page),
          cover: () => hasOne(Cover),
          seen: () => hasMany(Page, { viewOnly: true }),
        }) {}
        class Page extends registry.model("pages", { id, doc_id: n.references("docs.id"), n }) {}
        class Cover extends registry.model("covers", { id, doc_id: n.references("docs.id") }) {}
        """
      And table "docs" holds:
        | id | version | n |
        | 1  | 4       | 1 |
        | 2  | 1       | 2 |
      And table "pages" holds:
        | id | doc_id |
        | 1  | 1      |
        | 2  | null   |
      And table "covers" holds:
        | id | doc_id |
        | 1  | 1      |
        | 2  | null   |
      And writes to "docs, pages, covers" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Doc, "pages", "cover", "seen"], [Page], [Cover]]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["loaded", "stale"]) {
            const objects = untyped({});
            for (const [Model, ...related] of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
              await Promise.all(related.flatMap((key) => all.map((each) => each.$load(key))));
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

    Scenario: An object that takes over a row steps its version, and gets its own defaults and computed values
      Then `await after((o) => { session.delete(o.d1); const doc = session.add(new Doc({ id: 1, n: 5 })); return () => [doc.version, doc.twice]; })` matches `{ docs: "1:5:5:10 2:1:2:4", shown: "5,10" }`
      And `await after((o) => { session.delete(o.d1); const doc = session.add(new Doc({ id: 1 })); return () => [doc.n, doc.twice]; })` matches `{ docs: "1:5:3:6 2:1:2:4", shown: "3,6" }`

    Scenario: An assigned version is stepped only if a relationship has really changed
      Then `await after((o) => { o.d1.version = 4; o.d1.cover = o.c2; })` matches `{ docs: /^1:5:/ }`
      And `await after((o) => { o.d1.version = 4; o.d1.cover = o.c2; o.d1.cover = o.c1; })` matches `{ docs: /^1:4:/ }`
      And `await after((o) => { o.d1.version = 4; o.d1.pages.pop(); })` matches `{ docs: /^1:5:/ }`
      And `await after((o) => { o.d1.version = 4; o.d1.pages.splice(0, 1, o.p2); })` matches `{ docs: /^1:5:/ }`
      And `await after((o) => { o.d1.version = 4; o.d1.seen.pop(); })` matches `{ docs: /^1:4:/ }`
      And `await after((o) => { o.d1.pages.pop(); })` matches `{ docs: /^1:4:/ }`

    Scenario: An assigned version is checked once, and only in the transaction that assigned it
      Then `await after(async (o) => { await session.refresh(o.d1); o.d1.version = 4; o.d1.pages.push(o.p2); o.d1.pages.pop(); })` matches `{ docs: /^1:4:/ }`
      And `await after(async (o) => { await session.refresh(o.d1); o.d1.version = 4; await session.flush(); o.d1.pages.pop(); await session.flush(); o.d1.pages.push(o.p2); })` matches `{ docs: /^1:5:/ }`
      And `await after(async (o) => { await session.refresh(o.d1); o.d1.version = 4; await session.commit(); o.d1.pages.pop(); })` matches `{ docs: /^1:4:/ }`

    Scenario: A version that is not loaded is read first, and one that is SQL is stored as it is
      Then `await after((o) => { session.expire(o.d1); o.d1.n = 7; })` matches `{ docs: /^1:5:7:14/, reads: [1, 1] }`
      And `await after((o) => { session.expire(o.d2); session.delete(o.d2); })` matches `{ docs: "1:4:1:2" }`
      And `await after((o) => { o.d1.version = Doc.c.version.plus(10); return () => o.d1.version; })` matches `{ docs: /^1:14:/, shown: "14" }`

    Scenario: An update reads back only the computed values that its object has
      Then `await after((o) => { o.d1.n = 7; return () => o.d1.twice; })` matches `{ shown: "14", reads: [1, 1] }`
      And `await after((o) => { session.expire(o.d1, ["twice"]); o.d1.n = 7; })` matches `{ reads: [0, 0] }`
      And `after(async (o) => { await session.execute(deleteFrom(Page.table)); o.p1.n = o.p2.n = 1; })` fails with StaleDataError saying "The UPDATE of "pages" matched 0 rows where 2 were expected"

    Scenario: Update listeners hear only of objects with a changed column
      Given heard is `untyped([])`
      And I run `registry.on("beforeUpdate", (each) => heard.push(untyped(each).constructor.name))`
      Then `await after((o) => { o.d1.pages.push(o.p2); return () => heard.splice(0); })` matches `{ shown: "Page" }`

    Scenario: A relationship that a listener changes is written by a further round
      Given I run `Doc.on("beforeUpdate", (doc) => void doc.$set({ n: 9 }).pages.push(new Page({ id: 3 })))`
      And I run `Doc.on("beforeInsert", (doc) => void doc.pages.push(new Page({ id: 4 })))`
      Then `await after((o) => { o.d1.n = 7; })` matches `{ docs: /^1:5:9:/, pages: "1:1:- 2:-:- 3:1:-" }`
      And `await after(() => { session.add(new Doc({ id: 3 })); })` matches `{ pages: "1:1:- 2:-:- 4:3:-" }`

    Scenario: Rows that give the same columns share an INSERT, and one with SQL goes alone
      Then `await after(() => { session.addAll([1, untyped(func.abs(literal(-2))), 3, untyped(func.abs(literal(-4)))].map((n, at) => new Page({ id: at + 3, n }))); })` matches `{ pages: /3:-:1 4:-:2 5:-:3 6:-:4$/, writes: "INSERT INSERT INSERT" }`
      And `await after(() => { session.addAll([5, undefined, 6, undefined].map((n, at) => new Doc({ id: at + 3, n }))); })` matches `{ docs: /3:1:5:10 4:1:3:6 5:1:6:12 6:1:3:6$/, writes: "INSERT INSERT" }`

  Rule: Generated keys and subclasses

    Background:
      Given these models:
        """js
        const n = t.integer().nullable();
        class Pet extends registry.model("pets", { id: t.integer().primaryKey().generated(), kind: t.varchar(9), n }, { discriminator: "kind", identity: "pet" }) {}
        class Cat extends Pet.subclass({ identity: "cat" }, { lives: t.integer().serverDefault(9) }) {}
        registry.add(Cat);
        """
      And writes to "pets" are expected

    Scenario: A key that is null is generated, also beside a value that is SQL
      When I run:
        """js
        const pets = [new Pet({ id: untyped(null) }), new Pet({ n: untyped(func.abs(literal(-2))) }), new Cat({})];
        session.addAll(pets);
        await session.flush();
        """
      Then `pets.map(({ id }) => id)` is `await session.query(Pet.c.id).all().then((rows) => rows.map(([id]) => id))` in any order
      And `[pets[1].n, untyped(pets[2]).lives, "lives" in pets[0]]` is `[2, 9, false]`

  Rule: Values that were computed from other tables

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Star extends registry.model('st"ars', { id }) {}
        class Like extends registry.model("likes", { id }) {}
        class Unlike extends registry.model("unlikes", { id, likes_given: t.integer().nullable() }) {}
        class Post extends registry.model("posts", { id }).with(() => ({
          stars: columnProperty(select(count()).where(Star.c.id.gt(0))),
          likes: columnProperty(select(count()).where(Like.c.id.gt(0))),
        })) {}
        const reads = async (work) => {
          const from = sent().length;
          await work();
          return sent().length - from;
        };
        """
      And table "posts" holds:
        | id |
        | 1  |
      And writes to "likes, unlikes, st"ars" are expected

    Scenario: A write outdates the values that read its table, whatever that is called, and no others
      Given post is `await session.getOne(Post, 1)`
      When I run `session.execute(insert(Unlike).values({ id: 1, likes_given: 1 }))`
      Then `await reads(() => session.get(Post, 1))` is `0`
      When I run `session.execute(insert(Star).values({ id: 1 }))`
      Then `await reads(() => post.$load("likes"))` is `0`
      And `await post.$load("stars")` is `1`
      When I run `session.execute(update(Unlike).set({ likes_given: select(count()).where(Like.c.id.gt(0)).scalarSubquery() }))`
      Then `await reads(() => post.$load("stars"))` is `0`

    Scenario: Values are outdated among over a thousand objects
      Given I run `session.execute(insert(Post), Array.from({ length: 1100 }, (_, at) => ({ id: at + 2 })))`
      And posts is `await session.query(Post).orderBy(Post.c.id).all()`
      When I run `session.execute(insert(Like).values({ id: 1 }))`
      Then `[await posts[0].$load("likes"), await posts[1100].$load("likes")]` is `[1, 1]`

    Scenario: A write that is not plainly an INSERT, UPDATE or DELETE outdates every such value
      Given post is `await session.getOne(Post, 1)`
      When I run:
        """js
        await session.execute(sql`/* of any table */ delete from unlikes`);
        """
      Then `await reads(() => post.$load("likes"))` is `1`
