Feature: A flush reaches the rows that criteria hide, and shows none of them
  A row that the session's criteria hide still has its keys. The flush finds it where it must, and what it loads on the
  way never puts a hidden row in a list.

  @requires:foreignKeyActions
  Rule: A session with criteria

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Deck extends registry.model("decks", { id, slides: () => hasMany(Slide, { position: "place" }), tags: () => hasMany(Tag, { through: tagged }) }) {}
        class Slide extends registry.model("slides", { id, deck_id: n.references("decks.id"), place: n, notes: () => hasMany(Note, { lazy: "selectIn" }) }) {}
        class Tag extends registry.model("tags", { id, hidden: n }) {}
        class Note extends registry.model("notes", { id, slide_id: n.references("slides.id"), tag_id: n.references("tags.id", { onDelete: "set null" }), hidden: n, version: t.integer().version() }) {}
        const tagged = catalog.table("tagged", { deck: id.references("decks.id"), tag: id.references("tags.id") });
        """
      And table "decks" holds:
        | id |
        | 1  |
      And table "slides" holds:
        | id | deck_id | place |
        | 1  | 1       | 0     |
      And table "tags" holds:
        | id | hidden |
        | 1  | null   |
        | 2  | null   |
        | 3  | null   |
      And table "notes" holds:
        | id | slide_id | tag_id | hidden | version |
        | 1  | 1        | 3      | null   | 1       |
        | 2  | 1        | null   | 1      | 1       |
      And table "tagged" holds:
        | deck | tag |
        | 1    | 1   |
        | 1    | 2   |
      And session is `newSession({ criteria: [withLoaderCriteria(Note, Note.c.hidden.isNull()), withLoaderCriteria(Tag, Tag.c.hidden.isNull())] })`
      And hide is `(Model) => session.execute(update(Model.table).set({ hidden: 1 }).where(Model.table.c.id.eq(1)))`
      And writes to "decks, slides, tags, notes, tagged" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Deck, Tag, Note]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["bare"]) {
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

    Scenario: Members that a flush loads do not bring hidden rows with them
      Given notes is `async () => (await (await session.getOne(Slide, 1)).$load("notes")).map(({ id }) => id)`
      Then `await after((o) => { session.delete(o.d1); return notes; })` matches `{ shown: "1", slides: "1:-:0" }`
      And `await after((o) => { o.d1.$add("slides", new Slide({ id: 2 })); return notes; })` matches `{ shown: "1", slides: "1:1:0 2:1:1" }`

    Scenario: An object whose row has become hidden is still followed, versioned and rekeyed
      Then `await after(async (o) => { await hide(Note); session.delete(o.t3); return () => [untyped(inspect(o.n1)).status, o.n1.tag_id]; })` matches `{ shown: "persistent," }`
      And `await after(async (o) => { await hide(Note); session.expire(o.n1); o.n1.slide_id = null; return () => o.n1.version; })` matches `{ shown: "2" }`
      And `await after(async (o) => { await hide(Note); o.n1.id = Note.c.id.plus(8); return () => o.n1.id; })` matches `{ shown: "9" }`

    Scenario: A list that is assigned neither repeats a hidden link nor keeps one that was taken out by name
      Then `await after(async (o) => { await hide(Tag); o.d1.tags = [o.t1, o.t3]; })` matches `{ tagged: "1:1 1:3" }`
      And `await after(async (o) => { await hide(Tag); o.d1.tags = [o.t3]; })` matches `{ tagged: "1:1 1:3" }`
      And `await after(async (o) => { await hide(Tag); o.d1.tags = [o.t1, o.t3]; o.d1.tags.shift(); })` matches `{ tagged: "1:3" }`
