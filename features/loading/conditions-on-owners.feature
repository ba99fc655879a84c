Feature: Loads whose conditions read more than they select
  A relationship's join, its order and a model's criteria may read columns that the query leaves out. They choose the same
  rows however the statement comes to be nested.

  Background:
    Given the "blog" models
    And I run:
      """js
      const own = new Registry({ naming: "snake_case" });
      const id = t.integer().primaryKey();
      const places = own.table("post_tags", { post_id: id.references("posts.id"), tag_id: id.references("tags.id"), place: t.integer() });
      class Label extends own.model("tags", { id }) {}
      class Reply extends own.model("comments", { id, postId: t.integer().references("posts.id"), votes: t.integer().nullable() }) {}
      class Entry extends own
        .model("posts", {
          id,
          title: t.varchar(50).nullable(),
          score: t.integer().nullable().deferred(),
          labels: () => hasMany(Label, { through: places, orderBy: (c) => [places.c.place, c.id] }),
          low: () => hasMany(Reply, { viewOnly: true, orderBy: (c) => c.id, join: (entry, reply) => and(reply.postId.eq(entry.id), reply.votes.lt(entry.score)) }),
          beating: () => hasMany(Reply, { viewOnly: true, orderBy: (c) => c.id, join: (entry, reply) => and(reply.postId.eq(entry.id), exists(select(Label.c.id).filter(Label.c.id.lt(entry.score)))) }),
          alike: () => hasMany(Entry, { viewOnly: true, join: (ours, theirs) => and(ours.id.eq(theirs.id), ours.score.eq(theirs.score)) }),
        })
        .with((c) => ({ replies: columnProperty(select(count()).selectFrom(Reply).filter(Reply.c.postId.eq(c.id)).scalarSubquery(), { deferred: true }) })) {}
      const [p, e] = [Post.c, Entry.c];
      const cost = async (work = untyped(null)) => { const before = sent().length; return [await work(), sent().length - before]; };
      """

  Scenario: A joined load beneath a limit reads the owner's deferred column, and its criteria hold across a link table
    Then `(await session.query(Entry).options(joinedLoad(e.low)).orderBy(e.id).limit(2).all()).map(({ low }) => ids(low))` is `[[1, 3, 4], []]`
    And `(await session.query(Post).options(joinedLoad(p.tags.and(Tag.c.id.gt(1)))).filter(p.id.lt(4)).orderBy(p.id).all()).map(({ tags }) => ids(untyped(tags)))` is `[[2, 3], [3], []]`
    And `(await newSession().query(Entry).options(joinedLoad(e.beating)).orderBy(e.id).limit(2).all()).map(({ beating }) => ids(beating))` is `[[1, 2, 3, 4], []]`

  Scenario: A later load first fetches the part of a join's key that is deferred
    Given entry is `await session.getOne(Entry, 1)`
    Then `await entry.$load("alike")` is `[entry]`

  Scenario: Pages visit an object once though its order is a subquery that reads a joined row
    Given replies is `select(count()).selectFrom(Comment).filter(Comment.c.postId.eq(p.id)).scalarSubquery()`
    Then `await paged(session.query(Author).join(Author.c.posts).orderBy(replies.desc()))` is `[1, 2]`

  Scenario: A list's query follows an order that is partly the link table's, and keeps its settings under another order
    Given entry is `await session.getOne(Entry, 1)`
    Then `ids(await entry.$query("labels").all())` is `[2, 3, 1]`
    And `await entry.$query("labels").plain().orderBy(Label.c.id.desc()).all()` is `[{ id: 3 }, { id: 2 }, { id: 1 }]`

  Scenario: A criterion whose subquery reads a column that an alias leaves out still holds
    Given slim is `aliased(Post, select(p.id))`
    And beaten is `withLoaderCriteria(Post, exists(select(Comment.c.id).filter(Comment.c.votes.gt(p.score))))`
    Then `await session.query(slim.c.id).options(beaten).orderBy(slim.c.id).all()` is `[[1], [3], [4], [6]]`

  Scenario: Each object's column property meets the criteria that it came with
    Given entry is `(id = 0, ...options) => session.getOne(Entry, id, { options })`
    And above is `(votes = 0) => withLoaderCriteria(Reply, Reply.c.votes.gt(votes))`
    And entries is `[await entry(1, above(3), defer(e.title)), await entry(2, above(8), defer(e.title)), await entry(4, defer(e.title)), await entry(6, defer(e.title))]`
    Then `await Promise.all(entries.map((each) => each.$load("replies")))` is `[3, 0, 1, 1]`

  Scenario: load() does not fetch again a list that is whole and current
    Given authors is `session.query(Author).load({ posts: true })`
    Then `await cost(async () => (await authors.all()).length)` is `[3, 2]`
    And `await cost(async () => (await authors.all()).length)` is `[3, 1]`

  Scenario: A session's criteria reach a model inside a union, and inside a write to a bare table
    Given session is `newSession({ criteria: [withLoaderCriteria(Post, p.id.gt(1))] })`
    And writes to "post_tags" are expected
    Then `(await session.execute(select(p.id).filter(p.id.lt(3)).union(select(p.id).filter(p.id.gt(6))))).scalars().all()` is `[2, 7]` in any order
    And `(await session.execute(deleteFrom(postTags).where(postTags.c.postId.in(select(p.id))))).rowCount` is `3`

  Scenario: A limit is warned of where one of several joins fills a list
    When I run `session.query(Post).join(p.comments).options(containsEager(p.comments), joinedLoad(p.author)).orderBy(p.id).limit(1).all()`
    Then a warning says "query of Post counts joined rows"

  Scenario: A write through a plain query still brings the session's objects up to date
    Given post is `await session.getOne(Post, 1)`
    And writes to "posts" are expected
    When I run `session.query(Post).plain().filter(p.id.in(select(Comment.c.postId))).update({ score: 8 })`
    Then `post.score` is `8`

  Scenario: A model that is selected from its bare table keeps its class and its criteria
    Given I run:
      """js
      class Text extends new Registry().model("posts", { id, title: t.varchar(50).nullable() }, { discriminator: "title", identity: "a" }) {}
      class Essay extends Text.subclass({ identity: "b" }, {}) {}
      """
    Then `ids(await session.query(Essay).selectFrom(Text.table).all())` is `[1, 5, 6]` in any order
    And `ids(await session.query(Post).selectFrom(Post.table).options(withLoaderCriteria(Post, p.id.gt(5))).all())` is `[6, 7]` in any order
