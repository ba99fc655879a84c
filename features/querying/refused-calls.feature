Feature: Calls that a query cannot honour
  A query refuses a call that would ignore one of its clauses, or that is given the wrong thing. The error names the call.

  Background:
    Given the "users" models
    And c is `User.c`
    And users is `session.query(User)`
    And all is `text("SELECT * FROM users ORDER BY id")`

  Scenario: Nothing can be put before a limit or an offset that is already set
    When limited is `users.offset(1)`
    Then `limited.filter(c.id.eq(1))` fails with InvalidRequestError saying "filter() would apply before"
    And `limited.join(c.orders)` fails with InvalidRequestError saying "join() would apply before"
    And `limited.orderBy(c.id)` fails with InvalidRequestError saying "orderBy() would apply before"
    And `limited.groupBy(c.id)` fails with InvalidRequestError saying "groupBy() would apply before"
    And `limited.distinctOn(c.id)` fails with InvalidRequestError saying "distinctOn() would apply before"
    And `limited.having(c.id.eq(1))` fails with InvalidRequestError saying "having() would apply before"
    And `limited.page({ first: 1 })` fails with InvalidRequestError saying "limit or offset"
    And `limited.get(1)` fails with InvalidRequestError saying "get() would ignore"
    And `users.limit(1).get(1)` fails with InvalidRequestError saying "get() would ignore"
    And `users.distinct().get(1)` fails with InvalidRequestError saying "get() would ignore"
    And `users.groupBy(c.id).get(1)` fails with InvalidRequestError saying "get() would ignore"
    And `untyped(session.query(User, Item)).get(1)` fails with InvalidRequestError saying "just one model"
    And no SQL was sent

  Scenario: A statement of one's own takes the place of all the query's clauses
    When given is `users.fromStatement(all)`
    Then `given.count()` fails with InvalidRequestError saying "count() cannot follow"
    And `given.update({ age: 1 })` fails with InvalidRequestError saying "update() cannot follow"
    And `given.delete()` fails with InvalidRequestError saying "delete() cannot follow"
    And `given.get(1)` fails with InvalidRequestError saying "get() cannot follow"
    And `given.page({ first: 1 })` fails with InvalidRequestError saying "page() cannot follow"
    And `given.stream()` fails with InvalidRequestError saying "A stream cannot follow"
    And `given.filter(c.id.eq(1)).all()` fails with InvalidRequestError saying "fromStatement() would ignore"
    And `users.orderBy(c.id).fromStatement(all)` fails with InvalidRequestError saying "lock or order"
    And `users.withForUpdate().fromStatement(all)` fails with InvalidRequestError saying "lock or order"
    And `users.fromStatement(untyped("SELECT 1"))` fails with ArgumentError saying "takes a built statement"
    And `users.fromStatement(update(User).set({ age: 1 })).all()` fails with ArgumentError saying "returning()"
    And `users.instances(untyped([]))` fails with ArgumentError saying "instances() takes"
    And no SQL was sent
    And `(await users.orderBy(c.age).orderBy(null).fromStatement(all).first()).id` is `1`
    And `await (await users.get(2)).$query("addresses").all()` matches `[{ id: 2 }, { id: 3 }, { id: 4 }]`
    And `session.query(Address.c.zip).fromStatement(all).all()` fails with NoSuchColumnError saying "zip"
    And `session.query(c.age.plus(1)).fromStatement(all).all()` fails with NoSuchColumnError saying "an expression"
    And `users.fromStatement(select(c.name)).all()` fails with NoSuchColumnError saying "User.id"

  Scenario: Settings take only the values that they can use
    When statement is `select(User)`
    Then `users.autoflush(untyped(undefined))` fails with ArgumentError saying "autoflush"
    And `users.autoflush(untyped(0))` fails with ArgumentError saying "autoflush"
    And `users.yieldPer(0)` fails with ArgumentError saying "yieldPer"
    And `users.executionOptions(untyped(undefined))` fails with ArgumentError saying "executionOptions()"
    And `users.executionOptions(untyped({ untracked: true }))` fails with ArgumentError saying "executionOptions()"
    And `users.executionOptions({ timeout: -1 })` fails with ArgumentError saying "timeout"
    And `users.withSession(untyped(engine))` fails with ArgumentError saying "takes a session"
    And `users.withSession(untyped(undefined))` fails with ArgumentError saying "takes a session"
    And `users.at(0.5)` fails with IndexError saying "whole number"
    And `users.at(-1)` fails with IndexError saying "whole number"
    And `query(untyped(undefined))` fails with ArgumentError saying "query()"
    And `newSession({ queryClass: untyped(null) }).query(User)` fails with ArgumentError saying "queryClass"
    And `users.page(untyped({ first: 1, size: 1 }))` fails with ArgumentError saying "page()"
    And `users.page(untyped({ first: 1, total: 1 }))` fails with ArgumentError saying "total"
    And `users.page({ last: -1 })` fails with ArgumentError saying "last must"
    And `users.page({ last: 1, after: "x" })` fails with ArgumentError saying "to go backwards"
    And `untyped(users).page()` fails with ArgumentError saying "to go backwards"
    And `untyped(session.query({ user: User })).load({ orders: true })` fails with InvalidRequestError saying "load() needs"
    And `untyped(session.query(c.id)).load({ orders: true })` fails with InvalidRequestError saying "load() needs"
    And `session.execute(statement, untyped([{}]))` fails with ArgumentError saying "by name"
    And `session.stream(statement, untyped(5))` fails with ArgumentError saying "by name"
    And `session.execute(update(User).set({ age: 1 }), untyped([5]))` fails with ArgumentError saying "by name"
    And `session.execute(update(User).set({ age: 1 }), untyped(5))` fails with ArgumentError saying "by name"
    And `session.execute(update(User).set({ age: 1 }), {}, untyped({ yieldPer: 1 }))` fails with ArgumentError saying "execute()"
    And `session.execute(statement, {}, untyped({ synchronize: false }))` fails with ArgumentError saying "execute()"
    And `session.execute(statement, {}, untyped({ untracked: 1 }))` fails with ArgumentError saying "untracked"
    And `session.execute(statement, {}, untyped({ withoutCriteria: 1 }))` fails with ArgumentError saying "withoutCriteria"
    And `session.execute(statement, {}, { timeout: -1 })` fails with ArgumentError saying "timeout"
    And `session.stream(statement, {}, untyped({ size: 1 }))` fails with ArgumentError saying "stream()"
    And `session.get(User, 1, untyped({ lock: true }))` fails with ArgumentError saying "get()"
    And `session.get(User, 1, { timeout: -1 })` fails with ArgumentError saying "timeout"
    And `session.get(User, 1, { withForUpdate: { noWait: true, skipLocked: true } })` fails with ArgumentError saying "not both"
    And `session.get(User, untyped({ key: 1 }))` fails with ArgumentError saying "The key of User"
    And `session.get(User, untyped([1, 2]))` fails with ArgumentError saying "The key of User is (id), and 2 values"
    And no SQL was sent
    And `(await users.autoflush(true).executionOptions({ timeout: 20000, signal: new AbortController().signal }).orderBy(c.id).at(0)).id` is `1`
    And `(await users.page({ first: 1, last: null, before: null, total: false })).total` is `undefined`
    And `await session.get(User, 1, { populateExisting: false, untracked: false, withoutCriteria: false, autoflush: true, timeout: 20000, withForUpdate: false })` matches `{ id: 1 }`

  Scenario: A refresh takes an array of keys, and options that it knows
    Given user is `await session.getOne(User, 1)`
    Then `session.refresh(user, untyped("name"))` fails with ArgumentError saying "array of keys"
    And `session.expire(user, untyped("name"))` fails with ArgumentError saying "array of keys"
    And `session.refresh(user, undefined, untyped({ lock: true }))` fails with ArgumentError saying "refresh()"
    And `session.refresh(user, undefined, { withForUpdate: { noWait: true, skipLocked: true } })` fails with ArgumentError saying "not both"
    And `newSession().expire(user)` fails with InvalidRequestError

  Scenario: A join by name, and withParent, need one way to go
    Given I run:
      """js
      const own = new Registry();
      const id = t.integer().primaryKey();
      class Port extends own.model("ports", { id, ships: () => hasMany(Ship), recent: () => hasMany(Ship, { viewOnly: true }), crews: () => hasMany(Crew, { viewOnly: true }) }) {}
      class Ship extends own.model("ships", { id, portId: t.integer().references("ports.id"), port: () => belongsTo(Port) }) {}
      class Crew extends own.model("crews", { id, portId: t.integer().references("ports.id") }) {}
      class Trip extends own.model("trips", {
        id, fromId: t.integer().references("ports.id"), toId: t.integer().references("ports.id"),
        from: () => belongsTo(Port, { foreignKeys: Trip.c.fromId }), to: () => belongsTo(Port, { foreignKeys: Trip.c.toId }),
      }) {}
      const [port, trip] = [new Port({ id: 1 }), new Trip({ id: 1, fromId: 1, toId: 2 })];
      """
    Then `query(Trip).join("ships")` fails with ArgumentError saying "from Trip to ... ships ... from.ships, to.ships"
    And `query(Ship).join("cargo")` fails with UnknownAttributeError saying "from Ship to ... cargo"
    And `session.query(User.table).join("orders")` fails with ArgumentError saying "starts from a model"
    And `untyped(users).outerJoin("orders", c.id.eq(1))` fails with ArgumentError saying "takes no condition"
    And `query(Port).withParent(trip)` fails with ArgumentError saying "Trip has 2 relationships to Port"
    And `query(Ship).withParent(trip)` fails with ArgumentError saying "Trip has 0 relationships to Ship"
    And `query(Ship).withParent(trip, Port.c.ships)` fails with ArgumentError saying "a relationship of Trip"
    And `query(Ship.table).withParent(port)` fails with ArgumentError saying "a relationship of Port"
    And `String(query(Ship).withParent(port))` matches `/WHERE .*ships.*portId/`
    And `String(query(Crew).withParent(port))` matches `/WHERE .*crews.*portId/`

  Scenario: A relationship refuses the tests that do not fit it
    Given user is `await session.getOne(User, 1)`
    Then `Address.c.user.contains(user)` fails with ArgumentError saying "Address.user holds one object. Use eq()"
    And `c.orders.contains(untyped(user))` fails with ArgumentError saying "contains() takes an instance of Order"
    And `Address.c.user.eq(untyped(5))` fails with ArgumentError saying "eq() takes an instance of User"
    And `c.orders.and()` fails with ArgumentError saying "at least one"
    And `c.orders.and(untyped(true))` fails with ArgumentError saying "and()"
    And `c.orders.any(untyped(true))` fails with ArgumentError saying "any() or has()"
    And `c.orders.any(untyped(() => true))` fails with ArgumentError saying "any() or has()"
    And `c.orders.any(untyped(Order))` fails with ArgumentError saying "ofType()"
    And `c.orders.ofType(Item)` fails with ArgumentError saying "User.orders leads to Order, not to Item"

  Scenario: An alias refuses what it cannot stand for
    Then `aliased(User, untyped({ deep: true }))` fails with ArgumentError saying "aliased()"
    And `aliased(User, untyped({ flat: 1 }))` fails with ArgumentError saying "flat"
    And `aliased(User, select(User), untyped({ adaptOnNames: 1 }))` fails with ArgumentError saying "adaptOnNames"
    And `aliased(User, "")` fails with ArgumentError saying "An alias's name"
    And `untyped(aliased)(User, "a", {})` fails with ArgumentError saying "aliased() ... among its options"
    And `untyped(aliased)(User, select(User), {}, "a")` fails with ArgumentError saying "among its options"
    And `aliased(untyped(5))` fails with ArgumentError saying "aliased()"
    And `aliased(untyped(User.table.join(Order.table)))` fails with ArgumentError saying "A join cannot be aliased"
    And `untyped(aliased)(User.table, select(User))` fails with ArgumentError saying "Only a model"
    And `untyped(aliased)(User.table, { adaptOnNames: true })` fails with ArgumentError saying "Only a model"
    And `aliased(User, { flat: false, adaptOnNames: false }).of(Item)` fails with ArgumentError saying "Item is no subclass of User"
    And `withPolymorphic(User, [Item])` fails with ArgumentError saying "Item is no subclass of User"
    And `withPolymorphic(User, "*", untyped({ flat: true }))` fails with ArgumentError saying "withPolymorphic()"
    And `withPolymorphic(User, "*", untyped({ selectable: 5 }))` fails with ArgumentError saying "selectable"
    And `withPolymorphic(User, "*", untyped({ discriminator: "type" }))` fails with ArgumentError saying "discriminator"
