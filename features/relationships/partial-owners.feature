Feature: Relationships that hold only some of the rows with their foreign key
  A list with a condition, or one that belongs to a subclass, does not own every row that has its foreign key. Its
  cascades reach only what it is known to hold, and it removes only its own links.

  @requires:timelyKeyChecks
  Rule: A list with a condition

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Author extends registry.model("authors", {
          id,
          drafts: () => hasMany(Book, { where: Book.c.draft.eq(1), cascade: "all, delete-orphan", inverse: "drafter" }),
          prints: () => hasMany(Book, { where: Book.c.draft.eq(0) }),
        }) {}
        class Book extends registry.model("books", { id, author_id: n.references("authors.id"), draft: n, drafter: () => belongsTo(Author), author: () => belongsTo(Author) }) {}
        """
      And table "authors" holds:
        | id |
        | 1  |
        | 2  |
      And table "books" holds:
        | id | author_id | draft |
        | 1  | 1         | 1     |
        | 2  | 1         | 0     |
        | 3  | null      | 1     |
        | 4  | null      | 0     |
      And writes to "authors, books" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Author, "drafts", "prints"], [Book]]);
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

    Scenario: A row is an orphan of a list with a condition only if it leaves by that list or its inverse
      Then `await after((o) => { o.a1.$remove("drafts", o.b1); })` matches `{ books: "2:1:0 3:-:1 4:-:0" }`
      And `await after((o) => { o.b1.drafter = null; })` matches `{ books: "2:1:0 3:-:1 4:-:0" }`
      And `await after((o) => { o.a1.$remove("prints", o.b2); })` matches `{ books: "1:1:1 2:-:0 3:-:1 4:-:0" }`
      And `await after((o) => { o.b2.author_id = null; })` matches `{ books: "1:1:1 2:-:0 3:-:1 4:-:0" }`
      And `await after((o) => { o.b2.author = null; })` matches `{ books: "1:1:1 2:-:0 3:-:1 4:-:0" }`

    Scenario: The cascade of a list with a condition takes only the arrivals that were put in that list
      Then `await after((o) => { o.a2.$add("drafts", o.b3); o.a2.$add("prints", o.b4); session.delete(o.a2); })` matches `{ books: "1:1:1 2:1:0 4:-:0" }`
      And `await after((o) => { o.b3.drafter = o.a2; o.b4.author = o.a2; session.delete(o.a2); })` matches `{ books: "1:1:1 2:1:0 4:-:0" }`
      And `await after((o) => { session.delete(o.a1); })` matches `{ books: "2:-:0 3:-:1 4:-:0" }`

  @requires:timelyKeyChecks
  Rule: A subclass's list

    Background:
      Given these models:
        """js
        const [id, n, cascade] = [t.integer().primaryKey(), t.integer().nullable(), "all, delete-orphan"];
        class Hand extends registry.model("hands", { id, kind: t.varchar(9) }, { discriminator: "kind", identity: "hand" }) {}
        class Clerk extends Hand.subclass({ identity: "clerk" }, { badge: n.unique(), seats: () => hasMany(Seat, { cascade }), files: () => hasMany(File, { cascade }) }) {}
        class Pilot extends Hand.subclass({ table: "pilots", identity: "pilot" }, { rank: n, logs: () => hasMany(Log, { cascade }), maps: () => hasMany(Map, { cascade }) }) {}
        class Seat extends registry.model("seats", { id, hand: n.references("hands.id") }) {}
        class File extends registry.model("files", { id, badge: n.references("hands.badge") }) {}
        class Log extends registry.model("logs", { id, pilot: n.references("pilots.id"), checker: n.references("seats.id") }) {}
        class Map extends registry.model("maps", { id, hand: n.references("hands.id") }) {}
        registry.add(Clerk, Pilot);
        """
      And table "hands" holds:
        | id | kind  | badge |
        | 1  | hand  | null  |
        | 2  | clerk | 7     |
        | 3  | pilot | null  |
        | 4  | hand  | null  |
      And table "pilots" holds:
        | id |
        | 3  |
      And table "seats" holds:
        | id | hand |
        | 1  | 1    |
        | 2  | 2    |
      And table "files" holds:
        | id | badge |
        | 1  | 7     |
      And table "logs" holds:
        | id | pilot |
        | 1  | 3     |
      And table "maps" holds:
        | id | hand |
        | 1  | 1    |
        | 2  | 3    |
      And writes to "hands, pilots, seats, files, logs, maps" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Hand, Seat, File, Log, Map]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["bare", "stale"]) {
            const objects = untyped({});
            for (const Model of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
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

    Scenario: A cleared key makes an orphan only where every row with that key is the subclass's
      Then `await after((o) => { o.s1.hand = null; })` matches `{ seats: "1:- 2:2" }`
      And `await after((o) => { o.m1.hand = null; })` matches `{ maps: "1:- 2:3" }`
      And `await after((o) => { o.l1.pilot = null; })` matches `{ logs: "" }`
      And `await after((o) => { o.f1.badge = null; })` matches `{ files: "" }`
      And `await after((o) => { o.h2.$remove("seats", o.s2); })` matches `{ seats: "1:1" }`

    Scenario: A new object of another class does not take over a deleted one's row
      Then `await after((o) => { session.delete(o.h4); session.add(new Pilot({ id: 4, rank: 1 })); })` matches `{ hands: /4:pilot:-$/, pilots: "3:- 4:1", writes: "DELETE INSERT INSERT" }`
      And `await after((o) => { session.delete(o.h3); session.add(new Hand({ id: 3 })); })` matches `{ hands: /3:hand:-/, pilots: "", logs: "", maps: "1:1" }`

    Scenario: Objects of several depths are deleted in one flush, each from its own tables
      Then `await after((o) => { session.delete(o.h4); session.delete(o.h3); session.delete(o.h2); })` matches `{ hands: "1:hand:-", pilots: "", files: "", seats: "1:1" }`

  @requires:timelyKeyChecks
  Rule: A link table that several relationships share

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        const links = catalog.table("links", {
          post: id.references("posts.id"),
          tag: id.references("tags.id"),
          role: id.default(1),
          weight: n.default(sql`2 + 3`),
          seen: n.serverDefault(4),
        });
        class Tag extends registry.model("tags", { id, posts: () => hasMany(Post, { through: links }) }) {}
        class Post extends registry.model("posts", {
          id,
          main: () => hasMany(Tag, { through: links, inverse: "posts", where: and(links.c.role.eq(1), Tag.c.id.gt(0), Tag.c.id.ge(links.c.role)) }),
          side: () => hasMany(Tag, { through: links, where: links.c.role.eq(2) }),
          every: () => hasMany(Tag, { through: links }),
        }) {}
        """
      And table "posts" holds:
        | id |
        | 1  |
        | 2  |
      And table "tags" holds:
        | id |
        | 1  |
        | 2  |
      And table "links" holds:
        | post | tag | role | weight | seen |
        | 1    | 1   | 1    | 0      | 0    |
        | 1    | 1   | 2    | 0      | 0    |
      And writes to "posts, tags, links" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Post, "main", "side"], [Tag]]);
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

    Scenario: A list removes the links that meet what it asks of the link table's own columns
      Then `await after((o) => { o.p1.$remove("main", o.t1); })` matches `{ links: "1:1:2:0:0" }`
      And `await after((o) => { o.t1.$remove("posts", o.p1); })` matches `{ links: "1:1:2:0:0" }`
      And `await after((o) => { o.p1.$remove("side", o.t1); })` matches `{ links: "1:1:1:0:0" }`
      And `await after((o) => { o.p1.$remove("side", o.t1); o.p1.$remove("main", o.t1); })` matches `{ links: "" }`
      And `await after((o) => { o.p1.$remove("every", o.t1); })` matches `{ links: "" }`

    Scenario: New links get their table's defaults, SQL among them
      Then `await after((o) => { o.p2.$add("main", o.t1); o.p2.$add("main", o.t2); })` matches `{ links: "1:1:1:0:0 1:1:2:0:0 2:1:1:5:4 2:2:1:5:4" }`
      And `await after((o) => { o.p1.$add("main", o.t1); })` matches `{ writes: "" }`
      And `await after((o) => { o.p2.$add("main", o.t2); o.p1.$add("side", o.t1); })` matches `{ links: "1:1:1:0:0 1:1:2:0:0 2:2:1:5:4" }`
