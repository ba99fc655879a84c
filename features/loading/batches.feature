Feature: Loads that are asked for together share a statement
  Lazy loads of one relationship that are asked for in the same tick are answered by one statement, so a loop over
  objects costs a statement for each level and not for each object.

  Background:
    Given the "users" models with no rows
    And I run:
      """js
      const pen = new Item({ name: "pen" });
      for (let n = 0; n < 1000; n++) {
        session.add(new User({ age: n, addresses: [new Address({ zip: n })], orders: [new Order({ items: [pen] })] }));
      }
      await session.commit();
      """
    And session is `newSession()`

  Scenario: The lists of 1,000 users are loaded together
    When I run:
      """js
      const users = await session.query(User).all();
      const lists = await Promise.all(users.map((user) => user.$load("addresses")));
      return lists.filter((list, i) => list.length === 1 && list[0].zip === users[i].age).length;
      """
    Then the result is `1000`
    And 2 SELECT statements were sent

  Scenario: Resolvers that nest, and that await other things first, take a statement for each level
    Given users is `await session.query(User).all()`
    When I run:
      """js
      const names = users.map(async (user, i) => {
        for (let wait = 0; wait < i % 7; wait++) await null;
        const [order] = await user.$load("orders");
        return (await order.$load("items"))[0].name;
      });
      return new Set(await Promise.all(names));
      """
    Then `[...result]` is `["pen"]`
    And 2 SELECT statements were sent

  Scenario: Different relationships take a statement each
    Given users is `await session.query(User).all()`
    When I run `Promise.all(users.flatMap((user) => [user.$load("addresses"), user.$load("orders"), user.$load("addresses")]))`
    Then `result.every((list) => list.length === 1)` is `true`
    And 2 SELECT statements were sent

  Scenario: The parents of objects that a commit has made stale are loaded together
    Given addresses is `await session.query(Address).all()`
    And I run `session.commit()`
    When I run `Promise.all(addresses.map((address) => address.$load("user")))`
    Then `result.every((user, i) => user.age === addresses[i].zip)` is `true`
    And at most 2 SELECT statements were sent
