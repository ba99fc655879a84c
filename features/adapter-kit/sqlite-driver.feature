@requires:builtInSqlite
Feature: The built-in SQLite driver

  Its options are honoured or refused. The connections of one driver take turns to write, and in memory to do anything
  during a transaction. A cursor never keeps a writer out, and a transaction that SQLite has dropped is never committed.

  Background:
    Given I run:
      """js
      const driverFor = (address) => untyped(sqliteDialect.createDriver(parseUrl("sqlite://" + address), { connectArgs: {}, connectTimeout: 900 }));
      const file = "/" + tempPath("a.db");
      const first = async (link, sql, values = []) => (await link.execute(sql, values)).rows[0][0];
      const using = async (address, count, work) => {
        const [driver, links] = untyped([driverFor(address), []]);
        try {
          while (links.length < count) links.push(await driver.connect());
          return await work(...links, driver);
        } finally {
          for (const link of links) link.close();
          driver.dispose();
        }
      };
      const pragma = (address, name) => using(address, 1, (link) => first(link, "PRAGMA " + name));
      const failure = async (work) => { const error = await caught(work); return `${classifySqliteError(error).kind}: ${error.message}`; };
      const filling = "CREATE TABLE lots AS SELECT 1 AS n UNION ALL SELECT 2 UNION ALL SELECT 3";
      """

  Scenario: Each option of a SQLite URL takes effect
    Then `pragma(file + "?mode=rw", "user_version")` fails with Error saying "unable to open"
    And `[await pragma(file + "?mode=memory", "journal_mode"), await pragma("/:memory:?journal_mode=memory", "journal_mode"), process.getBuiltinModule("node:fs").existsSync(tempPath("a.db"))]` is `["memory", "memory", false]`
    And `[await pragma(file + "?mode=rwc", "foreign_keys"), await pragma(file + "?mode=rw&foreign_keys=off", "foreign_keys"), await pragma("?foreign_keys=0", "foreign_keys")]` is `[1, 0, 0]`
    And `await Promise.all(["off", "normal", "full", "extra"].map((level) => pragma("?synchronous=" + level, "synchronous")))` is `[0, 1, 2, 3]`
    And `[await pragma(file + "?journal_mode=truncate", "journal_mode"), await pragma(file + "?journal_mode=persist", "journal_mode"), await pragma(file + "?journal_mode=WAL", "journal_mode"), await pragma(file + "?journal_mode=delete", "journal_mode")]` is `["truncate", "persist", "wal", "delete"]`
    And `using(file + "?mode=ro", 1, (link) => link.execute(filling, []))` fails with Error saying "readonly"
    And `using(file + "?readonly=true", 1, (link) => link.execute(filling, []))` fails with Error saying "readonly"
    And `[await using(file, 1, async (link) => link.serverVersion === (await first(link, "SELECT sqlite_version()"))), await using("", 1, (link) => link.serverVersion)]` matches `[true, /^3\./]`
    And `driverFor(file + "?mode=rw&readonly=true")` fails with ArgumentError saying ""mode" and "readonly" contradict each other"
    And `driverFor("?readonly=true")` fails with ArgumentError saying ""readonly" needs a file"
    And `driverFor("/file:a.db")` fails with ArgumentError saying "file: URIs stand alone"
    And `driverFor("?journal_mode=OFF")` fails with ArgumentError saying "nothing could be rolled back"
    And `await Promise.all(["cache", "immutable", "timeout", "fk"].map((name) => failure(() => driverFor(`?${name}=1`))))` matches `[/Leave it out/, /Write readonly=true/, /Write busy_timeout/, /Write foreign_keys/]`

  Scenario: A SQLite statement tells the key of the row that it inserted, and no stale one
    When I run:
      """js
      return using("", 1, async (link) => {
        const all = [];
        for (const sql of ["CREATE TABLE lots (id INTEGER PRIMARY KEY)", "INSERT INTO lots /* update */ VALUES (5)", "INSERT INTO lots VALUES (6), (7)", "INSERT OR IGNORE INTO lots VALUES (5)", "UPDATE lots SET id = 4 WHERE id = 5", "  delete FROM lots WHERE id = 4"]) {
          const { rowCount, insertId, lastInsertId } = await link.execute(sql, []);
          all.push([rowCount, insertId, lastInsertId]);
        }
        const consecutive = [link.nextKeysAreConsecutive("lots"), (await link.begin({}), link.nextKeysAreConsecutive("lots")), link.nextKeysAreConsecutive("lo'ts")];
        await link.execute("CREATE TEMP TRIGGER a AFTER INSERT ON LOTS BEGIN SELECT 1; END", []), await link.execute("INSERT INTO lots VALUES (?)", [2n ** 60n]);
        consecutive.push(link.nextKeysAreConsecutive("other"), (await link.execute("INSERT INTO lots VALUES (1)", []), link.nextKeysAreConsecutive("lots")));
        return [all, consecutive];
      });
      """
    Then `result[0]` is `[[0, undefined, undefined], [1, 5, undefined], [2, undefined, 7], [0, undefined, undefined], [1, undefined, undefined], [1, undefined, undefined]]`
    And `result[1]` is `[false, true, false, false, false]`
    And `await using("", 1, (link) => first(link, "SELECT json_array(?, ?, ?, ?, ?, ?, ?, ?)", untyped([true, false, 0, -1, 1023, 1024, 0.5, "1"])))` is `'[1,0,0,-1,1023,1024,0.5,"1"]'`
    And `await using("", 1, async (link) => (await link.execute("VALUES (1, 2), (3, -9007199254740993)", [])).rows)` is `[[1, 2], [3, -9007199254740993n]]`
    And `using("", 1, (link) => link.execute("SELECT 1 IN (" + Array(32767).fill("?") + ")", []))` fails with StatementError saying "has 32767 parameters"

  Scenario: SQLite keeps a statement prepared, unless it is a pragma or very long, and its columns follow the table
    Given I run:
      """js
      const preparations = (address, sql) => using(address, 1, async (link) => {
        let count = 0;
        const prepare = link.raw.prepare.bind(link.raw);
        link.raw.prepare = (text) => ((count += Number(text === sql)), prepare(text));
        for (const text of [sql, "SELECT 0", sql]) await link.execute(text, []);
        return count;
      });
      const widened = (sql) => using("", 1, async (link) => {
        for (const text of [filling, sql, "ALTER TABLE lots ADD m"]) await link.execute(text, []);
        return (await link.execute(sql, [])).columns.at(-1);
      });
      """
    Then `await Promise.all(["SELECT 'pragma'", "SELECT 1".padEnd(20000), "SELECT 1".padEnd(20001), "PRAGMA user_version", "  pragma user_version"].map((sql) => preparations("", sql)))` is `[1, 1, 2, 2, 2]`
    And `await preparations("?statement_cache_size=0", "SELECT 1")` is `2`
    And `await Promise.all(["SELECT * FROM lots", "SELECT lots.* FROM lots", "SELECT 1,  * FROM lots"].map(widened))` is `["m", "m", "m"]`

  Scenario: A SQLite writer that cannot have its turn is told who has it, and can be cancelled
    Given I run:
      """js
      const against = (address, work) => using(address, 2, async (holder, other) => (await holder.begin({}), work(other, holder)));
      const begin = (options) => (link) => failure(() => link.begin(options));
      """
    Then `await against(file + "?busy_timeout=5", begin({}))` matches `/^lockTimeout: .* stayed so for 5 ms \(the option busy_timeout\)\. SQLite has one writer at a time.* Commit or roll back/`
    And `await against("?busy_timeout=5", begin({ readOnly: true }))` matches `/^lockTimeout: .* A database in memory serves one transaction at a time.* use a file/`
    And `await against(file, () => using(file + "?busy_timeout=5", 1, (link) => caught(link.begin({}))))` matches `{ message: /Another engine or process holds a lock/, cause: { code: "SQLITE_BUSY" } }`
    And `await against(file, begin({ noWait: true }))` matches `/^lockTimeout: .* noWait/`
    And `await using(file, 2, async (a, b) => (await against(file, () => begin({ noWait: true })(a)), await b.begin({ noWait: true }), b.inTransaction()))` is `true`
    And `await against(file, async (link) => [await link.begin({ readOnly: true }), await first(link, "PRAGMA query_only"), await link.commit(), await first(link, "PRAGMA query_only")])` is `[undefined, 1, undefined, 0]`
    And `await against("", async (link, holder) => [link.inTransaction(), await link.commit(), await link.rollback(), holder.inTransaction()])` is `[false, undefined, undefined, true]`
    And `await against(file, (link) => failure(Promise.all([link.begin({}), link.cancel()])))` matches `/^cancelled/`
    And `await against("", (link) => failure(Promise.all([link.execute("SELECT 1", []), link.close()])))` matches `/^cancelled/`
    And `await against("", async (link, holder) => (await holder.execute(filling, []), await link.cancel(), (await Promise.all([first(link, "SELECT count(*) FROM sqlite_master"), holder.close()]))[0]))` is `0`
    And `await against(file, async (link, holder) => (await Promise.all([link.begin({}), holder.close()]), [link.inTransaction(), holder.alive, holder.raw.open, await failure(() => holder.execute("SELECT 1", []))]))` matches `[true, false, false, /^disconnect/]`
    And `await using("", 2, async (a, b, driver) => [a.close(), a.alive, await failure(() => a.execute("SELECT 1", [])), b.alive, driver.dispose(), b.alive])` matches `[undefined, false, /^disconnect/, true, undefined, false]`
    When I run:
      """js
      return using("?busy_timeout=5", 3, async (a, b, c) => {
        await a.execute("BEGIN", []), await caught(b.begin({})), await a.execute("COMMIT", []), await c.begin({ noWait: true });
        return [a, b, c].map((link) => link.inTransaction());
      });
      """
    Then the result is `[false, false, true]`

  Scenario: A SQLite cursor is read into memory when a write would otherwise disturb it or wait for it
    Given I run:
      """js
      const streaming = (address, sql, between) => using(address, 2, async (reader, other) => {
        await reader.execute("DROP TABLE IF EXISTS lots", []), await reader.execute(filling, []);
        const cursor = await reader.openCursor(sql, []);
        await between(reader, other, cursor);
        return [cursor.columns, cursor.read(1), cursor.read(9), await (async () => cursor.read(1))().catch((error) => error.message)];
      });
      const whole = [["n"], [[1]], [[2], [3]], []];
      const emptying = (link) => link.execute("DELETE FROM lots RETURNING n", []);
      """
    Then `await streaming(file, "SELECT n FROM lots", emptying)` is `whole`
    And `await streaming(file, "SELECT n FROM lots", async (reader, other) => ((await reader.openCursor("SELECT n FROM lots", [])).close(), emptying(other)))` is `whole`
    And `await streaming(file + "?journal_mode=wal", "SELECT n FROM lots", (reader, other) => emptying(other))` is `whole`
    And `await streaming("", "SELECT n FROM lots WHERE n > 3", emptying)` is `[["n"], [], [], []]`
    And `await streaming("", "SELECT n FROM lots", (reader) => reader.close())` is `[["n"], [], [], []]`

  Scenario: A transaction that SQLite has dropped, or cannot commit, does not pass for committed
    Given I run:
      """js
      const dropping = (then) => using("", 1, async (link) => {
        await link.execute("CREATE TABLE lots (n NOT NULL ON CONFLICT ROLLBACK)", []), await link.begin({});
        await caught(() => link.execute("INSERT INTO lots VALUES (NULL)", []));
        return then(link);
      });
      """
    Then `await dropping(async (link) => [link.inTransaction(), await failure(() => link.commit()), await link.commit()])` matches `[false, /^notNull/, undefined]`
    And `await dropping(async (link) => [await link.begin({}), await link.commit()])` is `[undefined, undefined]`
    And `await dropping(async (link) => [await link.rollback(), await failure(() => link.execute("oops", [])), await link.commit()])` matches `[undefined, /^other/, undefined]`
    When I run:
      """js
      return using(file + "?journal_mode=wal", 2, async (a, b) => {
        await a.execute(filling, []), await a.execute("BEGIN", []), await first(a, "SELECT n FROM lots"), await b.execute("DELETE FROM lots", []);
        return failure(() => a.execute("DELETE FROM lots", []));
      });
      """
    Then the result matches `/^serialization/`

  Scenario: A stranger's SQLite driver gets the same account of a broken constraint, and of a transaction that was dropped
    Given I run:
      """js
      const wrapped = untyped({ ...sqliteDialect, createDriver(...given) {
        const driver = untyped(sqliteDialect).createDriver(...given);
        return { dispose: () => driver.dispose(), async connect() {
          const link = await driver.connect();
          // Its errors are its own, and it cannot tell whether a transaction is open.
          const execute = async (sql, values) => { try { return await link.execute(sql, values); } catch ({ message, code }) { throw Object.assign(new Error(`${code}: ${message}`), { code }); } };
          return { raw: null, serverVersion: "3", alive: true, execute, ...Object.fromEntries(["begin", "commit", "rollback", "close"].map((name) => [name, link[name].bind(link)])) };
        } };
      } });
      const [tables, n] = [new Catalog(), t.integer().nullable()];
      const owners = tables.table("owners", { id: t.integer().primaryKey() });
      const lots = tables.table('my"lots', { id: t.integer().primaryKey(), a: n.references("owners.id"), b: n.references("owners.id"), c: n, d: n }, { constraints: (c) => [check(c.c.gt(0)), check(c.c.lt(c.d))] });
      const link = await connect(createEngine("sqlite://", { dialect: wrapped }));
      await createAll(link, tables), await link.execute(insert(owners).values({ id: 1 }));
      await link.executeDriverSql("CREATE TABLE strict (n NOT NULL ON CONFLICT ROLLBACK)");
      const blamed = async (values) => (await caught(link.execute(insert(lots).values({ id: 1, ...values })))).attributes;
      """
    Then `[await blamed({ a: 1, b: 2 }), await blamed({ a: 2, b: 1 }), await blamed({ c: 0, d: 1 }), await blamed({ c: 2, d: 1 }), await blamed({ c: 0, d: 1 })]` is `[["b"], ["a"], ["c"], ["c", "d"], ["c"]]`
    And `[(await link.execute(select(owners))).all().length, (await link.execute(select(lots))).all().length]` is `[1, 0]`
    And `link.executeDriverSql("INSERT INTO strict VALUES (NULL)")` fails with NotNullViolationError
    And `link.commit()` fails with PendingRollbackError
    And `(await link.executeDriverSql("CREATE TABLE owners (id)")).rowCount` is `0`

  Scenario: SQLite says which deferred key a commit broke, and no attribute for a row that lost its parent
    Given I run:
      """js
      const tables = new Catalog();
      const lots = tables.table("lots", { id: t.integer().primaryKey(), a: t.integer().nullable(), b: t.integer().nullable(), c: t.integer().nullable() });
      const link = await connect(createEngine("sqlite://"));
      const later = "DEFERRABLE INITIALLY DEFERRED";
      for (const sql of ["CREATE TABLE owners (x, y, id UNIQUE, PRIMARY KEY (y, x))", "INSERT INTO owners VALUES (1, 2, 3)", `CREATE TABLE lots (id PRIMARY KEY, a, b, c REFERENCES owners (id) ${later}, FOREIGN KEY (a, b) REFERENCES owners ${later})`, "INSERT INTO lots VALUES (1, 2, 1, 3)"])
        await link.executeDriverSql(sql);
      await link.commit();
      const blamed = async (statement) => (await link.execute(statement), (await caught(link.commit())).attributes);
      """
    Then `[await blamed(insert(lots).values({ id: 2, a: 2, b: 2 })), await blamed(insert(lots).values({ id: 2, a: 2, b: 1, c: 4 })), await blamed(insert(lots).values({ id: 2, a: 9, c: 4 }))]` is `[["a", "b"], ["c"], ["c"]]`
    And `(await link.execute(update(lots).set({ id: 1 })), await blamed(text("DELETE FROM owners")))` is `[]`

  Scenario: SQLite refuses a file that is no database, reads one that is read-only, and shares one in memory
    Given I run `process.getBuiltinModule("node:fs").writeFileSync(tempPath("text.db"), "This is not a database. ".repeat(9))`
    Then `using("/" + tempPath("text.db") + "?journal_mode=wal", 1, () => 1)` fails with Error saying "not a database"
    And `await using(file, 1, (link) => link.execute(filling, [])).then(() => using(file + "?mode=ro&readonly=true", 1, (link) => first(link, "SELECT 1")))` is `1`
    And `await using(file + "?mode=ro", 1, (link) => first(link, "SELECT 1"))` is `1`
    And `await using("/:memory:", 2, async (a, b) => (await a.execute(filling, []), first(b, "SELECT count(*) FROM lots")))` is `3`
    And `using("", 1, (link) => link.execute("oops " + "?".repeat(32767), []))` fails with Error saying "syntax error"
