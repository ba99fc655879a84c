Feature: Where the session cannot answer from memory
  The session spares a statement only when it is sure of the answer. Just outside each such case it asks the database,
  and gives what the database says.

  Rule: get answers from memory only for an object that is current, and asked for plainly

    Background:
      Given the "users" models
      And user is `await session.getOne(User, 3)`

    Scenario Outline: get sends a SELECT for an object that the session has, when it is given <options>
      When I run `await session.get(User, 3, <options>)`
      Then `[result?.id, result === user]` is `[3, <same>]`
      And <count> SELECT statements were sent

      Examples:
        | options                          | same  | count |
        | { options: [defer(User.c.age)] } | true  | 1     |
        | { untracked: true }              | false | 1     |

      @requires:lockingReads
      Examples:
        | options                          | same  | count |
        | { withForUpdate: true }          | true  | 1     |

    Scenario: get sends nothing for options that ask for nothing
      When I run `await session.get(User, 3, { options: [], withForUpdate: false, populateExisting: false })`
      Then the result is `user`
      And no SQL was sent

    Scenario: get does not give an object that is marked for deletion
      When I run `session.delete(user)`
      Then `await session.get(User, 3)` is `null`
      And the writes were:
        | DELETE | users |

    Scenario: get fills an object of which one attribute is expired
      When I run `session.expire(user, ["age"])`
      Then `(await session.getOne(User, 3)).age` is `40`

    Scenario: get does not take an object of another model that has the same key
      Then `await session.get(Item, 3)` is `null`

    Scenario: get flushes a pending object before it looks, unless it is told not to
      Given item is `session.add(new Item({ id: 9 }))`
      Then `await session.get(Item, 9, { autoflush: false })` is `null`
      And `await session.get(Item, 9)` is `item`
      And the writes were:
        | INSERT | items |

    Scenario: An object stays in the session when a get's own criteria hide its row
      When I run `await session.get(User, 3, { options: [withLoaderCriteria(User, User.c.age.lt(0))] })`
      Then `[result, session.has(user)]` is `[null, true]`

  Rule: A reference is taken from the session only where a load could give nothing else

    Background:
      Given the "users" models
      And user is `await session.getOne(User, 1)`

    Scenario: A reference whose load has criteria asks the database, though its parent is in the session
      When I run `await session.getOne(Address, 1, { options: [selectInLoad(Address.c.user.and(User.c.age.gt(99)))] })`
      Then `result.user` is `null`

    Scenario: A reference with a load beneath it asks the database, though its parent is in the session
      When I run `await session.getOne(Address, 1, { options: [selectInLoad(Address.c.user).joinedLoad(User.c.orders)] })`
      Then `user.orders.length` is `1`

    Scenario: A reference to a parent that is expired fills that parent
      Given address is `await session.getOne(Address, 1)`
      When I run `session.expire(user)`
      Then `(await address.$load("user"))?.name` is `"alpha"`

    Scenario: An untracked object does not take its parent from the session
      When I run `await session.query(Address).options(selectInLoad(Address.c.user)).untracked().get(1)`
      Then `[result?.user?.id, result?.user === user]` is `[1, false]`

    Scenario: A reference follows the key that the row has now, and not a stale one
      Given address is `await session.getOne(Address, 1)`
      And I run `session.commit()`
      And another connection runs "UPDATE addresses SET user_id = 3 WHERE id = 1"
      Then `(await address.$load("user"))?.id` is `3`

    Scenario: Objects that load one parent or several each get their own, and none where the key is null
      Given I run `session.execute(insert(Address.table).values({ id: 5 }))`
      And found is `await session.query(Address).orderBy(Address.c.id).all()`
      When I run `Promise.all(found.map((address) => address.$load("user")))`
      Then `result.map((each) => each?.id)` is `[1, 2, 2, 2, undefined]`
      And 1 statement was sent

  Rule: A row is one object in whichever order rows arrive

    Scenario Outline: Rows that arrive by the keys <first> and then <second> are met again as the same objects
      Given the "users" models
      And load is `async (ids = [0]) => { const found = []; for (const id of ids) found.push(await session.query(Address).filterBy({ id }).one()); return found; }`
      When I run `[...(await load(<first>)), ...(await load(<second>))]`
      Then `new Set(result).size` is `new Set([...<first>, ...<second>]).size`
      And `await session.query(Address).filter(Address.c.id.in([...<first>, ...<second>])).all()` is `[...new Set(result)]` in any order

      Examples:
        | first        | second |
        | [1, 2]       | [2, 1] |
        | [4, 1]       | [1, 4] |
        | [1, 3, 2, 4] | [4, 3] |

  Rule: A bulk write looks up one object only where its criteria fix the whole key

    Scenario Outline: A bulk update by <criterion> reaches the objects <reached> of a composite key
      Given these models:
        """js
        class Seat extends registry.model("seats", { x: t.integer().primaryKey(), y: t.integer().primaryKey(), n: t.integer() }) {}
        const { x, y } = Seat.c;
        """
      And table "seats" holds:
        | x | y | n |
        | 1 | 1 | 0 |
        | 1 | 2 | 0 |
        | 2 | 1 | 0 |
      And seats is `await session.query(Seat).orderBy(x, y).all()`
      And writes to "seats" are expected
      When I run `session.query(Seat).filter(<criterion>).update({ n: 1 })`
      Then `seats.map(({ n }) => n)` is `<reached>`

      Examples:
        | criterion            | reached   |
        | x.eq(1)              | [1, 1, 0] |
        | y.eq(2), x.eq(1)     | [0, 1, 0] |
        | x.eq(1), y.ge(1)     | [1, 1, 0] |
        | or(x.eq(1), y.eq(1)) | [1, 1, 1] |

  Rule: A change in place is found however many objects have been read

    Scenario Outline: Among <many> watched objects, <when>
      Given these models:
        """js
        class Doc extends registry.model("docs", { id: t.integer().primaryKey(), body: t.json() }) {}
        const changed = () => session.query(Doc.c.id).filter(Doc.c.body.path("n").as(t.integer()).eq(1)).all();
        """
      And I run `session.execute(insert(Doc), Array.from({ length: <many> }, (_, id) => ({ id, body: { n: 0 } })))`
      And docs is `await session.query(Doc).orderBy(Doc.c.id).all()`
      And bodies is `docs.map(({ body }) => untyped(body))`
      And I run `changed()`
      And writes to "docs" are expected
      When I run `<change>`
      Then `await changed()` is `[[3]]`

      Examples:
        | many | when                                                 | change                                                  |
        | 64   | a query finds a change through a value that was kept | bodies[3].n = 1                                         |
        | 65   | a query finds a change through the attribute         | untyped(docs[3].body).n = 1                             |
        | 65   | a flush finds a change through a value that was kept | (bodies[3].n = 1), await session.flush()                |
        | 70   | a change is found after another object has left      | (untyped(docs[3].body).n = 1), session.expunge(docs[0]) |

  Rule: A reference reads with no load only where memory is sure of it

    Background:
      Given the "users" models
      And user is `await session.getOne(User, 1)`
      And address is `await session.getOne(Address, 1)`

    Scenario: A reference reads as its parent once that parent's list is loaded, and not before
      Then `address.user` fails with NotLoadedError
      When I run `user.$load("addresses")`
      Then `address.user` is `user`

    Scenario: A reference whose foreign key is not loaded does not read as null
      When I run `session.expire(address, ["userId"])`
      Then `address.user` fails with NotLoadedError

    Scenario: An object's list reads as empty after its insert, and no longer once it is expired
      Given fresh is `session.add(new User({ id: 9 }))`
      And I run `session.flush()`
      Then `fresh.orders` is `[]`
      When I run `session.expire(fresh)`
      Then `fresh.addresses` fails with NotLoadedError

  Rule: An autoflush is held back only as long as it is asked to be

    Scenario: The end of an inner noAutoflush block does not end the outer one
      Given the "users" models
      And I run `session.add(new Item({ id: 9 }))`
      When I run `session.noAutoflush(async () => (await session.noAutoflush(() => undefined), session.query(Item).count()))`
      Then the result is `2`

    Scenario Outline: <way> flushes first
      Given the "users" models
      And user is `await session.getOne(User, 3)`
      And I run `session.add(new Address({ id: 9, userId: 3 }))`
      Then `await <code>` is `1`
      And the writes were:
        | INSERT | addresses |

      Examples:
        | way         | code                                                                                                  |
        | A lazy load | user.$load("addresses").then(({ length }) => length)                                                  |
        | A stream    | session.query(Address).filterBy({ userId: 3 }).yieldPer(5).all().then(({ length }) => length)         |
        | A page      | session.query(Address).filterBy({ userId: 3 }).page({ first: 5 }).then(({ items }) => items.length)   |
        | A refresh   | session.refresh(user, ["addresses"]).then(() => user.addresses.length)                                |
        | SQL text    | session.execute(text("SELECT id FROM addresses WHERE user_id = 3")).then((rows) => rows.all().length) |
