Feature: Which rows a list speaks for

  A list that was loaded whole stands for every member that its session can see, so to assign it lets go of rows that a
  statement has added since. One that a condition or a limit of its own cut short stands only for what it shows.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const box_id = t.integer().nullable().references("boxes.id");
      const orderBy = (c) => c.id;
      class Box extends registry.model("boxes", {
        id,
        pins: () => hasMany(Pin, { orderBy }),
        toys: () => hasMany(Toy, { orderBy }),
        dolls: () => hasMany(Doll, { orderBy }),
        tags: () => hasMany(Tag, { through: Link, orderBy }),
      }) {}
      class Pin extends registry.model("pins", { id, box_id }) {}
      class Toy extends registry.model("toys", { id, box_id, kind: t.varchar(9) }, { discriminator: "kind", identity: "toy" }) {}
      class Doll extends Toy.subclass({ identity: "doll" }, {}) {}
      class Tag extends registry.model("tags", { id }) {}
      class Link extends registry.model("links", { box_id: id.references("boxes.id"), tag_id: id.references("tags.id") }) {}
      registry.add(Doll);
      /** Loads a list, has a statement put 9 in it, and assigns it nothing. Gives the members that are left in the database. */
      const left = async (key = "", option = untyped(null), ...criteria) => {
        const own = newSession({ criteria });
        const box = untyped(await own.query(Box).options(...[option ?? selectInLoad(untyped(Box.c)[key])].flat()).one());
        const [table, row] = untyped({ pins: [Pin.table, { id: 9 }], tags: [Link.table, { tag_id: 9 }] })[key] ?? [Toy.table, { id: 9, kind: "doll" }];
        await own.execute(insert(table).values({ ...row, box_id: 1 }));
        box[key] = [];
        const member = table.c[key === "tags" ? "tag_id" : "id"];
        const rows = await own.query(member).filter(table.c.box_id.eq(1)).orderBy(member).all();
        await own.close();
        return rows.map((each) => untyped(each)[0]);
      };
      const b = Box.c;
      const [somePins, someToys, someLinks] = [withLoaderCriteria(Pin, Pin.c.id.gt(1)), withLoaderCriteria(Toy, Toy.c.id.gt(1)), withLoaderCriteria(Link, Link.c.tag_id.gt(1))];
      """
    And table "boxes" holds:
      | id |
      | 1  |
    And table "pins" holds:
      | id | box_id |
      | 1  | 1      |
      | 2  | 1      |
      | 3  | 1      |
    And table "toys" holds:
      | id | box_id | kind |
      | 1  | 1      | doll |
      | 2  | 1      | doll |
      | 3  | 1      | doll |
    And table "tags" holds:
      | id |
      | 1  |
      | 2  |
      | 9  |
    And table "links" holds:
      | box_id | tag_id |
      | 1      | 1      |
      | 1      | 2      |
    And writes to "pins, toys, links" are expected

  Scenario: A whole list, in any order, lets go of every row that the session's criteria show
    Then `await left("pins")` is `[]`
    And `await left("pins", selectInLoad(b.pins).orderBy(Pin.c.id.desc()))` is `[]`
    And `await left("pins", null, somePins)` is `[1]`
    And `await left("toys", null, someToys)` is `[1]`
    And `await left("dolls", null, someToys)` is `[1]`
    And `await left("tags", null, someLinks)` is `[1]`

  Scenario: A list that its own load cut short lets go of what it shows, and of nothing else
    Then `await left("pins", selectInLoad(b.pins.and(Pin.c.id.gt(1))))` is `[1, 9]`
    And `await left("pins", selectInLoad(b.pins).limit(1))` is `[2, 3, 9]`
    And `await left("pins", [selectInLoad(b.pins), somePins])` is `[1, 9]`
    And `await left("pins", selectInLoad(b.pins.and(Pin.c.id.lt(3))), somePins)` is `[1, 3, 9]`
    And `await left("toys", selectInLoad(b.toys.and(Toy.c.id.lt(3))), someToys)` is `[1, 3, 9]`
    And `await left("toys", [selectInLoad(b.toys), someToys])` is `[1, 9]`
    And `await left("tags", [selectInLoad(b.tags), someLinks])` is `[1, 9]`

  Scenario: A list that the query's own join filled lets go of what it shows
    Given box is `await session.query(Box).join(b.pins).filter(Pin.c.id.eq(2)).options(containsEager(b.pins)).one()`
    When I run `await session.execute(insert(Pin.table).values({ id: 9, box_id: 1 })), box.pins = []`
    Then after commit table "pins" holds:
      | id | box_id |
      | 1  | 1      |
      | 2  | null   |
      | 3  | 1      |
      | 9  | 1      |
