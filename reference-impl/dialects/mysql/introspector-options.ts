// What a table or a view says beyond its columns, of which some shows only in SHOW CREATE.
import {
  compact,
  textRows,
  type CatalogQuery,
  type StorageSettings,
  type TableDescription,
} from "../../adapter-kit.js";
import { NAME, quoteName, spellings, withoutDefiner } from "./introspector-objects.js";

/** The server puts the database before each table's name, which would tie a view or a default to this one. */
export function withoutDatabase(sql: string, schema: string): string {
  return sql.replace(
    new RegExp(`'(?:[^'\\\\]|\\\\.)*'|(${NAME})((?:\\.${NAME})*)`, "gs"),
    (all, first?: string, rest?: string) => (spellings(schema).includes(first!) && rest ? rest.slice(1) : all),
  );
}

/** `usual` is the collation that a table gets from the library when it names none. */
export function tableOptions(
  [type, engine, collation, stated]: readonly string[],
  usual: string,
): StorageSettings | undefined {
  const others = [...stated.matchAll(/`?(\w+)`?=("[^"]*"|'[^']*'|\S+)/g)].map(([, name, value]) => [
    name.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
    /^\d+$/.test(value) ? Number(value) : value.replace(/^["']|["']$/g, ""),
  ]);
  const options = {
    ...(engine !== "InnoDB" && { engine }),
    ...(collation !== usual && { charset: collation.split("_")[0], collate: collation }),
    ...(Object.fromEntries(others) as StorageSettings),
    ...(type === "SYSTEM VERSIONED" && { systemVersioning: true }),
  };
  return Object.keys(options).length === 0 ? undefined : options;
}

const VIEW = new RegExp(
  `^CREATE ALGORITHM=(\\w+) SQL SECURITY (\\w+) VIEW ${NAME}(?:\\.${NAME})? (?:\\((.*?)\\) )?AS (.*?)(?: WITH (\\w+) CHECK OPTION)?$`,
  "s",
);

function withViewOptions(view: TableDescription, shown: string, isDefault: boolean): TableDescription {
  const match = VIEW.exec(withoutDefiner(shown));
  if (match === null) return view;
  const [, algorithm, security, columns, query, checkOption] = match;
  const options = compact({
    algorithm: algorithm === "UNDEFINED" ? undefined : algorithm,
    security: security === "DEFINER" ? undefined : security,
    checkOption,
    columns,
  }) as StorageSettings;
  const definition = isDefault ? withoutDatabase(query, view.schema) : query;
  return { ...view, definition, ...(Object.keys(options).length > 0 && { options }) };
}

/** Adds what only SHOW CREATE tells, by a query for this table. */
export async function withShownDetails(
  query: CatalogQuery,
  table: TableDescription,
  isDefaultSchema: boolean,
): Promise<TableDescription> {
  if (table.unreadable !== undefined || (table.kind === "view" && table.definition === undefined)) return table;
  const [[, shown]] = await textRows(query, `SHOW CREATE TABLE ${quoteName(table.schema)}.${quoteName(table.name)}`);
  if (table.kind === "view") return withViewOptions(table, shown, isDefaultSchema);
  // Without its strings, in which anything may stand.
  const lines = shown.replace(/'(?:[^'\\]|\\.)*'/gs, "''").split("\n");
  const lineOf = (pattern: RegExp, name: string): string =>
    lines.find(
      (line) => spellings(name).some((one) => line.replace(pattern, "").startsWith(`${one} `)) && pattern.test(line),
    ) ?? "";
  const columns = table.columns.map((column) => {
    const line = lineOf(/^ {2}/, column.name);
    const [, charset, collation] = / CHARACTER SET (\w+) COLLATE (\w+)/.exec(line) ?? [];
    const words = [/\bSRID \d+/, /\bINVISIBLE\b/, /\bWITHOUT SYSTEM VERSIONING/].flatMap(
      (one) => one.exec(line)?.[0] ?? [],
    );
    const isText = column.type.kind !== "json" && collation !== undefined;
    return { ...column, ...(isText && { charset, collation }), ...(words.length > 0 && { clause: words.join(" ") }) };
  });
  const indexes = table.indexes.map((index) => {
    const line = lineOf(/^ {2}(\w+ )?KEY /, index.name);
    const patterns = [/\bKEY_BLOCK_SIZE=\d+/, /\bWITH PARSER \S+/, /\b(INVISIBLE|IGNORED)\b/];
    const words = patterns.flatMap((one) => one.exec(line)?.[0] ?? []);
    const using = index.using ?? / USING (BTREE|HASH)/.exec(line)?.[1].toLowerCase();
    return compact({ ...index, using, clause: words.join(" ") || undefined });
  });
  const keyMethod = /^ {2}PRIMARY KEY .* (USING \w+)/m.exec(lines.join("\n"))?.[1];
  const checkConstraints = table.checkConstraints.map((check) =>
    /\bNOT ENFORCED \*\/,?$/.test(lineOf(/^ {2}CONSTRAINT /, check.name!))
      ? { ...check, clause: "NOT ENFORCED" }
      : check,
  );
  const strange = lines.filter((line) =>
    /^ {2}PERIOD FOR|WITHOUT OVERLAPS| AS ROW (START|END)|TABLESPACE `(?!innodb_)/.test(line),
  );
  return compact({
    ...table,
    columns,
    indexes,
    checkConstraints,
    primaryKey: table.primaryKey && compact({ ...table.primaryKey, clause: keyMethod }),
    partitionBy: /\n(?:\/\*!\d+)? ?PARTITION BY (.*?)(?: \*\/)?$/s
      .exec(shown)?.[1]
      .replace(/ TABLESPACE = `innodb_\w+`/g, ""),
    uncarried: strange.length === 0 ? undefined : strange.map((line) => `"${line.trim()}"`),
  });
}
