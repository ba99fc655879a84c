import type { CompileOptions } from "../../sql/compiler/compiler.js";
import { InvalidRequestError } from "../../sql/errors.js";
import type { Expression } from "../../sql/expressions/expression.js";
import { allOf, isNull, junction, negate, tupleOf } from "../../sql/tree/build.js";
import type { ColumnNode, EntityNode, ExprNode, OptionNode, SelectNode, StatementNode } from "../../sql/tree/nodes.js";
import { columnsIn, replaceColumns, walk } from "../../sql/tree/walk.js";
import { BOOLEAN } from "../../sql/types/sql-type.js";
import type { Entity } from "../expressions/entity.js";
import type { Mapper } from "../mapping/mapper.js";
import type { CriteriaOption } from "./option-nodes.js";

function criteriaOptions(options: readonly OptionNode[] | undefined): CriteriaOption[] {
  return (options ?? []).filter((option): option is CriteriaOption => option.option === "criteria");
}

/** Whether criteria may hide a row of a model. Those of any model may, where it has subqueries or joins of its own. */
export function restricts(options: readonly OptionNode[] | undefined, mapper: Mapper): boolean {
  return criteriaOptions(options).some((option) => option.mapper.lineage[0] === mapper.lineage[0]);
}

/** Whether a row's key is among those that a query of a model finds. */
function foundAmong(entity: Entity, own: Entity, where?: ExprNode): ExprNode {
  const key = (columns: readonly ExprNode[]): ExprNode => (columns.length === 1 ? columns[0]! : tupleOf(columns));
  const query: SelectNode = {
    kind: "select",
    items: own.keyColumns.map((node) => ({ name: undefined, node })),
    from: [own],
    where,
  };
  return {
    kind: "in",
    type: BOOLEAN,
    operand: key(entity.keyColumns),
    among: { kind: "subquery", type: BOOLEAN, query },
    negated: false,
  };
}

/** A subclass's criterion, where its parent is read: a row is of another class, or the subclass's own query finds it. */
function throughParent(entity: Entity, subclass: Mapper): ExprNode {
  const found = foundAmong(entity, subclass.entity.flatAlias());
  return junction("or", [isNull(entity.discriminator!), negate(entity.isA(subclass)), found])!;
}

/** A concrete subclass has columns of its own, under the keys of its parent's. */
function inherited(entity: Entity, { mapper, criteria }: CriteriaOption): ExprNode {
  if (entity.mapper.inherits(mapper)) {
    const unread = (column: ColumnNode): boolean => !entity.translate(column) && !!mapper.attributeOfColumn(column);
    if (!columnsIn(criteria, true).some(unread)) return entity.adapt(criteria);
    // It is read from a subquery that leaves out columns which the criterion needs.
    const own = mapper.entity.flatAlias();
    return foundAmong(entity, own, own.adapt(criteria));
  }
  return replaceColumns(criteria, (column) => {
    const key = mapper.attributeOfColumn(column)?.key;
    return key === undefined ? undefined : (entity.c[key] as Expression).node;
  });
}

function upserted(node: StatementNode): Mapper | undefined {
  const meetsRows = node.kind === "insert" && (node.conflict?.set.length || node.conflict?.exact);
  return meetsRows ? (node.entity as Entity | undefined)?.mapper : undefined;
}

/** Whether criteria may bear on a statement that is no select. */
export function mayBeRestricted(node: StatementNode): boolean {
  if (node.kind !== "insert" && node.kind !== "text") return node.kind !== "ddl";
  let reads = upserted(node) !== undefined;
  walk(node, ({ kind }) => !(reads ||= kind === "select" || kind === "alias"));
  return reads;
}

/** Not every database can put a condition on the row that an upsert meets. */
export function refuseUpsert(node: StatementNode, options: readonly OptionNode[] | undefined): void {
  const mapper = upserted(node);
  if (mapper === undefined || !restricts(options, mapper)) return;
  throw new InvalidRequestError(
    `An upsert of ${mapper.name} might change a row that criteria hide. If its key rules that out, execute it with { withoutCriteria: true }.`,
  );
}

/** What the compiler adds wherever a model is read. */
export function criteriaHook(options: readonly OptionNode[] | undefined): CompileOptions["criteria"] {
  const all = criteriaOptions(options);
  if (all.length === 0) return undefined;
  return (node: EntityNode) => {
    const entity = node as Entity;
    // The subquery that it reads has met them.
    if (entity.shape.inner !== undefined) return undefined;
    const below = new Set(
      all
        .map(({ mapper }) => mapper)
        .filter((mapper) => mapper !== entity.mapper && mapper.lineage.includes(entity.mapper)),
    );
    const reached = [...below].filter(
      (mapper) => mapper.root === entity.mapper.root || entity.shape.subclasses?.includes(mapper),
    );
    return allOf(
      ...all.filter(({ mapper }) => entity.mapper.lineage.includes(mapper)).map((option) => inherited(entity, option)),
      ...reached.map((subclass) => throughParent(entity, subclass)),
    );
  };
}

/** The hooks for a statement with these options, and for the subqueries and arms of unions that have their own. */
export function criteriaHooks(options: readonly OptionNode[] | undefined): CompileOptions {
  return {
    criteria: criteriaHook(options),
    criteriaOf: (nested) => criteriaHook(nested.filter((option) => !options?.includes(option))),
  };
}
