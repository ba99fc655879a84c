Feature: A rollback repairs memory
  No object shows a value that only the rolled-back transaction held.

  Background:
    Given the "users" models
    And writes to "users, addresses, orders, order_items" are expected

  @SES-08
  Scenario Outline: A rollback undoes a change, an insert and a delete, <when>
    Given changed is `await session.getOne(User, 1)`
    And deleted is `await session.getOne(User, 3)`
    And I run:
      """js
      changed.name = "changed";
      const inserted = session.add(new User({ name: "delta" }));
      session.delete(deleted);
      <flush>;
      """
    When I run `await session.rollback()`
    Then `changed.name` is `"alpha"`
    And `[inspect(inserted).status, { ...inserted }]` is `["transient", { name: "delta" }]`
    And `[inspect(deleted).status, deleted.name]` is `["persistent", "gamma"]`
    And no SQL was sent
    And `await session.get(User, 3)` is `deleted`
    When I run `await session.commit()`
    Then nothing was written

    Examples:
      | when           | flush                 |
      | after a flush  | await session.flush() |
      | before a flush | void 0                |

  Scenario: A rollback takes an attribute back past several flushes
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      for (const age of [31, 32]) {
        user.age = age;
        await session.flush();
      }
      user.age = 33;
      await session.rollback();
      """
    Then `user.age` is `30`

  Scenario: A rollback goes back no further than the last commit
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      await session.transaction(() => void (user.age = 31));
      user.age = 32;
      await session.flush();
      await session.rollback();
      """
    Then `user.age` is `31`

  Scenario: A rollback takes generated keys, and copies of them, from new objects, which can be saved again
    When I run:
      """js
      const address = new Address({ email: "d@x" });
      const user = session.add(new User({ name: "delta", addresses: [address] }));
      await session.flush();
      await session.rollback();
      """
    Then `[user.id, address.id, address.userId]` is `[null, null, null]`
    And `[user.addresses, address.user]` is `[[address], user]`
    When I run `await session.transaction(() => session.add(user))`
    Then `await plainSql("SELECT email FROM addresses JOIN users ON users.id = user_id WHERE name = 'delta'")` is `[["d@x"]]`

  Scenario: A rollback leaves a new object the key that it was given
    When I run:
      """js
      const user = session.add(new User({ id: 10 }));
      await session.flush();
      await session.rollback();
      """
    Then `user.id` is `10`
    And `await session.get(User, 10)` is `null`

  Scenario Outline: A rollback restores both sides of a relationship after <change>
    Given users is `await session.query(User).orderBy(User.c.id).options(selectInLoad(User.c.addresses)).all()`
    And I run:
      """js
      const [alpha, beta] = users;
      const moved = beta.addresses[1];
      const snapshot = () => users.map((user) => user.addresses.map((each) => [each.id, each.userId, each.user === user]));
      const before = snapshot();
      """
    When I run:
      """js
      <code>;
      await session.flush();
      await session.rollback();
      """
    Then `snapshot()` is `before`
    When I run `await session.commit()`
    Then no SQL was sent

    Examples:
      | change             | code                                |
      | a move by the list | alpha.addresses.push(moved)         |
      | a move by the item | moved.user = alpha                  |
      | a removal          | beta.addresses.splice(0, 2)         |
      | a replacement      | beta.addresses = [new Address()]    |
      | a new order        | beta.addresses.reverse()            |
      | a new parent       | session.add(new User({ addresses: [moved] })) |
      | a deleted member   | session.delete(moved)               |

    @requires:timelyKeyChecks
    Examples:
      | change             | code                                |
      | a deleted parent   | session.delete(beta)                |

  Scenario: A rollback restores a many-to-many list
    Given order is `await session.getOne(Order, 2, { options: [selectInLoad(Order.c.items)] })`
    And pen is `await session.getOne(Item, 1, { options: [selectInLoad(Item.c.orders)] })`
    When I run:
      """js
      order.items = [pen];
      await session.flush();
      await session.rollback();
      """
    Then `[order.items, pen.orders]` matches `[[{ name: "ink" }], [{ id: 1 }]]`

  Scenario: What was first loaded after the first write is expired, and what was loaded before it is kept
    When I run:
      """js
      const before = await session.getOne(User, 1);
      await session.execute(text("UPDATE users SET age = 99"));
      const after = await session.getOne(User, 2);
      await before.$load("addresses");
      await session.rollback();
      """
    Then `before.age` is `30`
    And `before.addresses` fails with NotLoadedError
    And `after.age` fails with NotLoadedError
    And `await after.$load("age")` is `20`

  Scenario Outline: A rollback takes back a value that came by <way>
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      <code>;
      const during = user.age;
      await session.rollback();
      """
    Then `[during, user.age]` is `[99, 30]`

    Examples:
      | way              | code                                                                                                         |
      | a bulk update    | await session.query(User).update({ age: 99 })                                                                |
      | an expression    | user.$set({ age: User.c.age.plus(69) }); await session.flush()                                               |
      | a refresh        | await session.execute(text("UPDATE users SET age = 99")); await session.refresh(user)                        |
      | populateExisting | await session.execute(text("UPDATE users SET age = 99")); await session.query(User).populateExisting().all() |

  Scenario: An object whose row only the transaction held is not found afterwards
    When I run:
      """js
      await session.execute(insert(User).values({ id: 10, name: "passing" }));
      const user = await session.getOne(User, 10);
      await session.rollback();
      """
    Then `user.name` fails with NotLoadedError
    And `await session.get(User, 10)` is `null`

  Scenario: An object that was inserted and deleted is transient after a rollback
    When I run:
      """js
      const user = session.add(new User({ name: "delta" }));
      await session.flush();
      session.delete(user);
      await session.flush();
      await session.rollback();
      """
    Then `[inspect(user).status, user.id]` is `["transient", null]`

  Scenario: In a rollback, a deleted object takes its key back from the one that replaced it
    Given former is `await session.getOne(User, 3)`
    When I run:
      """js
      session.delete(former);
      await session.flush();
      const latter = session.add(new User({ id: 3, name: "latter" }));
      await session.flush();
      await session.rollback();
      """
    Then `await session.get(User, 3)` is `former`
    And `inspect(latter).status` is `"transient"`

  Scenario: A rollback repairs an object that was expunged after its flush
    Given user is `await session.getOne(User, 1)`
    When I run:
      """js
      user.name = "changed";
      await session.flush();
      session.expunge(user);
      await session.rollback();
      """
    Then `[inspect(user).status, user.name]` is `["detached", "alpha"]`
