// Kysely maps nothing: Date and boolean conversion and grouping of books are by hand.
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect, sql } from "kysely";
import { POOL, chunks } from "../schema.mjs";
import { attach, booksOf, rowMapper, withReviews } from "./raw.mjs";

export const databases = ["sqlite", "pg", "mysql"];
export const modules = () => ["kysely"];

export async function open(db, url) {
  const k = new Kysely({
    dialect:
      db === "sqlite"
        ? new SqliteDialect({ database: new (await import("better-sqlite3")).default(url) })
        : db === "pg"
          ? new PostgresDialect({
              pool: new (await import("pg")).default.Pool({ connectionString: url, max: POOL, idleTimeoutMillis: 0 }),
            })
          : new MysqlDialect({
              pool: (await import("mysql2")).default.createPool({ uri: url, connectionLimit: POOL }),
            }),
  });
  const lite = db === "sqlite";
  const toAuthor = (r) => ({
    id: r.id,
    name: r.name,
    email: r.email,
    age: r.age,
    active: !!r.active,
    createdAt: lite ? new Date(r.created_at) : r.created_at,
  });
  const authorRow = (a) => ({
    name: a.name,
    email: a.email,
    age: a.age,
    active: lite ? +a.active : a.active,
    created_at: lite ? a.createdAt.getTime() : a.createdAt,
  });
  const bookRow = (b) => ({ author_id: b.authorId, title: b.title, price: b.price, pages: b.pages });
  const tx = (f) => k.transaction().execute(f);
  const authors = (t) => t.selectFrom("author").selectAll();
  const insert = async (t, table, rows, toRow) => {
    for (const part of chunks(rows, 1000)) {
      const q = t.insertInto(table).values(part.map(toRow));
      if (db === "mysql") {
        let id = Number((await q.executeTakeFirst()).insertId);
        for (const r of part) r.id = id++;
      } else
        (await q.returning("id").execute()).forEach((r, i) => {
          part[i].id = r.id;
        });
    }
    return rows;
  };
  return {
    async page(afterId) {
      const rows = await k
        .selectFrom("book as b")
        .innerJoin("author as a", "a.id", "b.author_id")
        .select(["a.id", "a.name", "a.email", "a.age", "a.active", "a.created_at"])
        .select(["b.id as bookId", "b.title", "b.price", "b.pages"])
        .where("b.id", ">", afterId)
        .orderBy("b.id")
        .limit(20)
        .execute();
      const books = rows.map((r) => ({
        id: r.bookId,
        authorId: r.id,
        title: r.title,
        price: r.price,
        pages: r.pages,
        author: toAuthor(r),
      }));
      const reviews = k.selectFrom("review").select(["id", "book_id as bookId", "stars", "body"]);
      return withReviews(
        books,
        await reviews
          .where(
            "book_id",
            "in",
            books.map((b) => b.id),
          )
          .execute(),
      );
    },
    edit: (id, review) =>
      tx(async (t) => {
        const book = await t.selectFrom("book").selectAll().where("id", "=", id).executeTakeFirst();
        await t
          .updateTable("book")
          .set({ pages: book.pages + 1 })
          .where("id", "=", id)
          .execute();
        await insert(t, "review", [review], (r) => ({ book_id: id, ...r }));
      }),
    async readAll(table) {
      const rows = await k.selectFrom(table.name).selectAll().execute();
      return db === "pg" ? rows : rows.map(rowMapper(db, table, (name) => `r.${name}`));
    },
    load: async () => (await authors(k).execute()).map(toAuthor),
    get: (ids) =>
      tx(async (t) => {
        const out = [];
        for (const id of ids) out.push(toAuthor(await authors(t).where("id", "=", id).executeTakeFirst()));
        return out;
      }),
    query: (filters) =>
      tx(async (t) => {
        const out = [];
        for (const f of filters)
          out.push(
            (
              await authors(t)
                .where("id", ">", f.afterId)
                .where("age", ">=", f.minAge)
                .orderBy("id")
                .limit(10)
                .execute()
            ).map(toAuthor),
          );
        return out;
      }),
    graph: async (max) =>
      attach(
        (await authors(k).where("id", "<=", max).execute()).map(toAuthor),
        await k
          .selectFrom("book")
          .select(["id", "author_id as authorId", "title", "price", "pages"])
          .where("author_id", "<=", max)
          .execute(),
      ),
    insert: (rows) => tx((t) => insert(t, "author", rows, authorRow)),
    insertGraph: (rows) =>
      tx(async (t) => {
        await insert(t, "book", booksOf(await insert(t, "author", rows, authorRow)), bookRow);
        return rows;
      }),
    update: (change) =>
      tx(async (t) => {
        const all = (await authors(t).execute()).map(toAuthor);
        all.forEach(change);
        for (const part of chunks(all, 250)) {
          const age = sql`case id ${sql.join(
            part.map((a) => sql`when ${a.id} then ${a.age}`),
            sql` `,
          )} else age end`;
          await t
            .updateTable("author")
            .set({ age })
            .where(
              "id",
              "in",
              part.map((a) => a.id),
            )
            .execute();
        }
        return all;
      }),
  };
}
