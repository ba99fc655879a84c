import assert from "node:assert/strict";
import { test } from "node:test";
import { composite, createEngine, hybrid, hybridMethod, Registry, Session, synonym, t } from "../../index.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the value's type is exactly `Expected`. */
function typed<Expected>() {
  return <Actual>(value: Actual, ..._: Same<Actual, Expected> extends true ? [] : [never]): Actual => value;
}

class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

const registry = new Registry();
class Shape extends registry
  .model("shapes", { id: t.integer().primaryKey(), x: t.integer(), y: t.integer(), z: t.integer().nullable() })
  .with((c) => ({
    sum: hybrid(c.x.plus(c.y), {
      set: (shape, sum) => (shape.y = typed<number>()(sum) - typed<number>()(shape.x)),
      update: (sum) => [[c.y, c.x.negated().plus(typed<number>()(sum))]],
    }),
    depth: hybrid(c.z.times(2)),
    across: synonym(c.x),
    caption: hybrid({ get: (shape) => `at ${shape.x}` }),
    isBeyond: hybridMethod((limit: number) => c.x.gt(limit)),
    corner: composite(Point, [c.x, c.y]),
    side: composite(Point, [c.x, c.z]),
  })) {}

test("hybrids and composites are typed on objects, in rows and in bulk updates", async () => {
  await using engine = createEngine("sqlite://");
  await registry.createAll(engine);
  await using session = new Session(engine);
  const shape = session.add(new Shape({ id: 1, corner: new Point(1, 2) }));

  assert.equal(typed<number>()(shape.sum), 3);
  assert.equal(typed<number | null>()(shape.depth), null);
  assert.equal(typed<number>()(shape.across), 1);
  assert.equal(typed<string>()(shape.caption), "at 1");
  assert.equal(typed<boolean>()(shape.isBeyond(0)), true);
  assert.equal(typed<Point>()(shape.corner).y, 2);
  assert.equal(typed<Point | null>()(shape.side)?.x, 1);

  const row = await session.query(Shape.c.sum, Shape.c.corner).one();
  assert.deepEqual([typed<number>()(row.sum), typed<Point>()(row.corner)], [3, new Point(1, 2)]);

  const shapes = session.query(Shape);
  assert.equal(typed<number>()(await shapes.update({ sum: 9, z: Shape.c.x.plus(1) })), 1);
  assert.equal(await shapes.update({ corner: new Point(3, 4) }), 1);
  // @ts-expect-error The hybrid is a number.
  await assert.rejects(shapes.update({ across: "wide" }), { code: "INVALID_VALUE" });
  // @ts-expect-error The composite is a Point.
  await assert.rejects(shapes.update({ corner: 1 }), { code: "ARGUMENT" });
  // @ts-expect-error There is no such attribute.
  await assert.rejects(shapes.update({ w: 1 }), { code: "UNKNOWN_ATTRIBUTE" });
  // @ts-expect-error The argument is a number.
  assert.throws(() => Shape.c.isBeyond("far"), { code: "INVALID_VALUE" });
});
