import { ArgumentError } from "../../sql/errors.js";
import { arithmetic } from "../../sql/expressions/operators.js";
import { resolveDefaults } from "../../sql/statements/defaults.js";
import { covers, mentionsIn } from "../../sql/tree/froms.js";
import type { Assignment, ExprNode, UpdateNode } from "../../sql/tree/nodes.js";
import { columnsIn, sameColumn, walk } from "../../sql/tree/walk.js";
import { isNumeric, sqlType, type SqlType } from "../../sql/types/sql-type.js";
import type { MappedTable } from "../mapping/mapper.js";
import type { BulkTarget } from "./target.js";

/** Wide enough that a cast only rounds. The column itself refuses a value that is too large. */
function castPrecision({ precision = Infinity }: SqlType): number {
  // Many databases hold no more than 38 digits.
  return precision < 38 ? 38 : 65;
}

/** What an update writes to one table. */
export interface TableUpdate {
  readonly mapped: MappedTable;
  /** Computed by the UPDATE itself. */
  readonly inPlace: readonly Assignment[];
  /** These read other tables or rows, so they are selected before anything is written. */
  readonly selected: readonly Assignment[];
}

export interface UpdatePlan {
  readonly tables: readonly TableUpdate[];
  readonly set: readonly Assignment[];
  /** The step of the version column, unless the update sets that itself. */
  readonly versionStep: Assignment | undefined;
}

/** An assignment's value, as its column will hold it. */
export function asStored({ column: { type }, value }: Assignment): ExprNode {
  const rounds = isNumeric(type) && value.type.cacheKey !== type.cacheKey;
  const wide = type.name === "decimal" && type.scale !== undefined;
  if (rounds)
    return {
      kind: "cast",
      type: wide ? sqlType("decimal", { ...type, precision: castPrecision(type) }) : type,
      operand: value,
    };
  const alike = value.type.name === type.name && value.type.conversion === type.conversion;
  return alike ? value : { kind: "typed", type, operand: value };
}

function hasSubquery(value: ExprNode): boolean {
  let found = false;
  walk(value, ({ kind }) => !(found ||= kind === "subquery" || kind === "exists"));
  return found;
}

function checkInSight({ entity, where, selection }: BulkTarget, { column, value }: Assignment): void {
  const read = [entity, ...(selection?.from ?? []), ...mentionsIn(where).map(({ from }) => from)];
  if (mentionsIn(value).every(({ source }) => read.some((from) => covers(from, source)))) return;
  throw new ArgumentError(
    `The value for "${column.name}" reads a table that the query does not. Join it, or use a correlated subquery.`,
  );
}

/** Adds the version and the on-update defaults, and shares the assignments out among the model's tables. */
export function planUpdate(target: BulkTarget, given: readonly Assignment[]): UpdatePlan {
  const { entity } = target;
  if (given.length === 0) throw new ArgumentError("update() needs at least one value to set.");
  for (const assignment of given) checkInSight(target, assignment);
  const version = entity.mapper.versionAttribute?.node;
  const steps = version !== undefined && !given.some(({ column }) => sameColumn(column, version));
  const versionStep = steps ? { column: version, value: arithmetic(version, "+", 1) } : undefined;
  const all = versionStep === undefined ? given : [...given, versionStep];
  // Such an update may take several statements, and a later one's subquery must not see what an earlier one wrote.
  const keyed = target.selection !== undefined || all.some(({ column }) => column.source !== all[0].column.source);
  const tables = entity.mapper.tables.flatMap((mapped) => {
    const table = mapped.table.node;
    const own = all.filter(({ column }) => column.source === table);
    if (own.length === 0) return [];
    const { set } = resolveDefaults<UpdateNode>({ kind: "update", table, set: own }, undefined);
    const readsAnother = ({ value }: Assignment): boolean =>
      (keyed && hasSubquery(value)) ||
      mentionsIn(value).some(({ source }) => source !== table) ||
      columnsIn(value, true).some(({ source }) => source !== table && covers(entity, source));
    return [{ mapped, inPlace: set.filter((each) => !readsAnother(each)), selected: set.filter(readsAnother) }];
  });
  return { tables, set: tables.flatMap(({ inPlace, selected }) => [...inPlace, ...selected]), versionStep };
}
