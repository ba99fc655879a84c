// The compiler checks the types here. Running it checks that what does not compile is refused.
import assert from "node:assert/strict";
import { test } from "node:test";
import { belongsTo, createEngine, definedOnly, hasMany, Registry, Session, t } from "../../index.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typed<T>()(value)` compiles only if the value's type is exactly `T`. */
function typed<Expected>() {
  return <Actual>(value: Actual & (Same<Actual, Expected> extends true ? unknown : never)): Actual => value;
}

const registry = new Registry();
class Blog extends registry.model("blogs", {
  id: t.integer().primaryKey(),
  posts: () => hasMany(Post, { inverse: "blog", position: "place" }),
}) {}
class Post extends registry.model("posts", {
  id: t.integer().primaryKey().generated(),
  slug: t.text().unique(),
  place: t.integer().default(0),
  blogId: t.integer().nullable().references("blogs.id"),
  blog: () => belongsTo(Blog),
}) {}

test("upserts, merges and optional filters are typed by the model", async () => {
  const engine = createEngine("sqlite://");
  await registry.createAll(engine);
  const session = new Session(engine);
  const blog = typed<Blog>()(await session.merge(new Blog({ id: 1 })));
  const post = typed<Post>()(await session.upsert(Post, { slug: "a", blog }, { on: ["slug"] }));
  const posts = await session.upsert(Post, [{ slug: "a", place: 2 }], {
    on: ["slug"],
    where: (incoming) => incoming.place.gt(Post.c.place),
  });
  assert.deepEqual([typed<Post[]>()(posts)[0] === post, post.place, post.blogId], [true, 2, 1]);

  const slug = "a" as string | undefined;
  const found = session
    .query(Post)
    .filterBy(definedOnly({ slug }))
    .filterIfDefined(slug, (given) => Post.c.slug.eq(typed<string>()(given)));
  assert.equal(await found.count(), 1);
  Blog.on("append", (owner, key) => void [typed<Blog>()(owner), typed<string>()(key)])();

  // @ts-expect-error no such attribute
  await assert.rejects(session.upsert(Post, { slug: "a" }, { on: ["slog"] }));
  // @ts-expect-error a relationship is no key
  await assert.rejects(session.upsert(Post, { slug: "a" }, { on: ["blog"] }));
  // @ts-expect-error a value of another type
  await assert.rejects(session.upsert(Post, { slug: "a", place: "x" }, { on: ["slug"] }));
  // @ts-expect-error a list cannot be upserted
  await assert.rejects(session.upsert(Blog, { id: 1, posts: [] }));
  await session.close();
  await engine.dispose();
});
