import { listNames } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { MigrationHistoryError, oneLine } from "../errors.js";
import { EMPTY_SCHEMA, firstDifference, type Schema } from "../schema/state.js";
import { checksumOf, type Action } from "./actions.js";
import type { Migration } from "./migration.js";
import { resolveAll } from "./operations.js";

/** A migration at its place in a replay. */
export class Replayed {
  readonly name: string;
  readonly before: Schema;
  readonly after: Schema;
  readonly actions: readonly Action[];
  #checksum: string | undefined;

  constructor({ name, operations }: Migration, before: Schema) {
    this.name = name;
    this.before = before;
    try {
      ({ actions: this.actions, schema: this.after } = resolveAll(before, operations));
    } catch (cause) {
      throw new MigrationHistoryError(`Migration ${name} does not fit the history: ${oneLine(cause)}`, { cause });
    }
  }

  get checksum(): string {
    return (this.#checksum ??= checksumOf(this.actions));
  }
}

function replay(migrations: readonly Migration[], start: Schema): Replayed[] {
  let schema = start;
  return migrations.map((migration) => {
    const replayed = new Replayed(migration, schema);
    schema = replayed.after;
    return replayed;
  });
}

/** Each migration after those that it follows, and each branch to its end before the next one begins. */
function inOrder(migrations: readonly Migration[], earliestFirst: boolean): Migration[] {
  const sorted = migrations.toSorted((a, b) => (a.name < b.name === earliestFirst ? 1 : -1));
  const waiting = new Map(sorted.map((each) => [each, new Set(each.after).size]));
  const followers = new Map(sorted.map(({ name }) => [name, [] as Migration[]]));
  for (const each of sorted) for (const parent of new Set(each.after)) followers.get(parent)!.push(each);
  const ready = sorted.filter(({ after }) => after.length === 0);
  const order: Migration[] = [];
  for (let next = ready.pop(); next !== undefined; next = ready.pop()) {
    order.push(next);
    for (const follower of followers.get(next.name)!) {
      waiting.set(follower, waiting.get(follower)! - 1);
      if (waiting.get(follower) === 0) ready.push(follower);
    }
  }
  return order;
}

/** All the migrations of a project, checked and put in order. */
export class History {
  readonly replayed: readonly Replayed[];
  readonly #byName = new Map<string, Migration>();

  constructor(migrations: readonly Migration[]) {
    const folded = new Set<string>();
    for (const each of migrations) {
      // Some databases would take two names that differ only in case for one.
      if (folded.has(each.name.toLowerCase()))
        throw new MigrationHistoryError(`Two migrations are named ${each.name}. Rename one.`);
      folded.add(each.name.toLowerCase());
      this.#byName.set(each.name, each);
    }
    for (const { name, after } of migrations) {
      const missing = after.find((parent) => !this.#byName.has(parent));
      if (missing === undefined) continue;
      throw new MigrationHistoryError(
        `Migration ${name} follows ${missing}, which is missing. Restore that, or correct its after.`,
      );
    }
    const order = inOrder(migrations, true);
    if (order.length < migrations.length) throw this.#cycle(new Set(order));
    this.replayed = replayBranches(order, inOrder(migrations, false));
  }

  get schema(): Schema {
    return this.replayed.at(-1)?.after ?? EMPTY_SCHEMA;
  }

  /** The migrations that no other follows. */
  get heads(): string[] {
    const followed = new Set([...this.#byName.values()].flatMap(({ after }) => after));
    return this.replayed.map(({ name }) => name).filter((name) => !followed.has(name));
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  /** The migration that a person means: by its whole name, by its number, or by the name without that. */
  find(given: string): string {
    if (this.has(given)) return given;
    const names = [...this.#byName.keys()];
    const found = names.filter((name) => name.replace(/^\d+_/, "") === given || /^\d+/.exec(name)?.[0] === given);
    if (found.length === 1) return found[0];
    if (found.length > 1)
      throw new ArgumentError(`"${given}" could be any of: ${listNames(found)}. Give the whole name.`);
    throw new ArgumentError(`There is no migration "${given}". The latest are: ${listNames(names.slice(-10))}.`);
  }

  /** A migration and all that it follows, however far back. */
  upTo(name: string): Set<string> {
    const met = new Set([name]);
    for (const each of met) for (const parent of this.#byName.get(each)!.after) met.add(parent);
    return met;
  }

  /** The migrations in the order in which one database gets them, which a merged branch makes another than the usual. */
  replayAs(names: readonly string[]): Replayed[] {
    const differs = names.findIndex((name, at) => this.replayed[at]?.name !== name);
    if (differs < 0) return this.replayed.slice(0, names.length);
    const rest = names.slice(differs).map((name) => this.#byName.get(name)!);
    const all = [...this.replayed.slice(0, differs), ...replay(rest, this.replayed[differs].before)];
    const difference =
      all.length === this.replayed.length ? firstDifference(all.at(-1)!.after, this.schema) : undefined;
    if (difference === undefined) return all;
    throw new MigrationHistoryError(
      `This database got ${names[differs]} before ${this.replayed[differs].name}, and in that order the ${difference} ` +
        `comes out otherwise. Take ${names[differs]} down, then migrate up.`,
    );
  }

  #cycle(placed: ReadonlySet<Migration>): MigrationHistoryError {
    const isLeft = (name: string): boolean => !placed.has(this.#byName.get(name)!);
    const path = [[...this.#byName.keys()].find(isLeft)!];
    while (path.indexOf(path.at(-1)!) === path.length - 1)
      path.push(this.#byName.get(path.at(-1)!)!.after.find(isLeft)!);
    const cycle = path.slice(path.indexOf(path.at(-1)!)).join(" follows ");
    return new MigrationHistoryError(`The migrations form a cycle: ${cycle}. Correct the after of one.`);
  }
}

/** Replays one order. Where the other differs, the migrations lie on branches, which must not depend on their order. */
function replayBranches(order: readonly Migration[], other: readonly Migration[]): Replayed[] {
  const all: Replayed[] = [];
  const unmatched = new Set<Migration>();
  for (let end = 1; end <= order.length; end++) {
    for (const each of [order[end - 1], other[end - 1]]) if (!unmatched.delete(each)) unmatched.add(each);
    if (unmatched.size > 0) continue;
    const before = all.at(-1)?.after ?? EMPTY_SCHEMA;
    const [these, those] = [order, other].map((list) => list.slice(all.length, end));
    all.push(...(these.length === 1 ? replay(these, before) : merge(these, those, before)));
  }
  return all;
}

function merge(order: readonly Migration[], other: readonly Migration[], before: Schema): Replayed[] {
  const needsOrder = (reason: string): MigrationHistoryError =>
    new MigrationHistoryError(
      `${order[0].name} and ${other[0].name} begin separate branches, which need an order: ${reason} ` +
        `To run ${other[0].name} later, set its after to ["${order[order.indexOf(other[0]) - 1].name}"].`,
    );
  const [one, another] = [order, other].map((list) => {
    try {
      return replay(list, before);
    } catch (error) {
      throw needsOrder(oneLine(error));
    }
  });
  const changesRows = (action: Action): boolean =>
    action.op === "data" || (action.op === "sql" && action.effect.length === 0);
  const withData = one.find(({ actions }) => actions.some(changesRows));
  if (withData !== undefined) throw needsOrder(`${withData.name} has a data step.`);
  const difference = firstDifference(one.at(-1)!.after, another.at(-1)!.after);
  if (difference !== undefined) throw needsOrder(`both change the ${difference}.`);
  return one;
}
