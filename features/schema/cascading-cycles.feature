Feature: Dropping tables whose cascades run in circles
  dropAll drops tables that refer to each other, whatever their ON DELETE rules.

  @requires:foreignKeyActions
  Scenario: Two cycles of ON DELETE CASCADE that share a table are dropped
    When I run:
      """js
      const id = t.integer().primaryKey();
      const to = (table) => t.integer().nullable().references(`${table}.id`, { onDelete: "cascade" });
      catalog.table("ring_a", { id, b: to("ring_b") });
      catalog.table("ring_b", { id, c: to("ring_c") });
      catalog.table("ring_c", { id, a: to("ring_a"), b: to("ring_b") });
      await createAll(engine, catalog);
      await dropAll(engine, catalog);
      return inspect(engine).tableNames();
      """
    Then `result` is `[]`
