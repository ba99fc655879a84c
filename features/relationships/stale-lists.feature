Feature: Lists that the database no longer agrees with
  A list keeps its members through a commit, and through a foreign key that is assigned by hand. No write is lost by that.

  Rule: Adding a member that a stale list still shows is written

    Background:
      Given the "users" models
      And beta is `await session.getOne(User, 2, { options: [selectInLoad(User.c.addresses)] })`
      And address is `beta.addresses[0]`
      And order is `await session.getOne(Order, 2, { options: [selectInLoad(Order.c.items)] })`
      And I run `address.$load("user")`

    Scenario Outline: Adding a member that a stale list still shows is written, after its key was assigned by hand: <change>
      When I run:
        """js
        address.userId = 1;
        await session.<end>();
        <change>;
        """
      Then after commit table "addresses" holds:
        | id | user_id |
        | 1  | 1       |
        | 2  | 2       |
        | 3  | 2       |
        | 4  | 2       |

      Examples:
        | end    | change                               |
        | commit | beta.addresses.push(address)         |
        | commit | beta.addresses = [...beta.addresses] |
        | flush  | beta.$add("addresses", address)      |

    Scenario Outline: Adding a member that a stale list still shows is written, after another transaction moved it: <change>
      Given I run `session.commit()`
      And another connection runs "UPDATE addresses SET user_id = 1 WHERE id = 2"
      When I run `<change>`
      Then after commit table "addresses" holds:
        | id | user_id |
        | 1  | 1       |
        | 2  | 2       |
        | 3  | 2       |
        | 4  | 2       |

      Examples:
        | change                                     |
        | beta.addresses.push(...beta.addresses)     |
        | beta.$set({ addresses: beta.addresses })   |

    Scenario: Removing a member that another transaction has moved leaves it with its new parent
      Given I run `session.commit()`
      And another connection runs "UPDATE addresses SET user_id = 1 WHERE id = 2"
      When I run `beta.addresses.splice(0, 2)`
      Then after commit table "addresses" holds:
        | id | user_id |
        | 1  | 1       |
        | 2  | 1       |
        | 3  | null    |
        | 4  | 2       |
      And `(await address.$load("user"))?.id` is `1`

    Scenario: A link that another transaction removed is put back, and one that it added is not repeated
      Given pen is `await session.getOne(Item, 1)`
      And I run `session.commit()`
      And another connection runs "UPDATE order_items SET item_id = 1 WHERE order_id = 2"
      When I run `order.$add("items", order.items[0], pen)`
      Then after commit table "order_items" holds:
        | order_id | item_id |
        | 1        | 1       |
        | 1        | 2       |
        | 2        | 1       |
        | 2        | 2       |

    Scenario: A list that was only read while its object was new does not hide rows
      When I run:
        """js
        const user = session.add(new User({ id: 9 }));
        session.add(new Address({ id: 9, userId: 9, zip: user.addresses.length }));
        await session.flush();
        return user.$load("addresses");
        """
      Then the result matches `[{ id: 9 }]`
      And writes to "users, addresses" are expected

  Rule: A cascade spares what has gone to another parent

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Cart extends registry.model("carts", {
          id,
          goods: () => hasMany(Good, { inverse: "cart", cascade: "all, delete-orphan", orderBy: (c) => c.id }),
        }) {}
        class Good extends registry.model("goods", {
          id,
          cart_id: t.integer().references("carts.id"),
          cart: () => belongsTo(Cart),
        }) {}
        """
      And table "carts" holds:
        | id |
        | 1  |
        | 2  |
      And table "goods" holds:
        | id | cart_id |
        | 1  | 1       |
        | 2  | 1       |
      And cart is `await session.getOne(Cart, 1, { options: [selectInLoad(Cart.c.goods)] })`
      And good is `cart.goods[0]`

    Scenario Outline: A cascade spares a child whose key was assigned and flushed: <change>
      When I run:
        """js
        good.cart_id = 2;
        await session.flush();
        <change>;
        """
      Then after commit table "goods" holds:
        | id | cart_id |
        | 1  | 2       |
      And writes to "carts" are expected

      Examples:
        | change                |
        | cart.goods.length = 0 |

      @requires:timelyKeyChecks
      Examples:
        | change                |
        | session.delete(cart)  |

    Scenario: An orphan that an autoflush has deleted cannot be given a new parent unnoticed
      When I run:
        """js
        cart.goods.shift();
        const other = await session.getOne(Cart, 2, { options: [selectInLoad(Cart.c.goods)] });
        """
      Then `other.goods.push(good)` fails with InvalidRequestError saying "has been deleted ... before the next query"
      And `good.cart = other` fails with InvalidRequestError saying "has been deleted"
      And `other.goods` is `[]`
      And writes to "goods" are expected
