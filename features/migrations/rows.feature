@requires:migrations @adapter
Feature: Checking rows before a migration

  Rows that would break a change are counted before the migration's first DDL, so that a database whose DDL commits
  by itself is not left halfway. A step that may change rows moves the checks of the steps after it to that point.

  Background:
    Given the "migrating" tables
    And I run `await up(engine, { migrations: [first] })`
    And writes to "alkahest_migrations, alkahest_migrations_new, users, posts, sqlite_sequence" are expected

  Scenario Outline: <change> meets rows that break it, and nothing is changed
    When I run `await up(engine, changing(op.createTable("earlier", { id: t.integer().primaryKey() }), <operation>))`
    Then it fails with MigrationRowsError saying "<message>"
    And no CREATE was sent
    And no ALTER was sent
    And `await verify(engine, { migrations: [first] })` is `[]`

    Examples:
      | change                | operation                                                                 | message                                               |
      | NOT NULL              | op.alterColumn("users", "age", t.integer())                               | users.age would be NULL ... 2 rows                    |
      | A new required column | op.addColumn("users", "email", t.text())                                  | users.email would be NULL ... 3 rows                  |
      | A unique key          | op.addConstraint("users", unique(["name"]))                               | users.name is not unique ... 2 rows                   |
      | A shorter length      | op.alterColumn("posts", "title", t.varchar(2).nullable())                 | posts.title is longer than 2 characters in 1 row      |
      | A check               | op.addConstraint("users", (c) => check(c.age.lt(18)))                     | users.age fails the check ... 1 row                   |
      | A foreign key         | op.addConstraint("users", foreignKey(["age"], "posts", ["id"]))           | users.age refers to no row of posts in 1 row          |
      | A key to a new table  | op.addConstraint("users", foreignKey(["age"], "earlier", ["id"]))         | users.age refers to no row of earlier in 1 row        |
      | A smaller enum        | op.alterColumn("users", "role", t.enum(["admin"]))                        | users.role is none of the enum's members in 3 rows    |
      | A smaller range       | op.alterColumn("users", "age", t.decimal(2, 1).nullable())                | users.age is outside the range ... 1 row              |
      | A repeated default    | op.addColumn("users", "code", t.integer().serverDefault(1).unique())      | users.code is not unique ... 3 rows                   |

  Scenario: Rows are checked under the names that earlier steps give them
    When I run:
      """js
      await up(engine, changing(
        op.renameTable("users", "people"),
        op.renameColumn("people", "age", "years"),
        op.alterColumn("people", "years", t.integer()),
      ));
      """
    Then it fails with MigrationRowsError saying "people.years would be NULL ... 2 rows"
    And no ALTER was sent

  Scenario Outline: Fewer digits of a <kind> are refused rather than rounded
    When I run `await up(engine, changing(op.addColumn("posts", "fine", <from>, { fill: <value> }), op.alterColumn("posts", "fine", <to>)))`
    Then it fails with MigrationRowsError saying "posts.fine would not keep its value ... 2 rows"

    Examples:
      | kind      | from            | value          | to                            |
      | decimal   | t.decimal(8, 3) | "1.234"        | t.decimal(8, 2)               |
      | float     | t.float()       | 1.5            | t.integer()                   |
      | timestamp | t.timestamp()   | new Date(1500) | t.timestamp({ precision: 0 }) |
      | moment    | t.timestamp()   | new Date(5000) | t.date()                      |

  Scenario: A computed column that becomes an ordinary one keeps its values, or is refused
    When I run:
      """js
      await up(engine, changing(
        op.addColumn("posts", "part", t.decimal(8, 3).nullable().computed(sql`id + 0.125`)),
        op.alterColumn("posts", "part", t.decimal(8, 1).nullable()),
      ));
      """
    Then it fails with MigrationRowsError saying "posts.part would not keep its value ... 2 rows"

  Scenario: A fill gives the NULLs of a column that becomes NOT NULL a value
    When I run `await up(engine, changing(op.alterColumn("users", "age", t.integer(), { fill: 0 })))`
    Then table "users" holds:
      | id | age |
      | 1  | 30  |
      | 2  | 0   |
      | 3  | 0   |

  Scenario: A data step mends the rows, with the tables of its own moment, before they are checked
    When I run:
      """js
      await up(engine, changing(
        op.addColumn("users", "email", t.varchar(40).nullable()),
        op.data({ users: { id: t.integer(), email: t.text().nullable() } }, async ({ connection, tables: { users } }) => {
          await connection.execute(update(users).set({ email: func.concat(users.c.id, "@x") }));
        }),
        op.alterColumn("users", "email", t.varchar(40)),
        op.addConstraint("users", unique(["email"])),
      ));
      """
    Then table "users" holds:
      | id | email |
      | 1  | 1@x   |
      | 2  | 2@x   |
      | 3  | 3@x   |

  Scenario: A data step that fails leaves none of its writes
    When I run:
      """js
      await up(engine, changing(
        op.data({ posts: {} }, async ({ connection, tables }) => {
          await connection.execute(deleteFrom(tables.posts));
          throw new Error("Second thoughts");
        }),
      ));
      """
    Then it fails with MigrationError saying "second failed at step 1 of 1 (data step): Second thoughts. Nothing was changed."
    And `(await plainSql("SELECT id FROM posts")).length` is `2`

  Scenario: A data step cannot claim a column that its moment lacks
    When I run `await up(engine, changing(op.data({ users: { email: t.text() } }, () => {})))`
    Then it fails with MigrationHistoryError saying "no column ...email"
