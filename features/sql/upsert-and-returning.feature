Feature: Upsert and RETURNING

  features/adapter/writes.feature holds the cases that each database must get right.

  Background:
    Given the "core" tables

  Scenario: An upsert runs for each of a list of rows
    When I run:
      """js
      const renaming = insert(items).onConflictDoUpdate({ set: (next) => ({ name: items.c.name.concat("/", next.name) }) });
      await engine.execute(renaming, [{ id: 2, name: "dye" }, { id: 3, name: "cap" }]);
      """
    Then table "items" holds:
      | id | name    |
      | 1  | pen     |
      | 2  | ink/dye |
      | 3  | cap     |

  Scenario: An upsert needs something to set
    Then `insert(items).onConflictDoUpdate({ set: {} })` fails with ArgumentError saying "onConflictDoNothing"

  @requires:insertReturning @requires:timelyKeyChecks
  Scenario: An upsert returns the row as it has become
    When I run:
      """js
      const ageing = insert(users).values({ id: 1, name: "x" }).onConflictDoUpdate({ set: { age: users.c.age.plus(1) } });
      return (await engine.execute(ageing.returning(users))).all();
      """
    Then the result is `[[1, "alpha", 31, true]]`
    And the writes were:
      | INSERT | users |

  @requires:!updateReturning
  Scenario: Where an UPDATE has no RETURNING, it is refused before anything is written
    When I run `await engine.execute(update(users).set({ age: 1 }).returning(users.c.id))`
    Then it fails with UnsupportedError saying "RETURNING on UPDATE"
    And no SQL was sent
