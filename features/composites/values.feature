Feature: A composite reads and writes several columns as one value

  An Edge has `start: composite(Point, [c.x1, c.y1])` and `end: composite(Point, [c.x2, c.y2])`.

  Background:
    Given the "geometry" models
    And table "edges" holds:
      | id | x1 | y1 | x2 | y2 |
      | 1  | 1  | 2  | 3  | 4  |
    And edge is `await session.getOne(Edge, 1)`

  @CMP-01
  Scenario: A composite is saved to its columns and built from them, and they stay readable
    When edge is `session.add(new Edge({ start: new Point(1, 2), end: new Point(7, 8) }))`
    Then after commit table "edges" holds:
      | x1 | y1 | x2 | y2 |
      | 1  | 2  | 3  | 4  |
      | 1  | 2  | 7  | 8  |
    When I run `await newSession().getOne(Edge, edge.id)`
    Then `result.start` is `new Point(1, 2)`
    And `[result.x1, result.y1]` is `[1, 2]`

  @CMP-06
  Scenario: Assigning a composite writes only the columns that differ
    When I run:
      """js
      edge.end = new Point(3, 9);
      await session.flush();
      """
    Then the writes were:
      | UPDATE | edges | y2 |

  @CMP-07
  Scenario: A composite's history holds whole values
    When I run `edge.end = new Point(30, 40)`
    Then `inspect(edge).history("end")` is `{ added: [new Point(30, 40)], unchanged: [], deleted: [new Point(3, 4)] }`

  Scenario: A composite follows an assignment to one of its columns
    Given I run `edge.end`
    When I run `edge.x2 = 30`
    Then `edge.end` is `new Point(30, 4)`

  @CMP-10
  Scenario: A refresh rebuilds a composite
    Given I run `edge.end`
    And I run `await session.execute(text("UPDATE edges SET x2 = 77"))`
    When I run `await session.refresh(edge)`
    Then `edge.end` is `new Point(77, 4)`

  Scenario: A composite is null when all of its columns are
    When I run `edge.end = null`
    Then `[edge.end, edge.x2, edge.y2]` is `[null, null, null]`
    When I run `edge.y2 = 5`
    Then `edge.end` is `new Point(null, 5)`

  Scenario: Assigning a composite a value that does not fit changes nothing
    Then `edge.end = untyped({ x: 5, y: 6 })` fails with ArgumentError saying "Edge.end takes a Point"
    And `edge.end = new Point(5, 6.5)` fails with InvalidValueError saying "Edge.y2"
    And `edge.end` is `new Point(3, 4)`

  Scenario: The option values takes apart a class that hides its fields
    Given these models:
      """js
      class Money {
        #parts;
        /** @param {string} amount @param {string} currency */
        constructor(amount, currency) { this.#parts = [amount, currency]; }
        parts() { return this.#parts; }
      }
      class Bill extends registry
        .model("bills", { id: t.integer().primaryKey(), amount: t.decimal(10, 2), currency: t.varchar(3) })
        .with((c) => ({ total: composite(Money, [c.amount, c.currency], { values: (money) => money.parts() }) })) {}
      """
    And I run `await session.commit()`
    When I run `session.add(new Bill({ id: 1, total: new Money("9.5", "EUR") }))`
    Then after commit table "bills" holds:
      | id | amount | currency |
      | 1  | 9.50   | EUR      |
    And `(await newSession().getOne(Bill, 1)).total.parts()` is `["9.50", "EUR"]`
    And `session.dirty` is `[]`

  Rule: A change in place is saved

    @CMP-09
    Scenario: The flush finds a composite that was changed in place
      When I run:
        """js
        edge.start.x = 50;
        await session.flush();
        """
      Then the writes were:
        | UPDATE | edges | x1 |
      And `edge.x1` is `50`
      And after commit table "edges" holds:
        | id | x1 | y1 |
        | 1  | 50 | 2  |

    Scenario: A composite that is kept goes on being watched after a flush and a commit
      Given start is `edge.start`
      And I run:
        """js
        start.x = 50;
        await session.commit();
        """
      When I run `start.y = 60`
      Then after commit table "edges" holds:
        | id | x1 | y1 |
        | 1  | 50 | 60 |

    Scenario: A change in place and an assignment to another of its columns are both kept
      When I run:
        """js
        edge.start.x = 50;
        edge.y1 = 60;
        """
      Then `edge.start` is `new Point(50, 60)`
      And after commit table "edges" holds:
        | id | x1 | y1 |
        | 1  | 50 | 60 |

    Scenario: A new object's composite can be changed in place before its first flush
      When I run:
        """js
        const added = new Edge({ start: new Point(0, 0) });
        added.start.x = 9;
        session.add(added);
        """
      Then after commit table "edges" holds:
        | x1 | y1 |
        | 1  | 2  |
        | 9  | 0  |

    Scenario Outline: A rollback undoes a composite's change in place
      When I run:
        """js
        edge.start.x = 50;
        <step>
        await session.rollback();
        """
      Then `edge.start` is `new Point(1, 2)`
      And writes to "edges" are expected

      Examples:
        | step                   |
        | await session.flush(); |
        | // not flushed         |

    @CMP-08
    Scenario: With tracking turned off, a composite's change in place is not saved
      Given these models:
        """js
        class Pin extends registry
          .model("pins", { id: t.integer().primaryKey(), x: t.integer(), y: t.integer() })
          .with((c) => ({ at: composite(Point, [c.x, c.y], { track: false }) })) {}
        """
      And table "pins" holds:
        | id | x | y |
        | 1  | 1 | 2 |
      And session is `newSession()`
      And pin is `await session.getOne(Pin, 1)`
      When I run:
        """js
        pin.at.x = 50;
        await session.flush();
        """
      Then no SQL was sent
