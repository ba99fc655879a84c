import { Session } from "../../orm/session/session.js";

/** What a session can do, less what only its owner may. */
export type SessionMembers<Q> = Omit<Session<Q>, "context" | "on" | typeof Symbol.asyncDispose>;

const NOT_DELEGATED: readonly PropertyKey[] = ["constructor", "on", Symbol.asyncDispose];

/** Has every member of a session, and hands each use to `current`. */
export const SessionDelegate = class {} as unknown as abstract new <Q>() => SessionMembers<Q>;

type Method = (...args: unknown[]) => unknown;
type Holder = { readonly current: Record<PropertyKey, Method> };

function delegatedMethod(key: PropertyKey): Method {
  function method(this: Holder, ...args: unknown[]): unknown {
    return this.current[key]!(...args);
  }
  // Bound as a callback, it is as lenient about extra arguments as the session's own.
  const bind =
    (self: Holder, ...given: unknown[]): Method =>
    (...args) =>
      self.current[key]!.bind(self.current, ...given)(...args);
  return Object.defineProperty(method, "bind", { value: bind });
}

for (const key of Reflect.ownKeys(Session.prototype).filter((each) => !NOT_DELEGATED.includes(each))) {
  const descriptor: PropertyDescriptor = Object.getOwnPropertyDescriptor(Session.prototype, key)!;
  const delegated: PropertyDescriptor =
    typeof descriptor.value === "function"
      ? { value: delegatedMethod(key), writable: true }
      : {
          get(this: Holder): unknown {
            return this.current[key];
          },
        };
  Object.defineProperty(SessionDelegate.prototype, key, { ...delegated, configurable: true });
}
