Feature: JSON of a graph with very many paths
  toJSON repeats what is shared and cuts what is circular. Where a graph has too many paths to write them all, it still
  ends, with every object in it.

  Background:
    Given the "users" models

  Scenario: toJSON of a dense many-to-many with both sides loaded comes to an end
    When I run:
      """js
      const items = Array.from({ length: 30 }, (_, id) => new Item({ id }));
      const orders = Array.from({ length: 30 }, (_, id) => new Order({ id, items }));
      return JSON.parse(JSON.stringify(orders[0]));
      """
    Then the result is `{ id: 0, items: items.map(({ id }) => ({ id })) }`

  Scenario: toJSON repeats what is only shared, in a large graph too
    When I run:
      """js
      const items = Array.from({ length: 30 }, (_, id) => new Item({ id }));
      const user = new User({ orders: Array.from({ length: 100 }, () => new Order({ items })) });
      return JSON.parse(JSON.stringify(user));
      """
    Then `result.orders` is `Array(100).fill({ items: items.map(({ id }) => ({ id })) })`

  Scenario: Among mutual friends each has its relationships once, and a class's own toJSON is obeyed
    Given these models:
      """js
      const key = t.integer().primaryKey().references("people.id");
      const likes = registry.catalog.table("likes", { fan: key, idol: key });
      class Person extends registry.model("people", {
        id: t.integer().primaryKey(),
        secret: t.text().nullable(),
        friends: () => hasMany(Person, { through: likes, foreignKeys: likes.c.fan }),
      }) {
        /** @override */
        toJSON() {
          return { ...super.toJSON(), secret: undefined };
        }
      }
      """
    When I run:
      """js
      const people = Array.from({ length: 40 }, (_, id) => new Person({ id, secret: "hush" }));
      for (const person of people) person.friends = people.filter((other) => other !== person);
      const json = JSON.stringify(people[0]);
      """
    Then `[json.split('"friends"').length - 1, json.split('"id"').length - 1]` is `[40, 1 + 39 + 39 * 38]`
    And `json.includes("hush")` is `false`
