Feature: Sequences
  A column can draw its values from a sequence, which is made and dropped with the tables that use it. A database that
  has no sequences numbers the rows itself.

  Background:
    Given I run:
      """js
      const numbers = new Sequence("ticket_numbers", { start: 10 });
      const tickets = catalog.table("tickets", { id: t.integer().primaryKey().generated(numbers), seat: t.integer() });
      """
    And writes to "tickets" are expected

  @SQL-29 @ENG-34 @adapter @requires:sequences
  Scenario: A key is drawn from a sequence, which comes and goes with its table
    Then `await inspect(engine).hasSequence("ticket_numbers")` is `false`
    When I run `await createAll(engine, catalog)`
    Then `await inspect(engine).hasSequence("ticket_numbers")` is `true`
    And `await inspect(engine).hasSequence("tickets")` is `false`
    And `await inspect(engine).tableNames()` is `["tickets"]`
    When I run `await engine.execute(insert(tickets).values({ seat: 1 }))`
    And drawn is `Number((await engine.execute(select(tickets.c.id))).scalar())`
    Then `drawn >= 10` is `true`
    And `Number((await engine.execute(select(numbers.nextValue()))).scalar()) > drawn` is `true`
    When I run `await dropAll(engine, catalog)`
    Then `await inspect(engine).hasSequence("ticket_numbers")` is `false`

  @requires:sequences
  Scenario: A shared sequence is made once, and stays while a table uses it
    Given passes is `catalog.table("passes", { id: t.integer().primaryKey().generated(numbers) })`
    When I run `await createAll(engine, tickets)`
    And I run `await createAll(engine, catalog)`
    And I run `await dropAll(engine, passes)`
    Then `await inspect(engine).hasSequence("ticket_numbers")` is `true`
    When I run `await dropAll(engine, catalog)`
    Then `await inspect(engine).sequences()` is `[]`

  @SQL-30 @adapter @requires:!sequences
  Scenario: A database without sequences numbers the rows in its own way
    When I run `await createAll(engine, catalog)`
    Then 1 CREATE was sent
    When I run `await engine.execute(insert(tickets).values({ seat: 1 }))`
    Then `(await engine.execute(select(tickets.c.id))).all()` is `[result.insertedPrimaryKey]`
    And `await inspect(engine).hasSequence("ticket_numbers")` is `false`
