// ALKAHEST_FULL_SIZE=1 runs 2,000 pairs on SQLite and 300 on each server. ALKAHEST_SEEDS=7-9 runs those alone.
import assert from "node:assert/strict";
import { test } from "node:test";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { createAll, insert, inspect, select, update } from "../../reference-impl/index.js";
import { baseline, down, ungenerated, up, verify } from "../../reference-impl/migrate.js";
import { catalogOf, randomPair, rowsOf } from "./pairs.test-helpers.js";
import { emptyDatabase, extend, FULL_SIZE, withEngine } from "./support.test-helpers.js";

const sorted = (list) => list.map((one) => JSON.stringify(one, (_, v) => (typeof v === "bigint" ? `${v}` : v))).sort();

/** What the inspector sees, but for the order of columns and the names that the models leave open. */
async function inspected(engine, catalog) {
  const tables = (await inspect(engine).describeTables()).filter(({ name }) => name !== "alkahest_migrations");
  const given = (name) => (/^(k\d|ix_)/.test(name ?? "") ? name : undefined);
  const unnamed = (list) => sorted(list.map(({ name, ...rest }) => ({ ...rest, name: given(name) })));
  const seen = {};
  for (const table of tables) {
    const { name } = table;
    // A renamed table keeps its sequence's name.
    const columns = table.columns.map((one) =>
      one.identity ? { ...one, default: undefined, sequence: undefined } : one,
    );
    const isDeclared = (index) => index.unique || catalog.get(name).indexes.some((one) => one.name === index.name);
    const isServers = (index) =>
      !isDeclared(index) && table.foreignKeys.some((key) => key.columns[0] === index.parts[0].column);
    seen[name] = {
      comment: table.comment,
      columns: sorted(columns),
      primaryKey: table.primaryKey?.columns,
      unique: unnamed(table.uniqueConstraints),
      checks: unnamed(table.checkConstraints),
      foreignKeys: unnamed(table.foreignKeys),
      indexes: unnamed(table.indexes.filter((index) => !isServers(index))),
    };
  }
  return seen;
}

async function fill(engine, catalog, tables) {
  await engine.transaction(async (connection) => {
    const keysOf = ({ columns }) =>
      columns.filter(({ refers, values }) => refers && values[0] !== null).map(({ name }) => name);
    for (const table of tables) {
      const blank = Object.fromEntries(keysOf(table).map((name) => [name, null]));
      await connection.execute(
        insert(catalog.get(table.name)).values(rowsOf(table).map((row) => ({ ...row, ...blank }))),
      );
    }
    for (const table of tables) {
      const made = catalog.get(table.name);
      for (const name of keysOf(table)) await connection.execute(update(made).set({ [name]: made.c.id }));
    }
  });
}

async function expectRows(engine, catalog, tables, keeps = (_column) => true) {
  for (const table of tables) {
    const made = catalog.get(table.name);
    const columns = table.columns.filter(keeps);
    const wanted = Object.fromEntries(["id", ...columns.map(({ name }) => name)].map((name) => [name, made.c[name]]));
    const rows = (await engine.execute(select(wanted).orderBy(made.c.id))).all();
    const plain = (row) =>
      Object.entries(row).map(([name, value]) => [name, value instanceof Uint8Array ? [...value] : value]);
    assert.deepEqual(rows.map(plain), rowsOf({ ...table, columns }).map(plain), `the rows of ${table.name}`);
  }
}

async function tryPair(engine, seed) {
  const { before, after, answers } = randomPair(seed);
  const [a, b] = [catalogOf(before), catalogOf(after)];
  const migrations = [];
  await extend(migrations, a);
  await emptyDatabase(engine);
  await createAll(engine, b);
  const wanted = await inspected(engine, b);
  await emptyDatabase(engine);
  // Every other database is one that createAll made, and that baseline adopts.
  if (seed % 2) await up(engine, { migrations });
  else await createAll(engine, a).then(() => baseline(engine, { migrations }));
  const original = await inspected(engine, a);
  await fill(engine, a, before);

  const second = await extend(migrations, b, { ...answers, online: seed % 5 === 0 });
  try {
    assert.deepEqual(await ungenerated({ migrations, models: b }), []);
    await up(engine, { migrations });
    assert.deepEqual(await inspected(engine, b), wanted);
    assert.deepEqual(await verify(engine, { migrations }), []);
    await expectRows(engine, b, after);
    if (second === undefined) return;
    await down(engine, { migrations });
    assert.deepEqual(await inspected(engine, a), original);
    const kept = before.filter(({ id }) => after.some((one) => one.id === id));
    await expectRows(engine, a, kept, ({ id }) => after.some(({ columns }) => columns.some((one) => one.id === id)));
  } catch (error) {
    throw new Error(`${error.message}\n${process.env.ALKAHEST_SEEDS ? second?.source : ""}`, { cause: error });
  }
}

describeEachDatabase("random pairs of schemas", (database) => {
  const count = database.name === "sqlite" ? (FULL_SIZE ? 2000 : 15) : FULL_SIZE ? 300 : 4;
  const [first, last = first] = (process.env.ALKAHEST_SEEDS ?? `1-${count}`).split("-").map(Number);

  test("migrating gives what createAll does, keeps every value, leaves nothing to generate, and goes down again", () =>
    withEngine(database.url, async (engine) => {
      const failed = [];
      for (let seed = first; seed <= last && failed.length < 10; seed++) {
        if (seed % 50 === 0) console.error(`At seed ${seed}, ${failed.length} have failed.`);
        await tryPair(engine, seed).catch((error) => {
          failed.push(seed);
          console.error(`Seed ${seed}: ${error.message}`);
        });
      }
      assert.deepEqual(failed, []);
    }));
});
