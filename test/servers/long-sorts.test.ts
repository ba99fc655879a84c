// MySQL and MariaDB sort by the start of each key, as far as max_sort_length reaches.
import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import mysql from "mysql2";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { Catalog, createEngine, func, insert, select, sql, t, UnsupportedError } from "../../reference-impl/index.js";
import { ask } from "../reliability/servers.test-helpers.js";

const docs = new Catalog().table("docs", { id: t.integer().primaryKey(), body: t.text() });
const { id, body } = docs.c;

describeEachDatabase(
  "long sort keys",
  (database) => {
    /** The bodies of rows 1, 2 and 3 end in c, a and b. `sent` lists the prepared statements that reach mysql2. */
    async function open(context: TestContext, start: string, collation = "utf8mb4_general_ci") {
      const sent: string[] = [];
      const createConnection = (config: object) => {
        const client = mysql.createConnection(config);
        const execute = client.execute.bind(client) as (...given: unknown[]) => unknown;
        return Object.assign(client, {
          execute: (...given: unknown[]) => (sent.push(given[0] as string), execute(...given)),
        });
      };
      const engine = createEngine(database.url, { driver: { createConnection }, poolSize: 1 });
      context.after(() => engine.dispose());
      await ask(engine, "DROP TABLE IF EXISTS docs");
      await ask(engine, `CREATE TABLE docs (id int PRIMARY KEY, body longtext COLLATE ${collation})`);
      await engine.execute(
        insert(docs),
        [..."cab"].map((end, i) => ({ id: i + 1, body: start + end })),
      );
      sent.length = 0;
      return { engine, sent };
    }

    for (const collation of ["utf8mb4_general_ci", "utf8mb4_unicode_ci", "utf8mb4_bin"]) {
      test(`are read whole at any length up to the highest setting, under ${collation}`, async (context) => {
        for (const start of ["😀".repeat(127), "x".repeat(254), "é".repeat(4095), "x".repeat(260_000)]) {
          const { engine } = await open(context, start, collation);
          const wide = select(docs).where(id.gt(0)).cte("wide");
          for (const [statement, ids] of [
            [select(id, body).orderBy(body), [2, 3, 1]],
            [select(id).orderBy(body, func.upper(body)), [2, 3, 1]],
            [select(id).orderBy(body).limit(1), [2]],
            [select(id).orderBy(body).limit(1), [2]],
            [select(wide.c.id).orderBy(wide.c.body.desc()), [1, 3, 2]],
          ] as const) {
            assert.deepEqual((await engine.execute(statement as never)).scalars().all(), ids);
          }
        }
      });
    }

    test("that differ only past the highest setting are refused by its name", async (context) => {
      const { engine } = await open(context, "x".repeat(600_000));
      await assert.rejects(engine.execute(select(docs).orderBy(body)), (error: Error) => {
        return error instanceof UnsupportedError && /max_sort_length/.test(error.message);
      });
      assert.equal((await engine.execute(select(docs).orderBy(body).where(id.eq(1)))).all().length, 1);
    });

    test("cost short keys nothing: one run, at the server's usual setting", async (context) => {
      const { engine, sent } = await open(context, "short");
      await engine.execute(select(docs).orderBy(body).limit(2));
      assert.equal(sent.length, 1);
      assert.match(sent[0], /max_sort_length = 1024\b/);
      assert.equal(await ask(engine, "SELECT @@max_sort_length"), 16_384);
    });

    test("do not make a select run twice if it may have an effect", async (context) => {
      const { engine, sent } = await open(context, "x".repeat(2000));
      const statement = select(id, sql`@counted := 1`).orderBy(body);
      assert.deepEqual((await engine.execute(statement)).scalars().all(), [2, 3, 1]);
      assert.equal(sent.length, 1);
    });

    test("add nothing to the rows of a stream", async (context) => {
      const { engine } = await open(context, "x".repeat(2000));
      const rows = [];
      for await (const row of await engine.stream(select(id).orderBy(body))) rows.push([...row]);
      assert.deepEqual(rows, [[2], [3], [1]]);
    });
  },
  ["mariadb", "mysql"],
);
