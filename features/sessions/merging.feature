Feature: Merging an object into a session

  session.merge() copies what an object has loaded onto the session's own object with that primary key, which it loads or
  creates, and gives that one. The given object is left as it is. The merge cascade, which is part of the default and of
  "all", carries it along loaded relationships. An object of another version than its row is refused.

  Background:
    Given the "users" models
    And away is `async (query) => { const other = newSession(); const found = await query(other); await other.close(); return found; }`
    And withAddresses is `(other) => other.query(User).options(selectInLoad(User.c.addresses)).filterBy({ id: 2 }).one()`

  Scenario: A detached object's changes reach the session's object, and only they are written
    Given given is `await away(withAddresses)`
    And own is `await session.getOne(User, 2)`
    When I run `given.age = 21, given.addresses[1].zip = 1, await session.merge(given)`
    Then the result is `own`
    And `[own.age, own.addresses[1].zip, session.has(given), session.has(given.addresses[1])]` is `[21, 1, false, false]`
    And at most 2 statements were sent
    When I run `await session.flush()`
    Then the writes were:
      | UPDATE | users     | age |
      | UPDATE | addresses | zip |

  Scenario: An object that has not changed leaves the session clean
    When I run `await session.merge(await away(withAddresses))`
    Then `[session.dirty, session.new, result.addresses.length]` is `[[], [], 3]`

  Scenario: A new object with a stored key sets only what it was given
    When I run `await session.merge(new User({ id: 1, age: null }))`
    Then `[result.name, result.age]` is `["alpha", null]`
    When I run `await session.flush()`
    Then the writes were:
      | UPDATE | users | age |

  Scenario Outline: An object with no row gives a new pending one: <case>
    Given given is `new User({ ...<key>, name: "delta", addresses: [new Address({ email: "d@x" })] })`
    When I run `await session.merge(given)`
    Then the result is not `given`
    And `[result instanceof User, session.new.length, session.has(given), result.addresses[0].user === result]` is `[true, 2, false, true]`
    When I run `await session.flush()`
    Then the writes were:
      | INSERT | users     |
      | INSERT | addresses |

    Examples:
      | case           | key        |
      | no key         | {}         |
      | an unknown key | { id: 50 } |

  Scenario: Without autoflush, two objects with one new key become one
    Given session is `newSession({ autoflush: false })`
    When I run `[await session.merge(new User({ id: 50, name: "a" })), await session.merge(new User({ id: 50, age: 1 }))]`
    Then `[result[0] === result[1], result[0].name, result[0].age]` is `[true, "a", 1]`

  Scenario: The session's own object is given back, and one of another session is copied
    Given own is `await session.getOne(User, 1)`
    And theirs is `await newSession().getOne(User, 1)`
    Then `[await session.merge(own), await session.merge(theirs)]` is `[own, own]`

  Scenario: A list that was loaded whole replaces the stored one
    Given given is `await away(withAddresses)`
    When I run `given.addresses.shift(), given.addresses.push(new Address({ email: "new" })), await session.merge(given)`
    Then after commit table "addresses" holds:
      | email | user_id |
      | a@x   | 1       |
      | b@x   | null    |
      | b@y   | 2       |
      | b@z   | 2       |
      | new   | 2       |

  Scenario Outline: A list that is not known whole brings only its changes: <case>
    Given given is `await away((other) => other.query(User).options(<option>).filterBy({ id: 2 }).one())`
    When I run `given.$add("addresses", new Address({ email: "new" })), await session.merge(given)`
    Then `result.addresses.map(({ email }) => email)` is `["b@x", "b@y", "b@z", "new"]`

    Examples:
      | case       | option                                                        |
      | not loaded | lazyLoad(User.c.addresses)                                    |
      | filtered   | selectInLoad(User.c.addresses.and(Address.c.zip.eq(6000)))    |

  Scenario: The list that leads back from a parent does not drop that parent's other children
    When I run `await session.merge(new Address({ id: 1, user: new User({ id: 2 }) }))`
    Then after commit table "addresses" holds:
      | id | user_id |
      | 1  | 2       |
      | 2  | 2       |
      | 3  | 2       |
      | 4  | 2       |

  Scenario: A foreign key that was assigned counts for more than the parent that was loaded
    Given given is `await away((other) => other.query(Address).options(joinedLoad(Address.c.user)).filterBy({ id: 1 }).one())`
    When I run `given.userId = 3, await session.merge(given), await session.flush()`
    Then `await session.query(Address.c.userId).filterBy({ id: 1 }).scalar()` is `3`
    And writes to "addresses" are expected

  Scenario: Links follow a many-to-many list
    When I run `await session.merge(new Order({ id: 1, items: [new Item({ id: 2 })] }))`
    Then after commit table "order_items" holds:
      | order_id | item_id |
      | 1        | 2       |
      | 2        | 2       |

  Scenario: A merge that a validator refuses changes nothing
    Given own is `await session.getOne(User, 1)`
    And given is `new User({ id: 1, age: 99, addresses: [new Address({ email: "new" }), new Address({ id: 1, zip: 1 })] })`
    And I run `Address.validates("zip", () => { throw new RangeError("no") })`
    Then `session.merge(given)` fails with RangeError
    And `[own.age, session.dirty, session.new]` is `[30, [], []]`

  Scenario: An object that the session is deleting is refused
    Given I run `session.delete(await session.getOne(Address, 1))`
    Then `session.noAutoflush(() => session.merge(new Address({ id: 1 })))` fails with InvalidRequestError saying "deletion"

  Rule: Versions, classes and cascades are respected

    Background:
      Given these models:
        """js
        class Doc extends registry.model(
          "docs",
          {
            id: t.integer().primaryKey(),
            kind: t.varchar(10),
            body: t.json().nullable(),
            version: t.integer().version(),
            ownerId: t.integer().nullable().references("users.id"),
            owner: () => belongsTo(User, { cascade: "save-update" }),
          },
          { discriminator: "kind", identity: "doc" },
        ) {}
        class Memo extends Doc.subclass({ identity: "memo" }) {}
        registry.add(Memo);
        """
      And table "docs" holds:
        | id | kind | body    | version |
        | 1  | doc  | {"a":1} | 2       |
        | 2  | memo | null    | 1       |

    Scenario: The row's version is merged and stepped, and the two objects share no value
      Given given is `new Doc({ id: 1, version: 2, body: { a: 2 } })`
      When I run `await session.merge(given)`
      And I run `untyped(given.body).a = 3`
      Then after commit table "docs" holds:
        | id | body    | version |
        | 1  | {"a":2} | 3       |
        | 2  | null    | 1       |

    Scenario: Another version is refused, and nothing is copied
      Given own is `await session.getOne(Doc, 1)`
      Then `session.merge(new Doc({ id: 1, version: 1, body: null }))` fails with StaleDataError
      And `[own.body, session.dirty]` is `[{ a: 1 }, []]`

    Scenario: A row keeps its class, and an object of a class that it is not is refused
      Then `(await session.merge(new Doc({ id: 2 }))) instanceof Memo` is `true`
      And `session.merge(new Memo({ id: 1 }))` fails with InvalidRequestError saying "class Doc"

    Scenario: A relationship whose cascade leaves out merge is not copied
      When I run `await session.merge(new Doc({ id: 1, owner: new User({ id: 1, name: "other" }) }))`
      Then `[session.dirty, (await session.getOne(User, 1)).name]` is `[[], "alpha"]`
