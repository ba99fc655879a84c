@requires:builtInSqlite
Feature: A soup that is opened on a URL
  A soup makes an engine of a URL, and disposes of it when it closes. It reads whatever schema it finds there, and says what
  is wrong with a part that it cannot use.

  Background:
    Given I run:
      """js
      const place = "sqlite:///" + tempPath("shop.db");
      const maker = createEngine(place);
      for (const statement of [
        "CREATE TABLE staff (id INTEGER PRIMARY KEY, boss INT REFERENCES staff, desk INT REFERENCES desks, notes TEXT)",
        "CREATE TABLE desks (id INTEGER PRIMARY KEY, keeper INT REFERENCES staff)",
        "CREATE TABLE Mixed (id INTEGER PRIMARY KEY)",
        "CREATE TABLE gone (n INT)",
        "CREATE VIEW broken AS SELECT n FROM gone",
        "DROP TABLE gone",
        "INSERT INTO staff VALUES (1, NULL, NULL, 'a long note that goes on, and on, and on, and on, and on' || char(10) || 'until it is far wider than a terminal'), (2, 1, NULL, NULL)",
      ]) await maker.execute(text(statement));
      """

  Scenario: Closing a soup disposes of the engine that it made, and of no other
    Given I run:
      """js
      const idleAfter = async (database = untyped(null)) => {
        const db = await soup(database);
        await db.staff.count();
        await db.close();
        return db.engine.pool.idle;
      };
      """
    Then `[await idleAfter(place), await idleAfter(new URL(place)), await idleAfter(parseUrl(place)), await idleAfter(maker)]` is `[0, 0, 0, 1]`
    And `soup(maker, { session })` fails with ArgumentError saying "another engine"
    And `maker.pool.idle` is `1`

  Scenario: A soup finds a name in any case, and says why it cannot give a table
    Given db is `await soup(maker, { session: newSession({}, maker) })`
    Then `db.mixed === db.Mixed` is `true`
    And `db.mapTo("mixed", { tableName: "desks" }).name` is `"MappedDesks"`
    And `db.broken` fails with InvalidRequestError saying "view ... broken ... cannot be read"
    And `db.gone` fails with NoSuchTableError saying "gone ... main"
    And `(await db.entity("staff", "main")) === db.staff` is `true`
    And `String(await db.staff.get(1)).includes("\n")` is `false`

  Scenario: relate gives a list where the keys could be read either way
    Given db is `await soup(maker, { session: newSession({}, maker) })`
    When I run `db.staff.relate("reports", db.staff, { foreignKeys: db.staff.c.boss }); db.staff.relate("kept", db.desks, { foreignKeys: db.desks.c.keeper });`
    Then `await (await db.staff.get(1)).$load("reports")` matches `[{ id: 2 }]`
    And `await (await db.staff.get(1)).$load("kept")` is `[]`

  Scenario: A recursive select can be mapped
    Given db is `await soup(maker, { session: newSession({}, maker) })`
    And staff is `untyped(db.staff.table)`
    When I run:
      """js
      const chain = select(staff.c.id).where(staff.c.id.eq(1)).cte("chain").recursive((above) => select(staff.c.id).join(above, staff.c.boss.eq(untyped(above.c).id)));
      const Chain = db.map(chain, { primaryKey: ["id"] });
      """
    Then `await Chain.count()` is `2`

  Scenario: relate gives a list to a table that refers to itself, and a join of three shares one key
    Given I run `maker.execute(text("CREATE TABLE nodes (id INTEGER PRIMARY KEY, up INT REFERENCES nodes)"))`
    And db is `await soup(maker, { session: newSession({}, maker) })`
    When I run `db.nodes.relate("below", db.nodes)`
    And pair is `db.join(db.staff, db.desks, { on: db.staff.c.id.eq(db.desks.c.id) })`
    Then `await db.nodes.filter(db.nodes.c.below.any()).count()` is `0`
    And `Object.keys(db.join(pair, db.Mixed, { on: db.desks.c.id.eq(db.Mixed.c.id) }).c)` is `["id", "boss", "desk", "notes", "keeper"]`
    And `pair.get([1, 1])` fails with ArgumentError saying "is (id)"
    And `Object.keys(db.map(db.desks.table, { properties: { id: untyped(db.desks.table.c).keeper, keeper: untyped(db.desks.table.c).id } }).c).sort()` is `["id", "keeper"]`
