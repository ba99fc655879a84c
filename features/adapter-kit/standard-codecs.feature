Feature: The standard codecs read what a driver gives, exactly or not at all

  standardCodec(type) serves a driver that takes and gives text for decimals, dates, times, timestamps and JSON. It reads
  each usual form of a value as the type's one form, and refuses what it would have to guess at.

  Background:
    Given I run:
      """js
      const codec = (/** @type {any} */ name, details = {}) => untyped(standardCodec(sqlType(name, details)));
      const read = (/** @type {any} */ name, /** @type {any} */ raw, details = {}) => codec(name, details).decode(raw);
      const iso = (text = "") => read("timestamp", text).toISOString();
      const listOf = (/** @type {any} */ name, details = {}) => codec("json", { element: sqlType(name, details) });
      const spelled = (text = "", scale = 0) => formatDecimal(untyped(parseDecimal(text)), scale);
      """

  Scenario: Whole numbers are read from numbers, bigints and digits
    Then `[7, 7n, "7", "7.00", "-0"].map((raw) => read("bigint", raw))` is `[7n, 7n, 7n, 7n, 0n]`
    And `[7, 7n, "7", "7e2"].map((raw) => read("smallint", raw))` is `[7, 7, 7, 700]`
    And `read("bigint", "7.5")` fails with InvalidValueError saying "gave a string ... as a bigint"
    And `read("bigint", 2 ** 53)` fails with InvalidValueError saying "as a bigint"
    And `read("bigint", "")` fails with InvalidValueError saying "as a bigint"
    And `read("bigint", [7])` fails with InvalidValueError saying "as a bigint"
    And `read("integer", 1.5)` fails with InvalidValueError saying "as a whole number (t.bigint() holds more)"
    And `read("integer", 2n ** 53n)` fails with InvalidValueError saying "as a whole number"
    And `codec("bigint", { unsigned: true }).encode(2n ** 63n - 1n)` is `2n ** 63n - 1n`
    And `read("bigint", "5", { unsigned: true })` is `5n`
    And `read("integer", "5", { unsigned: true })` is `5`
    And `codec("bigint").encode(2n ** 63n)` is `2n ** 63n`
    And `codec("bigint", { unsigned: true }).encode(2n ** 63n)` fails with InvalidValueError saying "only below 2 ** 63"

  Scenario: A float is never made up from an empty text, and one of four bytes has its fewest digits
    Then `[1.5, 2n, "1.5", " 2 ", -0, "-0", "NaN", "Infinity"].map((raw) => read("float", raw))` is `[1.5, 2, 1.5, 2, 0, 0, NaN, Infinity]`
    And `read("float", "")` fails with InvalidValueError saying "as a number"
    And `read("float", " ")` fails with InvalidValueError saying "as a number"
    And `read("float", "one")` fails with InvalidValueError saying "as a number"
    And `read("float", true)` fails with InvalidValueError saying "as a number"
    And `[32.38, 0.1, 16777216, 1.0000001, 1e-45, -1e-45, 1e-40, -3.3e38, 8.589973e9].map((n) => read("float", Math.fround(n), { bytes: 4 }))` is `[32.38, 0.1, 16777216, 1.0000001, 1e-45, -1e-45, 1e-40, -3.3e38, 8.589974e9]`
    And `[Infinity, NaN, -1e-60].map((raw) => read("float", raw, { bytes: 4 }))` is `[Infinity, NaN, 0]`

  Scenario: Booleans, text, times, UUIDs, bytes and JSON are read in each form that drivers give
    Then `[true, 1, 1n, "1", "t"].map((raw) => read("boolean", raw))` is `[true, true, true, true, true]`
    And `[false, 0, 0n, "0", "f"].map((raw) => read("boolean", raw))` is `[false, false, false, false, false]`
    And `read("boolean", 2)` fails with InvalidValueError saying "as a boolean"
    And `read("boolean", "")` fails with InvalidValueError saying "as a boolean"
    And `["é", new Uint8Array([195, 169]), 12].map((raw) => read("text", raw))` is `["é", "é", "12"]`
    And `[read("varchar", " a  ", { fixed: true }), read("varchar", "  ", { fixed: true }), read("varchar", " a ")]` is `[" a", "", " a "]`
    And `["10:20:30", "10:20:00.000000", "10:20:30.050600", "10:20:30.5"].map((raw) => read("time", raw))` is `["10:20:30", "10:20:00", "10:20:30.0506", "10:20:30.5"]`
    And `read("uuid", "123E4567-E89B-12D3-A456-426614174000")` is `"123e4567-e89b-12d3-a456-426614174000"`
    And `read("binary", Buffer.from([1, 2]))` is `new Uint8Array([1, 2])`
    And `read("binary", "0102")` fails with InvalidValueError saying "as bytes"
    And `[read("json", "[1]"), read("json", Buffer.from("[2]")), read("json", 3)]` is `[[1], [2], 3]`
    And `codec("json").encode({ a: jsonNull })` is `'{"a":null}'`
    And `codec("unknown").decode` is `undefined`

  Scenario: A decimal is read in any notation, and padded to its scale
    Then `["1.50", "1.5", "01.50", ".50", "+1.50", "-1.50", "150", "1.500", "1.505", "0.00", "-0.00", 1.5, 15n, "15e-1", "1e10"].map((raw) => read("decimal", raw, { scale: 2 }))` is `["1.50", "1.50", "1.50", "0.50", "1.50", "-1.50", "150.00", "1.50", "1.505", "0.00", "0.00", "1.50", "15.00", "1.50", "10000000000.00"]`
    And `["0", "00", "07", "90", "1.0", "1.", "1.20"].map((raw) => read("decimal", raw))` is `["0", "0", "7", "90", "1", "1", "1.2"]`
    And `read("decimal", "")` fails with InvalidValueError saying "as a decimal"
    And `read("decimal", "1:")` fails with InvalidValueError saying "as a decimal"
    And `read("decimal", "/1")` fails with InvalidValueError saying "as a decimal"
    And `read("decimal", "1,50", { scale: 2 })` fails with InvalidValueError saying "as a decimal"
    And `parseDecimal("-012.3400")` is `{ negative: true, whole: "12", fraction: "34" }`
    And `parseDecimal("-0.0")` is `{ negative: false, whole: "", fraction: "" }`
    And `["", ".", "-", "e5", "1e", "1e1000", "1 ", " 1", "1.2.3", "--1"].map((text) => parseDecimal(text))` is `Array(10).fill(undefined)`
    And `["1.5e-3", "15E-2", "15e-3", "-.5", "-5", "1.5e+3", "100", "100e-1", "0.01e1", "1e-10", "1002"].map((text) => spelled(text))` is `["0.0015", "0.15", "0.015", "-0.5", "-5", "1500", "100", "10", "0.1", "0.0000000001", "1002"]`
    And `[spelled("0", 2), spelled("1.234", 2), formatDecimal({ negative: false, whole: "3", fraction: "" })]` is `["0.00", "1.234", "3"]`

  Scenario: A timestamp is read in the usual spellings, as UTC unless it names a zone
    Then `["", ".5", ".05", ".005", ".123456", "+00", ".5+00", ".25+00", ".125+00", ".1239+00"].map((end) => iso("2024-03-09 19:29:39" + end).slice(17))` is `["39.000Z", "39.500Z", "39.050Z", "39.005Z", "39.123Z", "39.000Z", "39.500Z", "39.250Z", "39.125Z", "39.123Z"]`
    And `["+01", "-00", "+00:30", "-0130", "Z", " Z", " +02", ".5+10", ".1234-01"].map((end) => iso("2024-03-09 10:20:30" + end).slice(11))` is `["09:20:30.000Z", "10:20:30.000Z", "09:50:30.000Z", "11:50:30.000Z", "10:20:30.000Z", "10:20:30.000Z", "08:20:30.000Z", "00:20:30.500Z", "11:20:30.123Z"]`
    And `["2024-03-09", "2024-03-09 10:20", "2024-03-09T10:20:30.04"].map(iso)` is `["2024-03-09T00:00:00.000Z", "2024-03-09T10:20:00.000Z", "2024-03-09T10:20:30.040Z"]`
    When days is `["0001-01-01", "0099-12-31", "1600-02-29", "1900-02-28", "1900-03-01", "1969-12-31", "2000-02-29", "2000-03-01", "2023-01-31", "2024-02-01", "2100-03-01", "2400-04-30", "9999-12-31"]`
    Then `days.map((day) => iso(day + " 23:59:59.999"))` is `days.map((day) => day + "T23:59:59.999Z")`
    And `days.map((day) => iso(day + "T00:00:00"))` is `days.map((day) => day + "T00:00:00.000Z")`
    And `days.map((day) => codec("timestamp").encode(new Date(day + "T21:43:56.078Z")))` is `days.map((day) => day + " 21:43:56.078")`

  Scenario: A timestamp that is misspelled, or names no real instant, is refused
    Given refusal is `async (text = "") => (await caught(() => read("timestamp", text))).message`
    And good is `"2024-03-09 10:20:30.123456"`
    And bad is `["2023-02-29 10:20:30", "2024-02-30 10:20:30", "2024-04-31 10:20:30", "2024-06-31T10:20:30", "2024-13-01 10:20:30", "2024-00-01 10:20:30", "2024-01-00 10:20:30", "2024-01-32 10:20:30", "2024-01-01 25:00:00", "2024-01-01 24:00:01", "2024-01-01 10:60:00", "2024-01-01 10:20:60", "2024-01-01 10:20:30.", "2024-01-01 10:20:3", "2024-01-01 10:20:30.+00", "2024-01-01 10:20:30 BC", "x2024-01-01", "infinity", ""]`
    Then `await Promise.all(bad.map(refusal))` matches `bad.map(() => /as a timestamp/)`
    And `await Promise.all([...good].map((_, at) => refusal(good.slice(0, at) + "/" + good.slice(at + 1))))` matches `[...good].map(() => /as a timestamp/)`
    And `await Promise.all([...good].map((_, at) => refusal(good.slice(0, at) + ";" + good.slice(at + 1))))` matches `[...good].map(() => /as a timestamp/)`
    And `await Promise.all(["2024-03-0: 10:20:30", "2024-03-09 10:20:30.:", ":024-03-09 10:20:30"].map(refusal))` matches `Array(3).fill(/as a timestamp/)`
    And `read("timestamp", 0)` fails with InvalidValueError saying "as a timestamp"

  Scenario: The digits below a millisecond stay with a Date until it is changed, and are written back
    Given fine is `(end = "") => read("timestamp", "2024-03-09 10:20:30" + end)`
    Then `[".123", ".1234", ".12345", ".123450", ".123000", ".1230", ".123006", ".1234567", ".123456700", ".123456+00", ".1234Z", ".1230000"].map((end) => finerDigits(fine(end)))` is `["", "400", "450", "450", "", "", "006", "4567", "4567", "456", "400", ""]`
    And `codec("timestamp").encode(fine(".1234"))` is `"2024-03-09 10:20:30.123400"`
    When changed is `fine(".1234")`
    And I run `changed.setUTCSeconds(0)`
    Then `[finerDigits(changed), codec("timestamp").encode(changed)]` is `["", "2024-03-09 10:20:00.123"]`

  Scenario: An array is kept as JSON, with text for what JSON cannot hold
    Then `listOf("bigint").encode([9007199254740993n, null])` is `'["9007199254740993",null]'`
    And `listOf("bigint").decode('["9007199254740993",null]')` is `[9007199254740993n, null]`
    And `listOf("integer").encode([1])` is `"[1]"`
    And `listOf("binary").encode([new Uint8Array([1, 171])])` is `'["01ab"]'`
    And `listOf("binary").decode('["01aB",""]')` is `[new Uint8Array([1, 171]), new Uint8Array()]`
    And `listOf("json").encode([{ a: 1 }, "b"])` is `'[{"a":1},"b"]'`
    And `listOf("json").decode('[{"a":1},"b"]')` is `[{ a: 1 }, "b"]`
    And `listOf("unknown").decode('[{"a":1},2]')` is `[{ a: 1 }, 2]`
    And `listOf("json", { element: sqlType("bigint") }).decode("[[1],[]]")` is `[[1n], []]`
    And `listOf("binary").decode('["abc"]')` fails with InvalidValueError saying "gave a string that does not fit an array's type"
    And `listOf("binary").decode('["zz01"]')` fails with InvalidValueError saying "does not fit"
    And `listOf("binary").decode('["01zz"]')` fails with InvalidValueError saying "does not fit"
    And `listOf("binary").decode("[12]")` fails with InvalidValueError saying "does not fit"
    And `listOf("text").decode("[[1]]")` fails with InvalidValueError saying "gave an array that does not fit"
    And `listOf("text").decode("{}")` fails with InvalidValueError saying "does not fit"

  Scenario: A type tells a dialect its kind, and the name and collation that it has there
    Given names is `untyped(["smallint", "integer", "bigint", "decimal", "float", "boolean", "varchar", "text", "enum", "uuid", "json"])`
    Then `[isInteger, isNumeric, isText].map((is) => names.filter((/** @type {any} */ name) => is(sqlType(name))))` is `[names.slice(0, 3), names.slice(0, 5), ["varchar", "text", "enum"]]`
    And `names.slice(0, 3).map((/** @type {any} */ name) => [signedName(sqlType(name)), signedName(sqlType(name, { unsigned: true }))])` is `[["smallint", "integer"], ["integer", "bigint"], ["bigint", "bigint"]]`
    And `innermostType(sqlType("json", { element: sqlType("json", { element: sqlType("date") }) })).name` is `"date"`
    When flavors is `[{ name: "a" }, { name: "a1", family: "a" }, { name: "a2", family: "a" }, { name: "b" }, { name: "b1", family: "b" }, { name: "c" }]`
    Then `flavors.map((flavor) => nativeName(sqlType("text", { native: "A", nativeTo: "a", otherNatives: { a2: "A2", b: "B" } }), flavor))` is `["A", "A", "A2", "B", "B", undefined]`
    And `flavors.map((flavor) => nativeName(sqlType("text", { native: "A1", nativeTo: "a1" }), flavor))` is `[undefined, "A1", undefined, undefined, undefined, undefined]`
    And `nativeName(sqlType("text", { native: "ALL" }), { name: "c" })` is `"ALL"`
    And `flavors.map((flavor) => collationName(sqlType("text", { collation: { a: "A", a2: "A2", "*": "ANY" } }), flavor))` is `["A", "A", "A2", "ANY", "ANY", "ANY"]`
    And `collationName(sqlType("text"), { name: "a" })` is `undefined`
