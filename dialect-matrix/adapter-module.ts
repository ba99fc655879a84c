import { execFileSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Dialect } from "../reference-impl/adapter.js";
import { checkDialect } from "./contract-check.js";
import { messageOf, NotRunError } from "./errors.js";
import { defaultExport, importUserModule } from "./user-modules.js";

/** The URL that `import(name)` would load in the working directory. Only a module there can ask that of Node. */
function resolvePackage(name: string): string | undefined {
  const script = "process.stdout.write(import.meta.resolve(process.argv[1]))";
  try {
    const args = ["--input-type=module", "--eval", script, "--", name];
    return execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" });
  } catch {
    return undefined;
  }
}

function locate(specifier: string): string {
  if (specifier.startsWith("file:")) return specifier;
  const path = resolve(specifier);
  const isPath = specifier.startsWith(".") || isAbsolute(specifier);
  if (existsSync(path) && statSync(path).isFile()) return pathToFileURL(path).href;
  if (!isPath) {
    const url = resolvePackage(specifier);
    if (url !== undefined) return url;
    const remedy = `Check the path, or run: npm install ${specifier}`;
    throw new NotRunError(`The adapter ${specifier} is neither a file nor an installed package`, remedy);
  }
  try {
    return pathToFileURL(createRequire(import.meta.url).resolve(path)).href;
  } catch {
    throw new NotRunError(`There is no adapter at ${path}`, "Give --adapter the path of its module.");
  }
}

/** Imports an adapter by its path or its package's name, and checks that its default export is a `Dialect`. */
export async function loadAdapter(specifier: string): Promise<Dialect> {
  const url = locate(specifier);
  let module: unknown;
  try {
    module = await importUserModule(url);
  } catch (error) {
    throw new NotRunError(`The adapter threw while loading: ${messageOf(error)}`, `Mend ${specifier}.`);
  }
  const dialect = defaultExport(module);
  if (typeof dialect !== "object" || dialect === null) {
    throw new NotRunError(`The default export of ${specifier} is not a dialect`, "Write: export default myDialect;");
  }
  checkDialect(dialect);
  return dialect;
}
