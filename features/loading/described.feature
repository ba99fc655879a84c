Feature: Describing what to load

  load() names the relationships to load as a tree, on a query, on get and on an object in hand. A list can be given
  a condition, an order and a limit, which holds for each parent and takes one statement for all of them. What a
  load gives does not depend on how the list was loaded before.

  Background:
    Given the "blog" models

  Scenario: A query loads a tree, with a statement for each list and a join for each reference
    When posts is `await session.query(Post).orderBy(Post.c.id).load({ author: { latest: true }, comments: true, tags: false }).all()`
    Then 3 statements were sent
    And `[posts[0].author?.greet(), posts[0].author?.latest?.id, posts[3].author]` is `["Hello ann", 6, null]`
    And `ids(posts[1].comments)` is `[5, 6]`
    And `posts[0].tags` fails with NotLoadedError

  Scenario: Several loads of one query add up, and leave the choice of loader to options
    When post is `await session.query(Post).options(joinedLoad(Post.c.comments)).load({ comments: true }).load({ author: true }).filterBy({ id: 2 }).one()`
    Then 1 statement was sent
    And `[post.author?.name, ids(post.comments)]` is `["bob", [5, 6]]`

  Scenario: get loads a tree, also for an object that the session has
    Given known is `await session.getOne(Author, 1)`
    When author is `await session.getOne(Author, 1, { load: { posts: { tags: true } } })`
    Then `author` is `known`
    And `author.posts.map((post) => ids(post.tags))` is `[[1, 2, 3], [], []]`
    And `await session.get(Author, 9, { load: { posts: true } })` is `null`
    And `(await session.query(Post).load({ author: true }).get(2))?.author?.name` is `"bob"`

  Scenario: Objects in hand share their statements, and fetch only what they lack
    Given authors is `await session.query(Author).orderBy(Author.c.id).all()`
    When loaded is `await Promise.all(authors.map((author) => author.$load({ posts: { comments: { $limit: 1, $where: (c) => c.id.gt(1) } } })))`
    Then 2 statements were sent
    And `loaded[0]` is `authors[0]`
    And `loaded.map((author) => author.posts.map((post) => ids(post.comments)))` is `[[[2], [], [8]], [[5], [], []], []]`
    When I run `await authors[0].$load({ posts: { author: true } })`
    Then no SQL was sent

  Scenario: Objects in hand that ask for different members each get their own
    Given posts is `await session.query(Post).orderBy(Post.c.id).limit(2).all()`
    When loaded is `await Promise.all(posts.map((post, i) => post.$load({ comments: { $where: (c) => c.id.gt([2, 5][i]) } })))`
    Then `loaded.map((post) => ids(post.comments))` is `[[3, 4], [6]]`

  Scenario: A new object loads beneath what it holds, and a detached one only what it has
    Given post is `await session.getOne(Post, 2)`
    And comment is `new Comment({ postId: 2 })`
    And writes to "comments" are expected
    When I run `session.add(comment)`
    Then `(await comment.$load({ post: { author: true } })).post.author?.name` is `"bob"`
    When I run `session.expunge(post)`
    Then `await post.$load({ author: true })` is `post`
    And `post.$load({ tags: true })` fails with DetachedInstanceError
    And `(await new Author({ name: "new" }).$load({ posts: { tags: true } })).posts` is `[]`

  Scenario: Each parent gets its first members, in one statement for all
    When posts is `await session.query(Post).orderBy(Post.c.id).load({ comments: { $orderBy: (c) => c.votes.desc().nullsLast(), $limit: 2 } }).all()`
    Then 2 statements were sent
    And `posts.map((post) => ids(post.comments))` is `[[2, 1], [5, 6], [], [7], [], [8], []]`
    And `[...session].length` is `13`

  Scenario: A limit follows the relationship's own order, and has loads beneath it
    When authors is `await session.query(Author).orderBy(Author.c.id).load({ posts: { $limit: 1, author: true, tags: { $limit: 2 } } }).all()`
    Then `authors.map((author) => author.posts.map((post) => [post.id, ids(post.tags)]))` is `[[[1, [1, 2]]], [[2, [1, 3]]], []]`

  Scenario: A limited many-to-many list can be ordered by its link table
    When posts is `await session.query(Post).filter(Post.c.id.lt(3)).orderBy(Post.c.id).load({ tags: { $orderBy: postTags.c.place.desc(), $limit: 2 } }).all()`
    Then `posts.map((post) => ids(post.tags))` is `[[1, 3], [3, 1]]`

  Scenario: A limit counts only the members that criteria leave
    Given session is `newSession({ criteria: [withLoaderCriteria(Comment, (c) => c.id.ne(1))] })`
    When post is `await session.getOne(Post, 1, { load: { comments: { $where: Comment.c.votes.lt(9), $limit: 2 } } })`
    Then `ids(post.comments)` is `[3, 4]`

  Scenario Outline: <loader> takes an order and a limit, also as a named load
    When posts is `await session.query(Post).orderBy(Post.c.id).options(<loader>(Post.c.comments).orderBy(Comment.c.id.desc()).limit(3).joinedLoad(Comment.c.post), <loader>(Post.c.comments).limit(1).as("first")).all()`
    Then `ids(untyped(posts[0].comments))` is `[4, 3, 2]`
    And `ids(posts[0].$view("comments", "first"))` is `[1]`

    Examples:
      | loader       |
      | selectInLoad |
      | subqueryLoad |

  Scenario: What a load gives does not depend on how the list was loaded before
    Given post is `await session.getOne(Post, 1, { load: { comments: true } })`
    Then `ids((await session.getOne(Post, 1, { load: { comments: { $limit: 1 } } })).comments)` is `[1]`
    And `ids((await post.$load({ comments: true })).comments)` is `[1, 2, 3, 4]`
    And `ids((await post.$load({ comments: { $orderBy: (c) => c.id.desc() } })).comments)` is `[4, 3, 2, 1]`
    And `await session.get(Post, 1, { options: [selectInLoad(Post.c.comments)] }).then(() => ids(post.comments))` is `[1, 2, 3, 4]`
    And `ids((await post.$load({ comments: { $where: (c) => c.votes.eq(4) } })).comments)` is `[1, 3]`
    And `ids((await session.getOne(Post, 1, { load: { comments: true } })).comments)` is `[1, 2, 3, 4]`

  @requires:timelyKeyChecks
  Scenario: Limiting a list makes no orphans, and a cascade still reaches every member
    Given post is `await session.getOne(Post, 1, { load: { comments: true } })`
    When I run `await post.$load({ comments: { $limit: 1 } }).then(() => session.flush())`
    Then nothing was written
    Given writes to "posts, post_tags, comments" are expected
    When I run `session.delete(post)`
    Then `ids(await session.query(Comment).orderBy(Comment.c.id).all())` is `[5, 6, 7, 8]`

  @requires:timelyKeyChecks
  Scenario: A limited list that a rollback brings back is not taken for the whole
    Given writes to "posts, post_tags, comments" are expected
    And post is `await session.getOne(Post, 1, { load: { comments: { $limit: 1 } } })`
    And I run:
      """js
      await caught(session.savepoint(async () => {
        post.score = 0;
        await post.$load({ comments: true });
        throw new Error("undo");
      }));
      """
    When I run `session.delete(post)`
    Then `ids(await session.query(Comment).orderBy(Comment.c.id).all())` is `[5, 6, 7, 8]`

  Scenario: A limited load keeps the unflushed changes of the list that it replaces
    Given session is `newSession({ autoflush: false })`
    And post is `await session.getOne(Post, 1, { load: { comments: true } })`
    When I run:
      """js
      post.comments.shift();
      post.comments.push(new Comment({ id: 20, postId: 1 }));
      await post.$load({ comments: { $limit: 2 } });
      """
    Then `ids(post.comments)` is `[2, 20]`
    And after commit table "comments" holds:
      | id |
      | 2  |
      | 3  |
      | 4  |
      | 5  |
      | 6  |
      | 7  |
      | 8  |
      | 20 |

  @requires:lockingReads
  Scenario: A query that locks does not join the references that it loads
    When I run `await session.query(Post).filterBy({ id: 1 }).withForUpdate().load({ author: true }).one()`
    Then `result.author.name` is `"ann"`
    And the SQL does not contain "JOIN"

  Scenario: A limit holds for parents with text and composite keys
    Given these models:
      """js
      class Shelf extends registry.model("shelves", {
        room: t.varchar(5).primaryKey(), n: t.integer().primaryKey(),
        boxes: () => hasMany(Box, { foreignKeys: [Box.c.room, Box.c.n] }),
      }) {}
      class Box extends registry.model("boxes", { id: t.integer().primaryKey(), room: t.varchar(5), n: t.integer() }) {}
      """
    And table "shelves" holds:
      | room | n |
      | a    | 1 |
      | b    | 1 |
    And table "boxes" holds:
      | id | room | n |
      | 1  | a    | 1 |
      | 2  | b    | 1 |
      | 3  | a    | 1 |
      | 4  | b    | 1 |
    And query is `session.query(Shelf).orderBy(Shelf.c.room).load({ boxes: { $limit: 1, $orderBy: (c) => c.id.desc() } })`
    Then `(await query.all()).map((shelf) => ids(shelf.boxes))` is `[[3], [4]]`
    And `(await query.plain().all()).map((shelf) => ids(shelf.boxes))` is `[[3], [4]]`

  Scenario: A description that cannot be honoured is refused, with the fix
    When query is `session.query(Post)`
    Then `/* @ts-expect-error */ query.load({ author: true, coments: true })` fails with UnknownAttributeError saying "author, comments, tags"
    And `/* @ts-expect-error */ query.load({ title: true })` fails with UnknownAttributeError saying "no relationship"
    And `/* @ts-expect-error */ query.load({ comments: { limit: 1 } })` fails with UnknownAttributeError saying "write $limit"
    And `/* @ts-expect-error */ query.load({ author: { $limit: 1 } })` fails with ArgumentError saying "holds one object"
    And `/* @ts-expect-error */ query.load({ comments: 1 })` fails with ArgumentError saying "takes true"
    And `query.load(untyped(["comments"]))` fails with ArgumentError saying "takes an object"
    And `query.load({ comments: { $limit: -1 } })` fails with ArgumentError saying "$limit"
    And `query.load({ comments: { $where: undefined } })` fails with ArgumentError saying "$where"
    And `query.load({ comments: { $orderBy: Tag.c.name } })` fails with ArgumentError saying "Use attributes of Comment"
    And `session.query(Post.c.id).load({})` fails with InvalidRequestError saying "model"
    And `/* @ts-expect-error */ query.load({ author: true }, { tags: true })` fails with ArgumentError saying "one object"
    And `/* @ts-expect-error */ query.plain({ author: true })` fails with ArgumentError saying "load()"
    And `joinedLoad(Post.c.comments).limit(1)` fails with ArgumentError saying "selectInLoad()"
    And `query.join(Post.c.comments).options(containsEager(Post.c.comments)).load({ comments: { $limit: 1 } }).all()` fails with ArgumentError saying "no limit"
    And `new Registry(untyped({ relationships: "tight" }))` fails with ArgumentError saying "strict"
    And no SQL was sent
