Feature: Arrays

  A column of `t.array(element)` holds a JavaScript array. Each element is checked, and reads back, as a column of its
  own type would. The database's own arrays store it where there are any, and JSON elsewhere.

  Rule: Elements are exact

    @adapter
    Scenario Outline: An array of <what> reads back as it was written, and is found by that value
      Given these tables:
        """js
        const lists = catalog.table("lists", { id: t.integer().primaryKey(), items: t.array(<element>) });
        """
      And items is `untyped(<items>)`
      And I run `await engine.execute(insert(lists).values([{ id: 1, items }, { id: 2, items: [] }]))`
      Then `(await engine.execute(select(lists.c.items).orderBy(lists.c.id))).scalars().all()` is `[items, []]`
      And `(await engine.execute(select(lists.c.id).where(lists.c.items.eq(items)))).all()` is `[[1]]`

      Examples:
        | what           | element                | items                                                        |
        | awkward text   | t.text()               | ["", "NULL", "a,b", "{x}", '"', "\\\\", " é🙂 ", "\\n", "'"] |
        | short text     | t.varchar(2)           | ["a", "bc"]                                                  |
        | chars          | t.char(3)              | ["a", "abc"]                                                 |
        | integers       | t.integer()            | [-2147483648, 0, 7]                                          |
        | big integers   | t.bigint()             | [9007199254740993n, -1n]                                     |
        | decimals       | t.decimal(30, 2)       | ["1234567890123456789012345.10", "-0.01"]                    |
        | floats         | t.float()              | [0.1, 0.30000000000000004, -1e300, 5e-324]                   |
        | reals          | t.real()               | [32.38, 16777216]                                            |
        | booleans       | t.boolean()            | [true, false]                                                |
        | dates          | t.date()               | ["2024-02-29"]                                               |
        | times          | t.time()               | ["10:20:30.5", "00:00:00"]                                   |
        | timestamps     | t.timestamp()          | [new Date("2024-02-29T10:20:30.120Z"), new Date(0)]          |
        | UUIDs          | t.uuid()               | ["f47ac10b-58cc-4372-a567-0e02b2c3d479"]                     |
        | bytes          | t.binary()             | [Uint8Array.of(0, 255, 92), Uint8Array.of()]                 |
        | enum members   | t.enum(["s", "x l"])   | ["x l", "s"]                                                 |
        | documents      | t.json()               | [{ a: ["\\"", null] }, [1], "x"]                             |
        | text and nulls | t.text().nullable()    | [null, "NULL", "null"]                                       |
        | arrays         | t.array(t.integer())   | [[1, 2], [3, 4]]                                             |

    Scenario Outline: An array that holds <what> is refused, with the position
      Given lists is `catalog.table("lists", { items: t.array(<element>) })`
      Then `insert(lists).values({ items: untyped(<items>) })` fails with InvalidValueError saying "<message>"

      Examples:
        | what               | element              | items        | message                      |
        | another type       | t.integer()          | [1, "2"]     | at [1] needs a whole number  |
        | too long a text    | t.varchar(1)         | ["ab"]       | at [0] holds at most 1       |
        | an undeclared null | t.text()             | [null]       | nullable()                   |
        | a hole             | t.text().nullable()  | new Array(1) | at [0] needs a string        |
        | too few levels     | t.array(t.integer()) | [1]          | at [0] needs an array        |

    Scenario: An element takes a type, and none of a column's settings
      Then `t.array(t.text().unique())` fails with ArgumentError saying "unique"
      And `t.array(untyped("text"))` fails with ArgumentError saying "t.array(t.text())"

  Rule: Nested arrays are rectangular where the database's own must be

    Background:
      Given these tables:
        """js
        const grids = catalog.table("grids", { id: t.integer().primaryKey().generated(), cells: t.array(t.array(t.integer())) });
        """

    @requires:arrays
    Scenario: A ragged array is refused before any SQL, where arrays are the database's own
      When I run `await engine.execute(insert(grids).values({ cells: [[1], [2, 3]] }))`
      Then it fails with InvalidValueError saying "equally long"
      And `engine.execute(insert(grids).values({ cells: [[]] }))` fails with InvalidValueError
      And no SQL was sent

    @requires:!arrays
    Scenario: A ragged array is kept, where arrays are JSON
      When I run `await engine.execute(insert(grids).values({ cells: [[1], [], [2, 3]] }))`
      Then table "grids" holds:
        | cells           |
        | [[1],[],[2, 3]] |

  Rule: A model's arrays are saved as its other attributes are

    Background:
      Given these models:
        """js
        const link = t.custom(t.text(), { toDatabase: (url) => String(url), fromDatabase: (href) => new URL(href) });
        class Post extends registry.model("posts", {
          id: t.integer().primaryKey(),
          tags: t.array(t.varchar(9)).serverDefault(["new", "it's"]),
          prices: t.array(t.decimal(5, 2)).nullable(),
          links: t.array(link).nullable(),
        }) {}
        """
      And table "posts" holds:
        | id | tags  | prices   | links          |
        | 1  | ["a"] | ["1.50"] | ["http://a/x"] |

    Scenario: An array that is changed in place is saved, and one that is only read is not
      Given post is `await session.getOne(Post, 1)`
      When I run:
        """js
        post.tags.push("b");
        void [post.prices.length, post.links.length];
        await session.flush();
        """
      Then the writes were:
        | UPDATE | posts | tags |
      And after commit table "posts" holds:
        | id | tags       |
        | 1  | ["a", "b"] |

    Scenario: A change inside an element of a custom type is saved
      Given post is `await session.getOne(Post, 1)`
      When I run `untyped(post.links[0]).pathname = "/y"`
      Then after commit table "posts" holds:
        | links          |
        | ["http://a/y"] |

    Scenario: A rollback takes back a change in place
      Given post is `await session.getOne(Post, 1)`
      And writes to "posts" are expected
      When I run:
        """js
        post.tags.push("b");
        await session.flush();
        await session.rollback();
        """
      Then `post.tags` is `["a"]`

    Scenario: An array as a server default is read back into a new object
      Given post is `new Post({ id: 2 })`
      And writes to "posts" are expected
      When I run `session.add(post), await session.flush()`
      Then `post.tags` is `["new", "it's"]`

    @adapter
    Scenario: Arrays of different lengths keep their rows in a batch of inserts and of updates
      Given writes to "posts" are expected
      When I run:
        """js
        const posts = Array.from({ length: 70 }, (_, i) =>
          new Post({ id: i + 2, tags: Array(i % 3).fill('"'), prices: i % 2 ? null : [`${i}.10`] }));
        const read = () => session.query(Post.c.tags, Post.c.prices).filter(Post.c.id.gt(1)).orderBy(Post.c.id).all();
        const held = () => posts.map(({ tags, prices }) => [[...tags], prices && [...prices]]);
        session.addAll(posts);
        const inserted = [await read(), held()];
        for (const post of posts) post.tags.push(`t${post.id}`);
        """
      Then `inserted[0]` is `inserted[1]`
      And `await read()` is `held()`
      And `await session.query(Post).filter(Post.c.tags.in(posts.map(({ tags }) => tags))).count()` is `70`

    Scenario: A bulk update of an array reaches the loaded object
      Given post is `await session.getOne(Post, 1)`
      When I run `await session.query(Post).filter(Post.c.tags.eq(["a"])).update({ prices: ["2"] })`
      Then `post.prices` is `["2.00"]`
      And after commit table "posts" holds:
        | prices   |
        | ["2.00"] |

    Scenario: A path reaches an element of an array
      Then `await session.query(Post.c.tags.path(0).as(t.text())).scalar()` is `"a"`
