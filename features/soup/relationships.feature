Feature: Relationships in a soup
  A soup's classes have no relationships until relate adds one, or the soup is asked to derive them from the foreign
  keys.

  Background:
    Given the "core" tables

  @SOU-26
  Scenario: relate adds a relationship to a soup's class
    Given db is `await soup(engine, { session })`
    When I run `db.users.relate("addresses", db.addresses)`
    Then `await (await db.users.get(2)).$load("addresses")` matches `[{ id: 2 }, { id: 3 }, { id: 4 }]` in any order
    And `await db.users.filter(not(db.users.c.addresses.any())).all()` matches `[{ id: 3 }]`

  @SOU-27
  Scenario: relate takes the options of any relationship
    Given db is `await soup(engine, { session })`
    And I run `db.users.relate("addresses", db.addresses, { orderBy: db.addresses.c.email.desc(), cascade: "all, delete-orphan", inverse: "user" })`
    And beta is `await db.users.get(2)`
    When list is `untyped(await beta.$load("addresses"))`
    Then `list` matches `[{ email: "b@z", user: beta }, { email: "b@y" }, { email: "b@x" }]`
    When I run `list.shift()`
    Then after commit table "addresses" holds:
      | id |
      | 1  |
      | 2  |
      | 3  |

  Scenario: The foreign key gives the direction, and a wrong relationship leaves the class usable
    Given db is `await soup(engine, { session })`
    Then `db.addresses.relate("item", db.items)` fails with NoForeignKeysError
    And `db.addresses.relate("zip", db.users)` fails with MappingError saying "already has"
    When I run `db.addresses.relate("user", db.users)`
    And I run `db.orders.relate("items", db.items, { through: db.order_items, inverse: "orders" })`
    Then `await (await db.addresses.get(1)).$load("user")` matches `{ name: "alpha" }`
    And `await (await db.items.get(1)).$load("orders")` matches `[{ id: 1 }]`

  Scenario: Relationships are derived from the foreign keys on request
    Given db is `await soup(engine, { session, relationships: true })`
    Then `Object.keys(db.users.c)` is `["id", "name", "age", "active", "addresses", "orders"]`
    And `await (await db.addresses.get(3)).$load("user")` matches `{ name: "beta" }`
    And `await (await db.orders.get(1)).$load("items")` matches `[{ name: "pen" }, { name: "ink" }]` in any order
    When order is `db.orders.insert({ user: db.users.insert({ name: "delta" }), items: [await db.items.get(1)] })`
    Then after commit table "orders" holds:
      | id         | user_id         |
      | 1          | 1               |
      | 2          | 2               |
      | `order.id` | `untyped(order.user).id` |
    And `await plainSql("SELECT item_id FROM order_items WHERE order_id = " + order.id)` is `[[1]]`
    And writes to "users, order_items" are expected

  @requires:foreignKeyActions
  Scenario: Several keys to one table, a key to its own table, and a unique key are told apart
    Given writes to "messages, profiles, users, follows" are expected
    And I run:
      """js
      const user = t.integer().references("users.id", { onDelete: "cascade" });
      const reply_to = t.integer().nullable().references("messages.id");
      catalog.table("messages", { id: t.integer().primaryKey().generated(), sender_id: user, recipient_id: user, reply_to });
      catalog.table("profiles", { user_id: user.primaryKey(), bio: t.text() });
      catalog.table("follows", { fan_id: user.primaryKey(), idol_id: user.primaryKey() });
      await createAll(engine, catalog);
      const db = await soup(engine, { session, relationships: true });
      """
    Then `Object.keys(db.messages.c).slice(4)` is `["sender", "recipient", "reply_to_message", "messages_by_reply_to"]` in any order
    And `Object.keys(db.users.c).slice(4)` is in any order:
      """js
      ["addresses", "orders", "messages_by_sender", "messages_by_recipient", "profile", "fans", "idols"]
      """
    When I run:
      """js
      const [alpha, , gamma] = await db.users.orderBy(db.users.c.id).all();
      db.messages.insert({ sender: gamma, recipient: alpha });
      db.profiles.insert({ user: gamma, bio: "new" });
      alpha.$add("idols", gamma);
      await db.commit();
      """
    Then `await plainSql("SELECT sender_id, recipient_id FROM messages")` is `[[3, 1]]`
    And `await plainSql("SELECT fan_id, idol_id FROM follows")` is `[[1, 3]]`
    And `await gamma.$load("profile")` matches `{ bio: "new" }`
    When I run `db.delete(gamma)`
    Then after commit table "messages" holds:
      | id |

  @requires:foreignKeyActions
  Scenario: A soup's loaded objects follow the ON DELETE rule of a bulk delete
    Given these tables:
      """js
      const id = t.integer().primaryKey();
      catalog.table("notes", { id, item_id: t.integer().references("items.id", { onDelete: "cascade" }) });
      """
    And table "items" also holds:
      | id | name |
      | 3  | cap  |
    And table "notes" holds:
      | id | item_id |
      | 1  | 3       |
    And db is `await soup(engine, { session, relationships: true })`
    And note is `await db.notes.one()`
    And writes to "items" are expected
    When I run `db.items.delete(db.items.c.id.eq(3))`
    Then `session.has(note)` is `false`
