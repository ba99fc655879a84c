Feature: A bulk write of a subclass with a table of its own acts as one write of one row

  Every value sees the old row in all of its tables. The rows are found and locked first where that takes several
  statements, and nothing is selected or locked where one statement will do.

  Background:
    Given the "stock" models
    And writes to "parts, motors, shelves" are expected
    And rows is `async (/** @type {any} */ statement, params = untyped(undefined)) => untyped(await session.execute(statement, params)).all()`
    And motors is `() => session.query(Motor.c.code, Motor.c.watts).orderBy(Motor.c.code).all()`

  Scenario: A subquery may read the parent's table, and does not see what the same update writes
    Given motor is `await session.getOne(Motor, 3)`
    When I run `await session.query(Motor).update({ held: 1, watts: select(func.sum(aliased(Part).c.held)).scalarSubquery() })`
    Then `[motor.held, motor.watts]` is `[1, 30]`
    When I run `await session.query(Motor).update({ watts: select(func.count()).selectFrom(Shelf).where(Shelf.c.id.gt(Motor.c.held)).scalarSubquery() })`
    Then `await motors()` is `[["m", 1]]`
    When I run `await session.query(Motor).update({ watts: Motor.c.held.plus(4), version: 20 })`
    Then `[motor.watts, motor.version, await session.query(Motor.c.version).all()]` is `[5, 20, [[20]]]`

  Scenario: One returned expression may read both tables
    Then `await rows(update(Motor).set({ held: 2 }).returning(Motor.c.held.plus(Motor.c.watts)))` is `[[62]]`
    And `await rows(update(Motor).set({ watts: Motor.c.held, version: 4 }).returning(Motor.c.watts))` is `[[2]]`
    And `await rows(deleteFrom(Motor).returning(Motor.c.code, Motor.c.watts))` is `[["m", 2]]`

  Scenario: An insert from a select takes a union, no rows, or several sets of parameters
    Given codes is `(end = "") => select(Part.c.code.concat(end)).where(Part.c.id.eq(1))`
    When I run `await session.execute(insert(Motor).fromSelect(["code"], codes("1").union(codes("2"))))`
    Then `await motors()` is `[["m", 60], ["p1", 5], ["p2", 5]]`
    When I run `await session.execute(insert(Motor).fromSelect(["code"], codes("3").where(Part.c.held.lt(0))))`
    Then `result.rowCount` is `0`
    And no INSERT was sent
    When I run `await session.execute(insert(Shelf).fromSelect(["id"], select(Part.c.id.plus(param("n"))).where(Part.c.id.eq(1))), [{ n: 10 }, { n: 20 }])`
    Then no SELECT was sent
    And `await session.query(Shelf.c.id).orderBy(Shelf.c.id).all()` is `[[1], [2], [11], [21]]`
    When I run `await session.execute(insert(Shelf).fromSelect(["id"], select(Part.c.held.plus(30))).options(withLoaderCriteria(Part, (c) => c.code.eq("b"))))`
    Then `result.rowCount` is `1`

  Scenario: Rows with given keys take one INSERT for each table
    When I run `await session.execute(insert(Motor), [11, 12, 13].map((id) => ({ id, code: `m${id}`, watts: id })))`
    Then 2 statements were sent
    When I run `await session.execute(insert(Motor), [{ id: literal(20).plus(1), code: "x" }, { id: 22, code: "y" }].map(untyped))`
    Then `await session.query(Motor.c.id).filter(Motor.c.id.gt(20)).orderBy(Motor.c.id).all()` is `[[21], [22]]`

  Scenario: A row that an upsert's where passes over keeps its other table too
    Given raising is `insert(Motor).onConflictDoUpdate({ target: [Motor.c.code], set: (incoming) => ({ watts: incoming.watts }), where: (incoming) => incoming.held.gt(Motor.c.held) })`
    When I run `await session.execute(raising, [{ code: "m", held: 5, watts: 1 }, { code: "n", held: 5, watts: 2 }])`
    Then `[result.rowCount, await motors()]` is `[1, [["m", 60], ["n", 2]]]`
    When I run `await session.execute(raising, [{ code: "m", watts: 3 }])`
    Then `await motors()` is `[["m", 60], ["n", 2]]`
    When I run `await session.execute(raising, [{ code: "m", held: 11, watts: 4 }, { code: "n", held: 1, watts: 5 }, { code: "m", held: 12, watts: 6 }])`
    Then `await motors()` is `[["m", 6], ["n", 2]]`

  Scenario: Copying every incoming column steps the version, and may change the class along with others
    Given part is `await session.getOne(Part, 1)`
    When I run `await session.execute(insert(Bolt).values({ code: "p" }).onConflictDoUpdate({ target: [Bolt.c.code], set: (incoming) => ({ kind: incoming.kind, version: incoming.version, shelfId: incoming.shelfId }) }))`
    Then `[part instanceof Bolt, part.shelfId, part.version]` is `[true, null, 2]`
    And `await session.query(Part.c.version).filter(Part.c.id.eq(1)).all()` is `[[2]]`

  Scenario: An outer join may find no partner for a row
    Given I run `await session.query(Part).filterBy({ id: 2 }).update({ shelfId: null })`
    Then `await session.query(Part).outerJoin(Part.c.shelf).filter(Shelf.c.id.isNull()).update({ held: 1 })` is `1`

  @requires:!rowLocks
  Scenario: A row of an outer join that has none of the model is not counted
    Then `await session.query(Part).selectFrom(Shelf).outerJoin(Shelf.c.parts).update({ held: 1 })` is `3`

  @requires:rowLocks @requires:builtInFamily
  Scenario: Rows that are found before they are written are locked, and rows that are only returned are not
    When I run `await session.query(Motor).filterBy({ held: 10 }).update({ held: 1, watts: 1 })`
    Then the SELECT contains "FOR UPDATE"
    And the SQL does not contain "NOWAIT"
    And the SQL does not contain "SKIP LOCKED"
    When I run `await rows(insert(Shelf).returning(Shelf), [{ id: 5 }, { id: 6 }])`
    Then the SQL does not contain "FOR UPDATE"
    When I run `await session.execute(insert(Motor).values({ code: "m" }).onConflictDoNothing({ target: [Motor.c.code] }))`
    Then the SQL does not contain "FOR UPDATE"
    When I run `await session.execute(insert(Motor).values({ code: "m" }).onConflictDoUpdate({ target: [Motor.c.code], set: { watts: 2 } }))`
    Then the SELECT contains "FOR UPDATE"

  Scenario: A row of values adds to set(), and is found by its key unless the filter names one of its parameters
    When I run `await session.execute(update(Part).set({ state: "both" }), [{ id: 1, held: 4 }])`
    Then `await session.query(Part.c.held).filter(Part.c.state.eq("both")).all()` is `[[4]]`
    When I run `await session.execute(update(Shelf).where(Shelf.c.id.eq(param("old"))), [{ old: 2, id: 8 }])`
    Then `await session.query(Shelf.c.id).orderBy(Shelf.c.id).all()` is `[[1], [8]]`
    When I run `await session.execute(update(Part).filterBy({}), [{ id: 2, held: 5 }])`
    Then `await session.query(Part.c.held).orderBy(Part.c.id).all()` is `[[4], [5], [10]]`
    When I run `await session.execute(update(Part).where(Part.c.id.gt(1)), [{ id: 1, held: 0 }, { id: 2, held: 7 }])`
    Then `await session.query(Part.c.held).orderBy(Part.c.id).all()` is `[[4], [7], [10]]`
    When I run `await session.execute(update(Part).where(Part.c.held.gt(0)), { id: 1, held: 6 })`
    Then `await session.query(Part.c.held).orderBy(Part.c.id).all()` is `[[6], [7], [10]]`

  @requires:!abortsOnError
  Scenario: Loaded lists follow the sets of parameters that were written before one failed
    Given shelf is `await session.query(Shelf).options(selectInLoad(Shelf.c.parts)).filterBy({ id: 2 }).one()`
    And moving is `update(Part).where(Part.c.id.eq(param("n"))).set({ shelfId: 2, code: param("to") })`
    Then `session.execute(moving, [{ n: 1, to: "x" }, { n: 2, to: "x" }])` fails with UniqueViolationError
    And `shelf.parts` matches `[{ code: "x" }]`
