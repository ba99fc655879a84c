// The same code on MikroORM 7, which has a package of its own and runs on a newer Node.
import { NEWER_NODE } from "../install.mjs";
import * as earlier from "./mikro-orm.mjs";

export const { databases } = earlier;
export const modules = () => [];
export const node = NEWER_NODE;

export async function open(db, url) {
  const { load } = await import("../mikro-orm-7/load.mjs");
  return earlier.open(db, url, await load(db));
}
