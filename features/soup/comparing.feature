Feature: Comparing and printing a soup's objects
  `$compare` goes column by column, in the alphabetical order of their names. Null comes first, each type has its natural
  order, and a value with none goes by its printed form. Printing an object never throws.

  Background:
    Given these tables:
      """js
      const samples = catalog.table("samples", {
        id: t.integer().primaryKey(),
        word: t.varchar(9).nullable(),
        amount: t.decimal(9, 2).nullable(),
        big: t.bigint().nullable(),
      });
      """
    And db is `await soup(engine, { session, catalog })`

  Scenario: Each type of value has its own order
    Given I run:
      """js
      const types = { n: t.integer(), big: t.bigint(), word: t.text(), amount: t.decimal(30, 3), at: t.timestamp(), data: t.binary(), doc: t.json(), flag: t.boolean() };
      const classes = Object.fromEntries(Object.entries(types).map(([key, type]) =>
        [key, db.map(new Catalog().table("one", { id: t.integer().primaryKey(), value: type.nullable() }))]));
      const order = (key = "", a = untyped(null), b = untyped(null)) => {
        const object = classes[key].insert({ id: 1, value: a });
        db.expunge(object);
        return object.$compare({ id: 1, value: b });
      };
      /** The lower against the higher, the reverse, and the lower against a copy of itself. */
      const orders = (key = "", low = untyped(null), high = untyped(null)) => [order(key, low, high), order(key, high, low), order(key, low, structuredClone(low))];
      const rising = [-1, 1, 0];
      """
    Then `orders("n", 9, 10)` is `rising`
    And `orders("n", null, -5)` is `rising`
    And `orders("big", 9n, 10n)` is `rising`
    And `[order("big", 9n, 10), order("n", 10, 9n), order("big", 9n, 9)]` is `rising`
    And `orders("word", "a", "a b")` is `rising`
    And `orders("word", "10", "9")` is `rising`
    And `[order("n", 9, "9") === 0, order("word", "9", 9) === 0]` is `[false, false]`
    And `orders("amount", "9.500", "10.250")` is `rising`
    And `orders("amount", "-10.000", "-9.000")` is `rising`
    And `orders("amount", "-0.500", "0.250")` is `rising`
    And `orders("amount", "12345678901234567890.001", "12345678901234567890.002")` is `rising`
    And `[order("amount", "1.250", "1.5"), order("amount", "1.500", "1.25"), order("amount", "1.500", "1.5")]` is `rising`
    And `order("amount", "1.500", "many")` is `-1`
    And `orders("at", new Date("9999-01-01"), new Date("9999-01-02"))` is `rising`
    And `order("at", new Date("2024-01-01"), new Date("+012024-01-01"))` is `-1`
    And `orders("data", Uint8Array.of(9, 9), Uint8Array.of(10))` is `rising`
    And `[order("data", Uint8Array.of(9), "x") === 0, order("at", new Date(0), 0) === 0]` is `[false, false]`
    And `orders("flag", false, true)` is `rising`
    And `[order("doc", { b: 1, a: 1 }, { a: 2, b: 0 }), order("doc", { a: 1, b: 2 }, { b: 2, a: 1 })]` is `[-1, 0]`
    And `orders("doc", [[[[[1]]]]], [[[[[2]]]]])` is `rising`
    And `orders("doc", [...Array(200).fill(0), 1], [...Array(200).fill(0), 2])` is `rising`
    And `orders("doc", ["x".repeat(10001) + "a"], ["x".repeat(10001) + "b"])` is `rising`

  Scenario: Columns count in alphabetical order, and all must be there
    Given row is `db.samples.insert({ id: 1, word: "a", amount: "2.00", big: 2n })`
    And I run `db.expunge(row)`
    Then `row.$compare({ id: 2, word: "b", amount: "1.00", big: 3n })` is `1`
    And `row.$compare({ id: 2, word: "b", amount: "2.00", big: 1n })` is `1`
    And `row.$compare({ id: 0, word: "b", amount: "2.00", big: 2n })` is `1`
    And `[row.$equals({ ...row }), row.$equals({ ...row, word: "b" })]` is `[true, false]`
    And `row.$equals(untyped(null))` fails with TypeError saying "MappedSamples cannot be compared with null"
    And `row.$equals(untyped(undefined))` fails with TypeError saying "cannot be compared"
    And `row.$equals({ id: 1 })` fails with TypeError saying "word"

  Scenario: What is unset prints as null, and what is not loaded as a question mark
    Given writes to "samples" are expected
    When row is `db.samples.insert({ id: 1, big: 2n })`
    Then `String(row)` is `"MappedSamples(id=1, word=null, amount=null, big=2n)"`
    When I run `await db.flush(); session.expire(row, ["big"]);`
    Then `String(row)` is `"MappedSamples(id=1, word=null, amount=null, big=?)"`
    When own is `await db.map(samples, { base: class { toString() { return "mine"; } } }).one()`
    Then `[String(own), own.$equals(own)]` is `["mine", true]`
    And `String(await db.map(samples, { base: class {} }).one())` is `"MappedSamples(id=1, word=null, amount=null, big=2n)"`
