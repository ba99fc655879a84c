Feature: Query expressions on related objects
  withExpression goes at the end of any path, and gives the same values under every loader.
  Here users, addresses and items each have a query expression called score.

  Background:
    Given the "scored-users" models

  @EXP-30
  Scenario: One expression fills, filters and orders, beside a joined load and a limit
    Given doubled is `User.c.age.times(2)`
    When I run:
      """js
      await session.query(User)
        .options(withExpression(User.c.score, doubled), joinedLoad(User.c.addresses))
        .filter(doubled.gt(50))
        .orderBy(doubled.desc())
        .limit(2)
        .all()
      """
    Then the result lists:
      | id | score | addresses.length |
      | 3  | 80    | 0                |
      | 1  | 60    | 1                |
    And 1 statement was sent

  @EXP-30
  Scenario: A query expression may be an aggregate of the query's own join
    When I run:
      """js
      await session.query(User)
        .outerJoin(User.c.addresses)
        .groupBy(User)
        .options(withExpression(User.c.score, count(Address.c.id)), joinedLoad(User.c.orders))
        .orderBy(User.c.id)
        .all()
      """
    Then the result lists:
      | id | score | orders.length |
      | 1  | 1     | 1             |
      | 2  | 3     | 1             |
      | 3  | 0     | 0             |

  @EXP-31
  Scenario: Of the models in a row, only the one that is named is filled
    When I run:
      """js
      await session.query(User, Address)
        .join(User.c.addresses)
        .filter(User.c.id.eq(1))
        .options(withExpression(User.c.score, User.c.age.plus(1)))
        .all()
      """
    Then the result matches `[[{ id: 1, score: 31 }, { id: 1, score: null }]]`

  @EXP-31
  Scenario: An alias has a query expression of its own
    Given elder is `aliased(User)`
    When I run:
      """js
      await session.query(User, elder)
        .filter(User.c.id.eq(1), elder.c.age.gt(User.c.age))
        .options(withExpression(elder.c.score, elder.c.age.minus(User.c.age)))
        .all()
      """
    Then the result matches `[[{ id: 1, score: null }, { id: 3, score: 10 }]]`

  @EXP-32 @EXP-33
  Scenario Outline: A query expression of related objects is filled under <loader>
    When I run:
      """js
      const user = await session.query(User)
        .filterBy({ id: 2 })
        .options(<loader>(User.c.addresses).withExpression(Address.c.score, Address.c.zip.plus(1)))
        .one();
      return (await user.$load("addresses")).map((address) => address.score);
      """
    Then the result is `[5001, 6001, 5001]`
    And <statements> SELECT statements were sent

    Examples:
      | loader       | statements |
      | lazyLoad     | 2          |
      | selectInLoad | 2          |
      | subqueryLoad | 2          |
      | joinedLoad   | 1          |

  @EXP-32
  Scenario: A query expression of related objects is filled from the query's own join
    When I run:
      """js
      await session.query(User)
        .join(User.c.addresses)
        .filter(Address.c.zip.eq(6000))
        .options(containsEager(User.c.addresses).withExpression(Address.c.score, Address.c.zip.plus(User.c.age)))
        .one()
      """
    Then `result.addresses` matches `[{ id: 3, score: 6020 }]`

  @EXP-33
  Scenario Outline: A plain value is filled in under a joined load <limit>
    When I run:
      """js
      await session.query(User)
        .filterBy({ id: 2 })
        .options(joinedLoad(User.c.addresses).withExpression(Address.c.score, 17))
        .limit(<count>)
        .one()
      """
    Then `result.addresses.map((address) => address.score)` is `[17, 17, 17]`

    Examples:
      | limit         | count |
      | with no limit | null  |
      | with a limit  | 1     |

  @EXP-32 @EXP-33
  Scenario Outline: A correlated subquery with a parameter is filled in under <loader>
    Given neighbour is `aliased(Address)`
    And neighbours is `select(count()).filter(neighbour.c.zip.eq(Address.c.zip), neighbour.c.id.gt(param("after"))).scalarSubquery()`
    When I run:
      """js
      const user = await session.query(User)
        .filterBy({ id: 2 })
        .options(<loader>(User.c.addresses).withExpression(Address.c.score, neighbours), withParams({ after: 1 }))
        .first();
      return (await user.$load("addresses")).map((address) => address.score);
      """
    Then the result is `[2, 1, 2]`

    Examples:
      | loader       |
      | lazyLoad     |
      | selectInLoad |
      | subqueryLoad |
      | joinedLoad   |

  @EXP-32
  Scenario Outline: A parent that the session has already is filled under <loader>
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      const address = await session.query(Address)
        .filterBy({ id: 1 })
        .options(<loader>(Address.c.user).withExpression(User.c.score, User.c.age.times(2)))
        .one();
      return address.$load("user");
      """
    Then the result is `user`
    And `user.score` is `60`

    Examples:
      | loader       |
      | lazyLoad     |
      | selectInLoad |
      | joinedLoad   |

  @EXP-34
  Scenario Outline: A query expression is filled two steps away, by <first> and <second>
    When I run:
      """js
      const user = await session.query(User)
        .filterBy({ id: 1 })
        .options(<first>(User.c.orders).<second>(Order.c.items).withExpression(Item.c.score, Item.c.id.times(10)))
        .one();
      const [order] = await user.$load("orders");
      return (await order.$load("items")).map((item) => item.score);
      """
    Then the result is `[10, 20]`

    Examples:
      | first        | second       |
      | joinedLoad   | joinedLoad   |
      | selectInLoad | selectInLoad |
      | joinedLoad   | selectInLoad |
      | subqueryLoad | joinedLoad   |
      | lazyLoad     | lazyLoad     |

  @EXP-32
  Scenario: An expression cannot read a table that its statement does not
    When I run:
      """js
      await session.query(User)
        .options(selectInLoad(User.c.addresses).withExpression(Address.c.score, User.c.age))
        .all()
      """
    Then it fails with ArgumentError saying "Address.score...users...subquery"

  @EXP-25 @EXP-32 @requires:concurrentReaders
  Scenario Outline: Requests side by side never see each other's values under <loader>
    When I run:
      """js
      const request = async (n = 0) => {
        const own = newSession();
        const user = await own.getOne(User, 1, {
          options: [
            withExpression(User.c.score, n),
            <loader>(User.c.addresses).withExpression(Address.c.score, Address.c.zip.plus(n)),
          ],
        });
        const [address] = await user.$load("addresses");
        await own.close();
        return [user.score, address.score];
      };
      return Promise.all(Array.from({ length: 30 }, (_, n) => request(n)));
      """
    Then the result is `Array.from({ length: 30 }, (_, n) => [n, 5000 + n])`

    Examples:
      | loader       |
      | lazyLoad     |
      | selectInLoad |
      | subqueryLoad |
      | joinedLoad   |

  @EXP-32 @EXP-33
  Scenario Outline: A subquery keeps its own table under <loader>, though the query reads that table too
    Given addressCount is `select(count()).filter(Address.c.userId.eq(User.c.id)).scalarSubquery()`
    When I run:
      """js
      await session.query(Address)
        .filterBy({ id: 2 })
        .options(<loader>(Address.c.user).options(withExpression(User.c.score, addressCount)))
        .one()
      """
    Then `result.user.score` is `3`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |

  @EXP-34
  Scenario Outline: An expression may read the link table under <loader>
    When I run:
      """js
      await session.getOne(Order, 2, {
        options: [<loader>(Order.c.items).withExpression(Item.c.score, orderItems.c.orderId.times(100))],
      })
      """
    Then `result.items` matches `[{ name: "ink", score: 200 }]`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |
