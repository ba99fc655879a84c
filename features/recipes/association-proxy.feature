Feature: Association proxies
  A proxy shows one attribute of the related objects as though it were the owner's, and hides the objects in between.

  Background:
    Given these models:
      """js
      class Item extends registry.model("items", { id: t.integer().primaryKey().generated(), name: t.varchar(50) }) {}
      class Customer extends registry.model("customers", { id: t.integer().primaryKey().generated(), name: t.varchar(50) }) {}
      class Order extends registry.model("orders", {
        id: t.integer().primaryKey().generated(),
        customer_id: t.integer().nullable().references("customers.id"),
        customer: () => belongsTo(Customer, { nullable: true }),
        customerName: () => associationProxy("customer", Customer.c.name, { one: true }),
        items: () => hasMany(Item, { through: orderItems, orderBy: (c) => c.id }),
        names: () => associationProxy("items", Item.c.name),
      }) {}
      const orderItems = registry.catalog.table("order_items", {
        order_id: t.integer().primaryKey().references("orders.id"),
        item_id: t.integer().primaryKey().references("items.id"),
      });
      """
    And table "items" holds:
      | id | name |
      | 1  | pen  |
      | 2  | ink  |
    And table "customers" holds:
      | id | name  |
      | 1  | alpha |
    And table "orders" holds:
      | id | customer_id |
      | 1  | 1           |
      | 2  | null        |
    And table "order_items" holds:
      | order_id | item_id |
      | 1        | 1       |
      | 1        | 2       |
      | 2        | 2       |
    And order is `await session.getOne(Order, 1)`

  @REL-42
  Scenario: A proxy reads the members' values, and appending a value saves a new member
    Then `order.names` fails with NotLoadedError saying "Order.items"
    And `await order.$load("names")` is `["pen", "ink"]`
    When I run `order.names.push("cap")`
    Then `order.items` matches `[{ name: "pen" }, { name: "ink" }, { id: null, name: "cap" }]`
    And after commit table "items" holds:
      | id                  | name |
      | 1                   | pen  |
      | 2                   | ink  |
      | `order.items[2].id` | cap  |
    And table "order_items" holds:
      | order_id | item_id             |
      | 1        | 1                   |
      | 1        | 2                   |
      | 1        | `order.items[2].id` |
      | 2        | 2                   |

  @REL-42
  Scenario Outline: On a proxy, <code> acts on the members
    Given names is `await order.$load("names")`
    When I run `<code>`
    Then the result is `<result>`
    And `order.items.map(({ id, name }) => [id, name])` is `<items>`
    And `order.names` is `order.items.map(({ name }) => name)`

    Examples:
      | code                         | result         | items                                   |
      | names.pop()                  | "ink"          | [[1, "pen"]]                            |
      | names.shift()                | "pen"          | [[2, "ink"]]                            |
      | names.unshift("cap")         | 3              | [[null, "cap"], [1, "pen"], [2, "ink"]] |
      | names.splice(0, 1, "cap")    | ["pen"]        | [[null, "cap"], [2, "ink"]]             |
      | names.sort()                 | ["ink", "pen"] | [[2, "ink"], [1, "pen"]]                |
      | names.reverse()              | ["ink", "pen"] | [[2, "ink"], [1, "pen"]]                |
      | names[0] = "quill"           | "quill"        | [[1, "quill"], [2, "ink"]]              |
      | names[2] = "cap"             | "cap"          | [[1, "pen"], [2, "ink"], [null, "cap"]] |
      | names.length = 0             | 0              | []                                      |
      | order.names = ["cap", "ink"] | ["cap", "ink"] | [[null, "cap"], [2, "ink"]]             |

  @REL-42
  Scenario: A proxy can be given to the constructor, and refuses what is no list
    Then `new Order({ names: ["cap"], customerName: "beta" })` matches `{ items: [{ name: "cap" }], customer: { name: "beta" } }`
    And `new Order({ names: untyped("cap") })` fails with ArgumentError saying "Order.names takes an array"
    And `new Order().names[3] = "cap"` fails with ArgumentError saying "no gaps"

  @REL-42
  Scenario: A proxy over a to-one relationship is one value, or null
    Then `await order.$load("customerName")` is `"alpha"`
    And `(await session.getOne(Order, 2)).customerName` is `null`
    When I run `order.customerName = "omega"`
    Then after commit table "customers" holds:
      | id | name  |
      | 1  | omega |

  @REL-42
  Scenario Outline: On a proxy, <criterion> is an EXISTS along the relationship
    When I run `await session.query(Order.c.id).filter(Order.c.<criterion>).orderBy(Order.c.id).all()`
    Then `result.flat()` is `<ids>`

    Examples:
      | criterion                            | ids    |
      | names.contains("pen")                | [1]    |
      | names.any((name) => name.like("i%")) | [1, 2] |
      | customerName.eq("alpha")             | [1]    |
      | customerName.eq(null)                | [2]    |

  @REL-42
  Scenario: A proxy steps over an association object, which create makes
    Given these models:
      """js
      class Cart extends registry.model("carts", {
        id: t.integer().primaryKey().generated(),
        lines: () => hasMany(Line, { cascade: "all, delete-orphan", orderBy: (c) => c.item_id }),
        items: () => associationProxy("lines", Line.c.item, { create: (item) => untyped(new Line(untyped({ item, quantity: 1 }))) }),
      }) {}
      class Line extends registry.model("cart_lines", {
        cart_id: t.integer().primaryKey().references("carts.id"),
        item_id: t.integer().primaryKey().references("items.id"),
        quantity: t.integer(),
        item: () => belongsTo(Item),
      }) {}
      """
    And I run `await session.commit()`
    And writes to "carts" are expected
    When I run `session.add(new Cart({ id: 1, items: await session.query(Item).all() }))`
    Then after commit table "cart_lines" holds:
      | cart_id | item_id | quantity |
      | 1       | 1       | 1        |
      | 1       | 2       | 1        |
    Given I run `session.expungeAll()`
    And cart is `await session.getOne(Cart, 1)`
    When I run `await cart.$load("items")`
    Then the result matches `[{ name: "pen" }, { name: "ink" }]`
    And 2 statements were sent

  @REL-42
  Scenario Outline: A proxy that cannot work is refused: <reason>
    When I run:
      """js
      const own = new Registry();
      class Tag extends own.model("tags", { id: t.integer().primaryKey(), post: t.integer().references("posts.id") }) {}
      class Post extends own.model("posts", { id: t.integer().primaryKey(), tags: () => hasMany(Tag), ids: () => <proxy> }) {}
      own.add(Post);
      own.configure();
      """
    Then it fails with ArgumentError saying "<reason>"

    Examples:
      | proxy                                             | reason                   |
      | associationProxy("id", Tag.c.id)                  | is not a relationship    |
      | associationProxy("tags", Item.c.id)               | does not have Item.id    |
      | associationProxy("tags", Tag.c.id, { one: true }) | holds a list             |
      | associationProxy("tags", untyped("id"))           | attribute of the related |
