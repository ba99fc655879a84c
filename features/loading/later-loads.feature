Feature: What a later load sends
  `$load` fetches only what is lacking, in as few statements as the objects' own criteria and parameters allow. Those travel
  with an object, from the query that loaded it to all that is loaded for it.

  Background:
    Given the "users" models
    And emptied is `() => (session.expungeAll(), session)`
    And I run:
      """js
      const [c, a] = [User.c, Address.c];
      const ids = (all = untyped([])) => all.map(({ id }) => id);
      /** What the work gives, and how many statements it took. */
      const cost = async (work = untyped(null)) => { const before = sent().length; return [await work(), sent().length - before]; };
      const zip = param("zip", { type: t.integer() });
      const user = (id = 0, ...options) => session.getOne(User, id, { options });
      """

  Scenario: A described load obeys the criteria and parameters that its object came with, and no other option
    Given users is `[await user(2, withLoaderCriteria(Address, a.zip.eq(zip)), withParams({ zip: 6000 }), defaultLoad(c.addresses).defer(a.email)), await user(1, defer(c.name)), await user(3, defer(c.age))]`
    When I run `Promise.all(users.map((each) => each.$load({ addresses: true })))`
    Then `users.map((each) => each.addresses.map(({ email }) => email))` is `[["b@y"], ["a@x"], []]`
    And 2 statements were sent
    When I run `Promise.all([users[0].$load({ addresses: { $where: a.id.gt(0) } }), users[1].$load({ orders: true }), users[2].$load({ addresses: { $where: a.id.lt(0) } }), users[1].$load({ addresses: { $where: a.id.gt(0) } })])`
    Then `[ids(users[0].addresses), ids(users[1].addresses), ids(users[1].orders)]` is `[[3], [1], [1]]`
    And 4 statements were sent

  Scenario: Objects share a statement unless their options bear on it
    Given users is `[await user(1, defer(c.name)), await user(2, defaultLoad(c.orders).defer(Order.c.userId)), await user(3)]`
    Then `await cost(async () => (await Promise.all(users.map((each) => each.$load("addresses")))).map(ids))` is `[[[1], [2, 3, 4], []], 1]`
    And `await cost(async () => (await Promise.all(users.map((each) => each.$load("orders")))).flat().map((order) => "userId" in { ...order }))` is `[[true, false], 2]`
    When I run:
      """js
      const other = newSession();
      const [one] = (await other.getOne(User, 1, { options: [selectInLoad(c.orders.and(Order.c.id.gt(0)))] })).orders;
      const two = await other.getOne(Order, 2);
      """
    Then `await cost(async () => (await Promise.all([one.$load("items"), two.$load("items")])).map(ids))` is `[[[1, 2], [2]], 1]`

  Scenario: A whole list is not fetched again, and a filtered one is when load() asks for all
    Given beta is `await user(2, selectInLoad(c.orders), selectInLoad(c.addresses.and(a.zip.eq(6000))))`
    Then `await cost(async () => ids((await beta.$load({ orders: true })).orders))` is `[[2], 0]`
    And `await cost(async () => ids((await beta.$load({ addresses: true })).addresses))` is `[[2, 3, 4], 1]`
    And `await cost(async () => ids((await beta.$load({ addresses: { $orderBy: a.id.desc() } })).addresses))` is `[[4, 3, 2], 1]`
    And `await cost(async () => ids(await beta.$load("addresses")))` is `[[4, 3, 2], 0]`
    And `await cost(async () => ids((await user(2, selectInLoad(c.addresses))).addresses))` is `[[2, 3, 4], 2]`
    And `await cost(async () => ids((await user(2, selectInLoad(c.addresses))).addresses))` is `[[2, 3, 4], 1]`
    And `await cost(async () => (await beta.addresses[0].$load({ user: true })).user)` is `[beta, 0]`
    And `await cost(() => session.query(User).load({}).get(2))` is `[beta, 0]`
    And `await cost(() => session.get(User, 2, { options: [] }))` is `[beta, 0]`

  Scenario: load() is eager whatever an option says, and an order or a limit is kept though a join is asked for
    Given beta is `() => emptied().query(User).filterBy({ id: 2 })`
    Then `ids((await beta().options(lazyLoad(c.addresses)).load({ addresses: true }).one()).addresses)` is `[2, 3, 4]`
    And `ids((await beta().load({ addresses: true }).options(noLoad(c.addresses)).one()).addresses)` is `[2, 3, 4]`
    And `ids((await beta().load({ addresses: { $orderBy: a.id.desc() } }).options(joinedLoad(c.addresses)).one()).addresses)` is `[4, 3, 2]`
    And `await cost(async () => ids((await beta().options(selectInLoad(c.orders).as("x"), joinedLoad(c.addresses).as("x"), selectInLoad(c.addresses.and(a.id.gt(2))).as("x")).one()).$view("addresses", "x")))` is `[[3, 4], 3]`
    And `(await emptied().getOne(Address, 1, { options: [selectInLoad(a.user).as("x")] })).$view("user", "x").name` is `"alpha"`
    And `(await emptied().getOne(Address, 1, { options: [selectInLoad(a.user.and(c.id.eq(9))).as("x")] })).$view("user", "x")` is `null`

  Scenario: A mapping's own strategy serves load(), and one that is dynamic or noload takes the options that load nothing
    Given I run:
      """js
      const own = new Registry({ naming: "snake_case" });
      const id = t.integer().primaryKey();
      class Person extends own.model("users", {
        id, places: () => hasMany(Place, { lazy: "dynamic", inverse: "person" }), sales: () => hasMany(Sale, { lazy: "noload" }),
      }) {}
      class Place extends own.model("addresses", { id, userId: t.integer().references("users.id"), person: () => belongsTo(Person, { lazy: "selectIn" }) }) {}
      class Sale extends own.model("orders", { id, userId: t.integer().references("users.id"), person: () => belongsTo(Person, { lazy: "subquery", viewOnly: true }) }) {}
      """
    When I run `newSession().query(Sale).load({ person: true }).all()`
    Then the statements were:
      | SELECT | FROM orders |
      | SELECT | IN (SELECT  |
    And `await cost(async () => (await newSession().query(Place).load({ person: true }).plain().get(1)).person)` is `[{ id: 1 }, 2]`
    When person is `await session.getOne(Person, 1, { options: [lazyLoad(Person.c.places), defaultLoad(Person.c.places), selectInLoad("*").lazyLoad("*")] })`
    Then `await cost(async () => [...(await person.$load("sales"))])` is `[[], 0]`
    And `ids((await person.$load({ sales: true })).sales)` is `[1]`

  Scenario: An object that leaves its session while it waits is not loaded
    Given users is `[await user(1), await user(2)]`
    When I run:
      """js
      const waiting = users.map((each) => each.$load("addresses").then(ids, (error) => error));
      session.expunge(users[1]);
      return Promise.all(waiting);
      """
    Then the result matches `[[1], { name: "DetachedInstanceError", message: /This User left its session/ }]`
    And `users[1].addresses` fails with NotLoadedError

  Scenario: A subquery load repeats the query only where that gives the same parents
    Given I run:
      """js
      const nested = async (refine = untyped(null), option = untyped(subqueryLoad(c.addresses))) => {
        await refine(emptied().query(User).options(option)).all();
        return sent().at(-1).sql.includes("(SELECT");
      };
      """
    Then `await nested((query) => query.filter(c.age.gt(param("age"))).params({ age: 1 }))` is `true`
    And `await nested((query) => query.orderBy(c.id).limit(2))` is `false`
    And `await nested((query) => query.orderBy(c.id).offset(1))` is `false`
    And `await nested((query) => query.groupBy(c.id, c.name, c.age, c.active))` is `false`
    And `await nested((query) => query.fromStatement(select(User)))` is `false`
    And `await nested((query) => query, joinedLoad(c.orders).subqueryLoad(Order.c.items))` is `false`
    And `await nested((query) => query, selectInLoad(c.addresses))` is `false`
    And `await nested((query) => query.options(selectInLoad(c.orders)))` is `false`
    And `(await emptied().query(User).options(joinedLoad(c.addresses)).fromStatement(select(User).orderBy(c.id)).all()).map((each) => each.addresses.length)` is `[1, 3, 0]`
    And `(await emptied().query(Address).options(containsEager(a.user)).fromStatement(select(Address, User).join(a.user).filter(a.id.eq(2))).one()).user.name` is `"beta"`

  Scenario: A joined load beneath a limit keeps the query's order, its labels and its parameters
    Given users is `() => emptied().query(User).options(joinedLoad(c.addresses))`
    And shape is `(all = untyped([])) => all.map((each) => [each.id, each.addresses.length].join(":"))`
    Then `shape(await users().orderBy(c.age.times(-1)).limit(2).all())` is `["3:0", "1:1"]`
    And `shape(await users().options(defer(c.age)).orderBy(c.age).offset(1).all())` is `["1:1", "3:0"]`
    And `shape(await users().orderBy(User.table.c.age).distinct().all())` is `["2:3", "1:1", "3:0"]`
    And `shape(await users().filter(c.age.lt(param("age"))).params({ age: 35 }).orderBy(c.age).limit(5).all())` is `["2:3", "1:1"]`
    And `shape(await users().join(c.orders).groupBy(c.id, c.name, c.age, c.active).having(count().eq(1)).all())` is `["1:1", "2:3"]`
    And `shape(await users().all())` is `["1:1", "2:3", "3:0"]`
    And `(await emptied().query(Address, a.zip.label("code")).options(joinedLoad(a.user)).distinct().orderBy(ref("code").desc(), a.id).all()).map(([address]) => address.user.id)` is `[2, 1, 2, 2]`
    And `(await emptied().query(Order, Address).join(Address, a.id.eq(Order.c.id.plus(1))).options(joinedLoad(a.user)).orderBy(Order.c.id).all()).map(([, address]) => address.user.id)` is `[2, 2]`
    And `ids(await emptied().query(User).options(joinedLoad(c.addresses, { innerJoin: true })).all())` is `[1, 2]`
    And `ids(await emptied().query(User).options(joinedLoad(c.addresses, { innerJoin: false })).all())` is `[1, 2, 3]`
    And `ids(await emptied().query(User).outerJoin(c.orders).options(containsEager(c.orders).joinedLoad(Order.c.items, { innerJoin: true })).orderBy(c.id).all())` is `[1, 2, 3]`
    When I run `emptied().query(Address).options(joinedLoad(a.user)).limit(2).all()`
    Then the SQL does not contain "(SELECT"
    And the SQL does not contain "ORDER BY"

  Scenario: A list's query has the list's order until it is given another, and its tests follow the foreign key
    Given beta is `await user(2)`
    And table "addresses" also holds:
      | id | user_id |
      | 5  | null    |
    And places is `newSession().query(Address).orderBy(a.id)`
    Then `ids(await beta.$query("addresses").orderBy(a.zip).orderBy(a.id.desc()).all())` is `[4, 2, 3]`
    And `ids(await places.filter(a.user.ne(null)).all())` is `[1, 2, 3, 4]`
    And `ids(await places.filter(a.user.ne(beta)).all())` is `[1, 5]`
    And `ids(await places.filter(a.user.and(c.id.eq(2)).eq(null)).all())` is `[1, 5]`
    And `ids(await places.withParent(beta, c.addresses.and(a.zip.eq(5000))).all())` is `[2, 4]`
    And `ids(await places.withParent(beta, "addresses").all())` is `[2, 3, 4]`
    And `ids(await newSession().query(aliased(Address)).withParent(beta).all())` is `[2, 3, 4]` in any order
    And `await newSession().query(User).join(c.orders.and(Order.c.id.gt(0)).and(Order.c.id.lt(2))).count()` is `1`
    And `await newSession().query(Order).join(Order.c.items.and(Item.c.id.eq(1))).count()` is `1`
    And `await newSession().query(Order, Item).filter(Order.c.items.expression).count()` is `3`
    When I run `places.filter(a.user.eq(null)).all()`
    Then the SQL does not contain "EXISTS"
