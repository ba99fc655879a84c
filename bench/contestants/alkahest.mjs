// Default settings throughout: tracked objects, autoflush on, and every query built anew.
import { FLAT } from "../schema.mjs";

export const databases = ["sqlite", "pg", "mysql"];
export const modules = () => ["alkahest"];

export function connect({ belongsTo, createEngine, hasMany, Registry, t }, db, url) {
  const registry = new Registry({ naming: "snake_case" });

  class Author extends registry.model("author", {
    id: t.integer().primaryKey().generated(),
    name: t.varchar(100),
    email: t.varchar(100),
    age: t.integer(),
    active: t.boolean(),
    createdAt: t.timestamp({ timezone: true, storage: "epochMilliseconds" }),
    books: () => hasMany(Book, { inverse: "author", cascade: "all, delete-orphan" }),
  }) {}

  class Book extends registry.model("book", {
    id: t.integer().primaryKey().generated(),
    authorId: t.integer().references("author.id"),
    title: t.varchar(100),
    price: t.decimal(10, 2),
    pages: t.integer(),
    author: () => belongsTo(Author, { inverse: "books" }),
    reviews: () => hasMany(Review),
  }) {}

  class Review extends registry.model("review", {
    id: t.integer().primaryKey().generated(),
    bookId: t.integer().references("book.id"),
    stars: t.integer(),
    body: t.varchar(100),
  }) {}

  const time = t.timestamp({ timezone: true, storage: "epochMilliseconds" });
  const types = { text: t.varchar(100), int: t.integer(), bool: t.boolean(), time };
  const flat = new Map(
    FLAT.map((table) => {
      const columns = Object.fromEntries(table.columns.map(({ name, kind }) => [name, types[kind]]));
      return [table, class extends registry.model(table.name, { id: t.integer().primaryKey(), ...columns }) {}];
    }),
  );

  return { Author, Book, Review, flat, engine: createEngine(db === "sqlite" ? `sqlite:///${url}` : url) };
}

/** `read` is applied to each query whose objects are only read. */
export async function open(db, url, library = "alkahest", read = (query) => query) {
  const alkahest = await import(library);
  const { joinedLoad, selectInLoad, Session } = alkahest;
  const { Author, Book, Review, flat, engine } = connect(alkahest, db, url);
  const inSession = async (work) => {
    const session = new Session(engine);
    try {
      return await work(session);
    } finally {
      await session.close();
    }
  };
  const inTransaction = (work) => inSession((session) => session.transaction(work));

  return {
    page: (afterId) =>
      inSession((session) => {
        const books = session.query(Book).filter(Book.c.id.gt(afterId)).orderBy(Book.c.id).limit(20);
        return read(books.options(joinedLoad(Book.c.author), selectInLoad(Book.c.reviews))).all();
      }),
    edit: (id, review) =>
      inSession(async (session) => {
        (await session.get(Book, id)).pages++;
        session.add(new Review({ bookId: id, ...review }));
        await session.commit();
      }),
    readAll: (table) => inSession((session) => read(session.query(flat.get(table))).all()),
    touch: (table) =>
      inSession(async (session) => {
        const Model = flat.get(table);
        const object = await session.get(Model, 1);
        object[table.columns[0].name]++;
        session.add(new Model({ ...object, id: 0 }));
        await session.flush();
      }),
    load: () => inSession((session) => read(session.query(Author)).all()),
    async hold() {
      const session = new Session(engine);
      return { session, authors: await session.transaction(() => session.query(Author).all()) };
    },
    get: (ids) =>
      inTransaction(async (session) => {
        const found = [];
        for (const id of ids) found.push(await session.get(Author, id));
        return found;
      }),
    query: (filters) =>
      inTransaction(async (session) => {
        const pages = [];
        for (const { afterId, minAge } of filters) {
          const query = session.query(Author).filter(Author.c.id.gt(afterId), Author.c.age.ge(minAge));
          pages.push(await query.orderBy(Author.c.id).limit(10).all());
        }
        return pages;
      }),
    graph: (maxId) =>
      inSession((session) =>
        read(session.query(Author).filter(Author.c.id.le(maxId)).options(selectInLoad(Author.c.books))).all(),
      ),
    insert: (rows) => inTransaction((session) => rows.map((row) => session.add(new Author(row)))),
    insertGraph: (rows) =>
      inTransaction((session) =>
        rows.map((row) => session.add(new Author({ ...row, books: row.books.map((book) => new Book(book)) }))),
      ),
    update: (change) =>
      inTransaction(async (session) => {
        const all = await session.query(Author).all();
        all.forEach(change);
        return all;
      }),
    idleFlush: (body) =>
      inTransaction(async (session) => {
        const all = await session.query(Author).all();
        await body(all, () => session.flush());
        return all;
      }),
  };
}
