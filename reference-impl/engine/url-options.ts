// The options of a URL that are the engine's business and not the driver's, under the names that Prisma gives them.
import { checkCount } from "../sql/checks.js";
import { ArgumentError } from "../sql/errors.js";
import type { Dialect } from "./contract.js";
import type { EngineOptions } from "./options.js";
import type { DatabaseUrl } from "./url.js";

/** @internal Spread into a dialect's `connectArgs`, they make the engine read these options. */
export const ENGINE_URL_OPTIONS = {
  connection_limit: "The engine's poolSize.",
  pool_timeout: "The engine's poolTimeout, in seconds. 0 lifts the limit.",
  socket_timeout: "The engine's statementTimeout, in seconds. 0 lifts the limit.",
  max_connection_lifetime: "The engine's poolRecycle, in seconds. 0 lifts the limit.",
} as const;

const MEANINGS = [
  ["connection_limit", "poolSize"],
  ["pool_timeout", "poolTimeout"],
  ["socket_timeout", "statementTimeout"],
  ["max_connection_lifetime", "poolRecycle"],
] as const;

/** The engine's options, with the URL's for those that were not given. */
export function withUrlOptions(url: DatabaseUrl, dialect: Dialect, options: EngineOptions): EngineOptions {
  const { pool = "queue" } = options;
  for (const [name, meaning] of MEANINGS) {
    const given = options.connectArgs?.[name] ?? url.query[name];
    // An adapter may have an option of its own by the same name.
    if (given === undefined || dialect.connectArgs?.[name] !== ENGINE_URL_OPTIONS[name]) continue;
    const isSize = meaning === "poolSize";
    const number = typeof given === "string" && /^\d+$/.test(given) ? Number(given) : given;
    const count = checkCount(`The option "${name}"`, number, isSize ? 1 : 0);
    if (pool !== "queue" && meaning !== "statementTimeout" && (meaning !== "poolRecycle" || typeof pool !== "string")) {
      throw new ArgumentError(`The option "${name}" sets ${meaning}, which does not apply to this pool. Leave it out.`);
    }
    if (options[meaning] === undefined) options = { ...options, [meaning]: isSize ? count : count * 1000 || Infinity };
  }
  return options;
}
