Feature: One-to-many and many-to-one
  A list and the reference that leads back are two views of one foreign key. Changing either changes the other at once,
  and the flush writes the key.

  Background:
    Given the "users" models

  @REL-01
  Scenario: A relationship needs only its target
    Given these models:
      """js
      class Shelf extends registry.model("shelves", {
        id: t.integer().primaryKey().generated(),
        books: () => hasMany(Book),
      }) {}
      class Book extends registry.model("books", {
        id: t.integer().primaryKey().generated(),
        shelfId: t.integer().nullable().references("shelves.id"),
        shelf: () => belongsTo(Shelf),
      }) {}
      """
    Then `new Shelf().books` is `[]`
    And `new Book().shelf` is `null`
    When I run `const [upper, lower] = [new Shelf({ books: [new Book()] }), new Shelf()]`
    And I run `session.addAll([upper, new Book({ shelf: lower })])`
    Then after commit table "books" holds:
      | shelf_id   |
      | `upper.id` |
      | `lower.id` |
    And writes to "shelves" are expected

  @REL-02
  Scenario: The inverse follows a list at once
    Given user is `new User()`
    And address is `new Address()`
    When I run `user.addresses.push(address)`
    Then `address.user` is `user`
    When I run `user.addresses.pop()`
    Then `address.user` is `null`

  @REL-02
  Scenario Outline: The inverse follows <change>
    Given I run:
      """js
      const user = await session.getOne(User, 2);
      const list = await user.$load("addresses");
      const all = [...list, await session.getOne(Address, 1)];
      const other = all[3];
      """
    When I run `<change>`
    Then `user.addresses.map((a) => a.id)` is `<ids>`
    And `all.filter((a) => list.includes(a)).every((a) => a.user === user)` is `true`
    And `all.slice(0, 3).filter((a) => !list.includes(a)).every((a) => a.user === null)` is `true`
    And `(await user.$query("addresses").all()).map((a) => a.id)` is `<ids>` in any order
    And writes to "addresses" are expected

    Examples:
      | change                                  | ids          |
      | list.unshift(other)                     | [1, 2, 3, 4] |
      | list.shift()                            | [3, 4]       |
      | list.splice(1, 1, other)                | [2, 1, 4]    |
      | list[0] = other                         | [1, 3, 4]    |
      | list.length = 1                         | [2]          |
      | user.addresses = [other, list[2]]       | [1, 4]       |
      | [list[0], list[2]] = [list[2], list[0]] | [4, 3, 2]    |
      | list.reverse()                          | [4, 3, 2]    |
      | list.push(list[0])                      | [2, 3, 4]    |

  @REL-03
  Scenario: An object that is given another parent changes lists before any flush
    Given users is `await session.query(User).options(selectInLoad(User.c.addresses)).orderBy(User.c.id).all()`
    And address is `await session.getOne(Address, 3)`
    When I run `address.user = users[0]`
    Then `users.map((u) => u.addresses.map((a) => a.id))` is `[[1, 3], [2, 4], []]`
    And no SQL was sent

  Scenario: Lists that are loaded later show changes that are not flushed yet
    Given session is `newSession({ autoflush: false })`
    And users is `await session.query(User).orderBy(User.c.id).all()`
    And address is `await session.getOne(Address, 3)`
    When I run `address.user = users[0]`
    And I run `Promise.all(users.map((u) => u.$load("addresses")))`
    Then `users.map((u) => u.addresses.map((a) => a.id))` is `[[1, 3], [2, 4], []]`

  @REL-04
  Scenario: A new child joins the session with its parent, and gets the generated key
    Given address is `new Address({ email: "d@x" })`
    When I run `session.add(new User({ name: "delta", addresses: [address] }))`
    Then `session.has(address)` is `true`
    When I run `session.flush()`
    Then the writes were:
      | INSERT | users     |
      | INSERT | addresses |
    And `[address.userId, address.user.id > 3]` is `[address.user.id, true]`

  Scenario: A new child that names a stored parent is saved with it
    Given user is `await session.getOne(User, 3)`
    When I run `new Address({ email: "c@x", user })`
    And I run `session.flush()`
    Then the writes were:
      | INSERT | addresses |
    And `await user.$load("addresses")` matches `[{ email: "c@x", userId: 3 }]`

  @REL-05
  Scenario: A child that leaves its list keeps its row
    Given user is `await session.getOne(User, 2)`
    When I run `(await user.$load("addresses")).splice(1, 1)`
    And I run `session.flush()`
    Then the writes were:
      | UPDATE | addresses | user_id |
    And after commit table "addresses" holds:
      | id | user_id |
      | 1  | 1       |
      | 2  | 2       |
      | 3  | null    |
      | 4  | 2       |

  Scenario: Assigning a list that was never loaded lets go of its old members
    Given user is `await session.getOne(User, 2)`
    When I run `user.addresses = [await session.getOne(Address, 1), await session.getOne(Address, 3)]`
    Then after commit table "addresses" holds:
      | id | user_id |
      | 1  | 2       |
      | 2  | null    |
      | 3  | 2       |
      | 4  | null    |

  @REL-12
  Scenario: A deleted member stays in a loaded list until the list is loaded after the commit
    Given user is `await session.getOne(User, 2)`
    When I run `session.delete((await user.$load("addresses"))[0])`
    And I run `session.flush()`
    Then the writes were:
      | DELETE | addresses |
    And `(await user.$load("addresses")).map((a) => a.id)` is `[2, 3, 4]`
    When I run `session.commit()`
    Then `(await user.$load("addresses")).map((a) => a.id)` is `[3, 4]`

  @REL-43
  Scenario: Equal values do not make two objects one
    Given order is `await session.getOne(Order, 2)`
    When I run `order.$add("items", new Item({ name: "cap" }), new Item({ name: "cap" }))`
    Then after commit table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |
      | cap  |
    And writes to "order_items" are expected

  Scenario Outline: In a relationship, <mistake> is refused, and changes nothing
    Given user is `await session.getOne(User, 1)`
    And list is `await user.$load("addresses")`
    Then `<mistake>` fails with <error>
    And `list.map((a) => a.id)` is `[1]`
    And `session.dirty` is `[]`

    Examples:
      | mistake                                    | error               |
      | list.push(untyped({ zip: 1 }))             | ArgumentError       |
      | list.push(new Address(), untyped(null))    | ArgumentError       |
      | user.addresses = untyped(null)             | ArgumentError       |
      | list[5] = new Address()                    | ArgumentError       |
      | list[0].user = untyped(new Item())         | ArgumentError       |
      | list[0].user = untyped(undefined)          | ArgumentError       |
      | list.push(newSession().add(new Address())) | InvalidRequestError |
