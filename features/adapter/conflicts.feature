@adapter
Feature: A transaction that the database ends, or will not let through

  A database may roll a transaction back by itself, or refuse its COMMIT. Its work is then gone as a whole: nothing that
  follows is saved on its own, and no commit passes for success.

  Background:
    Given the "core" tables
    And writes to "items, users" are expected
    And first is `await connect()`
    And second is `await connect()`
    And adding is `(/** @type {number} */ id) => insert(items).values({ id, name: "new" })`
    And ageing is `(/** @type {number} */ id) => update(users).set({ age: users.c.age.plus(1) }).where(users.c.id.eq(id))`
    And saved is `async () => (await plainSql("SELECT id FROM items WHERE id > 2 ORDER BY id")).flat()`

  @requires:concurrentWriters @requires:writersWait
  Scenario: The loser of a deadlock saves nothing, neither from before it nor from after
    Given I run:
      """js
      for (const [connection, id] of /** @type {const} */ ([[first, 1], [second, 2]])) {
        await connection.execute(adding(id + 10));
        await connection.execute(ageing(id));
      }
      const cross = (/** @type {Connection} */ connection, /** @type {number} */ id) =>
        connection.execute(ageing(3 - id)).then(
          () => connection.commit().then(() => id + 10),
          async (failure) => {
            await caught(connection.execute(adding(id + 20)));
            await caught(connection.commit());
            return failure;
          },
        );
      """
    When outcomes is `await Promise.all([cross(first, 1), cross(second, 2)])`
    Then `outcomes` matches `[{ code: "DEADLOCK" }, ...(await saved())]` in any order

  @requires:builtInFamily
  Scenario: After a trigger has refused a write, its transaction is kept whole or lost whole
    Given I run:
      """js
      const head = "CREATE TRIGGER picky BEFORE UPDATE ON users FOR EACH ROW";
      const refusal = "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''no''; END'";
      const statements = untyped({
        sqlite: [`${head} BEGIN SELECT RAISE(ROLLBACK, 'no'); END`],
        postgresql: [refusal, `${head} EXECUTE FUNCTION refuse()`],
        mysql: [`${head} SIGNAL SQLSTATE '45000'`],
      });
      for (const sql of statements[first.flavor.family ?? first.flavor.name]) await plainSql(sql);
      """
    When I run:
      """js
      await first.execute(adding(3));
      await caught(first.execute(ageing(1)));
      const outcomes = await Promise.allSettled([first.execute(adding(4)), first.commit()]);
      """
    Then `await saved()` is `outcomes[1].status === "fulfilled" ? [3, 4] : []`
    And `outcomes[0].status` is `outcomes[1].status`

  @requires:deferrableForeignKeys
  Scenario: A deferred foreign key is checked by COMMIT, which then fails and leaves no transaction open
    Given these tables:
      """js
      const parts = catalog.table("parts", { id: t.integer().primaryKey().references("items.id", { deferrable: "deferred" }) });
      """
    And writes to "parts" are expected
    When I run:
      """js
      await first.execute(insert(parts).values({ id: 3 }));
      await first.execute(adding(3));
      await first.commit();
      await first.execute(adding(4));
      await first.execute(insert(parts).values({ id: 9 }));
      """
    Then `first.commit()` fails with ForeignKeyViolationError
    When I run `await first.raw.execute("INSERT INTO items (id) VALUES (5)")`
    Then `await saved()` is `[3, 5]`

  @requires:isolationLevels @requires:concurrentWriters
  Scenario: Of two serializable transactions that each write what the other has read, one is told to try again
    Given I run:
      """js
      const total = select(sum(users.c.age));
      for (const connection of [first, second]) {
        await connection.begin({ isolationLevel: "serializable" });
        await connection.execute(total);
      }
      const finish = (/** @type {Connection} */ connection, /** @type {number} */ id) =>
        connection.execute(ageing(id)).then(() => connection.commit()).then(
          () => ({ code: "committed" }),
          (failure) => connection.rollback().then(() => failure),
        );
      """
    Then `await Promise.all([finish(first, 1), finish(second, 2)])` matches `[{ code: "committed" }, { code: /^(SERIALIZATION|DEADLOCK)$/ }]` in any order

  @requires:concurrentWriters @requires:writersWait
  Scenario: A writer waits for another that has changed its row, and then builds on that change
    Given I run `await first.execute(ageing(1))`
    When writing is `engine.execute(ageing(1))`
    Then `writing` is still waiting
    When I run `await first.commit().then(() => writing)`
    Then `await plainSql("SELECT age FROM users WHERE id = 1")` is `[[32]]`

  @requires:!writersWait
  Scenario: Where writers conflict, one of two that change a row is told to try again
    Given I run `await first.execute(ageing(1))`
    When I run `await Promise.all([second.execute(ageing(1)).then(() => second.commit()), sleep(50).then(() => first.commit())])`
    Then it fails with SerializationError

  @requires:!lockingReads
  Scenario: A lock that the database cannot take is refused, and not left out in silence
    Then `first.execute(select(users).withForUpdate())` fails with UnsupportedError saying "row locks ... version"

  @requires:rowLocks
  Scenario: A lock for update keeps out a shared lock, and only from the rows that were read
    Given I run `await first.execute(select(users.c.id).where(users.c.id.eq(1)).withForUpdate())`
    Then `(await second.execute(select(users.c.id).where(users.c.id.eq(2)).withForUpdate({ noWait: true }))).all()` is `[[2]]`
    And `second.execute(select(users.c.id).where(users.c.id.eq(1)).withForUpdate({ read: true, noWait: true }))` fails with LockTimeoutError

  @requires:writersWait
  Scenario: A statement that was stopped does not stop the one that follows it
    Given I run `await first.execute(ageing(1))`
    And I run `await caught(second.execute(ageing(1), {}, { timeout: 30 }))`
    When writing is `second.close().then(() => engine.execute(ageing(1)))`
    Then `writing` is still waiting
    When I run `await first.commit().then(() => writing)`
    Then `await plainSql("SELECT age FROM users WHERE id = 1")` is `[[32]]`
