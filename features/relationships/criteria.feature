Feature: Filtering by relationships
  A relationship serves in a filter: against an object, or by a condition on the rows that it leads to. Such a filter
  loads nothing and multiplies no rows.

  Background:
    Given the "users" models
    And user is `await session.getOne(User, 2)`

  @REL-31
  Scenario Outline: withParent finds children without loading the list: <how>
    When I run `session.query(Address).<how>.filter(Address.c.zip.eq(5000)).all()`
    Then the result matches `[{ id: 2 }, { id: 4 }]` in any order
    And `user.addresses` fails with NotLoadedError

    Examples:
      | how                                        |
      | withParent(user, User.c.addresses)         |
      | withParent(user, "addresses")              |
      | filter(withParent(user, User.c.addresses)) |

  @REL-32
  Scenario: withParent finds the relationship by itself
    Then `await session.query(Address).withParent(user).all()` matches `[{ id: 2 }, { id: 3 }, { id: 4 }]` in any order
    And `await session.query(Item).withParent(await session.getOne(Order, 2)).all()` matches `[{ name: "ink" }]`
    And `session.query(Item).withParent(user)` fails with ArgumentError saying "0 relationships"

  @REL-33
  Scenario: withParent takes a detached parent
    When I run `session.expunge(user)`
    Then `await session.query(Address).withParent(user).all()` matches `[{ id: 2 }, { id: 3 }, { id: 4 }]` in any order

  @REL-34 @REL-35 @REL-36 @REL-37
  Scenario Outline: A query filters by a relationship with <criterion>
    Given address is `await session.getOne(Address, 3)`
    And pen is `await session.getOne(Item, 1)`
    When I run `session.query(<model>.c.id).filter(<criterion>).orderBy(<model>.c.id).all()`
    Then `result.map(([id]) => id)` is `<ids>`

    Examples:
      | model   | criterion                                             | ids       |
      | Address | Address.c.user.eq(user)                               | [2, 3, 4] |
      | Address | Address.c.user.ne(user)                               | [1]       |
      | Address | Address.c.user.eq(null)                               | []        |
      | Address | Address.c.user.and(User.c.id.eq(2)).eq(null)          | [1]       |
      | User    | User.c.addresses.contains(address)                    | [2]       |
      | Order   | Order.c.items.contains(pen)                           | [1]       |
      | Order   | not(Order.c.items.contains(pen))                      | [2]       |
      | User    | User.c.addresses.any(Address.c.zip.eq(5000))          | [1, 2]    |
      | Order   | Order.c.items.any(Item.c.name.eq("pen"))              | [1]       |
      | User    | User.c.orders.any(Order.c.items.any({ name: "pen" })) | [1]       |
      | User    | not(User.c.addresses.any())                           | [3]       |
      | Address | Address.c.user.has(User.c.name.eq("alpha"))           | [1]       |

  @REL-35
  Scenario: any is an EXISTS, and joins nothing
    When I run `session.query(User).filter(User.c.addresses.any({ zip: 5000 })).count()`
    Then the result is `2`
    And the SELECT contains "EXISTS (SELECT"
    And the SELECT does not contain "JOIN"

  Scenario: A new object is flushed before its key is compared
    Given created is `session.add(new User({ addresses: [new Address({ zip: 1 })] }))`
    When I run `session.query(Address).filter(Address.c.user.eq(created)).all()`
    Then the result matches `[{ zip: 1 }]`
    And writes to "users, addresses" are expected

  Scenario Outline: In a filter on a relationship, <mistake> is refused
    Then `<mistake>` fails with ArgumentError saying "<fix>"

    Examples:
      | mistake                       | fix                 |
      | User.c.addresses.has()        | Use any()           |
      | Address.c.user.any()          | Use has()           |
      | Address.c.user.eq(untyped(2)) | an instance of User |
      | User.c.addresses.eq(null)     | contains()          |
