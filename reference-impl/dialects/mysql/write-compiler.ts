import { flattenItems, UnsupportedError, type QueryUsage, type tree } from "../../adapter-kit.js";
import { inReadingOrder } from "./assignment-order.js";
import { ALL_ROWS } from "./query-compiler.js";
import { withHarmlessName } from "./result-names.js";
import { MysqlSearchCompiler } from "./search-compiler.js";

/** The writes that MySQL and MariaDB spell alike. */
export class MysqlFamilyCompiler extends MysqlSearchCompiler {
  /** The table being written, while its subqueries must read a copy of it instead. */
  #copied: tree.TableNode | undefined;
  #wasCopied = false;
  #inserting: tree.TableNode | undefined;

  /** Writes a statement whose subqueries may not read `table` itself (error 1093), and says whether any tried to. */
  protected withCopyOf(table: tree.TableNode, write: () => string): { sql: string; copied: boolean } {
    [this.#copied, this.#wasCopied] = [table, false];
    const sql = write();
    this.#copied = undefined;
    return { sql, copied: this.#wasCopied };
  }

  protected override selectList(outputs: readonly tree.NamedNode[], usage: QueryUsage): string {
    return super.selectList(usage === "top" ? outputs.map(withHarmlessName) : outputs, usage);
  }

  protected override returning(node: tree.InsertNode | tree.UpdateNode | tree.DeleteNode): string {
    return super.returning({
      ...node,
      returning: node.returning && flattenItems(node.returning).map(withHarmlessName),
    });
  }

  protected override readTable(node: tree.TableNode, aliased: boolean): string {
    if (node !== this.#copied) return super.readTable(node, aliased);
    this.#wasCopied = true;
    const copy = `(SELECT * FROM ${this.tableName(node.table)} LIMIT ${ALL_ROWS})`;
    return aliased ? copy : `${copy} AS ${this.sourceName(node)}`;
  }

  protected override sourceName(source: tree.SourceNode): string {
    return source === this.#copied ? this.quote(source.table.name) : super.sourceName(source);
  }

  protected override insert(node: tree.InsertNode): string {
    this.#inserting = node.table;
    return node.select === undefined ? this.withCopyOf(node.table, () => super.insert(node)).sql : super.insert(node);
  }

  /** An upsert's assignments could otherwise mean the select's columns. */
  protected override insertSelect(node: tree.InsertNode, select: tree.QueryNode): string {
    const text = super.insertSelect(node, select);
    return node.conflict === undefined ? text : `SELECT * FROM (${text}) AS ${this.quote("incoming")}`;
  }

  protected override defaultRows(count: number): string {
    return `() VALUES ${Array<string>(count).fill("()").join(", ")}`;
  }

  /** "Do nothing" is an assignment that changes nothing, since INSERT IGNORE would hide every other error too. */
  protected override onConflict({ table, columns }: tree.InsertNode, { set, targetWhere }: tree.Conflict): string {
    if (targetWhere !== undefined)
      throw new UnsupportedError(`${this.flavor.name} has no partial indexes, so none can be an upsert's target.`);
    const first = table.table.primaryKey[0] ?? table.table.columns[0];
    // MySQL refuses to assign a key that the same statement has generated, as for a row that repeats an earlier one.
    const node =
      first === table.table.generatedKey && !columns.includes(first.node) ? (columns[0] ?? first.node) : first.node;
    const ordered = set.length === 0 ? [{ column: node, value: node }] : this.upsertOrder(set);
    const assignments = ordered.map(
      ({ column, value }) => `${this.column(column)} = ${this.assigned(value, column.type)}`,
    );
    return ` ON DUPLICATE KEY UPDATE ${assignments.join(", ")}`;
  }

  protected upsertOrder(set: readonly tree.Assignment[]): readonly tree.Assignment[] {
    return inReadingOrder(set) ?? this.refuseCircle("an upsert");
  }

  protected refuseCircle(where: string): never {
    throw new UnsupportedError(
      `${this.flavor.name} assigns from left to right, so in ${where} it cannot set columns that read each other. ` +
        "Read the old values first, and set them as plain values.",
    );
  }

  protected override excluded(column: string): string {
    return `VALUES(${this.sourceName(this.#inserting!)}.${this.quote(column)})`;
  }
}
