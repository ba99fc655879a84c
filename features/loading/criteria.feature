Feature: Criteria on a load
  A load can be given criteria, which the database applies. The list then holds only what passes and knows it, so the
  rows that it lacks are never taken for removed.

  Rule: A loader option can filter what it loads

    Background:
      Given the "users" models
      And users is `session.query(User).orderBy(User.c.id)`
      And far is `User.c.addresses.and(Address.c.zip.eq(6000))`
      And near is `User.c.addresses.and(Address.c.zip.eq(5000))`

    @LOD-14
    Scenario Outline: <load> filters in SQL, with no more statements than without
      When I run:
        """js
        const lists = [];
        for (const user of await users.options(<load>(far)).all()) lists.push(await user.$load("addresses"));
        return lists.map((list) => list.map((a) => a.id));
        """
      Then the result is `[[], [3], []]`
      And the SQL contains ".zip = ?"
      And <count> statements were sent

      Examples:
        | load         | count |
        | lazyLoad     | 4     |
        | joinedLoad   | 1     |
        | selectInLoad | 2     |
        | subqueryLoad | 2     |

    Scenario Outline: Each run of <load> uses its own values, at any depth
      Given I run:
        """js
        const itemsNamed = async (name = "") => {
          const path = <load>(User.c.orders).<load>(Order.c.items.and(Item.c.name.eq(name)));
          const all = await users.withSession(newSession()).options(path).limit(2).all();
          return all.map((u) => u.orders[0].items.map((i) => i.name));
        };
        """
      Then `await itemsNamed("pen")` is `[["pen"], []]`
      And `await itemsNamed("ink")` is `[["ink"], ["ink"]]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    @LOD-15
    Scenario Outline: A loaded list is replaced only under populateExisting: <query>
      Given user is `await session.getOne(User, 2, { options: [selectInLoad(near)] })`
      When I run `users.<query>.all()`
      Then `user.addresses.map((a) => a.id)` is `[2, 4]`
      When I run `users.<query>.populateExisting().all()`
      Then `user.addresses.map((a) => a.id)` is `[3]`

      Examples:
        | query                                              |
        | options(joinedLoad(far))                           |
        | options(selectInLoad(far))                         |
        | options(subqueryLoad(far))                         |
        | join(far).options(containsEager(User.c.addresses)) |

    @LOD-16
    Scenario: Appending to a filtered list leaves the hidden rows alone
      Given user is `await session.getOne(User, 2, { options: [selectInLoad(far)] })`
      When I run `user.addresses.push(new Address({ zip: 7000 }))`
      And I run `session.flush()`
      Then the statements were:
        | INSERT | INTO addresses |
      And after commit table "addresses" holds:
        | id                         | user_id |
        | 1                          | 1       |
        | 2                          | 2       |
        | 3                          | 2       |
        | 4                          | 2       |
        | `user.addresses.at(-1).id` | 2       |

    @LOD-17
    Scenario Outline: One query loads a relationship twice, under two names, by <load>
      When I run `users.options(<load>(near).as("near"), <load>(far).as("far")).all()`
      Then `result.map((u) => u.$view("addresses", "near").map((a) => a.id))` is `[[1], [2, 4], []]`
      And `result.map((u) => u.$view("addresses", "far").map((a) => a.id))` is `[[], [3], []]`
      And 3 statements were sent

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    @LOD-18
    Scenario: A named load is read-only, and apart from the list
      Given user is `await session.getOne(User, 2, { options: [selectInLoad(far).as("far")] })`
      Then `untyped(user.$view("addresses", "far")).push(new Address())` fails with TypeError
      And `user.$view("addresses", "near")` fails with NotLoadedError saying "near"
      And `user.addresses` fails with NotLoadedError
      And `(await user.$load("addresses")).map((a) => a.id)` is `[2, 3, 4]`
      And `user.$view("addresses", "far").map((a) => a.id)` is `[3]`

    Scenario: A path goes on from a named load, and may end in one
      When I run `users.options(selectInLoad(User.c.orders).as("all").selectInLoad(Order.c.items.and(Item.c.name.eq("ink"))).as("inks")).first()`
      Then `result.$view("orders", "all")[0].$view("items", "inks")` matches `[{ name: "ink" }]`

    @LOD-19
    Scenario Outline: A list that <load> filled says what filtered it
      When all is `await users.options(<load>(far), <load>(User.c.orders)).all()`
      And I run `Promise.all(all.flatMap((u) => [u.$load("addresses"), u.$load("orders")]))`
      Then `all.map((u) => u.addresses.length)` is `[0, 1, 0]`
      And `String(select(untyped(all[0].$criteria("addresses"))))` matches `/zip.* = /`
      And `await session.query(Address).filter(untyped(all[0].$criteria("addresses"))).all()` matches `[{ zip: 6000 }]`
      And `all[1].$criteria("orders")` is `null`

      Examples:
        | load         |
        | lazyLoad     |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    @LOD-19
    Scenario: A loaded list reports the criteria of its model too
      Given user is `await session.getOne(User, 2, { options: [withLoaderCriteria(Address, (a) => a.zip.eq(6000))] })`
      When I run `user.$load("addresses")`
      Then `await session.query(Address).filter(untyped(user.$criteria("addresses"))).all()` matches `[{ zip: 6000 }]`

    Scenario: A list that a join has thinned does not pass for whole
      Given user is `await users.join(far).options(containsEager(User.c.addresses)).one()`
      Then `await session.query(Address).filter(untyped(user.$criteria("addresses"))).all()` matches `[{ id: 3 }]`

    @LOD-20
    Scenario: An object knows the criteria of the load that it arrived by
      Given user is `await session.getOne(User, 2, { options: [selectInLoad(far)] })`
      When criteria is `inspect(user.addresses[0]).loadOptions.criteria`
      Then `criteria.map((each) => String(select(each)))` matches `[/zip.* = /]`
      And `await session.query(Address).filter(...criteria).all()` matches `[{ zip: 6000 }]`

    @LOD-21
    Scenario: withLoaderCriteria holds in the query, and in later loads from its objects
      Given only is `withLoaderCriteria(Address, Address.c.zip.eq(6000))`
      Then `await session.query(Address).options(only).all()` matches `[{ id: 3 }]`
      When all is `await users.options(only).all()`
      Then `await Promise.all(all.map((u) => u.$load("addresses")))` matches `[[], [{ id: 3 }], []]`
      And `await all[1].$query("addresses").count()` is `1`

    Scenario Outline: withLoaderCriteria on a query survives <step>
      When I run `session.query(Address).options(withLoaderCriteria(Address, (a) => a.zip.eq(6000))).<step>.count()`
      Then the result is `1`

      Examples:
        | step                       |
        | fromSelf()                 |
        | union(select(Address))     |
        | withEntities(Address.c.id) |

  Rule: A relationship's join can hold a named parameter

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id }),
          local: () => hasMany(Address, { where: (a) => a.zip.eq(param("zip", { default: 5000 })), orderBy: (a) => a.id, viewOnly: true }),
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

    @LOD-23
    Scenario Outline: <load> takes the parameter of a relationship's join from the query
      When I run `session.query(User).options(<load>(User.c.local)).params({ zip: 6000 }).filterBy({ id: 2 }).one()`
      Then `result.local` matches `[{ id: 3 }]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    @LOD-24
    Scenario: A lazy load takes the default of the parameter in a relationship's join
      Given user is `await session.query(User).params({ zip: 6000 }).filterBy({ id: 2 }).one()`
      Then `await user.$load("local")` matches `[{ id: 2 }, { id: 4 }]`

    @LOD-24
    Scenario: A default that is a function is called for each load
      Given these models:
        """js
        const request = { zip: 5000 };
        class Visitor extends registry.model("visitors", {
          id: t.integer().primaryKey(),
          local: () => hasMany(Address, {
            join: (v, a) => and(a.userId.eq(v.id), a.zip.eq(param("zip", { default: () => request.zip }))),
            viewOnly: true,
          }),
        }) {}
        """
      And table "visitors" holds:
        | id |
        | 2  |
      Then `(await (await newSession().getOne(Visitor, 2)).$load("local")).length` is `2`
      When I run `request.zip = 6000`
      Then `await (await newSession().getOne(Visitor, 2)).$load("local")` matches `[{ id: 3 }]`
