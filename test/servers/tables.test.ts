// Tables that are more than their declaration says: views, rules, triggers and other types.
import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import mysql from "mysql2";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import {
  createEngine,
  deleteFrom,
  func,
  insert,
  inspect,
  reflectTable,
  Registry,
  select,
  Session,
  t,
  text,
  update,
} from "../../reference-impl/index.js";
import { Catalog, createAll, or, StatementError, type EngineOptions } from "../../reference-impl/index.js";

async function open(context: TestContext, url: string, statements: string[], options: EngineOptions = {}) {
  const engine = createEngine(url, options);
  const session = new Session(engine);
  context.after(() => session.close().then(() => engine.dispose()));
  const run = async (sql: string) => {
    const result = await engine.execute(text(sql));
    return result.returnsRows ? result.all().map((row) => [...row]) : [];
  };
  for (const sql of statements) await run(sql);
  return { engine, session, run };
}

function named(table: string) {
  const columns = { id: t.integer().primaryKey().generated(), name: t.varchar(50).nullable() };
  return class Named extends new Registry().model(table, columns) {};
}

describeEachDatabase(
  "real tables",
  (database) => {
    test("a view with an INSTEAD OF trigger takes a batch", async (context) => {
      const { session, run } = await open(context, database.url, [
        "CREATE TABLE base (id int PRIMARY KEY, name text)",
        "INSERT INTO base VALUES (1, 'a'), (2, 'b')",
        "CREATE VIEW joined AS SELECT base.* FROM base LEFT JOIN base other USING (id)",
        `CREATE FUNCTION save() RETURNS trigger LANGUAGE plpgsql AS
          $$BEGIN UPDATE base SET name = NEW.name WHERE id = OLD.id; RETURN NEW; END$$`,
        "CREATE TRIGGER save INSTEAD OF UPDATE ON joined FOR EACH ROW EXECUTE FUNCTION save()",
      ]);
      for (const row of await session.query(named("joined")).all()) row.name = `new ${row.id}`;
      await session.commit();
      assert.deepEqual(await run("SELECT name FROM base ORDER BY id"), [["new 1"], ["new 2"]]);
    });

    test("a table with a rule gives each object its key, and says so when the rule diverts a row", async (context) => {
      const { engine, session, run } = await open(context, database.url, [
        "CREATE TABLE ruled (id serial PRIMARY KEY, name text)",
        "CREATE TABLE diverted (name text)",
        "CREATE RULE divert AS ON INSERT TO ruled WHERE new.name = 'old' DO INSTEAD INSERT INTO diverted VALUES (new.name)",
      ]);
      const Ruled = named("ruled");
      const rows = Array.from({ length: 20 }, (_, i) => session.add(new Ruled({ name: `n${i}` })));
      await session.commit();
      assert.deepEqual(
        rows.map(({ id, name }) => [id, name]),
        await run("SELECT * FROM ruled ORDER BY id"),
      );
      await engine.execute(insert(Ruled.table).values({ name: "old" }));
      assert.deepEqual(await run("SELECT * FROM diverted"), [["old"]]);
      session.add(new Ruled({ name: "old" }));
      await assert.rejects(session.flush(), /A rule of "ruled"/);
    });

    test("a table with rules takes every write whose rows the library would have had returned", async (context) => {
      const { session, run } = await open(context, database.url, [
        "CREATE TABLE guarded (id serial PRIMARY KEY, name text)",
        ...["UPDATE", "DELETE"].map(
          (event) => `CREATE RULE no_${event} AS ON ${event} TO guarded WHERE old.name = 'kept' DO INSTEAD NOTHING`,
        ),
        "CREATE RULE no_insert AS ON INSERT TO guarded WHERE new.name = 'never' DO INSTEAD NOTHING",
      ]);
      const Guarded = named("guarded");
      const { id, name } = Guarded.c;
      const kept = session.add(new Guarded({ name: func.lower("KEPT") }));
      await session.commit();
      const other = (await session.execute(insert(Guarded).values({ name: "b" }).returning(Guarded))).scalarOne();
      const names = () => [kept.name, other.name];
      assert.deepEqual([kept.id, other.id, ...names()], [1, 2, "kept", "b"]);

      await session.execute(update(Guarded).set({ name: "c" }).where(func.length(name).gt(0)));
      assert.deepEqual(names(), ["kept", "c"]);
      await session.query(Guarded).limit(2).update({ name: "d" });
      assert.deepEqual(names(), ["kept", "d"]);
      const renamed = await session.execute(update(Guarded).set({ name: "e" }).where(id.eq(2)).returning(name));
      assert.deepEqual([renamed.scalar(), ...names()], ["e", "kept", "e"]);
      await session.commit();

      for (const write of [update(Guarded).set({ name: "f" }).returning(id), deleteFrom(Guarded).returning(id)]) {
        await assert.rejects(session.execute(write), /A rule of "guarded" kept some rows/);
        await session.rollback();
      }
      for (const remove of [
        () => session.execute(deleteFrom(Guarded).where(func.length(name).gt(0))),
        () => session.query(Guarded).limit(2).delete(),
      ]) {
        await session.query(Guarded).all();
        await remove();
        assert.deepEqual([session.has(kept), session.has(other)], [true, false]);
        await session.rollback();
      }
      assert.deepEqual(await run("SELECT name FROM guarded ORDER BY id"), [["kept"], ["e"]]);
    });

    const UUID = "12345678-1234-1234-1234-123456789012";
    for (const [real, declared, value] of [
      ["text[]", t.text(), "{a,b}"],
      ["pair", t.text(), "(1,2)"],
      ["box", t.text(), "(1,1),(0,0)"],
      ["text", t.uuid(), UUID],
      ["numeric", t.float(), 0.1 + 0.2],
    ] as const) {
      test(`a column that is really ${real} takes a batch`, async (context) => {
        const { session, run } = await open(context, database.url, [
          "DROP TABLE IF EXISTS odd",
          ...(real === "pair" ? ["CREATE TYPE pair AS (a int, b int)"] : []),
          `CREATE TABLE odd (id int PRIMARY KEY, a ${real}, b ${real})`,
        ]);
        const type = (declared as ReturnType<typeof t.text>).nullable();
        class Odd extends new Registry().model("odd", { id: t.integer().primaryKey(), a: type, b: type }) {}
        const rows = Array.from({ length: 20 }, (_, id) => session.add(new Odd({ id, a: value as string })));
        await session.flush();
        for (const row of rows) row.b = value as string;
        await session.commit();
        const kept = await run("SELECT DISTINCT CAST(a AS text), CAST(b AS text) FROM odd");
        assert.deepEqual(kept, [[String(value), String(value)]]);
      });
    }

    test("a table further along the search path is found, and not hidden behind a new one", async (context) => {
      const statements = ["CREATE SCHEMA front", "CREATE SCHEMA back", "CREATE TABLE back.kept AS SELECT 1 AS id"];
      const { engine, run } = await open(context, database.url, statements, {
        connectArgs: { search_path: "front,back" },
      });
      await createAll(engine, named("kept").table);
      assert.deepEqual(await run("SELECT id FROM kept"), [[1]]);
      assert.equal(await inspect(engine).hasTable("kept"), true);
      assert.equal((await reflectTable(engine, "kept")).columns.length, 1);
    });

    test("a statement that ran before set_config changed the search path is prepared anew", async (context) => {
      const { engine } = await open(context, database.url, [
        ...["CREATE SCHEMA one", "CREATE TABLE one.same AS SELECT 1 AS n"],
        ...["CREATE SCHEMA two", "CREATE TABLE two.same AS SELECT text 'b' AS n"],
      ]);
      await engine.transaction(async (connection) => {
        for (const [schema, value] of [
          ["one", 1],
          ["two", "b"],
        ]) {
          await connection.executeDriverSql("SELECT set_config('search_path', $1, true)", [schema]);
          assert.equal((await connection.executeDriverSql("SELECT n FROM same WHERE $1", [true])).scalar(), value);
        }
      });
    });

    test("Prisma's schema is the search path, and behind a pooler it is checked", async (context) => {
      const { run } = await open(context, database.url, ['CREATE SCHEMA "Odd"'], { connectArgs: { schema: "Odd" } });
      assert.deepEqual(await run("SELECT current_schema()"), [["Odd"]]);
      const pooled = createEngine(database.url, { connectArgs: { schema: "Odd", pgbouncer: true } });
      await assert.rejects(pooled.connect(), /ALTER ROLE/);
    });
  },
  ["postgresql"],
);

describeEachDatabase(
  "real tables",
  (database) => {
    const TABLE = "(id int AUTO_INCREMENT PRIMARY KEY, name varchar(50))";
    const batching = { connectArgs: { consecutive_keys: true } };

    for (const [title, table, statement] of [
      [
        "a trigger sets them",
        "fired",
        "CREATE TRIGGER fire BEFORE INSERT ON fired FOR EACH ROW SET NEW.id = 200 - ascii(NEW.name) * 2",
      ],
      ["their step has changed since connecting", "stepped", "SET auto_increment_increment = 5"],
    ]) {
      test(`objects get their own rows' keys when ${title}`, async (context) => {
        const { session, run } = await open(
          context,
          database.url,
          [`CREATE TABLE ${table} ${TABLE}`, statement],
          batching,
        );
        const Named = named(table);
        const rows = ["a", "b", "z"].map((name) => session.add(new Named({ name })));
        await session.commit();
        assert.deepEqual(
          rows.map(({ id, name }) => [id, name]),
          await run(`SELECT * FROM ${table} ORDER BY name`),
        );
      });
    }

    test("a batch stores in columns that are really text just what one row does", async (context) => {
      const { session, run } = await open(context, database.url, [
        "CREATE TABLE loose (id int PRIMARY KEY, price text, moment text, clock text, doc text)",
        "INSERT INTO loose (id) VALUES (1), (2), (3)",
      ]);
      class Loose extends new Registry().model("loose", {
        id: t.integer().primaryKey(),
        price: t.decimal(10, 2).nullable(),
        moment: t.timestamp().nullable(),
        clock: t.time().nullable(),
        doc: t.json().nullable(),
      }) {}
      const [alone, ...batch] = await session.query(Loose).all();
      for (const rows of [[alone], batch]) {
        for (const row of rows)
          Object.assign(row, { price: "1.50", moment: new Date(0), clock: "11:00:00", doc: { z: [1], a: 2 } });
        await session.commit();
      }
      assert.deepEqual(await run("SELECT DISTINCT price, moment, clock, doc FROM loose"), [
        ["1.50", "1970-01-01 00:00:00.000", "11:00:00", '{"z":[1],"a":2}'],
      ]);
    });

    test("a plain table still takes one INSERT for all", async (context) => {
      const sent: string[] = [];
      const options = { ...batching, echo: true, logger: (line: string) => void sent.push(line) };
      const { session } = await open(context, database.url, [`CREATE TABLE plain ${TABLE}`], options);
      const Named = named("plain");
      for (const name of "abc") session.add(new Named({ name }));
      await session.commit();
      assert.equal(sent.filter((line) => line.includes("INSERT")).length, 1);
    });

    test("by default a long batch takes at most two INSERTs, unless a trigger could not be undone", async (context) => {
      const sent: string[] = [];
      const { session, run } = await open(
        context,
        database.url,
        [
          `CREATE TABLE proved ${TABLE}`,
          `CREATE TABLE logged ${TABLE}`,
          "CREATE TRIGGER log AFTER INSERT ON logged FOR EACH ROW SET @last = NEW.id",
          "SET auto_increment_increment = 3",
        ],
        { echo: true, logger: (line: string) => void sent.push(line) },
      );
      const counts = [];
      for (const table of ["proved", "logged"]) {
        const Named = named(table);
        const rows = Array.from({ length: 20 }, (_, i) => session.add(new Named({ name: `n${i}` })));
        await session.commit();
        counts.push(sent.splice(0).filter((line) => line.includes("INSERT INTO")).length);
        assert.deepEqual(
          rows.map(({ id, name }) => [id, name]),
          await run(`SELECT * FROM ${table} ORDER BY id`),
        );
      }
      assert.deepEqual(counts, database.name === "mysql" ? [2, 20] : [1, 1]);
    });

    test("a long batch of updates needs no privilege beyond its table's", async (context) => {
      const user = `batcher${process.pid}`;
      const { run } = await open(context, database.url, [
        `CREATE TABLE granted ${TABLE}`,
        `INSERT INTO granted (name) VALUES ${Array(60).fill("('old')").join()}`,
        `CREATE USER ${user}@'127.0.0.1'`,
        `GRANT SELECT, UPDATE ON granted TO ${user}@'127.0.0.1'`,
      ]);
      try {
        const url = Object.assign(new URL(database.url), { username: user, password: "" }).href;
        const { session } = await open(context, url, []);
        const rows = await session.query(named("granted")).all();
        for (const round of ["a", "b"]) {
          for (const row of rows) row.name = round + row.id;
          await session.commit();
        }
        assert.deepEqual(await run("SELECT count(*) FROM granted WHERE name = concat('b', id)"), [[60]]);
      } finally {
        await run(`DROP USER ${user}@'127.0.0.1'`);
      }
    });

    test("a key above 2^63 is reported as it is", async (context) => {
      const create =
        "CREATE TABLE big (id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY) AUTO_INCREMENT = 9223372036854775900";
      const { engine } = await open(context, database.url, [create]);
      const [key] = (await engine.execute(insert(await reflectTable(engine, "big")).values({}))).insertedPrimaryKey;
      assert.equal(key, (await engine.execute(text("SELECT id FROM big"))).scalar());
    });

    for (const through of ["the engine", "the driver"]) {
      test(`a statement follows a USE that is sent through ${through}`, async (context) => {
        const table = through.slice(4);
        const { engine } = await open(context, database.url, [
          `CREATE TABLE ${table}s AS SELECT 1 AS id, 'first' AS name`,
          `CREATE TABLE ${database.secondSchema}.${table}s AS SELECT 1 AS id, 'second' AS name`,
        ]);
        await using connection = await engine.connect({ autocommit: true });
        const names = select(named(`${table}s`).c.name);
        assert.equal((await connection.execute(names)).scalar(), "first");
        const use = `/* tenant */ use ${database.secondSchema}`;
        if (table === "engine") await connection.executeDriverSql(use);
        else await (connection.raw.driverConnection as mysql.Connection).promise().query(use);
        assert.equal((await connection.execute(names)).scalar(), "second");
      });
    }

    test("a commit saves with a mysql2 that keeps no serverStatus", async (context) => {
      const hidden = { get: () => undefined, set() {} };
      const createConnection = (config: object) =>
        Object.defineProperty(mysql.createConnection(config), "serverStatus", hidden);
      await open(context, database.url, [`CREATE TABLE old ${TABLE}`, "INSERT INTO old VALUES (1, 'a')"], {
        driver: { createConnection },
      });
      const { run } = await open(context, database.url, []);
      assert.deepEqual(await run("SELECT name FROM old"), [["a"]]);
    });
  },
  ["mariadb", "mysql"],
);

test("SQLite refuses too many parameters as the other databases' limits are refused", async () => {
  const engine = createEngine("sqlite::memory:");
  const items = new Catalog().table("items", { id: t.integer().primaryKey() });
  await createAll(engine, items);
  const tests = Array.from({ length: 32_767 }, (_, n) => items.c.id.eq(n));
  await assert.rejects(engine.execute(select(items).where(or(...tests))), StatementError);
});
