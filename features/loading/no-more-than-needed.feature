Feature: A load asks for what is lacking, by the keys that are in hand
  Members are found by their owners' keys, without the owners' table, unless the join needs it. What is current is not
  selected again, and a load with nothing to fetch does not flush.

  Background:
    Given the "blog" models
    And I run:
      """js
      const own = new Registry({ naming: "snake_case" });
      const [id, number] = [t.integer().primaryKey(), t.integer().nullable()];
      const orderBy = (c) => c.id;
      const letter = t.enum(["a", "b"]).nullable();
      class Reply extends own.model("comments", { id, postId: number, votes: number, entry: () => belongsTo(Entry) }) {}
      class Peer extends new Registry().model("posts", { id, title: letter, peers: () => hasMany(Peer, { viewOnly: true, orderBy, join: (ours, theirs) => ours.title.eq(theirs.title) }) }) {}
      class Entry extends own
        .model("posts", {
          id,
          title: t.varchar(50).nullable().deferred("rest"),
          score: number.deferred("rest"),
          replies: () => hasMany(Reply, { inverse: "entry", orderBy, join: (entry, reply) => and(reply.postId.eq(entry.id), reply.id.gt(1)) }),
          best: () => hasMany(Reply, { viewOnly: true, orderBy, join: (_, reply) => reply.votes.gt(8) }),
          unread: () => hasMany(Reply, { viewOnly: true, lazy: "noload", join: (entry, reply) => reply.postId.eq(entry.id) }),
        })
        .with((c) => ({ scaled: columnProperty(c.id.times(param("factor", { type: t.integer(), default: 3 }))) })) {}
      const entries = session.query(Entry).filter(Entry.c.id.lt(3)).orderBy(Entry.c.id);
      """

  Scenario: A written join, its inverse and a key that is an enum need no join to the owners
    Then `(await entries.options(selectInLoad(Entry.c.replies)).all()).map(({ replies }) => ids(replies))` is `[[2, 3, 4], [5, 6]]`
    When I run:
      """js
      await newSession().query(Entry).options(selectInLoad(Entry.c.replies)).all();
      await newSession().query(Reply).options(selectInLoad(Reply.c.entry)).all();
      return newSession().query(Peer).filter(Peer.c.id.lt(4)).orderBy(Peer.c.id).options(selectInLoad(Peer.c.peers)).all();
      """
    Then `result.map(({ peers }) => ids(peers))` is `[[1, 5, 6], [2, 4], []]`
    And 6 statements were sent
    And the SQL does not contain "JOIN"

  Scenario: A join that reads nothing of the owner gives every owner the same members
    Then `(await entries.options(selectInLoad(Entry.c.best)).all()).map(({ best }) => ids(best))` is `[[2, 8], [2, 8]]`

  Scenario: A load that has nothing to fetch leaves the session's changes unwritten
    Given entry is `await entries.load({ replies: true }).first()`
    And fresh is `session.add(new Entry({ id: 9 }))`
    When I run `await entry.$load({ replies: true }), await entry.$load("unread"), await fresh.$load({ replies: true })`
    Then no SQL was sent

  Scenario: A deferred group brings only the columns that are not current
    Given entry is `await entries.first()`
    When I run `entry.title = "new", await session.noAutoflush(() => entry.$load("score"))`
    Then `[entry.title, entry.score]` is `["new", 5]`
    And the SELECT does not contain "title"

  Scenario: A refresh renews a column property whose parameter has a default
    Given entry is `await session.getOne(Entry, 2)`
    When I run `session.refresh(entry)`
    Then `entry.scaled` is `6`

  Scenario: Objects that take a newer version together each renew the deferred columns that they hold
    Given I run:
      """js
      class Draft extends new Registry().model("posts", { id, version: t.integer().named("author_id").version(), title: t.varchar(50).nullable().deferred() }) {}
      const drafts = session.query(Draft).filter(Draft.c.id.in([3, 5])).orderBy(Draft.c.id);
      const [first] = await drafts.all();
      await first.$load("title");
      await session.commit();
      """
    And another connection runs "UPDATE posts SET author_id = 3, title = 'newer' WHERE id IN (3, 5)"
    When I run `drafts.all()`
    Then `[first.version, first.title]` is `[3, "newer"]`

  Scenario: An owner whose key has changed since the flush finds its members by the key that its row has
    Given ann is `await session.getOne(Author, 1)`
    When I run `ann.id = 9`
    And I run `session.noAutoflush(() => session.query(Author).orderBy(Author.c.id).options(selectInLoad(Author.c.posts).as("all")).all())`
    Then `result.map((author) => ids(author.$view("posts", "all")))` is `[[1, 3, 6], [2, 5, 7], []]`

  Scenario: An autocommit session holds its connection while it streams objects, and no longer
    Given session is `newSession({ autocommit: true })`
    When I run:
      """js
      const seen = untyped([]);
      for await (const post of session.query(Post).orderBy(Post.c.id).yieldPer(2)) seen.push([post.id, engine.pool.checkedOut]);
      """
    Then `seen` is `[1, 2, 3, 4, 5, 6, 7].map((each) => [each, 1])`
    And `engine.pool.checkedOut` is `0`
