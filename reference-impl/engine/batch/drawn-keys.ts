// Where an INSERT cannot report a key, the key's default is drawn first and then given like any other value.
import { InvalidRequestError } from "../../sql/errors.js";
import { Expr } from "../../sql/expressions/expr.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { select } from "../../sql/statements/select.js";
import { decoderFor } from "../../sql/types/codecs.js";
import type { Connection } from "../connection/connection.js";
import type { WriteTarget } from "../contract.js";
import type { ExecuteOptions } from "../waiting.js";
import type { Rows } from "./plan.js";

/** The columns of the key that an INSERT leaves to a default of the server's. */
export function defaultedKeys(table: Table, given: readonly Column[]): Column[] {
  return table.primaryKey.filter(
    (column) => column.settings.serverDefault !== undefined && column !== table.generatedKey && !given.includes(column),
  );
}

/** Evaluates the declared defaults of these columns for one row. */
export async function drawDefaults(connection: Connection, columns: readonly Column[]): Promise<unknown[]> {
  const defaults = columns.map((column) => new Expr({ ...column.defaultNode("serverDefault")!, type: column.type }));
  return [...((await connection.execute(select(...(defaults as [Expr])))).one() as unknown as unknown[])];
}

/** Inserts rows one at a time with `insert`, and selects `returning` by each one's key. */
export async function insertThenSelect(
  connection: Connection,
  target: WriteTarget,
  { table, columns, returning }: { table: Table; columns: readonly Column[]; returning: readonly Column[] },
  rows: Rows,
  insert: (columns: readonly Column[], row: readonly unknown[]) => Promise<unknown>,
  options: ExecuteOptions | undefined,
): Promise<Rows> {
  const drawn = table.primaryKey.filter((column) => !columns.includes(column));
  const defaults = drawn.map((column) => target.defaultOf(column));
  const refuse = (reason: string): never => {
    throw new InvalidRequestError(`A rule of "${table.name}" keeps its INSERT from returning values, and ${reason}`);
  };
  if (table.primaryKey.length === 0 || defaults.includes(undefined))
    refuse("it has no key to draw. Give each row its key.");
  const all = [...columns, ...drawn];
  const draw = { sql: `SELECT ${defaults.join(", ")}`, writes: false, locks: false };
  const results: unknown[][] = [];
  for (const given of rows) {
    const keys = drawn.length === 0 ? [] : (await connection.run(draw, [], options)).rows[0];
    const row = [...given, ...keys.map((key, i) => decoderFor(connection.flavor, drawn[i].type)?.(key) ?? key)];
    await insert(all, row);
    const tests = table.primaryKey.map((column) => new Expr(column.node).eq(row[all.indexOf(column)] as never));
    const wanted = returning.map(({ node }) => new Expr(node)) as [Expr];
    const found = (await connection.execute(select(...wanted).where(...tests), undefined, options)).first();
    if (!found) refuse("the new row is not there under its key. Insert it with SQL of your own.");
    results.push([...(found as unknown as unknown[])]);
  }
  return results;
}
