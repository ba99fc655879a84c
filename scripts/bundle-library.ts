// The library ships once, as one readable CommonJS file: the form that Node, Jest and every bundler can all load.
// Each entry point is a pair of small files over it, so a program that both imports and requires it has one copy.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { build, type Plugin } from "esbuild";
import { DRIVER_PACKAGES } from "../dialect-matrix/databases.js";

const BUNDLE = "alkahest.cjs";

export function modulesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".js"))
    .map((path) => resolve(folder, path));
}

export function specifierOf(target: string, importer: string): string {
  return JSON.stringify(`./${relative(dirname(importer), target).replaceAll(sep, "/")}`.replace(/^\.\/\.\./, ".."));
}

function importsOf(module: string): string[] {
  const specifiers = readFileSync(module, "utf8").matchAll(/"(\.\.?\/[^"]+\.js)"/g);
  return Array.from(specifiers, ([, specifier]) => resolve(dirname(module), specifier));
}

const requiring = (name: string): string =>
  name === DRIVER_PACKAGES.sqlite ? `probeAddon(require("${name}"))` : `require("${name}")`;

/**
 * A bundler follows `require` of a literal name, and inside `try` forgives a driver that is not installed. Where the
 * bundled copy does not work, as with a native addon or CommonJS inside an ES module, the installed one is tried.
 */
const IMPORT_PACKAGE = `
import { probeAddon } from "../dialects/sqlite/probe-addon.js";

const imported = (name) => import(/* webpackIgnore: true */ /* @vite-ignore */ name);

export async function importPackage(name) {
  try {
${[...new Set(Object.values(DRIVER_PACKAGES))].map((name) => `    if (name === "${name}") return { default: ${requiring(name)} };`).join("\n")}
  } catch (error) {
    return imported(name).catch(() => Promise.reject(error));
  }
  return imported(name);
}`;

const forBundlers: Plugin = {
  name: "for-bundlers",
  setup(bundler) {
    bundler.onLoad({ filter: /engine.import-package\.js$/ }, () => ({ contents: IMPORT_PACKAGE }));
    // An application that is bundled as an ES module has no `require` for Node's own modules.
    bundler.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: "builtin" }));
    bundler.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule("${path}");`,
    }));
  },
};

/**
 * All modules run at once, since V8 would parse twice what waits in a function. A minifier renames classes but not keys,
 * so each export gets its name back.
 */
function loaderOf(modules: readonly string[], library: string): string {
  return `
${modules.map((module, i) => `import * as module${i} from ${JSON.stringify(module)};`).join("\n")}

const modules = { ${modules.map((module, i) => `${keyOf(module, library)}: module${i}`).join(", ")} };

export function load(path) {
  const exported = { ...modules[path] };
  for (const [name, value] of Object.entries(exported)) {
    if (typeof value === "function" && value.name !== name && !named.has(value))
      Object.defineProperty(value, "name", { value: name });
    if (typeof value === "function") named.add(value);
  }
  return exported;
}

const named = new WeakSet();`;
}

function keyOf(module: string, library: string): string {
  return specifierOf(module, resolve(library, BUNDLE));
}

/** esbuild calls a class that refers to itself `_Name`, which errors and `console.log` would show. */
export function withClassNames(code: string): string {
  const renamed = new Set(Array.from(code.matchAll(/\b(\w+) = class _\1\b/g), ([, name]) => name));
  return code.replace(/\b_(\w+)/g, (whole, name: string) => (renamed.has(name) ? name : whole));
}

/** One other character, as esbuild leaves in a regular expression, makes Node hold the whole file in two bytes each. */
function inAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function writeWrappers(module: string, library: string): void {
  const common = module.replace(/\.js$/, ".cjs");
  mkdirSync(dirname(module), { recursive: true });
  const bundle = specifierOf(resolve(library, BUNDLE), module);
  writeFileSync(common, `const { load } = require(${bundle});\n\nmodule.exports = load(${keyOf(module, library)});\n`);
  const names = Object.keys(createRequire(import.meta.url)(common) as object).map((name) => `  ${name},\n`);
  writeFileSync(
    module,
    `import library from "./${basename(common)}";\n\nexport const {\n${names.join("")}} = library;\n`,
  );
}

/** Replaces the compiled modules of `library`. The entry points keep their paths, as does each that `dist` imports. */
export async function bundleLibrary(dist: string, library: string, entryPoints: readonly string[]): Promise<void> {
  const modules = modulesIn(library);
  const outside = modulesIn(dist).filter((module) => !module.startsWith(resolve(library) + sep));
  const wanted = new Set([...entryPoints.map((path) => resolve(path)), ...outside.flatMap(importsOf)]);
  const entries = modules.filter((module) => wanted.has(module));
  const { outputFiles } = await build({
    stdin: { contents: loaderOf(entries, library), resolveDir: resolve(library) },
    absWorkingDir: resolve(library),
    banner: { js: '"use strict";' },
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    packages: "external",
    plugins: [forBundlers],
    write: false,
  });
  for (const module of modules) rmSync(module);
  writeFileSync(join(library, BUNDLE), inAscii(withClassNames(outputFiles[0].text)));
  for (const module of entries) writeWrappers(module, library);
}
