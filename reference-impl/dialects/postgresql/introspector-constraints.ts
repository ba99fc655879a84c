import {
  compact,
  type CheckDescription,
  type ForeignKeyDescription,
  type IndexDescription,
  type IndexPartDescription,
  type KeyDescription,
  type ReferentialRule,
  type StorageSettings,
  type TextRow,
} from "../../adapter-kit.js";

const RULES: Readonly<Record<string, ReferentialRule | undefined>> = {
  c: "cascade",
  n: "set null",
  d: "set default",
  r: "restrict",
};

export function list(json: string): string[] | undefined {
  return json === "" ? undefined : (JSON.parse(json) as string[]);
}

/** Reads `reloptions`, whose entries are `name=value`. */
export function settingsOf(entries: readonly string[] | undefined): StorageSettings | undefined {
  const pairs = entries?.map((entry) => {
    const [, name, value] = /^([^=]*)=(.*)$/s.exec(entry)!;
    return [
      name,
      String(Number(value)) === value ? Number(value) : /^(true|false)$/.test(value) ? value === "true" : value,
    ];
  });
  return pairs?.length ? (Object.fromEntries(pairs) as StorageSettings) : undefined;
}

/** An index, with what ties it to a constraint or to the index of a partitioned table. */
export interface FoundIndex extends Omit<IndexDescription, "with"> {
  readonly settings?: readonly string[];
  readonly backs?: "p" | "u" | "x";
  readonly isPartition?: boolean;
  /** Its condition, with every bracket. */
  readonly bracketed?: string;
}

export function foundIndex([json]: TextRow): FoundIndex {
  return JSON.parse(json) as FoundIndex;
}

/** Whether a partition's index has the name that the server gives, so that making the partition makes it again. */
export function isNamedAsUsual(table: string, { name, backs, parts, include = [] }: FoundIndex): boolean {
  const columns = [...parts.map(({ column }: IndexPartDescription) => column), ...include];
  return name === (backs === "p" ? `${table}_pkey` : [table, ...columns, backs === "u" ? "key" : "idx"].join("_"));
}

export function describeIndex(
  { settings, backs: _backs, bracketed: _bracketed, isPartition, ...index }: FoundIndex,
  inherits: boolean,
): IndexDescription {
  return compact({ ...index, with: settingsOf(settings), inherited: (inherits && isPartition) || undefined });
}

export function describeKey(
  [name, columns]: TextRow,
  indexes: readonly FoundIndex[],
  inherits: boolean,
): KeyDescription {
  const index = indexes.find((one) => one.name === name);
  const { include, nullsNotDistinct, deferrable, inherited } = index
    ? describeIndex(index, inherits)
    : ({} as KeyDescription);
  const clause = index?.settings && `WITH (${index.settings.join(", ")})`;
  return compact({ name, columns: list(columns) ?? [], include, nullsNotDistinct, deferrable, clause, inherited });
}

interface Flags {
  readonly notValid?: true;
  readonly inherited?: true;
  readonly clause?: string;
  readonly match?: "full";
}

export function describeCheck(row: TextRow, inherits: boolean): CheckDescription {
  const { inherited, ...flags } = JSON.parse(row[10]) as Flags;
  return compact({ name: row[0], expression: row[2], ...flags, inherited: (inherits && inherited) || undefined });
}

export function describeForeignKey(row: TextRow): ForeignKeyDescription {
  const [name, columns, , referencedSchema, referencedTable, referenced, onDelete, onUpdate, deferrable, deferred] =
    row;
  return compact<ForeignKeyDescription>({
    name,
    columns: list(columns) ?? [],
    referencedSchema,
    referencedTable,
    referencedColumns: list(referenced) ?? [],
    onDelete: RULES[onDelete],
    onUpdate: RULES[onUpdate],
    deferrable: deferred === "true" ? "deferred" : deferrable === "true" ? "immediate" : undefined,
    ...(JSON.parse(row[10]) as Flags),
  });
}
