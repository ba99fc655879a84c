import { Registry } from "alkahest";

/** Strict, so that using a relationship which was not loaded is a compile error. */
export const registry = new Registry({ naming: "snake_case", relationships: "strict" });
