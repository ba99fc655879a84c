Feature: A session sees its own writes in computed values

  Once a session has written to a table that a loaded column property or withExpression reads, that value is stale. It
  stays readable, and the next query, get or $load that meets it renews it. It makes no difference how the write was made.

  Background:
    Given these models:
      """js
      class Star extends registry.model("stars", {
        id: t.integer().primaryKey(),
        postId: t.integer().references("posts.id"),
        fanId: t.integer().nullable().references("fans.id", ifFollowed({ onDelete: "cascade" })),
        post: () => belongsTo(Post),
      }) {}
      class Fan extends registry.model("fans", { id: t.integer().primaryKey() }) {}
      class Note extends registry.model("notes", { id: t.integer().primaryKey(), stars_given: t.integer().nullable() }) {}
      class Post extends registry
        .model("posts", { id: t.integer().primaryKey(), shown: queryExpression(t.integer()) })
        .with((c) => ({ stars: columnProperty(select(count()).where(Star.c.postId.eq(c.id))) })) {}
      """
    And table "posts" holds:
      | id |
      | 1  |
      | 2  |
    And table "fans" holds:
      | id |
      | 1  |
    And table "stars" holds:
      | id | postId | fanId |
      | 1  | 1      | 1     |
    And writes to "stars, fans, notes" are expected
    And counted is `session.query(Post).options(withExpression(Post.c.shown, select(count()).where(Star.c.postId.eq(Post.c.id)))).filterBy({ id: 1 })`

  Scenario Outline: The next query renews column properties and query expressions after <way>
    Given post is `await counted.one()`
    When I run `await <write>`
    And I run `await counted.one()`
    Then `[post.stars, post.shown]` is `[<stars>, <stars>]`
    When I run `await session.rollback()`
    Then `[post.stars, post.shown]` is `[1, 1]`

    Examples:
      | way                        | write                                                                                                 | stars |
      | a flushed insert           | session.add(new Star({ id: 2, postId: 1 }))                                                           | 2     |
      | a flushed update           | (await session.getOne(Star, 1)).$set({ postId: 2 })                                                   | 0     |
      | a flushed delete           | session.delete(await session.getOne(Star, 1))                                                         | 0     |
      | a bulk update              | session.query(Star).update({ postId: 2 })                                                             | 0     |
      | a bulk delete              | session.query(Star).delete()                                                                          | 0     |
      | an insert                  | session.execute(insert(Star), [{ id: 2, postId: 1 }])                                                 | 2     |
      | an upsert                  | session.execute(insert(Star).values({ id: 1, postId: 2 }).onConflictDoUpdate({ set: { postId: 2 } })) | 0     |
      | a write of the table       | session.execute(deleteFrom(Star.table))                                                               | 0     |
      | SQL text                   | session.execute(sql`delete from stars`)                                                               | 0     |
      | a write on its connection  | (await session.connection()).execute(deleteFrom(Star))                                                | 0     |

    @requires:foreignKeyActions
    Examples:
      | way                        | write                                                                                                 | stars |
      | the database's own cascade | session.query(Fan).delete()                                                                           | 0     |

  Scenario Outline: <loader> renews the column property of an object that a loaded relationship already holds
    Given star is `await session.query(Star).options(joinedLoad(Star.c.post)).one()`
    When I run `session.add(new Star({ id: 2, postId: 1 }))`
    And I run `session.query(Star).options(<loader>(Star.c.post)).filterBy({ id: 1 }).one()`
    Then `star.post.stars` is `2`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  Scenario Outline: <way> renews a column property too
    Given post is `await session.getOne(Post, 1)`
    When I run `await session.query(Star).delete()`
    Then `post.stars` is `1`
    And `<read>` is `0`

    Examples:
      | way    | read                                  |
      | A get  | (await session.getOne(Post, 1)).stars |
      | A load | await post.$load("stars")             |

  Scenario: A value over the query's own join is renewed after the session's write
    Given joined is `session.query(Post).outerJoin(Star).groupBy(Post.c.id).options(withExpression(Post.c.shown, count(Star.c.id))).orderBy(Post.c.id)`
    And posts is `await joined.all()`
    When I run `session.add(new Star({ id: 2, postId: 2 }))`
    Then `(await joined.all()).map(({ shown }) => shown)` is `[1, 1]`

  Scenario: The computed values of streamed objects are renewed after the session's write
    Given posts is `await session.query(Post).orderBy(Post.c.id).yieldPer(1).all()`
    When I run `await session.query(Star).delete()`
    Then `(await session.getOne(Post, 1)).stars` is `0`

  Scenario: A write in a later transaction counts, where a commit leaves objects as they are
    Given session is `newSession({ expireOnCommit: false })`
    And post is `await session.getOne(Post, 1)`
    And I run `await session.commit()`
    When I run `await session.query(Star).delete()`
    Then `(await session.query(Post).filterBy({ id: 1 }).one()).stars` is `0`

  Scenario: A write to a table that the value does not read leaves it current
    Given post is `await counted.one()`
    And I run `await session.execute(insert(Note).values({ id: 1, stars_given: 1 }))`
    And I run `await session.execute(insert(Post).values({ id: 3 }))`
    When I run `await session.getOne(Post, 1)`
    Then no SQL was sent
