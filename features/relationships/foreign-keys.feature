Feature: A foreign key beside its relationship
  Assigning the key does not touch the relationship. Assigning the relationship sets the key at the flush.

  Background:
    Given the "users" models
    And writes to "addresses" are expected

  @REL-26
  Scenario: A relationship that was read keeps its value until the commit
    Given table "addresses" also holds:
      | id |
      | 5  |
    And address is `await session.getOne(Address, 5)`
    Then `await address.$load("user")` is `null`
    When I run `address.userId = 1`
    Then `await address.$load("user")` is `null`
    When I run `session.flush()`
    Then `await address.$load("user")` is `null`
    When I run `session.commit()`
    Then `await address.$load("user")` is `await session.getOne(User, 1)`

  @REL-27
  Scenario: Expiring the relationship makes it follow the key
    Given address is `await session.getOne(Address, 1, { options: [joinedLoad(Address.c.user)] })`
    When I run `address.userId = 2`
    And I run `session.expire(address, ["user"])`
    Then `await address.$load("user")` is `await session.getOne(User, 2)`

  @REL-28
  Scenario: Reading a pending object's reference loads nothing
    Given address is `session.add(new Address({ userId: 1 }))`
    When I run `address.user`
    Then the result is `null`
    And no SQL was sent
    When I run `session.flush()`
    Then `await address.$load("user")` is `await session.getOne(User, 1)`

  Scenario Outline: $load follows a pending object's foreign key, with autoflush <autoflush>
    Given session is `newSession({ autoflush: <autoflush> })`
    And address is `session.add(new Address({ id: 9, userId: 1 }))`
    When I run `address.$load("user")`
    Then the result is `await session.getOne(User, 1)`
    And `address.user` is `result`
    When I run `address.userId = 3`
    Then after commit table "addresses" holds:
      | id | user_id |
      | 1  | 1       |
      | 2  | 2       |
      | 3  | 2       |
      | 4  | 2       |
      | 9  | 3       |

    Examples:
      | autoflush |
      | true      |
      | false     |

  @REL-29
  Scenario: The relationship sets the key, and wins over one assigned by hand
    Given I run:
      """js
      const gamma = await session.getOne(User, 3);
      const [first, second, third] = await session.query(Address).orderBy(Address.c.id).all();
      """
    When I run:
      """js
      first.user = gamma;
      second.userId = 1;
      second.user = gamma;
      third.user = gamma;
      third.userId = 1;
      await session.flush();
      """
    Then `[first.userId, second.userId, third.userId]` is `[3, 3, 3]`
    And after commit table "addresses" holds:
      | id | user_id |
      | 1  | 3       |
      | 2  | 3       |
      | 3  | 3       |
      | 4  | 2       |
