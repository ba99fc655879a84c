Feature: A proxy behaves as the array or the value that it shows

  The list of an association proxy takes what an array takes and gives what an array gives, but has no gaps. A proxy of
  one value makes its object only for a value that is not null.

  Background:
    Given these models:
      """js
      class Post extends registry.model("posts", {
        id: t.integer().primaryKey(),
        tags: () => hasMany(Tag, { orderBy: (c) => c.id }),
        words: () => associationProxy("tags", Tag.c.word),
        cover: () => hasOne(Cover),
        caption: () => associationProxy("cover", Cover.c.caption, { one: true }),
      }) {}
      const owned = { id: t.integer().primaryKey().generated(), post_id: t.integer().nullable().references("posts.id") };
      class Tag extends registry.model("tags", { ...owned, word: t.varchar(9).nullable().deferred() }) {}
      class Cover extends registry.model("covers", { ...owned, caption: t.varchar(9).nullable() }) {}
      const edited = (edit, words = ["b", "c", "a"]) => {
        const post = new Post({ id: 9, words });
        const list = untyped(post.words);
        const given = edit(list);
        return [given === list ? "itself" : given, list.join(""), post.tags.map(({ word }) => word).join("")];
      };
      """

  Scenario: Each edit gives what an array's gives, and shows at once
    Then `edited((list) => list.push("d", "e"))` is `[5, "bcade", "bcade"]`
    And `edited((list) => { try { list.push("d", 5); } catch {} })` is `[undefined, "bca", "bca"]`
    And `edited((list) => list.unshift("d"))` is `[4, "dbca", "dbca"]`
    And `edited((list) => [list.pop(), list.shift()])` is `[["a", "b"], "c", "c"]`
    And `edited((list) => [list.pop(), list.shift()], [])` is `[[undefined, undefined], "", ""]`
    And `edited((list) => list.splice(1, 1, "x", "y"))` is `[["c"], "bxya", "bxya"]`
    And `edited((list) => list.splice(1))` is `[["c", "a"], "b", "b"]`
    And `edited((list) => list.sort(), ["b", "d", "a", "c", "b"])` is `["itself", "abbcd", "abbcd"]`
    And `edited((list) => list.sort((x, y) => y.localeCompare(x)))` is `["itself", "cba", "cba"]`
    And `edited((list) => list.reverse())` is `["itself", "acb", "acb"]`
    And `edited((list) => (list[0] = list[3] = "z"))` is `["z", "zcaz", "zcaz"]`
    And `edited((list) => (list.length = 3))` is `[3, "bca", "bca"]`
    And `edited((list) => (list.length = 0))` is `[0, "", ""]`
    And `edited((list) => (list[4] = "z"))` fails with ArgumentError saying "Post.words is a list with no gaps"
    And `edited((list) => (list[-1] = "z"))` fails with ArgumentError saying "no gaps"
    And `edited((list) => (list[0.5] = "z"))` fails with ArgumentError saying "no gaps"
    And `edited((list) => (list[Symbol()] = "z"))` fails with ArgumentError saying "no gaps"
    And `edited((list) => delete list[0])` fails with ArgumentError saying "no gaps"
    When I run:
      """js
      const post = new Post({ id: 1, words: ["b", "a", "b", "a"] });
      const tags = [...post.tags];
      const order = () => post.tags.map((tag) => tags.indexOf(tag));
      """
    Then `(post.words.sort(), order())` is `[1, 3, 0, 2]`
    And `((post.words = ["b", "c", "a", "b", "b"]), order())` is `[0, -1, 1, 2, -1]`
    And `(delete untyped(post).words, post.tags)` is `[]`

  Scenario: A proxy of one value makes, keeps and drops its object
    Given post is `new Post({ id: 1, caption: null })`
    Then `[post.caption, post.cover, inspect(Post).allOrmDescriptors.caption.kind]` is `[null, null, "proxy"]`
    And `((post.caption = "a"), post.cover.caption)` is `"a"`
    And `((post.caption = null), post.cover.caption)` is `null`
    And `(delete untyped(post).caption, post.cover)` is `null`
    And `Object.keys(inspect(Post).attrs)` is `["id", "tags", "cover"]`

  Scenario: A proxy's criteria fit its kind, and $load brings a deferred value
    Given table "posts" holds:
      | id |
      | 1  |
      | 2  |
      | 3  |
    And table "tags" holds:
      | id | post_id | word |
      | 1  | 1       | a    |
    And table "covers" holds:
      | id | post_id | caption |
      | 1  | 1       | x       |
      | 2  | 2       | null    |
    And where is `(criterion) => session.query(Post).filter(criterion).orderBy(Post.c.id).all().then((posts) => posts.map(({ id }) => id))`
    Then `[await where(Post.c.words.any()), await where(Post.c.caption.any()), await where(Post.c.caption.eq(null))]` is `[[1], [1, 2], [2, 3]]`
    And `Post.c.words.any(untyped("a"))` fails with ArgumentError saying "any() of Post.words takes a function"
    And `Post.c.words.eq("a")` fails with ArgumentError saying "Post.words is a list"
    And `Post.c.caption.contains("a")` fails with ArgumentError saying "Post.caption is one value"
    And `[...(await (await session.getOne(Post, 1)).$load("words"))]` is `["a"]`
