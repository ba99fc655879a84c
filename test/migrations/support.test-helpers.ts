import { createEngine, type Engine } from "../../reference-impl/index.js";
import * as alkahest from "../../reference-impl/index.js";
import * as migrate from "../../reference-impl/migrate.js";

export const FULL_SIZE = process.env.ALKAHEST_FULL_SIZE === "1";

const library = { ...alkahest, ...migrate };

/** Runs a generated file's text, with only the names that it imports. */
export function evaluate(source: string): migrate.Migration {
  const imported = [...source.matchAll(/^import \{([^}]*)\} from .*$/gm)].flatMap(([, names]) => names.match(/\w+/g));
  const body = source.replace(/^import \{[^}]*\} from .*$/gm, "").replace(/^export default /m, "return ");
  return new Function(...imported, body)(...imported.map((name) => library[name]));
}

/** Generates the next migration, and adds it to the list by way of its source. */
export async function extend(migrations: migrate.Migration[], models: unknown, options = {}) {
  const made = await migrate.generate({ name: `m${migrations.length}`, models, migrations, ...options });
  if (made) migrations.push(evaluate(made.source));
  return made;
}

export async function emptyDatabase(engine: Engine): Promise<void> {
  const driver = engine.dialect.createDriver(engine.url, { connectArgs: {}, connectTimeout: 30_000 });
  const connection = await driver.connect();
  await engine.dialect.testing.dropEverything(connection);
  await connection.close();
  // Statements that were prepared for other tables of the same names must go too.
  await engine.dispose();
}

export async function withEngine<T>(url: string, work: (engine: Engine) => Promise<T>): Promise<T> {
  const engine = createEngine(url);
  try {
    await emptyDatabase(engine);
    return await work(engine);
  } finally {
    await engine.dispose();
  }
}
