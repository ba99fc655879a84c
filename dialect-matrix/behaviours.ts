import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "./package-root.js";

let catalogue: ReadonlyMap<string, string> | undefined;

/** The sentence for each tag such as `@BLK-22`, in Markdown. The manual's page is the only copy. */
export function behaviours(): ReadonlyMap<string, string> {
  if (catalogue) return catalogue;
  const page = readFileSync(join(PACKAGE_ROOT, "docs/behaviours.md"), "utf8");
  const entries = page.matchAll(/^- \*\*([A-Z]+-\d+)\*\* (.+)$/gm);
  return (catalogue = new Map(Array.from(entries, ([, id, sentence]) => [`@${id}`, sentence])));
}

/** A line of plain text for each of the tags that names a behaviour. */
export function behaviourLines(tags: readonly string[]): string[] {
  return [...new Set(tags)].flatMap((tag) => {
    const sentence = behaviours().get(tag);
    return sentence === undefined ? [] : [`${tag.slice(1)}: ${sentence.replaceAll("`", "")}`];
  });
}
