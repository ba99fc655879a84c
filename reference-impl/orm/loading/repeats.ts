import { ownFroms } from "../../sql/compiler/from-clause.js";
import type { FromNode, JoinNode, SelectNode, SourceNode } from "../../sql/tree/nodes.js";
import { conjunctsOf, originOf, sourcesOf } from "../../sql/tree/walk.js";
import type { Table } from "../../sql/schema/table.js";
import type { Entity } from "../expressions/entity.js";

function tableOf(source: SourceNode): Table | undefined {
  if (source.kind === "table") return source.table;
  return source.of.kind === "table" || source.of.kind === "alias" ? tableOf(source.of) : undefined;
}

/** Whether the model is read from its own tables, whose primary key tells its objects apart. */
function isKeyedByTable({ mapper, from }: Entity): boolean {
  const key = mapper.root.localTable?.primaryKey ?? [];
  const own = mapper.keyAttributes.map(({ node }) => originOf(node));
  const tablesOnly = sourcesOf(from).every((source) => tableOf(source) !== undefined);
  return tablesOnly && key.length > 0 && key.every(({ node }) => own.includes(node));
}

/** Whether an object's key may be partly null, as that of a model over an outer join may. */
export function hasPartialKeys({ mapper: { root } }: Entity): boolean {
  if (!root.allowPartialKeys || root.keyAttributes.length === 1) return false;
  return root.localTable === undefined || root.keyAttributes.some(({ column }) => column?.nullable !== false);
}

/** Whether the condition fixes the primary key of the right side. */
function joinsOne({ right, on, style }: JoinNode): boolean {
  if (style === "full" || right.kind === "join") return false;
  if (right.kind === "entity" && !isKeyedByTable(right as Entity)) return false;
  const [source] = sourcesOf(right);
  const fixed = conjunctsOf(on).flatMap((each) => {
    if (each.kind !== "comparison" || each.operator !== "=") return [];
    const columns = [each.left, each.right].filter((side) => side.kind === "column");
    const theirs = columns.filter((column) => column.source === source);
    return columns.length === 2 && theirs.length === 1 ? [originOf(theirs[0])] : [];
  });
  const key = tableOf(source)?.primaryKey ?? [];
  return key.length > 0 && key.every(({ node }) => fixed.includes(node));
}

/** Whether a select is sure to give exactly one row for each object of `entity` that it finds. */
export function hasOneRowEach(node: SelectNode, entity: Entity): boolean {
  const startsThere = (from: FromNode): boolean =>
    from.kind === "join" ? joinsOne(from) && startsThere(from.left) : from === entity;
  const froms = ownFroms(node, []);
  return froms.length === 1 && isKeyedByTable(entity) && startsThere(froms[0]);
}
