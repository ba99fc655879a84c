// The linter's rule against cycles walks the whole graph of imports again from each file, and parses each file twice.
// This finds, from the text alone, the files that could lie on a cycle. It errs towards naming too many.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const ALIASES = JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8")).compilerOptions.paths;
const SKIPPED = /^(\..*|node_modules|dist|coverage)$/;

function modulesIn(folder) {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (entry.isDirectory()) return SKIPPED.test(entry.name) || path === "reports" ? [] : modulesIn(path);
    return /\.[cm]?[jt]s$/.test(path) ? [path] : [];
  });
}

function importsOf(module) {
  const code = readFileSync(join(ROOT, module), "utf8").replace(/^(import|export) type \{[^}]*\} from .*/gm, "");
  return Array.from(code.matchAll(/\b(?:from|import|require)[\s(]*["']([^"']+)["']/g)).flatMap(([, specifier]) => {
    const path = posix.normalize(ALIASES[specifier]?.[0] ?? posix.join(posix.dirname(module), specifier));
    return [path.replace(/js$/, "ts"), path].filter((candidate) => existsSync(join(ROOT, candidate)));
  });
}

export function cycleSuspects() {
  const graph = new Map(modulesIn(".").map((module) => [module, importsOf(module)]));
  // A module that imports none of the rest, or that none of them imports, is on no cycle.
  for (let before = 0; before !== graph.size;) {
    before = graph.size;
    const imported = new Set([...graph.values()].flat());
    for (const [module, imports] of graph) {
      if (!imported.has(module) || !imports.some((other) => graph.has(other))) graph.delete(module);
    }
  }
  return [...graph.keys()];
}
