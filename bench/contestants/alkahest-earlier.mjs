// Alkahest at the commit that --against names.
import * as current from "./alkahest.mjs";

export const { databases } = current;
export const modules = () => ["alkahest-earlier"];
export const open = (db, url) => current.open(db, url, "alkahest-earlier");
