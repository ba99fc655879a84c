import type { DriverValue } from "../../adapter-kit.js";
import type { Wire } from "./native.js";
import { POSTGRESQL_PARSERS } from "./session.js";
import type { NamedStatement, RowShape } from "./statements.js";

const NO_ROWS: RowShape = { columns: Object.freeze([]), parsers: [] };

/**
 * One statement's round trip, as a "submittable" for pg. Unlike pg's own Query it can close named statements, never
 * consults the global type parsers, and always uses the extended protocol, which takes only one statement.
 */
export class Exchange {
  readonly text: string;
  readonly values: readonly unknown[];
  readonly rows: unknown[][] = [];
  shape: RowShape;
  /** The command tag, without its counts. */
  command = "";
  rowCount = 0;
  /** A command to run first, in the same round trip. If it fails, the server skips the statement. */
  preceding: string | undefined;
  readonly #statement: NamedStatement | undefined;
  readonly #closing: string[];
  /** Under pg's name for it, since tracers and pg itself wrap it to learn when a query ends. */
  callback: (error?: Error, result?: unknown) => void;
  #finished = false;

  constructor(
    sql: string,
    parameters: readonly DriverValue[],
    statement: NamedStatement | undefined,
    closing: string[],
    done: (error?: Error) => void,
  ) {
    this.text = sql;
    this.values = parameters.map(toWire);
    this.shape = statement?.shape ?? NO_ROWS;
    this.#statement = statement;
    this.#closing = closing;
    this.callback = done;
  }

  submit(wire: Wire): void {
    const name = this.#statement?.name ?? "";
    const isNew = this.#statement?.shape === undefined;
    wire.stream.cork?.();
    try {
      if (this.preceding !== undefined) {
        wire.parse({ name: "", text: this.preceding });
        wire.bind({ statement: "", values: [] });
        wire.execute({ portal: "" });
      }
      while (this.#closing.length > 0) wire.close({ type: "S", name: this.#closing.pop()! });
      if (isNew) wire.parse({ name, text: this.text });
      wire.bind({ statement: name, values: this.values });
      if (isNew) wire.describe({ type: "P", name: "" });
      wire.execute({ portal: "" });
    } catch (error) {
      process.nextTick(() => this.#finish(error as Error));
    } finally {
      wire.sync();
      wire.stream.uncork?.();
    }
  }

  handleRowDescription({ fields }: { fields: { name: string; dataTypeID: number }[] }): void {
    this.shape = {
      columns: fields.map((field) => field.name),
      parsers: fields.flatMap((field, index) => {
        const parse = POSTGRESQL_PARSERS[field.dataTypeID];
        return parse === undefined ? [] : [{ index, parse }];
      }),
    };
  }

  handleDataRow({ fields }: { fields: unknown[] }): void {
    const { parsers } = this.shape;
    for (let position = 0; position < parsers.length; position++) {
      const { index, parse } = parsers[position];
      if (fields[index] !== null) fields[index] = parse(fields[index] as string);
    }
    this.rows.push(fields);
  }

  handleCommandComplete({ text }: { text: string }): void {
    const space = text.indexOf(" ");
    this.command = space < 0 ? text : text.slice(0, space);
    this.rowCount = Number(text.slice(text.lastIndexOf(" ") + 1)) || 0;
  }

  handleReadyForQuery(): void {
    this.#finish(undefined);
  }

  handleError(error: Error): void {
    this.#finish(error);
  }

  /** The server ignores a Sync during COPY, so it needs another. */
  handleCopyInResponse(wire: Wire): void {
    wire.sendCopyFail("COPY FROM STDIN needs the driver's own connection");
    wire.sync();
  }

  handleCopyData(): void {}
  handleEmptyQuery(): void {
    this.command = "";
  }

  handlePortalSuspended(): void {}

  #finish(error: Error | undefined): void {
    if (this.#finished) return;
    this.#finished = true;
    this.callback(error, this);
  }
}

function toWire(value: DriverValue): string | Buffer | null {
  if (typeof value !== "object") return String(value);
  if (value === null) return null;
  return value instanceof Uint8Array ? toBuffer(value) : arrayLiteral(value);
}

function toBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

const NEEDS_ESCAPE = /["\\]/;

function isPlainText(value: DriverValue): boolean {
  return typeof value === "string" && !NEEDS_ESCAPE.test(value);
}

function arrayLiteral(values: readonly DriverValue[]): string {
  // The usual arrays are joined as they are, with no string made for each item.
  if (values.every((value) => typeof value === "number" || typeof value === "boolean")) return `{${values.join(",")}}`;
  if (values.every(isPlainText)) return `{"${values.join('","')}"}`;
  const items = values.map((value) => {
    if (typeof value === "string") return `"${NEEDS_ESCAPE.test(value) ? value.replace(/["\\]/g, "\\$&") : value}"`;
    if (typeof value !== "object") return value;
    if (value === null) return "NULL";
    return value instanceof Uint8Array ? `"\\\\x${toBuffer(value).toString("hex")}"` : arrayLiteral(value);
  });
  return `{${items.join(",")}}`;
}
