import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../../dialect-matrix/testing.js";
import { scratch } from "../../engine/reflection/database.test-helpers.js";
import {
  createAll,
  dropAll,
  insert,
  inspect,
  InvalidValueError,
  reflect,
  reflectTable,
  select,
  update,
} from "../../index.js";
import { TABLES } from "./introspector-queries.js";
import { describePostgresqlType } from "./introspector-types.js";

describeEachDatabase(
  "reflecting an untidy PostgreSQL database",
  (database) => {
    const db = scratch(database);

    it("has a default schema that is public", async () => {
      assert.equal(await inspect(db.engine).defaultSchemaName(), "public");
    });

    it("reads and writes enums, domains, arrays and types that it does not know", async () => {
      await db.run(
        `CREATE TYPE "Mood" AS ENUM ('sad', 'it''s ok')`,
        "CREATE DOMAIN cents AS numeric(8, 2) NOT NULL DEFAULT 1.5",
        "CREATE DOMAIN price AS cents CHECK (VALUE > 0)",
        `CREATE TABLE odd (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, mood "Mood", cost price, tags text[], moods "Mood"[],
          host inet, span interval, spot point, code char(3), doc json)`,
      );
      const odd = await reflectTable(db.engine, "odd");
      assert.deepEqual(odd.c.mood.type.values, ["sad", "it's ok"]);
      const values = {
        mood: "it's ok",
        tags: '{a,"b c"}',
        moods: "{sad}",
        host: "10.0.0.1",
        span: "1 day",
        spot: "(1,2)",
        code: "ab ",
        doc: { a: 1 },
      };
      await db.engine.execute(insert(odd).values(values));
      assert.deepEqual(await db.rows(odd), [{ id: 1, cost: "1.50", ...values }]);
      const { mood, host, tags, span, cost } = odd.c;
      const matching = select(odd.c.id).where(
        mood.eq("it's ok"),
        host.eq("10.0.0.1"),
        tags.eq(values.tags),
        span.in(["24 hours"]),
        cost.gt("1"),
      );
      assert.equal((await db.engine.execute(matching)).scalar(), 1);
      const many = Array.from({ length: 100 }, (_, at) => `10.0.0.${at}`);
      assert.equal((await db.engine.execute(select(odd.c.id).where(host.in(many)))).scalar(), 1);
    });

    it("gives as text what no Date or decimal can hold, and refuses what the column would round", async () => {
      await db.run(
        "CREATE TABLE edges (id int, at timestamptz, coarse timestamp(0), n numeric, day date)",
        "INSERT INTO edges VALUES (1, 'infinity', '0044-03-15 12:00 BC', 'NaN', '-infinity')",
      );
      const edges = await reflectTable(db.engine, "edges");
      assert.deepEqual(await db.rows(edges), [
        { id: 1, at: "infinity", coarse: "0044-03-15 12:00:00 BC", n: "NaN", day: "-infinity" },
      ]);
      assert.throws(() => update(edges).set({ coarse: new Date(1500) }), InvalidValueError);
    });

    it("keeps the microseconds of a key, and tells partitions and heirs from their parents", async () => {
      await db.run(
        "CREATE TABLE logs (id int, at timestamptz, PRIMARY KEY (id, at)) PARTITION BY RANGE (at)",
        "CREATE TABLE logs_old PARTITION OF logs FOR VALUES FROM (MINVALUE) TO ('2020-01-01')",
        "CREATE TABLE logs_new PARTITION OF logs DEFAULT",
        "CREATE TABLE notes (id int, at timestamptz, FOREIGN KEY (id, at) REFERENCES logs)",
        "CREATE TABLE cities (id serial PRIMARY KEY)",
        "CREATE TABLE capitals (state text) INHERITS (cities)",
        "INSERT INTO logs VALUES (1, '2019-01-01 00:00:00.12'), (2, '2024-01-01 00:00:00.000001'), (3, '2024-01-01')",
      );
      const catalog = await reflect(db.engine);
      const logs = catalog.get("logs");
      const keys = (await db.rows(logs)).map((row) => row.at);
      assert.deepEqual(keys, [new Date("2019-01-01T00:00:00.120Z"), new Date("2024-01-01Z"), new Date("2024-01-01Z")]);
      const byText = select(logs.c.id).where(logs.c.at.eq("2024-01-01 00:00:00.000001+00"));
      assert.equal((await db.engine.execute(byText)).scalar(), 2);
      for (const [at, key] of keys.entries()) {
        assert.deepEqual((await db.engine.execute(select(logs.c.id).where(logs.c.at.eq(key)))).scalars().all(), [
          at + 1,
        ]);
      }
      assert.deepEqual(
        catalog.get("notes").foreignKeys.map((key) => key.targetName),
        ["logs"],
      );
      assert.equal((await inspect(db.engine).describeTable("logs_old")).partitionOf, "logs");
      assert.deepEqual((await inspect(db.engine).describeTable("capitals")).inherits, ["cities"]);
      assert.deepEqual(Object.keys(catalog.get("capitals").c), ["id", "state"]);
    });

    it("makes partial and expression indexes and deferred keys again", async () => {
      await db.run(
        "CREATE TABLE again (id bigserial PRIMARY KEY, name text, up bigint REFERENCES again ON DELETE SET DEFAULT DEFERRABLE INITIALLY DEFERRED)",
        "CREATE UNIQUE INDEX part ON again (lower(name) DESC, up) WHERE up > 0",
      );
      const before = await inspect(db.engine).describeTable("again");
      assert.deepEqual(before.indexes[0], {
        name: "part",
        unique: true,
        parts: [{ expression: "lower(name)", descending: true }, { column: "up" }],
        where: "up > 0",
      });
      assert.equal(before.foreignKeys[0].deferrable, "deferred");
      const again = await reflectTable(db.engine, "again");
      await dropAll(db.engine, again);
      await createAll(db.engine, again);
      assert.deepEqual(await inspect(db.engine).describeTable("again"), before);
    });
  },
  ["postgresql"],
);

describeEachDatabase(
  "reflecting many tables with serial keys",
  (database) => {
    const db = scratch(database);

    it("does nothing once for each pair of them", async () => {
      const count = 30;
      await db.run(...Array.from({ length: count }, (_, at) => `CREATE TABLE t${at} (id serial PRIMARY KEY)`));
      const query = TABLES.replaceAll("$1", "'public'").replaceAll("$2", "''");
      const plan = await db.run("SET LOCAL jit = off", `EXPLAIN (ANALYZE, TIMING OFF) ${query}`);
      const loops = Array.from(plan.join().matchAll(/loops=(\d+)/g), ([, times]) => Number(times));
      assert.ok(loops.includes(count) && Math.max(...loops) < count * count, plan.join("\n"));
    });
  },
  ["postgresql"],
);

it("never describes a type whose limits contradict each other", () => {
  const names = fc.constantFrom("numeric", "varchar", "bpchar", "timestamp", "time", "__proto__", "constructor", "");
  fc.assert(
    fc.property(names, fc.integer({ min: -1 }), (name, modifier) => {
      const type = describePostgresqlType(name, name, modifier);
      assert.equal(typeof type.kind, "string");
      if (type.kind === "decimal")
        assert.ok(type.precision === undefined || (type.precision > 0 && type.scale! <= type.precision));
      if (type.kind === "varchar") assert.ok(type.length > 0);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
