Feature: What the library makes of an introspector's descriptions

  An introspector gives plain descriptions. The inspector, reflection, createAll and generated models take every fact in
  them, whichever database it came from, and warn of what they must leave out.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const type = (kind, native, shape = {}, declaration = {}) => declaredAs({ kind, native, ...shape }, { usual: true, ...declaration });
      const column = (name, rest = {}) => ({ name, type: type("integer", "integer"), nullable: false, ...rest });
      const table = (name, rest = {}) => ({ name, schema: "main", kind: "table", columns: [column("id")], foreignKeys: [], uniqueConstraints: [], checkConstraints: [], indexes: [], ...rest });
      const key = (referencedTable, rest = {}) => ({ columns: ["id"], referencedSchema: "main", referencedTable, referencedColumns: ["id"], ...rest });
      const on = (name, rest = {}) => ({ name, unique: false, parts: [{ column: "id" }], ...rest });
      const keyed = { primaryKey: { columns: ["id"] } };
      const holding = (tables, objects = {}, more = {}, flavor = postgresqlFlavor) => createEngine("pretend://a", { dialect: { ...pretend, flavor, introspector: {
        naming: async () => ({ defaultSchema: "main", ignoresCase: false }),
        schemaNames: async () => ["main", "other"],
        ownSchemas: async () => ["main", "other"],
        listTables: async (_, schema) => tables.filter((one) => one.schema === schema),
        describeTables: async (_, schema, wanted) => tables.filter((one) => one.schema === schema && (wanted?.includes(one.name) ?? true)),
        sequences: async (_, schema) => (objects[schema] ?? []).filter(({ kind }) => kind === "sequence"),
        listObjects: async (_, schema) => objects[schema] ?? [],
        describeObjects: async (_, schema) => ({ objects: objects[schema] ?? [], uncarried: [] }),
        ...more,
      } } });
      const tidy = (sql) => sql.replace(/["`]/g, "").replace(/\s+/g, " ");
      const remade = async (tables, options = {}, flavor = postgresqlFlavor) => {
        const statements = [];
        await createAll(createMockEngine(flavor, (sql) => statements.push(tidy(sql))), await reflect(holding(tables), options));
        return statements;
      };
      const squeezed = (source) => source.replace(/,(?=\n\s*[)\]}])|\n\s*(?=[.)\]])|(?<=[([])\n\s*/g, "").replace(/\s+/g, " ").trim();
      const written = async (database, options = {}) => (await generateModels(database, options)).split("\n\n").slice(1).map(squeezed);
      const names = (all) => all.map((one) => one.fullName ?? one.name);
      """

  Scenario: Each way of asking checks its arguments, and names itself
    Given db is `holding([table("Notes")])`
    Then `reflect(untyped("url"))` fails with ArgumentError saying "reflect() takes an engine or a connection, not a string"
    And `reflectTable(untyped("url"), "a")` fails with ArgumentError saying "reflectTable() takes an engine or a connection"
    And `generateModels(untyped("url"))` fails with ArgumentError saying "generateModels() takes an engine or a connection"
    And `reflect(db, untyped({ x: 1 }))` fails with ArgumentError saying "reflect() has no option "x". Its options are: schema, catalog, column, only, views, arrays, complete."
    And `reflectTable(db, "a", untyped({ x: 1 }))` fails with ArgumentError saying "reflectTable() has no option "x". Its options are: schema, catalog, column, arrays, complete."
    And `generateModels(db, untyped({ x: 1 }))` fails with ArgumentError saying "generateModels() has no option "x". Its options are: schema, only, relationships, keepNames, uniqueKeys, allSchemas."
    And `reflect(db, { catalog: untyped({}) })` fails with ArgumentError saying "The option catalog takes a Catalog"
    And `reflect(db, { column: untyped({}) })` fails with ArgumentError saying "The option column is a function"
    And `reflect(db, { only: untyped("a") })` fails with ArgumentError saying "The option only takes an array"
    And `reflect(db, { only: [""] })` fails with ArgumentError saying "A table's name must be"
    And `reflect(db, { schema: "" })` fails with ArgumentError saying "A schema's name must be"
    And `reflect(db, { arrays: untyped(1) })` fails with ArgumentError saying "arrays must be one of: true, false."
    And `reflect(db, { complete: untyped(1) })` fails with ArgumentError saying "complete must be one of"
    And `generateModels(db, { keepNames: untyped(1) })` fails with ArgumentError saying "keepNames must be one of: true, false."
    And `generateModels(db, { allSchemas: true, schema: "main" })` fails with ArgumentError saying "Give allSchemas without schema or only"
    And `generateModels(db, { allSchemas: true, only: ["Notes"] })` fails with ArgumentError saying "Give allSchemas without"
    And `generateModels(db, { schema: "other" })` fails with NoSuchTableError saying "There are no tables in "other". The schemas are: main, other."
    And `generateModels(holding([]))` fails with NoSuchTableError saying "There are no tables in "main""
    And `(await reflect(db, { only: [] })).tables` is `[]`
    And `inspect(db).hasTable("")` fails with ArgumentError saying "A table's name must be"
    And `inspect(db).describeTable("")` fails with ArgumentError saying "A table's name must be"
    And `inspect(db).hasSequence("")` fails with ArgumentError saying "A sequence's name must be"
    And `inspect(db).describeTable("notes")` fails with NoSuchTableError saying "There is no table "notes" in "main". Did you mean "Notes"?"
    And `await Promise.all(["tableNames", "viewNames", "sequences", "describeTables", "objects"].map(async (name) => (await caught(() => inspect(db)[name]({ x: 1 }))).message.split(" has no option")[0]))` is `["tableNames()", "viewNames()", "sequences()", "describeTables()", "objects()"]`
    And `await Promise.all(["hasTable", "hasSequence", "describeTable"].map(async (name) => (await caught(() => inspect(db)[name]("a", { x: 1 }))).message.split(" has no option")[0]))` is `["hasTable()", "hasSequence()", "describeTable()"]`
    And `inspect(holding([], {}, { naming: async () => ({ defaultSchema: undefined, ignoresCase: false }) })).tableNames()` fails with InvalidRequestError saying "The connection has no default schema"
    And `createAll(db, untyped("a"))` fails with ArgumentError saying "createAll() takes a table or a model"
    And `dropAll(db, untyped("a"))` fails with ArgumentError saying "dropAll() takes a table or a model"
    And `createAll(db, [], untyped({ x: 1 }))` fails with ArgumentError saying "createAll() has no option "x""
    And `dropAll(db, [], untyped({ x: 1 }))` fails with ArgumentError saying "dropAll() has no option "x""
    And `dropAll(db, [], { checkFirst: untyped(1) })` fails with ArgumentError saying "checkFirst must be one of"

  Scenario: A bare name is looked for along the search path, and a name with a schema is not
    When I run:
      """js
      const naming = async () => ({ defaultSchema: "main", laterSchemas: ["other"], ignoresCase: false });
      const db = inspect(holding([table("a"), table("a", { schema: "other" }), table("b", { schema: "other" })], { other: [{ kind: "sequence", name: "q" }] }, { naming }));
      """
    Then `[await db.hasTable("b"), await db.hasTable("b", { schema: "main" }), await db.hasTable("q"), await db.hasTable("A"), await db.hasSequence("q", { schema: "other" })]` is `[true, false, false, false, true]`
    And `[(await db.describeTable("a")).schema, (await db.describeTable("b")).schema]` is `["main", "other"]`
    And `db.describeTable("b", { schema: "main" })` fails with NoSuchTableError saying "It has: a."

  Scenario: A reflected column keeps its sizes, and a complete one says only what is not usual
    When I run:
      """js
      const all = [
        type("varchar", "v", { length: 3 }), type("binary", "b", { length: 4 }), type("enum", "e", { values: ["a"] }), type("time", "t", { precision: 6 }),
        type("timestamp", "s", { precision: 3, withTimeZone: true }), type("decimal", "d", { precision: 5, scale: 2 }),
        { kind: "enum", native: "e", values: ["a"] }, { kind: "enum", native: "e", values: ["", "a"] }, type("enum", "e", { values: [] }), type("enum", "e", { values: [""] }),
      ];
      const lists = [type("unknown", "int[][]", {}, { of: { element: type("integer", "integer"), depth: 2 } }), type("unknown", "vector(2)", {}, { name: "json", vector: true, length: 2 }), type("text", "text")];
      const typesOf = async (given, options = {}) => (await reflectTable(holding([table("a", { columns: given.map((one, at) => column("c" + at, { type: one })) })]), "a", options)).columns.map((one) => one.type);
      """
    Then `(await typesOf(all)).slice(0, 6)` matches:
      """js
      [
        { name: "varchar", length: 3, native: "v" }, { name: "binary", length: 4, native: "b" }, { name: "enum", values: ["a"], native: "e" }, { name: "time", precision: 6 },
        { name: "timestamp", precision: 3, timezone: true }, { name: "decimal", precision: 5, scale: 2 },
      ]
      """
    And `await typesOf(all, { complete: true })` matches:
      """js
      [
        { length: 3, native: undefined, enumName: undefined }, { length: 4 }, { name: "enum", enumName: "a_c2" }, { name: "time", precision: undefined }, { precision: undefined, timezone: true }, { precision: 5, scale: 2 },
        { name: "enum", native: "e", enumName: undefined }, { name: "text", native: "e" }, { name: "text", native: "e" }, { name: "enum", values: [""] },
      ]
      """
    And `(await typesOf(lists)).map(({ name }) => name)` is `["unknown", "unknown", "text"]`
    And `await typesOf(lists, { arrays: true })` matches:
      """js
      [{ name: "json", lenient: true, nullableElements: true, element: { nullableElements: true, element: { name: "integer", lenient: true, element: undefined } } }, { vector: true, length: 2 }, { name: "text", native: "text" }]
      """
    And `(await typesOf([type("time", "t", { precision: 2 }), type("timestamp", "s", { precision: 6 })], { complete: true })).map(({ precision }) => precision)` is `[2, 6]`

  Scenario: Numbering, keys and indexes are made again as they were described
    When I run:
      """js
      const numbered = table("a", { schema: "other", ...keyed, columns: [
        column("id", { nullable: true, identity: "byDefault", identityOptions: { start: 2 } }),
        column("n", { identity: "byDefault", default: "7", sequence: { name: "q", options: { cache: 2 } } }),
        column("s", { identity: "byDefault", type: type("text", "text"), default: "'x'", defaultOfType: true, collation: "C" }),
      ] });
      const both = (rest) => table("a", { uniqueConstraints: [{ name: "u", columns: ["id"] }, { name: "w", columns: ["id"] }], indexes: [on("u", { unique: true, ...rest })] });
      const count = async (rest) => (await reflectTable(holding([both(rest)]), "a")).uniqueConstraints.length;
      const failed = table("a", { indexes: [on("bad", { valid: false }), on("good")] });
      const checked = table("a", { checkConstraints: [{ name: "c", expression: "id > 0", column: "id", clause: "NO INHERIT" }], uniqueConstraints: [{ columns: ["id"], parts: [{ column: "id", collation: "C" }] }] });
      """
    Then `await remade([numbered], { schema: "other" })` is:
      """js
      [
        "CREATE SEQUENCE other.q CACHE 2",
        "CREATE TABLE other.a ( id integer GENERATED BY DEFAULT AS IDENTITY (START WITH 2) NOT NULL, n integer DEFAULT (nextval('other.q')) NOT NULL, s text COLLATE C NOT NULL, PRIMARY KEY (id) )",
      ]
      """
    And `(await reflectTable(holding([numbered]), "a", { schema: "other" })).c.id.nullable` is `false`
    And `await remade([checked])` is `["CREATE TABLE a ( id integer NOT NULL CONSTRAINT c CHECK (id > 0) NO INHERIT, UNIQUE (id COLLATE C) )"]`
    And `await Promise.all([{}, { using: "hash" }, { comment: "c" }, { clause: "x" }, { parts: [{ column: "id" }, { column: "id", prefix: 1 }] }, { parts: [{ column: "id", descending: true }] }].map(count))` is `[2, 1, 1, 1, 1, 1]`
    And `(await remade([failed])).slice(1)` is `["CREATE INDEX bad ON a (id)", "CREATE INDEX good ON a (id)"]`
    And `(await remade([{ ...failed, partitionBy: "HASH (id)" }], { complete: true })).length` is `3`
    And `await remade([table("a", { indexes: [on("i", { include: ["id"], using: "gin", parts: [{ column: "id", prefix: 2, operatorClass: "o" }] })], exclusions: [on("x", { operators: ["="] })], partitionBy: "HASH (id)" })], {}, sqliteFlavor)` is:
      """js
      ["CREATE TABLE a ( id INTEGER NOT NULL )", "CREATE INDEX i ON a (id)", "CREATE INDEX x ON a (id)"]
      """
    And a warning says "sqlite has no INCLUDE columns, which "a" uses. It is made without."
    And a warning says "It is made without."
    And `(await remade([table("a", { columns: [column("id", { identity: "always", identityOptions: {} })], uncarried: ["its tablespace"] })]))[0]` matches `/GENERATED ALWAYS AS IDENTITY/`
    And a warning says "The table "a" was reflected without its tablespace."
    And `(await reflectTable(holding([table("a", { columns: [column("id"), column("n")], ...keyed, indexes: [on("i")] })]), "a", { column: (spec, { name }) => spec.keyed(name === "id" ? "n" : "id") }))` matches `{ primaryKey: [{ name: "id" }], indexes: [{ columns: [{ name: "id" }] }] }`
    And `(await remade([table("a", { schema: "other", foreignKeys: [key("a")] }), table("a")], { schema: "other" })).at(-1)` matches `/^CREATE TABLE other\.a .* REFERENCES a \(id\)/`

  Scenario: A partition leaves to its parent what it has from it, and stands alone where the parent is not reflected
    When I run:
      """js
      const parts = (inherited) => ({
        columns: [column("id", { inherited, type: type("enum", "e", { values: ["x"] }, { usual: false }) })], foreignKeys: [key("z", { inherited })],
        uniqueConstraints: [{ columns: ["id"], inherited }], checkConstraints: [{ name: "c", expression: "true", inherited, notValid: inherited }], indexes: [on(inherited ? "j" : "i", { inherited })],
      });
      const family = [table("p", { ...parts(undefined), partitionBy: "HASH (id)" }), table("k", { ...parts(true), partitionOf: "p", partitionBound: "DEFAULT" }), table("z")];
      const heirs = [table("h", { schema: "other", inherits: ["p", "q"], parentSchemas: ["main", "other"], foreignKeys: [key("p", { inherited: true })] }), table("g", { inherits: ["q"], parentSchemas: ["other"] }), table("p"), table("q", { schema: "other" })];
      """
    Then `(await remade(family)).slice(3)` is `["CREATE TABLE k PARTITION OF p DEFAULT"]`
    And `(await remade(family, { only: ["k"] })).slice(1)` is:
      """js
      [
        "CREATE TABLE k ( id e NOT NULL, UNIQUE (id), CONSTRAINT c CHECK (true), FOREIGN KEY (id) REFERENCES z (id) )",
        "CREATE INDEX j ON k (id)",
        "ALTER TABLE k DROP CONSTRAINT c, ADD CONSTRAINT c CHECK (true) NOT VALID",
      ]
      """
    And a warning says "The table "k" was reflected without its parent "p"."
    And `(await remade(family, {}, sqliteFlavor)).slice(3)` is:
      """js
      ["CREATE TABLE k ( id VARCHAR(1) NOT NULL, UNIQUE (id), CHECK (id IN ('x')), CONSTRAINT c CHECK (true), FOREIGN KEY (id) REFERENCES z (id) )"]
      """
    And a warning says "sqlite has no partitions as tables"
    And `(await written(holding(heirs), { allSchemas: true })).flatMap((one) => one.match(/inherits: \[.*?\]/) ?? [])` is `['inherits: ["other.q"]', 'inherits: ["p", "other.q"]']`
    And `(await remade(heirs, { schema: "other" })).at(-1)` is `"CREATE TABLE other.h ( id integer NOT NULL, FOREIGN KEY (id) REFERENCES p (id) )"`
    And a warning says "without its parent "p", "q"."
    And `(await reflect(holding(family), { schema: "main" })).get("main.k").definition.partitionOf.table` is `"main.p"`
    And `(await remade([table("p", { columns: [column("id")] }), table("h", { inherits: ["p"], columns: [column("id", { inherited: true }), column("n")], foreignKeys: [key("p", { inherited: true })] })]))[1]` is `"CREATE TABLE h ( n integer NOT NULL, FOREIGN KEY (id) REFERENCES p (id) ) INHERITS (p)"`
    And `(await remade([family[0], family[2], { ...family[1], foreignKeys: [key("z")] }])).at(-1)` is `"CREATE TABLE k PARTITION OF p ( FOREIGN KEY (id) REFERENCES z (id) ) DEFAULT"`
    And `(await remade([table("p"), table("h", { inherits: ["p"] })], {}, sqliteFlavor))[1]` is `"CREATE TABLE h ( id INTEGER NOT NULL )"`
    And a warning says "sqlite has no inherited tables"

  Scenario: What a user may not read is left out, or named in a warning
    Given db is `holding([table("a", { primaryKey: { columns: ["id", "secret"] } }), table("b", { foreignKeys: [key("a")] }), table("v", { kind: "view" })])`
    Then `reflectTable(db, "a")` fails with InvalidRequestError saying "this user may not read its key "secret""
    And `(await reflect(db)).tables.map(({ name, foreignKeys }) => [name, foreignKeys.length])` is `[["b", 0]]`
    And `(await reflectTable(db, "v", { complete: true })).definition.view` is `undefined`
    And a warning says "The view "v" was reflected without its query"
    And `await inspect(holding([], {}, { describeObjects: undefined })).objects()` is `[]`
    And a warning says "No declaration can say any trigger, function or type, since the adapter does not list them, in "main"."
    And `names((await reflect(holding([table("a")], {}, { describeObjects: undefined }), { complete: true })).tables)` is `["a"]`
    And a warning says "No declaration can say"
    And `(await reflectTable(holding([table("a")], {}, { describeObjects: undefined }), "a", { complete: true })).name` is `"a"`
    And `(await written(holding([table("a")], {}, { ownSchemas: undefined }), { allSchemas: true })).length` is `2`

  Scenario: Tables bring the objects that they need, to be kept, and a whole schema brings all of its own
    When I run:
      """js
      const routine = (name, sql = "CREATE") => ({ kind: "function", name, sql });
      const trigger = (name, on, sql = "CREATE") => ({ kind: "trigger", name, table: on, sql });
      const extension = { kind: "extension", name: "ext" };
      const db = holding([table("a", { requires: [{ schema: "other", name: "f" }] }), table("b"), table("c", { schema: "other", requires: [{ schema: "main", name: "f" }] })], {
        main: [extension, routine("f"), routine("fired"), trigger("of_a", "a", "fired()"), trigger("of_b", "b")],
        other: [{ kind: "schema", name: "other" }, extension, routine("f", "g()"), routine("g"), routine("idle"), trigger("of_c", "c"), trigger("namesake", "a")],
      });
      const brought = async (options) => (await reflect(db, options)).objects.map(({ schema, name, keep }) => [schema, name].filter(Boolean).join(".") + (keep ? " kept" : "")).sort();
      """
    Then `await brought({ only: ["b"] })` is `[]`
    And `await brought({})` is `["other kept", "other.f kept", "other.g kept"]`
    And `await brought({ only: ["a"], complete: true })` is `["fired kept", "of_a", "other kept", "other.f kept", "other.g kept"]`
    And `await brought({ complete: true })` is `["ext", "f", "fired", "of_a", "of_b", "other kept", "other.f kept", "other.g kept"]`
    And `await brought({ schema: "other", complete: true })` is `["ext", "f kept", "other", "other.f", "other.g", "other.idle", "other.of_c"]`
    And `(await reflect(db, { catalog: await reflect(db, { only: ["b"], complete: true }), complete: true })).tables.length` is `2`
    And `(await inspect(db).objects({ schema: "main" })).map(({ schema }) => schema)` is `[undefined, undefined, undefined, "main", "main"]`
    And `(await inspect(db).objects({ schema: "other" })).slice(0, 3)` matches `[{ schema: undefined }, { schema: undefined }, { schema: "other", sql: { postgresql: "g()" } }]`
    And `(await reflect(db, { catalog: await reflect(db, { only: ["c"], schema: "other" }), complete: true })).objects.filter(({ name }) => name === "f").length` is `2`
    And `names((await reflect(holding([table("a", { requires: ["f", "g"].map((name) => ({ schema: "main", name })) })], { main: [routine("f"), routine("g"), routine("h")] }))).objects)` is `["f", "g"]`

  Scenario: createAll makes an object only if the database lacks one of its kind, name, table and arguments
    When I run:
      """js
      const present = { main: [{ kind: "function", name: "f", arguments: "integer" }, { kind: "trigger", name: "g", table: "a" }, { kind: "sequence", name: "q" }] };
      const missing = async (objects, more = {}) => {
        const wanted = new Catalog();
        objects.forEach((one, at) => wanted.add({ ...(!["schema", "sequence"].includes(one.kind) && { sql: "MAKE " + at }), ...one }));
        calls.length = 0;
        await createAll(holding([table("a"), table("v", { kind: "view" })], present, more), wanted);
        return calls.filter((call) => /MAKE|CREATE/.test(call)).map((call) => tidy(call).split(" ").at(-1));
      };
      const f = (args, rest = {}) => ({ kind: "function", name: "f", ...(args && { arguments: args }), ...rest });
      """
    Then `await missing([f(), f(undefined, { kind: "procedure" }), f(undefined, { name: "h" })])` is `["2", "1"]`
    And `[await missing([f("int")]), await missing([f("integer"), f("text")])]` is `[[], ["1"]]`
    And `await missing([f("int"), f("int", { schema: "other" }), f("int", { name: "h" }), f("int", { kind: "aggregate" })])` is `["1", "2", "3"]`
    And `await missing([{ kind: "trigger", name: "g", table: "a" }, { kind: "trigger", name: "g", table: "b" }])` is `["1"]`
    And `await missing([{ kind: "schema", name: "other" }, { kind: "schema", name: "fresh" }, { kind: "sequence", name: "q" }, { kind: "view", name: "v" }])` is `["fresh"]`
    And `await missing([f()], { listObjects: undefined })` is `["0"]`

  Scenario: A generated default is a plain value only where the database would store that value as it is now
    When I run:
      """js
      const plainly = (given, flavor = postgresqlFlavor) => async (...defaults) => {
        const source = await written(holding([table("a", { columns: defaults.map((one, at) => column("c" + at, { type: given, default: one })) })], {}, {}, flavor));
        return source[1].split(/ c\d+: /).slice(1).map((field) => field.match(/serverDefault\((.*)\)(,| \}\);)$/)[1].replace(/^sql\W.*/, "sql"));
      };
      const [whole, money] = [type("integer", "integer"), type("decimal", "numeric(12,2)", { precision: 12, scale: 2 })];
      """
    Then `await plainly(whole)("12", "'-12'::integer", "1 + 2", "1.5", "'x'", "NULL", "'1'::text")` is `["12", "-12", "sql", "sql", "sql", "null", "sql"]`
    And `await plainly(type("bigint", "bigint"))("2147483647", "'2147483648'::bigint", "'-5'::integer", "'x'")` is `["2147483647n", "2147483648n", "-5n", "sql"]`
    And `await plainly(money)("10.25", "'-10.25'::numeric", "0")` is `['"10.25"', '"-10.25"', "sql"]`
    And `await plainly(type("decimal", "numeric"))("'10'::numeric", "10")` is `['"10"', "sql"]`
    And `await plainly(type("float", "double precision"))("10.25", "'-0.5'::numeric")` is `["10.25", "-0.5"]`
    And `await plainly(type("boolean", "boolean"))("true", "false", "'t'", "'untrue'")` is `["true", "false", "sql", "sql"]`
    And `await plainly(type("text", "text"))("'it''s'::text", "'null'::text", "'a'::name", "'a' || 'b'", "lower('a')", "NULL::text", "(-1)")` is `["\"it's\"", '"null"', "sql", "sql", "sql", "null", "sql"]`
    And `await plainly(type("varchar", "character(12)", { length: 12 }, { fixed: true }))("'a'::bpchar")` is `['"a"']`
    And `await plainly(type("varchar", "character varying(12)", { length: 12 }))("'a'::character varying")` is `['"a"']`
    And `await plainly(type("time", "time without time zone"))("'10:00:00'::time without time zone", "'noon'")` is `['"10:00:00"', "sql"]`
    And `await plainly(type("uuid", "uuid"))("'00000000-0000-0000-0000-00000000000a'::uuid", "'00000000-0000-0000-0000-00000000000A'::uuid")` is `['"00000000-0000-0000-0000-00000000000a"', "sql"]`
    And `await plainly(type("json", "jsonb"))("'{}'::jsonb", "'null'::jsonb", "'{'::jsonb", "'[1, 2]'::jsonb")` is `["{}", "sql", "sql", "sql"]`
    And `await plainly(type("unknown", "text[]", {}, { of: { element: type("text", "text"), depth: 1 } }))("'{}'::text[]", "'{a}'::text[]")` is `["[]", "sql"]`
    And `await plainly(type("timestamp", "timestamp"))("'2024-01-31 00:00:00'")` is `["sql"]`
    And `[await plainly(whole, mysqlFlavor)("-(12)", "-12", "1 -(12)", "-(12) + 1"), await plainly(whole, mariadbFlavor)("-12"), await plainly(whole, sqliteFlavor)("(-12)", "-12")]` is `[["-12", "sql", "sql", "sql"], ["-12"], ["-12", "sql"]]`
    And `[await plainly(money, sqliteFlavor)("(-10.25)"), await plainly(money, mysqlFlavor)("10.25"), await plainly(type("boolean", "b"), sqliteFlavor)("1", "0", "10")]` is `[['"-10.25"'], ['"10.25"'], ["true", "false", "sql"]]`
    And `await plainly(type("bigint", "bigint"))("5", "'5'::bigint")` is `["5n", "sql"]`
    And `await plainly(type("unknown", "inet", { asText: true }, { usual: false }))("'::1'")` is `["sql"]`
    And `await plainly(type("enum", "mood", { values: ["a"] }))("'a'::mood", "'b'::mood")` is `['"a"', "sql"]`

  Scenario: A generated module has a naming convention where the schema follows one
    When I run:
      """js
      const usual = (name, rest = {}) => table(name, {
        columns: [column("id"), column("n")], primaryKey: { name: name + "_pkey", columns: ["id"] }, foreignKeys: [key(name, { name: name + "_id_fkey" })],
        uniqueConstraints: [{ name: name + "_id_n_key", columns: ["id", "n"] }], indexes: [on(name + "_id_idx")], ...rest,
      });
      const module = (...tables) => written(holding(tables), { relationships: false });
      const ruled = async (...tables) => (await module(...tables))[0].match(/\w+(?=: \(\{)/g);
      const odd = usual("d", { primaryKey: { name: "own", columns: ["id"] }, indexes: [on("mine"), on("d_id_idx")], uniqueConstraints: [], foreignKeys: [] });
      """
    Then `await module(usual("a"), usual("b"), usual("c"), odd)` matches:
      """js
      [
        'export const registry = new Registry({ catalog: new Catalog({ namingConvention: { primaryKey: ({ table }) => `${table}_pkey`, foreignKey: ({ table, columns }) => `${table}_${columns.join("_")}_fkey`, ' +
          'unique: ({ table, columns }) => `${table}_${columns.join("_")}_key`, index: ({ table, columns }) => `${table}_${columns.join("_")}_idx` } }) });',
        'export class A extends registry.model("a", { id: t.integer().primaryKey().index().references("a.id"), n: t.integer() }, { constraints: (c) => [unique([c.id, c.n])] }) {}',
        /^export class B/, /^export class C/,
        'export class D extends registry.model("d", { id: t.integer().primaryKey().index(), n: t.integer() }, { constraints: (c) => [primaryKey([c.id], { name: "own" }), index([c.id], { name: "mine" })] }) {}',
      ]
      """
    And `[await ruled(usual("a"), usual("b"), table("z")), await ruled(odd)]` is `[["primaryKey"], null]`
    And `await ruled(usual("a"), usual("b"), usual("c"), usual("d", { ...keyed, foreignKeys: [key("a")] }))` is `["unique", "index"]`
    And `[(await module(table("a", { columns: [column("a_b"), column("cD")] })))[0], (await module(table("a", { columns: [column("a_b"), column("_")] })))]` matches:
      """js
      ["export const registry = new Registry();", ['export const registry = new Registry({ naming: "snake_case" });', /\{ aB: t\.integer\(\), _: t\.integer\(\) \}/]]
      """

  Scenario: Generated names hide nothing, and an enum that several columns share is written once
    When I run:
      """js
      const exported = async (tables, options = {}) => (await written(holding(tables), options)).slice(1).map((one) => one.match(/(?:const|class) (\w+)/)[1]);
      const reserved = ["Registry", "Catalog", "Sequence", "Object", "Promise", "Symbol", "Error", "Array", "String", "Number", "Function"];
      const choice = (name, enumName, enumSchema) => column(name, { type: type("enum", enumName, { values: ["x"] }, { enumName, enumSchema }) });
      const enums = holding([table("a", { columns: [choice("a", "1st", "s"), choice("b", "lone"), choice("c", "1st", "s"), choice("d", "1st", "s"), choice("e", "told")] })], {
        main: [{ kind: "enum", name: "lone", values: ["x"] }, { kind: "enum", name: "told", values: ["x"], comment: "c" }, { kind: "enum", name: "idle", values: ["x"] }],
      });
      """
    Then `await exported(reserved.map((name) => table(name, keyed)))` is `reserved.map((name) => name + "Model")`
    And `await exported([table("users", keyed), table("2x"), table("log"), table("users", { ...keyed, schema: "other" }), table("log", { schema: "other" })], { allSchemas: true })` matches `["User", "table2xTable", "logTable", "UserOther", /^logTable_?\d*$/]`
    And `(await written(enums)).slice(1)` matches:
      """js
      [
        'const enum1stEnum = t.enum(["x"], { native: "1st", schema: "s" });',
        /\{ a: enum1stEnum, b: t\.enum\(\["x"\], \{ native: "lone" \}\), c: enum1stEnum, d: enum1stEnum, e: t\.enum/,
        /name: "told".*comment: "c"/, /name: "idle"/,
      ]
      """

  Scenario: A generated constraint goes on its column only where that says all of it
    Given model is `async (rest, options = {}) => (await written(holding([table("a", { columns: [column("id"), column("x.y")], ...rest })]), { relationships: false, ...options }))[1].replace(/.*?"a", /, "").replaceAll("t.integer()", "t")`
    Then `await model({ primaryKey: { columns: ["x.y", "id"] } })` is `'{ id: t, xY: t.named("x.y") }, { constraints: (c) => [primaryKey([c.xY, c.id])] }) {}'`
    And `await model({ uniqueConstraints: [{ columns: ["id"] }, { columns: ["id"] }] })` is `'{ id: t.unique(), xY: t.named("x.y") }, { constraints: (c) => [unique([c.id])] });'`
    And `await model({ primaryKey: { columns: ["id"], parts: [{ column: "id", prefix: 2 }] } })` matches `/primaryKey\(\[\{ on: c\.id, prefix: 2 \}\]\)/`
    And `await model({ foreignKeys: [key("a"), key("a", { name: "again" })] })` matches `/^\{ id: t\.references\("a\.id"\).*foreignKey\(\[c\.id\], "a", \["id"\], \{ name: "again" \}\)/`
    And `await model({ foreignKeys: [key("a", { referencedColumns: ["x.y"] })] }, { keepNames: true })` matches `/^\{ id: t, .*foreignKey\(\[c\.id\], "a", \["x\.y"\]\)/`
    And `await model({ schema: "other", checkConstraints: [{ expression: "true" }] }, { schema: "other" })` matches `/\{ schema: "other", constraints: \[check\(sql.true.\)\] \}/`
    And `await model({ primaryKey: { columns: ["id", "x.y"] } })` is `'{ id: t.primaryKey(), xY: t.named("x.y").primaryKey() }) {}'`
    And `await model({ primaryKey: { columns: ["id", "x.y"], parts: [{ column: "id" }, { column: "x.y", prefix: 2 }] } })` matches `/primaryKey\(\[c\.id, \{ on: c\.xY, prefix: 2 \}\]\)/`
    And `await model({ columns: ["a", "b", "c"].map((name) => column(name)), primaryKey: { columns: ["a", "c", "b"] } })` matches `/primaryKey\(\[c\.a, c\.c, c\.b\]\)/`
    And `await model({ uniqueConstraints: [{ columns: ["id"], include: ["x.y"] }], checkConstraints: [{ expression: "true" }] })` matches `/\[unique\(\[c\.id\], \{ include: \[c\.xY\] \}\), check\(/`
    And `await model({ columns: [true, false].map((asText) => column("c" + Number(asText), { type: { kind: "unknown", native: "x", asText } })) })` is `'{ c1: t.native("x", "postgresql"), c0: t.native<unknown>("x", "postgresql") });'`
    And `await generateModels(holding([table("a", { ...keyed, comment: "Why", columns: [column("id", { comment: "How" })] })]))` matches `/\/\*\* Why \*\/\nexport class A[^]*\/\*\* How \*\/\n +id: /`
    When I run:
      """js
      const pair = (name) => key("p", { columns: ["id", name], referencedColumns: ["id", "n"] });
      return written(holding([
        table("p", { columns: [column("id"), column("n")], primaryKey: { columns: ["id", "n"] } }),
        table("a", { ...keyed, columns: [column("id"), column("x", { nullable: true }), column("y")], foreignKeys: [pair("x"), pair("y")] }),
      ]));
      """
    Then `result[2].match(/foreignKeys: .*?\}/g)` is `["foreignKeys: [A.c.id, A.c.x], nullable: true }", "foreignKeys: [A.c.id, A.c.y] }"]`

  Scenario: A generated partition has no name and no columns, unless it is referred to, asked for, or differs
    When I run:
      """js
      const parent = table("p", { ...keyed, partitionBy: "HASH (id)" });
      const part = (name, rest = {}, own = {}) => table(name, { ...keyed, partitionOf: "p", partitionBound: "DEFAULT", columns: [column("id", { inherited: true, ...own })], ...rest });
      const last = async (...tables) => (await written(holding(tables))).at(-1);
      const isBrief = async (...given) => (await last(parent, part("k", ...given))).startsWith('registry.table("k", {}');
      """
    Then `await last(parent, part("k", { indexes: [on("i"), on("j", { inherited: true, parts: [{ column: "id", descending: true }] })] }))` is:
      """js
      'registry.table("k", {}, { partitionOf: { table: "p", bound: "DEFAULT" }, constraints: [index(["id"], { name: "i" })] });'
      """
    And `await last({ ...parent, primaryKey: undefined }, part("k"))` matches `/constraints: \[primaryKey\(\["id"\]\)\]/`
    And `await Promise.all([{ inherited: undefined }, { comment: "c" }, { default: "1" }, { nullable: true }].map((own) => isBrief({}, own)))` is `[false, false, false, false]`
    And `await Promise.all([{ descending: true }, { nulls: "first" }].map((order) => isBrief({ indexes: [on("h"), on("i", { parts: [{ column: "id" }, { column: "id", ...order }] })] })))` is `[false, false]`
    And `await last({ ...parent, columns: [column("id"), column("n")] }, part("k", { columns: [column("id", { inherited: true }), column("n", { inherited: true, default: "1" })] }))` matches `/id: t\.integer\(\)\.primaryKey\(\)/`
    And `(await written(holding([part("a", { partitionOf: "b" }), part("b"), part("c", { partitionOf: "a" }), parent]))).slice(2).map((one) => one.split('"')[1])` is `["b", "a", "c"]`
    And `(await written(holding([parent, part("k")]), { only: ["p", "k"] })).at(-1)` matches `/^export class K /`
    And `(await written(holding([parent, part("k"), table("z", { foreignKeys: [key("k")] })])))[2]` matches `/^export class K /`
    And `(await written(holding([parent, part("k")]), { only: ["p", "k"] })).at(-1)` matches `/"k", \{ id: t\.integer\(\)/`
    And `(await written(holding([table("z", keyed), parent, part("k", { foreignKeys: [key("z")] })]))).join()` matches `/^(?!.*=>)/`
    And `await written(holding([{ ...parent, primaryKey: undefined }, part("k", { primaryKey: undefined, uniqueConstraints: [{ columns: ["id"] }] })]), { uniqueKeys: true }).then((all) => all.at(-1))` matches `/^registry\.table\("k", \{\}, \{ partitionOf/`

  Scenario: The helpers for catalog rows give text, groups and rules
    Then `await textRows(async (sql, values) => [[sql, values.length, null, new TextEncoder().encode("é"), false]], "q")` is `[["q", "0", "", "é", "false"]]`
    And `[[...groupRows([["a", "1"], ["b", "2"], ["a", "3"]])], groupRows().size]` is `[[["a", [["1"], ["3"]]], ["b", [["2"]]]], 0]`
    And `["CASCADE", "SET NULL", "Set Default", "RESTRICT", "NO ACTION"].map(referentialRule)` is `["cascade", "set null", "set default", "restrict", undefined]`

  Scenario: A complete reflection leaves out an index that is not valid, and what a shadow table says of itself
    Given failed is `table("a", { indexes: [on("bad", { valid: false }), on("good")] })`
    Then `(await remade([failed], { complete: true })).slice(1)` is `["CREATE INDEX good ON a (id)"]`
    And a warning says "The table "a" was reflected without the index "bad", which is not valid."
    And `(await reflectTable(holding([table("a", { shadow: true, options: { withoutRowid: true } })]), "a")).definition.options` is `undefined`

  Scenario: An introspector is asked each question once, and only what the task needs
    When I run:
      """js
      const tables = [table("a", { foreignKeys: [key("b")] }), table("b"), table("c", { schema: "other" }), table("C", { schema: "other" })];
      const asked = async (task, rules = {}) => {
        const log = [];
        await task(holding(tables, {}, {
          naming: async () => ({ defaultSchema: "main", ignoresCase: false, ...rules }),
          listTables: async (_, schema) => (log.push("list " + schema), []),
          describeObjects: async (_, schema) => (log.push("objects " + schema), { objects: [], uncarried: [] }),
          describeTables: async (_, schema, wanted, { exact }) => (log.push([schema, ...(wanted ?? ["*"]), ...(exact ? ["exact"] : [])].join(" ")), tables.filter((one) => one.schema === schema && (wanted?.includes(one.name) ?? true))),
        }));
        return log;
      };
      const path = { laterSchemas: ["other"] };
      """
    Then `[await asked((db) => reflect(db, { only: [] })), await asked((db) => reflect(db, { only: ["a", "b"] }), path)]` is `[[], ["main a b"]]`
    And `await asked((db) => reflect(db, { only: ["b", "c"] }), path)` is `["main b c", "other c"]`
    And `[await asked((db) => reflectTable(db, "b")), await asked((db) => reflectTable(db, "b", { schema: "main" }))]` is `[["main b"], ["main b"]]`
    And `await asked((db) => caught(() => reflectTable(db, "x")))` is `["main x", "list main"]`
    And `await asked((db) => caught(() => reflectTable(db, "x", { schema: "main" })), path)` is `["main x", "list main"]`
    And `[await asked((db) => untyped(inspect(db)).hasTable("x")), await asked((db) => untyped(inspect(db)).hasTable("x", { schema: "main" }), path)]` is `[["list main"], ["list main"]]`
    And `await asked((db) => generateModels(db, { allSchemas: true }))` is `["main * exact", "other * exact", "objects main", "objects other"]`
    And `(await inspect(holding(tables, {}, { naming: async () => ({ defaultSchema: "other", ignoresCase: true }), describeTables: async () => tables })).describeTable("C")).name` is `"C"`

  Scenario: createAll and dropAll send nothing for an object that is already as wanted
    When I run:
      """js
      const present = { main: [{ kind: "enum", name: "e" }, { kind: "function", name: "f" }, { kind: "statement", name: "s", table: "a" }] };
      const sending = async (run, declare, more = {}, flavor = postgresqlFlavor) => {
        const wanted = new Catalog();
        const chosen = declare(wanted);
        calls.length = 0;
        await run(holding([table("a"), table("x"), table("y")], present, more, flavor), chosen instanceof Table ? chosen : wanted);
        return calls.filter((call) => /CREATE|DROP|COMMENT|GRANT/.test(call)).map((call) => tidy(call).slice(2).split(" (")[0]);
      };
      const id = t.integer().primaryKey();
      const grant = (m, name) => m.add({ kind: "statement", name: "g", table: name, sql: "GRANT " + name });
      const schema = (m, name) => m.add({ kind: "schema", name, comment: "c" });
      const trigger = (m) => m.add({ kind: "trigger", name: "g", table: "a", sql: "CREATE TRIGGER g" });
      """
    Then `await sending(createAll, (m) => [m.table("a", { id }), m.table("b", { id }), m.table("c", { id }), grant(m, "a"), grant(m, "b")])` is `["CREATE TABLE b", "CREATE TABLE c", "GRANT b"]`
    And `await sending(createAll, (m) => [schema(m, "other"), schema(m, "fresh")])` is `["CREATE SCHEMA IF NOT EXISTS fresh", "COMMENT ON SCHEMA fresh IS 'c'"]`
    And `await sending(createAll, (m) => [schema(m, "other"), m.add({ kind: "schema", name: "main" }), m.add({ kind: "function", name: "f", sql: "CREATE f", comment: "c" }), m.table("b", { id })])` is:
      """js
      ["CREATE SCHEMA IF NOT EXISTS other", "COMMENT ON SCHEMA other IS 'c'", "CREATE TABLE b"]
      """
    And `await sending(createAll, (m) => (trigger(m), m.table("a", { n: t.enum(["x"], { native: "lost" }) })))` is `["CREATE TRIGGER g"]`
    And `await sending(createAll, (m) => m.add({ kind: "sequence", name: "q" }), { sequences: async () => [{ name: "q" }] })` is `[]`
    And `await sending(createAll, (m) => [m.add({ kind: "function", name: "f", sql: "CREATE f" }), m.add({ kind: "function", name: "f", arguments: "int", sql: "CREATE other" })])` is `["CREATE other"]`
    And `await sending(dropAll, (m) => [trigger(m), m.add({ kind: "enum", name: "e", values: [] }), m.add({ kind: "function", name: "f", sql: "x", keep: true }), m.add({ kind: "statement", name: "s", table: "a", sql: "x", undo: "DROP s" })])` is `["DROP TYPE e"]`
    And `await sending(dropAll, (m) => m.add({ kind: "rule", name: "r", table: "a", sql: "x", keep: true }), {}, mysqlFlavor)` is `[]`
    And `await sending(dropAll, (m) => [m.table("x", { id: id.references("y.id") }), m.table("y", { id: id.references("x.id") })], { describeTables: async () => [table("y", { foreignKeys: [key("x"), key("x", { name: "k" }), key("a", { name: "other" })] })] })` is:
      """js
      ["ALTER TABLE y DROP CONSTRAINT k", "DROP TABLE x", "DROP TABLE y"]
      """
    And `await sending(dropAll, (m) => [m.table("x", { id: id.references("y.id") }), m.table("y", { id: id.references("x.id") })], { describeTables: async () => [] })` is `["DROP TABLE x", "DROP TABLE y"]`
    And `(await sending(createAll, (m) => [m.table("b", { id }), m.table("c", { id: id.references("b.id") }, { schema: "other" })], {}, mysqlFlavor), tidy(calls.join(" ")))` matches `/REFERENCES main\.b /`
