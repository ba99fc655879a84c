// Node's module hooks for the folder that prepare.ts fills. A module keeps the URL of its source, as under tsx.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const ROOT = new URL("../..", import.meta.url).href;
const MANIFEST = JSON.parse(readFileSync(new URL("package.json", ROOT), "utf8"));
const CUCUMBER = new Map([
  ["@cucumber/cucumber", "cucumber/vendor/cucumber.js"],
  ["@cucumber/cucumber/api", "cucumber/vendor/api.js"],
]);
const TYPESCRIPT = /\.m?ts(\?.*)?$/;

/** Coverage is counted on the modules one by one, so it leaves `bundled` off. */
let settings = { folder: "", bundled: false };

export function initialize(given) {
  settings = given;
}

/** What was made of a source file, if anything. */
function prepared(kind, url) {
  if (!url.startsWith(ROOT)) return undefined;
  const made = new URL(`${kind}/${url.slice(ROOT.length).replace(TYPESCRIPT, ".js")}`, settings.folder);
  return existsSync(made) ? made : undefined;
}

function findSource(specifier, parent) {
  const [, name, entry] = /^([^/]*)(.*)$/.exec(specifier);
  const built = name === MANIFEST.name ? MANIFEST.exports[`.${entry}`]?.import : undefined;
  if (built !== undefined) return new URL(built.replace(/^\.\/dist\/(.*)\.js$/, "$1.ts"), ROOT).href;
  if (!/^(\.|\/|file:)/.test(specifier)) return undefined;
  const url = new URL(specifier, parent).href.replace(/\.(m?)js$/, ".$1ts");
  return url.startsWith("file:") && TYPESCRIPT.test(url) && existsSync(new URL(url)) ? url : undefined;
}

export function resolve(specifier, context, next) {
  if (CUCUMBER.has(specifier)) return next(new URL(CUCUMBER.get(specifier), settings.folder).href, context);
  const source = findSource(specifier, context.parentURL);
  if (source === undefined) return next(specifier, context);
  const url = (settings.bundled && prepared("bundled", source)?.href) || source;
  return { url, format: "module", shortCircuit: true };
}

/** A file that was written after the folder was filled, as by a test. */
async function transpileNow(url) {
  const { transform } = await import("esbuild");
  const sourcefile = fileURLToPath(url);
  const options = { loader: "ts", target: "node20", sourcemap: "inline", sourcefile };
  return (await transform(readFileSync(sourcefile, "utf8"), options)).code;
}

export async function load(url, context, next) {
  if (!url.startsWith("file:") || !TYPESCRIPT.test(url)) return next(url, context);
  const made = prepared("modules", url);
  const source = made === undefined ? await transpileNow(url) : readFileSync(made, "utf8");
  return { format: "module", source, shortCircuit: true };
}
