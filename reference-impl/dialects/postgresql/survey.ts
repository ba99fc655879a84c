import type { PostgresqlConnection } from "./connection.js";
import type { SurveyedFlavor } from "./polymorphic-functions.js";

/** Objects from this number on were not there when the server was installed. */
const FIRST_ADDED = 16384;

const SURVEY = `SELECT EXISTS (SELECT FROM pg_catalog.pg_available_extensions WHERE name = 'vector'),
  (SELECT json_agg(name)::text FROM (
    SELECT proname FROM pg_catalog.pg_proc WHERE pronargs > 0 AND NOT proargtypes::oid[] && '{internal,cstring}'::regtype[]::oid[]
    EXCEPT SELECT proname FROM pg_catalog.pg_proc WHERE oid >= ${FIRST_ADDED}
      AND proargtypes::oid[] && '{"\\"any\\"",anyelement,anynonarray}'::regtype[]::oid[]
    EXCEPT SELECT typname FROM pg_catalog.pg_type WHERE oid >= ${FIRST_ADDED} AND typrelid = 0 AND typarray <> 0
  ) AS typed (name)), current_setting('server_version_num')::int >= 150000`;

/** The flavor, with what this database adds to it: pgvector, and the functions that give a string its type. */
export async function surveyed(connection: PostgresqlConnection, flavor: SurveyedFlavor): Promise<SurveyedFlavor> {
  const result = await connection.execute(SURVEY, []).catch((error: unknown) => {
    // A role may be kept out of these catalogs, and a server that only speaks the protocol may lack them.
    if (!/^(42|0A)/.test(String((error as { code?: unknown }).code))) throw error;
  });
  if (result === undefined) return flavor;
  const [vectors, names, isRecent] = result.rows[0];
  return Object.freeze({
    ...flavor,
    capabilities: Object.freeze({
      ...flavor.capabilities,
      vectors: vectors === true,
      nullsNotDistinct: isRecent === true,
    }),
    typedFunctions: new Set(JSON.parse((names as string | null) ?? "[]") as string[]),
  });
}
