import {
  textRows,
  type CatalogQuery,
  type ObjectSummary,
  type SchemaContents,
  type SchemaObject,
} from "../../adapter-kit.js";

export const quoteName = (name: string): string => `\`${name.replaceAll("`", "``")}\``;

/** The server prints a name in double quotes under the mode ANSI_QUOTES. */
export const NAME = '(?:`(?:[^`]|``)*`|"(?:[^"]|"")*")';
export const spellings = (name: string): string[] => [quoteName(name), `"${name.replaceAll('"', '""')}"`];

/** Who made an object is no part of a schema, and the account may not exist elsewhere. */
export const withoutDefiner = (sql: string): string => sql.replace(new RegExp(` DEFINER=${NAME}(?:@${NAME})?`), "");

const TRIGGER_HEAD = new RegExp(`^CREATE TRIGGER ${NAME} \\w+ \\w+ ON ${NAME} `);

/** MySQL writes the head of a trigger anew, with the quotes of the mode under which it was made. */
const withPlainHead = (sql: string): string =>
  sql.replace(TRIGGER_HEAD, (head) =>
    head.replace(new RegExp(NAME, "g"), (name) =>
      name.startsWith('"') ? quoteName(name.slice(1, -1).replaceAll('""', '"')) : name,
    ),
  );

/** Under each of these modes, text that has this in it means something else. */
const OTHER_SYNTAX: Readonly<Record<string, RegExp | undefined>> = {
  ANSI_QUOTES: /"/,
  PIPES_AS_CONCAT: /\|\|/,
  NO_BACKSLASH_ESCAPES: /\\/,
  HIGH_NOT_PRECEDENCE: /\bNOT\b/i,
  ORACLE: /./,
};

// Triggers of one event fire in the order in which they were made.
const OBJECTS = `SELECT kind, name, subject FROM (
    SELECT lower(routine_type) AS kind, routine_name AS name, NULL AS subject, 0 AS position
      FROM information_schema.routines WHERE routine_schema = ?
    UNION ALL SELECT 'trigger', trigger_name, event_object_table, action_order FROM information_schema.triggers WHERE trigger_schema = ?
    UNION ALL SELECT 'event', event_name, NULL, 0 FROM information_schema.events WHERE event_schema = ?
  ) AS found ORDER BY kind, position, name`;

const SEQUENCES =
  "SELECT table_name FROM information_schema.tables WHERE table_schema = ? AND table_type = 'SEQUENCE' ORDER BY 1";

export async function listObjects(query: CatalogQuery, schema: string): Promise<ObjectSummary[]> {
  const rows = await textRows(query, OBJECTS, [schema, schema, schema]);
  return rows.map(([kind, name, table]) => ({ kind: kind as ObjectSummary["kind"], name, ...(table && { table }) }));
}

async function describeSequence(query: CatalogQuery, schema: string, name: string): Promise<SchemaObject> {
  const [[start, increment, min, max, cache, cycle]] = await textRows(
    query,
    `SELECT start_value, increment, minimum_value, maximum_value, cache_size, cycle_option FROM ${quoteName(schema)}.${quoteName(name)}`,
  );
  const bound = (text: string): number | bigint => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text));
  const [least, most] = increment.startsWith("-") ? ["-9223372036854775807", "-1"] : ["1", "9223372036854775806"];
  const options = {
    ...(start !== (increment.startsWith("-") ? max : min) && { start: Number(start) }),
    ...(increment !== "1" && { increment: Number(increment) }),
    ...(min !== least && { minValue: bound(min) }),
    ...(max !== most && { maxValue: bound(max) }),
    ...(cache !== "1000" && { cache: Number(cache) }),
    ...(cycle !== "0" && { cycle: true }),
  };
  return { kind: "sequence", name, ...(Object.keys(options).length > 0 && { options }) };
}

/** Takes a query for each object, since only SHOW CREATE gives the whole of one. */
export async function describeObjects(query: CatalogQuery, schema: string): Promise<SchemaContents> {
  const objects: SchemaObject[] = [];
  const uncarried: string[] = [];
  for (const [name] of await textRows(query, SEQUENCES, [schema]))
    objects.push(await describeSequence(query, schema, name));
  const [[current]] = await textRows(query, "SELECT database()");
  for (const summary of await listObjects(query, schema)) {
    const { kind, name } = summary;
    const subject = `the ${kind} "${name}"`;
    if (!["function", "procedure", "trigger", "event"].includes(kind)) {
      uncarried.push(subject);
      continue;
    }
    const [row] = await textRows(query, `SHOW CREATE ${kind.toUpperCase()} ${quoteName(schema)}.${quoteName(name)}`);
    const [mode, text] = [row[1], withPlainHead(withoutDefiner(row[kind === "event" ? 3 : 2]))];
    const syntax = mode.split(",").find((each) => OTHER_SYNTAX[each]?.test(text));
    if (syntax !== undefined) uncarried.push(`the SQL mode ${syntax} of ${subject}`);
    // The text names no database, so elsewhere than in the default one it must be told.
    const place = schema === current ? "" : `${quoteName(schema)}.`;
    const sql = text.replace(/^CREATE (?:AGGREGATE )?\w+ (?:IF NOT EXISTS )?(?!\S+\.)/i, (head) => head + place);
    if (text === "") uncarried.push(`${subject}, which this user may not read`);
    else objects.push({ ...summary, sql } as SchemaObject);
  }
  return { objects, uncarried };
}
