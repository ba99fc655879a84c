import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { createEngine, DatabaseError, func, insert, Registry, Session, t, text } from "../../reference-impl/index.js";

const registry = new Registry();
class Note extends registry.model("notes", { id: t.integer().primaryKey(), rank: t.integer().unique() }) {}
class Missing extends new Registry().model("missing", { id: t.integer().primaryKey() }) {}

const CALLS = {
  "engine.execute": (_session, engine) => engine.execute(text("select * from missing")),
  "session.execute": (session) => session.execute(insert(Note).values({ id: 1, rank: 5 })),
  "query.all": (session) => session.query(Missing).all(),
  "query.count": (session) => session.query(Note).filter(func.no_such_function().eq(1)).count(),
  "query.update": (session) => session.query(Note).update({ rank: 1 }),
  "session.get": (session) => session.get(Missing, 1),
  "session.commit": (session) => (session.add(new Note({ id: 3, rank: 1 })), session.commit()),
  "session.transaction": (session) => session.transaction(() => session.add(new Note({ id: 3, rank: 1 }))),
  "an autoflush": (session) => (session.add(new Note({ id: 3, rank: 1 })), session.query(Note).all()),
  "a stream": (session) => session.query(Missing).yieldPer(1)[Symbol.asyncIterator]().next(),
};

describeEachDatabase("a database error's stack", (database) => {
  let engine;
  before(async () => {
    engine = createEngine(database.url);
    await registry.createAll(engine);
    await engine.execute(insert(Note).values([1, 2].map((id) => ({ id, rank: id }))));
  });
  after(() => engine.dispose());

  for (const [name, call] of Object.entries(CALLS)) {
    test(`shows the caller of ${name}`, async () => {
      await using session = new Session(engine);
      async function theCaller() {
        await call(session, engine);
      }
      const error = await theCaller().catch((caught) => caught);
      assert.ok(error instanceof DatabaseError, error?.stack);
      assert.match(error.stack, /theCaller .*stacks\.test\.ts:\d+/);
    });
  }
});
