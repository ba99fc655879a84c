import {
  ArgumentError,
  loadDriver,
  type DatabaseUrl,
  type Driver,
  type DriverConnection,
  type DriverOptions,
} from "../../adapter-kit.js";
import { MysqlConnection } from "./connection.js";
import { guardedPlugins, knownFields } from "./login.js";
import type { MysqlClient, MysqlModule } from "./native.js";
import { readMysqlSettings, type MysqlSettings } from "./options.js";
import { SessionSetUp } from "./session.js";

const CANCEL_TIMEOUT = 5000;
const UNKNOWN_THREAD = 1094;
/** mysql2 drops Node's other TLS options without a word. */
const TLS_SETTINGS = "ca cert key passphrase ciphers minVersion maxVersion rejectUnauthorized verifyIdentity".split(
  " ",
);

export class MysqlDriver implements Driver {
  readonly #settings: MysqlSettings;
  readonly #module: unknown;
  readonly #setUp: SessionSetUp;

  constructor(url: DatabaseUrl, options: DriverOptions) {
    this.#settings = readMysqlSettings(url, options);
    this.#module = options.module;
    this.#setUp = new SessionSetUp(this.#settings);
  }

  async connect(deadline?: AbortSignal): Promise<DriverConnection> {
    const connection = await this.#open();
    deadline?.addEventListener("abort", () => void connection.close());
    try {
      deadline?.throwIfAborted();
      connection.prepared.capacity = this.#settings.client.maxPreparedStatements as number;
      return Object.assign(connection, await this.#setUp.run(connection));
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  async #open(): Promise<MysqlConnection> {
    const { tls } = this.#settings;
    if (tls === undefined) return this.#logIn({});
    const given = await tls.load();
    const dropped = Object.keys(given).find((name) => given[name] !== undefined && !TLS_SETTINGS.includes(name));
    if (dropped !== undefined) {
      throw new ArgumentError(`mysql2 would ignore the TLS option "${dropped}". It takes: ${TLS_SETTINGS.join(", ")}.`);
    }
    const ssl = { ...given, verifyIdentity: tls.verifiesHost || given.verifyIdentity === true };
    try {
      return await this.#logIn({ ssl, stream: ssl.verifyIdentity ? await this.#socketNamingItsHost() : undefined });
    } catch (error) {
      if (tls.optional && (error as { code?: unknown }).code === "HANDSHAKE_NO_SSL_SUPPORT") return this.#logIn({});
      throw error;
    }
  }

  async #logIn(transport: object): Promise<MysqlConnection> {
    const given = this.#module;
    const module = await loadDriver<MysqlModule>("mysql2", given ? async () => given : undefined);
    const password = await this.#settings.password();
    const authPlugins = "ssl" in transport ? undefined : guardedPlugins(module, this.#settings.client);
    const client: MysqlClient = module.createConnection({
      ...knownFields(module, this.#settings.client),
      password,
      authPlugins,
      ...transport,
    });
    const connection = new MysqlConnection(client, module, (threadId) => this.#kill(threadId));
    try {
      await new Promise<void>((resolve, reject) => client.connect((error) => (error ? reject(error) : resolve())));
      return connection;
    } catch (error) {
      connection.alive = false;
      await connection.close();
      throw error;
    }
  }

  /** Given an IP address, mysql2 tells TLS no host, and Node would check the certificate against "localhost". */
  async #socketNamingItsHost(): Promise<(() => object) | undefined> {
    const { connect, isIP } = await import("node:net");
    const {
      host,
      port = 3306,
      socketPath,
    } = this.#settings.client as { host?: string; port?: number; socketPath?: string };
    if (host === undefined || socketPath !== undefined || isIP(host) === 0) return undefined;
    return () => Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
  }

  /** From a connection outside the pool, which may have none to spare. */
  async #kill(threadId: number): Promise<void> {
    const messenger = await this.#open();
    const timer = setTimeout(() => void messenger.close(), CANCEL_TIMEOUT);
    try {
      await messenger.execute(`KILL QUERY ${threadId}`, []);
    } catch (error) {
      if ((error as { errno?: unknown }).errno !== UNKNOWN_THREAD) throw error;
    } finally {
      clearTimeout(timer);
      await messenger.close();
    }
  }
}
