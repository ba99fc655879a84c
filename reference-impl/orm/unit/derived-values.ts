import type { Attribute } from "../attributes/attribute.js";
import type { InstanceState } from "../state/state.js";
import type { UnitOfWork } from "./unit-of-work.js";

/** An attribute whose value was computed from other rows. */
export interface Dependency {
  readonly attribute: Attribute;
  /** The names of the tables that it reads, in lower case. Unset where it may read any. */
  readonly tables: readonly string[] | undefined;
  /** Equal for equal dependencies. */
  readonly key: string;
}

interface Holders {
  readonly dependency: Dependency;
  readonly states: Set<InstanceState>;
  /** A stream's objects hold it too. They are not listed, since that would keep them alive. */
  streamed: boolean;
  sweepAt: number;
}

const FIRST_SWEEP = 1024;
const PLAIN_WRITE = /^\s*(insert|update|delete)\b/i;
const PART_OF_NAME = /[\p{L}\p{N}_$]/u;

function hasName(sql: string, name: string): boolean {
  // A quote in a name is written twice, so only what comes before it is looked for.
  const [start] = name.split(/["`]/);
  if (start !== name) return sql.includes(start);
  for (let at = sql.indexOf(name); at !== -1; at = sql.indexOf(name, at + 1)) {
    if (!PART_OF_NAME.test(sql.charAt(at - 1) + sql.charAt(at + name.length))) return true;
  }
  return false;
}

/**
 * The loaded column properties and query expressions that a write could make wrong. Writes are known by their SQL, so
 * that a flush, a statement, SQL text and a listener's connection all count alike. A value is listed until it is
 * outdated, so a write costs what it outdates and not what is loaded.
 */
export class DerivedValues {
  readonly #unit: UnitOfWork;
  readonly #holders = new Map<string, Holders>();

  constructor(unit: UnitOfWork) {
    this.#unit = unit;
  }

  loaded(state: InstanceState, dependency: Dependency, streamed: boolean): void {
    let holders = this.#holders.get(dependency.key);
    if (holders === undefined)
      this.#holders.set(dependency.key, (holders = { dependency, states: new Set(), streamed, sweepAt: FIRST_SWEEP }));
    const { states } = holders;
    if (streamed) holders.streamed = true;
    else if (states.add(state).size >= holders.sweepAt) {
      for (const each of states) if (each.unit !== this.#unit) states.delete(each);
      holders.sweepAt = Math.max(FIRST_SWEEP, states.size * 2);
    }
  }

  /** Marks stale what a writing statement may bear on. */
  readonly written = (sql: string): void => {
    if (this.#holders.size === 0) return;
    const text = PLAIN_WRITE.test(sql) ? sql.toLowerCase() : undefined;
    for (const [key, { dependency, states, streamed }] of this.#holders) {
      const { attribute, tables } = dependency;
      if (text !== undefined && tables?.some((name) => hasName(text, name)) === false) continue;
      this.#holders.delete(key);
      for (const state of streamed ? [...states, ...this.#unit.identities.all(attribute.mapper)] : states) {
        const holds = state.values[attribute.key] !== undefined && state.mapper.inherits(attribute.mapper);
        if (holds && state.unit === this.#unit) state.markStale(attribute);
      }
    }
  };
}
