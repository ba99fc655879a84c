import { AlkahestError, StatementError } from "../errors.js";
import type { DriverValue } from "../flavor.js";
import type { Table } from "../schema/table.js";
import type { BindNode, ExprNode, StatementNode } from "../tree/nodes.js";
import type { Decoder } from "../types/codecs.js";

export interface Field {
  readonly name: string;
  readonly node?: ExprNode;
}

/** Whether every statement with one cache key selects these very nodes. An alias or an expression may be made anew. */
export function areShared(fields: readonly Field[]): boolean {
  return fields.every(({ node }) => node === undefined || (node as { cacheKey?: string }).cacheKey !== undefined);
}

export interface ResultShape {
  readonly fields: readonly Field[];
  /** One for each field; unset where the driver's value is already right. None is given null. */
  readonly decoders: readonly (Decoder | undefined)[];
}

/** A statement as SQL. It serves every statement with the same cache key. */
export interface CompiledSql extends ResultShape {
  readonly sql: string;
  /** It may change data. */
  readonly writes: boolean;
  /** It asks for row locks. */
  readonly locks: boolean;
  /** It fails rather than wait for them. */
  readonly noWait?: boolean;
  /** @internal The table that it writes, unless it is SQL text. */
  readonly table?: Table;
  /** Rows are plain objects, not tuples. */
  readonly shaped: boolean;
  readonly warnings: readonly string[];
  /** The values to send, from the binds of a statement with this key, and named parameters given at execution. */
  parameters(binds: readonly BindNode[], params?: Readonly<Record<string, unknown>>): DriverValue[];
  /**
   * The shape of the rows, given the driver's column names. Only SQL text needs those. With `current`, the
   * fields hold that statement's expressions, and not those of the one that was compiled.
   */
  shape(columns: readonly string[], current?: StatementNode): ResultShape;
}

/** A position among the statement's binds; or the bind itself, where it is the same at every execution. */
export type BindSource = number | BindNode;

/** One placeholder of the SQL. */
export interface Slot {
  readonly source: BindSource;
  /** Set where it carries the values of all these binds, which `encode` is given as an array. */
  readonly sources?: readonly BindSource[];
  /** The `params()` in force there, outermost first. */
  readonly supplies: readonly BindSource[];
  readonly encode: (value: unknown) => DriverValue;
}

type Params = Readonly<Record<string, unknown>> | undefined;

function call(bind: BindNode, compute: () => unknown): unknown {
  try {
    return compute();
  } catch (cause) {
    if (cause instanceof AlkahestError) throw cause;
    throw new StatementError(`The function for ${bind.subject ?? `parameter "${bind.name}"`} threw an error.`, {
      cause,
    });
  }
}

/** The value of a named parameter, or undefined if nothing supplies one. */
export function namedValue(bind: BindNode, suppliers: readonly Params[]): unknown {
  const name = bind.name!;
  const supplier = suppliers.find((each) => each !== undefined && Object.hasOwn(each, name));
  if (supplier !== undefined)
    return bind.derive === undefined ? supplier[name] : call(bind, () => bind.derive!(supplier[name]));
  if (bind.compute === undefined) return bind.value;
  if (bind.compute.length > 0)
    throw new StatementError(`The default of parameter "${name}" must be a function of no arguments.`);
  return call(bind, bind.compute);
}

function bindAt(source: BindSource, binds: readonly BindNode[]): BindNode {
  return typeof source === "number" ? binds[source]! : source;
}

function supplierOf({ name }: BindNode, slot: Slot, binds: readonly BindNode[], params: Params): Params {
  if (name === undefined) return undefined;
  const supplied = slot.supplies.map((source) => bindAt(source, binds).value as Params);
  return [params, ...supplied].find((each) => each !== undefined && Object.hasOwn(each, name));
}

function lateValue(bind: BindNode, supplier: Params): unknown {
  if (bind.name === undefined) return call(bind, bind.compute!);
  const value = namedValue(bind, [supplier]);
  if (value === undefined)
    throw new StatementError(`Parameter "${bind.name}" has no value. Supply it with params({ ${bind.name}: … }).`);
  if (typeof value === "function")
    throw new StatementError(`Parameter "${bind.name}" was given a function. Pass its result.`);
  return value;
}

export function fillSlots(slots: readonly Slot[], binds: readonly BindNode[], params: Params): DriverValue[] {
  const values = new Array<DriverValue>(slots.length);
  // A function is called once for each params() that supplies its bind, however many placeholders that has.
  let computed: Map<BindNode, Map<Params, unknown>> | undefined;
  for (let i = 0; i < slots.length; i++) {
    const slot = slots[i]!;
    const bind = bindAt(slot.source, binds);
    if (slot.sources !== undefined) values[i] = slot.encode(slot.sources.map((source) => bindAt(source, binds).value));
    else if (bind.name === undefined && bind.compute === undefined) values[i] = slot.encode(bind.value);
    else {
      const supplier = supplierOf(bind, slot, binds, params);
      computed ??= new Map();
      const known = computed.get(bind) ?? computed.set(bind, new Map()).get(bind)!;
      if (!known.has(supplier)) known.set(supplier, lateValue(bind, supplier));
      values[i] = slot.encode(known.get(supplier));
    }
  }
  return values;
}
