import type { GenericContainer, StartedTestContainer } from "testcontainers";
import { alsoOnSignal } from "../clean-up.js";
import { settingFor, variableFor, type ServerName } from "../databases.js";
import { messageOf, NotRunError, withDeadline } from "../errors.js";
import { newPassword, waitForLogin, type Server } from "./server.js";

export const IMAGES: Readonly<Record<ServerName, string>> = {
  postgresql: "postgres:17.6",
  mysql: "mysql:8.4.6",
  mariadb: "mariadb:11.4.8",
};

const ENGINE_TIMEOUT_MS = 15_000;
const LOOPBACK = ["localhost", "127.0.0.1"];

interface Plan {
  readonly container: GenericContainer;
  readonly port: number;
  url(address: string): string;
}

async function load<Module>(packageName: string, importIt: () => Promise<Module>): Promise<Module> {
  try {
    return await importIt();
  } catch {
    throw new NotRunError(`${packageName} is not installed`, `Run: npm install --save-dev ${packageName}.`);
  }
}

async function plan(name: ServerName, image: string, password: string, flags: readonly string[]): Promise<Plan> {
  if (name === "postgresql") {
    const module = await load("@testcontainers/postgresql", () => import("@testcontainers/postgresql"));
    return {
      container: new module.PostgreSqlContainer(image)
        .withPassword(password)
        .withCommand(["postgres", "-c", "fsync=off", "-c", "max_connections=300", ...flags]),
      port: 5432,
      url: (address) => `postgresql://test:${password}@${address}/test`,
    };
  }
  const module = await load("@testcontainers/mysql", () => import("@testcontainers/mysql"));
  return {
    container: new module.MySqlContainer(image)
      .withRootPassword(password)
      .withUserPassword(password)
      .withCommand([
        "--innodb-flush-log-at-trx-commit=0",
        name === "mysql" ? "--skip-log-bin" : "--debug-no-sync",
        ...flags,
      ]),
    port: 3306,
    url: (address) => `${name}://root:${password}@${address}/test?allowPublicKeyRetrieval=true`,
  };
}

/** The host at which the engine's containers are reached. */
async function findEngine(): Promise<string> {
  const { getContainerRuntimeClient } = await load("testcontainers", () => import("testcontainers"));
  try {
    const client = await withDeadline(getContainerRuntimeClient(), ENGINE_TIMEOUT_MS, () => new Error("No answer."));
    return client.info.containerRuntime.host;
  } catch {
    throw new NotRunError("No container engine answers", "Start Docker.");
  }
}

/** Testcontainers publishes a port on every interface, and has no public setting for that. */
function publishOnLoopback({ container, port }: Plan): void {
  const { hostConfig } = container as unknown as { hostConfig: { PortBindings?: object } };
  hostConfig.PortBindings = { [`${port}/tcp`]: [{ HostIp: "127.0.0.1", HostPort: "0" }] };
}

/** Starts the database's official image, or the one that ALKAHEST_<DB>_IMAGE names. */
export async function startContainer(
  name: ServerName,
  { settings = {} }: { readonly settings?: Readonly<Record<string, string>> } = {},
): Promise<Server> {
  if (process.env.ALKAHEST_CONTAINERS === "off") {
    throw new NotRunError("Containers are turned off", "Unset ALKAHEST_CONTAINERS.");
  }
  const image = settingFor(name, "IMAGE") ?? IMAGES[name];
  const planned = await plan(
    name,
    image,
    newPassword(),
    Object.entries(settings).map(([key, value]) => `--${key}=${value}`),
  );
  const local = LOOPBACK.includes(await findEngine());
  if (local) publishOnLoopback(planned);
  const starting: Promise<StartedTestContainer> = planned.container.start();
  const close = alsoOnSignal(async () => void (await (await starting.catch(() => undefined))?.stop()));
  try {
    const started = await starting;
    const url = planned.url(`${local ? "127.0.0.1" : started.getHost()}:${started.getMappedPort(planned.port)}`);
    await waitForLogin(name, url);
    return { url, provisioner: "testcontainers", close };
  } catch (error) {
    await close();
    const remedy = `Pull that image, or name another in ${variableFor(name, "IMAGE")}.`;
    throw new NotRunError(`The image ${image} did not start: ${messageOf(error)}`, remedy);
  }
}
