@requires:builtInSqlite
Feature: What a soup reflects, and when
  A soup reads a schema once, views included, and passes each column through its hook. Tables that it meets later are
  related among themselves, so that no class changes once it is in use.

  Background:
    Given I run:
      """js
      const memory = createEngine("sqlite://");
      const run = async (...statements) => { for (const each of statements) await memory.execute(text(each)); };
      await run(
        "CREATE TABLE users (id INTEGER PRIMARY KEY, nm TEXT, age INT)",
        "CREATE TABLE notes (id INTEGER PRIMARY KEY, user_id INT REFERENCES users, body TEXT)",
        "CREATE VIEW names AS SELECT nm FROM users",
        "INSERT INTO users VALUES (1, 'ed', 30)",
      );
      const own = newSession({}, memory);
      const keys = (model = untyped(null)) => Object.keys(model.c).join(" ");
      """

  Scenario: A hook renames a column or gives it another type
    When db is `await soup(memory, { session: own, schema: "main", column: (spec, { name }) => (name === "nm" ? spec.keyed("name") : name === "age" ? t.bigint().named("age") : spec) })`
    Then `{ ...(await db.users.one()) }` is `{ id: 1, name: "ed", age: 30n }`
    And `db.names` fails with NoPrimaryKeyError saying "names"
    And `keys(db.map(db.users.table, { properties: { title: untyped(db.users.table.c).name } }))` is `"id title age"`
    And `keys(db.join(db.users, db.notes))` is `"users_id name age notes_id user_id body"`
    And `db.withLabels(db.users).insert({})` fails with InvalidRequestError saying "Only tables can be modified"

  Scenario: A base class is constructed with nothing, and the values are assigned after it
    Given given is `untyped([])`
    And db is `await soup(memory, { session: own, base: class { constructor(...args) { given.push(args); } } })`
    Then `[db.users.insert({ nm: "al" }).nm, given]` is `["al", [[]]]`

  Scenario: A schema is read once, and later tables leave earlier classes as they are
    Given db is `await soup(memory, { session: own, relationships: true })`
    And before is `keys(db.users)`
    When I run `run("CREATE TABLE tags (id INTEGER PRIMARY KEY, note_id INT REFERENCES notes)", "CREATE TABLE marks (id INTEGER PRIMARY KEY, tag_id INT REFERENCES tags)")`
    Then `db.entity("tags", "main")` fails with NoSuchTableError
    When I run `db.reflect()`
    Then `[keys(db.tags), keys(db.notes), keys(db.users)]` is `["id note_id marks", "id user_id body user", before]`
    And `keys(await db.mapTo("labels", { tableName: "tags", schema: "main" }))` is `"id note_id"`

  Scenario: A table of another schema is reached only by that schema's name
    Given I run `run("ATTACH ':memory:' AS old", "CREATE TABLE old.users (id INTEGER PRIMARY KEY, was TEXT)", "CREATE TABLE old.extra (id INTEGER PRIMARY KEY)")`
    And db is `await soup(memory, { session: own })`
    Then `keys(await db.mapTo("former", { tableName: "users", schema: "old" }))` is `"id was"`
    And `["extra" in db, "old.extra" in db, keys(db.USERS)]` is `[false, false, "id nm age"]`
    And `keys((await soup(memory, { session: own, schema: "old" })).mapTo("former", { tableName: "users" }))` is `"id was"`
