Feature: Getters, setters and comparators

  The options get, set, delete and comparator each replace one part of what a hybrid does.

  Background:
    Given these models:
      """js
      class Box extends registry
        .model("boxes", { id: t.integer().primaryKey(), lo: t.integer(), hi: t.integer().nullable(), w: t.integer().nullable() })
        .with((c) => ({
          span: hybrid(c.hi.minus(c.lo), { set: (box, span) => (box.hi = box.lo + Number(span)) }),
          middle: hybrid(c.lo.plus(c.hi).dividedBy(2), { description: "hello" }),
          width: hybrid(c.w, { delete: (box) => (box.w = null) }),
          bottom: synonym(c.lo),
        })) {}

      class Bird extends registry
        .model("birds", { id: t.integer().primaryKey(), first: t.varchar(20), last: t.varchar(20) })
        .with((c) => ({
          full: hybrid(c.first.concat(" ", c.last), { get: (bird) => [bird.first, bird.last].join(" ").trim() }),
          anyCase: hybrid(c.first, { comparator: { eq: (other) => func.lower(c.first).eq(func.lower(other)) } }),
        })) {}
      """
    And table "boxes" holds:
      | id | lo | hi | w |
      | 1  | 7  | 10 | 4 |
    And table "birds" holds:
      | id | first | last |
      | 1  | blue  | owl  |
      | 2  | Fox   | `""` |

  @HYB-06
  Scenario: Objects use a hybrid's getter, and queries its expression
    When I run `await session.query(Bird).filterBy({ full: "blue owl" }).one()`
    Then the result matches `{ id: 1, full: "blue owl" }`
    And `(await session.getOne(Bird, 2)).full` is `"Fox"`
    And `await session.query(Bird.c.full).filter(Bird.c.id.eq(2)).scalar()` is `"Fox "`

  @HYB-12
  Scenario: A setter runs on assignment, and in the constructor
    Given box is `await session.getOne(Box, 1)`
    When I run `box.span = 12`
    Then `box.hi` is `19`
    And `new Box({ id: 2, lo: 7, span: 12 }).hi` is `19`
    And after commit table "boxes" holds:
      | id | lo | hi |
      | 1  | 7  | 19 |

  @HYB-13
  Scenario: Assigning a hybrid that has no setter is an error
    Given box is `await session.getOne(Box, 1)`
    Then `box.middle = 3` fails with InvalidRequestError saying "Box.middle has no setter"
    And `box.middle` is `8.5`

  @HYB-14
  Scenario: A deleter answers the delete operator
    Given box is `await session.getOne(Box, 1)`
    When I run `delete untyped(box).width`
    Then `box.w` is `null`
    And `delete untyped(box).span` fails with InvalidRequestError saying "Box.span cannot be deleted"

  @HYB-15
  Scenario: A description is kept on the model's attribute
    Then `Box.c.middle.description` is `"hello"`

  Scenario: A synonym is a second name, to read, write and query by
    Given box is `await session.query(Box).filterBy({ bottom: 7 }).one()`
    When I run `box.bottom = 2`
    Then `[box.bottom, box.lo]` is `[2, 2]`
    And after commit table "boxes" holds:
      | id | lo |
      | 1  | 2  |

  Rule: A comparator says how the hybrid is compared in SQL

    @HYB-20 @HYB-21
    Scenario: A hybrid's comparator is used in place of its expression
      When I run `await session.query(Bird).filter(Bird.c.anyCase.eq("FOX")).all()`
      Then the result matches `[{ first: "Fox" }]`
      And the SQL contains "WHERE lower(birds.first) = lower(?)"

    Scenario Outline: A comparator's eq also serves filterBy, ne, in and notIn
      When I run `await session.query(Bird).<filter>.all()`
      Then the result matches `[{ first: "<found>" }]`
      And the SQL contains "lower(birds.first) = lower(?)"

      Examples:
        | filter                                    | found |
        | filterBy({ anyCase: "FOX" })              | Fox   |
        | filter(Bird.c.anyCase.ne("FOX"))          | blue  |
        | filter(Bird.c.anyCase.in(["FOX", "EMU"])) | Fox   |
        | filter(Bird.c.anyCase.notIn(["FOX"]))     | blue  |

    Scenario: A comparator follows an alias, while its argument stays where it is
      Given Other is `aliased(Bird, "other")`
      When I run `await session.query(Bird).join(Other, Other.c.anyCase.eq(Bird.c.first)).count()`
      Then the result is `2`
      And the SQL contains "lower(other.first) = lower(birds.first)"

    Scenario: A hybrid that merely returns another compares as that one does
      Given these models:
        """js
        class Tag extends registry
          .model("tags", { id: t.integer().primaryKey(), text: t.varchar(20) })
          .with((c) => ({ anyCase: hybrid(c.text, { comparator: { eq: (other) => func.lower(c.text).eq(func.lower(other)) } }) }))
          .with((c) => ({ word: hybrid(c.anyCase) })) {}
        """
      When I run `await session.query(Tag).filterBy({ word: "A" }).all()`
      Then the SQL contains "lower(tags.text) = lower(?)"

    @HYB-22
    Scenario: A hybrid with a comparator but no expression can be compared but not ordered by
      Given these models:
        """js
        class Tag extends registry.model("tags", { id: t.integer().primaryKey(), text: t.varchar(20) }).with((c) => ({
          word: hybrid({ get: (tag) => tag.text, comparator: { eq: (other) => c.text.eq(func.lower(String(other))) } }),
        })) {}
        """
      Then `await session.query(Tag).filter(Tag.c.word.eq("A")).all()` is `[]`
      And `session.query(Tag).orderBy(Tag.c.word)` fails with ArgumentError saying "A SQL expression was expected"
