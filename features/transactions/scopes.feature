Feature: What the end of a scope reaches
  A savepoint, a frame and an autocommit session's operation each end only what they began. What lies outside keeps its
  options, its unflushed changes and its fresh objects.

  Background:
    Given the "users" models
    And writes to "items, users" are expected
    And I run:
      """js
      const counted = async (work) => {
        const from = sent().length;
        await work();
        return sent().length - from;
      };
      const fail = (text) => () => Promise.reject(new RangeError(text));
      """

  Scenario: A transaction begun by hand takes options, and each option may be given its default
    Given session is `newSession({ autocommit: false, autoflush: true, expireOnCommit: "stale" })`
    And I run `session.begin({ isolationLevel: "serializable", readOnly: true })`
    Then `await session.transaction(() => "ran", { isolationLevel: "serializable" })` is `"ran"`
    And `session.query(Item).update({ name: "x" })` fails with AlkahestError

  @requires:savepoints
  Scenario: A savepoint's rollback leaves the transaction its owner, and its objects fresh
    Given handle is `await session.begin()`
    And user is `await session.getOne(User, 1)`
    When I run `caught(session.savepoint(async () => { user.age = 1; await session.flush(); throw new RangeError("undone"); }))`
    Then `await counted(async () => [await session.get(User, 1), await user.$load("age")])` is `0`
    When I run `session.transaction(() => session.add(new Item({ id: 5 })))`
    Then `handle.active` is `true`

  @requires:savepoints
  Scenario: A frame that fails dooms only the innermost savepoint
    Given I run `session.beginNested()`
    And inner is `await session.beginNested()`
    Then `session.transaction(fail("inner"))` fails with RangeError
    When I run `inner.rollback()`
    Then `session.isActive` is `true`

  Scenario: A frame that fails takes back unflushed changes at once, and the first failure is the one that is named
    Given I run `session.begin()`
    And user is `await session.getOne(User, 1)`
    When I run `user.age = 1`
    And I run `Promise.allSettled([session.transaction(fail("first")), session.transaction(() => sleep(5).then(fail("second")))])`
    Then `user.age` is `30`
    And `session.flush()` fails with PendingRollbackError saying "first"

  Scenario: A frame that was refused leaves the next one to commit
    Given I run `session.add(new Item({ id: 5 }))`
    Then `session.transaction(() => {}, { retry: 1 })` fails with InvalidRequestError saying "A retry"
    When I run `session.transaction(() => {})`
    Then `[session.inTransaction, await newSession().query(Item).count()]` is `[false, 3]`

  Scenario: An autocommit session's read keeps unflushed changes and commits nothing, and its failed flush drops them
    Given session is `newSession({ autocommit: true, autoflush: false, expireOnCommit: true })`
    And user is `await session.getOne(User, 1)`
    And other is `await session.getOne(User, 2)`
    When I run `user.age = 1`
    And I run `session.query(Item).count()`
    Then `[user.age, session.dirty, other.age]` is `[1, [user], 20]`
    When I run `session.add(new Item({ id: 1 }))`
    Then `session.flush()` fails with UniqueViolationError
    And `[user.age, session.isActive]` is `[30, true]`

  @requires:savepoints
  Scenario: A session on a connection needs no isolation level of its own, and gives its own to a transaction that it begins
    Given connection is `await connect()`
    When I run:
      """js
      const first = new Session(connection, { isolationLevel: "serializable" });
      const counts = [await first.query(Item).count()];
      await first.close();
      await connection.begin({ isolationLevel: "serializable" });
      await connection.execute(insert(Item.table).values({ id: 5 }));
      const second = new Session(connection);
      counts.push(await second.query(Item).count());
      const nested = await second.beginNested();
      await second.execute(update(User.table).set({ age: 1 }));
      const user = await second.getOne(User, 1);
      await nested.rollback();
      counts.push(untyped(await user.$load("age")));
      await second.close();
      await connection.rollback();
      return counts;
      """
    Then the result is `[2, 3, 30]`

  @requires:timelyKeyChecks
  Scenario: A loaded list is trusted across flushes that keep it in step
    Given I run `const [one] = await session.query(User).orderBy(User.c.id).options(selectInLoad(User.c.addresses), selectInLoad(User.c.orders)).all()`
    And selects is `() => sent().filter(({ kind }) => kind === "SELECT").length`
    When I run:
      """js
      one.addresses.push(new Address({ id: 7 }));
      session.add(new Order({ id: 7, user: one }));
      await session.flush();
      one.addresses.push(new Address({ id: 8 }));
      await session.flush();
      session.delete(one);
      session.add(new Item({ id: 7 }));
      await session.flush();
      """
    Then `selects()` is `0`
    And writes to "addresses, orders" are expected
