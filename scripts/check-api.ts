// Compares the public surface of dist/ with the report in api/: npm run api. `npm run api -- --update` rewrites it.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import ts from "typescript";
import { builtEntryPoints } from "./entry-points.js";
import { ROOT } from "./type-check.js";

const REPORT = "alkahest.public.api.md";
const OPTIONS = { module: "nodenext", lib: ["es2023", "esnext.disposable"], types: ["node"], strict: true };

const entries = builtEntryPoints().map(({ specifier, module }) => ({
  specifier,
  module,
  declarations: join(ROOT, module.replace(/\.js$/, ".d.ts")),
}));

function undocumentedExports(): string[] {
  const { options } = ts.convertCompilerOptionsFromJson(OPTIONS, ROOT);
  const program = ts.createProgram(
    entries.map(({ declarations }) => declarations),
    options,
  );
  const checker = program.getTypeChecker();
  return entries.flatMap(({ specifier, declarations }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(declarations)!)!;
    const bare = checker.getExportsOfModule(module).filter((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isNamespace = symbol.declarations?.some(ts.isSourceFile);
      return !isNamespace && symbol.getDocumentationComment(checker).length === 0;
    });
    return bare.length === 0
      ? []
      : [`${specifier} exports these with no doc comment: ${bare.map(({ name }) => name).join(", ")}`];
  });
}

/** One report for all entry points, each as a namespace, since they share most of their types. */
function surfaceChanges(update: boolean, scratch: string): string[] {
  const surface = join(ROOT, "dist/surface.d.ts");
  const namespaces = entries.map(({ specifier, module }) => {
    const name = specifier.replace("/", "_");
    return `import * as ${name} from "../${module}";\nexport { ${name} };\n`;
  });
  writeFileSync(surface, namespaces.join(""));
  mkdirSync(join(ROOT, "api"), { recursive: true });
  try {
    const config = ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: join(ROOT, "package.json"),
      configObject: {
        projectFolder: ROOT,
        mainEntryPointFilePath: surface,
        newlineKind: "lf",
        // `npm run test:package` checks the declarations.
        compiler: { overrideTsconfig: { compilerOptions: { ...OPTIONS, skipLibCheck: true }, files: [surface] } },
        // A type that is reachable but not exported is part of the surface too.
        apiReport: {
          enabled: true,
          reportFileName: "alkahest",
          reportVariants: ["public"],
          reportFolder: join(ROOT, "api"),
          reportTempFolder: scratch,
          includeForgottenExports: true,
        },
      },
    });
    const result = Extractor.invoke(config, {
      localBuild: update,
      messageCallback: (message) => (message.handled = true),
    });
    if (update || !result.apiReportChanged) return [];
  } finally {
    rmSync(surface);
  }
  const { stdout } = spawnSync("git", ["diff", "--no-index", join(ROOT, "api", REPORT), join(scratch, REPORT)], {
    encoding: "utf8",
  });
  return [`${stdout}\nThe public surface has changed. If that is meant, run: npm run api -- --update`];
}

const scratch = mkdtempSync(join(tmpdir(), "alkahest-api-"));
try {
  const problems = [...surfaceChanges(process.argv.includes("--update"), scratch), ...undocumentedExports()];
  console.log([...problems, `${problems.length} problem(s) in ${entries.length} entry point(s).`].join("\n"));
  process.exitCode = problems.length > 0 ? 1 : 0;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
