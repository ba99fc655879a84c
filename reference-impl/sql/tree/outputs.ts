import type {
  AliasNode,
  ColumnNode,
  ExprNode,
  FromNode,
  NamedNode,
  QueryNode,
  SelectItem,
  SelectNode,
} from "./nodes.js";
import { originOf, replaceColumns, rewrite, sameColumn, sourcesOf } from "./walk.js";

/** One SQL column for each column that the items stand for: entities and bundles are spread. */
export function flattenItems(items: readonly SelectItem[]): { name: string | undefined; node: ExprNode }[] {
  return items.flatMap(({ name, node }): readonly { name: string | undefined; node: ExprNode }[] => {
    if (node.kind === "entity") return node.columns;
    if (node.kind !== "bundle") return [{ name, node }];
    return node.operands.map((part) => ({ name: part.kind === "column" ? part.name : undefined, node: part }));
  });
}

const outputsByQuery = new WeakMap<QueryNode, readonly NamedNode[]>();

/** The columns that a query offers as a subquery, under names that differ even where case is ignored. */
export function outputsOf(query: QueryNode): readonly NamedNode[] {
  if (query.kind === "compound") return outputsOf(query.arms[0]!);
  if (query.kind === "text") {
    return (query.columns ?? []).map(({ name, type }) => ({ name, node: { kind: "identifier", type, name } }));
  }
  let outputs = outputsByQuery.get(query);
  if (outputs === undefined) {
    const taken = new Set<string>();
    outputs = flattenItems(query.items).map(({ name = "column", node }) => {
      let unique = name;
      for (let n = 1; taken.has(unique.toLowerCase()); n++) unique = `${name}_${n}`;
      taken.add(unique.toLowerCase());
      return { name: unique, node };
    });
    outputsByQuery.set(query, outputs);
  }
  return outputs;
}

/** A column of an alias, with the key that it is listed under and the expression that it shows. */
export interface AliasColumn extends NamedNode<ColumnNode> {
  readonly shows: ExprNode;
}

const columnsByAlias = new WeakMap<AliasNode, readonly AliasColumn[]>();

export function aliasColumns(alias: AliasNode): readonly AliasColumn[] {
  let columns = columnsByAlias.get(alias);
  if (columns === undefined) {
    const { of } = alias;
    const renames = of.kind !== "table" && of.kind !== "alias";
    columns = (renames ? outputsOf(of) : fromColumns(of)).map(({ name, node: shows }) => {
      const origin = shows.kind === "column" ? originOf(shows) : undefined;
      const sqlName = renames ? name : (shows as ColumnNode).name;
      return { name, shows, node: { kind: "column", type: shows.type, source: alias, name: sqlName, origin } };
    });
    columnsByAlias.set(alias, columns);
  }
  return columns;
}

/** Every column of every table and alias in a FROM, by key. */
export function fromColumns(from: FromNode): readonly NamedNode<ColumnNode>[] {
  return sourcesOf(from).flatMap((source): readonly NamedNode<ColumnNode>[] =>
    source.kind === "alias" ? aliasColumns(source) : source.table.columns.map(({ key, node }) => ({ name: key, node })),
  );
}

function isShown(shows: ExprNode, wanted: ExprNode, deep: boolean): boolean {
  if (shows === wanted || (wanted.kind === "column" && sameColumn(wanted, shows))) return true;
  if (!deep || shows.kind !== "column" || shows.source.kind !== "alias") return false;
  const inner = aliasColumns(shows.source).find(({ node }) => node.name === shows.name);
  return inner !== undefined && isShown(inner.shows, wanted, true);
}

/** The alias's column that shows an expression, directly or through further aliases. */
export function correspondingColumn(alias: AliasNode, wanted: ExprNode): ColumnNode | undefined {
  const columns = aliasColumns(alias);
  const direct = columns.find(({ shows }) => isShown(shows, wanted, false));
  return (direct ?? columns.find(({ shows }) => isShown(shows, wanted, true)))?.node;
}

/** Moves an expression onto a subquery, wherever the subquery selects a part of it. */
export function adaptOnto<T>(alias: AliasNode, root: T): T {
  return rewrite(root, (node) => {
    if (node.kind === "select") return replaceColumns(node, (column) => correspondingColumn(alias, column));
    return correspondingColumn(alias, node as ExprNode);
  });
}

/** What an option of the select gives this label. */
export function labelledByOption({ options, wrapped }: SelectNode, name: string): ExprNode | undefined {
  const node = options?.findLast(({ label }) => label?.name === name)?.label!.node;
  return wrapped === undefined ? node : adaptOnto(wrapped, node);
}
