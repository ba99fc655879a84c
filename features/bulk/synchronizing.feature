Feature: Loaded objects follow a bulk update

  The option `synchronize` says how the session finds the objects whose rows changed: "evaluate" tests the criteria in
  memory, "fetch" asks the database, and the default, "auto", evaluates where it can be sure and fetches otherwise.

  Background:
    Given the "users" models
    And table "users" holds:
      | id | name  | age |
      | 1  | alpha | 30  |
      | 2  | beta  | 20  |
      | 3  | gamma | 40  |
    And alpha is `await session.getOne(User, 1)`
    And beta is `await session.getOne(User, 2)`
    And writes to "users" are expected

  Rule: Evaluating costs no statement

    @BLK-02
    Scenario Outline: An evaluated update computes its criteria and values in memory
      When I run `await session.query(User).filter(User.c.age.gt(25)).update({ age: User.c.age.plus(1) }, <options>)`
      Then `[alpha.age, beta.age]` is `[31, 20]`
      And `session.dirty` is `[]`
      And the statements were:
        | UPDATE |
      And the SQL does not contain "RETURNING"

      Examples:
        | options                     |
        | { synchronize: "evaluate" } |
        | {}                          |

    @BLK-03
    Scenario Outline: An evaluated update refuses criteria that need the database
      When I run `await session.query(User).<narrowing>.update({ age: 50 }, { synchronize: "evaluate" })`
      Then it fails with InvalidRequestError saying "fetch... or false"
      And no SQL was sent

      Examples:
        | narrowing                              |
        | filter(func.length(User.c.name).eq(5)) |
        | filter(User.c.addresses.any())         |
        | filter(text("age > 25"))               |
        | join(User.c.addresses)                 |
        | limit(1)                               |

    @BLK-07
    Scenario Outline: A value that is a function is computed where that is sure, and else read back at once
      When I run `await session.query(User).update({ age: <value> }, { synchronize: "evaluate" })`
      Then `[alpha.age, beta.age]` is `[5, 4]`
      And <selects> SELECT statements were sent

      Examples:
        | value                                | selects |
        | func.length(User.c.name)             | 0       |
        | func.length(func.ltrim(User.c.name).as(t.text())) | 1       |

    Scenario: A null makes a criterion unknown, as it does in SQL
      Given I run `beta.age = null`
      When I run `await session.query(User).filter(not(User.c.age.gt(35))).update({ name: "young" }, { synchronize: "evaluate" })`
      Then `[alpha.name, beta.name]` is `["young", "beta"]`

  Rule: Fetching asks the database

    @BLK-04 @requires:updateReturning
    Scenario: A fetching update gets its keys from RETURNING
      When I run `await session.query(User).filter(func.length(User.c.name).eq(5)).update({ age: 50 }, { synchronize: "fetch" })`
      Then `[alpha.age, beta.age]` is `[50, 20]`
      And the statements were:
        | UPDATE | RETURNING id |

    @BLK-04 @requires:!updateReturning
    Scenario: Without RETURNING, a fetching update selects its keys first
      When I run `await session.query(User).filter(func.length(User.c.name).eq(5)).update({ age: 50 }, { synchronize: "fetch" })`
      Then `[alpha.age, beta.age]` is `[50, 20]`
      And the statements were:
        | SELECT | SELECT users.id FROM users |
        | UPDATE |                            |

    Scenario: A fetching update sees what memory cannot know
      Given I run `await session.execute(text("UPDATE users SET age = 70 WHERE id = 2"))`
      When I run `await session.query(User).filter(User.c.age.gt(60)).update({ age: User.c.age.plus(1) }, { synchronize: "fetch" })`
      Then `[alpha.age, beta.age]` is `[30, 71]`

    Scenario: With no object loaded, a fetching update asks for no keys
      Given I run `session.expungeAll()`
      When I run `await session.query(User).update({ age: 50 }, { synchronize: "fetch" })`
      Then 1 statement was sent
      And the SQL does not contain "RETURNING"

  Rule: Where memory cannot be sure, the update fetches

    @BLK-06
    Scenario: By default, an update fetches when its criteria hold a function
      When I run `await session.query(User).filter(func.length(User.c.name).eq(5)).update({ age: 50 })`
      Then `[alpha.age, beta.age]` is `[50, 20]`

    @requires:!exactTextEquality
    Scenario: An update fetches when it compares text that the collation may take for equal
      When I run `await session.query(User).filterBy({ name: "ALPHA" }).update({ age: 50 }, { synchronize: "evaluate" })`
      Then `[result, alpha.age, beta.age]` is `[1, 50, 20]`

    Scenario: An update fetches when a column that it tests is not loaded
      Given I run `session.expire(alpha, ["name"])`
      When I run `await session.query(User).filterBy({ name: "alpha" }).update({ age: 50 }, { synchronize: "evaluate" })`
      Then `[alpha.age, beta.age]` is `[50, 20]`

    Scenario: An update fetches for objects that a commit has made stale
      Given I run `await session.commit()`
      And another connection runs "UPDATE users SET age = 70 WHERE id = 2"
      When I run `await session.query(User).filter(User.c.age.gt(60)).update({ age: User.c.age.plus(1) }, { synchronize: "evaluate" })`
      Then `[alpha.age, beta.age]` is `[30, 71]`

    Scenario: An object that matches while its row no longer does is not given the new value
      Given I run `await session.execute(text("UPDATE users SET age = 1 WHERE id = 1"))`
      When I run `await session.query(User).filter(User.c.age.between(15, 35)).update({ name: "taken" }, { synchronize: "evaluate" })`
      Then `[result, alpha.name, beta.name]` is `[1, "alpha", "taken"]`

  Rule: It can be turned off

    @BLK-05
    Scenario: With synchronisation off, objects keep their values until they are expired
      Given I run `await session.query(User).update({ age: 50 })`
      When I run `await session.query(User).update({ age: 60 }, { synchronize: false })`
      Then `alpha.age` is `50`
      When I run `session.expire(alpha)`
      Then `await alpha.$load("age")` is `60`

  Rule: Unflushed changes

    @BLK-13
    Scenario: Unflushed changes are flushed before a bulk update
      Given I run `alpha.$set({ name: "renamed", age: 99 })`
      When I run `await session.query(User).filterBy({ id: 1 }).update({ age: 3 })`
      Then the statements were:
        | UPDATE | SET name = ?, age = ? |
        | UPDATE | SET age = ?           |
      And `[alpha.name, alpha.age]` is `["renamed", 3]`

    @BLK-14
    Scenario: With autoflush off, the update wins the columns that it sets, and the rest stay pending
      Given I run `alpha.$set({ name: "renamed", age: 99 })`
      When I run `await session.query(User).autoflush(false).filterBy({ age: 30 }).update({ age: 4 }, { synchronize: "evaluate" })`
      Then `[alpha.name, alpha.age]` is `["renamed", 4]`
      When I run `await session.flush()`
      Then the statements were:
        | UPDATE | SET name = ? WHERE |

  Rule: Only what is loaded is touched

    Background:
      Given session is `newSession()`

    @BLK-15
    Scenario: A deferred column stays unloaded when a bulk update sets it
      Given these models:
        """js
        class Note extends registry.model("notes", { id: t.integer().primaryKey(), body: t.text().deferred() }) {}
        """
      And table "notes" holds:
        | id | body |
        | 1  | a    |
      And note is `await session.getOne(Note, 1)`
      When I run `await session.query(Note).update({ body: "z" }, { synchronize: "fetch" })`
      Then `inspect(note).unloaded` is `["body"]`
      And `await note.$load("body")` is `"z"`
      And the writes were:
        | UPDATE | notes | body |

    Scenario: Each object gets a JSON value of its own from a bulk update
      Given these models:
        """js
        class Note extends registry.model("notes", { id: t.integer().primaryKey(), tags: t.json() }) {}
        """
      And table "notes" holds:
        | id | tags |
        | 1  | []   |
        | 2  | []   |
      And notes is `await session.query(Note).orderBy(Note.c.id).all()`
      When I run:
        """js
        await session.query(Note).update({ tags: ["a"] });
        untyped(notes[0].tags).push("b");
        """
      Then after commit table "notes" holds:
        | id | tags      |
        | 1  | ["a","b"] |
        | 2  | ["a"]     |

  Rule: Keys

    Scenario Outline: Setting a foreign key moves objects between loaded relationships
      Given I run `await Promise.all([alpha.$load("addresses"), beta.$load("addresses")])`
      And moved is `beta.addresses[1]`
      And I run `await moved.$load("user")`
      When I run `await session.query(Address).filterBy({ zip: 6000 }).update({ userId: 1 }, { synchronize: "<strategy>" })`
      Then `moved.user` is `alpha`
      And `[alpha, beta].map((user) => user.addresses.map((address) => address.id))` is `[[1, 3], [2, 4]]`
      When I run `await session.rollback()`
      Then `moved.user` is `beta`
      And `[alpha, beta].map((user) => user.addresses.map((address) => address.id))` is `[[1], [2, 3, 4]]`
      And the writes were:
        | UPDATE | addresses | user_id |

      Examples:
        | strategy |
        | evaluate |
        | fetch    |

    Scenario Outline: Setting a primary key gives the object its new identity
      Given gamma is `await session.getOne(User, 3)`
      When I run `await session.query(User).filterBy({ name: "gamma" }).update({ id: User.c.id.plus(10) }, { synchronize: "<strategy>" })`
      Then `[gamma.id, await session.get(User, 13), await session.get(User, 3)]` is `[13, gamma, null]`
      When I run `await session.rollback()`
      Then `[gamma.id, await session.get(User, 3)]` is `[3, gamma]`

      Examples:
        | strategy |
        | evaluate |
        | fetch    |

    Scenario: A primary key that only the database can compute is refused for a loaded object
      When I run `await session.query(User).update({ id: sql`id + 10`.as(t.integer()) })`
      Then it fails with InvalidRequestError saying "User.id"
      And no UPDATE was sent

  Rule: A rollback undoes it in memory

    Scenario Outline: A rollback of a bulk update gives objects their earlier values back, with no SELECT
      Given I run `await session.query(User).update({ age: func.length(func.ltrim(User.c.name).as(t.text())), name: "x" }, { synchronize: "<strategy>" })`
      When I run `await session.rollback()`
      Then `[alpha.name, alpha.age]` is `["alpha", 30]`
      And no SELECT was sent

      Examples:
        | strategy |
        | evaluate |
        | fetch    |

    @requires:savepoints
    Scenario: A savepoint undoes only its own bulk updates
      Given I run `await session.query(User).update({ age: 1 })`
      When I run:
        """js
        await caught(() => session.savepoint(async () => {
          await session.query(User).update({ age: 2 });
          throw new Error("undo");
        }));
        """
      Then `alpha.age` is `1`

    Scenario: An update that the database refuses changes no object
      When I run `await session.query(User).update({ id: 9, age: 0 })`
      Then it fails with IntegrityError
      And `[alpha.id, alpha.age]` is `[1, 30]`
