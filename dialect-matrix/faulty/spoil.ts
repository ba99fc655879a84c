// Ways to give a good dialect one defect.
import type * as kit from "../../reference-impl/adapter.js";
import type { DatabaseName } from "../databases.js";

export type Spoiler = (good: kit.Dialect) => kit.Dialect;
type Connection = kit.DriverConnection;

/** A good adapter with one defect, and the name of a scenario that must fail on it. */
export interface Defect {
  readonly spoiler: Spoiler;
  readonly caughtBy: RegExp;
  /** The default is SQLite. */
  readonly on?: DatabaseName;
}

/** Replaces members of each connection. A member that is set to undefined is taken away. */
export function connections(replace: (inner: Connection) => Partial<Connection>): Spoiler {
  return (good) => ({
    ...good,
    createDriver(url, options) {
      const driver = good.createDriver(url, options);
      return {
        dispose: () => driver.dispose?.(),
        async connect(deadline) {
          const inner = await driver.connect(deadline);
          const replaced = replace(inner);
          return new Proxy(inner, {
            get(_, key) {
              const value: unknown = Reflect.get(key in replaced ? replaced : inner, key);
              return typeof value === "function" && key !== "raw" ? value.bind(inner) : value;
            },
            set: (_, key, value) => Reflect.set(inner, key, value),
          });
        },
      };
    },
  });
}

type Execute = (sql: string, parameters: readonly kit.DriverValue[]) => Promise<kit.DriverResult>;

/** Stands between the engine and every statement. The shortcuts that would go round it are taken away. */
export function statements(wrap: (execute: Execute, inner: Connection) => Execute): Spoiler {
  return connections((inner) => ({
    execute: wrap(async (sql, parameters) => inner.execute(sql, parameters), inner),
    executeMany: undefined,
    lastInsertId: undefined,
  }));
}

export const text = (rewrite: (sql: string) => string): Spoiler =>
  statements((execute) => (sql, parameters) => execute(rewrite(sql), parameters));

export const parameters = (change: (value: kit.DriverValue) => kit.DriverValue): Spoiler =>
  statements((execute) => (sql, values) => execute(sql, values.map(change)));

export const results = (change: (result: kit.DriverResult, sql: string) => Partial<kit.DriverResult>): Spoiler =>
  statements((execute) => async (sql, values) => {
    const result = await execute(sql, values);
    return { ...result, ...change(result, sql) };
  });

export const cells = (change: (value: unknown) => unknown): Spoiler =>
  results(({ rows }) => ({ rows: rows.map((row) => row.map(change)) }));

export const reads = (wrap: (cursor: kit.DriverCursor) => kit.DriverCursor["read"]): Spoiler =>
  connections((inner) => ({
    async openCursor(sql, values) {
      const cursor = await inner.openCursor!(sql, values);
      return {
        get columns() {
          return cursor.columns;
        },
        exclusive: cursor.exclusive,
        read: wrap(cursor),
        close: () => cursor.close(),
      };
    },
  }));

/** Changes the dialect's flavor, and also the one that a connection learns from its server. */
export function flavor(change: (good: kit.SqlFlavor) => Partial<kit.SqlFlavor>): Spoiler {
  const spoiled = new Map<kit.SqlFlavor, kit.SqlFlavor>();
  const spoil = (good: kit.SqlFlavor): kit.SqlFlavor =>
    spoiled.get(good) ?? spoiled.set(good, { ...good, ...change(good) }).get(good)!;
  const refined = connections((inner) => ({ flavor: inner.flavor && spoil(inner.flavor) }));
  return (good) => ({ ...refined(good), flavor: spoil(good.flavor) });
}

export const claims = (capability: kit.Capability): Spoiler =>
  flavor(({ capabilities }) => ({ capabilities: { ...capabilities, [capability]: true } }));

export const codec = (name: kit.TypeName, change: (good: kit.Codec) => Partial<kit.Codec>): Spoiler =>
  flavor((good) => ({
    codec: (type) => (type.name === name ? { ...good.codec(type), ...change(good.codec(type)) } : good.codec(type)),
  }));

export function diagnoses(change: (good: kit.ErrorDiagnosis) => Partial<kit.ErrorDiagnosis>): Spoiler {
  return (good) => ({
    ...good,
    classifyError: (error) => ({ ...good.classifyError(error), ...change(good.classifyError(error)) }),
  });
}

export const mistakes = (kind: kit.ErrorKind, taken: kit.ErrorKind): Spoiler =>
  diagnoses((good) => (good.kind === kind ? { kind: taken } : {}));

export function introspection(change: (table: kit.TableDescription) => Partial<kit.TableDescription>): Spoiler {
  return (good) => ({
    ...good,
    introspector: {
      ...good.introspector,
      describeTables: async (...args) =>
        (await good.introspector.describeTables(...args)).map((table) => ({ ...table, ...change(table) })),
    },
  });
}
