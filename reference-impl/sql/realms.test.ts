import assert from "node:assert/strict";
import { it } from "node:test";
import { runInNewContext } from "node:vm";
import { createEngine, hasMany, Registry, Session, t } from "../index.js";

it("takes Dates, bytes, documents and Sets from another realm as its own", async () => {
  const registry = new Registry();
  const key = { at: t.timestamp().primaryKey(), bytes: t.binary(2).primaryKey() };
  class Upload extends registry.model("uploads", { ...key, doc: t.json<{ list: number[] }>(), seen: t.timestamp() }) {}
  const id = t.integer().primaryKey();
  class Tag extends registry.model("tags", { id, boxId: t.integer().references("boxes.id") }) {}
  class Box extends registry.model("boxes", { id, tags: () => hasMany(Tag) }) {}
  const engine = createEngine("sqlite://");
  await registry.createAll(engine);
  const session = new Session(engine);
  const foreign = (code: string) => runInNewContext(`(${code})`, { tag: new Tag({ id: 1 }) });
  const values = foreign("{ at: new Date(5), bytes: new Uint8Array([1, 2]), doc: { list: [1] }, seen: new Date(7) }");
  const upload = new Upload(values);
  session.addAll([upload, new Box({ id: 1, tags: foreign("new Set([tag])") })]);
  await session.flush();
  assert.equal(await session.get(Upload, [new Date(5), new Uint8Array([1, 2])]), upload);
  assert.equal(
    await session
      .query(Upload)
      .filter(Upload.c.at.in(foreign("new Set([new Date(5)])")))
      .one(),
    upload,
  );
  assert.equal(await session.query(Tag).count(), 1);

  assert.ok(upload.doc && upload.seen);
  assert.deepEqual([...session.dirty], []);
  values.doc.list.push(2);
  values.seen.setTime(8);
  await session.commit();
  session.expungeAll();
  const stored = await session.query(Upload).one();
  assert.deepEqual([stored.doc, stored.seen], [{ list: [1, 2] }, new Date(8)]);
  await session.close();
  await engine.dispose();
});
