import { withoutQuotedText, type Column, type ErrorDiagnosis, type ErrorKind, type Table } from "alkahest/adapter";

/** The driver's errors have no code, so the words must tell. The first that fits wins. */
const KINDS: readonly (readonly [RegExp, ErrorKind])[] = [
  [/^(Constraint|TransactionContext) Error: (Failed to commit: )?(Duplicate key|PRIMARY KEY or UNIQUE)/, "unique"],
  [/^Constraint Error: Violates foreign key/, "foreignKey"],
  [/^Constraint Error: NOT NULL/, "notNull"],
  [/^Constraint Error: CHECK .* CHECK\(\(char_length\(/, "data"],
  [/^Constraint Error: CHECK/, "check"],
  [/^(Conversion|Out of Range|Invalid Input) Error/, "data"],
  [/^TransactionContext Error: Current transaction is aborted/, "abortedTransaction"],
  [/^TransactionContext Error: .*conflict/i, "serialization"],
  [/^INTERRUPT Error/, "cancelled"],
  [/^(Connection|FATAL) Error/, "disconnect"],
];

/** Constraints have no names, but a message lists a key as `"a: 1, b: 2"`, and quotes a check. */
function columnsIn(kind: ErrorKind, message: string, table: Table): readonly Column[] | undefined {
  const key = /key "(.*)"/s.exec(message)?.[1] ?? "";
  const isListed = (columns: readonly Column[]): boolean =>
    key.startsWith(`${columns[0]?.name}: `) && columns.slice(1).every(({ name }) => key.includes(`, ${name}: `));
  if (kind === "unique") {
    const indexes = table.indexes.filter(({ unique }) => unique);
    const keys = [table.primaryKey, ...[...table.uniqueConstraints, ...indexes].map(({ columns }) => columns)];
    return keys.filter(isListed).sort((a, b) => b.length - a.length)[0];
  }
  if (kind === "foreignKey") {
    const broken = table.foreignKeys.filter(({ targetColumns }) => isListed(targetColumns));
    return broken.length === 1 && message.includes("does not exist") ? broken[0].columns : undefined;
  }
  if (kind === "notNull") return table.columns.filter(({ name }) => message.replaceAll('"', "").endsWith(`.${name}`));
  const words = message.replace(/^.*? CHECK\(|'[^']*'/gs, "").match(/"[^"]*"|\w+/g) ?? [];
  const named = words.flatMap((word) => table.columns.filter(({ name }) => word === name || word === `"${name}"`));
  return [...new Set(named)];
}

export function classifyError(error: unknown): ErrorDiagnosis {
  const message = (error instanceof Error ? error.message : String(error)).replace(/^Failed to [a-z ]+: /, "");
  const kind = KINDS.find(([wording]) => wording.test(message))?.[1] ?? "other";
  const quotesValues = kind === "unique" || kind === "foreignKey" || kind === "data";
  return {
    kind,
    message: quotesValues ? withoutQuotedText(message) : message,
    table: /^Constraint Error: CHECK constraint failed on table "(.*?)" with/.exec(message)?.[1],
    columnsIn: (table) => columnsIn(kind, message, table),
    readOnly: message.includes("read-only mode") || undefined,
  };
}
