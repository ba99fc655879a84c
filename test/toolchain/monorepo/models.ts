// A package that exports one of everything, each with an inferred type that its declarations must be able to name.
import * as a from "alkahest";
import { activeRecord, scopedSession } from "alkahest/context";
import { soup } from "alkahest/soup";

const { t } = a;
export const registry = new a.Registry({ naming: "snake_case" });
export const id = t.integer().primaryKey().generated();
export const stamped = registry.abstract({ id, createdAt: t.timestamp().default(() => new Date()) });

export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

export class Author extends stamped
  .model("authors", {
    name: t.varchar(50),
    x: t.integer(),
    y: t.integer(),
    role: t.enum(["writer", "editor"]).nullable(),
    profile: t.json<{ age: number }>().deferred(),
    site: t.custom(t.text(), { toDatabase: (url: URL) => url.href, fromDatabase: (text) => new URL(text) }).nullable(),
    rank: a.queryExpression(t.integer()),
    books: () => a.hasMany(Book, { inverse: "author" }),
    drafts: () => a.hasMany(Book, { lazy: "dynamic", viewOnly: true }),
    latest: () => a.hasOne(Book, { orderBy: (book) => book.id.desc(), viewOnly: true }),
  })
  .with((c) => ({
    sum: a.hybrid(c.x.plus(c.y)),
    above: a.hybridMethod((least: a.Operand<number>) => c.x.gt(least)),
    next: a.columnProperty(c.id.plus(1)),
    title: a.synonym(c.name),
    place: a.composite(Point, [c.x, c.y]),
  })) {}

export class Book extends registry.model(
  "books",
  {
    id,
    kind: t.varchar(10),
    authorId: t.integer().references("authors.id"),
    author: () => a.belongsTo(Author),
    tags: () => a.hasMany(Tag, { through: bookTags }),
  },
  { discriminator: "kind", identity: "book" },
) {}
export class Novel extends Book.subclass({ identity: "novel" }, { plot: t.text() }) {}
export class Atlas extends Book.subclass({ identity: "atlas", table: "atlases" }, { maps: t.integer() }) {}
export class Tag extends registry.model("tags", { id, name: t.text() }) {}

export const bookTags = registry.catalog.table("book_tags", {
  book_id: t.integer().primaryKey().references("books.id"),
  tag_id: t.integer().primaryKey().references("tags.id"),
});
export const BookTag = registry.map(bookTags);
export const MappedPoint = registry.map(
  Point,
  registry.catalog.table("points", { id, x: t.integer(), y: t.integer() }),
);

export const strict = new a.Registry({ relationships: "strict" });
export const keyed = strict.abstract({ id });
export class Shelf extends keyed.model("shelves", { boxes: () => a.hasMany(Box) }) {}
export class Box extends strict.model("boxes", {
  id,
  shelfId: t.integer().references("shelves.id"),
  shelf: () => a.belongsTo(Shelf),
}) {}
export const shelves = (session: a.Session) => session.query(Shelf).load({ boxes: { shelf: true } });
export const shelf = (session: a.Session) => shelves(session).one();
export const plainShelves = (session: a.Session) => shelves(session).plain();
export const shelfPage = (session: a.Session) => plainShelves(session).page({ first: 1, total: true });
export const filled = (one: Shelf) => one.$load({ boxes: true });
export const withBooks = (session: a.Session) => session.query(Author).load({ books: true });

export const engine = a.createEngine("sqlite://");
export const sessions = a.sessionFactory(engine);
export const current = scopedSession(sessions);
export class Label extends activeRecord(current, registry.model("labels", { id })) {}
export const labels = () => Label.query();
export const database = () => soup(engine);

export const columns = Author.c;
export const table = Author.table;
export const other = a.aliased(Author);
export const anyBook = a.withPolymorphic(Book, "*");
export const loaded = a.selectInLoad(Author.c.books);
export const names = a.select({ name: Author.c.name, books: a.count() });
export const subquery = names.subquery();
export const cte = a.select(Author.c.id, Author.c.name).cte("named");
export const adding = a.insert(bookTags).values({ book_id: 1, tag_id: 1 }).returning(bookTags.c.book_id);
export const renaming = a.update(Author).set({ name: "x" });
export const authors = (session: a.Session) => session.query(Author).options(loaded);
export const pairs = (session: a.Session) => session.query(Author, Book.c.id).all();
export const rows = () => engine.execute(names);
export const drafts = (author: Author) => author.drafts;
export const json = (author: Author) => author.toJSON();
export const state = (author: Author) => a.inspect(author);
export const tables = () => a.inspect(engine).describeTable("authors");
export const outer = (session: a.Session) => session.query(Author, Book).outerJoin(Author.c.books);
export const mappings = async () => (await rows()).mappings().all();

export const secret = t.text().hidden();
export class Account extends registry.model("accounts", {
  id,
  secret,
  balance: t.decimal(8, 2),
  seen: t.timestamp(),
}) {}
export const newAccount = a.insertSchema(Account, { omit: ["secret"] });
export const authorChanges = a.updateSchema(Author);
export const checked = (body: unknown) => newAccount["~standard"].validate(body);
export const shown = (json: a.InferJson<typeof Author>) => json.books;
export const joined = (session: a.Session) => session.query(Author).join(Author.c.books);
export const removing = a.deleteFrom(Author).filterBy({ name: "x" });
