Feature: Flushing changes
  A flush writes what has changed and nothing else, in an order that the foreign keys allow. A query flushes first, so
  that it sees the session's changes.

  Background:
    Given the "users" models

  @SES-03
  Scenario: Several assignments become one UPDATE of the changed columns
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      user.name = "first";
      user.name = "second";
      user.age = 31;
      """
    Then `[session.dirty, inspect(user).modified]` is `[[user], true]`
    And `inspect(user).history("name")` is `{ added: ["second"], unchanged: [], deleted: ["alpha"] }`
    When I run `await session.flush()`
    Then 1 statement was sent
    And the writes were:
      | UPDATE | users | name, age |
    And `session.dirty` is `[]`
    And after commit table "users" holds:
      | id | name   | age |
      | 1  | second | 31  |
      | 2  | beta   | 20  |
      | 3  | gamma  | 40  |

  Scenario: A value that ends as it began is not written
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      user.name = "other";
      user.name = "alpha";
      user.age = 30;
      await session.commit();
      """
    Then no SQL was sent

  @SES-04
  Scenario: An assigned expression is computed by the database
    Given I run `await session.execute(update(User).set({ age: 1 }))`
    And user is `await session.getOne(User, 1)`
    When I run:
      """js
      user.$set({ age: User.c.age.plus(1) });
      await session.flush();
      """
    Then the UPDATE contains "SET age = ... age + ?"
    And `user.age` is `2`
    And after commit table "users" holds:
      | id | age |
      | 1  | 2   |
      | 2  | 1   |
      | 3  | 1   |

  @SES-05
  Scenario: A query flushes first
    Given I run `session.add(new User({ name: "delta" }))`
    When I run `await session.query(User).count()`
    Then the result is `4`
    And the statements were:
      | INSERT |
      | SELECT |
    And the writes were:
      | INSERT | users |

  @SES-05
  Scenario Outline: A query does not flush first when <case>
    Given session is `newSession(<options>)`
    And I run `session.add(new User({ name: "delta" }))`
    When I run `await <count>`
    Then the result is `3`
    And nothing was written
    When I run:
      """js
      await session.flush();
      return <count>;
      """
    Then the result is `4`
    And the writes were:
      | INSERT | users |

    Examples:
      | case                     | options              | count                                                  |
      | autoflush is off         | { autoflush: false } | session.query(User).count()                            |
      | it is inside noAutoflush | {}                   | session.noAutoflush(() => session.query(User).count()) |

  Scenario: Autoflush is back after a noAutoflush block that throws
    Given I run `session.add(new User({ name: "delta" }))`
    And I run `await caught(session.noAutoflush(() => Promise.reject(new Error("no"))))`
    When I run `await session.query(User).count()`
    Then the result is `4`
    And the writes were:
      | INSERT | users |

  @requires:timelyKeyChecks
  Scenario: Parents are inserted first and deleted last, whatever the order of the calls
    Given doomed is `[await session.getOne(User, 1), await session.getOne(Address, 1), await session.getOne(Order, 1)]`
    When I run:
      """js
      session.add(new Address({ email: "d@x", userId: 10 }));
      session.add(new User({ id: 10, name: "delta" }));
      await session.flush();
      """
    Then the writes were:
      | INSERT | users     |
      | INSERT | addresses |
    When I run:
      """js
      for (const object of doomed) session.delete(object);
      await session.flush();
      """
    Then `sent().at(-1).sql` matches `/^DELETE FROM .users./`
    And after commit table "users" holds:
      | id |
      | 2  |
      | 3  |
      | 10 |
    And writes to "addresses, orders, order_items" are expected

  @requires:insertReturning
  Scenario: Like changes share a statement, and each object gets its own key
    When I run:
      """js
      const items = Array.from({ length: 50 }, (_, n) => new Item({ name: `item ${n}` }));
      session.addAll(items);
      await session.flush();
      """
    Then at most 1 statement was sent
    And `items.map(({ id, name }) => [id, name])` is `await session.query(Item.c.id, Item.c.name).orderBy(Item.c.id).offset(2).all()`
    When I run:
      """js
      for (const item of items) item.name = `renamed ${item.id}`;
      await session.flush();
      """
    Then 1 statement was sent
    When I run:
      """js
      for (const item of items.slice(1)) session.delete(item);
      await session.flush();
      """
    Then at most 2 statements were sent
    And after commit table "items" holds:
      | id            | name                       |
      | 1             | pen                        |
      | 2             | ink                        |
      | `items[0].id` | `"renamed " + items[0].id` |
    And writes to "order_items" are expected

  Scenario: Updating a row that someone else has deleted is an error
    Given user is `await session.getOne(User, 3)`
    And I run `await session.commit()`
    And another connection runs "DELETE FROM users WHERE id = 3"
    When I run:
      """js
      user.age = 41;
      await session.flush();
      """
    Then it fails with StaleDataError saying "users ... 0 rows"
    And the writes were:
      | UPDATE | users | age |

  Scenario: A version column refuses a lost update
    Given these models:
      """js
      class Doc extends registry.model("docs", { id: t.integer().primaryKey(), body: t.text(), version: t.integer().version() }) {}
      """
    And doc is `await session.transaction(() => session.add(new Doc({ id: 1, body: "first" })))`
    And I run `await newSession().transaction(async (other) => void ((await other.getOne(Doc, 1)).body = "theirs"))`
    When I run:
      """js
      doc.body = "mine";
      await session.commit();
      """
    Then it fails with StaleDataError
    And table "docs" holds:
      | body   | version |
      | theirs | 2       |
    When I run:
      """js
      await session.rollback();
      await doc.$load();
      doc.body += " and mine";
      """
    Then after commit table "docs" holds:
      | body            | version |
      | theirs and mine | 3       |
