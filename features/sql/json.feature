Feature: JSON paths and equality
  A path reads a value from inside a JSON document, as the type that it is asked for. Documents are compared by what
  they hold, and not by their text.

  Background:
    Given the "samples" tables
    And I run:
      """js
      const doc = {
        name: 'Ann "A" \\ é', age: 30, share: 0.1, member: false, none: null, big: "9007199254740993", digits: "12",
        seen: "2024-03-01T10:20:30.123Z", tags: ["x", { deep: [1, 2] }], "0": "key", "a.b": 1, "*": 2, "it's \"q\" \\ ?": 3,
      };
      await engine.execute(insert(samples).values([{ id: 1, doc }, { id: 2, doc: { age: 9 } }, { id: 3 }]));
      """

  @adapter
  Scenario Outline: A JSON path gives <what>
    Then `(await engine.execute(select(c.doc.<path>).where(c.id.eq(1)))).scalar()` is `<value>`

    Examples:
      | what                               | path                                            | value              |
      | a nested array                     | path("tags", 1, "deep")                         | [1, 2]             |
      | a string as JSON                   | path("digits")                                  | "12"               |
      | a boolean as JSON                  | path("member")                                  | false              |
      | null where nothing is              | path("tags", 5, "x")                            | null               |
      | unquoted text                      | path("name").as(t.text())                       | doc.name           |
      | a number as text                   | path("age").as(t.text())                        | "30"               |
      | a boolean as text                  | path("member").as(t.text())                     | "false"            |
      | JSON's null as null, not as a word | path("none").as(t.text())                       | null               |
      | an integer                         | path("tags").path(1, "deep", 0).as(t.integer()) | 1                  |
      | an exact big integer               | path("big").as(t.bigint())                      | 9007199254740993n  |
      | a float                            | path("share").as(t.float())                     | 0.1                |
      | a decimal                          | path("share").as(t.decimal(5, 2))               | "0.10"             |
      | a boolean                          | path("member").as(t.boolean())                  | false              |
      | a timestamp                        | path("seen").as(t.timestamp())                  | new Date(doc.seen) |
      | the value at a key of digits       | path("0")                                       | "key"              |
      | the value at a key with a dot      | path("a.b")                                     | 1                  |
      | the value at a key that is a star  | path("*")                                       | 2                  |
      | the value at a key with quotes     | path(Object.keys(doc).at(-1) ?? "")             | 3                  |

  Scenario: A number at a path is compared and sorted as a number
    Given age is `c.doc.path("age").as(t.integer())`
    Then `(await engine.execute(select(c.id).where(age.gt(5)).orderBy(age))).scalars().all()` is `[2, 1]`

  @adapter
  Scenario: JSON is equal whatever the order of its keys, and only then
    Given reversed is `Object.fromEntries(Object.entries(doc).reverse())`
    Then `(await engine.execute(select(c.id).where(c.doc.eq(reversed)))).all()` is `[[1]]`
    And `(await engine.execute(select(c.id).where(c.doc.ne(reversed)))).all()` is `[[2]]`
    And `(await engine.execute(select(c.id).where(c.doc.in([{ age: "9" }, { AGE: 9 }])))).all()` is `[]`
    And `(await engine.execute(select(c.id).where(c.doc.path("tags", 0).eq("x")))).all()` is `[[1]]`

  @adapter
  Scenario: JSON's null is stored apart from SQL's
    When I run `await engine.execute(update(samples).set({ doc: jsonNull }).where(c.id.eq(2)))`
    Then `(await engine.execute(select(c.doc, c.doc.isNull()).where(c.id.gt(1)).orderBy(c.id))).all()` is `[[null, false], [null, true]]`
    And `(await engine.execute(select(c.id).where(c.doc.eq(jsonNull)))).all()` is `[[2]]`
    And the writes were:
      | UPDATE | samples | doc |

  Scenario: A path needs JSON, and keys or positions
    Then `c.name.path("a")` fails with ArgumentError saying "JSON"
    And `c.doc.path(-1)` fails with ArgumentError saying "positions"
