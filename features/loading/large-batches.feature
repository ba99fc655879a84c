@requires:builtInSqlite
Feature: How many keys one load takes
  A load by keys takes a statement for every 8,192 of them, or for every 512 that have several columns. A subquery load
  takes one however many there are.

  Scenario: Keys are cut into batches, and every parent gets its members
    Given I run:
      """js
      const memory = createEngine("sqlite://");
      const models = new Registry();
      const n = t.integer();
      class Cell extends models.model("cells", {
        x: n.primaryKey(), y: n.primaryKey(),
        row: () => belongsTo(Row, { foreignKeys: Cell.c.x, join: (cell, row) => row.id.eq(cell.x), viewOnly: true }),
        marks: () => hasMany(Mark, { foreignKeys: [Mark.c.x, Mark.c.y], join: (cell, mark) => and(mark.x.eq(cell.x), mark.y.eq(cell.y)) }),
      }) {}
      class Row extends models.model("rows", { id: n.primaryKey() }) {}
      class Mark extends models.model("marks", { id: n.primaryKey(), x: n, y: n }) {}
      await models.createAll(memory);
      for (const statement of [
        "WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 8193) INSERT INTO cells SELECT n, 0 FROM up",
        "INSERT INTO marks VALUES (1, 1, 0), (2, 512, 0), (3, 513, 0)",
        "INSERT INTO rows VALUES (1), (8193)",
      ]) await memory.execute(text(statement));
      let selects = 0;
      memory.on("afterExecute", () => void selects++);
      const own = newSession({}, memory);
      const cells = (most = 0, option = untyped(null)) => ((selects = 0), own.expungeAll(), own.query(Cell).filter(Cell.c.x.le(most)).options(option));
      /** How many cells hold something, and how many statements that took. */
      const filled = (all = untyped([])) => [all.filter((cell) => ({ ...cell }).row ?? ({ ...cell }).marks?.length).length, selects];
      """
    Then `filled(await cells(512, selectInLoad(Cell.c.marks)).all())` is `[2, 2]`
    And `filled(await cells(513, selectInLoad(Cell.c.marks)).all())` is `[3, 3]`
    And `filled(await cells(513, selectInLoad(Cell.c.marks)).plain().all())` is `[3, 3]`
    And `filled(await cells(513, subqueryLoad(Cell.c.marks)).all())` is `[3, 2]`
    And `filled(await cells(8192, selectInLoad(Cell.c.row)).plain().all())` is `[1, 2]`
    And `filled(await cells(8193, selectInLoad(Cell.c.row)).plain().all())` is `[2, 3]`
