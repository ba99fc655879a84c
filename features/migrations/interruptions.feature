@requires:builtInSqlite
Feature: What happens between the steps of a run

  A run may be cut short, or overtaken by another process. Only the tables of the step in doubt tell whether it took
  effect. The database here is SQLite in a file, behind a dialect that lets something happen at a given statement.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey(), maybe = t.integer().nullable();
      const first = migration({ name: "first", operations: [
        op.createTable("a", { id, n: maybe }, { constraints: [index(["n"], { name: "i" })] }),
        op.createTable("b", { id, up: maybe.references("a.id", { onDelete: "cascade" }) }),
        op.sql(["INSERT INTO a VALUES (1, 1)", "INSERT INTO b VALUES (1, 1)"], { down: null }),
      ] });
      const changing = (...operations) => ({ migrations: [first, migration({ name: "second", after: ["first"], operations })] });
      let files = 0;
      // `at(pattern, work)` has `work` stand in for the next such statement, which it may run.
      const begun = async (capabilities = {}, own = {}) => {
        const hooks = [], address = "sqlite:///" + tempPath(`${files++}.db`), plain = createEngine(address);
        const flavor = { ...sqliteFlavor, capabilities: { ...sqliteFlavor.capabilities, ...capabilities } };
        const hooked = (connection) => new Proxy(connection, { get: (_, key) => key === "flavor" ? flavor : key !== "execute" ? (typeof connection[key] === "function" ? connection[key].bind(connection) : connection[key]) : async (words, values) => {
          const found = hooks.findIndex(({ pattern }) => pattern.test(words.replaceAll('"', ""))), run = () => connection.execute(words, values);
          return found < 0 ? run() : hooks.splice(found, 1)[0].work(run);
        } });
        const database = createEngine(address, { dialect: {
          ...sqliteDialect, flavor,
          createDriver: (where, options) => { const driver = sqliteDialect.createDriver(where, options); return { connect: async () => hooked(await driver.connect()), dispose: () => driver.dispose?.() }; },
          classifyError: (error) => untyped(error).kind ? { kind: untyped(error).kind } : sqliteDialect.classifyError(error),
          migrations: async () => ({ ...(await untyped(sqliteDialect).migrations()), ...own }),
        } });
        await up(plain, { migrations: [first] });
        return { database, plain, at: (pattern, work) => hooks.push({ pattern, work }), read: async (words) => (await plain.execute(text(words))).all().join() };
      };
      const failing = (kind) => () => { throw Object.assign(new Error("it failed"), { kind }); }, committing = { transactionalDdl: false };
      """

  Scenario: A step in doubt is judged by its own tables, whatever has become of the others
    Given I run:
      """js
      const resumed = async (pattern, tookEffect, ...operations) => {
        const { database, plain, at } = await begun(committing), history = changing(...operations);
        at(pattern, async (run) => (tookEffect && (await run()), failing("disconnect")()));
        await caught(up(database, history));
        await plain.execute(text("CREATE TABLE other (id)"));
        await up(database, history);
        return (await verify(database, history)).map(({ subject }) => subject).join();
      };
      const both = async (pattern, ...operations) => [await resumed(pattern, true, ...operations), await resumed(pattern, false, ...operations)];
      """
    Then `await both(/^DROP TABLE b/, op.dropTable("b"))` is `["other", "other"]`
    And `await both(/RENAME TO c/, op.renameTable("b", "c"))` is `["other", "other"]`
    And `await both(/RENAME COLUMN/, op.renameColumn("a", "n", "m"))` is `["other", "other"]`
    And `await both(/^CREATE TABLE c/, op.createTable("c", { id }))` is `["other", "other"]`
    And `await both(/ADD COLUMN/, op.addColumn("a", "m", maybe))` is `["other", "other"]`
    And `await resumed(/^DROP INDEX/, false, op.dropConstraint("a", "i"), op.addConstraint("b", index(["id"], { name: "i" })))` is `"other"`

  Scenario: A process that is overtaken before its first step starts again from the ledger, and warns once
    Given I run:
      """js
      const { database, plain, at, read } = await begun(), history = changing(op.addColumn("a", "m", maybe)), warnings = [];
      const overtaking = (work) => at(/^SELECT count\(\*\), max/, async (run) => (await work(), run()));
      overtaking(() => up(plain, history));
      """
    Then `await up(database, history)` is `{ migrations: [], warnings: [] }`
    When I run `overtaking(() => plain.execute(text("UPDATE alkahest_migrations SET position = position + 1")))`
    And I run `await down(database, { ...history, onProgress: ({ kind, message }) => kind === "warning" && warnings.push(message) })`
    Then `[warnings, await read("SELECT name FROM alkahest_migrations")]` is `[["second: the values of a.m go with the column."], "first"]`

  Scenario: Foreign keys are off only for the transaction that rebuilds a table
    Given I run:
      """js
      const left = async (...operations) => {
        const { database, read } = await begun();
        await up(database, changing(...operations));
        return read("SELECT count(*) FROM b");
      };
      const rebuild = op.addConstraint("a", unique(["n"])), apart = op.sql("SELECT 1", { transaction: false }), deleting = op.sql("DELETE FROM a");
      """
    Then `[await left(rebuild, apart, deleting), await left(deleting, apart, rebuild)]` is `["0", "0"]`

  Scenario: A table is not rebuilt unless its foreign keys are seen to be off, and can be checked
    Given I run:
      """js
      const rebuilding = async (pattern, work) => {
        const { database, at } = await begun();
        at(pattern, work);
        return up(database, changing(op.addConstraint("a", unique(["n"]))));
      };
      """
    Then `rebuilding(/foreign_keys = OFF/, () => ({ columns: [], rows: [], rowCount: 0 }))` fails with MigrationError saying "Foreign keys cannot be turned off on this connection"
    And `rebuilding(/pragma_foreign_key_check/, failing("other"))` fails with MigrationError saying "it failed...Nothing was changed."

  Scenario: A migration that is half taken back keeps the time at which it was applied
    Given I run:
      """js
      const { database, plain, at, read } = await begun(committing, { tryLock: async () => true });
      const history = changing(op.createTable("c", { id }), op.renameColumn("a", "n", "m"));
      await up(plain, history);
      at(/RENAME/, failing("lockTimeout"));
      at(/^DROP TABLE/, failing("other"));
      """
    Then `down(database, history)` fails with MigrationError saying "(drop c): it failed"
    And `await read("SELECT state FROM alkahest_migrations ORDER BY position")` is `"applied,reverting"`
    When I run:
      """js
      await plain.execute(text("UPDATE alkahest_migrations SET applied_at = '2001-01-01 00:00:00.000'"));
      at(/^DROP TABLE/, failing("other"));
      await caught(down(database, history));
      """
    Then `await read("SELECT substr(applied_at, 1, 4) FROM alkahest_migrations")` is `"2001,2001"`

  Scenario: A server's connections are renewed only after a run that changed something
    Given I run:
      """js
      const connections = async (capabilities, history) => {
        const { database } = await begun(capabilities);
        let count = 0;
        database.on("connect", () => void count++);
        await up(database, history);
        await status(database, history);
        return count;
      };
      """
    Then `[await connections({ server: true }, changing()), await connections({ server: true }, { migrations: [first] }), await connections({}, changing())]` is `[2, 1, 1]`

  Scenario: A check gets a savepoint only where its failure would spoil an open transaction
    Given I run:
      """js
      const saves = async (capabilities) => {
        const { database, at } = await begun(capabilities);
        let saved = false;
        at(/^SAVEPOINT/, (run) => ((saved = true), run()));
        await up(database, changing(op.addConstraint("a", index(["n"], { name: "u", unique: true }))));
        return saved;
      };
      """
    Then `[await saves({ abortsOnError: true }), await saves({}), await saves({ ...committing, abortsOnError: true })]` is `[true, false, false]`
