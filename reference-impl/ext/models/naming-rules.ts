// The rules by which a generated module names things, so that only the exceptions are spelled out.
import { snakeCase } from "../../orm/mapping/declare.js";
import type { ConstraintSpec } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import { objectOf } from "../../sql/source/text.js";

/** How a registry derives a column's SQL name from its key, and the source of that option. */
export interface ColumnNaming {
  readonly source: string | undefined;
  nameOf(key: string): string;
}

const COLUMN_NAMINGS: readonly ColumnNaming[] = [
  { source: undefined, nameOf: (key) => key },
  { source: '"snake_case"', nameOf: snakeCase },
  {
    source: "(key) => key.charAt(0).toUpperCase().concat(key.slice(1))",
    nameOf: (key) => key.charAt(0).toUpperCase().concat(key.slice(1)),
  },
];

/** The rule that leaves the fewest columns to be `named()`. */
export function columnNaming(tables: readonly Table[]): ColumnNaming {
  const columns = tables.flatMap((table) => table.columns);
  const misses = (rule: ColumnNaming): number => columns.filter(({ key, name }) => rule.nameOf(key) !== name).length;
  return COLUMN_NAMINGS.reduce((best, rule) => (misses(rule) < misses(best) ? rule : best));
}

/** The endings of the names that PostgreSQL gives, and many tools with it. */
const ENDINGS = { primaryKey: "pkey", foreignKey: "fkey", unique: "key", index: "idx" } as const;

type Kind = keyof typeof ENDINGS;

interface Named {
  readonly name: string | undefined;
  readonly columns: readonly { readonly name: string }[];
}

function membersOf(table: Table, kind: Kind): readonly Named[] {
  if (kind === "primaryKey") return table.primaryKeyConstraint ? [table.primaryKeyConstraint] : [];
  if (kind === "foreignKey") return table.foreignKeys.map(({ options, columns }) => ({ name: options.name, columns }));
  return kind === "unique" ? table.uniqueConstraints : table.indexes;
}

function follows(table: Table, kind: Kind, { name, columns }: Named): boolean {
  const middle = kind === "primaryKey" ? [] : [columns.map((column) => column.name).join("_")];
  return name === [table.name, ...middle, ENDINGS[kind]].join("_");
}

/** The naming convention that a schema's constraints and indexes follow, as far as they follow one. */
export class ConstraintNaming {
  readonly #kinds: readonly Kind[];

  constructor(tables: readonly Table[]) {
    this.#kinds = (Object.keys(ENDINGS) as Kind[]).filter((kind) => {
      const all = tables.flatMap((table) => membersOf(table, kind).map((one) => ({ table, one })));
      const following = all.filter(({ table, one }) => follows(table, kind, one));
      // A convention would name those that have no name.
      return all.every(({ one }) => one.name !== undefined) && following.length >= (kind === "primaryKey" ? 1 : 3);
    });
  }

  /** The option `namingConvention`, if there is one. */
  get source(): string | undefined {
    const rule = (kind: Kind): string =>
      kind === "primaryKey"
        ? "({ table }) => `${table}_pkey`"
        : `({ table, columns }) => \`\${table}_\${columns.join("_")}_${ENDINGS[kind]}\``;
    return objectOf(Object.fromEntries(this.#kinds.map((kind) => [kind, rule(kind)])));
  }

  /** The same constraint, without a name that the convention gives it. */
  unnamed(table: Table, spec: ConstraintSpec): ConstraintSpec {
    const kind = this.#kinds.find((one) => one === spec.kind);
    const member = kind && membersOf(table, kind).find(({ name }) => name === spec.name);
    return member && follows(table, kind, member) ? { ...spec, name: undefined } : spec;
  }
}
