import { CompileError } from "../errors.js";
import { allOf, compare, existsNode, integerLiteral, junction } from "../tree/build.js";
import { covers, hasOuterJoin, joinConditions, mentionsIn } from "../tree/froms.js";
import type * as tree from "../tree/nodes.js";
import { flattenItems } from "../tree/outputs.js";
import { conjunctsOf, replaceColumns, sourcesOf } from "../tree/walk.js";
import type { SqlType } from "../types/sql-type.js";
import { QueryCompiler } from "./query-compiler.js";

export type { CompileOptions } from "./base-compiler.js";

type WriteNode = tree.InsertNode | tree.UpdateNode | tree.DeleteNode;

/** The model that is written, and each subclass whose own table the filter reads. They all stand for the same row. */
function modelsOfWrite(target: tree.FromNode, where: tree.ExprNode | undefined): tree.EntityNode[] {
  const extensions = mentionsIn(where)
    .filter(({ source, from }) => !covers(target, source) && sourcesOf(from).some((each) => covers(target, each)))
    .map(({ from }) => from);
  if (extensions.some(hasOuterJoin)) {
    throw new CompileError(
      "One UPDATE or DELETE cannot read the outer joins of withPolymorphic(). Filter by the subclass's own columns, " +
        "or by key with in(select(…)).",
    );
  }
  return [...new Set([target, ...extensions])].filter((from) => from.kind === "entity");
}

/** Writes whole statements in standard SQL. A flavor extends it, and overrides what its database writes otherwise. */
export class SqlCompiler extends QueryCompiler {
  /** The statement's text, with markers for its placeholders. */
  statement(node: tree.StatementNode): string {
    if (node.kind === "ddl") return node.render(this.flavor);
    if (node.kind === "select" || node.kind === "compound" || node.kind === "text") return this.query(node, "top");
    this.carry(node.options);
    return this.supplying(node.params, () =>
      this.within([[node.table]], () => {
        if (node.kind === "insert") return this.insert(node) + this.returning(node);
        return (node.kind === "update" ? this.update(node) : this.delete(node)) + this.returning(node);
      }),
    );
  }

  protected insert(node: tree.InsertNode): string {
    const columns = node.columns.map(({ name }) => this.quote(name)).join(", ");
    const rows = this.within([], () => {
      if (node.select !== undefined) return `(${columns}) ${this.insertSelect(node, node.select)}`;
      if (node.columns.length === 0) return this.defaultRows(node.rows.length);
      return `(${columns}) VALUES ${node.rows.map((row) => `(${row.map((value, i) => this.assigned(value, node.columns[i].type)).join(", ")})`).join(", ")}`;
    });
    return `INSERT INTO ${this.tableName(node.table.table)} ${rows}${node.conflict ? this.#conflict(node, node.conflict) : ""}`;
  }

  protected insertSelect(_node: tree.InsertNode, select: tree.QueryNode): string {
    return this.query(select, "derived");
  }

  /** What follows the table's name when no column is given. */
  protected defaultRows(count: number): string {
    if (count > 1) throw new CompileError("Rows with no values at all must be inserted one at a time.");
    return "DEFAULT VALUES";
  }

  /** @internal Whether upserts are written with ON CONFLICT, which acts on its target alone. */
  get writesOnConflict(): boolean {
    return this.onConflict === SqlCompiler.prototype.onConflict;
  }

  /** A flavor that writes the clause in its own way gets the conditions inside the assignments, and so cannot drop them. */
  #conflict(node: tree.InsertNode, conflict: tree.Conflict): string {
    if (this.writesOnConflict) return this.onConflict(node, conflict);
    const isTarget = (column: tree.ColumnNode): tree.ExprNode =>
      compare(column, "=", { kind: "excluded", type: column.type, name: column.name });
    const where = allOf(...(conflict.exact ? conflict.target.map(isTarget) : []), conflict.where);
    if (where === undefined || conflict.set.length === 0) return this.onConflict(node, conflict);
    return this.onConflict(node, { ...conflict, where: undefined, set: this.assignedOnlyWhere(conflict.set, where) });
  }

  /** Assignments that leave their columns as they are unless the condition holds. */
  protected assignedOnlyWhere(set: readonly tree.Assignment[], when: tree.ExprNode): readonly tree.Assignment[] {
    return set.map(({ column, value }) => ({
      column,
      value: { kind: "case", type: column.type, branches: [{ when, result: value }], otherwise: column },
    }));
  }

  protected onConflict(_node: tree.InsertNode, { target, targetWhere, set, where }: tree.Conflict): string {
    const columns = target.length === 0 ? "" : ` (${target.map(({ name }) => this.quote(name)).join(", ")})`;
    // The database finds the index by its condition, so that is written as it was in the index.
    const inDdl = targetWhere && new this.flavor.Compiler(this.flavor, { literalBinds: true, bareColumns: true });
    const index = inDdl ? `${columns} WHERE ${inDdl.expression(targetWhere.condition)}` : columns;
    if (set.length === 0) return ` ON CONFLICT${index} DO NOTHING`;
    return ` ON CONFLICT${index} DO UPDATE SET ${this.assignments(set)}${where ? ` WHERE ${this.expression(where)}` : ""}`;
  }

  /** Every value must see the row as it was before any assignment. */
  protected assignments(set: readonly tree.Assignment[]): string {
    return set
      .map(({ column, value }) => `${this.quote(column.name)} = ${this.assigned(value, column.type)}`)
      .join(", ");
  }

  /** A value that is stored in a column of `type`. */
  assigned(value: tree.ExprNode, _type: SqlType): string {
    return this.expression(value, "assigned");
  }

  protected update(node: tree.UpdateNode): string {
    return `UPDATE ${this.tableName(node.table.table)} SET ${this.assignments(node.set)}${this.writeFilter(node)}`;
  }

  protected delete(node: tree.DeleteNode): string {
    return `DELETE FROM ${this.tableName(node.table.table)}${this.writeFilter(node)}`;
  }

  /** Conditions that mention other tables go into one EXISTS, which every database allows here. */
  protected writeFilter({ table, entity, where }: tree.UpdateNode | tree.DeleteNode): string {
    const models = modelsOfWrite(entity ?? table, where);
    const whole = allOf(where, ...models.flatMap((model) => [this.restrictionOf(model), ...joinConditions(model)]));
    const foreign = (condition: tree.ExprNode): boolean => mentionsIn(condition).some(({ source }) => source !== table);
    const conditions = conjunctsOf(whole).filter((condition) => !foreign(condition));
    const others = junction("and", conjunctsOf(whole).filter(foreign));
    if (others !== undefined) {
      // The models' other tables are read bare: their conditions are here already.
      const own = models.flatMap(sourcesOf);
      const bare = replaceColumns(others, (column) =>
        own.includes(column.source) ? { ...column, entity: undefined } : undefined,
      );
      const items = [{ name: undefined, node: integerLiteral(1) }];
      conditions.push(
        existsNode({ kind: "select", items, where: bare, correlation: { except: false, sources: [table] } }),
      );
    }
    return conditions.length === 0 ? "" : ` WHERE ${this.expression(junction("and", conditions)!)}`;
  }

  protected returning(node: WriteNode): string {
    if (node.returning === undefined) return "";
    this.require(
      `${node.kind}Returning`,
      `RETURNING on ${node.kind.toUpperCase()}`,
      "Select the rows in a statement of their own.",
    );
    const write = (value: tree.ExprNode): string =>
      value.kind === "column" && value.source === node.table ? this.quote(value.name) : this.selected(value, "top");
    return ` RETURNING ${flattenItems(node.returning)
      .map((item) => write(item.node))
      .join(", ")}`;
  }
}
