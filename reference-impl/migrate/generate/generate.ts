import { checkChoice, checkOptions, describeKind, isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { isExpression, isQueryLike } from "../../sql/expressions/expression.js";
import { Catalog } from "../../sql/schema/catalog.js";
import { fullNameOf, objectLabel } from "../../sql/schema/schema-object.js";
import { Table } from "../../sql/schema/table.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import type { Action } from "../history/actions.js";
import { describeConstraint } from "../history/apply.js";
import type { History } from "../history/history.js";
import { folderPath, loadHistory, migrationFiles, SOURCE_OPTIONS, type MigrationSource } from "../history/load.js";
import { LONGEST_NAME } from "../history/migration.js";
import { LEDGER } from "../run/ledger.js";
import { schemaOf, storedExpression } from "../schema/from-catalog.js";
import type { Schema } from "../schema/state.js";
import { renamesFor, type Answers } from "./answers.js";
import { diff } from "./diff.js";
import { notesOn, type MigrationNote } from "./notes.js";
import { migrationSource } from "./source.js";

/** The options of `generate`. With `dir` it writes the file there, and with `migrations` alone it only gives the source. */
export interface GenerateOptions extends MigrationSource, Answers {
  /** A few words for what it does. The migration's name is these after the time. */
  readonly name: string;
  /** A registry, a catalog or a model, or an array or a module of them. */
  readonly models?: unknown;
  /** A migration with no operations, to fill in by hand. It needs no models. */
  readonly empty?: boolean;
  /** Asks for the forms that do not block writers, for each index and constraint of a table that exists. */
  readonly online?: boolean;
  /** The default is that of the migrations which are there, and otherwise "ts". */
  readonly extension?: "ts" | "mts" | "js" | "mjs";
}

/** A migration that `generate` made. */
export interface GeneratedMigration {
  readonly name: string;
  readonly source: string;
  /** Where it was written. */
  readonly path: string | undefined;
  readonly notes: readonly MigrationNote[];
}

const EXTENSIONS = ["ts", "mts", "js", "mjs"];

function catalogsIn(models: unknown, depth = 0): Catalog[] {
  if (models instanceof Catalog) return [models];
  const { catalog, table } = Object(models) as { catalog?: unknown; table?: unknown };
  if (catalog instanceof Catalog) return [catalog];
  if (table instanceof Table) return [table.catalog];
  const isCollection = Array.isArray(models) || isPlainObject(models);
  return isCollection && depth < 3 ? Object.values(models).flatMap((each) => catalogsIn(each, depth + 1)) : [];
}

function declaredBy(models: unknown): { catalogs: Catalog[]; schema: Schema } {
  const catalogs = [...new Set(catalogsIn(models))];
  if (catalogs.length === 0)
    throw new ArgumentError(
      `The models must be, or export, a registry, a catalog or models. They are ${describeKind(models)} with none.`,
    );
  const schemas = catalogs.map((catalog) => schemaOf(catalog, LEDGER));
  const names = schemas.flatMap(({ tables }) => [...tables.keys()]);
  const twice = catalogs.length > 1 ? names.find((name, at) => names.indexOf(name) !== at) : undefined;
  if (twice !== undefined)
    throw new ArgumentError(`Two catalogs of the models have a table "${twice}". Export only one of them.`);
  const schema = {
    tables: new Map(schemas.flatMap(({ tables }) => [...tables])),
    objects: new Map(schemas.flatMap(({ objects }) => [...objects])),
  };
  return { catalogs, schema };
}

/** The value that stands for none, in a column that must have one. */
function blankOf({ name, values, element, vector }: SqlType): unknown {
  // prettier-ignore
  const blanks: Partial<Record<SqlType["name"], unknown>> = {
    smallint: 0, integer: 0, bigint: 0n, decimal: "0", float: 0, boolean: false, varchar: "", text: "", enum: values?.[0],
    date: "1970-01-01", time: "00:00:00", timestamp: new Date(1000), uuid: "00000000-0000-0000-0000-000000000000",
    binary: new Uint8Array(), json: vector ? undefined : element ? [] : {},
  };
  return blanks[name];
}

function changesFor(history: History, models: unknown, answers: Answers, online: boolean): Action[] {
  const { catalogs, schema } = declaredBy(models);
  return diff(history.schema, schema, renamesFor(history.schema, schema, answers), {
    online,
    // A constant that the library gives new rows is right for the old ones too.
    fillFor(table, { name }) {
      const column = catalogs
        .flatMap((catalog) => catalog.find(table)?.columns ?? [])
        .find((one) => one.name === name)!;
      const given = column.settings.version ? 1 : column.settings.default;
      const isSubquery = isExpression(given) ? given.node.kind === "subquery" : isQueryLike(given);
      const isConstant = given !== undefined && typeof given !== "function" && !isSubquery;
      return isConstant ? storedExpression(name, column.type, given) : undefined;
    },
    blankFor: ({ name, type }) =>
      blankOf(type) === undefined ? undefined : storedExpression(name, type, blankOf(type)),
  });
}

/** The time in UTC, or just after the latest migration's if a clock was ahead, so that files sort as they were made. */
function nameFor(words: unknown, { replayed }: History): string {
  const slug =
    typeof words === "string"
      ? words
          .normalize("NFKD")
          .replace(/\p{M}/gu, "")
          .replace(/[^\w-]+/g, "_")
          .replace(/^_+|_+$/g, "")
      : "";
  if (slug === "" || slug.length > LONGEST_NAME - 15)
    throw new ArgumentError("A migration needs a short name in ASCII letters, such as add_email.");
  const latest = replayed.reduce((most, { name }) => Math.max(most, Number(/^\d{14}(?=_)/.exec(name)?.[0] ?? 0)), 0);
  return `${Math.max(Number(new Date().toISOString().replace(/\D/g, "").slice(0, 14)), latest + 1)}_${slug}`;
}

/**
 * Compares the models with the replayed history, and makes the migration that leads from one to the other. It needs no
 * database, and gives undefined if nothing differs. It throws `MigrationQuestionError` while something has vanished that
 * neither `renames` nor `drops` accounts for.
 */
export async function generate(options: GenerateOptions): Promise<GeneratedMigration | undefined> {
  checkOptions("generate()", options ?? null, [
    ...SOURCE_OPTIONS,
    "name",
    "models",
    "renames",
    "drops",
    "empty",
    "online",
    "extension",
  ]);
  const { dir, models, renames = {}, drops = [], empty = false, online = false } = options;
  for (const flag of ["empty", "online"] as const) checkChoice(flag, options[flag], [true, false]);
  checkChoice("extension", options.extension, EXTENSIONS);
  if (!isPlainObject(renames) || !Array.isArray(drops))
    throw new ArgumentError('renames takes { "old": "new" }, and drops an array of names.');
  if (empty && (online || drops.length + Object.keys(renames).length > 0))
    throw new ArgumentError("An empty migration takes no renames, drops or online forms.");
  const history = await loadHistory(options, true);
  const name = nameFor(options.name, history);
  const actions = empty ? [] : changesFor(history, models, options, online);
  if (actions.length === 0 && !empty) return undefined;
  const notes = notesOn(actions, history.schema);
  const source = migrationSource({ name, after: history.heads, actions, notes }, history.schema);
  if (dir === undefined) return { name, source, path: undefined, notes };
  const { mkdirSync, writeFileSync } = process.getBuiltinModule("node:fs");
  const usual = EXTENSIONS.find((one) => migrationFiles(dir).at(-1)?.endsWith(`.${one}`));
  const path = process
    .getBuiltinModule("node:path")
    .join(folderPath(dir), `${name}.${options.extension ?? usual ?? "ts"}`);
  mkdirSync(folderPath(dir), { recursive: true });
  writeFileSync(path, source, { flag: "wx" });
  return { name, source, path, notes };
}

/** What the models have that no migration holds, in a few words each. It is empty when there is nothing to generate. */
export async function ungenerated(options: MigrationSource & { readonly models: unknown }): Promise<string[]> {
  checkOptions("ungenerated()", options ?? null, [...SOURCE_OPTIONS, "models"]);
  const history = await loadHistory(options, true);
  const { schema } = declaredBy(options.models);
  const none = (): undefined => undefined;
  return diff(history.schema, schema, [], { online: false, fillFor: none, blankFor: none }).map(describeAction);
}

function describeAction(action: Action): string {
  const verb = action.op.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
  if ("object" in action) return `${verb} ${objectLabel(action.object)}`;
  if ("constraint" in action)
    return `${verb.split(" ")[0]} ${describeConstraint(action.constraint)} of ${action.table}`;
  if ("column" in action)
    return `${verb} ${action.table}.${typeof action.column === "string" ? action.column : action.column.name}`;
  return "table" in action
    ? `${verb} ${typeof action.table === "string" ? action.table : fullNameOf(action.table)}`
    : verb;
}
