import { sValidator } from "@hono/standard-validator";
import { withLoaderCriteria } from "alkahest";
import type { ScopedSession } from "alkahest/context";
import { Hono, type Context } from "hono";
import { bodyLimit } from "hono/body-limit";
import { HTTPException } from "hono/http-exception";
import { answerTo } from "./errors.js";
import { Note } from "./models/index.js";
import * as notes from "./notes.js";

const NOTE = "/notes/:id{[0-9]+}";
const idOf = (c: Context): number => Number(c.req.param("id"));

/** Two headers stand in for authentication. A real application takes these from a credential that it has verified. */
function callerOf({ req }: Context): { tenant: string; viewer: string } {
  const [tenant, viewer] = [req.header("x-tenant"), req.header("x-viewer")];
  if (tenant !== undefined && viewer !== undefined) return { tenant, viewer };
  throw new HTTPException(401, { message: "Send the headers X-Tenant and X-Viewer." });
}

export function notesApp(sessions: ScopedSession, report: (error: unknown) => void = console.error): Hono {
  /**
   * Each request has a session and a transaction of its own, and is answered only once that has committed. Its body
   * was read before, so a slow client holds no connection. One that goes away rolls its transaction back.
   */
  async function answer(c: Context, work: (visit: notes.Visit) => Promise<object>, status = 200): Promise<Response> {
    const caller = callerOf(c);
    const criteria = [withLoaderCriteria(Note, Note.c.tenant.eq(caller.tenant))];
    const value = await sessions.run((session) => session.transaction(() => work({ session, ...caller })), {
      criteria,
      signal: c.req.raw.signal,
    });
    return Response.json(value, { status });
  }

  const app = new Hono();
  app.use(bodyLimit({ maxSize: 64 * 1024 }));

  app.get("/notes", (c) => answer(c, (visit) => notes.list(visit, c.req.query())));
  app.get(NOTE, (c) => answer(c, (visit) => notes.read(visit, idOf(c))));
  app.post("/notes", sValidator("json", notes.newNote), (c) =>
    answer(c, (visit) => notes.create(visit, c.req.valid("json")), 201),
  );
  app.patch(NOTE, sValidator("json", notes.noteChanges), (c) =>
    answer(c, (visit) => notes.change(visit, idOf(c), c.req.valid("json"))),
  );
  app.post(`${NOTE}/comments`, sValidator("json", notes.newComment), (c) =>
    answer(c, (visit) => notes.comment(visit, idOf(c), c.req.valid("json").text), 201),
  );
  app.put(`${NOTE}/star`, (c) => answer(c, (visit) => notes.star(visit, idOf(c))));

  app.onError((error, c) => {
    const known = answerTo(error);
    if (known === undefined && !c.req.raw.signal.aborted) report(error);
    return known ?? c.json({ success: false, error: [{ message: "Something went wrong.", path: [] }] }, 500);
  });
  return app;
}
