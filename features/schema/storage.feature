Feature: How a table is stored, searched and guarded
  Index prefixes, full-text indexes, virtual tables, table options, policies and rules are declared like the rest of a
  schema. `createAll` makes each, the inspector sees it, a reflection makes it again, and generated models say it again.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey();
      const remake = async () => {
        const reflected = await reflect(engine, { complete: true });
        await dropAll(engine, reflected);
        await createAll(engine, reflected);
      };
      """

  @requires:indexPrefixes
  Scenario: A unique index with a prefix compares only the start of a text, and comes back from reflection
    Given notes is `catalog.table("notes", { id, body: t.text() }, { constraints: [index([{ on: "body", prefix: 3 }], { name: "ix", unique: true })] })`
    And I run `(await createAll(engine, catalog), await remake())`
    Then `(await inspect(engine).describeTable("notes")).indexes` matches `[{ name: "ix", parts: [{ column: "body", prefix: 3 }] }]`
    And `await generateModels(engine)` matches `/\{ on: c\.body, prefix: 3 \}/`
    Given writes to "notes" are expected
    When I run `engine.execute(insert(notes).values([{ id: 1, body: "abcd" }, { id: 2, body: "abce" }]))`
    Then it fails with UNIQUE_VIOLATION

  @requires:!indexPrefixes
  Scenario: An index with a prefix is refused where there is none
    Given notes is `catalog.table("notes", { id, body: t.varchar(20) }, { constraints: [index([{ on: "body", prefix: 3 }])] })`
    When I run `createAll(engine, notes)`
    Then it fails with UnsupportedError saying "prefix"
    And no CREATE was sent

  @requires:indexPrefixes
  Scenario: A FULLTEXT index serves a search, and comes back from reflection
    Given notes is `catalog.table("notes", { id, body: t.text() }, { constraints: [index(["body"], { name: "words", using: "fulltext" })] })`
    And I run `(await createAll(engine, catalog), await remake())`
    And I run `engine.execute(insert(notes).values([{ id: 1, body: "green apples" }, { id: 2, body: "yellow pears" }]))`
    Then `(await engine.execute(select(notes.c.id).where(notes.c.body.match("pears")))).all()` is `[[2]]`
    And `(await inspect(engine).describeTable("notes")).indexes` matches `[{ name: "words", using: "fulltext" }]`
    And `await generateModels(engine)` matches `/index\(\[c\.body\], \{ name: "words", using: "fulltext" \}\)/`

  @requires:virtualTables
  Scenario: A virtual table serves a search, and comes back from reflection without the tables that hold its data
    Given words is `catalog.table("words", { body: t.text() }, { virtual: "fts5(body, tokenize = 'porter')" })`
    And I run `(await createAll(engine, catalog), await remake())`
    And I run `engine.execute(insert(words).values([{ body: "running" }, { body: "sitting" }]))`
    Then `(await engine.execute(select(words).where(sql`words MATCH 'run'`))).all()` is `[["running"]]`
    And `(await inspect(engine).describeTable("words")).virtual` is `"fts5(body, tokenize = 'porter')"`
    And `(await generateModels(engine)).match(/fts5\(body, tokenize = 'porter'\)|words_data/g)` is `["fts5(body, tokenize = 'porter')"]`

  @requires:!virtualTables
  Scenario: A virtual table is refused where there is none
    When I run `createAll(engine, catalog.table("words", { body: t.text() }, { virtual: "fts5(body)" }))`
    Then it fails with UnsupportedError saying "virtual table"
    And no CREATE was sent

  Scenario: A table has the options that are given for its database and no others, also after reflection
    Given I run:
      """js
      const options = { postgresql: { fillfactor: 80 }, mysql: { rowFormat: "COMPACT" }, sqlite: { strict: true, withoutRowid: true } };
      const own = Object.entries(options).flatMap(([name, given]) => (name === (engine.flavor.family ?? engine.flavor.name) ? Object.entries(given) : []));
      const isOneOfThem = (key) => Object.values(options).some((given) => key in given);
      await createAll(engine, catalog.table("notes", { id }, { options }));
      await remake();
      """
    Then `Object.entries((await inspect(engine).describeTable("notes")).options ?? {}).filter(([key]) => isOneOfThem(key))` is `own`
    And `(await generateModels(engine)).match(/(fillfactor|rowFormat|strict|withoutRowid): [\w"]+/g) ?? []` is `own.map(([key, value]) => key + ": " + JSON.stringify(value))`

  @requires:richRelations
  Scenario: A policy and the row security of its table come back from reflection
    Given I run:
      """js
      catalog.add({ kind: "policy", name: "low", table: "notes", sql: "CREATE POLICY low ON notes FOR SELECT USING (id < 10)" });
      catalog.table("notes", { id }, { options: { postgresql: { rowSecurity: true, forceRowSecurity: true } } });
      await createAll(engine, catalog);
      await remake();
      """
    Then `(await inspect(engine).objects()).filter(({ kind }) => kind !== "extension")` matches `[{ kind: "policy", name: "low", table: "notes" }]`
    And `await generateModels(engine)` matches `/rowSecurity: true, forceRowSecurity: true[^]*kind: "policy"[^]*USING \(id < 10\)/`

  @requires:richRelations
  Scenario: A rule is created after the tables that it names, acts, and comes back from reflection
    Given I run:
      """js
      catalog.add({ kind: "rule", name: "kept", table: "notes", sql: "CREATE RULE kept AS ON DELETE TO notes DO ALSO INSERT INTO trash VALUES (old.id)" });
      const notes = catalog.table("notes", { id });
      const trash = catalog.table("trash", { id });
      await createAll(engine, catalog);
      await remake();
      await engine.execute(insert(notes).values({ id: 7 }));
      await engine.execute(deleteFrom(notes).where(notes.c.id.eq(7)));
      """
    Then `(await engine.execute(select(trash))).all()` is `[[7]]`
    And `(await inspect(engine).objects()).filter(({ kind }) => kind !== "extension")` matches `[{ kind: "rule", name: "kept", table: "notes" }]`
    And `await generateModels(engine)` matches `/kind: "rule"[^]*INSERT INTO trash/`

  @requires:!richRelations
  Scenario Outline: A <kind> is refused where there is none
    Given I run `catalog.table("notes", { id })`
    And I run `catalog.add({ kind: "<kind>", name: "own", table: "notes", sql: "CREATE <kind> own" })`
    When I run `createAll(engine, catalog)`
    Then it fails with UnsupportedError saying "<kind>"
    And no CREATE was sent

    Examples:
      | kind   |
      | policy |
      | rule   |

  @requires:nullsNotDistinct
  Scenario Outline: With nullsNotDistinct, <kind> lets one row be NULL, and comes back from reflection
    Given notes is `catalog.table("notes", { id, rank: t.integer().nullable() }, { constraints: [<constraint>] })`
    And I run `(await createAll(engine, catalog), await remake())`
    And I run `engine.execute(insert(notes).values({ id: 1, rank: null }))`
    Then `(await inspect(engine).describeTable("notes")).<list>` matches `[{ name: "once", nullsNotDistinct: true }]`
    And `await generateModels(engine)` matches `/nullsNotDistinct: true/`
    Given writes to "notes" are expected
    When I run `engine.execute(insert(notes).values({ id: 2, rank: null }))`
    Then it fails with UNIQUE_VIOLATION

    Examples:
      | kind           | constraint                                                              | list              |
      | a unique key   | unique(["rank"], { name: "once", nullsNotDistinct: true })              | uniqueConstraints |
      | a unique index | index(["rank"], { name: "once", unique: true, nullsNotDistinct: true }) | indexes           |

  Scenario: Negative and decimal defaults are generated as plain values
    Given I run:
      """js
      catalog.table("prices", {
        id,
        rank: t.integer().serverDefault(-1),
        big: t.bigint().serverDefault(-9000000000n),
        ratio: t.float().serverDefault(-1.5),
        price: t.decimal(6, 2).serverDefault("1.25"),
        refund: t.decimal(6, 2).serverDefault("-1.25"),
      });
      await createAll(engine, catalog);
      """
    Then `(await generateModels(engine)).match(/(?<=serverDefault\().*(?=\))/g)` is `["-1", "-9000000000n", "-1.5", '"1.25"', '"-1.25"']`
