// Brings a URL as people paste it into the one form that the parser reads.
import { describeKind } from "../sql/checks.js";
import { ArgumentError } from "../sql/errors.js";

const QUOTED = /^(["'`])(.*)\1$/s;
const SERVER_FORM = "scheme://user:password@host:port/database";

/** What is often pasted in a URL's place, and what to give instead. */
const NEAR_MISSES: readonly (readonly [RegExp, string])[] = [
  [/^$/, "It is empty."],
  [/^jdbc:/i, "Leave out the jdbc: at its start."],
  [/^(psql|mysql|mariadb)\s/, `It is a command. Give only the URL, as ${SERVER_FORM}.`],
  [/^(export\s+)?\w+\s*=\s*["'`]?[\w+]+:[/.:]/, "Leave out the name of the variable and the = at its start."],
  [/^[\w ]+=/, `A list of name=value settings is not a URL. Write ${SERVER_FORM}.`],
  [/^["'`]/, "It starts with a quotation mark that is not closed at its end."],
  [/^:memory:$/, "Write sqlite:// for a database in memory."],
  [/^[^:@]*\.(db|sqlite3?)$|^\.{0,2}\//, "For a file, write sqlite:///app.db, or sqlite:////data/app.db if absolute."],
];

export function refuse(reason: string): never {
  throw new ArgumentError(`The database URL cannot be read. ${reason}`);
}

/** Refuses text that does not start with `scheme://`, without quoting it. */
export function refuseShape(text: string): never {
  refuse(NEAR_MISSES.find(([shape]) => shape.test(text))?.[1] ?? `It must look like ${SERVER_FORM}.`);
}

/** `holdsPath` tells the schemes whose URLs name a file. */
export function tidyUrl(given: string | URL, holdsPath: (scheme: string) => boolean): string {
  if (given instanceof URL) return fromUrlObject(given, holdsPath);
  if (typeof given !== "string") {
    throw new ArgumentError(`A database URL must be a string or a URL, not ${describeKind(given)}.`);
  }
  const text = given.trim().replace(QUOTED, "$2").trim();
  const [, scheme, suffix, rest] = /^([a-z][a-z0-9_.-]*)((?:\+[a-z0-9_.-]+)?):(.*)$/is.exec(text) ?? [];
  if (scheme === undefined) return text;
  const name = scheme.toLowerCase();
  // A dialect that takes file:// as its own scheme counts the slashes as any other does.
  if (name === "file" && !(rest.startsWith("//") && holdsPath(name))) return fromFileUri(rest);
  return rest.startsWith("//") || !holdsPath(name) ? text : `${scheme}${suffix}:///${rest}`;
}

/** A URL object escapes its path, and its `searchParams` write a space as `+`. */
function fromUrlObject(url: URL, holdsPath: (scheme: string) => boolean): string {
  const [location, query = ""] = splitQuery(url.href);
  const search = query.replaceAll("+", "%20");
  if (url.protocol === "file:") return fromFileUri(location.slice("file:".length) + search);
  return tidyUrl((holdsPath(/^[^+:]*/.exec(location)![0]) ? unescapePath(location) : location) + search, holdsPath);
}

/** SQLite's own URIs, which Prisma uses too: file:app.db, file:/data/app.db, file:///data/app.db and file::memory:. */
function fromFileUri(rest: string): string {
  const [location, query = ""] = splitQuery(rest);
  const path = location.replace(/^\/\/(localhost)?(?=\/)/i, "");
  if (path === "" || path.startsWith("//")) {
    refuse("Write file:./app.db for a relative path, and file:/data/app.db for an absolute one.");
  }
  return `sqlite:///${unescapePath(path).replace(/^\/(?=[a-z]:\/)/i, "")}${query}`;
}

function splitQuery(text: string): string[] {
  return text.split(/(?=\?)(.*)/s);
}

function unescapePath(path: string): string {
  if (/%3f/i.test(path)) refuse("The path of a file cannot hold a ?.");
  try {
    return decodeURIComponent(path);
  } catch {
    refuse("Write a % in this path as %25.");
  }
}
