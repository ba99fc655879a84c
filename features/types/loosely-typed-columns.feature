Feature: A column that the library does not know in full gives back what it holds

  SQLite lets any column hold any value. A reflected column reads one that does not fit its type as the driver gives
  it, where a declared column refuses it.

  @requires:builtInSqlite
  Scenario: A reflected column reads a value that does not fit it, and takes a large integer back to find its row
    Given I run:
      """js
      const loose = createEngine("sqlite://");
      await loose.execute(sql`CREATE TABLE odd (id INTEGER PRIMARY KEY, n INT, word TEXT, doc JSON, bytes BLOB, ratio FLOAT, flag BOOLEAN)`);
      await loose.execute(sql`INSERT INTO odd VALUES (1, 'many', x'ff00', '{broken', 'text', 'half', 7), (2, 9007199254740993, 'a', '[1]', x'01', 0.5, 1)`);
      const { odd } = untyped(await soup(loose));
      const { table } = odd;
      const rows = await loose.execute(select(table).orderBy(table.c.id));
      """
    Then `rows.all()` is `[[1, "many", new Uint8Array([255, 0]), "{broken", "text", "half", 7], [2, 9007199254740993n, "a", [1], new Uint8Array([1]), 0.5, true]]`
    And `(await loose.execute(select(table.c.id).where(table.c.n.eq(9007199254740993n)))).all()` is `[[2]]`
    And `table.c.n.eq("many")` fails with InvalidValueError saying "needs a"
    And `loose.execute(select(new Catalog().table("odd", { n: t.integer() })))` fails with InvalidValueError saying "cannot be read exactly"

  Scenario: Statements that differ only in a type are each read and written by their own
    Given the "users" models
    And suffixed is `(end = "") => t.custom(t.text(), { toDatabase: String, fromDatabase: (text) => text + end })`
    And nameAs is `async (/** @type {any} */ type) => (await engine.execute(select(User.c.name.as(type)).where(User.c.id.eq(1)))).scalar()`
    Then `[await nameAs(suffixed("!")), await nameAs(suffixed("?")), await nameAs(t.text())]` is `["alpha!", "alpha?", "alpha"]`
    And `await nameAs(t.custom(t.native("text", "postgresql"), { toDatabase: String, fromDatabase: (text) => [text] }))` is `["alpha"]`
    When ageAs is `async (/** @type {any} */ type) => (await engine.execute(select(cast(User.c.age, type)).where(User.c.id.eq(1)))).scalar()`
    Then `[await ageAs(t.decimal(9, 1)), await ageAs(t.decimal(9, 2))]` is `["30.0", "30.00"]`
