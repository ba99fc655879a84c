import { ArgumentError } from "../../sql/errors.js";
import { assignmentsOf, inTableOrder } from "../../sql/statements/assignments.js";
import type { Params } from "../../sql/statements/executable.js";
import { columnValues, parameterNames, refuseUnusedValues } from "../../sql/statements/parameter-use.js";
import { allOf } from "../../sql/tree/build.js";
import type { Assignment, DeleteNode, ExprNode, UpdateNode } from "../../sql/tree/nodes.js";
import { columnsIn } from "../../sql/tree/walk.js";
import type { Entity } from "../expressions/entity.js";

export type FilteredWrite = (UpdateNode | DeleteNode) & { readonly entity: Entity };

/** What one set of parameters makes of an UPDATE or a DELETE. */
export interface RowWrite {
  readonly where: ExprNode | undefined;
  /** Unset for a delete. */
  readonly set: readonly Assignment[] | undefined;
  /** It names a row by its key. */
  readonly keyed: boolean;
  /** It names a version too, which that row must have. */
  readonly checksVersion: boolean;
}

/** Reads the parameters of a write of a model. A set that holds the primary key stands for the row with that key. */
export function rowWrites(node: FilteredWrite, sets: readonly (Params | undefined)[], isList: boolean): RowWrite[] {
  const { entity, where } = node;
  const { mapper } = entity;
  const keys = mapper.keyAttributes.map(({ key }) => key);
  const takesValues = node.kind === "update" && node.set.length === 0;
  const filterNames = parameterNames({ kind: "delete", table: node.table, where });
  const filtersKey = columnsIn(where).some((column) => mapper.attributeOfColumn(column)?.identifies);
  const isValue = ([name]: [string, unknown]): boolean => !filterNames.has(name) || mapper.has(name);
  return sets.map((params = {}): RowWrite => {
    const given = takesValues ? Object.entries(params).filter(isValue) : columnValues(node, params);
    const named = given.filter(([key]) => keys.includes(key));
    // Where the filter finds the row by itself, a key among the values is the row's new one.
    const foundByFilter =
      Object.keys(params).some((name) => filterNames.has(name)) ||
      (takesValues && !isList && where !== undefined && (filtersKey || named.length === given.length));
    if (foundByFilter || named.length < keys.length) {
      if (where === undefined && ((isList && takesValues) || named.length > 0)) {
        throw new ArgumentError(
          `A row lacks the primary key of ${mapper.name} (${keys.join(", ")}), so it would reach every row. Give the key, or a filter.`,
        );
      }
      if (!takesValues) refuseUnusedValues(node, params);
      const own = node.kind === "update" ? node.set : undefined;
      const set = takesValues ? inTableOrder(assignmentsOf(node, given, "An UPDATE")) : own;
      return { where, set, keyed: false, checksVersion: false };
    }
    const finders = given.filter(([key]) => keys.includes(key) || key === mapper.versionAttribute?.key);
    const values = given.filter((entry) => !finders.includes(entry));
    if (node.kind === "delete" && values.length > 0) {
      throw new ArgumentError(
        `A DELETE finds its rows by key and version, and was given "${values[0][0]}" too. Leave it out, or use a filter.`,
      );
    }
    const added = assignmentsOf(node, values, "An UPDATE");
    const kept = node.kind === "update" ? node.set : [];
    if (added.some(({ column }) => kept.some((each) => each.column === column)))
      throw new ArgumentError("An UPDATE was given one column both in set() and in a row. Keep one.");
    return {
      where: allOf(...finders.map(([key, value]) => entity.equals(key, value)), where),
      set: node.kind === "update" ? [...kept, ...inTableOrder(added)] : undefined,
      keyed: true,
      checksVersion: finders.length > keys.length,
    };
  });
}
