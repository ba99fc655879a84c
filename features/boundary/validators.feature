Feature: Validating a request's body

  insertSchema and updateSchema are Standard Schemas of a model's columns. They take parsed JSON, and give either values
  that the model takes and the database holds exactly, or every issue with its path. A client cannot set the primary
  key, the version, the discriminator or a computed column unless the application says so.

  Rule: Which keys a body may hold

    Background:
      Given these models:
        """js
        class Member extends registry.model(
          "members",
          {
            id: t.integer().primaryKey().generated(),
            kind: t.varchar(10),
            version: t.integer().version(),
            name: t.varchar(5),
            password: t.text().hidden(),
            age: t.integer().nullable(),
            doubled: t.integer().nullable().computed(sql`age * 2`),
            role: t.enum(["user", "editor"]).default("user"),
            slug: t.varchar(20).optional(),
            notes: () => hasMany(Note),
          },
          { discriminator: "kind", identity: "member" },
        ) {}
        const early = insertSchema(Member, { omit: ["slug"] });
        class Owner extends Member.subclass({ identity: "owner" }, { shares: t.integer() }) {}
        class Guest extends Member.subclass({ identity: "guest", table: "guests" }, { host: t.varchar(10) }) {}
        class Note extends registry.model("notes", {
          code: t.varchar(5).primaryKey(),
          memberId: t.integer().references("members.id"),
        }) {}
        registry.add(Owner, Guest);
        const issues = (schema, body) => schema["~standard"].validate(body).issues?.map(({ message }) => message) ?? [];
        """

    Scenario: A valid body becomes a row
      When I run:
        """js
        const { value } = early["~standard"].validate({ name: "ann", password: "hash", age: 21 });
        session.add(new Member({ ...untyped(value), slug: "ann" }));
        """
      Then after commit table "members" holds:
        | name | password | age | doubled | role | kind   | version |
        | ann  | hash     | 21  | 42      | user | member | 1       |

    Scenario: Every issue is reported with its path, and none repeats the value
      When I run `insertSchema(Member)["~standard"].validate({ name: "secret", age: 1.5, role: null, nmae: "x" })`
      Then the result is:
        """js
        ({
          issues: [
            { path: ["name"], message: "name holds at most 5 characters, and the value is longer." },
            { path: ["password"], message: "password is required." },
            { path: ["age"], message: "age needs a whole number, but was given a fraction." },
            { path: ["role"], message: "role cannot be null." },
            { path: ["nmae"], message: "nmae is not accepted." },
          ],
        })
        """
      And no SQL was sent

    Scenario Outline: A body cannot set <key> by default
      Given body is `{ name: "ann", password: "hash", ...JSON.parse('{ "<key>": <value> }') }`
      Then `issues(insertSchema(Member), body)` is `["<key> is not accepted."]`
      And `issues(updateSchema(Member), body)` is `["<key> is not accepted."]`

      Examples:
        | key         | value   |
        | id          | 7       |
        | version     | 7       |
        | kind        | "owner" |
        | doubled     | 7       |
        | notes       | []      |
        | shares      | 7       |
        | __proto__   | {}      |
        | constructor | {}      |

    Scenario: A body is an object
      Then `[null, [], "text", undefined].map((body) => early["~standard"].validate(body).issues[0].path)` is `[[], [], [], []]`

    Scenario: pick takes just the columns that it names, and may name a key
      Given schema is `insertSchema(Note, { pick: ["code"] })`
      Then `schema["~standard"].validate({ code: "a" })` is `{ value: { code: "a" } }`
      And `issues(schema, { memberId: 1 })` is `["code is required.", "memberId is not accepted."]`

    Scenario: A foreign key that cannot be null is required, unless it is omitted
      Then `issues(insertSchema(Note), {})` is `["memberId is required."]`
      And `issues(insertSchema(Note, { omit: ["memberId"] }), {})` is `[]`
      And `issues(insertSchema(Note, { omit: ["memberId"] }), { memberId: 1 })` is `["memberId is not accepted."]`

    Scenario: A subclass takes its parent's columns and its own, as they were declared
      Given body is `{ name: "ann", password: "hash" }`
      Then `issues(insertSchema(Owner), body)` is `["shares is required."]`
      And `issues(updateSchema(Owner), { shares: null })` is `["shares cannot be null."]`
      And `issues(insertSchema(Guest), { ...body, id: 1 })` is `["host is required.", "id is not accepted."]`

    Scenario: An update writes what the body holds and nothing else
      Given table "members" holds:
        | id | kind   | version | name | password | age | role   | slug |
        | 1  | member | 1       | ann  | hash     | 21  | editor | ann  |
      And member is `await session.getOne(Member, 1)`
      When I run:
        """js
        member.$set(updateSchema(Member)["~standard"].validate({ age: null }).value ?? {});
        await session.flush();
        """
      Then the writes were:
        | UPDATE | members | age, version |
      And `updateSchema(Member)["~standard"].validate({})` is `{ value: {} }`

    Scenario: A mistake in the options is refused when the schema is made
      Then `insertSchema(Member, { omit: untyped(["pasword"]) })` fails with UnknownAttributeError saying "pasword"
      And `insertSchema(Member, { pick: untyped(["notes"]) })` fails with ArgumentError saying "not a column"
      And `updateSchema(Member, { pick: untyped(["doubled"]) })` fails with ArgumentError saying "computed"
      And `updateSchema(Member, { pick: untyped("name") })` fails with ArgumentError saying "an array"
      And `updateSchema(Member, untyped({ only: ["name"] }))` fails with ArgumentError saying "only"

    Scenario: A schema gives JSON Schema
      Given describe is `insertSchema(Member, { pick: ["name", "password", "age", "role"] })["~standard"].jsonSchema.input`
      Then `describe({ target: "draft-2020-12" })` is:
        """js
        ({
          $schema: "https://json-schema.org/draft/2020-12/schema",
          type: "object",
          properties: {
            name: { type: "string", maxLength: 5 },
            password: { type: "string", writeOnly: true },
            age: { type: ["integer", "null"], minimum: -2147483648, maximum: 2147483647 },
            role: { type: "string", enum: ["user", "editor"] },
          },
          required: ["name", "password"],
          additionalProperties: false,
        })
        """
      And `describe({ target: "openapi-3.0" })` matches `{ properties: { age: { type: "integer", nullable: true } } }`
      And `describe({ target: "draft-03" })` fails with ArgumentError saying "draft-07"

  Rule: How each type is spelled

    Background:
      Given these models:
        """js
        const link = t.custom(t.varchar(30), { toDatabase: (url) => untyped(url).href, fromDatabase: (text) => new URL(text) });
        const reverse = (text) => [...text].reverse().join("");
        class Thing extends registry.model("things", {
          id: t.integer().primaryKey().generated(),
          small: t.smallint().unsigned().nullable(),
          big: t.bigint().nullable(),
          price: t.decimal(20, 2).nullable(),
          ratio: t.float().nullable(),
          single: t.real().nullable(),
          flag: t.boolean().nullable(),
          code: t.char(3).nullable(),
          body: t.text().nullable(),
          day: t.date().nullable(),
          clock: t.time().nullable(),
          moment: t.timestamp().nullable(),
          fine: t.timestamp({ precision: 6 }).nullable(),
          uid: t.uuid().nullable(),
          bytes: t.binary(3).nullable(),
          doc: t.json().nullable(),
          mood: t.enum(["up", "down"]).nullable(),
          counts: t.array(t.bigint()).nullable(),
          grid: t.array(t.array(t.integer().nullable())).nullable(),
          home: link.nullable(),
          links: t.array(link).nullable(),
          coded: t.custom(t.text(), { toDatabase: reverse, fromDatabase: reverse }).nullable(),
        }) {}
        const read = (body) => insertSchema(Thing)["~standard"].validate(body);
        """

    Scenario: What is accepted of each type is stored and read back exactly
      Given writes to "things" are expected
      When I run:
        """js
        const { value } = read({
          small: 65535, big: "9223372036854775807", price: "1234567890123.5", ratio: 0.1, single: 32.38,
          flag: false, code: "ab ", body: "é😀", day: "2024-02-29", clock: "10:30", moment: "2024-01-31T12:00:00.5+02:00",
          uid: "0190A1B2-0000-7000-8000-00000000000F", bytes: "AQID", doc: { a: [1, null] }, mood: "up",
          counts: ["9007199254740993", 2], grid: [[1, null], [3, 4]], coded: "abc",
        });
        const { id } = await session.transaction(() => session.add(new Thing(value)));
        const loaded = await newSession().getOne(Thing, id);
        """
      Then `value` is:
        """js
        ({
          small: 65535, big: 9223372036854775807n, price: "1234567890123.50", ratio: 0.1, single: 32.38,
          flag: false, code: "ab", body: "é😀", day: "2024-02-29", clock: "10:30:00",
          moment: new Date("2024-01-31T10:00:00.500Z"), uid: "0190a1b2-0000-7000-8000-00000000000f",
          bytes: new Uint8Array([1, 2, 3]), doc: { a: [1, null] }, mood: "up", counts: [9007199254740993n, 2n],
          grid: [[1, null], [3, 4]], coded: "abc",
        })
        """
      And `Object.fromEntries(Object.keys(untyped(value)).map((key) => [key, untyped(loaded)[key]]))` is `value`

    Scenario: Microseconds in a body reach a column that holds them
      Given writes to "things" are expected
      And times is `["10:00:00.123456", "10:00:00.123457"].map((time) => read({ fine: "2024-01-31T" + time + "Z" }).value.fine)`
      When I run `session.add(new Thing({ fine: times[0] }))`
      Then `await Promise.all(times.map((fine) => session.query(Thing).filterBy({ fine }).count()))` is `[1, 0]`

    Scenario: An object's own JSON is a valid body
      Given values is `{ big: 2n ** 62n, counts: [2n ** 62n], moment: new Date(5), price: "1.50", coded: "abc" }`
      Then `read(JSON.parse(JSON.stringify(new Thing(values))))` is `{ value: values }`

    Scenario: A custom type is made by its conversion
      When I run `read({ home: "https://a.example/", links: ["https://b.example/"] }).value`
      Then `[result.home, result.links].flat().map((url) => url instanceof URL && url.host)` is `["a.example", "b.example"]`

    Scenario: Each value that does not fit its column is an issue
      Given misfits is `(key, ...values) => values.filter((value) => read({ [key]: value }).issues?.[0].path[0] !== key)`
      Then `misfits("small", -1, 65536, "1", 1.5)` is `[]`
      And `misfits("big", "9223372036854775808", 2 ** 53, "1.5", "", " 1", "0x1", true)` is `[]`
      And `misfits("price", "1.001", "1234567890123456789", "abc", 12345678901234567.5, {})` is `[]`
      And `[...misfits("ratio", "1", Infinity), ...misfits("single", 0.123456789, 1e39), ...misfits("flag", 0, "true")]` is `[]`
      And `[...misfits("code", "abcd", 1), ...misfits("body", "a\0", "\ud800", ["a"], { kind: "raw" })]` is `[]`
      And `[...misfits("day", "2023-02-29", "2024-01-31T00:00:00Z"), ...misfits("clock", "24:00", "10:00Z")]` is `[]`
      And `misfits("moment", 0, "2024-01-31", "2024-01-31T10:00:00", "2024-02-30T10:00:00Z", "2024-01-31T10:00:00.0001Z", "0000-01-01T00:00:00Z")` is `[]`
      And `[...misfits("uid", "1"), ...misfits("bytes", "AQIDBA==", "AQ", "!!!!", [1]), ...misfits("mood", "UP", 0)]` is `[]`
      And `[...misfits("doc", { a: "\0" }, { "\0": 1 }), ...misfits("counts", "1", {}, [null]), ...misfits("grid", [1])]` is `[]`
      And `[...misfits("home", "no link", 7, {}, "https://a.example/" + "x".repeat(20)), ...misfits("links", "x", ["x"]), ...misfits("coded", 7)]` is `[]`

    Scenario: An issue inside an array has its positions in its path
      When I run `read({ counts: ["1", "x", null], grid: [[1], [2, "3"]] }).issues`
      Then `result.map(({ path }) => path)` is `[["counts", 1], ["counts", 2], ["grid", 1, 1]]`
      And `result[2].message` is `"grid[1][1] needs a whole number, but was given a string."`

    Scenario: A vector needs its number of numbers
      Given Point is `new Registry().model("points", { id: t.integer().primaryKey(), at: t.vector(3) })`
      And check is `insertSchema(Point)["~standard"].validate`
      Then `check({ at: [1, 0.5, -2] })` is `{ value: { at: [1, 0.5, -2] } }`
      And `check({ at: [1, "2"] }).issues.map(({ path }) => path)` is `[["at", 1], ["at"]]`
