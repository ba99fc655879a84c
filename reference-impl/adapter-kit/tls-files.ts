import { ArgumentError } from "../sql/errors.js";
import type { ConnectOptions } from "./connect-options.js";

/** @internal What holds where a connection's own options are silent, by the name of the option. */
export interface TlsSurroundings {
  readonly variables?: Readonly<Record<string, string | undefined>>;
  /** Files that are used if they exist. */
  readonly usualFiles?: Readonly<Record<string, string>>;
}

export interface TlsFile {
  readonly option: string;
  /** Node's name for its content. */
  readonly key: string;
  readonly path: string;
  readonly source: "option" | "variable" | "usual";
}

const KEYS = {
  sslrootcert: "ca",
  sslcert: "cert",
  sslkey: "key",
  sslidentity: "pfx",
  sslcrl: "crl",
  sslcrldir: "crl",
} as const;

/** `given` holds Node's TLS options, which win over the surroundings. */
export function findTlsFiles(
  options: ConnectOptions,
  given: Readonly<Record<string, unknown>>,
  { variables, usualFiles }: TlsSurroundings,
): TlsFile[] {
  const files = Object.entries(KEYS).flatMap(([option, key]): TlsFile[] => {
    const [own, variable, usual] = [options.text(option), variables?.[option], usualFiles?.[option]];
    if (own !== undefined) return [{ option, key, path: own, source: "option" }];
    if (given[key] !== undefined) return [];
    if (variable !== undefined) return [{ option, key, path: variable, source: "variable" }];
    const exists = usual !== undefined && process.getBuiltinModule("node:fs").existsSync(usual);
    return exists ? [{ option, key, path: usual, source: "usual" }] : [];
  });
  const has = (key: string): boolean => given[key] !== undefined || files.some((file) => file.key === key);
  const needed = files.filter(({ key, path, source }) => {
    if (key === "ca") return path !== "system";
    return key === "key" ? source === "option" || has("cert") : true;
  });
  const certificate = files.find(({ key }) => key === "cert");
  if (certificate === undefined || has("key")) return needed;
  // Without a key it cannot be the client's. Prisma names the authority by this option.
  if (certificate.source === "option" && options.text("sslrootcert") === undefined) {
    const others = needed.filter(({ key }) => key !== "ca" && key !== "cert");
    return [...others, { ...certificate, key: "ca" }];
  }
  if (certificate.source === "usual") return needed.filter((file) => file !== certificate);
  throw new ArgumentError("The client's certificate in sslcert needs its private key in sslkey.");
}

export async function readTlsFile({ option, key, path, source }: TlsFile): Promise<unknown> {
  const { readdir, readFile } = await import("node:fs/promises");
  try {
    if (key !== "crl") return await readFile(path, key === "pfx" ? undefined : "utf8");
    const paths = option === "sslcrldir" ? (await readdir(path)).map((name) => `${path}/${name}`) : [path];
    const text = (await Promise.all(paths.map((each) => readFile(each, "utf8")))).join("\n");
    // Node reads only the first list of a text, and takes no lists at all for nothing being revoked.
    const lists = text.match(/-----BEGIN X509 CRL-----.*?-----END X509 CRL-----/gs);
    if (lists === null) throw new Error("it holds no revocation list in PEM form");
    return lists;
  } catch (cause) {
    const name = source === "variable" ? `PG${option.toUpperCase()}` : option;
    throw new ArgumentError(`The file that "${name}" names cannot be read: ${(cause as Error).message}`, { cause });
  }
}
