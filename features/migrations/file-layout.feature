@requires:migrations
Feature: A generated file is laid out as Prettier would leave it

  Formatting a generated migration changes nothing. Lines are broken at 80 columns, by the rules that Prettier has for
  strings, lists, properties, arguments and chains of calls. Each scenario shows the operations of one file.

  Background:
    Given the "evolving" tables
    And I run:
      """js
      const x = (/** @type {any} */ length) => "x".repeat(length);
      const inside = (/** @type {any} */ source) => source.slice(source.indexOf("\n    op.") + 1, source.lastIndexOf("\n  ],")).replace(/^    /gm, "");
      const laidOut = async (/** @type {any} */ columns, /** @type {any} */ options = {}) => inside((await historyOf(nothing, (models) => models.table("a", columns, options))).source);
      const json = (/** @type {any} */ value) => t.json().serverDefault(value);
      """

  Scenario: A string takes the quotes that need fewer escapes, and one of several lines is a template
    When I run:
      """js
      return await laidOut(
        {
          id,
          'a"b': json(['"', "'", `'"`, `"'"\\`, "\\"]),
          "it's": t.text().serverDefault("`${a}`\\\r\n$ {b}"),
          é_1: json({ ["__proto__"]: 1, "1a": 2, a$: 3, _: 4 }),
        },
        { constraints: (/** @type {any} */ c) => [check(c['a"b'].isNull().or(c["it's"].eq(c.é_1)), { name: "c" })] },
      );
      """
    Then the result is:
      """js
      `op.createTable(
        "a",
        {
          id: t.integer().primaryKey(),
          'a"b': t.json().serverDefault(['"', "'", "'\\"", '"\\'"\\\\', "\\\\"]),
          "it's": t.text().serverDefault("\`\${a}\`\\\\\\r\\n$ {b}"),
          é_1: t.json().serverDefault({ ["__proto__"]: 1, "1a": 2, a$: 3, _: 4 }),
        },
        {
          constraints: (c) => [
            check(or(c['a"b'].isNull(), c["it's"].eq(c.é_1)), { name: "c" }),
          ],
        },
      ),`
      """
    When I run:
      """js
      return await laidOut(
        { id },
        { comment: "`${a}`\\\r\n$ {b}", constraints: (/** @type {any} */ c) => [check(sql`${c.id} <> ${"`"} || '\`'`, { name: "c" })] },
      );
      """
    Then the result is:
      """js
      `op.createTable(
        "a",
        {
          id: t.integer().primaryKey(),
        },
        {
          comment: \`\\\`\\\${a}\\\`\\\\\\r
      $ {b}\`,
          constraints: (c) => [
            check(sql\`\${c.id} <> \${"\`"} || '\\\`'\`, { name: "c" }),
          ],
        },
      ),`
      """

  Scenario: Numbers fill their lines, and a list of two or more rows takes a line for each
    When I run:
      """js
      return await laidOut({
        id,
        a: json([-1.5, 1.25e-7, ...Array(12).fill(1000)]),
        b: json([1, "1", x(45), 2]),
        c: json([[1], [2]]),
        d: json([[1, 2]]),
        e: json([[1, 2], { a: 1, b: 2 }]),
        f: json([
          { a: 1, b: 2 },
          { a: 3, b: 4 },
        ]),
        g: json([[1, 2], [3]]),
        h: json([[], {}]),
        i: json([x(25) + 1, "1" + x(25)]),
        j: t.array(t.bigint()).serverDefault([-(10n ** 18n), 10n ** 18n, 10n ** 18n, 1n]),
        k: json([true, false, null, x(40)]),
      });
      """
    Then the result is:
      """js
      `op.createTable("a", {
        id: t.integer().primaryKey(),
        a: t
          .json()
          .serverDefault([
            -1.5, 1.25e-7, 1000, 1000, 1000, 1000, 1000, 1000, 1000, 1000, 1000,
            1000, 1000, 1000,
          ]),
        b: t
          .json()
          .serverDefault([
            1,
            "1",
            "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
            2,
          ]),
        c: t.json().serverDefault([[1], [2]]),
        d: t.json().serverDefault([[1, 2]]),
        e: t.json().serverDefault([[1, 2], { a: 1, b: 2 }]),
        f: t.json().serverDefault([
          { a: 1, b: 2 },
          { a: 3, b: 4 },
        ]),
        g: t.json().serverDefault([[1, 2], [3]]),
        h: t.json().serverDefault([[], {}]),
        i: t
          .json()
          .serverDefault([
            "xxxxxxxxxxxxxxxxxxxxxxxxx1",
            "1xxxxxxxxxxxxxxxxxxxxxxxxx",
          ]),
        j: t
          .array(t.bigint())
          .serverDefault([
            -1000000000000000000n,
            1000000000000000000n,
            1000000000000000000n,
            1n,
          ]),
        k: t
          .json()
          .serverDefault([
            true,
            false,
            null,
            "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
          ]),
      }),`
      """

  Scenario: A line may be 80 columns wide, where a wide character counts twice and a combining mark not at all
    When I run:
      """js
      return await laidOut({
        id,
        a: t.text().comment(x(49)),
        b: t.text().comment(x(50)),
        c: t.text().comment("é".repeat(49)),
        d: t.text().comment("e\u0301" + x(48)),
        e: t.text().comment("漢あア한😀" + x(39)),
        f: t.text().comment("漢あア한😀" + x(40)),
        g: t.text().comment("𝑥" + x(48)),
        h: json({ a: x(36) }),
        i: json({ a: x(37) }),
        j: json(Array(17).fill(100)),
        k: json([1000, 1000, ...Array(15).fill(100)]),
        l: json([1000, 1000, 1000, ...Array(11).fill(100)]),
      });
      """
    Then the result is:
      """js
      `op.createTable("a", {
        id: t.integer().primaryKey(),
        a: t.text().comment("xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"),
        b: t.text().comment("xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"),
        c: t.text().comment("ééééééééééééééééééééééééééééééééééééééééééééééééé"),
        d: t.text().comment("éxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"),
        e: t.text().comment("漢あア한😀xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"),
        f: t.text().comment("漢あア한😀xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"),
        g: t.text().comment("𝑥xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"),
        h: t.json().serverDefault({ a: "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx" }),
        i: t.json().serverDefault({ a: "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx" }),
        j: t
          .json()
          .serverDefault([
            100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100,
            100, 100, 100,
          ]),
        k: t
          .json()
          .serverDefault([
            1000, 1000, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100,
            100, 100, 100, 100,
          ]),
        l: t
          .json()
          .serverDefault([
            1000, 1000, 1000, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100,
            100,
          ]),
      }),`
      """

  Scenario: A string, or a chain with nowhere good to break, moves below a key of five characters or more
    When I run:
      """js
      return await laidOut({
        id,
        a: json({ four: x(66), fives: x(66), empty: [x(66)], count: 1 }),
        [x(64)]: t.integer(),
        [x(65)]: t.varchar(20),
        [x(60)]: t.decimal(5, 2),
        [x(61)]: t.enum(["a"]),
        [x(62)]: t.text().nullable(),
      });
      """
    Then the result is:
      """js
      `op.createTable("a", {
        id: t.integer().primaryKey(),
        a: t.json().serverDefault({
          four: "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
          fives:
            "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
          empty: [
            "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
          ],
          count: 1,
        }),
        xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx:
          t.integer(),
        xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx:
          t.varchar(20),
        xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx: t.decimal(
          5,
          2,
        ),
        xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx: t.enum([
          "a",
        ]),
        xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx: t
          .text()
          .nullable(),
      }),`
      """
    When I run:
      """js
      return await laidOut(
        { id, [x(40)]: t.text() },
        {
          constraints: (/** @type {any} */ c) =>
            [x(18), x(19), sql`a`].map((value, at) => index([c.id], { name: "i" + at, where: c[x(40)].isDistinctFrom(value) })),
        },
      );
      """
    Then the result is:
      """js
      `op.createTable(
        "a",
        {
          id: t.integer().primaryKey(),
          xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx: t.text(),
        },
        {
          constraints: (c) => [
            index(["id"], {
              name: "i0",
              where:
                c.xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx.isDistinctFrom(
                  "xxxxxxxxxxxxxxxxxx",
                ),
            }),
            index(["id"], {
              name: "i1",
              where: c.xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx.isDistinctFrom(
                "xxxxxxxxxxxxxxxxxxx",
              ),
            }),
            index(["id"], {
              name: "i2",
              where: c.xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx.isDistinctFrom(
                sql\`a\`,
              ),
            }),
          ],
        },
      ),`
      """

  Scenario: The last argument is hugged unless it is like the one before it, or an earlier one must break
    When I run:
      """js
      return await laidOut({
        id,
        a: t.text().serverDefault("a\nb"),
        b: t.text().computed(sql`a\nb`),
        c: t.text().computed(sql`a\nb`, { virtual: true }),
        d: t.json().serverDefault({ a: x(40) }, { clause: false }),
        e: t.enum([x(20), x(21)], { native: "e" }),
        f: t.text().serverDefault(sql`${x(52)}`),
        [x(50)]: json([]),
        g: t.text().serverDefault(x(60) + "\n" + x(5)),
        h: json(["a\n" + x(70), 1]),
        i: json({ a: "a\nb" }),
        j: t.text().serverDefault(func.own(x(40), 2, x(30))),
      });
      """
    Then the result is:
      """js
      `op.createTable("a", {
        id: t.integer().primaryKey(),
        a: t.text().serverDefault("a\\nb"),
        b: t.text().computed(sql\`a
      b\`),
        c: t.text().computed(
          sql\`a
      b\`,
          { virtual: true },
        ),
        d: t
          .json()
          .serverDefault(
            { a: "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx" },
            { clause: false },
          ),
        e: t.enum(["xxxxxxxxxxxxxxxxxxxx", "xxxxxxxxxxxxxxxxxxxxx"], {
          native: "e",
        }),
        f: t
          .text()
          .serverDefault(
            sql\`\${"xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"}\`,
          ),
        xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx: t
          .json()
          .serverDefault([]),
        g: t
          .text()
          .serverDefault(
            "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx\\nxxxxx",
          ),
        h: t
          .json()
          .serverDefault([
            "a\\nxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
            1,
          ]),
        i: t.json().serverDefault({ a: "a\\nb" }),
        j: t
          .text()
          .serverDefault(
            func.own(
              "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
              2,
              "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
            ),
          ),
      }),`
      """

  Scenario: A chain of three calls or more is broken where an argument is not simple, even if it would fit
    When I run:
      """js
      return await laidOut({
        id,
        a: t.text().serverDefault(sql`a`),
        b: t
          .text()
          .nullable()
          .serverDefault(sql`a`),
        c: t.text().nullable().serverDefault("a\nb"),
        d: t.text().nullable().serverDefault(func.a(1, 2)),
        e: t
          .text()
          .nullable()
          .serverDefault(func.a(1, 2, 3)),
        g: t
          .text()
          .nullable()
          .serverDefault(func.a(1, func.b(1, 2))),
        h: t.json().nullable().serverDefault({ a: 1, b: {} }),
        i: t.json().nullable().serverDefault([1, "a\nb"]),
        j: t.json().nullable().serverDefault({ a: 1, b: "a\nb" }),
        k: t
          .array(t.timestamp())
          .nullable()
          .serverDefault([new Date(0)]),
        l: t
          .text()
          .nullable()
          .serverDefault(
            func
              .a(1)
              .plus(1)
              .plus(sql`1`),
          ),
        m: t
          .array(t.array(t.decimal(5, 2)))
          .nullable()
          .unique(),
        n: t.text().serverDefault("a\nb").comment("c"),
      });
      """
    Then the result is:
      """js
      `op.createTable("a", {
        id: t.integer().primaryKey(),
        a: t.text().serverDefault(sql\`a\`),
        b: t
          .text()
          .nullable()
          .serverDefault(sql\`a\`),
        c: t.text().nullable().serverDefault("a\\nb"),
        d: t.text().nullable().serverDefault(func.a(1, 2)),
        e: t
          .text()
          .nullable()
          .serverDefault(func.a(1, 2, 3)),
        g: t
          .text()
          .nullable()
          .serverDefault(func.a(1, func.b(1, 2))),
        h: t.json().nullable().serverDefault({ a: 1, b: {} }),
        i: t.json().nullable().serverDefault([1, "a\\nb"]),
        j: t.json().nullable().serverDefault({ a: 1, b: "a\\nb" }),
        k: t
          .array(t.timestamp())
          .nullable()
          .serverDefault([new Date("1970-01-01T00:00:00.000Z")]),
        l: t
          .text()
          .nullable()
          .serverDefault(
            func
              .a(1)
              .plus(1)
              .plus(sql\`1\`),
          ),
        m: t
          .array(t.array(t.decimal(5, 2)))
          .nullable()
          .unique(),
        n: t.text().serverDefault("a\\nb").comment("c"),
      }),`
      """
    When I run:
      """js
      return await laidOut(
        { id, n: t.integer() },
        {
          constraints: (/** @type {any} */ c) =>
            [
              c.n
                .plus(1)
                .plus(2)
                .in([func.a(1, 2), 1]),
              sql`a`.plus(1).plus(2).gt(1),
              c.n.gt(sql`a\nb`),
              func.coalesce(c.n, 1).plus(func[x(60)]()).gt(1),
              and(c.n.gt(1), c.n.lt(2)).eq(untyped(func[x(50)]())),
              literalColumn(x(40)).plus(1).gt(func[x(30)]()),
            ].map((one, at) => check(one, { name: "c" + at })),
        },
      );
      """
    Then the result is:
      """js
      `op.createTable(
        "a",
        {
          id: t.integer().primaryKey(),
          n: t.integer(),
        },
        {
          constraints: (c) => [
            check(
              c.n
                .plus(1)
                .plus(2)
                .in([func.a(1, 2), 1]),
              { name: "c0" },
            ),
            check(sql\`a\`.plus(1).plus(2).gt(1), { name: "c1" }),
            check(
              c.n.gt(sql\`a
      b\`),
              { name: "c2" },
            ),
            check(
              func
                .coalesce(c.n, 1)
                .plus(
                  func.xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx(),
                )
                .gt(1),
              { name: "c3" },
            ),
            check(
              and(c.n.gt(1), c.n.lt(2)).eq(
                func.xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx(),
              ),
              { name: "c4" },
            ),
            check(
              literalColumn("xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx")
                .plus(1)
                .gt(func.xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx()),
              { name: "c5" },
            ),
          ],
        },
      ),`
      """

  Scenario: Imports are sorted and broken, and each note is a comment above the migration
    When I run:
      """js
      return (
        await historyOf(
          (models) => models.table("a", { id, b: t.text(), c: t.text() }),
          (models) => [
            models.table("a", { id }),
            models.table(
              "b",
              { id: id.generated(new Sequence("s")) },
              {
                constraints: (c) => [
                  check(
                    and(
                      not(c.id.eq(1)),
                      or(c.id.eq(2), cast(c.id, t.text()).eq(untyped(caseWhen([[sql`a`, func.a(literalColumn("b"))]])))),
                    ),
                    { name: "c" },
                  ),
                ],
              },
            ),
          ],
          { drops: ["a.b", "a.c"] },
        )
      ).source.split("export default")[0];
      """
    Then the result is:
      """js
      `import {
        and,
        caseWhen,
        cast,
        check,
        func,
        literalColumn,
        not,
        or,
        Sequence,
        sql,
        t,
      } from "alkahest";
      import { migration, op } from "alkahest/migrate";

      // Loses data: the column a.c is dropped.
      // Breaks the running release: it may still use a.c.
      // Loses data: the column a.b is dropped.
      // Breaks the running release: it may still use a.b.
      `
      """
