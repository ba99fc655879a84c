@requires:richRelations @requires:builtInDriver
Feature: A key that the server supplies is drawn beforehand where a rule forbids RETURNING

  The parts of the key that a new object lacks are selected from their defaults. The row is then inserted with them, and
  its other defaults are read by that key.

  Scenario: An object may give all of its key, a part of it, or none
    Given I run:
      """js
      class Ticket extends registry.model("ruled_tickets", {
        line: t.integer().primaryKey().serverDefault(1),
        place: t.bigint().primaryKey().serverDefault(2n),
        price: t.integer().serverDefault(9),
      }) {}
      registry.catalog.add({ kind: "rule", name: "no_debts", table: "ruled_tickets", sql: "CREATE RULE no_debts AS ON INSERT TO ruled_tickets WHERE new.price < 0 DO INSTEAD NOTHING" });
      await registry.createAll(engine);
      """
    And writes to "ruled_tickets" are expected
    And tickets is `[{}, { line: 5 }, { line: 6, place: 7n }].map((values) => session.add(new Ticket(values)))`
    When I run `await session.flush()`
    Then `tickets.map(({ line, place, price }) => [line, place, price])` is `[[1, 2n, 9], [5, 2n, 9], [6, 7n, 9]]`
