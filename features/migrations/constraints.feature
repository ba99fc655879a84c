@requires:migrations @adapter
Feature: Migrating constraints

  A constraint that has no name in the history is found by its structure, whatever the server called it. One that a
  migration adds gets a name. Statements are sent in the order of their dependencies.

  Background:
    Given the "migrating" tables
    And I run `await up(engine, { migrations: [first] })`
    And writes to "alkahest_migrations, alkahest_migrations_new, users, posts, sqlite_sequence" are expected

  Scenario: Unnamed constraints are dropped by their structure, and their neighbours stay
    Given I run:
      """js
      const history = changing(
        op.dropConstraint("users", (c) => check(c.age.ge(0))),
        op.dropConstraint("posts", foreignKey(["user_id"], "users", ["id"], { onDelete: "cascade" })),
      );
      """
    When I run `await up(engine, history)`
    And I run `await engine.execute(text("UPDATE users SET age = -1"))`
    And I run `await engine.execute(text("UPDATE posts SET user_id = 9"))`
    Then `engine.execute(text("UPDATE users SET role = 'other'"))` fails with CheckViolationError
    And `await verify(engine, history)` is `[]`

  Scenario: Of two unnamed checks on one column, the right one is dropped
    When I run:
      """js
      await up(engine, changing(
        op.createTable("spans", { id: t.integer().primaryKey(), n: t.integer() }, { constraints: (c) => [check(c.n.ge(5)), check(c.n.le(5))] }),
        op.dropConstraint("spans", (c) => check(c.n.le(5))),
      ));
      """
    And another connection runs "INSERT INTO spans VALUES (1, 6)"
    Then `plainSql("INSERT INTO spans VALUES (2, 4)")` fails with Error

  Scenario: An index under a foreign key is dropped, and the key still holds
    Given I run:
      """js
      const second = next("second", op.addConstraint("posts", index(["user_id", "title"], { name: "under" })));
      await up(engine, { migrations: [first, second] });
      const migrations = [first, second, migration({ name: "third", after: ["second"], operations: [op.dropConstraint("posts", "under")] })];
      """
    When I run `await up(engine, { migrations })`
    Then `await verify(engine, { migrations })` is `[]`
    And `engine.execute(text("UPDATE posts SET user_id = 9"))` fails with ForeignKeyViolationError

  Scenario: A primary key gains a column
    Given history is `changing(op.dropConstraint("posts", primaryKey(["id"])), op.addConstraint("posts", primaryKey(["id", "user_id"])))`
    When I run `await up(engine, history)`
    Then `(await inspect(engine).describeTable("posts")).primaryKey?.columns` is `["id", "user_id"]`
    And `await verify(engine, history)` is `[]`

  Scenario: The online forms give the same schema as the usual ones, and go down again
    Given I run:
      """js
      const history = changing(
        op.addConstraint("posts", index(["title"]), { online: true }),
        op.addConstraint("posts", unique(["user_id", "title"], { name: "once" }), { online: true }),
        op.addConstraint("posts", (c) => check(c.id.gt(0), { name: "positive" }), { online: true }),
        op.addConstraint("posts", foreignKey(["id"], "users", ["id"], { name: "twin" }), { online: true }),
        op.alterColumn("posts", "title", t.varchar(20), { online: true }),
      );
      """
    When I run `await up(engine, history)`
    Then `await verify(engine, history)` is `[]`
    When I run `await down(engine, history)`
    Then `await verify(engine, history)` is `[]`

  Scenario Outline: Two tables exchange the names of their <kinds>
    Given I run:
      """js
      const naming = (table, name) => op.addConstraint(table, <constraint>);
      const exchange = [op.dropConstraint("users", "a"), op.dropConstraint("posts", "b"), naming("users", "b"), naming("posts", "a")];
      const second = next("second", naming("users", "a"), naming("posts", "b"));
      const migrations = [first, second, migration({ name: "third", after: ["second"], operations: exchange })];
      """
    When I run `await up(engine, { migrations })`
    Then `(await inspect(engine).describeTable("users")).<list>.filter(({ name }) => name === "b").length` is `1`
    And `await verify(engine, { migrations })` is `[]`

    Examples:
      | kinds       | constraint                      | list              |
      | indexes     | index(["id"], { name })         | indexes           |
      | unique keys | unique(["id"], { name })        | uniqueConstraints |
      | checks      | check(sql`1 + 1 = 2`, { name }) | checkConstraints  |
