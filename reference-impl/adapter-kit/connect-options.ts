import type { DriverOptions } from "../engine/contract.js";
import type { DatabaseUrl } from "../engine/url.js";
import { ENGINE_URL_OPTIONS } from "../engine/url-options.js";
import { checkChoice, checkCount, describeKind } from "../sql/checks.js";
import { ArgumentError } from "../sql/errors.js";
import { MORE_TLS_OPTIONS } from "./tls.js";

const FLAGS = new Map<unknown, boolean>([
  ...[true, "true", "1", "on"].map((word) => [word, true] as const),
  ...[false, "false", "0", "off"].map((word) => [word, false] as const),
]);

const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

/** The options of a URL's query string and of `connectArgs`, read by type. It refuses a name that is not `known`. */
export class ConnectOptions<Name extends string = string> {
  /** @internal Options that the engine reads, for a dialect that lists them. */
  static readonly FOR_ENGINE = ENGINE_URL_OPTIONS;
  /** @internal Further options that `readTls` reads, for a dialect that lists them. */
  static readonly MORE_TLS = MORE_TLS_OPTIONS;
  readonly #values = new Map<string, unknown>();

  /** `advice` says, for a name that other libraries take, what to write in its place. */
  constructor(
    url: DatabaseUrl,
    options: DriverOptions,
    known: Readonly<Record<Name, string>>,
    advice: Readonly<Record<string, string>> = {},
  ) {
    for (const [name, value] of [...Object.entries(url.query), ...Object.entries(options.connectArgs)]) {
      if (!Object.hasOwn(known, name)) {
        const alike = (other: string): boolean => bare(other) === bare(name);
        const names = Object.keys(known);
        const fix =
          Object.entries(advice).find(([other]) => alike(other))?.[1] ??
          (names.some(alike) ? `Write ${names.find(alike)}.` : `Its options are: ${names.join(", ") || "none"}.`);
        throw new ArgumentError(`A ${url.scheme} connection has no option "${name}". ${fix}`);
      }
      if (value !== undefined) this.#values.set(name, value);
    }
  }

  /** The option as it was given. */
  value(name: Name): unknown {
    return this.#values.get(name);
  }

  text(name: Name): string | undefined {
    const value = this.value(name);
    if (value === undefined || (typeof value === "string" && !value.includes("\0"))) return value;
    throw new ArgumentError(`The option "${name}" must be text without NUL characters, not ${describeKind(value)}.`);
  }

  /** A whole number, 0 or more. */
  count(name: Name): number | undefined {
    const value = this.value(name);
    if (value === undefined) return undefined;
    return checkCount(`The option "${name}"`, typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value);
  }

  flag(name: Name): boolean | undefined {
    const value = this.value(name);
    if (value === undefined || FLAGS.has(value)) return FLAGS.get(value);
    throw new ArgumentError(`The option "${name}" must be true or false.`);
  }

  /** One of `choices`, which are in lower case. The option may be in either. */
  choice<Choice extends string>(name: Name, choices: readonly Choice[]): Choice | undefined {
    const value = this.text(name)?.toLowerCase();
    checkChoice(`The option "${name}"`, value, choices);
    return value as Choice | undefined;
  }
}
