Feature: A session's transaction
  A session begins a transaction when it is first used. A failed flush rolls that transaction back at once, and the
  session then refuses work until it is rolled back too.

  Background:
    Given the "users" models

  @TXN-01
  Scenario Outline: A session's transaction begins with <use>
    Then `[session.inTransaction, engine.pool.checkedOut]` is `[false, 0]`
    When I run `<code>`
    Then `session.inTransaction` is `true`
    When I run `await session.rollback()`
    Then `[session.inTransaction, engine.pool.checkedOut]` is `[false, 0]`

    Examples:
      | use     | code                            |
      | a query | await session.query(User).all() |
      | an add  | session.add(new User())         |

  @TXN-02 @requires:concurrentReaders
  Scenario: Another session sees a flushed insert only after the commit
    Given counted is `() => newSession().transaction((other) => other.query(User).count())`
    When I run:
      """js
      session.add(new User({ name: "delta" }));
      await session.flush();
      """
    Then `await counted()` is `3`
    When I run `await session.commit()`
    Then `await counted()` is `4`
    And the writes were:
      | INSERT | users |

  Rule: A failed flush

    Background:
      Given I run:
        """js
        const earlier = session.add(new User({ id: 10, name: "earlier" }));
        await session.flush();
        const duplicate = session.add(new User({ id: 1, name: "duplicate" }));
        """
      And writes to "users" are expected

    @TXN-03
    Scenario: A failed flush rolls back the database's transaction at once
      When I run `await session.flush()`
      Then it fails with IntegrityError
      And the statements were:
        | INSERT   |
        | ROLLBACK |
      And `engine.pool.checkedOut` is `0`
      And `[earlier, duplicate].map((user) => inspect(user).status)` is `["transient", "transient"]`
      And table "users" holds:
        | name  |
        | alpha |
        | beta  |
        | gamma |

    @TXN-04
    Scenario Outline: Between a failed flush and the rollback, <operation> refers to the failure
      Given failure is `await caught(session.flush())`
      When I run `await <code>`
      Then it fails with PendingRollbackError saying "rollback()"
      And `[error.cause, session.isActive]` is `[failure, false]`
      And no SQL was sent

      Examples:
        | operation   | code                             |
        | a query     | session.query(User).all()        |
        | a get       | session.get(User, 2)             |
        | a commit    | session.commit()                 |
        | a flush     | session.flush()                  |
        | a statement | session.execute(text("SELECT 1")) |
        | a frame     | session.transaction(() => 1)     |

    @TXN-05
    Scenario Outline: After a failed <failing>, <remedy> makes the session work again
      Given I run `await caught(session.<failing>())`
      When I run:
        """js
        await session.<remedy>();
        await session.rollback();
        await session.rollback();
        return session.query(User).orderBy(User.c.id).all();
        """
      Then `result.map(({ name }) => name)` is `["alpha", "beta", "gamma"]`
      And `session.isActive` is `true`
      When I run `session.add(earlier)`
      Then after commit table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
        | 10 |

      Examples:
        | failing | remedy   |
        | flush   | rollback |
        | flush   | close    |
        | commit  | rollback |
        | commit  | close    |

  Rule: Other failures

    @requires:abortsOnError
    Scenario: A commit after a statement that aborted the transaction does not pass for a success
      Given user is `await session.getOne(User, 1)`
      And I run `user.name = "changed"`
      And I run `await caught(session.execute(insert(User).values({ id: 2 })))`
      When I run `await session.commit()`
      Then it fails with AlkahestError
      When I run `await session.rollback()`
      Then `await user.$load("name")` is `"alpha"`

    @requires:server @requires:ownSession
    Scenario: A lost connection undoes the work in memory too, and the session recovers
      Given user is `await session.getOne(User, 1)`
      And I run:
        """js
        user.name = "changed";
        await session.flush();
        """
      When the server closes every connection
      And I run `await session.commit()`
      Then it fails with DisconnectError
      And `user.name` is `"alpha"`
      When I run `await session.rollback()`
      Then `await session.query(User).count()` is `3`

  Rule: Autocommit

    @TXN-15
    Scenario: Outside any frame, a flush commits at once
      Given session is `newSession({ autocommit: true })`
      When I run:
        """js
        session.add(new Item({ name: "cap" }));
        await session.flush();
        """
      Then the statements were:
        | INSERT |
        | COMMIT |
      And `[session.inTransaction, engine.pool.checkedOut]` is `[false, 0]`
      And table "items" holds:
        | name |
        | pen  |
        | ink  |
        | cap  |

    Scenario: A failed flush needs no rollback, and a frame is still atomic
      Given session is `newSession({ autocommit: true })`
      When I run:
        """js
        await caught(session.transaction(async () => {
          session.add(new Item({ name: "cap" }));
          await session.flush();
          throw new Error("no");
        }));
        session.add(new Item({ id: 1 }));
        await caught(session.flush());
        return session.query(Item).count();
        """
      Then the result is `2`
      And `[session.inTransaction, engine.pool.checkedOut]` is `[false, 0]`
      And writes to "items" are expected

  Rule: A session on a connection

    @requires:savepoints
    Scenario: A session on a connection commits and rolls back inside the connection's transaction, which stays open
      Given connection is `await connect()`
      And I run `await connection.begin()`
      And session is `new Session(connection)`
      When I run:
        """js
        await session.transaction(() => session.add(new Item({ name: "kept" })));
        session.add(new Item({ id: 1 }));
        await caught(session.flush());
        await session.close();
        return (await connection.execute(select(count()).selectFrom(Item.table))).scalar();
        """
      Then the result is `3`
      And no COMMIT was sent
      When I run `await connection.rollback()`
      Then table "items" holds:
        | name |
        | pen  |
        | ink  |

    Scenario: On a connection with no transaction, a session's commit is a real one, and the connection stays open
      Given connection is `await connect()`
      When I run:
        """js
        const own = new Session(connection);
        await own.transaction(() => own.add(new Item({ name: "kept" })));
        own.add(new Item({ name: "lost" }));
        await own.flush();
        await own.close();
        """
      Then `[connection.inTransaction, engine.pool.checkedOut]` is `[false, 1]`
      And table "items" holds:
        | name |
        | pen  |
        | ink  |
        | kept |

  Rule: A session with a signal

    Scenario: Once a session's signal is aborted nothing is committed, and the objects are repaired
      Given controller is `new AbortController()`
      And session is `newSession({ signal: controller.signal })`
      And user is `await session.getOne(User, 1)`
      When I run:
        """js
        await session.transaction(async () => {
          user.age = 31;
          await session.flush();
          controller.abort();
        });
        """
      Then it fails with CancelledError
      And `[user.age, engine.pool.checkedOut]` is `[30, 0]`
      And table "users" holds:
        | age |
        | 30  |
        | 20  |
        | 40  |
