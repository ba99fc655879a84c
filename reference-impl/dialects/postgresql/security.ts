// libpq's options and variables for TLS and for logging in.
import { ArgumentError, readTls, type ConnectOptions, type TlsPlan } from "../../adapter-kit.js";
import type { Wire } from "./native.js";

export const SECURITY_OPTIONS = {
  sslcrl: "The file of revoked certificates.",
  sslcrldir: "A folder of such files.",
  sslidentity: "A PKCS #12 file that holds the client's certificate and key.",
  sslcertmode: "disable, to send no certificate of the client's, or allow.",
  sslnegotiation: "direct, to start TLS without asking first, which PostgreSQL 17 allows. The default is postgres.",
  sslsni: "Only 1: the host's name is always sent.",
  channel_binding: "require, to log in only by SCRAM that is bound to the TLS connection. Or prefer, or disable.",
  require_auth: "The ways of logging in to allow, such as scram-sha-256, or to forbid, such as !password,!md5.",
  gssencmode: "Only disable or prefer: there is no GSSAPI encryption.",
  uselibpqcompat: "Only true: sslmode always has libpq's meaning.",
} as const;

const VARIABLES = {
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslcrl: "PGSSLCRL",
  sslcrldir: "PGSSLCRLDIR",
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
};
const USUAL_FILES = {
  sslrootcert: "root.crt",
  sslcert: "postgresql.crt",
  sslkey: "postgresql.key",
  sslcrl: "root.crl",
};
const METHODS = ["password", "md5", "gss", "sspi", "scram-sha-256", "oauth", "none"];

export interface Security {
  readonly tls: TlsPlan | undefined;
  /** Nothing chose a mode, so a login that fails with TLS is tried without it, and the other way round. */
  readonly eitherWay: boolean;
  readonly direct: boolean;
  readonly channelBinding: "disable" | "prefer" | "require";
  /** The ways of logging in that are allowed, where they are limited. */
  readonly methods: readonly string[] | undefined;
}

export function readSecurity(options: ConnectOptions): Security {
  const { env } = process;
  const choice = <Choice extends string>(name: string, variable: string, choices: Choice[]): Choice | undefined => {
    const value = options.choice(name, choices) ?? (env[variable] || undefined);
    if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
    throw new ArgumentError(`${variable} must be one of: ${choices.join(", ")}. Or give the option "${name}".`);
  };
  choice("gssencmode", "PGGSSENCMODE", ["disable", "prefer"]);
  options.choice("uselibpqcompat", ["true"]);
  if (env.PGREQUIREPEER) throw new ArgumentError("PGREQUIREPEER cannot be honoured, since Node cannot ask. Unset it.");

  const anonymous = choice("sslcertmode", "PGSSLCERTMODE", ["disable", "allow"]) === "disable";
  if (anonymous && ["sslkey", "sslidentity"].some((name) => options.value(name) !== undefined)) {
    throw new ArgumentError("sslcertmode=disable contradicts the client's certificate. Leave one of them out.");
  }
  const wanted = ([name]: [string, string]): boolean => !anonymous || (name !== "sslcert" && name !== "sslkey");
  const mapped = (names: Record<string, string>, to: (value: string) => string | undefined): Record<string, string> =>
    Object.fromEntries(
      Object.entries(names)
        .filter(wanted)
        .flatMap(([name, value]) => (to(value) ? [[name, to(value)!]] : [])),
    );
  const home = process.platform === "win32" ? `${env.APPDATA}/postgresql` : env.HOME && `${env.HOME}/.postgresql`;
  const surroundings = {
    variables: mapped(VARIABLES, (variable) => env[variable]),
    usualFiles: mapped(USUAL_FILES, (file) => home && `${home}/${file}`),
  };

  const system = env.PGSSLROOTCERT === "system" ? "verify-full" : undefined;
  const mode = env.PGSSLMODE || (env.PGREQUIRESSL === "1" ? "require" : system);
  const open = mode === undefined || mode === "allow";
  const tls = readTls(options, open ? "prefer" : mode, surroundings);
  const eitherWay =
    open && tls?.optional === true && (options.value("sslmode") ?? options.value("ssl-mode")) === undefined;
  if (tls !== undefined && (!eitherWay || options.value("sslsni") !== undefined)) choice("sslsni", "PGSSLSNI", ["1"]);

  const direct = choice("sslnegotiation", "PGSSLNEGOTIATION", ["postgres", "direct"]) === "direct";
  if (direct && tls?.optional !== false) {
    throw new ArgumentError("sslnegotiation=direct needs sslmode=require, verify-ca or verify-full.");
  }
  const channelBinding = choice("channel_binding", "PGCHANNELBINDING", ["disable", "prefer", "require"]) ?? "disable";
  if (channelBinding === "require" && tls === undefined) {
    throw new ArgumentError("channel_binding=require needs TLS. Write sslmode=require.");
  }
  const methods = allowedMethods(options.text("require_auth") ?? env.PGREQUIREAUTH);
  return { tls, eitherWay, direct, channelBinding, methods };
}

function allowedMethods(list: string | undefined): string[] | undefined {
  if (!list) return undefined;
  const negated = list.startsWith("!");
  const names = list.split(",").map((word) => (negated ? /^!(.*)/.exec(word)?.[1] : word));
  if (!names.every((name) => METHODS.includes(name!))) {
    throw new ArgumentError(`require_auth lists some of ${METHODS.join(", ")}, with a ! before each or before none.`);
  }
  return METHODS.filter((method) => names.includes(method) !== negated);
}

/**
 * pg answers whichever way of logging in the server asks for. This hangs up first if that way is not allowed, so that
 * an impostor gets no password. The function that it returns throws unless the login was as demanded.
 */
export function guardLogin(wire: Wire, { channelBinding, methods }: Security, encrypted: boolean): () => void {
  const bound = channelBinding === "require";
  if (!bound && methods === undefined) return () => undefined;
  let refusal: Error | undefined;
  let proved = "none";
  const check = (method: string, binds = false): void => {
    if (bound && !binds) {
      refusal ??= new Error("channel_binding=require needs a login by SCRAM over TLS, and the server offered none.");
    } else if (methods?.includes(method) === false) {
      refusal ??= new Error(`The server's way of logging in is "${method}", which require_auth does not allow.`);
    }
    if (refusal !== undefined) wire.stream.destroy(refusal);
  };
  wire.prependListener("authenticationCleartextPassword", () => check((proved = "password")));
  wire.prependListener("authenticationMD5Password", () => check((proved = "md5")));
  wire.prependListener("authenticationSASL", ({ mechanisms }) =>
    check("scram-sha-256", encrypted && mechanisms.includes("SCRAM-SHA-256-PLUS")),
  );
  // pg checks the server's proof in this message, which an impostor would leave out.
  wire.prependListener("authenticationSASLFinal", () => (proved = "scram-sha-256"));
  return () => {
    check(proved, proved === "scram-sha-256");
    if (refusal !== undefined) throw refusal;
  };
}
