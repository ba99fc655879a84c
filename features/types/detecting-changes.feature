Feature: A value has changed when it would be stored otherwise

  An assignment of an equal value writes nothing. Values are compared by content, at every depth. Where a custom type
  encodes one value differently each time, they are compared by what they show, or by the type's own equals.

  Background:
    Given these models:
      """js
      // Like an encryption with a nonce, this never gives the same text twice.
      const vault = untyped([]);
      const sealing = { toDatabase: (/** @type {any} */ value) => String(vault.push(value) - 1), fromDatabase: (at = "") => vault[at] };
      const optional = { toDatabase: (/** @type {any} */ box) => box.text, fromDatabase: (/** @type {any} */ text) => ({ text }) };
      class Holder extends registry.model("holders", {
        id: t.integer().primaryKey(),
        doc: t.json().nullable(),
        bytes: t.binary().nullable(),
        moment: t.timestamp().nullable(),
        sealed: t.custom(t.text(), sealing).nullable(),
        boxed: t.custom(t.text(), optional).nullable(),
        tagged: t.array(t.custom(t.text(), { ...sealing, equals: (/** @type {any} */ a, /** @type {any} */ b) => a.tag === b.tag }).nullable()).nullable(),
      }) {}
      const holder = untyped(new Holder({ id: 1 }));
      const writes = async (/** @type {any} */ change) => {
        const before = sent().length;
        change();
        await session.flush();
        return sent().slice(before).some(({ kind }) => kind === "UPDATE");
      };
      // For each pair, whether to replace the first value by the second is written.
      const changes = async (key = "", pairs = untyped([])) => {
        const written = [];
        for (const [first, second] of pairs) {
          await writes(() => (session.add(holder)[key] = first));
          written.push(await writes(() => (holder[key] = second)));
        }
        return written;
      };
      """
    And writes to "holders" are expected

  Scenario: Documents, bytes and Dates are compared by content
    Then `await changes("doc", [[{ a: 1, b: [2] }, { b: [2], a: 1 }], [[[], {}], [[], {}]], [{ a: null }, { a: null }], [jsonNull, jsonNull], [[jsonNull], [jsonNull]]])` is `Array(5).fill(false)`
    And `await changes("doc", [[[1], [1, 2]], [[1, 2], [1]], [[1, 2], [1, 3]], [[], {}], [{}, []], [{ a: 1 }, { a: 1, b: 1 }], [{ a: 1, b: 1 }, { a: 1 }], [{ a: 1, b: 1 }, { a: 1, b: 2 }], [{ a: undefined }, { b: 1 }], [{ b: 1 }, { a: undefined }]])` is `Array(10).fill(true)`
    And `await changes("doc", [[[null], [{}]], [[{}], [null]], [[1], [{}]], [[{}], [1]], [["a"], { 0: "a", length: 1 }], [{ 0: "a", length: 1 }, ["a"]], [null, jsonNull], [jsonNull, null]])` is `Array(8).fill(true)`
    And `await changes("bytes", [[new Uint8Array([1]), Buffer.from([1])], [new Uint8Array([1]), new Uint8Array([2])], [new Uint8Array(1), new Uint8Array(2)]])` is `[false, true, true]`
    And `await changes("moment", [[new Date(1), new Date(1)], [new Date(1), new Date(2)]])` is `[false, true]`

  Scenario: A change in place is saved, and a document that was made circular is refused
    Given I run `await changes("bytes", [[null, new Uint8Array(1)]]), await changes("doc", [[null, { list: [{}] }]]), await changes("boxed", [[null, { text: "a" }]])`
    Then `[await writes(() => holder.bytes), await writes(() => (holder.bytes[0] = 1))]` is `[false, true]`
    And `[await writes(() => holder.doc), await writes(() => (holder.doc.list[0].a = 1))]` is `[false, true]`
    And `[await writes(() => holder.boxed), await writes(() => (holder.boxed.text = null)), await writes(() => holder.boxed), await writes(() => (holder.boxed.text = "b"))]` is `[false, true, false, true]`
    And `writes(() => holder.doc.list.push(holder.doc))` fails with InvalidValueError saying "circular"

  Scenario: A custom value is the same as another that is encoded alike
    Then `await changes("boxed", [[{ text: "a" }, { text: "a", note: 1 }], [{ text: "a" }, { text: "b" }], [{ text: "a" }, { text: null }], [{ text: null }, { text: "a" }], [{ text: "a" }, null]])` is `[false, true, true, true, true]`

  Scenario: Under an encoding that varies, plain values are compared by what they hold
    Given loop is `(n = 0) => { const node = untyped({ n }); node.next = node; return node; }`
    And makers is `untyped([() => ({ a: [1, null], b: NaN }), () => [], () => ({}), () => new Map(), () => new Set(), () => new Map([[1, { a: 2 }]]), () => new Set([1]), () => new Date(1), () => new Uint8Array(1), () => ({ run() {} }), () => loop(1)])`
    Then `await changes("sealed", makers.map((/** @type {any} */ make) => [make(), make()]))` is `makers.map(() => false)`
    When shared is `{ a: 1 }`
    Then `await changes("sealed", [[[shared, shared], [{ a: 1 }, { a: 1 }]], [[{ a: 1 }, { a: 1 }], [shared, shared]]])` is `[false, false]`
    When unlike is `[["a", "b"], [{ a: 1 }, { a: 2 }], [{ a: 1 }, { b: 1 }], [[1], [1, 2]], [[1, 2], [1]], [[1, 2], [1, 3]], [[], {}], [new Map(), new Set()], [new Map([[1, 2]]), new Map([[1, 3]])], [new Set([1]), new Set([2])], [new Date(1), new Date(2)], [new Date(1), {}], [new Uint8Array(1), new Uint8Array([1])], [new Uint8Array(1), [0]], [[null], [{}]], [[{}], [null]], [[{}], [1]], [[1], [{}]], [[() => 1], [1]], [[1], [() => 1]], [loop(1), loop(2)], [loop(1), { n: 1, next: { n: 1, next: {} } }], [{ n: 1, next: { n: 1, next: {} } }, loop(1)]]`
    Then `await changes("sealed", unlike)` is `unlike.map(() => true)`

  Scenario: Under an encoding that varies, an instance is compared by its getters, toJSON, toString and valueOf
    Given I run:
      """js
      const hidden = new WeakMap();
      class Secret {
        constructor(n = 0) { hidden.set(this, n); }
        reveal() { throw new Error("No other method is called."); }
      }
      class Got extends Secret { get n() { return hidden.get(this); } }
      class Heir extends Got {}
      class Json extends Secret { toJSON() { return hidden.get(this); } }
      class Spelled extends Secret { toString() { return String(hidden.get(this)); } }
      class Valued extends Secret { valueOf() { return hidden.get(this); } }
      const kinds = [Got, Heir, Json, Spelled, Valued];
      """
    Then `await changes("sealed", kinds.map((Kind) => [new Kind(1), new Kind(1)]))` is `kinds.map(() => false)`
    And `await changes("sealed", kinds.map((Kind) => [new Kind(1), new Kind(2)]))` is `kinds.map(() => true)`
    And `await changes("sealed", [[new Got(1), new Heir(1)]])` is `[true]`
    When I run `await changes("sealed", [[new Secret(1), new Secret(1)], [new Secret(1), new Secret(1)]])`
    Then the result is `[true, true]`
    And a warning says "encodes a Secret differently each time"

  Scenario: The elements of an array are compared by their type's equals
    Given a is `() => ({ tag: "a", noise: Math.random() })`
    And b is `() => ({ tag: "b" })`
    Then `await changes("tagged", [[[a(), null], [a(), null]], [[], []]])` is `[false, false]`
    And `await changes("tagged", [[[a(), a()], [a(), b()]], [[a()], [a(), a()]], [[a(), a()], [a()]], [[null], [a()]], [[a()], [null]]])` is `Array(5).fill(true)`
    When I run `await changes("tagged", [[null, [b(), null]]])`
    Then `await session.query(Holder.c.tagged).scalar()` is `[b(), null]`
