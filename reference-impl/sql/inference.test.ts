// What the compiler infers is checked by scripts/inference.test.ts. Running this checks that the statements are built.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Catalog, count, insert, select, sum, t, values, type Expr } from "../index.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `reads<T>()(expression)` compiles only if the expression's value is exactly a `T`. */
function reads<Expected>() {
  return <Actual>(expression: Expr<Actual> & (Same<Actual, Expected> extends true ? unknown : never)): void =>
    assert.match(String(select(expression)), /^SELECT /);
}

const posts = new Catalog().table("posts", {
  id: t.integer().unsigned().primaryKey(),
  code: t.char(2).collate("C", "postgresql"),
  weight: t.real().nullable(),
  mood: t.enum(["glad", "sad"], { native: "mood" }),
  sizes: t.array(t.enum(["s", "l"])).nullable(),
  grid: t.array(t.array(t.bigint().nullable())),
  days: t.array(t.timestamp()),
  doc: t.json<{ paid: boolean; lines: { sku: string; qty: number }[] }>(),
  place: t.vector(2),
  maybe: t.vector(2).nullable(),
});
const { c } = posts;

test("a column reads as its type says", () => {
  reads<number | null>()(c.weight);
  reads<"glad" | "sad">()(c.mood);
  reads<("s" | "l")[] | null>()(c.sizes);
  reads<(bigint | null)[][]>()(c.grid);
  reads<number[]>()(c.place);
  // @ts-expect-error: no member of the enum
  assert.throws(() => insert(posts).values({ sizes: ["m"] }));
});

test("what is looked for must fit where it is looked for", () => {
  reads<boolean>()(c.days.contains(new Date()));
  reads<boolean>()(c.sizes.overlaps(["s"]));
  reads<boolean>()(c.doc.contains({ lines: [{ sku: "pen" }] }));
  reads<boolean>()(c.days.any((day) => day.lt(new Date())));
  // @ts-expect-error: no member of the enum
  assert.throws(() => c.sizes.overlaps(["m"]));
  // @ts-expect-error: a number is no Date
  assert.throws(() => c.days.contains(1));
  // @ts-expect-error: an element has its own type
  assert.throws(() => c.days.any((day) => day.eq(1)));
  // @ts-expect-error: a number has no elements
  assert.throws(() => c.id.overlaps([1]));
  // @ts-expect-error: no such member
  c.doc.contains({ payed: true });
});

test("a computed value is null only where it can be", () => {
  reads<number>()(c.place.l2Distance([1, 2]));
  reads<number | null>()(c.maybe.cosineDistance([1, 2]));
  reads<number | null>()(c.place.l1Distance(c.maybe));
  reads<number>()(c.code.matchRank("a"));
  reads<number>()(count().filter(c.id.gt(1)));
  reads<number | null>()(sum(c.id).filter(c.id.gt(1)));
});

test("a list of values and a lateral subquery have typed columns", () => {
  const types = { id: t.integer(), note: t.text().nullable() };
  const list = values(types, [{ id: 1, note: null }]);
  reads<number>()(list.c.id);
  reads<string | null>()(list.c.note);
  // @ts-expect-error: a string is no integer
  assert.throws(() => values(types, [{ id: "1", note: null }]));

  const near = select(c.code).where(c.id.eq(list.c.id)).lateral();
  const outer = select({ code: near.c.code }).selectFrom(list).outerJoin(near).distinctOn(list.c.id);
  const same: Same<NonNullable<typeof outer.rowType>, { code: string | null }> = true;
  assert.ok(same && String(outer).includes("LATERAL"));
});
