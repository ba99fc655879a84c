@requires:richRelations @requires:builtInDriver
Feature: Objects follow what a table's rules really did

  A rule can stand in for a write, and then the statement can have no RETURNING clause. The session finds the rows in
  another way. An object whose row a rule has kept stays in the session, as that row is.

  Background:
    Given I run:
      """js
      class Entry extends registry.model("ruled_entries", {
        id: t.integer().primaryKey().generated(),
        amount: t.integer(),
        sealed: t.boolean().default(false),
      }) {}
      const rule = (name = "", text = "") => registry.catalog.add({ kind: "rule", name, table: "ruled_entries", sql: `CREATE RULE ${name} AS ON ${text} DO INSTEAD NOTHING` });
      rule("no_negatives", "INSERT TO ruled_entries WHERE new.amount < 0");
      rule("no_changes", "UPDATE TO ruled_entries WHERE old.sealed");
      rule("no_removals", "DELETE TO ruled_entries WHERE old.sealed");
      await registry.createAll(engine);
      await engine.execute(insert(Entry), [{ id: 101, amount: 10 }, { id: 102, amount: 20, sealed: true }]);
      """
    And writes to "ruled_entries" are expected
    And entries is `await session.query(Entry).orderBy(Entry.c.id).all()`

  Scenario: New objects get their keys, and one whose row a rule has dropped fails the flush
    Given added is `[1, 2].map((amount) => session.add(new Entry({ amount })))`
    When I run `await session.flush()`
    Then `await session.query(Entry.c.id, Entry.c.amount).filter(Entry.c.amount.lt(5)).orderBy(Entry.c.amount).all()` is `added.map(({ id, amount }) => [id, amount])`
    And `(await session.execute(insert(Entry).values({ id: 900, amount: 3 }).returning(Entry.c.amount))).all()` is `[[3]]`
    And `(await session.execute(insert(Entry).values({ amount: 4 }).returning(Entry.c.amount))).all()` is `[[4]]`
    When I run `session.add(new Entry({ amount: -1 }))`
    Then `session.flush()` fails with InvalidRequestError saying "A rule of ...ruled_entries... the new row is not there"

  Scenario: An update leaves the object of a row that a rule has kept
    When I run `await session.query(Entry).update({ amount: 1 }, { synchronize: "fetch" })`
    Then `entries.map(({ amount }) => amount)` is `[1, 20]`
    When I run `await session.query(Entry).limit(5).update({ amount: 2 })`
    Then `entries.map(({ amount }) => amount)` is `[2, 20]`
    And `(await session.execute(update(Entry).set({ amount: 3 }).filterBy({ id: 101 }).returning(Entry.c.amount))).all()` is `[[3]]`
    And `session.execute(update(Entry).set({ amount: 4 }).returning(Entry.c.amount))` fails with InvalidRequestError saying "kept some rows from this update"

  Scenario: A delete leaves the object of a row that a rule has kept
    When I run `await session.query(Entry).limit(5).delete()`
    Then `entries.map((entry) => session.has(entry))` is `[false, true]`
    When I run `await session.query(Entry).delete({ synchronize: "fetch" })`
    Then `session.has(entries[1])` is `true`
    And `session.execute(deleteFrom(Entry).returning(Entry.c.amount))` fails with InvalidRequestError saying "kept some rows from this delete"
