// The packed package under the tools that a checkout has already. `npm run test:package` runs this.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { emptyDatabase, project, run, scratch, tool, versionOf } from "./installing.test-helpers.js";

const NOTES = "1 kept UniqueViolationError\n";
const urls = { sqlite: "sqlite://", postgresql: "" };
let home = "";

const packagesIn = (folder: string): number =>
  run(folder, ["npm", "ls", "--all", "--parseable"]).trim().split("\n").length - 1;

before(async () => {
  home = project("app", { pg: versionOf("pg"), "@types/node": versionOf("@types/node") }, { files: "app" });
  urls.postgresql = await emptyDatabase("postgresql");
});

test("a plain install adds at most 45 packages, and 4 without the optional ones", () => {
  assert.ok(packagesIn(project("plain", {})) <= 45);
  const least = project("least", {}, { flags: ["--omit=optional"] });
  assert.ok(readdirSync(join(least, "node_modules")).filter((name) => !name.startsWith(".")).length <= 4);
});

test("import and require give one copy, also where Node cannot require an ES module", () => {
  const script = `import("alkahest").then((m) => console.log(m.Session === require("alkahest").Session))`;
  for (const flags of [[], ["--no-experimental-require-module"]])
    assert.equal(run(home, ["node", ...flags, "--eval", script]), "true\n");
});

for (const [format, extension] of [
  ["cjs", "cjs"],
  ["esm", "mjs"],
]) {
  describe(`esbuild, minified, as ${format}, with pg as the only server's driver`, () => {
    const file = `bundle.${extension}`;
    before(() =>
      run(home, [
        tool("esbuild"),
        "main.mjs",
        "--bundle",
        "--minify",
        "--platform=node",
        `--format=${format}`,
        `--outfile=${file}`,
      ]),
    );

    for (const name of ["sqlite", "postgresql"] as const)
      test(`reaches ${name}`, () => assert.equal(run(home, ["node", file], 0, { DATABASE_URL: urls[name] }), NOTES));

    test("with nothing installed beside it, works or says what to mark as external", () => {
      const alone = join(scratch, `alone-${format}`);
      cpSync(join(home, file), join(alone, file));
      const on = (url: string): string => run(alone, ["node", file], 0, { DATABASE_URL: url });
      assert.match(on(urls.postgresql), format === "cjs" ? /^1 kept/ : /"pg" does not load.*mark it as external/);
      assert.match(
        on(urls.sqlite),
        process.getBuiltinModule("node:sqlite") ? /^1 kept/ : /"better-sqlite3" does not load.*mark it as external/,
      );
    });
  });
}

test("a package exports models of every kind with declarations, and its consumer has their types", () => {
  const models = join(home, "node_modules/models");
  mkdirSync(models);
  for (const name of ["models", "consumer"])
    cpSync(new URL(`monorepo/${name}.ts`, import.meta.url), join(home, `${name}.mts`));
  writeFileSync(join(models, "package.json"), JSON.stringify({ name: "models", exports: "./models.mjs" }));
  const tsc = [
    tool("tsc"),
    ..."--strict --skipLibCheck --module nodenext --target es2022 --lib es2023,esnext.disposable".split(" "),
  ];
  run(home, [...tsc, "--declaration", "--outDir", models, "models.mts"]);
  run(home, [...tsc, "--noEmit", "consumer.mts"]);
});
