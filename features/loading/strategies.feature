Feature: Loader strategies
  A loader decides how many statements a relationship takes, and never what it holds. The query's option wins over the
  mapping's default.

  Rule: A query says how each relationship is loaded

    Background:
      Given the "users" models
      And users is `session.query(User).orderBy(User.c.id)`

    @LOD-01
    Scenario: Lazy loading takes a statement for each list, once
      When I run:
        """js
        const all = await users.all();
        for (const user of all) await user.$load("addresses");
        """
      Then 4 statements were sent
      When I run `[all[1].addresses.length, (await all[1].$load("addresses")).length]`
      Then the result is `[3, 3]`
      And no SQL was sent

    Scenario: Reading what is not loaded names the fix, and sends nothing
      Given user is `await users.first()`
      When I run `user.addresses`
      Then it fails with NotLoadedError saying "User.addresses ... $load"
      And no SQL was sent

    @LOD-02 @LOD-03 @LOD-04 @LOD-05
    Scenario Outline: The number of statements that <load> takes for all lists is <count>
      When I run `users.options(<load>(User.c.addresses)).all()`
      Then `result.map((u) => u.id)` is `[1, 2, 3]`
      And `result.map((u) => u.addresses.map((a) => a.id))` is `<lists>`
      And <count> statements were sent
      And the SQL contains "<sql>"

      Examples:
        | load         | count | lists                | sql                            |
        | joinedLoad   | 1     | [[1], [2, 3, 4], []] | LEFT JOIN addresses            |
        | selectInLoad | 2     | [[1], [2, 3, 4], []] | FROM addresses WHERE           |
        | subqueryLoad | 2     | [[1], [2, 3, 4], []] | IN (SELECT users.id FROM users |
        | noLoad       | 1     | [[], [], []]         | FROM users                     |

    @LOD-03
    Scenario Outline: The number of statements for a path of <first> and <second> is <count>
      When I run `users.options(<first>(User.c.orders).<second>(Order.c.items)).all()`
      Then `result.map((u) => u.orders.map((o) => o.items.map((i) => i.name)))` is `[[["pen", "ink"]], [["ink"]], []]`
      And <count> statements were sent

      Examples:
        | first        | second       | count |
        | selectInLoad | selectInLoad | 3     |
        | selectInLoad | joinedLoad   | 2     |
        | selectInLoad | subqueryLoad | 3     |
        | joinedLoad   | selectInLoad | 2     |
        | joinedLoad   | joinedLoad   | 1     |
        | joinedLoad   | subqueryLoad | 2     |
        | subqueryLoad | selectInLoad | 3     |
        | subqueryLoad | joinedLoad   | 2     |
        | subqueryLoad | subqueryLoad | 3     |

    Scenario Outline: What follows <first> applies when that list is loaded
      Given user is `await users.options(<first>(User.c.orders).joinedLoad(Order.c.items)).first()`
      When I run `user.$load("orders")`
      Then `result[0].items.length` is `2`
      And 1 statement was sent

      Examples:
        | first       |
        | lazyLoad    |
        | defaultLoad |

    Scenario: noLoad ends a path
      When I run `users.options(selectInLoad(User.c.orders).noLoad(Order.c.items)).first()`
      Then `result.orders[0].items` is `[]`
      And 2 statements were sent

    Scenario: A path branches, and chooses columns on the way
      When I run:
        """js
        const orders = selectInLoad(Item.c.orders).options(
          joinedLoad(Order.c.user).loadOnly(User.c.name),
          selectInLoad(Order.c.items),
        );
        return (await session.getOne(Item, 1, { options: [orders] })).orders[0];
        """
      Then `[result.user.name, result.items.length]` is `["alpha", 2]`
      And `result.user.age` fails with NotLoadedError
      And 3 statements were sent

    Scenario Outline: <load> goes on below a list that is loaded already
      Given I run `users.options(selectInLoad(User.c.orders)).all()`
      When I run `users.options(<load>(User.c.orders).<load>(Order.c.items)).all()`
      Then `result[0].orders[0].items.length` is `2`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    @LOD-06
    Scenario: A parent that is in the session costs no SQL
      Given user is `await session.getOne(User, 1)`
      And address is `await session.getOne(Address, 1)`
      When I run `address.$load("user")`
      Then the result is `user`
      And no SQL was sent

    @LOD-07
    Scenario: A detached object cannot load
      Given user is `await session.getOne(User, 1)`
      When I run `session.expunge(user)`
      Then `user.$load("addresses")` fails with DetachedInstanceError
      And `user.addresses` fails with NotLoadedError saying "Add the object to a session"

    @LOD-10
    Scenario Outline: A limit counts parents under <load>
      When I run `users.options(<load>(User.c.addresses)).limit(2).all()`
      Then `result.map((u) => [u.id, u.addresses.length])` is `[[1, 1], [2, 3]]`
      And `await users.options(<load>(User.c.addresses)).count()` is `3`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    Scenario: innerJoin drops the parents that have nothing
      When I run `users.options(joinedLoad(User.c.addresses, { innerJoin: true })).all()`
      Then `result.map((u) => u.id)` is `[1, 2]`

    Scenario: An eager load does not change the rows of a tuple query
      When I run `session.query(User, User.c.name).options(joinedLoad(User.c.addresses)).orderBy(User.c.id).all()`
      Then `result.map(([u, name]) => [name, u.addresses.length])` is `[["alpha", 1], ["beta", 3], ["gamma", 0]]`

    Scenario Outline: A path that makes no sense is refused before any SQL: <option>
      When I run `users.options(untyped(<option>)).all()`
      Then it fails with ArgumentError saying "<text>"
      And no SQL was sent

      Examples:
        | option                                               | text                      |
        | joinedLoad(Order.c.items)                            | the query does not select |
        | joinedLoad(User.c.orders).joinedLoad(Address.c.user) | leads to Order            |
        | selectInLoad(untyped(User.c.name))                   | takes a relationship      |
        | containsEager(User.c.addresses)                      | does not join Address     |

  Rule: A mapping can make eager loading the default

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id, lazy: "joined" }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id"),
          zip: t.integer().nullable(),
          user: () => belongsTo(User, { nullable: true }),
        }) {}
        """
      And table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "addresses" holds:
        | id | user_id | zip  |
        | 1  | 1       | 5000 |
        | 2  | 2       | 5000 |
        | 3  | 2       | 6000 |
        | 4  | 2       | 5000 |

    @LOD-08
    Scenario Outline: A relationship that is mapped as joined is joined in <query>
      When I run `<query>`
      Then the SELECT contains "LEFT JOIN addresses"
      And 1 statement was sent
      And `result.addresses.length` is `3`

      Examples:
        | query                                                                      |
        | session.query(User).filterBy({ id: 2 }).one()                              |
        | session.query(User).options(loadOnly(User.c.id)).filterBy({ id: 2 }).one() |
        | session.getOne(User, 2)                                                    |

    @LOD-09
    Scenario Outline: A relationship that is mapped as joined is not joined in <query>
      When I run `<query>.all()`
      Then `result.length` is `3`
      And the SELECT does not contain "JOIN"

      Examples:
        | query                                      |
        | session.query(User).options(lazyLoad("*")) |
        | session.query(User.c.id)                   |

    Scenario: Eager loads that lead back to each other come to an end
      When I run `session.query(Address).options(joinedLoad(Address.c.user).joinedLoad("*")).orderBy(Address.c.id).all()`
      Then `result.map((a) => a.user.addresses.length)` is `[1, 3, 3, 3]`
      And at most 2 statements were sent

  Rule: The database says which keys are equal

    @requires:!exactTextEquality
    Scenario Outline: <load> finds children whose keys differ from their parent's in case
      Given these models:
        """js
        class Team extends registry.model("teams", { code: t.varchar(5).primaryKey(), fans: () => hasMany(Fan, { orderBy: (c) => c.id }) }) {}
        class Fan extends registry.model("fans", {
          id: t.integer().primaryKey(),
          code: t.varchar(5).references("teams.code"),
          team: () => belongsTo(Team),
        }) {}
        """
      And table "teams" holds:
        | code |
        | a    |
        | b    |
      And table "fans" holds:
        | id | code |
        | 1  | A    |
        | 2  | a    |
        | 3  | B    |
      When teams is `await session.query(Team).options(<load>(Team.c.fans)).orderBy(Team.c.code).all()`
      Then `teams.map((team) => team.fans.map((fan) => fan.id))` is `[[1, 2], [3]]`
      And `(await newSession().query(Fan).options(<load>(Fan.c.team)).orderBy(Fan.c.id).all()).map((fan) => fan.team.code)` is `["a", "a", "b"]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |
