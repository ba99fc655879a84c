// Alkahest alone, at two sizes. Each case prepares in a transaction, is measured, and is then rolled back.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import * as alkahest from "alkahest";
import { connect } from "./contestants/alkahest.mjs";
import { newAuthor, newBook, range } from "./schema.mjs";

const { Session } = alkahest;
const { Author, Book, engine } = connect(alkahest, process.argv[2], process.env.BENCH_URL);

const firstAuthors = (session, count) => session.query(Author).filter(Author.c.id.le(count)).all();

/** Each gives the work to be measured, whose result must be `count`. */
const CASES = {
  load: (session, count) => async () => (await firstAuthors(session, count)).length,
  insert: (session, count) => async () => {
    const added = range(count, (i) => session.add(new Author(newAuthor(i))));
    await session.flush();
    return new Set(added.map(({ id }) => id)).size;
  },
  update: (session, count) => async () => {
    for (const author of await firstAuthors(session, count)) author.age += 100;
    await session.flush();
    return session.query(Author).filter(Author.c.id.le(count), Author.c.age.ge(100)).count();
  },
  async "cascading delete"(session, count) {
    const before = await session.query(Book).count();
    return async () => {
      for (const author of await firstAuthors(session, count / 10)) session.delete(author);
      return before - (await session.query(Book).count());
    };
  },
  rollback: (session, count) => async () => {
    const authors = await firstAuthors(session, count);
    for (const author of authors) author.age += 100;
    await session.flush();
    await session.rollback();
    return authors.filter(({ age }) => age < 100).length;
  },
  async append(session, count) {
    const books = await (await session.getOne(Author, 1)).$load("books");
    const before = books.length;
    return async () => {
      for (let i = 0; i < count; i++) books.push(new Book(newBook(i)));
      await session.flush();
      return books.filter(({ id }) => id !== null).length - before;
    };
  },
  // Each query finds ten more objects, whose dates are read, and flushes the change that was made before it.
  "autoflush loop": (session, count) => async () => {
    let dates = 0;
    for (let id = 1; id <= count; id += 10) {
      const page = await session
        .query(Author)
        .filter(Author.c.id.between(id, id + 9))
        .all();
      for (const { createdAt } of page) if (createdAt instanceof Date) dates++;
      page[0].age++;
    }
    return dates;
  },
};

async function heapUsed() {
  await sleep(1);
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Gives the time that a case takes, and what `observe` finds before its session is closed. */
async function perform(name, count, observe) {
  const session = new Session(engine);
  const work = await CASES[name](session, count);
  const start = performance.now();
  const result = await work();
  const time = performance.now() - start;
  assert.equal(result, count);
  const observed = await observe?.();
  await session.close();
  return { time, observed };
}

/** A forced collection slows down what follows it, so no run measures both. */
const MEASURES = {
  time: async ({ name, count }) => (await perform(name, count)).time,
  /** What the open session holds afterwards: the heap with it, less the heap without it. */
  memory: async ({ name, count }) => (await perform(name, count, heapUsed)).observed - (await heapUsed()),
  stream,
};

async function stream() {
  const session = new Session(engine);
  const start = performance.now();
  let [count, peak] = [0, 0];
  for await (const { createdAt } of await session.query(Author).stream()) {
    assert(createdAt instanceof Date);
    if (++count % 1000 === 0) peak = Math.max(peak, process.memoryUsage().heapUsed);
  }
  await session.close();
  return { count, peak, time: performance.now() - start };
}

process.on("disconnect", () => process.exit());
process.on("message", async (request) => process.send(await MEASURES[request.measure](request)));
process.send(Object.keys(CASES));
