// A workload has: needs (the contestant's method), seed (what the tables hold first), run (in the contestant's process; only what
// is inside `timed` counts), expect (the checksum, worked out without the database), and for
// writes stored (the same checksum from what the referee finds in the tables afterwards).
import { authors, families, pages } from "./checksums.mjs";
import { range, newAuthor, newBooksOf, seeded } from "./schema.mjs";
import { serviceWorkloads } from "./service-workloads.mjs";

const seededFamily = (i) => ({
  ...seeded(i),
  books: newBooksOf(i).map((b, j) => ({ id: (i - 1) * 10 + j + 1, ...b })),
});
const FULL = { authors: 10000, withBooks: 1000 };
const IDS = range(2000, (i) => ((i * 7919) % 10000) + 1);
const FILTERS = range(2000, (i) => ({ afterId: (i * 37) % 9900, minAge: 20 + (i % 25) }));
const change = (a) => {
  a.age = a.age + 1 + (a.id % 997);
};
const IDLE_IDS = range(100, (i) => i * 97);

export const workloads = {
  ...serviceWorkloads,
  load: {
    needs: "load",
    seed: FULL,
    repeat: 5, // times the rounds and warm-up: at 10-20 ms a run, one GC pause decides a sample
    run: (c, timed) => timed(async () => authors(await c.load())),
    expect: () => authors(range(10000, seeded)),
  },
  get: {
    needs: "get",
    seed: FULL,
    run: (c, timed) => timed(async () => authors(await c.get(IDS))),
    expect: () => authors(IDS.map(seeded)),
  },
  query: {
    needs: "query",
    // where id > afterId and age >= minAge order by id limit 10
    seed: FULL,
    run: (c, timed) => timed(async () => pages(await c.query(FILTERS))),
    expect() {
      const all = range(10000, seeded);
      return pages(
        FILTERS.map((f) =>
          all
            .slice(f.afterId, f.afterId + 100)
            .filter((a) => a.age >= f.minAge)
            .slice(0, 10),
        ),
      );
    },
  },
  graph: {
    needs: "graph",
    seed: FULL,
    repeat: 5,
    run: (c, timed) => timed(async () => families(await c.graph(1000))),
    expect: () => families(range(1000, seededFamily)),
  },
  insert: {
    needs: "insert",
    seed: {},
    run(c, timed) {
      const rows = range(10000, newAuthor);
      return timed(async () => authors(await c.insert(rows)));
    },
    expect: () => authors(range(10000, seeded)),
    stored: authors,
  },
  "insert-graph": {
    needs: "insertGraph",
    seed: {},
    run(c, timed) {
      const rows = range(1000, (i) => ({ ...newAuthor(i), books: newBooksOf(i) }));
      return timed(async () => families(await c.insertGraph(rows)));
    },
    expect: () => families(range(1000, seededFamily)),
    stored: families,
  },
  update: {
    needs: "update",
    seed: { authors: 5000 },
    run: (c, timed) => timed(async () => authors(await c.update(change))),
    expect: () =>
      authors(
        range(5000, (i) => {
          const a = seeded(i);
          change(a);
          return a;
        }),
      ),
    stored: authors,
  },
  "idle-flush": {
    // raw's figure is the 100 UPDATEs alone; loading and commit are not timed
    seed: { authors: 10000 },
    needs: "idleFlush",
    run: async (c, timed) =>
      authors(
        await c.idleFlush((all, flush) => {
          const byId = new Map(all.map((a) => [a.id, a]));
          return timed(async () => {
            for (const id of IDLE_IDS) {
              const a = byId.get(id);
              change(a);
              await flush(a);
            }
          });
        }),
      ),
    expect: () =>
      authors(
        range(10000, (i) => {
          const a = seeded(i);
          if (IDLE_IDS.includes(i)) change(a);
          return a;
        }),
      ),
    stored: authors,
  },
  memory: {
    needs: "load",
    // heap bytes retained per loaded author, session included
    seed: FULL,
    unit: "B",
    maxRounds: 3,
    async run(c, _timed, report) {
      const heap = async () => {
        for (let i = 0; i < 2; i++) {
          await new Promise((r) => setTimeout(r, 5));
          globalThis.gc();
        }
        return process.memoryUsage().heapUsed;
      };
      const held = [],
        load = async () => {
          held.push(c.hold ? await c.hold() : { authors: await c.load() });
          return authors(held.at(-1).authors);
        };
      await load(); // a driver may keep its last result: let it do so on both sides of the subtraction
      const before = await heap();
      const sum = await load();
      report({ value: ((await heap()) - before) / held[1].authors.length });
      return sum;
    },
    expect: () => authors(range(10000, seeded)),
  },
};
