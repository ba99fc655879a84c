// An action is an operation as plain data, once the schema before it is known.
import type { Connection } from "../../engine/connection/connection.js";
import type { Expr } from "../../sql/expressions/expr.js";
import type { ObjectSql, SchemaObject } from "../../sql/schema/schema-object.js";
import type { TableDefinition } from "../../sql/schema/table-options.js";
import type { Table } from "../../sql/schema/table.js";
import { canonical, type ColumnState, type ConstraintState, type TableState } from "../schema/state.js";

export type DataWork = (context: { connection: Connection; tables: Record<string, Table> }) => unknown;

/** How a column that is added or changed gets its values. */
export interface ColumnValues {
  readonly using?: Expr;
  readonly fill?: Expr;
}

export type Action =
  | { readonly op: "createTable"; readonly table: TableState }
  | { readonly op: "dropTable"; readonly table: string }
  | { readonly op: "renameTable"; readonly table: string; readonly to: string }
  | { readonly op: "alterTable"; readonly table: string; readonly definition: TableDefinition }
  | (ColumnValues & {
      readonly op: "addColumn" | "alterColumn";
      readonly table: string;
      readonly column: ColumnState;
      readonly online?: boolean;
      readonly down?: ColumnValues;
    })
  | { readonly op: "dropColumn"; readonly table: string; readonly column: string; readonly down?: ColumnValues }
  | { readonly op: "renameColumn"; readonly table: string; readonly column: string; readonly to: string }
  | {
      readonly op: "addConstraint" | "dropConstraint";
      readonly table: string;
      readonly constraint: ConstraintState;
      readonly online?: boolean;
    }
  | { readonly op: "create" | "alter" | "drop"; readonly object: SchemaObject }
  | {
      readonly op: "sql";
      readonly sql: ObjectSql;
      readonly effect: readonly Action[];
      readonly transaction?: false;
      readonly down?: ObjectSql;
    }
  | {
      readonly op: "data";
      readonly tables: readonly string[];
      readonly work: DataWork;
      readonly down?: DataWork | null;
    };

export type ActionOf<Op extends Action["op"]> = Action & { readonly op: Op };

/** What an action did to a database. How it ran, its way back and the code of a data step are no part of that. */
function essence(action: Action): unknown {
  if (action.op === "data") return { op: "data" };
  if (action.op === "sql") return { op: "sql", sql: action.sql, effect: action.effect.map(essence) };
  if (action.op === "drop") {
    const { kind, schema, name } = action.object;
    return { op: "drop", kind, schema, name };
  }
  return { ...action, down: undefined, online: undefined };
}

export function digest(text: string): string {
  return process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("hex").slice(0, 32);
}

/** Editors trim the ends of lines, in the SQL of a template too. */
const TRAILING_BLANKS = /(?:[ \t]|\\t)+(?=\n|\\n)/g;

export function checksumOf(actions: readonly Action[]): string {
  return digest(actions.map((action) => canonical(essence(action)).replace(TRAILING_BLANKS, "")).join("\n"));
}
