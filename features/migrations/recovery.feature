@requires:builtInSqlite
Feature: A run that is cut short is finished by the next

  Steps that can share a transaction do. Any other step is recorded before it is sent, so that a later run can tell
  whether it took effect. The database here is SQLite in a file, behind a dialect that fails where it is told to, and
  that can pretend to have a lock and DDL that commits by itself.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey(), maybe = t.integer().nullable();
      const first = migration({ name: "first", operations: [op.createTable("a", { id, s: t.text() }), op.sql("INSERT INTO a VALUES (1, '1')", { down: null })] });
      const changing = (...operations) => ({ migrations: [first, migration({ name: "second", after: ["first"], operations })] });
      let files = 0;
      // `fail(pattern, kind, when)` makes one statement fail, "before" or "after" the database has run it.
      const begun = async (capabilities = {}, own = {}) => {
        const faults = [], log = [], address = "sqlite:///" + tempPath(`${files++}.db`);
        const flavor = { ...sqliteFlavor, capabilities: { ...sqliteFlavor.capabilities, ...capabilities } };
        const faulty = (connection) => new Proxy(connection, { get: (_, key) => key === "flavor" ? flavor : key !== "execute" ? (typeof connection[key] === "function" ? connection[key].bind(connection) : connection[key]) : async (words, values) => {
          log.push(words.replaceAll('"', ""));
          const at = faults.findIndex(({ pattern }) => pattern.test(log.at(-1)));
          const [{ kind, when }] = at < 0 ? [{}] : faults.splice(at, 1);
          const done = when === "before" ? undefined : await connection.execute(words, values);
          if (kind) throw Object.assign(new Error("it failed"), { kind });
          return done;
        } });
        const database = createEngine(address, { dialect: {
          ...sqliteDialect, flavor,
          createDriver: (where, options) => { const driver = sqliteDialect.createDriver(where, options); return { connect: async () => faulty(await driver.connect()), dispose: () => driver.dispose?.() }; },
          classifyError: (error) => untyped(error).kind ? { kind: untyped(error).kind } : sqliteDialect.classifyError(error),
          migrations: async () => ({ ...(await untyped(sqliteDialect).migrations()), ...own }),
        } });
        await up(createEngine(address), { migrations: [first] });
        const states = async (history) => (await status(database, history)).map(({ state }) => state).at(-1);
        return { database, log, states, fail: (pattern, kind, when = "before") => faults.push({ pattern, kind, when }), read: async (words) => (await database.execute(text(words))).all().join() };
      };
      const lock = { tryLock: async () => true }, committing = { transactionalDdl: false };
      const adding = (name) => op.addColumn("a", name, maybe), renaming = op.renameColumn("a", "s", "r");
      """

  Scenario: After a lost connection, the step in doubt is sent again only if it did not take effect
    Given I run:
      """js
      const resumed = async (operation, pattern, when, capabilities = untyped(committing)) => {
        const { database, log, fail, states } = await begun(capabilities), history = changing(operation, adding("z"));
        fail(pattern, "disconnect", when);
        const { message } = await caught(up(database, history));
        const state = await states(history);
        await up(database, history);
        return [/What was done is recorded, and migrate up goes on from there/.test(message), state, log.filter((words) => pattern.test(words)).length, await states(history)].join();
      };
      const own = op.sql("CREATE VIEW v AS SELECT 1", { transaction: false });
      """
    Then `[await resumed(renaming, /RENAME/, "after"), await resumed(renaming, /RENAME/, "before")]` is `["true,unfinished,1,applied", "true,unfinished,2,applied"]`
    And `[await resumed(own, /^CREATE VIEW/, "after", {}), await resumed(own, /^CREATE VIEW/, "before", {})]` is `["true,unfinished,1,applied", "true,unfinished,2,applied"]`
    And `await resumed(op.createTable("b", { id }), /^CREATE TABLE b/, "after")` is `"true,unfinished,1,applied"`
    And `await resumed(op.addConstraint("a", index(["s"])), /^CREATE INDEX/, "after")` is `"true,unfinished,1,applied"`

  Scenario: Where DDL commits by itself, a failure leaves the migration pending, unfinished or applied, as far as it got
    Given I run:
      """js
      const { database, fail, states, read, log } = await begun(committing, lock);
      const history = changing(adding("x"), renaming), columns = "SELECT name FROM pragma_table_info('a')";
      """
    When I run `fail(/ADD COLUMN/, "other")`
    Then `up(database, history)` fails with MigrationError saying "Migration second failed at step 1 of 2 (alter a): it failed...Nothing was changed."
    And `[error.code, error.cause instanceof DatabaseError, await states(history)]` is `["MIGRATION", true, "pending"]`
    When I run `fail(/RENAME/, "other")`
    Then `up(database, history)` fails with MigrationError saying "at step 2 of 2 (rename a.s)...What was done is recorded, and migrate up goes on from there."
    And `(await status(database, history))[1]` is `{ name: "second", state: "unfinished" }`
    And `await verify(database, history)` matches `[{ kind: "changed", subject: "second", message: "Migration second is unfinished." }, { kind: "unknown", message: /a\.x/ }]`
    And `down(database, history)` fails with MigrationError saying "Migration second is unfinished. Mend what stopped it"
    And `up(database, changing())` fails with MigrationError saying "Migration second stopped after 1 step, and has been changed in those."
    And `(await pendingSql(database, history)).replaceAll('"', "")` matches `/^-- second\nALTER TABLE a RENAME COLUMN s TO r;\nUPDATE alkahest_migrations SET state = 'applied', .* progress = NULL, applied_at = .*;\n$/`
    And `[(await up(database, history)).migrations, await read(columns), await read("SELECT position, progress FROM alkahest_migrations")]` is `[["second"], "id,r,x", "1,,2,"]`
    When I run `fail(/RENAME/, "other")`
    Then `down(database, history)` fails with MigrationError saying "Nothing was changed."
    And `await states(history)` is `"applied"`
    When I run `fail(/^DROP TABLE a/, "other")`
    Then `down(database, changing(adding("x"), renaming))` fails with MigrationError saying "migrate down goes on from there."
    And `up(database, history)` fails with MigrationError saying "Migration second is half taken back. Finish that with migrate down."

  Scenario: A migration that was mended by cutting it short, or finished by hand, is recorded as applied
    Given I run:
      """js
      const stopped = async () => {
        const opened = await begun(committing, lock);
        await caught(up(opened.database, changing(adding("x"), op.sql("no SQL"))));
        return opened;
      };
      const [one, other] = [await stopped(), await stopped()], shorter = changing(adding("x"));
      """
    Then `[(await up(one.database, shorter)).migrations, await one.states(shorter)]` is `[["second"], "applied"]`
    And `[await baseline(other.database, shorter), await other.read("SELECT name, position, state FROM alkahest_migrations")]` is `[{ migrations: ["second"], warnings: [] }, "first,1,applied,second,2,applied"]`

  Scenario: SQL that changes rows has a transaction of its own, unless it asks for none
    Given I run:
      """js
      const kept = async (capabilities, pattern, ...operations) => {
        const { database, fail, read, states } = await begun(capabilities), history = changing(...operations);
        fail(pattern, "other", "after");
        const { message } = await caught(up(database, history));
        return [await read("SELECT s FROM a"), await states(history), /Nothing was changed/.test(message)].join();
      };
      const setting = (value, options = {}) => op.sql(`/* why */ -- so\n UPDATE a SET s = '${value}'`, options);
      """
    Then `await kept(committing, /'q'/, setting("q"))` is `"1,pending,true"`
    And `await kept(committing, /'q'/, op.sql("/*a*/  --b\nREPLACE INTO a VALUES (1, 'q')"))` is `"1,pending,true"`
    And `await kept(committing, /'q'/, op.sql("UPDATE a SET s = 'p'"), op.sql("CREATE VIEW v AS SELECT 'q'"))` is `"p,unfinished,false"`
    And `await kept(committing, /'q'/, setting("p"), setting("q"))` is `"p,unfinished,false"`
    And `await kept({}, /'q'/, setting("p"), setting("q"))` is `"1,pending,true"`
    And `await kept({}, /'q'/, setting("q", { transaction: false }))` is `"q,unfinished,false"`
    And `await kept({}, /'q'/, setting("p"), op.sql("VACUUM", { transaction: false }), setting("q"))` is `"p,unfinished,false"`
    And `await kept(committing, /'q'/, op.data({}, ({ connection }) => connection.execute(text("UPDATE a SET s = 'q'"))))` is `"1,pending,true"`

  Scenario: A statement that waits too long for a table is tried again, as often as retries says
    Given I run:
      """js
      const tried = async (own, kinds, options = {}, capabilities = {}) => {
        const { database, fail } = await begun(capabilities, own), events = [];
        for (const kind of kinds) fail(/RENAME/, kind);
        const onProgress = ({ kind, migration: name = "" }) => void events.push(name ? `${kind} ${name}` : kind);
        const outcome = await up(database, { ...changing(renaming), onProgress, ...options }).then(({ migrations }) => migrations.join(), (error) => error.cause.code);
        return [...events.filter((event) => /^(retrying|waiting)/.test(event)), outcome];
      };
      """
    Then `await tried(lock, ["deadlock"], { retries: 1 })` is `["retrying second", "second"]`
    And `await tried(lock, ["lockTimeout", "lockTimeout"], { retries: 1 }, committing)` is `["retrying second", "LOCK_TIMEOUT"]`
    And `await tried(lock, ["lockTimeout"], { retries: 0 })` is `["LOCK_TIMEOUT"]`
    And `await tried(lock, ["other"])` is `["DATABASE"]`
    And `await tried({}, ["lockTimeout", "lockTimeout"])` is `["waiting", "second"]`
    And `await tried({}, ["lockTimeout"], { wait: 0 })` is `["LOCK_TIMEOUT"]`

  Scenario: The lock is asked for until it is free, and given back with the limit on waiting
    Given I run:
      """js
      const calls = [], answers = [false, true];
      const noting = (words, value) => (calls.push(words), untyped(value));
      const own = { tryLock: async () => noting("lock", answers.shift() ?? true), unlock: async () => noting("unlock"), limitLockWaits: async (_query, limit) => noting(limit, async () => noting("restore")) };
      const { database } = await begun({}, own), history = changing(renaming);
      const stuck = await begun({}, { ...lock, unlock: async () => { throw new Error("it failed"); } });
      let connections = 0;
      stuck.database.on("connect", () => void connections++);
      """
    When I run `await up(database, { ...history, onProgress: ({ kind }) => kind === "waiting" && calls.push(kind) })`
    Then `calls.splice(0)` is `["lock", "waiting", "lock", 2000, "restore", "unlock"]`
    And `down(database, { ...history, to: "first", lockTimeout: 1, onProgress: () => { throw new RangeError("stop"); } })` fails with RangeError
    And `calls.splice(0)` is `["lock", 1, "restore", "unlock"]`
    When I run `answers.push(false)`
    Then `up(database, { ...history, wait: 0 })` fails with MigrationError saying "Another process has kept the database to itself for 0 ms."
    And `[(await up(stuck.database, history)).migrations, await stuck.states(history), connections]` is `[["second"], "applied", 2]`
    And `begun().then((opened) => (opened.fail(/^INSERT INTO alkahest/, "other"), up(opened.database, changing())))` fails with MigrationError saying "Migration second failed: it failed"
    And `up((await begun({ ownSession: false })).database, history)` fails with MigrationError saying "cannot hold their lock through a transaction pooler"
    And `up((await begun({}, { foreignKeys: { turnOff: async () => undefined } })).database, changing(op.dropColumn("a", "s")))` fails with MigrationError saying "Foreign keys cannot be turned off on this connection"

  Scenario: A check that the database cannot answer yet is asked again, or left to the database
    Given I run:
      """js
      const checked = async (own, operation, ...kinds) => {
        const { database, fail, log } = await begun({}, own);
        for (const kind of kinds) fail(/^SELECT (count|coalesce).* FROM a /, kind);
        await up(database, changing(operation));
        return log.filter((words) => /^SELECT .* FROM a (AS checked )?WHERE CASE/.test(words)).length;
      };
      const converting = op.alterColumn("a", "s", t.integer()), keying = op.addConstraint("a", unique(["s"]));
      """
    Then `[await checked(lock, converting), await checked(lock, converting, "other")]` is `[1, 2]`
    And `checked(lock, converting, ...Array(4).fill("other"))` fails with MigrationError saying "failed at step 1 of 1 (alter a): it failed"
    And `checked({}, converting, "other")` fails with MigrationError saying "it failed"
    And `checked(lock, converting, "data")` fails with MigrationRowsError saying "a.s would not keep its value as integer in some rows (it failed"
    And `[await checked({}, keying, "other"), await checked({}, keying, "data")]` is `[0, 0]`
    And `checked(lock, keying, "cancelled")` fails with MigrationError saying "it failed"
    And `checked({}, op.alterColumn("a", "s", t.varchar(1)), "data")` fails with MigrationRowsError saying "a.s is longer than 1 characters in some rows"
    And `checked({}, op.alterColumn("a", "s", t.varchar(1), { using: (c) => c.s }), "data")` fails with MigrationRowsError saying "in some rows"
    And `await checked({}, op.addColumn("a", "x", t.varchar(1).nullable(), { fill: (c) => c.s }), "data")` is `0`
    And `await checked({}, op.addColumn("a", "x", t.integer().serverDefault(1)), "data")` is `0`
    And `checked({}, op.addColumn("a", "x", t.integer(), { fill: 1 }), "data")` fails with MigrationRowsError saying "a.x would be NULL, which the column does not allow in some rows"
