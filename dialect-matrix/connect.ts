import type { Dialect, DriverConnection } from "../reference-impl/adapter.js";
import { Connector } from "../reference-impl/engine/connector.js";
import { planHosts } from "../reference-impl/engine/hosts/plan.js";
import { Observer } from "../reference-impl/engine/observer.js";
import { DatabaseUrl } from "../reference-impl/engine/url.js";
import { checkDriver } from "./contract-check.js";

const DRIVER_OPTIONS = { connectArgs: {}, connectTimeout: 10_000 };

export function parseUrl(dialect: Dialect, url: string): DatabaseUrl {
  return DatabaseUrl.parse(url, dialect.urlStyle);
}

export function revealed(url: DatabaseUrl): string {
  return url.toString({ revealPassword: true });
}

/** Of several hosts, the one that an engine would choose. A run stays on it, since locks do not reach across nodes. */
async function soleHost(dialect: Dialect, url: DatabaseUrl): Promise<DatabaseUrl> {
  const { urls, role } = planHosts(url, dialect, DRIVER_OPTIONS, true);
  if (role === undefined) return urls[0];
  const connector = new Connector(url, dialect, DRIVER_OPTIONS, new Observer(false, () => undefined));
  try {
    const { connection, host } = await connector.open();
    await connection.close();
    return host.location;
  } finally {
    await connector.dispose();
  }
}

/** Lends a connection straight from the driver, so that set-up does not rest on the engine under test. */
export async function withConnection<T>(
  dialect: Dialect,
  url: DatabaseUrl,
  work: (connection: DriverConnection, reached: DatabaseUrl) => T | Promise<T>,
): Promise<T> {
  const reached = await soleHost(dialect, url);
  const driver = dialect.createDriver(reached, { ...DRIVER_OPTIONS });
  checkDriver(driver);
  try {
    const connection = await driver.connect();
    try {
      return await work(connection, reached);
    } finally {
      // An adapter's connection may lack the method, which `work` has then reported.
      await connection?.close?.();
    }
  } finally {
    await driver.dispose?.();
  }
}
