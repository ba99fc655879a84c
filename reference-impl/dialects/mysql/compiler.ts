import { isInteger, isText, type BindUsage, type QueryUsage, type SqlType, type tree } from "../../adapter-kit.js";
import { inReadingOrder } from "./assignment-order.js";
import { inFunction, vouchForGroups } from "./groups.js";
import { ALL_ROWS, isTemporal } from "./query-compiler.js";
import { MysqlFamilyCompiler } from "./write-compiler.js";

/** These tell the server that their text arguments are text. */
const TEXT_FUNCTIONS = new Set(["lower", "upper", "trim", "length", "substr", "replace"]);

function unmarked(node: tree.ExprNode): tree.ExprNode {
  return node.kind === "bind" && isText(node.type) ? { kind: "raw", type: node.type, parts: [node] } : node;
}

/** Writes MySQL 8's SQL. */
export class MysqlCompiler extends MysqlFamilyCompiler {
  #select: tree.SelectNode | undefined;

  /**
   * MySQL settles a parameter's type when it prepares, from what stands around it: inside `min()` it takes text for a
   * number. CONCAT marks text without claiming a collation, as a cast would.
   */
  protected override bind(node: tree.BindNode, placeholder: string, usage: BindUsage): string {
    const { type } = node;
    // A bare parameter that is cast to TIME is first tried as a date, so that 10:11:12 would become midnight.
    if (type.name === "time" && !["compared", "assigned", "embedded"].includes(usage) && !this.options.literalBinds)
      return super.bind(node, `CONCAT(${placeholder})`, usage);
    if (usage !== "free" || this.options.literalBinds) return super.bind(node, placeholder, usage);
    if (isText(type) || type.name === "uuid") return `CONCAT(${placeholder})`;
    const needsCast = type.name === "binary" || type.name === "float" || type.name === "boolean";
    return needsCast ? `CAST(${placeholder} AS ${this.castType(type)})` : super.bind(node, placeholder, usage);
  }

  protected override call(node: tree.FunctionNode, window = ""): string {
    const { name, args, type } = node;
    if (TEXT_FUNCTIONS.has(name)) return super.call({ ...node, args: args.map(unmarked) }, window);
    if (name !== "nullif" || args.length !== 2 || !isTemporal(type)) return super.call(node, window);
    // Its NULLIF turns a date or a time into text, and drops the fraction of a second.
    const [value, unwanted] = this.alternatives(args, type);
    return `CASE WHEN ${value} = ${unwanted} THEN NULL ELSE ${this.alternatives(args.slice(0, 1), type)[0]} END`;
  }

  /** Some floats are cut short by a cast to an integer, where a column's are rounded. */
  protected override convert(value: string, from: SqlType, to: SqlType): string {
    return super.convert(from.name === "float" && isInteger(to) ? `ROUND(${value})` : value, from, to);
  }

  protected override select(node: tree.SelectNode, usage: QueryUsage): string {
    const outer = this.#select;
    this.#select = node;
    const text = super.select(node, usage);
    this.#select = outer;
    return text;
  }

  protected override selected(node: tree.ExprNode, usage: QueryUsage): string {
    const vouched = this.#vouched(node);
    const isGroupItself = vouched.kind === "function" && vouched.args[0] === node;
    return super.selected(isGroupItself ? node : vouched, usage);
  }

  /** The key that sorts nulls spells a selected expression out again, which MySQL then takes for another. */
  protected override ordering(node: tree.OrderingNode, position?: number): string {
    const isRepeat = position !== undefined && (this.#select?.distinct || this.#select?.groupBy?.length);
    const operand = isRepeat ? inFunction("any_value", node.operand) : this.#vouched(node.operand);
    return super.ordering({ ...node, operand }, position);
  }

  #vouched(node: tree.ExprNode): tree.ExprNode {
    return this.#select ? vouchForGroups(node, this.#select, (name) => this.labelled(name)) : node;
  }

  /** A condition that reads several of the columns is tested once, before the first of them changes. */
  protected override assignedOnlyWhere(
    set: readonly tree.Assignment[],
    when: tree.ExprNode,
  ): readonly tree.Assignment[] {
    const plain = super.assignedOnlyWhere(set, when);
    if (inReadingOrder(plain) !== undefined) return plain;
    const [first, ...rest] = this.upsertOrder(set);
    const { type } = when;
    return [
      ...super.assignedOnlyWhere([first], { kind: "raw", type, parts: ["(@alkahest_upsert := (", when, ") IS TRUE)"] }),
      ...super.assignedOnlyWhere(rest, { kind: "raw", type, parts: ["@alkahest_upsert"] }),
    ];
  }

  protected override update(node: tree.UpdateNode): string {
    const set = inReadingOrder(node.set);
    const direct = set && this.withCopyOf(node.table, () => super.update({ ...node, set }));
    const hasKey = node.table.table.primaryKey.length > 0;
    if (direct && !(direct.copied && hasKey)) return direct.sql;
    if (!hasKey) this.refuseCircle("a table with no primary key");
    const computed = node.set.filter(({ value }) => value.kind !== "bind");
    const assignments = node.set.map((each) => {
      const position = computed.indexOf(each);
      const value = position < 0 ? this.assigned(each.value, each.column.type) : `\`chosen\`.\`value${position}\``;
      return `${this.column(each.column)} = ${value}`;
    });
    return `UPDATE ${this.#joinedToChosen(node, computed)} SET ${assignments.join(", ")}`;
  }

  protected override delete(node: tree.DeleteNode): string {
    const { table } = node.table;
    const direct = this.withCopyOf(node.table, () => super.delete(node));
    if (!direct.copied || table.primaryKey.length === 0) return direct.sql;
    return `DELETE ${this.tableName(table)} FROM ${this.#joinedToChosen(node, [])}`;
  }

  /**
   * Joins the table to the keys of the rows that a write matches, with their new values. Those are all worked out
   * before the first row changes, and only they are copied, rather than the whole table.
   */
  #joinedToChosen(node: tree.UpdateNode | tree.DeleteNode, computed: readonly tree.Assignment[]): string {
    const table = this.tableName(node.table.table);
    const keys = node.table.table.primaryKey.map((column) => this.column(column.node));
    const selected = [
      ...keys.map((key, i) => `${key} AS \`key${i}\``),
      ...computed.map(({ value }, i) => `${this.expression(value)} AS \`value${i}\``),
    ];
    const chosen = `SELECT ${selected.join(", ")} FROM ${table}${this.writeFilter(node)} LIMIT ${ALL_ROWS} FOR UPDATE`;
    return `${table} JOIN (${chosen}) AS \`chosen\` ON ${keys.map((key, i) => `${key} = \`chosen\`.\`key${i}\``).join(" AND ")}`;
  }

  /** The older words serve the whole family, but take no options. */
  protected override lockClause(lock: tree.Lock, of: readonly tree.SourceNode[]): string {
    return super.lockClause(lock, of).replace(/FOR SHARE$/, "LOCK IN SHARE MODE");
  }
}
