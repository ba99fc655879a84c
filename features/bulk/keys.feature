Feature: A bulk write finds its objects by whatever kind of key they have

  A key may have several columns, be a UUID, come from a default of the server's, or have another name in a subclass's
  table. Loaded objects and returned rows are the same as with a plain integer.

  Background:
    Given these models:
      """js
      class Seat extends registry.model("keyed_seats", {
        line: t.integer().primaryKey(),
        place: t.integer().primaryKey().serverDefault(1),
        tag: t.varchar(9).nullable().unique(),
        price: t.decimal(6, 2).default("0"),
        doc: t.json().nullable(),
        visits: t.bigint().version(),
      }) {}
      class Device extends registry.model(
        "keyed_devices",
        { id: t.uuid().primaryKey(), kind: t.varchar(9), site: t.integer().default(0) },
        { discriminator: "kind", identity: "device" },
      ) {}
      class Pump extends Device.subclass(
        { identity: "pump", table: "keyed_pumps", inheritCondition: (own, parent) => and(own.deviceId.eq(parent.id), own.ownSite.eq(parent.site)) },
        { deviceId: t.uuid().primaryKey(), ownSite: t.integer(), flow: t.integer().default(0) },
      ) {}
      registry.add(Pump);
      const uuid = (n = 0) => `00000000-0000-4000-8000-00000000000${n}`;
      const rows = async (/** @type {any} */ statement, params = untyped(undefined)) => untyped(await session.execute(statement, params)).all();
      const seats = untyped(session.query(Seat));
      """
    And table "keyed_seats" holds:
      | line | place | tag | price | doc     | visits |
      | 1    | 1     | a   | 10.00 | null    | 1      |
      | 1    | 2     | b   | 20.00 | {"n":1} | 1      |
    And writes to "keyed_seats, keyed_devices, keyed_pumps" are expected
    And first is `await session.getOne(Seat, [1, 1])`
    And second is `await session.getOne(Seat, [1, 2])`

  Scenario: One column of a key can be updated, and the rows are returned under their new keys
    Then `await rows(update(Seat).set({ line: Seat.c.line.plus(4) }).filterBy({ place: 2 }).returning(Seat, Seat.c.line))` is `[[second, 5]]`
    And `[second.line, second.visits, await session.get(Seat, [5, 2])]` is `[5, 2n, second]`
    When I run `await seats.filterBy({ line: 1 }).update({ tag: "c" })`
    Then `[first.tag, second.tag]` is `["c", "b"]`

  Scenario: A row that leaves a part of its key to the server's default is found by that
    Then `(await rows(insert(Seat).returning(Seat), [{ line: 2 }, { line: 3 }])).map(([seat] = untyped([])) => [seat.line, seat.place])` is `[[2, 1], [3, 1]]`
    When repricing is `insert(Seat).onConflictDoUpdate({ set: (incoming) => ({ price: incoming.price }), where: (incoming) => incoming.price.gt(Seat.c.price) })`
    Then `await rows(repricing.returning(Seat.c.line, Seat.c.price), [{ line: 1, price: "5" }, { line: 2, price: "5" }])` is `[[2, "5.00"]]`
    And `await rows(repricing.returning(Seat), [{ line: 1, price: "15" }])` is `[[first]]`
    And `[first.price, first.visits, second.price]` is `["15.00", 2n, "20.00"]`

  Scenario: A row whose unique value is null meets no other, and is returned in its place
    Given tagging is `insert(Seat).onConflictDoUpdate({ target: [Seat.c.tag], set: (incoming) => ({ price: incoming.price }), where: Seat.c.price.gt("0") })`
    And given is `["y", "b", null, "z"].map((tag, at) => ({ line: 9 - at, place: 5, tag, price: "7" }))`
    Then `(await rows(tagging.returning(Seat), given)).map(([seat] = untyped([])) => seat.line)` is `[9, 1, 7, 6]`
    And `[first.price, second.price]` is `["10.00", "7.00"]`

  Scenario: A value that is selected before it is written is rounded to its column
    Given Other is `aliased(Seat)`
    When I run `await seats.join(Other, Other.c.place.ne(Seat.c.place)).update({ price: Other.c.price.dividedBy(3), tag: Other.c.tag.concat("!") })`
    Then `[first, second].map(({ price, tag }) => [price, tag])` is `[["6.67", "b!"], ["3.33", "a!"]]`
    And `await seats.join(Other, Other.c.line.eq(Seat.c.line)).update({ price: Other.c.line })` is `2`
    And `seats.join(Other, Other.c.line.eq(Seat.c.line)).update({ price: Other.c.line, doc: Other.c.doc })` fails with InvalidRequestError saying "gives one Seat several different new values"

  Scenario: JSON's own null is not taken for SQL's when a criterion is tested
    Given I run `await seats.filterBy({ place: 2 }).update({ doc: jsonNull })`
    Then `second.doc` is `null`
    When I run `await seats.filter(Seat.c.doc.isNotNull()).update({ price: "1" })`
    Then `[first.price, second.price]` is `["10.00", "1.00"]`

  Scenario: A subclass's table takes the columns that its condition equates with its parent's
    Given pump is `(await rows(insert(Pump).returning(Pump), [{ id: uuid(1), site: 4, flow: 1 }, { id: uuid(2), flow: 2 }]))[0][0]`
    Then `await session.query(Pump.c.deviceId, Pump.c.ownSite).orderBy(Pump.c.flow).all()` is `[[uuid(1), 4], [uuid(2), 0]]`
    When I run `await session.query(Pump).filterBy({ site: 4 }).update({ flow: 9, kind: "pump" })`
    Then `[pump.flow, await session.query(Pump.c.flow).orderBy(Pump.c.flow).all()]` is `[9, [[2], [9]]]`
    When I run `await session.query(Pump).filter(func.abs(Pump.c.flow).eq(9)).update({ flow: 8 })`
    Then `pump.flow` is `8`
    And `await rows(update(Pump).set({ flow: 7 }).filterBy({ flow: 8 }).returning(Pump))` is `[[pump]]`
    And `await session.query(Device).filterBy({ id: uuid(1) }).delete()` is `1`
    And `[session.has(pump), await session.query(Pump.c.flow).all()]` is `[false, [[2]]]`

  Scenario: Criteria choose a subclass's rows once, though its first statement takes them out of sight
    Given I run `await rows(insert(Pump).returning(Pump.c.id), [{ id: uuid(1), flow: 1 }, { id: uuid(2), flow: 2 }, { id: uuid(3), flow: 3 }]), await session.commit()`
    And choosy is `newSession({ criteria: [withLoaderCriteria(Device, (c) => c.kind.eq("pump"))] })`
    When I run `await choosy.query(Pump).options(withLoaderCriteria(Pump, (c) => c.flow.eq(1))).update({ flow: 5, kind: "pump" })`
    Then the result is `1`
    When I run `await choosy.query(Pump).options(withLoaderCriteria(Pump, (c) => c.flow.eq(2))).delete(), await choosy.commit()`
    Then `await session.query(Pump.c.flow).orderBy(Pump.c.flow).all()` is `[[3], [5]]`
    And `await session.query(Device).count()` is `2`

  Scenario: A key that the session has no object for needs no look at the others
    Given device is `session.add(new Device({ id: uuid(1) }))`
    And I run `await session.commit()`
    When I run `await session.query(Device).filterBy({ id: uuid(2) }).update({ site: 1 }), await seats.filterBy({ line: 7, place: 1 }).delete()`
    Then 2 statements were sent
    And the SQL does not contain "RETURNING"
    When I run `await session.query(Device).filterBy({ id: uuid(1) }).update({ site: 1 }, { synchronize: false })`
    Then the SQL does not contain "RETURNING"
    And `device.site` is `0`
