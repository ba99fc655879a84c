// A table or a column that vanishes is a question, never a guess.
import { ArgumentError } from "../../sql/errors.js";
import { fullNameOf } from "../../sql/schema/schema-object.js";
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

/** A table or a column, with the ways in which an answer may spell it. Messages use the first. */
interface Named {
  readonly name: string;
  readonly spellings: readonly string[];
}

/** The tables of a schema, or the columns of a table. */
interface Namespace {
  readonly kind: MigrationQuestion["kind"];
  /** What the history has. It `stays` in the models, is `optional` to answer for, or is `fixed` to its name. */
  readonly old: readonly (Named & { readonly stays: boolean; readonly optional?: boolean; readonly fixed?: boolean })[];
  /** What the models have. */
  readonly wanted: readonly Named[];
}

type Move = readonly [from: string, to: string];

const holdsRows = ({ definition }: TableState): boolean => definition.view === undefined;

/** The schema after the renames. A view whose name a table takes will have been dropped by then. */
export function afterRenames(from: Schema, renames: readonly Action[]): Schema {
  return renames.reduce((schema, action) => {
    const holder = action.op === "renameTable" ? schema.tables.get(action.to) : undefined;
    if (holder === undefined || holdsRows(holder)) return apply(schema, action);
    return apply(apply(schema, { op: "dropTable", table: fullNameOf(holder) }), action);
  }, from);
}

/** The moves in an order in which each new name is free. What holds one for good, or closes a cycle, steps aside. */
function inTurn(moves: ReadonlyMap<string, string>, { old, wanted }: Namespace): Move[] {
  const [left, held] = [new Map(moves), new Set(old.map(({ name }) => name))];
  const turns: Move[] = [];
  while (left.size > 0) {
    let next: Move | undefined = [...left].find(([, to]) => !held.has(to));
    if (next !== undefined) left.delete(next[0]);
    else {
      const holder = [...left.values()].find((to) => !left.has(to)) ?? [...left.keys()][0];
      let aside = `${holder}_old`;
      for (let count = 2; held.has(aside) || wanted.some(({ name }) => name === aside); count++)
        aside = `${holder}_old${count}`;
      if (left.has(holder)) left.set(aside, left.get(holder)!).delete(holder);
      next = [holder, aside];
    }
    held.add(next[1]).delete(next[0]);
    turns.push(next);
  }
  return turns;
}

/** Matches answers to what the history has, and gathers the questions that are left. */
class Interview {
  readonly questions: MigrationQuestion[] = [];
  /** New names by old ones, and undefined for a drop. */
  readonly #unused: Map<string, string | undefined>;

  constructor({ renames = {}, drops = [] }: Answers) {
    const twice = drops.find((name) => Object.hasOwn(renames, name));
    if (twice !== undefined) throw new ArgumentError(`${twice} cannot be both renamed and dropped.`);
    this.#unused = new Map([...drops.map((name) => [name, undefined] as const), ...Object.entries(renames)]);
  }

  /** The new names that the answers give, by old ones. */
  moves({ kind, old, wanted }: Namespace): Map<string, string> {
    const given = ({ spellings }: Named): string | undefined => spellings.find((one) => this.#unused.has(one));
    const moves = new Map<string, string>();
    const isTaken = (name: string): boolean => [...moves.values()].includes(name);
    const free = (): string[] =>
      wanted
        .filter(({ name }) => !isTaken(name) && (moves.has(name) || !old.some((one) => one.name === name)))
        .map(({ spellings }) => spellings[0]);
    for (const one of old) {
      const spelling = given(one);
      const answer = this.#unused.get(spelling!);
      if (answer === undefined) continue;
      const target = one.fixed ? undefined : wanted.find(({ spellings }) => spellings.includes(answer));
      if (target === undefined || target.name === one.name) {
        throw new ArgumentError(
          `${spelling} cannot be renamed to ${answer}, which is no new ${kind} of the models. ` +
            `The new ones are: ${(one.fixed ? "" : free().join(", ")) || "none"}.`,
        );
      }
      if (isTaken(target.name)) throw new ArgumentError(`Two ${kind}s cannot both be renamed to ${answer}.`);
      moves.set(one.name, target.name);
      this.#unused.delete(spelling!);
    }
    for (const one of old.filter(({ name }) => !moves.has(name))) {
      const [name] = one.spellings;
      if (one.stays && !isTaken(one.name)) continue;
      if (this.#unused.delete(given(one)!)) continue;
      if (isTaken(one.name)) {
        throw new ArgumentError(
          `Another ${kind} is renamed to ${name}, so say what becomes of the one that has that name now: ` +
            `give it --drop or --rename too.`,
        );
      }
      if (!one.optional) this.questions.push({ kind, name, candidates: one.fixed ? [] : free() });
    }
    return moves;
  }

  /** Throws while a question is open, or an answer fits none. */
  close(): void {
    const { questions } = this;
    // An answer about a column may wait for one about its table.
    const isWaiting = (name: string): boolean =>
      questions.some(
        (one) => one.kind === "table" && [one.name, ...one.candidates].some((table) => name.startsWith(`${table}.`)),
      );
    const stray = [...this.#unused.keys()].find((name) => !isWaiting(name));
    if (stray !== undefined) {
      const open = questions.length > 0 ? ` These have: ${questions.map(({ name }) => name).join(", ")}.` : "";
      throw new ArgumentError(
        `${stray} is no table or column that has left the models, so it cannot be renamed or dropped.${open}`,
      );
    }
    if (questions.length > 0) throw new MigrationQuestionError(questions);
  }
}

function tablesOf(from: Schema, to: Schema): Namespace {
  const named = (name: string): Named => ({ name, spellings: [name] });
  const old = [...from.tables]
    .filter(([, table]) => holdsRows(table))
    .map(([name, table]) => {
      const wanted = to.tables.get(name);
      const stays =
        wanted !== undefined &&
        (isDerived(table) ? isSame(table.definition.virtual, wanted.definition.virtual) : !isDerived(wanted));
      return { ...named(name), stays, fixed: isDerived(table) };
    });
  const virtual = [...from.objects]
    .filter(([, { kind }]) => kind === "virtualTable")
    .map(([label, object]) => ({ ...named(object.name), stays: isSame(object, to.objects.get(label)), fixed: true }));
  const wanted = [...to.tables].flatMap(([name, table]) => (isDerived(table) ? [] : named(name)));
  return { kind: "table", old: [...old, ...virtual], wanted };
}

/** `owners` are the names by which an answer may call the table that the history has. */
function columnsOf(table: TableState, wanted: TableState, owners: readonly string[]): Namespace {
  const spell = (tables: readonly string[], column: string): string[] => tables.map((one) => `${one}.${column}`);
  return {
    kind: "column",
    old: table.columns.map(({ name, inherited, computed }) => ({
      name,
      spellings: spell(owners, name),
      stays: inherited === true || findColumn(wanted, name) !== undefined,
      // A computed column holds nothing of its own, and a partition's goes with its parent's.
      optional: computed !== undefined || table.definition.partitionOf !== undefined,
    })),
    wanted: wanted.columns.map(({ name }) => ({
      name,
      spellings: [...spell([fullNameOf(wanted), ...owners], name), name],
    })),
  };
}

/** The renames that the answers ask for. It throws while a question is open, or an answer fits none. */
export function renamesFor(from: Schema, to: Schema, answers: Answers): Action[] {
  const interview = new Interview(answers);
  const tables = tablesOf(from, to);
  const moves = interview.moves(tables);
  const actions = inTurn(moves, tables).map(([table, name]): Action => ({ op: "renameTable", table, to: name }));
  let schema = afterRenames(from, actions);
  for (const [name, wanted] of to.tables) {
    const table = schema.tables.get(name);
    if (table === undefined || isDerived(table) || isDerived(wanted)) continue;
    const former = [...moves].find(([, now]) => now === name)?.[0] ?? name;
    // Where the history has another table of this name, the name means that one.
    const columns = columnsOf(table, wanted, from.tables.has(name) ? [former] : [name, former]);
    for (const [column, now] of inTurn(interview.moves(columns), columns)) {
      actions.push({ op: "renameColumn", table: name, column, to: now });
      schema = apply(schema, actions.at(-1)!);
    }
  }
  interview.close();
  return actions;
}
