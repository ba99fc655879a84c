import { CompileError } from "../errors.js";
import {
  covers,
  describeFrom,
  implicitFroms,
  joinConditions,
  lateralColumns,
  mentionsIn,
  mentionsOfItems,
  withEntities,
} from "../tree/froms.js";
import type { AliasNode, FromNode, SelectNode, SourceNode } from "../tree/nodes.js";
import { columnsIn, conjunctsOf, sourcesOf, walk } from "../tree/walk.js";

/** A select's own FROM: what it states and mentions, less what it takes from the statements around it. */
export function ownFroms(node: SelectNode, enclosing: readonly SourceNode[]): FromNode[] {
  const mentions = mentionsIn(node.where, mentionsOfItems(node.items));
  const { correlation } = node;
  const named = (source: SourceNode): boolean => correlation!.sources.some((from) => covers(from, source));
  const correlates = (source: SourceNode): boolean =>
    enclosing.includes(source) && (correlation === undefined || named(source) !== correlation.except);
  const stated = (node.from ?? []).filter(
    (from) => correlation?.except !== false || !sourcesOf(from).every(correlates),
  );
  let implicit = implicitFroms(stated, mentions);
  // A subquery over one table means that table afresh, even where the statement around it reads it too.
  if (correlation !== undefined || stated.length + implicit.length > 1) {
    const uncorrelated = implicitFroms(
      stated,
      mentions.filter(({ source }) => !correlates(source)),
    );
    if (correlation === undefined && stated.length + uncorrelated.length === 0) {
      throw new CompileError(
        "Automatic correlation left a subquery with no FROM, since the statement around it reads all of its tables. " +
          "Name its own table with correlateExcept() or selectFrom().",
      );
    }
    implicit = uncorrelated;
  }
  const froms = [...stated, ...implicit].map((from) => withEntities(from, mentions));
  return froms.length > 1 ? inOrderOfSight(froms) : froms;
}

/** A lateral subquery sees only what stands before it, so it goes after whatever it mentions. */
function inOrderOfSight(froms: readonly FromNode[]): FromNode[] {
  const [met, ordered] = [new Set<FromNode>(), new Array<FromNode>()];
  const place = (from: FromNode): void => {
    if (met.has(from)) return;
    met.add(from);
    for (const { source } of lateralColumns(from)) froms.filter((other) => covers(other, source)).forEach(place);
    ordered.push(from);
  };
  froms.forEach(place);
  return ordered;
}

/** Adds an alias for each table of a named schema that a bare name in sight would otherwise be taken for. */
export function renameNamesakes(
  renamed: ReadonlyMap<SourceNode, AliasNode>,
  own: readonly SourceNode[],
  enclosing: readonly SourceNode[],
): ReadonlyMap<SourceNode, AliasNode> {
  for (const source of own) {
    if (source.kind !== "table" || source.table.schema === undefined) continue;
    const isNamesake = (other: SourceNode): boolean =>
      (other.kind === "alias" || other.table.schema === undefined) && describeFrom(other) === source.table.name;
    if (own.some(isNamesake) || enclosing.some(isNamesake)) {
      renamed = new Map(renamed).set(source, { kind: "alias", name: undefined, of: source });
    }
  }
  return renamed;
}

/** A warning for a FROM whose members no condition ties together. */
export function cartesianWarning(node: SelectNode, froms: readonly FromNode[]): string | undefined {
  if (froms.length < 2) return undefined;
  let opaque = false;
  walk(node.where, (each) => void (opaque ||= each.kind === "raw"));
  if (opaque) return undefined;
  const links = [...conjunctsOf(node.where), ...froms.flatMap(joinConditions)].map((condition) => {
    const columns = columnsIn(condition, true);
    return froms.filter((from) => columns.some(({ source }) => covers(from, source)));
  });
  for (const from of froms) {
    const seen = lateralColumns(from);
    links.push(froms.filter((other) => other === from || seen.some(({ source }) => covers(other, source))));
  }
  const reached = new Set([froms[0]!]);
  for (const from of reached)
    for (const link of links) if (link.includes(from)) for (const other of link) reached.add(other);
  const apart = froms.find((from) => !reached.has(from));
  return (
    apart &&
    `This SELECT is a cartesian product: no condition links ${describeFrom(froms[0]!)} and ${describeFrom(apart)}. ` +
      "Join them, or state that it is meant with join(other, literal(true))."
  );
}

/** A plain subquery in a FROM sees nothing around it, and would read afresh a table that it says it correlates to. */
export function checkUncorrelated({ of }: AliasNode, around: readonly SourceNode[]): void {
  if (of.kind === "alias") return checkUncorrelated(of, around);
  if (of.kind !== "select" || of.correlation === undefined) return;
  const correlated = ownFroms(of, around).flatMap(sourcesOf);
  const lost = ownFroms(of, [])
    .flatMap(sourcesOf)
    .find((source) => !correlated.includes(source));
  if (lost === undefined) return;
  throw new CompileError(
    `A subquery in a FROM cannot be correlated to ${describeFrom(lost)}. Make it with lateral(), or use it as a value.`,
  );
}
