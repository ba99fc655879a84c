Feature: A model's attributes among its class's own members

  An object's attributes sit beside its fields, its private members and any other property. Only what is an attribute
  is checked and recorded, and only a missing private member is explained as one.

  Background:
    Given the "users" models
    And id is `t.integer().primaryKey()`
    And users is `(options = {}) => untyped(new Registry()).model("users", { id, name: t.varchar(50), age: t.integer().nullable() }, options)`

  Scenario: Other properties, and definitions of an attribute, behave as on any object
    Given user is `untyped(await session.getOne(User, 1))`
    And define is `(object, key, descriptor) => Object.defineProperty(object, key, { configurable: true, ...descriptor })`
    Then `((user.note = 1), [user.note, delete user.note, "note" in user])` is `[1, true, false]`
    And `define(user, "note", { get: () => 2 }).note` is `2`
    And `define(user, "age", { value: undefined }).age` is `30`
    And `define(user, "age", { enumerable: true }).age` is `30`
    And `define(user, "age", { value: 31 }).age` is `31`
    And `define(new (users())({ age: 1 }), "age", { value: 2 }).age` is `2`
    And `[delete user.age, user.age]` is `[true, null]`

  Scenario: A class field is only a default, also for a composite and in a subclass
    Given I run:
      """js
      class Pair { constructor(name, age) { this.name = name; this.age = age; } }
      class Base extends users().with((c) => ({ pair: composite(Pair, [c.name, c.age]) })) { name = "base"; age = untyped(undefined); }
      class Paired extends users().with((c) => ({ pair: composite(Pair, [c.name, c.age]) })) { pair = new Pair("pair", 1); }
      const Root = users({ discriminator: "age", identity: 1 });
      class Parent extends Root { name = "parent"; }
      class Child extends untyped(Parent).subclass({ identity: 2 }) { name = "child"; }
      class Heir extends untyped(Parent).subclass({ identity: 3 }) {}
      const make = (Model, values) => ({ ...new Model(values) });
      """
    Then `[make(Base), make(Base, { name: "own", age: 3 })]` is `[{ name: "base" }, { name: "own", age: 3 }]`
    And `[make(Paired), make(Paired, { age: 3 })]` is `[{ name: "pair", age: 1 }, { age: 3 }]`
    And `[make(Child).name, make(Child, { name: "own" }).name, make(Heir).name, make(Heir, { name: "own" }).name]` is `["child", "own", "parent", "own"]`

  Scenario: A loaded object's constructor cannot change its row's values, and the objects that it makes are new
    Given I run:
      """js
      class Helper extends users() {}
      class Built extends users({ constructOnLoad: true }) {
        constructor() {
          const early = new (untyped(Helper))({ name: "early" });
          super();
          this.name = "assigned";
          this.helpers = [early, new (untyped(Helper))({ name: "late" })];
        }
      }
      const built = untyped(await session.getOne(untyped(Built), 1));
      """
    Then `[built.name, built.helpers.map(({ name }) => name), session.dirty]` is `["alpha", ["early", "late"], []]`
    And `((built.name = "later"), [built.name, new (untyped(Built))().name])` is `["later", "assigned"]`

  Scenario: Only the error for a missing private member is explained, in methods, getters and setters
    Given I run:
      """js
      class Secretive extends users() {
        #pin = 1;
        #check() {}
        set pin(value) { this.#pin = value; }
        check(a, b) { return this.#check(); }
        run(work) { return work() ?? this.#pin; }
        async later(work) { return (await work()) ?? this.#pin; }
        plain(work) { return work(); }
      }
      class Built extends users({ constructOnLoad: true }) {
        #pin = 1;
        run(work) { return work() ?? this.#pin; }
      }
      const [loaded, built] = untyped([await session.getOne(untyped(Secretive), 1), await session.getOne(untyped(Built), 1)]);
      const throwing = (thrown) => () => { throw thrown; };
      """
    Then `loaded.pin = 2` fails with MappingError saying "This Secretive was loaded without its constructor ... constructOnLoad: true"
    And `error.cause instanceof TypeError` is `true`
    And `loaded.check()` fails with MappingError saying "#private"
    And `[loaded.check.name, loaded.check.length, loaded.constructor]` is `["check", 2, Secretive]`
    And `[loaded.run(() => 5), await loaded.later(() => 6)]` is `[5, 6]`
    And `loaded.run(throwing(new TypeError("mine")))` fails with TypeError saying "mine"
    And `loaded.run(throwing(new TypeError("The Receiver must be an instance")))` fails with TypeError
    And `loaded.later(throwing(new RangeError("private")))` fails with RangeError
    And `loaded.plain(throwing(new TypeError("private")))` fails with TypeError
    And `built.run(throwing(new TypeError("private")))` fails with TypeError
    And `loaded.check.call({})` fails with TypeError

  Scenario: An object of a plain class shows its columns that are not hidden, and keeps its class's members
    Given I run:
      """js
      const own = new Registry();
      const table = own.table("users", { id, name: t.varchar(50).hidden(), age: t.integer().nullable().deferred(), active: t.boolean() });
      class Member {
        static with = "mine";
        id = 7;
        name = "field";
        age = untyped(undefined);
        toJSON() { return "mine"; }
      }
      const Mapped = untyped(own.map(Member, table));
      const member = new Mapped();
      const loaded = untyped(await session.getOne(Mapped, 1));
      """
    Then `[untyped(inspect(member)).unloaded, member.name, Object.keys(member)]` is `[["age", "active"], "field", ["id", "active"]]`
    And `[loaded.name, await loaded.$load("age"), Mapped.with, JSON.stringify(member)]` is `["alpha", 30, "mine", '"mine"']`
    And `({ ...member[Symbol.for("nodejs.util.inspect.custom")]() })` is `{ id: 7 }`
    And `[Object.keys(Member), Object.keys(Member.prototype)]` is `[["with"], []]`
    When I run `session.expungeAll(), own.dispose()`
    Then `[Mapped.c, Mapped.with, "$load" in Member.prototype, "active" in Member.prototype]` is `[undefined, "mine", false, false]`
    And `inspect(member)` fails with UnmappedError

  Scenario: An object's methods say what they need
    Given user is `untyped(await session.getOne(User, 1))`
    And address is `untyped(await session.getOne(Address, 1))`
    And nested is `(length) => Array.from({ length }).reduce((inner, _, i) => ({ [i % 2 ? "addresses" : "user"]: inner }), false)`
    Then `user.$query("name")` fails with ArgumentError saying "User.name is not a relationship"
    And `address.$add("user", user)` fails with ArgumentError saying "Address.user holds one object"
    And `untyped(new User()).$query("addresses")` fails with DetachedInstanceError saying "This User is in no session"
    And `user.$load("name", "age")` fails with ArgumentError saying "$load() takes one argument...once for each attribute"
    And `user.$set({}, {})` fails with ArgumentError saying "$set() takes one argument...one object"
    And `user.$query("addresses", {})` fails with ArgumentError saying "$query() takes one argument...Filter"
    And `user.$view("addresses", "mine")` fails with NotLoadedError saying "User.addresses has no load named "mine""
    And `user.$load(null)` fails with ArgumentError saying "A load takes an object such as { books: true }, not null"
    And `user.$load({ addresses: 1 })` fails with ArgumentError saying "A load of User.addresses takes true"
    And `user.$load({ name: true })` fails with UnknownAttributeError saying "User has no relationship "name" to load. It has: addresses, orders."
    And `error.message.endsWith("orders.")` is `true`
    And `user.$load({ addresses: { where: true } })` fails with UnknownAttributeError saying "write $where"
    And `user.$load({ addresses: { orderBy: true } })` fails with UnknownAttributeError saying "write $orderBy"
    And `user.$load({ addresses: { limit: 1 } })` fails with UnknownAttributeError saying "write $limit"
    And `user.$load({ addresses: { $limit: -1 } })` fails with ArgumentError saying "$limit must be"
    And `user.$load({ addresses: { $orderBy: [] } })` fails with ArgumentError saying "$orderBy needs at least one sort key"
    And `user.$load({ addresses: { $orderBy: Address } })` fails with ArgumentError saying "$orderBy takes an expression"
    And `user.$load({ addresses: { $orderBy: Item.c.id } })` fails with ArgumentError saying "$orderBy reads ... a load of User.addresses does not. Use attributes of Address"
    And `user.$load({ addresses: { $where: Address } })` fails with ArgumentError saying "$where takes an expression"
    And `user.$load({ addresses: { $where: true } })` fails with ArgumentError saying "$where"
    And `user.$load({ addresses: { $where: Item.c.id.eq(1) } })` fails with ArgumentError saying "$where reads"
    And `address.$load({ user: { $limit: 1 } })` fails with ArgumentError saying "$limit is for a list, and Address.user holds one object"
    And `untyped(new User()).$load(nested(34))` fails with ArgumentError saying "over 32 levels"
    And `(await untyped(new Address()).$load(nested(33))).user` is `null`
    And `untyped(inspect(await user.$load({ addresses: undefined, orders: false }))).unloaded` is `["addresses", "orders"]`
    And `(await untyped(new User()).$load({ addresses: { $limit: 1 } })).addresses` is `[]`
    When I run `await user.$load("addresses"), session.expunge(user)`
    Then `user.$load({ addresses: { $limit: 1 } })` fails with DetachedInstanceError saying "This User is in no session"
    And `(await user.$load({ addresses: true })).addresses` is `[address]`
    And `user.orders` fails with NotLoadedError saying "User.orders is not loaded. Add the object to a session and await object.$load("orders"), or query with selectInLoad(User.c.orders)"
    And `(await session.getOne(Order, 2)).user` fails with NotLoadedError saying "Order.user is not loaded. Use await object.$load("user"), or query with joinedLoad(Order.c.user)"
    And `(session.expire(address), address.zip)` fails with NotLoadedError saying "undefer(Address.c.zip)"

  Scenario: Each validator and listener can be taken away by itself
    Given I run:
      """js
      const stops = ["a", "b", "c"].map((mark) => User.validates("name", (name) => name + mark));
      const heard = untyped([]);
      const stop = User.on("init", (_, values) => void heard.push(values));
      """
    Then `new User({ name: "" }).name` is `"abc"`
    And `(stops[1](), new User({ name: "" }).name)` is `"ac"`
    And `(new User(), stop(), new User(), heard)` is `[{ name: "" }, { name: "" }, {}]`
    And `(User.validates("age", () => null), new User({ age: 1 }).age)` is `null`
    And `(User.validates("active", untyped(() => Promise.reject(new Error("late")))), new User({ active: true }))` fails with InvalidRequestError saying "A validator of User.active is async"

  Scenario: A computed column cannot be assigned, and a type of the database's own takes a value or an expression
    Given Thing is `users().with(() => ({ twice: t.integer().computed(sql`age * 2`), host: t.native("inet", "postgresql") }))`
    Then `new Thing({ twice: 2 })` fails with InvalidRequestError saying "users.twice is computed by the database"
    And `new Thing({ host: "192.0.2.1" }).host` is `"192.0.2.1"`

  Scenario: A registry drops the tables that it created
    Given own is `new Registry()`
    And I run `own.model("scratch", { id })`
    When I run `await own.createAll(engine), await own.dropAll(engine)`
    Then `await inspect(engine).hasTable("scratch")` is `false`

  Scenario: A class field does not replace a reference, or a foreign key, that the constructor was given
    Given I run:
      """js
      const own = untyped(new Registry());
      const Owner = own.model("owners", { id });
      const Pets = own.model("pets", { id, owner_id: t.integer().references("owners.id"), owner: () => belongsTo(Owner) });
      const [usual, given] = [new Owner({ id: 1 }), new Owner({ id: 2 })];
      class Pet extends Pets { owner = usual; }
      const ownerOf = (values) => new (untyped(Pet))(values).owner;
      """
    Then `[ownerOf({}), ownerOf({ owner: given }), ownerOf({ owner_id: 2 })]` is `[usual, given, null]`
