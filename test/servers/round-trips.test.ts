// PostgreSQL's BEGIN travels with the transaction's first statement.
import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import pg from "pg";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { createEngine, DatabaseError, text } from "../../reference-impl/index.js";

async function open(context: TestContext, url: string) {
  const trips: string[] = [];
  class Client extends pg.Client {
    query(given, ...rest) {
      trips.push(given.text ?? given);
      return super.query(given, ...rest);
    }
  }
  const engine = createEngine(url, { driver: { Client } });
  const connection = await engine.connect();
  context.after(() => connection.close().then(() => engine.dispose()));
  trips.length = 0;
  return { connection, trips };
}

const LEVEL = "SHOW transaction_isolation";

describeEachDatabase(
  "round trips",
  (database) => {
    test("a transaction of one statement takes two, and that statement has its options", async (context) => {
      const { connection, trips } = await open(context, database.url);
      const result = await connection.transaction(() => connection.execute(text(LEVEL)), {
        isolationLevel: "serializable",
      });
      assert.deepEqual([result.scalar(), trips], ["serializable", [LEVEL, "COMMIT"]]);
    });

    test("a first statement that fails leaves a failed transaction, and no later one commits itself", async (context) => {
      const { connection } = await open(context, database.url);
      await assert.rejects(connection.execute(text("SELEKT")), DatabaseError);
      await assert.rejects(connection.execute(text("CREATE TABLE late (id int)")));
      await connection.rollback();
      assert.equal((await connection.execute(text("SELECT to_regclass('late')"))).scalar(), null);
    });

    test("once the client has been handed out, BEGIN goes by itself", async (context) => {
      const { connection, trips } = await open(context, database.url);
      assert.ok(connection.raw.driverConnection instanceof pg.Client);
      await connection.execute(text(LEVEL));
      assert.deepEqual(trips, ["BEGIN", LEVEL]);
    });
  },
  ["postgresql"],
);
