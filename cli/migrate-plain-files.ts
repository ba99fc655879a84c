// Importing a thousand TypeScript files takes seconds. A generated migration is plain JavaScript that imports only
// this library, so it can be run as a function in a fraction of that.
import { readFileSync } from "node:fs";
import { compileFunction } from "node:vm";
import { TYPE_ARGUMENTS } from "../dialect-matrix/user-modules.js";
import * as main from "../reference-impl/index.js";
import * as migrate from "../reference-impl/migrate.js";

const LIBRARY: Readonly<Record<string, Readonly<Record<string, unknown>>>> = {
  alkahest: main,
  "alkahest/migrate": migrate,
};
const IMPORT = /\s*import\s*\{([\w\s,]*)\}\s*from\s*["'](alkahest(?:\/migrate)?)["'];?/y;
/** Only comments may come before the export. */
const EXPORT = /^((?:\s|\/\/[^\n]*\n)*)export default (?=migration\()/;
const NEEDS_A_LOADER = /\b(import|export|require)\b/;

/** The migration in a file of that plain kind. Undefined for any other file, which must be imported. */
export function readPlainMigration(path: string): unknown {
  const text = readFileSync(path, "utf8");
  const names = new Map<string, unknown>();
  let end = (IMPORT.lastIndex = 0);
  for (let found = IMPORT.exec(text); found !== null; found = IMPORT.exec(text)) {
    for (const name of found[1].match(/\w+/g) ?? []) names.set(name, LIBRARY[found[2]][name]);
    end = IMPORT.lastIndex;
  }
  const rest = text.slice(end);
  const head = EXPORT.exec(rest);
  if (head === null || [...names.values()].includes(undefined)) return undefined;
  const body = rest.slice(head[0].length).replace(/;\s*$/, "");
  if (NEEDS_A_LOADER.test(body) || TYPE_ARGUMENTS.test(body)) return undefined;
  // Lines keep their numbers. In brackets, any statement after the export is a syntax error.
  const code = `"use strict";${text.slice(0, end).replace(/[^\n]/g, "")}${head[1]}return (${body}\n)`;
  let run;
  try {
    run = compileFunction(code, [...names.keys()], { filename: path });
  } catch {
    return undefined;
  }
  return run(...names.values());
}
