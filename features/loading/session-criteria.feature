Feature: Criteria that hold in a whole session
  A session's criteria hide rows from every statement that it sends, wherever the model stands in that statement. Only
  withoutCriteria, and the flush's own work, see past them.

  Rule: A hidden row is hidden wherever its model is read

    Background:
      Given the "users" models
      And session is `newSession({ criteria: [withLoaderCriteria(User, (u) => u.active.eq(true))] })`
      And other is `aliased(User)`

    @LOD-22
    Scenario: Session criteria hide rows from queries, count, get and lazy loads, unless a query opts out
      Then `await session.query(User).orderBy(User.c.id).all()` matches `[{ id: 1 }, { id: 3 }]`
      And `await session.query(User).count()` is `2`
      And `await session.get(User, 2)` is `null`
      And `await (await session.getOne(Address, 2)).$load("user")` is `null`
      And `(await session.query(User).withoutCriteria().all()).length` is `3`

    Scenario: An object that is in the session is hidden all the same
      Given I run `session.query(User).withoutCriteria().options(selectInLoad(User.c.addresses)).all()`
      And address is `await session.getOne(Address, 2)`
      Then `await session.get(User, 2)` is `null`
      And `await address.$load("user")` is `null`
      And `await address.$query("user").all()` is `[]`

    Scenario Outline: Session criteria hide a row from <query>
      When I run `session.<query>.all()`
      Then `result.map((row) => Object.values(row)[0])` is `<found>` in any order

      Examples:
        | query                                                                                                                         | found           |
        | query(User.c.id)                                                                                                              | [1, 3]          |
        | query({ n: sum(User.c.age) })                                                                                                 | [70]            |
        | query(count()).selectFrom(User)                                                                                               | [2]             |
        | query(other.c.id)                                                                                                             | [1, 3]          |
        | query(aliased(other).c.id)                                                                                                    | [1, 3]          |
        | query(User.c.id).filter(or(User.c.id.eq(2), User.c.id.eq(3)))                                                                 | [3]             |
        | query(User.c.id).filter(sql`1 = 1 or 2 = 2`)                                                                                  | [1, 3]          |
        | query(Address.c.id).join(Address.c.user)                                                                                      | [1]             |
        | query(Address.c.id).join(User)                                                                                                | [1]             |
        | query(Address.c.id).join(other, other.c.id.eq(Address.c.userId))                                                              | [1]             |
        | query(Address.c.id).filter(Address.c.userId.eq(User.c.id))                                                                    | [1]             |
        | query(Address.c.id).filter(Address.c.user.expression)                                                                         | [1]             |
        | query(User.c.name).selectFrom(Order).outerJoin(Order.c.user)                                                                  | ["alpha", null] |
        | query(count()).selectFrom(join(Address, User))                                                                                | [1]             |
        | query(Address.c.id).filter(Address.c.user.has())                                                                              | [1]             |
        | query(Address.c.id).filter(not(Address.c.user.has()))                                                                         | [2, 3, 4]       |
        | query(Item.c.id).filter(Item.c.orders.any(Order.c.user.has({ name: "beta" })))                                                | []              |
        | query(Address.c.id).filter(Address.c.userId.in(select(User.c.id)))                                                            | [1]             |
        | query(Order.c.id).filter(exists(select(User).filter(User.c.id.eq(Order.c.userId))))                                           | [1]             |
        | query(select(User.c.name).filter(User.c.id.eq(Order.c.userId)).label("name"), Order.c.id)                                     | ["alpha", null] |
        | query(select(User.c.id).subquery().c.id)                                                                                      | [1, 3]          |
        | query(select(User.c.id).cte().c.id)                                                                                           | [1, 3]          |
        | query(aliased(User, select(User)).c.id)                                                                                       | [1, 3]          |
        | query(aliased(User, select(User.c.id, User.c.name)).c.id)                                                                     | [1, 3]          |
        | query(aliased(User, select(User.table)).c.id)                                                                                 | [1, 3]          |
        | query(aliased(User, select(User.table.c.id)).c.id)                                                                            | [1, 3]          |
        | query(User.c.id).fromSelf()                                                                                                   | [1, 3]          |
        | query(count()).filter(User.c.id.gt(0))                                                                                        | [2]             |
        | query(User.c.id).selectFrom(User.table)                                                                                       | [1, 3]          |
        | query(Order.c.id).orderBy(select(User.c.id).filter(User.c.id.eq(Order.c.userId)).exists().desc(), Order.c.id.desc()).limit(1) | [1]             |
        | query(Address.c.userId).groupBy(Address.c.userId).having(Address.c.userId.in(select(User.c.id)))                              | [1]             |
        | query(Order.c.id).join(Item, Item.c.id.in(select(User.c.id)))                                                                 | [1, 2]          |
        | query(User.c.id).unionAll(select(other.c.id))                                                                                 | [1, 1, 3, 3]    |
        | query(User.c.id).fromStatement(select(User.c.id))                                                                             | [1, 3]          |
        | query(User.c.id).fromStatement(select(User.c.id).union(select(User.c.id)))                                                    | [1, 3]          |
        | query(User.c.id).fromStatement(sql`select id from (${select(User.c.id)}) q`)                                                  | [1, 3]          |
        | query(User.c.id).yieldPer(1)                                                                                                  | [1, 3]          |

    @requires:fullOuterJoin
    Scenario: Session criteria hide a row from both sides of a full join
      When I run `session.query(User.c.id, Order.c.id).selectFrom(User).fullJoin(User.c.orders).all()`
      Then the result is `[[1, 1], [3, null], [null, 2]]` in any order

    Scenario: Session criteria hold in execute and stream
      Then `(await session.execute(select(User.c.id))).scalars().all()` is `[1, 3]` in any order
      And `await (await session.stream(select(User.c.id))).scalars().all()` is `[1, 3]` in any order
      And `(await session.execute(sql`select id from (${select(User.c.id)}) q`)).all().length` is `2`
      And `(await (await session.stream(sql`select id from (${select(User.c.id)}) q`)).all()).length` is `2`

    Scenario Outline: Session criteria hold two steps away, under <first> and then <second>
      When I run `session.query(Item).options(<first>(Item.c.orders).<second>(Order.c.user)).filterBy({ name: "ink" }).limit(1).one()`
      Then `await Promise.all((await result.$load("orders")).map((o) => o.$load("user")))` matches `[{ id: 1 }, null]`

      Examples:
        | first        | second       |
        | lazyLoad     | lazyLoad     |
        | lazyLoad     | joinedLoad   |
        | joinedLoad   | joinedLoad   |
        | joinedLoad   | selectInLoad |
        | selectInLoad | joinedLoad   |
        | selectInLoad | selectInLoad |
        | subqueryLoad | subqueryLoad |
        | subqueryLoad | lazyLoad     |

    Scenario: Session criteria hold in named loads, containsEager and query expressions
      When I run `session.query(Order).options(selectInLoad(Order.c.user).as("buyer")).orderBy(Order.c.id).all()`
      Then `result.map((o) => o.$view("user", "buyer"))` matches `[{ id: 1 }, null]`
      When I run `session.query(Order).outerJoin(Order.c.user).options(containsEager(Order.c.user)).orderBy(Order.c.id).all()`
      Then `result.map((o) => o.user)` matches `[{ id: 1 }, null]`
      When I run `session.query(Address).options(withExpression(Address.c.zip, select(count()).selectFrom(User))).first()`
      Then `result.zip` is `2`

    Scenario: Sessions that share a compiled statement keep their own values
      Given aged is `(age = 0) => newSession({ criteria: [withLoaderCriteria(User, (u) => u.age.eq(age))] })`
      And owners is `async (s = session) => (await s.query(Order).options(joinedLoad(Order.c.user)).orderBy(Order.c.id).all()).map((o) => o.user?.id)`
      Then `[await owners(aged(30)), await owners(aged(20)), await owners(newSession())]` is `[[1, undefined], [undefined, 2], [1, 2]]`

    Scenario: One model's criterion sees only what another's allows
      Given session is `newSession({ criteria: [withLoaderCriteria(User, (u) => u.active.eq(true)), withLoaderCriteria(Address, (a) => a.user.has())] })`
      Then `await session.query(Address).all()` matches `[{ id: 1 }]`
      And `await session.query(aliased(Address, "User")).all()` matches `[{ id: 1 }]`

    Scenario: A list that criteria have thinned can be replaced without touching what they hide
      Given session is `newSession({ criteria: [withLoaderCriteria(Address, (a) => a.zip.eq(5000))] })`
      When I run `(await session.getOne(User, 2)).addresses = []`
      Then after commit table "addresses" holds:
        | id | user_id |
        | 1  | 1       |
        | 2  | null    |
        | 3  | 2       |
        | 4  | null    |

    @requires:timelyKeyChecks
    Scenario: Deleting a parent still deals with the children that are hidden
      Given session is `newSession({ criteria: [withLoaderCriteria(Address, (a) => a.zip.eq(5000))] })`
      When I run `session.delete(await session.getOne(User, 2, { options: [selectInLoad(User.c.addresses)] }))`
      Then after commit table "addresses" holds:
        | user_id |
        | 1       |
        | null    |
        | null    |
        | null    |
      And writes to "users, orders" are expected

  Rule: Writes neither change nor read hidden rows

    Background:
      Given the "users" models
      And session is `newSession({ criteria: [withLoaderCriteria(User, (u) => u.active.eq(true))] })`
      And visible is `select(count()).selectFrom(User).scalarSubquery()`

    Scenario Outline: A hidden row is left alone by <write>
      When I run `<write>`
      Then after commit table "users" holds:
        | id | age |
        | 1  | 0   |
        | 2  | 20  |
        | 3  | 0   |

      Examples:
        | write                                                            |
        | session.execute(update(User).set({ age: 0 }))                    |
        | session.query(User).update({ age: 0 })                           |
        | session.query(User).update({ age: 0 }, { synchronize: "fetch" }) |

    @requires:updateReturning
    Scenario: A streamed UPDATE leaves a hidden row alone
      When I run `(await session.stream(update(User).set({ age: 0 }).returning(User.c.id))).scalars().all()`
      Then the result is `[1, 3]` in any order
      And writes to "users" are expected

    Scenario: A DELETE of a hidden row, or by way of one, matches nothing
      Given writes to "users, addresses" are expected
      Then `(await session.execute(deleteFrom(User).filter(User.c.id.eq(2)))).rowCount` is `0`
      And `(await session.execute(deleteFrom(Address).filter(Address.c.user.has({ id: 2 })))).rowCount` is `0`
      And `(await session.execute(deleteFrom(Address).filter(Address.c.userId.eq(User.c.id), User.c.id.eq(2)))).rowCount` is `0`

    Scenario Outline: A subquery in <write> does not read hidden rows
      Given writes to "addresses" are expected
      When I run `<write>`
      Then `await session.query(Address).filterBy({ zip: 2 }).count()` is `1`

      Examples:
        | write                                                                             |
        | session.add(new Address({ zip: visible }))                                        |
        | (await session.getOne(Address, 1)).$set({ zip: visible })                         |
        | session.execute(insert(Address).values({ zip: visible }))                         |
        | session.execute(insert(Address).values({ zip: visible }), [{ email: "x" }])       |
        | session.execute(insert(Address), [{ zip: visible }])                              |
        | session.execute(insert(Address).fromSelect(["zip"], select(visible)))             |
        | session.execute(update(Address).set({ zip: visible }).filter(Address.c.id.eq(1))) |
        | session.query(Address).filterBy({ id: 1 }).update({ zip: visible })               |

    @requires:timelyKeyChecks
    Scenario: An upsert might change a hidden row, so it must opt out
      Given upsert is `insert(User).values({ id: 2, age: 0 }).onConflictDoUpdate({ target: ["id"], set: { age: 0 } })`
      When I run `session.execute(upsert)`
      Then it fails with InvalidRequestError saying "withoutCriteria"
      And no SQL was sent
      When I run `session.execute(upsert, undefined, { withoutCriteria: true })`
      Then the writes were:
        | INSERT | users |

  Rule: Criteria reach links, subclasses and computed attributes

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Club extends registry
          .model("clubs", { id, people: () => hasMany(Person, { through: Membership, orderBy: (c) => c.id, viewOnly: true }) })
          .with((c) => ({
            size: () => columnProperty(select(count()).selectFrom(Membership).filter(Membership.c.club_id.eq(c.id))),
          })) {}
        class Person extends registry.model("people", { id, kind: t.varchar(9) }, { discriminator: "kind", identity: "person" }) {}
        class Spy extends Person.subclass({ table: "spies", identity: "spy" }, { id: id.references("people.id"), secret: t.boolean() }) {}
        class Membership extends registry.model("memberships", {
          club_id: id.references("clubs.id"),
          person_id: id.references("people.id"),
          ended: t.boolean(),
        }) {}
        registry.add(Spy);
        """
      And table "clubs" holds:
        | id |
        | 1  |
      And table "people" holds:
        | id | kind   |
        | 1  | person |
        | 2  | spy    |
        | 3  | spy    |
      And table "spies" holds:
        | id | secret |
        | 2  | false  |
        | 3  | true   |
      And table "memberships" holds:
        | club_id | person_id | ended |
        | 1       | 1         | true  |
        | 1       | 2         | false |
        | 1       | 3         | false |
      And session is `newSession({ criteria: [withLoaderCriteria(Membership, (m) => m.ended.eq(false)), withLoaderCriteria(Spy, (s) => s.secret.eq(false))] })`

    Scenario Outline: <load> does not pass a hidden link, or reach a hidden row of a subclass
      When club is `await session.query(Club).options(<load>(Club.c.people)).one()`
      Then `await club.$load("people")` matches `[{ id: 2 }]`
      And `club.size` is `2`

      Examples:
        | load         |
        | lazyLoad     |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    Scenario: Joins and filters do not pass a hidden link
      Given person is `await session.getOne(Person, 1)`
      And club is `await session.getOne(Club, 1)`
      Then `await session.query(Club).join(Club.c.people).count()` is `1`
      And `await session.query(Club).filter(Club.c.people.any({ id: 1 })).count()` is `0`
      And `await session.query(Club).filter(Club.c.people.contains(person)).count()` is `0`
      And `await club.$query("people").all()` matches `[{ id: 2 }]`

    Scenario: A subclass's criterion holds where its parent is read
      Then `await session.query(Person).orderBy(Person.c.id).all()` matches `[{ id: 1 }, { id: 2 }]`
      And `await session.query(withPolymorphic(Person)).count()` is `2`
      And `await session.query(aliased(Spy)).count()` is `1`
      And `await session.query(Spy.c.id).all()` is `[[2]]`
      And `await session.get(Person, 3)` is `null`
