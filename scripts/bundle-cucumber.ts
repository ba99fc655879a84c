// Cucumber travels inside the command, so that an application which only wants the ORM installs no test runner.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build, type Metafile } from "esbuild";
import { modulesIn, specifierOf } from "./bundle-library.js";

const ENTRY_POINTS = { "@cucumber/cucumber": "cucumber", "@cucumber/cucumber/api": "api" };

function licences({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, unknown>;
    const author = (manifest.author as { name?: string } | undefined)?.name ?? manifest.author;
    const files = readdirSync(folder).filter((name) => /^(licen[cs]e|notice|copying)/i.test(name));
    const texts = files.map((name) => readFileSync(join(folder, name), "utf8").trim());
    const heading = `${String(manifest.name)} ${String(manifest.version)} (${String(manifest.license)})`;
    return [author === undefined ? heading : `${heading}, by ${String(author)}`, ...texts].join("\n\n");
  });
  return `cucumber.cjs holds these packages.\n\n${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

/** Writes the bundle, and points the modules of `dist` at it. */
export async function bundleCucumber(dist: string): Promise<void> {
  const importers = modulesIn(dist);
  const vendor = resolve(dist, "vendor");
  mkdirSync(vendor);
  const parts = Object.entries(ENTRY_POINTS).map(([specifier, name]) => `${name}: require("${specifier}")`);
  const { metafile } = await build({
    stdin: { contents: `module.exports = { ${parts.join(", ")} };`, resolveDir: "." },
    outfile: join(vendor, "cucumber.cjs"),
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: 'const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
    metafile: true,
    logLevel: "error",
  });
  writeFileSync(join(vendor, "LICENSES.txt"), licences(metafile));
  for (const [specifier, name] of Object.entries(ENTRY_POINTS)) {
    const wrapper = join(vendor, `${name}.js`);
    const names = Object.keys((await import(specifier)) as object).filter(
      (key) => /^[a-z]\w*$/i.test(key) && key !== "default",
    );
    const loading =
      'import { createRequire } from "node:module";\n\nconst bundle = createRequire(import.meta.url)("./cucumber.cjs");';
    writeFileSync(wrapper, `${loading}\n\nexport const { ${names.join(", ")} } = bundle.${name};\n`);
    for (const importer of importers) {
      const code = readFileSync(importer, "utf8");
      writeFileSync(importer, code.replaceAll(`"${specifier}"`, specifierOf(wrapper, importer)));
    }
  }
}
