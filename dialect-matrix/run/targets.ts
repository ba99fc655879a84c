import { DatabaseUrl } from "../../reference-impl/engine/url.js";
import { ArgumentError } from "../../reference-impl/sql/errors.js";
import { parseUrl } from "../connect.js";
import { DATABASES, DIALECTS, findDatabase, settingFor, type DatabaseName } from "../databases.js";
import type { CheckOptions } from "../options.js";

/** One thing to run the specification on. It has a database, an adapter or both. */
export interface Target {
  readonly database?: DatabaseName;
  readonly adapter?: string;
  /** From --url. */
  readonly url?: string;
  /** False when only `all` asked for it, so that its absence is no error. */
  readonly required: boolean;
  /** Only a URL asked for it, and mysql:// serves MariaDB as well. The server then decides its name. */
  readonly unnamed?: boolean;
}

const asList = (value: string | readonly string[] = []): readonly string[] =>
  typeof value === "string" ? [value] : value;

function readDatabases(option: CheckOptions["db"]): { named: DatabaseName[]; all: boolean } {
  const words = asList(option).flatMap((list) => list.split(",").map((word) => word.trim().toLowerCase()));
  const named = words
    .filter((word) => word !== "all")
    .map((word) => {
      const database = findDatabase(word);
      if (database !== undefined) return database;
      if (word.includes("://")) throw new ArgumentError("--db takes names. A URL goes after --url.");
      throw new ArgumentError(`"${word}" is not a database. Choose from ${DATABASES.join(", ")} and all.`);
    });
  return { named: [...new Set(named)], all: words.includes("all") };
}

export function schemeOf(url: string): string {
  const scheme = /^([a-z][a-z0-9_.-]*)(?:\+[a-z0-9_.-]+)?:\/\//i.exec(url)?.[1];
  return scheme?.toLowerCase() ?? DatabaseUrl.parse(url).scheme;
}

function databaseOf(url: string): DatabaseName {
  const database = findDatabase(schemeOf(url));
  if (database === undefined) {
    throw new ArgumentError(`No built-in dialect has the scheme "${schemeOf(url)}". Name its module with --adapter.`);
  }
  parseUrl(DIALECTS[database], url);
  return database;
}

function assignUrls(urls: readonly string[], wanted: readonly DatabaseName[]): Map<DatabaseName, string> {
  const assigned = new Map<DatabaseName, string>();
  for (const url of urls) {
    const own = databaseOf(url);
    const database =
      wanted.length === 0 || wanted.includes(own) ? own : wanted.find((name) => DIALECTS[name] === DIALECTS[own]);
    if (database === undefined) throw new ArgumentError(`--url names a ${own} database, which --db leaves out.`);
    if (assigned.has(database)) throw new ArgumentError(`--url is given twice for ${database}.`);
    assigned.set(database, url);
  }
  return assigned;
}

export function readTargets(options: CheckOptions): Target[] {
  const { named, all } = readDatabases(options.db);
  const urls = asList(options.url);
  if (options.hostile && urls.length > 0)
    throw new ArgumentError("--hostile starts servers of its own. Leave out --url.");
  if (options.hostile && !all && (named.length === 0 ? options.adapter === undefined : named.includes("sqlite"))) {
    throw new ArgumentError(
      "--hostile needs a server, which SQLite lacks. Give --db postgresql, mariadb, mysql or all.",
    );
  }
  if (options.adapter !== undefined) {
    if (all || named.length > 1 || urls.length > 1) {
      throw new ArgumentError("An adapter is checked on one database at a time. Give one --url or one --db.");
    }
    if (String(options.adapter) === "") throw new ArgumentError("--adapter needs a path or a package's name.");
    return [{ adapter: String(options.adapter), database: named[0], url: urls[0], required: true }];
  }
  const wanted = all ? DATABASES.filter((name) => name !== "sqlite" || !options.hostile) : named;
  const assigned = assignUrls(urls, wanted);
  if (wanted.length === 0 && urls.length === 0) return [{ database: "sqlite", required: true }];
  if (wanted.length === 0)
    return [...assigned].map(([database, url]) => ({ database, url, required: true, unnamed: true }));
  return wanted.map((database) => ({
    database,
    url: assigned.get(database),
    required: named.includes(database) || assigned.has(database),
  }));
}

/** The URL that the user gave for a database, on the command line or in the environment. */
export function givenUrl({ url }: Target, database: DatabaseName | undefined): string | undefined {
  return url ?? (database && settingFor(database, "URL"));
}
