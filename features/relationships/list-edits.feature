Feature: A list is edited like an array
  Every method of an array takes the positions that it takes there, negative ones too. The one difference is that a list
  never holds an object twice. The rows follow whoever is in the list at the flush.

  Background:
    Given the "users" models
    And user is `await session.getOne(User, 2, { options: [selectInLoad(User.c.addresses)] })`
    And list is `user.addresses`
    And other is `await session.getOne(Address, 1)`
    And writes to "addresses, order_items" are expected

  Scenario Outline: <edit> turns the members 2, 3 and 4 into <ids>
    When I run `<edit>`
    Then `list.map(({ id }) => id)` is `<ids>`
    And `(await session.query(Address.c.id).filterBy({ userId: 2 }).all()).map(([id]) => id)` is `<ids>` in any order

    Examples:
      | edit                                     | ids          |
      | list.splice(-1)                          | [2, 3]       |
      | list.splice(-2, 1)                       | [2, 4]       |
      | list.splice(-9, 1)                       | [3, 4]       |
      | list.splice(3, 1)                        | [2, 3, 4]    |
      | list.splice(1, -1)                       | [2, 3, 4]    |
      | list.splice(1)                           | [2]          |
      | list.splice(9, 0, other)                 | [2, 3, 4, 1] |
      | list.splice(-1, 0, other)                | [2, 3, 1, 4] |
      | list.splice(0, 2, other, list[0])        | [1, 2, 4]    |
      | list.unshift(other)                      | [1, 2, 3, 4] |
      | list.push(other, other)                  | [2, 3, 4, 1] |
      | list.push(list[0])                       | [2, 3, 4]    |
      | list.push(untyped(list.shift()))         | [3, 4, 2]    |
      | list[3] = other                          | [2, 3, 4, 1] |
      | list[0] = list[0]                        | [2, 3, 4]    |
      | [list[0], list[2]] = [list[2], list[0]]  | [4, 3, 2]    |
      | list.length = 3                          | [2, 3, 4]    |
      | list.length = 0                          | []           |
      | user.addresses = [other, list[1], other] | [1, 3]       |

  Scenario Outline: A list refuses <edit>, which would leave a gap
    Then `<edit>` fails with ArgumentError
    And `list.length` is `3`

    Examples:
      | edit             |
      | list[4] = other  |
      | list[-1] = other |
      | list.length = 4  |
      | delete list[0]   |

  Scenario: The methods of a list return what an array's do, also when it is empty
    Given before is `[...list]`
    Then `[list.push(other), list.pop(), list.shift(), list.splice(-2), list.pop(), list.shift()]` is:
      """js
      [4, other, before[0], before.slice(1), undefined, undefined]
      """

  Scenario Outline: A list of <length> members knows who is in it after one leaves and comes back
    Given I run `while (list.length < <length>) list.push(new Address())`
    And first is `list[0]`
    When I run `[list.push(first), list.shift(), list.push(first), list.push(first)]`
    Then the result is `[<length>, first, <length>, <length>]`
    And `first.user` is `user`

    Examples:
      | length |
      | 15     |
      | 16     |
      | 17     |

  Scenario: A member that is added twice to a many-to-many list gets one link
    Given order is `await session.getOne(Order, 2)`
    And pen is `await session.getOne(Item, 1)`
    When I run `order.$add("items", pen, pen)`
    And I run `pen.$add("orders", order)`
    Then after commit table "order_items" holds:
      | order_id | item_id |
      | 1        | 1       |
      | 1        | 2       |
      | 2        | 1       |
      | 2        | 2       |
