Feature: Arrays and unique keys in a soup
  A soup reads an array as the database's text, and maps only the tables that have a primary key. With `arrays` it
  gives JavaScript arrays, and with `uniqueKeys` it maps a table by a unique key whose columns are NOT NULL.

  @requires:arrays
  Scenario: An array is text in a soup, unless arrays are asked for
    Given these tables:
      """js
      const posts = catalog.table("posts", { id: t.integer().primaryKey(), tags: t.array(t.text()) });
      """
    And I run `engine.execute(insert(posts).values({ id: 1, tags: ["a", "b"] }))`
    Then `(await (await soup(engine, { session })).posts.one()).tags` is `"{a,b}"`
    And `(await (await soup(engine, { session, arrays: true })).posts.one()).tags` is `["a", "b"]`

  @requires:!primaryKeysRequired
  Scenario: On request, a table with no primary key is mapped by a unique key that is NOT NULL
    Given these tables:
      """js
      catalog.table("settings", { mail: t.varchar(9).nullable().unique(), name: t.varchar(9), body: t.text() }, {
        constraints: [index(["name"], { unique: true })],
      });
      catalog.table("loose", { mail: t.varchar(9).nullable().unique() });
      """
    And table "settings" holds:
      | name | body |
      | a    | old  |
      | b    | old  |
    And db is `await soup(engine, { session, uniqueKeys: true })`
    When I run `(await db.settings.get("a")).body = "new"`
    Then after commit table "settings" holds:
      | name | body |
      | a    | new  |
      | b    | old  |
    And `db.loose.all()` fails with NoPrimaryKeyError
    And `(await soup(engine, { session })).settings.all()` fails with NoPrimaryKeyError
    And `await generateModels(engine, { uniqueKeys: true })` matches `/class Setting [^]*primaryKey: \["name"\]/`
