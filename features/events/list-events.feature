Feature: Events for lists

  "append" and "remove" are heard once for each object that joins or leaves a list, whichever side was changed, and whether
  or not the list is loaded. Loading, reordering and a rollback are not heard.

  Background:
    Given the "users" models
    And heard is `/** @type {string[]} */ ([])`
    And I run:
      """js
      User.on("append", (user, key, member) => void heard.push(`${user.id} ${key} +${untyped(member).id}`));
      registry.on("remove", (owner, key, member) => void heard.push(`${untyped(owner).id} ${key} -${untyped(member).id}`));
      """
    And users is `await session.query(User).orderBy(User.c.id).all()`
    And address is `await session.getOne(Address, 1)`

  Scenario Outline: A move is heard once on each list: <way>, <state>
    Given I run `await Promise.all(users.slice(0, <loaded>).map((user) => user.$load("addresses")))`
    When I run `<move>`
    Then `heard` is `["1 addresses -1", "3 addresses +1"]`

    Examples:
      | way              | state      | loaded | move                                |
      | by the list      | loaded     | 3      | users[2].addresses.push(address)    |
      | by assigning it  | loaded     | 3      | users[2].addresses = [address]      |
      | by the reference | loaded     | 3      | address.user = users[2]             |
      | by the list      | not loaded | 0      | users[2].$add("addresses", address) |
      | by the reference | not loaded | 0      | address.user = users[2]             |

  Scenario: A list's listeners hear nothing of what changes no membership
    When I run:
      """js
      const list = await users[1].$load("addresses");
      list.reverse().push(list[0]);
      users[1].addresses = [...list].reverse();
      await session.rollback();
      """
    Then `heard` is `[]`
