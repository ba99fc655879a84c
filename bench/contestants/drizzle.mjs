// Prepared statement for get, relational query for graph, CASE batches for update.
import { and, eq, gt, gte, inArray, lte, relations, sql } from "drizzle-orm";
import { FLAT, POOL, chunks } from "../schema.mjs";
import { attach, booksOf, withReviews } from "./raw.mjs";

export const databases = ["sqlite", "pg", "mysql"];
export const modules = (db) => [
  "drizzle-orm",
  `drizzle-orm/${db}-core`,
  `drizzle-orm/${{ sqlite: "better-sqlite3", pg: "node-postgres", mysql: "mysql2" }[db]}`,
];

export async function open(db, url) {
  const [, c, { drizzle }] = await Promise.all(modules(db).map((m) => import(m)));
  const lite = db === "sqlite",
    table = c[`${db}Table`],
    int = c.integer ?? c.int;
  const id = () => (lite ? int() : db === "pg" ? c.serial() : int().autoincrement()).primaryKey();
  const string = () => (lite ? c.text() : c.varchar({ length: 100 }));
  const bool = () => (lite ? int({ mode: "boolean" }) : c.boolean());
  const time = (name) =>
    lite
      ? int(name, { mode: "timestamp_ms" })
      : db === "pg"
        ? c.timestamp(name, { withTimezone: true })
        : c.datetime(name, { fsp: 3 });
  const types = { text: string, int, bool, time };
  const flat = new Map(
    FLAT.map((each) => {
      const columns = Object.fromEntries(each.columns.map(({ name, kind }) => [name, types[kind](name)]));
      return [each, table(each.name, { id: id(), ...columns })];
    }),
  );
  const review = table("review", { id: id(), bookId: int("book_id"), stars: int(), body: string() });
  const author = table("author", {
    id: id(),
    name: string(),
    email: string(),
    age: int(),
    active: bool(),
    createdAt: time("created_at"),
  });
  const book = table("book", {
    id: id(),
    authorId: int("author_id"),
    title: string(),
    price: (c.numeric ?? c.decimal)(),
    pages: int(),
  });
  const schema = {
    author,
    book,
    authorRelations: relations(author, ({ many }) => ({ books: many(book) })),
    bookRelations: relations(book, ({ one }) => ({
      author: one(author, { fields: [book.authorId], references: [author.id] }),
    })),
  };
  const connection = {
    sqlite: url,
    pg: { connectionString: url, max: POOL, idleTimeoutMillis: 0 },
    mysql: { uri: url, trace: false, connectionLimit: POOL },
  }[db];
  const d = drizzle({ connection, schema, mode: "default" });
  // Drizzle's better-sqlite3 transactions take only synchronous callbacks.
  const tx = !lite
    ? (f) => d.transaction(f)
    : async (f) => {
        d.run(sql`begin`);
        try {
          const r = await f(d);
          d.run(sql`commit`);
          return r;
        } catch (e) {
          d.run(sql`rollback`);
          throw e;
        }
      };
  const insert = async (t, into, rows) => {
    for (const part of chunks(rows, 1000)) {
      const q = t.insert(into).values(part);
      (await (db === "mysql" ? q.$returningId() : q.returning({ id: into.id }))).forEach((r, i) => {
        part[i].id = r.id;
      });
    }
    return rows;
  };
  return {
    async page(afterId) {
      const joined = d.select().from(book).innerJoin(author, eq(author.id, book.authorId));
      const rows = await joined.where(gt(book.id, afterId)).orderBy(book.id).limit(20);
      const books = rows.map((r) => ({ ...r.book, author: r.author }));
      return withReviews(
        books,
        await d
          .select()
          .from(review)
          .where(
            inArray(
              review.bookId,
              books.map((b) => b.id),
            ),
          ),
      );
    },
    edit: (bookId, values) =>
      tx(async (t) => {
        const [{ pages }] = await t.select().from(book).where(eq(book.id, bookId));
        await t
          .update(book)
          .set({ pages: pages + 1 })
          .where(eq(book.id, bookId));
        await insert(t, review, [{ bookId, ...values }]);
      }),
    readAll: (each) => d.select().from(flat.get(each)),
    load: () => d.select().from(author),
    get: (ids) =>
      tx(async (t) => {
        const q = t
            .select()
            .from(author)
            .where(eq(author.id, sql.placeholder("id")))
            .prepare("get_author"),
          out = [];
        for (const id of ids) out.push(lite ? q.get({ id }) : (await q.execute({ id }))[0]);
        return out;
      }),
    query: (filters) =>
      tx(async (t) => {
        const out = [];
        for (const f of filters)
          out.push(
            await t
              .select()
              .from(author)
              .where(and(gt(author.id, f.afterId), gte(author.age, f.minAge)))
              .orderBy(author.id)
              .limit(10),
          );
        return out;
      }),
    graph:
      db === "mysql" // relational queries need LATERAL, which MariaDB lacks
        ? async (max) =>
            attach(
              await d.select().from(author).where(lte(author.id, max)),
              await d.select().from(book).where(lte(book.authorId, max)),
            )
        : (max) => d.query.author.findMany({ where: lte(author.id, max), with: { books: true } }),
    insert: (rows) => tx((t) => insert(t, author, rows)),
    insertGraph: (rows) =>
      tx(async (t) => {
        const saved = await insert(
          t,
          author,
          rows.map(({ books, ...a }) => a),
        );
        saved.forEach((a, i) => {
          rows[i].id = a.id;
        });
        await insert(t, book, booksOf(rows));
        return rows;
      }),
    update: (change) =>
      tx(async (t) => {
        const all = await t.select().from(author);
        all.forEach(change);
        for (const part of chunks(all, 250)) {
          const age = sql`case id ${sql.join(
            part.map((a) => sql`when ${a.id} then ${a.age}`),
            sql.raw(" "),
          )} else age end`;
          await t
            .update(author)
            .set({ age })
            .where(
              inArray(
                author.id,
                part.map((a) => a.id),
              ),
            );
        }
        return all;
      }),
  };
}
