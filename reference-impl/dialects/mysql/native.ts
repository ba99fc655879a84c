// What we use of mysql2's callback interface, declared here so that its types stay out of ours.
import { exactInteger, type DriverValue } from "../../adapter-kit.js";

export interface MysqlModule {
  createConnection(config: object): MysqlClient;
  readonly authPlugins?: Readonly<Record<"caching_sha2_password" | "sha256_password", (options: object) => unknown>>;
  readonly ConnectionConfig?: new (options: object) => object;
  readonly TypedParameter?: { LONGLONG(value: number | bigint): unknown };
}

export interface Field {
  readonly name: string;
  readonly columnType: number;
  readonly decimals: number;
}

export interface OkPacket {
  readonly affectedRows: number | string;
  readonly insertId: number | string;
  /** Flags, which tell whether a transaction is open. */
  readonly serverStatus?: number;
}

export type Callback = (error: Error | null, outcome: unknown, fields?: unknown[]) => void;

export interface Command {
  on(event: "fields", listener: (fields: Field[] | undefined) => void): unknown;
  on(event: "result", listener: (row: unknown) => void): unknown;
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "end", listener: () => void): unknown;
  emit(event: "result"): unknown;
}

export interface MysqlClient {
  readonly threadId: number;
  readonly stream: { destroy(): void; ref(): void; unref(): void };
  connect(callback: (error: Error | null) => void): void;
  query(sql: string, callback?: Callback): Command;
  execute(sql: string, values: readonly unknown[], callback?: Callback): Command;
  execute(statement: { sql: string; values: readonly unknown[] }): Command;
  unprepare(sql: string): unknown;
  pause(): void;
  resume(): void;
  end(callback: () => void): void;
  on(event: "error" | "end", listener: (error?: Error) => void): unknown;
}

/** mysql2 sends a bigint as text and a number as a DOUBLE, and the server compares and adds both as floats. */
export function needsType(value: DriverValue): value is number | bigint {
  if (typeof value === "bigint") return BigInt.asIntN(64, value) === value;
  return typeof value === "number" && Math.abs(value) >= 1e15 && Number.isSafeInteger(value);
}

const LONGLONG = 8;

/** mysql2 gives a 64-bit integer as a string when no number can hold it. This makes those bigints, in place. */
export function withBigints(rows: unknown[][], fields: readonly Field[]): unknown[][] {
  for (let index = 0; index < fields.length; index++) {
    if (fields[index].columnType !== LONGLONG) continue;
    for (const row of rows) {
      const value = row[index] as string | number | null;
      // An older mysql2 gives a number whenever that prints as the same digits.
      if (value !== null && !Number.isSafeInteger(value)) row[index] = exactInteger(String(value));
    }
  }
  return rows;
}
