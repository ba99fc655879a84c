Feature: Children that the session does not manage
  A view, a list that is never loaded and a list on another foreign key do nothing to a deleted parent's children, so the
  objects follow the database's rule. To part a child from its parent clears as few of its columns as will do.

  @requires:foreignKeyActions
  Rule: Rules beside relationships

    Background:
      Given these models:
        """js
        const [id, n, clear] = [t.integer().primaryKey(), t.integer().nullable(), untyped({ onDelete: "set null" })];
        class Van extends registry.model("vans", { id, seen: () => hasMany(Parcel, { viewOnly: true }) }) {}
        class Ship extends registry.model("ships", { id, parcels: () => hasMany(Parcel, { lazy: "noload" }) }) {}
        class Depot extends registry.model("depots", { id, sent: () => hasMany(Parcel, { foreignKeys: [Parcel.c.origin] }) }) {}
        class Parcel extends registry.model("parcels", {
          id,
          van: n.references("vans.id", clear),
          ship: n.references("ships.id", clear),
          origin: n.references("depots.id"),
          goal: n.references("depots.id", clear),
          version: t.integer().version(),
        }) {}
        """
      And table "vans" holds:
        | id |
        | 1  |
      And table "ships" holds:
        | id |
        | 1  |
      And table "depots" holds:
        | id |
        | 1  |
        | 2  |
      And table "parcels" holds:
        | id | van | ship | origin | goal | version |
        | 1  | 1   | 1    | 1      | 2    | 4       |
      And writes to "vans, ships, depots, parcels" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Van, Ship, Depot, Parcel]);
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

    Scenario: An object follows a rule that no relationship has forestalled
      Then `await after((o) => { session.delete(o.v1); return () => o.p1.van; })` matches `{ shown: "null", writes: "DELETE" }`
      And `await after((o) => { session.delete(o.s1); return () => o.p1.ship; })` matches `{ shown: "null", writes: "DELETE" }`
      And `await after((o) => { session.delete(o.d2); return () => o.p1.goal; })` matches `{ shown: "null", writes: "DELETE" }`

    Scenario: A versioned child that a list takes has its version read if need be
      Then `await after((o) => { session.expire(o.p1); o.d2.$add("sent", o.p1); })` matches `{ parcels: "1:1:1:2:2:5" }`

    Scenario: A loaded list is in doubt once any new row has named its owner by key
      Then `await after(async (o) => { await o.d2.$load("sent"); session.addAll([new Parcel({ id: 2 }), new Parcel({ id: 3, origin: 2 })]); await session.flush(); session.delete(o.d2); })` matches `{ parcels: /3:-:-:-:-:2$/ }`

  @requires:timelyKeyChecks
  Rule: Keys whose columns are all shared or required

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        const toBay = () => ({ constraints: [foreignKey(["org", "no"], "bays", ["org", "no"])] });
        class Bay extends registry.model("bays", { org: id, no: id }) {}
        catalog.table("numbers", { id });
        class Crate extends registry.model("crates", { id, org: t.integer(), no: t.integer().nullable().references("numbers.id"), bay: () => belongsTo(Bay) }, toBay()) {}
        class Lamp extends registry.model("lamps", { id, org: t.integer(), no: t.integer(), bay: () => belongsTo(Bay) }, toBay()) {}
        class Slot extends registry.model("slots", { id, org: id, no: t.integer(), bay: () => belongsTo(Bay) }, toBay()) {}
        """
      And table "bays" holds:
        | org | no |
        | 1   | 1  |
      And table "numbers" holds:
        | id |
        | 1  |
      And table "crates" holds:
        | id | org | no |
        | 1  | 1   | 1  |
      And table "lamps" holds:
        | id | org | no |
        | 1  | 1   | 1  |
      And table "slots" holds:
        | id | org | no |
        | 1  | 1   | 1  |
      And writes to "crates, lamps, slots" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Crate, Lamp, Slot]);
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

    Scenario: The nullable column is cleared though it is shared, and a key with none cannot be cleared
      Then `await after((o) => { o.c1.bay = null; })` matches `{ crates: "1:1:-" }`
      And `after((o) => { o.l1.bay = null; })` fails with NotNullViolationError
      And `after((o) => { o.s1.bay = null; })` fails with FlushError saying "is part of a primary key"
