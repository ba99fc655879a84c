Feature: Inspecting and reflecting a database
  The inspector says what a database holds now. Reflection turns that into tables that read and write the same values
  as the declared ones.

  @ENG-33 @adapter
  Scenario: hasTable tells an existing table from a missing one
    Given the "core" tables
    Then `await inspect(engine).hasTable("users")` is `true`
    And `await inspect(engine).hasTable("user_")` is `false`
    And `await inspect(engine).hasTable("users", { schema: "no_such_schema" })` is `false`
    And `await inspect(engine).tableNames()` is `["addresses", "items", "order_items", "orders", "users"]` in any order

  @ENG-33 @adapter @requires:schemas
  Scenario: A table in another schema is found only when that schema is named
    Given I run `catalog.table("far", { id: t.integer().primaryKey().index() }, { schema: secondSchema })`
    When I run `await createAll(engine, catalog)`
    Then `await inspect(engine).hasTable("far")` is `false`
    And `await inspect(engine).hasTable("far", { schema: secondSchema })` is `true`
    And `(await inspect(engine).schemaNames()).includes(secondSchema)` is `true`
    When I run `await dropAll(engine, catalog)`
    Then `await inspect(engine).tableNames({ schema: secondSchema })` is `[]`

  @ENG-35 @adapter
  Scenario: The default schema is where a table with no schema goes
    Given the "core" tables
    When I run `await inspect(engine).defaultSchemaName()`
    Then `typeof result` is `"string"`
    And `await inspect(engine).hasTable("users", { schema: result })` is `true`
    And `(await engine.execute(select(new Catalog().table("users", { id: t.integer() }, { schema: result })))).all().length` is `3`

  @SQL-24 @adapter
  Scenario: A table is reflected with its columns and keys, and with the table that it references
    Given the "core" tables
    When found is `await reflectTable(engine, "addresses")`
    Then `found.columns` lists:
      | name    | node.type.name | nullable | primaryKey |
      | id      | integer        | false    | true       |
      | user_id | integer        | true     | false      |
      | email   | varchar        | true     | false      |
      | zip     | integer        | true     | false      |
    And `found.generatedKey` is `found.c.id`
    And `found.catalog.tables.map(({ name }) => name)` is `["addresses", "users"]`
    And `found.foreignKeys` matches `[{ columns: [found.c.user_id], targetColumns: [found.catalog.get("users").c.id] }]`
    And `reflectTable(engine, "adresses")` fails with NoSuchTableError saying "adresses ... addresses"

  @adapter
  Scenario: Every type is read back through a reflected table as it was written through the declared one
    Given writes to "samples" are expected
    And these tables:
      """js
      const samples = catalog.table("samples", {
        small: t.smallint(), whole: t.integer().primaryKey(), big: t.bigint(), exact: t.decimal(10, 3), real: t.float(),
        flag: t.boolean(), short: t.varchar(7), long: t.text(), day: t.date(), clock: t.time(),
        instant: t.timestamp(), zoned: t.timestamp({ timezone: true }), epoch: t.timestamp({ storage: "epochMilliseconds" }),
        uuid: t.uuid(), bytes: t.binary(), doc: t.json(), size: t.enum(["s", "l"]),
      });
      const at = new Date("1971-02-03T04:05:06.007Z");
      const values = {
        small: -3, whole: 70000, big: 9007199254740993n, exact: "1.250", real: 0.1, flag: true, short: "é😀", long: "007",
        day: "2024-02-29", clock: "01:02:03.5", instant: at, zoned: at, epoch: at,
        uuid: "12345678-1234-1234-1234-123456789012", bytes: new Uint8Array([0, 255]), doc: { a: [1] },
        size: /** @type {const} */ ("l"),
      };
      """
    And I run `await engine.execute(insert(samples).values(values))`
    When found is `await reflectTable(engine, "samples")`
    Then `(await engine.execute(select(found))).all()` is `[Object.values(values)]`
    When I run `await engine.execute(deleteFrom(found))`
    And I run `await engine.execute(insert(found).values(values))`
    Then `(await engine.execute(select(samples))).all()` is `[Object.values(values)]`

  @adapter @requires:fullCatalog
  Scenario: A schema made again from its reflection is described as before
    Given I run:
      """js
      catalog.table(
        "Order Lines",
        {
          order: t.integer(), select: t.smallint(), up: t.integer().nullable(), at: t.smallint().nullable(),
          note: t.varchar(20).serverDefault("it's"), price: t.decimal(8, 2).serverDefault("1.50"),
          seen: t.timestamp().serverDefault(func.now()), next: t.integer().nullable().computed(sql`up + 1`),
        },
        {
          constraints: (c) => [
            primaryKey([c.select, c.order]),
            unique([c.note, c.price], { name: "one_note" }),
            check(c.price.ge("0"), { name: "no_gifts" }),
            index([c.seen, c.price], { name: "by_time" }),
            foreignKey([c.at, c.up], "Order Lines", ["select", "order"], { name: "to_parent" }),
            foreignKey([c.order], "orders", ["id"], { name: "to_order", ...ifFollowed({ onDelete: "cascade" }) }),
          ],
        },
      );
      catalog.table("orders", { id: t.integer().primaryKey().generated() });
      await createAll(engine, catalog);
      """
    When before is `await inspect(engine).describeTables()`
    Then `before.find(({ name }) => name.toLowerCase() === "order lines")` matches:
      """js
      {
        primaryKey: { columns: ["select", "order"] },
        uniqueConstraints: [{ name: "one_note", columns: ["note", "price"] }],
        checkConstraints: [{ name: "no_gifts", expression: /price.* >= / }],
        columns: [{}, {}, {}, {}, { default: /it''s|it\\'s/ }, { default: /1\.5/ }, {}, { computed: { expression: /up.* \+ 1/ } }],
      }
      """
    And `before.flatMap(({ foreignKeys }) => foreignKeys)` matches in any order:
      """js
      [
        { name: "to_parent", columns: ["at", "up"], referencedColumns: ["select", "order"] },
        { name: "to_order", referencedTable: "orders", referencedColumns: ["id"], ...ifFollowed({ onDelete: "cascade" }) },
      ]
      """
    When I run:
      """js
      const reflected = await reflect(engine);
      await dropAll(engine, reflected);
      await createAll(engine, reflected);
      """
    Then `await inspect(engine).describeTables()` is `before`

  @adapter
  Scenario: Reflecting many tables takes as many queries as reflecting two
    Given I run:
      """js
      /** @param {number} from @param {number} to */
      const grow = async (from, to) => {
        for (let n = from; n < to; n++) {
          const up = t.integer().references(`t${Math.max(n - 1, 0)}.id`);
          catalog.table(`t${n}`, { id: t.integer().primaryKey(), up, at: t.timestamp() });
        }
        await createAll(engine, catalog);
      };
      await grow(0, 2);
      """
    When I run `await reflect(engine)`
    And forTwo is `sent().length`
    And I run `await grow(2, 12)`
    Then `forTwo > 0` is `true`
    When I run `await reflect(engine)`
    Then `result.tables.length` is `12`
    And `sent().length` is `forTwo`

  @adapter @requires:schemas @requires:foreignKeysAnywhere
  Scenario: Foreign keys are followed into other schemas, past tables of the same name
    Given I run:
      """js
      const schema = secondSchema;
      catalog.table("people", { id: t.integer().primaryKey() });
      catalog.table("people", { id: t.integer().primaryKey() }, { schema });
      catalog.table("visits", {
        host: t.integer().references("people.id", { name: "near" }),
        guest: t.integer().references("people.id", { name: "far", inDefaultSchema: true }),
      }, { schema });
      await createAll(engine, catalog);
      """
    When I run `await reflectTable(engine, "visits", { schema })`
    Then `result.foreignKeys.map((key) => [key.columns[0].name, key.targetTable.schema])` is `[["host", schema], ["guest", undefined]]` in any order

  Scenario: Reflection keeps the tables that a catalog has, takes views on request, and lets a hook change columns
    Given the "core" tables
    And another connection runs "CREATE VIEW names AS SELECT name FROM users"
    And mine is `new Catalog()`
    And declared is `mine.table("users", { id: t.integer().primaryKey() })`
    When I run `await reflect(engine, { catalog: mine, only: ["addresses"], column: (spec, { name }) => spec.keyed(name.toUpperCase()) })`
    Then `mine.tables.map(({ name }) => name)` is `["users", "addresses"]`
    And `mine.get("addresses").foreignKeys[0].targetColumns` is `[declared.c.id]`
    And `Object.keys(mine.get("addresses").c)` is `["ID", "USER_ID", "EMAIL", "ZIP"]`
    And `(await reflect(engine)).find("names")` is `undefined`
    And `(await reflect(engine, { views: true })).get("names").columns` matches `[{ name: "name" }]`
