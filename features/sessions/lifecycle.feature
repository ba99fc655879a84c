Feature: An object's life in a session
  An object is transient, pending, persistent, deleted or detached. It belongs to one session at most, and a session
  has one object for each row.

  Background:
    Given the "users" models

  @SES-01
  Scenario: A new object is transient, then pending, then persistent
    Given user is `new User({ name: "delta" })`
    Then `inspect(user).status` is `"transient"`
    When I run `session.add(user)`
    Then `inspect(user).status` is `"pending"`
    And `[user.id, session.new, session.has(user)]` is `[null, [user], true]`
    And no SQL was sent
    When I run `await session.flush()`
    Then `inspect(user).status` is `"persistent"`
    And `[user.id > 3, session.new, inspect(user).identity]` is `[true, [], [user.id]]`
    And 1 statement was sent
    And the writes were:
      | INSERT | users |

  @SES-02
  Scenario: A row is one object, however it is reached
    Given user is `await session.getOne(User, 2)`
    Then `await session.query(User).filterBy({ name: "beta" }).one()` is `user`
    And `(await session.execute(select(User).orderBy(User.c.id))).scalars().all()[1]` is `user`
    And `await (await session.getOne(Address, 3)).$load("user")` is `user`
    And `await newSession().getOne(User, 2)` is not `user`

  Scenario: get answers from the session when it can
    Given user is `await session.getOne(User, 2)`
    When I run `await session.get(User, 2)`
    Then the result is `user`
    And no SQL was sent
    And `await session.get(User, 9)` is `null`
    And `session.getOne(User, 9)` fails with NoResultError saying "User"

  Scenario: A query does not overwrite an unflushed change
    Given session is `newSession({ autoflush: false })`
    And user is `await session.getOne(User, 1)`
    When I run:
      """js
      user.name = "mine";
      return session.query(User).filterBy({ name: "alpha" }).one();
      """
    Then the result is `user`
    And `user.name` is `"mine"`

  @SES-07
  Scenario: A deleted object is listed, loses its row at the flush, and is detached by the commit
    Given user is `await session.getOne(User, 3)`
    When I run `session.delete(user)`
    Then `[session.deleted, inspect(user).status]` is `[[user], "persistent"]`
    And no SQL was sent
    When I run `await session.flush()`
    Then the writes were:
      | DELETE | users |
    And `[session.deleted, inspect(user).status, session.has(user)]` is `[[], "deleted", false]`
    And `await session.get(User, 3)` is `null`
    And after commit table "users" holds:
      | id |
      | 1  |
      | 2  |
    And `[inspect(user).status, objectSession(user), user.name]` is `["detached", null, "gamma"]`

  @SES-07
  Scenario: An object that was never saved cannot be deleted
    Then `session.delete(new User())` fails with InvalidRequestError saying "no row to delete"
    And `session.delete(session.add(new User()))` fails with InvalidRequestError saying "expunge()"

  Scenario: Adding an object again takes back its deletion
    Given user is `await session.getOne(User, 3)`
    When I run:
      """js
      session.delete(user);
      session.add(user);
      await session.commit();
      """
    Then nothing was written

  Scenario: An object whose row is gone can be inserted again, once it is made transient
    Given user is `await session.getOne(User, 3)`
    And I run:
      """js
      session.delete(user);
      await session.commit();
      """
    Then `session.add(user)` fails with InvalidRequestError saying "makeTransient()"
    When I run:
      """js
      makeTransient(user);
      session.add(user);
      """
    Then after commit table "users" holds:
      | id | name  |
      | 1  | alpha |
      | 2  | beta  |
      | 3  | gamma |

  @SES-09
  Scenario Outline: After <call>, an object is detached and its changes are not written
    Given user is `await session.getOne(User, 1)`
    And added is `session.add(new User({ name: "delta" }))`
    When I run:
      """js
      user.name = "changed";
      <code>;
      await session.commit();
      """
    Then `[inspect(user).status, inspect(added).status]` is `["detached", "transient"]`
    And `[...session]` is `[]`
    And nothing was written
    And `user.name` is `"changed"`
    And `await session.getOne(User, 1)` is not `user`

    Examples:
      | call       | code                                          |
      | expunge    | session.expunge(user); session.expunge(added) |
      | expungeAll | session.expungeAll()                          |

  @SES-10
  Scenario: Closing rolls back and detaches, and the session can be used again
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      user.name = "changed";
      await session.flush();
      await session.close();
      """
    Then the statements were:
      | UPDATE   |
      | ROLLBACK |
    And `[inspect(user).status, user.name]` is `["detached", "alpha"]`
    And `[session.inTransaction, engine.pool.checkedOut]` is `[false, 0]`
    When I run `(await session.getOne(User, 1)).age = 31`
    Then after commit table "users" holds:
      | name  | age |
      | alpha | 31  |
      | beta  | 20  |
      | gamma | 40  |

  @SES-11
  Scenario: An object belongs to one session at a time
    Given user is `await session.getOne(User, 1)`
    And other is `newSession()`
    Then `other.add(user)` fails with InvalidRequestError saying "already attached"
    And `other.delete(user)` fails with InvalidRequestError saying "already attached"
    When I run:
      """js
      session.expunge(user);
      other.add(user);
      """
    Then `[objectSession(user), inspect(user).status]` is `[other, "persistent"]`

  Scenario: Changes made while an object was detached are written by its next session
    Given user is `await session.getOne(User, 1)`
    And I run `await session.close()`
    When I run:
      """js
      user.age = 31;
      await newSession().transaction((other) => other.add(user));
      """
    Then the writes were:
      | UPDATE | users | age |

  Scenario: A detached object cannot displace the session's own
    Given earlier is `await session.getOne(User, 1)`
    And I run `session.expunge(earlier)`
    And I run `await session.getOne(User, 1)`
    Then `session.add(earlier)` fails with InvalidRequestError saying "already has another User"

  @SES-12
  Scenario: objectSession names the owner
    Then `objectSession(await session.getOne(User, 1))` is `session`
    And `objectSession(session.add(new User()))` is `session`
    And `objectSession(new User())` is `null`

  @SES-13
  Scenario: Text and the session's connection run in its transaction
    Given I run:
      """js
      const delta = session.add(new User({ name: "delta" }));
      await session.flush();
      """
    When I run `await session.execute(text("SELECT name FROM users WHERE id = :id"), { id: delta.id })`
    Then `result.scalar()` is `"delta"`
    When I run `await (await session.connection()).execute(select(count()).selectFrom(User.table))`
    Then `result.scalar()` is `4`
    When I run:
      """js
      await session.execute(text("UPDATE users SET age = :age"), { age: 1 });
      await session.rollback();
      """
    Then table "users" holds:
      | id | age |
      | 1  | 30  |
      | 2  | 20  |
      | 3  | 40  |
