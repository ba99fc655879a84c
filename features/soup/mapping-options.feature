Feature: The options of a soup's mappings
  A soup works out the names, the key and the relationships of whatever it maps, unless it is told them. What it cannot
  honour, it refuses by name.

  Background:
    Given the "core" tables
    And db is `await soup(engine, { session })`
    And keys is `(model = untyped(null)) => Object.keys(model.c).join(" ")`

  Scenario: A soup refuses arguments that it cannot use
    Then `soup(untyped(5))` fails with ArgumentError saying "soup() takes a URL or an engine, not a number"
    And `(await caught(() => soup(untyped(5)))).message.includes("catalog")` is `false`
    And `soup(untyped(catalog))` fails with ArgumentError saying "soup(engine, { catalog })"
    And `soup(engine, untyped({ tables: 1 }))` fails with ArgumentError saying "soup()"
    And `soup(engine, untyped({ relationships: 1 }))` fails with ArgumentError saying "relationships"
    And `soup(engine, untyped({ arrays: 1 }))` fails with ArgumentError saying "arrays"
    And `soup(engine, untyped({ uniqueKeys: 1 }))` fails with ArgumentError saying "uniqueKeys"
    And `keys((await soup(engine, { session, relationships: false, arrays: false, uniqueKeys: false })).orders)` is `"id user_id"`
    And `soup(engine, untyped({ base: {} }))` fails with ArgumentError saying "base"
    And `soup(engine, untyped({ base: { prototype: {} } }))` fails with ArgumentError saying "base"
    And `soup(engine, untyped({ base: () => 1 }))` fails with ArgumentError saying "base"
    And `soup(engine, untyped({ session: {} }))` fails with ArgumentError saying "The option session"
    And `soupSession(untyped(session))` fails with ArgumentError saying "soupSession()"
    And `db.entity("")` fails with ArgumentError saying "A table's name"
    And `db.entity("users", "")` fails with ArgumentError saying "A schema's name"
    And `untyped(db).extra = class {}` fails with ArgumentError saying "only mapped classes"
    And `untyped(db.users).query(1)` fails with ArgumentError saying "query"
    And `untyped(db.users).get(1, 2)` fails with ArgumentError saying "one array"
    And `untyped(db.users).insert({}, {})` fails with ArgumentError saying "once for each row"
    And `untyped(db.users).update(db.users.c.id.eq(1), {}, 1)` fails with ArgumentError saying "and()"
    And `untyped(db.users).delete(db.users.c.id.eq(1), 1)` fails with ArgumentError saying "and()"

  Scenario: A mapping refuses options that it cannot use
    Then `db.map(untyped(1))` fails with ArgumentError saying "map() takes"
    And `db.join(untyped(1), users)` fails with ArgumentError saying "join() takes"
    And `db.join(users, untyped(1))` fails with ArgumentError saying "join() takes"
    And `db.withLabels(untyped(1))` fails with ArgumentError saying "withLabels() takes"
    And `db.map(users, untyped({ on: 1 }))` fails with ArgumentError saying "A soup's mapping"
    And `db.map(users, { base: db.items })` fails with ArgumentError saying "not mapped"
    And `db.map(users, untyped({ primaryKey: "id" }))` fails with ArgumentError saying "takes an array"
    And `db.map(users, { properties: { age: users.c.name } })` fails with ArgumentError saying "property ... age ... name of a column"
    And `db.join(users, orders, untyped({ inner: true }))` fails with ArgumentError saying "join()"
    And `db.join(users, orders, untyped({ outer: 1 }))` fails with ArgumentError saying "outer"
    And `db.join(users, orders, untyped({ on: true }))` fails with ArgumentError saying "join()"
    And `db.mapTo("x", untyped(undefined))` fails with ArgumentError saying "mapTo()"
    And `db.mapTo("x", untyped({ tableName: "users", on: 1 }))` fails with ArgumentError saying "mapTo()"
    And `db.mapTo("x", { tableName: "" })` fails with ArgumentError saying "The option tableName"
    And `db.mapTo("x", { selectable: users, schema: "s" })` fails with ArgumentError saying "goes with tableName"
    And `db.mapTo("", { tableName: "users" })` fails with ArgumentError saying "A class's name"
    And `db.mapTo("commit", { tableName: "absent" })` fails with ArgumentError saying "member called"
    When I run `untyped(db).people = db.map(users)`
    Then `["people" in db, db.constructor.name, untyped(db)[Symbol.for("nodejs.util.inspect.custom")]()]` is `[true, "Soup", String(db)]`
    And `untyped(db).people = db.map(users)` fails with InvalidRequestError saying "already mapped"
    And `keys(db.mapTo("orders", { tableName: "items" }))` is `"id name"`

  Scenario: Two columns of one name are one attribute only where an inner join makes them equal
    Given u is `users.c`
    And i is `items.c`
    And apart is `"users_id users_name age active items_id items_name"`
    Then `keys(db.join(users, items, { on: u.id.eq(i.id) }))` is `"id users_name age active items_name"`
    And `keys(db.join(users, items, { on: and(i.name.eq(u.name), i.id.eq(u.id)) }))` is `"id name age active"`
    And `keys(db.join(users, items, { on: u.id.eq(i.id), outer: true }))` is `apart`
    And `keys(db.join(users, items, { on: u.id.lt(i.id) }))` is `apart`
    And `keys(db.join(users, items, { on: or(u.id.eq(i.id), u.age.isNull()) }))` is `apart`
    And `keys(db.join(users, items, { on: and(u.age.eq(i.id), i.id.eq(u.age), u.id.eq(u.age), u.age.eq(u.id)) }))` is `apart`
    And `(await db.join(users, items, { on: u.id.eq(i.id) }).all()).map((row) => inspect(row).identity)` is `[[1], [2]]` in any order
    And `keys(db.withLabels(db.join(users, items, { on: u.id.eq(i.id) })))` is `apart.replace("age active", "users_age users_active")`
    And `keys(db.map(users.join(orders)))` is `"users_id name age active orders_id userId"`
    And `await db.map(users.join(orders)).get([2, 2])` matches `{ name: "beta" }`
    And `keys(db.withLabels(aliased(items, "goods")))` is `"goods_id goods_name"`
    And `keys(db.withLabels(select(u.id, orders.c.userId).join(orders), { primaryKey: ["users_orders_id"] }))` is `"users_orders_id users_orders_userId"`
    And `await db.map(aliased(db.items)).get(2)` matches `{ name: "ink" }`

  Scenario: A select has a key where it shows the whole key of every table that it reads
    Given log is `new Catalog().table("log", { id: t.integer(), note: t.text() })`
    Then `await db.map(select(users.c.id, users.c.name)).get(2)` matches `{ name: "beta" }`
    And `db.map(select(users.c.name))` fails with NoPrimaryKeyError saying "The select of users has no"
    And `db.map(select(orderItems.c.orderId))` fails with NoPrimaryKeyError
    And `db.map(select(users.c.id).join(addresses))` fails with NoPrimaryKeyError saying "The select of users, addresses has"
    And `db.map(select(users.c.id, log.c.note).join(log, log.c.id.eq(users.c.id)))` fails with NoPrimaryKeyError
    And `db.map(select({ n: literal(1) }))` fails with NoPrimaryKeyError
    And `db.join(users, log, { on: log.c.id.eq(users.c.id) })` fails with NoPrimaryKeyError saying "The join of users, log has"
    And `db.join(log, users, { on: log.c.id.eq(users.c.id) })` fails with NoPrimaryKeyError saying "The join of log, users has"
    And `db.map(log)` fails with NoPrimaryKeyError saying "Table ... log ... primaryKey"
    And `db.map(select({ n: literal(1) }), { primaryKey: ["n"] }).name` is `"MappedSelect"`
    And `[db.map(select(db.users)).name, db.map(select(users.c.id, orders.c.id), { primaryKey: ["id"] }).name]` is `["MappedUsers", "MappedUsersOrders"]`
    And `await db.map(select({ id: users.c.id, next: users.c.age.plus(1) })).get(1)` matches `{ next: 31 }`

  Scenario: relate works out the kind of a relationship and of its inverse
    When I run:
      """js
      db.addresses.relate("owner", db.users, { inverse: "places" });
      db.users.relate("place", db.addresses, { kind: "hasOne", orderBy: db.addresses.c.id.desc(), viewOnly: true });
      db.users.relate("namesakes", db.items, { foreignKeys: db.items.c.name, join: (user, item) => item.name.eq(user.name), viewOnly: true });
      db.addresses.relate("item", db.items, { foreignKeys: [db.addresses.c.user_id], join: (address, item) => item.id.eq(address.user_id), viewOnly: true });
      db.orders.relate("buyer", db.users);
      db.users.relate("purchases", db.orders, { inverse: "buyer" });
      const [beta, address] = [await db.users.get(2), await db.addresses.get(2)];
      """
    Then `await beta.$load("places")` matches `[{ id: 2 }, { id: 3 }, { id: 4 }]` in any order
    And `await beta.$load("place")` matches `{ id: 4 }`
    And `await beta.$load("namesakes")` is `[]`
    And `await address.$load("item")` matches `{ name: "ink" }`
    And `await beta.$load("purchases")` matches `[{ id: 2 }]`
    And `db.users.relate("x", db.orders, untyped({ kind: "many" }))` fails with ArgumentError saying "kind"
    And `db.users.relate("", db.orders)` fails with ArgumentError saying "A relationship's name"
    And `db.items.relate("x", db.users, { inverse: "y" })` fails with NoForeignKeysError
    And `["x" in db.items.c, "y" in db.users.c]` is `[false, false]`

  Scenario: Closing a soup discards its work, and leaves an engine that it was given
    Given writes to "items" are expected
    When I run `db.items.insert({ name: "cap" }); await db.flush(); await db[Symbol.asyncDispose]();`
    Then `[session.inTransaction, await db.items.count()]` is `[false, 2]`
