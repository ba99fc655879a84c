// The one place that loads a user's own modules, which may be TypeScript.
import { NotRunError } from "./errors.js";
import { FROM_SOURCE } from "./package-root.js";

let typeScriptReady = FROM_SOURCE;

/** Readies Node for the module at this URL. `what` names it in an error, as in "adapter". */
export async function prepareFor(url: string, what: string): Promise<void> {
  if (typeScriptReady || !/\.[cm]?ts$/.test(url)) return;
  const tsx = await import("tsx/esm/api").catch(() => undefined);
  if (tsx !== undefined) {
    tsx.register();
    // A .ts file is CommonJS where its package.json does not say otherwise.
    (await import("tsx/cjs/api")).register();
  } else if (!(process.features as { typescript?: unknown }).typescript) {
    throw new NotRunError(`This Node needs tsx to load a TypeScript ${what}`, "Run: npm install --save-dev tsx");
  }
  typeScriptReady = true;
}

/** A module that was compiled to CommonJS has its default export one level down. */
export function defaultExport(module: unknown): unknown {
  const exported = (module as { default?: { default?: unknown } }).default;
  return exported?.default ?? exported;
}
