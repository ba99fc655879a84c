// A loaded object is made without its constructor, unless its model has `constructOnLoad`.
import { checkChoice } from "../../sql/checks.js";
import { MappingError } from "../errors.js";
import { sourceOf } from "../state/class-fields.js";
import { findState, revive, type InstanceState } from "../state/state.js";
import type { Mapper } from "./mapper.js";

/** The loaded object that the next constructor of its class is to return. */
let waiting: InstanceState | undefined;

/** Takes the option of a model's declaration. A subclass follows its parent unless it says otherwise. */
export function setConstructOnLoad(mapper: Mapper, given: boolean | undefined): void {
  checkChoice("constructOnLoad", given, [true, false]);
  mapper.constructOnLoad = given ?? mapper.parent?.constructOnLoad ?? false;
}

/** The state of the loaded object that this class is being constructed for, if it is. */
export function takeLoaded(model: unknown): InstanceState | undefined {
  const state = waiting;
  if (state === undefined || state.mapper.class !== model) return undefined;
  waiting = undefined;
  return state;
}

/** Runs the class's constructor, with no arguments, on an object that has its row's values. */
export function constructLoaded(state: InstanceState): void {
  const outer = waiting;
  waiting = state;
  try {
    // The object of a plain class takes the state when that is first asked for.
    revive(state, () => void findState(Reflect.construct(state.mapper.class, [])));
  } finally {
    waiting = outer;
  }
}

/** Private names as they are written, and as compilers for older targets spell them. */
const USES_PRIVATE = /\.#|#\w+ in |__(class)?private/i;

const explained = new WeakSet<object>();

type Member = (this: unknown, ...args: unknown[]) => unknown;

function explaining(member: Member): Member {
  const explain = (object: unknown, cause: unknown): never => {
    const state = findState(object);
    const { name, message } = Object(cause) as Partial<Error>;
    const isMissing = name === "TypeError" && /private|^Receiver must be an instance/.test(message ?? "");
    if (!isMissing || state === undefined) throw cause;
    throw new MappingError(
      `This ${state.mapper.name} was loaded without its constructor, so it has no #private members. ` +
        "Give its model the option constructOnLoad: true.",
      { cause },
    );
  };
  const explains: Member = function (...args) {
    try {
      const result = member.apply(this, args);
      return result instanceof Promise ? result.catch((cause) => explain(this, cause)) : result;
    } catch (cause) {
      return explain(this, cause);
    }
  };
  return Object.defineProperties(explains, { name: { value: member.name }, length: { value: member.length } });
}

/** JavaScript's own error for a missing `#private` member says nothing of the cure, so the methods that use one do. */
export function explainPrivateMembers({ class: model, constructOnLoad }: Mapper): void {
  if (constructOnLoad || !USES_PRIVATE.test(sourceOf(model))) return;
  for (
    let owner = model.prototype as object | null;
    owner !== null;
    owner = Object.getPrototypeOf(owner) as object | null
  ) {
    if (explained.has(owner)) continue;
    explained.add(owner);
    for (const key of Reflect.ownKeys(owner)) {
      const descriptor = Object.getOwnPropertyDescriptor(owner, key) as Record<string, unknown>;
      const parts = ["value", "get", "set"].filter(
        (part) => typeof descriptor[part] === "function" && USES_PRIVATE.test(String(descriptor[part])),
      );
      if (key === "constructor" || parts.length === 0 || !descriptor.configurable) continue;
      for (const part of parts) descriptor[part] = explaining(descriptor[part] as Member);
      Object.defineProperty(owner, key, descriptor);
    }
  }
}
