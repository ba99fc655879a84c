Feature: Where lists meet keys, copies, streams and the database's own rules
  What a flush writes, and what a list shows, does not depend on what else the session has been doing.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Box extends registry.model("boxes", {
        id,
        code: t.integer().nullable().unique(),
        version: t.integer().version(),
        parentId: t.integer().named("parent_id").nullable().references("boxes.id", ifFollowed({ onDelete: "cascade" })),
        inner: () => hasMany(Box, { cascade: "all", passiveDeletes: true }),
      }) {}
      class Shelf extends registry.model("shelves", {
        id,
        labels: () => hasMany(Label, { through: links, orderBy: (c) => c.id }),
      }) {}
      class Label extends registry.model("labels", { id }) {}
      const links = registry.catalog.table("links", {
        shelf_id: id.references("shelves.id", ifFollowed({ onUpdate: "cascade" })),
        label_id: id.references("labels.id"),
      });
      """
    And table "boxes" holds:
      | id | code | version | parent_id |
      | 1  | 10   | 1       | null      |
      | 2  | 20   | 1       | 1         |
      | 3  | 30   | 1       | 2         |
    And table "shelves" holds:
      | id |
      | 1  |
    And table "labels" holds:
      | id |
      | 7  |
    And table "links" holds:
      | shelf_id | label_id |
      | 1        | 7        |
    And shelf is `await session.getOne(Shelf, 1)`
    And label is `await session.getOne(Label, 7)`

  @requires:foreignKeyActions
  Scenario: Taking a deleted member out of a list leaves the link of the new object that has its key
    Given I run:
      """js
      await shelf.$load("labels");
      session.delete(label);
      await session.flush();
      shelf.labels.push(new Label({ id: 7 }));
      await session.flush();
      """
    When I run `shelf.labels = shelf.labels.filter((each) => each !== label)`
    Then after commit table "links" holds:
      | shelf_id | label_id |
      | 1        | 7        |

  Scenario: A list that is loaded while its owner's new key is unflushed has the members that will follow it
    Given I run `shelf.id = 2`
    When I run `await session.noAutoflush(() => shelf.$load("labels"))`
    Then `result.map(({ id }) => id)` is `[7]`

  Scenario: An object that was made transient is not inserted again for being in a loaded list
    Given I run `await shelf.$load("labels")`
    And I run `makeTransient(label)`
    When I run `session.add(shelf)`
    Then `session.new` is `[]`

  Scenario: A row is not linked twice after a copy has taken its object out of the session
    Given I run `await shelf.$load("labels")`
    And I run `makeTransient(label)`
    When I run `shelf.labels.push(await session.getOne(Label, 7))`
    Then after commit table "links" holds:
      | shelf_id | label_id |
      | 1        | 7        |

  Scenario: A rollback takes back the list that a stream gave to an object which the session had before
    Given I run:
      """js
      await session.execute(deleteFrom(links));
      for await (const each of session.query(Shelf).options(selectInLoad(Shelf.c.labels)).yieldPer(5)) void each;
      await session.rollback();
      """
    Then `Object.hasOwn(shelf, "labels")` is `false`

  @requires:foreignKeyActions
  Scenario: A versioned row is no conflict for having gone with another that the same flush deletes
    When I run:
      """js
      for (const box of await session.query(Box).filter(Box.c.id.ne(2)).all()) session.delete(box);
      await session.flush();
      """
    Then after commit table "boxes" holds:
      | id |

  @requires:foreignKeyActions
  Scenario: A changed child goes with its parent under passiveDeletes, though it takes that parent's unique value
    When I run:
      """js
      const [parent, child] = await session.query(Box).orderBy(Box.c.id).all();
      session.delete(parent);
      child.code = 10;
      await session.flush();
      """
    Then after commit table "boxes" holds:
      | id |

  Scenario: A link that a lagging list did not show is removed, though it was added again first
    Given I run `await shelf.$load("labels")`
    And I run `makeTransient(label)`
    When I run:
      """js
      const again = await session.getOne(Label, 7);
      shelf.labels.push(again);
      shelf.labels.pop();
      """
    Then after commit table "links" holds:
      | shelf_id | label_id |

  @requires:foreignKeyActions
  Scenario: A new row takes the unique value of one that the database deletes by a rule
    When I run:
      """js
      session.delete(await session.getOne(Box, 1));
      session.add(new Box({ id: 4, code: 30 }));
      """
    Then after commit table "boxes" holds:
      | id | code |
      | 4  | 30   |

  @requires:foreignKeyActions
  Scenario: A new row takes the primary key of one that the database deletes by a rule
    When I run:
      """js
      session.delete(await session.getOne(Box, 1));
      session.add(new Box({ id: 2, code: 5 }));
      """
    Then after commit table "boxes" holds:
      | id | code |
      | 2  | 5    |

  @requires:foreignKeyActions
  Scenario: A row that moves away is out of reach before a delete is moved up to free a value
    When I run:
      """js
      const [top, bottom] = await session.query(Box).filter(Box.c.id.ne(2)).orderBy(Box.c.id).all();
      session.delete(top);
      bottom.parentId = null;
      session.add(new Box({ id: 4, code: 20 }));
      """
    Then after commit table "boxes" holds:
      | id | code | parent_id |
      | 3  | 30   | null      |
      | 4  | 20   | null      |

  @requires:foreignKeyActions
  Scenario: A delete stays last where the value that is taken was free
    When I run:
      """js
      const [top, bottom] = await session.query(Box).filter(Box.c.id.ne(2)).orderBy(Box.c.id).all();
      session.delete(top);
      bottom.code = 31;
      """
    Then after commit table "boxes" holds:
      | id |

  Scenario: A value that no rule frees is still refused
    Given table "boxes" also holds:
      | id | code | version | parent_id |
      | 9  | 90   | 1       | null      |
    When I run:
      """js
      session.delete(await session.getOne(Box, 1));
      session.add(new Box({ id: 4, code: 90 }));
      await session.commit();
      """
    Then it fails with UniqueViolationError
    And writes to "boxes" are expected

  Scenario: A copy is inserted when it is added to the list that still shows it for its original
    Given I run `await shelf.$load("labels")`
    And I run `makeTransient(label)`
    When I run:
      """js
      label.id = 8;
      shelf.labels.push(label);
      """
    Then after commit table "links" holds:
      | shelf_id | label_id |
      | 1        | 7        |
      | 1        | 8        |
    And writes to "labels" are expected
