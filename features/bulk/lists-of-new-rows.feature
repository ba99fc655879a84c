Feature: A new row joins the loaded list of its owner, however it comes by its foreign key

  Where the statement shows whose rows they are, only those owners' lists are loaded again. Where a default or an
  expression decides, or the join is not on the whole primary key, every list that may have gained a row is.

  Background:
    Given these models:
      """js
      const listing = { orderBy: (/** @type {any} */ c) => c.id, viewOnly: true };
      const by = (/** @type {any} */ join) => untyped(hasMany)(Crate, { ...listing, join });
      class Dock extends registry.model("joining_docks", {
        id: t.integer().primaryKey(),
        note: t.integer().nullable(),
        own: () => by((dock = untyped(0), crate = untyped(0)) => crate.dockId.eq(dock.id)),
        usual: () => by((dock = untyped(0), crate = untyped(0)) => crate.usualId.eq(dock.id)),
        home: () => by((dock = untyped(0), crate = untyped(0)) => crate.homeId.eq(dock.id)),
      }) {}
      class Bay extends registry.model("joining_bays", {
        line: t.integer().primaryKey(),
        place: t.integer().primaryKey(),
        spare: t.integer(),
        inLine: () => by((bay = untyped(0), crate = untyped(0)) => crate.dockId.eq(bay.line)),
        inSpare: () => by((bay = untyped(0), crate = untyped(0)) => and(crate.dockId.eq(bay.line), crate.place.eq(bay.spare))),
      }) {}
      class Ship extends registry.model("joining_ships", {
        id: t.uuid().primaryKey(),
        crates: () => by((ship = untyped(0), crate = untyped(0)) => crate.shipId.eq(ship.id)),
      }) {}
      class Crate extends registry.model("joining_crates", {
        id: t.integer().primaryKey(),
        dockId: t.integer().nullable(),
        usualId: t.integer().nullable().default(2),
        homeId: t.integer().nullable().serverDefault(1),
        place: t.integer().nullable(),
        shipId: t.uuid().nullable(),
      }) {}
      const uuid = (n = 0) => `00000000-0000-4000-8000-00000000000${n}`;
      const ids = (/** @type {any} */ list) => list.map(({ id = 0 }) => id);
      const loaded = async (/** @type {any} */ Model, /** @type {any} */ id, ...keys) => {
        const object = untyped(await session.getOne(Model, id));
        for (const key of keys) await object.$load(key);
        return object;
      };
      const adding = (/** @type {any} */ values) => untyped(insert(Crate).values(values));
      """
    And table "joining_docks" holds:
      | id |
      | 1  |
      | 2  |
    And table "joining_bays" holds:
      | line | place | spare |
      | 1    | 1     | 7     |
    And table "joining_ships" holds:
      | id        |
      | `uuid(1)` |
    And writes to "joining_docks, joining_ships, joining_crates" are expected

  Scenario: A foreign key that is left to a default of the model's or the server's
    Given docks is `[await loaded(Dock, 1, "usual", "home"), await loaded(Dock, 2, "usual", "home")]`
    When I run `await session.execute(adding({ id: 1 }))`
    Then `docks.map(({ usual, home }) => [ids(usual), ids(home)])` is `[[[], [1]], [[1], []]]`

  Scenario: A foreign key that is a named parameter, wherever its value is given
    Given dock is `await loaded(Dock, 1, "own")`
    And named is `adding({ id: param("n"), dockId: param("to") })`
    When I run `await session.execute(named, { n: 1, to: 2 }), await session.execute(named.params({ n: 2, to: 2 })), await session.execute(adding({ id: 3, dockId: 2 }))`
    Then no SELECT was sent
    When I run `await session.execute(named, { n: 4, to: 1 })`
    Then `ids(dock.own)` is `[4]`
    When I run `await session.execute(named, [{ n: 5, to: 2 }, { n: 6, to: 1 }])`
    Then `ids(dock.own)` is `[4, 6]`
    When I run `await session.execute(adding({ id: 7, dockId: param("to", { default: 1 }) }))`
    Then `ids(dock.own)` is `[4, 6, 7]`

  Scenario: A list that joins on a part of its owner's key, or on that and another column
    Given bay is `await loaded(Bay, [1, 1], "inLine", "inSpare")`
    When I run `await session.execute(adding([{ id: 1, dockId: 1, place: 7 }, { id: 2, dockId: 1, place: 3 }]))`
    Then `[bay.inLine, bay.inSpare].map(ids)` is `[[1, 2], [1]]`
    When I run `await session.execute(insert(Ship).values({ id: uuid(2) })), await session.query(Dock).update({ note: 1 })`
    Then no SELECT was sent

  Scenario: An owner with a UUID is asked about only for its own rows
    Given ship is `await loaded(Ship, uuid(1), "crates")`
    When I run `await session.execute(adding({ id: 1, shipId: uuid(2) }))`
    Then no SELECT was sent
    When I run `await session.execute(adding({ id: 2, shipId: uuid(1) }))`
    Then `ids(ship.crates)` is `[2]`

  Scenario: A list needs no loading after a write of its owner's other columns, a delete, or an unsynchronised write
    Given I run `await session.execute(adding([1, 2, 3, 4].map((id) => ({ id, dockId: 1 }))))`
    And dock is `await loaded(Dock, 1, "own")`
    When I run `await session.query(Dock).update({ note: 1 }), await session.query(Crate).filterBy({ id: 1 }).delete()`
    Then `ids(await dock.$load("own"))` is `[2, 3, 4]`
    And no SELECT was sent
    When I run `await session.query(Crate).filterBy({ id: 2 }).update({ dockId: 2 }, { synchronize: false })`
    Then `ids(dock.own)` is `[2, 3, 4]`
    And no SELECT was sent

  @requires:builtInSqlite
  Scenario: Text in a key is left to the database, whose collation may take another spelling for it
    Given I run:
      """js
      const local = createEngine("sqlite://");
      await local.execute(sql`CREATE TABLE zones (n INTEGER, name TEXT COLLATE NOCASE, PRIMARY KEY (n, name))`);
      await local.execute(sql`CREATE TABLE posts (id INTEGER PRIMARY KEY, n INTEGER, name TEXT COLLATE NOCASE)`);
      await local.execute(sql`INSERT INTO zones VALUES (1, 'north')`);
      const elsewhere = new Registry();
      class Post extends elsewhere.model("posts", { id: t.integer().primaryKey(), n: t.integer(), name: t.text() }) {}
      class Zone extends elsewhere.model("zones", {
        n: t.integer().primaryKey(),
        name: t.text().primaryKey(),
        posts: () => hasMany(Post, { join: (zone, post) => and(post.n.eq(zone.n), post.name.eq(zone.name)), viewOnly: true }),
      }) {}
      const owner = newSession({}, local);
      const zone = await owner.query(Zone).options(joinedLoad(Zone.c.posts)).one();
      """
    When I run `await owner.execute(insert(Post).values({ id: 1, n: 1, name: "NORTH" }))`
    Then `ids(zone.posts)` is `[1]`
    When I run `await owner.query(Zone).filterBy({ n: 1, name: "NORTH" }).delete()`
    Then `owner.has(zone)` is `false`
