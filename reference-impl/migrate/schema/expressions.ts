// The expressions of a replayed schema. They know a column by its name alone, and hold no model's code.
import { isPlainObject } from "../../sql/checks.js";
import { Expr } from "../../sql/expressions/expr.js";
import { isExpression } from "../../sql/expressions/expression.js";
import { Catalog } from "../../sql/schema/catalog.js";
import type { Table } from "../../sql/schema/table.js";
import type { ColumnNode, ExprNode, RawNode } from "../../sql/tree/nodes.js";
import { rewrite, walk } from "../../sql/tree/walk.js";
import { sqlType, UNKNOWN, type SqlType } from "../../sql/types/sql-type.js";
import { namesIn, replaceName } from "./sql-words.js";

/** A type without what only reading and writing need. */
export function plainType(type: SqlType): SqlType {
  if (!type.conversion && !type.lenient && !type.element && type.timezone !== false) return type;
  const { conversion: _conversion, lenient: _lenient, element, timezone, ...details } = type;
  return sqlType(type.name, {
    ...details,
    ...(timezone && { timezone }),
    ...(element && { element: plainType(element) }),
  });
}

let nowhere: Table | undefined;

/** A column that is known by its name alone, which is all that DDL writes of it. */
export function looseColumn(name: string, type: SqlType): ColumnNode {
  nowhere ??= new Catalog().table("nowhere", []);
  return { kind: "column", name, type, source: nowhere.node };
}

function storedValue({ conversion, element }: SqlType, value: unknown): unknown {
  if (value === null || value === undefined) return value;
  const stored = conversion ? conversion.toDatabase(value) : value;
  return element && Array.isArray(stored) ? stored.map((each) => storedValue(element, each)) : stored;
}

/** An expression cut loose from its table, with the values of custom types as they are stored. */
export function detached(root: ExprNode): Expr {
  return new Expr(
    rewrite(root, (node) => {
      if (node.kind === "column") return looseColumn(node.name, plainType(node.type));
      if (node.kind !== "bind") return undefined;
      const { type, value, listSize } = node;
      const stored = listSize ? (value as unknown[]).map((each) => storedValue(type, each)) : storedValue(type, value);
      return { ...node, type: plainType(type), value: stored };
    }),
  );
}

/** Plain data with each expression in it put through `change`. */
export function mapExpressions<T>(value: T, change: (node: ExprNode) => ExprNode): T {
  if (isExpression(value)) return new Expr(change(value.node)) as T;
  if (Array.isArray(value)) return value.map((each: unknown) => mapExpressions(each, change)) as T;
  if (!isPlainObject(value) || "cacheKey" in value) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mapExpressions(each, change)])) as T;
}

/** The names that the expressions in some data may read as columns, in lower case. */
export function namesRead(value: unknown): Set<string> {
  const names = new Set<string>();
  mapExpressions(value, (root) => {
    walk(root, (node) => {
      if (node.kind === "column" || node.kind === "identifier") names.add(node.name.toLowerCase());
      if (node.kind !== "raw") return;
      for (const part of node.parts) if (typeof part === "string") for (const name of namesIn(part)) names.add(name);
    });
    return root;
  });
  return names;
}

function respelled(spelling: string, name: string): string | ExprNode {
  const [mark] = spelling;
  if (mark === '"' || mark === "`") return mark + name.replaceAll(mark, mark + mark) + mark;
  return { kind: "identifier", type: UNKNOWN, name };
}

/** Follows the renaming of a column, into SQL text too. */
export function withRenamedColumn(root: ExprNode, from: string, to: string): ExprNode {
  return rewrite(root, (node) => {
    if (node.kind === "column" || node.kind === "identifier") return node.name === from ? { ...node, name: to } : node;
    if (node.kind !== "raw") return undefined;
    const parts = node.parts.flatMap((part): RawNode["parts"] =>
      typeof part === "string"
        ? replaceName(part, from, (spelling) => respelled(spelling, to))
        : [withRenamedColumn(part as ExprNode, from, to)],
    );
    return { kind: "raw", type: node.type, parts };
  });
}
