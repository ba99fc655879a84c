// Type-checks the snippets of the features: node --import tsx scripts/check-snippets.ts [PATH…]
import { fileURLToPath } from "node:url";
import { findFeatureFiles, readScenarios } from "./snippets/features.js";
import { Translation } from "./snippets/translate.js";
import { ROOT, typeCheck } from "./type-check.js";

// JavaScript has no way to say "this is not null", and a null would fail the scenario anyway.
const POSSIBLY_NULL = new Set([2531, 2532, 2533, 2721, 2722, 2723, 18047, 18048, 18049]);

const AS_JAVASCRIPT = {
  allowJs: true,
  checkJs: true,
  noImplicitAny: false,
  noImplicitThis: false,
  noImplicitOverride: false,
  noUnusedLocals: false,
  noUnusedParameters: false,
  useUnknownInCatchVariables: false,
  allowUnreachableCode: true,
};

/** One line for each mistake, starting with its file and line. */
export async function checkSnippets(files: readonly string[]): Promise<string[]> {
  const problems: string[] = [];
  const modules = new Map<string, { file: string; translation: Translation }>();
  for (const file of files) {
    const translation = new Translation();
    try {
      await translation.addScenarios(readScenarios(file));
    } catch (error) {
      problems.push(`${file}: ${(error as Error).message}`);
    }
    problems.push(...translation.problems.map(({ line, message }) => `${file}:${line}: ${message}`));
    modules.set(`${ROOT}feature-${modules.size}.js`, { file, translation });
  }
  const sources = new Map([...modules].map(([path, { translation }]) => [path, translation.lines.join("\n")]));
  for (const found of typeCheck(sources, AS_JAVASCRIPT)) {
    const { file, translation } = modules.get(found.file)!;
    if (!POSSIBLY_NULL.has(found.code))
      problems.push(`${file}:${translation.origins[found.line - 1]}: ${found.message}`);
  }
  return [...new Set(problems)];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const files = findFeatureFiles(process.argv.length > 2 ? process.argv.slice(2) : ["features"]);
  const problems = await checkSnippets(files);
  console.log([...problems, `${problems.length} problem(s) in ${files.length} feature file(s).`].join("\n"));
  process.exitCode = problems.length > 0 || files.length === 0 ? 1 : 0;
}
