import { ArgumentError, ConnectOptions, TLS_OPTIONS, type DatabaseUrl, type DriverOptions } from "../../adapter-kit.js";
import { readSecurity, SECURITY_OPTIONS, type Security } from "./security.js";

export const POSTGRESQL_OPTIONS = {
  host: "The host, or the directory of the server's socket.",
  port: "The port.",
  user: "The user.",
  password: "The password. In connectArgs it may be a function, which is called for each new connection.",
  application_name: "The name that the server shows for these connections.",
  search_path: "The schemas in which names are looked up, separated by commas.",
  options: "Settings for each session, such as -c work_mem=64MB.",
  connect_timeout: "Seconds allowed for opening a connection.",
  statement_timeout: "Milliseconds after which the server cancels a statement.",
  lock_timeout: "Milliseconds that a statement may wait for a lock.",
  idle_in_transaction_session_timeout: "Milliseconds after which the server closes an idle transaction's connection.",
  statement_cache_size: "Named statements kept by each connection. The default is 200, or 0 behind a pooler.",
  pooler: "transaction, when the URL leads to a pooler in transaction mode, such as PgBouncer. Otherwise session.",
  pgbouncer: "Prisma's true for pooler=transaction.",
  schema: "Prisma's name for a search_path of one schema.",
  dbname: "The database.",
  fallback_application_name: "The application_name, unless that or PGAPPNAME gives one.",
  client_encoding: "Only UTF8, which is the default.",
  keepalives: "Whether TCP probes an idle connection. The default is true.",
  keepalives_idle: "Seconds of silence before the first probe. The default is 60.",
  supa: "A label that Supabase adds to some URLs. It means nothing to a client.",
  ...TLS_OPTIONS,
  ...ConnectOptions.MORE_TLS,
  ...SECURITY_OPTIONS,
  ...ConnectOptions.FOR_ENGINE,
} as const;

const ADVICE = {
  currentSchema: "Write search_path.",
  database: "Write dbname, or put the name after the host.",
  username: "Write user.",
  socket: "Write host, with the directory of the socket.",
  sslca: "Write sslrootcert.",
  requiressl: "Write sslmode=require.",
  timezone: "Leave it out: each session is set to UTC, and a Date is an instant.",
  max_idle_connection_lifetime: "Write max_connection_lifetime, or give the engine poolPrePing.",
};

/** The addresses at which Supabase, Neon and PlanetScale document a pooler in transaction mode. */
const HOSTED_POOLER = /\.supabase\.com?:6543$|^[^.]*-pooler\..*\.neon\.tech:\d+$|\.psdb\.cloud:6432$/i;

export interface PostgresqlSettings extends Security {
  /** Fields for pg's Client, which never sees the URL: its own parser would override them. */
  readonly client: Readonly<Record<string, unknown>>;
  readonly pooled: boolean;
  readonly searchPath: string | undefined;
  /** Behind a pooler, the schema that must already be the default. */
  readonly expectedSchema: string | undefined;
  readonly statementCacheSize: number;
  readonly connectTimeout: number;
}

export function readPostgresqlSettings(url: DatabaseUrl, driverOptions: DriverOptions): PostgresqlSettings {
  const options = new ConnectOptions(url, driverOptions, POSTGRESQL_OPTIONS, ADVICE);
  const password = options.value("password");
  const port = options.count("port") ?? url.port;
  if (port !== undefined && (port < 1 || port > 65_535)) throw new ArgumentError("A port is from 1 to 65535.");
  const connectTimeout = (options.count("connect_timeout") ?? 0) * 1000 || driverOptions.connectTimeout;
  const host = options.text("host") ?? url.host;
  const [pooler, pgbouncer] = [options.choice("pooler", ["transaction", "session"]), options.flag("pgbouncer")];
  const pooled =
    pooler === undefined ? (pgbouncer ?? HOSTED_POOLER.test(`${host}:${port ?? 5432}`)) : pooler === "transaction";
  if (pooled !== (pgbouncer ?? pooled))
    throw new ArgumentError("pooler and pgbouncer contradict each other. Give one.");
  const schema = options.text("schema");
  if (schema !== undefined && options.text("search_path") !== undefined) {
    throw new ArgumentError("schema and search_path set the same thing. Give one.");
  }
  options.choice("client_encoding", ["utf8", "utf-8"]);
  if (pooled && options.text("search_path") !== undefined) {
    throw new ArgumentError(
      "Behind a pooler, search_path would not follow the connection. Set it with ALTER ROLE or ALTER DATABASE.",
    );
  }
  return {
    client: {
      host,
      port,
      user: options.text("user") ?? url.username,
      password: typeof password === "function" ? password : (options.text("password") ?? url.password),
      database: options.text("dbname") ?? url.database,
      application_name: options.text("application_name"),
      fallback_application_name: options.text("fallback_application_name"),
      client_encoding: "utf8",
      options: options.text("options"),
      statement_timeout: options.count("statement_timeout"),
      lock_timeout: options.count("lock_timeout"),
      idle_in_transaction_session_timeout: options.count("idle_in_transaction_session_timeout"),
      connectionTimeoutMillis: Number.isFinite(connectTimeout) ? connectTimeout : 0,
      keepAlive: options.flag("keepalives") ?? true,
      keepAliveInitialDelayMillis: (options.count("keepalives_idle") || 60) * 1000,
    },
    ...readSecurity(options as ConnectOptions),
    pooled,
    searchPath: schema === undefined || pooled ? options.text("search_path") : `"${schema.replaceAll('"', '""')}"`,
    expectedSchema: pooled ? schema : undefined,
    statementCacheSize: options.count("statement_cache_size") ?? (pooled ? 0 : 200),
    connectTimeout,
  };
}
