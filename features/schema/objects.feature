Feature: Views and the other objects of a catalog
  Beside tables, a catalog holds views, types, sequences, functions and triggers. `createAll` makes those that are
  missing, each after what it depends on, and `dropAll` takes them away in the reverse order. An object that carries SQL
  has it for each database, and one that has none for the database at hand is refused.

  Scenario: Views are created after what they read, whatever the order of their declaration
    Given I run:
      """js
      const id = t.integer();
      const outer = catalog.table("a_outer", { id }, { view: "SELECT id FROM b_inner" });
      const notes = catalog.table("notes", { id: id.primaryKey(), done: t.boolean() });
      catalog.table("b_inner", { id }, { view: select(notes.c.id).where(notes.c.done.eq(false)) });
      await createAll(engine, catalog);
      await createAll(engine, catalog);
      await engine.execute(insert(notes).values([{ id: 1, done: true }, { id: 2, done: false }]));
      """
    Then `(await engine.execute(select(outer))).all()` is `[[2]]`
    And `await inspect(engine).viewNames()` is `["a_outer", "b_inner"]`
    When I run `dropAll(engine, catalog)`
    Then `await inspect(engine).describeTables()` is `[]`

  Scenario: A model maps a view, and is generated as a view again
    Given I run:
      """js
      const notes = registry.table("notes", { id: t.integer().primaryKey() });
      class Late extends registry.model("late", { id: t.integer() }, { view: "SELECT id FROM notes WHERE id > 1", primaryKey: ["id"] }) {}
      await registry.createAll(engine);
      await engine.execute(insert(notes).values([{ id: 1 }, { id: 2 }]));
      """
    Then `await session.query(Late).all()` matches `[{ id: 2 }]`
    And `await generateModels(engine)` matches `/lateView = registry\.table\([^]*view: \{/`

  @requires:richRelations
  Scenario: A materialized view has an index, and keeps its rows until it is refreshed
    Given I run:
      """js
      const notes = catalog.table("notes", { id: t.integer().primaryKey() });
      const kept = catalog.table("kept", { id: t.integer() }, { view: select(notes), materialized: true, constraints: [index(["id"], { unique: true })] });
      await createAll(engine, catalog);
      await engine.execute(insert(notes).values({ id: 1 }));
      """
    Then `(await engine.execute(select(kept))).all()` is `[]`
    When I run `engine.execute(refreshView(kept, { concurrently: true }))`
    Then `(await engine.execute(select(kept))).all()` is `[[1]]`

  @requires:!richRelations
  Scenario: A materialized view is refused where there is none
    When I run `createAll(engine, catalog.table("kept", { n: t.integer() }, { view: "SELECT 1 AS n", materialized: true }))`
    Then it fails with UnsupportedError saying "materialized view"

  @requires:richRelations
  Scenario: A partition takes its parent's columns and rows, and a table inherits columns
    Given I run:
      """js
      const sales = catalog.table("sales", { id: t.integer().primaryKey() }, { partitionBy: "RANGE (id)" });
      catalog.table("low", {}, { partitionOf: { table: "sales", bound: "FOR VALUES FROM (0) TO (10)" } });
      catalog.table("rest", {}, { partitionOf: { table: "sales", bound: "DEFAULT" } });
      catalog.table("heir", { id: t.integer().inherited(), own: t.text() }, { inherits: ["base"] });
      catalog.table("base", { id: t.integer() });
      await createAll(engine, catalog);
      await engine.execute(insert(sales).values([{ id: 1 }, { id: 20 }]));
      """
    Then `(await engine.execute(select(catalog.get("low")))).all()` is `[[1]]`
    And `await inspect(engine).describeTable("heir")` matches `{ inherits: ["base"], columns: [{ inherited: true }, { name: "own" }] }`

  Rule: A trigger carries its SQL for each database

    Background:
      Given I run:
        """js
        const head = "CREATE TRIGGER logged AFTER INSERT ON notes FOR EACH ROW";
        const write = "INSERT INTO log VALUES (new.id)";
        catalog.add({
          kind: "trigger",
          name: "logged",
          table: "notes",
          sql: { sqlite: `${head} BEGIN ${write}; END`, mysql: `${head} ${write}`, postgresql: `${head} EXECUTE FUNCTION log_it()` },
        });
        catalog.add({
          kind: "function",
          name: "log_it",
          sql: {
            postgresql: `CREATE FUNCTION log_it() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN ${write}; RETURN NULL; END'`,
            sqlite: null,
            mysql: null,
          },
        });
        const notes = catalog.table("notes", { id: t.integer().primaryKey() });
        catalog.table("log", { id: t.integer().primaryKey() });
        await createAll(engine, catalog);
        """

    @requires:builtInFamily
    Scenario: A trigger is created once, after its table and its function, and fires
      Given writes to "notes" are expected
      When I run `createAll(engine, catalog)`
      Then no CREATE was sent
      When I run `engine.execute(insert(notes).values({ id: 7 }))`
      Then table "log" holds:
        | id |
        | 7  |

    @requires:builtInFamily
    Scenario: The inspector and generated models know of a trigger, and dropAll takes it away
      Then `(await inspect(engine).describeTable("notes")).triggers` is `["logged"]`
      And `(await inspect(engine).objects()).at(-1)` matches `{ kind: "trigger", name: "logged", table: "notes" }`
      And `await generateModels(engine)` matches `/kind: "trigger",\s+name: "logged"/`
      When I run `dropAll(engine, catalog)`
      Then `(await inspect(engine).objects()).filter(({ kind }) => kind !== "extension")` is `[]`

    @requires:builtInFamily
    Scenario: A table that was reflected without its trigger says so when it is created again
      Given reflected is `await reflectTable(engine, "notes")`
      When I run `(await dropAll(engine, reflected), await createAll(engine, reflected))`
      Then a warning says "without the trigger"

    @requires:builtInFamily
    Scenario: A complete reflection of a table brings its trigger
      Given reflected is `await reflectTable(engine, "notes", { complete: true })`
      When I run `(await dropAll(engine, reflected), await createAll(engine, reflected))`
      Then `(await inspect(engine).describeTable("notes")).triggers` is `["logged"]`

    @requires:builtInFamily
    Scenario: A trigger with no SQL for this database is refused, and nothing is created
      Given I run `catalog.table("more", { id: t.integer() })`
      And I run `catalog.add({ kind: "trigger", name: "other", table: "more", sql: { elsewhere: "CREATE TRIGGER other" } })`
      When I run `createAll(engine, catalog)`
      Then it fails with UnsupportedError saying "has no SQL for ... null"
      And no CREATE was sent

    @requires:builtInFamily
    Scenario: A dependency that is not in the catalog is refused, as is a second object of one name
      Given I run `catalog.add({ kind: "view", name: "v", sql: "SELECT 1 AS n", dependsOn: ["absent"] })`
      Then `createAll(engine, catalog)` fails with ArgumentError saying "absent"
      And `catalog.add({ kind: "view", name: "v", sql: "SELECT 2" })` fails with ArgumentError saying "already defined"
