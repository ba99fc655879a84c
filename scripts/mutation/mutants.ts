// Lists mutants with StrykerJS's instrumenter, draws a sample, and plants it in the sources behind a switch.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import { Instrumenter } from "@stryker-mutator/instrumenter";
import { digest, keep, recall } from "./store.js";

type Found = Awaited<ReturnType<Instrumenter["instrument"]>>["mutants"][number];

export interface Mutant extends Pick<Found, "fileName" | "location" | "mutatorName" | "replacement"> {
  readonly original: string;
}

const { version } = createRequire(import.meta.url)("@stryker-mutator/instrumenter/package.json") as { version: string };
const silent = new Proxy({}, { get: () => () => false }) as ConstructorParameters<typeof Instrumenter>[0];
const instrumenter = new Instrumenter(silent);
const OPTIONS = { plugins: null, excludedMutations: [], ignorers: [], noHeader: true };

export function sourcesIn(path: string): string[] {
  const files = statSync(path).isFile()
    ? [path]
    : readdirSync(path, { recursive: true, encoding: "utf8" }).map((name) => join(path, name));
  return files.filter((file) => file.endsWith(".ts") && !/\.test[.-]/.test(file)).map((f) => f.replaceAll(sep, "/"));
}

function textAt({ start, end }: Found["location"], lines: readonly string[]): string {
  const spanned = lines.slice(start.line, end.line + 1);
  spanned[spanned.length - 1] = spanned.at(-1)!.slice(0, end.column);
  return spanned.join("\n").slice(start.column);
}

export async function mutantsOf(fileName: string): Promise<Mutant[]> {
  const content = readFileSync(fileName, "utf8");
  const name = `mutants/${digest(version, fileName, content)}`;
  const known = recall<Mutant[]>(name);
  if (known) return known;
  // An ignored mutant is listed and not planted, which takes a fraction of the time.
  const options = { ...OPTIONS, ignorers: [{ shouldIgnore: () => "Only listed" }] };
  const { mutants } = await instrumenter.instrument([{ name: fileName, content, mutate: true }], options);
  const lines = content.split("\n");
  return keep(
    name,
    mutants.map(({ location, mutatorName, replacement }) => {
      return { fileName, location, mutatorName, replacement, original: textAt(location, lines) };
    }),
  );
}

/** The specification knows an error by its class and code. Three words in a row are taken for a message's wording. */
export function onlyRewords({ mutatorName, original }: Mutant): boolean {
  return mutatorName === "StringLiteral" && /\b[a-z]+ [a-z]+ [a-z]+\b/.test(original);
}

/** Each mutant is equally likely. Its lot depends on its text and not on its line, so edits elsewhere keep it drawn. */
export function draw(population: readonly Mutant[], count: number, seed: string): Mutant[] {
  const seen = new Map<string, number>();
  const lots = population.map((mutant) => {
    const text = digest(mutant.fileName, mutant.original, mutant.replacement);
    seen.set(text, (seen.get(text) ?? 0) + 1);
    return { mutant, lot: digest(seed, text, seen.get(text)) };
  });
  lots.sort((a, b) => (a.lot < b.lot ? -1 : 1));
  const drawn = new Set(lots.slice(0, count).map(({ mutant }) => mutant));
  return population.filter((mutant) => drawn.has(mutant));
}

const keyOf = ({ fileName, location, replacement }: Mutant | Found): string => digest(fileName, location, replacement);

/** The sources that change. Each mutant in them asks `mutantIsActive` with its position in `sample`. */
export async function plant(sample: readonly Mutant[]): Promise<Map<string, string>> {
  const files = [...new Set(sample.map(({ fileName }) => fileName))].map((name) => ({
    name,
    content: readFileSync(name, "utf8"),
    mutate: sample.filter(({ fileName }) => fileName === name).map(({ location }) => location),
  }));
  const planted = await instrumenter.instrument(files, OPTIONS);
  const switches = new Map<string, string>();
  for (const [at, mutant] of sample.entries()) {
    const key = keyOf(mutant);
    const near = planted.mutants.filter(({ location }) => location.start.line === mutant.location.start.line);
    const found = near.find((each) => !switches.has(each.id) && keyOf(each) === key);
    if (found === undefined) throw new Error(`This mutant could not be planted: ${describe(mutant)}`);
    switches.set(found.id, `globalThis.mutantIsActive(${at})`);
  }
  // The instrumenter also plants what lies inside a drawn mutant, and has calls of its own for coverage.
  const rewire = (code: string): string =>
    code
      .replace(/stryMutAct_\w+\("(\d+)"\)/g, (_, id: string) => switches.get(id) ?? "false")
      .replace(/stryCov_\w+\([^)]*\)/g, "0");
  return new Map(planted.files.map(({ name, content }) => [name, rewire(content)]));
}

export function describe({ fileName, location, original, replacement }: Mutant): string {
  const brief = (code: string): string => code.replace(/\s+/g, " ").replace(/^(.{100}).+/, "$1…");
  return `${fileName}:${location.start.line + 1}  ${brief(original)}  =>  ${brief(replacement)}`;
}
