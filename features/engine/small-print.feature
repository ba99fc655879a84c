Feature: The small print of engines and results

  Options are checked as the engine is made, and a stream or a result behaves at its edges as it does in the middle.

  Background:
    Given the "core" tables

  Scenario: An engine refuses options of the wrong kind, in its URL too
    Then `createEngine(url, { connectArgs: untyped("ssl") })` fails with ArgumentError saying "connectArgs must be an object"
    And `createEngine(url, { poolSize: -1 })` fails with ArgumentError saying "The pool's size must be a whole number, 1 or more"
    And `createEngine(url, { logger: untyped("console") })` fails with ArgumentError saying "logger must be a function"
    And `createEngine(url, { replicas: untyped("other") })` fails with ArgumentError saying "replicas must be an array of URLs"
    And `createEngine("postgresql://h/d?connection_limit=many")` fails with ArgumentError saying "The option "connection_limit" must be a whole number, 1 or more"
    And `createEngine("postgresql://h/d?connection_limit=1e1")` fails with ArgumentError saying "The option "connection_limit" must be a whole number, 1 or more"
    And `createEngine("mysql://h/d?ssl=maybe")` fails with ArgumentError saying "The option "ssl" must be true or false"
    And `createMockEngine("mysql://", untyped(undefined))` fails with ArgumentError saying "createMockEngine() takes a URL, then a function"
    And `createMockEngine("mysql://", () => {}).execute(untyped("SELECT 1"))` fails with ArgumentError saying "execute() takes a statement, not a string"

  Scenario: A stream of no rows has no first row, and one that is left early is done
    Given streaming is `(/** @type {any} */ least) => engine.stream(select(users.c.id).where(users.c.id.gt(least)))`
    Then `await (await streaming(9)).first()` is `null`
    And `streaming(9).then((/** @type {any} */ stream) => stream.one())` fails with NoResultError saying "No row was found, where one was required"
    And `await (await streaming(0))[Symbol.asyncIterator]().return()` is `{ done: true, value: undefined }`
    And `engine.pool.checkedOut` is `0`

  Scenario: A negation is bracketed where it is an operand
    Then `(await engine.execute(select(not(users.c.active).isNull(), not(users.c.active).eq(false)).where(users.c.id.eq(1)))).one()` is `[false, true]`

  Scenario: A subquery that is correlated by name keeps a stated FROM that is its own
    Given counted is `select(count()).selectFrom(users, addresses).where(addresses.c.userId.eq(users.c.id)).correlate(users)`
    Then `(await engine.execute(select(users.c.id, counted).orderBy(users.c.id))).all()` is `[[1, 1], [2, 3], [3, 0]]`
