Feature: Locking rows
  withForUpdate locks the rows that a query reads until its transaction ends, and the objects then show those rows as
  they are now.

  Background:
    Given the "users" models

  @QRY-73
  Scenario Outline: Each database has its own words for a lock
    When I run `session.query(User.c.id).withForUpdate(<options>).compile(<flavor>).sql`
    Then the result matches `/FROM .users.<clause>$/`

    Examples:
      | flavor            | options              | clause                    |
      | postgresqlDialect | {}                   | \sFOR UPDATE              |
      | postgresqlDialect | { read: true }       | \sFOR SHARE               |
      | postgresqlDialect | { noWait: true }     | \sFOR UPDATE NOWAIT       |
      | postgresqlDialect | { skipLocked: true } | \sFOR UPDATE SKIP LOCKED  |
      | mysqlDialect      | { read: true }       | \sLOCK IN SHARE MODE      |
      | sqliteDialect     | {}                   |                           |

  @QRY-74 @requires:rowLocks
  Scenario: A locked row is refused at once with noWait, and granted after the commit
    Given other is `newSession()`
    And wanted is `other.query(User).filterBy({ id: 1 }).withForUpdate({ noWait: true })`
    And I run `await session.query(User).filterBy({ id: 1 }).withForUpdate().one()`
    When I run `await wanted.one()`
    Then it fails with LockTimeoutError
    When I run:
      """js
      await Promise.all([session.commit(), other.rollback()]);
      return (await wanted.one()).name;
      """
    Then the result is `"alpha"`

  @requires:rowLocks
  Scenario: skipLocked passes over the locked rows
    Given I run `await session.get(User, 1, { withForUpdate: true })`
    When I run `await newSession().query(User).orderBy(User.c.id).withForUpdate({ skipLocked: true }).first()`
    Then `result?.id` is `2`

  @requires:lockingReads
  Scenario: A locking read renews an object that the session has already
    Given user is `await session.getOne(User, 1)`
    And another connection runs "UPDATE users SET age = 31 WHERE id = 1"
    When I run `await session.query(User).filterBy({ id: 1 }).withForUpdate().one()`
    Then the result is `user`
    And `user.age` is `31`

  @requires:lockingReads
  Scenario: A lock goes with a joined load and a limit
    When I run `await session.query(User).options(joinedLoad(User.c.addresses)).orderBy(User.c.id).withForUpdate().all()`
    Then `result.map((user) => user.addresses.length)` is `[1, 3, 0]`
    And `(await session.query(User).options(joinedLoad(User.c.orders)).orderBy(User.c.id).withForUpdate().first())?.orders.length` is `1`
