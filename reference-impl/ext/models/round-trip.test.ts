import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { describe, it } from "node:test";
import { format } from "prettier";
import { describeEachDatabase, type TestDatabase } from "../../../dialect-matrix/testing.js";
import { scratch, type Scratch } from "../../engine/reflection/database.test-helpers.js";
import { createAll, dropAll, inspect, reflect } from "../../index.js";
import { generateModels } from "../../soup.js";
import { assertTypeChecks, importGenerated } from "./generated.test-helpers.js";
import { RICH_SCHEMAS } from "./round-trip.test-helpers.js";

const SQLITE_FACTS = [
  `SELECT m.name, c.name, upper(c.type), c."notnull" OR c.pk, c.dflt_value, c.pk, c.hidden FROM sqlite_master m, pragma_table_xinfo(m.name) c`,
  `SELECT m.name, i.origin, i."unique", i.partial, x.seqno, x.name, x."desc", upper(x.coll)
    FROM sqlite_master m, pragma_index_list(m.name) i, pragma_index_xinfo(i.name) x`,
  "SELECT name, type, wr, strict FROM pragma_table_list",
  `SELECT name, iif(type = 'trigger', sql, ''), sql LIKE '%AUTOINCREMENT%', sql LIKE '%CONFLICT IGNORE%CONFLICT REPLACE%', sql LIKE '%porter%'
    FROM sqlite_master WHERE type <> 'index'`,
];

/** The schema in the database's own words, and not through the inspector. */
async function factsOf({ name, url }: TestDatabase, db: Scratch): Promise<string[]> {
  const facts: string[] = [];
  if (name === "postgresql") {
    const dump = spawnSync("pg_dump", ["--schema-only", "--no-owner", url], { encoding: "utf8" });
    assert.equal(dump.status, 0, dump.stderr);
    facts.push(...dump.stdout.split("\n").filter((line) => !/^(--|\\|$)/.test(line)));
  } else if (name === "sqlite") {
    for (const query of SQLITE_FACTS) facts.push(...(await db.run(query)).map(String));
  } else {
    const objects =
      await db.run(`SELECT 'TABLE', table_name, 0 FROM information_schema.tables WHERE table_schema = database()
      UNION ALL SELECT routine_type, routine_name, 0 FROM information_schema.routines WHERE routine_schema = database()
      UNION ALL SELECT 'TRIGGER', trigger_name, action_order FROM information_schema.triggers WHERE trigger_schema = database()`);
    for (const [kind, object, position] of objects.map((row) => row.map(String))) {
      const [row] = await db.run(`SHOW CREATE ${kind} \`${object}\``);
      facts.push(
        ...String(row[kind === "TABLE" ? 1 : 2])
          .split(/,?\n/)
          .map((line) => `${object} ${position} ${line}`),
      );
    }
  }
  // A server with one file for all its tables says so of those that it has rebuilt.
  return facts.map((fact) => fact.replace(" /*!50100 TABLESPACE `innodb_system` */", "")).sort();
}

describe("a schema that uses all that its database has", () => {
  const sources: string[] = [];

  describeEachDatabase("comes back the same", (database) => {
    const db = scratch(database);
    let original: string[];

    it("from generated models, which drop all that they create", async () => {
      await db.run(...RICH_SCHEMAS[database.name]);
      original = await factsOf(database, db);
      const source = await generateModels(db.engine, { allSchemas: true });
      sources.push(source);
      const { registry } = await importGenerated(source);
      await registry.dropAll(db.engine);
      assert.deepEqual([await inspect(db.engine).describeTables(), await inspect(db.engine).objects()], [[], []]);
      await registry.createAll(db.engine);
      await registry.createAll(db.engine);
      assert.deepEqual(await factsOf(database, db), original);
    });

    it("from a complete reflection", async () => {
      const catalog = await reflect(db.engine, { complete: true });
      if (database.name === "postgresql") await reflect(db.engine, { complete: true, schema: "audit", catalog });
      await dropAll(db.engine, catalog);
      await createAll(db.engine, catalog);
      assert.deepEqual(await factsOf(database, db), original);
    });
  });

  describeEachDatabase(
    "is not said in silence to be less than it is",
    (database) => {
      const db = scratch(database);

      it("when it has an invalid index, or an operator", async (context) => {
        await db.run(
          "CREATE TABLE a (n int)",
          "CREATE INDEX broken ON a (n)",
          "UPDATE pg_index SET indisvalid = false WHERE indexrelid = 'broken'::regclass",
          "CREATE OPERATOR === (LEFTARG = int, RIGHTARG = int, FUNCTION = int4eq)",
        );
        assert.equal((await inspect(db.engine).describeTable("a")).indexes[0].valid, false);
        const { mock } = context.mock.method(process, "emitWarning", () => {});
        assert.doesNotMatch(await generateModels(db.engine), /broken/);
        assert.match(mock.calls.map((call) => call.arguments[0]).join(), /"broken", which is not valid.*operator ===/);
      });
    },
    ["postgresql"],
  );

  it("gives source that Prettier leaves alone", async () => {
    for (const source of sources) assert.equal(source, await format(source, { parser: "typescript" }));
  });

  it("gives source that compiles, with declarations", () => assertTypeChecks(sources, { declaration: true }));
});
