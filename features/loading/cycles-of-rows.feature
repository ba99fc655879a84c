@requires:timelyKeyChecks
Feature: Eager loads around a cycle of rows
  A relationship that its mapping loads eagerly is followed once for each object, even where the load cannot renew all.

  Background:
    Given these models:
      """js
      class Node extends registry.model("nodes", {
        id: t.integer().primaryKey(),
        score: t.integer(),
        parentId: t.integer().named("parent_id").nullable().references("nodes.id"),
        children: () => hasMany(Node, { lazy: "selectIn" }),
      }) {}
      """
    And table "nodes" holds:
      | id | score | parent_id |
      | 1  | 0     | null      |
    And another connection runs "UPDATE nodes SET parent_id = 1"
    And node is `await session.getOne(Node, 1)`
    And I run `await session.commit()`

  Scenario: A load ends at a member whose unflushed change keeps it stale
    Given I run `node.score = 7`
    When I run `await session.noAutoflush(() => session.query(Node).all())`
    Then `[node.score, node.children.length]` is `[7, 1]`
    And 2 statements were sent

  Scenario: A listener's load ends at a list that the flush has yet to write
    Given I run:
      """js
      Node.on("beforeUpdate", () => session.query(Node).all());
      node.score = 7;
      node.children = [node];
      """
    When I run `await session.flush()`
    Then after commit table "nodes" holds:
      | id | score | parent_id |
      | 1  | 7     | 1         |
