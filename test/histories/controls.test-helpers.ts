// What a session is told to do apart from writing: to load, to forget, to let go, and to end its transactions.
import assert from "node:assert/strict";
import { IntegrityError, joinedLoad, makeTransient, selectInLoad, subqueryLoad } from "../../reference-impl/index.js";
import { isA } from "./blueprint.test-helpers.js";
import { columnsOf, newEntry, onObject } from "./edits.test-helpers.js";
import { pick, relationshipsOf, type Operation, type Stage, type Step } from "./stage.test-helpers.js";
import { ascending } from "./world.test-helpers.js";

const always = (): boolean => true;
const withoutAutoflush = ({ options }: Stage): boolean => options.autoflush === false;

/** Depth 0 is the transaction. */
export function ending(verb: "commit" | "rollback", depth: number): Step {
  return {
    text: `${depth === 0 ? "session" : `savepoint${depth}`}.${verb}()`,
    async run(stage) {
      await (depth === 0 ? stage.session : stage.savepoints[depth - 1])[verb]();
      stage.savepoints.length = Math.max(depth - 1, 0);
      stage.settle();
    },
    expect: (world) => world[verb](depth),
  };
}

function endingSavepoint(verb: "commit" | "rollback"): Operation {
  return (_world, { savepoints: { length } }, a) => length > 0 && ending(verb, length - (a % length));
}

function afterCommit(text: string, run: Step["run"]): Step {
  const commit = ending("commit", 0);
  return {
    ...commit,
    text: `${commit.text}; ${text}`,
    async run(stage) {
      await commit.run(stage);
      await run(stage);
    },
  };
}

function reading(text: string, kind, read: (stage: Stage) => Promise<object[]>, needsFlush?: Step["needsFlush"]): Step {
  let found;
  return {
    text,
    needsFlush,
    async run(stage) {
      found = (await read(stage)).map((object) => stage.objects.indexOf(object));
      if (stage.options.autoflush !== false) stage.onFlush();
    },
    expect({ rows }) {
      const stored = [...rows].flatMap(([serial, row]) => (isA(row.kind, kind) && !row.hidden ? [serial] : []));
      assert.deepEqual(ascending(found), ascending(stored));
    },
  };
}

export const CONTROLS = {
  flush: () => ({ text: "session.flush()", run: (stage) => stage.flush() }),

  failingFlush(world, { savepoints }, a) {
    const kind = pick(world.blueprint.kinds, a)!;
    const rollback = ending("rollback", savepoints.length);
    return {
      text: `a flush fails on a new ${kind.name} with no score; ${rollback.text}`,
      async run(stage) {
        const entry = { ...newEntry(world, kind, 0), key: kind.family.key === "generated" ? null : 99, handle: null };
        stage.session.add(new (stage.model(kind))({ ...columnsOf(-1, entry), score: null }));
        await assert.rejects(
          stage.session.flush(),
          (error) => error instanceof IntegrityError || stage.mayRefuse(error),
        );
        await rollback.run(stage);
      },
      expect: rollback.expect,
    };
  },

  query(world, _stage, a, b, c) {
    const kind = pick(world.blueprint.kinds, a)!;
    const [key, populates] = [pick(relationshipsOf(world.blueprint, kind), c), c % 3 === 2];
    const load = key && pick([undefined, selectInLoad, joinedLoad, subqueryLoad], b);
    const read = (stage: Stage) => {
      const query = stage.session.query(stage.model(kind)).options(...(load ? [load(stage.model(kind).c[key])] : []));
      return (populates ? query.populateExisting() : query).all();
    };
    const text = `query(${kind.name})${load ? `.${load.name}(${key})` : ""}${populates ? ".populateExisting()" : ""}`;
    return reading(text, kind, read, populates ? withoutAutoflush : undefined);
  },

  stream(world, _stage, a, b) {
    const kind = pick(world.blueprint.kinds, a)!;
    // A list cannot be joined to a stream.
    if (world.blueprint.links.some(({ lazy }) => lazy === "joined")) return undefined;
    return reading(`query(${kind.name}).yieldPer(${(b % 3) + 1})`, kind, async (stage) => {
      const found = [];
      for await (const object of stage.session.query(stage.model(kind)).yieldPer((b % 3) + 1)) found.push(object);
      return found;
    });
  },

  load: onObject((world, _stage, serial, b) => {
    const key = pick(["score", ...relationshipsOf(world.blueprint, world.get(serial).kind)], b);
    return {
      text: `o${serial}.$load("${key}")`,
      async run({ session, objects }) {
        // The autoflush may be what deletes it.
        await objects[serial].$load(key).catch((error) => session.has(objects[serial]) && Promise.reject(error));
      },
    };
  }),

  loadEverything: () => ({ text: "load everything", needsFlush: always, run: (stage) => stage.loadEverything() }),

  refresh: onObject((_world, _stage, serial) => ({
    text: `session.refresh(o${serial})`,
    needsFlush: always,
    run: ({ session, objects }) => session.refresh(objects[serial]),
  })),

  /** Unflushed changes go with the values. */
  expireColumns: onObject(
    (world, _stage, serial) =>
      world.rows.has(serial) && {
        text: `session.expire(o${serial}, ["score", "notes"])`,
        run: ({ session, objects }) => session.expire(objects[serial], ["score", "notes"]),
        expect(expected) {
          const { score, notes } = expected.rows.get(serial)!;
          Object.assign(expected.get(serial), { score, notes });
        },
      },
  ),

  /** After a flush, since expiring one side of an unflushed move leaves the other side's change standing. */
  expire: onObject((_world, _stage, serial, b) => ({
    text: b % 2 === 0 ? `session.expire(o${serial})` : "session.expireAll()",
    needsFlush: always,
    run: ({ session, objects }) => (b % 2 === 0 ? session.expire(objects[serial]) : session.expireAll()),
  })),

  /** It takes its unflushed changes along, and brings them back with one more. */
  expungeAndAdd: onObject((world, _stage, serial, score) => ({
    text: `session.expunge(o${serial}); o${serial}.score = ${score}; session.add(o${serial})`,
    // To add an object takes back its deletion, and a cascade may reach any.
    needsFlush: () => world.hasDoomed,
    run(stage) {
      const held = stage.held();
      stage.session.expunge(stage.objects[serial]);
      stage.objects[serial].score = score;
      stage.session.addAll(held.filter((object) => !stage.session.has(object)));
    },
    expect: (expected) => void (expected.get(serial).score = score),
  })),

  /** The object becomes a new row with the same foreign keys, and the old row gets a new object. */
  copy: onObject((world, stage, serial, b) => {
    const { kind, parents } = world.get(serial);
    const links = world.blueprint.links.filter((link) => isA(kind, link.child) && parents[link.name].length > 0);
    if (links.some(({ shape }) => shape === "one")) return undefined;
    const [copy, entry] = [stage.objects.length, newEntry(world, kind, b)];
    for (const { name, shape } of links) if (shape === "many") entry.parents[name] = parents[name];
    return {
      ...afterCommit(
        `makeTransient(o${serial}), which is added as o${copy}`,
        async ({ session, objects, kinds, lagging }) => {
          const object = objects[serial];
          await session.refresh(object);
          const keys = relationshipsOf(world.blueprint, kind);
          if (keys.length > 0) session.expire(object, keys);
          makeTransient(object);
          objects[serial] = await session.query(stage.model(kind)).filterBy({ serial }).one();
          [objects[copy], kinds[copy]] = [Object.assign(object, { id: null }, columnsOf(copy, entry)), kind];
          session.add(object);
          for (const link of world.blueprint.links) lagging.add(link);
          for (const link of links) stage.unflushed.assigned.add(link);
        },
      ),
      needsFlush: always,
      expect(expected) {
        expected.commit(0);
        expected.objects.set(copy, entry);
      },
    };
  }),

  reopen: () => afterCommit("a new session queries each object", (stage) => stage.reopen()),

  handOver: () =>
    afterCommit("the objects go to a new session", async (stage) => {
      const held = stage.held();
      await stage.session.close();
      stage.openSession();
      stage.session.addAll(held);
    }),

  savepoint: (_world, { savepoints }) => ({
    text: `savepoint${savepoints.length + 1} = session.beginNested()`,
    async run(stage) {
      savepoints.push(await stage.session.beginNested());
      stage.settle();
    },
    expect: (world) => world.beginSavepoint(),
  }),

  release: endingSavepoint("commit"),
  rollBackSavepoint: endingSavepoint("rollback"),
  commit: () => ending("commit", 0),
  rollback: () => ending("rollback", 0),
} satisfies Record<string, Operation>;
