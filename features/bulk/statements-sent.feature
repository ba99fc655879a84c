Feature: A bulk write takes as few statements as it can, and a failure undoes no more than it must

  Where RETURNING can tell what the session needs, nothing is selected. A write that fails before it has changed anything
  leaves the transaction as it was.

  Background:
    Given the "stock" models
    And writes to "parts, motors, shelves" are expected
    And part is `await session.getOne(Part, 1)`
    And rows is `async (/** @type {any} */ statement, params = untyped(undefined)) => untyped(await session.execute(statement, params)).all()`

  @requires:insertReturning @requires:updateReturning @requires:deleteReturning
  Scenario: Columns come from RETURNING, and objects from one further SELECT
    When I run `await rows(update(Part).set({ held: 1 }).filterBy({ id: 2 }).returning(Part.c.held))`
    Then 1 statement was sent
    When I run `await rows(update(Part).set({ held: 2 }).filterBy({ id: 2 }).returning(Part))`
    Then at most 2 statements were sent
    And `result` matches `[[{ held: 2 }]]`
    And `result[0].length` is `1`
    When I run `await rows(insert(Shelf).returning(Shelf.c.id), [{ id: 3 }, { id: 4 }, { id: 5 }])`
    Then 1 statement was sent
    When I run `await rows(insert(Shelf).returning(Shelf), [{ id: 6 }, { id: 7 }])`
    Then 2 statements were sent
    When I run `await rows(deleteFrom(Shelf).filterBy({ id: 3 }).returning(Shelf.c.id))`
    Then 1 statement was sent
    When I run `await session.query(Shelf).filterBy({ id: 6 }).delete({ synchronize: "fetch" })`
    Then 1 statement was sent
    And `await session.get(Shelf, 6)` is `null`
    When I run `await session.execute(deleteFrom(Shelf).where(func.abs(Shelf.c.id).eq(7)).returning(Shelf.c.id.plus(1)))`
    Then `[result.all(), await session.get(Shelf, 7)]` is `[[[8]], null]`
    When I run `await rows(update(Part).set({ held: 3 }).where(func.abs(Part.c.id).eq(1)).returning(Part.c.id.plus(1)))`
    Then `[result, part.held]` is `[[[2]], 3]`
    When I run `await rows(insert(Part).values({ code: "p" }).onConflictDoUpdate({ target: [Part.c.code], set: { held: 4 } }).returning(Part.c.code))`
    Then `[result, part.held]` is `[[["p"]], 4]`

  Scenario: Named parameters and nulls are evaluated in memory, wherever they were given
    Given byHeld is `session.query(Part).filter(Part.c.id.lt(2), Part.c.held.eq(param("n")))`
    When I run `await byHeld.params({ n: 10 }).update({ state: "a" })`
    Then 1 statement was sent
    And the SQL does not contain "RETURNING"
    When I run `await byHeld.options(withParams({ n: 0 }), withParams({ n: 10 })).update({ shelfId: null })`
    Then `part.shelfId` is `null`
    And the SQL does not contain "RETURNING"
    And no SELECT was sent
    When I run `await session.query(Part).filter(Part.c.shelfId.gt(1)).update({ state: "b" }), await session.query(Part).filter(Part.c.held.lt(2 ** 40), Part.c.shelfId.isNull()).update({ state: "c" })`
    Then `part.state` is `"c"`
    And 2 statements were sent
    And the SQL does not contain "RETURNING"

  Scenario: A stale object is not asked about when the criterion names another key
    Given I run `await session.commit()`
    When I run `await session.query(Part).filterBy({ id: 2, held: 10 }).update({ state: "a" }), await session.query(Part).filterBy({ id: 77, held: 10 }).update({ state: "a" })`
    Then 2 statements were sent
    And the SQL does not contain "RETURNING"

  Scenario: A rollback leaves a value stale that was stale before the update
    Given I run `await session.commit()`
    And another connection runs "UPDATE parts SET held = 11 WHERE id = 1"
    When I run `await session.query(Part).update({ held: 0 }), await session.rollback()`
    Then `await part.$load("held")` is `11`

  Scenario: An empty filter warns with the name of the write
    When I run `await session.query(Part).filterBy({}).update({ held: 1 })`
    Then a warning says "update"
    When I run `await session.query(Motor).filterBy({}).delete()`
    Then a warning says "delete"

  @requires:!abortsOnError
  Scenario: A write whose first statement fails leaves the transaction's earlier work
    Given I run `await session.query(Part).update({ held: 1 })`
    Then `session.execute(insert(Motor).values({ code: "p" }))` fails with UniqueViolationError
    And `session.upsert(Motor, { code: "p" }, { on: ["code"] })` fails with InvalidRequestError saying "meets a row of another class"
    And `[session.isActive, part.held]` is `[true, 1]`
    And `session.execute(update(Part), [{ id: 1, held: 2 }, { id: 2, version: 9, held: 2 }])` fails with StaleDataError
    And `[session.isActive, part.held]` is `[false, 10]`

  Scenario: A statement's own criteria hold in the select that it inserts from
    Given copying is `(/** @type {any} */ end, options = untyped([])) => insert(Motor).fromSelect(["code"], select(Part.c.code.concat(end)).where(Part.c.id.lt(4)).options(...options))`
    And only is `(code = "") => withLoaderCriteria(Part, (c) => c.code.eq(code))`
    When I run `await session.execute(copying("1").options(only("p"))), await session.execute(copying("2", [only("b")]))`
    Then `await session.query(Motor.c.code).orderBy(Motor.c.code).all()` is `[["b2"], ["m"], ["p1"]]`

  Scenario: An upsert of objects takes its limits, and an upsert's rows may repeat a key across tables
    When I run `await session.upsert(Part, { id: 1, code: "p", held: 1 }, { withoutCriteria: false, timeout: 60000, signal: new AbortController().signal })`
    Then `part.held` is `1`
    When I run `await session.upsert(Part, { id: 1, code: "p" }, { update: ["held"], where: Part.c.held.gt(0) })`
    Then `[result, part.version]` is `[part, 2]`
    When I run `await rows(insert(Motor).onConflictDoUpdate({ target: [Motor.c.code], set: (incoming) => ({ watts: incoming.watts }) }).returning(Motor.c.code), [{ code: "m", watts: 1 }, { code: "x", watts: 2 }, { code: "m", watts: 3 }])`
    Then `await session.query(Motor.c.code, Motor.c.watts).orderBy(Motor.c.code).all()` is `[["m", 3], ["x", 2]]`
    And `session.upsert(Part, [{ id: 2, code: "b" }, { id: 3, code: "p" }])` fails with UniqueViolationError

  Scenario: A model that is mapped to a join or a subquery is not written in bulk
    Given I run:
      """js
      const elsewhere = new Registry();
      const Picked = untyped(elsewhere.map(select(Shelf.table).subquery(), { primaryKey: ["id"] }));
      """
    Then `session.query(Picked).delete()` fails with InvalidRequestError saying "mapped to a join or a subquery"
    And `session.upsert(Picked, { id: 1 })` fails with InvalidRequestError saying "cannot be upserted"
    And `session.query(Part).fromSelf().delete()` fails with InvalidRequestError saying "that reads a subquery or a union"
