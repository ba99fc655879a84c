import assert from "node:assert/strict";
import { once } from "node:events";
import { request as httpRequest, type ClientRequest, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { after, before, it } from "node:test";
import { setTimeout } from "node:timers/promises";
import { serve } from "@hono/node-server";
import {
  createEngine,
  insert,
  objectSession,
  select,
  type Engine,
  type InferJson,
  type Page,
  type Session,
} from "alkahest";
import { scopedSession, type ScopedSession } from "alkahest/context";
import { ungenerated, up } from "alkahest/migrate";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { notesApp } from "./app.js";
import { Note, registry, Star } from "./models/index.js";

type Shown = Required<InferJson<typeof Note>>;
type Refusal = { error: { message: string; path: unknown[] }[] };

const dir = new URL("migrations", import.meta.url);

const TENANTS = ["acme", "bolt", "core"];
const VIEWERS = ["ann", "bob", "cy", "di"];
/** Each tenant starts with a note for each viewer, which only that viewer has starred. */
const SEEDS = TENANTS.flatMap((tenant) => VIEWERS.map((viewer) => ({ tenant, viewer, title: `${tenant} ${viewer}` })));

void it("has a migration for all that the models say", async () => {
  assert.deepEqual(await ungenerated({ models: registry, dir }), []);
});

describeEachDatabase("the notes API", (database) => {
  let [engine, sessions, server] = [] as unknown as [Engine, ScopedSession, Server];
  const reported: unknown[] = [];
  const seedIds = new Map<string, number>();
  const seedId = (tenant: string, viewer: string): number => seedIds.get(`${tenant} ${viewer}`)!;
  const clients = new Map<unknown, ClientRequest>();

  async function call<T = Shown>(tenant: string, viewer: string, line: string, body?: Record<string, unknown>) {
    const [method, path] = line.split(" ");
    const { port } = server.address() as AddressInfo;
    const headers = {
      "x-tenant": tenant,
      "x-viewer": viewer,
      "x-title": String(body?.title),
      "content-type": "application/json",
    };
    const request = httpRequest({ host: "127.0.0.1", port, method, path, headers, agent: false });
    clients.set(body?.title, request.end(body && JSON.stringify(body)));
    const [response] = (await once(request, "response")) as [IncomingMessage];
    return { status: response.statusCode, body: (await json(response)) as T };
  }

  before(async () => {
    engine = createEngine(database.url, { poolSize: 5 });
    await up(engine, { dir });
    for (const { tenant, title } of SEEDS) await engine.execute(insert(Note).values({ tenant, title }));
    for (const [title, id] of (await engine.execute(select(Note.c.title, Note.c.id))).all()) seedIds.set(title, id);
    await engine.execute(
      insert(Star).values(SEEDS.map(({ tenant, viewer }) => ({ noteId: seedId(tenant, viewer), viewer }))),
    );
    sessions = scopedSession(engine);
    const { fetch } = notesApp(sessions, (error) => reported.push(error));
    server = serve({ fetch, hostname: "127.0.0.1", port: 0 }) as Server;
    await once(server, "listening");
  });

  after(async () => {
    server.closeAllConnections();
    await once(server.close(), "close");
    await engine.dispose();
  });

  void it("keeps 200 concurrent requests apart, while some fail and some are dropped", async (context) => {
    const closings = new Map<unknown, Promise<unknown>>();
    server.on("request", ({ headers }, response) => closings.set(headers["x-title"], once(response, "close")));
    const owners = new Map<object, Session>();
    const strays: object[] = [];
    const noteOwner = (object: object): void => {
      if (objectSession(object) !== sessions.current || owners.has(object)) strays.push(object);
      owners.set(object, sessions.current);
    };
    // Both faults strike after the INSERT, so there is something to roll back.
    const fault = async ({ title }: Note): Promise<void> => {
      if (title.startsWith("crash")) throw new Error(title);
      if (!title.startsWith("drop")) return;
      clients.get(title)!.destroy();
      await closings.get(title);
    };
    for (const stop of [
      registry.on("load", noteOwner),
      Note.on("afterInsert", noteOwner),
      Note.on("afterInsert", fault),
    ])
      context.after(stop);

    const kept: string[] = [];
    const create = (tenant: string, title: string, tags: string[]) =>
      call(tenant, "ann", "POST /notes", { title, tags });
    const list = async (tenant: string, viewer: string): Promise<void> => {
      const body = (await call<Page<Shown>>(tenant, viewer, "GET /notes")).body.items;
      assert.deepEqual([...new Set(body.map((note) => note.title.split(" ")[0]))], [tenant]);
      assert.deepEqual(
        body.filter((note) => note.starred).map((note) => note.id),
        [seedId(tenant, viewer)],
      );
    };
    const kinds: ((tenant: string, viewer: string, n: number) => Promise<void>)[] = [
      list,
      async (tenant, viewer) => {
        const { body } = await call(tenant, viewer, `GET /notes/${seedId(tenant, "ann")}`);
        assert.deepEqual([body.title, body.starred], [`${tenant} ann`, viewer === "ann"]);
      },
      async (tenant, viewer) => {
        const other = TENANTS.find((each) => each !== tenant)!;
        assert.equal((await call(tenant, viewer, `GET /notes/${seedId(other, viewer)}`)).status, 404);
      },
      async (tenant, _, n) => {
        const { status, body } = await create(tenant, `${tenant} kept ${n}`, [`tag ${n}`]);
        assert.deepEqual([status, body.title, body.tags], [201, `${tenant} kept ${n}`, [`tag ${n}`]]);
        kept.push(`${tenant} ${body.title}`);
      },
      async (tenant, viewer) => {
        const { status, body } = await call<Refusal>(tenant, viewer, "POST /notes", { title: `${tenant} ann` });
        assert.deepEqual([status, body.error], [409, [{ message: "title is taken.", path: ["title"] }]]);
      },
      async (tenant, _, n) => assert.equal((await create(tenant, `crash ${n}`, [])).status, 500),
      (tenant, _, n) => assert.rejects(create(tenant, `drop ${n}`, []), { code: "ECONNRESET" }),
    ];
    await Promise.all(Array.from({ length: 200 }, (_, n) => kinds[n % 7]!(TENANTS[n % 3]!, VIEWERS[n % 4]!, n)));

    // A dropped client does not wait for its rollback.
    for (let tries = 0; engine.pool.checkedOut > 0 && tries < 1000; tries++) await setTimeout(10);
    assert.equal(engine.pool.checkedOut, 0);
    assert.deepEqual(strays, []);
    assert.ok(new Set(owners.values()).size >= 3 * 28, "each request that met an object had a session of its own");
    assert.deepEqual([...owners.keys()].filter(objectSession), []);
    assert.deepEqual(
      reported.map((error) => /^crash/.test((error as Error).message)),
      Array(28).fill(true),
    );
    const added = await engine.execute(
      select(Note.c.tenant, Note.c.title).filter(Note.c.id.notIn([...seedIds.values()])),
    );
    assert.deepEqual(
      added
        .all()
        .map((row) => row.join(" "))
        .sort(),
      kept.sort(),
    );
  });

  void it("lets one of several edits of the same version win", async () => {
    const path = `/notes/${seedId("acme", "ann")}`;
    const edits = await Promise.all(
      VIEWERS.map((title) => call("acme", "ann", `PATCH ${path}`, { title: `by ${title}`, version: 1 })),
    );
    const winners = edits.filter(({ status }) => status === 200);
    assert.deepEqual(edits.map(({ status }) => status).sort(), [200, 409, 409, 409]);
    assert.deepEqual((await call("acme", "ann", `GET ${path}`)).body, { ...winners[0]!.body, version: 2 });
  });

  void it("changes only what a PATCH holds, and shows the latest comments and no tenant", async () => {
    const dueAt = "2030-01-31T10:00:00.000Z";
    const { id } = (await call("duo", "ann", "POST /notes", { title: "plan", dueAt, tags: ["a"] })).body;
    for (const text of ["1", "2", "3", "4"]) await call("duo", "bob", `POST /notes/${id}/comments`, { text });
    const { comments, ...note } = (await call("duo", "ann", `PATCH /notes/${id}`, { status: "done" })).body;
    const rest = { version: 2, starred: false, commentCount: 4 };
    assert.deepEqual(note, { id, title: "plan", status: "done", dueAt, tags: ["a"], ...rest });
    assert.deepEqual(
      comments.map(({ author, text }) => author + text),
      ["bob4", "bob3", "bob2"],
    );
    assert.equal((await call("duo", "ann", `PATCH /notes/${id}`, { dueAt: null })).body.dueAt, null);
    assert.equal((await call("bolt", "ann", `POST /notes/${id}/comments`, { text: "5" })).status, 404);
  });

  void it("pages through notes, with a filter or without", async () => {
    const titles = Array.from({ length: 25 }, (_, n) => `note ${n}`);
    await engine.execute(
      insert(Note).values(titles.map((title, n) => ({ tenant: "many", title, status: n < 2 ? "done" : "open" }))),
    );
    const page = async (search: string) => (await call<Page<Shown>>("many", "ann", `GET /notes?${search}`)).body;
    const first = await page("");
    const second = await page(`after=${first.endCursor}`);
    assert.deepEqual(
      [...first.items, ...second.items].map(({ title }) => title),
      titles,
    );
    assert.deepEqual([first.hasNextPage, second.hasNextPage], [true, false]);
    assert.equal((await page("status=done")).items.length, 2);
  });

  void it("stars a note once, however many requests race to", async () => {
    const path = `/notes/${seedId("acme", "bob")}`;
    const stars = await Promise.all(VIEWERS.map(() => call("acme", "eve", `PUT ${path}/star`)));
    assert.deepEqual(
      stars.map(({ status, body }) => [status, body.starred]),
      Array(4).fill([200, true]),
    );
    assert.equal((await call("acme", "eve", `GET ${path}`)).body.starred, true);
    assert.equal((await call("bolt", "eve", `PUT ${path}/star`)).status, 404);
  });

  void it("answers bad input with 400, and every issue of a body", async () => {
    const bad = { id: 1, tenant: "bolt", dueAt: "soon", tags: ["a", 1] };
    const { status, body } = await call<Refusal>("acme", "ann", "POST /notes", bad);
    const paths = [["title"], ["dueAt"], ["tags", 1], ["id"], ["tenant"]];
    assert.deepEqual([status, body.error.map(({ path }) => path)], [400, paths]);
    for (const path of ["/notes?after=nonsense", "/notes?status=lost"])
      assert.equal((await call("acme", "ann", `GET ${path}`)).status, 400, path);
  });
});
