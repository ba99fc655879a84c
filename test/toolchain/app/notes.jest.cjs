/* global test, expect */
/* eslint-disable @typescript-eslint/no-require-imports */
const { createEngine, Registry, Session, t, UniqueViolationError } = require("alkahest");
const { soup } = require("alkahest/soup");

test.each(["sqlite://", process.env.DATABASE_URL])("values and errors cross Jest's sandbox on %s", async (url) => {
  const registry = new Registry();
  const fields = { id: t.integer().primaryKey(), at: t.timestamp(), data: t.json(), bytes: t.binary() };
  class Note extends registry.model("jest_notes", fields) {}
  const engine = createEngine(url);
  await registry.createAll(engine);
  const session = new Session(engine);
  const values = { id: 1, at: new Date(5), data: structuredClone({ tags: ["a"] }), bytes: Buffer.from("ab") };
  await session.transaction(async () => session.add(new Note(values)));
  session.expungeAll();
  session.add(new Note(values));
  await expect(session.commit()).rejects.toBeInstanceOf(UniqueViolationError);
  await session.rollback();
  const note = await session.query(Note).one();
  expect(note).toMatchObject({ id: 1, at: new Date(5), data: { tags: ["a"] } });
  expect([...note.bytes]).toEqual([97, 98]);
  await session.close();
  expect((await soup(engine)).jest_notes).toBeDefined();
  await engine.dispose();
});
