import { InvalidRequestError } from "../../sql/errors.js";
import type { Table } from "../../sql/schema/table.js";
import type { BindNode, ExprNode, OptionNode, SelectItem, SelectNode } from "../../sql/tree/nodes.js";
import { sourcesOf } from "../../sql/tree/walk.js";
import { Entity } from "../expressions/entity.js";

/** The rows that a bulk update or delete is aimed at. */
export interface BulkTarget {
  readonly entity: Entity;
  readonly where?: ExprNode;
  readonly params?: BindNode;
  readonly options?: readonly OptionNode[];
  /** A query with a join, a limit or a lock, which no portable write can have. Its rows are found first. */
  readonly selection?: SelectNode;
  /** What the application wants back, where the one statement can give it. */
  readonly returning?: readonly SelectItem[];
  /** The outcome must have the keys of the rows that were written. */
  readonly wantsKeys?: boolean;
  /** A rule of this table may keep rows from the write, and the application wants those that were written. */
  readonly ruled?: Table;
}

/** Whether the node is a model itself, with tables of its own. */
export function isWritable(node: unknown): node is Entity {
  if (!(node instanceof Entity) || node !== node.mapper.entity) return false;
  return node.mapper.root.localTable !== undefined && sourcesOf(node).every(({ kind }) => kind === "table");
}

export function targetOfQuery(node: SelectNode, method: string): BulkTarget {
  const { items, from = [], where, params, options } = node;
  const limited = node.limit !== undefined || node.offset !== undefined;
  const refuse = (what: string): never => {
    throw new InvalidRequestError(
      `${method} cannot tell which rows to write from a query ${what}. Query the model, and filter its key with in(select).`,
    );
  };
  if (node.wrapped !== undefined) refuse("that reads a subquery or a union");
  if (node.groupBy !== undefined || node.having !== undefined) refuse("that groups them");
  if (node.distinctOn !== undefined) refuse("with distinctOn()");
  if (node.distinct && limited) refuse("with both distinct() and a limit");
  const entity = items.length === 1 ? items[0].node : undefined;
  if (!(entity instanceof Entity)) return refuse("that selects anything but one model");
  if (!isWritable(entity)) return refuse("of an alias, or of a model that is mapped to a join or a subquery");
  const plain = !limited && node.lock === undefined && from.every((each) => each === entity);
  const selection = { ...node, distinct: undefined, shaped: undefined, orderBy: limited ? node.orderBy : undefined };
  return { entity, where, params, options, selection: plain ? undefined : selection };
}
