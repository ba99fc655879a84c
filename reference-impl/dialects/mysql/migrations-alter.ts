// All of a table's changes go into one ALTER TABLE, which copies it once at most, and happens whole or not at all.
import type {
  Column,
  ColumnChange,
  LiveDatabase,
  MigrationStep,
  MigrationTools,
  Table,
  TableChange,
  TableConstraint,
} from "../../adapter-kit.js";
import { refuseUsers, unknownIndexes } from "./migrations-dependents.js";

const scratchName = (at: number): string => `alkahest_migrations_${at + 1}`;

/** `find` gives the clauses for the database as it is. */
export function alterStep(
  table: Table,
  { qualified }: MigrationTools,
  clauses: readonly string[],
  find?: (database: LiveDatabase) => Promise<readonly string[]>,
): MigrationStep {
  const statement = (list: readonly string[]): string[] =>
    list.length === 0 ? [] : [`ALTER TABLE ${qualified(table.schema, table.name)} ${list.join(", ")}`];
  return { sql: statement(clauses), ...(find && { resolve: async (database) => statement(await find(database)) }) };
}

export function addClause(
  table: Table,
  { index, newName, definition }: TableConstraint,
  { quote, qualified }: MigrationTools,
): string {
  if (index === undefined) return `ADD CONSTRAINT ${quote(newName)} ${definition}`;
  return definition
    .replace("CREATE", "ADD")
    .replace(`${quote(newName)} ON ${qualified(table.schema, table.name)}`, () => quote(newName));
}

export function dropClauses(
  table: Table,
  constraints: readonly TableConstraint[],
  { quote, flavor }: MigrationTools,
): { likely: string[]; find(database: LiveDatabase): Promise<string[]> } {
  const isMariadb = flavor.name === "mariadb";
  const clause = ({ kind }: TableConstraint, name: string): string =>
    kind === "primaryKey"
      ? "DROP PRIMARY KEY"
      : `DROP ${kind !== "check" ? "INDEX" : isMariadb ? "CONSTRAINT" : "CHECK"} ${quote(name)}`;
  const firstCheck = isMariadb ? "CONSTRAINT_1" : `${table.name}_chk_1`;
  return {
    likely: constraints.map((one) => clause(one, one.name ?? (one.kind === "check" ? firstCheck : one.columns[0]))),
    async find(database) {
      const clauses = new Set<string>();
      for (const one of constraints) {
        const name = await database.nameOf(table, one);
        if (name !== undefined) clauses.add(clause(one, name));
      }
      return [...clauses];
    },
  };
}

/** MODIFY forgets what it is not told, so what a person gave the column is told again. */
async function restated(
  { query }: LiveDatabase,
  before: Column,
  after: Column,
  definition: string,
  tools: MigrationTools,
): Promise<string> {
  const { ddl, literal, quote } = tools;
  const place = [before.table.schema ?? tools.defaultSchema, before.table.name];
  const where = "WHERE table_schema = ? AND table_name = ?";
  const [live] = await query(
    `SELECT collation_name, column_comment, extra FROM information_schema.columns ${where} AND column_name = ?`,
    [...place, before.name],
  );
  const [usual] = await query(`SELECT table_collation FROM information_schema.tables ${where}`, place);
  if (live === undefined) return definition;
  const [collation, comment, extra] = live;
  const isUnsaid = (pattern: RegExp): boolean =>
    ![before, after].some((one) => pattern.test(tools.column(one).slice(quote(one.name).length)));
  const isText = [before, after].every(
    ({ type }) => ["varchar", "text", "enum", "uuid"].includes(type.name) && !/^uuid$/i.test(ddl.bareTypeName(type)),
  );
  const onUpdate =
    after.type.name === "timestamp" && isUnsaid(/ ON UPDATE /i) ? /on update (\w+)/i.exec(extra)?.[1] : undefined;
  const typed = `${quote(after.name)} ${ddl.typeName(after.type)}`;
  const kept = [
    isText && collation && collation !== usual[0] && isUnsaid(/ (COLLATE|CHARACTER SET) /i) && `COLLATE ${collation}`,
    onUpdate && `ON UPDATE ${onUpdate}${/\(\d\)/.exec(ddl.typeName(after.type))?.[0] ?? ""}`,
    /invisible/i.test(extra) && isUnsaid(/ INVISIBLE/i) && "INVISIBLE",
    comment && isUnsaid(/ COMMENT /) && `COMMENT ${literal(comment)}`,
  ].filter(Boolean);
  // Only a collation may stand between the type and the expression of a computed column.
  const allowed = after.settings.computed ? kept.filter((words) => String(words).startsWith("COLLATE")) : kept;
  return definition.replace(typed, () => [typed, ...allowed].join(" "));
}

function optionClauses({ before, after }: TableChange, tools: MigrationTools): string[] {
  const partitioning = ({ definition: { partitionBy } }: Table): unknown =>
    typeof partitionBy === "object" ? (partitionBy[tools.flavor.name] ?? partitionBy.mysql) : partitionBy;
  if (partitioning(before) !== partitioning(after))
    tools.refuse(`Change how "${before.fullName}" is partitioned with op.sql().`);
  const split = (table: Table): string[] =>
    tools.tableOptions(table).match(/(DEFAULT )?\w+[= ]('(?:[^'\\]|''|\\.)*'|SYSTEM VERSIONING|\w+)/g) ?? [];
  const [old, wanted] = [split(before), split(after)];
  const keyOf = (option: string): string => /^(?:DEFAULT )?(\w+)/.exec(option)![1];
  const resets: Record<string, string> = {
    COMMENT: "COMMENT ''",
    ENGINE: "ENGINE=InnoDB",
    ROW_FORMAT: "ROW_FORMAT=DEFAULT",
    WITH: "DROP SYSTEM VERSIONING",
  };
  const reset = (key: string): string =>
    resets[key] ?? tools.refuse(`The option ${key} of "${before.fullName}" cannot be unset. Give it a value.`);
  const gone = old.map(keyOf).filter((key) => !wanted.map(keyOf).includes(key));
  return [
    ...gone.map(reset),
    ...wanted.filter((option) => !old.includes(option)).map((option) => option.replace(/^WITH/, "ADD")),
  ];
}

/** Whether its new values must be worked out in a column of their own, which then takes the old one's place. */
function needsScratch(
  { before, after, value, fill, constant, converts }: ColumnChange,
  { ddl }: MigrationTools,
): boolean {
  if (value === undefined || after === undefined) return false;
  if (before === undefined) return !constant;
  if (fill !== undefined)
    return (
      ddl.typeName(before.type) !== ddl.typeName(after.type) || before.type.values?.join() !== after.type.values?.join()
    );
  // The server would make "1" of true, and take a member of an enum for its position.
  const isOdd = [before, after].some(
    ({ type }) => type.name === "boolean" || type.name === "json" || type.enumName !== undefined,
  );
  return !converts || isOdd || value.startsWith("coalesce(");
}

/** A column that the server stamps at each update keeps its value. */
function updateStep(table: Table, tools: MigrationTools, assignments: readonly string[], where = ""): MigrationStep {
  const statement = (more: readonly string[]): string[] => [
    `UPDATE ${tools.qualified(table.schema, table.name)} SET ${[...assignments, ...more].join(", ")}${where}`,
  ];
  const resolve: MigrationStep["resolve"] = async ({ query }) => {
    const stamped = await query(
      "SELECT column_name FROM information_schema.columns WHERE table_schema = ? AND table_name = ? AND extra LIKE '%on update%'",
      [table.schema ?? tools.defaultSchema, table.name],
    );
    const names = stamped
      .map(([name]) => tools.quote(name))
      .filter((name) => !assignments.some((one) => one.startsWith(`${name} =`)));
    return statement(names.map((name) => `${name} = ${name}`));
  };
  return { sql: statement([]), resolve, changesRows: true };
}

/** A constant for the rows that are there is the column's default for a moment. */
function withDefault(column: Column, value: string, tools: MigrationTools): string {
  const needsBrackets =
    /text|blob|json/i.test(tools.ddl.bareTypeName(column.type)) || !/^(-?[\d.]+|\w+|X?'.*')$/s.test(value);
  const own = tools.defaultClause(column);
  return `${tools.column(column).replace(own && ` ${own}`, "")} DEFAULT ${needsBrackets ? `(${value})` : value}`;
}

export function alterTable(change: TableChange, tools: MigrationTools): MigrationStep[] {
  const { before: table, after: wanted, columns } = change;
  const { quote, ddl, computed, mentions } = tools;
  // MariaDB keeps a check that is written in a column's definition there, where only MODIFY reaches it.
  const inColumns = tools.flavor.name === "mariadb";
  const define = (column: Column): string => tools.column(column, inColumns);
  const oldColumn = ({ name }: Column): Column | undefined => table.columns.find((one) => one.name === name);
  const changeOf = (column: Column): ColumnChange | undefined => columns.find(({ after }) => after === column);
  const scratches = columns.filter((one) => needsScratch(one, tools));
  const swapped = scratches.flatMap(({ before }) => before?.name ?? []);
  const remade = wanted.columns.filter((column) => {
    const old = oldColumn(column);
    if (old === undefined || swapped.includes(old.name)) return false;
    return !old.settings.virtual !== !column.settings.virtual || swapped.some((name) => mentions(computed(old), name));
  });
  const lost = remade.find((column) => !column.settings.computed);
  if (lost)
    tools.refuse(
      `${lost.subject} cannot keep its values as it stops being computed. Give op.alterColumn() using: (c) => c.${lost.name}.`,
    );
  const replaced = [...swapped, ...remade.map(({ name }) => name)];
  const withReplaced = (owner: Table, list: readonly TableConstraint[]): TableConstraint[] => {
    const isListed = (one: TableConstraint): boolean =>
      list.some((other) => other.definition === one.definition && other.name === one.name);
    const standing = tools
      .constraints(owner)
      .filter((one) => one.kind !== "foreignKey" && one.columns.some((name) => replaced.includes(name)));
    return [...list, ...standing.filter((one) => !isListed(one))].filter(
      ({ inColumn }) => !inColumns || inColumn === undefined,
    );
  };
  const [dropped, added] = [withReplaced(table, change.dropped), withReplaced(wanted, change.added)];
  const gone = columns.flatMap(({ before, after }) => (after === undefined ? before!.name : []));

  const definitions = wanted.columns.flatMap((column, at) => {
    const [old, own] = [oldColumn(column), changeOf(column)];
    const place = at === 0 ? " FIRST" : ` AFTER ${quote(wanted.columns[at - 1].name)}`;
    const scratch = scratches.indexOf(own!);
    if (scratch >= 0)
      return [{ verb: `CHANGE COLUMN ${quote(scratchName(scratch))}`, old, column, text: define(column), place }];
    if (remade.includes(column)) return [{ verb: "ADD COLUMN", old, column, text: define(column), place }];
    if (old === undefined)
      return [
        {
          verb: "ADD COLUMN",
          old,
          column,
          text: own?.value ? withDefault(column, own.value, tools) : define(column),
          place: "",
        },
      ];
    return define(old) === define(column)
      ? []
      : [{ verb: "MODIFY COLUMN", old, column, text: define(column), place: "" }];
  });
  const drops = dropClauses(table, dropped, tools);
  const isOnline =
    [...dropped, ...added].some(({ online, kind }) => online && kind !== "check") ||
    columns.some(({ online }) => online);
  const clauses = (first: readonly string[], texts: readonly string[]): string[] => {
    const all = [
      ...first,
      ...[...replaced, ...gone].map((name) => `DROP COLUMN ${quote(name)}`),
      ...definitions.map(({ verb, place }, at) => `${verb} ${texts[at]}${place}`),
      ...added.map((one) => addClause(wanted, one, tools)),
      ...optionClauses(change, tools),
    ];
    // The server refuses it for a change that copies the table.
    const canShare = definitions.length === 0 && !added.some(({ kind }) => kind === "check");
    return all.length > 0 && isOnline && canShare ? [...all, "LOCK=NONE"] : all;
  };
  const look = async (database: LiveDatabase): Promise<void> => {
    await refuseUsers(database, table, gone, tools);
    if (replaced.length === 0) return;
    const isUnnamedKey = (names: readonly string[]): boolean =>
      dropped.some((one) => one.kind === "unique" && one.columns.join() === names.join());
    const index = (await unknownIndexes(database, table, tools)).find(
      (one) => !isUnnamedKey(one.columns) && one.columns.some((name) => replaced.includes(name)),
    );
    if (index)
      database.refuse(
        `The index "${index.name}" is not in the history, and stands on a column of ${table.fullName} that is made anew. Drop it first.`,
      );
  };
  const main = alterStep(
    table,
    tools,
    clauses(
      drops.likely,
      definitions.map(({ text }) => text),
    ),
    async (database) => {
      await look(database);
      const texts = [];
      for (const { old, column, text } of definitions)
        texts.push(old ? await restated(database, old, column, text, tools) : text);
      return clauses(await drops.find(database), texts);
    },
  );

  const scratchClauses = scratches.map(
    ({ after }, at) => `ADD COLUMN ${quote(scratchName(at))} ${ddl.typeName(after!.type)} NULL`,
  );
  const fills = columns.filter((one) => one.fill !== undefined && !scratches.includes(one));
  const defaulted = columns.filter((one) => !one.before && one.value !== undefined && !scratches.includes(one));
  const steps = [
    alterStep(table, tools, scratchClauses, (database) => look(database).then(() => scratchClauses)),
    ...(scratches.length > 0
      ? [
          updateStep(
            table,
            tools,
            scratches.map(({ value }, at) => `${quote(scratchName(at))} = ${value}`),
          ),
        ]
      : []),
    ...fills.map(({ after, fill }) =>
      updateStep(table, tools, [`${quote(after!.name)} = ${fill}`], ` WHERE ${quote(after!.name)} IS NULL`),
    ),
    main,
    alterStep(
      table,
      tools,
      defaulted.map(({ after }) => `MODIFY COLUMN ${define(after!)}`),
    ),
  ];
  return steps.filter(({ sql }) => sql.length > 0);
}
