// Checked by scripts/inference.test.ts: generic code that compiled against the first release, and must go on
// compiling. None of these functions is called.
import {
  belongsTo,
  deleteFrom,
  hasMany,
  insert,
  joinedLoad,
  loadOnly,
  Query,
  Registry,
  select,
  selectInLoad,
  Session,
  t,
  update,
} from "../index.js";
import type {
  AnyModel,
  Capabilities,
  Capability,
  Column,
  ColumnSpec,
  Delete,
  Engine,
  Expr,
  GetOptions,
  Instance,
  Load,
  Model,
  QueryOption,
  Select,
  Table,
} from "../index.js";

const registry = new Registry();
class User extends registry.model("users", {
  id: t.integer().primaryKey().generated(),
  name: t.text(),
  posts: () => hasMany(Post, { inverse: "author" }),
}) {}
class Post extends registry.model("posts", {
  id: t.integer().primaryKey().generated(),
  price: t.decimal(10, 2),
  authorId: t.integer().references("users.id"),
  author: () => belongsTo(User, { inverse: "posts" }),
}) {}
type Values = Readonly<Record<string, unknown>>;
declare const session: Session;
declare const values: Values;

export class Repository<M extends AnyModel, Key extends string | number = number> {
  constructor(readonly model: M) {}
  query(): Query<readonly [M]> {
    return session.query(this.model);
  }
  async byKey(key: Key, anything: unknown, either: string | number): Promise<Instance<M> | null> {
    await session.get(this.model, anything);
    await session.get(this.model, either);
    await session.get<M>(this.model, either);
    await session.getOne(this.model, [key, either]);
    await session.getOne(this.model, { id: key });
    await this.query().get(key);
    await this.query().get(anything);
    return session.get(this.model, key);
  }
  find<V extends Values>(some: Partial<Instance<M>>, given: V, key: keyof Instance<M> & string, ...loads: Load[]) {
    this.query()
      .filterBy(values)
      .filterBy(given)
      .filterBy({ [key]: 1 })
      .filterBy({ id: 1 });
    this.query().filterBy(some);
    this.query()
      .options(...loads)
      .options(selectInLoad(User.c.posts));
    deleteFrom(this.model).filterBy(values).filterBy(given).filterBy({ id: 1 });
    update(this.model).filterBy(values).filterBy(given);
  }
}

export async function genericValues<
  K,
  N extends number,
  V extends Values,
  P extends Partial<User>,
  A extends "id" | "name",
>(key: K, id: N, given: V, some: P, picked: Pick<User, A>, attribute: A, record: Record<A, unknown>) {
  await session.get(User, key);
  await session.get(User, id);
  await session.get(User, given);
  await session.get(User, [key]);
  await session.getOne(User, { id: key });
  await session.get<typeof User>(User, 1);
  await session.query(User).get(key);
  session.query(User).filterBy(given);
  session.query(User).filterBy(some);
  session.query(User).filterBy(picked);
  session.query(User).filterBy(record);
  session.query(User).filterBy({ id: key });
  session.query(User).filterBy({ id });
  session.query(User).filterBy({ ...given, id });
  session.query(User).filterBy({ [attribute]: key });
  session.query(User).filterBy({} as Partial<User>);
  session.query(Post).filter(Post.c.author.has(values));
  session.query(Post).filter(Post.c.author.has(given));
  session.query(User).filter(User.c.posts.any({ id: key }));
}

export async function keyedModels<M extends typeof User, F extends { id: ColumnSpec<number> }>(
  model: M,
  other: Model<F>,
  key: Instance<M>["id"],
) {
  await session.get(model, key);
  await session.get(model, 1);
  await session.get(other, 1);
  session.query(model).filterBy({ name: "a" });
  session.query(other).filterBy({ id: 1 });
  session.query(other).options(selectInLoad("*"));
  insert(model.table).values(values);
}

export function anyQuery<Q extends Query<[typeof User]>, S extends Select>(
  query: Q,
  statement: S,
  option: QueryOption,
): [Q, S] {
  return [query.filterBy({ name: "a" }).join(User.c.posts).options(option), statement.filterBy(values).options(option)];
}

export async function signatures(table: Table, ...given: Parameters<Session["get"]>) {
  await session.get(...given);
  const one: Parameters<Session["getOne"]> = [User, 1, {}];
  const filter: Parameters<Query<[typeof User]>["filterBy"]>[0] = { name: "a" };
  const options: Parameters<Query<[typeof User]>["options"]> = [selectInLoad(User.c.posts)];
  const key: Parameters<Query<[typeof User]>["get"]>[0] = 1;
  await session.getOne(...one);
  await session
    .query(User)
    .filterBy(filter)
    .options(...options)
    .get(key);
  const get: (model: AnyModel, key: unknown) => Promise<unknown> = session.get.bind(session);
  const query = session.query(User);
  query.filterBy.bind(query)({ name: "a" });
  query.filterBy.call(query, { name: "a" });
  [values].reduce((each, more) => each.filterBy(more), query);
  insert(table).values(values).values([values]);
  const stub: Pick<Session, "get"> = { get: async () => null };
  return [get, stub];
}

export function reassigned(flag: boolean) {
  let joined = session.query(User).join(User.c.posts);
  joined = session.query(User);
  let statement = select(User).join(User.c.posts);
  statement = select(User);
  let load = selectInLoad(User.c.posts);
  load = joinedLoad(Post.c.author);
  const loads = [selectInLoad(User.c.posts)];
  loads.push(loadOnly(User.c.name), {} as Load);
  const strategy = flag ? selectInLoad : joinedLoad;
  const typed: Load["selectInLoad"] = selectInLoad;
  const made: ReturnType<typeof selectInLoad> = load;
  session.query(User).options(strategy(User.c.posts), ...[User.c.posts].map(selectInLoad));
  let removal = deleteFrom(User);
  removal = deleteFrom(Post);
  const removals: Delete[] = [removal];
  let column = t.integer().primaryKey();
  column = t.integer();
  let text = t.text();
  text = t.decimal();
  let relationship = hasMany(Post, { inverse: "author" as string });
  relationship = hasMany(Post);
  return [joined, statement, typed, made, removals, column, text, relationship];
}

export function columns<T, O extends boolean>(column: ColumnSpec<T, O>, expression: Expr<T>): ColumnSpec<T, O> {
  expression.contains("a");
  return column.primaryKey().deferred().named("a");
}

export function children<M extends AnyModel & { c: object }>(model: M, inverse: string) {
  return [hasMany(model, { inverse }), belongsTo(model, { inverse: "children" }), hasMany(Post, { inverse })];
}

export function stamped<F extends Record<string, ColumnSpec>>(fields: F, model: Model<F>) {
  const made = registry.model("stamped", { ...fields, id: t.integer().primaryKey() });
  const wide: AnyModel = made;
  return [
    wide,
    session.get(made, 1),
    session.query(made).filterBy({ id: 1 }),
    session.query(model).filterBy({ id: 1 }),
    deleteFrom(made).filterBy({ id: 1 }),
  ];
}

export function make(
  init: ConstructorParameters<typeof User>[0],
  some: Partial<typeof init>,
  rows: Pick<User, "name">[],
) {
  insert(User).values(rows).values(values).values([values]);
  return [new User(init), new User({ ...some, name: "a" })];
}

export class LoggingSession extends Session {
  override get<M extends AnyModel>(model: M, key: unknown, options?: GetOptions): Promise<Instance<M> | null> {
    return super.get(model, key, options);
  }
  override getOne<M extends AnyModel>(model: M, key: unknown, options?: GetOptions): Promise<Instance<M>> {
    return super.getOne(model, key, options);
  }
}

export class UserQuery extends Query<[typeof User]> {
  override filterBy(given: Values): this {
    return super.filterBy({ ...given, name: "a" });
  }
  override options(...options: QueryOption[]): this {
    return super.options(...options);
  }
  override get(key: unknown): Promise<User | null> {
    return super.get(key);
  }
  named(name: string): this {
    return this.filterBy({ name }).join(User.c.posts).options(selectInLoad(User.c.posts));
  }
}

export class LiveQuery<M extends AnyModel> extends Query<readonly [M]> {
  override filterBy(given: Values): this {
    return super.filterBy(given);
  }
  live(): this {
    return this.filterBy({ deleted: false });
  }
}

export class OwnRegistry extends Registry {
  users() {
    return class extends this.model("users", { id: t.integer().primaryKey() }) {};
  }
}

export function onAnyRegistry<R extends Registry>(given: R) {
  const model = registry.model.bind(registry);
  class Bound extends model("bound", { id: t.integer().primaryKey() }) {}
  class Tag extends given.model("tags", { id: t.integer().primaryKey(), user: () => belongsTo(User) }) {}
  return [new Bound({ id: 1 }).id + 1, new Tag({ id: 1 }).user.name];
}

class PagedQuery extends Query {
  page(number: number): this {
    return this.slice(number * 20, (number + 1) * 20);
  }
}

export class MarkedQuery extends Query<[typeof User]> {
  override page(): string {
    return "a page";
  }
}

export async function ownPage(engine: Engine): Promise<User[][]> {
  const paged = new Session(engine, { queryClass: PagedQuery });
  const live = new Session(engine, { queryClass: class extends Query {} });
  // @ts-expect-error Only that class takes a number.
  await live.query(User).page(0);
  const { items } = await live.query(User).page({ first: 1 });
  return [items, await paged.query(User).orderBy(User.c.id).page(0).all()];
}

class HomeMadeQuery extends Query {
  load(...relationships: QueryOption[]): this {
    return this.options(...relationships);
  }
  async plain(): Promise<string[]> {
    return (await this.all()).map((each) => JSON.stringify(each));
  }
  filterIfDefined(key: string, value: unknown, negated: boolean): this {
    return value === undefined || negated ? this : this.filterBy({ [key]: value });
  }
  page(number: number, size: number): this {
    return this.slice(number * size, (number + 1) * size);
  }
}

class HomeMadeSession extends Session {
  merge(target: object, source: object): void {
    Object.assign(target, source);
  }
  async upsert(user: User): Promise<boolean> {
    return this.has(this.add(user));
  }
}

export async function ownMethods(engine: Engine, user: User): Promise<[string[], User[], boolean, Session, Query]> {
  const users = new Session(engine, { queryClass: HomeMadeQuery }).query(User);
  const own = new HomeMadeSession(engine);
  own.merge(user, { name: "a" });
  const narrowed = users.load(selectInLoad(User.c.posts)).filterIfDefined("name", "a", false).page(0, 20);
  return [await narrowed.plain(), await narrowed.all(), await own.upsert(user), own, {} as HomeMadeQuery];
}

export function inverseAddedLater() {
  class Child extends registry.model("children", { id: t.integer().primaryKey(), parentId: t.integer() }) {}
  class Parent extends registry.model("parents", { id: t.integer().primaryKey() }) {}
  Parent.with(() => ({ children: () => hasMany(Child, { inverse: "parent" }) }));
  Child.with(() => ({ parent: () => belongsTo(Parent, { inverse: "children" }) }));
}

export function reselectedAfterJoin() {
  const joined = session.query(Post.c.price).join(User, User.c.id.eq(Post.c.id));
  const statement = select(Post.c.price).join(User, User.c.id.eq(Post.c.id));
  class Tag extends registry.model("tags", { id: t.integer().primaryKey() }) {}
  const reselected: Select<readonly [typeof Post]> = session.query(User).outerJoin(User.c.posts).withEntities(Post);
  return [
    reselected,
    joined.withEntities(Tag).filterBy({ name: "a" }),
    statement.withEntities(Tag).addColumns(User.c.id).filterBy({ name: "a" }),
    session.query(Tag).join(User, User.c.id.eq(Tag.c.id)).addEntity(User).filterBy({ name: "a" }),
  ] as const;
}

export const widened = (text: Expr<string>, column: Column<Date, "at", "notes">): [Expr, Column] => [text, column];

export async function widerThanTheColumn<
  K extends string | number,
  N extends number | undefined,
  V extends { id: string | number },
  P extends { name?: string | number },
  T extends readonly (string | number)[],
>(key: K, maybe: N, given: V, some: P, parts: T) {
  await session.get(User, key);
  await session.get(User, maybe);
  await session.get(User, given);
  await session.get(User, parts);
  await session.getOne(User, { id: key });
  await session.getOne(User, [key]);
  await session.query(User).get(key);
  session.query(User).filterBy({ id: key, name: "a" });
  session.query(User).filterBy({ id: maybe });
  session.query(User).filterBy(given);
  session.query(User).filterBy(some);
  session.query(User).filter(User.c.posts.any({ id: key }));
  update(User).filterBy({ id: key });
  deleteFrom(User).filterBy({ id: key });
}

export function inverses<K extends string, M extends typeof Post>(inverse: K, model: M, maybe: K | undefined) {
  return [
    hasMany(Post, { inverse }),
    hasMany(model, { inverse }),
    hasMany(Post, { inverse: maybe }),
    hasMany(Post, { inverse, lazy: "dynamic" }),
    belongsTo(User, { inverse }),
    belongsTo(User, { inverse: `${inverse}s` }),
  ];
}

export function genericRows<V extends Partial<Pick<User, "id" | "name">>>(row: V) {
  return [insert(User).values(row), insert(User).values([row])];
}

export function genericOptions<F extends { id: ColumnSpec<number> }, Name extends string>(model: Model<F, Name>) {
  return session.query(model).options(selectInLoad(User.c.posts));
}

export function byCapability(notes: Record<Capability, string>, all: Capabilities, key: keyof Capabilities) {
  const same: Record<keyof Capabilities, string> = notes;
  const flags: boolean[] = [all[key], ...Object.values(all)];
  return [same, flags];
}
