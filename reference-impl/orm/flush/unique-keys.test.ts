// Partial and expression indexes, which not every database has, so that no scenario can declare them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createEngine, func, index, Registry, Session, sql, t } from "../../index.js";

const INDEXES = {
  "a partial index": (c) => index([c.room], { name: "one", unique: true, where: c.active.eq(true) }),
  "a partial index whose condition is text": (c) => index([c.room], { name: "one", unique: true, where: sql`active` }),
  "an index over an expression": (c) => index([func.lower(c.name)], { name: "one", unique: true }),
};

for (const [title, declare] of Object.entries(INDEXES)) {
  test(`a value is given up before it is taken in ${title}`, async () => {
    const registry = new Registry();
    const fields = { id: t.integer().primaryKey(), room: t.integer(), active: t.boolean(), name: t.text() };
    class Lease extends registry.model("leases", fields, { constraints: (c) => [declare(c)] }) {}
    await using engine = createEngine("sqlite://");
    await registry.createAll(engine);
    await using session = new Session(engine);
    const next = session.add(new Lease({ id: 1, room: 1, active: false, name: "next" }));
    const current = session.add(new Lease({ id: 2, room: 1, active: true, name: "current" }));
    await session.commit();
    next.$set({ active: true, name: "CURRENT" });
    current.$set({ active: false, name: "former" });
    await session.commit();
    assert.equal(await session.query(Lease.c.id).filter(Lease.c.active.eq(true)).scalar(), 1);
  });
}
