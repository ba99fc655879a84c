// What a reviewer should know of each operation.
import { fullNameOf, objectLabel } from "../../sql/schema/schema-object.js";
import type { Action } from "../history/actions.js";
import { apply, describeConstraint } from "../history/apply.js";
import { describeType, isConvertible, narrows } from "../plan/conversion.js";
import { columnIn, isSame, tableIn, type Schema } from "../schema/state.js";

/** A risk of one operation. */
export interface MigrationNote {
  readonly risk: "loses data" | "can fail on existing rows" | "blocks writers" | "breaks the running release";
  readonly message: string;
}

type Risks = Partial<Record<MigrationNote["risk"], string | false | undefined>>;

function risksOf(action: Action, schema: Schema, made: ReadonlySet<string>): Risks {
  if (action.op === "drop")
    return {
      "loses data":
        ["virtualTable", "sequence"].includes(action.object.kind) && `the ${objectLabel(action.object)} is dropped.`,
    };
  if (!("table" in action) || typeof action.table !== "string" || made.has(action.table)) return {};
  const { table } = action;
  switch (action.op) {
    case "dropTable":
      if (tableIn(schema, table).definition.view !== undefined) return {};
      return {
        "loses data": `the table ${table} is dropped.`,
        "breaks the running release": `it may still use ${table}.`,
      };
    case "renameTable":
      return { "breaks the running release": `it knows ${action.to} as ${table}.` };
    case "renameColumn":
      return { "breaks the running release": `it knows ${table}.${action.to} as ${action.column}.` };
    case "dropColumn":
      return {
        "loses data":
          !columnIn(tableIn(schema, table), action.column).computed &&
          `the column ${table}.${action.column} is dropped.`,
        "breaks the running release": `it may still use ${table}.${action.column}.`,
      };
    case "addColumn": {
      const { name, nullable, serverDefault, computed, generated, virtual } = action.column;
      const lacksValue = !nullable && !serverDefault && !computed && !generated;
      return {
        "can fail on existing rows":
          lacksValue && !action.fill && `${table}.${name} is NOT NULL and has no value for them. Give it a fill.`,
        "blocks writers": (generated || (computed && !virtual)) && `${table}.${name} is worked out for every row.`,
        "breaks the running release": lacksValue && `its inserts give ${table}.${name} no value.`,
      };
    }
    case "alterColumn": {
      const { column } = action;
      const old = columnIn(tableIn(schema, table), column.name);
      const subject = `${table}.${column.name}`;
      const tightens = old.nullable && !column.nullable;
      const types = `from ${describeType(old.type)} to ${describeType(column.type)}`;
      const isRetyped = !isSame(old.type, column.type);
      const failures = [
        tightens && `${subject} becomes NOT NULL. A fill gives its NULLs a value.`,
        !isConvertible(old.type, column.type) &&
          !column.computed &&
          `${subject} goes ${types}, which needs an expression as using.`,
        isRetyped &&
          isConvertible(old.type, column.type) &&
          narrows(old.type, column.type) &&
          `${subject} goes ${types}, which holds fewer values.`,
      ];
      return {
        "loses data": !old.computed && column.computed && `the values of ${subject} give way to computed ones.`,
        "can fail on existing rows": failures.filter(Boolean).join(" "),
        "blocks writers":
          (isRetyped || (tightens && !action.online) || !isSame(old.computed, column.computed)) &&
          `changing ${subject} may read or copy the whole table.`,
        "breaks the running release":
          (tightens || old.type.name !== column.type.name || (isRetyped && narrows(old.type, column.type))) &&
          `it may write values that ${subject} no longer takes.`,
      };
    }
    case "addConstraint": {
      const { constraint, online } = action;
      const words = `the ${describeConstraint(constraint)} of ${table}`;
      const isChecked =
        (constraint.kind !== "index" || constraint.unique || constraint.operators) && !("notValid" in constraint);
      return {
        "can fail on existing rows": isChecked ? `they must meet ${words}.` : undefined,
        "blocks writers":
          !online && !("notValid" in constraint) && `making ${words} reads the whole table. See the option online.`,
      };
    }
    default:
      return {};
  }
}

export function notesOn(actions: readonly Action[], before: Schema): MigrationNote[] {
  const made = new Set<string>();
  let schema = before;
  return actions.flatMap((action) => {
    const risks = Object.entries(risksOf(action, schema, made));
    if (action.op === "createTable") made.add(fullNameOf(action.table));
    schema = apply(schema, action);
    return risks.flatMap(([risk, message]) => (message ? [{ risk, message } as MigrationNote] : []));
  });
}
