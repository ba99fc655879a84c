import { describeKind, listNames } from "../sql/checks.js";
import { ArgumentError } from "../sql/errors.js";
import type { SqlFlavor } from "../sql/flavor.js";
import type { Dialect } from "./contract.js";
import { DatabaseUrl } from "./url.js";

/** What a program can learn of a dialect without connecting, such as to build a connection form. */
export interface DialectDescriptor {
  /** The scheme to write in a URL. */
  readonly name: string;
  readonly aliases: readonly string[];
  readonly description: string;
  /** The options of its URLs and of `connectArgs`, each with its description. */
  readonly connectArgs: Readonly<Record<string, string>>;
  readonly parameterStyle: SqlFlavor["parameterStyle"];
  /** Whether each placeholder takes the next value, so that a value used twice is sent twice. */
  readonly positional: boolean;
  /** Whether `rowCount` is the number of rows matched. The adapter contract requires it. */
  readonly reliableRowCounts: boolean;
}

const SCHEME = /^[a-z][a-z0-9_.-]*(\+[a-z0-9_.-]+)?$/;

const OTHER_SPELLINGS = new Map([
  ["mysql2", "Write mysql://."],
  ["sqlite3", "Write sqlite://."],
  ...["pg", "pgsql", "psql", "postgis"].map((scheme) => [scheme, "Write postgresql://."] as const),
  ["prisma", "This URL leads to Prisma's own service. Give the database's direct URL."],
]);

/** By scheme, the latest last. */
const dialects = new Map<string, readonly Dialect[]>();

/**
 * Makes a dialect's name and aliases usable in URLs, in place of any dialect that had them. A name such as
 * `postgresql+other` serves only URLs with that suffix. Returns the function that undoes the registration.
 */
export function registerDialect(dialect: Dialect): () => void {
  const names = checkDialect(dialect);
  for (const name of names) dialects.set(name, [...(dialects.get(name) ?? []), dialect]);
  return () => {
    for (const name of names.splice(0)) {
      const all = dialects.get(name)!;
      if (all.length === 1) dialects.delete(name);
      else dialects.set(name, all.toSpliced(all.lastIndexOf(dialect), 1));
    }
  };
}

/** Describes each registered dialect. */
export function listDialects(): DialectDescriptor[] {
  return [...new Set([...dialects.values()].map((all) => all.at(-1)!))].map(describeDialect);
}

/** For each scheme, the first dialect that was registered with migrations. */
export function dialectsWithMigrations(): Dialect[] {
  return [...new Set([...dialects.values()].flatMap((all) => all.find(({ migrations }) => migrations) ?? []))];
}

/** Describes one dialect, such as `engine.dialect`. */
export function describeDialect(dialect: Dialect): DialectDescriptor {
  const { name, aliases = [], description, connectArgs = {}, flavor } = dialect;
  const { parameterStyle } = flavor;
  const positional = parameterStyle === "question";
  return { name, aliases, description, connectArgs, parameterStyle, positional, reliableRowCounts: true };
}

/** Reads a database URL in the style of its dialect. */
export function parseUrl(text: string | URL): DatabaseUrl {
  return DatabaseUrl.parse(text, (scheme) => {
    const name = dialects.has(scheme) ? scheme : [...dialects.keys()].find((key) => key.startsWith(`${scheme}+`));
    return dialects.get(name ?? "")?.at(-1)?.urlStyle ?? "server";
  });
}

export function dialectFor({ scheme, driver }: DatabaseUrl): Dialect {
  const found = dialects.get(`${scheme}+${driver}`) ?? dialects.get(scheme);
  if (found !== undefined) return found.at(-1)!;
  const advice = OTHER_SPELLINGS.get(scheme) ?? "Add one with registerDialect().";
  throw new ArgumentError(
    `There is no dialect "${scheme}". The dialects are: ${listNames(dialects.keys())}. ${advice}`,
  );
}

function checkDialect(dialect: Dialect): string[] {
  if (typeof dialect !== "object" || dialect === null) {
    throw new ArgumentError(`A dialect must be an object, not ${describeKind(dialect)}.`);
  }
  const parts = { flavor: "object", introspector: "object", createDriver: "function", classifyError: "function" };
  for (const [part, kind] of Object.entries(parts)) {
    const value = dialect[part as keyof Dialect];
    if (typeof value !== kind || value === null) throw new ArgumentError(`A dialect needs the ${kind} "${part}".`);
  }
  const names = [...new Set([dialect.name, ...(dialect.aliases ?? [])])];
  if (!names.every((name) => typeof name === "string" && SCHEME.test(name))) {
    throw new ArgumentError("A dialect's name and aliases must be URL schemes in lower case, such as mydb.");
  }
  return names;
}
