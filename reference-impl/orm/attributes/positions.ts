import { ascending } from "../../sql/tree/build.js";
import type { OrderingNode } from "../../sql/tree/nodes.js";
import { MappingError } from "../errors.js";
import type { Mapper } from "../mapping/mapper.js";
import { stateOf } from "../state/state.js";
import { ColumnAttribute } from "./value-attributes.js";

let declared = false;

/** Whether a flush has any reason to look for ordered lists. */
export function anyListHasPositions(): boolean {
  return declared;
}

/** The column in which an ordered list keeps each member's index. */
export class Positions {
  readonly orderBy: readonly OrderingNode[];
  readonly attribute: ColumnAttribute;

  constructor(target: Mapper, key: string) {
    const attribute = target.attribute(key);
    const isPlain =
      attribute instanceof ColumnAttribute && !attribute.identifies && !attribute.column?.settings.computed;
    if (!isPlain || attribute.type.name !== "integer")
      throw new MappingError(
        `A list's position is an integer column outside the primary key, and ${attribute.subject} is not.`,
      );
    this.attribute = attribute;
    this.orderBy = [target.entity.adapt(attribute.node), ...target.entity.keyColumns].map(ascending);
    declared = true;
  }

  /** Gives each member its index. Those before `from` are trusted if the last of them has its own. */
  number(members: readonly object[], from = 0): void {
    const attribute = this.attribute;
    const start = from > 0 && stateOf(members[from - 1]).values[attribute.key] === from - 1 ? from : 0;
    for (let i = start, position = start; i < members.length; i++) {
      const state = stateOf(members[i]);
      if (state.status === "deleted" || state.status === "gone" || state.unit?.doomed.has(state)) continue;
      if (state.values[attribute.key] !== position) attribute.change(state, position);
      position++;
    }
  }
}
