import { isPlainObject } from "../checks.js";

/** A value for each database, by the name of its flavor or family: `{ postgresql: …, mysql: … }`. */
export type ByDatabase<T> = Readonly<Record<string, T>>;

/** One value for every database, or one for each. */
export type PerDatabase<T> = T | ByDatabase<T>;

/**
 * The value that holds on a flavor. One given for the flavor itself wins over one for its family.
 * @internal
 */
export function forDatabase<T>(
  given: PerDatabase<T> | undefined,
  flavor: { readonly name: string; readonly family?: string },
): T | undefined {
  if (!isPlainObject(given)) return given as T | undefined;
  return given[Object.hasOwn(given, flavor.name) ? flavor.name : (flavor.family ?? flavor.name)] as T | undefined;
}

/** The values for all databases. */
export function everyValue<T>(given: PerDatabase<T> | undefined): T[] {
  return given === undefined ? [] : isPlainObject(given) ? (Object.values(given) as T[]) : [given as T];
}

/** A frozen copy of plain data, without the properties that are undefined. Instances are kept as they are. */
export function frozen<T>(value: T): T {
  if (Array.isArray(value)) return Object.freeze(value.map(frozen)) as T;
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).flatMap(([key, each]) => (each === undefined ? [] : [[key, frozen(each)]]));
  return Object.freeze(Object.fromEntries(entries)) as T;
}
