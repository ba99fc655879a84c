// node --import tsx examples/http/main.ts [DATABASE_URL] [PORT]
import { serve } from "@hono/node-server";
import { createEngine } from "alkahest";
import { scopedSession } from "alkahest/context";
import { up } from "alkahest/migrate";
import { notesApp } from "./app.js";

const [url = "sqlite://", given = "3000"] = process.argv.slice(2);
const engine = createEngine(url);
await up(engine, { dir: new URL("migrations", import.meta.url) });

const { fetch } = notesApp(scopedSession(engine));
const server = serve({ fetch, hostname: "127.0.0.1", port: Number(given) }, ({ port }) =>
  console.log(`Listening on http://127.0.0.1:${port}/notes`),
);
process.once("SIGINT", () => server.close(() => void engine.dispose()));
