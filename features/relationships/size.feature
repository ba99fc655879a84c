Feature: Graphs past the limits of a stack or a statement
  The size of a graph changes nothing but the time. Long chains do not overflow the stack, and long lists of keys are
  cut to fit a statement.

  Background:
    Given these models:
      """js
      class Entry extends registry.model(
        "entries",
        {
          id: t.integer().primaryKey().generated(),
          n: t.integer(),
          parent_id: t.integer().nullable().references("entries.id"),
          parent: () => belongsTo(Entry, { inverse: "children", nullable: true }),
          children: () => hasMany(Entry, { cascade: "all" }),
        },
        { constraints: [index(["parent_id"])] },
      ) {}
      class Reading extends registry.model("readings", {
        id: t.integer().primaryKey(),
        value: t.integer(),
        remarks: () => hasMany(Remark, { cascade: "all" }),
      }) {}
      class Remark extends registry.model(
        "remarks",
        { id: t.integer().primaryKey().generated(), reading_id: t.integer().references("readings.id") },
        { constraints: [index(["reading_id"])] },
      ) {}
      """
    And writes to "entries, readings, remarks" are expected

  @requires:insertReturning @requires:timelyKeyChecks
  Scenario: A chain of 50,000 parents is saved and deleted
    When I run:
      """js
      const first = new Entry({ n: 0 });
      let last = first;
      for (let n = 1; n < 50_000; n++) last = new Entry({ n, parent: last });
      session.add(last);
      await session.flush();
      """
    Then at most 1000 statements were sent
    And `last.parent_id` is `last.parent.id`
    Given parent is `aliased(Entry)`
    Then `await session.query(Entry).join(Entry.c.parent.ofType(parent)).filter(Entry.c.n.eq(parent.c.n.plus(1))).count()` is `49_999`
    When I run `session.delete(first)`
    And I run `session.flush()`
    Then at most 1000 statements were sent
    And `await session.query(Entry).count()` is `0`

  Scenario: 100,000 keys are cut into batches, in writes and in loads
    When I run:
      """js
      for (let id = 1; id <= 100_000; id++) session.add(new Reading({ id, value: 0 }));
      session.addAll([1, 50_000, 100_000].map((reading_id) => new Remark({ reading_id })));
      await session.flush();
      session.expungeAll();
      """
    And readings is `await session.query(Reading).options(selectInLoad(Reading.c.remarks)).orderBy(Reading.c.id).all()`
    Then `readings.length` is `100_000`
    And `readings.filter((r) => r.remarks.length > 0).map((r) => r.id)` is `[1, 50_000, 100_000]`
    When I run `for (const reading of readings) reading.value = reading.id % 2`
    Then `await session.query(Reading).filter(Reading.c.value.eq(1), Reading.c.id.in(readings.map((r) => r.id))).count()` is `50_000`
    When I run `for (const reading of readings) session.delete(reading)`
    Then `[await session.query(Reading).count(), await session.query(Remark).count()]` is `[0, 0]`
    When I run `await session.rollback()`
    Then `session.inTransaction` is `false`
