Feature: A commit makes objects stale, not empty
  After a commit, objects keep their values and stay readable. The next get, query or $load that meets one brings it up
  to date.

  Background:
    Given the "users" models

  @SES-06
  Scenario Outline: An object keeps its values after a commit, and <reader> refreshes it
    Given user is `await session.getOne(User, 1)`
    And I run `await session.commit()`
    And another connection runs "UPDATE users SET name = 'renamed' WHERE id = 1"
    Then `[user.name, inspect(user).stale]` is `["alpha", true]`
    When I run `await <code>`
    Then `[user.name, inspect(user).stale]` is `["renamed", false]`
    And 1 SELECT was sent
    When I run `await user.$load("name")`
    Then no SQL was sent

    Examples:
      | reader  | code                      |
      | get     | session.get(User, 1)      |
      | a query | session.query(User).all() |
      | $load   | user.$load("name")        |

  @SES-06
  Scenario: With expireOnCommit, the values are dropped
    Given session is `newSession({ expireOnCommit: true })`
    And user is `await session.getOne(User, 1)`
    When I run `await session.commit()`
    Then `user.name` fails with NotLoadedError
    And `{ ...user }` is `{ id: 1 }`
    And `await user.$load("name")` is `"alpha"`
    And `user.age` is `30`
    And 1 SELECT was sent

  @SES-06
  Scenario: With expireOnCommit off, nothing is read again
    Given session is `newSession({ expireOnCommit: false })`
    And user is `await session.getOne(User, 1)`
    When I run:
      """js
      await session.commit();
      return [await user.$load("name"), await session.get(User, 1)];
      """
    Then the result is `["alpha", user]`
    And no SQL was sent

  Scenario: A stale collection is the same array once it is refreshed
    Given user is `await session.getOne(User, 1)`
    And list is `await user.$load("addresses")`
    And I run `await session.commit()`
    And another connection runs "UPDATE addresses SET user_id = 1 WHERE id = 2"
    Then `user.addresses` matches `[{ id: 1 }]`
    When I run `await user.$load("addresses")`
    Then `list` matches `[{ id: 1 }, { id: 2 }]`
    And `list === user.addresses` is `true`

  Scenario: Assigning a stale attribute the value that it shows still writes it
    Given user is `await session.getOne(User, 3)`
    And I run `await session.commit()`
    And another connection runs "UPDATE users SET name = 'theirs', age = 1 WHERE id = 3"
    When I run `user.name = "gamma"`
    Then after commit table "users" holds:
      | name  | age |
      | alpha | 30  |
      | beta  | 20  |
      | gamma | 1   |

  Scenario: A refresh keeps an unflushed change, and renews the rest
    Given session is `newSession({ autoflush: false })`
    And user is `await session.getOne(User, 1)`
    And I run `await session.commit()`
    And another connection runs "UPDATE users SET name = 'theirs', age = 1 WHERE id = 1"
    When I run:
      """js
      user.name = "mine";
      await session.query(User).all();
      """
    Then `user` matches `{ name: "mine", age: 1 }`

  Scenario: A stale object whose row is gone is not found
    Given user is `await session.getOne(User, 3)`
    And I run `await session.commit()`
    And another connection runs "DELETE FROM users WHERE id = 3"
    Then `user.$load("name")` fails with ObjectDeletedError
    And `await session.get(User, 3)` is `null`
    And `session.has(user)` is `false`
