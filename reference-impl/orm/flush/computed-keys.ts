import { sqlNode } from "../../sql/expressions/operands.js";
import type { SelectNode } from "../../sql/tree/nodes.js";
import { canonical } from "../../sql/types/values.js";
import { StaleDataError } from "../errors.js";
import { keysMatch } from "../loading/by-keys.js";
import type { Save } from "./plan.js";
import { assign, type Writer } from "./writer.js";

export function hasComputedKey({ state: { mapper, values } }: Save): boolean {
  return mapper.keyAttributes.some(({ key }) => sqlNode(values[key]) !== undefined);
}

/** A row whose key was assigned SQL could not be found after its UPDATE, so the database works the key out first. */
export async function computeKey(writer: Writer, save: Save): Promise<void> {
  const { mapper, values } = save.state;
  const { entity, keyAttributes } = mapper;
  const computed = keyAttributes.filter(({ key }) => sqlNode(values[key]) !== undefined);
  const stored = keyAttributes.map((attribute) => save.earlier!.get(attribute) ?? values[attribute.key]);
  const select: SelectNode = {
    kind: "select",
    items: computed.map(({ key, type }) => ({
      name: key,
      node: { kind: "typed", type, operand: sqlNode(values[key])! },
    })),
    from: [entity],
    where: keysMatch(entity.keyColumns, [stored]),
    lock: { mode: "update", wait: "wait", beforeWrite: true, of: [entity] },
    exempt: [entity],
  };
  const row = (await writer.execute(select)).rows.at(0);
  if (row === undefined)
    throw new StaleDataError(`The row of this ${mapper.name} has been deleted. Roll back, and do the work again.`);
  computed.forEach((attribute, i) =>
    assign(save, attribute, canonical(attribute.type, row[i], true, attribute.subject)),
  );
}
