Feature: Objects follow the database's ON DELETE rules
  After a flush has deleted rows, the objects whose rows a rule may have reached are read again, with one SELECT for each
  class. Those that are known to be out of its reach, and those that the session has dealt with itself, cost nothing.

  @requires:foreignKeyActions
  Rule: Cascades and nulls

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        const [cascade, clear] = [untyped({ onDelete: "cascade" }), untyped({ onDelete: "set null" })];
        class Box extends registry.model("boxes", { id, version: t.integer().version(), up: n.references("boxes.id", cascade) }) {}
        class Tray extends registry.model("trays", { id, cups: () => hasMany(Cup, { cascade: "all" }) }) {}
        class Cup extends registry.model("cups", { id, tray_id: n.references("trays.id", cascade) }) {}
        class Rack extends registry.model("racks", { id }) {}
        class Label extends registry.model("labels", {
          id,
          rack_id: n.references("racks.id", clear),
          box_id: n.references("boxes.id", cascade),
          rack: () => belongsTo(Rack),
          box: () => belongsTo(Box),
        }) {}
        """
      And table "boxes" holds:
        | id | version | up   |
        | 1  | 1       | null |
        | 2  | 1       | 1    |
        | 3  | 1       | null |
      And table "trays" holds:
        | id |
        | 1  |
        | 2  |
      And table "cups" holds:
        | id | tray_id |
        | 1  | 1       |
        | 2  | 2       |
      And table "racks" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "labels" holds:
        | id | rack_id | box_id |
        | 1  | 1       | 3      |
        | 2  | 2       | null   |
        | 3  | null    | null   |
      And writes to "boxes, trays, cups, racks, labels" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Box], [Tray, "cups"], [Cup], [Rack], [Label, "rack", "box"]]);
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

    Scenario: A reference whose key the database clears becomes null, and other references stay
      Then `await after((o) => { session.delete(o.r1); return () => [o.l1.rack_id, o.l1.rack, o.l1.box.id, o.l2.rack.id]; })` matches `{ shown: ",,3,2", reads: [1, 1] }`
      And `await after((o) => { session.expire(o.l1, ["rack"]); session.delete(o.r1); return () => o.l1.$load("rack"); })` matches `{ shown: "null" }`
      And `await after((o) => { session.delete(o.b3); return () => [o.l1, o.l2].map((each) => untyped(inspect(each)).status); })` matches `{ shown: "deleted,persistent" }`

    Scenario: Objects that a rule cannot have reached are not read
      Then `await after((o) => { session.delete(o.r3); })` matches `{ reads: [0, 1] }`
      And `await after((o) => { session.delete(o.t1); })` matches `{ cups: "2:2", reads: [0, 1] }`
      And `await after((o) => { session.delete(o.c1); })` matches `{ reads: [0, 0] }`

    Scenario: A new or moved row goes with the parent whose rule cascades
      Then `await after((o) => { const label = session.add(new Label({ id: 4, box: o.b2 })); session.delete(o.b2); return () => inspect(label).status; })` matches `{ labels: "1:1:3 2:2:- 3:-:-", shown: "transient" }`
      And `await after((o) => { o.l2.box = o.b2; session.delete(o.b2); })` matches `{ labels: "1:1:3 3:-:-" }`
      And `await after((o) => { o.l3.rack = o.r3; session.delete(o.r3); })` matches `{ labels: "1:1:3 2:2:- 3:-:-" }`

    Scenario: A versioned row that is still there is a conflict, though a rule could have taken it
      Then `await after((o) => { session.delete(o.b1); session.delete(o.b2); })` matches `{ boxes: "3:1:-" }`
      And `after(async (o) => { await session.execute(update(Box.table).set({ version: 5 })); session.delete(o.b3); session.delete(o.b2); })` fails with StaleDataError saying "The DELETE of "boxes" matched 0 rows where 2 were expected"
      And `after(async (o) => { await session.execute(deleteFrom(Box.table).where(Box.table.c.id.eq(2))); session.delete(o.b2); })` fails with StaleDataError saying "The DELETE of "boxes""
      And `after(async (o) => { await session.execute(deleteFrom(Box.table).where(Box.table.c.id.eq(2))); session.delete(o.b2); session.delete(o.r3); })` fails with StaleDataError
      And `after((o) => { o.b3.version = 7; session.delete(o.b3); })` fails with StaleDataError
