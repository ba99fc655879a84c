import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import type { InstanceState } from "../state/state.js";
import { WatchList } from "./watch-list.js";

it("a long watch list compares what was read since the last time, or all of it", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom("add", "delete", "recent", "all"), fc.nat(9)), { size: "medium" });
  const property = fc.property(steps, (actions) => {
    const compared: number[] = [];
    const states = Array.from(
      { length: 100 },
      (_, id) => ({ watchPlace: 0, detectChanges: () => void compared.push(id) }) as unknown as InstanceState,
    );
    const list = new WatchList();
    const [listed, recent] = [new Set(states.keys()), new Set(states.keys())];
    for (const state of states) list.add(state);
    for (const [action, n] of actions) {
      if (action === "add" || action === "delete") {
        list[action](states[n * 11]);
        for (const ids of [listed, recent]) ids[action](n * 11);
        continue;
      }
      list.detectChanges(action === "all");
      assert.deepEqual(compared.splice(0).sort(), [...(action === "all" ? listed : recent)].sort());
      recent.clear();
    }
  });
  fc.assert(property, { seed: 1 });
});
