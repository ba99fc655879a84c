Feature: What a session streams
  A session streams any statement that gives rows, after the same autoflush and under the same limits as `execute`.

  Background:
    Given the "users" models
    And emptied is `() => (session.expungeAll(), session)`
    And names is `text("SELECT name FROM users WHERE id > :id ORDER BY id")`

  Scenario: SQL text is streamed in chunks, in a transaction or without one
    Given sizes is `async (stream = untyped(null)) => { const all = []; for await (const part of stream.partitions()) all.push(part.length); return all; }`
    Then `await sizes(await session.stream(names, { id: 0 }, { yieldPer: 2 }))` is `[2, 1]`
    And `await (await session.stream(names, { id: 1 })).scalars().all()` is `["beta", "gamma"]`
    And `await (await newSession({ autocommit: true }).stream(names, { id: 1 })).mappings().all()` is `[{ name: "beta" }, { name: "gamma" }]`
    And `session.stream(names, { id: 0 }, { signal: AbortSignal.abort() })` fails with CancelledError
    And `await (await session.stream(select({ name: User.c.name }).filter(User.c.id.eq(1)))).all()` is `[{ name: "alpha" }]`

  Scenario: A signal stops each kind of read
    Given stopped is `{ signal: AbortSignal.abort() }`
    And users is `session.query(User).executionOptions(stopped)`
    When I run `Promise.all([users.all(), users.page({ first: 1 }), users.stream(), users.count(), users.fromStatement(select(User)).all(), session.execute(names, { id: 0 }, stopped)].map((work) => caught(work)))`
    Then `result.map((error) => error instanceof CancelledError)` is `Array(6).fill(true)`
    And no SQL was sent

  Scenario: Each kind of read flushes first, unless it is told not to
    Given writes to "items" are expected
    And items is `session.query(Item)`
    And I run `session.add(new Item({ id: 7 }))`
    Then `(await items.autoflush(false).yieldPer(1).all()).length` is `2`
    And `await items.autoflush(false).get(7)` is `null`
    And `(await items.yieldPer(1).all()).length` is `3`

  @requires:insertReturning
  Scenario: The rows that a write returns are streamed in the shape that it asked for
    Given writes to "items" are expected
    And adding is `(id = 0) => insert(Item).values([{ id }, { id: id + 1 }])`
    Then `await (await session.stream(adding(10).returning({ key: Item.c.id }))).all()` is `[{ key: 10 }, { key: 11 }]`
    And `await (await session.stream(adding(20).returning(Item.c.id), {}, { yieldPer: 1 })).all()` is `[[20], [21]]`
    And `await (await session.stream(adding(30))).all()` is `[]`
    When loose is `await session.query(Item).untracked().fromStatement(adding(40).returning(Item)).all()`
    Then `loose.map((item) => [item.id, [...session].includes(item)])` is `[[40, false], [41, false]]`
    And `await session.query(Item).plain().fromStatement(insert(Item).values({ id: param("id") }).returning(Item)).params({ id: 50 }).all()` is `[{ id: 50, name: null }]`

  Scenario: A stream takes any load that needs no more than its chunk
    Given chunked is `(model = untyped(null), option = untyped(null)) => emptied().query(model).options(option).orderBy(model.c.id).yieldPer(2).all()`
    Then `(await chunked(Address, subqueryLoad(Address.c.user))).map((each) => untyped(each).user.id)` is `[1, 2, 2, 2]`
    And the SQL does not contain "(SELECT"
    And `(await chunked(Address, joinedLoad(Address.c.user))).map((each) => untyped(each).user.id)` is `[1, 2, 2, 2]`
    And `(await chunked(User, noLoad(User.c.orders))).map((each) => untyped(each).orders.length)` is `[0, 0, 0]`
    And `chunked(User, subqueryLoad(User.c.orders))` fails with InvalidRequestError saying "cannot load User.orders"
    And `await session.query(Address.c.zip).orderBy(Address.c.zip).unique().yieldPer(1).all()` is `[[5000], [6000]]`
