// A table or a column that vanishes is a question, never a guess.
import { ArgumentError } from "../../sql/errors.js";
import { MigrationQuestionError, type MigrationQuestion } from "../errors.js";
import type { Action } from "../history/actions.js";
import { apply } from "../history/apply.js";
import { findColumn, isDerived, isSame, type Schema, type TableState } from "../schema/state.js";

/** What became of the tables and columns that have vanished from the models. */
export interface Answers {
  /** New names by old ones: `{ "users.name": "users.full_name", users: "people" }`. */
  readonly renames?: Readonly<Record<string, string>>;
  /** The tables and columns to drop with their data: `["users.born"]`. */
  readonly drops?: readonly string[];
}

const holdsRows = ({ definition }: TableState): boolean => definition.view === undefined;

/** The renames that the answers ask for. It throws while a question is open, or an answer fits none. */
export function renamesFor(from: Schema, to: Schema, { renames = {}, drops = [] }: Answers): Action[] {
  const unused = new Map<string, string | undefined>([
    ...drops.map((name) => [name, undefined] as const),
    ...Object.entries(renames),
  ]);
  const twice = drops.find((name) => Object.hasOwn(renames, name));
  if (twice !== undefined) throw new ArgumentError(`${twice} cannot be both renamed and dropped.`);
  const questions: MigrationQuestion[] = [];
  const actions: Action[] = [];
  let schema = from;
  /** The new name that was chosen among `candidates`, each of which may have several spellings. */
  const ask = (
    kind: MigrationQuestion["kind"],
    spellings: readonly string[],
    candidates: readonly (readonly string[])[],
  ): string | undefined => {
    const given = spellings.find((name) => unused.has(name));
    if (given === undefined)
      return void questions.push({ kind, name: spellings[0], candidates: candidates.map((names) => names[0]) });
    const answer = unused.get(given);
    unused.delete(given);
    if (answer === undefined) return undefined;
    const chosen = candidates.find((names) => names.includes(answer));
    if (chosen !== undefined) return chosen.at(-1);
    const choices = candidates.map((names) => names[0]).join(", ") || "none";
    throw new ArgumentError(
      `${given} cannot be renamed to ${answer}, which is no new ${kind} of the models. The new ones are: ${choices}. ` +
        `To take a name that is in use, first drop or rename the ${kind} that has it, in a migration of its own.`,
    );
  };
  const act = (action: Action): void => {
    actions.push(action);
    schema = apply(schema, action);
  };

  const formerNames = new Map<string, string>();
  for (const [name, table] of from.tables) {
    const wanted = to.tables.get(name);
    const survives =
      wanted !== undefined &&
      (isDerived(table) ? isSame(table.definition.virtual, wanted.definition.virtual) : !isDerived(wanted));
    if (survives || !holdsRows(table)) continue;
    const fresh = [...to.tables].filter(
      ([other, one]) => !schema.tables.has(other) && !isDerived(one) && !isDerived(table),
    );
    const renamed = ask(
      "table",
      [name],
      fresh.map(([other]) => [other]),
    );
    if (renamed === undefined) continue;
    act({ op: "renameTable", table: name, to: renamed });
    formerNames.set(renamed, name);
  }
  for (const [label, object] of from.objects) {
    if (object.kind === "virtualTable" && !isSame(object, to.objects.get(label))) ask("table", [object.name], []);
  }
  for (const [name, wanted] of to.tables) {
    const spell = (column: string): string[] => [`${name}.${column}`, `${formerNames.get(name) ?? name}.${column}`];
    for (const { name: column, inherited, computed } of schema.tables.get(name)?.columns ?? []) {
      const table = schema.tables.get(name)!;
      if (
        isDerived(table) ||
        isDerived(wanted) ||
        findColumn(wanted, column) ||
        !findColumn(table, column) ||
        inherited
      )
        continue;
      // A computed column holds nothing of its own, so it needs no answer, but may have one.
      if ((computed || table.definition.partitionOf) && !spell(column).some((one) => unused.has(one))) continue;
      const fresh = wanted.columns.filter((one) => !findColumn(table, one.name));
      const renamed = ask(
        "column",
        spell(column),
        fresh.map((one) => [...spell(one.name), one.name]),
      );
      if (renamed !== undefined) act({ op: "renameColumn", table: name, column, to: renamed });
    }
  }
  // An answer about a column may wait for one about its table.
  const isWaiting = (name: string): boolean =>
    questions.some(
      (one) => one.kind === "table" && [one.name, ...one.candidates].some((table) => name.startsWith(`${table}.`)),
    );
  const stray = [...unused.keys()].find((name) => !isWaiting(name));
  if (stray !== undefined) {
    const open = questions.length > 0 ? ` These have: ${questions.map(({ name }) => name).join(", ")}.` : "";
    throw new ArgumentError(
      `${stray} is no table or column that has left the models, so it cannot be renamed or dropped.${open}`,
    );
  }
  if (questions.length > 0) throw new MigrationQuestionError(questions);
  return actions;
}
