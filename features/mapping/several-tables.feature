Feature: One declaration for several tables
  Classes that share a declaration share nothing else. Each has its own table, its own columns and its own identities.

  @MAP-22
  Scenario: An abstract base has no table, and each model computes from its own columns
    Given these models:
      """js
      const named = registry
        .abstract({ id: t.integer().primaryKey(), name: t.varchar(20) })
        .with((c) => ({ upper: columnProperty(func.upper(c.name)) }));
      class City extends named.model("cities") {}
      class River extends named.model("rivers", { miles: t.integer() }) {}
      """
    And table "cities" holds:
      | id | name |
      | 1  | rome |
    And table "rivers" holds:
      | id | name | miles |
      | 1  | nile | 4132  |
    Then `registry.catalog.tables.map((table) => table.name)` is `["cities", "rivers"]`
    And `[(await session.getOne(City, 1)).upper, (await session.getOne(River, 1)).upper]` is `["ROME", "NILE"]`

  @MAP-23
  Scenario: A second class of one name replaces the first for lookups by name
    When I run:
      """js
      const declare = (table) => class Thing extends registry.model(table, { id: t.integer().primaryKey() }) {};
      const [first, second] = [declare("first"), declare("second")];
      registry.add(first, second);
      """
    Then a warning says "replaces"
    And `registry.get("Thing")` is `second`

  Rule: A plain class is stored in two tables, as two subclasses

    Background:
      Given these tables:
        """js
        const columns = { id: t.integer().primaryKey().generated(), body: t.varchar(20) };
        const [notes, archive] = [catalog.table("notes", columns), catalog.table("archive", columns)];
        class Note {
          constructor(body) {
            this.body = body;
          }
        }
        """

    @MAP-24
    Scenario: The objects of two subclasses of a plain class each go to their own table, with an identity of their own
      Given Current is `registry.map(class Current extends Note {}, notes)`
      And Archived is `registry.map(class Archived extends Note {}, archive)`
      When I run `session.addAll([new Current("new"), new Archived("old")].map((note) => Object.assign(note, { id: 1 })))`
      Then after commit table "notes" holds:
        | id | body |
        | 1  | new  |
      And table "archive" holds:
        | id | body |
        | 1  | old  |
      And `await session.get(Current, 1)` is not `await session.get(Archived, 1)`

    @MAP-25
    Scenario: A mapped class keeps its table, while a subclass of it stands for a second one
      Given Primary is `registry.map(Note, notes)`
      And Alternate is `registry.map(class Alternate extends Note {}, archive)`
      When I run `session.addAll([new Primary("new"), new Alternate("old")])`
      Then after commit table "notes" holds:
        | body |
        | new  |
      And table "archive" holds:
        | body |
        | old  |
      And `await newSession().query(Primary).all()` matches `[{ body: "new" }]`
      And `(await newSession().query(Alternate).all()).map((note) => [note.body, note instanceof Note])` is `[["old", true]]`
