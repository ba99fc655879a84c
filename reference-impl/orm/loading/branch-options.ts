import { statementKey } from "../../sql/tree/cache-key.js";
import type { Entity } from "../expressions/entity.js";
import { isSelective, type Branch } from "../mapping/load-spec.js";
import type { Step, StrategyOption } from "./option-nodes.js";

/** The loader options that a `load()` stands for. */
export function branchOptions(
  branches: readonly Branch[],
  root?: Entity,
  above: readonly Step[] = [],
): StrategyOption[] {
  return branches.flatMap(({ relationship, criteria, orderBy, limit, below }) => {
    const path = [...above, { relationship }];
    const own: StrategyOption = { kind: "option", option: "strategy", root, path, required: true };
    return [{ ...own, criteria, orderBy, limit }, ...branchOptions(below, root, path)];
  });
}

/** Gives one object for all branches that ask for the same members, so that their parents can share a statement. */
export function branchInterner(): (branch: Branch) => Branch {
  const known: { branch: Branch; key: string | undefined; values: unknown[] }[] = [];
  const met = new Map<Branch, Branch>();
  const intern = (branch: Branch): Branch => {
    const own = { ...branch, below: [] };
    const { key, binds } = isSelective(own)
      ? statementKey({ kind: "select", items: [], options: branchOptions([own]) })
      : { key: "", binds: [] };
    const values = binds.flatMap(({ value, compute }) => [value, compute]);
    const same = known.find(
      (each) =>
        each.branch.relationship === own.relationship &&
        each.key === key &&
        each.values.every((value, i) => value === values[i]),
    );
    if (same === undefined) known.push({ branch: own, key, values });
    return same?.branch ?? own;
  };
  return (branch) => met.get(branch) ?? met.set(branch, intern(branch)).get(branch)!;
}
