import ts from "typescript";
import { buildFixture } from "../../steps/fixtures.js";
import { SCENARIO_NAMES } from "../../steps/helpers.js";
import { entryPoints } from "../../steps/library.js";
import { asExpression } from "../../steps/scope.js";
import { isErrorCode, readStep, type Snippet } from "../../steps/vocabulary/definition.js";
import { VOCABULARY } from "../../steps/vocabulary/index.js";
import type { LocatedStep } from "./features.js";

const ANY = "/** @type {any} */ (undefined)";

function declares(statements: readonly ts.Statement[], name: string): boolean {
  return statements
    .filter(ts.isVariableStatement)
    .some(({ declarationList }) => declarationList.declarations.some((declared) => declared.name.getText() === name));
}

/**
 * Turns a feature's scenarios into one JavaScript module, to stand in the package's root. As at run time, each step
 * that binds names opens a block inside the one before. The steps that scenarios begin with alike, as a background's,
 * are written once, since checking their models again for each is most of the cost.
 */
export class Translation {
  readonly lines: string[] = [];
  /** For each line, the feature file's line that it came from. */
  readonly origins: number[] = [];
  readonly problems: { line: number; message: string }[] = [];
  private origin = 1;
  private depth = 0;
  private ownResult = false;

  constructor() {
    const taken = new Set<string>(SCENARIO_NAMES);
    for (const [entry, exported] of entryPoints) {
      const names = Object.keys(exported).filter((name) => name !== "default" && !taken.has(name));
      for (const name of names) taken.add(name);
      this.write(`import { ${names.join(", ")} } from "./reference-impl/${entry}.js";`);
    }
    const type = 'import("./steps/helpers.js").ScenarioNames';
    this.write(`const { ${SCENARIO_NAMES.join(", ")} } = /** @type {${type}} */ (${ANY});`);
  }

  async addScenarios(scenarios: readonly (readonly LocatedStep[])[]): Promise<void> {
    this.write("void async function (__taken) {");
    await this.addBranches(scenarios, 0);
    this.write("};");
  }

  /** These scenarios agree up to `at`. Each way on is a branch that returns, so none narrows the types of another. */
  private async addBranches(scenarios: readonly (readonly LocatedStep[])[], at: number): Promise<void> {
    const branches = new Map<string, (readonly LocatedStep[])[]>();
    for (const steps of scenarios.filter(({ length }) => length > at)) {
      const { line, step } = steps[at];
      const key = JSON.stringify([line, step.text, step.argument]);
      branches.set(key, [...(branches.get(key) ?? []), steps]);
    }
    const { depth, ownResult } = this;
    for (const branch of branches.values()) {
      if (branches.size > 1) this.write("if (__taken) {");
      await this.addStep(branch[0][at]);
      await this.addBranches(branch, at + 1);
      this.write("}".repeat(this.depth - depth) + (branches.size > 1 ? " return; }" : ""));
      [this.depth, this.ownResult] = [depth, ownResult];
    }
  }

  private async addStep({ step, line, docStringLine }: LocatedStep): Promise<void> {
    this.origin = line;
    try {
      const matching = VOCABULARY.filter(({ pattern }) => pattern.test(step.text));
      if (matching.length !== 1) throw new Error(`${matching.length ? "Ambiguous" : "Undefined"} step: ${step.text}`);
      const input = readStep(matching[0], step);
      for (const snippet of matching[0].snippets?.(input) ?? []) {
        await this.addSnippet(
          snippet,
          "code" in snippet && snippet.code === input.docString ? docStringLine : undefined,
        );
      }
    } catch (error) {
      this.problems.push({ line, message: (error as Error).message });
    }
  }

  private async addSnippet(snippet: Snippet, firstLine: number | undefined): Promise<void> {
    if (snippet.role === "fixture") {
      const { names, takesTarget } = await buildFixture(snippet.name, "second");
      const build = `(await import("./fixtures/${snippet.name}.js")).default`;
      const call = `${build}(${takesTarget ? "{ secondSchema }" : ""})`;
      return this.open(`{ const { ${Object.keys(names).join(", ")} } = ${call};`);
    }
    if (snippet.role === "error") {
      return this.open(`${isErrorCode(snippet.name) ? "" : `void ${snippet.name};`} { let error = ${ANY};`);
    }
    const expression = asExpression(snippet.code);
    const value = `__value${this.lines.length}`;
    if (snippet.role === "binding") {
      this.embed(`const ${value} = (`, snippet.code, ");", firstLine);
      this.open(`{ let ${snippet.name} = ${value};`);
      this.ownResult ||= snippet.name === "result";
      return;
    }
    if (expression !== undefined) this.embed(`const ${value} = await (`, expression, ");", firstLine);
    else if (snippet.role === "value") this.embed("void async function () {", snippet.code, "};", firstLine);
    else this.addStatements(snippet.code, value, firstLine);
    if (snippet.role === "action" && !this.ownResult) this.open(`{ let result = ${value};`);
  }

  /** Leaves the statements' block open, with a closing `return` turned into a declaration of `value`. */
  private addStatements(code: string, value: string, firstLine: number | undefined): void {
    const { statements } = ts.createSourceFile("step.js", code, ts.ScriptTarget.Latest, true);
    const last = statements.at(-1);
    this.ownResult ||= declares(statements, "result");
    this.depth++;
    if (!last || !ts.isReturnStatement(last) || !last.expression) {
      return this.embed("{", code, `; const ${value} = ${ANY};`, firstLine);
    }
    const declared = `${code.slice(0, last.getStart())}const ${value} = await (${last.expression.getText()});`;
    this.embed("{", declared, "", firstLine);
  }

  private embed(before: string, code: string, after: string, firstLine: number | undefined): void {
    this.write(before);
    for (const [at, line] of code.split("\n").entries()) {
      const origin = firstLine === undefined ? this.origin : firstLine + at;
      // The compiler reads the directive only on the line above the mistake.
      if (line.includes("/* @ts-expect-error */")) this.write("// @ts-expect-error", origin);
      this.write(line.replace("/* @ts-expect-error */", ""), origin);
    }
    this.write(after);
  }

  private open(line: string): void {
    this.depth++;
    this.write(line);
  }

  private write(line: string, origin = this.origin): void {
    this.lines.push(line);
    this.origins.push(origin);
  }
}
