import assert from "node:assert/strict";
import { test } from "node:test";
import { createEngine, text } from "../reference-impl/index.js";

const urls = { SQLite: "sqlite://", PostgreSQL: process.env.ALKAHEST_POSTGRESQL_URL };
const statements = { SQLite: "VACUUM", PostgreSQL: "DROP DATABASE IF EXISTS alkahest_never_made" };

for (const name of ["SQLite", "PostgreSQL"] as const) {
  test(
    `on ${name}, a statement that no transaction may hold names the way to run it`,
    { skip: !urls[name] },
    async () => {
      await using engine = createEngine(urls[name]!);
      const statement = text(statements[name]);
      await assert.rejects(engine.execute(statement), /engine\.connect\(\{ autocommit: true \}\)/);
      await using connection = await engine.connect({ autocommit: true });
      await connection.execute(statement);
    },
  );
}
