Feature: Pages

  page() follows the query's order, with the primary key ascending as the last tie-break, and visits each object once.
  A cursor is a position in that order. One that is malformed, or from another order, is refused before any SQL.
  Here paged(query) walks all the pages, in both directions and several sizes, and gives the keys that it met.

  Background:
    Given the "blog" models

  Scenario: A page has its objects, its flags and its cursors, and takes one statement
    Given query is `session.query(Post).orderBy(Post.c.id.desc())`
    When one is `await query.page({ first: 3 })`
    And two is `await query.page({ first: 3, after: one.endCursor })`
    Then 2 statements were sent
    And `[ids(one.items), one.hasPreviousPage, one.hasNextPage]` is `[[7, 6, 5], false, true]`
    And `[ids(two.items), two.hasPreviousPage, two.hasNextPage]` is `[[4, 3, 2], true, true]`
    And `Object.keys(one)` is `["items", "hasNextPage", "hasPreviousPage", "startCursor", "endCursor"]`
    And `await query.page({ last: 3, before: two.startCursor })` is `one`
    And `one.items[0]` is `await session.get(Post, 7)`

  Scenario: A page makes only its own objects
    Given cursor is `(await session.query(Post).plain().page({ first: 2 })).endCursor`
    When I run `await session.query(Post).page({ first: 2, after: cursor })`
    Then `[...session].length` is `2`

  Scenario: An empty page has no cursors, and still knows what lies around it
    Given last is `await session.query(Post).page({ last: 1 })`
    Then `await session.query(Post).page({ first: 2, after: last.endCursor })` is:
      """js
      ({ items: [], hasNextPage: false, hasPreviousPage: true, startCursor: null, endCursor: null })
      """
    And `await session.query(Post).page({ first: 0, total: true })` matches `{ items: [], hasNextPage: true, total: 7 }`
    And `await session.query(Post).filterBy({ score: 0 }).page({ last: 2, total: true })` matches `{ hasPreviousPage: false, total: 0 }`

  Scenario: A cursor outlives its object
    Given writes to "authors" are expected
    And I run `session.add(new Author({ id: 4, name: "aa" }))`
    And query is `session.query(Author).orderBy(Author.c.name)`
    And one is `await query.page({ first: 1 })`
    And two is `await query.page({ first: 3 })`
    When I run `session.delete(one.items[0])`
    Then `await query.page({ first: 1, after: one.endCursor })` matches `{ items: [{ name: "ann" }], hasPreviousPage: false }`
    And `await query.filter(Author.c.id.ne(2)).page({ first: 1, after: two.endCursor })` matches `{ items: [{ name: "cy" }], hasPreviousPage: true }`

  Scenario Outline: Pages ordered by <order> give what all() gives
    Given query is `session.query(Post).orderBy(<order>)`
    Then `await paged(query)` is `ids(await query.orderBy(Post.c.id).all())`

    Examples:
      | order                                                                 |
      | Post.c.score                                                          |
      | Post.c.score.desc(), Post.c.title                                     |
      | Post.c.title.desc().nullsLast(), Post.c.score.asc().nullsFirst()      |
      | Post.c.title.asc().nullsLast(), Post.c.score.desc().nullsFirst()      |
      | Post.c.distance.desc(), Post.c.title.concat("!")                      |
      | Post.c.score.gt(4), Post.c.id.desc()                                  |
      | Post.c.score.dividedBy(7)                                             |
      | Post.c.comments.any().desc()                                          |
      | func.coalesce(Post.c.title, "c"), sql`posts.score + 1`                |

  Scenario: Pages follow an order by a joined parent, which some objects lack
    Given query is `session.query(Post).outerJoin(Post.c.author).orderBy(Author.c.name.desc().nullsLast())`
    When I run `await paged(query)`
    Then the result is `[2, 5, 7, 1, 3, 6, 4]`
    And the SQL does not contain "DISTINCT"

  Scenario: Pages count objects, where a join multiplies their rows
    Given query is `session.query(Post).join(Post.c.comments).orderBy(Post.c.title.desc(), Post.c.distance.desc().nullsLast())`
    Then `await paged(query)` is `[1, 6, 4, 2]`
    And `await paged(query.distinct())` is `[1, 6, 4, 2]`
    And `(await query.page({ first: 1, total: true })).total` is `4`
    And `await paged(session.query(Post).filter(Post.c.id.eq(Comment.c.postId)))` is `[1, 2, 4, 6]`

  Scenario: In an order by the many side of a join, an object stands where its first row does
    Given query is `session.query(Post).outerJoin(Post.c.comments)`
    Then `await paged(query.orderBy(Comment.c.votes.desc().nullsLast()))` is `[1, 6, 2, 4, 3, 5, 7]`
    And `await paged(query.orderBy(Comment.c.votes.asc().nullsFirst()))` is `[2, 3, 5, 7, 1, 4, 6]`
    And `await paged(session.query(Post).join(Post.c.tags).orderBy(Tag.c.name))` is `[1, 2, 4]`

  Scenario: Pages leave out the rows in which an outer join found no object
    Then `await paged(session.query(Comment).selectFrom(Post).outerJoin(Post.c.comments))` is `[1, 2, 3, 4, 5, 6, 7, 8]`

  Scenario: Pages follow an order by an aggregate, and can fill an expression from it
    Given n is `count(Comment.c.id)`
    And query is `session.query(Post).outerJoin(Post.c.comments).groupBy(Post.c.id, Post.c.authorId, Post.c.title, Post.c.score).orderBy(n.desc())`
    Then `await paged(query)` is `[1, 2, 4, 6, 3, 5, 7]`
    And `await query.having(n.gt(0)).options(withExpression(Post.c.extra, n)).plain().page({ first: 2, total: true })` matches:
      """js
      ({ items: [{ id: 1, extra: 4 }, { id: 2, extra: 2 }], total: 4 })
      """

  Scenario: Pages go through an alias, a subquery and a union
    Given other is `aliased(Post)`
    Then `await paged(session.query(other).orderBy(other.c.score.desc().nullsLast()))` is `[7, 1, 3, 6, 4, 2, 5]`
    And `await paged(session.query(Post).orderBy(Post.c.id).limit(4).fromSelf().orderBy(Post.c.score.asc().nullsLast()))` is `[4, 1, 3, 2]`
    And `await paged(session.query(Post).filterBy({ score: 5 }).unionAll(session.query(Post).filterBy({ title: "b" })))` is `[1, 3, 5, 6]`

  Scenario Outline: A page's lists are whole under <option>
    Given query is `session.query(Post).options(<option>)`
    And cursor is `(await query.plain().page({ first: 1 })).endCursor`
    When I run `(await query.page({ last: 2, before: (await query.plain().page({ first: 2, after: cursor })).endCursor })).items`
    Then `result.map((post) => [post.id, ids(untyped(post.comments))])` is `[[1, [1, 2, 3, 4]], [2, [5, 6]]]`

    Examples:
      | option                        |
      | joinedLoad(Post.c.comments)   |
      | subqueryLoad(Post.c.comments) |

  Scenario: A page fills a list from the query's own join, and does not cut it
    Given query is `session.query(Post).join(Post.c.comments).filter(Comment.c.votes.gt(1)).orderBy(Comment.c.votes.desc(), Comment.c.id)`
    When I run `(await query.options(containsEager(Post.c.comments)).load({ comments: true }).page({ first: 2 })).items`
    Then `result.map((post) => [post.id, ids(post.comments)])` is `[[1, [2, 1, 3]], [6, [8]]]`
    And 1 statement was sent

  Scenario: Pages and their total obey criteria and parameters
    Given session is `newSession({ criteria: [withLoaderCriteria(Comment, (c) => c.votes.gt(4))] })`
    And query is `session.query(Post).join(Post.c.comments).filter(Post.c.id.lt(param("most"))).params({ most: 6 })`
    Then `await paged(query.orderBy(Comment.c.votes))` is `[2, 1]`
    And `(await query.page({ first: 1, total: true })).total` is `2`
    And `await paged(query.withoutCriteria())` is `[1, 2, 4]`

  @requires:lockingReads
  Scenario: A page can lock its rows, with or without a join
    Then `ids((await session.query(Post).withForUpdate().page({ first: 2 })).items)` is `[1, 2]`
    And `ids((await session.query(Post).join(Post.c.tags).withForUpdate().page({ last: 2 })).items)` is `[2, 4]`

  @requires:distinctOn
  Scenario: Pages go through the rows that distinctOn keeps
    Given query is `session.query(Post).distinctOn(Post.c.authorId).orderBy(Post.c.authorId, Post.c.id.desc())`
    Then `await paged(query)` is `[6, 7, 4]`
    And `(await query.page({ first: 1, total: true })).total` is `3`

  Scenario: Pages tell timestamps apart by their microseconds
    Given these models:
      """js
      class Tick extends registry.model("ticks", { id: t.integer().primaryKey(), at: t.timestamp({ precision: 6 }) }) {}
      """
    And another connection runs "INSERT INTO ticks VALUES (1, '2024-01-01 12:00:00.000300'), (2, '2024-01-01 12:00:00.000100'), (3, '2024-01-01 12:00:00.000200'), (4, '2024-01-01 12:00:00.000100'), (5, '2024-01-01 12:00:00.001')"
    Then `await paged(session.query(Tick).orderBy(Tick.c.at))` is `[2, 4, 3, 1, 5]`
    And `await paged(session.query(Tick).orderBy(Tick.c.at.desc()))` is `[5, 1, 3, 2, 4]`

  Scenario: Pages follow an order by any type that can be compared
    Given these models:
      """js
      class Sample extends registry.model("paged_samples", {
        id: t.integer().primaryKey(),
        big: t.bigint(),
        price: t.decimal(10, 2),
        ratio: t.float(),
        small: t.real(),
        day: t.date(),
        clock: t.time(),
        token: t.uuid(),
        bytes: t.binary(4),
        word: t.varchar(10),
        size: t.enum(["small", "medium", "large"], { native: "paged_size" }),
        site: t.custom(t.varchar(50), { toDatabase: (url) => String(url), fromDatabase: (text) => new URL(text) }),
      }) {}
      """
    And I run:
      """js
      for (const [id, n] of [2, 0, 1, 2, 0].entries()) {
        session.add(new Sample({
          id, big: 2n ** 62n + BigInt(n), price: ["9.50", "10.00", "-1.25"][n], ratio: n / 3, small: Math.fround(n / 3 + 0.1),
          day: `2024-01-0${n + 1}`, clock: ["10:00:00", "10:00:00.5", "09:00:00"][n], token: `${n}0000000-0000-4000-8000-00000000000${2 - n}`,
          bytes: new Uint8Array([255 - n, 0]), word: id === 3 ? "É'" : ["a", "B", "é'"][n],
          size: untyped(["small", "medium", "large"][n]), site: new URL(`https://example.com/${n}`),
        }));
      }
      await session.flush();
      """
    When I run:
      """js
      const wrong = [];
      for (const key of [...Object.values(Sample.c), Sample.c.price.dividedBy(3), Sample.c.ratio.times(0.1)]) {
        const query = session.query(Sample).orderBy(key);
        if (String(await paged(query)) !== String(ids(await query.orderBy(Sample.c.id).all()))) wrong.push(key);
      }
      return wrong;
      """
    Then the result is `[]`

  Scenario: Pages break ties by every column of a composite key
    Given these models:
      """js
      class Cell extends registry.model("cells", { x: t.integer().primaryKey(), y: t.varchar(5).primaryKey(), id: t.integer(), n: t.integer() }) {}
      """
    And table "cells" holds:
      | x | y | id | n |
      | 2 | a | 1  | 0 |
      | 1 | b | 2  | 0 |
      | 1 | a | 3  | 0 |
      | 2 | b | 4  | 1 |
    Then `await paged(session.query(Cell).orderBy(Cell.c.n.desc()))` is `[4, 3, 2, 1]`

  Scenario: Pages tell apart the objects of concrete subclasses that have the same key
    Given these models:
      """js
      class Car extends registry.model("cars", { n: t.integer().primaryKey(), id: t.integer() }, { identity: "car" }) {}
      class Van extends Car.subclass({ table: "vans", concrete: true, identity: "van" }) {}
      registry.add(Van);
      """
    And I run `session.addAll([new Van({ n: 1, id: 2 }), new Car({ n: 1, id: 1 }), new Van({ n: 2, id: 3 })])`
    And I run `await session.flush()`
    And query is `session.query(withPolymorphic(Car, "*", polymorphicUnion(Car)))`
    Then `await paged(query)` is `[1, 2, 3]`
    And `await paged(query.plain())` is `[1, 2, 3]`
    And `(await query.page({ first: 1, total: true })).total` is `3`

  Scenario: A cursor serves any query with the same order, however that was built
    Given built is `(other = aliased(Author)) => session.query(Post).join(Post.c.author, other).orderBy(other.c.name.concat("!").desc())`
    And cursor is `(await built().page({ first: 2 })).endCursor`
    Then `ids((await built().filter(Post.c.id.ne(7)).load({ tags: true }).plain().page({ first: 2, after: cursor })).items)` is `[1, 3]`

  Scenario: A cursor from another order or model is refused
    Given cursor is `(await session.query(Post).orderBy(Post.c.score.minus(1)).page({ first: 1 })).endCursor`
    And byKey is `(await session.query(Post).page({ first: 1 })).endCursor`
    When after is `{ first: 1, after: cursor }`
    Then `session.query(Post).page(after)` fails with InvalidCursorError saying "another order"
    And `session.query(Post).orderBy(Post.c.score.minus(1).desc()).page(after)` fails with INVALID_CURSOR saying "another order"
    And `session.query(Post).orderBy(Post.c.score.minus(2)).page(after)` fails with INVALID_CURSOR saying "another order"
    And `session.query(Post).orderBy(Post.c.authorId.minus(1)).page(after)` fails with INVALID_CURSOR saying "another order"
    And `session.query(Tag).page({ last: 1, before: byKey })` fails with INVALID_CURSOR saying "before is from another"
    And no SQL was sent

  Scenario: A malformed cursor is refused, and the values of any other are bound
    Given query is `session.query(Post).orderBy(Post.c.title)`
    And cursor is `String((await query.page({ first: 1 })).endCursor)`
    And mark is `JSON.parse(Buffer.from(cursor, "base64url").toString())[0]`
    And made is `(...values) => Buffer.from(JSON.stringify([mark, ...values])).toString("base64url")`
    When I run:
      """js
      const bad = ["", "nonsense", cursor.slice(0, -2), `${cursor}!`, 7, {}, made("a"), made("a", 1, 2), made(1, 1), made("a", "1"),
        made("a", null), made("a", 1.5), made(["a"], 1), made({ n: "x" }, 1), made({ t: "x" }, 1), made({}, 1), made("\ud800", 1)];
      return new Set(await Promise.all(bad.map(async (after) => (await caught(query.page({ first: 1, after: untyped(after) }))).code)));
      """
    Then `[...result]` is `["INVALID_CURSOR"]`
    And no SQL was sent
    When I run `await query.page({ first: 1, after: made("o'clock", 2 ** 40) })`
    Then the SQL does not contain "clock"

  Scenario: A request that page() cannot honour is refused
    When query is `session.query(Post)`
    Then `query.page({})` fails with ArgumentError saying "{ first, after }"
    And `query.page({ first: 1, last: 1 })` fails with ArgumentError saying "{ last, before }"
    And `query.page({ first: 1, before: "x" })` fails with ArgumentError saying "{ last, before }"
    And `query.page({ first: -1 })` fails with ArgumentError saying "first must be a whole number"
    And `query.page(untyped({ first: "2" }))` fails with ArgumentError saying "first must be a whole number"
    And `query.page(untyped({ first: 1, offset: 2 }))` fails with ArgumentError saying "no option"
    And `query.limit(3).page({ first: 1 })` fails with InvalidRequestError saying "limit"
    And `query.fromStatement(select(Post)).page({ first: 1 })` fails with InvalidRequestError saying "fromStatement"
    And `session.query(Post.c.id).page({ first: 1 })` fails with InvalidRequestError saying "one model"
    And no SQL was sent
