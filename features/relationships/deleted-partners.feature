Feature: What a flush makes of objects that are related to deleted ones
  Deletes and orphans are decided at the flush, from how the objects will be related after it. It makes no difference what
  is loaded, and the flush reads only what it cannot trust memory to show. Nothing is left referring to a deleted object.

  @requires:timelyKeyChecks
  Rule: One to many, with no cascade

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Shelf extends registry.model("shelves", { id, jars: () => hasMany(Jar, { inverse: "shelf", orderBy: Jar.c.id }), cups: () => hasMany(Cup) }) {}
        class Jar extends registry.model("jars", { id, shelf_id: n.references("shelves.id"), shelf: () => belongsTo(Shelf), lids: () => hasMany(Lid) }) {}
        class Cup extends registry.model("cups", { id, shelf_id: n.references("shelves.id") }) {}
        class Lid extends registry.model("lids", { id, jar_id: n.references("jars.id"), jar: () => belongsTo(Jar, { cascade: "merge" }) }) {}
        """
      And table "shelves" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "jars" holds:
        | id | shelf_id |
        | 1  | 1        |
        | 2  | 2        |
        | 3  | null     |
      And table "cups" holds:
        | id | shelf_id |
        | 1  | 1        |
        | 2  | null     |
      And table "lids" holds:
        | id | jar_id |
        | 1  | null   |
      And writes to "shelves, jars, cups, lids" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Shelf, "jars", "cups"], [Jar, "shelf", "lids"], [Cup], [Lid, "jar"]]);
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

    Scenario: The children of a deleted parent lose it, and are read only if their list is not trusted
      Then `await after((o) => { session.delete(o.s1); })` matches `{ jars: "1:- 2:2 3:-", cups: "1:- 2:-", reads: [2, 0, 2] }`
      And `await after(async (o) => { await o.j1.$load("shelf"); session.delete(o.s1); return () => o.j1.shelf; })` matches `{ shown: "null" }`
      And `await after((o) => { session.delete(o.j1); })` matches `{ shelves: "1 2 3", reads: [1, 0, 1] }`
      And `await after((o) => { session.delete(o.l1); })` matches `{ reads: [0, 0, 0] }`
      And `await after((o) => { session.expunge(o.c1); session.delete(o.s1); })` matches `{ cups: "1:- 2:-" }`
      And `await after((o) => { session.delete(o.s1); session.delete(o.j1); })` matches `{ jars: "2:2 3:-" }`

    Scenario: An object that is given a parent which the flush deletes ends with none
      Then `await after((o) => { o.j2.shelf = o.s1; session.delete(o.s1); return () => o.j2.shelf; })` matches `{ jars: "1:- 2:- 3:-", shown: "null" }`
      And `await after((o) => { o.l1.jar = o.j1; session.delete(o.j1); })` matches `{ lids: "1:-" }`
      And `await after((o) => { o.s3.$add("cups", o.c1); session.delete(o.s3); })` matches `{ cups: "1:- 2:-" }`
      And `await after((o) => { o.c2.shelf_id = 3; session.delete(o.s3); })` matches `{ cups: "1:1 2:-" }`
      And `await after((o) => { session.add(new Cup({ id: 3, shelf_id: 3 })); session.delete(o.s3); })` matches `{ cups: "1:1 2:- 3:-" }`

    Scenario: A new object that was related to one whose DELETE has since been sent is saved without it
      Then `await after(async (o) => { const lid = new Lid({ id: 2, jar: o.j3 }); session.delete(o.j3); await session.flush(); session.add(lid); })` matches `{ lids: "1:- 2:-" }`
      And `await after(async (o) => { const shelf = new Shelf({ id: 4, cups: [o.c2] }); session.delete(o.c2); await session.flush(); session.add(shelf); })` matches `{ shelves: "1 2 3 4", cups: "1:1", writes: "INSERT" }`
      When I run:
        """js
        const [jar, cup] = [await session.getOne(Jar, 3), await session.getOne(Cup, 2)];
        const late = [new Lid({ id: 2, jar }), new Shelf({ id: 4, cups: [cup] })];
        session.delete(jar);
        session.delete(cup);
        await session.commit();
        session.addAll(late);
        await session.flush();
        """
      Then `[jar, cup, ...late].map((each) => untyped(inspect(each)).status)` is `["detached", "detached", "persistent", "persistent"]`
      And `untyped(late[0]).jar_id` is `null`

    Scenario: A reference with no save-update takes the key of a detached parent, and refuses a new one
      Then `after((o) => { o.l1.jar = new Jar({ id: 9 }); })` fails with FlushError saying "Lid.jar refers to a Jar that has no row and is not in the session"
      And `await after((o) => { session.expunge(o.j1); o.l1.jar = o.j1; return () => untyped(inspect(o.j1)).status; })` matches `{ lids: "1:1", shown: "detached", reads: [0, 0, 0] }`
      And `await after((o) => { o.l1.jar = session.add(new Jar({ id: 9 })); })` matches `{ lids: "1:9" }`

    Scenario: A member that was expunged is left out of its owner's flush, with no warning
      Then `await after((o) => { const cup = new Cup({ id: 3 }); o.s1.$add("cups", cup); session.expunge(cup); })` matches `{ cups: "1:1 2:-" }`
      And `await after((o) => { o.s1.$add("cups", o.c2); session.expunge(o.c2); })` matches `{ cups: "1:1 2:-" }`

    Scenario: A list that was edited while a member was in no session still reaches that member's row
      When I run:
        """js
        const other = newSession();
        const [first, second] = await other.query(Shelf).orderBy(Shelf.c.id).options(selectInLoad(Shelf.c.cups)).all();
        const cup = first.cups[0];
        await other.close();
        session.add(second);
        second.cups.push(cup);
        await session.flush();
        """
      Then `[inspect(cup).status, cup.shelf_id]` is `["persistent", 2]`
      When I run:
        """js
        await session.commit();
        await session.close();
        second.cups.pop();
        session.add(second);
        """
      Then after commit table "cups" holds:
        | id | shelf_id |
        | 1  | null     |
        | 2  | null     |

  @requires:timelyKeyChecks
  Rule: A reference may cascade to its parent

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Frame extends registry.model("frames", { id }) {}
        const frame_id = n.references("frames.id");
        class Photo extends registry.model("photos", { id, frame_id, frame: () => belongsTo(Frame, { cascade: "all" }) }) {}
        class Sketch extends registry.model("sketches", { id, frame_id, frame: () => belongsTo(Frame, { cascade: "all, delete-orphan" }) }) {}
        class Quilt extends registry.model("quilts", { id, frame_id, frame: () => belongsTo(Frame, { cascade: "all", passiveDeletes: true }) }) {}
        """
      And table "frames" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
        | 4  |
        | 5  |
      And table "photos" holds:
        | id | frame_id |
        | 1  | 1        |
      And table "sketches" holds:
        | id | frame_id |
        | 1  | 2        |
        | 2  | 3        |
        | 3  | null     |
      And table "quilts" holds:
        | id | frame_id |
        | 1  | 4        |
      And writes to "frames, photos, sketches, quilts" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Frame], [Photo, "frame"], [Sketch, "frame"], [Quilt, "frame"]]);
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

    Scenario: A delete cascade reaches the parent that the child would have had
      Then `await after((o) => { session.delete(o.p1); })` matches `{ frames: "2 3 4 5", reads: [0, 0, 2] }`
      And `await after((o) => { o.p1.frame = o.f5; session.delete(o.p1); })` matches `{ frames: "1 2 3 4", reads: [0, 0, 1] }`
      And `await after((o) => { o.p1.frame = null; session.delete(o.p1); })` matches `{ frames: "1 2 3 4 5" }`
      And `await after((o) => { o.p1.frame_id = null; session.delete(o.p1); })` matches `{ frames: "1 2 3 4 5", reads: [0, 0, 1] }`
      And `await after((o) => { o.p1.frame = new Frame({ id: 6 }); session.delete(o.p1); })` matches `{ frames: "1 2 3 4 5", writes: "DELETE" }`
      And `await after((o) => { session.addAll([new Frame({ id: 6 }), new Frame({ id: 7 }), new Quilt({ id: 6 })]); o.p1.frame_id = 6; session.delete(o.p1); })` matches `{ frames: "1 2 3 4 5 7", quilts: "1:4 6:-" }`
      And `await after((o) => { o.f5.id = 6; o.p1.frame_id = 6; session.delete(o.p1); })` matches `{ frames: "1 2 3 4" }`
      And `await after(async (o) => { await session.query(Photo).update({ frame_id: 5 }); session.delete(o.p1); })` matches `{ frames: "1 2 3 4" }`

    Scenario: Under passiveDeletes, a delete cascade reaches only a parent that is loaded
      Then `await after((o) => { session.expire(o.q1, ["frame"]); session.expunge(o.f4); session.delete(o.q1); })` matches `{ frames: "1 2 3 4 5", reads: [0, 0, 0] }`
      And `await after(async (o) => { await o.q1.$load("frame"); await session.commit(); session.delete(o.q1); })` matches `{ frames: "1 2 3 5", reads: [0, 0, 0] }`
      And `await after((o) => { o.q1.frame_id = 5; session.delete(o.q1); })` matches `{ frames: "1 2 3 4 5" }`

    Scenario: With delete-orphan on a reference, a parent goes unless another child takes it
      Then `await after((o) => { o.s1.frame = null; })` matches `{ frames: "1 3 4 5" }`
      And `await after((o) => { o.s1.frame_id = 5; })` matches `{ frames: "1 3 4 5", sketches: "1:5 2:3 3:-" }`
      And `await after((o) => { o.s1.frame = o.f3; o.s2.frame = o.f2; })` matches `{ frames: "1 2 3 4 5", sketches: "1:3 2:2 3:-" }`
      And `await after((o) => { o.s1.frame = null; o.s3.frame_id = 2; })` matches `{ frames: "1 2 3 4 5" }`
      And `await after((o) => { session.delete(o.s1); o.s3.frame = o.f2; })` matches `{ frames: "1 2 3 4 5", sketches: "2:3 3:2" }`
      And `await after((o) => { session.delete(o.s1); o.s3.frame = o.f2; session.delete(o.s3); })` matches `{ frames: "1 3 4 5" }`
      And `await after((o) => { session.delete(o.s1); session.addAll([new Sketch({ id: 4, frame_id: 2 })]); o.s3.frame = o.f2; session.delete(o.s3); })` matches `{ frames: "1 2 3 4 5" }`
      And `await after((o) => { const frame = new Frame({ id: 6 }); o.s3.frame = frame; o.s3.frame = null; })` matches `{ frames: "1 2 3 4 5" }`
      And `await after((o) => { o.s1.id = 9; })` matches `{ frames: "1 2 3 4 5", reads: [0, 0, 0] }`

  @requires:timelyKeyChecks
  Rule: One to one

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Car extends registry.model("cars", { id, motor: () => hasOne(Motor, { inverse: "car" }), key: () => hasOne(Key, { cascade: "all, delete-orphan" }), tag: () => hasOne(Tag) }) {}
        class Motor extends registry.model("motors", { id, car_id: n.unique().references("cars.id"), serial: n.unique(), car: () => belongsTo(Car) }) {}
        class Key extends registry.model("car_keys", { id, car_id: n.references("cars.id") }) {}
        class Tag extends registry.model("tags", { id: id.references("cars.id") }) {}
        """
      And table "cars" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "motors" holds:
        | id | car_id | serial |
        | 1  | 1      | 1      |
        | 2  | 2      | 2      |
        | 3  | null   | 3      |
      And table "car_keys" holds:
        | id | car_id |
        | 1  | 1      |
        | 2  | 2      |
        | 3  | null   |
      And table "tags" holds:
        | id |
        | 2  |
      And writes to "cars, motors, car_keys, tags" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Car, "motor", "key", "tag"], [Motor, "car"], [Key]]);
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

    Scenario: A partner that is replaced is read only if it is not known
      Then `await after((o) => { o.c1.key = o.k3; })` matches `{ car_keys: "2:2 3:1", reads: [1, 0, 1] }`
      And `await after((o) => { o.c1.key = null; })` matches `{ car_keys: "2:2 3:-", reads: [1, 0, 1] }`
      And `await after((o) => { o.c3.key = o.k3; })` matches `{ car_keys: "1:1 2:2 3:3" }`
      And `await after((o) => { o.c1.key = o.k3; o.c1.key = o.k1; })` matches `{ car_keys: "1:1 2:2 3:-" }`
      And `await after((o) => { o.c1.key = o.k2; o.c2.key = o.k1; })` matches `{ car_keys: "1:2 2:1 3:-" }`
      And `await after((o) => { o.c1.motor = o.m3; })` matches `{ motors: "1:-:1 2:2:2 3:1:3" }`
      And `await after((o) => { o.c1.motor = null; })` matches `{ motors: "1:-:1 2:2:2 3:-:3" }`
      And `await after(async (o) => { await session.query(Key).filterBy({ id: 3 }).update({ car_id: 3 }); o.c3.key = new Key({ id: 4 }); })` matches `{ car_keys: "1:1 2:2 4:3" }`
      And `await after((o) => { session.expunge(o.k1); o.c1.key = null; })` matches `{ car_keys: "2:2 3:-" }`

    Scenario: Deleting an owner reaches the partner that it has, and the one that it had
      Then `await after((o) => { session.delete(o.c1); })` matches `{ car_keys: "2:2 3:-", motors: "1:-:1 2:2:2 3:-:3", reads: [3, 1, 3] }`
      And `await after((o) => { o.c1.key = o.k3; session.delete(o.c1); })` matches `{ car_keys: "2:2" }`
      And `await after((o) => { o.c1.motor = o.m3; session.delete(o.c1); })` matches `{ motors: "1:-:1 2:2:2 3:-:3" }`
      And `await after((o) => { o.c3.key = o.k1; session.delete(o.c1); })` matches `{ car_keys: "1:3 2:2 3:-" }`

    Scenario: A foreign key that is in the primary key cannot be cleared
      Then `after((o) => { o.c2.tag = null; })` fails with FlushError saying "Tag.id is part of a primary key, and cannot be cleared. Give Car.tag the cascade"
      And `after((o) => { session.delete(o.c2); })` fails with FlushError saying "Tag.id is part of a primary key"

    Scenario: Partners swap by way of null, which no other unique column is given
      Then `await after((o) => { o.m1.car_id = 2; o.m2.car_id = 1; })` matches `{ motors: "1:2:1 2:1:2 3:-:3" }`
      And `await after((o) => { o.m1.car = o.c2; o.m2.car = o.c1; })` matches `{ motors: "1:2:1 2:1:2 3:-:3" }`
      And `await after((o) => { o.m1.car = o.c3; })` matches `{ motors: "1:3:1 2:2:2 3:-:3", writes: "UPDATE" }`
      And `await after((o) => { o.m1.car = null; o.m1.car = o.c1; o.m1.serial = 7; })` matches `{ motors: "1:1:7 2:2:2 3:-:3", writes: "UPDATE" }`
      And `after((o) => { o.m1.serial = 2; o.m2.serial = 1; })` fails with CircularDependencyError saying "(serial)"

    Scenario: A copy leaves a stored partner with the original
      Then `await after(async (o) => { await o.c1.$load("motor"); await o.m1.$load("car"); session.expire(o.c1, ["key", "tag"]); makeTransient(o.c1); session.add(o.c1.$set({ id: 9 })); return () => o.c1.motor; })` matches `{ motors: "1:1:1 2:2:2 3:-:3", cars: "1 2 3 9", shown: "null" }`
      And `await after(async (o) => { await o.m3.$load("car"); makeTransient(o.m3); session.add(o.m3.$set({ id: 9, serial: 9 })); return () => o.m3.car; })` matches `{ motors: /9:-:9/, shown: "null" }`
      And `await after(async (o) => { await o.m1.$load("car"); makeTransient(o.m1); session.add(o.m1.$set({ id: 9, serial: 9, car_id: 3 })); return async () => (await o.m1.$load("car")).id; })` matches `{ motors: "1:1:1 2:2:2 3:-:3 9:3:9", shown: "3" }`

  @requires:timelyKeyChecks
  Rule: Many to many

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Post extends registry.model("posts", {
          id,
          tags: () => hasMany(Tag, { through: tagged, inverse: "posts", cascade: "all, delete-orphan" }),
          files: () => hasMany(File, { through: attached, cascade: "delete" }),
        }) {}
        class Tag extends registry.model("tags", { id, posts: () => hasMany(Post, { through: tagged }) }) {}
        class File extends registry.model("files", { id }) {}
        const tagged = catalog.table("tagged", { post: id.references("posts.id"), tag: id.references("tags.id") });
        const attached = catalog.table("attached", { post: id.references("posts.id"), file: id.references("files.id") });
        """
      And table "posts" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "tags" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "files" holds:
        | id |
        | 1  |
        | 2  |
      And table "tagged" holds:
        | post | tag |
        | 1    | 1   |
        | 1    | 2   |
        | 2    | 2   |
      And table "attached" holds:
        | post | file |
        | 1    | 1    |
      And writes to "posts, tags, files, tagged, attached" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([[Post, "tags", "files"], [Tag, "posts"], [File]]);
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

    Scenario: A shared member is an orphan unless an owner that stays has it or takes it
      Then `await after((o) => { o.p1.$remove("tags", o.t1); o.p3.$add("tags", o.t1); })` matches `{ tags: "1 2 3", tagged: "1:2 2:2 3:1" }`
      And `await after((o) => { o.p1.$remove("tags", o.t1); o.p3.$add("tags", o.t1); session.delete(o.p3); })` matches `{ tags: "2 3", tagged: "1:2 2:2" }`
      And `await after((o) => { o.t1.$remove("posts", o.p1); o.p3.$add("files", o.f2); })` matches `{ tags: "2 3", attached: "1:1 3:2" }`
      And `await after((o) => { o.p1.$remove("tags", o.t2); session.delete(o.p2); })` matches `{ tags: "1 3", tagged: "1:1" }`
      And `await after((o) => { o.p1.$remove("tags", o.t1); session.add(new Post({ id: 4, tags: [o.t1] })); })` matches `{ tags: "1 2 3", tagged: "1:2 2:2 4:1" }`
      And `await after((o) => { o.p1.$remove("tags", o.t3); })` matches `{ tags: "1 2 3" }`
      And `await after((o) => { o.p1.$remove("files", o.f1); o.p2.$remove("tags", o.t2); })` matches `{ files: "1 2", attached: "", tags: "1 2 3" }`

    Scenario: A new member is saved only with an owner that stays
      Then `await after((o) => { const tag = new Tag({ id: 4 }); o.p1.$add("tags", tag); o.p1.$remove("tags", tag); })` matches `{ tags: "1 2 3", writes: "" }`
      And `await after((o) => { const tag = new Tag({ id: 4 }); o.p1.$add("tags", tag); o.p2.$add("tags", tag); o.p1.$remove("tags", tag); })` matches `{ tags: "1 2 3 4", tagged: "1:1 1:2 2:2 2:4" }`
      And `await after((o) => { o.p3.$add("tags", new Tag({ id: 4 })); session.delete(o.p3); })` matches `{ tags: "1 2 3" }`
      And `await after((o) => { const tag = new Tag({ id: 4 }); o.p3.$add("tags", tag); o.p2.$add("tags", tag); session.delete(o.p3); })` matches `{ tags: "1 2 3 4", tagged: "1:1 1:2 2:2 2:4" }`

    Scenario: A delete cascade takes the members that the owner would have had
      Then `await after((o) => { session.delete(o.p1); })` matches `{ tags: "2 3", files: "2", tagged: "2:2", attached: "", reads: [3, 1, 3] }`
      And `await after((o) => { o.p1.$remove("files", o.f1); session.delete(o.p1); })` matches `{ files: "1 2" }`
      And `await after((o) => { o.p3.$add("files", o.f2); o.p3.$add("tags", o.t3); session.delete(o.p3); })` matches `{ files: "1", tags: "1 2" }`
      And `await after((o) => { o.p1.files = [o.f2]; session.delete(o.p1); })` matches `{ files: "1" }`
      And `await after((o) => { o.p2.$add("files", o.f1); session.delete(o.p1); })` matches `{ files: "2", attached: "" }`

    Scenario: No link is written to a member that is deleted, or that is in no session
      Then `await after((o) => { o.p2.$add("files", o.f2); session.delete(o.f2); })` matches `{ attached: "1:1", files: "1" }`
      And `await after(async (o) => { const post = new Post({ id: 4, files: [o.f2] }); session.delete(o.f2); await session.flush(); session.add(post); })` matches `{ attached: "1:1", posts: "1 2 3 4" }`
      And `await after((o) => { session.expunge(o.f2); o.p2.$add("files", o.f2); })` matches `{ attached: "1:1 2:2" }`
      And `await after((o) => { o.p2.$add("files", new File({ id: 3 })); })` matches `{ attached: "1:1", files: "1 2" }`
      And a warning says "Post.files holds an object that is not in the session"
      When I run:
        """js
        const [owner, file] = [await session.getOne(Post, 1), (await session.getOne(File, 1))];
        await owner.$load("files");
        const late = new Post({ id: 4, files: [file] });
        session.delete(file);
        await session.commit();
        owner.$add("files", session.add(new File({ id: 1 })));
        await session.flush();
        owner.$remove("files", file);
        session.add(late);
        """
      Then after commit table "attached" holds:
        | post | file |
        | 1    | 1    |
