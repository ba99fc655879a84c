Feature: How a flush numbers an ordered list
  The flush stores each member's index, whatever memory shows of the list. It reads the stored members only where memory
  may lack some. A member that arrives by its foreign key alone goes after all the others.

  @requires:timelyKeyChecks
  Rule: Lists with a numeric key

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Deck extends registry.model("decks", {
          id,
          title: n,
          slides: () => hasMany(Slide, { position: "place", inverse: "deck" }),
          notes: () => hasMany(Note, { position: "place" }),
        }) {}
        class Slide extends registry.model("slides", { id, deck_id: n.references("decks.id"), place: n, deck: () => belongsTo(Deck) }) {}
        class Note extends registry.model("notes", { id, deck_id: n.references("decks.id"), place: n }) {}
        const reverse = sql`update slides set place = 2 - place where deck_id = 1`;
        """
      And table "decks" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "slides" holds:
        | id | deck_id | place |
        | 1  | 1       | 0     |
        | 2  | 1       | 1     |
        | 3  | 1       | 2     |
        | 4  | 2       | 0     |
      And table "notes" holds:
        | id | deck_id | place |
        | 1  | 1       | 0     |
        | 2  | 1       | 5     |
        | 3  | 2       | null  |
        | 4  | null    | null  |
      And writes to "decks, slides, notes" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Deck, "slides", "notes"], [Slide, "deck"], [Note]]);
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

    Scenario: The stored members are read only for a list that has changed and is not known whole
      Then `await after((o) => { o.d1.title = 1; })` matches `{ notes: "1:1:0 2:1:5 3:2:- 4:-:-", reads: [0, 0, 0] }`
      And `await after((o) => { o.d2.$add("slides", new Slide({ id: 5 })); })` matches `{ slides: /4:2:0 5:2:1$/, reads: [1, 0, 1] }`
      And `await after(() => { session.add(new Deck({ id: 4, slides: [new Slide({ id: 6 }), new Slide({ id: 5 })] })); })` matches `{ slides: /5:4:1 6:4:0$/, reads: [0, 0, 0] }`
      And `await after((o) => { o.d1.slides = [o.s3, o.s1]; })` matches `{ slides: /^1:1:1 2:-:. 3:1:0 / }`
      And `await after((o) => { o.d3.$add("notes", o.n4); o.d2.$add("slides", o.s1); })` matches `{ notes: /4:3:0$/, slides: "1:2:1 2:1:0 3:1:1 4:2:0" }`
      And `await after((o) => { o.d3.$add("slides", o.s4); session.delete(o.d3); })` matches `{ decks: "1:- 2:-", slides: /^1:1:0 2:1:1 3:1:2 4:-:/ }`

    Scenario: A member that has gone elsewhere has no place in the list that it left
      Then `await after((o) => { o.s1.deck = o.d3; o.d1.$add("slides", new Slide({ id: 5 })); })` matches `{ slides: "1:3:0 2:1:0 3:1:1 4:2:0 5:1:2" }`
      And `await after((o) => { o.s1.deck = o.d3; o.s1.deck = o.d1; o.d1.$add("slides", new Slide({ id: 5 })); })` matches `{ slides: /4:2:0 5:1:3$/ }`
      And `await after(async (o) => { await session.commit(); o.d3.$add("notes", o.n1); o.d1.$add("notes", o.n4); })` matches `{ notes: "1:3:0 2:1:0 3:2:- 4:1:1" }`
      And `await after(async (o) => { await session.commit(); o.n1.deck_id = 3; o.d1.$add("notes", o.n4); })` matches `{ notes: "1:3:0 2:1:0 3:2:- 4:1:1" }`
      And `await after((o) => { session.expire(o.s1); o.s1.deck = o.d3; o.d1.$add("slides", new Slide({ id: 5 })); })` matches `{ slides: "1:3:0 2:1:0 3:1:1 4:2:0 5:1:2" }`

    Scenario: A new member keeps the place that it was given in a stale list
      Given I run `const stale = async (deck) => { await deck.$load("slides"); await session.commit(); return deck.slides; }`
      Then `await after(async (o) => { (await stale(o.d1)).splice(1, 0, new Slide({ id: 5 }), new Slide({ id: 6 })); })` matches `{ slides: "1:1:0 2:1:3 3:1:4 4:2:0 5:1:1 6:1:2" }`
      And `await after(async (o) => { (await stale(o.d1)).unshift(new Slide({ id: 5 })); })` matches `{ slides: "1:1:1 2:1:2 3:1:3 4:2:0 5:1:0" }`
      And `await after(async (o) => { const list = await stale(o.d1); list.push(list.shift()); })` matches `{ slides: "1:1:2 2:1:0 3:1:1 4:2:0" }`
      And `await after(async (o) => { const list = await stale(o.d1); list.splice(1, 0, list.shift()); })` matches `{ slides: "1:1:1 2:1:0 3:1:2 4:2:0" }`
      And `await after(async (o) => { const list = await stale(o.d1); await session.execute(reverse); list.splice(1, 0, new Slide({ id: 5 })); })` matches `{ slides: "1:1:3 2:1:2 3:1:0 4:2:0 5:1:1" }`

    Scenario: Members that arrive by their foreign key go after the highest position
      Then `await after((o) => { o.n4.deck_id = 1; })` matches `{ notes: /4:1:6$/ }`
      And `await after((o) => { o.n4.deck_id = 2; })` matches `{ notes: /4:2:0$/ }`
      And `await after((o) => { o.n4.deck_id = 3; o.n3.deck_id = 1; session.add(new Note({ id: 5, deck_id: 1 })); })` matches `{ notes: "1:1:0 2:1:5 3:1:6 4:3:0 5:1:7" }`
      And `await after(() => { session.addAll([new Note({ id: 5, deck_id: 1 }), new Note({ id: 6, deck_id: 1, place: 8 })]); })` matches `{ notes: /5:1:9 6:1:8$/ }`
      And `await after(() => { session.addAll([new Note({ id: 5, deck_id: 1 }), new Note({ id: 6, deck_id: 1, place: 2 })]); })` matches `{ notes: /5:1:6 6:1:2$/ }`
      And `await after(() => { session.addAll([new Note({ id: 5, deck_id: 3 }), new Note({ id: 6, deck_id: 3, place: null })]); })` matches `{ notes: /5:3:0 6:3:-$/ }`
      And `await after((o) => { o.d1.$add("slides", new Slide({ id: 5 })); o.n4.deck_id = 1; })` matches `{ notes: /4:1:6$/, slides: /5:1:3$/ }`
      And `await after((o) => { o.d1.$add("slides", new Slide({ id: 5 })); o.s4.deck_id = 1; })` matches `{ slides: /4:1:4 5:1:3$/ }`

    Scenario: Nothing is read for a member that has a position, has no owner, or is deleted
      Then `await after(() => { session.add(new Note({ id: 5, deck_id: 1, place: 3 })); })` matches `{ notes: /5:1:3$/, reads: [0, 0, 0] }`
      And `await after(() => { session.add(new Note({ id: 5 })); })` matches `{ notes: /5:-:-$/, reads: [0, 0, 0] }`
      And `await after((o) => { o.n4.$set({ deck_id: 1, place: 3 }); })` matches `{ notes: /4:1:3$/, reads: [0, 0, 0] }`
      And `await after((o) => { o.n1.id = 9; })` matches `{ notes: /9:1:0$/, reads: [0, 0, 0] }`
      And `await after((o) => { o.n4.deck_id = 1; session.delete(o.n4); return () => o.n4.place; })` matches `{ shown: "null", reads: [0, 0, 1] }`

    Scenario: A member that the session's criteria hide keeps its place
      Given session is `newSession({ criteria: [withLoaderCriteria(Slide, Slide.c.id.ne(2))] })`
      When I run `(await (await session.getOne(Deck, 1)).$load("slides")).push(new Slide({ id: 5 }))`
      Then after commit table "slides" holds:
        | id | place |
        | 1  | 0     |
        | 2  | 1     |
        | 3  | 2     |
        | 4  | 0     |
        | 5  | 3     |
