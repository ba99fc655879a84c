Feature: Link rows and the keys that they hold
  A link row holds its objects' keys as their rows have them, whether or not those are loaded. Links are written in
  batches, and a row that is taken over keeps none of the deleted object's.

  @requires:foreignKeyActions
  Rule: Links by a unique column

    Background:
      Given these models:
        """js
        const [id, code] = [t.integer().primaryKey(), t.integer().unique()];
        class Post extends registry.model("posts", {
          id,
          code,
          tags: () => hasMany(Tag, { through: tagged, inverse: "posts", cascade: "all", passiveDeletes: true }),
          likes: () => hasMany(Tag, { through: liked, ignoreDuplicates: true }),
        }) {}
        class Tag extends registry.model("tags", { id, code, posts: () => hasMany(Post, { through: tagged, passiveDeletes: true }) }) {}
        const gone = untyped({ onDelete: "cascade" });
        const tagged = catalog.table("tagged", { post: id.references("posts.code", gone), tag: id.references("tags.code", gone) });
        const liked = catalog.table("liked", { post: id.references("posts.id"), tag: id.references("tags.id") });
        """
      And table "posts" holds:
        | id | code |
        | 1  | 10   |
        | 2  | 20   |
      And table "tags" holds:
        | id | code |
        | 1  | 1    |
        | 2  | 2    |
        | 3  | 3    |
      And table "tagged" holds:
        | post | tag |
        | 10   | 1   |
        | 20   | 1   |
      And writes to "posts, tags, tagged, liked" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Post, "tags"], [Tag, "posts"]]);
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

    Scenario: Links are written in one batch, by values that are read if need be
      Then `await after((o) => { o.p1.$add("tags", o.t2); o.p1.$add("tags", o.t3); })` matches `{ tagged: "10:1 10:2 10:3 20:1", writes: "INSERT", reads: [1, 0, 3, 3] }`
      And `await after((o) => { o.p1.$remove("tags", o.t1); })` matches `{ tagged: "20:1" }`
      And `await after((o) => { o.p1.$add("tags", new Tag({ id: 4, code: 4 })); })` matches `{ tagged: "10:1 10:4 20:1", reads: [0, 0, 1, 1] }`
      And `await after((o) => { o.p1.tags = [o.t1, o.t2]; })` matches `{ tagged: "10:1 10:2 20:1", writes: "INSERT" }`
      And `await after((o) => { o.p1.$remove("tags", o.t1); o.t1.posts = [o.p1]; })` matches `{ tagged: "10:1" }`
      And `await after((o) => { o.t1.posts = [o.p2]; o.p1.$add("tags", o.t1); })` matches `{ tagged: "10:1 20:1" }`

    Scenario: Links that may be there already are inserted in the order of their keys
      Given inserted is `() => sent().findLast(({ kind }) => kind === "INSERT").parameters.flat().map(Number)`
      Then `await after((o) => { for (const tag of [o.t2, o.t3, o.t1]) o.p1.$add("likes", tag); return inserted; })` matches `{ shown: "1,1,1,2,1,3" }`

    Scenario: A row that is taken over loses the links that the database would have deleted
      Then `await after((o) => { session.delete(o.t1); session.delete(o.t2); session.add(new Tag({ id: 1, code: 1 })); })` matches `{ tagged: "", tags: "1:1 3:3" }`
      And `await after((o) => { session.delete(o.t1); session.add(new Tag({ id: 4, code: 4 })); })` matches `{ tagged: "", writes: "DELETE INSERT DELETE" }`

    Scenario: Under passiveDeletes, a cascade spares a member that a lagging list shows and is no longer linked
      Given unlink is `() => session.execute(deleteFrom(tagged).where(tagged.c.post.eq(10)))`
      Then `await after(async (o) => { await o.p1.$load("tags"); await unlink(); session.delete(o.p1); })` matches `{ tags: "1:1 2:2 3:3" }`
      And `await after(async (o) => { await o.p1.$load("tags"); await unlink(); o.t3.code = 7; await session.flush(); session.delete(o.p1); })` matches `{ tags: "1:1 2:2 3:7" }`
      And `await after(async (o) => { await o.p1.$load("tags"); await session.commit(); session.delete(o.p1); })` matches `{ tags: "2:2 3:3" }`

  @requires:foreignKeyActions
  Rule: Foreign keys of two columns

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        const to = (table, column, rules = {}) => foreignKey(["org", column], table, ["org", "no"], rules);
        class Bay extends registry.model("bays", { org: id, no: id, crates: () => hasMany(Crate, { cascade: "all, delete-orphan" }), slots: () => hasMany(Slot) }) {}
        class Dock extends registry.model("docks", { org: id, no: id, crates: () => hasMany(Crate) }) {}
        class Crate extends registry.model("crates", { id, org: n, bay: n, dock: n }, { constraints: [to("bays", "bay"), to("docks", "dock")] }) {}
        class Slot extends registry.model("slots", { org: id, id, bay: n }, { constraints: [to("bays", "bay", { onUpdate: "cascade" })] }) {}
        """
      And table "bays" holds:
        | org | no |
        | 1   | 1  |
        | 1   | 2  |
        | 1   | 3  |
      And table "docks" holds:
        | org | no |
        | 1   | 1  |
        | 1   | 2  |
      And table "crates" holds:
        | id | org | bay | dock |
        | 1  | 1   | 1   | 1    |
      And table "slots" holds:
        | org | id | bay |
        | 1   | 1  | 3   |
      And writes to "bays, docks, crates, slots" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Bay, "crates", "slots"], [Dock, "crates"], [Crate], [Slot]]);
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

    Scenario: Two keys that share a column are changed, cleared and orphaned apart
      Then `await after((o) => { o.c1.bay = null; })` matches `{ crates: "" }`
      And `await after((o) => { o.d1.$remove("crates", o.c1); })` matches `{ crates: "1:1:1:-" }`
      And `await after((o) => { o.b2.$add("crates", o.c1); o.d2.$add("crates", o.c1); })` matches `{ crates: "1:1:2:2" }`
      And `await after((o) => { o.c1.bay = 2; session.delete(o.b1); })` matches `{ crates: "1:1:2:1" }`
      And `await after((o) => { o.c1.bay = 2; session.delete(o.b2); })` matches `{ crates: "" }`
      And `await after((o) => { o.b3.$remove("slots", o.s1); })` matches `{ slots: "1:1:-" }`
      And `await after((o) => { const crate = new Crate({ id: 2, org: 1, bay: untyped(literal(1).plus(1)) }); o.b1.$add("crates", crate); o.b1.$remove("crates", crate); })` matches `{ crates: "1:1:1:1 2:1:2:-" }`

    Scenario: An object whose primary key follows its parent's is found by the new key
      Then `await after((o) => { o.b3.org = 5; return async () => (await session.get(Slot, [5, 1])) === o.s1; })` matches `{ slots: "5:1:3", shown: "true" }`
      And `await after((o) => { o.b3.org = 5; o.s1.id = 2; return async () => (await session.get(Slot, [5, 2])) === o.s1; })` matches `{ slots: "5:2:3", shown: "true" }`
