import { checkChoice, checkCount, checkName, checkOptions } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { Expr } from "../expressions/expr.js";
import { INTEGER } from "../types/sql-type.js";

/** How a sequence or an identity column counts. */
export interface CounterOptions {
  readonly start?: number;
  readonly increment?: number;
  readonly minValue?: number | bigint;
  readonly maxValue?: number | bigint;
  /** How many values a connection takes at a time. */
  readonly cache?: number;
  /** After its last value, it starts again. */
  readonly cycle?: boolean;
}

/** The settings of a sequence. */
export interface SequenceOptions extends CounterOptions {
  readonly schema?: string;
  /** Bounds its values, where a sequence has a type. The default is "bigint". */
  readonly type?: "smallint" | "integer" | "bigint";
  /** It belongs to the column that draws from it, and is dropped with that. */
  readonly owned?: boolean;
}

export const COUNTER_OPTIONS = ["start", "increment", "minValue", "maxValue", "cache", "cycle"] as const;

export function checkCounter({
  start = 1,
  increment = 1,
  minValue = 1,
  maxValue = 1,
  cache,
  cycle,
}: CounterOptions): void {
  if (![start, increment].every(Number.isSafeInteger)) {
    throw new ArgumentError("A sequence's start and increment must be whole numbers.");
  }
  if (![minValue, maxValue].every((bound) => typeof bound === "bigint" || Number.isSafeInteger(bound))) {
    throw new ArgumentError("A sequence's minValue and maxValue must be whole numbers or bigints.");
  }
  checkCount("A sequence's cache", cache ?? 0);
  checkChoice("cycle", cycle, [true, false]);
}

export function checkSequenceOptions(owner: string, options: SequenceOptions): void {
  checkOptions(owner, options, [...COUNTER_OPTIONS, "schema", "type", "owned"]);
  checkCounter(options);
  checkChoice("type", options.type, ["smallint", "integer", "bigint"]);
  checkChoice("owned", options.owned, [true, false]);
}

/** A named counter, for `generated(sequence)`. A database without sequences ignores it. */
export class Sequence {
  readonly name: string;
  readonly options: SequenceOptions;

  constructor(name: string, options: SequenceOptions = {}) {
    checkSequenceOptions("A sequence", options);
    this.name = checkName("A sequence's name", name);
    this.options = Object.freeze({ ...options });
  }

  get fullName(): string {
    return this.options.schema === undefined ? this.name : `${this.options.schema}.${this.name}`;
  }

  nextValue(): Expr<number> {
    return new Expr({ kind: "nextValue", type: INTEGER, name: this.name, schema: this.options.schema });
  }
}
