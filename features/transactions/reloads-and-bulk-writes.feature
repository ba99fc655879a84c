Feature: A rollback after streams, reloads and bulk writes
  However a value of the transaction's reached an object, a rollback takes it away again. The object then has its earlier
  value, or none, and the next load gives what the row holds.

  Background:
    Given the "users" models
    And writes to "users, addresses, orders, order_items" are expected

  @requires:savepoints
  Scenario Outline: A savepoint's rollback takes back what <way> showed of its write
    Given user is `await session.getOne(User, 1)`
    And I run `user.age = 31`
    And savepoint is `await session.beginNested()`
    When I run `session.execute(text("UPDATE users SET age = 77"))`
    And I run `await <code>`
    Then `user.age` is `77`
    When I run `savepoint.rollback()`
    Then `user.age` is `31`
    And `await user.$load("age")` is `31`
    When I run `session.rollback()`
    Then `user.age` is `30`

    Examples:
      | way                        | code                                                                                  |
      | a refresh                  | session.refresh(user)                                                                 |
      | a refresh of one attribute | session.refresh(user, ["age"])                                                        |
      | a populating query         | session.query(User).populateExisting().all()                                          |
      | a populating stream        | session.query(User).populateExisting().yieldPer(1).all()                              |
      | a populating eager load    | session.query(Address).options(selectInLoad(Address.c.user)).populateExisting().all() |
      | a locking read             | session.getOne(User, 1, { withForUpdate: true })                                      |

  Scenario Outline: A value that <way> first brought after a write is not kept through the rollback
    Given user is `await session.getOne(User, 1, { options: [defer(User.c.age)] })`
    When I run `session.execute(text("UPDATE users SET age = 77"))`
    And I run `await <code>`
    Then `user.age` is `77`
    When I run `session.rollback()`
    Then `user.age` fails with NotLoadedError
    And `user.name` is `"alpha"`
    And `await user.$load("age")` is `30`

    Examples:
      | way           | code                                                             |
      | $load         | user.$load("age")                                                |
      | a query       | session.query(User).all()                                        |
      | a stream      | session.query(User).yieldPer(2).all()                            |
      | a joined load | session.query(Address).options(joinedLoad(Address.c.user)).all() |

  @requires:savepoints
  Scenario Outline: Objects that <way> made after a write lose its values at <end>
    Given I run `session.get(Item, 1)`
    And savepoint is `await session.beginNested()`
    When I run `session.query(User).update({ age: 77 })`
    And found is `await <code>`
    And I run `<ender>.rollback()`
    Then `found.flatMap((user) => inspect(user).unloaded.filter((key) => key === "age"))` is `["age", "age", "age"]`
    And `await Promise.all(found.map((user) => user.$load("age")))` is `[30, 20, 40]` in any order

    Examples:
      | way       | code                                                                                                  | end                    | ender     |
      | a stream  | session.query(User).yieldPer(2).all()                                                                 | a savepoint's rollback | savepoint |
      | a page    | session.query(User).page({ first: 5 }).then((page) => page.items)                                     | the rollback           | session   |
      | SQL text  | session.query(User).fromStatement(text("SELECT * FROM users")).all()                                  | the rollback           | session   |
      | RETURNING | session.execute(update(User).set({ name: "x" }).returning(User)).then((rows) => rows.scalars().all()) | a savepoint's rollback | savepoint |

  Scenario: A rollback takes back the flushed change of a streamed object
    Given found is `await session.query(User).orderBy(User.c.id).yieldPer(2).all()`
    When I run `found[0].age = 77`
    And I run `session.flush()`
    And I run `session.rollback()`
    Then `({ ...found[0] }).age` is not `77`
    And `await found[0].$load("age")` is `30`
    And `await session.get(User, 1)` is `found[0]`

  Scenario: A rollback takes back a bulk update of streamed objects
    Given found is `await session.query(User).orderBy(User.c.id).yieldPer(2).all()`
    When I run `session.query(User).update({ age: User.c.age.plus(100) })`
    Then `found.map(({ age }) => age)` is `[130, 120, 140]`
    When I run `session.rollback()`
    Then `found.filter((user) => ({ ...user }).age > 100)` is `[]`
    And `await Promise.all(found.map((user) => user.$load("age")))` is `[30, 20, 40]`

  @requires:savepoints
  Scenario Outline: A rollback goes back past flushes and bulk updates in turn, synchronised by <strategy>
    Given user is `await session.getOne(User, 1)`
    And step is `() => session.query(User).update({ age: User.c.age.plus(1) }, { synchronize: "<strategy>" })`
    When I run:
      """js
      await step();
      user.age = 50;
      const savepoint = await session.beginNested();
      await step();
      user.age = 60;
      await step();
      const ages = [user.age];
      await savepoint.rollback();
      ages.push(user.age);
      await session.rollback();
      return [...ages, user.age];
      """
    Then the result is `[61, 50, 30]`

    Examples:
      | strategy |
      | evaluate |
      | fetch    |

  Scenario: A rollback gives the row's value back where a bulk update replaced an unflushed one
    Given session is `newSession({ autoflush: false })`
    And user is `await session.getOne(User, 1)`
    When I run `user.age = 50`
    And I run `session.query(User).update({ age: 60 })`
    And I run `session.rollback()`
    Then `user.age` is `30`

  @requires:savepoints
  Scenario: A value that was stale before a savepoint's bulk update is stale again after its rollback
    Given user is `await session.getOne(User, 1)`
    And I run `session.commit()`
    And another connection runs "UPDATE users SET age = 35 WHERE id = 1"
    And savepoint is `await session.beginNested()`
    When I run `session.query(User).update({ age: 60 })`
    And I run `savepoint.rollback()`
    Then `await user.$load("age")` is `35`

  Scenario: A rollback gives an object back the key that a bulk update changed
    Given user is `await session.getOne(User, 3)`
    When I run `session.query(User).filterBy({ id: 3 }).update({ id: 30 })`
    And I run `session.rollback()`
    Then `[user.id, await session.get(User, 3), await session.get(User, 30)]` is `[3, user, null]`

  Scenario Outline: A rollback takes back the members that a list took from <way>
    Given user is `await session.getOne(User, 1, { options: [selectInLoad(User.c.addresses)] })`
    When I run `session.execute(text("UPDATE addresses SET user_id = 1"))`
    And I run `await <code>`
    Then `user.addresses.length` is `4`
    When I run `session.rollback()`
    Then `user.addresses.map(({ id }) => id)` is `[1]`

    Examples:
      | way           | code                                                                                             |
      | a refresh     | session.refresh(user, ["addresses"])                                                             |
      | a joined load | session.query(User).options(joinedLoad(User.c.addresses)).populateExisting().all()               |
      | a stream      | session.query(User).options(selectInLoad(User.c.addresses)).populateExisting().yieldPer(1).all() |

  Scenario: A rollback takes away a named load that was made after a write, and keeps one from before
    Given user is `await session.getOne(User, 1, { options: [selectInLoad(User.c.addresses).as("before")] })`
    When I run `session.execute(text("UPDATE addresses SET user_id = 1"))`
    And I run `session.getOne(User, 1, { options: [selectInLoad(User.c.addresses).as("after")] })`
    And I run `session.rollback()`
    Then `user.$view("addresses", "after")` fails with NotLoadedError
    And `user.$view("addresses", "before").length` is `1`

  @requires:savepoints
  Scenario: A savepoint's rollback brings back only the objects that its own bulk delete took
    Given found is `await session.query(Address).orderBy(Address.c.id).all()`
    When I run `session.query(Address).filterBy({ id: 1 }).delete()`
    And savepoint is `await session.beginNested()`
    And I run `session.query(Address).filterBy({ zip: 5000 }).delete()`
    And I run `savepoint.rollback()`
    Then `found.map((each) => inspect(each).status)` is `["deleted", "persistent", "persistent", "persistent"]`

  Scenario: A rollback does not touch an object that has gone to another session
    Given user is `await session.getOne(User, 1)`
    When I run `session.query(User).update({ age: 60 })`
    And I run `session.expunge(user)`
    And I run `newSession().add(user).age = 70`
    And I run `session.rollback()`
    Then `user.age` is `70`
