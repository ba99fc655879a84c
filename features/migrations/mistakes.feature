@requires:migrations
Feature: Mistakes in a history are found before any SQL

  Each operation is checked when it is made, and again against the schema that the history has at that point. A
  mistake names its migration and says what is there instead.

  Background:
    Given the "migrating" tables
    And replayed is `(/** @type {any[]} */ ...operations) => generate({ name: "next", empty: true, ...changing(...operations) })`
    And id is `t.integer().primaryKey()`

  Scenario: An operation must fit the tables as they are by then
    Then `replayed(op.createTable("users", { id }))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is already a table "users" at that point"
    And `replayed(op.dropTable("nobody"))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is no table "nobody" at that point. There are: users, posts"
    And `replayed(op.dropTable("users"))` fails with MigrationHistoryError saying "Migration second does not fit the history: A foreign key of "posts" refers to "users". Drop that key first"
    And `replayed(op.renameTable("users", "posts"))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is already a table "posts" at that point"
    And `replayed(op.addColumn("users", "age", t.text()))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is already a column "users.age" at that point"
    And `replayed(op.renameColumn("users", "age", "name"))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is already a column "users.name" at that point"
    And `replayed(op.renameColumn("users", "nick", "alias"))` fails with MigrationHistoryError saying "Migration second does not fit the history: Table "users" has no column "nick" at that point. It has: id, name, age, role"
    And `replayed(op.dropColumn("users", "id"))` fails with MigrationHistoryError saying "Migration second does not fit the history: A foreign key of "posts" refers to "users.id". Drop that key first"
    And `replayed(op.dropColumn("users", "age"))` fails with MigrationHistoryError saying "Migration second does not fit the history: The check of "users" needs "age". Drop that first"
    And `replayed(op.dropColumn("posts", "user_id"))` fails with MigrationHistoryError saying "Migration second does not fit the history: The foreign key on (user_id) of "posts" needs "user_id". Drop that first"
    And `replayed(op.addColumn("posts", "loud", t.text().computed(sql`upper("title")`)), op.dropColumn("posts", "title"))` fails with MigrationHistoryError saying "Migration second does not fit the history: "posts.loud" is computed from "title". Change or drop that first"
    And `replayed(op.addConstraint("users", primaryKey(["name"])))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is already the primary key on (name) in "users" at that point"
    And `replayed(op.addConstraint("users", index(["age"], { name: "ix_users_name" })))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is already the index "ix_users_name" in "users" at that point"
    And `replayed(op.dropConstraint("posts", "none"))` fails with MigrationHistoryError saying "Migration second does not fit the history: Table "posts" has no constraint or index "none" at that point. It has: primary key on (id), foreign key on (user_id)"
    And `replayed(op.dropConstraint("posts", unique(["title"])))` fails with MigrationHistoryError saying "Migration second does not fit the history: Table "posts" has no such unique key on (title) at that point. It has: primary key on (id), foreign key on (user_id)"
    And `replayed(op.createTable("v", { id: t.integer() }, { view: "SELECT 1" }), op.alterTable("v", {}))` fails with MigrationHistoryError saying "Migration second does not fit the history: "v" is a view or a virtual table, which cannot be altered. Drop it and create it"
    And `replayed(op.alter({ kind: "enum", name: "e", values: ["a"] }))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is no enum "e" at that point"
    And `replayed(op.drop({ kind: "enum", name: "e" }))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is no enum "e" at that point"
    And `replayed(op.create({ kind: "schema", name: "s" }), op.create({ kind: "schema", name: "s" }))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is already the schema "s" at that point"
    And `replayed(op.data({ users: { age: t.text() } }, () => {}))` fails with MigrationHistoryError saying "Migration second does not fit the history: op.data() must declare "users.age" as the integer that it is at that point"
    And `replayed(op.sql("DROP TABLE posts", { effect: [op.dropTable("posts")] }), op.dropTable("posts"))` fails with MigrationHistoryError saying "Migration second does not fit the history: There is no table "posts" at that point. There are: users"
    And no SQL was sent

  Scenario: A name in a string, a comment, a cast or a call is no use of a column
    Given reading is `(/** @type {any} */ condition) => replayed(op.addConstraint("posts", check(condition)), op.dropColumn("posts", "title"))`
    Then `(await reading(sql`'title' <> title(id::title) /* title */ -- title`)).notes` is `[]`
    And `reading(sql`TITLE <> ''`)` fails with MigrationHistoryError saying "Migration second does not fit the history: The check of "posts" needs "title". Drop that first"
    And `reading(sql`[title] <> ''`)` fails with MigrationHistoryError saying "Migration second does not fit the history: The check of "posts" needs "title". Drop that first"
    And `reading(sql`\`title\` <> ''`)` fails with MigrationHistoryError saying "Migration second does not fit the history: The check of "posts" needs "title". Drop that first"

  Scenario: An operation refuses arguments that it cannot honour
    Then `op.addColumn("users", "nick", untyped("text"))` fails with ArgumentError saying "op.addColumn() takes a table, a column's name, and a type such as t.text()"
    And `op.addColumn("users", "nick", t.text(), untyped({ using: 1 }))` fails with ArgumentError saying "op.addColumn() has no option "using""
    And `op.alterColumn("users", "name", t.text().unique())` fails with ArgumentError saying "op.alterColumn() leaves keys and indexes as they are"
    And `op.alterColumn("users", "name", t.text().index())` fails with ArgumentError saying "op.alterColumn() leaves keys and indexes as they are"
    And `op.alterColumn("users", "name", t.text(), untyped({ online: 1 }))` fails with ArgumentError saying "online must be one of: true, false"
    And `op.alterColumn("users", "name", t.text(), untyped({ down: { online: true } }))` fails with ArgumentError saying "The down of op.alterColumn() has no option "online""
    And `op.dropColumn("users", "name", untyped({ down: { using: 1 } }))` fails with ArgumentError saying "The down of op.dropColumn() has no option "using""
    And `op.alterTable("users", { view: "SELECT 1" })` fails with ArgumentError saying "op.alterTable() has no option "view""
    And `op.addConstraint("users", index(["age"]), untyped({ fill: 1 }))` fails with ArgumentError saying "op.addConstraint() has no option "fill""
    And `op.drop(untyped({ kind: "enum", name: "e", values: [] }))` fails with ArgumentError saying "op.drop() has no option "values""
    And `op.sql(untyped(5))` fails with ArgumentError saying "op.sql() takes SQL, or SQL for each database as in { postgresql: "…", sqlite: "…" }"
    And `op.sql("SELECT 1", untyped({ down: 5 }))` fails with ArgumentError saying "The down of op.sql() takes SQL, or SQL for each database as in { postgresql: "…", sqlite: "…" }"
    And `op.sql("SELECT 1", untyped({ effect: [5] }))` fails with ArgumentError saying "The effect of op.sql() takes an array of operations, such as [op.addColumn(…)]"
    And `op.sql("SELECT 1", untyped({ transaction: "no" }))` fails with ArgumentError saying "transaction must be one of: true, false"
    And `op.data(untyped([]), () => {})` fails with ArgumentError saying "op.data() takes the tables that it uses, as in { users: { id: t.integer() } }, then a function"
    And `op.data({}, untyped(5))` fails with ArgumentError saying "op.data() takes the tables that it uses, as in { users: { id: t.integer() } }, then a function"
    And `op.data({}, () => {}, untyped({ down: 5 }))` fails with ArgumentError saying "op.data() takes the tables that it uses, as in { users: { id: t.integer() } }, then a function"
    And `migration({ name: "two words", operations: [] })` fails with ArgumentError saying "A migration needs a name of up to 190 letters, digits, dots, dashes and underscores"
    And `migration({ name: "n".repeat(191), operations: [] })` fails with ArgumentError saying "A migration needs a name of up to 190 letters, digits, dots, dashes and underscores"
    And `migration({ name: "n".repeat(190), operations: [] }).after` is `[]`
    And `migration(untyped({ name: "a", after: ["b", 1], operations: [] }))` fails with ArgumentError saying "A migration's after is an array of the names that it follows"
    And `migration(untyped({ name: "a", operations: [op.dropTable("a"), null] }))` fails with ArgumentError saying "A migration's operations takes an array of operations, such as [op.addColumn(…)]"
    And `migration(untyped({ format: 2, name: "a", operations: [], later: true }))` fails with ArgumentError saying "It is in format 2, and this release reads format 1"

  Scenario: A command refuses options that it cannot honour
    Given source is `({ name: "next", migrations: [first] })`
    Then `generate({ ...source, name: "!!", empty: true })` fails with ArgumentError saying "A migration needs a short name in ASCII letters, such as add_email"
    And `generate({ ...source, name: "n".repeat(176), empty: true })` fails with ArgumentError saying "A migration needs a short name in ASCII letters, such as add_email"
    And `(await generate({ ...source, name: " Café  au-lait! ", empty: true })).name.slice(14)` is `"_Cafe_au-lait"`
    And `(await generate({ name: "b", empty: true, migrations: [migration({ name: "99990101000000_a", operations: [] })] })).name` is `"99990101000001_b"`
    And `generate({ ...source, empty: true, online: true })` fails with ArgumentError saying "An empty migration takes no renames, drops or online forms"
    And `generate({ ...source, empty: true, drops: ["users"] })` fails with ArgumentError saying "An empty migration takes no renames, drops or online forms"
    And `generate({ ...source, drops: untyped("users") })` fails with ArgumentError saying "renames takes { "old": "new" }, and drops an array of names"
    And `generate({ ...source, extension: untyped("py") })` fails with ArgumentError saying "extension must be one of: "ts", "mts", "js", "mjs""
    And `generate({ ...source, models: { a: 1 } })` fails with ArgumentError saying "The models must be, or export, a registry, a catalog or models"
    And `generate({ ...source, models: [new Catalog().table("a", { id }), new Catalog().table("a", { id })] })` fails with ArgumentError saying "Two catalogs of the models have a table "a""
    And `up(engine, {})` fails with ArgumentError saying "Give dir, the folder of the migrations, or migrations, a list of them"
    And `up(engine, { migrations: untyped(first) })` fails with ArgumentError saying "migrations takes an array of migrations"
    And `up(engine, { migrations: untyped([{}]) })` fails with MigrationHistoryError saying "migrations[0] is no migration. It must have: export default migration({ … })"
    And `up(engine, { migrations: [], lockTimeout: 0 })` fails with ArgumentError saying "lockTimeout must be a whole number, 1 or more"
    And `up(engine, { migrations: [], onProgress: untyped(1) })` fails with ArgumentError saying "onProgress takes a function"
    And `up(untyped(await connect()), { migrations: [] })` fails with ArgumentError saying "up() takes an engine, not an instance of Connection"
    And `status(untyped(url), { migrations: [] })` fails with ArgumentError saying "status() takes an engine, not a string"
    And `verify(engine, untyped({ migrations: [], to: "a" }))` fails with ArgumentError saying "verify() has no option "to""

  Scenario: Models are found in a registry, a model, a table or a module of those
    When I run:
      """js
      class A extends new Registry().model("a", { id }) {}
      const other = new Registry();
      other.catalog.table("b", { id });
      const models = { A, again: [A], nested: { other }, table: 1, c: new Catalog().table("c", { id }) };
      """
    Then `await ungenerated({ models, migrations: [] })` is `["create table a", "create table b", "create table c"]`
    And `await ungenerated({ models: A, migrations: { "./first.js": { default: { default: first } } } })` is `["create table a", "drop table posts", "drop table users"]`

  Scenario: A folder holds the migrations, and its other files are passed over
    When I run:
      """js
      const { mkdirSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
      const dir = tempPath("migrations");
      const key = Symbol.for(dir);
      Reflect.set(globalThis, key, first);
      const exporting = (/** @type {string} */ name) =>
        writeFileSync(`${dir}/${name}`, `export default globalThis[Symbol.for(${JSON.stringify(dir)})];`);
      """
    Then `status(engine, { dir })` fails with ArgumentError saying "There is no folder ... Check the path, or generate a first migration"
    When I run:
      """js
      mkdirSync(dir);
      exporting("first.mjs");
      for (const name of ["_a.mjs", ".a.mjs", "index.mjs", "a.d.ts", "a.test.mjs", "a.spec.js", "a.js.map"]) writeFileSync(`${dir}/${name}`, "(");
      """
    Then `await status(engine, { dir: process.getBuiltinModule("node:url").pathToFileURL(dir) })` is `[{ name: "first", state: "pending" }]`
    And `status(engine, { dir: dir + "/first.mjs" })` fails with ArgumentError saying "... is a file"
    When I run `exporting("twin.mjs")`
    Then `status(engine, { dir })` fails with MigrationHistoryError saying "first.mjs and ...twin.mjs are both named first"
    When I run `writeFileSync(dir + "/broken.mjs", "throw new Error('no good')")`
    Then `status(engine, { dir })` fails with MigrationHistoryError saying "broken.mjs cannot be loaded: no good"
    When written is `await generate({ name: "a", empty: true, dir, migrations: [first] })`
    Then `[written.path.slice(dir.length + 15), readFileSync(String(written.path), "utf8")]` is `["_a.mjs", written.source]`
    And `(await generate({ name: "a", empty: true, dir: tempPath("x/y") })).path.slice(-5)` is `"_a.ts"`
    And `(await generate({ name: "b", empty: true, dir, migrations: [], extension: "js" })).path.slice(-5)` is `"_b.js"`
    And `Reflect.deleteProperty(globalThis, key)` is `true`
