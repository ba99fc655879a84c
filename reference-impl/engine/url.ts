import { dictionary } from "../sql/checks.js";
import { refuse, refuseShape, tidyUrl } from "./pasted-url.js";

/** "server" URLs name a host and a database. "file" URLs hold a path, which is taken as it is written. */
export type UrlStyle = "server" | "file";

/** Where one server listens. An IPv6 address has no brackets. */
export interface UrlHost {
  readonly host: string | undefined;
  readonly port: number | undefined;
}

/** The parts of a database URL, unescaped. */
export interface UrlParts {
  readonly scheme: string;
  readonly driver?: string;
  readonly username?: string;
  readonly password?: string;
  readonly host?: string;
  readonly port?: number;
  /** Several servers, in place of `host` and `port`. */
  readonly hosts?: readonly UrlHost[];
  readonly database?: string;
  readonly query?: Readonly<Record<string, string>>;
}

const MASK = "***";
const SECRET_OPTION = /pass|secret|token/i;
const PREFIX = /^([a-z][a-z0-9_.-]*)(?:\+([a-z0-9_.-]+))?:\/\//i;
const ENCODE_ADVICE =
  "Percent-encode the password and any other part that holds @ / ? # or %, with encodeURIComponent.";

/** A parsed database URL, with every part unescaped. Printing it in any way masks the password. */
export class DatabaseUrl {
  /** In lower case, without the `+driver` suffix. */
  readonly scheme: string;
  /** What follows the `+` in the scheme. */
  readonly driver: string | undefined;
  readonly username: string | undefined;
  /** The first of `hosts`. An IPv6 address has no brackets. */
  readonly host: string | undefined;
  readonly port: number | undefined;
  /** The name of the database, or the path of its file. */
  readonly database: string | undefined;
  readonly query: Readonly<Record<string, string>>;
  readonly #password: string | undefined;
  readonly #laterHosts: readonly UrlHost[];
  readonly #style: UrlStyle;

  constructor(parts: UrlParts, style: UrlStyle = "server") {
    this.scheme = parts.scheme.toLowerCase();
    this.driver = parts.driver;
    this.username = parts.username;
    const [first = parts, ...later] = parts.hosts ?? [];
    this.host = first.host;
    this.port = first.port;
    this.#laterHosts = later.map(({ host, port }) => Object.freeze({ host, port }));
    this.database = parts.database;
    this.query = Object.freeze(Object.assign(dictionary<string>(), parts.query));
    this.#password = parts.password;
    this.#style = style;
    Object.freeze(this);
  }

  /** `style` may be a function of the scheme. Errors never quote the text, which may hold a password. */
  static parse(url: string | URL, style: UrlStyle | ((scheme: string) => UrlStyle) = "server"): DatabaseUrl {
    const styleOf = typeof style === "function" ? style : (): UrlStyle => style;
    const text = tidyUrl(url, (scheme) => styleOf(scheme) === "file");
    const prefix = PREFIX.exec(text);
    if (prefix === null) refuseShape(text);
    if (/\p{Cc}/u.test(text) || /\p{Cs}/u.test(text)) refuse("It holds a control character, such as a line break.");
    const scheme = prefix[1].toLowerCase();
    const chosen = styleOf(scheme);
    const rest = text.slice(prefix[0].length);
    const parts = chosen === "file" ? fileParts(scheme, rest) : serverParts(rest);
    return new DatabaseUrl({ scheme, driver: prefix[2]?.toLowerCase(), ...parts }, chosen);
  }

  get password(): string | undefined {
    return this.#password;
  }

  /** Every server that the URL names, in order. There is always at least one entry. */
  get hosts(): readonly UrlHost[] {
    return [{ host: this.host, port: this.port }, ...this.#laterHosts];
  }

  /** A copy with some parts replaced. A new `host` is the only one, and a new `port` is that of every host. */
  with(changes: Partial<UrlParts>): DatabaseUrl {
    const kept = "host" in changes ? undefined : this.hosts;
    const hosts = "port" in changes ? kept?.map(({ host }) => ({ host, port: changes.port })) : kept;
    return new DatabaseUrl({ ...(this as UrlParts), password: this.#password, hosts, ...changes }, this.#style);
  }

  toString(options?: { readonly revealPassword?: boolean }): string {
    const escape = encodeURIComponent;
    const secret = (value: string): string => (options?.revealPassword === true ? escape(value) : MASK);
    let text = `${this.scheme}${this.driver === undefined ? "" : `+${this.driver}`}://`;
    if (this.username !== undefined || this.#password !== undefined) {
      text += `${escape(this.username ?? "")}${this.#password === undefined ? "" : `:${secret(this.#password)}`}@`;
    }
    const address = ({ host = "", port }: UrlHost): string =>
      (isIpv6(host) ? `[${host}]` : escape(host)) + (port === undefined ? "" : `:${port}`);
    text += this.hosts.map(address).join(",");
    if (this.database !== undefined) text += `/${this.#style === "file" ? this.database : escape(this.database)}`;
    const pairs = Object.entries(this.query).map(
      ([key, value]) => `${escape(key)}=${isSecret(key, value) ? secret(value) : escape(value)}`,
    );
    return pairs.length === 0 ? text : `${text}?${pairs.join("&")}`;
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `DatabaseUrl ${this.toString()}`;
  }
}

/** TLS options that are written as JSON may hold a private key. */
function isSecret(key: string, value: string): boolean {
  return SECRET_OPTION.test(key) || (key === "ssl" && /key|pass|pfx/.test(value));
}

function isIpv6(host: string): boolean {
  return /^[0-9a-f.]*:[0-9a-f.]*:[0-9a-f:.]*$/i.test(host);
}

function cut(text: string, separator: string): [before: string, after: string | undefined] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

function unescape(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    refuse(ENCODE_ADVICE);
  }
}

function optional(text: string | undefined): string | undefined {
  return text === undefined || text === "" ? undefined : unescape(text);
}

function fileParts(scheme: string, rest: string): Partial<UrlParts> {
  const [path, query] = cut(rest, "?");
  if (path !== "" && path !== ":memory:" && !path.startsWith("/")) {
    refuse(
      `Write ${scheme}:///app.db (three slashes) for a relative path, ${scheme}:////data/app.db (four) ` +
        `for an absolute one, and ${scheme}:// for a database in memory.`,
    );
  }
  return { database: path.replace(/^\//, "").trimEnd() || undefined, query: queryOptions(query) };
}

function serverParts(rest: string): Partial<UrlParts> {
  const [location, query] = cut(rest, "?");
  const [authority, database] = cut(location, "/");
  // A later @ may end a password that holds a raw / or ?, whose first half would be taken for the host.
  if (rest.includes("#") || rest.includes("@", authority.length)) refuse(ENCODE_ADVICE);
  const at = authority.lastIndexOf("@");
  const [username, password] = cut(authority.slice(0, Math.max(at, 0)), ":");
  return {
    username: optional(username),
    password: password === undefined ? undefined : unescape(password),
    hosts: hostList(authority.slice(at + 1)),
    database: optional(database),
    query: queryOptions(query),
  };
}

function hostList(text: string): UrlHost[] {
  const hosts = text.split(",").map(hostAndPort);
  if (hosts.length > 1 && hosts.some(({ host }) => host === undefined)) {
    refuse("Its list of hosts has an empty entry. Write it as a,b,c or a:5432,b:5433.");
  }
  return hosts;
}

function hostAndPort(text: string): UrlHost {
  const match = /^(?:\[([^\]]+)\]|([^:[\]\s]*))(?::(\d{1,5}))?$/.exec(text);
  const port = match?.[3] === undefined ? undefined : Number(match[3]);
  if (match === null || port === 0 || (port ?? 0) > 65_535 || (match[1] !== undefined && !isIpv6(match[1]))) {
    refuse("After the user must come host or host:port, with a port from 1 to 65535 and an IPv6 address in brackets.");
  }
  return { host: match[1] ?? optional(match[2]), port };
}

function queryOptions(text: string | undefined): Record<string, string> {
  const options = dictionary<string>();
  for (const pair of text?.split("&") ?? []) {
    if (pair === "") continue;
    const [escapedKey, value] = cut(pair, "=");
    if (escapedKey === "" || value === undefined) refuse("Each option after the ? must be written name=value.");
    const key = unescape(escapedKey);
    if (key in options) refuse("An option after the ? is given twice.");
    options[key] = unescape(value);
  }
  return options;
}
