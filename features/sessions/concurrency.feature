Feature: A session is safe under Promise.all
  A session runs its operations one at a time, in the order that they were asked for. Tasks can share one without
  waiting for each other, and no change of theirs is lost.

  Background:
    Given the "users" models

  Scenario: Operations run in the order that they were asked for, on one connection
    When I run:
      """js
      session.add(new User({ name: "delta" }));
      return Promise.all([
        session.query(User).count(),
        session.execute(deleteFrom(User).where(User.c.id.gt(2))).then(({ rowCount }) => rowCount),
        session.query(User).count(),
        session.rollback(),
        session.query(User).count(),
      ]);
      """
    Then the result is `[4, 2, 2, undefined, 3]`
    And `engine.pool.checkedOut` is `1`
    And the writes were:
      | INSERT | users |
      | DELETE | users |

  Scenario: Gets of one row give one object, from one SELECT
    When I run `await Promise.all([1, 1, 1].map((id) => session.getOne(User, id)))`
    Then `new Set(result).size` is `1`
    And 1 statement was sent

  Scenario: One failure does not stop the operations behind it
    When I run `await Promise.allSettled([session.getOne(User, 9), session.getOne(User, 1)])`
    Then the result matches `[{ status: "rejected" }, { value: { name: "alpha" } }]`

  Scenario: Tasks that add and flush side by side insert each object once
    When I run:
      """js
      await Promise.all(["a", "b", "c"].map(async (name, n) => {
        await sleep(n);
        session.add(new Item({ name }));
        await session.flush();
      }));
      """
    Then after commit table "items" holds:
      | name |
      | pen  |
      | ink  |
      | a    |
      | b    |
      | c    |

  Scenario: An assignment made while a flush is under way is not lost
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      const added = session.add(new User({ name: "before" }));
      user.name = "before";
      engine.on("beforeExecute", () => void Object.assign(user, { name: "during" }));
      engine.on("beforeExecute", ({ sql }) => void (sql.startsWith("INSERT") && (added.name = "during")));
      await session.flush();
      """
    Then after commit table "users" holds:
      | id         | name   |
      | 1          | during |
      | 2          | beta   |
      | 3          | gamma  |
      | `added.id` | during |

  Scenario: A listener inside a flush can use the connection and the session
    Given I run:
      """js
      const seen = [];
      User.on("afterInsert", async (user, connection) => {
        await connection.execute(insert(Item.table).values({ name: `for ${user.id}` }));
        seen.push(await session.query(User).count(), (await session.getOne(User, 1)).name);
      });
      """
    When I run `await Promise.all([session.add(new User()) && session.flush(), session.query(Item).count()])`
    Then `result[1]` is `3`
    And `seen` is `[4, "alpha"]`
    And the writes were:
      | INSERT | users |
      | INSERT | items |

  Scenario Outline: A listener inside a flush cannot <call>
    Given I run `User.on("beforeInsert", () => session.<call>())`
    When I run:
      """js
      session.add(new User());
      await session.flush();
      """
    Then it fails with InvalidRequestError saying "is flushing"
    And nothing was written

    Examples:
      | call     |
      | flush    |
      | commit   |
      | rollback |

  Scenario: Frames begun side by side make one transaction
    When I run `await Promise.all([9, 0].map((ms) => session.transaction(() => sleep(ms).then(() => session.add(new Item())))))`
    Then 1 COMMIT was sent
    And table "items" holds:
      | id             |
      | 1              |
      | 2              |
      | `result[0].id` |
      | `result[1].id` |

  @requires:savepoints
  Scenario: Savepoints begun side by side stand or fall alone
    When I run:
      """js
      return Promise.allSettled(["kept", "lost", "also"].map((name) => session.savepoint(async () => {
        session.add(new Item({ name }));
        await session.flush();
        await sleep(2);
        if (name === "lost") throw new Error("no");
      })));
      """
    Then `result.map(({ status }) => status)` is `["fulfilled", "rejected", "fulfilled"]`
    And after commit table "items" holds:
      | name |
      | pen  |
      | ink  |
      | kept |
      | also |

  @requires:savepoints
  Scenario: Another task's change is not silently lost with a savepoint that fails
    When I run:
      """js
      await session.transaction(async () => {
        let [begun, fail] = [untyped(null), untyped(null)];
        const waiting = new Promise((resolve) => (begun = resolve));
        const failing = caught(session.savepoint(() => new Promise((_, reject) => begun((fail = reject)))));
        await waiting;
        session.add(new Item({ name: "another task's" }));
        fail(new Error("no"));
        await failing;
      });
      """
    Then it fails with PendingRollbackError saying "Another task changed ... savepoint() of its own"
    And nothing was written

  @requires:savepoints
  Scenario: Another task's change is saved with a savepoint that succeeds
    When I run:
      """js
      const savepoint = session.savepoint(() => sleep(5));
      session.add(new Item({ name: "cap" }));
      await savepoint;
      """
    Then after commit table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |

  Scenario: Closing waits for what was asked before it
    When I run `await Promise.all([session.query(User).count(), session.close()])`
    Then the result is `[3, undefined]`
    And `engine.pool.checkedOut` is `0`
