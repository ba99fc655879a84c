// PostgreSQL's own operators set the meaning. The evaluator, and the SQL that stands in elsewhere, must agree with them.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { createEngine, hybrid, hybridMethod, jsonNull, Registry, Session, t } from "../index.js";

const scalar = fc.constantFrom(null, true, false, 0, 1, 1.5, "1", "a", "A", "a ", "true", "null", 'é"\\');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("a", "A", 'b."'), tie("value"), { maxKeys: 2, noNullPrototype: true }),
  ),
}));

describeEachDatabase("containment in random JSON", (database) => {
  test("is the same in the database and on an object", async () => {
    const registry = new Registry();
    class Doc extends registry.model("docs", { id: t.integer().primaryKey(), body: t.json() }).with((c) => ({
      has: hybridMethod((part) => c.body.contains(part)),
      meets: hybridMethod((parts) => c.body.overlaps(parts)),
      filled: hybrid(c.body.any()),
    })) {}
    await using engine = createEngine(database.url);
    await registry.createAll(engine);
    await using session = new Session(engine);
    const samples = (count, seed) => fc.sample(value, { numRuns: count, seed }).map((each) => each ?? jsonNull);
    const docs = samples(120, 1).map((body, id) => new Doc({ id, body }));
    session.addAll(docs);
    const agrees = async (criterion, holds, sought) => {
      const found = await session.query(Doc.c.id).filter(criterion).orderBy(Doc.c.id).all();
      const ids = docs.filter(holds).map(({ id }) => id);
      assert.deepEqual(found.flat(), ids, JSON.stringify(sought));
    };
    for (const part of [...samples(40, 1), ...samples(40, 2)])
      await agrees(Doc.c.has(part), (doc) => doc.has(part), part);
    for (const parts of fc.sample(fc.array(scalar, { maxLength: 2 }), { numRuns: 20, seed: 3 }))
      await agrees(Doc.c.meets(parts), (doc) => doc.meets(parts), parts);
    await agrees(Doc.c.filled, (doc) => doc.filled, "any");
  });
});
