// What a sequence can do. Each operation acts on the session and on the model, or does nothing where it cannot apply.
import assert from "node:assert/strict";
import { inspect, joinedLoad, selectInLoad, UniqueViolationError } from "../../reference-impl/index.js";
import type { Entry, Kind } from "./expected.test-helpers.js";
import { MODELS, type Player, type Trial } from "./trial.test-helpers.js";

/** `a`, `b` and `c` choose among whatever there is, so that any sequence is valid and can be shrunk. */
type Operation = (trial: Trial, a: number, b: number, c: number) => unknown;

const KINDS = ["player", "team", "player", "skill"] as const;
const MEMBER_KINDS = { team: "player", player: "skill", skill: "player" } as const;

const pick = <T>(items: readonly T[], choice: number): T | undefined => items[choice % items.length];
const fresh = (kind: Kind, score: number): Entry => ({ kind, score, notes: [], team: null, skills: [], doomed: false });

interface Chosen {
  readonly serial: number;
  readonly object: Player;
  /** A function, since a flush or a rollback may replace the entry. */
  entry(): Entry;
}

/** An operation on one of the live objects that meet a condition. */
function onObject(
  act: (trial: Trial, chosen: Chosen, b: number, c: number) => unknown,
  applies: (trial: Trial, serial: number) => boolean = () => true,
): Operation {
  return (trial, a, b, c) => {
    const { expected, objects } = trial;
    const candidates = expected.live().filter((serial) => applies(trial, serial));
    const serial = pick(candidates, a);
    if (serial === undefined) return undefined;
    return act(trial, { serial, object: objects[serial], entry: () => expected.objects.get(serial)! }, b, c);
  };
}

const isStored = ({ expected }: Trial, serial: number): boolean => expected.rows.has(serial);
const isPlayer = ({ expected }: Trial, serial: number): boolean => expected.objects.get(serial)!.kind === "player";

async function flush({ session, expected, story }: Trial): Promise<void> {
  story.push("await session.flush()");
  await session.flush();
  expected.flush();
}

/** For a statement that is about to flush by itself, unless the session is told not to. */
async function flushUnlessAutomatic(trial: Trial): Promise<void> {
  if (trial.options.autoflush === false) await flush(trial);
}

async function end(trial: Trial, verb: "commit" | "rollback", depth: number): Promise<void> {
  const { session, expected, savepoints, story } = trial;
  story.push(`await ${depth === 0 ? "session" : `savepoint${depth}`}.${verb}()`);
  await (depth === 0 ? session : savepoints[depth - 1])[verb]();
  savepoints.length = Math.max(depth - 1, 0);
  expected[verb === "commit" ? "commit" : "rollBack"](depth);
}

function endSavepoint(verb: "commit" | "rollback"): Operation {
  return (trial, a) =>
    trial.savepoints.length > 0 && end(trial, verb, trial.savepoints.length - (a % trial.savepoints.length));
}

export const OPERATIONS = {
  add({ session, expected, objects, story }, a, score) {
    const [kind, serial] = [pick(KINDS, a)!, objects.length];
    story.push(`o${serial} = session.add(new ${MODELS[kind].name}({ score: ${score} }))`);
    objects.push(session.add(new MODELS[kind]({ serial, score, notes: [] })));
    expected.objects.set(serial, fresh(kind, score));
  },

  /** What a rollback made transient is given all its values anew, and added again. */
  addAgain({ session, expected, objects, story }, a, score) {
    const transient = objects.filter((each) => inspect(each).status === "transient");
    const object = pick(transient, a);
    if (object === undefined) return;
    const [kind, serial] = [KINDS.find((each) => object instanceof MODELS[each])!, objects.indexOf(object)];
    story.push(`session.add(o${serial}.$set({ score: ${score}, list: [], team: null }))`);
    session.add(object.$set({ score, notes: [], list: [], ...(kind === "player" && { team: null }) }));
    expected.objects.set(serial, fresh(kind, score));
  },

  assign: onObject(({ story }, { serial, object, entry }, score) => {
    story.push(`o${serial}.score = ${score}`);
    object.score = entry().score = score;
  }),

  changeInPlace: onObject(async ({ story }, { serial, object, entry }, note) => {
    story.push(`(await o${serial}.$load("notes")).push(${note})`);
    (await object.$load("notes")).push(note);
    entry().notes.push(note);
  }),

  setTeam: onObject(({ expected, objects, story }, { serial, object, entry }, b) => {
    const team = pick([...expected.live("team"), null], b) ?? null;
    story.push(`o${serial}.team = ${team === null ? null : `o${team}`}`);
    object.team = team === null ? null : (objects[team] as never);
    entry().team = team;
  }, isPlayer),

  /** Adds a member that is not in a list, or removes one that is, with or without loading the list. */
  toggleMember: onObject(async ({ expected, objects, story }, { serial, object, entry }, b, c) => {
    const member = pick(expected.live(MEMBER_KINDS[entry().kind]), b);
    if (member === undefined) return;
    const [other, joins, loads] = [objects[member] as never, !expected.members(serial).includes(member), c % 2 === 0];
    const owner = loads
      ? `(await o${serial}.$load("list")).${joins ? "push" : "remove"}(`
      : `o${serial}.$${joins ? "add" : "remove"}("list", `;
    story.push(`${owner}o${member})`);
    const list = loads ? await object.$load("list") : undefined;
    if (list === undefined) object[joins ? "$add" : "$remove"]("list", other);
    else if (joins) list.push(other);
    else list.splice(list.indexOf(other), 1);
    expected.relate(serial, member, joins);
  }),

  /** A list that is not loaded, or is stale, learns at the flush which members have left. */
  replaceList: onObject(async (trial, { serial, object, entry }, b, c) => {
    const { expected, objects, story } = trial;
    const members = expected.live(MEMBER_KINDS[entry().kind]).filter((_, at) => (b >> (at % 4)) & 1);
    const loads = c % 2 === 0;
    if (loads) story.push(`await o${serial}.$load("list")`);
    if (loads) await object.$load("list");
    story.push(`o${serial}.list = [${members.map((each) => `o${each}`).join(", ")}]`);
    object.list = members.map((member) => objects[member] as never);
    for (const member of expected.members(serial)) expected.relate(serial, member, false);
    for (const member of members) expected.relate(serial, member, true);
    if (!loads) await flush(trial);
  }),

  delete: onObject(({ session, story }, { serial, object, entry }) => {
    story.push(`session.delete(o${serial})`);
    session.delete(object);
    entry().doomed = true;
  }, isStored),

  flush,

  async failingFlush(trial, a) {
    const { session, savepoints, story } = trial;
    const Model = MODELS[pick(KINDS, a)!];
    story.push(`await caught(session.flush()) // with two new ${Model.name}s of one serial`);
    session.addAll([0, 1].map((score) => new Model({ serial: -1, score, notes: [] })));
    await assert.rejects(session.flush(), UniqueViolationError);
    await end(trial, "rollback", savepoints.length);
  },

  async bulkUpdate(trial, a, limit, c) {
    const { session, expected, story } = trial;
    await flushUnlessAutomatic(trial);
    const [kind, synchronize] = [pick(KINDS, a)!, pick(["evaluate", "fetch"] as const, c)!];
    const Model = MODELS[kind];
    story.push(`await session.query(${Model.name}).filter(score <= ${limit}).update(score + 1, "${synchronize}")`);
    const matching = session.query(Model).filter(Model.c.score.le(limit));
    const count = await matching.update({ score: Model.c.score.plus(1) }, { synchronize });
    expected.flush();
    const changed = [...expected.objects.values()].filter((entry) => entry.kind === kind && entry.score <= limit);
    for (const entry of changed) entry.score++;
    expected.flush();
    assert.equal(count, changed.length);
  },

  async query(trial, a, b, c) {
    const { session, expected, objects, story, options } = trial;
    const kind = pick(KINDS, a)!;
    const [Model, load, populates] = [MODELS[kind], pick([undefined, selectInLoad, joinedLoad], b), c % 3 === 2];
    if (populates) await flushUnlessAutomatic(trial);
    story.push(`await session.query(${Model.name}) // ${load?.name ?? ""} ${populates ? "populateExisting" : ""}`);
    const query = session.query(Model).options(...(load ? [load(Model.c.list)] : []));
    const found = await (populates ? query.populateExisting() : query).all();
    if (options.autoflush !== false) expected.flush();
    const stored = [...expected.rows].flatMap(([serial, row]) => (row.kind === kind ? [serial] : []));
    assert.deepEqual(new Set(found.map((each) => objects.indexOf(each))), new Set(stored));
  },

  load: onObject(async ({ story }, { serial, object, entry }, b) => {
    const key = pick(entry().kind === "player" ? ["list", "score", "team"] : ["list", "score"], b) as "list";
    story.push(`await o${serial}.$load("${key}")`);
    await object.$load(key);
  }),

  refresh: onObject(async (trial, { serial, object }) => {
    await flush(trial);
    trial.story.push(`await session.refresh(o${serial})`);
    await trial.session.refresh(object);
  }),

  /** Unflushed changes go with the values. */
  expireColumns: onObject(({ session, expected, story }, { serial, object, entry }) => {
    story.push(`session.expire(o${serial}, ["score", "notes"])`);
    session.expire(object, ["score", "notes"]);
    const { score, notes } = expected.rows.get(serial)!;
    Object.assign(entry(), { score, notes: [...notes] });
  }, isStored),

  /** After a flush, since expiring one side of an unflushed move leaves the other side's change standing. */
  expire: onObject(async (trial, { serial, object }, b) => {
    await flush(trial);
    trial.story.push(b % 2 === 0 ? `session.expire(o${serial})` : "session.expireAll()");
    if (b % 2 === 0) trial.session.expire(object);
    else trial.session.expireAll();
  }),

  async savepoint({ session, expected, savepoints, story }) {
    story.push(`savepoint${savepoints.length + 1} = await session.beginNested()`);
    savepoints.push(await session.beginNested());
    expected.beginSavepoint();
  },

  release: endSavepoint("commit"),
  rollBackSavepoint: endSavepoint("rollback"),
  commit: (trial) => end(trial, "commit", 0),
  rollback: (trial) => end(trial, "rollback", 0),
} satisfies Record<string, Operation>;
