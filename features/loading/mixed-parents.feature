Feature: Loads among parents and paths that differ
  One load serves each parent by that parent's own key, and each path by that path's own options.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Shelf extends registry.model("shelves", {
        id,
        code: t.integer().unique(),
        books: () => hasMany(Book, { orderBy: (c) => c.id }),
      }) {}
      class Book extends registry.model("books", {
        id,
        code: t.integer().nullable().references("shelves.code"),
        twin_id: t.integer().nullable().references("books.id"),
        rank: queryExpression(t.integer()),
        shelf: () => belongsTo(Shelf, { nullable: true }),
        twin: () => belongsTo(Book, { nullable: true }),
      }) {}
      """
    And table "shelves" holds:
      | id | code |
      | 1  | 2    |
      | 2  | 1    |
    And table "books" holds:
      | id | code | twin_id |
      | 1  | 1    | null    |
      | 2  | 2    | 1       |

  Scenario: A key that is not the primary key is never looked up as one
    Given shelves is `await session.query(Shelf).orderBy(Shelf.c.id).all()`
    When I run `session.query(Book).orderBy(Book.c.id).options(selectInLoad(Book.c.shelf)).all()`
    Then `result.map((book) => book.shelf)` is `[shelves[1], shelves[0]]`

  Scenario Outline: <load> gives a parent whose key has an unflushed change its members, beside one that has none
    Given session is `newSession({ autoflush: false })`
    And shelf is `await session.getOne(Shelf, 1)`
    And I run `shelf.code = 9`
    When I run `session.query(Shelf).orderBy(Shelf.c.id).options(<load>(Shelf.c.books)).all()`
    Then `result.map((each) => each.books.map((book) => book.id))` is `[[2], [1]]`

    Examples:
      | load         |
      | selectInLoad |
      | subqueryLoad |

  Scenario: A load by subquery follows a foreign key that has an unflushed change
    Given session is `newSession({ autoflush: false })`
    And book is `await session.getOne(Book, 1)`
    And I run `book.code = 2`
    When I run `session.query(Book).where(Book.c.id.eq(1)).options(subqueryLoad(Book.c.shelf)).all()`
    Then `book.shelf?.id` is `1`

  Scenario: An expression for the end of a path is not given to its start
    When I run `session.query(Book).where(Book.c.id.eq(2)).options(selectInLoad(Book.c.twin).withExpression(Book.c.rank, Book.c.id.times(10))).one()`
    Then `[result.rank, result.twin.rank]` is `[null, 10]`

  Scenario: A further load below one of two joins is made
    When I run `session.query(Book).where(Book.c.id.eq(2)).options(joinedLoad(Book.c.twin), joinedLoad(Book.c.shelf).selectInLoad(Shelf.c.books)).one()`
    Then `result.shelf.books.map((book) => book.id)` is `[2]`
    And 2 statements were sent
