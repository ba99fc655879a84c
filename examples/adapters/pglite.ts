// PostgreSQL inside this process, through PGlite: pglite:///folder, or pglite:// for memory
import { resolve } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import {
  ConnectOptions,
  POSTGRESQL_PARSERS,
  POSTGRESQL_SESSION_SETUP,
  postgresqlDialect,
  postgresqlMethods,
  SharedSession,
  type Dialect,
} from "alkahest/adapter";
import { pgliteFlavor } from "./pglite-flavor.js";

const OPTIONS = { busy_timeout: "Milliseconds that a statement waits for another connection. The default is 5000." };

async function open(folder: string | undefined) {
  // The flavor writes and reads the server's text for most types, JSON and dates among them.
  const database = await PGlite.create(folder);
  const textParsers = () => {
    const asText = Object.fromEntries(Object.keys(database.parsers).map((type) => [type, String]));
    return { ...asText, ...POSTGRESQL_PARSERS } as Record<number, (text: string) => unknown>;
  };
  let parsers = textParsers();
  const serializers = { 114: String, 3802: String };
  const methods = postgresqlMethods(async (sql, parameters) => {
    const result = await database.query<unknown[]>(sql, [...parameters], { rowMode: "array", parsers, serializers });
    const { fields, rows, rowCount = 0, command } = result;
    // PGlite can send an array only of a type that it has been told of.
    if (/^\s*CREATE (TYPE|DOMAIN|EXTENSION)\b/i.test(sql))
      parsers = await database.refreshArrayTypes().then(textParsers);
    return { columns: fields.map(({ name }) => name), rows, rowCount, command };
  });
  const { rows } = await methods.execute(`${POSTGRESQL_SESSION_SETUP}, current_setting('server_version')`, []);
  // PGlite has one session, so its connections take turns, a statement or a transaction at a time.
  return new SharedSession({
    ...methods,
    raw: database,
    serverVersion: String(rows[0].at(-1)),
    get alive() {
      return !database.closed;
    },
    inTransaction: () => database.isInTransaction(),
    close: () => database.close(),
  });
}

/** A folder must not be opened twice, so engines on the same one share it. */
const databases = new Map<unknown, { session: Promise<SharedSession>; users: Set<object> }>();

const dialect: Dialect = {
  ...postgresqlDialect,
  name: "pglite",
  aliases: [],
  description: "PostgreSQL inside this process, through PGlite.",
  urlStyle: "file",
  connectArgs: OPTIONS,
  flavor: pgliteFlavor,
  createDriver(url, options) {
    const timeout = new ConnectOptions(url, options, OPTIONS).count("busy_timeout") ?? 5000;
    const folder = url.database && url.database !== ":memory:" ? resolve(url.database) : undefined;
    const user = {};
    const key = folder ?? user;
    return {
      async connect() {
        const database = databases.get(key) ?? { session: open(folder), users: new Set() };
        databases.set(key, database);
        database.users.add(user);
        database.session.catch(() => databases.delete(key));
        return (await database.session).connect(timeout);
      },
      async dispose() {
        const database = databases.get(key);
        if (!database?.users.delete(user) || database.users.size > 0) return;
        databases.delete(key);
        await (await database.session).close();
      },
    };
  },
};

export default dialect;
