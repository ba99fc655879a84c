import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, it } from "node:test";
import { SOURCE_LOADER } from "../../../dialect-matrix/package-root.js";

const KEYS = ["id", 'a"]; throw 1; //', "back\\slash", "line\u2028break", "a${code}"];

const PROGRAM = `
  import { createEngine, Registry, Session, t } from ${JSON.stringify(new URL("../../index.ts", import.meta.url).href)};
  const registry = new Registry();
  const odd = ${JSON.stringify(KEYS.slice(1))}.map((key, i) => [key, t.boolean().nullable().named("c" + i)]);
  class Thing extends registry.model("things", { id: t.integer().primaryKey(), ...Object.fromEntries(odd) }) {}
  const engine = createEngine("sqlite://");
  await registry.createAll(engine);
  const session = new Session(engine);
  session.add(new Thing({ id: 7, [odd[0][0]]: true, [odd[1][0]]: false }));
  await session.commit();
  await session.close();
  const thing = await session.getOne(Thing, 7);
  let generates = true;
  try { new Function(""); } catch { generates = false; }
  console.log(JSON.stringify({ generates, isThing: thing instanceof Thing, entries: Object.entries(thing) }));
  await session.close();
  await engine.dispose();
`;

describe("objects are made from rows, whatever their attributes are called", () => {
  for (const generates of [true, false]) {
    it(generates ? "by generated code" : "where generating code is forbidden", () => {
      const flags = generates ? [] : ["--disallow-code-generation-from-strings"];
      const output = execFileSync(process.execPath, [
        ...flags,
        "--import",
        SOURCE_LOADER,
        "--input-type=module",
        "-e",
        PROGRAM,
      ]);
      const entries = [7, true, false, null, null].map((value, i) => [KEYS[i], value]);
      assert.deepEqual(JSON.parse(String(output)), { generates, isThing: true, entries });
    });
  }
});
