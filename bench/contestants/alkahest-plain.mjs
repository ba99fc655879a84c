// Alkahest's reads, through plain().
import * as tracked from "./alkahest.mjs";

export const { databases } = tracked;
export const modules = () => [];

export async function open(db, url) {
  const { page, readAll, touch, load, graph } = await tracked.open(db, url, "alkahest", (query) => query.plain());
  return { page, readAll, touch, load, graph };
}
