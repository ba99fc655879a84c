Feature: Sequences of work that are easy to get wrong
  Each is the shortest form of a fault that the model-based test of the session can find.

  Background:
    Given the "users" models
    And writes to "users, addresses, orders, items, order_items" are expected

  @requires:timelyKeyChecks
  Scenario Outline: An expired object that moves by <side> leaves its former parent's list, and is safe from that parent's deletion
    Given I run `await (await session.getOne(User, 3)).$load("addresses")`
    And former is `await session.getOne(User, 1)`
    And address is `(await former.$load("addresses"))[0]`
    When I run:
      """js
      session.expire(address);
      const next = await session.getOne(User, 3);
      <move>;
      await session.flush();
      """
    Then `former.addresses` is `[]`
    When I run `session.delete(former)`
    Then after commit table "addresses" holds:
      | id | user_id |
      | 1  | 3       |
      | 2  | 2       |
      | 3  | 2       |
      | 4  | 2       |

    Examples:
      | side         | move                         |
      | its own side | address.user = next          |
      | the list     | next.addresses.push(address) |

  Scenario: Emptying a new parent that a rollback left behind does not touch its former child
    Given address is `await session.getOne(Address, 1)`
    And I run `session.expire(address)`
    When I run:
      """js
      const user = session.add(new User({ addresses: [address] }));
      await session.rollback();
      user.addresses = [];
      await session.commit();
      """
    Then nothing was written
    And `await address.$load("user")` matches `{ id: 1 }`

  Scenario: Assigning an unloaded many-to-many list a member that it has inserts no second link
    Given order is `await session.getOne(Order, 1)`
    When I run `order.items = [await session.getOne(Item, 2)]`
    Then after commit table "order_items" holds:
      | order_id | item_id |
      | 1        | 2       |
      | 2        | 2       |

  Scenario: A list that is loaded before the flush leaves out an expired object that has moved
    Given session is `newSession({ autoflush: false })`
    And address is `await session.getOne(Address, 1)`
    And I run `session.expire(address)`
    When I run `address.user = await session.getOne(User, 3)`
    Then `await (await session.getOne(User, 1)).$load("addresses")` is `[]`
