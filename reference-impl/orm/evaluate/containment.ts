import { isJsonScalar } from "../../sql/expressions/containment.js";
import type { FunctionNode } from "../../sql/tree/nodes.js";
import { nativeNames, type SqlType } from "../../sql/types/sql-type.js";
import { jsonNull, sameValue } from "../../sql/types/values.js";

type Test = (container: never, other: never) => boolean;

const plain = (value: unknown): unknown => (value === jsonNull ? null : value);

function documentHolds(whole: unknown, part: unknown): boolean {
  if (isJsonScalar(part)) return plain(whole) === plain(part);
  if (Array.isArray(part))
    return Array.isArray(whole) && part.every((wanted) => whole.some((each) => documentHolds(each, wanted)));
  if (isJsonScalar(whole) || Array.isArray(whole)) return false;
  const members = whole as Record<string, unknown>;
  return Object.entries(part as object).every(
    ([key, wanted]) => wanted === undefined || (Object.hasOwn(members, key) && documentHolds(members[key], wanted)),
  );
}

/** Only at the top does an array contain a bare scalar. */
function documentContains(whole: unknown, part: unknown): boolean {
  return documentHolds(whole, Array.isArray(whole) && isJsonScalar(part) ? [part] : part);
}

/** Whether two elements of an array of this type are equal just when they are the same. */
export function hasPlainElements(type: SqlType): boolean {
  const { element } = type;
  if (element === undefined) return true;
  const isOwn = [type, element].some((each) => each.collation !== undefined || nativeNames(each).length > 0);
  return !isOwn && element.name !== "json" && !element.tsvector;
}

/** `contains`, `containedBy` or `overlaps`, of two values that are not null. Undefined for any other operation. */
export function containmentTest({ name, args }: FunctionNode): Test | undefined {
  if (!["contains", "containedBy", "overlaps"].includes(name) || !args.every(({ type }) => hasPlainElements(type)))
    return undefined;
  const { element } = args[0].type;
  if (element === undefined) {
    if (name === "overlaps")
      return (whole: unknown, parts: unknown) => [parts].flat().some((part) => documentHolds(whole, [part]));
    return name === "contains" ? documentContains : (part, whole): boolean => documentContains(whole, part);
  }
  const isIn =
    (whole: unknown[]) =>
    (wanted: unknown): boolean =>
      wanted !== null && whole.some((each) => sameValue(element, each, wanted));
  if (name === "overlaps") return (ours: unknown[], theirs: unknown[]) => theirs.some(isIn(ours));
  if (name === "contains") return (whole: unknown[], part: unknown[]) => part.every(isIn(whole));
  return (part: unknown[], whole: unknown[]) => part.every(isIn(whole));
}
