Feature: Loaded objects follow a bulk write at no more cost than is needed

  What memory can be sure of needs no further statement. The rest is read back, and nothing else about an object moves:
  what was not loaded stays so, and so do its other unflushed changes.

  Background:
    Given the "stock" models
    And writes to "parts, motors, shelves" are expected
    And I run:
      """js
      const session = newSession({ autoflush: false });
      const [part, bolt, motor] = untyped(await session.query(Part).orderBy(Part.c.id).all());
      const parts = untyped(session.query(Part));
      const motors = untyped(session.query(Motor));
      const held = () => [part.held, bolt.held, motor.held];
      """

  Scenario: A criterion on the key finds its object only where it is an equality with a plain value
    When I run `await parts.filter(Part.c.id.ge(2)).update({ held: 1 })`
    Then `held()` is `[10, 1, 1]`
    When I run `await parts.filter(Part.c.held.eq(1), Part.c.id.ne(2)).update({ held: 2 })`
    Then `held()` is `[10, 1, 2]`
    When I run `await parts.filter(Part.c.id.eq(Part.c.held.plus(1))).update({ held: 3 })`
    Then `held()` is `[10, 3, 3]`
    When I run `await parts.filter(Part.c.id.eq(param("n"))).params({ n: 1 }).update({ held: 4 })`
    Then `held()` is `[4, 3, 3]`
    When I run `await parts.filter(or(Part.c.id.eq(1), Part.c.id.eq(2))).update({ held: 5 })`
    Then `held()` is `[5, 5, 3]`
    When I run `await session.query(Bolt).filterBy({ id: 1 }).delete(), await parts.filterBy({ id: 1, held: 99 }).delete()`
    Then `[part, bolt].map((each) => session.has(each))` is `[true, true]`
    When I run `await parts.filter(func.coalesce(Part.c.shelfId, 0).eq(1), func.nullif(Part.c.held, 5).isNull()).update({ state: "x" }, { synchronize: "evaluate", preserveParameterOrder: false })`
    Then `[part.state, bolt.state, motor.state]` is `["x", "x", "changed"]`
    And 1 statement was sent

  Scenario: A write that meets no row leaves objects and lists alone
    Given shelf is `await session.query(Shelf).options(selectInLoad(Shelf.c.parts)).filterBy({ id: 1 }).one()`
    When I run `await session.query(Shelf).filterBy({ id: 77 }).delete(), await parts.filterBy({ held: 77 }).update({ shelfId: 2 })`
    Then 2 statements were sent
    When I run `await parts.update({ state: "x" })`
    Then 1 statement was sent
    And `shelf.parts` is `[part, bolt, motor]`

  Scenario: Where memory proves out of date, values are read back and the version is left for the next flush to check
    Given I run `await session.execute(sql`UPDATE parts SET held = 20, version = 5 WHERE id = 1`)`
    When I run `await parts.filterBy({ held: 10 }).update({ held: Part.c.held.plus(1) })`
    Then `[held(), part.version]` is `[[20, 11, 11], 1]`

  Scenario: Objects follow an update of two tables whose values read each other's
    When I run `await motors.update({ held: Motor.c.watts, watts: Motor.c.held, state: Motor.c.code })`
    Then `motor` matches `{ held: 60, watts: 10, state: "m", doubled: 120, version: 2 }`
    When I run `await motors.update({ held: Motor.c.watts.dividedBy(4).plus(0.25), state: cast(Motor.c.watts, t.text()) })`
    Then `motor` matches `{ held: 3, state: "10" }`
    When I run `await motors.update({ watts: select(count()).selectFrom(Shelf).where(Shelf.c.id.lt(Motor.c.held)).scalarSubquery() })`
    Then `motor.watts` is `2`
    When I run `await motors.update({ held: 99, watts: caseWhen([[exists(select(aliased(Part)).where(sql`held = 99`)), 1]], 0) })`
    Then `motor` matches `{ held: 99, watts: 0 }`
    And `await session.query(Motor.c.held, Motor.c.watts).all()` is `[[99, 0]]`

  Scenario: An update wins the columns that it sets, and an object with no other change is clean again
    Given I run `(part.held = 1), (bolt.held = 1), (bolt.size = 9)`
    When I run `await parts.update({ held: 2 })`
    Then `[held(), session.dirty]` is `[[2, 2, 2], [bolt]]`
    When I run `await session.rollback()`
    Then `[held(), part.version, part.doubled, bolt.size]` is `[[10, 10, 10], 1, 20, 4]`

  Scenario: A criterion tests the row, and not an object's unflushed change or a column that it lacks
    Given I run `(part.held = 1)`
    When I run `await parts.filterBy({ held: 1 }).update({ state: "x" }), await parts.filterBy({ held: 10, code: "p" }).update({ code: "q" })`
    Then `[part.state, part.code, part.held]` is `["changed", "q", 1]`
    When I run `session.expire(bolt, ["shelfId"])`
    When I run `await parts.filter(Part.c.shelfId.isNotNull()).update({ state: "y" })`
    Then `[bolt.state, Object.keys(bolt).includes("shelfId")]` is `["y", false]`

  Scenario: A refresh listener hears of the loaded attributes that an update changed, and of no other object
    Given heard is `untyped([])`
    And I run `Part.on("refresh", (/** @type {any} */ object, /** @type {any} */ keys) => heard.push([object.code, keys?.toSorted()]))`
    And I run `session.expire(bolt, ["shelfId", "state"])`
    When I run `await parts.filter(Part.c.id.lt(3)).update({ shelfId: 2 })`
    Then `heard` is `[["p", ["shelfId", "state"]]]`

  Scenario: An update of the discriminator changes the class of an object, even of one that lacks it or cannot compute it
    When I run `await parts.filterBy({ id: 1 }).update({ kind: select(literal("bolt")).scalarSubquery() })`
    Then `[part instanceof Bolt, part.size]` is `[true, null]`
    When I run `session.expire(bolt, ["kind"])`
    When I run `await parts.filterBy({ id: 2 }).update({ kind: "part" })`
    Then `bolt instanceof Bolt` is `false`

  Scenario: An upsert keeps an unflushed change where it leaves the row as it was
    Given I run `(part.held = 1), (bolt.held = 1)`
    And raising is `insert(Part).onConflictDoUpdate({ target: [Part.c.code], set: (incoming) => ({ held: incoming.held }), where: (incoming) => incoming.held.gt(Part.c.held) })`
    When I run `await session.execute(raising, [{ code: "p", held: 5 }, { code: "b", held: 50 }, { code: "m", held: 60 }])`
    Then `[held(), part.version, bolt.version, motor.version]` is `[[1, 50, 60], 1, 2, 2]`
    When I run `await session.execute(raising, [{ code: "m", held: 70 }], { synchronize: false })`
    Then `motor.held` is `60`
    And 1 statement was sent

  Scenario: An upsert may set only a subclass's table, step a version by its own value, or take over a row of another class
    When I run `await session.execute(insert(Motor).values({ id: 3, code: "m" }).onConflictDoUpdate({ target: [Motor.c.id], set: { watts: 7, version: Motor.c.version.plus(10) } }))`
    Then `motor` matches `{ watts: 7, version: 11 }`
    When I run `await session.execute(insert(Part).values({ code: "p", version: 8 }).onConflictDoUpdate({ target: [Part.c.code], set: (incoming) => ({ version: incoming.version }) }))`
    Then `part.version` is `8`
    When I run `session.expunge(bolt), await session.execute(insert(Bolt).values({ code: "p", size: 2 }).onConflictDoUpdate({ target: [Bolt.c.code], set: (incoming) => ({ kind: incoming.kind, size: incoming.size }) }))`
    Then `[part instanceof Bolt, part.size, part.version]` is `[true, 2, 9]`

  Scenario: An upsert of objects takes null for a parent, and groups rows that keep alternating between sets of attributes
    When I run `await session.upsert(Part, { code: "p", shelf: null }, { on: ["code"] })`
    Then `[result, part.shelfId]` is `[part, null]`
    When given is `(count = 0, from = 0) => Array.from({ length: count }, (_, at) => ({ id: from + at, code: `c${from + at}`, held: at % 2 ? at : undefined })).reverse()`
    And order is `() => sent().filter(({ kind }) => kind === "INSERT").flatMap(({ parameters }) => [parameters].flat(9)).filter((value) => /^c\d+$/.test(String(value)))`
    When I run `await session.upsert(Part, given(18, 100))`
    Then `[...new Set(order())]` is `given(18, 100).reverse().map(({ code }) => code)`
    When I run `await session.upsert(Part, given(19, 200))`
    Then `[...new Set(order())].slice(8, 12)` is `["c216", "c218", "c201", "c203"]`
    And `result.map(({ id = 0, held = 0 }) => [id, held])` is `given(19, 200).map(({ id, held }) => [id, held ?? 0])`
