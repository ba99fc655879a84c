Feature: Framing work in a transaction
  A frame commits when its function returns, and rolls back when it throws. A frame inside another joins it: only the
  outermost commits, and a failure anywhere dooms the whole.

  Background:
    Given the "users" models
    And failure is `new Error("no")`

  @TXN-11
  Scenario: A frame commits when its function returns, and passes on the value
    When I run `await session.transaction(() => session.add(new Item({ name: "cap" })))`
    Then `[[result.id, result.name]]` is `await plainSql("SELECT id, name FROM items WHERE id > 2")`
    And `[session.inTransaction, session.has(result)]` is `[false, true]`
    And table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |

  @TXN-11
  Scenario: A frame rolls back and rethrows when its function throws
    When I run:
      """js
      await session.transaction(async () => {
        session.add(new Item({ name: "cap" }));
        await session.flush();
        throw failure;
      });
      """
    Then it fails with Error
    And `[error, session.inTransaction, session.isActive]` is `[failure, false, true]`
    And table "items" holds:
      | name |
      | pen  |
      | ink  |

  Scenario: A frame rolls back when its own commit fails
    When I run `await session.transaction(() => session.add(new Item({ id: 1 })))`
    Then it fails with UniqueViolationError
    And `[session.inTransaction, await session.query(Item).count()]` is `[false, 2]`
    And writes to "items" are expected

  @TXN-11
  Scenario: A factory's frame also closes its session
    Given sessions is `sessionFactory(engine)`
    When I run `await sessions.transaction((own) => own.add(new Item({ name: "cap" })))`
    Then `[result.name, inspect(result).status]` is `["cap", "detached"]`
    When I run:
      """js
      let loaded = result;
      await sessions.transaction(async (own) => {
        loaded = await own.getOne(Item, 1);
        loaded.name = "changed";
        await own.flush();
        throw failure;
      });
      """
    Then it fails with Error
    And `[error, inspect(loaded).status, engine.pool.checkedOut]` is `[failure, "detached", 0]`
    And table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |

  @TXN-12
  Scenario Outline: begin is refused after <use>
    Given I run `<code>`
    Then `session.begin()` fails with InvalidRequestError saying "in a transaction already"

    Examples:
      | use     | code                            |
      | begin   | await session.begin()           |
      | a query | await session.query(User).all() |

  Scenario: A transaction begun by hand rolls back when it is disposed of, unless it was committed
    When I run:
      """js
      for (const name of ["lost", "kept"]) {
        const transaction = await session.begin();
        session.add(new Item({ name }));
        await session.flush();
        if (name === "kept") await transaction.commit();
        await transaction[Symbol.asyncDispose]();
      }
      """
    Then table "items" holds:
      | name |
      | pen  |
      | ink  |
      | kept |

  Scenario: A frame after a read commits, since nobody else is going to
    Given user is `await session.getOne(User, 3)`
    When I run `await session.transaction(() => void (user.age = 41))`
    Then table "users" holds:
      | age |
      | 30  |
      | 20  |
      | 41  |

  @TXN-13
  Scenario: An inner frame joins the outer one, which alone commits
    When I run:
      """js
      return session.transaction(async () => {
        await session.transaction(async () => {
          session.add(new Item({ name: "inner" }));
          await session.flush();
        });
        session.add(new Item({ name: "outer" }));
      });
      """
    Then the statements were:
      | BEGIN  |
      | INSERT |
      | INSERT |
      | COMMIT |
    And table "items" holds:
      | name  |
      | pen   |
      | ink   |
      | inner |
      | outer |

  @TXN-14
  Scenario: An inner failure undoes both frames, and the outer cannot commit until it is rolled back
    Given outer is `await session.begin()`
    When I run:
      """js
      session.add(new Item({ name: "outer" }));
      await session.flush();
      await caught(session.transaction(async () => {
        session.add(new Item({ name: "inner" }));
        await session.flush();
        throw failure;
      }));
      """
    Then 1 ROLLBACK was sent
    And `outer.commit()` fails with PendingRollbackError
    And `error.cause` is `failure`
    When I run `await outer.rollback()`
    Then after commit table "items" holds:
      | name |
      | pen  |
      | ink  |

  @TXN-14
  Scenario: An inner failure dooms the outer frame even when it is caught
    When I run:
      """js
      await session.transaction(async () => {
        await caught(session.transaction(() => Promise.reject(failure)));
        session.add(new Item({ name: "afterwards" }));
      });
      """
    Then it fails with PendingRollbackError
    And `error.cause` is `failure`
    And `[session.isActive, session.new]` is `[true, []]`
    And nothing was written

  Scenario: A frame cannot change the options of the transaction that it joins
    When I run `await session.transaction(() => session.transaction(() => 1, { readOnly: true }))`
    Then it fails with InvalidRequestError saying "other options"

  Scenario: A read-only frame refuses to write
    When I run `await session.transaction(() => session.add(new Item()), { readOnly: true })`
    Then it fails with AlkahestError
    And table "items" holds:
      | id |
      | 1  |
      | 2  |

  Scenario: A retry runs the function again on repaired objects
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      const ages = [];
      await session.transaction(async () => {
        ages.push(user.age);
        user.age += 1;
        await session.flush();
        if (ages.length < 3) throw new DeadlockError("as the database would say");
      }, { retry: 3 });
      """
    Then `ages` is `[30, 30, 30]`
    And table "users" holds:
      | age |
      | 31  |
      | 20  |
      | 40  |

  Scenario: Work that was committed is never retried, whatever fails afterwards
    Given I run `session.on("afterCommit", () => Promise.reject(new DeadlockError("in a listener's own work")))`
    When I run `await session.transaction(() => session.add(new Item({ name: "cap" })), { retry: 3 })`
    Then it fails with DeadlockError
    And table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |

  Scenario: A retry is refused where it would lose earlier changes
    Given I run `session.add(new Item())`
    When I run `await session.transaction(() => 1, { retry: 3 })`
    Then it fails with InvalidRequestError saying "would lose the session's earlier changes"
    And `session.new.length` is `1`
