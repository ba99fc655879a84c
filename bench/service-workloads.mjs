// What a service does all day. Each request has a session of its own. workloads.mjs describes the shape.
import { author, authors, book, mix, text, unordered } from "./checksums.mjs";
import { newBook, newReview, newReviewsOf, range, seeded, WIDE } from "./schema.mjs";

const reviews = unordered((r) => mix(r.stars, text(r.body)));
const shelved = (b) => mix(book(b), reviews(b.reviews));
const shown = unordered((b) => mix(shelved(b), author({ ...b.author, createdAt: new Date(b.author.createdAt) })));
const cell = (value) => (typeof value === "string" ? text(value) : Number(value));
const wide = unordered((row) => WIDE.columns.reduce((h, { name }) => mix(h, cell(row[name])), row.id));

const seededBook = (id) => ({ id, ...newBook(id), author: seeded(Math.ceil(id / 10)), reviews: newReviewsOf(id) });
const LIBRARY = { authors: 200, withBooks: 200, reviewed: 2000 };
export const AFTER_IDS = range(200, (i) => (i * 37) % 1900);
const EDITED = range(200, (i) => i * 9);

export const pageSum = (json) => shown(JSON.parse(json));
export const expectedPage = (afterId) => shown(range(20, (i) => seededBook(afterId + i)));

function sortAndSum(all) {
  const sorted = all.toSorted((a, b) => a.age - b.age || (a.name < b.name ? -1 : 1));
  return sorted.reduce((h, a) => mix(h, a.id + a.age), 0);
}

export const serviceWorkloads = {
  page: {
    needs: "page",
    seed: LIBRARY,
    repeat: 3,
    async run(c, timed) {
      const bodies = [];
      await timed(async () => {
        for (const afterId of AFTER_IDS) bodies.push(JSON.stringify(await c.page(afterId)));
      });
      return bodies.map(pageSum).reduce(mix);
    },
    expect: () => AFTER_IDS.map(expectedPage).reduce(mix),
  },
  edit: {
    needs: "edit",
    seed: LIBRARY,
    repeat: 3,
    async run(c, timed) {
      await timed(async () => {
        for (const id of EDITED) await c.edit(id, newReview(id));
      });
    },
    expect: () =>
      unordered(shelved)(
        range(2000, seededBook).map((b) =>
          EDITED.includes(b.id) ? { ...b, pages: b.pages + 1, reviews: [...b.reviews, newReview(b.id)] } : b,
        ),
      ),
    stored: (all) => unordered(shelved)(all.flatMap(({ books }) => books)),
  },
  wide: {
    needs: "readAll",
    seed: {},
    repeat: 2,
    run: async (c, timed) => wide(JSON.parse(await timed(async () => JSON.stringify(await c.readAll(WIDE))))),
    expect: () => wide(JSON.parse(JSON.stringify(WIDE.rows()))),
  },
  compute: {
    needs: "load",
    seed: { authors: 10000 },
    repeat: 2,
    async run(c, timed) {
      let all;
      return mix(await timed(async () => sortAndSum((all = await c.load()))), authors(all));
    },
    expect: () => mix(sortAndSum(range(10000, seeded)), authors(range(10000, seeded))),
  },
  http: {
    needs: "page",
    seed: LIBRARY,
    maxRounds: 3,
    served: true,
    expect: () => undefined,
  },
};
