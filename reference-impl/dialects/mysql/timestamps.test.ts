import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../../dialect-matrix/testing.js";
import { finerDigits } from "../../adapter-kit.js";
import { createEngine, InvalidValueError, Registry, select, Session, t, text } from "../../index.js";

const anyDay = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-30"), noInvalidDate: true });
const anyMoment = fc
  .tuple(anyDay, fc.nat(999))
  .map(([date, micro]) => date.toISOString().replace("T", " ").replace("Z", String(micro).padStart(3, "0")));
const EDGES = ["0000-00-00 00:00:00", "2024-00-00 00:00:00", "2024-02-29 00:00:00", "2024-02-29 23:59:59"];

describeEachDatabase(
  "timestamps from the binary protocol",
  (database) => {
    test("are spelled as the server spells them, at every precision, in results and in streams", async () => {
      await using engine = createEngine(database.url);
      await using connection = await engine.connect();
      const names = [0, 1, 2, 3, 4, 5, 6].map((places) => `at${places}`);
      const columns = names.map((name, places) => `${name} DATETIME(${places})`);
      await connection.executeDriverSql("SET sql_mode = ''");
      await connection.executeDriverSql(`CREATE TABLE moments (${columns.join(", ")})`);
      for (const moment of [...EDGES, null, ...fc.sample(anyMoment, { seed: 1, numRuns: 100 })])
        await connection.executeDriverSql(
          `INSERT INTO moments VALUES (${names.map(() => "?").join(", ")})`,
          names.map(() => moment),
        );
      const spelled = names.map((name) => `CAST(${name} AS CHAR)`);
      const plain = (rows) => rows.map((row) => [...row]);
      const expected = plain((await connection.executeDriverSql(`SELECT ${spelled.join(", ")} FROM moments`)).all());
      assert.equal(expected.length, 105);
      assert.deepEqual(plain((await connection.executeDriverSql("SELECT * FROM moments")).all()), expected);
      assert.deepEqual(plain(await (await connection.stream(text("SELECT * FROM moments"))).all()), expected);
    });

    test("become the Dates that their text gives, and one that is no day is refused", async () => {
      await using engine = createEngine(database.url);
      await using connection = await engine.connect();
      await connection.executeDriverSql("SET sql_mode = 'ALLOW_INVALID_DATES'");
      await connection.executeDriverSql("CREATE TABLE days (id int PRIMARY KEY, whole DATETIME(3), fine DATETIME(6))");
      const add = (id, moment) =>
        connection.executeDriverSql("INSERT INTO days VALUES (?, ?, ?)", [id, moment, moment]);
      const moments = [
        "0099-12-31",
        "0100-01-01",
        "2024-02-29 01:02:03",
        ...fc.sample(anyMoment, { seed: 2, numRuns: 60 }),
      ];
      for (const [id, moment] of moments.entries()) await add(id, moment);
      const columns = { id: t.integer().primaryKey(), whole: t.timestamp(), fine: t.timestamp({ precision: 6 }) };
      class Day extends new Registry().model("days", columns) {}
      const query = new Session(connection).query(Day.c.whole, Day.c.fine).orderBy(Day.c.id);
      const exact = (rows) => rows.map((row) => row.map((date) => date.toISOString() + finerDigits(date)));
      const byText = await connection.execute(select(Day.c.whole, Day.c.fine).orderBy(Day.c.id));
      assert.deepEqual(exact(await query.all()), exact(byText.all()));
      for (const moment of ["0000-00-00", "2024-00-05", "2024-05-00", "2023-02-29", "2024-04-31"]) {
        await add(-1, moment);
        await assert.rejects(query.all(), InvalidValueError);
        await connection.executeDriverSql("DELETE FROM days WHERE id = -1");
      }
    });
  },
  ["mariadb", "mysql"],
);
