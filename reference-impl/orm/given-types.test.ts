// Checked by scripts/inference.test.ts: what the types refuse, and what they must go on taking. Running this shows that
// each refused call does fail, and that each of the others works.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  aliased,
  AlkahestError,
  belongsTo,
  composite,
  createEngine,
  defer,
  deleteFrom,
  hasMany,
  insert,
  joinedLoad,
  lazyLoad,
  Query,
  Registry,
  select,
  selectInLoad,
  Session,
  t,
  update,
  withLoaderCriteria,
  type AnyModel,
  type ColumnSpec,
  type InferInsert,
  type Load,
  type Model,
  type QueryOption,
} from "../index.js";

class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

const registry = new Registry();
class User extends registry.model(
  "users",
  {
    id: t.integer().primaryKey(),
    kind: t.text(),
    name: t.varchar(50),
    role: t.enum(["reader", "writer"]).default("reader"),
    balance: t.decimal(8, 2).nullable(),
    visits: t.bigint().nullable(),
    posts: () => hasMany(Post, { inverse: "user" }),
  },
  { discriminator: "kind", identity: "user" },
) {}
class Admin extends User.subclass({ identity: "admin" }, { level: t.integer() }) {}
class Post extends registry.model("posts", {
  id: t.integer().primaryKey().generated(),
  title: t.text(),
  userId: t.integer().nullable().references("users.id"),
  user: () => belongsTo(User, { inverse: "posts" }),
}) {}
class Seat extends registry
  .model("seats", { row: t.varchar(2).primaryKey(), place: t.integer().primaryKey(), x: t.integer(), y: t.integer() })
  .with((c) => ({ at: composite(Point, [c.x, c.y]) })) {}
registry.add(Admin);

const engine = createEngine("sqlite://");
await registry.createAll(engine);
const session = new Session(engine);
after(async () => {
  await session.close();
  await engine.dispose();
});

const users = session.query(User);
const fails = (work: () => unknown): Promise<void> => assert.rejects(async () => work(), AlkahestError);
const vague = <T>(value: T): T => value;

void test("filterBy, any and has refuse a wrong key or value", async () => {
  // @ts-expect-error No such attribute.
  await fails(() => users.filterBy({ nmae: "ann" }));
  // @ts-expect-error Nor beside a right one.
  await fails(() => select(User).filterBy({ name: "ann", rloe: "reader" }));
  // @ts-expect-error A number for text.
  await fails(() => users.filterBy({ name: 3 }));
  // @ts-expect-error Text for a number.
  await fails(() => users.orderBy(User.c.id).filterBy({ id: "1" }));
  // @ts-expect-error An unrelated model's attribute.
  await fails(() => users.filterBy({ place: 1 }));
  // @ts-expect-error A key for an object.
  await fails(() => session.query(Post).filterBy({ user: 1 }));
  // @ts-expect-error An alias has its model's attributes.
  await fails(() => session.query(aliased(User)).filterBy({ nmae: "ann" }));
  // @ts-expect-error So do writes.
  await fails(() => update(User).filterBy({ nmae: "ann" }));
  // @ts-expect-error A related model's attribute is none of theirs.
  await fails(() => deleteFrom(User).filterBy({ title: "a" }));
  // @ts-expect-error No such attribute.
  await fails(() => Post.c.user.has({ nmae: "ann" }));
  // @ts-expect-error A number for text.
  await fails(() => User.c.posts.any({ title: 3 }));
});

void test("filterBy, any and has take whatever may work", async () => {
  const record: Record<string, unknown> = { name: "ann" };
  const ofAnyModel = <M extends AnyModel>(model: M) => session.query(model).filterBy({ id: 1 });
  const ofAnyUser = <M extends typeof User>(model: M) => session.query(model).filterBy({ name: "ann" });
  const byAnyValues = <V extends Record<string, unknown>>(values: V) => users.filterBy(values);
  let reassigned = users;
  reassigned = reassigned.join(User.c.posts);
  const queries = [
    users.filterBy(record),
    users.filterBy({
      name: vague<unknown>("ann"),
      id: vague<string | number>(1),
      visits: vague<bigint | undefined>(1n),
    }),
    users.filterBy({ role: vague<string>("reader"), balance: 1.5, visits: 1, id: 1n }),
    users.filterBy({ balance: null, name: User.c.kind, id: User.c.id }),
    users.join(User.c.posts).filterBy({ title: "a" }),
    users.outerJoin(Seat, Seat.c.place.eq(User.c.id)).filterBy({ row: "A" }),
    users.join(Seat, Seat.c.place.eq(User.c.id)).orderBy(User.c.id).filterBy({ row: "A" }),
    reassigned.filterBy({ title: "a" }),
    session.query(User.c.name).filterBy({ id: 1 }),
    session.query(Seat).filterBy({ at: new Point(1, 2) }),
    users.filter(User.c.posts.any({ title: "a" }), User.c.posts.any(), User.c.posts.any(Post.c.id.gt(1))),
    users.filter(User.c.posts.any((post) => post.user.has(record))),
    ofAnyModel(Post),
    ofAnyUser(User),
    byAnyValues(record),
  ];
  for (const query of queries) assert.equal(await query.count(), 0);
});

void test("get checks its key", async () => {
  // @ts-expect-error Text for an integer, as from a URL.
  await fails(() => session.get(User, "1"));
  // @ts-expect-error With loads too.
  await fails(() => session.getOne(User, "1", { load: { posts: true } }));
  // @ts-expect-error And on a query.
  await fails(() => users.get("1"));
  // @ts-expect-error One part of two.
  await fails(() => session.get(Seat, "A"));
  // @ts-expect-error A part under a wrong name.
  await fails(() => session.get(Seat, { row: "A", seat: 1 }));
  // @ts-expect-error A part of a wrong type.
  await fails(() => session.get(Seat, { row: "A", place: "1" }));
  const ofAnyModel = <M extends AnyModel>(model: M, key: string | number) => session.get(model, key);
  const byAnyNumber = <K extends number>(key: K) => session.get(User, key);
  const found = [
    session.get(User, vague<unknown>(1)),
    session.get(User, vague<string | number>(1)),
    session.get(User, vague<number | undefined>(1)),
    session.get<typeof User>(User, null),
    session.get(Admin, { id: 1 }),
    session.get(User, [1]),
    session.get(Seat, ["A", 1]),
    session.get(Seat, vague<unknown[]>(["A", 1])),
    session.get(Seat, { row: "A", place: vague<unknown>(1) }),
    session.get(Seat, vague<Record<string, unknown>>({ row: "A", place: 1 })),
    ofAnyModel(User, 1),
    byAnyNumber(1),
  ];
  assert.deepEqual(await Promise.all(found), Array(found.length).fill(null));
});

void test("an insert of a model needs its required columns", async () => {
  // @ts-expect-error No name.
  await fails(() => engine.execute(insert(User).values({ id: 1 })));
  // @ts-expect-error Nothing at all.
  await fails(() => engine.execute(insert(Post).values({})));
  // @ts-expect-error Nor in a list.
  await fails(() => engine.execute(insert(Post).values([{ userId: null }])));
  // @ts-expect-error No such attribute.
  await fails(() => insert(Post).values({ title: "a", tilte: "a" }));
  const statements = [
    insert(User).values({ id: 1, name: "ann" }),
    insert(Admin).values({ id: 2, name: "bob" }),
    insert(Post).values([{ title: "a" }, { title: "b", userId: 1 }]),
    insert(Post).values(vague<Partial<InferInsert<typeof Post>>>({ title: "c" })),
    insert(Post).values(vague<Record<string, unknown>>({ title: "d" })),
    insert(Post).values(vague<Record<string, unknown>[]>([{ title: "e" }])),
    insert(Post.table).values({ title: "f" }),
    insert(Seat).values({ row: "B", place: 1, at: new Point(1, 2) }),
  ];
  for (const statement of statements) assert.ok((await session.execute(statement)).rowCount > 0);
  await session.rollback();
});

void test("inverse names an attribute of the target", async () => {
  const others = new Registry();
  class Shelf extends others.model("shelves", {
    id: t.integer().primaryKey(),
    books: () => hasMany(Book, { inverse: vague<string>("shelf") }),
  }) {}
  class Book extends others.model("books", {
    id: t.integer().primaryKey(),
    shelfId: t.integer().references("shelves.id"),
    // @ts-expect-error It is called books.
    shelf: () => belongsTo(Shelf, { inverse: "boks" }),
  }) {}
  await fails(() => others.configure());
});

void test("an option starts from the model that is queried", async () => {
  // @ts-expect-error A post's relationship.
  await fails(() => users.options(selectInLoad(Post.c.user)).all());
  // @ts-expect-error However it goes on, and whatever is beside it.
  await fails(() => users.options(lazyLoad(User.c.posts), joinedLoad(Post.c.user).defer(User.c.name)).all());
  // @ts-expect-error A post's column.
  await fails(() => users.options(defer(Post.c.title)).all());
  const mixed = [selectInLoad(User.c.posts)];
  mixed.push(selectInLoad(Post.c.user));
  const ofAnyModel = <M extends AnyModel>(model: M) => session.query(model).options(selectInLoad(User.c.posts));
  const queries = [
    users.options(selectInLoad(User.c.posts).joinedLoad(Post.c.user), lazyLoad("*"), defer(Admin.c.level)),
    users.options(vague<Load>(selectInLoad(User.c.posts)), vague<QueryOption>(defer(User.c.name))),
    users.options(withLoaderCriteria(Post, Post.c.id.gt(1)), selectInLoad(User.c.posts.and(Post.c.id.gt(1)))),
    session.query(Admin).options(selectInLoad(User.c.posts)),
    session
      .query(User, Post)
      .join(User.c.posts)
      .options(...mixed, selectInLoad(Post.c.user)),
    ofAnyModel(User),
  ];
  for (const query of queries) assert.deepEqual(await query.all(), []);
});

void test("what the types know of a column or a query changes no assignment", async () => {
  class Logged extends Query {
    override filterBy(values: Readonly<Record<string, unknown>>): this {
      return super.filterBy(values);
    }
    override options(...options: QueryOption[]): this {
      return super.options(...options);
    }
    override async get(key: unknown) {
      return super.get(key);
    }
  }
  let column = t.integer().primaryKey();
  column = t.integer();
  const plain: ColumnSpec<string, false> = t.decimal().hidden();
  const anyModel: Pick<Model, "suppliedKeys"> = User;
  let joined = users.join(User.c.posts);
  joined = users;
  assert.ok([Logged, column, plain, anyModel, joined].every(Boolean));
});
