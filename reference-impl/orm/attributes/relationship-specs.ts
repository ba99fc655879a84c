import { checkChoice, checkOptions } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import type { Expr } from "../../sql/expressions/expr.js";
import type { IfMayBe } from "../../sql/statements/given-types.js";
import { FieldSpec } from "./attribute.js";
import { mapperOf } from "../expressions/lookup.js";
import type { RelationshipOptions, Strategy } from "./relationship.js";
import { ToMany } from "./to-many.js";
import { ToOne } from "./to-one.js";

// `c` is reached by indexing: to infer it would open every thunk of the target, and meet the cycle.
type Target = { readonly c: unknown };
/** The owner is still being declared, so its columns take any operand and serve as any. */
type OwnerColumns = Readonly<Record<string, Expr & Expr<never>>>;
/** A target that declares no relationship may get them from a later `with()`, which its type does not show. */
type HasOnlyValues<F> = {
  [K in keyof F]: F[K] extends { field: { value: unknown } } ? never : K;
}[keyof F] extends never
  ? true
  : false;
type Options<M extends Target, Inverse, C> = RelationshipOptions<OwnerColumns, NoInfer<M>["c"]> & {
  // `C` is the attributes of a generic target's constraint, which may name none.
  readonly inverse?:
    | keyof NoInfer<M>["c"]
    | ([keyof C] extends [never] ? string : never)
    | (HasOnlyValues<NonNullable<NoInfer<M>[keyof M & "fieldTypes"]>> extends true ? string : never)
    | (string extends Inverse ? Inverse : never)
    | IfMayBe<string extends Inverse ? true : false, string>;
};
type ForLists = "through" | "queryClass" | "position" | "ignoreDuplicates";
type ToOneOptions<M extends Target, Inverse, C> = Omit<Options<M, Inverse, C>, ForLists>;

// The usual calls, which the first overloads take at a fraction of the cost of the general ones.
interface UsualOptions<C> extends RelationshipOptions<OwnerColumns, C> {
  readonly inverse?: keyof C & string;
  readonly lazy?: Strategy;
}
interface UsualReference<C> extends Omit<UsualOptions<C>, ForLists> {
  readonly nullable?: false;
}

/** The field that `hasMany` makes: a list of `M`. */
export type Many<M> = FieldSpec<{ kind: "many"; model: M }>;

/** The field that `hasMany` makes with `lazy: "dynamic"`: a query in place of a list. */
export type Dynamic<M, Q> = FieldSpec<{ kind: "dynamic"; model: M; query: Q }>;

/** The field that `hasOne` and `belongsTo` make: an `M`, or `Empty` where there may be none. */
export type One<M, Empty> = FieldSpec<{ kind: "one"; model: M; empty: Empty }>;

const COMMON = ["inverse", "cascade", "foreignKeys", "join", "where", "orderBy", "lazy", "passiveDeletes", "viewOnly"];
const STRATEGIES = ["lazy", "joined", "selectIn", "subquery", "noload"];

function check(owner: string, options: RelationshipOptions, more: readonly string[], lazy: readonly string[]): void {
  checkOptions(owner, options, [...COMMON, ...more]);
  checkChoice("lazy", options.lazy, lazy);
  for (const flag of ["passiveDeletes", "viewOnly"] as const) checkChoice(flag, options[flag], [true, false]);
  // For a view, "all" means the cascades that write nothing.
  if (options.viewOnly && /\bdelete\b/.test(String(options.cascade)))
    throw new ArgumentError(
      "A viewOnly relationship writes nothing, so it cannot cascade deletes. Leave one of them out.",
    );
  if (options.inverse !== undefined && typeof options.inverse !== "string")
    throw new ArgumentError("inverse is the key of the target's relationship.");
}

function checkList({ position, ignoreDuplicates, through, orderBy, viewOnly }: RelationshipOptions): void {
  checkChoice("ignoreDuplicates", ignoreDuplicates, [true, false]);
  if (ignoreDuplicates && (through === undefined || viewOnly))
    throw new ArgumentError(
      "ignoreDuplicates is for a list that writes a link table. Give it through, and no viewOnly.",
    );
  if (position === undefined) return;
  if (typeof position !== "string") throw new ArgumentError("position is the key of the target's column.");
  if (through !== undefined)
    throw new ArgumentError(
      "position is a column of the target. To order links, map the link table, and list its objects.",
    );
  if (orderBy !== undefined || viewOnly)
    throw new ArgumentError("A list with a position is ordered by it, and writes it. Leave out orderBy and viewOnly.");
}

/** A list of the objects that refer to this one, directly or `through` a link table. */
export function hasMany<M extends Target>(target: M, options?: NoInfer<UsualOptions<M["c"]>>): Many<M>;
/** A relationship that is read as a query, and so is never loaded whole. */
export function hasMany<M extends Target, Q = unknown, Inverse extends string = string, C = unknown>(
  target: M & { readonly c: C },
  options: Options<M, Inverse, C> & {
    readonly lazy: "dynamic";
    readonly queryClass?: abstract new (...args: never) => Q;
  },
): Dynamic<M, Q>;
/** A list of the objects that refer to this one, directly or `through` a link table. */
export function hasMany<M extends Target, Inverse extends string = string, C = unknown>(
  target: M & { readonly c: C },
  options?: Options<M, Inverse, C>,
): Many<M>;
export function hasMany(target: unknown, options: RelationshipOptions = {}): FieldSpec {
  check("hasMany()", options, ["through", "queryClass", "position", "ignoreDuplicates"], [...STRATEGIES, "dynamic"]);
  checkList(options);
  return new FieldSpec((mapper, key) => new ToMany(mapper, key, mapperOf(target), false, options));
}

/** The one object that refers to this one, or null. */
export function hasOne<M extends Target, Inverse extends string = string, C = unknown>(
  target: M & { readonly c: C },
  options?: ToOneOptions<M, Inverse, C>,
): One<M, null>;
export function hasOne(target: unknown, options: RelationshipOptions = {}): FieldSpec {
  check("hasOne()", options, [], STRATEGIES);
  return new FieldSpec((mapper, key) => new ToOne(mapper, key, mapperOf(target), false, options));
}

/** The object that this one's foreign key refers to. `nullable` adds null to its type. */
export function belongsTo<M extends Target>(target: M, options?: NoInfer<UsualReference<M["c"]>>): One<M, never>;
export function belongsTo<M extends Target, Inverse extends string = string, C = unknown>(
  target: M & { readonly c: C },
  options: ToOneOptions<M, Inverse, C> & { readonly nullable: true },
): One<M, null>;
export function belongsTo<M extends Target, Inverse extends string = string, C = unknown>(
  target: M & { readonly c: C },
  options?: ToOneOptions<M, Inverse, C> & { readonly nullable?: false },
): One<M, never>;
export function belongsTo(target: unknown, options: RelationshipOptions = {}): FieldSpec {
  check("belongsTo()", options, ["nullable"], STRATEGIES);
  return new FieldSpec((mapper, key) => new ToOne(mapper, key, mapperOf(target), true, options));
}
