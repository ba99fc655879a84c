// Conditions on what an array or a JSON document holds.
import { isPlainObject } from "../checks.js";
import { ArgumentError } from "../errors.js";
import { bind, compare, FALSE, isNull, operation } from "../tree/build.js";
import type { ExprNode } from "../tree/nodes.js";
import { elementOf } from "../types/arrays.js";
import { BOOLEAN, isText, JSON_TYPE, UNKNOWN, type SqlType } from "../types/sql-type.js";
import { copyValue, jsonNull, toStored } from "../types/values.js";
import { sqlNode, subjectOf } from "./operands.js";

type Test = "contains" | "containedBy" | "overlaps";

/** A JSON value without its scalars: a scalar is 0, and a run of them in an array is one. Positions are kept. */
export type Outline =
  | 0
  | { readonly members: readonly (readonly [key: string, Outline])[] }
  | { readonly scalars: boolean; readonly nested: readonly (readonly [position: number, Outline])[] };

export function isJsonScalar(value: unknown): boolean {
  return !Array.isArray(value) && (value === jsonNull || !isPlainObject(value));
}

function outlineOf(value: unknown): Outline {
  if (isJsonScalar(value)) return 0;
  if (!Array.isArray(value))
    return { members: Object.entries(value as object).map(([key, member]) => [key, outlineOf(member)]) };
  const nested = value.flatMap((each, position) => (isJsonScalar(each) ? [] : [[position, outlineOf(each)] as const]));
  return { scalars: nested.length < value.length, nested };
}

function checkContainer({ type }: ExprNode, owner: string): void {
  if (type.name !== "json" || type.vector) {
    throw new ArgumentError(`${owner} needs an array or JSON. Give an expression its type with as(t.array(…)).`);
  }
}

function refuseNull(owner: string): never {
  throw new ArgumentError(
    `${owner} was given null, which equals nothing in SQL. Use any((element) => element.isNull()), or jsonNull in JSON.`,
  );
}

/** Equal for types whose equal values are stored alike. */
function storedKind(type: SqlType): string {
  if (type.element !== undefined) return `${storedKind(type.element)}[]`;
  if (isText(type)) return "text";
  return type.name === "smallint" ? "integer" : `${type.name}${type.scale ?? ""}${type.bytes ?? ""}`;
}

function arrayOperand(array: ExprNode, test: Test, value: unknown): ExprNode {
  const owner = `${test}()`;
  // One element stands for an array of it.
  const isArrayValued = array.type.conversion === undefined || elementOf(array.type).conversion !== undefined;
  const given = test === "contains" && isArrayValued && !Array.isArray(value) ? [value] : value;
  if (Array.isArray(given) && given.includes(null)) refuseNull(owner);
  toStored(array.type, given, false, subjectOf(array));
  return bind(array.type, copyValue(array.type, given), subjectOf(array));
}

function documentTest(document: ExprNode, test: Test, value: unknown): ExprNode {
  toStored(JSON_TYPE, value, false, subjectOf(document));
  const plain: unknown = value === jsonNull ? value : JSON.parse(JSON.stringify(value));
  if (test === "overlaps" && !(Array.isArray(plain) && plain.every(isJsonScalar)))
    throw new ArgumentError("On JSON, overlaps() takes an array of strings, numbers and booleans. Use any() for more.");
  // Null where the document is, as with any other list. A database's own test may be false there.
  if (test === "overlaps" && (plain as unknown[]).length === 0)
    return { kind: "case", type: BOOLEAN, branches: [{ when: isNull(document, true), result: FALSE }] };
  const outline = test === "contains" ? JSON.stringify(outlineOf(plain)) : undefined;
  return operation({ name: test, outline }, BOOLEAN, [document, bind(JSON_TYPE, plain, subjectOf(document))]);
}

function expressionTest(container: ExprNode, test: Test, given: ExprNode): ExprNode {
  const { type } = container;
  if (given.type.name !== "json" && given.type !== UNKNOWN) {
    if (test !== "contains") throw new ArgumentError(`${test}() takes an array, not one value.`);
    return anyElement(container, (element) =>
      compare(type.element ? element : scalarOf(element, given.type), "=", given),
    );
  }
  const own = type.element === undefined ? JSON_TYPE : type;
  const other = given.kind === "bind" && given.type === UNKNOWN ? { ...given, type: own } : given;
  if (other.type !== UNKNOWN && storedKind(other.type) !== storedKind(type))
    throw new ArgumentError(`${test}() compares two arrays of the same type of element, or two JSON values.`);
  if (test === "overlaps" && type.element === undefined && other.kind !== "bind")
    throw new ArgumentError("On JSON, overlaps() takes an array of values. Use any() to compare two documents.");
  return operation({ name: test }, BOOLEAN, [container, other]);
}

export function containment(container: ExprNode, test: Test, value: unknown): ExprNode {
  checkContainer(container, `${test}()`);
  if (value === null) refuseNull(`${test}()`);
  const given = sqlNode(value);
  if (given !== undefined) return expressionTest(container, test, given);
  if (container.type.element === undefined) return documentTest(container, test, value);
  return operation({ name: test }, BOOLEAN, [container, arrayOperand(container, test, value)]);
}

/** An element of a JSON array, as a scalar of a type. */
export function scalarOf(element: ExprNode, type: SqlType): ExprNode {
  return { kind: "jsonPath", type, operand: element, path: [] };
}

/** How many conditions of `any()` are being built, one inside another. It tells their elements apart. */
let openLevels = 0;

export function anyElement(container: ExprNode, condition: (element: ExprNode) => ExprNode): ExprNode {
  checkContainer(container, "any()");
  const { element } = container.type;
  if (element?.element !== undefined) throw new ArgumentError("any() cannot go through an array of arrays.");
  const level = ++openLevels;
  try {
    const each = operation({ name: "element", level }, element ? elementOf(container.type) : JSON_TYPE, []);
    return operation({ name: "any", level }, BOOLEAN, [container, condition(each)]);
  } finally {
    openLevels--;
  }
}
