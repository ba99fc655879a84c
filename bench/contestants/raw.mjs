// The baseline: hand-written driver code. Every contestant exports the same three things:
//   databases     which of 'sqlite', 'pg', 'mysql' it runs on
//   modules(db)   what a user imports (timed cold, after the driver)
//   open(db, url) an object with the methods below; each call must use a fresh session
// Authors are { id, name, email, age, active: boolean, createdAt: Date }, with an iterable `books`
// of { id, title, price, pages } in the graph workloads.
//   page(afterId)       the next 20 books by id, each with its `author` and its `reviews` of { id, stars, body }
//   edit(id, review)    in one transaction: read the book, add one to its pages, store a review of it
//   readAll(table)      every row of one of schema.mjs's FLAT tables
//   touch(table)        optional: a small write to one of those, to warm up the code that writes
//   load()              all authors
//   get(ids)            one lookup per id, in one transaction
//   query(filters)      one array per { afterId, minAge }, each query built anew, in one transaction
//   graph(maxId)        authors with id <= maxId, with books
//   insert(rows), insertGraph(rows)   store them in order, in one transaction; return them with ids
//   update(change)      load all, change(author) on each, save; return them
//   idleFlush(body)     optional: in a transaction load all, await body(all, flush), commit; return all
//   hold()              optional: { authors, session } for the memory figure; the default is load()
import { DRIVER, POOL, chunks, range } from "../schema.mjs";

export const databases = ["sqlite", "pg", "mysql"];
export const modules = () => [];

const AUTHORS = "select id, name, email, age, active, created_at from author";
const BOOKS = "select id, author_id, title, price, pages from book";
const NEW_AUTHORS = "insert into author (name, email, age, active, created_at)";
const NEW_BOOKS = "insert into book (author_id, title, price, pages)";
const PAGE_OF_BOOKS = `select a.id, a.name, a.email, a.age, a.active, a.created_at, b.id, b.title, b.price, b.pages
  from book b join author a on a.id = b.author_id`;
const REVIEWS = "select id, book_id, stars, body from review";
const NEW_REVIEW = "insert into review (book_id, stars, body)";
const toReview = (r) => ({ id: r[0], bookId: r[1], stars: r[2], body: r[3] });
const toShown = (toAuthor) => (r) => ({
  id: r[6],
  authorId: r[0],
  title: r[7],
  price: r[8],
  pages: r[9],
  author: toAuthor(r),
});
const toBook = (r) => ({ id: r[0], authorId: r[1], title: r[2], price: r[3], pages: r[4] });
const values = (width, n) =>
  Array(n)
    .fill(`(${Array(width).fill("?")})`)
    .join();
const authorParams = (rows, time) => {
  const p = [];
  for (const a of rows) p.push(a.name, a.email, a.age, +a.active, time(a.createdAt));
  return p;
};
const bookParams = (rows) => {
  const p = [];
  for (const b of rows) p.push(b.authorId, b.title, b.price, b.pages);
  return p;
};

export function attach(authors, books) {
  const byId = new Map();
  for (const a of authors) byId.set(a.id, (a.books = []));
  for (const b of books) byId.get(b.authorId).push(b);
  return authors;
}
export function withReviews(books, reviews) {
  const byId = new Map();
  for (const b of books) byId.set(b.id, (b.reviews = []));
  for (const r of reviews) byId.get(r.bookId).push(r);
  return books;
}

const mappers = new Map();

/** The literal that one would write by hand for a flat table. `cell` gives the code that reads a column of `r`. */
export function rowMapper(db, table, cell = (_name, i) => `r[${i}]`) {
  if (!mappers.has(table)) {
    const fields = [{ name: "id" }, ...table.columns].map(({ name, kind }, i) => {
      if (kind === "bool" && db !== "pg") return `${name}: ${cell(name, i)} === 1`;
      return kind === "time" && db === "sqlite" ? `${name}: new Date(${cell(name, i)})` : `${name}: ${cell(name, i)}`;
    });
    mappers.set(table, new Function("r", `return { ${fields} };`));
  }
  return mappers.get(table);
}

export function booksOf(authors) {
  const books = [];
  for (const a of authors)
    for (const b of a.books) {
      b.authorId = a.id;
      books.push(b);
    }
  return books;
}

function sqlite(Database, url) {
  const c = new Database(url),
    cache = new Map();
  const prepare = (sql) => {
    let s = cache.get(sql);
    if (!s) {
      cache.set(sql, (s = c.prepare(sql)));
      if (s.reader) s.raw();
    }
    return s;
  };
  const toAuthor = (r) => ({
    id: r[0],
    name: r[1],
    email: r[2],
    age: r[3],
    active: r[4] === 1,
    createdAt: new Date(r[5]),
  });
  const tx = (f) => c.transaction(f)();
  const load = () => prepare(AUTHORS).all().map(toAuthor);
  const insert = (head, width, rows, params) => {
    // the row counts are multiples of 100
    const s = prepare(`${head} values ${values(width, 100)}`);
    for (const part of chunks(rows, 100)) {
      let id = s.run(params(part)).lastInsertRowid - part.length;
      for (const r of part) r.id = ++id;
    }
    return rows;
  };
  const insertAuthors = (rows) => insert(NEW_AUTHORS, 5, rows, (p) => authorParams(p, (d) => d.getTime()));
  const SET_AGE = "update author set age = ? where id = ?";
  const edit = c.transaction((id, { stars, body }) => {
    const book = toBook(prepare(`${BOOKS} where id = ?`).get(id));
    prepare("update book set pages = ? where id = ?").run(book.pages + 1, id);
    prepare(`${NEW_REVIEW} values (?, ?, ?)`).run(id, stars, body);
  });
  return {
    page(afterId) {
      const books = prepare(`${PAGE_OF_BOOKS} where b.id > ? order by b.id limit 20`)
        .all(afterId)
        .map(toShown(toAuthor));
      const reviews = prepare(`${REVIEWS} where book_id in ${values(books.length, 1)}`).all(books.map((b) => b.id));
      return withReviews(books, reviews.map(toReview));
    },
    edit,
    readAll: (table) => prepare(`select * from ${table.name}`).all().map(rowMapper("sqlite", table)),
    load,
    get: (ids) =>
      tx(() => {
        const s = prepare(`${AUTHORS} where id = ?`);
        return ids.map((id) => toAuthor(s.get(id)));
      }),
    query: (filters) =>
      tx(() => {
        const s = prepare(`${AUTHORS} where id > ? and age >= ? order by id limit 10`);
        return filters.map((f) => s.all(f.afterId, f.minAge).map(toAuthor));
      }),
    graph: (max) =>
      attach(
        prepare(`${AUTHORS} where id <= ?`).all(max).map(toAuthor),
        prepare(`${BOOKS} where author_id <= ?`).all(max).map(toBook),
      ),
    insert: (rows) => tx(() => insertAuthors(rows)),
    insertGraph: (rows) =>
      tx(() => {
        insert(NEW_BOOKS, 4, booksOf(insertAuthors(rows)), bookParams);
        return rows;
      }),
    update: (change) =>
      tx(() => {
        const all = load(),
          s = prepare(SET_AGE);
        for (const a of all) {
          change(a);
          s.run(a.age, a.id);
        }
        return all;
      }),
    async idleFlush(body) {
      c.exec("begin");
      const all = load(),
        s = prepare(SET_AGE);
      await body(all, (a) => s.run(a.age, a.id));
      c.exec("commit");
      return all;
    },
  };
}

async function postgres(pg, url) {
  pg.types.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (s) => new Date(s));
  const c = new pg.Client(url),
    names = new Map();
  await c.connect();
  const pool = new pg.Pool({ connectionString: url, max: POOL, idleTimeoutMillis: 0 });
  const all = async (text, values, on = c) => {
    if (!names.has(text)) names.set(text, `s${names.size}`);
    return (await on.query({ name: names.get(text), text, values, rowMode: "array" })).rows;
  };
  const insert = async (sql, rows, columns) => {
    (
      await all(
        `${sql} returning id`,
        columns.map((f) => rows.map(f)),
      )
    ).forEach((r, i) => {
      rows[i].id = r[0];
    });
    return rows;
  };
  return server({
    db: "pg",
    all,
    pool,
    mark: (i) => `$${i}`,
    exec: (sql) => c.query(sql),
    toAuthor: (r) => ({ id: r[0], name: r[1], email: r[2], age: r[3], active: r[4], createdAt: r[5] }),
    insertAuthors: (rows) =>
      insert(
        `${NEW_AUTHORS} select * from unnest($1::text[], $2::text[], $3::int[], $4::bool[], $5::timestamptz[])`,
        rows,
        [(a) => a.name, (a) => a.email, (a) => a.age, (a) => a.active, (a) => a.createdAt.toISOString()],
      ),
    insertBooks: (rows) =>
      insert(`${NEW_BOOKS} select * from unnest($1::int[], $2::text[], $3::numeric[], $4::int[])`, rows, [
        (b) => b.authorId,
        (b) => b.title,
        (b) => b.price,
        (b) => b.pages,
      ]),
    saveAges: (rows) =>
      all("update author set age = v.age from unnest($1::int[], $2::int[]) v (id, age) where author.id = v.id", [
        rows.map((a) => a.id),
        rows.map((a) => a.age),
      ]),
  });
}

async function mysql(mysql2, url) {
  const c = await mysql2.createConnection({ uri: url, rowsAsArray: true, trace: false });
  const pool = mysql2.createPool({ uri: url, rowsAsArray: true, trace: false, connectionLimit: POOL });
  const all = async (sql, params, on = c) => (await on.execute(sql, params))[0];
  const insert = async (head, width, rows, params) => {
    // the row counts are multiples of 1,000
    const sql = `${head} values ${values(width, 1000)}`;
    for (const part of chunks(rows, 1000)) {
      let id = (await all(sql, params(part))).insertId;
      for (const r of part) r.id = id++;
    }
    return rows;
  };
  return server({
    db: "mysql",
    all,
    pool,
    mark: () => "?",
    exec: (sql) => c.query(sql),
    toAuthor: (r) => ({ id: r[0], name: r[1], email: r[2], age: r[3], active: r[4] === 1, createdAt: r[5] }),
    insertAuthors: (rows) => insert(NEW_AUTHORS, 5, rows, (p) => authorParams(p, (d) => d)),
    insertBooks: (rows) => insert(NEW_BOOKS, 4, rows, bookParams),
    saveAges: (rows) =>
      all(
        `update json_table(?, '$[*]' columns (id int path '$[0]', age int path '$[1]')) v
      straight_join author on author.id = v.id set author.age = v.age`,
        [JSON.stringify(rows.map((a) => [a.id, a.age]))],
      ),
  });
}

function server({ db, all, pool, exec, mark, toAuthor, insertAuthors, insertBooks, saveAges }) {
  const [p1, p2, p3] = range(3, mark);
  const tx = async (f) => {
    await exec("begin");
    try {
      const r = await f();
      await exec("commit");
      return r;
    } catch (e) {
      await exec("rollback");
      throw e;
    }
  };
  const load = async () => (await all(AUTHORS)).map(toAuthor);
  const GET = `${AUTHORS} where id = ${p1}`,
    PAGE = `${AUTHORS} where id > ${p1} and age >= ${p2} order by id limit 10`;
  const SET_AGE = `update author set age = ${p1} where id = ${p2}`;
  return {
    async page(afterId) {
      const rows = await all(`${PAGE_OF_BOOKS} where b.id > ${p1} order by b.id limit 20`, [afterId], pool);
      const books = rows.map(toShown(toAuthor));
      const reviews = await all(
        `${REVIEWS} where book_id in (${range(books.length, mark)})`,
        books.map((b) => b.id),
        pool,
      );
      return withReviews(books, reviews.map(toReview));
    },
    edit: (id, { stars, body }) =>
      tx(async () => {
        const book = toBook((await all(`${BOOKS} where id = ${p1}`, [id]))[0]);
        await all(`update book set pages = ${p1} where id = ${p2}`, [book.pages + 1, id]);
        await all(`${NEW_REVIEW} values (${p1}, ${p2}, ${p3})${db === "pg" ? " returning id" : ""}`, [id, stars, body]);
      }),
    readAll: async (table) => (await all(`select * from ${table.name}`)).map(rowMapper(db, table)),
    load,
    get: (ids) =>
      tx(async () => {
        const out = [];
        for (const id of ids) out.push(toAuthor((await all(GET, [id]))[0]));
        return out;
      }),
    query: (filters) =>
      tx(async () => {
        const out = [];
        for (const f of filters) out.push((await all(PAGE, [f.afterId, f.minAge])).map(toAuthor));
        return out;
      }),
    graph: async (max) =>
      attach(
        (await all(`${AUTHORS} where id <= ${p1}`, [max])).map(toAuthor),
        (await all(`${BOOKS} where author_id <= ${p1}`, [max])).map(toBook),
      ),
    insert: (rows) => tx(() => insertAuthors(rows)),
    insertGraph: (rows) =>
      tx(async () => {
        await insertBooks(booksOf(await insertAuthors(rows)));
        return rows;
      }),
    update: (change) =>
      tx(async () => {
        const rows = await load();
        rows.forEach(change);
        await saveAges(rows);
        return rows;
      }),
    idleFlush: (body) =>
      tx(async () => {
        const rows = await load();
        await body(rows, (a) => all(SET_AGE, [a.age, a.id]));
        return rows;
      }),
  };
}

export const open = async (db, url) => ({ sqlite, pg: postgres, mysql })[db]((await import(DRIVER[db])).default, url);
