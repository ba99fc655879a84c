// A development server runs a saved module again, while the registry that it declares models in lives on.
import type { Mapper } from "./mapper.js";
import type { Registry } from "./registry.js";

/** What each subclass added to the table that it shares with its parent. */
const additions = new WeakMap<Mapper, readonly unknown[]>();

/** The model that a new one takes the place of: that of its table, or its hierarchy's class of its identity. */
export function predecessorOf(
  mapper: Mapper,
  identity: unknown,
  table: { name?: string; schema?: string } = {},
): Mapper | undefined {
  const relatives = mapper.parent === undefined || identity === undefined ? [] : mapper.lineage[0]!.descendants;
  return (
    relatives.find((other) => other.identity === identity) ??
    mapper.registry.mappers.find(
      ({ localTable }) =>
        localTable !== undefined && localTable.name === table.name && localTable.schema === table.schema,
    )
  );
}

/** Code that still holds the earlier classes needs their relationships, which can only be resolved before they go. */
function settle(registry: Registry): void {
  try {
    registry.configure();
  } catch {
    // The mistake may be the very one that is being mended.
  }
}

/** Takes a model and its subclasses out of their registry. Their classes go on working for whoever holds them. */
export function retire(mapper: Mapper): void {
  const { registry, lineage, localTable, inheritance } = mapper;
  if (registry.unconfigured.has(mapper)) settle(registry);
  for (const each of [...mapper.descendants.toReversed(), mapper]) {
    registry.forget(each);
    for (const { descendants } of lineage.slice(0, -1)) descendants.splice(descendants.indexOf(each), 1);
    if (each.inheritance !== "single") registry.catalog.remove(each.localTable!);
    else if (inheritance === "single" && each.localTable === localTable) withdraw(each);
  }
}

function withdraw(mapper: Mapper): void {
  const siblings = mapper.registry.mappers.flatMap(({ ownColumns }) => ownColumns.map(({ column }): unknown => column));
  mapper.localTable!.removeParts((additions.get(mapper) ?? []).filter((part) => !siblings.includes(part)));
}

/** Declares a model, and notes what that adds to its parent's table. */
export function declareRemovably(mapper: Mapper, declare: () => void): void {
  const table = mapper.inheritance === "single" ? mapper.parent!.localTable : undefined;
  const before = new Set(table?.parts);
  const added = (): unknown[] => table?.parts.filter((part) => !before.has(part)) ?? [];
  try {
    declare();
  } catch (error) {
    table?.removeParts(added());
    throw error;
  }
  additions.set(mapper, added());
}
