import { resolveDefaults } from "../../sql/statements/defaults.js";
import type { ExprNode, InsertNode } from "../../sql/tree/nodes.js";
import type { Attribute } from "../attributes/attribute.js";
import { chunksOf, keysMatch } from "../loading/by-keys.js";
import type { MappedTable } from "../mapping/mapper.js";
import { identityKey } from "../state/identity-key.js";
import { boundTo, type ModelInsert } from "./insert-rows.js";
import type { InsertedKeys } from "./inserted-keys.js";
import type { BulkOperation } from "./operation.js";
import { sendInsert } from "./plain.js";
import type { UpdatePlan } from "./update-plan.js";
import { insertLanding } from "./upsert-by-target.js";

/** The tables that an INSERT of a model writes. One that gives only a subclass's own table, key and all, extends a row. */
export function tablesWritten({ entity, table, columns }: ModelInsert): readonly MappedTable[] {
  const { tables } = entity.mapper;
  const own = tables.at(-1)!;
  const extendsRow =
    columns.every(({ source }) => source === table) && own.key.every(({ node }) => columns.includes(node));
  return extendsRow ? [own] : tables;
}

export function setIn(plan: UpdatePlan | undefined, mapped: MappedTable): UpdatePlan["set"] {
  return plan?.set.filter(({ column }) => column.source === mapped.table.node) ?? [];
}

/** The part of an INSERT that goes to one table, with no conflict clause. */
export function partFor(node: ModelInsert, { table }: MappedTable): ModelInsert {
  const positions = [...node.columns.keys()].filter((i) => node.columns[i].source === table.node);
  return {
    ...node,
    table: table.node,
    columns: positions.map((i) => node.columns[i]),
    rows: positions.length === node.columns.length ? node.rows : node.rows.map((row) => positions.map((i) => row[i])),
    conflict: undefined,
    returning: undefined,
    shaped: undefined,
  };
}

/** Which of the keys a table has rows for. */
async function storedAmong(operation: BulkOperation, mapped: MappedTable, keys: InsertedKeys): Promise<Set<unknown>> {
  const columns = mapped.key.map(({ node }) => node);
  const stored = new Set<unknown>();
  const wanted = keys.filter((key) => key !== undefined);
  for (const chunk of chunksOf(wanted, columns.length, operation.connection.flavor)) {
    for (const row of await operation.readTable(mapped.table.node, columns, keysMatch(columns, chunk)))
      stored.add(identityKey(columns, row));
  }
  return stored;
}

/** Writes the tables of a joined subclass that come after the first, whose rows are `first` and have `keys`. */
export async function insertBelow(
  operation: BulkOperation,
  node: ModelInsert,
  first: InsertNode,
  keys: InsertedKeys,
  plan: UpdatePlan | undefined,
): Promise<void> {
  const { mapper, run } = operation;
  const [top, ...below] = mapper.tables;
  const copies = mapper.lineage.flatMap(({ ownCopies }) => ownCopies);
  const originOf = (attribute: Attribute): Attribute => {
    const copy = copies.find(({ from, to }) => to === attribute && from !== to);
    return copy === undefined ? attribute : originOf(copy.from);
  };
  for (const mapped of below) {
    const part = partFor(node, mapped);
    const copied = mapped.columns.flatMap(({ attribute, column }) => {
      const source = top.columns.find((each) => each.attribute === originOf(attribute));
      if (source === undefined || part.columns.includes(column.node)) return [];
      const [inKey, inRow] = [top.key.indexOf(source), first.columns.indexOf(source.node)];
      const valueAt = (i: number): ExprNode => (inKey === -1 ? first.rows[i][inRow] : boundTo(column, keys[i]![inKey]));
      return inKey === -1 && inRow === -1 ? [] : [{ column, valueAt }];
    });
    const send = async (positions: readonly number[], conflict?: InsertNode["conflict"]): Promise<void> => {
      if (positions.length === 0) return;
      const columns = [...part.columns, ...copied.map(({ column }) => column.node)];
      const rows = positions.map((i) => [...part.rows[i], ...copied.map(({ valueAt }) => valueAt(i))]);
      const whole = resolveDefaults({ ...part, columns, rows }, undefined);
      const sent = { ...whole, entity: undefined, conflict };
      await (conflict?.exact ? insertLanding(operation, sent, mapped, false) : sendInsert(operation, sent, run.params));
    };
    const written = [...keys.keys()].filter((i) => keys[i] !== undefined);
    const set = setIn(plan, mapped);
    const target = mapped.key.map(({ node }) => node);
    if (first.conflict?.exact) {
      await send(written, { target, set, exact: true });
      continue;
    }
    // An upsert of a new row might meet another object's, where the database acts on any unique key.
    const stored = plan === undefined ? undefined : await storedAmong(operation, mapped, keys);
    const isStored = (i: number): boolean =>
      stored?.has(
        identityKey(
          top.key.map(({ node }) => node),
          keys[i]!,
        ),
      ) === true;
    if (set.length > 0) await send(written.filter(isStored), { target, set });
    await send(written.filter((i) => !isStored(i)));
  }
}
