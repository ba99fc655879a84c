import { InvalidRequestError } from "../../sql/errors.js";
import { changed } from "../../sql/tree/build.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import { Entity } from "../expressions/entity.js";
import { branchOptions } from "../loading/branch-options.js";
import { parseLoads } from "../mapping/load-spec.js";

/** The select, with the loads that `spec` describes for the model that it selects first. */
export function withLoads(node: SelectNode, spec: unknown): SelectNode {
  const entity = node.items[0].node;
  if (node.shaped || !(entity instanceof Entity))
    throw new InvalidRequestError("load() needs a query whose first argument is a model. For others, use options().");
  const added = branchOptions(parseLoads(entity.mapper, spec), entity);
  return added.length === 0 ? node : changed(node, { options: [...(node.options ?? []), ...added] });
}
