import {
  ArgumentError,
  loadDriver,
  UnsupportedError,
  type DatabaseUrl,
  type Driver,
  type DriverConnection,
  type DriverOptions,
  type SqlFlavor,
} from "../../adapter-kit.js";
import { PostgresqlConnection } from "./connection.js";
import { pooledPostgresqlFlavor, postgresqlFlavor } from "./flavor.js";
import type { PgClient, PgModule } from "./native.js";
import { readPostgresqlSettings, type PostgresqlSettings } from "./options.js";
import { guardLogin } from "./security.js";
import { setUpPostgresqlSession } from "./session.js";
import { surveyed } from "./survey.js";

const CANCEL_TIMEOUT = 5000;
const THIS_MACHINE = /^(\/.*|localhost|127(\.\d+){3}|::1)$/i;

export class PostgresqlDriver implements Driver {
  readonly #settings: PostgresqlSettings;
  readonly #module: unknown;
  /** As the first connection found the database. */
  #flavor: SqlFlavor | undefined;

  constructor(url: DatabaseUrl, options: DriverOptions) {
    this.#settings = readPostgresqlSettings(url, options);
    this.#module = options.module;
  }

  async connect(deadline?: AbortSignal): Promise<DriverConnection> {
    const module = this.#module;
    const pg = await loadDriver<PgModule>("pg", module ? async () => module : undefined);
    const { tls, eitherWay, channelBinding, client } = this.#settings;
    const plain = (): Promise<DriverConnection> => this.#open(pg, false, deadline);
    if (tls === undefined) return plain();
    const anyHost = tls.verifiesHost ? {} : { checkServerIdentity: (): undefined => undefined };
    const encrypted = async (): Promise<DriverConnection> =>
      this.#open(pg, { ...anyHost, ...(await tls.load()) }, deadline);
    if (channelBinding === "require" || !tls.optional) return encrypted();
    if (!eitherWay) return firstOf(encrypted, plain, offersNoTls);
    // Within one machine TLS only costs time, so there it waits for the server to demand it.
    const local = THIS_MACHINE.test(String(client.host ?? (process.env.PGHOST || "localhost")));
    if (local && !process.env.PGSSLROOTCERT) return firstOf(plain, encrypted, isTurnedAway);
    return firstOf(encrypted, plain, (error) => isTurnedAway(error) || failedInTls(error));
  }

  async #open(pg: PgModule, ssl: object | false, deadline: AbortSignal | undefined): Promise<DriverConnection> {
    const { client: fields, statementCacheSize, pooled, direct, channelBinding } = this.#settings;
    const enableChannelBinding = ssl !== false && channelBinding !== "disable";
    const sslnegotiation = direct ? "direct" : "postgres";
    // pg hides the key of the object that it is given, so each client gets a copy.
    const newClient = (): PgClient =>
      new pg.Client({ ...fields, ssl: ssl && { ...ssl }, sslnegotiation, enableChannelBinding });
    const client = newClient();
    if ((direct && client.sslNegotiation !== "direct") || (enableChannelBinding && !client.enableChannelBinding)) {
      const option = direct ? "sslnegotiation=direct" : "channel_binding";
      throw new UnsupportedError(`This version of pg has no ${option}. Leave it out, or run: npm install pg@latest`);
    }
    const connection = new PostgresqlConnection(client, statementCacheSize, () =>
      sendCancel(client, newClient(), ssl !== false, direct),
    );
    const checkLogin = guardLogin(client.connection, this.#settings, ssl !== false);
    deadline?.addEventListener("abort", () => client.connection.stream.destroy());
    try {
      deadline?.throwIfAborted();
      await client.connect();
      checkLogin();
      connection.serverVersion = await setUpPostgresqlSession(connection, this.#settings);
      const flavor = this.#flavor ?? (await surveyed(connection, pooled ? pooledPostgresqlFlavor : postgresqlFlavor));
      connection.flavor = this.#flavor ??= flavor;
      return connection;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }
}

function offersNoTls(error: Error): boolean {
  return /does not support SSL/.test(error.message);
}

/** By a rule of pg_hba.conf, or by a pooler that demands TLS. */
function isTurnedAway(error: Error): boolean {
  const { code } = error as { code?: unknown };
  return (
    code === "28000" || (typeof code === "string" && /^(08P01|XX000)$/.test(code) && /SSL|TLS/.test(error.message))
  );
}

function failedInTls(error: Error): boolean {
  return /SSL|TLS|CERT|SIGNATURE/.test(`${String((error as { code?: unknown }).code)} ${error.message}`);
}

async function firstOf<T>(
  first: () => Promise<T>,
  second: () => Promise<T>,
  goOn: (error: Error) => boolean,
): Promise<T> {
  try {
    return await first();
  } catch (error) {
    if (!(error instanceof Error) || !goOn(error) || error instanceof ArgumentError) throw error;
    return second().catch((later: Error) => {
      throw offersNoTls(later) || (isTurnedAway(later) && !offersNoTls(error)) ? error : later;
    });
  }
}

/**
 * Sends the protocol's cancel request over `messenger`'s socket. Unlike pg_cancel_backend, it needs no login and no
 * free connection slot, and a pooler passes it on. The server hangs up once it has signalled the session.
 */
function sendCancel(target: PgClient, messenger: PgClient, encrypted: boolean, direct: boolean): Promise<void> {
  const wire = messenger.connection;
  return new Promise((resolve, reject) => {
    const finish = (error?: Error): void => {
      clearTimeout(timer);
      wire.stream.destroy();
      if (error === undefined) resolve();
      else reject(error);
    };
    const timer = setTimeout(() => finish(new Error("The server did not take the cancel request.")), CANCEL_TIMEOUT);
    let sent = false;
    const send = (): void => {
      wire.cancel(target.processID, target.secretKey);
      sent = true;
    };
    wire.on("error", (error) => finish(sent ? undefined : error));
    wire.on("end", () => finish());
    if (!direct) wire.on("connect", encrypted ? (): void => wire.requestSsl() : send);
    wire.on("sslconnect", send);
    if (target.host.startsWith("/")) wire.connect(`${target.host}/.s.PGSQL.${target.port}`);
    else wire.connect(target.port, target.host);
  });
}
