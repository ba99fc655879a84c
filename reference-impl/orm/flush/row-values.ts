import { sqlNode } from "../../sql/expressions/operands.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { DECLINED } from "../evaluate/evaluator.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { looseKey } from "../state/key-matching.js";
import type { InstanceState } from "../state/state.js";
import { referencesOf, type Reference } from "./order.js";
import type { Link } from "./parentage.js";
import type { Save } from "./plan.js";
import { clearedBy } from "./shared-columns.js";
import { readStored, rowsByKeys, want } from "./stored-values.js";
import { Claims, type UniqueKey } from "./unique-keys.js";
import type { Writer } from "./writer.js";

/** A row that a flush writes. With no `save` it is deleted. */
export interface Row {
  readonly state: InstanceState;
  readonly save: Save | undefined;
  /** The object that stands for the row before the flush: its own, or a deleted one whose row it takes over. */
  former: InstanceState | undefined;
}

export function linkFor(save: Save | undefined, attribute: ColumnAttribute): Link | undefined {
  return save?.links?.findLast(({ relationship }) => relationship.pairs.some(({ to }) => to === attribute));
}

/** Whether the flush may leave other values in these columns than the row has. */
export function touches({ save }: Pick<Row, "save">, attributes: readonly ColumnAttribute[]): boolean {
  if (save?.earlier === undefined) return true;
  for (let i = 0; i < attributes.length; i++)
    if (save.earlier.has(attributes[i]!) || (save.links !== undefined && linkFor(save, attributes[i]!))) return true;
  return false;
}

export function targetsIn({ mapper }: InstanceState, { targets }: Reference): ColumnAttribute[] | undefined {
  const attributes = targets.flatMap((node) => mapper.attributeOfColumn(node) ?? []);
  return attributes.length === targets.length ? attributes : undefined;
}

type When = "before" | "after";

/** What the rows of a flush hold before it and after it, as far as that can be told in advance. */
export class RowValues {
  readonly claims: Claims;
  readonly #writer: Writer;
  readonly #rows: ReadonlyMap<InstanceState, Row>;
  readonly #read = new Map<InstanceState, Map<ColumnAttribute, unknown>>();
  readonly #wanted = new Map<InstanceState, Set<ColumnAttribute>>();
  readonly #indexes = {
    before: new Map<Reference, Map<unknown, Row>>(),
    after: new Map<Reference, Map<unknown, Row>>(),
  };
  /** Keys may be copied in a circle. */
  readonly #asking = new Set<Row>();

  constructor(writer: Writer, rows: ReadonlyMap<InstanceState, Row>) {
    this.#writer = writer;
    this.#rows = rows;
    this.claims = new Claims(writer.context.flavor);
  }

  /** Has the next `fetch` read those of the columns that the object lacks, or has only stale. */
  need({ former }: Row, attributes: readonly ColumnAttribute[]): void {
    if (former === undefined) return;
    for (const attribute of attributes) {
      if (attribute.identifies || this.#read.get(former)?.has(attribute)) continue;
      if (this.#writer.stored(former, attribute) === undefined || former.isStale(attribute))
        want(this.#wanted, former, attribute);
    }
  }

  async fetch(): Promise<void> {
    const writer = this.#writer;
    const rows = await readStored(writer.context, this.#wanted, (state, attribute) => writer.stored(state, attribute));
    for (const [state, values] of rows) this.#read.set(state, new Map([...(this.#read.get(state) ?? []), ...values]));
    this.#wanted.clear();
    this.#indexes.before.clear();
    this.#indexes.after.clear();
  }

  /** Asks the database which of one model's rows meet the condition of a partial index. */
  async indexed({ table, where }: UniqueKey, rows: readonly Row[]): Promise<Set<Row>> {
    const { key } = rows[0]!.state.mapper.tables.find((mapped) => mapped.table === table)!;
    const columns = key.map(({ node }) => node);
    const keys = rows.map((row) => key.map(({ attribute }) => this.before(row, attribute)));
    const found = await rowsByKeys(this.#writer.context, columns, keys, [], undefined, where);
    const met = new Set(found.map((values) => identityKey(columns, values)));
    return new Set(rows.filter((_, i) => met.has(identityKey(columns, keys[i]!))));
  }

  before({ former }: Row, attribute: ColumnAttribute): unknown {
    if (former === undefined) return undefined;
    const read = this.#read.get(former);
    return read?.has(attribute) ? read.get(attribute) : this.#writer.stored(former, attribute);
  }

  /** `before`, with a foreign key as it will be once it has followed its parent's change of key. */
  carried(row: Row, attribute: ColumnAttribute): unknown {
    for (const reference of referencesOf(row.state.mapper)) {
      const at = reference.attributes.indexOf(attribute);
      const parent = at === -1 ? undefined : this.parentOf(row, reference, "before");
      if (parent?.save?.earlier === undefined) continue;
      const targets = targetsIn(parent.state, reference)!;
      if (touches(parent, targets)) return this.#from(parent, targets[at]!);
    }
    return this.before(row, attribute);
  }

  /** Undefined for a value that is yet to be generated, and `DECLINED` for one that only the database knows. */
  after(row: Row, attribute: ColumnAttribute): unknown {
    const { state, save } = row;
    const link = linkFor(save, attribute);
    if (
      link?.parent === null &&
      attribute.column?.nullable &&
      clearedBy(link.relationship, state.mapper).includes(attribute)
    )
      return null;
    if (link?.parent) {
      const { from } = link.relationship.pairs.find(({ to }) => to === attribute)!;
      const parent = this.#rows.get(link.parent);
      return parent === undefined ? link.parent.values[from.key] : this.#from(parent, from);
    }
    if (save?.earlier !== undefined && !save.earlier.has(attribute)) return this.carried(row, attribute);
    const value = state.values[attribute.key];
    if (value === undefined) return this.#initial(attribute);
    const node = sqlNode(value);
    return node === undefined
      ? value
      : this.claims.evaluate(node, state.mapper, (each) => this.before(row, each) ?? DECLINED);
  }

  /** The row of this flush that a foreign key refers to by its value. */
  parentOf(row: Row, reference: Reference, when: When): Row | undefined {
    const index = this.#index(reference, when);
    if (index.size === 0) return undefined;
    const values = reference.attributes.map((attribute) => this[when](row, attribute));
    if (values.includes(DECLINED)) return undefined;
    return (
      index.get(identityKey(reference.attributes, values)) ?? index.get(this.#loosely(reference.attributes, values))
    );
  }

  /** Whether the row ends with other values in these columns. */
  changes(row: Row, attributes: readonly ColumnAttribute[]): boolean {
    if (row.save === undefined || row.former === undefined) return true;
    return (
      touches(row, attributes) &&
      attributes.some((each) => {
        const after = this.after(row, each);
        return after === DECLINED || after === undefined || !each.same(this.before(row, each), after);
      })
    );
  }

  #loosely(attributes: readonly ColumnAttribute[], values: readonly unknown[]): IdentityKey | undefined {
    const key = looseKey(attributes, values);
    return typeof key === "string" ? `\0${key}` : undefined;
  }

  #index(reference: Reference, when: When): Map<unknown, Row> {
    let index = this.#indexes[when].get(reference);
    if (index !== undefined) return index;
    this.#indexes[when].set(reference, (index = new Map()));
    for (const row of this.#rows.values()) {
      const targets = (when === "before" ? row.former : row.save) && targetsIn(row.state, reference);
      if (!targets || !touches(row, targets)) continue;
      const values = targets.map((attribute) => this[when](row, attribute));
      if (!values.includes(DECLINED))
        index.set(identityKey(targets, values), row).set(this.#loosely(targets, values), row);
    }
    index.delete(undefined);
    return index;
  }

  #from(parent: Row, attribute: ColumnAttribute): unknown {
    if (this.#asking.has(parent)) return DECLINED;
    this.#asking.add(parent);
    const value = this.after(parent, attribute);
    this.#asking.delete(parent);
    return value;
  }

  #initial({ column }: ColumnAttribute): unknown {
    const { default: given, serverDefault, generated, computed } = column?.settings ?? {};
    if (generated) return undefined;
    const value = given ?? serverDefault;
    // A function is not called twice. A key that it makes is a new one.
    if (typeof value === "function" || sqlNode(value) !== undefined || computed)
      return column!.primaryKey ? undefined : DECLINED;
    return value ?? null;
  }
}
