Feature: A session's options on a given connection

  A session that is made on a connection honours its options there too, or refuses them. They bind the session alone, and
  not the connection's other users.

  Background:
    Given the "users" models
    And connection is `await connect()`

  Scenario: The signal of a session on a given connection stops its statements
    Given stopped is `new Session(connection, { signal: AbortSignal.abort() })`
    Then `stopped.query(User).count()` fails with CancelledError
    When I run `await stopped.close()`
    Then `(await connection.execute(select(count()).selectFrom(User))).scalar()` is `3`

  @requires:savepoints
  Scenario: A session can be read-only inside a transaction that is not
    Given I run `await connection.execute(update(User).set({ age: 1 }))`
    And reader is `new Session(connection, { readOnly: true })`
    Then `await reader.query(User).filterBy({ age: 1 }).count()` is `3`
    And `reader.query(User).update({ age: 2 })` fails with InvalidRequestError saying "read-only"

  Scenario: A session cannot have another isolation level than the transaction that it joins
    Given I run `await connection.begin()`
    Then `new Session(connection, { isolationLevel: "serializable" }).query(User).count()` fails with InvalidRequestError saying "isolationLevel"
