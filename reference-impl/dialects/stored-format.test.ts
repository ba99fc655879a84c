// What a release has stored must open whole in every later one. So the SQL here is never edited, only added to.
import assert from "node:assert/strict";
import { test } from "node:test";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { and, Catalog, count, createAll, createEngine, insert, select, t } from "../index.js";

const MOMENT = new Date("2024-02-29T10:20:30.120Z");

/** Each column's type and value, then its type and literal on SQLite, on PostgreSQL, and on MySQL and MariaDB. */
// prettier-ignore
const COLUMNS = {
  small: [t.smallint(), -7, ["SMALLINT", "-7"], ["SMALLINT", "-7"], ["SMALLINT", "-7"]],
  whole: [t.integer(), 7, ["INTEGER", "7"], ["INTEGER", "7"], ["INTEGER", "7"]],
  big: [t.bigint(), 9007199254740993n,
    ["BIGINT", "9007199254740993"], ["BIGINT", "9007199254740993"], ["BIGINT", "9007199254740993"]],
  money: [t.decimal(10, 2), "12.50", ["NUMERIC(10, 2)", "12.5"], ["NUMERIC(10, 2)", "12.50"], ["DECIMAL(10, 2)", "12.50"]],
  ratio: [t.float(), 0.1, ["DOUBLE PRECISION", "0.1"], ["DOUBLE PRECISION", "0.1"], ["DOUBLE", "0.1"]],
  flag: [t.boolean(), true, ["BOOLEAN", "1"], ["BOOLEAN", "TRUE"], ["BOOLEAN", "1"]],
  name: [t.varchar(5), "é🙂", ["VARCHAR(5)", "'é🙂'"], ["VARCHAR(5)", "'é🙂'"], ["VARCHAR(5)", "'é🙂'"]],
  body: [t.text(), "007", ["TEXT", "'007'"], ["TEXT", "'007'"], ["LONGTEXT", "'007'"]],
  day: [t.date(), "2024-02-29", ["DATE", "'2024-02-29'"], ["DATE", "'2024-02-29'"], ["DATE", "'2024-02-29'"]],
  clock: [t.time(), "10:20:30.5", ["TIME", "'10:20:30.5'"], ["TIME", "'10:20:30.5'"], ["TIME(6)", "'10:20:30.5'"]],
  moment: [t.timestamp(), MOMENT,
    ["DATETIME", "'2024-02-29 10:20:30.120'"],
    ["TIMESTAMP(3)", "'2024-02-29 10:20:30.120'"],
    ["DATETIME(3)", "'2024-02-29 10:20:30.120'"]],
  zoned: [t.timestamp({ timezone: true }), MOMENT,
    ["DATETIME", "'2024-02-29 10:20:30.120'"],
    ["TIMESTAMP(3) WITH TIME ZONE", "'2024-02-29 10:20:30.120+00'"],
    ["DATETIME(3)", "'2024-02-29 10:20:30.120'"]],
  epoch: [t.timestamp({ storage: "epochMilliseconds" }), MOMENT,
    ["EPOCH_MS_INTEGER", "1709202030120"],
    ["TIMESTAMP(3)", "'2024-02-29 10:20:30.120'"],
    ["DATETIME(3)", "'2024-02-29 10:20:30.120'"]],
  token: [t.uuid(), "f47ac10b-58cc-4372-a567-0e02b2c3d479",
    ["UUID_TEXT", "'f47ac10b-58cc-4372-a567-0e02b2c3d479'"],
    ["UUID", "'f47ac10b-58cc-4372-a567-0e02b2c3d479'"],
    ["CHAR(36)", "'f47ac10b-58cc-4372-a567-0e02b2c3d479'"]],
  bytes: [t.binary(), Uint8Array.of(0, 255), ["BLOB", "x'00ff'"], ["BYTEA", "'\\x00ff'"], ["LONGBLOB", "x'00ff'"]],
  doc: [t.json(), { a: [1, "é"] },
    ["JSON_TEXT", `'{"a":[1,"é"]}'`], ["JSONB", `'{"a":[1,"é"]}'`], ["JSON", `'{"a":[1,"é"]}'`]],
  size: [t.enum(["s", "xl"]), "xl", ["VARCHAR(2)", "'xl'"], ["VARCHAR(2)", "'xl'"], ["VARCHAR(2)", "'xl'"]],
  code: [t.char(3), "ab", ["CHAR(3)", "'ab'"], ["CHAR(3)", "'ab'"], ["CHAR(3)", "'ab'"]],
  weight: [t.real(), 32.38, ["REAL", "32.38"], ["REAL", "32.38"], ["FLOAT", "32.38"]],
  stock: [t.integer().unsigned(), 4294967295,
    ["BIGINT", "4294967295"], ["BIGINT", "4294967295"], ["INTEGER UNSIGNED", "4294967295"]],
  tags: [t.array(t.text().nullable()), ["é", null],
    ["JSON_TEXT", `'["é",null]'`], ["TEXT[]", "'{é,NULL}'"], ["JSON", `'["é",null]'`]],
  bigs: [t.array(t.bigint()), [9007199254740993n],
    ["JSON_TEXT", `'["9007199254740993"]'`], ["BIGINT[]", "'{9007199254740993}'"], ["JSON", `'["9007199254740993"]'`]],
  sums: [t.array(t.decimal(5, 2)), ["1.50"],
    ["JSON_TEXT", `'["1.50"]'`], ["NUMERIC(5, 2)[]", "'{1.5}'"], ["JSON", `'["1.50"]'`]],
  moments: [t.array(t.timestamp()), [MOMENT],
    ["JSON_TEXT", `'["2024-02-29 10:20:30.120"]'`],
    ["TIMESTAMP(3)[]", `'{"2024-02-29 10:20:30.12"}'`],
    ["JSON", `'["2024-02-29 10:20:30.120"]'`]],
  blobs: [t.array(t.binary()), [Uint8Array.of(0, 255)],
    ["JSON_TEXT", `'["00ff"]'`], ["BYTEA[]", "ARRAY['\\x00ff'::bytea]"], ["JSON", `'["00ff"]'`]],
  flags: [t.array(t.array(t.boolean())), [[true], [false]],
    ["JSON_TEXT", "'[[true],[false]]'"], ["BOOLEAN[]", "'{{t},{f}}'"], ["JSON", "'[[true],[false]]'"]],
};

const PLACES = { sqlite: 2, postgresql: 3, mysql: 4, mariadb: 4 };
const byKey = (place) => Object.fromEntries(Object.entries(COLUMNS).map(([key, column]) => [key, column[place]]));

describeEachDatabase("the stored format", (database) => {
  const stored = Object.entries(byKey(PLACES[database.name]));
  const values = byKey(1);

  test("of every type is read, found, and written as it was released", async () => {
    await using engine = createEngine(database.url);
    await using connection = await engine.connect({ autocommit: true });
    const run = (sql) => connection.executeDriverSql(sql);
    await run(`CREATE TABLE old (${stored.map(([key, [type]]) => `${key} ${type}`).join(", ")})`);
    await run(`INSERT INTO old VALUES (${stored.map(([, [, literal]]) => literal).join(", ")})`);

    const old = new Catalog().table("old", byKey(0));
    assert.deepEqual({ ...(await connection.execute(select(old))).one().$mapping }, values);
    const same = and(...Object.entries(values).map(([key, value]) => old.c[key].eq(value)));
    assert.equal((await connection.execute(select(count()).where(same))).scalar(), 1);

    const catalog = new Catalog();
    const fresh = catalog.table("fresh", byKey(0));
    await createAll(engine, catalog);
    await connection.execute(insert(fresh).values(values));
    const rawRow = async (table) => [...(await run(`SELECT * FROM ${table}`)).one()];
    assert.deepEqual(await rawRow("fresh"), await rawRow("old"));
  });
});
