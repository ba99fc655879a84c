// What the compiler infers is checked by scripts/inference.test.ts. Running this checks that the values agree with it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import {
  belongsTo,
  columnProperty,
  hasMany,
  insertSchema,
  Registry,
  sql,
  t,
  updateSchema,
  type InferInsert,
  type InferJson,
  type InferRow,
  type InferUpdate,
  type ModelSchema,
} from "../../index.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type InputOf<S extends ModelSchema> = NonNullable<S["~standard"]["types"]>["input"];
type OutputOf<S extends ModelSchema> = NonNullable<S["~standard"]["types"]>["output"];
const same = <A, B>(_proof: Same<A, B>): void => undefined;

const registry = new Registry();
class User extends registry
  .model(
    "users",
    {
      id: t.bigint().primaryKey().generated(),
      kind: t.text(),
      version: t.integer().version(),
      name: t.varchar(5),
      password: t.text().hidden().unique(),
      seenAt: t.timestamp().nullable(),
      scores: t.array(t.bigint()).default([]).deferred(),
      length: t.integer().computed(sql`length(name)`),
      posts: () => hasMany(Post, { inverse: "user" }),
    },
    { discriminator: "kind", identity: "user" },
  )
  .with((c) => ({ next: columnProperty(c.version.plus(1)) })) {}
class Admin extends User.subclass({ identity: "admin" }, { pin: t.text().hidden(), level: t.integer() }) {}
class Post extends registry.model("posts", {
  id: t.integer().primaryKey(),
  userId: t.bigint().references("users.id"),
  user: () => belongsTo(User, { inverse: "posts" }),
}) {}
class _Label extends registry.model("labels", { id: t.bigint().primaryKey() }) {
  override toJSON() {
    return { key: this.id, made: new Date(0) };
  }
}

type Writable = { id?: bigint; kind?: string; version?: number; seenAt?: Date | null; scores?: bigint[] };

void test("the shapes of a model", () => {
  same<
    InferRow<typeof User>,
    {
      id: bigint;
      kind: string;
      version: number;
      name: string;
      password: string;
      seenAt: Date | null;
      scores: bigint[];
      length: number;
    }
  >(true);
  type Insert = Writable & { name: string; password: string };
  same<InferInsert<typeof User>, { [K in keyof Insert]: Insert[K] }>(true);
  same<InferUpdate<typeof User>, { [K in keyof Insert]?: Insert[K] }>(true);
  same<InferRow<typeof Post>, { id: number; userId: bigint }>(true);
  same<InferInsert<typeof Admin>["level"], number>(true);
  const values: InferInsert<typeof Admin> = { name: "ann", password: "hash", pin: "1", level: 1 };
  const changes: InferUpdate<typeof Admin> = { level: 2 };
  assert.equal(new Admin(values).$set(changes).level, 2);
});

void test("the shape of its JSON", () => {
  type Json = InferJson<typeof User>;
  same<keyof Json, "id" | "kind" | "version" | "name" | "seenAt" | "length" | "scores" | "posts" | "next">(true);
  same<Pick<Json, "id" | "seenAt" | "scores">, { id: string; seenAt: string | null; scores?: string[] }>(true);
  same<Exclude<keyof InferJson<typeof Admin>, keyof Json>, "level">(true);
  same<keyof NonNullable<NonNullable<Json["posts"]>[0]["user"]>, keyof Json>(true);
  same<InferJson<typeof _Label>, { key: string; made: string }>(true);
  const posts = [new Post({ id: 1, userId: 7n })];
  const user = new User({ id: 7n, name: "ann", password: "hash", seenAt: new Date(0), scores: [1n], posts });
  const expected: Omit<Json, "version" | "length"> = {
    id: "7",
    kind: "user",
    name: "ann",
    seenAt: "1970-01-01T00:00:00.000Z",
    scores: ["1"],
    posts: [{ id: 1, userId: "7" }],
  };
  assert.deepEqual(JSON.parse(JSON.stringify(user)), expected);
});

void test("the types of a schema follow pick and omit", () => {
  const [_whole, _edit] = [insertSchema(User), updateSchema(User, { pick: ["name", "version"] })];
  const _less = insertSchema(User, { omit: ["password", "scores"] });
  same<OutputOf<typeof _whole>, { name: string; password: string; seenAt?: Date | null; scores?: bigint[] }>(true);
  same<InputOf<typeof _whole>, { name: string; password: string; seenAt?: string | null; scores?: string[] }>(true);
  same<OutputOf<typeof _edit>, { name?: string; version?: number }>(true);
  same<OutputOf<typeof _less>, { name: string; seenAt?: Date | null }>(true);
  // @ts-expect-error It is computed.
  assert.throws(() => insertSchema(User, { pick: ["length"] }), { code: "ARGUMENT" });
  // @ts-expect-error No such column.
  assert.throws(() => updateSchema(User, { omit: ["pasword"] }), /pasword/);
});

void test("Hono's validator takes a schema", async () => {
  const app = new Hono().post("/", sValidator("json", insertSchema(User, { omit: ["password"] })), (c) => {
    const values = c.req.valid("json");
    same<typeof values, { name: string; seenAt?: Date | null; scores?: bigint[] }>(true);
    return c.json(new User({ ...values, password: "hash" }).toJSON() as object, 201);
  });
  const post = (body: object) =>
    app.request("/", { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
  const body = { name: "ann", seenAt: "2024-01-31T10:00:00.000Z", scores: ["9007199254740993"] };
  assert.deepEqual(await (await post(body)).json(), { kind: "user", ...body });
  const refused = await post({ id: "1", scores: ["1", "x"] });
  const { error } = (await refused.json()) as { error: { path: unknown[] }[] };
  assert.deepEqual([refused.status, error.map(({ path }) => path)], [400, [["name"], ["scores", 1], ["id"]]]);
});
