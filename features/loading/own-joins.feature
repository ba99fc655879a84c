Feature: Eager loads beside a query's own joins
  The join of a joinedLoad belongs to the load: the query cannot refer to it, and it changes none of the query's rows.
  containsEager fills a list from a join that the query makes itself.

  Background:
    Given the "users" models
    And far is `session.query(User).join(User.c.addresses).filter(Address.c.zip.eq(6000))`

  @LOD-11
  Scenario Outline: The join of a joinedLoad cannot be referred to by <clause>
    When I run `session.query(User).options(joinedLoad(User.c.addresses)).<clause>.all()`
    Then it fails with ArgumentError saying "Join it yourself, and use containsEager()"
    And no SQL was sent

    Examples:
      | clause                         |
      | orderBy(Address.c.email)       |
      | filter(Address.c.zip.eq(6000)) |

  @LOD-12
  Scenario: A filter on the query's own join does not thin the list
    When I run `far.options(joinedLoad(User.c.addresses)).all()`
    Then the result matches `[{ id: 2, addresses: [{ id: 2 }, { id: 3 }, { id: 4 }] }]`

  @LOD-13
  Scenario: containsEager fills a list from the query's own join, until the commit
    When user is `await far.options(containsEager(User.c.addresses)).one()`
    Then `user` matches `{ id: 2, addresses: [{ id: 3 }] }`
    And 1 statement was sent
    When I run `session.commit()`
    Then `(await user.$load("addresses")).map((a) => a.id)` is `[2, 3, 4]`

  Scenario: containsEager follows a path, and an alias
    Given item is `aliased(Item)`
    When I run:
      """js
      await session.query(User)
        .outerJoin(User.c.orders)
        .outerJoin(Order.c.items.ofType(item).and(item.c.name.eq("pen")))
        .options(containsEager(User.c.orders).containsEager(Order.c.items.ofType(item)))
        .orderBy(User.c.id)
        .all()
      """
    Then `result.map((u) => u.orders.map((o) => o.items.map((i) => i.name)))` is `[[["pen"]], [[]], []]`
    And 1 statement was sent

  Scenario Outline: <load> goes on from containsEager
    When I run `session.query(Order).join(Order.c.user).options(containsEager(Order.c.user).<load>(User.c.addresses)).orderBy(User.c.name.desc()).limit(1).all()`
    Then `result.map((o) => [o.user.name, o.user.addresses.length])` is `[["beta", 3]]`

    Examples:
      | load         |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  Scenario Outline: A joined list leaves <clause> as it was
    When I run `session.query(User).join(User.c.addresses).<clause>.options(joinedLoad(User.c.orders)).all()`
    Then `result.map((u) => [u.id, u.orders.length])` is `[[2, 1], [1, 1]]`

    Examples:
      | clause                                            |
      | distinct().orderBy(User.c.name.desc()).limit(2)   |
      | groupBy(User).orderBy(count(Address.c.id).desc()) |
