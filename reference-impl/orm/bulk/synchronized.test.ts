import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../../dialect-matrix/testing.js";
import {
  createEngine,
  DatabaseError,
  insert,
  InvalidRequestError,
  InvalidValueError,
  Registry,
  Session,
} from "../../index.js";
import { KINDS, randomExpressions, sampleColumns, sampleRows, valueOf } from "../evaluate/random.test-helpers.js";

const SEED = Number(process.env.ALKAHEST_SEED ?? 4);
const RUNS = Number(process.env.ALKAHEST_RUNS ?? (process.env.ALKAHEST_FULL_SIZE ? 200 : 60));

/** An overflow, or criteria that "evaluate" does not take. */
function isRefusal(error: unknown): boolean {
  if (error instanceof DatabaseError) return /out of range|overflow|too long/i.test(error.message);
  if (error instanceof InvalidValueError) return /cannot be (read )?exact/.test(error.message);
  return error instanceof InvalidRequestError && error.message.includes("cannot be evaluated");
}

/** Some rows have no object. */
const isLoaded = ({ id }: { id: number }): boolean => id % 4 !== 0;

describeEachDatabase("a synchronised bulk write", (database) => {
  test("leaves every loaded object equal to its row, and so does its rollback", async () => {
    const registry = new Registry();
    class Sample extends registry.model("samples", sampleColumns) {}
    await using engine = createEngine(database.url);
    let lastWrite = "";
    engine.on("beforeExecute", ({ sql }) => void (lastWrite = /^(UPDATE|DELETE)/.test(sql) ? sql : lastWrite));
    await registry.createAll(engine);
    await engine.execute(insert(Sample), sampleRows(16, SEED) as never[]);
    const everything = (session: Session) => session.query(Sample).orderBy(Sample.c.id);
    const original = (await new Session(engine).transaction((session) => everything(session).all())).map((row) => ({
      ...row,
    }));

    const expressions = randomExpressions(Sample.c, 2);
    const assignment = fc.oneof(
      ...KINDS.map((kind) =>
        fc.tuple(
          fc.constantFrom(`${kind}1`, `${kind}2`),
          fc.option(fc.oneof(expressions[kind], expressions[kind], valueOf(kind))),
        ),
      ),
    );
    const write = fc.record({
      criterion: expressions.flag,
      values: fc.option(fc.uniqueArray(assignment, { selector: ([key]) => key, minLength: 1, maxLength: 3 }), {
        freq: 4,
      }),
      synchronize: fc.constantFrom("auto", "evaluate", "fetch"),
      limit: fc.option(fc.nat(6), { freq: 2 }),
    });
    const trial = fc.record({ writes: fc.array(write, { minLength: 1, maxLength: 3 }), stale: fc.boolean() });

    let effective = 0;
    for (const [run, { writes, stale }] of fc.sample(trial, { seed: SEED, numRuns: RUNS }).entries()) {
      await using session = new Session(engine);
      const objects = await everything(session).filter(Sample.c.id.modulo(4).ne(0)).all();
      const held = (): object[] => objects.filter((object) => session.has(object)).map((object) => ({ ...object }));
      if (stale) await session.commit();
      for (const { criterion, values, synchronize, limit } of writes) {
        const matching = session.query(Sample).filter(criterion);
        const query =
          limit !== null && synchronize !== "evaluate" && run % 2
            ? matching.orderBy(Sample.c.id).limit(limit)
            : matching;

        try {
          const selected = await query.count();
          const count = await (values === null ? query.delete({ synchronize }) : query.update(values, { synchronize }));
          assert.equal(count, selected);
          const rows = await everything(session).untracked().all();
          assert.deepEqual(
            held(),
            rows.filter(isLoaded).map((row) => ({ ...row })),
          );
          assert.deepEqual(session.dirty, []);
          if (count > 0) effective++;
        } catch (error) {
          if (!isRefusal(error))
            throw new Error(`Run ${run} failed under ${synchronize}, after ${lastWrite}`, { cause: error });
          break;
        }
      }
      await session.rollback();
      assert.deepEqual(held(), original.filter(isLoaded));
    }
    assert.ok(effective > RUNS / 2, `Only ${effective} writes changed a row.`);
  });
});
