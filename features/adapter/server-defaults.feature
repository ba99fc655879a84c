Feature: Nothing rests on a server's defaults, or on the number of rows

  What works for one row works for many, a key is never guessed, and a legal declaration works whatever limits the
  server has by default.

  Scenario Outline: <count> objects are saved into a column whose real type is an array
    Given these models:
      """js
      class Post extends registry.model("posts", { id: t.integer().primaryKey(), tags: t.text().native("text[]", "postgresql") }) {}
      """
    And writes to "posts" are expected
    When I run:
      """js
      const posts = Array.from({ length: <count> }, (_, id) => session.add(new Post({ id, tags: "{x,y}" })));
      await session.flush();
      for (const post of posts) post.tags = `{a,${post.id}}`;
      await session.commit();
      return (await session.query({ tags: Post.c.tags }).orderBy(Post.c.id).all()).map(({ tags }) => tags);
      """
    Then the result is `posts.map(({ id }) => "{a," + id + "}")`

    Examples:
      | count |
      | 2     |
      | 20    |

  Scenario: A part of a key that is left to the server's default reaches the object
    Given these models:
      """js
      class Slot extends registry.model("slots", {
        owner: t.integer().primaryKey(), slot: t.integer().primaryKey().serverDefault(7), shelf: t.varchar(9).primaryKey().serverDefault("top"),
      }) {}
      """
    When I run:
      """js
      const slots = [1, 2].map((owner) => session.add(new Slot({ owner })));
      await session.flush();
      return slots.map(({ slot, shelf }) => [slot, shelf]);
      """
    Then the result is `[[7, "top"], [7, "top"]]`
    And after commit table "slots" holds:
      | owner | slot | shelf |
      | 1     | 7    | top   |
      | 2     | 7    | top   |

  Scenario Outline: A table with a name of <length> characters gets its foreign key and its check
    Given I run:
      """js
      catalog.table("parents", { id: t.integer().primaryKey() });
      const long = catalog.table(
        "n".repeat(<length>),
        { id: t.integer().primaryKey(), parent: t.integer().nullable().references("parents.id") },
        { constraints: (c) => [check(c.id.gt(0))] },
      );
      await createAll(engine, catalog);
      const orphan = await caught(() => engine.execute(insert(long).values({ id: 1, parent: 1 })));
      const negative = await caught(() => engine.execute(insert(long).values({ id: -1 })));
      """
    Then `Promise.reject(orphan)` fails with ForeignKeyViolationError
    And `Promise.reject(negative)` fails with CheckViolationError

    Examples:
      | length |
      | 57     |
      | 58     |
      | 63     |

  Scenario: Texts that differ only after 3,000 characters are sorted
    Given these tables:
      """js
      const notes = catalog.table("notes", { id: t.integer().primaryKey(), body: t.text() });
      """
    And I run `await engine.execute(insert(notes), ["c", "a", "b"].map((end, id) => ({ id, body: "x".repeat(3000) + end })))`
    Then `(await engine.execute(select(notes.c.id).orderBy(notes.c.body))).scalars().all()` is `[1, 2, 0]`
    And `(await engine.execute(select(notes.c.id).orderBy(notes.c.body).limit(1))).scalar()` is `1`

  Scenario: Rows that hold half a megabyte of JSON each are sorted
    Given these tables:
      """js
      const files = catalog.table("files", { id: t.integer().primaryKey(), place: t.integer(), body: t.json() });
      """
    And I run `await engine.execute(insert(files), [2, 1].map((place, id) => ({ id, place, body: ["x".repeat(500_000)] })))`
    Then `(await engine.execute(select(files).orderBy(files.c.place))).all().map(({ id }) => id)` is `[1, 0]`

  Scenario: A JSON value that shares one array 40 levels deep is refused, and one that shares a little is kept
    Given these models:
      """js
      class Doc extends registry.model("docs", { id: t.integer().primaryKey(), body: t.json() }) {}
      const shared = (/** @type {number} */ depth) => {
        let value = untyped([]);
        while (depth-- > 0) value = [value, value];
        return value;
      };
      """
    Then `engine.execute(insert(Doc.table).values({ id: 1, body: shared(40) }))` fails with InvalidValueError saying "shared"
    And `(async () => { session.add(new Doc({ id: 1, body: shared(40) })); await session.flush(); })()` fails with InvalidValueError saying "shared"
    When I run `await engine.execute(insert(Doc.table).values({ id: 2, body: shared(2) }))`
    Then table "docs" holds:
      | id | body                |
      | 2  | [[[],[]],[[],[]]] |

  Scenario: An error that quotes no value is shown whole
    Given the "core" tables
    And writes to "items" are expected
    When I run `(await caught(() => engine.execute(text("INSERT INTO items VALUES (8, 'a', 9)")))).message`
    Then `/value hidden/.test(result)` is `false`
    And the result matches `/column/i`
