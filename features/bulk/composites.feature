Feature: Composites as the keys of a bulk update

  An Edge has `start: composite(Point, [c.x1, c.y1])` and `end: composite(Point, [c.x2, c.y2])`.

  Background:
    Given the "geometry" models
    And table "edges" holds:
      | id | x1 | y1 | x2 | y2 |
      | 1  | 1  | 2  | 3  | 4  |
      | 2  | 5  | 6  | 7  | 8  |
    And edge is `await session.getOne(Edge, 1)`
    And I run `edge.end`

  @BLK-22 @BLK-23
  Scenario Outline: A composite is spread over its columns, and loaded objects follow
    When I run:
      """js
      await session.query(Edge)
        .filter(Edge.c.start.eq(new Point(1, 2)))
        .update({ end: new Point(10, 11) }, { synchronize: "<strategy>" })
      """
    Then the result is `1`
    And 1 UPDATE was sent
    And the UPDATE contains "SET x2 = ?, y2 = ? WHERE edges.x1 = ? AND edges.y1 = ?"
    And `edge.end` is `new Point(10, 11)`
    And after commit table "edges" holds:
      | id | x1 | y1 | x2 | y2 |
      | 1  | 1  | 2  | 10 | 11 |
      | 2  | 5  | 6  | 7  | 8  |

    Examples:
      | strategy |
      | evaluate |
      | fetch    |

  @BLK-24
  Scenario: A bulk update of a composite to null sets all of its columns to NULL
    When I run `await session.query(Edge).update({ end: null })`
    Then `edge.end` is `null`
    And after commit table "edges" holds:
      | id | x2   | y2   |
      | 1  | null | null |
      | 2  | null | null |

  @BLK-25
  Scenario: A bulk update of a composite refuses a value of another type, without quoting it
    When I run `await session.query(Edge).update({ end: untyped("x") })`
    Then it fails with ArgumentError saying "Edge.end takes a Point or null, not a string"
    And no SQL was sent

  Scenario: Two composites can swap in a bulk update
    When I run `await session.query(Edge).update({ start: Edge.c.end, end: Edge.c.start })`
    Then `[edge.start, edge.end]` is `[new Point(3, 4), new Point(1, 2)]`
    And after commit table "edges" holds:
      | id | x1 | y1 | x2 | y2 |
      | 1  | 3  | 4  | 1  | 2  |
      | 2  | 7  | 8  | 5  | 6  |

  Scenario: A bulk update of one column of a composite changes the composite, and a rollback brings it back
    When I run `await session.query(Edge).update({ x2: 0 })`
    Then `edge.end` is `new Point(0, 4)`
    When I run `await session.rollback()`
    Then `edge.end` is `new Point(3, 4)`
    And the writes were:
      | UPDATE | edges | x2 |
