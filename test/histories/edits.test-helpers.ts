// Changes to objects, which a flush then writes.
import { inspect } from "../../reference-impl/index.js";
import { baseOf, hasHandle, isA, lineage, tableOf, type Kind, type Link } from "./blueprint.test-helpers.js";
import { keyValues, ownColumn, parentColumns, targetColumns } from "./mapping.test-helpers.js";
import { pick, relationshipsOf, type Operation, type Stage, type Step } from "./stage.test-helpers.js";
import type { Entry, World } from "./world.test-helpers.js";

const VALUES = Array.from({ length: 40 }, (_, value) => value);
/** A new orphan leaves the session before the flush. */
const isPending = (object): boolean => ["pending", "transient"].includes(inspect(object).status);

/** One of the lowest free values, so that those which were just given up are taken again. */
export function freeValue(world: World, kind: Kind, field: "key" | "code" | "handle", choice: number): number {
  let skipped = choice % 2;
  return VALUES.find((value) => world.isFree(kind, field, value) && skipped-- === 0)!;
}

export function newEntry(world: World, kind: Kind, b: number, hidden = 0): Entry {
  const links = world.blueprint.links.filter((link) => isA(kind, link.child));
  return {
    kind,
    key: kind.family.key === "generated" ? null : freeValue(world, kind, "key", b),
    score: b,
    notes: [],
    hidden,
    code: b % 3 === 0 ? null : freeValue(world, kind, "code", b),
    handle: hasHandle(world.blueprint, kind) ? freeValue(world, kind, "handle", b) : null,
    own: kind.parent ? b : null,
    parents: Object.fromEntries(links.map(({ name }) => [name, []])),
  };
}

export function columnsOf(serial: number, { kind, key, score, hidden, code, handle, own }: Entry) {
  const owns = lineage(kind).flatMap((each) => (each.parent ? [[ownColumn(each), own]] : []));
  const values = { ...keyValues(kind, key), serial, score, notes: [], hidden, code, ...Object.fromEntries(owns) };
  return handle === null ? values : { ...values, handle };
}

/** A hidden child is not displaced by one that can be seen, so its place is not offered. */
const hasRoom = (world: World, link: Link, parent: number): boolean =>
  link.shape !== "one" || world.children(link, parent).every((child) => !world.get(child).hidden);

/** Whether one that never had a parent is an orphan on leaving its first would depend on when the flush came. */
function mayGetParent(world: World, link: Link, child: number): boolean {
  const { parents, left } = world.get(child);
  // A new orphan that another owner saved would lack a key that cannot be null.
  if (left?.some((other) => other !== link && other.required && parents[other.name].length === 0)) return false;
  return link.cascade !== "orphan" || parents[link.name].length > 0 || left?.includes(link) === true;
}

function changeList(owner, key: string, member, joins: boolean, inPlace: boolean): void {
  const list = inPlace && Object.hasOwn(owner, key) ? owner[key] : undefined;
  if (list === undefined || list.includes(member) === joins) owner[joins ? "$add" : "$remove"](key, member);
  else if (joins) list.push(member);
  else list.splice(list.indexOf(member), 1);
}

function noteChange({ unflushed }: Stage, link: Link, seenAtOnce: boolean): void {
  unflushed.related.add(link);
  if (link.uniqueKey) unflushed.takes++;
  if (!seenAtOnce || link.sides !== "both" || link.shape === "one") unflushed.unseen.add(link);
}

/** Joins or parts two objects, from whichever side the link has and `choice` prefers. */
function linking(link: Link, parent: number, child: number, joins: boolean, choice: number): Step {
  const fromParent = link.sides === "parent" || (link.sides === "both" && choice % 2 === 0);
  const [owner, key, member] = fromParent ? [parent, `${link.name}s`, child] : [child, link.name, parent];
  const isList = link.shape === "through" || (fromParent && link.shape === "many");
  return {
    text: isList
      ? `o${owner}.${key} ${joins ? "gains" : "loses"} o${member}`
      : `o${owner}.${key} = ${joins ? `o${member}` : null}`,
    needsFlush: ({ unflushed }) => unflushed.assigned.has(link),
    run(stage) {
      const { objects } = stage;
      noteChange(stage, link, true);
      if (isList) changeList(objects[owner], key, objects[member], joins, choice % 3 > 0);
      else objects[owner][key] = joins ? objects[member] : null;
    },
    expect: (world) => world[joins ? "relate" : "separate"](link, parent, child),
  };
}

/** Steps that give a new object its parents, or nothing if it needs one that is not to be had. */
function parentsFor(world: World, kind: Kind, serial: number, b: number, c: number): Step[] | undefined {
  const steps = [];
  for (const [at, link] of world.blueprint.links.entries()) {
    if (!isA(kind, link.child)) continue;
    const parent = pick(
      world.live(link.parent).filter((each) => hasRoom(world, link, each)),
      c + at,
    );
    if (parent === undefined && link.required) return undefined;
    if (parent !== undefined && (link.cascade === "orphan" || (b + at) % 3 > 0))
      steps.push(linking(link, parent, serial, true, b + c));
  }
  return steps;
}

/**
 * A foreign key that was assigned by hand would mean a key's new holder. And that one takes over a deleted holder's
 * row, so an ON DELETE rule that no list stands in for would not run.
 */
function reuseIsDoubtful(stage: Stage): boolean {
  const { unflushed, session } = stage;
  return unflushed.assigned.size > 0 || (session.deleted.length + unflushed.related.size > 0 && reliesOnRules(stage));
}

const reliesOnRules = ({ site }: Stage): boolean => site.blueprint.links.some(({ sides }) => sides === "child");

function adding(
  world: World,
  serial: number,
  entry: Entry,
  b: number,
  c: number,
  make,
  isNew = true,
): Step | undefined {
  const steps = parentsFor(world, entry.kind, serial, b, c);
  if (steps === undefined) return undefined;
  const values = columnsOf(serial, entry);
  // One that is used again may have left an owner, and is an orphan until it is added by name.
  const mayBeOrphan =
    !isNew && world.blueprint.links.some((link) => link.cascade === "orphan" && isA(entry.kind, link.child));
  const cascades = steps.length > 0 && c % 2 === 0 && !mayBeOrphan;
  return {
    text: [
      `o${serial} = ${entry.kind.name} ${JSON.stringify({ ...values, serial: undefined, notes: undefined })}`,
      ...steps.map(({ text }) => text),
    ].join("; "),
    needsFlush: (stage) =>
      ((entry.key ?? entry.handle) !== null && reuseIsDoubtful(stage)) || steps.some((step) => step.needsFlush!(stage)),
    run(stage) {
      const object = (stage.objects[serial] = make(stage, { ...values, notes: [] }));
      stage.kinds[serial] = entry.kind;
      stage.unflushed.takes++;
      if (!cascades) stage.session.add(object);
      for (const step of steps) step.run(stage);
      if (!stage.session.has(object)) stage.session.add(object);
    },
    expect(expected) {
      expected.objects.set(serial, entry);
      for (const step of steps) step.expect!(expected);
    },
  };
}

/** An operation on one of the live objects. */
export function onObject(
  make: (world: World, stage: Stage, serial: number, b: number, c: number) => Step | undefined | false,
): Operation {
  return (world, stage, a, b, c) => {
    const serial = pick(world.live(), a);
    return serial !== undefined && make(world, stage, serial, b, c);
  };
}

function assigning(serial: number, values: object, changes: Partial<Entry>, more: Partial<Step> = {}): Step {
  return {
    text: `o${serial}.$set(${JSON.stringify(values)})`,
    ...more,
    run(stage) {
      Object.assign(stage.objects[serial], values);
      more.run?.(stage);
    },
    expect: (world) => void Object.assign(world.get(serial), changes),
  };
}

/** For a change to columns that other rows refer to. */
const REKEYING: Partial<Step> = {
  needsFlush: reuseIsDoubtful,
  run({ unflushed }) {
    unflushed.rekeyed = true;
    unflushed.takes++;
  },
};

const mayRekey = (world: World, { site }: Stage, { family }: Kind): boolean =>
  site.cascadesInCircles === "always" ||
  world.blueprint.links
    .filter(({ constrained, parent, child }) => constrained && parent.family === family && child.family === family)
    .every(({ parent }) => site.cascadesInCircles === "directly" && tableOf(parent) === tableOf(baseOf(parent)));

export const EDITS = {
  add(world, stage, a, b, c) {
    const kind = pick(world.blueprint.kinds, a)!;
    const entry = newEntry(world, kind, b, !stage.filtered && kind.family.hides && c % 3 === 0 ? 1 : 0);
    return adding(world, stage.objects.length, entry, b, c, (on, values) => new (on.model(kind))(values));
  },

  assign: onObject((world, _stage, serial, value, c) => {
    const { kind } = world.get(serial);
    if (kind.parent && c % 2 === 0) return assigning(serial, { [ownColumn(kind)]: value }, { own: value });
    return assigning(serial, { score: value }, { score: value });
  }),

  changeCode: onObject((world, _stage, serial, b, c) => {
    const code = c % 4 === 0 ? null : freeValue(world, world.get(serial).kind, "code", b);
    return assigning(serial, { code }, { code }, { run: ({ unflushed }) => unflushed.takes++ });
  }),

  changeKey: onObject((world, stage, serial, b, c) => {
    const { kind, key, handle } = world.get(serial);
    if (!mayRekey(world, stage, kind)) return undefined;
    if (handle !== null && (key === null || c % 2 === 0)) {
      const values = { handle: freeValue(world, kind, "handle", b) };
      return assigning(serial, values, values, REKEYING);
    }
    const free = freeValue(world, kind, "key", b);
    return key !== null && assigning(serial, keyValues(kind, free), { key: free }, REKEYING);
  }),

  changeInPlace: onObject((world, _stage, serial, note) => {
    const notes = [...world.get(serial).notes, note];
    return {
      text: `o${serial}.notes.push(${note})`,
      run({ objects }) {
        if (Object.hasOwn(objects[serial], "notes")) objects[serial].notes.push(note);
        else objects[serial].notes = [...notes];
      },
      expect: (expected) => void (expected.get(serial).notes = notes),
    };
  }),

  relate(world, _stage, a, b, c) {
    const link = pick(world.blueprint.links, a)!;
    const [parent, child] = [pick(world.live(link.parent), b), pick(world.live(link.child), c)];
    if (parent === undefined || child === undefined) return undefined;
    return (
      hasRoom(world, link, parent) && mayGetParent(world, link, child) && linking(link, parent, child, true, a >> 2)
    );
  },

  separate(world, _stage, a, b, c) {
    const link = pick(world.blueprint.links, a)!;
    const child = pick(
      world.live(link.child).filter((each) => world.get(each).parents[link.name].length > 0),
      b,
    );
    const parent = child === undefined ? undefined : pick(world.get(child).parents[link.name], c);
    return parent !== undefined && world.live().includes(parent) && linking(link, parent, child!, false, c);
  },

  replaceList(world, _stage, a, b, c) {
    const link = pick(
      world.blueprint.links.filter(({ shape, sides }) => shape !== "one" && sides !== "child"),
      a,
    );
    if (link === undefined) return undefined;
    const ofChild = link.shape === "through" && link.sides === "both" && a >> 2 === 0;
    const owner = pick(world.live(ofChild ? link.child : link.parent), b);
    if (owner === undefined || (ofChild && !mayGetParent(world, link, owner))) return undefined;
    const members = world
      .live(ofChild ? link.parent : link.child)
      .filter((each, at) => (c >> (at % 4)) & 1 && (ofChild || mayGetParent(world, link, each)));
    const key = ofChild ? link.name : `${link.name}s`;
    const pair = (member: number): [Link, number, number] => (ofChild ? [link, member, owner] : [link, owner, member]);
    return {
      text: `o${owner}.${key} = [${members.map((each) => `o${each}`).join(", ")}]`,
      needsFlush: ({ unflushed }) => unflushed.assigned.has(link),
      run(stage) {
        noteChange(stage, link, false);
        stage.objects[owner][key] = members.map((each) => stage.objects[each]);
      },
      expect(expected) {
        const before = ofChild ? expected.get(owner).parents[link.name] : expected.children(link, owner);
        for (const member of before) if (!expected.get(member).hidden) expected.separate(...pair(member));
        for (const member of members) expected.relate(...pair(member));
      },
    };
  },

  assignForeignKey(world, _stage, a, b, c) {
    const link = pick(
      world.blueprint.links.filter(({ shape }) => shape !== "through"),
      a,
    );
    const child = link && pick(world.live(link.child), b);
    if (link === undefined || child === undefined || !mayGetParent(world, link, child)) return undefined;
    const parents = world
      .live(link.parent)
      .filter((each) => link.shape === "many" || world.children(link, each).length === 0);
    const parent = pick(link.cascade === "orphan" ? parents : [...parents, null], c);
    if (parent === undefined) return undefined;
    return {
      text: `o${child}.${parentColumns(link)} = ${parent === null ? null : `o${parent}.${targetColumns(link)}`}`,
      needsFlush: ({ unflushed, objects }) =>
        unflushed.related.has(link) ||
        unflushed.rekeyed ||
        (parent !== null && (isPending(objects[parent]) || !Object.hasOwn(objects[parent], targetColumns(link)[0]))),
      async run({ objects, unflushed, lagging }) {
        if (parent !== null && link.byHandle && !Object.hasOwn(objects[parent], "handle"))
          await objects[parent].$load("handle");
        const values = targetColumns(link).map((name) => (parent === null ? null : objects[parent][name]));
        parentColumns(link).forEach((name, at) => (objects[child][name] = values[at]));
        unflushed.assigned.add(link);
        if (link.uniqueKey) unflushed.takes++;
        lagging.add(link);
      },
      expect: (expected) => void (expected.get(child).parents[link.name] = parent === null ? [] : [parent]),
    };
  },

  delete: onObject((_world, _stage, serial) => ({
    text: `session.delete(o${serial})`,
    // Its row's key may be a new object's by now.
    needsFlush: (stage) => isPending(stage.objects[serial]) || (stage.unflushed.rekeyed && reliesOnRules(stage)),
    run: ({ session, objects }) => session.delete(objects[serial]),
    expect: (world) => void (world.get(serial).doomed = true),
  })),
} satisfies Record<string, Operation>;

/** What a rollback made transient is given all its values anew, and added again. */
export const addAgain: Operation = (world, stage, a, b, c) => {
  const serials = stage.objects.flatMap((object, serial) =>
    object !== undefined &&
    !world.objects.has(serial) &&
    !world.neverStored.has(serial) &&
    inspect(object).status === "transient"
      ? [serial]
      : [],
  );
  const serial = pick(serials, a);
  if (serial === undefined) return undefined;
  const kind = stage.kinds[serial];
  const emptied = relationshipsOf(world.blueprint, kind).map((key) => {
    const { shape, name } = world.blueprint.links.find((link) => key.startsWith(link.name))!;
    return [key, shape === "through" || (shape === "many" && key !== name) ? [] : null];
  });
  const links = world.blueprint.links.filter((link) => link.shape !== "through" && isA(kind, link.child));
  const keys = links.flatMap((link) => parentColumns(link).map((name) => [name, null]));
  const refill = ({ objects, unflushed }: Stage, values: object): object => {
    for (const link of links) unflushed.related.add(link);
    return Object.assign(objects[serial], values, Object.fromEntries([...keys, ...emptied]));
  };
  return adding(world, serial, newEntry(world, kind, b), b, c, refill, false);
};
