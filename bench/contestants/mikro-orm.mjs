// The one unit-of-work peer: managed entities and flush() throughout, with autoflush off.
import { FLAT } from "../schema.mjs";

export const databases = ["sqlite", "pg", "mysql"];
export const modules = (db) => [`@mikro-orm/${{ sqlite: "better-sqlite", pg: "postgresql", mysql: "mysql" }[db]}`];

class Author {}
class Book {}
class Review {}

export async function open(db, url, library) {
  const { EntitySchema, FlushMode, MikroORM } = library ?? (await import(modules(db)[0]));
  const types = { text: "string", int: "number", bool: "boolean", time: "Date" };
  const flat = new Map(FLAT.map((table) => [table, { [table.name]: class {} }[table.name]]));
  const id = { type: "number", primary: true };
  const entities = [
    new EntitySchema({
      class: Author,
      properties: {
        id,
        name: { type: "string" },
        email: { type: "string" },
        age: { type: "number" },
        active: { type: "boolean" },
        createdAt: { type: "Date", length: 3 },
        books: { kind: "1:m", entity: () => Book, mappedBy: "author" },
      },
    }),
    new EntitySchema({
      class: Book,
      properties: {
        id,
        author: { kind: "m:1", entity: () => Author },
        title: { type: "string" },
        price: { type: "decimal", precision: 10, scale: 2 },
        pages: { type: "number" },
        reviews: { kind: "1:m", entity: () => Review, mappedBy: "book" },
      },
    }),
    new EntitySchema({
      class: Review,
      properties: {
        id,
        book: { kind: "m:1", entity: () => Book },
        stars: { type: "number" },
        body: { type: "string" },
      },
    }),
    ...FLAT.map((table) => {
      const columns = Object.fromEntries(table.columns.map(({ name, kind }) => [name, { type: types[kind] }]));
      return new EntitySchema({ class: flat.get(table), properties: { id, ...columns } });
    }),
  ];
  const orm = await MikroORM.init({
    entities,
    flushMode: FlushMode.COMMIT,
    ...(db === "sqlite" ? { dbName: url } : { clientUrl: url }),
  });
  const tx = async (f) => {
    // not transactional(), which also merges every entity into the parent context
    const em = orm.em.fork();
    await em.begin();
    try {
      const r = await f(em);
      await em.commit();
      return r;
    } catch (e) {
      await em.rollback();
      throw e;
    }
  };
  const insert = (rows) => tx((em) => rows.map((r) => em.create(Author, r)));
  return {
    page: (afterId) =>
      orm.em
        .fork()
        .find(
          Book,
          { id: { $gt: afterId } },
          { populate: ["author", "reviews"], strategy: "balanced", orderBy: { id: "asc" }, limit: 20 },
        ),
    edit: (id, review) =>
      tx(async (em) => {
        const book = await em.findOne(Book, id);
        book.pages++;
        em.create(Review, { book, ...review });
      }),
    readAll: (table) => orm.em.fork().findAll(flat.get(table)),
    load: () => orm.em.fork().findAll(Author),
    async hold() {
      const session = orm.em.fork();
      return { session, authors: await session.findAll(Author) };
    },
    get: (ids) =>
      tx(async (em) => {
        const out = [];
        for (const id of ids) out.push(await em.findOne(Author, id));
        return out;
      }),
    query: (filters) =>
      tx(async (em) => {
        const out = [];
        for (const f of filters)
          out.push(
            await em.find(
              Author,
              { id: { $gt: f.afterId }, age: { $gte: f.minAge } },
              { orderBy: { id: "asc" }, limit: 10 },
            ),
          );
        return out;
      }),
    graph: (max) => orm.em.fork().find(Author, { id: { $lte: max } }, { populate: ["books"], strategy: "select-in" }),
    insert,
    insertGraph: insert,
    update: (change) =>
      tx(async (em) => {
        const all = await em.findAll(Author);
        all.forEach(change);
        return all;
      }),
    idleFlush: (body) =>
      tx(async (em) => {
        const all = await em.findAll(Author);
        await body(all, () => em.flush());
        return all;
      }),
  };
}
