Feature: The tables that a select reads
  A select reads the tables that its own expressions name. Those that only a subquery names belong to the subquery.

  Background:
    Given the "users" models
    And ids is `async (/** @type {any} */ statement) => (await session.execute(statement)).scalars().all()`

  Scenario: A subquery's tables do not multiply the rows around it
    Given zips is `select(func.max(Address.c.zip))`
    Then `await ids(select(User.c.id).where(zips.exists()))` is `[1, 2, 3]` in any order
    And `await ids(select(User.c.id).where(User.c.age.lt(zips.scalarSubquery())))` is `[1, 2, 3]` in any order

  Scenario: A table that SQL text names for itself is not read again outside it
    Given addresses is `Address.table`
    Then `await ids(select(User.c.id).where(sql`EXISTS (SELECT 1 FROM ${addresses} WHERE ${addresses.c.zip} = 6000)`))` is `[1, 2, 3]` in any order

  Scenario: A column that is selected twice is sent once, and each label keeps its value
    Given older is `User.c.age.plus(1)`
    When I run `session.query(User, User.c.name, older.label("first"), older.label("second")).orderBy(User.c.age).all()`
    Then `result.map((row) => [row[1], row[2], row[3]])` is `[["beta", 21, 21], ["alpha", 31, 31], ["gamma", 41, 41]]`
    And the SELECT does not contain "users.name ... users.name"
