// Writes that go round the flush. Each is done after the autoflush, and loaded objects must follow it.
import assert from "node:assert/strict";
import { insert } from "../../reference-impl/index.js";
import { isA, lineage } from "./blueprint.test-helpers.js";
import { columnsOf, newEntry } from "./edits.test-helpers.js";
import { keyColumns } from "./mapping.test-helpers.js";
import { pick, type Operation, type Stage } from "./stage.test-helpers.js";
import type { World } from "./world.test-helpers.js";

const always = (): boolean => true;
const withoutAutoflush = ({ options }: Stage): boolean => options.autoflush === false;

/** A bulk delete runs no cascades, so it is only given rows whose dependants the database sees to. */
function databaseCanDelete(world: World, serial: number): boolean {
  return world.blueprint.links.every((link) => {
    const hasParents = world.get(serial).parents[link.name]?.length > 0;
    if (hasParents && (link.upward || (link.shape === "through" && !link.passive))) return false;
    return link.passive || world.children(link, serial).length === 0;
  });
}

export const STATEMENTS = {
  bulkUpdate(world, _stage, a, limit, c) {
    const [kind, synchronize] = [pick(world.blueprint.kinds, a)!, pick(["auto", "fetch"], c)];
    let count;
    return {
      text: `query(${kind.name}).filter(score <= ${limit}).update(score + 1, "${synchronize}")`,
      needsFlush: withoutAutoflush,
      async run(stage) {
        const Model = stage.model(kind);
        const matching = stage.session.query(Model).filter(Model.c.score.le(limit));
        count = await matching.update({ score: Model.c.score.plus(1) }, { synchronize });
      },
      expect(expected) {
        expected.flush();
        const changed = expected.live(kind).filter((serial) => expected.get(serial).score <= limit);
        for (const serial of changed) expected.get(serial).score++;
        expected.flush();
        assert.equal(count, changed.length);
      },
    };
  },

  bulkDelete(world, _stage, a, b, c) {
    const serial = pick(
      world.live().filter((each) => databaseCanDelete(world, each)),
      a,
    );
    if (serial === undefined) return undefined;
    const [kind, synchronize] = [pick(lineage(world.get(serial).kind), b)!, pick(["auto", "fetch"], c)];
    // The parent's query does not delete from the tables of joined subclasses.
    const target = lineage(world.get(serial).kind).findLast(({ storage }) => storage === "joined") ?? kind;
    return {
      text: `query(${target.name}).filter(serial = ${serial}).delete("${synchronize}")`,
      needsFlush: always,
      run: (stage) => stage.session.query(stage.model(target)).filterBy({ serial }).delete({ synchronize }),
      expect(expected) {
        expected.get(serial).doomed = true;
        expected.flush();
      },
    };
  },

  /** Meets the row of a live object, or with a free key makes a new one. */
  upsert(world, stage, a, score, c) {
    const kinds = world.blueprint.kinds.filter(
      (kind) =>
        lineage(kind).every(({ storage }) => storage !== "joined") &&
        !world.blueprint.links.some((link) => link.required && isA(kind, link.child)),
    );
    const kind = pick(kinds, a);
    if (kind === undefined) return undefined;
    const met =
      c % 3 === 0
        ? undefined
        : pick(
            world.live().filter((each) => world.get(each).kind === kind),
            c,
          );
    const serial = met ?? stage.objects.length;
    const entry = met === undefined ? newEntry(world, kind, score) : { ...world.get(met), score };
    return {
      text: `upsert(${kind.name}, o${serial}, score = ${score})`,
      needsFlush: always,
      async run(on) {
        const Model = on.model(kind);
        const values = { ...columnsOf(serial, entry), ...(met !== undefined && { id: on.objects[met].id }) };
        const statement = insert(Model).values(values);
        const upsert = statement.onConflictDoUpdate({
          target: keyColumns(kind),
          set: (incoming) => ({ score: incoming.score }),
        });
        await on.session.execute(upsert, undefined, { withoutCriteria: true });
        if (met !== undefined) return;
        on.kinds[serial] = kind;
        on.objects[serial] = await on.session.query(Model).filterBy({ serial }).one();
        on.upserted.add(on.objects[serial]);
      },
      expect(expected) {
        expected.objects.set(serial, entry);
        expected.flush();
      },
    };
  },
} satisfies Record<string, Operation>;
