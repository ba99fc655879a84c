Feature: Events of a session
  A session tells of each flush that has something to write, and of the end of its whole transaction. A savepoint's end
  is not the transaction's, and is not announced.

  Background:
    Given the "users" models
    And heard is `untyped([])`
    And I run:
      """js
      for (const name of ["beforeFlush", "afterFlush", "beforeCommit", "afterCommit", "afterRollback"])
        session.on(untyped(name), () => heard.push(name));
      const user = await session.getOne(User, 1);
      """
    And writes to "users, items" are expected

  Scenario Outline: The listeners of a session hear <heard> for <what>
    When I run `<code>`
    Then `heard` is `<heard>`

    Examples:
      | what                   | code                                                                  | heard                                                        |
      | a flush of nothing     | await session.flush()                                                 | []                                                           |
      | a flush                | (user.age = 1), await session.flush()                                 | ["beforeFlush", "afterFlush"]                                |
      | an autoflush           | (user.age = 1), await session.query(Item).all()                       | ["beforeFlush", "afterFlush"]                                |
      | a commit of a change   | (user.age = 1), await session.commit()                                | ["beforeCommit", "beforeFlush", "afterFlush", "afterCommit"] |
      | a commit of nothing    | await session.commit()                                                | ["beforeCommit", "afterCommit"]                              |
      | a rollback             | await session.rollback()                                              | ["afterRollback"]                                            |
      | a flush that fails     | session.add(new Item({ id: 1 })), await caught(() => session.flush()) | ["beforeFlush"]                                              |

    @requires:savepoints
    Examples:
      | what                   | code                                                                  | heard                                                        |
      | a savepoint's commit   | await (await session.beginNested()).commit()                          | []                                                           |
      | a savepoint's rollback | await (await session.beginNested()).rollback()                        | []                                                           |

  Scenario: What a beforeFlush listener changes is written by the same flush
    Given I run `session.on("beforeFlush", (own) => own.dirty.forEach((each) => (untyped(each).name = "stamped")))`
    When I run `user.age = 1`
    And I run `session.flush()`
    Then the writes were:
      | UPDATE | users | name, age |
    And 1 statement was sent

  Scenario Outline: What a listener of <event> adds is committed too
    Given item is `new Item({ id: 9 })`
    And I run `session.on("<event>", async (own) => void (await sleep(0), own.add(item)))`
    When I run `user.age = 1`
    Then after commit table "items" holds:
      | id |
      | 1  |
      | 2  |
      | 9  |

    Examples:
      | event        |
      | afterFlush   |
      | beforeCommit |

  Scenario: A beforeCommit listener that throws stops the commit
    Given stop is `session.on("beforeCommit", () => Promise.reject(new RangeError("No.")))`
    When I run `session.transaction(() => void (user.age = 1))`
    Then it fails with RangeError
    And no COMMIT was sent
    And `user.age` is `30`

  Scenario: An afterRollback listener finds the objects repaired
    Given I run `session.on("afterRollback", () => heard.push(user.age))`
    When I run `session.query(User).update({ age: 1 })`
    And I run `session.rollback()`
    Then `heard` is `["afterRollback", 30]`

  Scenario: A listener that makes a change after every flush is stopped by an error
    Given I run `session.on("afterFlush", () => void (user.age = Number(user.age) + 1))`
    When I run `user.age = 0`
    Then `session.flush()` fails with FlushError saying "listener"

  Scenario: A session refuses a listener for an event that it does not have
    Then `session.on(untyped("beforeFlushing"), () => undefined)` fails with ArgumentError saying "beforeFlush"
