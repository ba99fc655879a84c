import { mentionsOfItems } from "../../sql/tree/froms.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import { Entity } from "../expressions/entity.js";
import type { Mapper } from "../mapping/mapper.js";
import type { Registry } from "../mapping/registry.js";
import type { Session } from "../session/session.js";

/** Where the queries of a model, or of a registry's models, find a session when they were given none. */
export const sessionSources = new WeakMap<Mapper | Registry, { readonly current: Session }>();

/** The source nearest to a model: its own, an ancestor's, or its registry's. */
export function sessionSourceOf(mapper: Mapper): { readonly current: Session } | undefined {
  const owner = mapper.lineage.findLast((each) => sessionSources.has(each));
  return sessionSources.get(owner ?? mapper.registry);
}

/** Asked for at each run, so that a query kept in a constant serves every request from that request's session. */
export function contextualSession(node: SelectNode): Session | undefined {
  const selected = node.items.map((item) => item.node);
  for (const from of [...selected, ...mentionsOfItems(node.items).map(({ from }) => from), ...(node.from ?? [])]) {
    const source = from instanceof Entity ? sessionSourceOf(from.mapper) : undefined;
    if (source !== undefined) return source.current;
  }
  return undefined;
}
