import type { FromNode } from "../../sql/tree/nodes.js";
import { conjunctsOf, originOf, sourcesOf } from "../../sql/tree/walk.js";
import { warn } from "../errors.js";
import type { EntityPlan } from "../loading/entity-plan.js";
import type { Batch } from "../loading/fetch.js";

const warned = new WeakSet<Batch["plan"]>();

/** Whether a join may pair a row with several, since its condition does not fix the other side's primary key. */
function mayRepeat(from: FromNode): boolean {
  if (from.kind !== "join") return false;
  const [right] = sourcesOf(from.right);
  const fixed = conjunctsOf(from.on)
    .flatMap((each) => (each.kind === "comparison" && each.operator === "=" ? [each.left, each.right] : []))
    .flatMap((each) => (each.kind === "column" && each.source === right ? [originOf(each)] : []));
  const table = fixed.at(0)?.source;
  const toOne = table?.kind === "table" && table.table.primaryKey.every(({ node }) => fixed.includes(node));
  return !toOne || mayRepeat(from.left);
}

function fillsList({ joined }: EntityPlan): boolean {
  return joined.some(({ partial, relationship, plan }) => partial && (relationship.collection || fillsList(plan)));
}

/** Warns, once for each shape of query, where a limit has counted the rows of a join and so cut the objects short. */
export function checkLimit({ node, plan, values, loads, plain }: Batch, objects: number): void {
  const own = (plain ?? loads)[0]!.plan;
  const { limit, offset, distinct, groupBy, from = [] } = node;
  const rows = values[0]!.length;
  const cut = rows === limit || (offset !== undefined && offset > 0 && rows > 0);
  // The rows of a joinedLoad are joined after the limit, so there only the query's own joins tell.
  const misled = !plan.repeats
    ? cut && objects < values[0]!.filter((object) => object !== null).length
    : fillsList(own)
      ? cut
      : !distinct && !groupBy && objects > 0 && objects < (limit ?? Infinity) && from.some(mayRepeat);
  if (!misled || warned.has(plan)) return;
  warned.add(plan);
  warn(
    `The limit of this query of ${own.entity.name} counts joined rows, not objects. ` +
      "Filter with any() or has() in place of the join, or add distinct().",
  );
}
