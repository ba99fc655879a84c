Feature: Loads that read a link table
  A link table's columns can order a list, fill an expression and be hidden by criteria, from either side of the
  relationship and under every loader.

  Background:
    Given the "blog" models
    And I run:
      """js
      const own = new Registry({ naming: "snake_case" });
      const id = t.integer().primaryKey();
      class Link extends own.model("post_tags", { postId: id.references("posts.id"), tagId: id.references("tags.id"), place: t.integer() }) {}
      class Story extends own.model("posts", {
        id, score: t.integer().nullable(), place: queryExpression(t.integer()),
        labels: () => hasMany(Label, { through: Link, orderBy: Link.c.place, viewOnly: true }),
        plain: () => hasMany(Label, { through: Link, viewOnly: true }),
        peers: () => hasMany(Story, { foreignKeys: Story.c.score, join: (story, peer) => peer.score.eq(story.score), orderBy: (c) => c.id, viewOnly: true }),
      }) {}
      class Label extends own.model("tags", { id, place: queryExpression(t.integer()) }) {}
      const emptied = () => (session.expungeAll(), session);
      """

  Scenario: A list's query follows an order that the link decides
    Given story is `await session.getOne(Story, 1)`
    Then `ids(await story.$query("labels").all())` is `[2, 3, 1]`
    And `ids(await story.$query("labels").orderBy(Label.c.id.desc()).all())` is `[3, 2, 1]`
    And `ids((await story.$load({ plain: { $limit: 2 } })).plain)` is `[1, 2]`
    And `ids(await story.$query("labels").withSession(session).filter(Label.c.id.gt(1)).all())` is `[2, 3]`

  Scenario: Each of two joined loads fills its expression from its own link
    When I run:
      """js
      const options = [joinedLoad(Story.c.labels).withExpression(Label.c.place, Link.c.place), joinedLoad(Story.c.plain).withExpression(Label.c.place, Link.c.place.times(10))];
      const story = untyped(await session.query(Story).options(...options).plain().get(2));
      """
    Then `[story.labels.map(({ place }) => place), story.plain.map(({ place }) => place).sort()]` is `[[1, 2], [10, 20]]`

  Scenario: A list whose links a query's criteria hide is known to be partial
    Given early is `withLoaderCriteria(Link, Link.c.place.lt(3))`
    When story is `await session.getOne(Story, 1, { options: [selectInLoad(Story.c.labels), early] })`
    Then `ids(story.labels)` is `[2, 3]`
    And `ids(await session.query(Label).filter(untyped(story.$criteria("labels"))).orderBy(Label.c.id).all())` is `[2, 3]`
    And `(await emptied().getOne(Story, 1, { options: [selectInLoad(Story.c.labels), withLoaderCriteria(Story, Story.c.id.gt(0))] })).$criteria("labels")` is `null`

  Scenario: Parents that share a key each get a list of their own
    When rows is `untyped(await session.query(Story).filter(Story.c.id.in([1, 2, 3])).options(selectInLoad(Story.c.peers)).orderBy(Story.c.id).plain().all())`
    Then `rows.map(({ peers }) => ids(peers))` is `[[1, 3, 6], [], [1, 3, 6]]`
    And `rows[0].peers === rows[2].peers` is `false`
    When I run `session.query(Story).filter(Story.c.id.in([1, 3])).options(selectInLoad(Story.c.peers)).all()`
    And I run `result[0].peers.pop(); return result.map(({ peers }) => peers.length);`
    Then the result is `[2, 3]`

  Scenario: Criteria hold for a model with a key of several columns that is read from a narrower subquery
    Given narrow is `aliased(Link, select(Link.table.c.post_id, Link.table.c.tag_id))`
    Then `await session.query(narrow).options(withLoaderCriteria(Link, Link.c.place.eq(1))).count()` is `3`

  Scenario: An expression may read the alias that a load goes through, and keeps a correlation that it states
    Given other is `aliased(Post)`
    And extras is `async (option = untyped(null)) => untyped(await emptied().getOne(Author, 1, { options: [option] })).posts.map(({ extra }) => extra)`
    And comments is `select(count()).filter(Comment.c.postId.eq(Post.c.id))`
    Then `await extras(selectInLoad(Author.c.posts).withExpression(Post.c.extra, comments))` is `[4, 0, 1]`
    And `await extras(selectInLoad(Author.c.posts).withExpression(Post.c.extra, comments.correlateExcept(Post, Comment)))` is `[8, 8, 8]`
    And `await extras(joinedLoad(Author.c.posts.ofType(other).and(other.c.id.gt(1))).withExpression(Post.c.extra, Post.c.id))` is `[3, 6]`
    And `await extras(selectInLoad(Author.c.posts.ofType(other)).withExpression(Post.c.extra, other.c.id))` is `[1, 3, 6]`
    And `await extras(joinedLoad(Author.c.posts.ofType(other)).withExpression(Post.c.extra, select(count()).filter(Comment.c.postId.eq(other.c.id))))` is `[4, 0, 1]`

  Scenario: A hasOne is null where no row is found, and is the first of several under joinedLoad
    Then `ids(await session.query(Author).filter(Author.c.latest.eq(null)).all())` is `[3]`
    And `ids(await session.query(Author).filter(Author.c.latest.ne(null)).orderBy(Author.c.id).all())` is `[1, 2]`
    And `(await session.query(Author).options(joinedLoad(Author.c.latest)).orderBy(Author.c.id).limit(3).all()).map(({ latest }) => untyped(latest)?.id)` is `[6, 7, undefined]`
