Feature: Declaring relationships

  A relationship finds its join from the foreign keys, or from its options. One that cannot work is refused, by an error
  that names it and the option to change.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey();
      const to = (table) => t.integer().nullable().references(table + ".id");
      const { many, one, parent } = untyped({ many: hasMany, one: hasOne, parent: belongsTo });
      const m = untyped({});
      /** Declares shelves, boxes and their links in `m`, with these further fields. */
      const declare = (shelf = {}, box = {}, link = {}) => {
        const own = untyped(new Registry());
        m.Shelf = own.model("shelves", { id, size: t.integer(), ...shelf });
        m.Box = own.model("boxes", { id, shelf_id: to("shelves"), size: t.integer(), name: t.text(), ...box });
        m.links = own.table("links", { s: to("shelves"), b: to("boxes"), ...link });
        own.configure();
        return untyped(inspect(m.Shelf).relationships);
      };
      const joined = (along) => String(select(along.property.mapper.class).join(along)).replace(/["`]/g, "").replace(/\s+/g, " ").replace(/.*? JOIN /, "");
      declare();
      """

  Scenario: Each kind of relationship checks its options
    Then `many(m.Box, { nullable: true })` fails with ArgumentError saying "hasMany() has no option "nullable". Its options are: inverse, cascade, foreignKeys, join, where, orderBy, lazy, passiveDeletes, viewOnly, through, queryClass, position, ignoreDuplicates."
    And `one(m.Box, { through: m.links })` fails with ArgumentError saying "hasOne() has no option "through"... passiveDeletes, viewOnly."
    And `parent(m.Box, { position: "size" })` fails with ArgumentError saying "belongsTo() has no option "position"... viewOnly, nullable."
    And `many(m.Box, { lazy: true })` fails with ArgumentError saying "lazy must be one of: "lazy", "joined", "selectIn", "subquery", "noload", "dynamic"."
    And `one(m.Box, { lazy: "dynamic" })` fails with ArgumentError saying ""subquery", "noload"."
    And `many(m.Box, { passiveDeletes: "all" })` fails with ArgumentError saying "passiveDeletes must be one of: true, false."
    And `many(m.Box, { viewOnly: 1 })` fails with ArgumentError saying "viewOnly must be one of: true, false."
    And `many(m.Box, { inverse: m.Box.c.id })` fails with ArgumentError saying "inverse is the key"
    And `many(m.Box, { through: m.links, ignoreDuplicates: 1 })` fails with ArgumentError saying "ignoreDuplicates must be one of: true, false."
    And `many(m.Box, { ignoreDuplicates: true })` fails with ArgumentError saying "Give it through"
    And `many(m.Box, { through: m.links, ignoreDuplicates: true, viewOnly: true })` fails with ArgumentError saying "no viewOnly"
    And `many(m.Box, { position: m.Box.c.size })` fails with ArgumentError saying "position is the key"
    And `many(m.Box, { position: "size", through: m.links })` fails with ArgumentError saying "map the link table"
    And `many(m.Box, { position: "size", orderBy: m.Box.c.id })` fails with ArgumentError saying "Leave out orderBy"
    And `many(m.Box, { position: "size", viewOnly: true })` fails with ArgumentError saying "Leave out orderBy"
    And `declare({ boxes: () => many(m.Box, { position: "name" }) })` fails with MappingError saying "boxes.name is not"
    And `declare({ boxes: () => many(m.Box, { position: "id" }) })` fails with MappingError saying "boxes.id is not"
    And `declare({ boxes: () => many(m.Box, { position: "p" }) }, { p: t.integer().computed(sql`size`) })` fails with MappingError saying "boxes.p is not"
    And `declare({ boxes: () => many(m.Box, { position: "p" }) }, { p: queryExpression(t.integer()) })` fails with MappingError saying "boxes.p is not"
    And `declare({ boxes: () => many(m.Box, { where: () => true }) })` fails with ArgumentError saying "where"
    And `declare({ boxes: () => many(m.Box, { orderBy: "size" }) })` fails with ArgumentError saying "orderBy"
    And `declare({ boxes: () => many(m.Box, { orderBy: m.Box }) })` fails with ArgumentError saying "where or orderBy takes ... not the class boxes"

  Scenario: A cascade is a list of words, and each stands for itself
    Given cascades is `(options) => Object.entries(declare({ boxes: () => many(m.Box, options) }).boxes.cascade).flatMap(([name, on]) => (on ? [name] : []))`
    Then `cascades({})` is `["saveUpdate", "merge"]`
    And `cascades({ viewOnly: true })` is `[]`
    And `["none", "save-update", "merge", "delete", "expunge", "refresh-expire"].map((cascade) => cascades({ cascade }))` is `[[], ["saveUpdate"], ["merge"], ["delete"], ["expunge"], ["refreshExpire"]]`
    And `cascades({ cascade: " merge ,delete-orphan" })` is `["delete", "deleteOrphan", "merge"]`
    And `cascades({ cascade: "all" })` is `["saveUpdate", "delete", "expunge", "refreshExpire", "merge"]`
    And `cascades({ cascade: ["all"] })` fails with ArgumentError saying "cascade is a string"
    And `cascades({ cascade: "all, remove" })` fails with ArgumentError saying "A cascade must be one of: "save-update", "merge", "delete", "delete-orphan", "expunge", "refresh-expire", "all", "none"."
    And `declare({ boxes: () => many(m.Box) }).boxes` matches `{ kind: "relationship", lazy: "lazy", viewOnly: false, holdsKey: false, collection: true, inverse: undefined }`

  Scenario: Two relationships are inverses only if each leads back, and one holds the key
    Given boxes is `() => many(m.Box, { inverse: "shelf" })`
    Then `declare({ boxes }, { shelf: () => parent(m.Shelf) }).boxes.inverse.inverse.key` is `"boxes"`
    And `declare({ boxes }, { shelf: t.text() })` fails with MappingError saying "The inverse of shelves.boxes must be a relationship of boxes that leads back to it, and "shelf" is not"
    And `declare({ boxes }, { up: to("boxes"), shelf: () => parent(m.Box) })` fails with MappingError saying "The inverse of shelves.boxes"
    And `declare({ boxes, others: () => many(m.Box) }, { shelf: () => parent(m.Shelf, { inverse: "others" }) })` fails with MappingError saying "The inverse of shelves.boxes"
    And `declare({ boxes }, { shelf: () => one(m.Shelf) })` fails with MappingError saying "shelves.boxes and boxes.shelf cannot be inverses"
    And `declare({ box: () => parent(m.Box, { inverse: "shelf" }) }, { shelf: () => parent(m.Shelf) })` fails with MappingError saying "cannot be inverses"
    And `declare({ boxes }, { shelf: () => many(m.Shelf, { through: m.links }) }).boxes.inverse.key` is `"shelf"`
    And `joined(m.Shelf.c.boxes)` matches `/links.*shelves\.id = links\.s/`
    And `declare({ boxes: () => many(m.Box) }, { up: to("boxes"), boxes: () => many(m.Box), box: () => parent(m.Box, { inverse: "boxes" }) }).boxes.inverse` is `undefined`

  Scenario: A relationship follows the one foreign key that fits, or the columns that it names
    Given boxes is `(options) => ({ boxes: () => many(m.Box, options()) })`
    And on is `(shelf, box, link) => (declare(shelf, box, link), joined(m.Shelf.c.boxes).replace(/.* ON /, ""))`
    Then `on(boxes(() => ({})), { later: to("later"), up: to("boxes") })` is `"shelves.id = boxes.shelf_id"`
    And `on(boxes(() => ({})), { spare: to("shelves") })` fails with AmbiguousForeignKeysError saying "shelves.boxes could follow several foreign keys from boxes to shelves"
    And `on(boxes(() => ({})), { shelf_id: t.integer() })` fails with NoForeignKeysError saying "shelves.boxes needs a foreign key from boxes to shelves"
    And `on(boxes(() => ({ foreignKeys: m.Box.c.spare })), { spare: to("shelves") })` is `"shelves.id = boxes.spare"`
    And `on(boxes(() => ({ foreignKeys: m.Box.c.size })))` is `"shelves.id = boxes.size"`
    And `on(boxes(() => ({ foreignKeys: m.Box.c.fit })), { fit: t.integer().references("shelves.size") })` is `"shelves.size = boxes.fit"`
    And `on(boxes(() => ({ foreignKeys: [m.Box.c.shelf_id, m.Box.c.size] })))` fails with NoForeignKeysError
    And `on(boxes(() => ({ foreignKeys: m.Shelf.c.size })))` fails with NoForeignKeysError
    And `on(boxes(() => ({ foreignKeys: [m.Box.c.size, m.Box.c.size.plus(1)] })))` fails with ArgumentError saying "The foreignKeys of shelves.boxes must be columns"
    And `on(boxes(() => ({ foreignKeys: [undefined] })))` fails with ArgumentError saying "foreignKeys"
    And `on(boxes(() => ({ inverse: "shelf" })), { spare: to("shelves"), shelf: () => parent(m.Shelf, { foreignKeys: m.Box.c.spare }) })` is `"shelves.id = boxes.spare"`
    And `on(boxes(() => ({ through: m.links })), {}, { s2: to("shelves") })` fails with AmbiguousForeignKeysError saying "from links to shelves"
    And `on(boxes(() => ({ through: m.links })), {}, { b2: to("boxes") })` fails with AmbiguousForeignKeysError saying "from links to boxes"
    And `on(boxes(() => ({ through: m.links, foreignKeys: m.links.c.s2, inverse: "shelves" })), { shelves: () => many(m.Shelf, { foreignKeys: m.links.c.b2 }) }, { s2: to("shelves"), b2: to("boxes") })` is `"links.b2 = boxes.id"`
    And `joined(m.Shelf.c.boxes)` matches `/shelves\.id = links\.s2/`
    And `on(boxes(() => ({ through: select(m.links).subquery() })))` fails with MappingError saying "shelves.boxes must go through a table or a model"
    And `on(boxes(() => ({ through: "links" })))` fails with ArgumentError saying "through"
    And `on(boxes(() => ({ through: m.links, join: literal(true) })))` fails with MappingError saying "shelves.boxes takes through or join"
    And `on(boxes(() => ({ through: m.links, ignoreDuplicates: true })))` fails with MappingError saying "shelves.boxes has ignoreDuplicates, so the two foreign keys of "links""

  Scenario: A written join is a criterion or a function, and must equate columns unless it is only viewed
    Given boxes is `(join, viewOnly) => ({ boxes: () => many(m.Box, { join: join(), viewOnly }) })`
    And on is `(shelf, box) => (declare(shelf, box), joined(m.Shelf.c.boxes).replace(/.* ON /, ""))`
    Then `on(boxes(() => m.Box.c.size.eq(m.Shelf.c.size)))` is `"shelves.size = boxes.size"`
    And `on(boxes(() => (shelf, box) => and(box.name.isNull(), box.size.eq(shelf.id), shelf.size.lt(box.id))))` is `"shelves.id = boxes.size AND boxes.name IS NULL AND shelves.size < boxes.id"`
    And `on(boxes(() => (shelf, box) => box.size.lt(shelf.size)))` fails with MappingError saying "The join of shelves.boxes equates no columns"
    And `on(boxes(() => (shelf, box) => and(box.size.eq(box.id), shelf.size.eq(shelf.id), box.size.eq(shelf.size.plus(1)))))` fails with MappingError saying "equates no columns"
    And `on(boxes(() => (shelf, box) => box.size.lt(shelf.size), true))` is `"boxes.size < shelves.size"`
    And `on(boxes(() => m.Box))` fails with ArgumentError saying "The join of shelves.boxes takes a criterion"
    And `on(boxes(() => () => true))` fails with ArgumentError saying "The join of shelves.boxes"
    And `declare({ peers: () => many(m.Shelf, { join: m.Shelf.c.size.eq(m.Shelf.c.id) }) })` fails with MappingError saying "shelves.peers joins a table to itself"
    And `declare({ peers: () => many(m.Shelf, { join: (own, peer) => peer.size.eq(own.id) }) }).peers.key` is `"peers"`
    And `on({ boxes: () => many(m.Box, { inverse: "shelf" }) }, { shelf: () => parent(m.Shelf, { join: (box, shelf) => box.size.eq(shelf.size) }) })` is `"shelves.size = boxes.size"`
    And `on({ boxes: () => many(m.Box, { inverse: "shelf", foreignKeys: m.Box.c.shelf_id }) }, { shelf: () => parent(m.Shelf, { join: (box, shelf) => box.size.eq(shelf.size) }) })` is `"shelves.id = boxes.shelf_id"`

  Scenario: The key that joins a subclass's table to its parent's is not a relationship's
    Given I run:
      """js
      const own = untyped(new Registry());
      const Person = own.model("people", { id, kind: t.text() }, { discriminator: "kind" });
      const Clerk = Person.subclass({ table: "clerks" }, { boss_id: to("people"), boss: () => parent(Person) });
      const Cook = Person.subclass({ table: "cooks" }, { own_id: id.references("people.id"), boss_id: t.integer(), boss: () => parent(Person, { foreignKeys: Cook.c.boss_id }) });
      const Pilot = Person.subclass(
        { table: "pilots", inheritCondition: (pilot, person) => pilot.own_id.eq(person.id) },
        { own_id: id.references("people.id"), boss_id: to("people"), boss: () => parent(Person) },
      );
      const on = (Model) => String(select(Model).filter(Model.c.boss.has())).replace(/["`]/g, "");
      """
    Then `[Clerk, Cook, Pilot].map(on)` matches `[/clerks\.boss_id = people_\d\.id/, /cooks\.boss_id = people_\d\.id/, /pilots\.boss_id = people_\d\.id/]`

  Scenario: A hybrid joins one object of another model
    Given through is `(key) => () => hybrid(m.Shelf.c.size, { join: m.Box.c[key] })`
    Then `declare({}, { up: to("boxes"), box: () => parent(m.Box), room: through("box") })` fails with MappingError saying "The join of boxes.room"
    And `declare({}, { shelves: () => many(m.Shelf, { through: m.links }), room: through("shelves") })` fails with MappingError saying "The join of boxes.room"
    And `declare({}, { room: through("size") })` fails with MappingError saying "The join of boxes.room"

  Scenario: An association proxy checks its options against its relationship
    Given proxy is `untyped(associationProxy)`
    And proxied is `(relationship, attribute, options) => declare({ held: relationship, names: () => proxy("held", attribute(), options) })`
    Then `proxy("", m.Box.c.name)` fails with ArgumentError saying "The key of a proxy's relationship"
    And `proxy("held", m.Box.c.name, { creator: 1 })` fails with ArgumentError saying "associationProxy() has no option "creator". Its options are: create, one."
    And `proxy("held", m.Box.c.name, { one: 1 })` fails with ArgumentError saying "one must be one of: true, false."
    And `proxy("held", m.Box.c.name, { create: {} })` fails with ArgumentError saying "create is a function"
    And `proxy("held")` fails with ArgumentError saying "such as Item.c.name, not undefined"
    And `proxied(t.text(), () => m.Box.c.name)` fails with MappingError saying "shelves.names is a proxy, and shelves.held is not a relationship that can be loaded."
    And `proxied(() => many(m.Box, { lazy: "dynamic" }), () => m.Box.c.name)` fails with MappingError saying "can be loaded"
    And `proxied(() => many(m.Box), () => m.Shelf.c.size)` fails with MappingError saying "shelves.held leads to boxes, which does not have shelves.size"
    And `proxied(() => many(m.Box), () => m.Box.c.name, { one: true })` fails with MappingError saying "shelves.held holds a list. Drop { one: true }"
    And `proxied(() => one(m.Box), () => m.Box.c.name, { one: false })` fails with MappingError saying "shelves.held holds one object. Add { one: true }"

  Scenario: One column is enough to name a foreign key of several
    Given I run:
      """js
      const own = untyped(new Registry());
      const Seat = own.model("seats", { line: id, place: id });
      const keys = ["a", "b"].map((place) => foreignKey(["line", place], "seats", ["line", "place"]));
      const Ticket = own.model("tickets", { id, line: t.integer(), a: t.integer(), b: t.integer(), seat: () => parent(Seat, { foreignKeys: Ticket.c.b }) }, { constraints: keys });
      """
    Then `joined(Ticket.c.seat)` is `"seats ON tickets.line = seats.line AND tickets.b = seats.place"`
