Feature: A relationship that follows its foreign key
  Assigning a foreign key leaves a loaded relationship as it was. expireOnKeyChange makes it follow at once.

  Background:
    Given the "users" models
    And beta is `await session.getOne(User, 2, { options: [selectInLoad(User.c.addresses).joinedLoad(Address.c.user)] })`
    And address is `beta.addresses[0]`

  @REL-30
  Scenario Outline: A reference follows its key straight away to a parent that the session has, under a rule on <target>
    Given alpha is `await session.getOne(User, 1, { options: [selectInLoad(User.c.addresses)] })`
    And I run `expireOnKeyChange(<target>)`
    When I run `address.userId = 1`
    Then `address.user` is `alpha`
    And `[alpha.addresses.length, beta.addresses.length]` is `[2, 2]`
    And no SQL was sent
    When I run `await session.flush()`
    Then the writes were:
      | UPDATE | addresses | user_id |
    When I run `await session.rollback()`
    Then `[address.userId, address.user, alpha.addresses.length]` is `[2, beta, 1]`

    Examples:
      | target         |
      | Address.c.user |
      | Address        |
      | registry       |

  @REL-30
  Scenario: A reference whose key names a parent that the session lacks is left to $load
    Given I run `expireOnKeyChange(Address.c.user)`
    And writes to "addresses" are expected
    When I run `address.userId = 1`
    Then `address.user` fails with NotLoadedError
    And `await address.$load("user")` matches `{ id: 1, name: "alpha" }`
    And `(await beta.$load("addresses")).length` is `2`

  @REL-30
  Scenario: A null key reads as no parent
    Given I run `expireOnKeyChange(Address.c.user)`
    When I run `address.userId = null`
    Then `address.user` is `null`

  @REL-30
  Scenario: A key wins over an earlier assignment of the relationship
    Given I run `expireOnKeyChange(Address.c.user)`
    And gamma is `await session.getOne(User, 3, { options: [selectInLoad(User.c.addresses)] })`
    When I run:
      """js
      address.user = gamma;
      address.userId = 1;
      const added = session.add(new Address({ user: gamma }));
      added.userId = 1;
      """
    Then `gamma.addresses` is `[]`
    And after commit table "addresses" holds:
      | id         | user_id |
      | 1          | 1       |
      | 2          | 1       |
      | 3          | 2       |
      | 4          | 2       |
      | `added.id` | 1       |

  @REL-30
  Scenario: expireOnKeyChange can be taken away, and is only for the side with the key
    Given I run `expireOnKeyChange(Address.c.user)()`
    When I run `address.userId = 1`
    Then `address.user` is `beta`
    And `expireOnKeyChange(User.c.addresses)` fails with ArgumentError saying "belongsTo"
