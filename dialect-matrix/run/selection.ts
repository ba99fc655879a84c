import { randomInt } from "node:crypto";
import { existsSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { ISourcesCoordinates } from "@cucumber/cucumber/api";
import { ArgumentError } from "../../reference-impl/sql/errors.js";
import { messageOf } from "../errors.js";
import type { CheckOptions } from "../options.js";
import { PACKAGE_ROOT } from "../package-root.js";

/** The scenarios to run. */
export interface Selection {
  /** Paths are from the package's root. */
  readonly sources: ISourcesCoordinates;
  readonly total: number;
  /** Whether this is the whole specification, chosen by no filter. */
  readonly whole: boolean;
}

/** The package's own features win, so that a location from a report means the same in any directory. */
function locate(path: string): string {
  const [, file, lines] = /^(.*?)((?::\d+)*)$/s.exec(path)!;
  const found = [...(path.startsWith(".") ? [] : [join(PACKAGE_ROOT, file)]), resolve(file)].find(existsSync);
  if (found === undefined) throw new ArgumentError(`There is no feature file or folder at ${file}.`);
  return (relative(PACKAGE_ROOT, found) || ".") + lines;
}

function readOrder(order = "defined"): ISourcesCoordinates["order"] {
  if (order === "random") return `random:${randomInt(1_000_000)}`;
  if (order === "defined" || /^random:\w+$/.test(order)) return order as ISourcesCoordinates["order"];
  throw new ArgumentError(`The order is defined, random or random:SEED, not "${order}".`);
}

/** Reads the features once before any server starts, so that a mistake in a filter costs no wait. */
export async function select({ paths = [], tags = "", name, order }: CheckOptions): Promise<Selection> {
  const sources = {
    defaultDialect: "en",
    paths: paths.length > 0 ? paths.map(locate) : ["features"],
    names: name ? [name] : [],
    tagExpression: tags,
    order: readOrder(order),
  };
  const { loadSources } = await import("@cucumber/cucumber/api");
  const { plan, errors } = await loadSources(sources, { cwd: PACKAGE_ROOT }).catch((error: unknown) => {
    throw new ArgumentError(messageOf((error as Error).cause ?? error));
  });
  if (errors.length > 0) throw new ArgumentError(`${errors[0].uri} is not Gherkin: ${errors[0].message}`);
  if (plan.length === 0) throw new ArgumentError("No scenario matches. Check the tags, the name and the paths.");
  return { sources, total: plan.length, whole: paths.length === 0 && tags.trim() === "" && !name };
}
