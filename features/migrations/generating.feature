@requires:migrations
Feature: Generating a migration

  Replaying the history gives a schema, which is compared with the models, so generating needs no database. A table or
  a column that vanishes is a question. The migration notes which of its operations carry a risk.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey();
      const operations = [op.createTable("users", { id, name: t.varchar(20), born: t.date().nullable() })];
      const migrations = [migration({ name: "first", operations })];
      const models = new Catalog();
      """

  Scenario: Models that the history holds give no migration, whatever only the library knows of them
    Given I run `models.table("users", { id, called: t.varchar(20).named("name").default("x"), born: t.date().nullable().deferred() })`
    When I run `await generate({ name: "next", models, migrations })`
    Then the result is `undefined`
    And no SQL was sent

  Scenario: A column that vanishes is a question, with the flags to choose from
    Given I run `models.table("users", { id, full_name: t.varchar(20), born: t.date().nullable() })`
    When I run `await generate({ name: "next", models, migrations })`
    Then it fails with MigrationQuestionError saying "--rename users.name=users.full_name ... --drop users.name"

  Scenario: A table that vanishes is a question too
    Given I run `models.table("people", { id })`
    When I run `await generate({ name: "next", models, migrations })`
    Then it fails with MigrationQuestionError
    And `error.questions` is `[{ kind: "table", name: "users", candidates: ["people"] }]`

  Scenario: An answer that fits no question is refused
    Given I run `models.table("users", { id, name: t.varchar(20), born: t.date().nullable() })`
    When I run `await generate({ name: "next", models, migrations, drops: ["users.name"] })`
    Then it fails with ArgumentError saying "users.name is no table or column that has left the models"

  Scenario: Answers become a rename and a drop, and the file notes their risks
    Given I run `models.table("users", { id, full_name: t.varchar(10).unique() })`
    When I run `await generate({ name: "next", models, migrations, renames: { "users.name": "users.full_name" }, drops: ["users.born"] })`
    Then `result.source` matches `/renameColumn\("users", "name", "full_name"\)[^]*dropColumn\("users", "born"\)[^]*name: "uq_users_full_name"/`
    And `result.source` matches `/\/\/ Loses data: the column users.born is dropped/`
    And `[...new Set(result.notes.map(({ risk }) => risk))]` is `["loses data", "can fail on existing rows", "blocks writers", "breaks the running release"]` in any order

  Scenario Outline: A name that is in use changes hands in one migration, <how>
    Given I run `models.table("users", { id, <columns> })`
    When I run `await generate({ name: "next", models, migrations, <answers> })`
    Then `[...result.source.matchAll(/op\.(\w+)Column\("users", "(\w+)"(?:, "(\w+)")?/g)].map((found) => found.slice(1).join(" ").trim()).join(", ")` is `"<steps>"`

    Examples:
      | how                           | columns                                                         | answers                                                             | steps                                                        |
      | from a column that is dropped | name: t.date().nullable()                                       | renames: { "users.born": "users.name" }, drops: ["users.name"]      | rename name name_old, rename born name, drop name_old        |
      | from a column that is renamed | name: t.date().nullable(), nick: t.varchar(20)                  | renames: { "users.born": "users.name", "users.name": "users.nick" } | rename name nick, rename born name                           |
      | in a swap                     | name: t.date().nullable(), born: t.varchar(20)                  | renames: { "users.born": "users.name", "users.name": "users.born" } | rename name name_old, rename born name, rename name_old born |
      | to a new column               | name: t.varchar(20), born: t.text(), since: t.date().nullable() | renames: { "users.born": "users.since" }                            | rename born since, add born                                  |

  Scenario: A rename onto a name in use is refused until the column that has it is accounted for
    Given I run `models.table("users", { id, name: t.date().nullable() })`
    When I run `await generate({ name: "next", models, migrations, renames: { "users.born": "users.name" } })`
    Then it fails with ArgumentError saying "renamed to users.name ... --drop or --rename"

  Scenario Outline: A table takes the name of a <kind> that is dropped
    Given second is `migration({ name: "second", after: ["first"], operations: [op.createTable("people", { id }, <options>)] })`
    And I run `models.table("people", { id, name: t.varchar(20), born: t.date().nullable() })`
    When I run `await generate({ name: "next", models, migrations: [...migrations, second], renames: { users: "people" }, drops: <drops> })`
    Then `result.source.match(/op\.\w+\(.*?\)/g)` is `<steps>`

    Examples:
      | kind  | options                    | drops      | steps                                                                                                            |
      | table | {}                         | ["people"] | ['op.renameTable("people", "people_old")', 'op.renameTable("users", "people")', 'op.dropTable("people_old")'] |
      | view  | { view: "SELECT 1 AS id" } | []         | ['op.dropTable("people")', 'op.renameTable("users", "people")']                                                  |

  Scenario: A new required column with a constant default gives it to the rows that are there
    Given I run `models.table("users", { id, name: t.varchar(20), born: t.date().nullable(), score: t.integer().default(5) })`
    When I run `await generate({ name: "next", models, migrations })`
    Then `result.source` matches `/addColumn\("users", "score", t.integer\(\), \{ fill: 5 \}\)/`

  Scenario: A cycle of new tables is closed by a key that is added after both
    Given I run:
      """js
      models.table("a", { id, b_id: t.integer().nullable().references("b.id") });
      models.table("b", { id, a_id: t.integer().nullable().references("a.id") });
      """
    When I run `await generate({ name: "next", models, migrations: [] })`
    Then `result.source.match(/op\.\w+/g)` is `["op.createTable", "op.createTable", "op.addConstraint"]`

  Scenario: A key that is replaced goes and comes in one run, after any new table
    Given I run:
      """js
      const columns = { id: t.integer(), name: t.varchar(20), born: t.date().nullable() };
      models.table("users", columns, { constraints: [primaryKey(["id"], { name: "users_key" })] });
      models.table("tags", { id });
      """
    When I run `await generate({ name: "next", models, migrations })`
    Then `result.source.match(/op\.\w+/g)` is `["op.createTable", "op.dropConstraint", "op.addConstraint"]`

  Scenario: The next migration follows both heads of branches that merge
    Given heads is `["left", "right"].map((name) => migration({ name, after: ["first"], operations: [op.createTable(name, { id })] }))`
    When I run `await generate({ name: "next", empty: true, migrations: [...migrations, ...heads] })`
    Then `result.source` matches `/after: \["left", "right"\]/`
