@requires:migrations @adapter
Feature: Migrating columns

  A column is changed in place, and every row keeps its value. Where a database must copy a table to change it, the
  rows of other tables stay, and so does whatever stood on the table, whether or not the history made it.

  Background:
    Given the "migrating" tables
    And I run `await up(engine, { migrations: [first] })`
    And writes to "alkahest_migrations, alkahest_migrations_new, users, posts, sqlite_sequence" are expected

  Scenario: Changing a parent table keeps its children, and their key still cascades afterwards
    When I run `await up(engine, changing(op.alterColumn("users", "name", t.varchar(40).nullable())))`
    Then table "posts" holds:
      | id | user_id |
      | 1  | 1       |
      | 2  | 2       |
    When I run `await engine.execute(text("DELETE FROM users WHERE id = 1"))`
    Then table "posts" holds:
      | id |
      | 2  |

  Scenario: A table is copied once at most, however many of its columns change
    When I run:
      """js
      await up(engine, changing(
        op.alterColumn("users", "name", t.varchar(40)),
        op.alterColumn("posts", "title", t.varchar(30).nullable()),
        op.alterColumn("users", "age", t.bigint().nullable()),
      ));
      return sent().filter(({ sql }) => /^(ALTER TABLE .users. .*(TYPE|MODIFY)|DROP TABLE .users.)/.test(sql)).length;
      """
    Then the result is `1`

  Scenario: A new column holds NULL, its default or its fill, and never its own name
    When I run:
      """js
      await up(engine, changing(
        op.addColumn("users", "nick", t.varchar(9).nullable()),
        op.addColumn("users", "city", t.varchar(9).serverDefault("Rome")),
        op.addColumn("users", "score", t.integer(), { fill: 5 }),
        op.addColumn("users", "shout", t.varchar(20), { fill: (c) => func.upper(c.name) }),
      ));
      """
    Then table "users" holds:
      | id | nick | city | score | shout |
      | 1  | null | Rome | 5     | ANN   |
      | 2  | null | Rome | 5     | BOB   |
      | 3  | null | Rome | 5     | BOB   |
    And `(await inspect(engine).describeTable("users")).columns.slice(-2).map((one) => [one.default, one.nullable])` is `[[undefined, false], [undefined, false]]`

  Scenario: A rename and a longer length keep the values, the index and the check
    Given history is `changing(op.renameColumn("users", "name", "full_name"), op.renameColumn("users", "age", "years"), op.alterColumn("users", "full_name", t.varchar(50)))`
    When I run `await up(engine, history)`
    Then table "users" holds:
      | id | full_name | years |
      | 1  | ann       | 30    |
      | 2  | bob       | null  |
      | 3  | bob       | null  |
    And `await verify(engine, history)` is `[]`
    And `engine.execute(text("UPDATE users SET years = -1"))` fails with CheckViolationError

  Scenario: A change of type converts by the stored formats
    When I run:
      """js
      await up(engine, changing(
        op.addColumn("posts", "seen", t.timestamp(), { fill: new Date("2024-02-03T04:05:06.789Z") }),
        op.addColumn("posts", "open", t.boolean(), { fill: true }),
        op.alterColumn("posts", "seen", t.timestamp({ storage: "epochMilliseconds" })),
        op.alterColumn("posts", "open", t.varchar(5)),
      ));
      """
    And posts is `new Catalog().table("posts", { seen: t.timestamp({ storage: "epochMilliseconds" }), open: t.text() })`
    Then `[...(await engine.execute(select(posts))).all()[0]]` is `[new Date("2024-02-03T04:05:06.789Z"), "true"]`

  Scenario: A change of type that would alter a value is refused, and an expression says what is meant
    When I run `await up(engine, changing(op.alterColumn("posts", "title", t.integer().nullable())))`
    Then it fails with MigrationRowsError saying "posts.title would not keep its value as integer in 1 row"
    When I run `await up(engine, changing(op.alterColumn("posts", "title", t.integer(), { using: (c) => cast(c.title, t.integer()) })))`
    Then table "posts" holds:
      | id | title |
      | 1  | 7     |
      | 2  | 12    |

  Scenario: A statement that the engine ran before a change of type writes the new type afterwards
    Given setAge is `(age) => engine.execute(text("UPDATE users SET age = :age WHERE id = 1", { age }))`
    And I run `await setAge("5")`
    When I run `await up(engine, changing(op.dropConstraint("users", (c) => check(c.age.ge(0))), op.alterColumn("users", "age", t.varchar(5).nullable())))`
    And I run `await setAge("007")`
    Then `await plainSql("SELECT age FROM users WHERE id = 1")` is `[["007"]]`

  Scenario: A change between types that have nothing in common asks for an expression
    When I run `await up(engine, changing(op.alterColumn("posts", "title", t.binary().nullable())))`
    Then it fails with MigrationError saying "posts.title cannot go from varchar(20) to binary ... using"
    And no ALTER was sent

  Scenario: An index and a view that were made by hand outlive a change to their column
    Given another connection runs "CREATE INDEX by_hand ON users (age, id)"
    And another connection runs "CREATE VIEW ages AS SELECT id, age FROM users WHERE age > 1"
    And another connection runs "CREATE VIEW oldest AS SELECT max(age) AS age FROM ages"
    When I run `await up(engine, changing(op.alterColumn("users", "age", t.bigint().nullable())))`
    Then `(await inspect(engine).describeTable("users")).indexes.map(({ name }) => name)` is `["by_hand", "ix_users_name"]` in any order
    And `Number((await plainSql("SELECT age FROM oldest"))[0][0])` is `30`

  Scenario: A trigger outlives a change to its table
    When I run:
      """js
      const body = "UPDATE posts SET title = 'seen' WHERE user_id = NEW.id";
      const trigger = "CREATE TRIGGER seen AFTER UPDATE ON users FOR EACH ROW";
      await up(engine, changing(
        op.sql({
          sqlite: `${trigger} BEGIN ${body}; END`,
          mysql: `${trigger} ${body}`,
          postgresql: [
            `CREATE FUNCTION seen() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${body}; RETURN NEW; END $$`,
            `${trigger} EXECUTE FUNCTION seen()`,
          ],
        }),
        op.alterColumn("users", "age", t.bigint().nullable()),
      ));
      """
    And another connection runs "UPDATE users SET age = 31 WHERE id = 1"
    Then table "posts" holds:
      | id | title |
      | 1  | seen  |
      | 2  | 12    |

  Scenario: A column that a hand-made view needs is not dropped
    Given another connection runs "CREATE VIEW titles AS SELECT title FROM posts"
    When I run `await up(engine, changing(op.dropColumn("posts", "title")))`
    Then it fails with MigrationError saying "Nothing was changed"
    And `await plainSql("SELECT title FROM titles")` is `[["007"], ["12"]]` in any order

  Scenario: A column that a hand-made index needs is not dropped
    Given another connection runs "CREATE INDEX by_hand ON posts (title, id)"
    When I run `await up(engine, changing(op.dropColumn("posts", "title")))`
    Then it fails with MigrationError saying "by_hand ... posts.title"

  Scenario: A column that was added by hand keeps its values, or the migration is refused
    Given another connection runs "ALTER TABLE posts ADD COLUMN extra INTEGER DEFAULT 4"
    When I run `await up(engine, changing(op.alterColumn("posts", "title", t.varchar(30).nullable()))).catch((error) => error)`
    Then table "posts" holds:
      | id | extra |
      | 1  | 4     |
      | 2  | 4     |

  Scenario: A changed column keeps the collation, the default and the comment that it had
    Given I run:
      """js
      const code = (length) => t.varchar(length).collate("C", "postgresql").collate("utf8mb4_bin", "mysql").collate("RTRIM", "sqlite").serverDefault("x").comment("kept");
      const shape = async () => ({ ...(await inspect(engine).describeTable("posts")).columns.at(-1), type: undefined });
      const history = [first, next("second", op.addColumn("posts", "code", code(5)))];
      await up(engine, { migrations: history });
      const earlier = await shape();
      """
    When I run `await up(engine, { migrations: [...history, migration({ name: "third", after: ["second"], operations: [op.alterColumn("posts", "code", code(9))] })] })`
    Then `await shape()` is `earlier`
    And `earlier` matches `{ comment: "kept", collation: /./ }`

  Scenario: An enum's check and length change together when it gains a member
    When I run `await up(engine, changing(op.alterColumn("users", "role", t.enum(["guest", "admin", "moderator"]).serverDefault("guest"))))`
    And I run `await engine.execute(text("UPDATE users SET role = 'moderator' WHERE id = 1"))`
    Then `engine.execute(text("UPDATE users SET role = 'other'"))` fails with CheckViolationError

  Scenario: A native enum's new member can be used by the migration that adds it
    Given I run:
      """js
      const second = next("second", op.addColumn("posts", "state", t.enum(["draft"], { native: "state" }).serverDefault("draft")));
      await up(engine, { migrations: [first, second] });
      """
    When I run:
      """js
      const operations = [
        op.alterColumn("posts", "state", t.enum(["draft", "live"], { native: "state" }).serverDefault("live")),
        op.sql("UPDATE posts SET state = 'live' WHERE id = 1"),
      ];
      await up(engine, { migrations: [first, second, migration({ name: "third", after: ["second"], operations })] });
      """
    Then table "posts" holds:
      | id | state |
      | 1  | live  |
      | 2  | draft |

  Scenario: A key grows to 64 bits together with the foreign key that refers to it
    Given history is `changing(op.alterColumn("users", "id", t.bigint().generated()), op.alterColumn("posts", "user_id", t.bigint()))`
    When I run `await up(engine, history)`
    And I run `await engine.execute(text("INSERT INTO users (id, name) VALUES (5000000000, 'big')"))`
    Then `await verify(engine, history)` is `[]`
    And `engine.execute(text("UPDATE posts SET user_id = 9"))` fails with ForeignKeyViolationError

  Scenario: A computed column follows a change to its expression and to the column that it reads
    Given I run:
      """js
      const twice = (factor) => t.bigint().nullable().computed(literalColumn("age", t.integer()).times(factor));
      const history = changing(
        op.addColumn("users", "twice", twice(2)),
        op.addConstraint("users", index(["twice"])),
        op.alterColumn("users", "twice", twice(3)),
        op.alterColumn("users", "age", t.bigint().nullable()),
        op.renameColumn("users", "age", "years"),
      );
      """
    When I run `await up(engine, history)`
    Then `Number((await plainSql("SELECT twice FROM users WHERE id = 1"))[0][0])` is `90`
    And `await verify(engine, history)` is `[]`
