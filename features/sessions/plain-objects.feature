Feature: Objects behave like objects
  A mapped object shows its loaded attributes as an ordinary object does, and nothing of the library's. Any way of
  changing it is recorded, a change inside a JSON value or a Date included.

  Rule: They show their loaded attributes, and no internals

    Background:
      Given the "users" models
      And user is `await session.getOne(User, 1)`

    Scenario: Spread, keys and JSON show an object's loaded attributes
      Then `{ ...user }` is `{ id: 1, name: "alpha", age: 30, active: true }`
      And `Reflect.ownKeys(user)` is `["id", "name", "age", "active"]`
      And `(() => { const keys = []; for (const key in user) keys.push(key); return keys; })()` is `Object.keys(user)`
      And `JSON.stringify(user)` is `'{"id":1,"name":"alpha","age":30,"active":true}'`
      And `[user instanceof User, user.constructor === User]` is `[true, true]`

    Scenario: console.log shows an object's loaded attributes, and no internals
      Given util is `process.getBuiltinModule("node:util")`
      Then `util.inspect(user)` is `"User { id: 1, name: 'alpha', age: 30, active: true }"`
      When I run `await user.$load("addresses")`
      Then `util.inspect(user, { breakLength: Infinity })` is:
        """js
        "User { id: 1, name: 'alpha', age: 30, active: true, addresses: [ Address { id: 1, userId: 1, email: 'a@x', zip: 5000 } ] }"
        """

    Scenario: JSON cuts cycles, and repeats what is only shared
      When I run:
        """js
        const [pen, other] = [new Item({ name: "pen" }), new User({ name: "ed" })];
        other.orders = [new Order({ items: [pen] }), new Order({ items: [pen] })];
        return JSON.parse(JSON.stringify(other));
        """
      Then the result matches `{ name: "ed", orders: [{ items: [{ name: "pen" }] }, { items: [{ name: "pen" }] }] }`
      And `"user" in result.orders[0]` is `false`

    Scenario: Object.assign and delete are recorded as changes
      When I run:
        """js
        Object.assign(user, { name: "assigned" });
        delete untyped(user).age;
        await session.flush();
        """
      Then the writes were:
        | UPDATE | users | name, age |
      And `user.age` is `null`

    Scenario: A copy of an object is independent of it
      When I run:
        """js
        const copy = { ...user };
        copy.name = "copy";
        await session.commit();
        """
      Then nothing was written

  Rule: A value that is changed in place is saved

    Background:
      Given these models:
        """js
        class Doc extends registry.model("docs", {
          id: t.integer().primaryKey(),
          data: t.json().nullable(),
          at: t.timestamp().nullable(),
          bytes: t.binary().nullable(),
        }) {}
        """
      And table "docs" holds:
        | id | data            | at                       | bytes |
        | 1  | {"tags": ["a"]} | 2024-01-01T00:00:00.000Z | 00    |
      And doc is `await session.getOne(Doc, 1)`

    Scenario Outline: A change in place is saved: <kind>
      When I run:
        """js
        <change>;
        await session.flush();
        """
      Then the writes were:
        | UPDATE | docs | <column> |
      And after commit table "docs" holds:
        | <column> |
        | <stored> |

      Examples:
        | kind                  | change                                   | column | stored                   |
        | JSON, at depth        | untyped(doc.data).tags.push("b")         | data   | {"tags": ["a", "b"]}     |
        | A Date                | doc.at.setUTCFullYear(2025)              | at     | 2025-01-01T00:00:00.000Z |
        | Bytes                 | doc.bytes[0] = 255                       | bytes  | ff                       |
        | JSON, through a copy  | untyped({ ...doc }).data.tags.length = 0 | data   | {"tags": []}             |

    Scenario: Reading alone writes nothing
      When I run:
        """js
        JSON.stringify([doc.data, doc.at, doc.bytes]);
        await session.commit();
        """
      Then no SQL was sent

    Scenario: A value that equalled the row's when it was flushed is still watched
      When I run:
        """js
        const data = { tags: ["a"] };
        doc.data = data;
        await session.flush();
        data.tags.push("b");
        """
      Then after commit table "docs" holds:
        | data                 |
        | {"tags": ["a", "b"]} |

    Scenario: A value that is made circular is refused, and a rollback repairs it
      When I run `void (untyped(doc.data).self = doc.data)`
      Then `session.flush()` fails with InvalidValueError saying "circular"
      When I run `session.rollback()`
      Then `doc.data` is `{ tags: ["a"] }`

    Scenario: A value that is held across a flush and a commit is still watched
      Given data is `untyped(doc.data)`
      When I run:
        """js
        data.tags.push("b");
        await session.flush();
        data.tags.push("c");
        await session.commit();
        data.tags.push("d");
        """
      Then after commit table "docs" holds:
        | data                           |
        | {"tags": ["a", "b", "c", "d"]} |

    Scenario: A value that a new object was given is still watched after its flush
      When I run:
        """js
        const data = { n: 1 };
        session.add(new Doc({ id: 2, data }));
        await session.flush();
        data.n = 2;
        """
      Then after commit table "docs" holds:
        | id | data            |
        | 1  | {"tags": ["a"]} |
        | 2  | {"n": 2}        |

    Scenario Outline: A rollback undoes a change in place that was <when>
      When I run:
        """js
        untyped(doc.data).tags.push("b");
        <flush>;
        await session.rollback();
        """
      Then `doc.data` is `{ tags: ["a"] }`
      And after commit table "docs" holds:
        | data            |
        | {"tags": ["a"]} |

      Examples:
        | when        | flush                 |
        | flushed     | await session.flush() |
        | not flushed | void 0                |
