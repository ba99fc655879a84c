Feature: Collections that are never loaded
  A list need not be loaded to be used. It can be queried in SQL, and members can be added to it and removed from it,
  with the outcome that loading it would give.

  Rule: Any list can be queried and changed without being loaded

    Background:
      Given the "users" models
      And user is `await session.getOne(User, 2)`

    @REL-22
    Scenario: A query is taken from an ordinary list
      When I run `user.$query("addresses").filter(Address.c.zip.eq(5000)).all()`
      Then the result matches `[{ id: 2 }, { id: 4 }]`
      And 1 statement was sent
      And `user.addresses` fails with NotLoadedError

    @REL-23
    Scenario Outline: The query's result is apart from a list that is loaded <when>
      Given I run `<first>`
      And some is `await user.$query("addresses").filter(Address.c.zip.eq(5000)).all()`
      When I run `some.pop()`
      And I run `session.flush()`
      Then nothing was written
      And `(await user.$load("addresses")).map((a) => a.id)` is `[2, 3, 4]`
      When I run `user.addresses.push(new Address({ zip: 5000 }))`
      And I run `session.flush()`
      Then the writes were:
        | INSERT | addresses |
      And `some.map((a) => a.id)` is `[2]`

      Examples:
        | when   | first                   |
        | before | user.$load("addresses") |
        | after  | null                    |

    Scenario: $add and $remove read nothing
      Given address is `await session.getOne(Address, 3)`
      When I run:
        """js
        const added = new Address({ zip: 7000 });
        user.$add("addresses", added);
        user.$remove("addresses", address);
        await session.flush();
        """
      Then no SELECT was sent
      And `address.user` is `null`
      And after commit table "addresses" holds:
        | id         | user_id |
        | 1          | 1       |
        | 2          | 2       |
        | 3          | null    |
        | 4          | 2       |
        | `added.id` | 2       |

    Scenario: Removing what is no member changes nothing
      When I run `user.$remove("addresses", await session.getOne(Address, 1))`
      And I run `session.flush()`
      Then nothing was written

    Scenario Outline: The last word on a link counts: <calls>
      Given I run:
        """js
        const order = await session.getOne(Order, 2);
        const [pen, ink] = await session.query(Item).orderBy(Item.c.id).all();
        """
      And writes to "order_items" are expected
      When I run `<calls>`
      Then `(await order.$query("items").all()).map((item) => item.name)` is `<names>`

      Examples:
        | calls                                                  | names          |
        | order.$add("items", ink)                               | ["ink"]        |
        | order.$add("items", ink, pen, pen)                     | ["pen", "ink"] |
        | order.$remove("items", pen)                            | ["ink"]        |
        | order.$add("items", ink); order.$remove("items", ink)  | []             |
        | order.$remove("items", pen); order.$add("items", pen)  | ["pen", "ink"] |
        | order.$remove("items", ink); order.$add("items", ink)  | ["ink"]        |
        | order.$add("items", ink); ink.$remove("orders", order) | []             |
        | pen.$remove("orders", order); order.$add("items", pen) | ["pen", "ink"] |

    Scenario: A rollback undoes $add and $remove
      Given address is `await session.getOne(Address, 3, { options: [joinedLoad(Address.c.user)] })`
      When I run:
        """js
        user.$add("addresses", new Address());
        user.$remove("addresses", address);
        await session.flush();
        await session.rollback();
        """
      Then `[address.user, address.userId]` is `[user, 2]`
      And `(await user.$load("addresses")).map((a) => a.id)` is `[2, 3, 4]`
      And writes to "addresses" are expected

    Scenario Outline: The last word on a child counts: <calls>
      Given I run `const [others, own] = await session.query(Address).orderBy(Address.c.id).all()`
      And writes to "addresses" are expected
      When I run `<calls>`
      Then `(await session.query(Address).orderBy(Address.c.id).all()).map((a) => a.userId)` is `<owners>`

      Examples:
        | calls                                                             | owners          |
        | user.$add("addresses", own); user.$remove("addresses", own)       | [1, null, 2, 2] |
        | user.$remove("addresses", own); user.$add("addresses", own)       | [1, 2, 2, 2]    |
        | user.$add("addresses", others); user.$remove("addresses", others) | [null, 2, 2, 2] |
        | user.$remove("addresses", others); user.$add("addresses", others) | [2, 2, 2, 2]    |
        | user.$remove("addresses", own); own.user = user                   | [1, 2, 2, 2]    |

    Scenario: Adding a member that criteria had hidden makes no second link
      Given order is `await session.getOne(Order, 1, { options: [selectInLoad(Order.c.items.and(Item.c.name.eq("pen")))] })`
      When I run `order.items.push(await session.getOne(Item, 2))`
      And I run `session.flush()`
      Then nothing was written

  Rule: A dynamic relationship reads as a query

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id, lazy: "dynamic" }),
          allAddresses: () => hasMany(Address, { viewOnly: true, orderBy: (c) => c.id }),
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
      And user is `await session.getOne(User, 2)`

    @REL-19
    Scenario: A dynamic relationship filters, counts and slices in SQL
      When I run `user.addresses.filter(Address.c.zip.eq(5000)).all()`
      Then the result matches `[{ id: 2 }, { id: 4 }]`
      And the SELECT contains "addresses.zip = ?"
      When I run `user.addresses.count()`
      Then the result is `3`
      And the SELECT contains "count(*)"
      When I run `user.addresses.slice(1, 3).all()`
      Then the result matches `[{ id: 3 }, { id: 4 }]`
      And the SELECT contains "LIMIT 2 OFFSET 1"

    @REL-20
    Scenario: A dynamic relationship's next query shows what was appended and removed
      Given address is `await session.getOne(Address, 2)`
      When I run:
        """js
        user.addresses.append(new Address({ zip: 7000 }));
        user.addresses.remove(address);
        return user.addresses.all();
        """
      Then the result matches `[{ id: 3 }, { id: 4 }, { zip: 7000 }]`
      And the writes were:
        | UPDATE | addresses |
        | INSERT | addresses |

    Scenario: A new object takes the first members of a dynamic relationship in the constructor
      When created is `session.add(new User({ addresses: [new Address({ zip: 1 })] }))`
      Then `await created.addresses.all()` matches `[{ zip: 1, userId: inspect(created).identity[0] }]`
      And writes to "users, addresses" are expected

    @REL-21
    Scenario Outline: A dynamic relationship cannot take <load>, which an ordinary twin can
      Then `session.query(User).options(<load>(User.c.addresses)).all()` fails with ArgumentError saying "is dynamic"
      When I run `session.query(User).options(<load>(User.c.allAddresses)).orderBy(User.c.id).all()`
      Then `result.map((u) => u.allAddresses.length)` is `[1, 3, 0]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

  Rule: A noload relationship reads as empty

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id, lazy: "noload" }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id", ifFollowed({ onDelete: "set null" })),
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
      And user is `await session.getOne(User, 2)`

    @REL-13
    Scenario: Reading a noload relationship sends nothing
      When I run `[[...user.addresses], await user.$load("addresses")]`
      Then the result is `[[], []]`
      And no SQL was sent

    @REL-14
    Scenario: What is appended to a noload relationship is saved
      When I run `user.addresses.push(new Address({ zip: 7000 }))`
      And I run `session.commit()`
      Then the writes were:
        | INSERT | addresses |
      And `await session.query(Address).filterBy({ userId: 2 }).count()` is `4`

    @REL-15 @requires:foreignKeyActions
    Scenario: Deleting the parent of a noload relationship neither loads nor changes the children
      When I run `session.delete(user)`
      And I run `session.flush()`
      Then the statements were:
        | DELETE | FROM users |
      And writes to "users" are expected
