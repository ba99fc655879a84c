Feature: A read asks for no more than it needs
  Loads, counts, pages and tests of relationships add a subquery, an order, a join or a column only where the result depends
  on it, so that the database can use its indexes.

  Background:
    Given the "blog" models
    And I run:
      """js
      const [p, a] = [Post.c, Author.c];
      const [posts, authors] = [session.query(Post), session.query(Author)];
      /** The SQL that the work sends to an empty session, in capitals and without quotes. */
      const sqlOf = async (work = untyped(null)) => {
        session.expungeAll();
        const before = sent().length;
        await work();
        return sent().slice(before).map(({ sql }) => sql.replace(/["`]/g, "").toUpperCase()).join("; ");
      };
      /** How often each of these pieces occurs in it. */
      const times = async (work = untyped(null), ...pieces) => { const all = await sqlOf(work); return pieces.map((piece) => all.split(piece).length - 1); };
      """

  Scenario: A joined load wraps its query only to protect a limit, a grouping or DISTINCT
    Given tagged is `posts.options(joinedLoad(p.tags))`
    And byAuthor is `posts.options(joinedLoad(p.author))`
    Then `await times(() => tagged.all(), "(SELECT", "ORDER BY POSTS.ID, ")` is `[0, 1]`
    And `await times(() => tagged.orderBy(p.id).limit(2).all(), "(SELECT", "POSTS.ID", "POSTS.SCORE")` is `[1, 2, 1]`
    And `await times(() => byAuthor.distinct().all(), "(SELECT")` is `[1]`
    And `await times(() => byAuthor.groupBy(p.id, p.authorId, p.title, p.score).all(), "(SELECT")` is `[1]`
    And `ids(await byAuthor.orderBy(p.id.desc()).limit(2).all())` is `[7, 6]`
    And `await times(() => session.query(Comment).options(joinedLoad(Comment.c.post, { innerJoin: true }).joinedLoad(p.author, { innerJoin: true })).all(), "LEFT", "JOIN")` is `[0, 2]`
    And `await times(() => posts.options(loadOnly(p.title), noLoad(p.author)).all(), "AUTHOR_ID")` is `[0]`
    And `await times(() => authors.load({ posts: { $orderBy: p.id.desc(), $limit: 1 } }).all(), "ORDER BY", "DESC, ")` is `[2, 0]`
    And `await times(() => authors.options(subqueryLoad(a.posts).limit(1)).all(), "FROM AUTHORS")` is `[2]`
    And `await times(() => authors.options(subqueryLoad(a.posts), selectInLoad(a.latest)).all(), "FROM AUTHORS")` is `[2]`
    And `await times(() => posts.join(p.comments).distinct().orderBy(Post.table.c.score, p.id).all(), "POSTS.SCORE", "POSTS.ID")` is `[2, 3]`

  Scenario: A count sorts only under a limit, and a test of an object joins nothing
    Given ann is `await session.getOne(Author, 1)`
    And first is `await session.getOne(Post, 1)`
    Then `await times(() => posts.orderBy(p.title).count(), "ORDER BY")` is `[0]`
    And `await times(() => posts.orderBy(p.title).limit(2).count(), "ORDER BY")` is `[1]`
    And `await times(() => posts.orderBy(p.title).offset(2).count(), "ORDER BY")` is `[1]`
    And `await times(() => posts.filter(p.author.eq(ann)).all(), "EXISTS")` is `[0]`
    And `await times(() => posts.withParent(ann, a.posts).all(), "EXISTS")` is `[0]`
    And `await times(() => authors.withParent(first).all(), "EXISTS")` is `[0]`
    And `await times(() => authors.filter(a.posts.contains(first)).all(), "EXISTS")` is `[0]`
    And `await times(() => posts.options(withLoaderCriteria(Post, p.score.gt(1))).all(), "(SELECT")` is `[0]`
    And `await times(() => posts.fromSelf().options(withLoaderCriteria(Post, p.score.gt(1))).all(), "SCORE >")` is `[1]`
    And `await times(async () => (await session.getOne(Post, 1)).$query("tags").all(), "EXISTS")` is `[1]`

  Scenario: A page tests for null only where there can be one, and sorts by each key once
    Given I run:
      """js
      const second = async (query = untyped(null), ...pieces) => {
        const { endCursor } = await query.page({ first: 1 });
        return times(() => query.page({ first: 1, after: endCursor }), ...pieces);
      };
      const [comments, other] = [session.query(Comment), aliased(Author)];
      """
    Then `await second(authors.orderBy(a.name), "NULL", "(SELECT")` is `[0, 0]`
    And `await second(posts.join(p.author).orderBy(a.name), "NULL", "(SELECT")` is `[0, 0]`
    And `await second(comments.outerJoin(Comment.c.post).orderBy(Comment.c.postId), "NULL")` is `[0]`
    And `await second(session.query(other), "NULL", "(SELECT")` is `[0, 0]`
    And `await second(authors.orderBy(a.id.desc()), "DESC", "DESC, ")` is `[1, 0]`
    And `await second(authors.orderBy(Author.table.c.id.desc()), "DESC", "DESC, ")` is `[1, 0]`
    And `await second(authors.join(a.posts).options(selectInLoad(a.latest)), "JOIN POSTS", "ROW_NUMBER")` is `[1, 0]`
    And `await second(authors.join(a.posts).orderBy(a.name.concat("x")), "ROW_NUMBER", "DISTINCT")` is `[0, 1]`
    When I run `authors.page({ first: 41 })`
    Then `/\b42\b/.test(sent()[0].sql + sent()[0].parameters)` is `true`

  Scenario: Loading a column runs none of the mapping's eager loads, and is not hidden by criteria
    Given I run:
      """js
      const own = new Registry({ naming: "snake_case" });
      const id = t.integer().primaryKey();
      class Writer extends own.model("authors", { id, name: t.varchar(50), stories: () => hasMany(Story, { lazy: "selectIn" }) }) {}
      class Story extends own.model("posts", {
        id, authorId: t.integer().references("authors.id"), title: t.varchar(50),
        namesake: () => belongsTo(Writer, { foreignKeys: Story.c.title, join: (story, writer) => writer.name.eq(story.title), viewOnly: true }),
      }) {}
      const scoped = newSession({ criteria: [withLoaderCriteria(Writer, Writer.c.id.eq(0))] });
      const writer = await scoped.getOne(Writer, 1, { withoutCriteria: true, options: [lazyLoad("*"), defer(Writer.c.name)] });
      const story = await scoped.getOne(Story, 1);
      """
    When I run `writer.$load("name")`
    Then the result is `"ann"`
    And `await scoped.get(Story, 1)` is `story`
    And 1 statement was sent
    And `await times(() => session.query(Story).load({ namesake: true }).get(1), "; ")` is `[1]`

  Scenario: A list that the query's own join fills is known to be partial, and that join may be one of several FROMs
    When ann is `await authors.join(a.posts).filter(p.id.eq(3), Tag.c.id.eq(a.id)).options(containsEager(a.posts)).one()`
    Then `ids(await posts.filter(untyped(ann.$criteria("posts"))).all())` is `[3]`
    And `ids((await ann.$load({ posts: true })).posts)` is `[1, 3, 6]`
    And `ids(await posts.filter(p.authorId.eq(a.id), a.id.eq(2)).options(joinedLoad(p.comments)).orderBy(a.name, p.id).all())` is `[2, 5, 7]`
    And `(await session.query(Post, Author).filter(p.authorId.eq(a.id), p.id.eq(1)).options(joinedLoad(p.author)).orderBy(a.name).one())[0].author` is `ann`
    And `await ann.$query("posts").count()` is `3`

  Scenario: A condition on a many-to-many target leaves out only that member
    Given green is `p.tags.and(Tag.c.id.eq(2))`
    Then `(await posts.options(joinedLoad(green)).filter(p.id.le(2)).orderBy(p.id).all()).map(({ tags }) => ids(untyped(tags)))` is `[[2], []]`
    And `await session.query(p.id, Tag.c.id).outerJoin(green).filter(p.id.le(2)).orderBy(p.id).all()` is `[[1, 2], [2, null]]`

  Scenario: A later load leaves alone what it was not asked for
    Given session is `newSession({ autoflush: false })`
    And all is `await session.query(Post).filter(p.id.le(2)).orderBy(p.id).all()`
    When I run `all[0].authorId = 3; await session.query(Post).filter(p.id.le(2)).options(subqueryLoad(p.author)).all();`
    Then `all.map(({ author }) => untyped(author).name)` is `["cy", "bob"]`
    When post is `await session.getOne(Post, 4, { options: [selectInLoad(p.comments), selectInLoad(p.tags).as("early"), defer(p.title)] })`
    And I run `session.query(Post).filterBy({ id: 4 }).options(selectInLoad(p.comments).as("late"), defer(p.title)).one()`
    Then `ids(untyped(post.$view("comments", "late")))` is `[7]`
    And `ids(await post.$query("comments").all())` is `[7]`
    When I run `post.score = 8; await session.refresh(post, ["distance"]);`
    Then `post.score` is `3`
    When bob is `await session.getOne(Author, 2, { options: [selectInLoad(a.posts)] })`
    And I run `post.author = bob; await session.refresh(post, ["author"]);`
    Then `[post.author, ids(untyped(bob.posts))]` is `[null, [2, 5, 7]]`

  Scenario: A descending page tests no key for null that cannot be null
    Given I run:
      """js
      class Link extends new Registry({ naming: "snake_case" }).model("post_tags", { postId: t.integer().primaryKey(), tagId: t.integer().primaryKey() }) {}
      const nullTests = async (query = untyped(null)) => {
        const { endCursor } = await query.page({ first: 1 });
        const [forwards] = await times(() => query.page({ first: 1, after: endCursor }), "IS NULL");
        return forwards + (await times(() => query.page({ last: 1, before: endCursor }), "IS NULL"))[0];
      };
      """
    Then `await nullTests(authors.orderBy(a.name.desc()))` is `0`
    And `await nullTests(posts.join(p.author).orderBy(a.name.desc()))` is `0`
    And `await nullTests(session.query(Comment).outerJoin(Comment.c.post).orderBy(Comment.c.postId.desc()))` is `0`
    And `await nullTests(session.query(aliased(Author)))` is `0`
    And `await nullTests(session.query(aliased(Link)))` is `0`

  Scenario: Options at the end of a path that leads back do not act at its start
    Given back is `defaultLoad(p.author).defaultLoad(a.posts)`
    Then `await posts.options(back.defer(p.title).withExpression(p.extra, 5)).get(1)` matches `{ title: "b", extra: null }`

  Scenario: A joined load beneath a limit can be sorted by an attribute's name, and join on a column that is deferred
    Given I run:
      """js
      class Story extends new Registry().model("posts", {
        id: t.integer().primaryKey(), score: t.integer().nullable().deferred(), title: t.varchar(50).nullable(),
        better: () => hasMany(Story, { join: (story, other) => other.score.gt(story.score), viewOnly: true }),
      }) {}
      const stories = session.query(Story).options(joinedLoad(Story.c.better));
      """
    Then `(await stories.orderBy(Story.c.id).limit(2).all()).map(({ better }) => ids(better))` is `[[7], []]`
    And `ids(await stories.filter(Story.c.id.le(2)).orderBy(ref("title")).limit(2).all())` is `[2, 1]`
    And `await times(() => stories.distinct().orderBy(Story.c.id).all(), "ORDER BY")` is `[1]`

  Scenario: A column is loaded without the mapping's joins, and a list though criteria hide its owner
    Given I run:
      """js
      const own = new Registry({ naming: "snake_case" });
      const id = t.integer().primaryKey();
      class Writer extends own.model("authors", { id }) {}
      class Story extends own.model("posts", {
        id, authorId: t.integer().references("authors.id"), title: t.varchar(50).deferred(), writer: () => belongsTo(Writer, { lazy: "joined" }),
        later: () => hasMany(Writer, { join: (story, writer) => writer.id.gt(story.id), viewOnly: true }),
      }) {}
      const story = await newSession({ criteria: [withLoaderCriteria(Story, Story.c.id.eq(0))] }).getOne(Story, 1, { withoutCriteria: true });
      """
    When I run `story.$load("title")`
    Then the SQL does not contain "JOIN"
    And `ids(await story.$load("later"))` is `[2, 3]` in any order

  Scenario: populateExisting reaches a reference that the session has, and a load reaches the stale members of a list
    Given writes to "authors" are expected
    And ann is `await session.getOne(Author, 1)`
    When I run `await session.execute(text("UPDATE authors SET name = 'new'")); await posts.options(selectInLoad(p.author)).populateExisting().get(1);`
    Then `ann.name` is `"new"`
    When I run `await ann.$load("posts"); session.expire(untyped(ann.posts)[1], ["score"]); await authors.options(selectInLoad(a.posts)).get(1);`
    Then `untyped(ann.posts)[1].score` is `5`
    And `(await session.query(aliased(Post, select(p.id, p.title))).options(withLoaderCriteria(Post, and(p.id.gt(1), p.score.eq(5)))).count())` is `2`
