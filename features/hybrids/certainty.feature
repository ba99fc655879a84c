Feature: An object computes a value only where it is sure of the database's answer

  What is sure depends on the types of the operands, and on the valueRules of the session's flavor. One step past that,
  a hybrid declines. No database is needed here: on(rules) is a session whose flavor has those rules.

  Background:
    Given I run:
      """js
      // computed(make, { a: [type, value] }, session) reads the hybrid make(c) on an object with those columns.
      const computed = (/** @type {any} */ make, /** @type {any} */ given, owner = untyped(null)) => {
        const part = (at = 0) => Object.fromEntries(Object.entries(given).map(([key, pair]) => [key, untyped(pair)[at]]));
        const model = untyped(new Registry().model("things", { id: t.integer().primaryKey(), ...part(0) }));
        const object = new (class extends model.with((/** @type {any} */ c) => ({ value: hybrid(make(c)) })) {})();
        owner?.add(Object.assign(object, part(1)));
        return (owner ? object : Object.assign(object, part(1))).value;
      };
      const on = (valueRules = {}, exactTextEquality = true) => {
        const flavor = { ...sqliteFlavor, valueRules, capabilities: { ...sqliteFlavor.capabilities, exactTextEquality } };
        return newSession({}, createEngine("sqlite://", { dialect: { ...sqliteDialect, flavor } }));
      };
      const of = (/** @type {any} */ type, /** @type {any} */ a, /** @type {any} */ make, owner = untyped(null)) => computed((/** @type {any} */ c) => make(c.a), { a: [type, a] }, owner);
      const two = (/** @type {any} */ a, method = "", /** @type {any} */ b, owner = untyped(null)) => computed((/** @type {any} */ c) => c.a[method](c.b), { a, b }, owner);
      const text = (a = "", method = "", b = "", owner = untyped(null), type = untyped(t.text())) => of(type, a, (/** @type {any} */ x) => x[method](b), owner);
      const as = (/** @type {any} */ from, /** @type {any} */ a, /** @type {any} */ to, owner = untyped(null)) => of(from, a, (/** @type {any} */ x) => cast(x, to), owner);
      const dec = (value = "", scale = 2) => [t.decimal(40, scale), value];
      const [int, float, real] = [t.integer(), t.float(), t.real()];
      const fine = (digits = "") => standardCodec(sqlType("timestamp")).decode?.("2024-01-01 00:00:00.123" + digits);
      """

  Scenario: Decimals are computed up to the digits that the flavor holds, less one
    Given five is `on({ decimalDigits: 5 })`
    Then `two(dec("99.98"), "plus", dec("0.01"), five)` is `"99.99"`
    And `two(dec("99.99"), "plus", dec("0.01"), five)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("100"), "minus", dec("99"), five)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("99"), "minus", dec("100"), five)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("0.5"), "times", dec("1.99"), five)` is `"0.9950"`
    And `two(dec("0.5"), "times", dec("2"), five)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("0.001", 3), "times", dec("0.01"), five)` fails with InvalidRequestError saying "cannot be computed in memory"
    When nine is `on({ decimalDigits: 9 })`
    Then `two(dec("0.99"), "dividedBy", dec("2"), nine)` is `"0.495000"`
    And `two(dec("1"), "dividedBy", dec("2"), nine)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("0.5"), "dividedBy", dec("999999"), nine)` is `"0.000001"`
    And `two(dec("0.5"), "dividedBy", dec("1000000"), nine)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.decimal(40, 2), "999.99", (/** @type {any} */ a) => func.round(a, 1), five)` is `"1000.0"`
    And `of(t.decimal(40, 2), "1000.01", (/** @type {any} */ a) => func.round(a, 1), five)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.decimal(40, 2), "999", (/** @type {any} */ a) => func.round(a, 3), five)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("999999999999.98"), "plus", dec("0.01"), on())` is `"999999999999.99"`
    And `two(dec("999999999999.99"), "plus", dec("0.01"), on())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("9".repeat(30)), "plus", dec("1"))` is `"1" + "0".repeat(30) + ".00"`
    And `[two(dec("-0.01"), "dividedBy", dec("20000")), two(dec("0.01"), "dividedBy", dec("20001")), two(dec("0.01"), "dividedBy", dec("20000"))]` is `["-0.000001", "0.000000", "0.000001"]`
    And `two(dec("-99.99"), "minus", dec("0.01"), five)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("-99.98"), "minus", dec("0.01"), five)` is `"-99.99"`
    And `of(t.decimal(4, 2), "1.00", (/** @type {any} */ a) => a.plus("0.001"))` is `"1.001"`

  Scenario: Numbers of two types meet only where neither would be rounded
    Then `[two([int, 2], "lt", [float, 2.5]), two([int, 2], "lt", dec("2.5")), two([int, 2], "ge", dec("2.00")), two([int, 2], "gt", [t.bigint(), 1n])]` is `[true, true, true, true]`
    And `[two(dec("0.10"), "eq", [float, 0.1]), two(dec("9999999999999.99"), "gt", [float, 1])]` is `[true, true]`
    And `two(dec("99999999999999.99"), "gt", [float, 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.bigint(), 2n ** 53n], "gt", [float, 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two(dec("9007199254740993"), "gt", dec("9007199254740992.99"))` is `true`
    And `[two([t.bigint(), 2n ** 53n + 1n], "eq", dec("9007199254740993")), two(dec("9007199254740993"), "eq", [t.bigint(), 2n ** 53n + 1n])]` is `[true, true]`
    And `two([t.bigint(), 2n ** 63n - 2n], "plus", [int, 1])` is `2n ** 63n - 1n`
    And `two([t.bigint(), 2n ** 63n - 1n], "plus", [int, 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.bigint(), -(2n ** 63n), (/** @type {any} */ a) => a.negated())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[two([float, 5], "times", [float, 0]), two([float, 5], "plus", [float, 0]), two([float, 0.5], "times", [float, 2 ** 60]), of(float, 0, (/** @type {any} */ a) => a.negated())]` is `[0, 5, 2 ** 59, 0]`
    And `two([float, 2 ** 40], "times", [float, 2 ** 40])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([float, 2 ** 53], "minus", [float, 2 ** 53])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([float.native("double precision", "postgresql").native("DOUBLE", "mysql"), 1], "plus", [float.native("float8", "postgresql"), 1])` is `2`
    And `two([float.native("float", "mysql").native("float8", "postgresql"), 1], "plus", [int, 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([real, 0.1], "plus", [int, 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([int, 1], "lt", [real, 0.1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([real, 0.1], "lt", [int, 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(real, 0.1, (/** @type {any} */ a) => a.negated())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(real, 0.1, (/** @type {any} */ a) => func.abs(a))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(float, 0.1, (/** @type {any} */ a) => func.sqrt(a).as(float))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(int, 4, (/** @type {any} */ a) => func.sign(a).as(int))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(int, 4, () => func.random().as(int))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(real, 0.1, (/** @type {any} */ a) => func.coalesce(a, a))` is `0.1`
    And `of(t.decimal(4, 2), "0.00", (/** @type {any} */ a) => func.abs(a))` is `"0.00"`

  Scenario: A cast is computed where every database gives the same
    Then `[as(float, 2.4, int), as(float, -2.6, int), as(float, 2.25, t.decimal(3, 2)), as(float, 999999999999999, t.bigint()), as(t.decimal(4, 2), "-2.50", int)]` is `[2, -3, "2.25", 999999999999999n, -3]`
    And `as(float, 2.5, int)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(float, 1e15, t.bigint())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(float, 1e13, t.decimal(30, 2))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[as(int, 99, t.decimal(4, 2)), as(int, 99, t.decimal(2, 0)), as(t.decimal(4, 2), "0.25", float), as(float, 0.5, t.decimal(4, 2))]` is `["99.00", "99", 0.25, "0.50"]`
    And `as(int, 100, t.decimal(4, 2))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(float, 0.125, t.decimal(4, 2))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(real, 1, t.decimal(4, 2))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(real, 1, t.boolean())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(real, 1, float)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.text(), "1", t.decimal(4, 2))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.text(), "1", float)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.text(), "1", t.tsvector())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(int, 1, t.tsvector())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.boolean(), true, float)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.date(), "2024-01-01", int)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.decimal(4, 0), "1", t.text())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.time(), "10:00:00.5", t.time({ precision: 0 }))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.array(int), [1], t.array(t.text()))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.json(), [1], t.vector(1))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `as(t.timestamp(), new Date(0), t.uuid())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[as(t.text(), "12", t.bigint()), as(t.boolean(), false, t.bigint()), as(t.decimal(4, 2), "0.00", t.boolean()), as(t.varchar(5), "a ", t.text()), as(t.date(), "2024-01-01", t.date())]` is `[12n, 0n, false, "a ", "2024-01-01"]`
    And `of(t.varchar(5), "a", (/** @type {any} */ a) => a.as(t.text()))` is `"a"`
    And `of(t.decimal(4, 2), "1.50", (/** @type {any} */ a) => a.as(t.decimal(9, 2)))` is `"1.50"`
    And `of(t.decimal(4, 2), "1.50", (/** @type {any} */ a) => a.as(t.decimal(9, 0)))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(float, 1.25, (/** @type {any} */ a) => a.as(int))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(int, 1, (/** @type {any} */ a) => a.as(t.text()))` fails with InvalidRequestError saying "cannot be computed in memory"

  Scenario: Text is equal, or in order, only as far as the flavor promises
    Given loose is `on({}, false)`
    Then `[text("ab", "eq", "ab", loose), text("ab", "eq", "ac", loose), text("ab", "ne", "ac", loose), text(" a", "eq", "a", loose), text("j", "eq", "", loose), text("v", "eq", "", loose), text("j", "eq", "v", loose), text("ab", "le", "ab", loose)]` is `[true, false, true, false, false, false, false, true]`
    And `text("ab", "eq", "AB", loose)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("ab", "ne", "ab ", loose)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("ab ", "eq", "ab", loose)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("jy", "eq", "ii", loose)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("vw", "eq", "uu", loose)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("éa", "eq", "b", loose)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "eq", "bé", loose)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "lt", "b", on())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[text("é", "eq", "É", on()), text("B", "lt", "a", on({ textOrder: "codePoint" })), text("a", "lt", "a ", on({ textOrder: "codePoint" }))]` is `[false, true, true]`
    And `[of(t.text(), "aÉb", func.upper, on({ casing: "ascii" })), of(t.text(), "AÉB", func.lower, on({ casing: "ascii" })), of(t.text(), "Ab", func.lower, on()), of(t.text(), "é", func.lower, on())]` is `["AÉB", "aÉb", "ab", "é"]`
    And `of(t.text(), "aé", func.upper, on())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.text(), "éa", func.upper, on())` fails with InvalidRequestError saying "cannot be computed in memory"

  Scenario: A pattern is matched only as far as the flavor promises
    Given exact is `on({ like: "exact" })`
    And caseless is `on({ like: "asciiCaseless", casing: "ascii" })`
    And unknown is `on()`
    Then `[text("Ab", "like", "a%", exact), text("é", "like", "_", exact), text("é", "like", "e", exact), text("AB", "ilike", "a_", exact), text("éA", "ilike", "%a", exact), text("a", "ilike", "b", exact)]` is `[false, true, false, true, true, false]`
    And `text("É", "ilike", "é", exact)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("éa", "ilike", "_a", exact)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[text("AB", "like", "a_", caseless), text("ab", "like", "A_", caseless), text("É", "like", "é", caseless), text("É", "ilike", "é", caseless), text("éA", "ilike", "_a", caseless)]` is `[true, true, false, false, true]`
    And `[text("ab", "like", "a_", unknown), text("ab", "like", "b%", unknown)]` is `[true, false]`
    And `text("Ab", "like", "a%", unknown)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("j", "like", "y", unknown)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("é", "like", "b", unknown)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[text("a\nb", "like", "a_b"), text("😀", "like", "😀"), text("", "like", "%%"), text("ab", "like", "%a"), text("ab", "like", "b"), text("a", "like", "a%b"), text("abcabd", "like", "a%bd"), text("ab", "like", "ab%b"), text("a/", "endsWith", "/")]` is `[true, true, true, false, false, false, true, false, true]`

  Scenario: A column with a collation or a text type of its own compares in a way of its own
    Given nocase is `t.text().collate("nocase", "sqlite").collate("utf8mb4_general_ci", "mysql").collate("C")`
    And odd is `t.text().collate("nocase", "sqlite").collate("und-x-icu")`
    Then `[text("a", "eq", "b", null, nocase), text("a", "like", "b%", null, nocase), text("a", "eq", "a", null, odd)]` is `[false, false, true]`
    And `text("a", "eq", "A", null, nocase)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "lt", "b", null, nocase)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "like", "A", null, nocase)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "eq", "b", null, odd)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "like", "a", null, odd)` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "eq", "b", null, t.text().collate("C.custom"))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "eq", "b", null, t.text().collate("my-binary"))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "eq", "A", null, t.text().native("nvarchar(20)", "mysql").native("character varying", "postgresql").native("VARCHAR", "sqlite"))` is `false`
    And `text("a", "eq", "A", null, t.text().native("citext", "postgresql").native("text", "sqlite"))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `text("a", "eq", "A", null, t.text().native("text_ci", "postgresql"))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.text(), "a"], "lt", [t.enum(["b", "a"]), "b"])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.tsvector(), "a"], "eq", [t.tsvector(), "a"])` fails with InvalidRequestError saying "cannot be computed in memory"

  Scenario: Values of unlike kinds, and documents, are not compared
    Then `two([t.date(), "2024-01-01"], "lt", [t.timestamp(), new Date(0)])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.text(), "1"], "eq", [int, 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([int, 1], "eq", [t.text(), "1"])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.binary(), new Uint8Array(1)], "eq", [t.text(), "a"])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.json(), 1], "eq", [t.json(), 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.text(), "a"], "concat", [int, 1])` is `"a1"`
    And `two([t.text(), "1"], "like", [int, 1])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.binary(), new Uint8Array(1), (/** @type {any} */ a) => func.length(a))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[two([t.timestamp(), fine("4")], "lt", [t.timestamp(), fine("5")]), two([t.timestamp(), fine("4")], "gt", [t.timestamp(), fine()]), two([t.timestamp(), fine("4")], "eq", [t.timestamp(), fine("40")])]` is `[true, true, true]`
    When millis is `(options = {}, stored = untyped(t.timestamp(options))) => t.custom(stored, { toDatabase: (time = 0) => new Date(time), fromDatabase: Number })`
    Then `[of(millis(), 5, (/** @type {any} */ a) => a.eq(5)), of(millis({ precision: 3 }), 5, (/** @type {any} */ a) => a.eq(5)), of(millis({ precision: 6 }), 5, (/** @type {any} */ a) => a.lt(6)), of(millis(), 5, (/** @type {any} */ a) => func.coalesce(a, a))]` is `[true, true, true, 5]`
    And `of(millis({ precision: 6 }), 5, (/** @type {any} */ a) => a.eq(5))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(millis({ legacy: "iso" }), 5, (/** @type {any} */ a) => a.eq(5))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.timestamp(), new Date(5)], "eq", [millis({}, t.timestamp().native("timestamp", "postgresql")), 5])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.enum(["b", "a"]), "b"], "lt", [t.text(), "a"])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.array(t.json()), [1], (/** @type {any} */ a) => a.contains([1]))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `two([t.array(t.text()), ["a"]], "contains", [t.array(t.text().collate("nocase")), ["A"]])` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.text(), "a", (/** @type {any} */ a) => func.ascii(a).as(int))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.text(), "a", (/** @type {any} */ a) => func.reverse(a).as(t.text()))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[two([t.text().nullable(), null], "isDistinctFrom", [t.text(), "a"]), two([t.date(), "2024-01-01"], "isDistinctFrom", [t.date().nullable(), null]), two([int, 0], "isDistinctFrom", [int.nullable(), null]), two([int.nullable(), null], "isNotDistinctFrom", [int, 0])]` is `[true, true, true, false]`
    And `[computed((/** @type {any} */ c) => func.substr(c.a, 1, c.b), { a: [t.text(), "a"], b: [int.nullable(), null] }), of(t.text(), "ab", (/** @type {any} */ a) => func.replace(a, "a", "c")), of(t.json(), [1], (/** @type {any} */ a) => a.contains(2))]` is `[null, "cb", false]`
    And `[of(t.timestamp(), new Date(1), (/** @type {any} */ a) => cast(a, t.timestamp({ timezone: true }))), computed((/** @type {any} */ c) => func.coalesce(c.a, c.b), { a: [real, 0.1], b: [real.native("real", "sqlite"), 1] })]` is `[new Date(1), 0.1]`

  Scenario: A part that is not sure matters only where it could change the outcome
    Given given is `{ unsure: [int, sql`1`], none: [int.nullable(), null], one: [int, 1], doc: [t.json(), sql`'[]'`] }`
    And value is `(/** @type {any} */ make) => computed(make, given)`
    Then `[value((/** @type {any} */ c) => c.unsure.plus(c.none)), value((/** @type {any} */ c) => c.unsure.eq(c.none)), value((/** @type {any} */ c) => c.none.lt(c.unsure)), value((/** @type {any} */ c) => func.coalesce(c.one, c.unsure))]` is `[null, null, null, 1]`
    And `[value((/** @type {any} */ c) => or(c.unsure.gt(0), c.one.eq(1))), value((/** @type {any} */ c) => and(c.unsure.gt(0), c.one.eq(2))), value((/** @type {any} */ c) => c.one.in([c.unsure, c.one]))]` is `[true, false, true]`
    And `[value((/** @type {any} */ c) => caseWhen([[c.one.eq(1), 5]], c.unsure)), value((/** @type {any} */ c) => c.one.isDistinctFrom(c.none)), value((/** @type {any} */ c) => c.one.isNotDistinctFrom(c.none)), value((/** @type {any} */ c) => c.none.isDistinctFrom(c.none))]` is `[5, true, false, false]`
    And `value((/** @type {any} */ c) => and(c.unsure.gt(0), c.none.gt(0)))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => or(c.none.gt(0), c.unsure.gt(0)))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => c.one.eq(c.unsure))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => c.none.isDistinctFrom(c.unsure))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => c.unsure.isDistinctFrom(c.none))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => c.unsure.isNull())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => c.unsure.notIn([1, 2]))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => func.nullif(c.one, c.unsure))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => caseWhen([[c.unsure.gt(0), 1]], 2))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `value((/** @type {any} */ c) => c.doc.any())` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[of(t.bigint(), 1n, (/** @type {any} */ a) => a.in([1, 2])), of(t.smallint(), 1, (/** @type {any} */ a) => a.in([1, 2])), of(int, 1, (/** @type {any} */ a) => a.notIn([2, null]))]` is `[true, true, null]`

  Scenario: Documents and arrays are looked inside where their elements compare plainly
    Given doc is `(/** @type {any} */ a, /** @type {any} */ make) => of(t.json(), a, make)`
    Then `[doc({ a: jsonNull }, (/** @type {any} */ d) => d.contains({ a: null })), doc({ a: null }, (/** @type {any} */ d) => d.contains({ a: jsonNull, b: undefined })), doc({ a: 1 }, (/** @type {any} */ d) => d.contains({ a: null })), doc({}, (/** @type {any} */ d) => d.contains({ constructor: {} }))]` is `[true, true, false, false]`
    And `[doc([[1]], (/** @type {any} */ d) => d.contains([1])), doc([1, 2], (/** @type {any} */ d) => d.contains([2, 1])), doc(1, (/** @type {any} */ d) => d.contains(1)), doc(1, (/** @type {any} */ d) => d.containedBy([1])), doc(1, (/** @type {any} */ d) => d.overlaps([1]))]` is `[false, true, true, true, false]`
    And `[doc({ a: jsonNull }, (/** @type {any} */ d) => d.path("a").as(int)), doc({ a: jsonNull }, (/** @type {any} */ d) => d.path("a", "toJSON").isNull()), doc({ a: undefined }, (/** @type {any} */ d) => d.path("a").isNull()), doc({ a: null }, (/** @type {any} */ d) => d.path("a").isNull())]` is `[null, true, true, false]`
    And `[doc([null], (/** @type {any} */ d) => d.any((/** @type {any} */ x) => x.isNull())), doc([1], (/** @type {any} */ d) => d.path("0"))]` is `[false, null]`
    And `doc({ a: "2024-01-01" }, (/** @type {any} */ d) => d.path("a").as(t.date()))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `doc({ a: true }, (/** @type {any} */ d) => d.path("a").as(t.date()))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.array(int), [1], (/** @type {any} */ a) => a.path(0))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `[two([t.array(int.nullable()), [null]], "overlaps", [t.array(int.nullable()), [null]]), of(t.array(t.timestamp()), [new Date(1)], (/** @type {any} */ a) => a.contains([new Date(1)])), of(t.array(int).nullable(), null, (/** @type {any} */ a) => a.any())]` is `[false, true, false]`
    And `of(t.array(t.text().collate("nocase")), ["a"], (/** @type {any} */ a) => a.contains(["A"]))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.array(t.text().native("citext", "postgresql")), ["a"], (/** @type {any} */ a) => a.any((/** @type {any} */ x) => x.eq("b")))` fails with InvalidRequestError saying "cannot be computed in memory"
    And `of(t.array(t.text()).native("citext[]", "postgresql"), ["a"], (/** @type {any} */ a) => a.overlaps(["A"]))` fails with InvalidRequestError saying "cannot be computed in memory"
