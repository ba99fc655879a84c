Feature: A write of a model tells what it wrote, however it was sent

  Its result has the count of rows, the key of a single new row, and what returning() asked for. They are the same
  whether the write took one statement or several, and whether its values came in rows or in parameters.

  Background:
    Given the "stock" models
    And writes to "parts, motors" are expected
    And run is `(/** @type {any} */ statement, params = untyped(undefined), options = untyped({})) => session.execute(statement, params, options).then(untyped)`
    And rows is `async (/** @type {any} */ statement, params = untyped(undefined)) => (await run(statement, params)).all()`
    And held is `async () => Object.fromEntries(untyped(await session.query(Part.c.code, Part.c.held).withoutCriteria().all()))`

  Scenario: An insert of no rows writes nothing
    When I run `[await run(insert(Part).returning(Part.c.code), []), await run(insert(Motor).fromSelect(["code"], select(Part.c.code).where(Part.c.id.gt(99))).returning(Motor))]`
    Then `result.map((/** @type {any} */ each) => [each.rowCount, each.all()])` is `[[0, []], [0, []]]`
    And no INSERT was sent

  Scenario: An insert runs once for each set of parameters, and loaded lists follow unless it is told otherwise
    Given shelf is `await session.query(Shelf).options(selectInLoad(Shelf.c.parts)).filterBy({ id: 2 }).one()`
    And codes is `() => shelf.parts.map(({ code }) => code).join("")`
    And values is `{ code: param("c"), shelfId: param("on") }`
    And sets is `(text = "") => [...text].map((c, at) => ({ c, on: at + 1 }))`
    Then `[(await run(insert(Part).values(values), sets("AC"))).rowCount, codes()]` is `[2, "C"]`
    And `[await rows(insert(Part).values(values).returning(Part.c.code), sets("DE")), codes()]` is `[[["D"], ["E"]], "CE"]`
    And `[(await run(insert(Motor).values(values), sets("FG"))).rowCount, codes()]` is `[2, "CEG"]`
    And `await session.query(Motor.c.code, Motor.c.watts).filterBy({ shelfId: 2 }).all()` is `[["G", 5]]`
    And `(await rows(insert(Part).values(values).returning(Part), sets("HI"))).map(([part] = untyped([])) => session.has(part) && part.code)` is `["H", "I"]`
    When I run `await run(insert(Part).values(values).params({ on: 2 }), { c: "J" })`
    Then `codes()` is `"CEGIJ"`
    When I run `await run(insert(Part).values(values), sets("KL"), { synchronize: false })`
    Then `codes()` is `"CEGIJ"`
    And no SELECT was sent
    When I run `await run(insert(Part).values({ code: param("c"), held: 7 }).onConflictDoUpdate({ target: [Part.c.code], set: { held: 7 } }), [{ c: "C" }, { c: "E" }])`
    Then `shelf.parts.slice(0, 3)` matches `[{ held: 7, version: 2 }, { held: 7, version: 2 }, { held: 0, version: 1 }]`
    When I run `await run(insert(Motor).fromSelect(["code", "held"], select(Part.c.code.concat("2"), Part.c.held).where(Part.c.code.eq(param("c")))), [{ c: "C" }, { c: "b" }])`
    Then `await held()` matches `{ C2: 7, b2: 10 }`

  Scenario: Only the insert of a single row has a key to report
    Then `(await run(insert(Motor).values({ id: 20, code: "x" }))).insertedPrimaryKey` is `[20]`
    And `(await run(insert(Part).values({ id: 21, code: "y" }).returning(Part))).insertedPrimaryKey` is `[21]`
    And `(await run(insert(Motor).values({ id: 22, code: "x" }).onConflictDoNothing())).insertedPrimaryKey` is `[null]`
    And `(await run(insert(Motor), [{ id: 23, code: "v" }, { id: 24, code: "w" }])).insertedPrimaryKey` fails with InvalidRequestError
    And `(await run(insert(Motor).values({ id: param("n"), code: param("c") }), [{ n: 25, c: "q" }, { n: 26, c: "r" }])).insertedPrimaryKey` fails with InvalidRequestError
    And `await rows(insert(Motor).values({ id: literal(20).plus(10), code: func.lower("S") }).returning(Motor.c.id, Motor.c.code, Motor.c.watts))` is `[[30, "s", 5]]`
    And `await rows(insert(Motor).values([{ code: func.lower("T"), watts: 1 }, { code: "u", watts: 2 }]).returning(Motor.c.code, Motor.c.watts))` is `[["t", 1], ["u", 2]]`

  Scenario: Returned columns are named as a select names them
    When I run `await run(update(Motor).set({ held: 1, watts: 2 }).returning(Motor.c.held, Motor.c.held, Motor.c.held, Motor.c.watts.plus(1)))`
    And row is `result.one()`
    Then `[row.held, row.held_1, row.held_2, row.column]` is `[1, 1, 1, 3]`
    And `await rows(update(Motor).set({ watts: 3 }).returning(Motor.c.watts.plus(Motor.c.held)))` is `[[4]]`
    And `await rows(update(Motor).set({ watts: Motor.c.held }).returning(Motor.c.watts))` is `[[1]]`
    And `(await run(update(Part).set({ held: 2 }).filterBy({ id: 1 }).returning(Part.c.held), undefined, { synchronize: false })).one().held` is `2`
    And `(await run(update(Part).returning(Part.c.held), [])).all()` is `[]`
    When I run `await run(update(Part).set({ held: 3 }).filterBy({ id: 1 }).returning(Part), undefined, { synchronize: false, untracked: true })`
    And part is `result.scalarOne()`
    Then `[part.held, session.has(part)]` is `[3, false]`
    And `(await rows(update(Part).set({ held: 4 }).filterBy({ id: 2 }).returning(Part)))[0].length` is `1`

  Scenario: A key among the values is the row's new one only where the filter finds the row by itself
    Given part is `await session.getOne(Part, 1)`
    Then `(await run(update(Part).filterBy({ held: 10 }), { id: 1, state: "x" })).rowCount` is `1`
    And `[part.id, part.state]` is `[1, "x"]`
    And `[(await run(update(Part).filterBy({ code: "p" }), { id: 7 })).rowCount, part.id]` is `[1, 7]`
    And `[(await run(update(Part).filterBy({ id: 7, code: "p" }), { id: 8, held: 1 })).rowCount, part.id, part.held]` is `[1, 8, 1]`
    And `[(await run(update(Part).where(Part.c.id.gt(1)), [{ id: 8, held: 2 }])).rowCount, part.held]` is `[1, 2]`
    And `[(await run(update(Part).set({ held: 3 }).where(Part.c.id.gt(1)), { id: 8 })).rowCount, part.held]` is `[1, 3]`
    And `[(await run(update(Part).where(Part.c.code.eq(param("c"))), [{ c: "p", id: 9 }])).rowCount, part.id]` is `[1, 9]`
    And `(await run(update(Part).set({ held: param("n") }), [{ n: 4 }, { n: 5 }])).rowCount` is `6`
    And `(await run(update(Part), { held: 6 })).rowCount` is `3`
    And `[await rows(update(Part).set({ id: Part.c.id.plus(1) }).filterBy({ id: 9 }).returning(Part, Part.c.id)), part.id]` is `[[[part, 10]], 10]`
    And `(await run(update(Part).set({ held: 1 }), [{ id: 2, state: "y" }])).rowCount` is `1`

  Scenario: An insert that passes over stored rows returns the others, in its order
    Given fresh is `(/** @type {any} */ Model, /** @type {any} */ given) => rows(insert(Model).onConflictDoNothing().returning(Model), given).then((all) => all.map(([part] = untyped([])) => [part.code, part.held]))`
    Then `await fresh(Part, [{ code: "y", held: 1 }, { code: "p", held: 2 }, { code: "x", held: 3 }, { code: "y", held: 4 }])` is `[["y", 1], ["x", 3]]`
    And `await fresh(Motor, [{ id: 50, code: "m", held: 1 }, { id: 51, code: "n", held: 2 }, { id: 52, code: "n", held: 3 }, { id: 3, code: "o", held: 4 }])` is `[["n", 2]]`
    And `await session.query(Motor.c.id).orderBy(Motor.c.id).all()` is `[[3], [51]]`

  Scenario: A rollback makes a returned new object transient, and leaves one whose row an upsert met
    Given made is `(await rows(insert(Part).returning(Part), [{ code: "x" }]))[0][0]`
    And given is `(await rows(insert(Motor).returning(Motor), [{ id: 500, code: "y", version: 4 }]))[0][0]`
    And met is `(await rows(insert(Part).onConflictDoUpdate({ target: [Part.c.code], set: { held: 1 } }).returning(Part), [{ code: "p" }]))[0][0]`
    When I run `await session.rollback()`
    Then `[made, given, met].map((part) => untyped(inspect(part)).status)` is `["transient", "transient", "persistent"]`
    And `[made.id, made.version ?? null, made.code, made.state, given.id, given.version]` is `[null, null, "x", "new", 500, 4]`

  Scenario: Criteria hold in the subqueries of a table's insert, which still counts its rows and reports its key
    Given session is `newSession({ criteria: [withLoaderCriteria(Part, (c) => c.code.eq("p"))] })`
    And run is `(/** @type {any} */ statement, params = untyped(undefined), options = {}) => session.execute(statement, params, options).then(untyped)`
    And held is `async () => Object.fromEntries(untyped(await session.query(Part.c.code, Part.c.held).withoutCriteria().all()))`
    And seen is `select(count()).selectFrom(Part).scalarSubquery()`
    And adding is `(/** @type {any} */ values) => insert(Part.table).values({ kind: "part", version: 1, held: seen, ...values })`
    When I run `await run(adding({ id: 20, code: "x" }))`
    Then `[result.rowCount, result.insertedPrimaryKey]` is `[1, [20]]`
    When I run `await run(adding({ code: param("c") }), [{ c: "y" }, { c: "z" }])`
    Then `result.rowCount` is `2`
    And `result.insertedPrimaryKey` fails with InvalidRequestError
    And `(await run(insert(Part.table).values(["q", "r"].map((code) => ({ kind: "part", version: 1, held: seen, code }))))).insertedPrimaryKey` fails with InvalidRequestError
    When I run `await run(insert(Part.table), [{ kind: "part", version: 1, code: "v", held: seen }]), await run(insert(Part), [{ code: "w", held: seen }])`
    Then `await held()` matches `{ x: 1, y: 1, z: 1, q: 1, v: 1, w: 1 }`
    When I run `await run(adding({ code: "all" }), undefined, { withoutCriteria: true })`
    Then `await held()` matches `{ all: 10 }`
