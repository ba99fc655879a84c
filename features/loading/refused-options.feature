Feature: Loader options that cannot be honoured
  An option that is given the wrong thing, or is put where it would mean nothing, is refused before any SQL. The error
  names the option and the fix.

  Background:
    Given the "scored-users" models
    And c is `User.c`
    And a is `Address.c`
    And users is `session.query(User).orderBy(c.id)`

  Scenario: An option names itself when it is given the wrong thing
    When wrong is `untyped(c.name)`
    Then `joinedLoad(wrong)` fails with ArgumentError saying "joinedLoad() takes a relationship"
    And `selectInLoad(wrong)` fails with ArgumentError saying "selectInLoad() takes a relationship"
    And `subqueryLoad(wrong)` fails with ArgumentError saying "subqueryLoad() takes a relationship"
    And `lazyLoad(wrong)` fails with ArgumentError saying "lazyLoad() takes a relationship"
    And `noLoad(wrong)` fails with ArgumentError saying "noLoad() takes a relationship"
    And `containsEager(untyped("*"))` fails with ArgumentError saying "containsEager() takes a relationship"
    And `defaultLoad(untyped("*"))` fails with ArgumentError saying "defaultLoad() takes a relationship"
    And `joinedLoad(c.orders, untyped({ inner: true }))` fails with ArgumentError saying "joinedLoad()"
    And `joinedLoad(c.orders, untyped({ innerJoin: 1 }))` fails with ArgumentError saying "innerJoin"
    And `containsEager(c.addresses.and(a.zip.eq(1)))` fails with ArgumentError saying "Put the criteria there"
    And `defer(untyped(c.addresses))` fails with ArgumentError saying "defer() takes a declared attribute ... lazyLoad()"
    And `undefer(untyped("name"))` fails with ArgumentError saying "undefer() takes a declared attribute ... User.c.name"
    And `loadOnly()` fails with ArgumentError saying "loadOnly() needs at least one"
    And `defer(c.name, c.id)` fails with ArgumentError saying "User.id is part of the primary key"
    And `undeferGroup("")` fails with ArgumentError saying "A group's name"
    And `users.options(undeferGroup("long")).all()` fails with ArgumentError saying "no ... group ... long"
    And `withExpression(untyped("score"), 1)` fails with ArgumentError saying "withExpression() takes"
    And `withExpression(c.id, 1)` fails with ArgumentError saying "cannot fill User.id"
    And `withLoaderCriteria(User, untyped(Address))` fails with ArgumentError saying "withLoaderCriteria()"
    And `withLoaderCriteria(User, untyped(true))` fails with ArgumentError saying "withLoaderCriteria()"
    And `untyped(withLoaderCriteria)(User, c.id.eq(1), true)` fails with ArgumentError saying "withLoaderCriteria() ... and()"
    And no SQL was sent

  Scenario: An option takes one step at a time
    When path is `untyped(defaultLoad(c.orders))`
    Then `path.selectInLoad(Order.c.items, 1)` fails with ArgumentError saying "Chain a further step"
    And `path.subqueryLoad(Order.c.items, 1)` fails with ArgumentError saying "Chain a further step"
    And `path.lazyLoad(Order.c.items, 1)` fails with ArgumentError saying "Chain a further step"
    And `path.noLoad(Order.c.items, 1)` fails with ArgumentError saying "Chain a further step"
    And `path.defaultLoad(Order.c.items, 1)` fails with ArgumentError saying "Chain a further step"
    And `path.undeferGroup("a", "b")` fails with ArgumentError saying "Chain a further step"
    And `path.containsEager(Order.c.items, Item)` fails with ArgumentError saying "ofType(alias)"
    And `path.deferSubclassColumns(1)` fails with ArgumentError saying "deferSubclassColumns"
    And `path.withExpression(Order.c.userId, 1, 2)` fails with ArgumentError saying "withExpression"
    And `untyped(selectInLoad(c.orders)).as("a", "b")` fails with ArgumentError
    And `untyped(selectInLoad(c.orders)).limit(1, 2)` fails with ArgumentError
    And `path.joinedLoad(a.user)` fails with ArgumentError saying "User.orders leads to Order ... Address"
    And `path.options(defer(a.zip))` fails with ArgumentError saying "User.orders leads to Order ... Address"
    And `path.options(selectInLoad(Order.c.items)).selectInLoad(Order.c.items).defer(a.zip)` fails with ArgumentError saying "Order.items leads to Item"

  Scenario: A name, an order and a limit directly follow the load that they are for
    Then `lazyLoad(c.orders).as("x")` fails with ArgumentError saying "as() names an eager load"
    And `defaultLoad(c.orders).as("x")` fails with ArgumentError saying "as() names an eager load"
    And `selectInLoad("*").as("x")` fails with ArgumentError saying "as() names an eager load"
    And `selectInLoad(c.addresses).defer(a.zip).as("x")` fails with ArgumentError saying "as() names an eager load"
    And `selectInLoad(c.orders).as("")` fails with ArgumentError saying "A load's name"
    And `selectInLoad("*").limit(1)` fails with ArgumentError saying "limit() directly follows"
    And `joinedLoad(c.orders).orderBy(Order.c.id)` fails with ArgumentError saying "orderBy() directly follows"
    And `selectInLoad(c.orders).orderBy(untyped("id"))` fails with ArgumentError saying "orderBy()"
    And `selectInLoad(c.orders).limit(-1)` fails with ArgumentError saying "A load's limit"
    And `selectInLoad(c.addresses).selectInLoad(a.user).limit(1)` fails with ArgumentError saying "Address.user"
    And `users.join(c.addresses).options(selectInLoad(c.addresses).orderBy(a.id), containsEager(c.addresses)).all()` fails with ArgumentError saying "User.addresses ... no limit or order"
    When I run:
      """js
      const items = selectInLoad(c.orders).selectInLoad(Order.c.items);
      const user = await session.getOne(User, 1, { options: [items.orderBy(Item.c.name).limit(1).as("first"), items.orderBy(Item.c.id.minus(Item.c.id)).orderBy(Item.c.name)] });
      """
    Then `user.orders[0].$view("items", "first")` matches `[{ name: "ink" }]`
    And `user.orders[0].items` matches `[{ name: "ink" }, { name: "pen" }]`

  Scenario: An expression at the end of a path reads only what that load has in sight
    Given other is `aliased(Address)`
    Then `selectInLoad(c.addresses).withExpression(a.score, c.age)` fails with ArgumentError saying "Address.score reads ... users ... User.addresses"
    And `selectInLoad(c.addresses).options(withExpression(a.score, c.age))` fails with ArgumentError saying "Address.score reads"
    And `containsEager(c.orders).selectInLoad(Order.c.items).withExpression(Item.c.score, c.age)` fails with ArgumentError saying "Order.items"
    And `selectInLoad(c.addresses).withExpression(a.score, other.c.zip)` fails with ArgumentError saying "Address.score reads"
    When I run:
      """js
      const own = containsEager(c.addresses).options(selectInLoad(a.user)).defer(a.email).withExpression(a.score, c.age);
      const nested = selectInLoad(c.orders).options(selectInLoad(Order.c.items).withExpression(Item.c.score, Item.c.id.times(7)));
      const user = await users.join(c.addresses).filter(c.id.eq(1)).options(own, nested).one();
      """
    Then `[user.addresses[0].score, user.orders[0].items.map((item) => item.score)]` is `[30, [7, 14]]`

  Scenario: The join of a joinedLoad cannot be referred to, but the same table may be read beside it
    Given loaded is `session.query(User).options(joinedLoad(c.addresses))`
    Then `loaded.orderBy(a.zip).all()` fails with ArgumentError saying "refers to Address"
    And `loaded.groupBy(a.zip).all()` fails with ArgumentError saying "refers to Address"
    And `loaded.groupBy(c.id).having(func.max(a.zip).gt(1)).all()` fails with ArgumentError saying "refers to Address"
    And `loaded.options(joinedLoad(c.orders)).filter(Order.c.id.eq(1)).all()` fails with ArgumentError saying "refers to Order"
    And `(await loaded.filter(a.userId.eq(c.id), a.zip.eq(6000)).one()).addresses.length` is `3`
    When I run `session.query(Address, User).options(joinedLoad(a.user)).filter(a.id.eq(1), c.id.eq(3)).one()`
    Then `[result[0].user.id, result[1].id]` is `[1, 3]`
    And a warning says "cartesian"

  Scenario: An option starts from a model that the query selects, or from that very alias
    Given other is `aliased(User)`
    Then `session.query(other).options(untyped(defer(c.name))).all()` fails with ArgumentError saying "starts from User"
    And `users.options(untyped(defer(other.c.name))).all()` fails with ArgumentError saying "does not select"
    And `session.query(other).options(untyped(defer(aliased(User).c.name))).all()` fails with ArgumentError saying "does not select"
    And `await users.withEntities(c.id).options(defer(c.name)).all()` is `[[1], [2], [3]]`
    When I run `session.query(User, other).join(other, other.c.id.eq(c.id.plus(1))).filter(c.id.eq(1)).options(defer(c.name), defer(other.c.age)).one()`
    Then `[...result].map((user) => Object.keys(user).filter((key) => key === "name" || key === "age"))` is `[["age"], ["name"]]`
