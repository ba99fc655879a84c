// tsx costs each process seconds to load the library, and the tests start hundreds. This does that work once.
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { alsoOnSignal } from "../../dialect-matrix/clean-up.js";
import { bundleCucumber } from "../bundle-cucumber.js";
import { bundleLibrary, modulesIn } from "../bundle-library.js";
import { isTest, sourcesIn, transpile } from "../transpile.js";

/** Where the project has TypeScript. */
export const FOLDERS = [
  "reference-impl",
  "steps",
  "fixtures",
  "dialect-matrix",
  "cli",
  "test",
  "scripts",
  "examples",
  "bench",
];

export interface Transpiled {
  /** What to give Node's `--import` in place of tsx. */
  readonly loader: string;
  remove(): Promise<void>;
}

/**
 * Fills a temporary folder for hooks.js: each module, and the library and Cucumber bundled as they are shipped.
 * Where ALKAHEST_LOADER names one already, as in .ci/run, that one serves.
 */
export async function prepareTranspiled(): Promise<Transpiled> {
  if (process.env.ALKAHEST_LOADER) return { loader: process.env.ALKAHEST_LOADER, remove: async () => undefined };
  const folder = mkdtempSync(join(tmpdir(), "alkahest-transpiled-"));
  const remove = alsoOnSignal(() => rm(folder, { recursive: true, force: true }));
  try {
    const sources = sourcesIn(...FOLDERS);
    const library = sources.filter((path) => path.startsWith("reference-impl/") && !isTest(path));
    const [modules, bundled] = [join(folder, "modules"), join(folder, "bundled")];
    const mapped = { sourcemap: "inline", sourcesContent: false } as const;
    await Promise.all([transpile(sources, modules, { ...mapped, tsconfigRaw: {} }), transpile(library, bundled)]);
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    symlinkSync(
      fileURLToPath(new URL("../../node_modules", import.meta.url)),
      join(folder, "node_modules"),
      "junction",
    );
    await bundleLibrary(bundled, join(bundled, "reference-impl"), modulesIn(bundled));
    mkdirSync(join(folder, "cucumber"));
    await bundleCucumber(join(folder, "cucumber"));
    const register = `import { register } from "node:module";
      process.env.ALKAHEST_LOADER = import.meta.url;
      process.setSourceMapsEnabled(true);
      const data = { folder: new URL(".", import.meta.url).href, bundled: !process.env.NODE_V8_COVERAGE };
      register(${JSON.stringify(new URL("hooks.js", import.meta.url).href)}, { data });`;
    writeFileSync(join(folder, "register.js"), register);
    return { loader: pathToFileURL(join(folder, "register.js")).href, remove };
  } catch (error) {
    await remove();
    throw error;
  }
}
