import { checkChoice, isPlainObject } from "../sql/checks.js";
import { ArgumentError } from "../sql/errors.js";
import type { ConnectOptions } from "./connect-options.js";
import { findTlsFiles, readTlsFile, type TlsSurroundings } from "./tls-files.js";

const MODES = ["disable", "prefer", "require", "verify-ca", "verify-full"] as const;
type TlsMode = (typeof MODES)[number];

/** MySQL's words for the same modes, and pg's own. */
const SYNONYMS = new Map<string, TlsMode>([
  ["disabled", "disable"],
  ["preferred", "prefer"],
  ["required", "require"],
  ["no-verify", "require"],
  ["verify_ca", "verify-ca"],
  ["verify_identity", "verify-full"],
]);

const VERSIONS = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];

/** The options that `readTls` reads, to be spread into a dialect's `connectArgs`. */
export const TLS_OPTIONS = {
  sslmode: "disable, prefer, require, verify-ca or verify-full, each with the meaning that libpq gives it.",
  "ssl-mode": "The same as sslmode. MySQL's words, such as REQUIRED and VERIFY_IDENTITY, are understood.",
  ssl: "true for verify-full, false for disable, or in connectArgs an object of Node's TLS options.",
  sslrootcert: "The file of the certificate authorities to trust, in place of Node's own.",
  sslcert: "The file of the client's certificate.",
  sslkey: "The file of the client's private key.",
} as const;

/** @internal The further options that both built-in server dialects take. */
export const MORE_TLS_OPTIONS = {
  sslaccept: "Prisma's strict for verify-full, or accept_invalid_certs for require.",
  sslpassword: "The passphrase of the client's private key.",
  ssl_min_protocol_version: "The oldest version of TLS to use. The default is TLSv1.2.",
  ssl_max_protocol_version: "The newest version of TLS to use.",
} as const;

/** How a connection is to be encrypted. */
export interface TlsPlan {
  /** Whether to go on unencrypted when the server offers no TLS. */
  readonly optional: boolean;
  /** Whether the certificate must name the host. */
  readonly verifiesHost: boolean;
  /** Node's TLS options, with the files read afresh, so that a renewed certificate is picked up. */
  load(): Promise<Record<string, unknown>>;
}

/**
 * Works out the TLS that the options ask for, or undefined for none. Options that contradict each other are refused.
 * `defaultMode` holds where the options are silent.
 */
export function readTls(options: ConnectOptions<keyof typeof TLS_OPTIONS>, defaultMode?: string): TlsPlan | undefined;
/** @internal */
export function readTls(
  options: ConnectOptions,
  defaultMode: string | undefined,
  surroundings: TlsSurroundings,
): TlsPlan | undefined;
export function readTls(
  options: ConnectOptions,
  defaultMode?: string,
  surroundings: TlsSurroundings = {},
): TlsPlan | undefined {
  const object = tlsObject(options.value("ssl"));
  const given = object ?? {};
  const setting = (name: string): string | undefined => options.text(name) ?? surroundings.variables?.[name];
  const words = [options.text("sslmode"), options.text("ssl-mode")].filter((word) => word !== undefined);
  const accepts = options.choice("sslaccept", ["strict", "accept_invalid_certs"]);
  const trustsAnyone =
    given.rejectUnauthorized === false || accepts === "accept_invalid_certs" || words.some(isNoVerify);
  const system = setting("sslrootcert") === "system" && given.ca === undefined;
  const files = findTlsFiles(options, given, surroundings);
  const namesFiles = files.some(({ source }) => source === "option") || options.text("sslrootcert") === "system";
  const switched = object === undefined ? options.flag("ssl") : true;
  const wanted = switched ?? (namesFiles || accepts !== undefined || undefined);

  // Prisma writes verify-full as sslmode=require&sslaccept=strict.
  const named = words.map(toMode).map((mode) => (accepts === "strict" && mode !== "disable" ? "verify-full" : mode));
  const unasked = (): TlsMode => toMode(defaultMode || (system ? "verify-full" : "disable"));
  const mode =
    named[0] ?? (wanted === undefined ? unasked() : !wanted ? "disable" : trustsAnyone ? "require" : "verify-full");
  if (
    named.some((other) => other !== mode) ||
    (mode === "disable" ? wanted === true || namesFiles || accepts !== undefined : wanted === false) ||
    (mode === "prefer" && switched !== undefined) ||
    (trustsAnyone && (mode.startsWith("verify") || accepts === "strict" || given.rejectUnauthorized === true)) ||
    (words.some(isNoVerify) && options.text("sslrootcert") !== undefined)
  ) {
    throw new ArgumentError(
      "The TLS options contradict each other. Give one sslmode, and only the files that it needs.",
    );
  }
  if (mode === "disable") return undefined;
  if (system && mode !== "verify-full") {
    throw new ArgumentError("sslrootcert=system needs sslmode=verify-full: anyone can get a public certificate.");
  }

  const hasAuthority = given.ca !== undefined || files.some(({ key }) => key === "ca");
  const verifies = mode.startsWith("verify") || given.rejectUnauthorized === true || (hasAuthority && !trustsAnyone);
  const fixed = Object.entries({
    passphrase: options.text("sslpassword"),
    minVersion: toVersion("ssl_min_protocol_version", setting),
    maxVersion: toVersion("ssl_max_protocol_version", setting),
  }).filter(([, value]) => value !== undefined);
  return {
    optional: mode === "prefer",
    // Where the public authorities are trusted, only the name tells the server from any other.
    verifiesHost: mode === "verify-full" || (verifies && !hasAuthority),
    async load(): Promise<Record<string, unknown>> {
      if (mode === "verify-ca" && !hasAuthority) {
        throw new ArgumentError(
          "sslmode=verify-ca needs sslrootcert, the file of the authority to trust. " +
            "For a certificate from a public authority, write sslmode=verify-full.",
        );
      }
      const settings: Record<string, unknown> = {
        ...Object.fromEntries(fixed),
        ...given,
        rejectUnauthorized: verifies,
      };
      for (const file of files) {
        const content = await readTlsFile(file);
        settings[file.key] = file.key === "crl" ? [settings.crl ?? [], content].flat() : content;
      }
      return settings;
    },
  };
}

/** In a URL the object is written as JSON, as mysql2 reads it and PlanetScale prints it. */
function tlsObject(ssl: unknown): Record<string, unknown> | undefined {
  if (typeof ssl !== "string" || !ssl.startsWith("{")) return isPlainObject(ssl) ? ssl : undefined;
  try {
    return JSON.parse(ssl) as Record<string, unknown>;
  } catch {
    throw new ArgumentError('The option "ssl" is not valid JSON. Write sslmode=verify-full in its place.');
  }
}

function isNoVerify(word: string): boolean {
  return word.toLowerCase() === "no-verify";
}

function toMode(word: string): TlsMode {
  const mode = SYNONYMS.get(word.toLowerCase()) ?? word.toLowerCase();
  checkChoice('The option "sslmode"', mode, MODES);
  return mode as TlsMode;
}

function toVersion(name: string, setting: (name: string) => string | undefined): string | undefined {
  const version = setting(name)?.replace(/^tlsv/i, "TLSv");
  checkChoice(`The option "${name}"`, version, VERSIONS);
  return version;
}
