import { checkCount } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import type { Expression } from "../../sql/expressions/expression.js";
import { ResultClosedError } from "../errors.js";
import type { FieldKey } from "./row.js";
import type { Params } from "../../sql/statements/executable.js";
import type { Row } from "../../sql/statements/row-types.js";
import type { FieldValue, LeadingValue, MappingOf } from "./types.js";
import { resultClosed, single, SKIPPED, View, type ResultShape } from "./view.js";

/** What an insert or an update reports beyond its rows. */
export interface WriteDetails {
  readonly kind: "insert" | "update";
  /** The application's values for each row, by column key. */
  readonly parameters: () => readonly Params[];
  /** Unset unless exactly one row was to be inserted. */
  readonly primaryKey?: readonly unknown[];
  readonly hasDefaults: () => boolean;
}

export interface ResultSource extends ResultShape {
  /** Decoded values, in the order of `fields`. */
  readonly rows: readonly (readonly unknown[])[];
  readonly rowCount?: number;
  readonly write?: WriteDetails;
}

/** Views of one result share their place in it. */
interface Place {
  position: number;
  closed: boolean;
}

/** The rows of a statement, all in memory, so reading them is synchronous. Each row is read once. */
export class Result<R = Row> implements Iterable<R> {
  readonly #source: ResultSource;
  readonly #view: View;
  readonly #place: Place;

  /** @internal */
  constructor(source: ResultSource, view = new View(source), place: Place = { position: 0, closed: false }) {
    this.#source = source;
    this.#view = view;
    this.#place = place;
  }

  /** The rows that a write matched, whether or not they changed. For a select, the rows that it gave. */
  get rowCount(): number {
    return this.#source.rowCount ?? this.#source.rows.length;
  }

  /** False for a statement such as an update without RETURNING. */
  get returnsRows(): boolean {
    return this.#source.fields.length > 0;
  }

  get closed(): boolean {
    return this.#place.closed;
  }

  /** The key of the one row that `insert()` added, in the order of the table's key. A part that is unknown is null. */
  get insertedPrimaryKey(): readonly unknown[] {
    const key = this.#write("insertedPrimaryKey", "insert").primaryKey;
    if (key !== undefined) return key;
    throw new InvalidRequestError("insertedPrimaryKey is known only when one row was inserted. Use returning().");
  }

  /** The values that `insert()` sent by column key, with computed defaults. For several rows, a list. */
  get lastInsertedParams(): Params | readonly Params[] {
    return oneOrList(this.#write("lastInsertedParams", "insert").parameters());
  }

  /** The values that `update()` set by column key, with those from `onUpdate`. For several parameter sets, a list. */
  get lastUpdatedParams(): Params | readonly Params[] {
    return oneOrList(this.#write("lastUpdatedParams", "update").parameters());
  }

  /** Whether the database worked out a column's value, from a server default or a SQL expression. */
  get lastRowHasDefaults(): boolean {
    return this.#write("lastRowHasDefaults", this.#source.write?.kind ?? "insert").hasDefaults();
  }

  /** @internal */
  get fields(): ResultShape["fields"] {
    return this.#view.fields;
  }

  /** The names of the fields. */
  keys(): string[] {
    return this.#view.fields.map(({ name }) => name);
  }

  /** All the rows that are left. */
  all(): R[] {
    return this.#take(Infinity);
  }

  /** The next row, or null at the end. */
  fetchOne(): R | null {
    return this.#take(1)[0] ?? null;
  }

  /** The next `size` rows, or fewer at the end. The default is the size given to `yieldPer`, or else all. */
  fetchMany(size?: number): R[] {
    return this.#take(this.#batchSize(size));
  }

  next(): IteratorResult<R, undefined> {
    const items = this.#take(1);
    return items.length === 0 ? { done: true, value: undefined } : { done: false, value: items[0] };
  }

  [Symbol.iterator](): IterableIterator<R> {
    return this;
  }

  /** The rows in batches, none of them empty. */
  *partitions(size?: number): IterableIterator<R[]> {
    const count = this.#batchSize(size);
    for (let batch = this.#take(count); batch.length > 0; batch = this.#take(count)) yield batch;
  }

  /** The first row, or null. It closes the result. */
  first(): R | null {
    return single(this.#takeAndClose(1), false);
  }

  /** The only row. It throws if there is none, or more. */
  one(): R {
    return single(this.#takeAndClose(2), true)!;
  }

  /** The only row, or null. It throws if there are more. */
  oneOrNone(): R | null {
    return single(this.#takeAndClose(2), false);
  }

  /** The leading value of the first row, or null. It closes the result. */
  scalar(): LeadingValue<R> | null {
    return this.#leading(this.first());
  }

  /** The leading value of the only row. It throws if there is none, or more. */
  scalarOne(): LeadingValue<R> {
    return this.#leading(this.one()) as LeadingValue<R>;
  }

  /** The leading value of the only row, or null. It throws if there are more. */
  scalarOneOrNone(): LeadingValue<R> | null {
    return this.#leading(this.oneOrNone());
  }

  /** The same rows, each as the value of one field: by default, the first. */
  scalars(): Result<LeadingValue<R>>;
  scalars<T>(column: Expression<T>): Result<T>;
  scalars<K extends string | number>(key: K): Result<FieldValue<R, K>>;
  scalars(key: FieldKey = 0): unknown {
    this.#checkReturnsRows();
    return new Result(this.#source, this.#view.scalars(key), this.#place);
  }

  /** The same rows, each as a plain object. */
  mappings(): Result<MappingOf<R>> {
    return new Result(this.#source, this.#view.mappings(), this.#place);
  }

  /** The same rows, with these fields in this order. */
  columns(...keys: FieldKey[]): Result {
    return new Result(this.#source, this.#view.columns(keys), this.#place);
  }

  /** Drops the rows that repeat an earlier one, or an earlier one's `key`. */
  unique(key?: (row: R) => unknown): this {
    this.#view.unique(key);
    return this;
  }

  /** Sets the size of a batch, for `partitions` and `fetchMany`. */
  yieldPer(size: number): this {
    this.#view.yieldPer(size);
    return this;
  }

  /** Uses up the result, and gives a function that makes a new result of the same rows at each call. */
  freeze(): () => Result<R> {
    const source = { ...this.#source, rows: this.#drain() };
    const view = this.#view.fresh();
    return () => new Result(source, view.fresh());
  }

  /** Uses up this result and others with the same fields, and gives one result of all their rows. */
  merge(...others: Result<R>[]): Result<R> {
    const parts = [this, ...others];
    const names = (part: Result<R>): string =>
      JSON.stringify([part.#source.fields.map(({ name }) => name), part.keys()]);
    if (!others.every((other) => other instanceof Result && names(other) === names(this))) {
      throw new ArgumentError("merge() takes results that have the same fields as this one.");
    }
    if (parts.some(({ closed }) => closed)) throw resultClosed();
    const rows = parts.flatMap((part) => part.#drain());
    const rowCount = parts.reduce((sum, part) => sum + part.rowCount, 0);
    return new Result({ ...this.#source, rows, rowCount, write: undefined }, this.#view.fresh());
  }

  close(): void {
    this.#place.closed = true;
  }

  #take(count: number): R[] {
    const place = this.#place;
    const view = this.#view;
    if (place.closed) throw resultClosed();
    this.#checkReturnsRows();
    view.checkReadable();
    const { rows } = this.#source;
    const items: R[] = [];
    while (items.length < count && place.position < rows.length) {
      const item = view.convert(rows[place.position++]);
      if (item !== SKIPPED) items.push(item as R);
    }
    return items;
  }

  #takeAndClose(count: number): R[] {
    const items = this.#take(count);
    this.close();
    return items;
  }

  #drain(): ResultSource["rows"] {
    if (this.#place.closed) throw resultClosed();
    const rows = this.#source.rows.slice(this.#place.position);
    this.#place.position += rows.length;
    return rows;
  }

  #leading(item: R | null): LeadingValue<R> | null {
    return item === null ? null : (this.#view.leading(item) as LeadingValue<R>);
  }

  #batchSize(size: number | undefined): number {
    return size === undefined ? (this.#view.batchSize ?? Infinity) : checkCount("A batch's size", size, 1);
  }

  #checkReturnsRows(): void {
    if (this.returnsRows) return;
    throw new ResultClosedError("The statement gives no rows. Read rowCount, or add returning() to it.");
  }

  #write(property: string, kind: WriteDetails["kind"]): WriteDetails {
    const { write } = this.#source;
    if (write?.kind === kind) return write;
    throw new InvalidRequestError(`${property} is known only for a statement that was built with ${kind}().`);
  }
}

function oneOrList(sets: readonly Params[]): Params | readonly Params[] {
  return sets.length === 1 ? sets[0] : sets;
}
