@requires:savepoints
Feature: A session's savepoints
  Rolling back a savepoint undoes what followed it, in the database and in the objects, and the transaction goes on.
  Committing one makes nothing permanent.

  Background:
    Given the "users" models
    And writes to "users" are expected

  @TXN-07
  Scenario: A failed flush rolls back only its savepoint
    Given I run `session.add(new User({ id: 10, name: "kept" }))`
    When I run `await session.savepoint(() => session.add(new User({ id: 1, name: "duplicate" })))`
    Then it fails with IntegrityError
    And the statements were:
      | INSERT      |
      | SAVEPOINT   |
      | INSERT      |
      | ROLLBACK TO |
    And no ROLLBACK was sent
    And after commit table "users" holds:
      | id | name  |
      | 1  | alpha |
      | 2  | beta  |
      | 3  | gamma |
      | 10 | kept  |

  @TXN-07
  Scenario: A savepoint begun by hand must be rolled back after its failure
    Given I run `session.add(new User({ id: 10 }))`
    And savepoint is `await session.beginNested()`
    When I run:
      """js
      session.add(new User({ id: 1 }));
      await session.flush();
      """
    Then it fails with IntegrityError
    And `session.query(User).count()` fails with PendingRollbackError
    When I run `await savepoint.rollback()`
    Then after commit table "users" holds:
      | id |
      | 1  |
      | 2  |
      | 3  |
      | 10 |

  @TXN-08
  Scenario: Rolling back an inner savepoint returns to the outer one's values
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      await session.beginNested();
      user.name = "one";
      const inner = await session.beginNested();
      user.name = "two";
      const added = session.add(new User({ name: "delta" }));
      await session.flush();
      await inner.rollback();
      """
    Then `user.name` is `"one"`
    And `[session.has(added), added.id]` is `[false, null]`
    And after commit table "users" holds:
      | name  |
      | one   |
      | beta  |
      | gamma |

  @TXN-09
  Scenario: A committed savepoint is only released, and falls with its transaction
    When I run `await session.savepoint(() => session.add(new User({ name: "delta" })))`
    Then the statements were:
      | SAVEPOINT |
      | INSERT    |
      | RELEASE   |
    And no COMMIT was sent
    When added is `result`
    And I run `await session.rollback()`
    Then `[inspect(added).status, added.id]` is `["transient", null]`
    And table "users" holds:
      | name  |
      | alpha |
      | beta  |
      | gamma |

  @TXN-10
  Scenario Outline: The session's own <call> ends the whole transaction
    When I run:
      """js
      session.add(new User({ name: "outer" }));
      const savepoint = await session.beginNested();
      session.add(new User({ name: "inner" }));
      await session.flush();
      await session.<call>();
      """
    Then 1 <kind> was sent
    And `[session.inTransaction, savepoint.active]` is `[false, false]`
    And `(await plainSql("SELECT id FROM users")).length` is `<rows>`

    Examples:
      | call     | kind     | rows |
      | commit   | COMMIT   | 5    |
      | rollback | ROLLBACK | 3    |

  Scenario: Rolling back an outer savepoint ends those inside it
    Given outer is `await session.beginNested()`
    And inner is `await session.beginNested()`
    When I run `await outer.rollback()`
    Then `inner.commit()` fails with InvalidRequestError saying "rolled back"
    And `[session.inTransaction, session.isActive]` is `[true, true]`

  Scenario: A frame that fails inside a savepoint dooms only that
    When I run:
      """js
      await session.transaction(async () => {
        session.add(new User({ name: "kept" }));
        await caught(session.savepoint(() => session.transaction(() => session.add(new User({ id: 1 })) && session.flush())));
      });
      """
    Then `(await plainSql("SELECT name FROM users WHERE id > 3"))` is `[["kept"]]`

  Scenario: What a savepoint loaded after its first write is expired, and what it loaded before is kept
    When I run:
      """js
      await session.execute(update(User).set({ age: 50 }));
      const savepoint = await session.beginNested();
      const before = await session.getOne(User, 1);
      await session.execute(text("UPDATE users SET age = 60"));
      const after = await session.getOne(User, 2);
      await savepoint.rollback();
      """
    Then `before.age` is `50`
    And `after.age` fails with NotLoadedError
    And `await after.$load("age")` is `50`
    When I run `await session.rollback()`
    Then `[{ ...before }, { ...after }]` is `[{ id: 1 }, { id: 2 }]`
