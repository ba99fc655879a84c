import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { PACKAGE_ROOT, SOURCE_LOADER } from "../dialect-matrix/package-root.js";

// Inside the package, where tsx finds "alkahest" by tsconfig.json.
mkdirSync(join(PACKAGE_ROOT, "reports"), { recursive: true });
const cwd = mkdtempSync(join(PACKAGE_ROOT, "reports", "project-"));
after(() => rmSync(cwd, { recursive: true }));

function migrate(...args: string[]): [status: number | null, printed: string] {
  const env = {
    ...process.env,
    NODE_V8_COVERAGE: "",
    DATABASE_URL: "sqlite:///a.db",
    TSX_TSCONFIG_PATH: join(cwd, "tsconfig.json"),
  };
  const command = ["--import", SOURCE_LOADER, join(PACKAGE_ROOT, "cli/main.ts"), "migrate", ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, env, encoding: "utf8" });
  return [status, stdout + stderr];
}

function expect([status, printed]: ReturnType<typeof migrate>, wanted: number, pattern: RegExp): void {
  assert.match(printed, pattern);
  assert.equal(status, wanted);
}

const models = (column: string): string => `import { Registry, t } from "alkahest";
export class User extends new Registry().model("users", { id: t.integer().primaryKey(), ${column}: t.text() }) {}`;

test("the daily loop, with its three statuses", () => {
  writeFileSync(
    join(cwd, "tsconfig.json"),
    '{ "extends": "../../tsconfig.json", "include": ["**/*.ts"], "exclude": [] }',
  );
  writeFileSync(join(cwd, "alkahest.config.ts"), '\uFEFFexport default { models: "./models.ts", dir: "history" };\r\n');
  writeFileSync(join(cwd, "models.ts"), models("name"));
  expect(migrate("generate", "first"), 0, /^Wrote history.\d{14}_first\.ts\n$/);
  expect(migrate("up"), 0, /Applied \d+_first/);

  const path = join(cwd, "history", readdirSync(join(cwd, "history"))[0]);
  writeFileSync(
    path,
    `\uFEFF${readFileSync(path, "utf8").replaceAll("\n", "\r\n").replaceAll('"', "'").replaceAll(";", "")}`,
  );
  expect(migrate("status"), 0, /^applied +\d+_first\n$/);

  writeFileSync(join(cwd, "models.ts"), models("called"));
  expect(migrate("generate", "--check"), 1, /add column users\.called/);
  expect(migrate("generate", "second"), 2, /--rename users\.name=users\.called\n {2}--drop users\.name/);
  assert.equal(readdirSync(join(cwd, "history")).length, 1);

  appendFileSync(path, "\n})");
  expect(migrate("up"), 1, /^error: .*_first\.ts cannot be loaded: .*\n$/);
});
