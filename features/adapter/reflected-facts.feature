@adapter
Feature: Every fact of a table is reflected, and no other

  An introspector says what the database holds now. Each fact belongs to its own table and column, lists keep their
  order, and what was not declared is not reported.

  Rule: Columns, keys and indexes

    Background:
      Given these tables:
        """js
        const some = t.integer().nullable();
        catalog.table("shops", { id: t.integer().primaryKey(), code: t.integer().unique() });
        catalog.table(
          "goods",
          {
            id: t.integer().primaryKey().generated(), Zone: t.smallint().serverDefault(0), name: t.varchar(12).serverDefault(""),
            word: t.varchar(9).nullable().serverDefault("NULL"), price: t.decimal(9, 0).nullable(), ratio: t.float().nullable(),
            maker: some, seller: some, low: some, high: some, twice: some.computed(sql`low * 2`),
          },
          {
            constraints: (c) => [
              unique([c.price, c.name], { name: "one_price" }),
              unique([c.word], { name: "one_word" }),
              check(c.low.ge(17), { name: "old_enough" }),
              check(c.high.le(99), { name: "young_enough" }),
              index([c.high, c.low], { name: "by_range" }),
              index([c.ratio.desc(), c.Zone], { name: "one_ratio", unique: true }),
              foreignKey([c.maker], "shops", ["id"], { name: "made_by", ...ifFollowed({ onDelete: "cascade", onUpdate: "set null" }) }),
              foreignKey([c.seller], "shops", ["code"], { name: "sold_by" }),
            ],
          },
        );
        """
      And goods is `await inspect(engine).describeTable("goods")`
      And having is `(/** @type {string} */ fact) => goods.columns.filter((column) => untyped(column)[fact] !== undefined).map(({ name }) => name)`

    Scenario: Reflection gives the columns in their order, each with its type and whether it takes null
      Then `goods.columns` lists:
        | name   | type.kind | nullable |
        | id     | integer   | false    |
        | Zone   | smallint  | false    |
        | name   | varchar   | false    |
        | word   | varchar   | true     |
        | price  | decimal   | true     |
        | ratio  | float     | true     |
        | maker  | integer   | true     |
        | seller | integer   | true     |
        | low    | integer   | true     |
        | high   | integer   | true     |
        | twice  | integer   | true     |
      And `goods.columns[4].type` matches `{ precision: 9, scale: 0, native: /\w/ }`

    Scenario: Reflection gives each default as SQL, be it zero, empty or the word NULL, and invents none
      Then `having("default").filter((name) => name !== "id")` is `["Zone", "name", "word"]`
      And `(await plainSql("SELECT " + goods.columns.slice(1, 4).map((column) => column.default).join(", ")))[0].map(String)` is `["0", "", "NULL"]`
      And `goods.columns[3].default` matches `/'NULL'/`

    Scenario: Reflection tells which columns the database numbers or computes
      Then `[having("identity"), having("computed")]` is `[["id"], ["twice"]]`
      And `goods.columns[10].computed?.expression` matches `/low.* \* 2/`

    Scenario: Reflection gives each unique constraint with its columns in order, and none of another table
      Then `goods.uniqueConstraints.map(({ columns }) => columns).filter(([first]) => first !== "ratio")` is `[["price", "name"], ["word"]]` in any order

    Scenario: Reflection gives each check, and takes no NOT NULL for one
      Then `goods.checkConstraints` matches `[{ expression: /low.* >= 17/ }, { expression: /high.* <= 99/ }]` in any order
      And `(await inspect(engine).describeTable("shops")).checkConstraints` is `[]`

    Scenario: Reflection gives each index with its columns in order and whether it is unique, and none that only backs the primary key
      Given own is `goods.indexes.filter(({ parts }) => !["maker", "seller", "price", "word"].includes(parts[0].column ?? ""))`
      Then `own.map(({ name, unique, parts }) => [name, unique, ...parts.map(({ column }) => column)])` is in any order:
        """js
        [["by_range", false, "high", "low"], ["one_ratio", true, "ratio", "Zone"]]
        """

    Scenario: Reflection keeps two foreign keys to one table apart, each with the column that it refers to
      Given referencedSchema is `await inspect(engine).defaultSchemaName()`
      Then `goods.foreignKeys` matches in any order:
        """js
        [
          { columns: ["maker"], referencedSchema, referencedTable: "shops", referencedColumns: ["id"] },
          { columns: ["seller"], referencedSchema, referencedTable: "shops", referencedColumns: ["code"] },
        ]
        """
      And `(await inspect(engine).describeTable("shops")).foreignKeys` is `[]`

    @requires:foreignKeyActions
    Scenario: Reflection tells a foreign key's rule on delete from its rule on update, and gives no rule where none was declared
      Then `goods.foreignKeys.map(({ columns, onDelete, onUpdate }) => [...columns, onDelete, onUpdate])` is in any order:
        """js
        [["maker", "cascade", "set null"], ["seller", undefined, undefined]]
        """

    @requires:fullCatalog
    Scenario: Reflection gives the names of constraints, and the direction of each part of an index
      Then `[goods.uniqueConstraints, goods.checkConstraints, goods.foreignKeys].flat().map(({ name }) => name).filter((name) => name !== "one_ratio")` is in any order:
        """js
        ["one_price", "one_word", "old_enough", "young_enough", "made_by", "sold_by"]
        """
      And `goods.indexes.find(({ name }) => name === "one_ratio")?.parts.map(({ descending }) => descending ?? false)` is `[true, false]`

    Scenario: Reflection describes a table alike whether it is asked for one or for all
      Then `(await inspect(engine).describeTables()).find(({ name }) => name === "goods")` is `goods`

    Scenario: An introspector takes a schema that does not exist for an empty one
      Given nowhere is `{ schema: "no_such_schema" }`
      Then `[await inspect(engine).tableNames(nowhere), await inspect(engine).describeTables(nowhere), await inspect(engine).sequences(nowhere)]` is `[[], [], []]`

    Scenario: An introspector says truly whether the case of a table's name counts
      Given reached is `await engine.execute(select(new Catalog().table("SHOPS", { id: t.integer() }))).then(() => true, () => false)`
      Then `await inspect(engine).hasTable("SHOPS")` is `reached`

  Rule: Other shapes, and changes

    Scenario: Reflection follows a change that another connection makes
      Given the "core" tables
      And I run `await inspect(engine).describeTables().then(() => inspect(engine).tableNames())`
      When another connection runs "ALTER TABLE addresses ADD COLUMN extra INTEGER"
      And another connection runs "DROP TABLE order_items"
      Then `(await inspect(engine).describeTable("addresses")).columns.at(-1)?.name` is `"extra"`
      And `await inspect(engine).tableNames()` is `["addresses", "items", "orders", "users"]` in any order

    Scenario: Reflection tells a view from a table, and gives its columns and its select
      Given the "core" tables
      When another connection runs "CREATE VIEW older AS SELECT name, id AS number FROM users WHERE age > 25"
      Then `[await inspect(engine).viewNames(), (await inspect(engine).tableNames()).length]` is `[["older"], 5]`
      And `await inspect(engine).describeTable("older")` matches `{ kind: "view", columns: [{ name: "name" }, { name: "number" }], definition: /^\s*select\b[^]*25/i }`

    @requires:!primaryKeysRequired
    Scenario: Reflection invents no primary key, and takes no key that the rows are given for a generated one
      Given these tables:
        """js
        catalog.table("loose", { id: t.integer().nullable().unique() });
        catalog.table("given", { id: t.bigint().primaryKey() });
        """
      Then `(await inspect(engine).describeTable("loose")).primaryKey` is `undefined`
      And `(await inspect(engine).describeTable("given")).columns[0].identity` is `undefined`

    Scenario: Reflection finds a table by a name with quotes and wildcards, and gives its columns' names unchanged
      Given these tables:
        """js
        const odd = `a"b', c`;
        catalog.table(`it's_%"`, { id: t.integer().primaryKey().named(odd), other: t.integer().named("x (y)") }, { constraints: (c) => [index([c.other, c.id], { name: "odd" })] });
        catalog.table(`it'sx%"`, { wrong: t.integer().primaryKey() });
        """
      Then `await inspect(engine).describeTable(catalog.tables[0].name)` matches:
        """js
        { columns: [{ name: odd }, { name: "x (y)" }], primaryKey: { columns: [odd] }, indexes: [{ parts: [{ column: "x (y)" }, { column: odd }] }] }
        """

    @requires:partialIndexes
    Scenario: Reflection gives an index's condition, and a part that is an expression
      Given these tables:
        """js
        catalog.table("notes", { id: t.integer().primaryKey(), body: t.text() }, {
          constraints: (c) => [index([func.lower(c.body), c.id], { name: "late", where: c.id.gt(17) })],
        });
        """
      Then `(await inspect(engine).describeTable("notes")).indexes` matches `[{ where: /id.* > 17/, parts: [{ expression: /lower.*body/i }, { column: "id" }] }]`

    @requires:deferrableForeignKeys
    Scenario: Reflection tells which foreign key is deferred
      Given these tables:
        """js
        const to = (/** @type {object} */ options) => t.integer().references("nodes.id", options);
        catalog.table("nodes", { id: t.integer().primaryKey(), soon: to({}), late: to({ deferrable: "deferred" }) });
        """
      Then `(await inspect(engine).describeTable("nodes")).foreignKeys.map((key) => [...key.columns, key.deferrable])` is `[["soon", undefined], ["late", "deferred"]]` in any order

    Scenario: Reflection gives the comment of a table and of a column, each in its place
      Given these tables:
        """js
        catalog.table("notes", { id: t.integer().primaryKey(), body: t.text().comment("it's said") }, { comment: "all notes" });
        """
      Then `await inspect(engine).describeTable("notes")` matches `{ comment: "all notes", columns: [{ comment: undefined }, { comment: "it's said" }] }`

    @requires:sequences
    Scenario: Reflection finds a sequence, which is no table, with any start and step that it tells
      Given I run `await engine.execute(createSequence(new Sequence("tickets", { start: 10, increment: 5 })))`
      Then `(await inspect(engine).sequences()).map(({ name, start = 10n, increment = 5n }) => [name, start, increment])` is `[["tickets", 10n, 5n]]`
      And `await inspect(engine).tableNames()` is `[]`

    @requires:schemas
    Scenario: Reflection takes no fact from a table of the same name in another schema
      Given these tables:
        """js
        catalog.table("notes", { id: t.integer().primaryKey() });
        catalog.table("notes", { code: t.integer().primaryKey(), up: t.integer().unique().references("notes.code"), n: t.integer().index() }, {
          schema: secondSchema,
          constraints: (c) => [check(c.n.gt(0))],
        });
        """
      Then `await inspect(engine).describeTable("notes")` matches:
        """js
        { columns: [{ name: "id" }], primaryKey: { columns: ["id"] }, foreignKeys: [], uniqueConstraints: [], checkConstraints: [], indexes: [] }
        """
      And `await inspect(engine).describeTable("notes", { schema: secondSchema })` matches:
        """js
        { schema: secondSchema, foreignKeys: [{ referencedSchema: secondSchema }], uniqueConstraints: [{}], checkConstraints: [{}], columns: [{}, {}, {}] }
        """
