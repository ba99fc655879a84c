// The plain model that the session is held to. It knows nothing of the ORM.
import { baseOf, isA, type Blueprint, type Kind, type Link } from "./blueprint.test-helpers.js";

/** One object. Objects name each other by serial number, which is also stored in a column. */
export interface Entry {
  readonly kind: Kind;
  /** Null where the database generates it. */
  key: number | null;
  score: number;
  notes: readonly number[];
  readonly hidden: number;
  code: number | null;
  handle: number | null;
  /** The column that a subclass adds. */
  own: number | null;
  /** By the link's name. Only a link table gives more than one. */
  readonly parents: Record<string, number[]>;
  doomed?: boolean;
  /** The links with delete-orphan in which it has lost a parent since the last flush. */
  left?: readonly Link[];
}

export type Entries = Map<number, Entry>;

const copyOf = (entries: Entries): Entries =>
  new Map([...entries].map(([serial, entry]) => [serial, { ...entry, parents: { ...entry.parents } }]));

export const ascending = (serials: readonly number[]): number[] => serials.toSorted((a, b) => a - b);

/** A line for each entry, by which two sets of rows are compared. */
export function describeEntries(entries: Entries): string[] {
  return ascending([...entries.keys()]).map((serial) => {
    const { kind, key, score, notes, code, handle, own, parents } = entries.get(serial)!;
    const links = Object.keys(parents)
      .sort()
      .map((name) => `${name}=[${ascending(parents[name])}]`);
    return `o${serial} ${kind.name} key=${key} score=${score} notes=${notes} code=${code} handle=${handle} own=${own} ${links}`;
  });
}

const sameNumbers = (a: readonly number[], b: readonly number[] | undefined): boolean =>
  a.length === b?.length && a.every((each, at) => each === b[at]);

/** A quick way to know that `describeEntries` would agree. */
export function sameEntries(ours: Entries, theirs: Entries): boolean {
  for (const [serial, a] of ours) {
    const b = theirs.get(serial);
    if (a.kind !== b?.kind || a.key !== b.key || a.score !== b.score || a.code !== b.code) return false;
    if (a.handle !== b.handle || a.own !== b.own || !sameNumbers(a.notes, b.notes)) return false;
    for (const name in b.parents)
      if (
        !sameNumbers(
          ascending(b.parents[name]),
          a.parents[name]?.sort((x, y) => x - y),
        )
      )
        return false;
  }
  return ours.size === theirs.size;
}

/** What the objects should show, and what the database should hold. */
export class World {
  rows: Entries;
  /** New objects that a cascade reached before their INSERT. */
  readonly neverStored = new Set<number>();
  /** The rows as they were when the transaction, and each savepoint in it, began. */
  private readonly starts: Entries[];

  constructor(
    readonly blueprint: Blueprint,
    public objects: Entries = new Map(),
  ) {
    this.rows = copyOf(objects);
    this.starts = [this.rows];
  }

  /** Whether the next flush may delete anything. */
  get hasDoomed(): boolean {
    return [...this.objects.values()].some(({ doomed, left }) => doomed || left);
  }

  get(serial: number): Entry {
    return this.objects.get(serial)!;
  }

  /** The objects that the session can see, and that are not marked for deletion. */
  live(kind?: Kind): number[] {
    const serials = [];
    for (const [serial, entry] of this.objects)
      if (!entry.doomed && !entry.hidden && (kind === undefined || isA(entry.kind, kind))) serials.push(serial);
    return ascending(serials);
  }

  children(link: Link, parent: number): number[] {
    const serials = [];
    for (const [serial, { parents }] of this.objects) if (parents[link.name]?.includes(parent)) serials.push(serial);
    return serials;
  }

  /** Whether no object in the same table holds the value, or only one that is marked for deletion. */
  isFree(kind: Kind, field: "key" | "code" | "handle", value: number): boolean {
    for (const entry of this.objects.values())
      if (!entry.doomed && entry[field] === value && baseOf(entry.kind) === baseOf(kind)) return false;
    return true;
  }

  relate(link: Link, parent: number, child: number): void {
    if (link.shape === "one") for (const other of this.children(link, parent)) this.separate(link, parent, other);
    // As in SQLAlchemy, a new orphan is saved after all once any owner takes it.
    if (link.cascade === "orphan" && !this.rows.has(child)) this.get(child).left &&= [link];
    const { parents } = this.get(child);
    const others = link.shape === "through" ? parents[link.name].filter((each) => each !== parent) : [];
    parents[link.name] = [...others, parent];
  }

  separate(link: Link, parent: number, child: number): void {
    const entry = this.get(child);
    entry.parents[link.name] = entry.parents[link.name].filter((each) => each !== parent);
    if (link.cascade === "orphan") entry.left = [...(entry.left ?? []), link];
  }

  flush(): void {
    const doomed = new Set<number>();
    for (const [serial, entry] of this.objects) {
      if (entry.doomed || entry.left?.some(({ name }) => entry.parents[name].length === 0)) doomed.add(serial);
      entry.left = undefined;
    }
    for (const serial of doomed) {
      for (const link of this.blueprint.links) {
        // With delete-orphan, a child that several parents share goes with the last of them.
        for (const child of link.cascade === "none" ? [] : this.children(link, serial))
          if (link.cascade !== "orphan" || this.get(child).parents[link.name].every((each) => doomed.has(each)))
            doomed.add(child);
        if (link.upward) for (const parent of this.get(serial).parents[link.name] ?? []) doomed.add(parent);
      }
    }
    for (const serial of doomed) {
      this.objects.delete(serial);
      if (!this.rows.has(serial)) this.neverStored.add(serial);
    }
    for (const { parents } of doomed.size > 0 ? this.objects.values() : [])
      for (const name in parents) parents[name] = parents[name].filter((parent) => !doomed.has(parent));
    this.rows = copyOf(this.objects);
  }

  beginSavepoint(): void {
    this.flush();
    this.starts.push(this.rows);
  }

  /** Depth 0 is the transaction. */
  commit(depth: number): void {
    this.flush();
    this.starts.length = depth;
    if (depth === 0) this.starts.push(this.rows);
  }

  rollback(depth: number): void {
    this.rows = this.starts[depth];
    this.objects = copyOf(this.rows);
    this.starts.length = Math.max(depth, 1);
  }
}
