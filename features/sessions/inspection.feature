Feature: What a session knows of an object
  inspect(object) tells an object's key, whether it has changes, and each attribute's values since the last flush. The
  session lists the objects that its next flush will write. Asking sends no SQL.

  Background:
    Given the "users" models
    And user is `await session.getOne(User, 2, { options: [selectInLoad(User.c.addresses), defer(User.c.name)] })`
    And state is `inspect(user)`
    And members is `[...user.addresses]`
    And other is `await session.getOne(Address, 1)`
    And writes to "users, addresses" are expected

  Scenario Outline: The history of <key> after <change>
    When I run `<change>`
    Then `state.history("<key>")` is `{ added: <added>, unchanged: <unchanged>, deleted: <deleted> }`
    And `state.modified` is `<modified>`

    Examples:
      | key       | change                                           | added   | unchanged        | deleted      | modified |
      | age       | user.age = 20                                    | []      | [20]             | []           | false    |
      | age       | (user.age = 1), (user.age = 2)                   | [2]     | []               | [20]         | true     |
      | age       | (user.age = 1), (user.age = 20)                  | []      | [20]             | []           | false    |
      | age       | user.age = null                                  | [null]  | []               | [20]         | true     |
      | age       | (user.age = 1), await session.flush()            | []      | [1]              | []           | false    |
      | name      | user.age = 1                                     | []      | []               | []           | true     |
      | name      | user.name = "b"                                  | ["b"]   | []               | []           | true     |
      | addresses | user.addresses.push(other)                       | [other] | members          | []           | true     |
      | addresses | user.addresses.shift()                           | []      | members.slice(1) | [members[0]] | true     |
      | addresses | user.addresses.push(other), user.addresses.pop() | []      | members          | []           | false    |

  Scenario: All that a new object holds is added, and it has no identity until its flush
    Given fresh is `session.add(new User({ id: 9, age: 1, addresses: [other] }))`
    Then `inspect(fresh).history("age")` is `{ added: [1], unchanged: [], deleted: [] }`
    And `inspect(fresh).history("addresses")` is `{ added: [other], unchanged: [], deleted: [] }`
    And `inspect(fresh).identity` is `null`
    When I run `session.flush()`
    Then `inspect(fresh).identity` is `[9]`

  Scenario: An object's identity is its row's key until a new one is flushed
    When I run `other.id = 9`
    Then `inspect(other).identity` is `[1]`
    When I run `session.flush()`
    Then `inspect(other).identity` is `[9]`

  Scenario: An object is stale after a commit or an expiry, and not for lacking a deferred column or a list
    Then `[state.stale, state.unloaded]` is `[false, ["name", "orders"]]`
    When I run `session.expire(user, ["addresses"])`
    Then `state.stale` is `false`
    When I run `session.expire(user, ["age"])`
    Then `state.stale` is `true`
    When I run `session.commit()`
    Then `inspect(other).stale` is `true`

  Scenario: A session lists each object as new, dirty or deleted, and as just one of those
    Given fresh is `session.add(new User({ id: 9 }))`
    When I run:
      """js
      fresh.age = user.age = other.zip = 1;
      session.delete(other);
      """
    Then `[session.new, session.dirty, session.deleted]` is `[[fresh], [user], [other]]`
    And `[...session]` is `[user, ...members, other, fresh]` in any order
    When I run `session.flush()`
    Then `[session.new, session.dirty, session.deleted]` is `[[], [], []]`
    And `[session.has(other), inspect(other).session]` is `[false, session]`

  Scenario: An object whose only change was expired is no longer dirty
    When I run `user.age = 1`
    And I run `session.expire(user, ["age"])`
    Then `[session.dirty, state.modified]` is `[[], false]`
