import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describeEachDatabase } from "../../../dialect-matrix/testing.js";
import { Catalog, createAll, createEngine, insert, select, type Expr } from "../../index.js";
import { compileEvaluator, DECLINED } from "./evaluator.js";
import { KINDS, randomExpressions, sampleColumns, sampleRows } from "./random.test-helpers.js";

const SEED = Number(process.env.ALKAHEST_SEED ?? 4);
const RUNS = Number(process.env.ALKAHEST_RUNS ?? (process.env.ALKAHEST_FULL_SIZE ? 150 : 30));
/** What a database says of a result too large for its type. It then has no answer to disagree with. */
const OVERFLOW = /out of range|overflow|cannot be exact|cannot be read exactly/i;

describeEachDatabase("the evaluator", (database) => {
  test("gives the database's answer, or declines", async () => {
    const catalog = new Catalog();
    const samples = catalog.table("samples", sampleColumns);
    await using engine = createEngine(database.url);
    await createAll(engine, catalog);
    await engine.execute(insert(samples), sampleRows(40, SEED) as never[]);
    const rows = (await engine.execute(select(samples).orderBy(samples.c.id))).all();
    const flavor = await engine.transaction(async (connection) => connection.flavor);

    /** Undefined for the rows in which it overflows, and for their neighbours. */
    async function answers(expression: Expr, ids: number[]): Promise<unknown[]> {
      try {
        const statement = select(expression).selectFrom(samples).where(samples.c.id.in(ids)).orderBy(samples.c.id);
        return (await engine.execute(statement)).scalars().all();
      } catch (error) {
        if (!OVERFLOW.test(inspect(error))) throw error;
        if (ids.length <= 3) return ids.map(() => undefined);
        const half = ids.length >> 1;
        return [...(await answers(expression, ids.slice(0, half))), ...(await answers(expression, ids.slice(half)))];
      }
    }

    const expressions = randomExpressions(samples.c, 3);
    const disagreements: object[] = [];
    for (const kind of KINDS) {
      const numRuns = kind === "flag" ? 4 * RUNS : RUNS;
      let compared = 0;
      const agrees = async (expression: Expr): Promise<void> => {
        const evaluate = compileEvaluator(expression.node, { flavor });
        const computed = rows
          .map((row) => ({ row, value: evaluate ? evaluate(({ name }) => row.$get(name as "id")) : DECLINED }))
          .filter(({ value }) => value !== DECLINED);
        const expected = await answers(
          expression,
          computed.map(({ row }) => row.id),
        );
        for (const [i, { row, value }] of computed.entries()) {
          if (expected[i] === undefined) continue;
          compared++;
          if (isDeepStrictEqual(value, expected[i])) continue;
          const compiled = select(expression).compile(flavor);
          const [sql, parameters] = [compiled.sql, compiled.parameters()];
          const used = Object.entries(row.$mapping).filter(([name]) => sql.includes(name));
          return void disagreements.push({
            sql,
            parameters,
            row: Object.fromEntries(used),
            value,
            expected: expected[i],
          });
        }
      };
      for (const expression of fc.sample(expressions[kind], { seed: SEED, numRuns })) await agrees(expression);
      assert.ok(compared > 0.6 * numRuns * rows.length, `Only ${compared} values of kind ${kind} were computed.`);
    }
    assert.equal(disagreements.length, 0, inspect(disagreements, { depth: 4, breakLength: 400 }));
  });
});
