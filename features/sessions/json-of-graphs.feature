Feature: The JSON of a graph of objects

  A graph of up to 1,000 objects, repeats included, is written along every path that does not meet itself. In a larger
  one no path turns back along the relationship that it came by. Where even those paths are too many or too long, each
  object has its relationships once, at its least depth. What toJSON gives shares nothing with the objects.

  Background:
    Given I run:
      """js
      const own = new Registry();
      const id = t.integer().primaryKey();
      class Node extends own.model("nodes", {
        id,
        up_id: t.integer().nullable().references("nodes.id"),
        up: () => belongsTo(Node, { inverse: "down", nullable: true }),
        down: () => hasMany(Node),
        out: () => hasMany(Node, { through: edges, foreignKeys: edges.c.a }),
        fans: () => hasMany(Node, { through: likes, foreignKeys: likes.c.a, inverse: "idols" }),
        idols: () => hasMany(Node, { through: likes, foreignKeys: likes.c.b }),
      }) {}
      const pair = { a: id.references("nodes.id"), b: id.references("nodes.id") };
      const [edges, likes] = [own.table("edges", pair), own.table("likes", pair)];
      let last = 0;
      const node = (values = {}) => untyped(new Node({ id: ++last, ...values }));
      const nodes = (length) => Array.from({ length }, () => node());
      const json = (object) => JSON.parse(JSON.stringify(object));
      /** For each path to an object that is shared, whether it has its relationships there. */
      const repeats = (...more) => {
        const shared = node({ out: [] });
        const { out } = node({ out: [node({ out: [node({ out: [shared] })] }), node({ out: [shared] }), node({ out: [shared] }), ...more] }).toJSON();
        return [out[0].out[0].out[0], out[1].out[0], out[2].out[0]].map((each) => "out" in each);
      };
      const chain = (length) => nodes(length).reduce((next, each) => each.$set({ out: [next] }));
      const [always, once] = [[true, true, true], [false, true, false]];
      """

  Scenario: Only a small graph is written back along an inverse
    Given turnsBack is `(padding) => "idols" in node({ fans: [node({ idols: [node()] })], out: nodes(padding) }).toJSON().fans[0]`
    Then `[turnsBack(0), turnsBack(997), turnsBack(998)]` is `[true, true, false]`
    And `"idols" in node({ fans: [node()], out: [chain(199)] }).toJSON().fans[0]` is `true`
    And `"idols" in node({ fans: [node()], out: [chain(200)] }).toJSON().fans[0]` is `false`

  Scenario: Paths of over 200 objects, or with over 1,000 cycles, give each object its relationships once
    Given loops is `(count) => nodes(count).map((each) => each.$set({ out: [each] }))`
    Then `[repeats(chain(199), ...nodes(1000)), repeats(chain(200))]` is `[always, once]`
    And `[repeats(...loops(1000)), repeats(...loops(1001))]` is `[always, once]`
    And `repeats(node({ down: nodes(1002) }))` is `always`

  Scenario: Paths that double at each step give each object its relationships once
    Given ladder is `(levels) => Array.from({ length: levels }).reduce((out) => [node({ out }), node({ out })], [])`
    Then `[repeats(...ladder(10)), repeats(...ladder(30))]` is `[always, once]`

  Scenario: A class's own toJSON is called with its key, and the objects in what it gives are written in turn
    Given I run:
      """js
      const [a, b, c] = [node({ id: 1 }), node({ id: 2 }), node({ id: 3 })];
      a.down = [b, c];
      const through = (toJSON) => (Object.defineProperty(b, "toJSON", { value: toJSON, configurable: true }), untyped(a.toJSON()).down[0]);
      const data = { $load: 1 };
      """
    Then `through((key) => key)` is `"0"`
    And `[through(() => b), through(undefined)]` is `[{ id: 2 }, { id: 2 }]`
    And `through(() => [1])` is `[1]`
    And `through(() => ({ up: a, self: b, next: c, none: null, data, at: new Date(5) }))` is `{ next: { id: 3 }, none: null, data, at: new Date(5) }`
    And `through(() => ({ mixed: [a, 1, c, null], plain: [1] }))` is `{ mixed: [1, { id: 3 }, null], plain: [1] }`
    And `through(() => ({ inner: Node.prototype.toJSON.call(b) }))` is `{ inner: { id: 2 } }`
    And `json(c)` is `{ id: 3, up: { id: 1, down: [{ inner: { id: 2 } }] } }`
    And `through(() => { throw new RangeError("mine"); })` fails with RangeError
    And `(delete b.toJSON, json(b))` is `{ id: 2, up: { id: 1, down: [{ id: 3 }] } }`
    When I run `Object.defineProperty(a, "toJSON", { value: (key) => key })`
    Then `c.toJSON()` is `{ id: 3, up: "up" }`

  Scenario: An object with a property named like a member of every object has its relationships written as any other
    Given odd is `Object.assign(node({ id: 1, up: null }), { valueOf: 5n })`
    And child is `Object.assign(node({ id: 2, up: odd }), { valueOf: 6 })`
    Then `[node({ id: 1 }).toJSON(), node({ id: 2, up_id: 1 }).toJSON()]` is `[{ id: 1 }, { id: 2, up_id: 1 }]`
    And `odd.toJSON()` is `{ id: 1, up: null, valueOf: "5", down: [{ id: 2, valueOf: 6 }] }`

  Scenario: Each value is written as a copy, with bigints as text
    Given I run:
      """js
      const box = t.custom(t.array(t.bigint()), { toDatabase: (list) => untyped(list).map(BigInt), fromDatabase: (list) => list.map(Number) });
      class Thing extends own.model("things", { id, doc: t.json(), grid: t.array(t.array(t.bigint().nullable())), times: t.array(t.timestamp()), box, at: t.timestamp() }) {}
      const thing = untyped(new Thing(untyped({ doc: { a: [1] }, grid: [[1n, null]], times: [new Date(5)], box: [1], at: new Date(7) })));
      const copy = thing.toJSON();
      """
    Then `copy` is `{ doc: { a: [1] }, grid: [["1", null]], times: [new Date(5)], box: [1], at: new Date(7) }`
    And `[copy.doc.a === thing.doc.a, copy.times[0] === thing.times[0], copy.box === thing.box, copy.at === thing.at]` is `[false, false, false, false]`
    And `new Thing(untyped({ doc: jsonNull })).toJSON()` is `{ doc: null }`
    And `Object.assign(node({ id: 1 }), { note: { a: 1 } }).toJSON()` is `{ id: 1, note: { a: 1 } }`
