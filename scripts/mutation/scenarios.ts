import { readFileSync } from "node:fs";
import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from "@cucumber/gherkin";
import { IdGenerator } from "@cucumber/messages";
import { readScript, type ScriptStep } from "../../steps/script.js";
import { findFeatureFiles } from "../snippets/features.js";
import { digest } from "./store.js";

export interface Scenario {
  /** A digest of all that decides its outcome, which its title and its line do not. */
  readonly key: string;
  readonly file: string;
  readonly name: string;
  readonly tags: readonly string[];
  readonly script: readonly ScriptStep[];
}

export function scenariosIn(paths: readonly string[]): Scenario[] {
  return findFeatureFiles(paths).flatMap((file) => {
    const newId = IdGenerator.incrementing();
    const parser = new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher());
    const document = parser.parse(readFileSync(file, "utf8"));
    return compile(document, file, newId).map((pickle) => {
      const tags = pickle.tags.map(({ name }) => name);
      const script = readScript(document, pickle);
      const steps = script.map(({ step, phase, beginsAction }) => [step.text, step.argument, phase, beginsAction]);
      return { key: digest(tags, steps), file, name: pickle.name, tags, script };
    });
  });
}
