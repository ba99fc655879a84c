Feature: Frames, handles and their options
  A handle tells whether its transaction is still open. A frame waits for those that joined it, and its options either
  begin a transaction or agree with the one that is open. In an autocommit session nothing commits inside a frame.

  Background:
    Given the "users" models
    And writes to "items, users" are expected
    And names is `async (from = session) => (await from.query(Item).orderBy(Item.c.id).all()).map(({ name }) => name).join(" ")`

  Scenario: A handle is active until it ends or fails, and a second commit does nothing
    Given heard is `untyped([])`
    And I run `for (const event of untyped(["beforeCommit", "afterCommit", "afterRollback"])) session.on(event, () => heard.push(event))`
    When handle is `await session.begin()`
    Then `handle.active` is `true`
    When I run `handle.commit()`
    And I run `session.add(new Item({ id: 1 }))`
    And I run `handle.commit()`
    And I run `handle.rollback()`
    Then `[handle.active, session.new.length, heard]` is `[false, 1, ["beforeCommit", "afterCommit"]]`
    When I run `session.rollback()`
    And handle is `await session.begin()`
    And I run `session.add(new Item({ id: 1 }))`
    Then `session.flush()` fails with UniqueViolationError
    And `handle.active` is `false`
    And `session.transaction(() => heard.push("ran"))` fails with PendingRollbackError
    When I run `handle.rollback()`
    Then `handle.commit()` fails with InvalidRequestError saying "too late"
    And `heard.slice(2)` is `["afterRollback", "afterRollback"]`

  Scenario: Disposing of a session rolls it back and lets its objects go
    Given item is `session.add(new Item({ id: 5, name: "cap" }))`
    And user is `await session.getOne(User, 1)`
    When I run `session[Symbol.asyncDispose]()`
    Then `[inspect(item).status, inspect(user).status, await names()]` is `["transient", "detached", "pen ink"]`

  Scenario: A session's mistakes are named
    Then `new Session(engine, { criteria: [selectInLoad(User.c.orders)] })` fails with ArgumentError
    And `new Session(engine, { criteria: [withLoaderCriteria(Item, Item.c.id.gt(0)), selectInLoad("*")] })` fails with ArgumentError saying "withLoaderCriteria()"
    And `new Session(engine, untyped({ flush: true }))` fails with ArgumentError saying "A session"
    And `new Session(engine, untyped({ autoflush: 1 }))` fails with ArgumentError saying "autoflush must be one of: true, false"
    And `new Session(engine, untyped({ autocommit: 1 }))` fails with ArgumentError saying "autocommit must be one of: true, false"
    And `new Session(engine, untyped({ expireOnCommit: 1 }))` fails with ArgumentError saying "expireOnCommit must be one of: true, false, "stale""
    And `new Session(engine, untyped({ readOnly: 1 }))` fails with ArgumentError saying "readOnly"
    And `new Session(engine, { timeout: -1 })` fails with ArgumentError saying "timeout"
    And `sessionFactory(engine, untyped({ autoflush: 1 }))` fails with ArgumentError saying "autoflush"
    And `session.addAll(untyped(new Item({})))` fails with ArgumentError saying "addAll() takes an array"
    And `session.addAll(untyped(undefined))` fails with ArgumentError saying "addAll() takes an array"
    And `session.begin(untyped({ retry: 1 }))` fails with ArgumentError saying "begin()"
    And `session.begin(untyped({ readOnly: 1 }))` fails with ArgumentError saying "readOnly"
    And `session.transaction(() => {}, untyped({ tries: 1 }))` fails with ArgumentError saying "transaction()"
    And `session.transaction(() => {}, untyped({ isolationLevel: "any" }))` fails with ArgumentError saying "isolationLevel"
    And `session.transaction(untyped(1))` fails with ArgumentError saying "transaction()"
    And `session.savepoint(untyped(1))` fails with ArgumentError saying "savepoint()"
    And `session.noAutoflush(untyped(1))` fails with ArgumentError saying "noAutoflush()"
    And `untyped(session).merge(new Item({}), new Item({}))` fails with ArgumentError saying "merge()"
    And `untyped(session).upsert(Item, {}, {}, {})` fails with ArgumentError saying "upsert()"
    And `untyped(session).query()` fails with ArgumentError saying "query()"
    And `session.inTransaction` is `false`

  Scenario: A frame with options is refused after a write, and begins anew after a read
    Given I run `session.add(new Item({ id: 5, name: "cap" }))`
    And I run `session.flush()`
    Then `session.transaction(() => {}, { isolationLevel: "serializable" })` fails with InvalidRequestError saying "uncommitted writes"
    And `session.transaction(() => {}, { readOnly: false })` fails with InvalidRequestError saying "uncommitted writes"
    And `session.transaction(() => {}, { retry: 2 })` fails with InvalidRequestError saying "uncommitted writes"
    And `await session.transaction(() => names())` is `"pen ink cap"`
    When I run `names()`
    Then `session.transaction(() => session.add(new Item({ id: 6 })), { readOnly: true })` fails with AlkahestError
    And `await names()` is `"pen ink cap"`

  Scenario: A frame joins a transaction whose options it repeats, or leaves unsaid
    Given nested is `(outer, inner, own = session) => own.transaction(() => own.transaction(() => "ran", inner), outer)`
    And serializable is `untyped({ isolationLevel: "serializable" })`
    Then `await nested(serializable, serializable)` is `"ran"`
    And `await nested(serializable, {})` is `"ran"`
    And `await nested({ readOnly: true }, { readOnly: true })` is `"ran"`
    And `await nested({}, { ...serializable, readOnly: true }, newSession({ ...serializable, readOnly: true }))` is `"ran"`
    And `nested({}, serializable)` fails with InvalidRequestError saying "other options"
    And `nested(serializable, { isolationLevel: "read committed" })` fails with InvalidRequestError saying "other options"
    And `nested({ readOnly: false }, { readOnly: true }, newSession({ readOnly: true }))` fails with InvalidRequestError saying "other options"

  Scenario: The outermost frame waits for the frames that joined it, though nobody awaits them
    When I run:
      """js
      const later = (id, then) =>
        session.transaction(async () => {
          await sleep(5);
          session.add(new Item({ id, name: `n${id}` }));
          then?.();
        });
      await session.transaction(() => void later(5, () => void later(6)));
      """
    Then `[session.inTransaction, await names(newSession())]` is `[false, "pen ink n5 n6"]`
    When I run:
      """js
      let failure;
      const outer = session.transaction(() => {
        failure = caught(later(7, () => { throw new RangeError("late"); }));
      });
      return [await caught(outer), await failure].map(({ name }) => name);
      """
    Then the result is `["PendingRollbackError", "RangeError"]`
    And `await names()` is `"pen ink n5 n6"`

  @requires:savepoints
  Scenario: A frame that fails after its savepoint was released dooms the transaction
    When I run:
      """js
      const nested = await session.beginNested();
      await caught(
        session.transaction(async () => {
          session.add(new Item({ id: 5, name: "cap" }));
          await nested.commit();
          throw new RangeError("late");
        }),
      );
      """
    Then `session.isActive` is `false`
    And `session.commit()` fails with PendingRollbackError saying "late"

  @requires:savepoints
  Scenario: A savepoint that is open keeps an autocommit session from committing, and a frame joins it
    Given session is `newSession({ autocommit: true })`
    When I run:
      """js
      const nested = await session.beginNested();
      await session.transaction(() => session.add(new Item({ id: 5, name: "cap" })));
      await session.flush();
      await nested.rollback();
      await caught(
        session.savepoint(async () => {
          session.add(new Item({ id: 6, name: "hat" }));
          await session.flush();
          throw new RangeError("undone");
        }),
      );
      await session.savepoint(() => session.add(new Item({ id: 7, name: "nib" })));
      """
    Then `[session.inTransaction, await names()]` is `[false, "pen ink nib"]`

  Scenario: In an autocommit session, a listener's query does not end the flush's transaction
    Given session is `newSession({ autocommit: true })`
    And I run `Item.on("afterInsert", async () => { await names(session); throw new RangeError("undone"); })`
    When I run `session.add(new Item({ id: 5, name: "cap" }))`
    Then `session.flush()` fails with RangeError
    And `await names()` is `"pen ink"`
    When I run `session.flush()`
    Then `session.inTransaction` is `false`

  Scenario: An autocommit session keeps its transaction while a stream is open
    Given session is `newSession({ autocommit: true })`
    When I run:
      """js
      const seen = [];
      for await (const [item] of await session.stream(select(Item).orderBy(Item.c.id))) {
        await session.flush();
        seen.push(item.name, session.inTransaction);
      }
      return seen.slice(0, 3);
      """
    Then the result is `["pen", true, "ink"]`
    And `session.inTransaction` is `false`

  @requires:savepoints
  Scenario: A savepoint that is lost takes the whole transaction with it
    Given I run:
      """js
      const lose = () => session.execute(sql`ROLLBACK`);
      """
    When I run:
      """js
      const item = session.add(new Item({ id: 5, name: "cap" }));
      const nested = await session.beginNested();
      await lose();
      await nested.rollback();
      """
    Then `[session.isActive, inspect(item).status]` is `[false, "transient"]`

  @requires:savepoints
  Scenario: A session on a connection may name the isolation level that its transaction has
    Given connection is `await connect()`
    And I run `connection.begin({ isolationLevel: "serializable" })`
    Then `await names(new Session(connection, { isolationLevel: "serializable" }))` is `"pen ink"`
    And I run `connection.rollback()`

  Scenario: Listeners may use another session, and work that they leave for later takes its turn
    Given other is `newSession()`
    And order is `untyped([])`
    When I run:
      """js
      let later;
      other.on("beforeCommit", () => session.query(Item).count().then(() => order.push("inner")));
      const stop = session.on("beforeCommit", async () => {
        await other.commit();
        later = sleep(1).then(() => session.query(Item).count()).then(() => order.push("later"));
      });
      session.on("afterCommit", () => sleep(20).then(() => order.push("after")));
      await session.commit();
      stop();
      await later;
      """
    Then `order` is `["inner", "after", "later"]`

  Scenario: A listener that never stops changing objects is stopped after 100 flushes
    Given user is `await session.getOne(User, 1)`
    And I run `session.on("afterFlush", () => void (user.age += 1))`
    When I run `user.age = 0`
    Then `session.flush()` fails with FlushError saying "after 100 flushes"
    And `user.age` is `100`

  Scenario: Strict expiry spares a change that was made while the commit was under way
    Given session is `newSession({ expireOnCommit: true })`
    And I run `const [a, b] = await session.query(User).orderBy(User.c.id).all()`
    When I run:
      """js
      b.age = 1;
      await session.flush();
      const stop = engine.on("commit", () => void (a.age = 77));
      await session.commit();
      stop();
      """
    Then `a.age` is `77`
    And `b.age` fails with NotLoadedError

  @requires:savepoints
  Scenario: A failure in a savepoint that is lost fails the whole transaction
    When I run:
      """js
      const item = session.add(new Item({ id: 5, name: "cap" }));
      await session.beginNested();
      await session.execute(sql`ROLLBACK`);
      await caught(session.transaction(() => Promise.reject(new RangeError("late"))));
      """
    Then `[session.isActive, inspect(item).status]` is `[false, "transient"]`
