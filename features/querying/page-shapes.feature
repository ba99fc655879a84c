Feature: Pages of queries with joins, windows and parameters
  Whatever a query joins or sorts by, its pages visit each object once, in the order of all(), and its total counts objects.
  Here paged(query) walks all the pages, in both directions and several sizes, and gives the keys that it met.

  Background:
    Given the "blog" models
    And p is `Post.c`
    And a is `Author.c`
    And authors is `session.query(Author)`
    And total is `async (query = untyped(null)) => (await query.page({ first: 1, total: true })).total`

  Scenario: Only a join that fixes the other side's primary key is trusted not to repeat an object
    Given I run:
      """js
      const other = aliased(Post);
      const rows = select(Post).subquery();
      const [inner, twice] = [aliased(Post, select(Post).join(p.comments)), aliased(aliased(Post))];
      const queries = [
        authors.join(Post, p.id.gt(a.id)),
        authors.join(Post, or(p.id.eq(a.id), p.id.eq(7))),
        authors.join(Post, p.id.eq(p.id)),
        authors.join(Post, p.id.eq(p.id.plus(0))),
        authors.join(Post, and(a.id.eq(a.id), p.score.eq(5))),
        authors.join(postTags, postTags.c.tagId.eq(a.id)),
        authors.join(Post, p.authorId.isNotNull()).join(other, other.c.id.eq(p.id)),
        authors.outerJoin(inner, inner.c.id.eq(a.id)),
        authors.join(Post.table.outerJoin(Comment.table), Post.table.c.id.eq(a.id)),
        authors.outerJoin(twice, twice.c.authorId.eq(a.id)),
        authors.filter(p.id.gt(a.id)),
        authors.join(rows, rows.c.id.eq(a.id)),
        session.query(aliased(Author, select(Author).outerJoin(a.posts))),
      ];
      """
    Then `await Promise.all(queries.map(total))` is `queries.map(() => 3)`
    And `await Promise.all(queries.map(async (query) => ids((await untyped(query).page({ first: 3 })).items)))` is `queries.map(() => [1, 2, 3])`
    And `await Promise.all(queries.map(async (query) => (await query.plain().all()).length))` is `queries.map(() => 3)`

  Scenario: A query with one row for each object is paged by a WHERE and a LIMIT alone
    Given I run:
      """js
      const twice = aliased(aliased(Author));
      const posts = session.query(Post).orderBy(p.id);
      const queries = [posts, posts.join(p.author), posts.outerJoin(p.author), posts.join(twice, and(p.authorId.eq(twice.c.id), twice.c.name.ne("x"))), posts.distinct()];
      const { endCursor } = await posts.page({ first: 1 });
      """
    When I run `for (const query of queries) await untyped(query).page({ first: 2, after: endCursor });`
    Then 5 statements were sent
    And the SQL does not contain "(SELECT"
    And the SQL does not contain "DISTINCT"
    And the SQL does not contain "NULL"
    When I run `posts.page({ first: 2, total: true })`
    Then the SQL does not contain "DISTINCT"
    When I run `authors.join(a.posts).orderBy(a.name, select(count()).selectFrom(Tag).scalarSubquery()).page({ first: 2 })`
    Then the SQL does not contain "row_number"

  Scenario: Pages follow a window, SQL text, and nulls at either end
    Given posts is `session.query(Post)`
    Then `await paged(posts.orderBy(func.rowNumber().over({ orderBy: p.id.desc() })))` is `[7, 6, 5, 4, 3, 2, 1]`
    And `await total(posts.orderBy(func.rowNumber().over({ orderBy: p.id.desc() })))` is `7`
    And `await paged(authors.join(a.posts).orderBy(sql`posts.id`.as(t.integer()).desc()))` is `[2, 1]`
    And `await paged(posts.orderBy(p.id.gt(0), Post.table.c.id.desc()))` is `[7, 6, 5, 4, 3, 2, 1]`
    And `await paged(posts.orderBy(p.score.asc().nullsFirst(), p.title.desc().nullsLast()))` is `[5, 2, 4, 1, 6, 3, 7]`
    And `await paged(posts.orderBy(p.id.minus(p.id), p.score.desc().nullsLast(), p.title.asc().nullsFirst()))` is `[7, 3, 1, 6, 4, 2, 5]`
    And `await paged(posts.outerJoin(p.author).orderBy(a.name.desc().nullsFirst()))` is `[4, 2, 5, 7, 1, 3, 6]`
    And `await paged(session.query(Comment).join(Comment.c.post).outerJoin(p.author).orderBy(a.name.asc().nullsLast()))` is `[1, 2, 3, 4, 8, 5, 6, 7]`

  @requires:fullOuterJoin
  Scenario: After a full join, any column may be null
    Given query is `session.query(Post).fullJoin(p.author).orderBy(a.name.asc().nullsLast())`
    Then `await paged(query)` is `[1, 3, 6, 2, 5, 7, 4]`
    And `await total(query)` is `7`
    And `ids(await session.query(Post).fullJoin(p.author).plain().all())` is `[1, 2, 3, 4, 5, 6, 7]` in any order
    And `await paged(session.query(Post).selectFrom(Author).fullJoin(a.posts).orderBy(a.name.asc().nullsLast()))` is `[1, 3, 6, 2, 5, 7, 4]`

  Scenario: A total, a flag and a count obey the criteria and the parameters that options carry
    Given least is `param("least", { type: t.integer() })`
    And query is `session.query(Post).filter(p.id.ge(least)).options(withParams({ least: 3 }), withLoaderCriteria(Post, p.id.ne(4)), selectInLoad(p.tags))`
    And cursor is `(await session.query(Post).page({ first: 2 })).endCursor`
    Then `await query.page({ first: 1, after: cursor, total: true })` matches `{ items: [{ id: 3 }], hasPreviousPage: false, total: 4 }`
    And `await query.count()` is `4`
    And `await total(session.query(Post).join(p.comments).filter(p.id.ge(least)).params({ least: 2 }))` is `3`
    And `await (await newSession().getOne(Author, 1, { options: [withParams({ least: 3 })] })).$query("posts").filter(p.id.ge(least)).count()` is `2`

  Scenario: A page that loads beneath a multiplying join has whole lists, and reads the join only where it is asked to
    Given query is `authors.join(a.posts).filter(p.score.eq(5))`
    When I run `query.options(joinedLoad(a.posts).withExpression(p.extra, p.id.times(2))).page({ first: 5 })`
    Then `result.items.map((author) => untyped(author.posts).map((post) => post.extra))` is `[[2, 6, 12]]`
    And `sent()[0].sql.split("score").length - 1` is `2`
    When I run `query.withSession(newSession()).filter(p.id.gt(1)).options(containsEager(a.posts)).page({ first: 5 })`
    Then `ids(untyped(result.items[0].posts))` is `[3, 6]` in any order

  Scenario: A cursor is tied to each part of its order
    Given I run:
      """js
      const posts = session.query(Post);
      const [x, y] = [aliased(Post, "x"), aliased(Post, "y")];
      const orders = [p.score.asc().nullsFirst(), p.score.asc().nullsLast(), p.score.desc().nullsLast(), p.authorId.asc().nullsFirst(), p.id.plus(1), p.id.plus(2), p.id.minus(1), p.id.plus(p.id), p.id.plus(p.score), p.id.plus(param("a", { type: t.integer() })), p.id.plus(param("b", { type: t.integer() }))];
      const queries = untyped([...orders.map((order) => posts.params({ a: 1, b: 1 }).orderBy(order)), session.query(x), session.query(y), session.query(aliased(Tag, "x")), session.query(aliased(Post, select(Post))), session.query(aliased(Tag, select(Tag)))]);
      const cursors = await Promise.all(queries.map(async (query) => (await query.page({ first: 1 })).endCursor));
      const accepted = (query, after) => query.page({ first: 0, after }).then(() => 1, (error) => (/another order/.test(error.message) ? 0 : Promise.reject(error)));
      """
    Then `await Promise.all(queries.map(async (query) => (await Promise.all(cursors.map((after) => accepted(query, after)))).filter(Boolean).length))` is `queries.map(() => 1)`
    And `await accepted(session.query(aliased(Post, select(Post).filter(p.id.gt(1)))), cursors.at(-2))` is `1`
    And `posts.page({ last: 1, before: cursors[0] })` fails with InvalidCursorError saying "The cursor in before is from another"
    And `posts.page({ first: 1, after: untyped(5) })` fails with InvalidCursorError saying "after takes the text of a cursor"
    And `posts.page({ first: 1, after: btoa("[123456]").replace(/=/g, "") })` fails with InvalidCursorError saying "The cursor in after is malformed"
    And `posts.page({ first: 1, after: btoa('["a",1]').replace(/=/g, "") })` fails with InvalidCursorError saying "malformed"
    And `posts.page({ first: 1, after: btoa("{}").replace(/=/g, "") })` fails with InvalidCursorError saying "malformed"
    And `posts.orderBy(cast(p.title, t.json())).page({ first: 1 })` fails with InvalidRequestError saying "order by JSON"

  Scenario: A cursor's bigints, instants and bytes are checked as strictly as its other values
    Given I run:
      """js
      const tried = async (value = untyped(null), type = untyped(null), ...spellings) => {
        const query = authors.orderBy(caseWhen([[a.id.gt(0), literal(value, type)]]));
        const [mark] = JSON.parse(Buffer.from(String((await query.page({ first: 1 })).endCursor), "base64url").toString());
        const made = (each) => Buffer.from(JSON.stringify([mark, each, 1])).toString("base64url");
        return Promise.all(spellings.map((each) => query.page({ first: 0, after: made(each) }).then(() => "read", (error) => error.code)));
      };
      const bad = "INVALID_CURSOR";
      """
    Then `await tried(1n, t.bigint(), { n: "-12" }, { n: "1", x: "1" }, { n: 1 }, { n: " 1" }, { n: "1 " }, { n: "" }, { x: "1" }, {})` is `["read", ...Array(7).fill(bad)]`
    And `await tried(Uint8Array.of(1), t.binary(), { b: "AQ" }, { x: "AQ" }, { b: 1 })` is `["read", bad, bad]`

  Scenario: A limit draws no warning where it has cut no object short
    Given I run:
      """js
      const joined = authors.join(a.posts).orderBy(a.id);
      const eager = joinedLoad(a.posts);
      const posts = session.query(Post).options(joinedLoad(p.comments)).orderBy(p.id).limit(9);
      """
    Then `ids(await joined.limit(7).all())` is `[1, 2]`
    And `ids(await joined.offset(0).all())` is `[1, 2]`
    And `await joined.options(containsEager(a.posts)).offset(9).all()` is `[]`
    And `ids(await joined.options(containsEager(a.posts)).limit(7).all())` is `[1, 2]`
    And `await joined.options(eager).offset(9).all()` is `[]`
    And `ids(await joined.options(eager).distinct().limit(3).all())` is `[1, 2]`
    And `ids(await joined.options(eager).groupBy(a.id, a.name).limit(3).all())` is `[1, 2]`
    And `ids(await joined.options(eager).limit(1).all())` is `[1]`
    And `ids(await authors.options(eager).orderBy(a.id).limit(5).all())` is `[1, 2, 3]`
    And `(await session.query(Post).join(p.author).options(containsEager(p.author), joinedLoad(p.comments)).limit(9).all()).length` is `6`
    And `(await session.query(Post).join(Author, and(p.authorId.eq(a.id), a.id.gt(0), a.name.isNotNull(), a.name.eq("ann"))).options(joinedLoad(p.comments)).limit(9).all()).length` is `3`
    And `(await posts.all()).length` is `7`

  Scenario Outline: A limit that counts the rows of <what> is warned of, once
    Given query is `<query>`
    When I run `await query.all(); await query.all();`
    Then a warning says "query of <model> counts joined rows"

    Examples:
      | what                        | model   | query                                                                                                                  |
      | a join by an inequality     | Author  | authors.join(Post, p.id.gt(a.id)).options(joinedLoad(a.posts)).orderBy(a.id).limit(2)                                  |
      | a join by half a key        | Post    | session.query(Post).join(postTags).options(joinedLoad(p.comments)).orderBy(p.id).limit(2)                              |
      | an earlier join             | Post    | session.query(Post).join(p.comments).join(p.author).options(joinedLoad(p.tags)).orderBy(p.id).offset(1)                |
      | a list beneath a reference  | Comment | session.query(Comment).join(Comment.c.post).join(p.tags).options(containsEager(Comment.c.post).containsEager(p.tags)).limit(1) |

  @requires:lockingReads
  Scenario: A page of a join locks the models that it is told to
    When I run `authors.join(a.posts).filter(p.score.eq(5)).withForUpdate({ of: [Post] }).page({ first: 5 })`
    Then `ids(result.items)` is `[1]`

  Scenario: A cursor that another process wrote is read, and is the one that this process writes
    Given I run:
      """js
      const [x, rows] = [aliased(Post, "x"), aliased(Post, select(Post))];
      const tagCount = select(count()).filter(postTags.c.postId.eq(p.id)).selectFrom(postTags).scalarSubquery();
      const queries = untyped([
        session.query(Post).orderBy(p.id.desc()),
        session.query(x).orderBy(x.c.score.plus(1).desc().nullsLast()),
        session.query(rows).orderBy(func.coalesce(rows.c.score, 0).asc().nullsFirst()),
        session.query(Post).orderBy(tagCount.desc().nullsLast()),
      ]);
      const written = ["WyI4MzY3NDdmMCIsN10", "WyJiZDM5MGFmYyIsMTAsN10", "WyJjNmEyYmE4NiIsMCwyXQ", "WyJlY2E0ODc0OCIsMywxXQ"];
      """
    Then `await Promise.all(queries.map(async (query) => (await query.page({ first: 1 })).endCursor))` is `written`
    And `await Promise.all(queries.map(async (query, i) => (await query.page({ first: 1, after: written[i] })).items[0].id))` is `[6, 1, 5, 2]`

  Scenario: Pages follow a custom type, a name in SQL text, and groups that no aggregate sorts
    Given I run:
      """js
      const boxed = t.custom(t.integer(), { toDatabase: (box = untyped(null)) => box.n, fromDatabase: (n) => ({ n, at: new Date(0) }) });
      class Boxed extends new Registry().model("posts", { id: t.integer().primaryKey(), score: boxed.nullable() }) {}
      const busy = authors.join(a.posts).groupBy(a.id, a.name);
      const votes = session.query(Post).join(p.comments).filter(Comment.c.votes.isNotNull());
      """
    Then `await paged(session.query(Boxed).orderBy(Boxed.c.score.desc().nullsLast()))` is `[7, 1, 3, 6, 4, 2, 5]`
    And `await paged(votes.orderBy(untyped(sql.identifier("votes")).as(t.integer()).desc()))` is `[1, 6, 2, 4]`
    And `await paged(votes.orderBy(sql`votes`.as(t.integer()).asc()))` is `[1, 4, 2, 6]`
    And `await paged(busy.orderBy(func.max(p.id).desc()))` is `[2, 1]`
    And `await total(session.query(Post).join(p.comments).groupBy(p.id, Comment.c.votes))` is `4`

  Scenario: An offset that counts joined rows is warned of, and one that counts rows with no object is not
    Then `ids(await session.query(Post).selectFrom(Author).outerJoin(a.posts.and(p.id.lt(0))).limit(3).all())` is `[]`
    And `(await session.query(Post).join(p.author).options(containsEager(p.author), joinedLoad(p.comments)).orderBy(p.id).offset(1).all()).length` is `5`
    When I run `authors.join(a.posts).orderBy(a.id).offset(1).all()`
    Then a warning says "query of Author counts joined rows"
