// A subclass of Query or Session may have a method of its own, of any type, under the name of a replaceable one, and
// need not mark it `override`. Two things allow that:
// - The method has overloads, which are compared with their type parameters erased. One of those, `Own`, is never
//   anything, and takes part in each parameter and in the result.
// - One of its declarations is abstract, for which the compiler asks no `override`, while it asks for no implementation
//   of a member of an intersection.
// The library must therefore never call such a method on an object that it was given.

/** The arguments of a replaceable method's first overload. No call fits them. */
export type Unfit = [never, never, never, never, ...never[]];

/** Whether the method `F` is still the replaceable one. With fewer overloads, `First` is the first all the same. */
export type IsInherited<F> = F extends {
  (...args: infer First): unknown;
  (...args: never): unknown;
  (...args: never): unknown;
}
  ? First extends Unfit
    ? true
    : false
  : false;

/** Gives a class methods that its own declaration must not show. */
export function defineMethods<T extends object>(prototype: T, methods: object & ThisType<T>): void {
  for (const [name, value] of Object.entries(methods))
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}
