// Installs the package outside the checkout, and uses it there. ALKAHEST_FULL_SIZE=1 installs it from git (the last
// commit) as well as from a tarball, for which npm installs every development dependency and builds it again.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { builtEntryPoints } from "../../scripts/entry-points.js";
import { ROOT } from "../../scripts/type-check.js";
import { project, run, scratch, tarball, tool, versionOf } from "./installing.test-helpers.js";

const ENTRY_POINTS = builtEntryPoints().map(({ specifier }) => specifier);

/** The same program, as ESM or as CommonJS according to its file's extension. */
const PROGRAM = `
${ENTRY_POINTS.map((specifier, at) => `import * as entry${at} from "${specifier}";`).join("\n")}
import { belongsTo, createEngine, hasMany, Registry, Session, t } from "alkahest";

const registry = new Registry();
const id = () => t.integer().primaryKey().generated();
export class Note extends registry.model("notes", { id: id(), body: t.text(), tags: () => hasMany(Tag, { inverse: "note" }) }) {}
export class Tag extends registry.model("tags", {
  id: id(),
  noteId: t.integer().references("notes.id"),
  note: () => belongsTo(Note, { inverse: "tags" }),
}) {}
export const notes = (session: Session) => session.query(Note).filter(Note.c.id.gt(0));

async function main() {
  const engine = createEngine("sqlite://");
  await registry.createAll(engine);
  const session = new Session(engine);
  await session.transaction(async () => session.add(new Note({ body: "kept" })));
  const note = await notes(session).one();
  // @ts-expect-error The types are real.
  const wrong: number = note.body;
  const loaded = [${ENTRY_POINTS.map((_, at) => `entry${at}`).join(", ")}].every((entry) => Object.keys(entry).length > 0);
  console.log(note.id, wrong, loaded, (await import("alkahest")).Session === Session);
  await session.close();
}
void main();
`;

const ADAPTER = `
import { sqliteDialect, type Dialect } from "alkahest/adapter";
const dialect: Dialect = { ...sqliteDialect, name: "mine" };
export default dialect;
`;

test("publint finds nothing", () => assert.match(run(scratch, [tool("publint"), "--strict", tarball()]), /All good/));

test("are-the-types-wrong finds nothing", () => void run(scratch, [tool("attw"), "--no-definitely-typed", tarball()]));

test("no test is packed", () => assert.doesNotMatch(run(scratch, ["tar", "-tzf", tarball()]), /\.test[.-]|faulty/));

test("the script that npm runs for an install from git is the build", () =>
  assert.equal(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).scripts.prepare, "npm run build"));

for (const source of process.env.ALKAHEST_FULL_SIZE ? ["npm pack", "git"] : ["npm pack"]) {
  describe(`installed from ${source}`, () => {
    const folder = source.replace(" ", "-");
    const home = join(scratch, folder);
    const alkahest = tool("alkahest", home);

    before(() => {
      const from = source === "git" ? `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}` : tarball();
      project(folder, { alkahest: from, "@types/node": versionOf("@types/node") });
      for (const name of ["program.mts", "program.cts"]) writeFileSync(join(home, name), PROGRAM);
      writeFileSync(join(home, "adapter.ts"), ADAPTER);
    });

    test("every entry point works from ESM and from require, with types", () => {
      const options = [
        "--strict",
        "--declaration",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "--lib",
        "es2023,esnext.disposable",
      ];
      run(home, [tool("tsc"), ...options, "program.mts", "program.cts"]);
      for (const name of ["program.mjs", "program.cjs"]) assert.equal(run(home, ["node", name]), "1 kept true true\n");
    });

    test("the command runs the specification", () => {
      assert.match(
        run(home, [alkahest, "check", "features/mapping", "--report", "out"]),
        /^[1-9]\d+ passed, 0 failed/m,
      );
      assert.ok(readdirSync(join(home, "out")).includes("report.html"));
    });

    if (source === "git") return;

    test("the library loads no other package before its first connection", () => {
      run(scratch, ["tar", "-xzf", tarball()]);
      const imports = ENTRY_POINTS.map((specifier) => `await import("${specifier}");`).join("");
      run(join(scratch, "package"), ["node", "--input-type=module", "--eval", imports]);
    });

    test("the command takes a TypeScript adapter, and so does the function", () => {
      assert.match(
        run(home, [alkahest, "check", "--adapter", "adapter.ts", "features/results"]),
        /^mine 3\S+: partial/m,
      );
      const script = `require("alkahest/compliance").check({ adapter: "./adapter.ts", paths: ["features/adapter-kit"] })
        .then(({ exitStatus, targets }) => console.log(exitStatus, targets[0].name, targets[0].passed > 0))`;
      assert.equal(run(home, ["node", "--eval", script]), "0 mine true\n");
    });

    test("the command migrates from TypeScript models, in TypeScript files", () => {
      const models = `import { Registry, t } from "alkahest";
        export const registry: Registry = new Registry();
        export class Note extends registry.model("notes", { id: t.integer().primaryKey() }) {}`;
      writeFileSync(join(home, "models.ts"), models);
      const flags = ["--models", "./models.ts", "--dir", "migrations", "--url", "sqlite:///notes.db"];
      for (const words of [["generate", "first"], ["up"], ["verify"]])
        run(home, [alkahest, "migrate", ...words, ...flags]);
      assert.match(readdirSync(join(home, "migrations")).join(), /first\.ts$/);
    });

    test("a missing driver is named with its install command", () => {
      assert.match(
        run(home, [alkahest, "check", "--db", "postgresql"], 2),
        /^postgresql: not run\..*npm install pg\n$/,
      );
    });
  });
}
