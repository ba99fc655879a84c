Feature: Each type takes values up to its limits, and says why it refuses the next

  A value that is stored must fit its column. One that is only compared must be of the column's kind, and may be
  larger or finer. Both are checked before any SQL, and sent in the type's one form.

  Background:
    Given I run:
      """js
      const noted = untyped([]);
      const nothing = () => {};
      const execute = (_ = "", values = untyped([])) => (noted.push(values[0]), { columns: [], rows: [], rowCount: 1 });
      const connection = { raw: null, serverVersion: "1", alive: true, execute, begin: nothing, commit: nothing, rollback: nothing, close: nothing };
      // A driver that only notes the first value of each statement, as the standard codecs encode it.
      const flavor = { ...postgresqlFlavor, codec: standardCodec };
      const noting = createEngine("noting://", { dialect: { ...sqliteDialect, flavor, createDriver: () => ({ connect: async () => connection }) } });
      const tableOf = (/** @type {any} */ type) => untyped(new Catalog().table("things", { v: type }));
      const stored = async (/** @type {any} */ type, /** @type {any} */ v) => (await noting.execute(insert(tableOf(type)).values(untyped({ v: param("v") })), { v }), noted.pop());
      const compared = async (/** @type {any} */ type, /** @type {any} */ v) => {
        const table = tableOf(type);
        await noting.execute(deleteFrom(table).where(table.c.v.eq(v)));
        return noted.pop();
      };
      const each = async (/** @type {any} */ way, /** @type {any} */ type, /** @type {any} */ values) => {
        const all = [];
        for (const value of values) all.push(await way(type, value));
        return all;
      };
      const held = (/** @type {any} */ type, /** @type {any} */ v) => new (untyped(class extends new Registry().model("things", { id: t.integer().primaryKey(), v: type }) {}))({ v }).v;
      const nested = (depth = 0) => Array.from({ length: depth }).reduce((inner, _, at) => (at % 2 ? [inner] : { inner }), 1);
      """

  Scenario: Integers hold their bits, from zero up if they are unsigned
    Then `await each(stored, t.smallint(), [-32768, 32767, -0])` is `[-32768, 32767, 0]`
    And `await each(stored, t.integer(), [-(2 ** 31), 2 ** 31 - 1, -0])` is `[-(2 ** 31), 2 ** 31 - 1, 0]`
    And `stored(t.smallint(), -32769)` fails with InvalidValueError saying "holds 16 bits"
    And `stored(t.integer(), -(2 ** 31) - 1)` fails with InvalidValueError saying "holds 32 bits"
    And `await each(stored, t.smallint().unsigned(), [0, 65535])` is `[0, 65535]`
    And `stored(t.smallint().unsigned(), 65536)` fails with InvalidValueError saying "holds 16 bits"
    And `stored(t.integer().unsigned(), -1)` fails with InvalidValueError saying "is unsigned"
    And `await each(compared, t.smallint().unsigned(), [-1, 65536])` is `[-1, 65536]`
    And `await stored(t.smallint().native("mediumint", "mysql"), 65536)` is `65536`
    And `stored(t.integer(), NaN)` fails with InvalidValueError saying "was given NaN"
    And `stored(t.integer(), 0.5)` fails with InvalidValueError saying "was given a fraction"
    And `stored(t.integer(), -(2 ** 53))` fails with InvalidValueError saying "too large to be exact"
    And `stored(t.integer(), 2n ** 60n)` fails with InvalidValueError saying "needs a whole number, but was given a bigint"
    And `await each(stored, t.bigint(), [-(2n ** 63n), 2n ** 63n - 1n, 5])` is `[-(2n ** 63n), 2n ** 63n - 1n, 5n]`
    And `stored(t.bigint(), -(2n ** 63n) - 1n)` fails with InvalidValueError saying "holds 64 bits"
    And `stored(t.bigint(), "5")` fails with InvalidValueError saying "needs a bigint"
    And `[held(t.bigint().unsigned(), 0n), held(t.bigint().unsigned(), 2n ** 64n - 1n)]` is `[0n, 2n ** 64n - 1n]`
    And `held(t.bigint().unsigned(), 2n ** 64n)` fails with InvalidValueError saying "holds 64 bits"
    And `stored(t.bigint().unsigned(), -1n)` fails with InvalidValueError saying "is unsigned"
    And `await compared(t.bigint().unsigned(), -1n)` is `-1n`
    And `await stored(t.bigint().native("numeric", "postgresql"), 2n ** 70n)` is `2n ** 70n`

  Scenario: Decimals and floats hold their digits
    Then `await each(stored, t.decimal(4, 2), ["99.99", "-99.99", "099.9", 5, 5n, "1e1", "0.010", "-0"])` is `["99.99", "-99.99", "99.90", "5.00", "5.00", "10.00", "0.01", "0.00"]`
    And `await each(stored, t.decimal(2, 2), ["0.99"])` is `["0.99"]`
    And `stored(t.decimal(4, 2), "100.00")` fails with InvalidValueError saying "holds 4 digits"
    And `stored(t.decimal(2, 0), "100")` fails with InvalidValueError saying "holds 2 digits"
    And `stored(t.decimal(4, 2), "1.001")` fails with InvalidValueError saying "holds 2 decimal places"
    And `stored(t.decimal(4, 2), ["1.00"])` fails with InvalidValueError saying "needs a decimal string such as"
    And `stored(t.decimal(4, 2), ".")` fails with InvalidValueError saying "needs a decimal string"
    And `await each(compared, t.decimal(4, 2), ["100.00", "1.001"])` is `["100.00", "1.001"]`
    And `await each(stored, t.float(), [-0, 0.1])` is `[0, 0.1]`
    And `stored(t.float(), "1")` fails with InvalidValueError saying "needs a finite number"
    And `await each(stored, t.real(), [0.1, Math.fround(0.1)])` is `[0.1, 0.1]`
    And `stored(t.real(), 0.123456789)` fails with InvalidValueError saying "about seven digits"
    And `stored(t.real(), 1e39)` fails with InvalidValueError saying "out of their range"
    And `stored(t.real(), "1")` fails with InvalidValueError saying "needs a finite number"
    And `await compared(t.real(), 0.123456789)` is `0.12345679`
    And `await each(stored, t.decimal(4, 2), ["0001.50", "01.50", ".5", "0", "0.00"])` is `["1.50", "1.50", "0.50", "0.00", "0.00"]`
    And `stored(t.decimal(4, 2), "1/.00")` fails with InvalidValueError saying "needs a decimal string"
    And `stored(t.decimal(4, 2), "1:.00")` fails with InvalidValueError saying "needs a decimal string"
    And `stored(t.decimal(4, 2), "1,00")` fails with InvalidValueError saying "needs a decimal string"

  Scenario: Text and bytes hold their length
    Then `await each(stored, t.varchar(2), ["ab", "😀😀", "a "])` is `["ab", "😀😀", "a "]`
    And `stored(t.varchar(2), "😀😀a")` fails with InvalidValueError saying "at most 2 characters"
    And `stored(t.varchar(2), "\ud83d")` fails with InvalidValueError saying "lone surrogate"
    And `stored(t.varchar(2), ["a"])` fails with InvalidValueError saying "needs a string"
    And `await compared(t.varchar(2), "abc")` is `"abc"`
    And `await each(stored, t.char(2), ["a ", "ab   ", " "])` is `["a", "ab", ""]`
    And `await stored(t.binary(2), new Uint8Array(2))` is `new Uint8Array(2)`
    And `await compared(t.binary(2), new Uint8Array(3))` is `new Uint8Array(3)`
    And `stored(t.binary(2), new Uint8Array(3))` fails with InvalidValueError saying "at most 2 bytes"
    And `stored(t.binary(), [1])` fails with InvalidValueError saying "needs a Uint8Array"
    And `stored(t.boolean(), "true")` fails with InvalidValueError saying "needs true or false"
    And `stored(t.enum(["a", "b"]), ["a"])` fails with InvalidValueError saying "needs one of: a, b"
    When uuid is `"123e4567-e89b-12d3-a456-426614174000"`
    Then `await stored(t.uuid(), uuid.toUpperCase())` is `uuid`
    And `stored(t.uuid(), [uuid])` fails with InvalidValueError saying "needs a hyphenated UUID"
    And `stored(t.uuid(), uuid + "0")` fails with InvalidValueError saying "hyphenated UUID"
    And `stored(t.uuid(), "0" + uuid)` fails with InvalidValueError saying "hyphenated UUID"

  Scenario: Dates, times and timestamps hold the years 1 to 9999, and their decimals
    Then `await each(stored, t.date(), ["0001-01-01", "9999-12-31"])` is `["0001-01-01", "9999-12-31"]`
    And `stored(t.date(), "0000-12-31")` fails with InvalidValueError saying "a real date written"
    And `stored(t.date(), "2024-01")` fails with InvalidValueError saying "YYYY-MM-DD"
    And `stored(t.date(), "2024-01-01T00:00:00.000Z")` fails with InvalidValueError saying "YYYY-MM-DD"
    And `stored(t.date(), ["2024-01-01"])` fails with InvalidValueError saying "YYYY-MM-DD"
    And `await each(stored, t.time(), ["23:59", "00:00:00.000", "19:00:01.010200", "10:00:00.123456"])` is `["23:59:00", "00:00:00", "19:00:01.0102", "10:00:00.123456"]`
    And `stored(t.time(), ["10:00"])` fails with InvalidValueError saying "HH:MM:SS"
    And `stored(t.time(), "110:00")` fails with InvalidValueError saying "HH:MM:SS"
    And `stored(t.time(), "10:60")` fails with InvalidValueError saying "HH:MM:SS"
    And `await stored(t.time({ precision: 2 }), "10:00:00.120")` is `"10:00:00.12"`
    And `stored(t.time({ precision: 2 }), "10:00:00.123")` fails with InvalidValueError saying "holds 2 decimals of a second"
    And `stored(t.time({ precision: 0 }), "10:00:00.1")` fails with InvalidValueError saying "holds whole seconds"
    And `await compared(t.time({ precision: 0 }), "10:00:00.1")` is `"10:00:00.1"`
    When first is `new Date("0001-01-01T00:00:00.000Z")`
    And last is `new Date("9999-12-31T23:59:59.999Z")`
    Then `await each(stored, t.timestamp(), [first, last])` is `["0001-01-01 00:00:00.000", "9999-12-31 23:59:59.999"]`
    And `[held(t.timestamp(), first), held(t.timestamp(), last)]` is `[first, last]`
    And `stored(t.timestamp(), new Date(+first - 1))` fails with InvalidValueError saying "a valid Date in the years 1 to 9999"
    And `stored(t.timestamp(), new Date(+last + 1))` fails with InvalidValueError saying "a valid Date"
    And `stored(t.timestamp({ precision: 6 }), "2024-01-01 00:00:00")` fails with InvalidValueError saying "a valid Date"
    And `await stored(t.timestamp({ precision: 1 }), new Date(100))` is `"1970-01-01 00:00:00.100"`
    And `stored(t.timestamp({ precision: 2 }), new Date(-1))` fails with InvalidValueError saying "holds 2 decimals of a second"
    And `stored(t.timestamp({ precision: 0 }), new Date(100))` fails with InvalidValueError saying "holds whole seconds"
    And `await compared(t.timestamp({ precision: 0 }), new Date(1))` is `"1970-01-01 00:00:00.001"`

  Scenario: A Date that was read with finer digits is sent with those that the column keeps
    Given readAs is `(details = {}) => standardCodec(sqlType("timestamp", details)).decode?.("2024-01-01 00:00:00.123456")`
    And decimals is `async (/** @type {any} */ type, date = readAs({ precision: 6 })) => (await stored(type, date)).slice(20)`
    Then `[await decimals(t.timestamp()), await decimals(t.timestamp(), readAs())]` is `["123", "123456"]`
    And `[await decimals(t.timestamp({ precision: 3 }), readAs()), await decimals(t.timestamp({ precision: 4 })), await decimals(t.timestamp({ precision: 6 }))]` is `["123", "123400", "123456"]`
    And `[await decimals(t.timestamp().native("timestamp(5)", "postgresql")), await decimals(t.timestamp().native("timestamp", "postgresql"))]` is `["123450", "123456"]`
    And `await decimals(t.timestamp({ storage: "epochMilliseconds" }), readAs())` is `"123"`
    And `[await decimals(t.timestamp({ legacy: "iso" })), await decimals(t.timestamp({ legacy: "julianDay" })), await decimals(t.timestamp({ legacy: "epochMilliseconds" }))]` is `["123456", "123", "123"]`
    And `await compared(t.timestamp({ precision: 3 }), readAs())` is `"2024-01-01 00:00:00.123456"`

  Scenario: JSON holds plain values up to a thousand levels deep, and no more text than a string can
    Then `await stored(t.json(), { a: undefined, b: [null, jsonNull, false, "x", -1.5] })` is `'{"b":[null,null,false,"x",-1.5]}'`
    And `await stored(t.json(), nested(1001))` is `JSON.stringify(nested(1001))`
    And `stored(t.json(), nested(1002))` fails with InvalidValueError saying "over 1,000 levels deep"
    And `stored(t.json(), [undefined])` fails with InvalidValueError saying "cannot hold undefined"
    And `stored(t.json(), { a: new Map() })` fails with InvalidValueError saying "cannot hold ... Map"
    And `stored(t.json(), Infinity)` fails with InvalidValueError saying "cannot hold a number"
    When doubled is `(/** @type {any} */ leaf, /** @type {any} */ pair) => Array.from({ length: 30 }).reduce(pair, leaf)`
    Then `stored(t.json(), doubled("", (/** @type {any} */ part) => [part, part]))` fails with InvalidValueError saying "over 512 MB"
    And `stored(t.json(), doubled(1, (/** @type {any} */ a) => ({ a, b: a })))` fails with InvalidValueError saying "over 512 MB"
    And `stored(t.json(), Array(600).fill("x".repeat(1e6)))` fails with InvalidValueError saying "over 512 MB"
    And `stored(t.json(), Array(600).fill({ ["x".repeat(1e6)]: 1 }))` fails with InvalidValueError saying "over 512 MB"
    And `stored(t.json(), Array.from({ length: 1002 }).reduce((inner) => ({ inner }), 1))` fails with InvalidValueError saying "over 1,000 levels deep"
    And `stored(t.json(), [Array.from({ length: 1000 }).reduce((inner) => [inner], [])])` fails with InvalidValueError saying "over 1,000 levels deep"

  Scenario: Each element of an array or a vector is checked as a column of its type
    Then `await stored(t.array(t.decimal(4, 2)), ["1.00", "2"])` is `'["1.00","2.00"]'`
    And `await stored(t.array(t.json()), [null, [1]])` is `"[null,[1]]"`
    And `stored(t.array(t.integer()), "[1]")` fails with InvalidValueError saying "needs an array"
    And `stored(t.array(t.array(t.integer())), [[1], null])` fails with InvalidValueError saying "at [1] was given null"
    And `stored(t.array(t.integer()), [[1]])` fails with InvalidValueError saying "at [0] needs a whole number"
    And `stored(t.array(t.varchar(1)), ["a", "bc"])` fails with InvalidValueError saying "at [1] holds at most 1"
    And `await compared(t.array(t.varchar(1)), ["bc"])` is `'["bc"]'`
    And `compared(t.array(t.smallint()), [32768])` fails with InvalidValueError saying "at [0] holds 16 bits"
    And `await stored(t.vector(2), new Float32Array([0.1, 2]))` is `"[0.1,2]"`
    And `stored(t.vector(2), new Uint8Array(2))` fails with InvalidValueError saying "needs an array of numbers"
    And `stored(t.vector(2), [1])` fails with InvalidValueError saying "needs 2 numbers, but was given 1"
    And `stored(t.vector(2), [1, 1e39])` fails with InvalidValueError saying "at [1] holds four-byte floats"

  Scenario: A type of the database's own takes any single value, in the form of that value's kind
    Given own is `t.native("thing", "postgresql")`
    Then `await each(stored, own, ["a", 1.5, 2 ** 40, 5n, true, new Date(0), new Uint8Array(1)])` is `["a", 1.5, 2n ** 40n, 5n, true, "1970-01-01 00:00:00.000", new Uint8Array(1)]`
    And `held(own, 2 ** 40)` is `2 ** 40`
    And `stored(own, [1])` fails with InvalidValueError saying "needs a single value, but was given an array"
    And `stored(own, NaN)` fails with InvalidValueError saying "a finite number"
    And `stored(own, "\ud83d")` fails with InvalidValueError saying "lone surrogate"

  Scenario: A custom type's value is checked once it is converted, and its own refusal is let through
    Given trimmed is `t.custom(t.varchar(2), { toDatabase: (/** @type {any} */ text) => (text === "!" ? BigInt("x") : text.trim() || null), fromDatabase: String })`
    Then `await each(stored, trimmed, [" a", "  ", null])` is `["a", null, null]`
    And `held(trimmed, " a")` is `" a"`
    And `stored(trimmed, " abc")` fails with InvalidValueError saying "at most 2 characters"
    And `stored(trimmed, 5)` fails with InvalidValueError saying "cannot convert a number. Give it a value that the toDatabase"
    And `error.cause instanceof TypeError` is `true`
    And `stored(trimmed, "!")` fails with SyntaxError
    And `await stored(t.array(trimmed.nullable()), [" a", null])` is `'["a",null]'`
    And `stored(t.array(trimmed), [undefined])` fails with InvalidValueError saying "at [0] needs a string, but was given undefined"
