Feature: A primary key that is given as SQL

  The database computes the key of a new object that is given an expression. The object then has that value, with or without RETURNING.

  Scenario: A new object takes each part of its key from the expression that it was given
    Given these models:
      """js
      class Slot extends registry.model("slots", {
        shelf: t.varchar(10).primaryKey(),
        place: t.bigint().primaryKey(),
        note: t.varchar(10),
      }) {}
      """
    And table "slots" holds:
      | shelf | place | note |
      | a     | 7     | old  |
    And slot is `new Slot(untyped({ shelf: func.lower("B"), place: func.abs(literal(-8)), note: func.upper("new") }))`
    When I run `(session.add(slot), await session.flush())`
    Then `({ ...slot })` is `{ shelf: "b", place: 8n, note: "NEW" }`
    And `await session.get(Slot, ["b", 8n])` is `slot`
    And after commit table "slots" holds:
      | shelf | place | note |
      | a     | 7     | old  |
      | b     | 8     | NEW  |
