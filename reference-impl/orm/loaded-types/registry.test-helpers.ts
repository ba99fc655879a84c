import { Registry, t } from "../../index.js";

export const registry = new Registry({ relationships: "strict" });
export const entity = registry.abstract({ id: t.integer().primaryKey().generated() });
