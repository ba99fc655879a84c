// What only some databases have, and histories that need a generated file.
import assert from "node:assert/strict";
import { test } from "node:test";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { sqliteDialect } from "../../reference-impl/adapter.js";
import { Catalog, createEngine, index, inspect, select, Sequence, t, text } from "../../reference-impl/index.js";
import { baseline, down, migration, op, ungenerated, up, verify } from "../../reference-impl/migrate.js";
import { extend, withEngine } from "./support.test-helpers.js";

const id = t.integer().primaryKey();
const rows = async (engine, query) => (await engine.execute(text(query))).all().map((row) => [...row].join());
const send = async (engine, ...statements) => {
  for (const statement of statements) await engine.execute(text(statement));
};
const chain = (...lists) =>
  lists.map((operations, at) => migration({ name: `m${at}`, after: at ? [`m${at - 1}`] : [], operations }));

/** Generates and applies each catalog in turn, then goes all the way down, and verifies after every step. */
async function walk(engine, stages) {
  const migrations = [];
  for (const { models, then, ...answers } of stages) {
    assert.ok(await extend(migrations, models, answers));
    assert.deepEqual(await ungenerated({ migrations, models }), []);
    await up(engine, { migrations });
    assert.deepEqual(await verify(engine, { migrations }), []);
    await then?.();
  }
  while ((await down(engine, { migrations })).migrations.length > 0)
    assert.deepEqual(await verify(engine, { migrations }), []);
}

describeEachDatabase("generated histories", (database) => {
  test("views make way for the columns under them, and sequences and comments change in place", () =>
    withEngine(database.url, (engine) => {
      const catalog = (name, type, increment) => {
        const models = new Catalog();
        const counter = t.integer().primaryKey().generated(new Sequence("numbers", { increment }));
        const users = models.table(
          "users",
          { id: counter, [name]: type.comment(name) },
          { comment: `By ${increment}` },
        );
        models.table("names", { [name]: type }, { view: select(users.c[name]) });
        models.add({ kind: "view", name: "tally", sql: "SELECT count(*) AS n FROM names" });
        return models;
      };
      return walk(engine, [
        {
          models: catalog("name", t.varchar(5), 1),
          then: () => send(engine, "INSERT INTO users (name) VALUES ('ann')"),
        },
        {
          models: catalog("called", t.text(), 2),
          renames: { "users.name": "users.called" },
          then: async () => assert.deepEqual(await rows(engine, "SELECT called, n FROM names, tally"), ["ann,1"]),
        },
      ]);
    }));

  test("tables that the release made, with unnamed keys and enum checks, are adopted and then altered", () =>
    withEngine(database.url, async (engine) => {
      const key = { sqlite: "INTEGER", postgresql: "SERIAL" }[database.name] ?? "INTEGER AUTO_INCREMENT";
      await send(
        engine,
        `CREATE TABLE users (id ${key} NOT NULL, name VARCHAR(9) NOT NULL, kind VARCHAR(1) NOT NULL, size VARCHAR(1) NOT NULL, boss INTEGER,
          PRIMARY KEY (id), UNIQUE (name), CHECK (kind IN ('a', 'b')), CHECK (size IN ('a', 'b')), FOREIGN KEY (boss) REFERENCES users (id))`,
        "INSERT INTO users VALUES (1, 'ann', 'a', 'b', NULL)",
      );
      const kinds = t.enum(["a", "b"]);
      const [old, wanted] = [new Catalog(), new Catalog()];
      const boss = t.integer().nullable();
      old.table("users", {
        id: id.generated(),
        name: t.varchar(9).unique(),
        kind: kinds,
        size: kinds,
        boss: boss.references("users.id"),
      });
      wanted.table("users", {
        id: id.generated(),
        name: t.varchar(9),
        kind: kinds,
        size: t.enum(["a", "b", "xl"]),
        boss,
      });
      const migrations = [];
      await extend(migrations, old);
      assert.deepEqual((await baseline(engine, { migrations })).warnings, []);
      await extend(migrations, wanted);
      await up(engine, { migrations });
      await send(engine, "INSERT INTO users VALUES (2, 'ann', 'a', 'xl', 9)");
      await assert.rejects(send(engine, "UPDATE users SET kind = 'c'"), { code: "CHECK_VIOLATION" });
      assert.deepEqual(await verify(engine, { migrations }), []);
    }));
});

describeEachDatabase(
  "SQLite's rebuild",
  (database) => {
    const parent = op.createTable("parent", { id: id.autoincrement(), name: t.text().nullable() });
    const child = op.createTable("child", {
      id,
      parent_id: t.integer().references("parent.id", { onDelete: "cascade" }),
    });
    const rebuild = op.alterColumn("parent", "name", t.varchar(9).nullable());

    test("keys go off and are read back before BEGIN, and are checked before COMMIT", () =>
      withEngine(database.url, async (engine) => {
        const migrations = chain([parent, child], [rebuild]);
        await up(engine, { migrations, to: "m0" });
        const sent = [];
        engine.on("beforeExecute", ({ sql }) => sent.push(sql));
        for (const event of ["begin", "commit"]) engine.on(event, () => sent.push(event));
        await up(engine, { migrations });
        assert.match(
          sent.join("\n"),
          /keys = OFF\nPRAGMA foreign_keys\nbegin\n[^]*DROP TABLE[^]*foreign_key_check[^]*\ncommit\n[^]*keys = ON/,
        );
      }));

    test("a data step that orphans rows while keys are off is rolled back", () =>
      withEngine(database.url, async (engine) => {
        const fill = op.sql(["INSERT INTO parent VALUES (1, 'a')", "INSERT INTO child VALUES (1, 1)"]);
        const migrations = chain([parent, child, fill], [rebuild, op.sql("DELETE FROM parent")]);
        await assert.rejects(up(engine, { migrations }), /1 row of child would refer to nothing/);
        assert.deepEqual(await rows(engine, "SELECT id FROM parent"), ["1"]);
      }));

    test("rowids and the counter of AUTOINCREMENT stay as they were", () =>
      withEngine(database.url, async (engine) => {
        const fill = op.sql([
          "INSERT INTO parent VALUES (7, 'a')",
          "DELETE FROM parent",
          "INSERT INTO bare (rowid, n) VALUES (5, 1)",
        ]);
        const bare = op.createTable("bare", { n: t.integer() });
        await up(engine, {
          migrations: chain([parent, bare, fill], [rebuild, op.alterColumn("bare", "n", t.bigint())]),
        });
        await send(engine, "INSERT INTO parent (name) VALUES ('b')");
        assert.deepEqual(await rows(engine, "SELECT id, bare.rowid FROM parent, bare"), ["8,5"]);
      }));

    test("an adapter that is built on a built-in dialect has no migrations unless it says so", async () => {
      const migrations = chain([parent]);
      await assert.rejects(
        up(createEngine("sqlite://", { dialect: { ...sqliteDialect } }), { migrations }),
        /has no migrations/,
      );
      const engine = createEngine("sqlite://", { dialect: { ...sqliteDialect, migrations: sqliteDialect.migrations } });
      assert.deepEqual((await up(engine, { migrations })).migrations, ["m0"]);
      await engine.dispose();
    });
  },
  ["sqlite"],
);

describeEachDatabase(
  "PostgreSQL's migrations",
  (database) => {
    test("an index is built concurrently, and one that a failed build left invalid is made again", () =>
      withEngine(database.url, async (engine) => {
        const once = op.addConstraint("users", index(["n"], { name: "once", unique: true }), { online: true });
        const migrations = chain([op.createTable("users", { id, n: t.integer() })], [once]);
        await up(engine, { migrations, to: "m0" });
        await send(engine, "INSERT INTO users VALUES (1, 1), (2, 1)");
        const connection = await engine.connect({ autocommit: true });
        await assert.rejects(connection.execute(text("CREATE UNIQUE INDEX CONCURRENTLY once ON users (n)")));
        await connection.close();
        await send(engine, "UPDATE users SET n = id");
        const sent = [];
        engine.on("beforeExecute", ({ sql }) => sent.push(sql));
        await up(engine, { migrations });
        assert.match(sent.join("\n"), /DROP INDEX CONCURRENTLY "once"\nCREATE UNIQUE INDEX CONCURRENTLY/);
        assert.deepEqual(await verify(engine, { migrations }), []);
      }));

    test("a transaction pooler is refused", async () => {
      const engine = createEngine(database.url, { connectArgs: { pgbouncer: true } });
      await assert.rejects(up(engine, { migrations: [] }), /transaction pooler/).finally(() => engine.dispose());
    });

    test("functions, domains, triggers, identities and partitions follow their declarations", () =>
      withEngine(database.url, (engine) => {
        const catalog = (second) => {
          const models = new Catalog();
          const name = second ? "total" : "amount";
          const body = `BEGIN NEW.${name} := abs(NEW.${name}); RETURN NEW; END`;
          models.add({ kind: "domain", name: "code", sql: `varchar(${second ? 9 : 3})` });
          models.add({
            kind: "function",
            name: "tidy",
            arguments: "",
            sql: `CREATE FUNCTION tidy() RETURNS trigger LANGUAGE plpgsql AS $$ ${body} $$`,
          });
          models.add({
            kind: "trigger",
            name: "tidy",
            table: "sales",
            sql: "CREATE TRIGGER tidy BEFORE INSERT ON sales FOR EACH ROW EXECUTE FUNCTION tidy()",
          });
          const tags = t.array(t.text()).nullable();
          models.table("sales", {
            id: second ? id.identity() : id.generated(),
            [name]: t.integer(),
            code: t.native("code", "postgresql"),
            tags,
          });
          models.table("logs", { id, ...(second && { note: t.text().nullable() }) }, { partitionBy: "RANGE (id)" });
          models.table("logs_low", {}, { partitionOf: { table: "logs", bound: "FOR VALUES FROM (0) TO (9)" } });
          if (second) models.table("logs_rest", {}, { partitionOf: { table: "logs", bound: "DEFAULT" } });
          return models;
        };
        const sell = (column) => send(engine, `INSERT INTO sales (${column}, code, tags) VALUES (-5, 'abc', '{a}')`);
        const then = async () =>
          assert.deepEqual(await sell("total").then(() => rows(engine, "SELECT * FROM sales")), [
            "1,5,abc,{a}",
            "2,5,abc,{a}",
          ]);
        return walk(engine, [
          { models: catalog(false), then: () => sell("amount") },
          { models: catalog(true), renames: { "sales.amount": "sales.total" }, then },
        ]);
      }));
  },
  ["postgresql"],
);

describeEachDatabase(
  "MySQL's MODIFY",
  (database) => {
    test("it keeps a collation, a comment and a stamp that were given by hand, and no row is stamped", () =>
      withEngine(database.url, async (engine) => {
        const users = op.createTable("users", { id, name: t.varchar(5), at: t.timestamp(), n: t.integer().nullable() });
        const changes = [
          op.alterColumn("users", "name", t.varchar(9)),
          op.alterColumn("users", "at", t.timestamp().nullable()),
        ];
        const migrations = chain([users], [...changes, op.alterColumn("users", "n", t.integer(), { fill: 1 })]);
        await up(engine, { migrations, to: "m0" });
        await send(
          engine,
          "ALTER TABLE users MODIFY name VARCHAR(5) COLLATE utf8mb4_bin NOT NULL COMMENT 'mine', MODIFY at DATETIME(3) NOT NULL ON UPDATE CURRENT_TIMESTAMP(3)",
          "INSERT INTO users VALUES (1, 'a', '2020-01-01', NULL)",
        );
        await up(engine, { migrations });
        const [, name, at] = (await inspect(engine).describeTable("users")).columns;
        assert.deepEqual(
          [name.type.length, name.collation, name.comment, /current_timestamp/i.test(at.onUpdate)],
          [9, "utf8mb4_bin", "mine", true],
        );
        assert.deepEqual(await rows(engine, "SELECT year(at), n FROM users"), ["2020,1"]);
      }));
  },
  ["mariadb", "mysql"],
);
