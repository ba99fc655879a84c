import { Command } from "commander";

interface ModelsFlags {
  readonly url: string;
  readonly schema?: string;
  readonly only?: string[];
  readonly relationships: boolean;
  readonly keepNames?: boolean;
  readonly uniqueKeys?: boolean;
}

const NOTES = `
It only reads. The source goes to standard output, and a warning for what it cannot declare to standard error.

Examples:
  alkahest models --url sqlite:///shop.db > models.ts
  alkahest models --url postgresql://me@localhost/shop --schema sales --only orders customers`;

async function run({ url, ...options }: ModelsFlags): Promise<void> {
  const { createEngine } = await import("../reference-impl/index.js");
  const { generateModels } = await import("../reference-impl/ext/models/generate.js");
  // Otherwise a mistyped path would make a new, empty database file.
  const { dialect, url: parsed } = createEngine(url);
  const isFile = "readonly" in (dialect.connectArgs ?? {}) && ![undefined, ":memory:"].includes(parsed.database);
  const engine = createEngine(url, { connectArgs: isFile ? { readonly: true } : {} });
  try {
    const allSchemas = (options.schema ?? options.only) === undefined;
    process.stdout.write(await generateModels(engine, { ...options, allSchemas }));
  } finally {
    await engine.dispose();
  }
}

export function modelsCommand(): Command {
  return new Command("models")
    .description("print typed models for an existing database")
    .requiredOption("--url <url>", "the database to read")
    .option("--schema <name>", "the schema to read (default: all of the URL's database)")
    .option("--only <tables...>", "only these tables and views, and the tables that they reference")
    .option("--no-relationships", "derive no relationships from the foreign keys")
    .option("--keep-names", "spell attributes as the columns are spelled, and not in camel case")
    .option("--unique-keys", "map a table with no primary key by a unique key that is NOT NULL")
    .addHelpText("after", NOTES)
    .action(run);
}
