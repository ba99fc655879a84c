import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../../dialect-matrix/testing.js";
import { scratch } from "../../engine/reflection/database.test-helpers.js";
import { count, createAll, dropAll, insert, inspect, max, reflect, reflectTable, select, update } from "../../index.js";
import { parseCreateIndex, parseCreateTable, parseCreateView } from "./introspector-parser.js";
import { prevailingSpelling } from "./introspector-timestamps.js";
import { describeSqliteType } from "./introspector-types.js";
import { quoteName } from "./legacy-timestamps.js";

const NOON = new Date("2024-03-05T12:00:00Z");

describeEachDatabase(
  "reflecting an untidy SQLite file",
  (database) => {
    const db = scratch(database);

    it("has a default schema that is main", async () => {
      assert.equal(await inspect(db.engine).defaultSchemaName(), "main");
    });

    it("passes values through columns with no type or an invented one, and those that do not fit their type", async () => {
      await db.run(
        "CREATE TABLE odd (id INTEGER PRIMARY KEY, bare, mood FEELING(3), n INTEGER, r REAL, b BOOLEAN, s TEXT, j JSON, d DECIMAL(5,2))",
        "INSERT INTO odd VALUES (1, '007', 'glad', 9007199254740993, '', 'yes', x'ff00', '{oops', 'n/a'), (2, 1.5, x'01', 7, 2, 1, 'x', '[1]', 1.005)",
      );
      const odd = await reflectTable(db.engine, "ODD");
      const [first, second] = await db.rows(odd);
      assert.deepEqual(Object.values(first), [
        1,
        "007",
        "glad",
        9007199254740993n,
        "",
        "yes",
        Buffer.from([255, 0]),
        "{oops",
        "n/a",
      ]);
      assert.deepEqual(Object.values(second), [2, 1.5, Buffer.from([1]), 7, 2, true, "x", [1], "1.005"]);
    });

    it("numbers only the alias of the rowid", async () => {
      await db.run(
        "CREATE TABLE k1 (id INTEGER PRIMARY KEY AUTOINCREMENT)",
        "CREATE TABLE k2 (id INTEGER PRIMARY KEY) WITHOUT ROWID",
        "CREATE TABLE k3 (id INT PRIMARY KEY)",
        "CREATE TABLE k4 (id INTEGER PRIMARY KEY DESC)",
      );
      const { tables } = await reflect(db.engine, { only: ["k1", "k2", "k3", "k4"] });
      assert.deepEqual(
        tables.map((table) => table.generatedKey?.name),
        ["id", undefined, undefined, undefined],
      );
    });

    it("reads, compares and sorts timestamps in every common spelling", async () => {
      const spellings = [
        "'2024-03-05 12:00:00'",
        "'2024-03-05T12:00:00'",
        "'2024-03-05T12:00:00.000Z'",
        "'2024-03-05 12:00'",
        "'2024-03-05 14:30:00+02:30'",
        "'2024-03-05T07:00:00.000999-05:00'",
        "'2024-03-05 12:00:00.0009'",
        "'2024-03-05 13:00:00+0100'",
        "'2024-03-05 13:00:00+01'",
        "'2024-03-05 12:00:00 +0000'",
        "1709640000",
        "1709640000000",
        "2460375.0",
      ];
      await db.run(
        "CREATE TABLE times (id INTEGER PRIMARY KEY, at DATETIME)",
        `INSERT INTO times (at) VALUES (${spellings.join("), (")}), ('2024-03-05T01:00:00Z'), ('2024-03-05 23:00:00')`,
      );
      const times = await reflectTable(db.engine, "times");
      const { id, at } = times.c;
      const read = (await db.rows(times)).map((row) => row.at);
      assert.deepEqual(
        read.slice(0, -2),
        spellings.map(() => NOON),
      );
      // Two of them are some microseconds after noon.
      assert.equal((await db.engine.execute(select(count()).where(at.eq(NOON)))).scalar(), spellings.length - 2);
      for (const fine of [5, 6])
        assert.equal((await db.engine.execute(select(id).where(at.eq(read[fine])))).scalars().one(), fine + 1);
      const inner = select({ id, at }).subquery();
      const sorted = (await db.engine.execute(select(inner.c.id).orderBy(inner.c.at))).scalars().all();
      assert.deepEqual([sorted[0], sorted.at(-1)], [spellings.length + 1, spellings.length + 2]);
      assert.deepEqual((await db.engine.execute(select(max(at)))).scalar(), new Date("2024-03-05T23:00:00Z"));
    });

    it("leaves what is no timestamp as it is", async () => {
      const junk = ["", "now", "12:30", "2023-02-31 00:00:00", "0000-00-00 00:00:00", "3/5/2024"];
      await db.run(
        "CREATE TABLE junk (id INTEGER PRIMARY KEY, at TIMESTAMP)",
        `INSERT INTO junk (at) VALUES ('${junk.join("'), ('")}')`,
      );
      assert.deepEqual(
        (await db.rows(await reflectTable(db.engine, "junk"))).map((row) => row.at),
        junk,
      );
    });

    it("writes a timestamp as the column's other rows have it", async () => {
      await db.run(
        "CREATE TABLE styles (id INTEGER PRIMARY KEY, a DATETIME, b DATETIME, c DATETIME, d DATETIME, e DATETIME)",
        "INSERT INTO styles VALUES (1, '2001-01-01 00:00:00', '2001-01-01T00:00:00Z', 978307200, 978307200000, 2451910.5)",
      );
      const styles = await reflectTable(db.engine, "styles");
      const all = (at: Date): Record<string, Date> => ({ a: at, b: at, c: at, d: at, e: at });
      const written = await db.engine.execute(insert(styles).values(all(NOON)).returning(styles));
      assert.deepEqual([...written.one()], [2, NOON, NOON, NOON, NOON, NOON]);
      assert.deepEqual(await db.run("SELECT a, b, c, d, e FROM styles WHERE id = 2"), [
        ["2024-03-05 12:00:00", "2024-03-05T12:00:00.000Z", 1709640000, 1709640000000, 2460375],
      ]);
      const instants = fc.date({ min: new Date("0001-01-01Z"), max: new Date("9999-12-31Z"), noInvalidDate: true });
      for (const at of [new Date(1), new Date(-1), ...fc.sample(instants, { seed: 1, numRuns: 100 })]) {
        await db.engine.execute(update(styles).set(all(at)).where(styles.c.id.eq(2)));
        assert.deepEqual((await db.rows(styles))[1], { id: 2, ...all(at) });
      }
    });

    it("survives broken views and dangling keys, and reports one only when it is asked for", async () => {
      await db.run(
        "CREATE TABLE gone (x)",
        "CREATE VIEW broken AS SELECT x FROM gone",
        "DROP TABLE gone",
        "CREATE TABLE dangling (a REFERENCES gone, b REFERENCES K1, c REFERENCES k1 (absent))",
        "CREATE VIRTUAL TABLE words USING fts5(body)",
      );
      const catalog = await reflect(db.engine, { views: true });
      assert.equal(catalog.find("broken"), undefined);
      assert.deepEqual(
        catalog.get("dangling").foreignKeys.map((key) => key.targetColumns[0].subject),
        ["k1.id"],
      );
      assert.deepEqual(Object.keys(catalog.get("words").c), ["body"]);
      await assert.rejects(reflectTable(db.engine, "broken"), /view "broken" cannot be read: no such table/);
      await db.run("DROP VIEW broken");
    });

    it("makes partial and expression indexes, deferred keys and odd defaults again", async () => {
      await db.run(
        `CREATE TABLE again ([a b] TEXT DEFAULT "x", /* check (1), */ \`c\` INT DEFAULT -1 CONSTRAINT [up] REFERENCES k1 DEFERRABLE INITIALLY DEFERRED,
          d DEFAULT word, e DEFAULT CURRENT_TIMESTAMP -- unique
        )`,
        "CREATE UNIQUE INDEX part ON again (lower([a b]) DESC, c) WHERE c > 0",
      );
      const before = await inspect(db.engine).describeTable("again");
      assert.deepEqual(before.indexes[0], {
        name: "part",
        unique: true,
        parts: [{ expression: "lower([a b])", descending: true }, { column: "c" }],
        where: "c > 0",
      });
      assert.deepEqual(
        [before.foreignKeys[0].name, before.foreignKeys[0].deferrable, before.checkConstraints],
        ["up", "deferred", []],
      );
      const again = await reflectTable(db.engine, "again");
      await dropAll(db.engine, again);
      await createAll(db.engine, again);
      assert.deepEqual(await inspect(db.engine).describeTable("again"), before);
    });
  },
  ["sqlite"],
);

it("takes a number's unit from its column only when the column is clear about it", () => {
  const births = [...Array.from({ length: 20 }, (_, year) => (year + 2) * 3.2e10), 5e9];
  assert.equal(prevailingSpelling(births), "epochMilliseconds");
  assert.equal(prevailingSpelling([0, 1.7e9, 1.6e9]), "epochSeconds");
  assert.equal(prevailingSpelling([1.7e9, 1.7e12]), "text");
  assert.equal(prevailingSpelling([]), "text");
});

const PIECES = [
  "(",
  ")",
  ",",
  "'",
  '"',
  "`",
  "[",
  "]",
  "--",
  "/*",
  "*/",
  "\n",
  " ",
  "a",
  "1",
  "CHECK",
  "AS",
  "PRIMARY KEY",
  "UNIQUE",
  "CONSTRAINT",
  "REFERENCES",
  "DEFERRABLE",
];
const debris = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(" "));

it("parses any text without failing", () => {
  fc.assert(
    fc.property(debris, (text) => {
      assert.ok(Array.isArray(parseCreateTable(`CREATE TABLE t (${text}`).keys));
      assert.ok(parseCreateIndex(text).parts.every((part) => text.includes(part)));
      assert.ok(text.includes(parseCreateView(text)));
      assert.equal(describeSqliteType(text).native, text);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it("is not misled by what names and strings hold", () => {
  fc.assert(
    fc.property(debris, debris, (name, text) => {
      const expression = `${quoteName(name)} <> '${text.replaceAll("'", "''")}'`;
      const parsed = parseCreateTable(
        `CREATE TABLE ${quoteName(text)} (${quoteName(name)} UNIQUE, CONSTRAINT ${quoteName(text)} CHECK (${expression}))`,
      );
      assert.deepEqual(parsed.checks, [{ name: text, expression }]);
      assert.deepEqual(parsed.keys, [{ kind: "unique", name: undefined, columns: [name] }]);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
