// insert() in chunks rather than save() for new rows; save() for changed ones.
import { DataSource, EntitySchema, In, LessThanOrEqual } from "typeorm";
import { FLAT, chunks } from "../schema.mjs";
import { booksOf, withReviews } from "./raw.mjs";

export const databases = ["sqlite", "pg", "mysql"];
export const modules = () => ["typeorm"];

class Author {}
class Book {}

export async function open(db, url) {
  const id = { type: Number, primary: true, generated: true };
  const time = {
    sqlite: { type: "integer", transformer: { to: (d) => d?.getTime(), from: (n) => new Date(n) } },
    pg: { type: "timestamptz" },
    mysql: { type: "datetime", precision: 3 },
  }[db];
  const entities = [
    new EntitySchema({
      name: "Author",
      target: Author,
      tableName: "author",
      columns: {
        id,
        name: { type: String },
        email: { type: String },
        age: { type: Number },
        active: { type: Boolean },
        createdAt: { name: "created_at", ...time },
      },
      relations: { books: { type: "one-to-many", target: "Book", inverseSide: "author" } },
    }),
    new EntitySchema({
      name: "Book",
      target: Book,
      tableName: "book",
      columns: {
        id,
        authorId: { name: "author_id", type: Number },
        title: { type: String },
        price: { type: "decimal", precision: 10, scale: 2 },
        pages: { type: Number },
      },
      relations: {
        author: { type: "many-to-one", target: "Author", inverseSide: "books", joinColumn: { name: "author_id" } },
      },
    }),
    new EntitySchema({
      name: "review",
      columns: { id, bookId: { name: "book_id", type: Number }, stars: { type: Number }, body: { type: String } },
    }),
    ...FLAT.map(({ name, columns }) => {
      const types = { text: { type: String }, int: { type: Number }, bool: { type: Boolean }, time };
      return new EntitySchema({
        name,
        columns: { id, ...Object.fromEntries(columns.map((c) => [c.name, types[c.kind]])) },
      });
    }),
  ];
  const ds = await new DataSource({
    entities,
    ...{
      sqlite: { type: "better-sqlite3", database: url },
      pg: { type: "postgres", url, extra: { idleTimeoutMillis: 0 } },
      mysql: { type: "mariadb", url },
    }[db],
  }).initialize();
  const insert = async (m, entity, rows) => {
    for (const part of chunks(rows, 1000)) await m.insert(entity, part);
    return rows;
  };
  return {
    async page(afterId) {
      const m = ds.createEntityManager();
      const joined = m.createQueryBuilder(Book, "b").innerJoinAndSelect("b.author", "a");
      const books = await joined.where("b.id > :afterId", { afterId }).orderBy("b.id").limit(20).getMany();
      return withReviews(books, await m.findBy("review", { bookId: In(books.map((b) => b.id)) }));
    },
    edit: (bookId, review) =>
      ds.transaction(async (m) => {
        const { pages } = await m.findOneBy(Book, { id: bookId });
        await m.update(Book, bookId, { pages: pages + 1 });
        await m.insert("review", { bookId, ...review });
      }),
    readAll: ({ name }) => ds.createEntityManager().find(name),
    load: () => ds.createEntityManager().find(Author),
    get: (ids) =>
      ds.transaction(async (m) => {
        const out = [];
        for (const id of ids) out.push(await m.findOneBy(Author, { id }));
        return out;
      }),
    query: (filters) =>
      ds.transaction(async (m) => {
        const out = [];
        for (const f of filters)
          out.push(
            await m
              .createQueryBuilder(Author, "a")
              .where("a.id > :afterId and a.age >= :minAge", f)
              .orderBy("a.id")
              .limit(10)
              .getMany(),
          );
        return out;
      }),
    graph: (max) =>
      ds.createEntityManager().find(Author, { where: { id: LessThanOrEqual(max) }, relations: { books: true } }),
    insert: (rows) => ds.transaction((m) => insert(m, Author, rows)),
    insertGraph: (rows) =>
      ds.transaction(async (m) => {
        await insert(m, Book, booksOf(await insert(m, Author, rows)));
        return rows;
      }),
    update: (change) =>
      ds.transaction(async (m) => {
        const all = await m.find(Author);
        all.forEach(change);
        return m.save(all, { chunk: 250, reload: false });
      }),
  };
}
