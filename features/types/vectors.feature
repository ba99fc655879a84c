Feature: Vectors

  `t.vector(n)` holds n four-byte floats, to which its numbers are rounded. Where the database has vectors, it computes
  their distances. Where it has no arrays at all, a vector is stored as JSON, and a distance is refused.

  Rule: A vector's numbers are checked

    Background:
      Given items is `catalog.table("items", { place: t.vector(2), other: t.vector(3), name: t.text() })`

    Scenario: A vector needs its number of finite numbers
      Then `insert(items).values({ place: [1] })` fails with InvalidValueError saying "needs 2 numbers"
      And `insert(items).values({ place: [1, NaN] })` fails with InvalidValueError saying "at [1]"
      And `items.c.place.l2Distance([1, 2, 3])` fails with InvalidValueError saying "needs 2 numbers"
      And `items.c.place.l2Distance(items.c.other)` fails with ArgumentError saying "dimensions"
      And `items.c.name.l2Distance([1, 2])` fails with ArgumentError saying "t.vector()"

  @requires:vectors
  Rule: The database's own vectors

    Background:
      Given these models:
        """js
        class Item extends registry.model("items", { id: t.integer().primaryKey(), place: t.vector(2).nullable() }) {}
        const { c } = Item;
        """
      And table "items" holds:
        | id | place  |
        | 1  | [3, 4] |
        | 2  | [0, 1] |
        | 3  | null   |

    @adapter
    Scenario Outline: <method> is computed by the database, and is null for a null
      Then `(await session.query(c.place.<method>([0, 2])).orderBy(c.id).all()).map(([d]) => d && +d.toFixed(5))` is `<values>`

      Examples:
        | method               | values             |
        | l2Distance           | [3.60555, 1, null] |
        | l1Distance           | [5, 1, null]       |
        | cosineDistance       | [0.2, 0, null]     |
        | negativeInnerProduct | [-8, -2, null]     |

    Scenario: The nearest object is found to a typed array, a parameter and another row
      Given Other is `aliased(Item)`
      Then `await session.query(Item).orderBy(c.place.l2Distance(Float32Array.of(3, 3))).first()` matches `{ id: 1 }`
      And `await session.query(Item).orderBy(c.place.l2Distance(param("to"))).params({ to: [0, 0] }).first()` matches `{ id: 2 }`
      And `await session.query(max(c.place.l1Distance(Other.c.place))).selectFrom(Item).join(Other, c.id.lt(Other.c.id)).scalar()` is `6`

    Scenario: Vectors are rounded, written in batches, changed in place and found by value
      Given writes to "items" are expected
      When I run:
        """js
        const added = Array.from({ length: 20 }, (_, i) => new Item({ id: i + 4, place: [Math.PI, i] }));
        session.addAll(added);
        await session.flush();
        for (const item of added) item.place[1] += 0.5;
        """
      Then `await session.query(c.id, c.place).filter(c.place.eq([Math.PI, 1.5])).all()` is `[[5, [3.1415927, 1.5]]]`

  @requires:!arrays
  Rule: Vectors as JSON

    Scenario: A vector reads back from JSON, and its distance is refused before any SQL
      Given these tables:
        """js
        const items = catalog.table("items", { id: t.integer().primaryKey(), place: t.vector(2) });
        """
      And I run `await engine.execute(insert(items).values({ id: 1, place: [Math.PI, 0.1] }))`
      When I run `await engine.execute(select(items.c.place.l2Distance([0, 0])))`
      Then it fails with UnsupportedError saying "l2Distance()"
      And no SQL was sent
      And `(await engine.execute(select(items.c.place))).scalar()` is `[3.1415927, 0.1]`
