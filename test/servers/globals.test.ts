// What the hostile targets cannot show: a user with few privileges, and the server's limits.
import assert from "node:assert/strict";
import { test } from "node:test";
import mysql from "mysql2";
import { createEngine, parseUrl, Registry, Session, t, text } from "../../reference-impl/index.js";
import { ask, describeOwnServers } from "../reliability/servers.test-helpers.js";

describeOwnServers(
  "global settings",
  (own) => {
    test("a user with few privileges gets exact text despite init_connect, and true keys despite a hidden trigger", async () => {
      await using admin = createEngine(own.server.url);
      for (const sql of [
        "CREATE DATABASE latin CHARACTER SET latin1",
        "CREATE TABLE latin.notes (id int AUTO_INCREMENT PRIMARY KEY, body varchar(9)) CHARSET utf8mb4",
        "CREATE TRIGGER latin.fire BEFORE INSERT ON latin.notes FOR EACH ROW SET NEW.id = char_length(NEW.body) * 10",
        "CREATE USER modest@'127.0.0.1' IDENTIFIED BY 'p'",
        "GRANT SELECT, INSERT ON latin.* TO modest@'127.0.0.1'",
        "SET GLOBAL init_connect = 'SET NAMES latin1', GLOBAL sql_mode = 'TRADITIONAL', GLOBAL explicit_defaults_for_timestamp = 0",
      ]) {
        await ask(admin, sql);
      }
      const url = parseUrl(own.server.url).with({ username: "modest", password: "p", database: "latin" });
      if (own.name === "mysql")
        await assert.rejects(createEngine(url.with({ query: {} })).connect(), /serverPublicKey/);
      await using engine = createEngine(url, { connectArgs: { consecutive_keys: true } });
      await using session = new Session(engine);
      class Note extends new Registry().model("notes", {
        id: t.integer().primaryKey().generated(),
        body: t.varchar(9),
      }) {}
      const notes = ["Жук 😀", "é"].map((body) => session.add(new Note({ body })));
      await session.commit();
      assert.deepEqual(
        notes.map(({ id }) => id),
        [50, 10],
      );
      assert.equal(await ask(engine, "SELECT body FROM notes WHERE id = 50"), "Жук 😀");
    });

    test("a further connection is set up by one statement, unless the server's defaults have changed", async () => {
      let sent = 0;
      const createConnection = (config: object) => {
        const client = mysql.createConnection(config);
        const query = client.query.bind(client) as (...given: unknown[]) => unknown;
        return Object.assign(client, { query: (...given: unknown[]) => (sent++, query(...given)) });
      };
      await using engine = createEngine(own.server.url, { driver: { ...mysql, createConnection } });
      const connectAnew = async () => {
        await engine.dispose();
        sent = 0;
        await using connection = await engine.connect({ autocommit: true });
        const statements = sent;
        const sql = "SELECT concat(@@time_zone, ' ', @@sql_auto_is_null, ' ', @@sql_mode)";
        assert.match(
          String((await connection.executeDriverSql(sql)).scalar()),
          /^\+00:00 (0|OFF) .*NO_AUTO_VALUE_ON_ZERO/,
        );
        return statements;
      };
      await connectAnew();
      assert.equal(await connectAnew(), 1);
      await ask(engine, "SET GLOBAL sql_auto_is_null = 1");
      assert.ok((await connectAnew()) > 1);
      assert.equal(await connectAnew(), 1);
    });

    test("at max_prepared_stmt_count a connection gives back its own statements, or else names the limit", async () => {
      await using engine = createEngine(own.server.url);
      await ask(engine, "SET GLOBAL max_prepared_stmt_count = 10");
      for (let n = 0; n < 30; n++) assert.equal((await engine.execute(text(`SELECT ${n}`))).scalar(), n);
      await ask(engine, "SET GLOBAL max_prepared_stmt_count = 0");
      await assert.rejects(engine.execute(text("SELECT 99")), /Raise max_prepared_stmt_count/);
    });
  },
  { only: ["mariadb", "mysql"] },
);
