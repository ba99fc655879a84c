Feature: Events in an object's life
  Model.on(event, listener) hears of one model's objects, and returns the function that stops it.
  A flush or a load waits for a listener that returns a promise.

  Background:
    Given the "users" models
    And heard is `untyped([])`

  @EVT-01
  Scenario: Listeners bracket each insert, update and delete
    Given I run:
      """js
      Item.on("beforeInsert", (item) => heard.push(["beforeInsert", item.id]));
      Item.on("afterInsert", (item) => heard.push(["afterInsert", item.id > 2]));
      Item.on("beforeUpdate", (item) => heard.push(["beforeUpdate", item.name]));
      Item.on("afterUpdate", (item) => heard.push(["afterUpdate", item.name]));
      Item.on("beforeDelete", (item) => heard.push(["beforeDelete", inspect(item).status]));
      Item.on("afterDelete", (item) => heard.push(["afterDelete", inspect(item).status]));
      """
    And writes to "items, order_items" are expected
    When I run:
      """js
      const item = session.add(new Item({ name: "cap" }));
      await session.flush();
      item.name = "hat";
      await session.flush();
      session.delete(item);
      await session.flush();
      """
    Then `heard` is:
      """js
      [
        ["beforeInsert", null], ["afterInsert", true],
        ["beforeUpdate", "hat"], ["afterUpdate", "hat"],
        ["beforeDelete", "persistent"], ["afterDelete", "deleted"],
      ]
      """

  @EVT-01
  Scenario: An after listener sees what the database worked out, on every database
    Given these models:
      """js
      class Note extends registry
        .model("notes", { id: t.integer().primaryKey().generated(), stars: t.integer().serverDefault(3) })
        .with((c) => ({ doubled: columnProperty(c.stars.times(2)) })) {}
      Note.on("afterInsert", (note) => heard.push([note.stars, note.doubled]));
      Note.on("afterUpdate", (note) => heard.push([note.stars, note.doubled]));
      """
    And writes to "notes" are expected
    When I run:
      """js
      const note = session.add(new Note());
      await session.flush();
      note.$set({ stars: Note.c.stars.plus(1) });
      await session.flush();
      """
    Then `heard` is `[[3, 6], [4, 8]]`

  @EVT-02
  Scenario: What a before listener assigns is written in the same statement, even after it has waited
    Given I run:
      """js
      Address.on("beforeInsert", async (address) => {
        await sleep(5);
        address.zip = 42;
      });
      Address.on("beforeUpdate", (address) => (address.zip = 43));
      """
    When I run:
      """js
      session.add(new Address({ email: "new@x" }));
      (await session.noAutoflush(() => session.getOne(Address, 1))).email = "changed@x";
      await session.flush();
      """
    Then the writes were:
      | UPDATE | addresses | email, zip |
      | INSERT | addresses |            |
    And after commit table "addresses" holds:
      | email     | zip  |
      | changed@x | 43   |
      | b@x       | 5000 |
      | b@y       | 6000 |
      | b@z       | 5000 |
      | new@x     | 42   |

  @EVT-02
  Scenario: A listener may query the session and add to it
    Given I run:
      """js
      User.on("afterInsert", async (user) => {
        const total = await session.query(User).count();
        session.add(new Item({ name: `${user.name} of ${total}` }));
      });
      """
    And writes to "users" are expected
    When I run `session.add(new User({ name: "delta" }))`
    Then after commit table "items" holds:
      | name       |
      | pen        |
      | ink        |
      | delta of 4 |

  @EVT-01
  Scenario: A listener that rejects fails the flush, and nothing of it is kept
    Given I run `Item.on("afterInsert", async () => Promise.reject(new RangeError("no more items")))`
    And item is `session.add(new Item({ name: "cap" }))`
    When I run `await session.commit()`
    Then it fails with RangeError saying "no more items"
    When I run `await session.rollback()`
    Then `[item.id, inspect(item).status]` is `[null, "transient"]`
    And table "items" holds:
      | name |
      | pen  |
      | ink  |

  @EVT-03 @requires:timelyKeyChecks
  Scenario: A listener deletes children through the flush's connection, so that none is loaded
    Given these models:
      """js
      class Owner extends registry.model("owners", {
        id: t.integer().primaryKey(),
        pets: () => hasMany(Pet, { lazy: "noload", passiveDeletes: true }),
      }) {}
      class Pet extends registry.model("pets", { id: t.integer().primaryKey(), ownerId: t.integer().references("owners.id") }) {}
      Owner.on("beforeDelete", (owner, connection) => connection.execute(deleteFrom(Pet).where(Pet.c.ownerId.eq(owner.id))));
      """
    And table "owners" holds:
      | id |
      | 1  |
      | 2  |
    And table "pets" holds:
      | id | owner_id |
      | 1  | 1        |
      | 2  | 2        |
      | 3  | 2        |
    And owner is `await session.getOne(Owner, 2)`
    When I run:
      """js
      session.delete(owner);
      await session.flush();
      """
    Then the statements were:
      | DELETE | FROM pets WHERE ...owner_id = ? |
      | DELETE | FROM owners                     |
    And writes to "owners" are expected
    And after commit table "pets" holds:
      | id |
      | 1  |

  @EVT-04
  Scenario: With propagate, a listener hears of subclasses, even later ones, until it is removed
    Given these models:
      """js
      class Animal extends registry.model(
        "animals",
        { id: t.integer().primaryKey().generated(), kind: t.varchar(20) },
        { discriminator: "kind", identity: "animal" },
      ) {}
      Animal.on("beforeInsert", (animal) => heard.push(`only ${animal.kind}`));
      const stop = Animal.on("beforeInsert", (animal) => heard.push(`any ${animal.kind}`), { propagate: true });
      class Cat extends Animal.subclass({ identity: "cat" }) {}
      """
    And writes to "animals" are expected
    When I run `await (session.add(new Cat()), session.flush())`
    Then `heard.splice(0)` is `["any cat"]`
    When I run `stop()`
    And I run `await (session.addAll([new Cat(), new Animal()]), session.flush())`
    Then `heard` is `["only animal"]`

  @EVT-04
  Scenario: A listener on the registry hears of every model
    Given I run `registry.on("load", (object) => heard.push(object.constructor.name))`
    When I run `await session.getOne(User, 1, { options: [joinedLoad(User.c.addresses)] })`
    Then `heard` is `["User", "Address"]`
    And `User.on(untyped("onLoad"), () => {})` fails with ArgumentError saying "onLoad...load"

  @EVT-05
  Scenario: init comes before anything is assigned, and constructed after
    Given I run:
      """js
      User.on("init", (user, values) => heard.push(["init", user, user.name, values]));
      User.on("set", (user, key, value) => heard.push(["set", key, value]));
      User.on("constructed", (user) => heard.push(["constructed", user.name]));
      """
    When user is `new User({ name: "delta" })`
    Then `heard` is `[["init", user, null, { name: "delta" }], ["set", "name", "delta"], ["constructed", "delta"]]`

  @EVT-05
  Scenario: initFailure hears of a constructor that throws, and the error goes on to the caller
    Given I run `User.on("initFailure", (user, error) => heard.push([user instanceof User, error]))`
    When I run `new User({ age: untyped("old") })`
    Then it fails with AlkahestError saying "User.age"
    And `heard` is `[[true, error]]`

  @EVT-06
  Scenario: load fires once, when a row first becomes an object
    Given I run:
      """js
      User.on("init", () => heard.push("init"));
      User.on("refresh", () => heard.push("refresh"));
      User.on("load", (user) => heard.push(`load ${user.name}`));
      """
    When I run `await session.query(User).filterBy({ id: 2 }).join(User.c.addresses).all()`
    Then `heard.splice(0)` is `["load beta"]`
    When I run `await session.query(User).filterBy({ id: 2 }).all()`
    Then `heard` is `[]`

  @EVT-06
  Scenario: A load listener finds eager loads done, and the query waits for what it loads itself
    Given I run `User.on("load", async (user) => heard.push([user.addresses.length, (await user.$load("orders")).length]))`
    When I run `await session.query(User).options(selectInLoad(User.c.addresses)).orderBy(User.c.id).all()`
    Then `heard` is `[[1, 1], [3, 1], [0, 0]]`

  @EVT-07
  Scenario Outline: <way> fires <event>, with the keys or with null for all
    Given user is `await session.getOne(User, 1)`
    And I run:
      """js
      User.on("refresh", (object, keys) => heard.push(["refresh", object, keys]));
      User.on("expire", (object, keys) => heard.push(["expire", object, keys]));
      """
    When I run `await <code>`
    Then `heard` is `[["<event>", user, <keys>]]`

    Examples:
      | way                  | code                                         | event   | keys    |
      | A refresh            | session.refresh(user)                        | refresh | null    |
      | A refresh of one key | session.refresh(user, ["age"])               | refresh | ["age"] |
      | populateExisting     | session.query(User).populateExisting().all() | refresh | null    |
      | An expiry            | session.expire(user)                         | expire  | null    |
      | An expiry of one key | session.expire(user, ["age"])                | expire  | ["age"] |
      | expireAll            | session.expireAll()                          | expire  | null    |

  @EVT-08
  Scenario Outline: A bulk update by <strategy> fires refresh for the objects that it changes, with the keys set
    Given users is `await session.query(User).orderBy(User.c.id).all()`
    And I run `User.on("refresh", (user, keys) => heard.push([user, keys]))`
    When I run `await session.query(User).filterBy({ id: 1 }).update({ age: 31 }, { synchronize: "<strategy>" })`
    Then `heard` is `[[users[0], ["age"]]]`
    And the writes were:
      | UPDATE | users | age |

    Examples:
      | strategy |
      | evaluate |
      | fetch    |
