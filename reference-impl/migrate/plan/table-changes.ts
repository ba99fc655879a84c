// A run of operations on columns and constraints, as one change to each table. So a table is copied once at most.
import type { ColumnChange, TableChange, TableConstraint } from "../../engine/migration-contract.js";
import { UnsupportedError } from "../../sql/errors.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import type { ExprNode } from "../../sql/tree/nodes.js";
import { rewrite } from "../../sql/tree/walk.js";
import { TEXT } from "../../sql/types/sql-type.js";
import type { Action, ActionOf } from "../history/actions.js";
import { namesRead } from "../schema/expressions.js";
import { isSame, type Schema } from "../schema/state.js";
import { catalogOf } from "../schema/to-catalog.js";
import { cast, describeType, isConvertible, type Converter } from "./conversion.js";
import type { Tools } from "./tools.js";

const MERGED = ["addColumn", "alterColumn", "dropColumn", "addConstraint", "dropConstraint", "alterTable"] as const;

export type TableAction = ActionOf<(typeof MERGED)[number]>;

/**
 * An operation knows a column by its name alone, so this reads a native enum by its member's text: in a cast, and with
 * `asValues` wherever else it is not being compared.
 */
function withEnumsAsText(root: ExprNode, table: Table, asValues: boolean): ExprNode {
  const isEnum = (node: ExprNode): boolean =>
    node.kind === "column" && table.columns.some(({ name, type }) => name === node.name && type.enumName !== undefined);
  return rewrite(root, (node) => {
    if (node.kind === "cast" && isEnum(node.operand)) return cast(cast(node.operand, TEXT), node.type);
    if (!asValues) return undefined;
    if (node.kind === "comparison") return withEnumsAsText(node, table, false);
    return node.kind === "column" && isEnum(node) ? cast(node, TEXT) : undefined;
  });
}
type ColumnAction = ActionOf<"addColumn" | "alterColumn">;

export function isTableAction(action: Action): action is TableAction {
  return (MERGED as readonly string[]).includes(action.op);
}

function columnOf(action: TableAction): string | undefined {
  return "column" in action ? (typeof action.column === "string" ? action.column : action.column.name) : undefined;
}

/** Whether an action works on the same row as those before it did: no column that it touches or reads has changed. */
export function canJoin(run: readonly TableAction[], action: TableAction): boolean {
  const { using, fill } = action as ColumnAction;
  const read = namesRead([using, fill]).add(columnOf(action)?.toLowerCase() ?? "");
  return !run.some((earlier) => earlier.table === action.table && read.has(columnOf(earlier)?.toLowerCase() ?? "\0"));
}

export function identityOf({ kind, name, definition, inColumn, notValid }: TableConstraint): string {
  return [kind, name, definition, inColumn, notValid].join("\0");
}

/** Those of `these` that `those` lack, counting each once. */
export function onlyIn(these: readonly TableConstraint[], those: readonly TableConstraint[]): TableConstraint[] {
  const left = those.map(identityOf);
  return these.filter((one) => {
    const at = left.indexOf(identityOf(one));
    if (at >= 0) left.splice(at, 1);
    return at < 0;
  });
}

const named = (table: Table, name: string): Column | undefined => table.columns.find((column) => column.name === name);

export class ChangeMaker {
  readonly #tools: Tools;
  readonly #converter: Converter;

  constructor(tools: Tools, converter: Converter) {
    this.#tools = tools;
    this.#converter = converter;
  }

  changes(run: readonly TableAction[], from: Schema, to: Schema): TableChange[] {
    const { constraints } = this.#tools;
    return [...new Set(run.map(({ table }) => table))].map((name) => {
      const own = run.filter(({ table }) => table === name);
      const [before, after] = [catalogOf(from).get(name), catalogOf(to).get(name)];
      const columns = own.flatMap((action) => this.#column(action, before, after) ?? []);
      const asked = (op: string, list: TableConstraint[], table: Table): TableConstraint[] => {
        const online = own.filter((action) => action.op === op && "constraint" in action && action.online);
        const state = (op === "addConstraint" ? to : from).tables.get(name)!;
        const wanted = online.map((action) => (action as ActionOf<"addConstraint">).constraint);
        const made =
          wanted.length === 0
            ? []
            : constraints(catalogOf(op === "addConstraint" ? to : from).make({ ...state, constraints: wanted }));
        const isAsked = (one: TableConstraint): boolean =>
          made.some((other) => other.kind === one.kind && other.definition === one.definition);
        return table.object ? list : list.map((one) => (isAsked(one) ? { ...one, online: true } : one));
      };
      const [dropped, added] = [
        onlyIn(constraints(before), constraints(after)),
        onlyIn(constraints(after), constraints(before)),
      ];
      // A database reads a check anew for a column's new type only if it is given the check again.
      const retyped = columns.flatMap((one) =>
        one.before && one.after && one.before.type.name !== one.after.type.name ? one.after.name : [],
      );
      const again = (list: readonly TableConstraint[], already: readonly TableConstraint[]): TableConstraint[] =>
        list.filter(
          (one) =>
            !already.includes(one) &&
            (one.kind === "check" || one.index?.where) &&
            one.columns.some((each) => retyped.includes(each)),
        );
      return {
        before,
        after,
        columns,
        dropped: asked("dropConstraint", [...dropped, ...again(constraints(before), dropped)], before),
        added: asked("addConstraint", [...added, ...again(constraints(after), added)], after),
      };
    });
  }

  #column(action: TableAction, from: Table, to: Table): ColumnChange | undefined {
    const name = columnOf(action);
    if (name === undefined) return undefined;
    const [before, after] = [named(from, name), named(to, name)];
    if (after === undefined) return { before, after };
    const { assigned, expression } = this.#tools;
    const { using, fill: filler, online } = action as ColumnAction;
    // An enum's new members are worked out as text, since its type may not have them yet, or not exist.
    const isEnum = after.type.enumName !== undefined;
    const written = (node: ExprNode, asText: boolean): string =>
      asText
        ? expression(cast(withEnumsAsText(node, from, true), TEXT))
        : assigned(withEnumsAsText(node, from, false), after.type);
    const isRewritten = before === undefined || using !== undefined;
    const fill = filler && written(filler.node, isEnum && isRewritten && filler.node.kind !== "bind");
    if (after.settings.computed) return { before, after };
    if (before === undefined) return { before, after, value: fill, constant: filler?.node.kind === "bind" };
    const filled = (value: string): string => (fill === undefined ? value : `coalesce(${value}, ${fill})`);
    if (using !== undefined) return { before, after, online, value: filled(written(using.node, isEnum)) };
    if (!isConvertible(before.type, after.type)) {
      throw new UnsupportedError(
        `${after.subject} cannot go from ${describeType(before.type)} to ${describeType(after.type)} by itself. ` +
          "Give op.alterColumn() an expression for the new values, as using.",
      );
    }
    const converted = this.#converter.value(before.node, after.type);
    if (converted !== undefined) return { before, after, online, value: filled(converted), converts: true };
    if (fill === undefined) return { before, after, online };
    // The filler may be a member that the old enum lacks.
    const isOtherEnum = before.type.enumName !== undefined && !isSame(before.type, after.type);
    return {
      before,
      after,
      online,
      fill,
      value: filled(expression(isOtherEnum ? cast(before.node, TEXT) : before.node)),
    };
  }
}
