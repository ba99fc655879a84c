Feature: One-to-one relationships
  Each side of a one-to-one has one partner at most. Giving an object a new partner lets go of the former partners of
  both, in memory and in the database.

  Background:
    Given these models:
      """js
      class Person extends registry.model("people", {
        id: t.integer().primaryKey().generated(),
        desk: () => hasOne(Desk, { inverse: "person" }),
        badge: () => hasOne(Badge, { cascade: "all, delete-orphan" }),
      }) {}
      class Desk extends registry.model("desks", {
        id: t.integer().primaryKey().generated(),
        person_id: t.integer().nullable().unique().references("people.id"),
        person: () => belongsTo(Person, { nullable: true }),
      }) {}
      class Badge extends registry.model("badges", {
        id: t.integer().primaryKey().generated(),
        person_id: t.integer().unique().references("people.id"),
      }) {}
      """
    And table "people" holds:
      | id |
      | 1  |
      | 2  |
      | 3  |
    And table "desks" holds:
      | id | person_id |
      | 1  | 1         |
      | 2  | 2         |
    And table "badges" holds:
      | id | person_id |
      | 1  | 1         |

  Scenario Outline: <load> gives a one-to-one's object or null
    When I run `session.query(Person).options(<load>(Person.c.desk)).orderBy(Person.c.id).all()`
    Then `result.map((p) => p.desk?.id ?? null)` is `[1, 2, null]`
    And `result[0].desk.person` is `result[0]`

    Examples:
      | load         |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  Scenario: Both sides of a one-to-one, and both former partners, stay in step
    Given people is `await session.query(Person).options(joinedLoad(Person.c.desk)).orderBy(Person.c.id).all()`
    And desks is `people.map((p) => p.desk)`
    When I run `people[1].desk = desks[0]`
    Then `[people[0].desk, desks[0].person, desks[1].person]` is `[null, people[1], null]`
    And no SQL was sent

  Scenario Outline: The former partner gives up the unique key first: <change>
    Given I run:
      """js
      const [ann, bob] = await session.query(Person).orderBy(Person.c.id).all();
      const [first, second] = await session.query(Desk).orderBy(Desk.c.id).all();
      """
    When I run `<change>`
    Then after commit table "desks" holds:
      | id | person_id |
      | 1  | <first>   |
      | 2  | <second>  |

    Examples:
      | change                              | first | second |
      | bob.desk = first                    | 2     | null   |
      | first.person = bob                  | 2     | null   |
      | ann.desk = second                   | null  | 1      |
      | ann.desk = null                     | null  | 2      |
      | ann.desk = second; bob.desk = first | 2     | 1      |

  Scenario: With delete-orphan, the replaced object is deleted
    Given person is `await session.getOne(Person, 1)`
    When I run `person.badge = new Badge({ id: 2 })`
    Then after commit table "badges" holds:
      | id | person_id |
      | 2  | 1         |

  @requires:timelyKeyChecks
  Scenario: Deleting the owner follows each cascade
    When I run `session.delete(await session.getOne(Person, 1))`
    Then after commit table "desks" holds:
      | id | person_id |
      | 1  | null      |
      | 2  | 2         |
    And table "badges" is empty
    And writes to "people" are expected
