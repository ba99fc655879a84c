import { describeKind, isPlainObject, listNames } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { typeFrom, type Expr, type Operand, type TypeOf } from "../expressions/expr.js";
import { storedNode } from "../expressions/operands.js";
import { bind, FALSE } from "../tree/build.js";
import type { ExprNode, QueryNode, SelectNode } from "../tree/nodes.js";
import { Alias } from "./selectable.js";

type Types = Readonly<Record<string, TypeOf<unknown>>>;

/** Rows that the program has, as something to select from or to join. Each gives a value for every column. */
export function values<C extends Types, Name extends string = "values">(
  types: C,
  rows: readonly { readonly [K in keyof C]: Operand<C[K]["field"]["value"]> }[],
  name?: Name,
): Alias<{ [K in keyof C]: Expr<C[K]["field"]["value"]> }, Name> {
  if (!isPlainObject(types) || Object.keys(types).length === 0 || !Array.isArray(rows))
    throw new ArgumentError("values() takes types such as { id: t.integer() }, and then an array of rows.");
  const columns = Object.entries(types).map(([key, spec]) => ({ key, blank: bind(typeFrom(spec, "values()"), null) }));
  const selectOf = (row: unknown): SelectNode => {
    if (!isPlainObject(row)) throw new ArgumentError(`A row of values() is an object, not ${describeKind(row)}.`);
    const stranger = Object.keys(row).find((key) => !Object.hasOwn(types, key));
    if (stranger !== undefined)
      throw new ArgumentError(`values() has no column "${stranger}". It has: ${listNames(Object.keys(types))}.`);
    const items = columns.map(({ key, blank }) => {
      const value = storedNode(blank, row[key], `Column "${key}"`);
      const node: ExprNode = value.type === blank.type ? value : { kind: "cast", type: blank.type, operand: value };
      return { name: key, node };
    });
    return { kind: "select", items };
  };
  const of: QueryNode =
    rows.length === 0
      ? { kind: "select", items: columns.map(({ key, blank }) => ({ name: key, node: blank })), where: FALSE }
      : { kind: "compound", operator: "UNION ALL", arms: Array.from(rows, selectOf), listed: true };
  return new Alias({ kind: "alias", name, of });
}
