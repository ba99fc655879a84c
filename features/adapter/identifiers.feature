@adapter
Feature: Identifiers and quoting
  Any name can be given to a table, a column, an alias or a label. Names are quoted where they need it, and a row's
  values are read by position.

  Scenario Outline: An identifier with <what> is quoted as a table, a column, an alias and a label
    Given name is `<name>`
    And table is `new Catalog().table(name, { id: t.integer().primaryKey(), value: t.integer().named(name) })`
    And alias is `table.alias(name + "2")`
    And I run:
      """js
      await engine.execute(createTable(table));
      await engine.execute(insert(table).values([{ id: 1, value: 10 }, { id: 2, value: 20 }]));
      await engine.execute(update(table).set({ value: table.c.value.plus(1) }).where(table.c.value.eq(10)));
      await engine.execute(deleteFrom(table).where(table.c.value.eq(20)));
      """
    When I run `await engine.execute(select(select(alias.c.value.plus(1).label(name)).subquery(name)))`
    Then `result.keys()` is `[name]`
    And `result.all()` is `[[12]]`

    Examples:
      | what                    | name         |
      | a reserved word         | "select"     |
      | mixed case              | "MixedCase"  |
      | a space                 | "two words"  |
      | a double quote          | 'a"b'        |
      | a backtick              | "a\\x60b"    |
      | a single quote          | "a'b"        |
      | square brackets         | "a[b]"       |
      | a backslash             | "a\\\\b"     |
      | a dot                   | "a.b"        |
      | a question mark         | "a?b"        |
      | a numbered placeholder  | "a$1"        |
      | a colon and a percent   | "a:b%s"      |
      | a comment and semicolon | "a; -- /* b" |
      | only digits             | "123"        |
      | letters beyond ASCII    | "größe_日本"   |
      | the name of a prototype | "__proto__"  |

  Scenario: Columns with the same name are read by position, and none is lost
    Given the "core" tables
    When I run `(await engine.execute(select(users.c.id, addresses.c.id).join(addresses).where(addresses.c.id.eq(4)))).all()`
    Then the result is `[[2, 4]]`

  Scenario: Columns keep their order and their names, also when those are numbers
    When I run:
      """js
      return engine.execute(sql`SELECT 'b' AS ${sql.identifier("2")}, 'a' AS ${sql.identifier("1")}, 'c' AS ${sql.identifier("Up")}`);
      """
    Then `result.keys()` is `["2", "1", "Up"]`
    And `result.all()` is `[["b", "a", "c"]]`

  Scenario: A result with no rows still names its columns
    Given the "core" tables
    Then `(await engine.execute(text("SELECT id, name FROM users WHERE id = 0"))).keys()` is `["id", "name"]`

  Scenario: Long labels that begin alike are not cut down to one
    Given long is `"x".repeat(300)`
    And inner is `select(literal(1).label(long + "a"), literal(2).label(long + "b")).subquery()`
    When I run `await engine.execute(select(inner))`
    Then `result.keys()` is `[long + "a", long + "b"]`
    And `result.all()` is `[[1, 2]]`

  @requires:schemas
  Scenario: Tables of one name in two schemas are told apart
    Given the "core" tables
    And other is `new Catalog().table("users", { id: t.integer().primaryKey(), name: t.varchar(9) }, { schema: secondSchema })`
    And I run:
      """js
      await engine.execute(createTable(other));
      await engine.execute(insert(other).values([{ id: 1, name: "far" }, { id: 2, name: "gone" }]));
      await engine.execute(update(other).set({ name: other.c.name.concat("!") }).where(other.c.id.in(select(min(other.c.id)))));
      await engine.execute(deleteFrom(other).where(other.c.id.eq(2)));
      """
    When I run `(await engine.execute(select(users.c.name, other.c.name).where(users.c.id.eq(other.c.id)))).all()`
    Then the result is `[["alpha", "far!"]]`
    And `(await engine.execute(select(users.c.id).where(select(other.c.id).where(other.c.id.eq(users.c.id)).exists()))).all()` is `[[1]]`
