Feature: Bulk update

  `query.update(values)` changes the rows that a query selects with one UPDATE, and loads none of them.

  Background:
    Given the "users" models
    And table "users" holds:
      | id | name  | age |
      | 1  | alpha | 30  |
      | 2  | beta  | 20  |
      | 3  | gamma | 40  |

  @BLK-01
  Scenario: A bulk update sends one UPDATE, and gives the number of rows matched
    When I run `await session.query(User).filter(User.c.age.gt(25)).update({ age: User.c.age.plus(1) })`
    Then the result is `2`
    And the statements were:
      | UPDATE | SET age = users.age + ? WHERE users.age > ? |
    And `await session.query(User).filter(User.c.age.gt(99)).update({ age: 0 })` is `0`
    And after commit table "users" holds:
      | id | age |
      | 1  | 31  |
      | 2  | 20  |
      | 3  | 41  |

  Scenario: A bulk update counts a row that already has the value
    When I run `await session.query(User).update({ age: 30 })`
    Then the result is `3`
    And the writes were:
      | UPDATE | users | age |

  @BLK-12
  Scenario: The criterion of a bulk update may be SQL text with parameters
    Given beta is `await session.getOne(User, 2)`
    When I run `await session.query(User).filter(text("id = :id")).params({ id: 2 }).update({ age: 7 })`
    Then `beta.age` is `7`
    And after commit table "users" holds:
      | id | age |
      | 1  | 30  |
      | 2  | 7   |
      | 3  | 40  |

  Scenario Outline: Every value sees the old row, so two columns can swap
    Given alpha is `await session.getOne(User, 1)`
    When I run:
      """js
      await session.query(User).filterBy({ name: "alpha" })
        .update({ name: cast(User.c.age, t.text()), age: func.length(User.c.name) }, { synchronize: "<strategy>" })
      """
    Then `[alpha.name, alpha.age]` is `["30", 5]`
    And after commit table "users" holds:
      | id | name  | age |
      | 1  | 30    | 5   |
      | 2  | beta  | 20  |
      | 3  | gamma | 40  |

    Examples:
      | strategy |
      | evaluate |
      | fetch    |

  Scenario: A value of a bulk update may be a correlated subquery
    Given beta is `await session.getOne(User, 2)`
    And addressCount is `select(count()).selectFrom(Address).filter(Address.c.userId.eq(User.c.id))`
    When I run `await session.query(User).update({ age: addressCount })`
    Then `beta.age` is `3`
    And after commit table "users" holds:
      | id | age |
      | 1  | 1   |
      | 2  | 3   |
      | 3  | 0   |

  @BLK-11
  Scenario: The SET clause follows the table's order, unless told to keep the one given
    When I run `await session.query(User).update([[User.c.age, 1], [User.c.name, "x"]])`
    Then the SQL contains "SET name = ?, age = ?"
    When I run `await session.query(User).update([[User.c.age, 1], [User.c.name, "x"]], { preserveParameterOrder: true })`
    Then the SQL contains "SET age = ?, name = ?"
    And writes to "users" are expected

  Rule: A key is an attribute, its name, or the table's column

    @BLK-08
    Scenario Outline: An attribute's name, or a synonym, stands for its column in a bulk update
      Given these models:
        """js
        class Pet extends registry
          .model("pets", { id: t.integer().primaryKey(), nm: t.varchar(20).named("sql_nm") })
          .with((c) => ({ nickname: synonym(c.nm) })) {}
        """
      And table "pets" holds:
        | id | sql_nm |
        | 1  | old    |
      And pet is `await session.getOne(Pet, 1)`
      When I run `await session.query(Pet).update({ <key>: "new" })`
      Then `pet.nm` is `"new"`
      And the writes were:
        | UPDATE | pets | sql_nm |

      Examples:
        | key      |
        | nm       |
        | nickname |

    @BLK-09
    Scenario: The table's own column can be the key of a bulk update
      Given users is `await session.query(User).all()`
      When I run `await session.query(User).update([[User.table.c.age, 9]])`
      Then `users.map((user) => user.age)` is `[9, 9, 9]`
      And the writes were:
        | UPDATE | users | age |

    @BLK-10
    Scenario Outline: A mistaken key of a bulk update is refused before any SQL, even the autoflush
      Given I run `session.add(new User({ name: "pending" }))`
      When I run `await session.query(User).update(<arguments>)`
      Then it fails with <error> saying "<text>"
      And no SQL was sent

      Examples:
        | arguments                                   | error                 | text                 |
        | untyped({ nope: 1 })                        | UnknownAttributeError | nope                 |
        | untyped([[5, 1]])                           | UnknownAttributeError | an attribute of User |
        | [[Address.c.zip, 1]]                        | UnknownAttributeError | an attribute of User |
        | untyped({ addresses: [] })                  | ArgumentError         | User.addresses       |
        | {}                                          | ArgumentError         | at least one value   |
        | { age: undefined }                          | InvalidValueError     | undefined            |
        | untyped({ age: "old" })                     | InvalidValueError     | whole number         |
        | [[User.c.age, 1], ["age", 2]]               | ArgumentError         | twice                |
        | { age: Address.c.zip }                      | ArgumentError         | Join it              |
        | { age: 1 }, untyped({ synchronize: "all" }) | ArgumentError         | synchronize          |
        | { age: 1 }, untyped({ sync: false })        | ArgumentError         | sync                 |

  Rule: What changes along with a row changes here too

    Background:
      Given these models:
        """js
        let ticks = 0;
        class Page extends registry
          .model("pages", {
            id: t.integer().primaryKey(),
            words: t.integer(),
            edit: t.integer().onUpdate(() => ++ticks),
            version: t.integer().version(),
            letters: t.integer().computed(sql`words * 5`),
          })
          .with((c) => ({ doubled: columnProperty(c.words.times(2)) })) {}
        """
      And table "pages" holds:
        | id | words | edit | version |
        | 1  | 10    | 0    | 1       |
      And page is `await session.getOne(Page, 1)`

    Scenario Outline: A bulk update renews on-update defaults, the version, computed columns and column properties
      When I run `await session.query(Page).update({ words: 20 }, { synchronize: "<strategy>" })`
      Then `page` matches `{ words: 20, edit: 1, version: 2, letters: 100, doubled: 40 }`
      And after commit table "pages" holds:
        | id | words | edit | version | letters |
        | 1  | 20    | 1    | 2       | 100     |

      Examples:
        | strategy |
        | evaluate |
        | fetch    |

    Scenario: Another session that read the row earlier cannot overwrite the update
      Given other is `newSession({ expireOnCommit: false })`
      And theirs is `await other.getOne(Page, 1)`
      And I run `await other.commit()`
      And I run `await session.transaction(() => session.query(Page).update({ words: 20 }))`
      When I run:
        """js
        theirs.words = 11;
        await other.flush();
        """
      Then it fails with StaleDataError
      And table "pages" holds:
        | id | words | version |
        | 1  | 20    | 2       |

  Rule: Statements are synchronised like queries

    Scenario: session.execute takes the option synchronize, as a query's update does
      Given users is `await session.query(User).orderBy(User.c.id).all()`
      When I run `await session.execute(update(User).set({ age: User.c.age.plus(param("by")) }).filter(User.c.age.gt(25)), { by: 5 })`
      Then `result.rowCount` is `2`
      And `users.map((user) => user.age)` is `[35, 20, 45]`
      And 1 statement was sent
      When I run `await session.execute(update(User).set({ age: 0 }), undefined, { synchronize: false })`
      Then `users.map((user) => user.age)` is `[35, 20, 45]`
      And writes to "users" are expected

    Scenario: An UPDATE statement runs once for each set of parameters, and objects follow each
      Given users is `await session.query(User).orderBy(User.c.id).all()`
      When I run:
        """js
        const statement = update(User).set({ age: param("age") }).filter(User.c.id.eq(param("id")));
        return (await session.execute(statement, [{ id: 1, age: 1 }, { id: 3, age: 3 }])).rowCount;
        """
      Then the result is `2`
      And `users.map((user) => user.age)` is `[1, 20, 3]`
      And writes to "users" are expected

    @requires:updateReturning
    Scenario: A synchronised UPDATE gives what the statement returns, and nothing more
      Given beta is `await session.getOne(User, 2)`
      When I run `await session.execute(update(User).set({ age: 8 }).filter(func.length(User.c.name).eq(4)).returning(User.c.name))`
      Then `result.all()` is `[["beta"]]`
      And `beta.age` is `8`
      And writes to "users" are expected
