import { checkChoice } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import type { Dialect, DriverOptions, HostStatus } from "../contract.js";
import type { DatabaseUrl } from "../url.js";

/** Which servers an engine wants. */
export interface Role {
  /** Why a server is not of the wanted kind, if it is not. */
  objection(status: HostStatus): string | undefined;
  /** Whether another kind will do when there is none of this one. */
  readonly lenient?: boolean;
  readonly writes?: boolean;
}

/** The hosts of a URL, and how to choose among them. */
export interface HostPlan {
  /** Each names one host, and has none of the options that are read here. */
  readonly urls: readonly DatabaseUrl[];
  readonly options: DriverOptions;
  /** Unset when there is one host, of which nothing is asked. */
  readonly role: Role | undefined;
  /** Connections go to all the hosts, and not to one at a time. */
  readonly spread: boolean;
}

const ROLES = {
  any: { objection: () => undefined },
  "read-write": { objection: ({ readOnly }) => (readOnly ? "it is read-only" : undefined), writes: true },
  "read-only": { objection: ({ readOnly }) => (readOnly ? undefined : "it is not read-only") },
  primary: { objection: ({ standby }) => (standby ? "it is a standby" : undefined), writes: true },
  standby: { objection: ({ standby }) => (standby ? undefined : "it is not a standby") },
  "prefer-standby": { objection: ({ standby }) => (standby ? undefined : "it is not a standby"), lenient: true },
} satisfies Record<string, Role>;

/** While no server takes writes, reads can go on. */
const PREFER_WRITABLE: Role = { ...ROLES["read-write"], lenient: true };

/** `writes` is false for a replica's URL, where any host will do unless the URL says otherwise. */
export function planHosts(given: DatabaseUrl, dialect: Dialect, options: DriverOptions, writes: boolean): HostPlan {
  // An adapter that knows nothing of this may have options of the same names.
  if (dialect.hostStatus === undefined && given.hosts.length < 2) {
    return { urls: [given], options, role: undefined, spread: false };
  }
  const query = { ...given.query };
  const connectArgs = { ...options.connectArgs };
  const peek = (name: string): unknown => connectArgs[name] ?? query[name];
  const take = (name: string): unknown => {
    const value = peek(name);
    delete connectArgs[name];
    delete query[name];
    return value;
  };
  // The variables speak of the main server, and not of its replicas.
  const variables = (writes && dialect.hostVariables) || {};
  const inherited = (name: string): string | undefined =>
    (variables[name] && process.env[variables[name]]) || undefined;
  const choose = (name: string, choices: readonly string[]): unknown => {
    const own = take(name);
    const value = own ?? inherited(name);
    checkChoice(own === undefined ? `The variable ${variables[name]}` : `The option "${name}"`, value, choices);
    return value;
  };

  const wanted = choose("target_session_attrs", Object.keys(ROLES)) as keyof typeof ROLES | undefined;
  if (dialect.hostStatus === undefined && (wanted ?? "any") !== "any") {
    throw new ArgumentError(`The ${dialect.name} dialect cannot tell servers apart. Remove target_session_attrs.`);
  }
  const balance = choose("load_balance_hosts", ["disable", "random"]);

  // The driver reads these variables too, but takes no list in them.
  if (given.host === undefined && peek("host") === undefined && inherited("host")?.includes(",")) {
    connectArgs.host = inherited("host");
    connectArgs.port = peek("port") ?? given.port ?? inherited("port");
  }
  let hosts = given.hosts;
  if (hosts.length > 1 || [peek("host"), peek("port")].some((value) => String(value).includes(","))) {
    if ((peek("socketPath") ?? peek("socket")) !== undefined)
      throw new ArgumentError("socketPath does not go with several hosts.");
    hosts = overridden(hosts, take("host"), take("port"));
  }
  const url = given.with({ query });
  return {
    urls: hosts === given.hosts ? [url] : hosts.map(({ host, port }) => url.with({ host, port })),
    options: { ...options, connectArgs },
    role: wanted !== undefined ? ROLES[wanted] : hosts.length < 2 ? undefined : writes ? PREFER_WRITABLE : ROLES.any,
    spread: balance === "random",
  };
}

/** libpq's other way to list hosts: `host=a,b&port=5432,5433`, where one port serves them all. */
function overridden(hosts: DatabaseUrl["hosts"], hostOption: unknown, portOption: unknown): DatabaseUrl["hosts"] {
  const names = hostOption === undefined ? hosts.map(({ host }) => host) : listIn(hostOption);
  const ports = portOption === undefined ? hosts.map(({ port }) => port) : listIn(portOption).map(readPort);
  if (names.includes("")) throw new ArgumentError('The option "host" has an empty entry. Write it as host=a,b.');
  if (ports.length > 1 && ports.length !== names.length) {
    throw new ArgumentError(`There are ${ports.length} ports for ${names.length} host(s). Give one, or one for each.`);
  }
  return names.map((host, at) => ({ host, port: ports[ports.length > 1 ? at : 0] }));
}

function listIn(value: unknown): string[] {
  return String(value)
    .split(",")
    .map((entry) => entry.trim());
}

function readPort(text: string): number | undefined {
  if (text === "") return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65_535) return Number(text);
  throw new ArgumentError("A port is from 1 to 65535.");
}
