import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, typeCheck } from "../../../scripts/type-check.js";
import type { Model, Registry } from "../../index.js";

export type Generated = Record<string, Model> & { registry: Registry };

/** Checks modules in one program, which is most of the cost. */
export function assertTypeChecks(sources: readonly string[], options: { declaration?: true } = {}): void {
  const modules = new Map(sources.map((source, at) => [`${ROOT}generated-${at}.ts`, source]));
  const problems = typeCheck(modules, {
    noUnusedLocals: true,
    noUnusedParameters: true,
    ...(options.declaration && { ...options, noEmit: false, emitDeclarationOnly: true }),
  });
  assert.deepEqual(
    problems.map(({ file, line, message }) => `${modules.get(file)!.split("\n")[line - 1]}: ${message}`),
    [],
  );
}

export async function importGenerated(source: string): Promise<Generated> {
  const folder = mkdtempSync(join(tmpdir(), "alkahest-models-"));
  try {
    const file = join(folder, "models.mts");
    writeFileSync(file, source.replace('"alkahest"', JSON.stringify(new URL("../../index.ts", import.meta.url).href)));
    return (await import(pathToFileURL(file).href)) as Generated;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
