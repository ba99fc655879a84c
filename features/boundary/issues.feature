Feature: What a schema says of each value

  A schema gives the value that a column takes, or an issue that tells a client what is wrong with it. The message names
  the key and the rule, and holds neither the value nor advice that is meant for a programmer.

  Background:
    Given I run:
      """js
      const thing = (fields, options = {}) => untyped(new Registry()).model("things", { id: t.integer().primaryKey(), ...fields }, options);
      const standard = (Model, options = {}) => untyped(insertSchema(Model, options)["~standard"]);
      /** The value that a column takes for `v`, or the messages. */
      const read = (spec, v) => {
        const { value, issues } = standard(thing({ v: spec })).validate({ v });
        return issues ? issues.map(({ message }) => message).join(" ") : value.v;
      };
      const described = (spec) => standard(thing({ v: spec })).jsonSchema.output({ target: "draft-07" }).properties.v;
      const custom = (stored, toDatabase, fromDatabase) => t.custom(stored, { toDatabase, fromDatabase });
      const misfit = "v is not a value of its type.";
      """

  Scenario: Numbers come as numbers only where JSON keeps them exactly
    Then `[5n, 5, "-5"].map((v) => read(t.bigint(), v))` is `[5n, 5n, -5n]`
    And `[2 ** 53, "5x", "x5", ["5"], 1.5].map((v) => read(t.bigint(), v))` is `Array(5).fill('v needs a whole number as text, such as "42".')`
    And `[1.5, 123456789012345, "1234567890123456.5"].map((v) => read(t.decimal(20, 1), v))` is `["1.5", "123456789012345.0", "1234567890123456.5"]`
    And `read(t.decimal(20, 1), 1234567890123456)` is `"v has more digits than a JSON number keeps, so it must be sent as text."`

  Scenario: An instant is text with a zone, no finer than its column
    Given unreal is `'v needs a real date and time with a zone, such as "2024-01-31T10:00:00Z".'`
    Then `read(t.timestamp(), new Date(5))` is `new Date(5)`
    And `["2024-01-31T23:00:00.123000Z", "2024-01-31T19:30:00.123-03:30"].map((v) => read(t.timestamp(), v))` is `Array(2).fill(new Date("2024-01-31T23:00:00.123Z"))`
    And `["2024-01-31T24:00:00Z", " 2024-01-31T10:00:00Z", "2024-01-31T10:00:00Z ", "2024-02-30T10:00:00Z", ["2024-01-31T10:00:00Z"]].map((v) => read(t.timestamp(), v))` is `Array(5).fill(unreal)`
    And `read(t.timestamp({ precision: 0 }), "2024-01-31T10:00:00Z")` is `new Date("2024-01-31T10:00:00Z")`
    And `read(t.timestamp({ precision: 0 }), "2024-01-31T10:00:00.1Z")` is `"v holds whole seconds, and the value is finer."`
    And `read(t.timestamp(), "2024-01-31T10:00:00.1231Z")` is `"v holds 3 decimals of a second, and the value is finer."`

  Scenario: Bytes are base64 text, or bytes
    Then `[new Uint8Array([1]), "AQ==", ""].map((v) => read(t.binary(), v))` is `[new Uint8Array([1]), new Uint8Array([1]), new Uint8Array()]`
    And `["AQ=", "!AQ=", "AQ=!", "A===", ["A", "Q", "=", "="], 1234].map((v) => read(t.binary(), v))` is `Array(6).fill("v needs bytes as base64 text.")`

  Scenario: A null, a NUL and a hole are refused at any depth
    Then `read(t.json(), { a: [1, { b: "x" }, "y\0"] })` is `"v cannot hold a NUL character."`
    And `read(t.json(), { a: 1, b: { "c\0": 1 } })` is `"v cannot hold a NUL character."`
    And `read(t.array(t.integer().nullable()), [1, null, undefined])` is `"v[2] cannot be null."`
    And `read(t.array(t.json()), [1, null])` is `[1, null]`
    And `read(t.array(t.array(t.json())), [[null], null])` is `"v[1] cannot be null."`
    And `read(t.array(t.vector(1)), [[1], null])` is `"v[1] cannot be null."`
    And `read(t.json(), [1, "a", null])` is `[1, "a", null]`
    And `read(t.vector(2), [1, "2"])` is `"v[1] needs a finite number, but was given a string."`
    And `read(t.vector(2), "12")` matches `/^v needs [^;]*\.$/`
    And `read(t.vector(2), new Float32Array([1, 2]))` is `[1, 2]`
    And `read(t.enum(["a;b", "c"]), "d")` matches `/a;b.*c/`
    And `[read(t.real(), 0.123456789), read(t.decimal(5, 1), "1.25"), read(t.integer(), 2 ** 40)].filter((text) => text.includes(";"))` is `[]`

  Scenario: A custom type takes its own JSON, or else its stored form
    Given I run:
      """js
      const big = custom(t.text(), (n) => "n" + BigInt(n), (text) => BigInt(text.slice(1)));
      const day = custom(t.integer(), (date) => new Date(date).getTime(), (time) => new Date(time));
      const tags = custom(t.array(t.text()), (set) => [...set.keys()], (list) => new Set(list));
      const blank = custom(t.text(), (box) => box.text || null, (text) => ({ text }));
      const lossy = custom(t.text(), (text) => text.text, () => undefined);
      """
    Then `[read(big, "12"), read(big, 12n), read(big, "n12")]` is `[12n, 12n, 12n]`
    And `[read(day, "1970-01-01T00:00:00.005Z"), read(day, new Date(5)), read(day, 5)]` is `Array(3).fill(new Date(5))`
    And `[...read(tags, ["a", "b"])]` is `["a", "b"]`
    And `[read(blank, { text: "a" }), read(blank, "a")]` is `[{ text: "a" }, { text: "a" }]`
    And `[read(blank, ""), read(blank, 5), read(blank, { text: "\0" }), read(tags, [1]), read(tags, ["a", null]), read(lossy, "a")]` is `Array(6).fill(misfit)`
    And `read(t.array(big), ["1", "xx"])` is `"v[1] is not a value of its type."`
    And `described(tags)` is `{ not: { type: "null" } }`
    And `described(t.native("inet", "postgresql"))` is `{ not: { type: "null" } }`
    And `described(t.array(t.json()))` is `{ type: "array", items: {} }`
    And `described(t.vector(untyped(undefined)))` is `{ type: "array", items: { type: "number" }, minItems: 1 }`
    And `described(t.decimal(5))` is `{ type: "string", pattern: "^-?(?=\\d)0*\\d{0,5}(\\.\\d{0,0}0*)?$" }`

  Scenario: A column is required unless something else gives it a value
    Given I run:
      """js
      const text = t.text();
      const fields = { kind: text, a: text.serverDefault("x"), b: text.default("x"), c: text.optional(), v: t.integer().version(), d: text };
      const schema = (Model, options) => standard(Model, options).jsonSchema.input({ target: "draft-07" });
      const pick = ["id", ...Object.keys(fields)];
      """
    Then `schema(thing(fields), { pick }).required` is `["id", "kind", "d"]`
    And `schema(thing(fields, { discriminator: "kind" }), { pick }).required` is `["id", "kind", "d"]`
    And `schema(thing({ ...fields, id: t.integer().primaryKey().generated() }, { discriminator: "kind", identity: "a" }), { pick }).required` is `["d"]`
    And `Object.keys(schema(thing({ kind: text }, { discriminator: (c) => func.lower(c.kind) })).properties)` is `["kind"]`
    And `Object.keys(schema(thing({ code: text, name: text }, { primaryKey: ["code"] })).properties)` is `["name"]`
    And `schema(thing({}))` is `{ $schema: "http://json-schema.org/draft-07/schema#", type: "object", properties: {}, additionalProperties: false }`
    And `standard(thing({})).jsonSchema.input({ target: "openapi-3.0", libraryOptions: {} })` is `{ type: "object", properties: {}, additionalProperties: false }`
    And `standard(thing({ toString: text })).validate({}).issues` is `[{ message: "toString is required.", path: ["toString"] }]`

  Scenario: A schema says whose it is, and checks how it is asked for
    Given Thing is `thing({ twice: t.integer().computed(sql`id * 2`), extra: queryExpression(t.text()) })`
    Then `standard(Thing)` matches `{ version: 1, vendor: "alkahest" }`
    And `standard(Thing).validate([])` is `{ issues: [{ message: "The body needs an object, but was given an array.", path: [] }] }`
    And `standard(Thing, { omit: ["twice"] }).validate({})` is `{ value: {} }`
    And `standard(Thing, { pick: ["id", 1] })` fails with ArgumentError saying "The option pick of insertSchema() is an array"
    And `standard(Thing, { pick: ["twice"] })` fails with ArgumentError saying "things.twice is computed by the database, so insertSchema() cannot pick it"
    And `untyped(updateSchema)(Thing, { omit: ["extra"] })` fails with ArgumentError saying "things.extra is not a column, and updateSchema() takes"
    And `untyped(insertSchema)(Thing, {}, {})` fails with ArgumentError saying "insertSchema() takes at most 2 arguments"
    And `untyped(updateSchema)(Thing, {}, {})` fails with ArgumentError saying "updateSchema() takes at most 2 arguments"
    And `standard(Thing).jsonSchema.input()` fails with ArgumentError saying "jsonSchema takes an object of options"
    And `standard(Thing).jsonSchema.input({})` fails with ArgumentError saying "The target of a JSON Schema"
