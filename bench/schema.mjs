// Tables, test data, and the referee's own connection (resets and checks; never timed).
export const DRIVER = { sqlite: "better-sqlite3", pg: "pg", mysql: "mysql2/promise" };

/** The connections that each contestant may open. Only the workload "http" uses more than one. */
export const POOL = 10;

const TYPES = {
  sqlite: { pk: "integer primary key", time: "integer", money: "decimal" }, // epoch milliseconds
  pg: { pk: "serial primary key", time: "timestamptz(3)" },
  mysql: { pk: "int auto_increment primary key", time: "datetime(3)" },
};
const ddl = ({ pk, time, money = "decimal(10,2)" }) => [
  "drop table if exists review",
  "drop table if exists book",
  "drop table if exists author",
  `create table author (id ${pk}, name varchar(100) not null, email varchar(100) not null,
     age int not null, active boolean not null, created_at ${time} not null)`,
  `create table book (id ${pk}, author_id int not null, title varchar(100) not null,
     price ${money} not null, pages int not null, foreign key (author_id) references author (id))`,
  "create index book_author on book (author_id)",
  `create table review (id ${pk}, book_id int not null, stars int not null, body varchar(100) not null,
     foreign key (book_id) references book (id))`,
  "create index review_book on review (book_id)",
];

export const range = (n, f) => Array.from({ length: n }, (_, i) => f(i + 1));
export const chunks = (a, n) => range(Math.ceil(a.length / n), (i) => a.slice((i - 1) * n, i * n));
export const newAuthor = (i) => ({
  name: `Author ${i}`,
  email: `author${i}@example.com`,
  age: 20 + ((i * 7) % 50),
  active: i % 3 !== 0,
  createdAt: new Date(1.6e12 + i * 61001),
});
export const seeded = (i) => ({ id: i, ...newAuthor(i) });
export const newBook = (i) => ({
  title: `Book number ${i}`,
  price: (5 + (i % 4000) / 100).toFixed(2),
  pages: 100 + (i % 700),
});
export const newBooksOf = (author) => range(10, (j) => newBook((author - 1) * 10 + j));

export const newReview = (i) => ({ stars: 1 + (i % 5), body: `Review number ${i}` });
export const newReviewsOf = (book) => range(3, (j) => newReview((book - 1) * 3 + j));

const VALUES = {
  text: (n) => `Some text ${n}`,
  int: (n) => n,
  bool: (n) => n % 3 === 0,
  time: (n) => new Date(1.6e12 + n * 61001),
};

/** A table with no relationships. Each contestant declares its model from this description. */
function flat(name, size, kinds) {
  const columns = kinds.map((kind, i) => ({ name: `${name}c${i}`, kind }));
  const row = (id) => Object.fromEntries([["id", id], ...columns.map((c, i) => [c.name, VALUES[c.kind](id * 7 + i)])]);
  return { name, columns, rows: () => range(size, row) };
}

const MIXED = ["int", "text", "text", "int", "bool", "text", "int", "text", "time", "int"];
export const WIDE = flat("wide", 3000, [...MIXED, ...MIXED, ...MIXED]);
/** The rest of an application. Each contestant works on them first, so that no code has met only one model. */
export const OTHERS = range(24, (i) => flat(`other${i}`, 50, MIXED.slice(0, 2 + (i % 9))));
export const FLAT = [WIDE, ...OTHERS];

export async function referee(db, url) {
  const driver = (await import(DRIVER[db])).default;
  let run, close;
  if (db === "sqlite") {
    const c = new driver(url);
    c.pragma("journal_mode = wal");
    run = (sql) => {
      const s = c.prepare(sql);
      return s.reader ? s.all() : s.run();
    };
    close = () => c.close();
  } else if (db === "pg") {
    const c = new driver.Client(url);
    await c.connect();
    run = async (sql) => (await c.query(sql)).rows;
    close = () => c.end();
  } else {
    const c = await driver.createConnection({ uri: url, timezone: "Z" });
    run = async (sql) => (await c.query(sql))[0];
    close = () => c.end();
  }
  const time = (d) => (db === "sqlite" ? +d : `'${d.toISOString().slice(0, db === "pg" ? 24 : 23)}'`);
  const literal = (value) => (value instanceof Date ? time(value) : typeof value === "string" ? `'${value}'` : value);
  const types = { text: "varchar(100)", int: "int", bool: "boolean", time: TYPES[db].time };
  for (const { name, columns, rows } of FLAT) {
    await run(
      `create table ${name} (id ${TYPES[db].pk}, ${columns.map((c) => `${c.name} ${types[c.kind]} not null`)})`,
    );
    await run(`insert into ${name} values ${rows().map((row) => `(${Object.values(row).map(literal)})`)}`);
  }
  return {
    close,
    run,
    version: async () => (await run(db === "sqlite" ? "select sqlite_version() v" : "select version() v"))[0].v,
    // Fresh tables with `authors` authors, the first `withBooks` of which have 10 books. The first `reviewed` books have 3 reviews.
    async reset({ authors = 0, withBooks = 0, reviewed = 0 }) {
      for (const s of ddl(TYPES[db])) await run(s);
      if (authors)
        await run(
          "insert into author (name, email, age, active, created_at) values " +
            range(authors, newAuthor).map(
              (a) => `('${a.name}','${a.email}',${a.age},${a.active},${time(a.createdAt)})`,
            ),
        );
      if (withBooks)
        await run(
          "insert into book (author_id, title, price, pages) values " +
            range(withBooks, (i) => newBooksOf(i).map((b) => `(${i},'${b.title}',${b.price},${b.pages})`)),
        );
      if (reviewed)
        await run(
          "insert into review (book_id, stars, body) values " +
            range(reviewed, (i) => newReviewsOf(i).map((r) => `(${i},${r.stars},'${r.body}')`)),
        );
      if (authors && db !== "sqlite") await run(`analyze ${db === "pg" ? "" : "table"} author, book, review`);
      if (db === "sqlite") await run("pragma wal_checkpoint(truncate)");
    },
    // Everything stored, as authors with their books, and those with their reviews.
    async dump() {
      const byId = new Map(
        (await run("select * from author order by id")).map((a) => [
          a.id,
          { ...a, active: !!a.active, createdAt: new Date(a.created_at), books: [] },
        ]),
      );
      const books = new Map((await run("select * from book order by id")).map((b) => [b.id, { ...b, reviews: [] }]));
      for (const b of books.values()) byId.get(b.author_id).books.push(b);
      for (const r of await run("select * from review order by id")) books.get(r.book_id).reviews.push(r);
      return [...byId.values()];
    },
  };
}
