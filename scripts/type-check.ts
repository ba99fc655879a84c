import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import ts from "typescript";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export interface TypeProblem {
  readonly file: string;
  readonly line: number;
  readonly code: number;
  readonly message: string;
}

function projectOptions(): ts.CompilerOptions {
  const { config } = ts.readConfigFile(`${ROOT}tsconfig.json`, ts.sys.readFile) as { config: object };
  return ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options;
}

/** A user can name only what an entry point exports, so a declaration that reaches into the library is a problem too. */
function declarationProblems(program: ts.Program, file: ts.SourceFile): ts.Diagnostic[] {
  let text = "";
  const { diagnostics } = program.emit(file, (_name, written) => (text += written));
  const inner = [...new Set(text.match(/import\("[^"]*reference-impl\/\w+\/[^"]*"\)\.\w+/g))];
  const base = { file, start: 0, length: 0, code: 2742, category: ts.DiagnosticCategory.Error };
  return [...diagnostics, ...inner.map((name) => ({ ...base, messageText: `${name} is not exported.` }))];
}

/** The library and the compiler's own declarations, which a process parses once for all of its programs. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Checks sources that are not on disk, by absolute path, in one program. What they import is not itself checked. */
export function typeCheck(sources: ReadonlyMap<string, string>, overrides: ts.CompilerOptions): TypeProblem[] {
  // Inlining costs V8 more time than it then saves in a compiler that runs once.
  setFlagsFromString("--no-turbo-inlining");
  const options = { ...projectOptions(), noEmit: true, declaration: false, incremental: false, ...overrides };
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => ROOT;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.readFile = (file) => sources.get(file) ?? ts.sys.readFile(file);
  const { getSourceFile } = host;
  host.getSourceFile = (file, ...rest) => {
    if (sources.has(file)) return getSourceFile(file, ...rest);
    if (!parsed.has(file)) parsed.set(file, getSourceFile(file, ...rest));
    return parsed.get(file);
  };
  const program = ts.createProgram([...sources.keys()], options, host);
  return [...sources.keys()].flatMap((file) => {
    const source = program.getSourceFile(file)!;
    const syntax = program.getSyntacticDiagnostics(source);
    const problems = [...(syntax.length > 0 ? syntax : program.getSemanticDiagnostics(source))];
    if (options.emitDeclarationOnly) problems.push(...declarationProblems(program, source));
    return problems.map((found) => ({
      file,
      line: source.getLineAndCharacterOfPosition(found.start ?? 0).line + 1,
      code: found.code,
      message: ts.flattenDiagnosticMessageText(found.messageText, "\n").split("\n").slice(0, 4).join("\n"),
    }));
  });
}
