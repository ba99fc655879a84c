import { Inspector } from "../../engine/reflection/inspector.js";
import { sql, type SqlText } from "../../sql/statements/text.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import type { Schedule } from "./phases.js";
import type { Save } from "./plan.js";
import { copyLinkedKeys } from "./saves.js";
import type { UniqueKey } from "./unique-keys.js";
import { Updates } from "./updates.js";
import { assign, type Writer } from "./writer.js";

/** The database has given a name to a constraint that was declared without one. */
async function nameOf({ connection }: Writer, { name, table, attributes }: UniqueKey): Promise<SqlText> {
  const { schema } = table;
  const isIt = ({ columns }: { columns: readonly string[] }): boolean =>
    columns.length === attributes.length && attributes.every(({ column }) => columns.includes(column!.name));
  const found =
    name ?? (await new Inspector(connection).describeTable(table.name, { schema })).uniqueConstraints.find(isIt)?.name;
  if (found === undefined) return sql`ALL`;
  return schema === undefined ? sql.identifier(found) : sql.identifier(schema, found);
}

/** Leaves a foreign key null for now, and gives the function that puts it back. */
function holdBack(save: Save, attributes: readonly ColumnAttribute[]): () => void {
  const { links, state } = save;
  const values = attributes.map(({ key }) => state.values[key]);
  const held = links?.filter(({ relationship }) => relationship.pairs.some(({ to }) => attributes.includes(to)));
  save.links = links?.filter((link) => !held!.includes(link));
  // A column that the key shares with something else, and that cannot be null, takes its value at once.
  for (const { relationship, parent } of held ?? [])
    for (const { from, to } of relationship.pairs)
      if (!attributes.includes(to) && parent?.values[from.key] !== undefined) assign(save, to, parent.values[from.key]);
  for (const attribute of attributes) assign(save, attribute, null);
  return () => {
    attributes.forEach((attribute, i) => assign(save, attribute, values[i] ?? null));
    if ((save.links = held) !== undefined) copyLinkedKeys(save);
  };
}

/** Runs `write` between the statements that break a schedule's cycles and those that make up for them. */
export async function withCyclesBroken(
  writer: Writer,
  { deferred, vacated, late }: Schedule,
  write: () => Promise<void>,
): Promise<void> {
  const names: SqlText[] = [];
  for (const key of deferred) names.push(await nameOf(writer, key));
  for (const name of names) await writer.connection.execute(sql`SET CONSTRAINTS ${name} DEFERRED`);
  const cleared = new Updates();
  for (const [state, attributes] of vacated) cleared.vacate(writer, state, attributes);
  await cleared.send(writer);
  const restorers = Array.from(late, ([save, attributes]) => holdBack(save, attributes));
  await write();
  for (const restore of restorers) restore();
  const updates = new Updates();
  for (const [{ state }, attributes] of late) updates.addPlain(state, attributes, ({ key }) => state.values[key]);
  await updates.send(writer);
  for (const name of names) await writer.connection.execute(sql`SET CONSTRAINTS ${name} IMMEDIATE`);
}
