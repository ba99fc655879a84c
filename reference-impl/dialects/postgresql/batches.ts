import { innermostType, isText, nativeName, type ArrayBatch, type SqlFlavor } from "../../adapter-kit.js";
import { PostgresqlCompiler } from "./compiler.js";

type Column = ArrayBatch["table"]["columns"][number];

const BATCH = "alkahest_batch";
/** Below this, a plain INSERT is as fast, and easier to read in a log. */
const FEWEST_ROWS_INSERTED = 17;
/**
 * An UPDATE locks rows as its plan meets them, so two over the same rows can deadlock. Locking them first, in order of
 * key, costs a second look-up for each, which a large batch is spared.
 */
const MOST_ROWS_LOCKED_IN_ORDER = 500;

/** A table's row type tells its columns' types and needs no privilege, but a built-in type of the same name hides it. */
const BUILT_IN_TYPE = new RegExp(
  "^((_|pg_|any|reg).*|.*(range|vector|_handler|trigger)|(int|float|macaddr|xid)\\d?|[cot]id|(var)?(bit|char)|aclitem|" +
    "bool|box|bpchar|bytea|cidr|circle|cstring|date|inet|internal|interval|json(b|path)?|line|lseg|money|name|numeric|" +
    "path|point|polygon|record|refcursor|text|time(stamp)?(tz)?|tsquery|txid_snapshot|unknown|uuid|void|xml)$",
);

/** Writes a batch over `unnest`: one short statement serves any number of rows. */
export function unnestBatch(flavor: SqlFlavor, batch: ArrayBatch): string | undefined {
  if (batch.kind === "insert" && batch.rowCount < FEWEST_ROWS_INSERTED) return undefined;
  const columns = batch.kind === "insert" ? batch.columns : [...batch.set, ...batch.where];
  // A column of unknown type may itself be an array, which unnest would flatten.
  if (columns.length === 0 || columns.some(({ type }) => type.name === "unknown")) return undefined;
  if (columns.some(({ type }) => type.element && (type.native ?? innermostType(type).native) !== undefined))
    return undefined;
  if (columns.some(({ type }) => /\]|\barray\b/i.test(nativeName(type, flavor) ?? ""))) return undefined;
  if (hidesRowType(batch.table) && columns.some(takesTypeFromTable)) return undefined;
  return new BatchCompiler(flavor).batch(batch, columns);
}

export function hidesRowType({ schema, name }: ArrayBatch["table"]): boolean {
  return schema === undefined && BUILT_IN_TYPE.test(name);
}

/** What is declared as text or JSON may be an enum, a citext or a `json` in the database. */
export function takesTypeFromTable({ type }: Column): boolean {
  if (type.element !== undefined) return false;
  return isText(type) || type.name === "json" || type.native !== undefined;
}

class BatchCompiler extends PostgresqlCompiler {
  batch(batch: ArrayBatch, columns: readonly Column[]): string {
    const table = this.tableName(batch.table);
    const names = (some: readonly Column[]): string => some.map(({ name }) => this.quote(name)).join(", ");
    const arrays = columns.map((column, i) =>
      takesTypeFromTable(column)
        ? `coalesce($${i + 1}, ARRAY[(NULL::${table}).${this.quote(column.name)}])`
        : `$${i + 1}::${column.type.element ? "text" : this.typeName(column.type)}[]`,
    );
    // Each array travels as its text, since unnest would flatten an array of them.
    const values = columns.map(({ type }, i) => `c${i}${type.element ? `::${this.typeName(type)}` : ""}`);
    const rows = `unnest(${arrays.join(", ")})`;
    const fields = columns.map((_, i) => `c${i}`).join(", ");
    if (batch.kind === "insert") {
      const select = `SELECT ${values.join(", ")} FROM ${rows} WITH ORDINALITY AS batch (${fields}, n) ORDER BY n`;
      const returning = batch.returning.length === 0 ? "" : ` RETURNING ${names(batch.returning)}`;
      return `INSERT INTO ${table} (${names(columns)}) ${select}${returning}`;
    }
    const set = batch.set.map(({ name }, i) => `${this.quote(name)} = ${BATCH}.${values[i]}`);
    const keys = batch.where.map((_, i) => `${BATCH}.${values[set.length + i]}`);
    const matching = (source: string): string =>
      batch.where.map(({ name }, i) => `${source}.${this.quote(name)} = ${keys[i]}`).join(" AND ");
    let from = `${rows} AS ${BATCH} (${fields})`;
    if (batch.rowCount <= MOST_ROWS_LOCKED_IN_ORDER) {
      const join = `${from} JOIN ${table} AS locked ON ${matching("locked")}`;
      from = `(SELECT ${BATCH}.* FROM ${join} ORDER BY ${keys.join(", ")} FOR NO KEY UPDATE OF locked) AS ${BATCH}`;
    }
    return `UPDATE ${table} SET ${set.join(", ")} FROM ${from} WHERE ${matching(table)}`;
  }
}
