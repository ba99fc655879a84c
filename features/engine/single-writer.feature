@rule-12 @requires:!concurrentWriters
Feature: A database with one writer at a time
  Where only one transaction can write, a transaction begins at its first write. Readers hold nobody up, and writers
  wait their turn without blocking the process.

  Background:
    Given the "core" tables
    And first is `await connect()`
    And second is `await connect()`
    And writes to "items" are expected

  @requires:savepoints
  Scenario: The transaction, and its savepoints, begin at the first write
    When I run:
      """js
      await first.begin();
      await first.beginNested();
      await first.execute(select(items));
      await first.execute(update(items).set({ name: "cap" }));
      await first.commit();
      """
    Then the statements were:
      | SELECT    |
      | BEGIN     |
      | SAVEPOINT |
      | UPDATE    |
      | COMMIT    |

  @adapter
  Scenario: A connection that only reads never blocks a writer
    Given I run `await first.execute(select(items))`
    When I run `await second.transaction(() => second.execute(update(items).set({ name: "cap" })))`
    Then `(await first.execute(select(items.c.name))).scalars().all()` is `["cap", "cap"]`

  @adapter
  Scenario Outline: After <act>, another writer waits its turn without freezing the process
    Given I run `await first.execute(<statement>)`
    When writing is `second.execute(update(items).set({ name: "second" }))`
    Then `writing` is still waiting
    When I run `await first.commit().then(() => writing)`
    Then `result.rowCount` is `2`

    Examples:
      | act            | statement                            |
      | a write        | update(items).set({ name: "first" }) |
      | a locking read | select(items).withForUpdate()            |

  @requires:builtInSqlite
  Scenario: A writer's wait has a deadline
    Given brief is `createEngine("sqlite:///" + tempPath("brief.db") + "?busy_timeout=30")`
    And I run `await (await connect(brief)).execute(text("CREATE TABLE one (n INTEGER)"))`
    When I run `await brief.execute(text("CREATE TABLE two (n INTEGER)"))`
    Then it fails with LockTimeoutError saying "30 ms"

  @requires:builtInSqlite
  Scenario: A database in memory is lent to one writer at a time, and to any number of readers
    Given memory is `createEngine("sqlite://")`
    And I run `await memory.execute(text("CREATE TABLE notes AS SELECT 0 AS n"))`
    When I run:
      """js
      for (let i = 0; i < 30; i++) await (await connect(memory)).execute(text("SELECT n FROM notes"));
      const writer = await connect(memory);
      await writer.execute(text("UPDATE notes SET n = 1"));
      const reading = memory.execute(text("SELECT n FROM notes"));
      """
    Then `reading` is still waiting
    When I run `await writer.rollback().then(() => reading)`
    Then `result.scalar()` is `0`
