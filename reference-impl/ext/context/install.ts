import { MappingError } from "../../orm/errors.js";
import { announced, type ConstructOptions } from "../../orm/mapping/events.js";
import { findMapper, mapperOf } from "../../orm/expressions/lookup.js";
import type { Mapper } from "../../orm/mapping/mapper.js";
import type { AnyModel } from "../../orm/mapping/model-types.js";
import { isDeclared } from "../../orm/mapping/model.js";
import { Registry } from "../../orm/mapping/registry.js";
import { sessionSourceOf, sessionSources } from "../../orm/query/contextual.js";
import type { Session } from "../../orm/session/session.js";
import { stateOf } from "../../orm/state/state.js";
import { checkChoice, checkOptions } from "../../sql/checks.js";

/** The options of `install` and `activeRecord`. */
export interface InstallOptions {
  /** Whether a new object joins the current session at once. */
  readonly autoAdd?: boolean;
}

export function installContext(
  sessions: { readonly current: Session },
  target: AnyModel | Registry,
  options: InstallOptions,
): () => void {
  checkOptions("install()", options, ["autoAdd"]);
  checkChoice("autoAdd", options.autoAdd, [true, false]);
  const { autoAdd = true } = options;
  // The mapper is not claimed, since the class that is to extend this model may not exist yet.
  const owner: Mapper | Registry = target instanceof Registry ? target : (findMapper(target) ?? mapperOf(target));
  const name = owner instanceof Registry ? "This registry" : owner.name;
  if (sessionSources.has(owner)) throw new MappingError(`${name} is tied to a scoped session already.`);
  if (autoAdd && !(owner instanceof Registry) && !isDeclared(owner.class)) {
    throw new MappingError(
      `${name} is a plain class, whose constructor cannot be watched. Pass { autoAdd: false }, and call add() in it.`,
    );
  }
  const source = {
    get current(): Session {
      return sessions.current;
    },
  };
  const add = (object: object, { session }: ConstructOptions): void => {
    if (session === undefined && sessionSourceOf(stateOf(object).mapper) === source) sessions.current.add(object);
  };
  const listen = (): (() => void) =>
    owner instanceof Registry
      ? owner.on("constructed", add)
      : announced(owner.events.propagated.on("constructed", add));
  const stop = autoAdd ? listen() : undefined;
  sessionSources.set(owner, source);
  return () => {
    stop?.();
    if (sessionSources.get(owner) === source) sessionSources.delete(owner);
  };
}
