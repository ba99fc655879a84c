Feature: Plain objects

  plain() gives ordinary objects of a model's columns and computed values, with what was loaded nested in them.
  They have no class, no state and no session, and they show the rows, whatever the session holds.

  Background:
    Given the "blog" models

  Scenario: A plain query gives nested objects that structuredClone takes, and leaves the session empty
    When I run `await session.query(Post).filterBy({ id: 2 }).load({ author: true, comments: true, tags: { $limit: 1 } }).plain().one()`
    Then the result is:
      """js
      ({
        id: 2, authorId: 2, title: "a", score: null, extra: null,
        author: { id: 2, name: "bob" },
        comments: [{ id: 5, postId: 2, votes: 7 }, { id: 6, postId: 2, votes: null }],
        tags: [{ id: 1, name: "red" }],
      })
      """
    And 3 statements were sent
    And `structuredClone(result)` is `result`
    And `Object.getPrototypeOf(result.author)` is `Object.prototype`
    And `[...session]` is `[]`

  Scenario: A plain query flushes first, and changing its objects writes nothing
    Given author is `await session.getOne(Author, 1)`
    When I run:
      """js
      author.name = "anna";
      const copy = await session.query(Author).plain().get(1);
      const seen = copy.name;
      copy.name = "other";
      await session.flush();
      return [seen, author.name, Object.getPrototypeOf(await session.query(Author).plain().get(1)) === Object.prototype];
      """
    Then the result is `["anna", "anna", true]`
    And the writes were:
      | UPDATE | authors | name |
    And 1 UPDATE was sent

  Scenario Outline: <loader> gives the same plain objects as tracked ones
    Given query is `session.query(Post).orderBy(Post.c.id).limit(5).options(<loader>(Post.c.author).<loader>(Author.c.latest), <loader>(Post.c.comments), <loader>(Post.c.tags))`
    And outline is `(posts) => posts.map((post) => [post.id, post.author && post.author.latest.id, ids(post.comments), ids(post.tags)])`
    Then `outline(await query.plain().all())` is `outline(await query.all())`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  Scenario: A plain query gives each object once, however its rows repeat
    Then `ids(await session.query(Post).join(Post.c.tags).orderBy(Post.c.id).plain().all())` is `[1, 2, 4]`
    And `ids(await session.query(Author).join(Post, Post.c.authorId.eq(Author.c.id)).orderBy(Author.c.id).plain().all())` is `[1, 2]`
    And `ids(await session.query(Tag).unionAll(session.query(Tag)).orderBy(Tag.c.id).plain().all())` is `[1, 2, 3]`
    And `ids(await session.query(Tag).plain().fromStatement(sql`SELECT t.* FROM tags t, authors a ORDER BY t.id`).all())` is `[1, 2, 3]`

  Scenario: A load that leads back gives a tree, with no cycle
    When I run `await session.query(Author).filterBy({ id: 1 }).plain().load({ posts: { $limit: 1, author: true } }).one()`
    Then `JSON.parse(JSON.stringify(result)).posts[0].author` is `{ id: 1, name: "ann" }`

  Scenario: Models among other selected things are plain too
    When I run `await session.query({ who: Author, post: Post }).outerJoin(Author.c.posts).filter(Author.c.id.eq(3)).plain().all()`
    Then the result is `[{ who: { id: 3, name: "cy" }, post: null }]`
    And `[...(await session.query(Tag, Tag.c.name).filterBy({ id: 1 }).plain().one())]` is `[{ id: 1, name: "red" }, "red"]`

  Scenario: A plain query takes the options for columns, named loads and noLoad
    When I run:
      """js
      return session.query(Post).plain().filterBy({ id: 4 }).options(
        loadOnly(Post.c.title), withExpression(Post.c.extra, Post.c.score.times(2)),
        noLoad(Post.c.tags), selectInLoad(Post.c.comments).limit(1).as("top"),
      ).one();
      """
    Then the result is `{ id: 4, title: "a", extra: 6, tags: [], top: [{ id: 7, postId: 4, votes: 2 }] }`
    And `session.query(Post).plain().options(selectInLoad(Post.c.comments).as("title")).all()` fails with ArgumentError saying "title"

  Scenario: Criteria hold at every depth of a plain query
    Given session is `newSession({ criteria: [withLoaderCriteria(Author, (c) => c.id.ne(2)), withLoaderCriteria(Comment, (c) => c.votes.gt(4))] })`
    And query is `session.query(Post).filter(Post.c.id.lt(3)).orderBy(Post.c.id).load({ author: true, comments: true }).plain()`
    Then `(await query.all()).map((post) => [post.author?.id, ids(post.comments)])` is `[[1, [2]], [undefined, [5]]]`
    And `(await query.withoutCriteria().all()).map((post) => post.comments.length)` is `[4, 2]`

  Scenario: A plain query streams and pages, with its loads
    Given query is `session.query(Post).orderBy(Post.c.id).load({ author: true, comments: { $limit: 2 } }).plain()`
    And all is `await query.all()`
    Then `await (await query.yieldPer(2).stream()).all()` is `all`
    And `(await query.page({ last: 4 })).items` is `all.slice(3)`
    And `await paged(query)` is `ids(all)`
    And `[...session]` is `[]`

  Scenario: A bulk update after plain() still brings the session's objects into step
    Given post is `await session.getOne(Post, 1)`
    And writes to "posts" are expected
    When I run `await session.query(Post).plain().filterBy({ title: "b" }).update({ score: Post.c.score.plus(1) }, { synchronize: "fetch" })`
    Then `post.score` is `6`

  Scenario: Plain objects have the columns and relationships of their own subclass
    Given these models:
      """js
      class Pet extends registry.model("pets", { id: t.integer().primaryKey(), kind: t.varchar(5) }, { discriminator: "kind", identity: "pet" }) {}
      class Cat extends Pet.subclass({ identity: "cat" }, { lives: t.integer().nullable() }) {}
      class Dog extends Pet.subclass({ identity: "dog", table: "dogs" }, {
        ownerId: t.integer().references("authors.id"),
        owner: () => belongsTo(Author, { lazy: "selectIn" }),
      }) {}
      registry.add(Cat, Dog);
      """
    And I run `session.addAll([new Pet({ id: 1 }), new Cat({ id: 2, lives: 9 }), new Dog({ id: 3, ownerId: 1 }), new Dog({ id: 4, ownerId: 2 })])`
    And I run `await session.flush()`
    And pets is `await session.query(Pet).orderBy(Pet.c.id).plain().all()`
    Then `pets` is:
      """js
      [
        { id: 1, kind: "pet" },
        { id: 2, kind: "cat", lives: 9 },
        { id: 3, kind: "dog", ownerId: 1, owner: { id: 1, name: "ann" } },
        { id: 4, kind: "dog", ownerId: 2, owner: { id: 2, name: "bob" } },
      ]
      """
    And `await session.query(withPolymorphic(Pet, "*")).orderBy(Pet.c.id).plain().all()` is `pets`
    And `(await session.query(Pet).plain().page({ last: 3 })).items` is `pets.slice(1)`
    And `await paged(session.query(Dog).orderBy(Dog.c.ownerId.desc()))` is `[4, 3]`
    And `await session.query(Cat).page({ first: 5, total: true })` matches `{ items: [{ id: 2 }], total: 1 }`

  Scenario: A hidden column is left out at every depth, though it is the key that a load follows
    Given these models:
      """js
      class Team extends registry.model("teams", {
        id: t.integer().primaryKey().hidden(), name: t.varchar(9), players: () => hasMany(Player, { inverse: "team" }),
      }) {}
      class Player extends registry.model("players", {
        id: t.integer().primaryKey(), kind: t.varchar(9), teamId: t.integer().references("teams.id").hidden(), team: () => belongsTo(Team),
      }, { discriminator: "kind", identity: "player" }) {}
      class Captain extends Player.subclass({ identity: "captain", table: "captains" }, { pin: t.integer().hidden(), since: t.integer() }) {}
      registry.add(Captain);
      """
    And I run `session.addAll([new Team({ id: 1, name: "reds" }), new Captain({ id: 5, teamId: 1, pin: 1234, since: 2020 })])`
    And I run `await session.flush()`
    Then `(await session.query(Team).load({ players: { team: true } }).plain().page({ first: 1 })).items` is:
      """js
      [{ name: "reds", players: [{ id: 5, kind: "captain", since: 2020, team: { name: "reds" } }] }]
      """

  Scenario: A mapping's own eager loads end, though they or their rows go round in a circle
    Given these models:
      """js
      class Link extends registry.model("links", {
        id: t.integer().primaryKey(),
        nextId: t.integer().nullable(),
        next: () => belongsTo(Link, { foreignKeys: Link.c.nextId, lazy: "joined", inverse: "earlier" }),
        earlier: () => hasMany(Link, { foreignKeys: Link.c.nextId, lazy: "selectIn" }),
      }) {}
      """
    And table "links" holds:
      | id | next_id |
      | 1  | 2       |
      | 2  | 1       |
    When I run `await session.query(Link).plain().get(1)`
    Then the result is:
      """js
      ({
        id: 1, nextId: 2,
        next: { id: 2, nextId: 1, next: { id: 1, nextId: 2, next: { id: 2, nextId: 1 } } },
        earlier: [{ id: 2, nextId: 1, earlier: [{ id: 1, nextId: 2 }] }],
      })
      """

  Scenario: JSON writes a plain object's bigints as text, at every depth
    Given these models:
      """js
      class Account extends registry.model("accounts", { id: t.bigint().primaryKey(), entries: () => hasMany(Entry) }) {}
      class Entry extends registry.model("entries", { id: t.integer().primaryKey(), account: t.bigint().references("accounts.id") }) {}
      """
    And I run `session.add(new Account({ id: 9007199254740993n, entries: [new Entry({ id: 1 })] })), await session.flush()`
    When I run `await session.query(Account).load({ entries: true }).plain().one()`
    Then `JSON.parse(JSON.stringify(result))` is `{ id: "9007199254740993", entries: [{ id: 1, account: "9007199254740993" }] }`
    And `[result, structuredClone(result)]` is `Array(2).fill({ id: 9007199254740993n, entries: [{ id: 1, account: 9007199254740993n }] })`
