// What the compiler infers is checked by scripts/inference.test.ts. Running this checks that the values agree with it.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  aliased,
  createEngine,
  hasMany,
  Query,
  Registry,
  Session,
  t,
  type Loaded,
  type Page,
  type Plain,
  type RegistryOptions,
} from "../index.js";
import { Author } from "./loaded-types/author.test-helpers.js";
import { Book, Novel, Review } from "./loaded-types/book.test-helpers.js";
import { registry } from "./loaded-types/registry.test-helpers.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typed<T>()(value)` compiles only if the value's type is exactly `T`. */
function typed<Expected>() {
  return <Actual>(value: Actual & (Same<Actual, Expected> extends true ? unknown : never)): Actual => value;
}

async function withBooks(work: (session: Session) => Promise<void>): Promise<void> {
  const engine = createEngine("sqlite://");
  registry.add(Novel);
  await registry.createAll(engine);
  const session = new Session(engine);
  const book = new Novel({ title: "b", reviews: [new Review({ stars: 4 })] });
  book.author = new Author({ name: "ann" });
  session.add(book);
  await session.commit();
  await session.close();
  await work(session);
  await session.close();
  await engine.dispose();
}

const stars = (author: Loaded<Author, { books: { reviews: true } }>): number[] =>
  author.books.flatMap((book) => book.reviews.map((review) => review.stars));

test("a strict model's relationships have types only where they were loaded", () =>
  withBooks(async (session) => {
    const bare = await session.query(Author).one();
    // @ts-expect-error It is not loaded.
    assert.throws(() => bare.books.length);
    const novel = await session.query(Novel).one();
    // @ts-expect-error A subclass is as strict as its parent.
    assert.throws(() => novel.author.name);
    const shallow = await session.query(Author).load({ books: true }).one();
    typed<Book[]>()(shallow.books);
    // @ts-expect-error Its books' reviews are not loaded.
    assert.throws(() => stars(shallow));

    const query = session.query(Author).load({ books: { reviews: true } });
    const author = await query.filter(Author.c.id.eq(1)).orderBy(Author.c.name).one();
    assert.deepEqual([stars(author), author.greet()], [[4], "Hello ann"]);
    assert.equal(author satisfies Author, bare);
    for await (const each of query) stars(each);
    stars((await query.page({ first: 1 })).items[0]);
    stars((await query.get(1))!);
    stars(await session.getOne(Author, 1, { load: { books: { reviews: true } } }));
    stars(await bare.$load({ books: { reviews: true } }));
    stars(await shallow.$load({ books: { reviews: { $limit: 1, $orderBy: (c) => c.stars.desc() } } }));
    stars(
      await session
        .query(aliased(Author))
        .load({ books: { reviews: true } })
        .one(),
    );
    stars(
      (
        await session
          .query(Author, Author.c.name)
          .load({ books: { reviews: true } })
          .one()
      )[0],
    );
    assert.deepEqual(await bare.titles(), ["b"]);

    const both = await query.load({ books: { author: true } }).one();
    assert.equal(both.books.map((book) => book.author.name + book.reviews.length).join(), "ann1");
    typed<Author | null>()((await session.query(Novel).load({ editor: true }).one()).editor);
    typed<unknown>()(
      (
        await session
          .query(Author)
          .load({ books: stars.length > 0 })
          .one()
      ).books,
    );
    const perhaps = stars.length > 0 ? { books: true as const } : {};
    typed<unknown>()((await session.query(Author).load(perhaps).one()).books);
    // @ts-expect-error A key is checked at every depth.
    assert.throws(() => query.load({ books: { reviews: true, revews: true } }));
    // @ts-expect-error So it is in get.
    await assert.rejects(session.get(Author, 1, { load: { books: true, name: true } }));
    // @ts-expect-error And for an object in hand.
    await assert.rejects(bare.$load({ books: true, name: true }));
  }));

test("plain() gives the columns and what was loaded, and no methods", () =>
  withBooks(async (session) => {
    type Row = { id: number; name: string };
    assert.deepEqual(typed<Row>()(await session.query(Author).plain().one()), { id: 1, name: "ann" });
    type Tree = { id: number; bookId: number | null; stars: number; book: Plain<Book, { author: true }> };
    const reviews = session.query(Review);
    type Perhaps = Row & { books?: Plain<Book>[] };
    const perhaps = await session
      .query(Author)
      .load({ books: reviews === null })
      .plain()
      .one();
    assert.equal(typed<{ [K in keyof Perhaps]: Perhaps[K] }>()(perhaps).books, undefined);
    const tree = typed<Tree>()(
      await reviews
        .load({ book: { author: true } })
        .plain()
        .one(),
    );
    assert.deepEqual(
      typed<Tree>()(
        await reviews
          .plain()
          .load({ book: { author: true } })
          .one(),
      ),
      tree,
    );
    assert.equal(typed<Row>()(tree.book.author).name, "ann");
    // @ts-expect-error It was not loaded.
    assert.equal(tree.book.reviews, undefined);
    // @ts-expect-error It has no methods.
    assert.equal(tree.book.author.greet, undefined);
    typed<Page<Row>>()(await session.query(Author).plain().filterBy({ name: "ann" }).page({ first: 1 }));
    assert.equal(typed<number>()((await reviews.page({ first: 1, total: true })).total), 1);
    typed<{ who: Row; n: number }>()(await session.query({ who: Author, n: Author.c.id }).plain().one());
    const outer = session.query(Author, Book).outerJoin(Author.c.books).plain();
    typed<Plain<Book> | null>()((await outer.one())[1]);
  }));

test("other registries keep their types, and a query class keeps its methods", () => {
  const options: RegistryOptions = {};
  const loose = new Registry(options);
  const id = t.integer().primaryKey();
  class Shelf extends loose.model("shelves", { id, boxes: () => hasMany(Box) }) {}
  class Box extends loose.model("boxes", { id, shelfId: t.integer().references("shelves.id") }) {}
  assert.equal(typed<Box[]>()(new Shelf({ id: 1 }).boxes).length, 0);
  typed<Shelf>()(new Shelf({ id: 1 }) as Loaded<Shelf, { boxes: true }>);
  class Safe extends loose.model("safes", { id, pin: t.text().hidden(), notes: t.text().deferred() }) {}
  typed<{ id: number; notes?: string }>()({ id: 1 } as Plain<Safe>);
  const any: Registry = registry;
  assert.notEqual(any, loose);

  class Newest extends Query {
    newest(): this {
      return this.limit(1);
    }
  }
  const session = new Session(createEngine("sqlite://"), { queryClass: Newest });
  let shelves = session.query(Shelf);
  shelves = shelves.load({ boxes: true }).newest();
  typed<() => Promise<Shelf>>()(() => shelves.one());
  const query = session.query(Shelf).load({ boxes: true }).plain().newest();
  assert.equal(query.constructor, Newest);
  typed<() => Promise<Plain<Shelf, { boxes: true }>>>()(() => query.one());
});
