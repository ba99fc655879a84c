Feature: Composites in queries

  An Edge has `start: composite(Point, [c.x1, c.y1])` and `end: composite(Point, [c.x2, c.y2])`.

  Background:
    Given the "geometry" models
    And table "edges" holds:
      | id | x1 | y1 | x2   | y2   |
      | 1  | 1  | 2  | 5    | 6    |
      | 2  | 5  | 6  | null | null |

  @CMP-02
  Scenario: Equality of composites compares every column
    When I run `await session.query(Edge).filter(Edge.c.start.eq(new Point(5, 6))).all()`
    Then the result matches `[{ id: 2 }]`
    And the SQL contains "WHERE edges.x1 = ? AND edges.y1 = ?"

  @CMP-03
  Scenario: A composite of an alias compares the alias's columns
    Given Other is `aliased(Edge, "other")`
    When I run `await session.query(Other).filter(Other.c.start.ne(new Point(1, 2))).all()`
    Then the result matches `[{ id: 2 }]`
    And the SQL contains "other.x1 <> ? OR other.y1 <> ?"

  @CMP-04
  Scenario: One differing column makes a composite unequal
    When I run `await session.query(Edge).filter(Edge.c.start.ne(new Point(1, 99))).all()`
    Then the result matches `[{ id: 1 }, { id: 2 }]` in any order

  @CMP-05
  Scenario: A selected composite is one field that holds the value
    When I run `await session.query(Edge.c.start).orderBy(Edge.c.id).all()`
    Then `result.map((row) => row.$mapping)` is `[{ start: new Point(1, 2) }, { start: new Point(5, 6) }]`
    And `await session.query(Edge.c.id, Edge.c.end).orderBy(Edge.c.id).all()` is `[[1, new Point(5, 6)], [2, null]]`

  Scenario Outline: A composite takes the other comparisons too
    When I run `await session.query(Edge).filter(<criterion>).orderBy(Edge.c.id).all()`
    Then `result.map((edge) => edge.id)` is `<ids>`

    Examples:
      | criterion                                               | ids    |
      | Edge.c.end.isNull()                                     | [2]    |
      | Edge.c.end.ne(null)                                     | [1]    |
      | Edge.c.start.in([new Point(1, 2), new Point(5, 2)])     | [1]    |
      | Edge.c.end.in([new Point(5, 6), null])                  | [1, 2] |
      | Edge.c.start.notIn([new Point(1, 2), new Point(5, 2)])  | [2]    |
      | Edge.c.start.in([])                                     | []     |
      | Edge.c.start.gt(new Point(1, 9))                        | [2]    |
      | Edge.c.start.between(new Point(1, 2), new Point(5, 5))  | [1]    |
      | Edge.c.end.isDistinctFrom(new Point(5, 6))              | [2]    |

  Scenario: filterBy takes a composite, and ordering by one goes column by column
    Then `await session.query(Edge).filterBy({ start: new Point(1, 2) }).all()` matches `[{ id: 1 }]`
    And `await session.query(Edge).orderBy(Edge.c.start.desc()).all()` matches `[{ id: 2 }, { id: 1 }]`

  Scenario: Two composites can be joined on
    Given Next is `aliased(Edge)`
    When I run `await session.query(Edge.c.id, Next.c.id).join(Next, Edge.c.end.eq(Next.c.start)).all()`
    Then the result is `[[1, 2]]`

  Scenario: A query can be grouped by a composite
    When I run `await session.query(Edge.c.start, count()).groupBy(Edge.c.start).orderBy(Edge.c.start).all()`
    Then the result is `[[new Point(1, 2), 1], [new Point(5, 6), 1]]`

  Scenario: loadOnly and $load take a composite for its columns
    Given edge is `await session.query(Edge).filterBy({ id: 1 }).options(loadOnly(Edge.c.start)).one()`
    Then `edge.start` is `new Point(1, 2)`
    And `edge.end` fails with NotLoadedError
    When I run `await edge.$load("end")`
    Then the result is `new Point(5, 6)`
    And 1 SELECT was sent

  Scenario: A composite cannot be compared with a value of another type
    Then `Edge.c.start.eq(untyped([1, 2]))` fails with ArgumentError saying "Edge.start takes a Point"
