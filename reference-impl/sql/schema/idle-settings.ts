// Programs that work may hold these mistakes, so they are warned of and not refused.
import { describeKind } from "../checks.js";
import type { Column } from "./column.js";

function warn(message: string): void {
  process.emitWarning(message, { type: "AlkahestWarning", code: "SETTING_IGNORED" });
}

/** Tells of two settings that each say where a column's value comes from. */
export function warnOfRivalSettings({ settings, subject }: Column): void {
  const given = (["default", "serverDefault", "onUpdate"] as const).filter((each) => settings[each] !== undefined);
  if (settings.computed !== undefined && given.length > 0)
    warn(`${subject} is computed(), so it cannot take the value of ${given[0]}(). Remove one of the two.`);
  else if (settings.generated && settings.serverDefault !== undefined)
    warn(`${subject} is generated(), so it cannot also have a serverDefault(). Remove one of the two.`);
}

export function warnOfDeferredKey({ settings, subject }: Column): void {
  if (settings.deferred !== undefined)
    warn(`${subject} is in the primary key, which is always loaded. Remove deferred().`);
}

export function warnUnlessFlag(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== "boolean")
    warn(`The option ${name} takes true or false, not ${describeKind(value)}, which may not count as you mean it.`);
}
