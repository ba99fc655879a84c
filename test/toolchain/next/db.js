import { createEngine, Registry } from "alkahest";

// Kept across reloads, as Next.js advises for anything that holds connections.
export const engine = (globalThis.engine ??= createEngine(process.env.DATABASE_URL));
export const registry = (globalThis.registry ??= new Registry({ hotReload: process.env.NODE_ENV !== "production" }));
