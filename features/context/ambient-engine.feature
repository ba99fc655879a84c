Feature: An ambient transaction
  Work on an ambient engine joins the transaction that its caller is in, with no connection being passed around.

  Background:
    Given the "users" models
    And db is `ambientEngine(engine)`
    And add is `(name = "") => db.execute(insert(Item).values({ name }))`
    And names is `async () => (await db.execute(select(Item.c.name).orderBy(Item.c.id))).scalars().all()`

  @TXN-20
  Scenario: Everything that a transaction calls shares its connection, and commits with it
    When I run:
      """js
      await db.transaction(async (connection) => {
        await add("cap");
        await db.transaction(() => sleep(1).then(() => add("hat")), { timeout: 5000 });
        const branch = await db.connect();
        await branch.execute(insert(Item).values({ name: "nib" }));
        await branch.close();
        const streamed = await (await db.stream(select(Item.c.name))).all();
        return [db.bind === connection, db.inTransaction, engine.pool.checkedOut, streamed.length];
      })
      """
    Then the result is `[true, true, 1, 5]`
    And 1 COMMIT was sent
    And `[db.inTransaction, db.bind]` is `[false, engine]`
    And table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |
      | hat  |
      | nib  |

  @TXN-20 @requires:savepoints
  Scenario: An error rolls back the whole ambient transaction, a session's work included
    When I run:
      """js
      await db.transaction(async () => {
        await add("cap");
        await sessionFactory(db.bind).transaction((own) => own.add(new Item({ name: "hat" })));
        throw new RangeError("changed my mind");
      })
      """
    Then it fails with RangeError
    And table "items" holds:
      | name |
      | pen  |
      | ink  |

  @TXN-20 @requires:savepoints
  Scenario: A savepoint in an ambient transaction fails alone
    Given writes to "items" are expected
    When I run:
      """js
      await db.transaction(async () => {
        await caught(() => db.savepoint(() => add("lost").then(() => Promise.reject(new RangeError()))));
        await add("cap");
      })
      """
    Then `await names()` is `["pen", "ink", "cap"]`

  @TXN-20 @requires:concurrentReaders
  Scenario: Another async context, and work started with outside, are not in the transaction
    Given writes to "items" are expected
    When I run:
      """js
      let [written, finish] = [() => {}, () => {}];
      const [wrote, finished] = [new Promise((go) => (written = () => go(0))), new Promise((go) => (finish = () => go(0)))];
      const writer = db.transaction(async () => {
        await add("cap");
        written();
        await finished;
        return [await names(), await db.outside(names)];
      });
      await wrote;
      const meanwhile = await db.transaction(names);
      finish();
      return [meanwhile, ...(await writer)];
      """
    Then the result is `[["pen", "ink"], ["pen", "ink", "cap"], ["pen", "ink"]]`

  @TXN-20
  Scenario: Work that outlives its transaction is refused, not committed by itself
    When straggler is `await db.transaction(() => ({ work: sleep(50).then(() => add("late")) }))`
    Then `straggler.work` fails with NoScopeError saying "outlived"
    And nothing was written
