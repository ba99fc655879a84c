@adapter
Feature: Errors are classified, and hold no values
  A database's error reaches the caller as the class that names its cause, and as no other. It is never swallowed, and
  its message holds no bound value.

  Background:
    Given these tables:
      """js
      const teams = catalog.table("teams", { id: t.integer().primaryKey(), name: t.varchar(20).unique() });
      const players = catalog.table(
        "players",
        { id: t.integer().primaryKey(), team: t.integer().references("teams.id"), age: t.integer() },
        { constraints: (c) => [check(c.age.ge(0), { name: "age_is_real" })] },
      );
      const fans = catalog.table("fans", { team: t.integer().primaryKey().references("teams.id", { onDelete: "restrict" }) });
      """
    And table "teams" holds:
      | id | name   |
      | 1  | s3cret |
      | 2  | blue   |
      | 3  | red    |
      | 4  | green  |
    And table "players" holds:
      | id | team | age |
      | 1  | 1    | 20  |
    And table "fans" holds:
      | team |
      | 2    |
    And writes to "teams, players" are expected

  Scenario Outline: <what> is classified as <error>
    When I run `await engine.execute(<statement>)`
    Then it fails with <error>

    Examples:
      | what                              | statement                                          | error                    |
      | A duplicate primary key           | insert(teams).values({ id: 1, name: "x" })         | UniqueViolationError     |
      | A duplicate made by an update     | update(teams).set({ name: "x" }).where(teams.c.id.gt(2)) | UniqueViolationError     |
      | A missing parent                  | insert(players).values({ id: 2, team: 9, age: 1 }) | ForeignKeyViolationError |
      | Deleting a parent in use          | deleteFrom(teams).where(teams.c.id.eq(1))          | ForeignKeyViolationError |
      | Deleting a restricted parent      | deleteFrom(teams).where(teams.c.id.eq(2))          | ForeignKeyViolationError |
      | A required column that is omitted | insert(teams).values({ id: 5 })                    | NotNullViolationError    |
      | A required column set to null     | update(players).set({ age: untyped(null) })        | NotNullViolationError    |
      | A false check                     | update(players).set({ age: -1 })                   | CheckViolationError      |

  Scenario Outline: <what> is a plain database error, and is not misclassified as a disconnect
    Given connection is `await connect()`
    When I run `await connection.execute(text("<sql>"))`
    Then it fails with DATABASE
    When I run `await connection.rollback()`
    Then `connection.invalidated` is `false`
    And `(await connection.execute(select(count(teams.c.id)))).scalar()` is `4`

    Examples:
      | what             | sql                        |
      | A syntax error   | SELECT FROM WHERE          |
      | A missing table  | SELECT 1 FROM nowhere      |
      | A missing column | SELECT nothing_ FROM teams |

  Scenario: An error's message does not leak the bound value
    When I run `await engine.execute(insert(teams).values({ id: 5, name: "s3cret" }))`
    Then it fails with UniqueViolationError
    And `error.message` matches `/^(?![^]*s3cret)/`

  Scenario: An error in the middle of a batch is not swallowed, and the batch is undone
    When I run `await engine.execute(update(teams).set({ name: param("name") }).where(teams.c.id.eq(param("id"))), [{ id: 3, name: "x" }, { id: 4, name: "x" }, { id: 3, name: "y" }])`
    Then it fails with UniqueViolationError
    And `await plainSql("SELECT name FROM teams ORDER BY id")` is `[["s3cret"], ["blue"], ["red"], ["green"]]`

  Scenario: Text that an expression makes too long for its column is kept whole or refused, and never cut short
    When I run:
      """js
      return engine.execute(update(teams).set({ name: teams.c.name.concat("x".repeat(20)) }).where(teams.c.id.eq(3))).then(
        async () => (await engine.execute(select(teams.c.name).where(teams.c.id.eq(3)))).scalar(),
        (failure) => (failure instanceof DataError ? "refused" : Promise.reject(failure)),
      );
      """
    Then the result matches `/^(redx{20}|refused)$/`

  Scenario: A big integer that overflows is an error, and is not rounded
    When I run `(await engine.execute(select(literal(9223372036854775807n).plus(1)))).all()`
    Then it fails with AlkahestError
    And `error` matches `{ code: /^(DATA|INVALID_VALUE)$/ }`
