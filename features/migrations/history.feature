@requires:migrations @adapter
Feature: A history and its ledger

  A migration is pending when the database's ledger lacks it, whatever its date. Each is applied once, however many
  processes ask. One that stops is finished by the next run, and `down` runs the inverse list.

  Background:
    Given the "migrating" tables
    And I run `await up(engine, { migrations: [first] })`
    And writes to "alkahest_migrations, alkahest_migrations_new, users, posts, sqlite_sequence" are expected

  Scenario: A migration from a merged branch is applied though a later one is there
    Given later is `next("2_later", op.addColumn("users", "city", t.text().nullable()))`
    And I run `await up(engine, { migrations: [first, later] })`
    And migrations is `[first, later, next("1_older", op.addColumn("users", "nick", t.text().nullable()))]`
    When I run `await up(engine, { migrations })`
    Then `result.migrations` is `["1_older"]`
    And `await verify(engine, { migrations })` is `[]`
    And `(await down(engine, { migrations })).migrations` is `["1_older"]`

  Scenario Outline: Two branches need an order when <reason>
    Given migrations is `[first, next("left", op.alterColumn("users", "name", t.varchar(30))), next("right", <operation>)]`
    When I run `await up(engine, { migrations })`
    Then it fails with MigrationHistoryError saying "left and right ... need an order ... set its after to"

    Examples:
      | reason                    | operation                                      |
      | they give two schemas     | op.alterColumn("users", "name", t.varchar(40)) |
      | only one order can be run | op.renameColumn("users", "name", "called")     |
      | one has a data step       | op.data({}, () => {})                          |

  Scenario Outline: A history with <fault> is refused in one line
    When I run `await up(engine, { migrations: [first, ...<migrations>.map(([name, parent]) => migration({ name, after: [parent], operations: [] }))] })`
    Then it fails with MigrationHistoryError saying "<message>"
    And no SQL was sent

    Examples:
      | fault            | migrations                       | message                           |
      | a missing parent | [["a", "gone"]]                  | a follows gone, which is missing  |
      | a cycle          | [["a", "b"], ["b", "a"]]         | cycle: a follows b follows a      |
      | a duplicate name | [["a", "first"], ["a", "first"]] | Two migrations are named a        |

  Scenario: Several instances that migrate at once apply a migration once
    Given history is `changing(op.addColumn("posts", "n", t.integer().serverDefault(0)), op.sql("UPDATE posts SET n = n + 1"))`
    When I run `await Promise.all([1, 2, 3].map(() => up(newEngine(), history)))`
    Then `result.flatMap(({ migrations }) => migrations)` is `["second"]`
    And table "posts" holds:
      | id | n |
      | 1  | 1 |
      | 2  | 1 |

  Scenario: A migration that stopped at a step is mended there, and up finishes it without repeating any
    Given I run:
      """js
      const ending = (last) => changing(op.addColumn("posts", "n", t.integer().serverDefault(0)), op.sql("UPDATE posts SET n = n + 1"), op.sql(last));
      await caught(up(engine, ending("CREATE TABEL tags (id INTEGER PRIMARY KEY)")));
      """
    When I run `await up(engine, ending("CREATE TABLE tags (id INTEGER PRIMARY KEY)"))`
    Then table "posts" holds:
      | id | n |
      | 1  | 1 |
      | 2  | 1 |
    And `await inspect(engine).hasTable("tags")` is `true`

  @requires:!transactionalDdl
  Scenario: A migration that stopped halfway is unfinished, and the steps that ran cannot be changed
    Given I run `await caught(up(engine, changing(op.addColumn("posts", "n", t.integer().nullable()), op.sql("no such SQL"))))`
    And edited is `changing(op.addColumn("posts", "m", t.integer().nullable()))`
    When I run `await up(engine, edited)`
    Then it fails with MigrationError saying "stopped after 1 step, and has been changed in those"
    And `(await status(engine, edited)).map(({ state }) => state)` is `["applied", "unfinished"]`

  @requires:concurrentWriters @requires:!ddlPreempts
  Scenario: An ALTER that waits behind a reader lets others by, and tries again
    Given reader is `await connect()`
    And I run `await reader.execute(text("SELECT * FROM posts"))`
    When I run:
      """js
      const kinds = [];
      const onProgress = ({ kind }) => {
        kinds.push(kind);
        if (kind === "retrying") void reader.rollback();
      };
      await up(engine, { ...changing(op.addColumn("posts", "n", t.integer().nullable())), lockTimeout: 50, onProgress });
      return kinds.filter((kind) => kind === "retrying" || kind === "finished");
      """
    Then `[result[0], result.at(-1)]` is `["retrying", "finished"]`

  Scenario: Status tells applied, pending, changed and unknown migrations apart
    Given I run:
      """js
      const adding = (name, column) => next(name, op.addColumn("posts", column, t.text().nullable()));
      await up(engine, { migrations: [first, adding("edited", "a"), adding("lost", "b")] });
      const migrations = [first, adding("edited", "c"), adding("new", "d")];
      """
    Then `await status(engine, { migrations })` lists:
      | name   | state   |
      | first  | applied |
      | edited | changed |
      | lost   | unknown |
      | new    | pending |
    And `up(engine, { migrations })` fails with MigrationError saying "edited have changed since ... a new migration"

  Scenario: An older release starts on a database that a newer one has migrated
    Given I run `await up(engine, changing(op.addColumn("posts", "n", t.integer().nullable())))`
    When I run `await up(engine, { migrations: [first] })`
    Then the result is `{ migrations: [], warnings: ["The database has second, which this history lacks."] }`

  Scenario: The pending SQL is shown, and none of it is run
    When I run `await pendingSql(engine, changing(op.addColumn("posts", "n", t.integer().nullable())))`
    Then the result matches `/-- second[^]*ALTER TABLE .posts. ADD COLUMN .n. INTEGER;[^]*INSERT INTO .alkahest_migrations./`
    And no ALTER was sent
    And nothing was written

  Scenario: Going down undoes a rename with its values, and says what does not come back
    Given history is `changing(op.renameColumn("users", "name", "called"), op.dropColumn("posts", "title"))`
    And I run `await up(engine, history)`
    When I run `await down(engine, history)`
    Then `result.warnings` is `["second: the column posts.title comes back without its values."]`
    And table "users" holds:
      | id | name |
      | 1  | ann  |
      | 2  | bob  |
      | 3  | bob  |
    And `await verify(engine, history)` is `[]`

  Scenario: Going down is refused as a whole if one step has no inverse
    Given history is `changing(op.sql("UPDATE posts SET title = 'x'"), op.addColumn("posts", "n", t.integer().nullable()))`
    And I run `await up(engine, history)`
    When I run `await down(engine, history)`
    Then it fails with MigrationError saying "Step 1, op.sql(), has no inverse"
    And no ALTER was sent

  Scenario: Raw SQL declares its effect on the schema, so that later steps and verify know of it
    Given I run:
      """js
      const history = changing(
        op.sql("ALTER TABLE posts ADD COLUMN n INTEGER", { effect: [op.addColumn("posts", "n", t.integer().nullable())] }),
        op.renameColumn("posts", "n", "views"),
      );
      """
    When I run `await up(engine, history)`
    Then `await verify(engine, history)` is `[]`

  Scenario: Verify says where a database differs from its history
    Given another connection runs "ALTER TABLE posts ADD COLUMN extra INTEGER"
    And another connection runs "ALTER TABLE posts DROP COLUMN title"
    And another connection runs "CREATE INDEX by_hand ON users (age)"
    Then `await verify(engine, { migrations: [first] })` matches in any order:
      """js
      [
        { kind: "unknown", message: /posts\.extra/ },
        { kind: "missing", message: /posts\.title/ },
        { kind: "unknown", message: /by_hand/ },
      ]
      """

  Scenario: Baseline records only a schema that the database has
    Given another connection runs "DROP TABLE alkahest_migrations"
    And history is `changing(op.alterColumn("users", "name", t.varchar(30)))`
    When I run `await baseline(engine, history)`
    Then it fails with MigrationError saying "nothing was recorded ... users.name"
    When I run `await baseline(engine, { ...history, to: "first" })`
    Then `(await up(engine, history)).migrations` is `["second"]`
