import { ArgumentError, exactInteger, type DriverConnection, type TransactionOptions } from "../../adapter-kit.js";

/** The statement to run on each new connection: the codecs and literals of the flavor rely on these settings. */
export const POSTGRESQL_SESSION_SETUP =
  "SELECT set_config('TimeZone', 'UTC', false), set_config('DateStyle', 'ISO, MDY', false), " +
  "set_config('standard_conforming_strings', 'on', false), set_config('extra_float_digits', '3', false), " +
  "set_config('bytea_output', 'hex', false), set_config('client_encoding', 'UTF8', false), " +
  "set_config('IntervalStyle', 'postgres', false), set_config('array_nulls', 'on', false), " +
  "set_config('transform_null_equals', 'off', false), set_config('quote_all_identifiers', 'off', false), " +
  "set_config('gin_fuzzy_search_limit', '0', false), set_config('exit_on_error', 'off', false), " +
  // Only a warning tells that a standby has not confirmed a commit.
  "set_config('client_min_messages', replace(current_setting('client_min_messages'), 'error', 'warning'), false)";

/** Gives a new connection its settings in one round trip, and returns the server's version. */
export async function setUpPostgresqlSession(
  connection: Pick<DriverConnection, "execute">,
  { searchPath, expectedSchema }: { readonly searchPath?: string; readonly expectedSchema?: string },
): Promise<string> {
  const path = searchPath === undefined ? "" : ", set_config('search_path', $1, false)";
  const { rows } = await connection.execute(
    `${POSTGRESQL_SESSION_SETUP}${path}, current_schema(), current_setting('server_version')`,
    searchPath === undefined ? [] : [searchPath],
  );
  const [schema, version] = rows[0].slice(-2);
  if (expectedSchema !== undefined && schema !== expectedSchema) {
    throw new ArgumentError(
      `Behind a pooler, schema=${expectedSchema} would not follow the connection. ` +
        "Set search_path with ALTER ROLE or ALTER DATABASE.",
    );
  }
  return String(version).split(" ")[0];
}

/** The statement that begins a transaction with these options. */
export function postgresqlBeginSql({ isolationLevel, readOnly }: TransactionOptions): string {
  const isolation = isolationLevel === undefined ? "" : ` ISOLATION LEVEL ${isolationLevel.toUpperCase()}`;
  return `BEGIN${isolation}${readOnly ? " READ ONLY" : ""}`;
}

/** By type OID, how to read the text that the server sends. The flavor expects every other type to stay text. */
export const POSTGRESQL_PARSERS: Readonly<Record<number, ((text: string) => unknown) | undefined>> = Object.freeze({
  16: (text: string): boolean => text === "t",
  17: (text: string): Uint8Array => Buffer.from(text.slice(2), "hex"),
  20: exactInteger,
  21: Number,
  23: Number,
  26: Number,
  700: Number,
  701: Number,
});
