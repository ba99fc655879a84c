// The first oracle: after each step, the rows equal the plain model, and no loaded attribute contradicts it.
import assert from "node:assert/strict";
import { inspect, type SessionOptions } from "../../reference-impl/index.js";
import { isA, type Link } from "./blueprint.test-helpers.js";
import { CONTROLS, ending } from "./controls.test-helpers.js";
import { addAgain, EDITS } from "./edits.test-helpers.js";
import { keyColumns, keyValues, listOf, ownColumn, parentColumns } from "./mapping.test-helpers.js";
import type { Stored } from "./rows.test-helpers.js";
import { Stage, type Operation, type Site, type Step } from "./stage.test-helpers.js";
import { STATEMENTS } from "./statements.test-helpers.js";
import { ascending, describeEntries, sameEntries, World, type Entries, type Entry } from "./world.test-helpers.js";

export const OPERATIONS: Record<string, Operation> = { ...EDITS, addAgain, ...STATEMENTS, ...CONTROLS };

export type Choice = readonly [name: string, a: number, b: number, c: number];

export interface History {
  /** The choices of `add` that make the first rows. */
  readonly opening: readonly (readonly [number, number, number])[];
  readonly choices: readonly Choice[];
  readonly options: SessionOptions;
}

function same(actual: unknown, expected: unknown, serial: number, key: string): void {
  if (actual !== expected) assert.deepEqual({ [`o${serial}.${key}`]: actual }, { [`o${serial}.${key}`]: expected });
}

const ownValues = ({ key, score, notes, code, handle, own }: Entry): string =>
  [key, score, notes, code, handle, own].join("/");

class Trial {
  readonly world: World;
  private stored = new Map<number, Stored>();
  private compared: Entries | undefined;

  constructor(readonly stage: Stage) {
    this.world = new World(stage.site.blueprint);
    // When an autoflush is needed is the session's business. What it then writes is checked.
    stage.onFlush = () => this.world.flush();
  }

  async take([name, a, b, c]: Choice): Promise<void> {
    const { world, stage } = this;
    try {
      let step = OPERATIONS[name](world, stage, a, b, c);
      if (step && step.needsFlush?.(stage)) {
        await this.perform(CONTROLS.flush());
        step = OPERATIONS[name](world, stage, a, b, c);
      }
      if (step) await this.perform(step);
    } catch (error) {
      if (!stage.mayRefuse(error)) throw error;
      await this.perform(ending("rollback", 0));
    }
  }

  private async perform(step: Step): Promise<void> {
    const { stage, world } = this;
    stage.story.push(step.text);
    await step.run(stage);
    step.expect?.(world);
    if (world.rows !== this.compared) await this.checkRows(/rollback/.test(step.text));
    for (const [serial, object] of stage.objects.entries()) if (object !== undefined) this.checkObject(serial, object);
  }

  private async checkRows(rolledBack: boolean): Promise<void> {
    const before = this.stored;
    this.compared = this.world.rows;
    this.stored = await this.stage.readRows();
    if (!sameEntries(this.stored, this.world.rows))
      assert.deepEqual(describeEntries(this.stored), describeEntries(this.world.rows));
    for (const [serial, entry] of rolledBack ? [] : this.stored) {
      const earlier = before.get(serial);
      if (!entry.kind.family.versioned || earlier === undefined || ownValues(earlier) === ownValues(entry)) continue;
      assert.ok(Number(entry.row.version) > Number(earlier.row.version), `o${serial} changed, and its version did not`);
    }
  }

  private checkObject(serial: number, object): void {
    const { world, stage } = this;
    const entry = world.objects.get(serial);
    const { status } = inspect(object);
    if (entry === undefined && stage.upserted.has(object) && status === "persistent") {
      // The session never knew that its row was new, so a rollback only expires it.
      same(Object.hasOwn(object, "score"), false, serial, "score is loaded");
      stage.session.expunge(object);
    }
    if (entry === undefined) return same(stage.session.has(object), false, serial, "isHeld");
    // A new orphan may leave the session before the flush, with what it cascades to.
    if (status === "transient" && !world.rows.has(serial) && world.hasDoomed) return;
    same(status, world.rows.has(serial) ? "persistent" : "pending", serial, "status");
    same(object.constructor.name, entry.kind.name, serial, "class");
    const { kind, key, score, notes, code, handle, own } = entry;
    const row = this.stored.get(serial)?.row;
    const shows = (name: string, expected: unknown): void => {
      if (Object.hasOwn(object, name)) same(object[name], expected, serial, name);
    };
    const { id = row ? Number(row.id) : null, part } = keyValues(kind, key);
    shows("id", id);
    shows("part", part);
    shows("score", score);
    shows("code", code);
    shows("handle", handle);
    shows(ownColumn(kind), own);
    if (row?.version) shows("version", Number(row.version));
    if (Object.hasOwn(object, "notes")) same(object.notes.join(), notes.join(), serial, "notes");
    if (row) for (const name of keyColumns(kind)) assert.ok(Object.hasOwn(object, name), "a key is not loaded");
    if (!entry.doomed) for (const link of world.blueprint.links) this.checkLink(serial, object, link, row);
  }

  private checkLink(serial: number, object, link: Link, row: Stored["row"] | undefined): void {
    const { world, stage } = this;
    const { kind, parents } = world.get(serial);
    const { related, assigned, unseen, rekeyed } = stage.unflushed;
    if (
      row &&
      link.shape !== "through" &&
      isA(kind, link.child) &&
      !related.has(link) &&
      !assigned.has(link) &&
      !rekeyed
    ) {
      for (const name of parentColumns(link))
        if (Object.hasOwn(object, name))
          same(object[name] === null ? null : String(object[name]), row[name], serial, name);
    }
    if (stage.lagging.has(link) || unseen.has(link)) return;
    if (isA(kind, link.parent)) this.checkMembers(serial, object, listOf(link), world.children(link, serial));
    if (isA(kind, link.child)) this.checkMembers(serial, object, link.name, parents[link.name]);
  }

  /** As in SQLAlchemy, a deleted object stays in the relationships that hold it until they are loaded again. */
  private checkMembers(serial: number, object, key: string, expected: number[]): void {
    if (!Object.hasOwn(object, key)) return;
    const { world, stage } = this;
    const shown = object[key] ?? [];
    const held = (Array.isArray(shown) ? [...shown] : [shown]).filter(
      (member) => !["deleted", "detached"].includes(inspect(member).status),
    );
    const counts = (member: number): boolean => {
      const entry = world.objects.get(member);
      return !world.neverStored.has(member) && !entry?.doomed && !(stage.filtered && entry?.hidden);
    };
    const found = held.map((member) => stage.objects.indexOf(member)).filter(counts);
    same(ascending(found).join(), ascending(expected.filter(counts)).join(), serial, key);
  }
}

export async function agreesWithModel(site: Site, { opening, choices, options }: History): Promise<void> {
  await site.rows.empty(site.engine);
  const trial = new Trial(new Stage(site, options));
  try {
    for (const numbers of opening) await trial.take(["add", ...numbers]);
    if (site.mapping.criteria.length > 0 || opening.length % 2 === 0) await trial.take(["reopen", 0, 0, 0]);
    trial.stage.filtered = true;
    for (const choice of choices) await trial.take(choice);
    await trial.take(["commit", 0, 0, 0]);
  } catch (cause) {
    throw trial.stage.failure(cause);
  } finally {
    await trial.stage.session.close();
  }
}
