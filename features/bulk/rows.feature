Feature: Updating and deleting with rows

  Given to an update or a delete of a model, a row that holds the primary key stands for the row with that key. A version
  in it is the one that the row must have. Values that would choose no row, and so reach all of them, are refused.

  Background:
    Given the "stock" models
    And writes to "parts, motors" are expected

  Scenario: Each row of an update sets its own columns, in whichever table they are
    When I run `await session.execute(update(Motor), [{ id: 3, watts: 1, held: 2 }, { id: 1, held: 0 }, { id: 9, held: 0 }])`
    Then `result.rowCount` is `1`
    And `await session.query(Motor.c.watts, Motor.c.held, Motor.c.version).all()` is `[[1, 2, 2]]`

  Scenario: A filter narrows the rows that the keys choose
    When I run `await session.execute(update(Part).filter(Part.c.code.ne("b")), [{ id: 1, held: 1 }, { id: 2, held: 2 }])`
    Then after commit table "parts" holds:
      | id | held |
      | 1  | 1    |
      | 2  | 10   |
      | 3  | 10   |

  Scenario: Named parameters and the key can share a row
    When I run `await session.execute(update(Part).set({ held: Part.c.held.plus(param("by")) }), [{ id: 1, by: 1 }, { id: 2, by: 2 }])`
    Then after commit table "parts" holds:
      | id | held |
      | 1  | 11   |
      | 2  | 12   |
      | 3  | 10   |

  Scenario: Where the filter finds the row by its key, a key among the values is its new one
    When I run `await session.execute(update(Part).filterBy({ id: 1 }), { id: 7, held: 0 })`
    Then `await session.query(Part.c.id).filterBy({ code: "p" }).scalar()` is `7`

  Scenario: A row with the right version is written, and its version steps
    When I run `await session.execute(update(Part), [{ id: 1, version: 1, held: 0 }])`
    Then `await session.query(Part.c.held, Part.c.version).filterBy({ id: 1 }).one()` is `[0, 2]`

  Scenario: One row with a wrong version undoes the whole list
    Given part is `await session.getOne(Part, 1)`
    When I run `await session.execute(update(Part), [{ id: 1, version: 1, held: 0 }, { id: 2, version: 5, held: 0 }])`
    Then it fails with StaleDataError
    And `[part.held, part.version, session.isActive]` is `[10, 1, false]`

  Scenario: A delete checks a given version too
    Then `session.execute(deleteFrom(Part), [{ id: 1, version: 5 }])` fails with StaleDataError

  Scenario Outline: A write with rows refuses a mistake before any SQL: <mistake>
    When I run `await <call>`
    Then it fails with ArgumentError saying "<words>"
    And no SQL was sent

    Examples:
      | mistake                      | call                                                              | words              |
      | A row with no key            | session.execute(update(Part), [{ id: 1, held: 0 }, { held: 0 }])  | primary key        |
      | A row with only its key      | session.execute(update(Part), [{ id: 1 }])                        | at least one value |
      | A delete by other columns    | session.execute(deleteFrom(Part), [{ code: "p" }])                | no parameter       |
      | A key for a table's delete   | engine.execute(deleteFrom(Part.table), [{ id: 1 }])               | no parameter       |
      | A key for a table's update   | engine.execute(update(Part.table).set({ held: 0 }), { id: 1 })    | no parameter       |
      | A column that is given twice | engine.execute(insert(Part).values({ code: "x" }), { code: "y" }) | Keep one           |
