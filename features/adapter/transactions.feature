@adapter
Feature: Transactions, savepoints and locks
  A rollback undoes exactly the work of its transaction or savepoint. A lock holds until the transaction ends, and a
  lost connection never passes for a commit.

  Background:
    Given the "core" tables
    And writes to "items, users" are expected
    And connection is `await connect()`
    And adding is `(/** @type {number} */ id) => insert(items).values({ id, name: "new" })`
    And added is `select(items.c.id).where(items.c.id.gt(2)).orderBy(items.c.id)`
    And first is `select(users.c.id).where(users.c.id.eq(1))`

  Scenario Outline: Rollback undoes <what>
    Given before is `await plainSql("SELECT * FROM users ORDER BY id")`
    When I run:
      """js
      await connection.execute(<arguments>);
      await connection.rollback();
      """
    Then `await plainSql("SELECT * FROM users ORDER BY id")` is `before`
    And `(await connection.execute(select(count(), sum(users.c.age)))).one()` is `[3, 90]`

    Examples:
      | what            | arguments                                                    |
      | an update       | update(users).set({ age: 1 })                                |
      | a delete        | deleteFrom(users).where(users.c.id.eq(3))                    |
      | a batch         | update(users).set({ age: param("n") }), [{ n: 1 }, { n: 2 }] |
      | a write in text | text("UPDATE users SET age = 1")                             |

  Scenario: A second transaction on one connection can be rolled back after the first was committed
    When I run:
      """js
      await connection.execute(adding(3));
      await connection.commit();
      await connection.execute(adding(4));
      await connection.rollback();
      """
    Then `(await engine.execute(added)).all()` is `[[3]]`

  @requires:savepoints
  Scenario Outline: Rolling back the <which> of two nested savepoints undoes just what followed it
    When I run:
      """js
      await connection.execute(adding(3));
      const outer = await connection.beginNested();
      await connection.execute(adding(4));
      const inner = await connection.beginNested();
      await connection.execute(adding(5));
      await <which>.rollback();
      await connection.execute(adding(6));
      await connection.commit();
      """
    Then `(await engine.execute(added)).scalars().all()` is `<ids>`

    Examples:
      | which | ids       |
      | inner | [3, 4, 6] |
      | outer | [3, 6]    |

  @requires:transactionalDdl
  Scenario: Rollback undoes DDL
    When I run:
      """js
      await connection.execute(adding(3));
      await connection.execute(createTable(new Catalog().table("drafts", { id: t.integer() })));
      await connection.rollback();
      """
    Then `await inspect(engine).hasTable("drafts")` is `false`
    And `(await engine.execute(added)).all()` is `[]`

  @requires:concurrentWriters
  Scenario: Two transactions write different rows at once, and end apart
    Given other is `await connect()`
    When I run:
      """js
      await connection.execute(adding(3));
      await other.execute(adding(4));
      await other.commit();
      await connection.rollback();
      """
    Then `(await engine.execute(added)).all()` is `[[4]]`

  @requires:isolationLevels
  Scenario: An isolation level does not leak into the connection's next transaction
    Given I run:
      """js
      const seesCommits = async (/** @type {number} */ id, /** @type {object} */ options) => {
        await connection.begin(options);
        await connection.execute(added);
        await engine.execute(adding(id));
        const seen = (await connection.execute(added)).scalars().all().includes(id);
        await connection.commit();
        return seen;
      };
      const usual = await seesCommits(3, {});
      """
    Then `await seesCommits(4, { isolationLevel: usual ? "repeatable read" : "read committed" })` is `!usual`
    And `await seesCommits(5, {})` is `usual`

  @requires:rowLocks
  Scenario Outline: A row that is locked <how> makes a writer wait until the commit
    # The writer's connection is opened first, or a slow opening would pass for the wait.
    Given I run `await engine.execute(first)`
    And I run `await connection.execute(first.withForUpdate(<options>))`
    When write is `engine.execute(update(users).set({ age: 1 }).where(users.c.id.eq(1)))`
    Then `write` is still waiting
    When I run `await connection.commit()`
    Then `(await write).rowCount` is `1`

    Examples:
      | how        | options        |
      | for update | {}             |
      | for share  | { read: true } |

  @requires:rowLocks
  Scenario: A shared lock lets another reader share it
    Given I run `await connection.execute(first.withForUpdate({ read: true }))`
    Then `(await engine.execute(first.withForUpdate({ read: true, noWait: true }))).all()` is `[[1]]`

  @requires:rowLocks
  Scenario: NOWAIT on a locked row is classified as a lock timeout
    Given I run `await connection.execute(first.withForUpdate())`
    Then `engine.execute(first.withForUpdate({ noWait: true }))` fails with LockTimeoutError

  @requires:rowLocks
  Scenario: SKIP LOCKED leaves a locked row out
    Given I run `await connection.execute(first.withForUpdate())`
    Then `(await engine.execute(select(users.c.id).orderBy(users.c.id).withForUpdate({ skipLocked: true }))).all()` is `[[2], [3]]`

  @requires:lockingReads
  Scenario: A locking read may have an outer join and a limit
    When I run `(await connection.execute(select(users.c.id, addresses.c.id).outerJoin(addresses).orderBy(users.c.id.desc()).limit(1).withForUpdate())).all()`
    Then the result is `[[3, null]]`

  @requires:server @requires:ownSession
  Scenario: A disconnect in a transaction is classified as one, and its writes are gone
    Given I run `await connection.execute(adding(3))`
    When the server closes every connection
    Then `connection.execute(adding(4))` fails with DisconnectError
    When I run `await connection.close()`
    Then `(await newEngine().execute(added)).all()` is `[]`

  @requires:server @requires:ownSession
  Scenario: A commit after a disconnect does not pass for success
    Given I run `await connection.execute(adding(3))`
    When the server closes every connection
    And I run `await connection.commit()`
    Then it fails with DatabaseError
    And `error` matches `{ code: /^(DISCONNECT|COMMIT_OUTCOME_UNKNOWN)$/ }`
