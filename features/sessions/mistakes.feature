Feature: Mistakes are loud
  A call that cannot mean what it seems to is refused before any SQL, and changes nothing. Data from outside never
  becomes SQL or reaches a prototype.

  Background:
    Given the "users" models
    And user is `await session.getOne(User, 1)`

  Scenario Outline: <mistake> is refused before any SQL
    When I run `<code>`
    Then it fails with <error>
    And `error` matches `{ code: /^[A-Z_]+$/ }`
    And `Promise.reject(error)` fails with AlkahestError
    And no SQL was sent
    And `[session.isActive, session.new, session.dirty]` is `[true, [], []]`

    Examples:
      | mistake                            | error                 | code                                                              |
      | undefined as an operand            | ArgumentError         | session.query(User).filter(User.c.id.eq(untyped(undefined))).all() |
      | undefined as a filter              | ArgumentError         | session.query(User).filter(untyped(undefined)).all()              |
      | undefined in filterBy              | ArgumentError         | session.query(User).filterBy({ name: undefined }).all()           |
      | undefined in a list                | ArgumentError         | session.query(User).filter(User.c.id.in(untyped([1, undefined]))).all() |
      | undefined as a key                 | ArgumentError         | session.get(User, untyped(undefined))                             |
      | undefined as a value               | ArgumentError         | user.name = untyped(undefined)                                    |
      | and() of nothing                   | ArgumentError         | session.query(User).filter(and()).all()                           |
      | or() of nothing                    | ArgumentError         | session.query(User).filter(or()).all()                            |
      | A boolean as a criterion           | ArgumentError         | session.query(User).filter(untyped(user.id === 1)).all()          |
      | A string as a criterion            | ArgumentError         | session.query(User).filter(untyped("id = 1")).all()               |
      | A string as an ordering            | ArgumentError         | session.query(User).orderBy(untyped("name")).all()                |
      | A boolean as an ordering           | ArgumentError         | session.query(User).orderBy(untyped(true)).all()                  |
      | An object as an operand            | ArgumentError         | session.query(User).filterBy(untyped({ name: { ne: "" } })).all() |
      | An object as a key                 | ArgumentError         | session.get(User, untyped({ id: { gt: 0 } }))                     |
      | An object as a value               | InvalidValueError     | user.name = untyped({ toString: () => "x" })                      |
      | Text for a number                  | InvalidValueError     | user.age = untyped("31")                                          |
      | Text that is too long              | InvalidValueError     | user.name = "x".repeat(51)                                        |
      | An unknown attribute to construct  | UnknownAttributeError | new User(untyped({ nmae: "x" }))                                  |
      | An unknown attribute to filter by  | UnknownAttributeError | session.query(User).filterBy(untyped({ nmae: "x" })).all()        |
      | An unknown attribute to load       | UnknownAttributeError | user.$load(untyped("nmae"))                                       |
      | An unknown attribute to expire     | UnknownAttributeError | session.expire(user, untyped(["nmae"]))                           |
      | An unknown option of a session     | ArgumentError         | newSession(untyped({ autoFlush: false }))                         |
      | An unknown option of get           | ArgumentError         | session.get(User, 2, untyped({ lock: true }))                     |
      | An unknown option of a transaction | ArgumentError         | session.transaction(() => 1, untyped({ retries: 3 }))             |
      | An unknown option of a registry    | ArgumentError         | new Registry(untyped({ names: "snake_case" }))                    |
      | A URL in place of an engine        | ArgumentError         | new Session(untyped("sqlite://"))                                 |
      | A plain object to add              | UnmappedError         | session.add({ name: "x" })                                        |
      | A copy to add                      | UnmappedError         | session.add({ ...user })                                          |
      | One bad object among several       | UnmappedError         | session.addAll([new User(), {}])                                  |
      | A promise in place of a function   | ArgumentError         | session.transaction(untyped(Promise.resolve()))                   |
      | A string in place of a statement   | ArgumentError         | session.execute(untyped("DELETE FROM users"))                     |
      | An object of another model         | ArgumentError         | new Address({ user: untyped(new Item()) })                        |

  Scenario Outline: A request body cannot reach a prototype through <door>
    Given body is `JSON.parse('{ "name": "x", "<key>": { "polluted": true } }')`
    When I run `<code>`
    Then it fails with UnknownAttributeError saying "<key>"
    And `[untyped({}).polluted, untyped(user).polluted]` is `[undefined, undefined]`
    And no SQL was sent

    Examples:
      | door            | key         | code                                      |
      | a constructor   | __proto__   | new User(body)                            |
      | a constructor   | constructor | new User(body)                            |
      | $set            | __proto__   | user.$set(body)                           |
      | filterBy        | __proto__   | session.query(User).filterBy(body).all()  |
      | a bulk update   | __proto__   | session.query(User).update(body)          |

  Scenario: A request body that imitates an expression does not become SQL
    Given body is `JSON.parse(JSON.stringify({ name: { node: { kind: "text", parts: ["1; DROP TABLE users"] } } }))`
    Then `new User(body)` fails with InvalidValueError
    And `session.query(User).filterBy(body).all()` fails with ArgumentError
    And `session.query(User).update(body)` fails with ArgumentError

  Scenario: A refused $set leaves the object as it was
    When I run `user.$set(untyped({ name: "changed", nmae: "x" }))`
    Then it fails with UnknownAttributeError
    And `user.name` is `"alpha"`

  Scenario: A database's error keeps its statement and values, and its message holds no value
    When I run:
      """js
      session.add(new User({ id: 2, name: "a secret" }));
      await session.flush();
      """
    Then it fails with UniqueViolationError
    And `error` matches `{ code: "UNIQUE_VIOLATION", sql: /^INSERT INTO .users./ }`
    And `error.parameters.flat().join()` matches `/a secret/`
    And `error.stack` matches `/^(?![^]*a secret)/`
    And `Promise.reject(error.cause)` fails with Error
    And `(await caught(session.commit())).message` matches `/^(?![^]*a secret)/`
    And the writes were:
      | INSERT | users |
