Feature: A bulk write that cannot be done as asked is refused before any SQL

  The error names the call, what is wrong with it, and what to do instead.

  Background:
    Given the "stock" models
    And I run:
      """js
      const run = (/** @type {any} */ statement, params = untyped(undefined), options = untyped({})) => session.execute(statement, params, options);
      const upsert = (/** @type {any} */ Model, /** @type {any} */ values, options = untyped({})) => session.upsert(Model, values, options);
      const [parts, motors] = [untyped(session.query(Part)), untyped(session.query(Motor))];
      const elsewhere = new Registry();
      class Cell extends elsewhere.model("cells", { x: t.integer().primaryKey(), y: t.integer().primaryKey(), v: t.integer() }) {}
      """

  Scenario: A query's update and delete name themselves when they refuse
    Then `parts.update({ held: 1 }, { sync: false })` fails with ArgumentError saying "update()"
    And `parts.update({ held: 1 }, { synchronize: "always" })` fails with ArgumentError saying "synchronize"
    And `parts.update({ held: 1 }, { preserveParameterOrder: "yes" })` fails with ArgumentError saying "preserveParameterOrder"
    And `parts.update(5)` fails with ArgumentError saying "update()"
    And `parts.update({})` fails with ArgumentError saying "at least one value"
    And `parts.delete({ preserveParameterOrder: true })` fails with ArgumentError saying "delete()"
    And `run(deleteFrom(Part), undefined, { synchronize: "always" })` fails with ArgumentError saying "synchronize"
    And `parts.having(count().gt(1)).update({ held: 1 })` fails with InvalidRequestError saying "update() cannot tell ... that groups them"
    And `parts.groupBy(Part.c.id).delete()` fails with InvalidRequestError saying "delete() cannot tell ... that groups them"
    And `parts.distinctOn(Part.c.code).delete()` fails with InvalidRequestError saying "with distinctOn()"
    And `parts.distinct().offset(1).delete()` fails with InvalidRequestError saying "with both distinct() and a limit"
    And `session.query(Part, Shelf).delete()` fails with InvalidRequestError saying "anything but one model"
    And `session.query(Part.c.id).delete()` fails with InvalidRequestError saying "anything but one model"
    And `session.query(aliased(Part)).delete()` fails with InvalidRequestError saying "of an alias"
    And `parts.update({ held: Part.c.held.plus(Shelf.c.id) })` fails with ArgumentError saying "held... reads a table that the query does not"
    And `motors.update({ id: 9, watts: 1 })` fails with InvalidRequestError saying "Update the key by itself"
    And `parts.join(Part.c.shelf).update({ id: 9, held: Shelf.c.id })` fails with InvalidRequestError saying "Update the key by itself"
    And `parts.withForUpdate().update({ held: 1 }, { synchronize: "evaluate" })` fails with InvalidRequestError saying "cannot be evaluated in memory"
    And `parts.filter(Part.c.shelfId.eq(Shelf.c.id)).delete({ synchronize: "evaluate" })` fails with InvalidRequestError saying "Use synchronize: ...fetch"
    And `run(deleteFrom(Part).where(func.abs(Part.c.id).eq(1)).returning(Part), undefined, { synchronize: "evaluate" })` fails with InvalidRequestError saying "cannot be evaluated in memory"
    And no SQL was sent

  Scenario: A row of values must say which row it is for, and set each column once
    Then `run(update(Cell), [{ x: 1, v: 1 }])` fails with ArgumentError saying "lacks the primary key of Cell (x, y)"
    And `run(update(Cell), { x: 1, v: 1 })` fails with ArgumentError saying "lacks the primary key of Cell"
    And `run(deleteFrom(Cell), { y: 1 })` fails with ArgumentError saying "lacks the primary key of Cell"
    And `run(deleteFrom(Part), [{ id: 1, held: 10 }])` fails with ArgumentError saying "was given ...held... too"
    And `run(update(Part).set({ held: 1, state: "x" }), [{ id: 1, code: "x", held: 2 }])` fails with ArgumentError saying "both in set() and in a row"
    And `run(update(Part).set({ held: 1 }).filterBy({ id: 1 }), { code: "x" })` fails with ArgumentError saying "code"
    And `run(update(Part).returning(Part.c.id, Part), [{ id: 1, held: 1 }], { synchronize: false })` fails with ArgumentError saying "add untracked: true"
    And `run(insert(Part), [{ code: "x" }], { synchronize: "evaluate" })` fails with ArgumentError saying "what an INSERT does"
    And no SQL was sent
    And `run(update(Part).set({ held: 1 }), [{ id: 1, held: 2 }])` fails with ArgumentError saying "Keep one"

  Scenario: An upsert of a joined subclass finds its rows in the first table, and each value reads only its own
    Given meeting is `(/** @type {any} */ options) => run(insert(Motor).values({ code: "m" }).onConflictDoUpdate({ target: [Motor.c.code], set: { held: 1 }, ...options }))`
    Then `meeting({ set: { held: Motor.c.watts.plus(Motor.c.held) } })` fails with ArgumentError saying "held... can read only the columns of its own table"
    And `meeting({ set: (/** @type {any} */ incoming) => ({ watts: incoming.held }) })` fails with ArgumentError saying "watts... can read only the columns of its own table"
    And `meeting({ where: Motor.c.watts.gt(1) })` fails with ArgumentError saying "can read only the columns of ...parts"
    And `meeting({ target: [Motor.c.watts] })` fails with ArgumentError saying "An upsert of Motor finds its rows in ...parts"
    And no SQL was sent

  Scenario: An upsert of objects checks its options and each of its rows
    Given row is `{ id: 1, code: "p" }`
    Then `upsert(Part, row, { by: ["code"] })` fails with ArgumentError saying "upsert()"
    And `upsert(Part, row, { withoutCriteria: 1 })` fails with ArgumentError saying "withoutCriteria"
    And `upsert(Part, row, { timeout: -1 })` fails with ArgumentError saying "timeout"
    And `upsert(Part, row, { on: [] })` fails with ArgumentError saying "is empty"
    And `upsert(Part, row, { on: "code" })` fails with ArgumentError saying "The option on of upsert()"
    And `upsert(Part, row, { update: "code" })` fails with ArgumentError saying "The option update of upsert()"
    And `upsert(Part, row, { on: ["held", "state"] })` fails with ArgumentError saying "Part declares none of (held, state)"
    And `upsert(Part, row, { on: ["code"], update: ["held", "id"] })` fails with ArgumentError saying "Take it out of update"
    And `upsert(Part, row, { on: ["code"], update: ["code"] })` fails with ArgumentError saying "Take it out of update"
    And `upsert(Part, row, { update: [], where: Part.c.held.gt(1) })` fails with ArgumentError saying "nothing for where to decide"
    And `upsert(Part, [row, 5])` fails with ArgumentError saying "not a number."
    And `error.message` matches `/number\.$/`
    And `upsert(Part, new Part(row))` fails with ArgumentError saying "use merge()"
    And `upsert(Part, { ...row, version: 1 })` fails with ArgumentError saying "steps Part.version by itself"
    And `upsert(Part, { id: param("id"), code: "p" })` fails with ArgumentError saying "finds its rows by Part.id"
    And `upsert(Part, { id: Part.c.held.plus(1), code: "p" })` fails with ArgumentError saying "needs a plain value"
    And `upsert(Part, { id: null, code: "p" })` fails with ArgumentError saying "other than null"
    And `upsert(Shelf, { id: 1, parts: [] })` fails with ArgumentError saying "cannot set Shelf.parts"
    And `upsert(Part, { ...row, shelf: 1 })` fails with ArgumentError saying "Part.shelf holds instances of Shelf, not a number"
    And `upsert(Part, { ...row, shelf: new Part(row) })` fails with ArgumentError saying "holds instances of Shelf"
    And `upsert(Part, { ...row, shelf: new Shelf({ id: 9 }) })` fails with InvalidRequestError saying "given for Part.shelf has no row"
    And no SQL was sent
