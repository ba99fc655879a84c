@adapter
Feature: Each part of a table comes back from reflection
  A dialect describes a table as it was made: which columns may be null, their sizes, and the order of the columns in
  its keys.

  Background:
    Given these tables:
      """js
      catalog.table("shelves", { aisle: t.integer(), bay: t.integer() }, { constraints: (c) => [primaryKey([c.bay, c.aisle])] });
      catalog.table(
        "boxes",
        {
          id: t.integer().primaryKey().generated(),
          code: t.varchar(12).unique(),
          price: t.decimal(9, 3).nullable(),
          aisle: t.integer().nullable(),
          bay: t.integer().nullable(),
        },
        { constraints: (c) => [foreignKey([c.bay, c.aisle], "shelves", ["bay", "aisle"])] },
      );
      const names = (/** @type {readonly { name: string }[]} */ columns) => columns.map(({ name }) => name);
      """
    And boxes is `await reflectTable(engine, "boxes")`

  Scenario: Reflection tells nullable columns from the others
    Then `names(boxes.columns.filter(({ nullable }) => nullable))` is `["price", "aisle", "bay"]`

  Scenario: Reflection keeps a length, a precision and a scale
    Then `[boxes.c.code.node.type, boxes.c.price.node.type]` matches `[{ length: 12 }, { precision: 9, scale: 3 }]`

  Scenario: Reflection finds a foreign key, with its columns paired in order
    Then `boxes.foreignKeys.map((key) => [names(key.columns), names(key.targetColumns)])` is `[[["bay", "aisle"], ["bay", "aisle"]]]`

  Scenario: Reflection gives a primary key in its own order, and not the columns'
    Then `names((await reflectTable(engine, "shelves")).primaryKey)` is `["bay", "aisle"]`
