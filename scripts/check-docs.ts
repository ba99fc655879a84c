// Type-checks and runs the ts blocks of the manual: node --import tsx scripts/check-docs.ts [PAGE…]
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SOURCE_LOADER } from "../dialect-matrix/package-root.js";
import { ROOT, typeCheck } from "./type-check.js";

const RUN_TIMEOUT_MS = 300_000;

/** A page with all but its ts blocks blanked out, so that the module's line numbers are the page's. */
export function extractExamples(markdown: string): string {
  let open: { fence: string; runs: boolean } | undefined;
  const lines = markdown.split("\n").map((line) => {
    const [, fence, info] = /^\s*(`{3,})(.*)$/.exec(line) ?? [];
    if (!open && fence) open = { fence, runs: /^(ts|typescript)$/.test(info.trim()) };
    else if (open && fence?.startsWith(open.fence) && info.trim() === "") open = undefined;
    else if (open?.runs) return line;
    return "";
  });
  return lines.join("\n");
}

/** Maps each entry point of the package to its source, so that no build is needed. */
function sourcePaths(): Record<string, string[]> {
  const { name, exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as {
    name: string;
    exports: Record<string, unknown>;
  };
  const entries = Object.entries(exports).flatMap(([entry, target]) => {
    const built = /"\.\/dist\/([^"]+)\.js"/.exec(JSON.stringify(target));
    return built ? [[name + entry.slice(1), [join(ROOT, `${built[1]}.ts`)]]] : [];
  });
  return Object.fromEntries(entries) as Record<string, string[]>;
}

function run(module: string, directory: string): string | undefined {
  const { status, stderr, error } = spawnSync(process.execPath, ["--import", SOURCE_LOADER, module], {
    cwd: directory,
    encoding: "utf8",
    timeout: RUN_TIMEOUT_MS,
  });
  return status === 0 ? undefined : (error?.message ?? stderr.trim());
}

/** One entry for each mistake, starting with its page. */
export function checkDocs(pages: readonly string[]): string[] {
  const directory = mkdtempSync(join(tmpdir(), "alkahest-docs-"));
  try {
    const paths = sourcePaths();
    const compilerOptions = { target: "ES2022", baseUrl: directory, paths };
    writeFileSync(join(directory, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    symlinkSync(join(ROOT, "node_modules"), join(directory, "node_modules"), "junction");
    const examples = pages
      .map((page, at) => ({
        page,
        module: join(directory, `page-${at}.mts`),
        code: extractExamples(readFileSync(page, "utf8")),
      }))
      .filter(({ code }) => code.trim() !== "");
    const sources = new Map(examples.map(({ module, code }) => [module, code]));
    const mistakes = typeCheck(sources, { paths, noUnusedLocals: false, noUnusedParameters: false });
    return examples.flatMap(({ page, module, code }) => {
      writeFileSync(module, code);
      const failure = run(module, directory);
      return [
        ...mistakes.filter(({ file }) => file === module).map(({ line, message }) => `${page}:${line}: ${message}`),
        ...(failure === undefined ? [] : [`${page}: its examples failed.\n${failure.replaceAll(module, page)}`]),
      ];
    });
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

function allPages(): string[] {
  const pages = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".md"));
  return ["README.md", ...pages.sort().map((name) => join("docs", name))].filter((page) => existsSync(page));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const pages = process.argv.length > 2 ? process.argv.slice(2) : allPages();
  const problems = checkDocs(pages);
  console.log([...problems, `${problems.length} problem(s) in ${pages.length} page(s).`].join("\n"));
  process.exitCode = problems.length > 0 ? 1 : 0;
}
