import {
  forDatabase,
  listedValues,
  UnsupportedError,
  valueListOf,
  walk,
  type DriverValue,
  type QueryUsage,
  type tree,
  type ValueList,
} from "../../adapter-kit.js";
import { SqliteSearchCompiler } from "./search-compiler.js";
import { isTimestampText, longest, shortest, SPELLINGS } from "./timestamp-spellings.js";

/** A longer list goes as one JSON array, which has no limit and makes one statement of every length. */
const LONGEST_SPELLED_LIST = 512;
/** SQLite takes 500 selects in one set operation. */
const MOST_ARMS = 400;

function toJson(value: DriverValue): string {
  if (value instanceof Uint8Array) return `"${Buffer.from(value).toString("hex")}"`;
  // Spelled out, a large float would be read as a slightly different integer.
  if (typeof value === "number" && !Number.isSafeInteger(value)) return value.toExponential();
  return typeof value === "bigint" ? String(value) : JSON.stringify(value);
}

/** Repeats each row of JSON values for every spelling of the timestamp at `position`. */
function inEverySpelling(rows: string[][], position: number): string[][] {
  return rows.flatMap((row) => {
    if (row[position] === "null") return [row];
    const texts = new Set(SPELLINGS.map((spell) => spell(row[position].slice(1, -1))));
    return [...texts].map((text) => row.map((value, i) => (i === position ? `"${text}"` : value)));
  });
}

function isTimestampBind(node: tree.ExprNode): node is tree.BindNode {
  return node.kind === "bind" && isTimestampText(node.type);
}

/** Timestamps that each have a bind of their own, as the keys of a batch do. */
function timestampListOf({ operand, among }: tree.InNode): ValueList | undefined {
  if (among.kind !== "tuple" || !isTimestampText(operand.type)) return undefined;
  const binds = among.operands.filter(isTimestampBind);
  const arePlain = binds.every(({ name, compute, type }) => !name && !compute && type === binds[0].type);
  if (!arePlain || binds.length < among.operands.length) return undefined;
  return { operands: [operand], binds: [binds], size: binds.length };
}

function hasSubquery(root: unknown): boolean {
  let found = false;
  walk(root, ({ kind }) => !(found ||= kind === "subquery" || kind === "exists"));
  return found;
}

/** Writes SQLite's SQL. */
export class SqliteCompiler extends SqliteSearchCompiler {
  /** A timestamp column is compared with the spellings that take in all of an instant's, and so still uses its index. */
  protected override comparison(node: tree.ComparisonNode): string {
    const { left, operator, right } = node;
    if (left.kind !== "column" || right.kind !== "bind" || !isTimestampText(left.type) || !isTimestampText(right.type))
      return super.comparison(node);
    const spelled = (spell: (text: string) => string): string => this.#spelled(right, spell);
    if (this.options.bareColumns)
      return this.#comparisonInDdl(node, () => spelled((text) => text.replace(/\.000$/, "")));
    if (operator === "<" || operator === ">=") return `${this.column(left)} ${operator} ${spelled(shortest)}`;
    if (operator === ">" || operator === "<=") return `${this.column(left)} ${operator} ${spelled(longest)}`;
    if (operator !== "=" && operator !== "<>") return super.comparison(node);
    return `${this.column(left)} ${operator === "=" ? "IN" : "NOT IN"} (${SPELLINGS.map(spelled).join(", ")})`;
  }

  #spelled(bind: tree.BindNode, spell: (text: string) => string): string {
    const encode = this.encoder(bind);
    return this.placeholder(bind, (value) => {
      const text = encode(value) as string | null;
      return text === null ? null : spell(text);
    });
  }

  /** A check or an index is stored as its text, which must stay the same. It allows for whole seconds only. */
  #comparisonInDdl(node: tree.ComparisonNode, short: () => string): string {
    const { left, operator, right } = node;
    if (operator === "<" || operator === ">=") return `${this.operand(left)} ${operator} ${short()}`;
    if (operator !== "=" && operator !== "<>") return super.comparison(node);
    return `${this.operand(left)} ${operator === "=" ? "IN" : "NOT IN"} (${this.operand(right)}, ${short()})`;
  }

  protected override membership(node: tree.InNode): string {
    const list = this.options.literalBinds ? undefined : (valueListOf(node) ?? timestampListOf(node));
    const test = (members: string): string =>
      `${this.comparable(this.operand(node.operand), node.operand.type)} ${node.negated ? "NOT IN" : "IN"} (${members})`;
    const packs = ({ size, operands }: ValueList): boolean =>
      size * operands.length > LONGEST_SPELLED_LIST || (size > 0 && operands.some(({ type }) => isTimestampText(type)));
    if (list !== undefined && packs(list)) return test(this.#unpacked(list));
    if (node.operand.kind !== "tuple" || node.among.kind !== "tuple") return super.membership(node);
    // Only as a select does a list of tuples use an index.
    return test(`SELECT * FROM (VALUES ${this.members(node.operand, node.among).join(", ")})`);
  }

  /** Timestamps in a list that cannot go as one parameter are each given in every spelling. */
  protected override members(operand: tree.ExprNode, list: tree.BindNode | tree.ListNode): string[] {
    if (list.kind === "bind" || this.options.literalBinds || !isTimestampText(operand.type))
      return super.members(operand, list);
    return list.operands.flatMap((member) =>
      isTimestampBind(member)
        ? SPELLINGS.map((spell) => this.#spelled(member, spell))
        : super.members(operand, { ...list, operands: [member] }),
    );
  }

  /** A select of the list's members, from one parameter. */
  #unpacked({ binds }: ValueList): string {
    const [firsts, width, count] = [binds.map(([first]) => first), binds.length, binds[0].length];
    const encoders = firsts.map((first) => this.encoder(first));
    const array = this.gathered(binds.flat(), (values) => {
      const columns = firsts.map((first, i) =>
        listedValues(first, values.slice(i * count, (i + 1) * count)).map((value) => toJson(encoders[i](value))),
      );
      if (width === 1 && !isTimestampText(firsts[0].type)) return `[${columns[0].join()}]`;
      let rows = columns[0].map((_, row) => columns.map((each) => each[row]));
      for (const [i, { type }] of firsts.entries()) if (isTimestampText(type)) rows = inEverySpelling(rows, i);
      return `[${rows.map((row) => (width === 1 ? row[0] : `[${row.join()}]`)).join()}]`;
    });
    const selected = firsts.map(({ type }, i) => {
      const value = width === 1 ? "member.value" : `member.value ->> ${i}`;
      return type.name === "binary" ? `unhex(${value})` : this.comparable(value, type);
    });
    return `SELECT ${selected.join(", ")} FROM json_each(${array}) AS member`;
  }

  protected override compound(node: tree.CompoundNode, usage: QueryUsage): string {
    // A compiler that extends this one may have grouped the rows.
    if (node.listed && node.arms.every(({ kind }) => kind === "select")) return this.listedRows(node, usage);
    let { arms } = node;
    while (arms.length > MOST_ARMS) arms = [{ ...node, arms: arms.slice(0, MOST_ARMS) }, ...arms.slice(MOST_ARMS)];
    return super.compound({ ...node, arms }, usage);
  }

  protected override limitClause(limit: number | undefined, offset: number | undefined): string {
    return super.limitClause(limit ?? (offset ? -1 : undefined), offset);
  }

  /** A virtual table numbers a row only after RETURNING has given -1 for it. */
  protected override insert(node: tree.InsertNode): string {
    const { table } = node.table;
    const isUnnumbered = ({ node: item }: tree.SelectItem): boolean =>
      item.kind === "column" && /^rowid$/i.test(item.name) && !node.columns.some(({ name }) => name === item.name);
    if (forDatabase(table.definition.virtual, this.flavor) !== undefined && node.returning?.some(isUnnumbered)) {
      throw new UnsupportedError(
        `SQLite cannot tell which rowid the virtual table "${table.name}" gives a new row. Give the row its key.`,
      );
    }
    return super.insert(node);
  }

  /** Without a WHERE, the ON of ON CONFLICT would be read as that of a join. */
  protected override insertSelect(node: tree.InsertNode, select: tree.QueryNode): string {
    const text = super.insertSelect(node, select);
    return node.conflict === undefined ? text : `SELECT * FROM (${text}) WHERE TRUE`;
  }

  /** A subquery would see the rows that are already changed. With a FROM, SQLite computes all the values first. */
  protected override update(node: tree.UpdateNode): string {
    if (!hasSubquery(node.set) && !hasSubquery(node.where)) return super.update(node);
    const table = this.tableName(node.table.table);
    return `UPDATE ${table} SET ${this.assignments(node.set)} FROM (SELECT 1)${this.writeFilter(node)}`;
  }
}
