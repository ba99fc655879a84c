Feature: The built-in MySQL dialect measures the keys that a select sorts by

  The server sorts by the first max_sort_length bytes of a key, and a high setting is slow. So a select that can safely run
  twice is run with a low one, and again with a higher one if its rows had longer keys. Any other select is left to the
  session's setting. The mysql2 here only takes notes and gives the rows that it is told to, so nothing is connected to.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const a = untyped(new Catalog().table("a", { id, s: t.text(), u: t.text(), short: t.varchar(255), long: t.varchar(256), few: t.binary(9), bytes: t.binary(), doc: t.json(), "o */": t.text() }));
      const { c } = a;
      async function sorting(/** @type {any} */ statement, /** @type {any} */ rows = [], version = "8.4.1") {
        const ran = untyped([]);
        const quiet = { on: () => quiet, once: () => quiet };
        const send = (/** @type {any} */ sql, /** @type {any} */ values, /** @type {any} */ done = values) => {
          const given = /AS fingerprint/.test(sql) ? [["f", version, "utf8mb4_bin", 1e7, 1, 1]] : ran.includes("start") ? rows.map((/** @type {any} */ row) => [...row]) : [];
          ran.push(sql.replaceAll("`", ""));
          setImmediate(() => done(null, given, (given[0] ?? [0]).map((/** @type {any} */ _, /** @type {any} */ i) => ({ name: "c" + i, columnType: 253 }))));
          return quiet;
        };
        const client = { ...quiet, query: send, execute: send, unprepare() {}, connect: (/** @type {any} */ done) => done(null), end: (/** @type {any} */ done) => done(), stream: { destroy() {}, ref() {}, unref() {} } };
        const driver = mysqlDialect.createDriver(parseUrl("mysql:///d"), { connectArgs: { socketPath: tempPath("none") }, connectTimeout: 900, module: { createConnection: () => client } });
        const link = untyped(await driver.connect());
        ran.splice(0, Infinity, "start");
        const result = await link.execute(statement.compile(link.flavor).sql, []).finally(() => link.close());
        return { ...result, ran: ran.slice(1) };
      }
      const settings = async (/** @type {any} */ statement, /** @type {any} */ rows = []) => (await sorting(statement, rows)).ran.map((/** @type {any} */ sql) => Number(/max_sort_length = (\d+)/.exec(sql)?.[1] ?? 16384));
      const measured = async (/** @type {any} */ statement) => (await settings(statement))[0] === 1024;
      const x = (/** @type {any} */ length) => "x".repeat(length);
      """

  Scenario: A select is measured where each key that may be long can be found in its rows
    Given by is `(/** @type {any} */ key) => measured(select(c.id).orderBy(key))`
    Then `await Promise.all([c.s, c.long, c.bytes, c.doc, func.lower(func.upper(func.trim(func.substr(c.s, 1))))].map(by))` is `[true, true, true, true, true]`
    And `await Promise.all([c.id, c.short, c.few, c["o */"], func.replace(c.s, "a", "b"), c.s.concat("a"), sql`s`].map(by))` is `Array(7).fill(false)`
    And `await measured(select(c.id).orderBy(c.s, c.u.concat("a")))` is `false`
    And `await measured(select(c.s.concat("a").label("k")).orderBy(ref("k"), c.id))` is `true`
    And `await measured(select(literalColumn("v")).orderBy(literalColumn("v")))` is `true`
    And `await measured(select(c.s).distinct().orderBy(c.s))` is `true`
    And `await measured(select(c.s).distinct().orderBy(c.u))` is `false`
    And `await measured(select(c.s).groupBy(c.s).orderBy(c.u))` is `false`
    And `await measured(select(count().over({ partitionBy: c.u })).orderBy(c.s))` is `false`
    And `await measured(select(select(c.s).orderBy(c.s).limit(1).subquery()))` is `false`
    And `(await sorting(text("DO 1 /* 0 may be long */"))).ran` is `["DO 1 /* 0 may be long */"]`
    Given pair is `[a.alias("o"), a.alias("p")]`
    Then `await measured(select(pair[0].c.s, pair[1].c.u).distinct().orderBy(pair[1].c.s))` is `false`
    Given Row is `untyped(new Registry().model("rows", { id, s: t.text(), u: t.text() }))`
    Then `await Promise.all([Row.table.c.s, Row.table.c.u].map((key) => measured(select(Row.c.s).distinct().orderBy(key))))` is `[true, false]`
    And `await measured(select(select(c.id).limit(1), c.s).orderBy(c.s))` is `true`

  Scenario: A select whose values may have an effect is never run twice
    Given giving is `(/** @type {any} */ value) => measured(select(value, c.s).orderBy(c.s))`
    Then `await Promise.all([count(), sum(c.id), avg(c.id), min(c.id), max(c.id), func.length(c.s), func.replace(c.s, c.u, c.u), func.abs(c.id), func.round(c.id), func.coalesce(c.s, c.u), func.nullif(c.s, c.u), func.now(), func.lower(c.s), c.doc.any()].map(giving))` is `Array(14).fill(true)`
    And `await Promise.all([func.own(), sql`1`, func.abs(func.own())].map(giving))` is `[false, false, false]`
    And `(await sorting(select(new Sequence("q").nextValue(), c.s).orderBy(c.s), [], "11.4.1-MariaDB")).ran` is `["SELECT NEXT VALUE FOR q AS column, a.s FROM a ORDER BY a.s"]`

  Scenario: The length of a key that is not selected is asked for, and kept out of the rows
    Then `await sorting(select(c.u, c.id).orderBy(c.s, c.u, c.long), [["u", 1, 2, 3]])` matches `{ columns: ["c0", "c1"], rows: [["u", 1]], ran: ["SELECT /*+ SET_VAR(max_sort_length = 1024) */ a.u, a.id, char_length(a.s), char_length(a.long) FROM a ORDER BY a.s, a.u, a.long"] }`
    Given named is `untyped(select(c.s).cte("w"))`
    Then `(await sorting(select(select(c.doc.path("( FROM '").label("p")).label(") FROM ")).selectFrom(named).orderBy(named.c.s))).ran` matches `[/^WITH w AS \(SELECT a.s FROM a\) SELECT \/\*\+ .* AS \) FROM , char_length\(w.s\) FROM w ORDER BY w.s$/]`
    And `(await sorting(select(a.alias("o").c.s.label("p")).join(a, literal(true)).orderBy(c.s))).ran` matches `[/o.s, char_length\(a.s\) FROM/]`

  Scenario: The setting is doubled until the longest key fits, at four bytes for each character
    Given bySelected is `select(c.id, c.s).orderBy(c.s)`
    Then `await settings(bySelected, [[x(999), x(255)], [1, null]])` is `[1024]`
    And `await settings(bySelected, [[1, x(256)], [2, "y"]])` is `[1024, 2048]`
    And `await settings(bySelected, [[1, "y"], [2, x(512)]])` is `[1024, 4096]`
    And `await settings(select(c.id).orderBy(c.s, c.u), [[1, 0, 2048]])` is `[1024, 16384]`
    And `await settings(select(c.s).groupBy(c.s).orderBy(c.s), [[x(4096)]])` is `[16384, 32768]`
    And `(await sorting(select(c.s, c.u).orderBy(c.s, c.u), [[x(4096), ""]])).ran[1]` matches `/^SELECT \/\*\+ SET_VAR\(max_sort_length = 32768\) SET_VAR\(sort_buffer_size = 34603008\) \*\/ a.s/`
    And `(await sorting(bySelected, [[1, x(4096)]], "11.4.1-MariaDB")).ran[1]` is `"SET STATEMENT max_sort_length = 32768, sort_buffer_size = 34078720 FOR SELECT a.id, a.s FROM a ORDER BY a.s"`

  Scenario: Two keys that differ only past the highest setting are refused
    Given sortingKeys is `(/** @type {any} */ keys) => settings(select(c.s).orderBy(c.s), keys.map((/** @type {any} */ key) => [key]))`
    Then `await sortingKeys([x(262_143) + "a", x(262_143) + "b"])` is `[1024, 1_048_576]`
    And `await sortingKeys([x(262_145), x(262_145), "y"])` is `[1024, 1_048_576]`
    And `sortingKeys(["a", x(262_144), x(262_145)])` fails with UnsupportedError saying "Two sort keys share their first 262144 characters, and max_sort_length"
    And `sortingKeys([254, 255].map((last) => Buffer.alloc(262_145, 200).fill(last, 262_144)))` fails with UnsupportedError saying "Two sort keys share"
