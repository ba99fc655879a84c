Feature: Looking inside arrays and JSON

  `contains`, `containedBy`, `overlaps` and `any` mean the same on every database. Elements are compared exactly, and
  their order and repeats do not count. A null in an array equals nothing. A test of a NULL is NULL, but `any` is false.

  Background:
    Given these models:
      """js
      class Post extends registry.model("posts", {
        id: t.integer().primaryKey(),
        topic: t.varchar(20).nullable(),
        tags: t.array(t.varchar(20).nullable()).nullable(),
        wanted: t.array(t.text()).nullable(),
        doc: t.json().nullable(),
      }).with((c) => ({
        isJava: hybrid(c.tags.contains("java")),
        hasBulk: hybrid(c.doc.path("lines").any((line) => line.path("qty").as(t.integer()).gt(5))),
      })) {}
      const { c } = Post;
      const ids = async (criterion) => (await session.query(c.id).filter(criterion).orderBy(c.id).all()).map(([id]) => id);
      """
    And table "posts" holds:
      | id | topic | tags                 | wanted   | doc                                                                      |
      | 1  | java  | ["java", "sql"]      | ["sql"]  | {"tags": ["java"], "n": 1, "lines": [{"sku": "a", "qty": 9}, {"qty": 1}]} |
      | 2  | java  | ["javascript", null] | ["Java"] | {"tags": ["javascript"], "n": "1", "lines": [{"sku": "a", "qty": 1}]}     |
      | 3  | null  | []                   | []       | {"tags": [["java"]], "n": [1], "none": null}                             |
      | 4  | null  | null                 | null     | null                                                                     |

  @requires:containment @adapter
  Scenario Outline: A query finds the rows where <what>
    Then `await ids(<criterion>)` is `<found>`

    Examples: Arrays
      | what                                      | criterion                                              | found     |
      | an array has an element, and no longer one | c.tags.contains("java")                               | [1]       |
      | an array has an element in another case   | c.tags.contains("JAVA")                                | []        |
      | an array has all of some elements         | c.tags.contains(["sql", "java", "sql"])                | [1]       |
      | an array has all of no elements           | c.tags.contains([])                                    | [1, 2, 3] |
      | an array lacks an element                 | not(c.tags.contains("java"))                           | [2, 3]    |
      | an array has only some elements           | c.tags.containedBy(["java", "javascript", "sql"])      | [1, 3]    |
      | an array has one of some elements         | c.tags.overlaps(["sql", "javascript"])                 | [1, 2]    |
      | an array has all of another column's      | c.tags.contains(c.wanted)                              | [1, 3]    |
      | an array has all of its own elements      | c.tags.contains(c.tags)                                | [1, 3]    |
      | an array has another column's value       | c.tags.contains(c.topic)                               | [1]       |
      | an element meets a condition              | c.tags.any((tag) => tag.startsWith("java"))            | [1, 2]    |
      | an element is null                        | c.tags.any((tag) => tag.isNull())                      | [2]       |
      | an array has no element                   | not(c.tags.any())                                      | [3, 4]    |
      | two arrays' elements meet a condition     | c.tags.any((a) => c.wanted.any((b) => a.eq(b)))        | [1]       |

    Examples: JSON
      | what                                      | criterion                                              | found     |
      | an array in JSON has a scalar             | c.doc.path("tags").contains("java")                    | [1]       |
      | a document has a number, as a number      | c.doc.contains({ n: 1 })                               | [1]       |
      | a document has JSON's null                | c.doc.contains({ none: null })                         | [3]       |
      | a document has an array in an array       | c.doc.contains({ tags: [["java"]] })                   | [3]       |
      | one object of an array has two members    | c.doc.contains({ lines: [{ sku: "a", qty: 1 }] })      | [2]       |
      | a document lacks a member                 | not(c.doc.contains({ lines: [] }))                     | [3]       |
      | an array in JSON has one of some scalars  | c.doc.path("tags").overlaps(["java", 7])               | [1]       |
      | an array in JSON has none of no scalars   | not(c.doc.path("tags").overlaps([]))                   | [1, 2, 3] |
      | an array in JSON has a column's value     | c.doc.path("tags").contains(c.topic)                   | [1]       |
      | an object in an array meets a condition   | c.hasBulk                                              | [1]       |
      | a scalar in an array meets a condition    | c.doc.path("n").any((n) => n.as(t.integer()).eq(1))    | [3]       |

  @requires:containment
  Scenario Outline: An array of <what> is searched by the exact value of an element
    Given these tables:
      """js
      const lists = catalog.table("lists", { id: t.integer().primaryKey(), items: t.array(<element>) });
      const [one, other] = untyped([<one>, <other>]);
      const found = async (criterion) => (await engine.execute(select(lists.c.id).where(criterion))).scalars().all();
      """
    And I run `await engine.execute(insert(lists).values([{ id: 1, items: [one] }, { id: 2, items: [other] }]))`
    Then `await found(lists.c.items.contains(one))` is `[1]`
    And `await found(lists.c.items.overlaps([other]))` is `[2]`
    And `await found(lists.c.items.any((item) => item.eq(one)))` is `[1]`

    Examples:
      | what          | element                                                              | one               | other             |
      | awkward text  | t.text()                                                             | 'é"\\\\🙂'        | 'e"\\\\🙂'        |
      | big integers  | t.bigint()                                                           | 9007199254740993n | 9007199254740992n |
      | small numbers | t.smallint()                                                         | 1                 | -1                |
      | decimals      | t.decimal(5, 2)                                                      | "1.5"             | "1.51"            |
      | reals         | t.real()                                                             | 32.38             | 32.39             |
      | booleans      | t.boolean()                                                          | false             | true              |
      | timestamps    | t.timestamp()                                                        | new Date(1000)    | new Date(1001)    |
      | times         | t.time()                                                             | "10:20:30.000001" | "10:20:30"        |
      | bytes         | t.binary()                                                           | Uint8Array.of(0)  | Uint8Array.of(9)  |
      | a custom type | t.custom(t.text(), { toDatabase: String, fromDatabase: Number })     | 1                 | 2                 |

  @requires:containment
  Scenario: A statement that is run again looks for its new values, of whatever structure
    Then `[await ids(c.doc.contains({ n: 1 })), await ids(c.doc.contains({ n: "1" })), await ids(c.doc.contains({ n: [1] }))]` is `[[1], [2], [3]]`
    And `await session.query(c.id).filter(c.tags.overlaps(param("some"))).params({ some: ["sql"] }).all()` is `[[1]]`

  @requires:containment
  Scenario: An alias is looked inside, in a join and among the selected values
    Given Other is `aliased(Post)`
    Then `await session.query(c.id, Other.c.isJava).join(Other, Other.c.tags.overlaps(c.wanted)).all()` is `[[1, true]]`

  Scenario: A hybrid looks inside the object's own values
    Given posts is `await session.query(Post).orderBy(c.id).all()`
    Then `posts.map((post) => post.isJava)` is `[true, false, false, null]`
    And `posts.map((post) => post.hasBulk)` is `[true, false, false, false]`

  @requires:containment
  Scenario: A bulk update by containment brings the loaded objects into step
    Given posts is `await session.query(Post).orderBy(c.id).all()`
    And writes to "posts" are expected
    When I run `await session.query(Post).filter(c.doc.contains({ n: 1 }), c.hasBulk).update({ topic: "x" })`
    Then the result is `1`
    And `posts.map((post) => post.topic)` is `["x", "java", null, null]`

  @requires:containment @requires:arrays
  Scenario: A document is contained by a value, where the database has an operator for it
    Then `await ids(c.doc.path("tags").containedBy(["java", "c"]))` is `[1]`

  @requires:!arrays
  Scenario: containedBy on JSON is refused before any SQL, where the database has no operator for it
    When I run `await ids(c.doc.path("tags").containedBy(["java", "c"]))`
    Then it fails with UnsupportedError saying "containedBy()"
    And no SQL was sent

  @requires:!containment
  Scenario: An adapter that cannot look inside an array refuses before any SQL
    When I run `await ids(c.tags.contains("java"))`
    Then it fails with UnsupportedError saying "contains()"
    And no SQL was sent

  Scenario Outline: In a search inside arrays or JSON, <call> is refused
    Then `<call>` fails with <error> saying "<message>"

    Examples:
      | call                                | error             | message          |
      | untyped(c.topic).overlaps(["a"])    | ArgumentError     | an array or JSON |
      | c.tags.contains(untyped(null))      | ArgumentError     | isNull()         |
      | c.tags.overlaps([null])             | ArgumentError     | isNull()         |
      | c.tags.contains(untyped(undefined)) | InvalidValueError | undefined        |
      | c.tags.contains(untyped(1))         | InvalidValueError | a string         |
      | c.tags.overlaps(untyped("a"))       | InvalidValueError | an array         |
      | c.tags.contains(c.doc)              | ArgumentError     | same type        |
      | c.tags.any(untyped("a"))            | ArgumentError     | contains()       |
      | c.doc.overlaps([{ a: 1 }])          | ArgumentError     | any()            |
