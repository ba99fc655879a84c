Feature: The session of a soup
  All of a soup's work goes through one session: the one that it was given, or else its engine's shared one. Nothing
  lasts until that session commits.

  Background:
    Given the "core" tables

  @SOU-37
  Scenario: Soups share one scoped session, which autoflushes and commits only when told to
    Given db is `await soup(engine)`
    And other is `await soup(engine)`
    And writes to "items" are expected
    Then `[db.session === soupSession(engine), other.session === db.session]` is `[true, true]`
    And `db.session instanceof ScopedSession` is `true`
    When I run `db.items.insert({ name: "cap" })`
    Then `await other.items.count()` is `3`
    When I run `await db.rollback()`
    Then `await db.items.count()` is `2`
    When I run:
      """js
      db.items.insert({ name: "hat" });
      await other.commit();
      """
    Then table "items" holds:
      | name |
      | pen  |
      | ink  |
      | hat  |

  @SOU-38
  Scenario: A session that is given to a soup does all its work
    Given db is `await soup(engine, { session })`
    When alpha is `await db.users.filterBy({ id: 1 }).one()`
    Then `[db.session === session, session.has(alpha)]` is `[true, true]`
    And `await session.get(db.users, 1)` is `alpha`
    And `soup(newEngine(), { session })` fails with ArgumentError saying "another engine"
    And `soup(engine, { session: untyped({}) })` fails with ArgumentError saying "session"

  @SOU-39
  Scenario: With an autocommit session, a soup's flush is permanent
    Given db is `await soup(engine, { session: newSession({ autocommit: true }) })`
    When I run:
      """js
      db.items.insert({ name: "cap" });
      await db.flush();
      await db.rollback();
      """
    Then table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |

  @SOU-40
  Scenario Outline: A soup's flush, expunge and <all> act on its session
    Given db is `await soup(engine, { session })`
    And cap is `db.items.insert({ name: "cap" })`
    And alpha is `await session.noAutoflush(() => db.users.filterBy({ id: 1 }).one())`
    When I run `await db.flush()`
    Then the writes were:
      | INSERT | items |
    When I run `db.expunge(cap)`
    Then `[session.has(cap), session.has(alpha)]` is `[false, true]`
    When I run `db.<all>()`
    Then `[...session]` is `[]`

    Examples:
      | all        |
      | expungeAll |
      | clear      |

  @SOU-41 @SOU-42
  Scenario: SQL text and the connection work inside the soup's transaction
    Given db is `await soup(engine, { session })`
    And I run `db.items.insert({ name: "cap" })`
    And writes to "items" are expected
    When I run `(await db.execute("SELECT name FROM items WHERE id >= :least ORDER BY id", { least: 2 })).all()`
    Then the result is `[["ink"], ["cap"]]`
    When held is `await db.connection()`
    Then `held` is `await session.connection()`
    And `(await held.execute(select(count()).selectFrom(db.items))).scalar()` is `3`
    And `(await held.executeDriverSql("SELECT name FROM items WHERE id > 2")).scalar()` is `"cap"`
    When I run `await db.rollback()`
    Then `await db.items.count()` is `2`

  @SOU-38
  Scenario: With a scoped session, each scope's work goes through its own
    Given sessions is `scopedSession(engine)`
    And db is `await soup(engine, { session: sessions })`
    When I run:
      """js
      const load = () => sessions.run(async (own) => {
        const alpha = await db.users.filterBy({ id: 1 }).one();
        return { alpha, isOwn: own.has(alpha) };
      });
      const [first, second] = await Promise.all([load(), load()]);
      """
    Then `[first.isOwn, second.isOwn, first.alpha === second.alpha]` is `[true, true, false]`
    And `db.users.insert({ name: "delta" })` fails with NoScopeError
