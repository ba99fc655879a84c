// What each tool is given to run. It answers "1 kept UniqueViolationError" on any database.
import { createEngine, Registry, Session, t } from "alkahest";

export async function takeNotes(url) {
  const registry = new Registry();
  class Note extends registry.model("notes", { id: t.integer().primaryKey(), body: t.text() }) {}
  const engine = createEngine(url);
  const session = new Session(engine);
  try {
    await registry.dropAll(engine);
    await registry.createAll(engine);
    await session.transaction(async () => session.add(new Note({ id: 1, body: "kept" })));
    session.expungeAll();
    session.add(new Note({ id: 1, body: "refused" }));
    const error = await session.commit().catch((caught) => caught);
    await session.rollback();
    const note = await session.query(registry.get("notes")).one();
    return `${note.id} ${note.body} ${error.name}`;
  } finally {
    await session.close();
    await engine.dispose();
  }
}
