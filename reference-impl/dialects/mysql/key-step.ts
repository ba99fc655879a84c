import type { DriverConnection } from "../../adapter-kit.js";

/** The catalog compares names without regard to case or not, as the server's setting has it. */
const FACTS = `SELECT @@auto_increment_increment, t.table_schema,
    (SELECT count(*) FROM information_schema.triggers g WHERE g.event_object_schema = t.table_schema
      AND g.event_object_table = t.table_name AND g.event_manipulation = 'INSERT' 
      AND g.action_timing IN ('BEFORE', ?))
  FROM information_schema.tables t
  WHERE t.table_schema = coalesce(?, database()) AND t.table_name = ? AND t.engine = 'InnoDB'`;

/**
 * The spacing of the keys that one INSERT into a table generates. Undefined for a view, another storage engine, and a
 * table that has or may have a trigger, which can set the key. Where the INSERT may be undone and repeated, one that runs
 * after it counts too. It is asked anew each time, since any of it can change.
 */
export async function keyStepOf(
  connection: Pick<DriverConnection, "execute" | "generatedKeyStep">,
  { schema, name }: { readonly schema?: string; readonly name: string },
): Promise<number | undefined> {
  const timing = connection.generatedKeyStep === undefined ? "AFTER" : "BEFORE";
  const [facts] = (await connection.execute(FACTS, [timing, schema ?? null, name])).rows;
  if (facts === undefined || Number(facts[2]) > 0) return undefined;
  const grants = (await connection.execute("SHOW GRANTS", [])).rows.map(([line]) => String(line));
  return seesTriggers(grants, String(facts[1]), name) ? Number(facts[0]) : undefined;
}

/** The catalog hides a table's triggers from whoever may not change them. */
function seesTriggers(grants: readonly string[], schema: string, table: string): boolean {
  const about = grants.flatMap((line) => {
    const [, verb, privileges, database, object] =
      /^(GRANT|REVOKE) (.*?) ON (\*|[`"].*?[`"])\.(\*|[`"].*?[`"]) /.exec(line) ?? [];
    if (verb === undefined || !/^ALL\b|(^|, ?)TRIGGER(,|$)/.test(privileges)) return [];
    const inDatabase = database === "*" || database.slice(1, -1).replace(/\\(.)/g, "$1") === schema;
    return inDatabase && (object === "*" || object.slice(1, -1) === table) ? [verb] : [];
  });
  return about.includes("GRANT") && !about.includes("REVOKE");
}
