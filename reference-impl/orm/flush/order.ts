import type { ColumnNode } from "../../sql/tree/nodes.js";
import type { Mapper } from "../mapping/mapper.js";
import { mappersAround } from "../mapping/neighbours.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { componentsOf } from "./components.js";
import { perMapper } from "../state/per-mapper.js";

/** Attributes of a model that hold the key of another row, by a foreign key or by a relationship. */
export interface Reference {
  readonly attributes: readonly ColumnAttribute[];
  readonly targets: readonly ColumnNode[];
}

function findReferences(mapper: Mapper): Reference[] {
  const byKeys = mapper.tables
    .flatMap(({ table }) => table.foreignKeys)
    .flatMap((key) => {
      const attributes = key.columns.flatMap(({ node }) => mapper.attributeOfColumn(node) ?? []);
      const targets = key.findTarget() === undefined ? [] : key.targetColumns.map(({ node }) => node);
      // A subclass's row refers to its own parent row, which is no other object's.
      const copies = mapper.lineage.flatMap(({ ownCopies }) => ownCopies);
      const own = attributes.every(
        (each, i) =>
          targets[i] && (mapper.attributeOfColumn(targets[i]) === each || copies.some(({ to }) => to === each)),
      );
      return attributes.length === targets.length && !own ? [{ attributes, targets }] : [];
    });
  const byRelationships = mappersAround(mapper.registry)
    .flatMap(({ related }) => related)
    .filter(
      (each) =>
        !each.viewOnly && each.join.link === undefined && mapper.inherits(each.holdsKey ? each.mapper : each.target),
    )
    .map(({ pairs }) => ({ attributes: pairs.map(({ to }) => to), targets: pairs.map(({ from }) => from.node) }));
  const all = [...byKeys, ...byRelationships];
  const isSame = (a: Reference, b: Reference): boolean =>
    a.targets[0] === b.targets[0] &&
    a.attributes.length === b.attributes.length &&
    a.attributes.every((attribute) => b.attributes.includes(attribute));
  return all.filter((each, i) => all.findIndex((other) => isSame(each, other)) === i);
}

export const referencesOf: (mapper: Mapper) => readonly Reference[] = perMapper(findReferences);

/** The columns outside its primary key by which other rows refer to a model's. */
export const referredOf = perMapper((mapper): readonly (readonly ColumnAttribute[])[] => {
  const mappers = mappersAround(mapper.registry);
  const byLinks = mappers
    .flatMap(({ related }) => related)
    .flatMap(({ join: { link } }) => (link ? [link.owner, link.target] : []));
  return [
    ...mappers.flatMap(referencesOf).map(({ targets }) => targets),
    ...byLinks.map(({ attributes }) => attributes.map(({ node }) => node)),
  ]
    .map((targets) => targets.flatMap((node) => mapper.attributeOfColumn(node) ?? []))
    .filter((attributes) => attributes.some(({ identifies }) => !identifies));
});

/** Hierarchies whose rows may refer to each other. With `cyclic`, the rows themselves need ordering. */
export interface Group {
  readonly roots: readonly Mapper[];
  readonly cyclic: boolean;
}

const MOST_KEPT = 8;
/** Flushes mostly write the same few lists of models, which are kept by the first of each. */
const recentOrders = perMapper((): { mappers: readonly Mapper[]; groups: readonly Group[] }[] => []);

/** Groups the hierarchies of the mappers so that each group comes after those that it refers to. */
export function groupsInOrder(mappers: readonly Mapper[]): readonly Group[] {
  if (mappers.length === 0) return [];
  const recent = recentOrders(mappers[0]);
  for (const known of recent)
    if (known.mappers.length === mappers.length && known.mappers.every((each, i) => each === mappers[i]))
      return known.groups;
  if (recent.unshift({ mappers, groups: findGroups(mappers) }) > MOST_KEPT) recent.pop();
  return recent[0].groups;
}

function findGroups(mappers: readonly Mapper[]): Group[] {
  const parents = new Map<Mapper, Set<Mapper>>(mappers.map(({ root }) => [root, new Set()]));
  for (const child of mappers) {
    for (const { targets } of referencesOf(child)) {
      for (const parent of mappers)
        if (parent.attributeOfColumn(targets[0]!) !== undefined) parents.get(child.root)!.add(parent.root);
    }
  }
  return componentsOf(parents.keys(), (root) => [...parents.get(root)!]).map((roots) => ({
    roots,
    cyclic: roots.length > 1 || parents.get(roots[0]!)!.has(roots[0]!),
  }));
}

/** One row's need for another to exist. */
export interface Edge<T> {
  readonly from: T;
  readonly on: T;
  /** The keys differ, in a way that a collation may overlook. */
  readonly doubtful?: boolean;
  readonly attributes: readonly ColumnAttribute[];
}

/**
 * Sorts rows into levels that each need only earlier ones. `breakCycle` picks the edge of a cycle to do without.
 * Nothing here recurses, since a chain may be as long as a table.
 */
export function levelsOf<T>(
  rows: readonly T[],
  edges: readonly Edge<T>[],
  breakCycle: (cycle: Edge<T>[]) => Edge<T>,
): T[][] {
  const needs = new Map(rows.map((row) => [row, new Set<Edge<T>>()]));
  const neededBy = new Map(rows.map((row) => [row, [] as Edge<T>[]]));
  for (const edge of edges) {
    needs.get(edge.from)!.add(edge);
    neededBy.get(edge.on)!.push(edge);
  }
  const position = new Map(rows.map((row, i) => [row, i]));
  const levels: T[][] = [];
  let ready = rows.filter((row) => needs.get(row)!.size === 0);
  const drop = (edge: Edge<T>): void => {
    const left = needs.get(edge.from);
    if (left?.delete(edge) && left.size === 0) ready.push(edge.from);
  };
  for (let first = 0; needs.size > 0;) {
    if (ready.length > 0) {
      const level = ready.sort((a, b) => position.get(a)! - position.get(b)!);
      levels.push(level);
      ready = [];
      for (const row of level) needs.delete(row);
      for (const row of level) neededBy.get(row)!.forEach(drop);
      continue;
    }
    while (!needs.has(rows[first]!)) first++;
    const path = new Map<T, Edge<T>>();
    let row: T = rows[first]!;
    for (; !path.has(row); row = path.get(row)!.on) path.set(row, needs.get(row)!.values().next().value!);
    drop(breakCycle([...path.values()].slice([...path.keys()].indexOf(row))));
  }
  return levels;
}
