import type { MigrationStep, MigrationTools, Table, TableConstraint } from "../../adapter-kit.js";

/** The name that the server would have given, for a script that is written before the table is there. */
function likelyName({ name }: Table, { kind, columns }: TableConstraint): string {
  const ending = { primaryKey: "pkey", unique: "key", foreignKey: "fkey", check: "check", index: "idx" }[kind];
  const named = kind === "primaryKey" || (kind === "check" && columns.length > 1) ? [] : columns;
  return [name, ...named, ending].join("_");
}

export function dropConstraint(
  table: Table,
  constraint: TableConstraint,
  { qualified, quote }: MigrationTools,
): MigrationStep[] {
  const { index, online, name } = constraint;
  if (index !== undefined && index.operators === undefined) {
    const alone = online === true && table.definition.partitionBy === undefined;
    return [{ sql: [`DROP INDEX ${alone ? "CONCURRENTLY " : ""}IF EXISTS ${qualified(table.schema, name!)}`], alone }];
  }
  const drop = (found: string): string[] => [
    `ALTER TABLE ${qualified(table.schema, table.name)} DROP CONSTRAINT ${quote(found)}`,
  ];
  const resolve: MigrationStep["resolve"] = async (database) => {
    const found = await database.nameOf(table, constraint);
    return found === undefined ? [] : drop(found);
  };
  return [{ sql: drop(name ?? likelyName(table, constraint)), resolve }];
}

/** A build that fails leaves an invalid index of that name, which is dropped and made again. */
function buildOnline(table: Table, name: string, create: string, { qualified }: MigrationTools): MigrationStep {
  const target = qualified(table.schema, name);
  const sql = [create.replace(/^CREATE (UNIQUE )?INDEX/, "$& CONCURRENTLY")];
  const resolve: MigrationStep["resolve"] = async ({ query }) => {
    const found = await query(
      "SELECT indisvalid::text FROM pg_catalog.pg_index WHERE indexrelid = to_regclass($1::text) AND indrelid = to_regclass($2::text)",
      [target, qualified(table.schema, table.name)],
    );
    return found.length === 0 ? sql : found[0][0] === "true" ? [] : [`DROP INDEX CONCURRENTLY ${target}`, ...sql];
  };
  return { sql, resolve, alone: true };
}

export function addConstraint(table: Table, constraint: TableConstraint, tools: MigrationTools): MigrationStep[] {
  const { kind, newName, definition, index, notValid, online } = constraint;
  const target = tools.qualified(table.schema, table.name);
  const name = tools.quote(newName);
  if (online && (index?.operators || (table.definition.partitionBy && kind !== "check"))) {
    tools.refuse(`PostgreSQL has no online form for "${newName}" of "${table.fullName}". Remove online.`);
  }
  if (index !== undefined) {
    const rest = tools.ddl.completeIndex(index).map((sql) => ({ sql: [sql] }));
    return [online ? buildOnline(table, newName, definition, tools) : { sql: [definition] }, ...rest];
  }
  const add = `ALTER TABLE ${target} ADD CONSTRAINT ${name}`;
  if (kind === "check" || kind === "foreignKey") {
    const validate = { sql: [`ALTER TABLE ${target} VALIDATE CONSTRAINT ${name}`], alone: true };
    return [
      { sql: [`${add} ${definition}${notValid || online ? " NOT VALID" : ""}`] },
      ...(online && !notValid ? [validate] : []),
    ];
  }
  if (!online) return [{ sql: [`${add} ${definition}`] }];
  const [, words, nulls = "", body, deferral = ""] =
    /^(PRIMARY KEY|UNIQUE)( NULLS NOT DISTINCT)? (.*?)( DEFERRABLE .*)?$/s.exec(definition)!;
  return [
    buildOnline(table, newName, `CREATE UNIQUE INDEX ${name} ON ${target} ${body}${nulls}`, tools),
    { sql: [`${add} ${words} USING INDEX ${name}${deferral}`] },
  ];
}
