import { ArgumentError } from "./errors.js";

type Method = (...args: never) => unknown;
type MostArguments<F> = F extends (...args: infer Args) => unknown ? Required<Args>["length"] : never;

/** How many arguments some methods take, and what to say of more. The compiler holds each count to its signature. */
export type ArgumentCounts<T> = {
  readonly [K in keyof T as K extends "toString" ? never : T[K] extends Method ? K : never]?:
    MostArguments<T[K]> | readonly [MostArguments<T[K]>, string];
};

/** What `map` and `forEach` pass along with a value, where the method itself is their callback. */
function isFromIteration(args: ArrayLike<unknown>): boolean {
  const whole = args[2];
  if (args.length !== 3) return false;
  return Array.isArray(whole) ? typeof args[1] === "number" : whole instanceof Set || whole instanceof Map;
}

/** JavaScript drops the arguments that a function does not take, so they are refused here. */
export function refuseExtra(owner: string, args: ArrayLike<unknown>, count: number, hint?: string): void {
  if (args.length <= count || isFromIteration(args)) return;
  // `distinct(true)` asks for just what `distinct()` does.
  if (count === 0 && args.length === 1 && args[0] === true) return;
  if (Array.from(args).every((value, i) => i < count || value === undefined)) return;
  const most = count === 0 ? "no arguments" : count === 1 ? "one argument" : `at most ${count} arguments`;
  throw new ArgumentError(`${owner} takes ${most}, and was given ${args.length}. ${hint ?? "Leave the rest out."}`);
}

/** Binds a method that is still to be called by name, so that it goes on refusing extra arguments. */
export function bindStrictly<F>(method: F, self: unknown): F {
  return Function.prototype.bind.call(method as Method, self) as F;
}

/** A method is bound to serve as a callback, and what its caller adds, as `then` and events do, is meant for nobody. */
function bindingOf(method: Method, limited: Method, count: number): (self: unknown, ...given: unknown[]) => unknown {
  return (self, ...given): unknown =>
    Function.prototype.bind.call(given.length > count ? limited : method, self, ...given);
}

/** Has methods of a prototype, or of any object, refuse extra arguments. An async one rejects. */
export function limitArguments<T extends object>(target: T, counts: ArgumentCounts<NoInfer<T>>, prefix = ""): void {
  for (const [name, entry] of Object.entries(counts) as [string, number | [number, string]][]) {
    const [count, hint] = typeof entry === "number" ? [entry] : entry;
    const method = Reflect.get(target, name) as (...args: unknown[]) => unknown;
    const refuse = (args: unknown[]): void => refuseExtra(`${prefix}${name}()`, args, count, hint);
    const rejects = method.constructor.name === "AsyncFunction";
    const limited = function (this: unknown, ...args: unknown[]): unknown {
      if (args.length > count) {
        try {
          refuse(args);
        } catch (error) {
          if (rejects) return Promise.reject(error as Error);
          throw error;
        }
      }
      return method.apply(this, args);
    };
    Object.defineProperties(limited, {
      name: { value: name },
      length: { value: method.length },
      bind: { value: bindingOf(method, limited, count) },
    });
    Object.defineProperty(target, name, { value: limited, writable: true, configurable: true });
  }
}
