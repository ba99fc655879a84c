Feature: A refused assignment leaves other objects as they were

  To assign a relationship also changes the objects that it takes, and their former owners. Where the same call is then
  refused, all of them are put back, so that a later flush neither deletes an orphan nor inserts a stray.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Shelf extends registry.model("shelves", {
        id,
        books: () => hasMany(Book, { inverse: "shelf", cascade: "all, delete-orphan", orderBy: Book.c.id }),
        signs: () => hasMany(Sign),
      }) {}
      class Book extends registry.model("books", {
        id,
        shelfId: t.integer().nullable().references("shelves.id"),
        shelf: () => belongsTo(Shelf),
      }) {}
      class Sign extends registry.model("signs", { id, shelfId: t.integer().nullable().references("shelves.id") }) {}
      Shelf.validates("signs", () => {
        throw new ArgumentError("No signs.");
      });
      """
    And table "shelves" holds:
      | id |
      | 1  |
      | 2  |
    And table "books" holds:
      | id | shelfId |
      | 1  | 1       |
      | 2  | 1       |
    And full is `await session.getOne(Shelf, 1)`
    And empty is `await session.getOne(Shelf, 2)`
    And book is `await session.getOne(Book, 1)`
    And signs is `[new Sign({ id: 1 })]`

  Scenario Outline: A validator's refusal undoes <what>
    Given I run `if (<loaded>) await Promise.all([full.$load("books"), empty.$load("books")]);`
    Then `<call>` fails with ArgumentError saying "No signs"
    When I run `session.commit()`
    Then nothing was written
    And `[full, empty].map((shelf) => inspect(shelf).modified)` is `[false, false]`

    Examples:
      | what                                     | loaded | call                                                  |
      | a constructor's taking of a loaded child | true   | new Shelf({ id: 3, books: [book], signs })            |
      | a constructor's taking of a child        | false  | new Shelf({ id: 3, books: [book], signs })            |
      | a move between loaded lists              | true   | empty.$set({ books: [book], signs })                  |
      | a move between lists that are not loaded | false  | empty.$set({ books: [book], signs })                  |
      | the emptying of a list                   | false  | full.$set({ books: [], signs })                       |
      | the adding of a new member               | false  | empty.$set({ books: [new Book({ id: 3 })], signs })   |

  Scenario: A list has its members back in their order after a refused constructor
    Given I run `full.$load("books")`
    Then `new Shelf({ id: 3, books: [book], signs })` fails with ArgumentError
    And `full.books.map(({ id }) => id)` is `[1, 2]`
    And `book.shelf` is `full`

  Scenario: A detached twin of one of the session's objects is refused before any list changes
    Given I run `Promise.all([full.$load("books"), empty.$load("books")])`
    And twin is `await session.query(Book).untracked().filterBy({ id: 1 }).one()`
    And twinShelf is `await session.query(Shelf).untracked().filterBy({ id: 2 }).one()`
    Then `empty.books.push(new Book({ id: 3 }), twin)` fails with InvalidRequestError saying "already has"
    And `book.shelf = twinShelf` fails with InvalidRequestError saying "already has"
    And `[full.books.length, empty.books.length, session.new]` is `[2, 0, []]`

  Scenario: A list that is not loaded stays so when a deleted member is refused
    Given I run `session.delete(book); await session.flush();`
    Then `full.books = [book]` fails with InvalidRequestError saying "deleted"
    And `(await full.$load("books")).map(({ id }) => id)` is `[2]`
