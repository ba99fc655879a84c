Feature: A soup over tables and columns of any name
  A soup takes the names that a database has, even those that JavaScript or the soup itself uses for something else.

  Scenario Outline: A soup reads and writes a table and a column called <name>
    Given I run:
      """js
      const name = "<name>";
      const table = catalog.table(name, [
        t.integer().named("id").primaryKey().generated(),
        t.varchar(9).named(name).serverDefault("default"),
        t.varchar(9).named("other").nullable(),
      ]);
      await createAll(engine, catalog);
      const db = await soup(engine, { session });
      const Odd = db.entity(name);
      """
    # A server may keep its tables under lower-case names.
    And writes to "<name>, mixedcase" are expected
    When I run:
      """js
      const rows = [Odd.insert({ "<attribute>": "given" }), Odd.insert({})];
      await db.flush();
      rows[0]["<attribute>"] = "changed";
      await db.commit();
      db.expungeAll();
      return Odd.filter(Odd.c["<attribute>"].ne("")).orderBy(Odd.c.id).all();
      """
    Then `JSON.parse(JSON.stringify(result))` is `[{ id: rows[0].id, "<attribute>": "changed", other: null }, { id: rows[1].id, "<attribute>": "default", other: null }]`
    And `await Odd.get(rows[0].id)` is `result[0]`
    And `untyped(db)[name] === Odd` is `<isProperty>`

    Examples:
      | name        | attribute    | isProperty |
      | MixedCase   | MixedCase    | true       |
      | two words   | two words    | true       |
      | select      | select       | true       |
      | length      | length       | true       |
      | c           | c            | true       |
      | commit      | commit       | false      |
      | then        | then_        | false      |
      | constructor | constructor_ | false      |
      | __proto__   | __proto___   | false      |
      | $load       | _$load       | true       |
