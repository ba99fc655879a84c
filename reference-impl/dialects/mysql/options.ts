import {
  ArgumentError,
  ConnectOptions,
  readTls,
  TLS_OPTIONS,
  type DatabaseUrl,
  type DriverOptions,
  type TlsPlan,
} from "../../adapter-kit.js";

export const MYSQL_OPTIONS = {
  socketPath: "The server's socket, in place of a host and a port.",
  user: "The user.",
  password: "The password. In connectArgs it may be a function, which is called for each new connection.",
  application_name: "The program_name that the server shows among a connection's attributes.",
  charset: "Only utf8mb4, which is the default: any other would lose characters.",
  compress: "Whether to compress what is sent and received.",
  connect_timeout: "Seconds allowed for opening a connection.",
  lock_timeout: "Milliseconds that a statement may wait for a lock, rounded up to whole seconds.",
  allowPublicKeyRetrieval: "Lets a login without TLS ask MySQL 8 for its public key, which an impostor could supply.",
  serverPublicKey: "MySQL 8's public key in PEM form, for a login without TLS.",
  consecutive_keys: "Promises that no INSERT ... SELECT or LOAD DATA runs beside yours, so MySQL 8 can batch inserts.",
  causal_reads: "On Galera or group replication, each transaction first waits for all that other nodes have committed.",
  statement_cache_size: "Prepared statements kept by each connection, at least 1. The default is 100.",
  socket: "Prisma's name for socketPath.",
  reconnect: "Only true, as Heroku's add-ons write it: the pool always replaces a lost connection.",
  ...TLS_OPTIONS,
  ...ConnectOptions.MORE_TLS,
  ...ConnectOptions.FOR_ENGINE,
} as const;

const ADVICE = {
  sslca: "Write sslrootcert.",
  tls: "Write sslmode=verify-full.",
  useSSL: "Write sslmode=verify-full, or sslmode=disable.",
  sslidentity: "mysql2 reads no PKCS #12 file. Convert it to PEM, and write sslcert and sslkey.",
  unix_socket: "Write socketPath.",
  username: "Write user.",
  encoding: "Write charset=utf8mb4, or leave it out.",
  schema: "A schema is a database here. Put its name after the host.",
  connectTimeout: "Write connect_timeout, in seconds.",
  timezone: "Leave it out: each session is set to UTC, and a Date is an instant.",
  serverTimezone: "Leave it out: each session is set to UTC, and a Date is an instant.",
  max_idle_connection_lifetime: "Write max_connection_lifetime, or give the engine poolPrePing.",
};

export interface MysqlSettings {
  /** Fields for mysql2, which never sees the URL: that could turn on several statements in one, or turn off FOUND_ROWS. */
  readonly client: Readonly<Record<string, unknown>>;
  readonly password: () => unknown;
  readonly tls: TlsPlan | undefined;
  readonly lockTimeout: number | undefined;
  readonly consecutiveKeys: boolean;
  readonly causalReads: boolean;
}

export function readMysqlSettings(url: DatabaseUrl, driverOptions: DriverOptions): MysqlSettings {
  const options = new ConnectOptions(url, driverOptions, MYSQL_OPTIONS, ADVICE);
  if (options.flag("reconnect") === false) throw new ArgumentError('The option "reconnect" can only be true.');
  options.choice("charset", ["utf8mb4"]);
  const given = options.value("password");
  const fixed = typeof given === "function" ? undefined : (options.text("password") ?? url.password);
  const name = options.text("application_name");
  const connectTimeout = (options.count("connect_timeout") ?? 0) * 1000 || driverOptions.connectTimeout;
  // The server allows some 16,000 prepared statements among all its connections.
  const maxPreparedStatements = options.count("statement_cache_size") ?? 100;
  if (maxPreparedStatements === 0) throw new ArgumentError('The option "statement_cache_size" must be 1 or more.');
  return {
    client: {
      host: url.host,
      port: url.port,
      socketPath: options.text("socketPath") ?? options.text("socket")?.replace(/^\((.*)\)$/, "$1"),
      user: options.text("user") ?? url.username,
      database: url.database,
      connectAttributes: name === undefined ? undefined : { program_name: name },
      compress: options.flag("compress"),
      allowPublicKeyRetrieval: options.flag("allowPublicKeyRetrieval"),
      serverPublicKey: options.text("serverPublicKey"),
      connectTimeout: Number.isFinite(connectTimeout) ? connectTimeout : 0,
      maxPreparedStatements,
      flags: ["FOUND_ROWS", "-LOCAL_FILES"],
      rowsAsArray: true,
      supportBigNumbers: true,
      dateStrings: true,
      jsonStrings: true,
      // Capturing a stack for each statement costs more than the statement, and the engine's errors have their own.
      trace: false,
    },
    password: typeof given === "function" ? (given as () => unknown) : (): string | undefined => fixed,
    tls: readTls(options),
    lockTimeout: options.count("lock_timeout"),
    consecutiveKeys: options.flag("consecutive_keys") ?? false,
    causalReads: options.flag("causal_reads") ?? false,
  };
}
