Feature: Less usual states of objects

  What a session promises does not depend on whether a relationship is loaded, on which value is SQL, or on which key a
  row is known by.

  Background:
    Given these models:
      """js
      let made = 0;
      const id = t.integer().primaryKey();
      class Point { constructor(/** @type {any} */ x, /** @type {any} */ y) { this.x = x; this.y = y; } }
      class Shelf extends registry.model("shelves", {
        id,
        code: t.varchar(5).unique(),
        x: t.integer().nullable(),
        y: t.integer().nullable(),
        price: t.decimal(6, 2).nullable(),
        books: () => hasMany(Book, { inverse: "shelf", orderBy: Book.c.id }),
        tags: () => hasMany(Tag, { through: links }),
      }).with((c) => ({ place: composite(Point, [c.x, c.y]) })) {}
      class Book extends registry.model("books", {
        id,
        shelfCode: t.varchar(5).named("shelf_code").nullable().references("shelves.code"),
        shelf: () => belongsTo(Shelf, { inverse: "books", nullable: true }),
      }) {}
      class Tag extends registry.model("tags", { id, name: t.varchar(5).default(() => "t" + ++made) }) {}
      const links = registry.table("links", { shelf_id: id.references("shelves.id"), tag_id: id.references("tags.id") });
      """
    And table "shelves" holds:
      | id | code | x    | y    | price |
      | 1  | a    | 1    | 2    | 10.00 |
      | 2  | b    | null | null | null  |
    And table "books" holds:
      | id | shelf_code |
      | 1  | a          |
    And writes to "shelves, books, tags, links" are expected

  Scenario: A composite has a history, and a test for null
    Given shelf is `await session.getOne(Shelf, 1)`
    And told is `(/** @type {any} */ object) => Object.values(untyped(inspect(object)).history("place")).map((/** @type {any} */ points) => points.map((/** @type {any} */ point) => point.x))`
    Then `[told(shelf), told(new Shelf({ id: 3, code: "c", place: new Point(5, 6) }))]` is `[[[], [1], []], [[5], [], []]]`
    And `(shelf.x = 9, told(shelf))` is `[[9], [], [1]]`
    And `await session.query(Shelf.c.id).filter(Shelf.c.place.isNotNull()).all()` is `[[1]]`

  Scenario: A child that was given its parent's key by hand can be taken out of the parent's list
    Given shelf is `await session.getOne(Shelf, 1)`
    And book is `session.add(new Book({ id: 2, shelfCode: "a" }))`
    When I run `book.shelf = null`
    Then after commit table "books" holds:
      | id | shelf_code |
      | 1  | a          |
      | 2  | null       |

  Scenario: Lists that are loaded again follow a key by hand that is not the parent's primary key
    Given shelves is `await session.query(Shelf).options(selectInLoad(Shelf.c.books)).orderBy(Shelf.c.id).all()`
    And book is `shelves[0].books[0]`
    When I run `book.shelfCode = "b", session.add(new Book({ id: 2, shelfCode: "b" })), await session.flush()`
    Then `[await Promise.all(shelves.map(async (shelf) => (await shelf.$load("books")).map(({ id }) => id))), (await book.$load("shelf")).id]` is `[[[], [1, 2]], 2]`

  Scenario: A refused assignment of several attributes leaves lists and references as they were
    Given shelves is `await session.query(Shelf).options(selectInLoad(Shelf.c.books)).orderBy(Shelf.c.id).all()`
    And book is `shelves[0].books[0]`
    And fresh is `new Book({ id: 2 })`
    When I run `book.shelf = shelves[1]`
    Then `book.$set(untyped({ shelf: shelves[0], id: "one" }))` fails with InvalidValueError saying "Book.id needs a whole number, but was given a string"
    And `shelves[1].$set(untyped({ books: [fresh], x: "one" }))` fails with InvalidValueError saying "Shelf.x needs a whole number, but was given a string"
    And `[shelves.map(({ books }) => books.map(({ id }) => id)), book.shelf.id, fresh.shelf, session.has(fresh)]` is `[[[], [1]], 2, null, false]`
    And after commit table "books" holds:
      | id | shelf_code |
      | 1  | b          |

  Scenario: A bulk update rounds what the database computes, on the row and on the object alike
    Given shelf is `await session.getOne(Shelf, 1)`
    When I run `await session.query(Shelf).update({ price: Shelf.c.price.times("1.0555"), x: untyped(Shelf.c.price.times("0.25")) })`
    Then `[shelf.price, shelf.x, await session.query(Shelf.c.price, Shelf.c.x).filterBy({ id: 1 }).one()]` is `["10.56", 3, ["10.56", 3]]`

  Scenario: A bulk insert from a select calls a default once for each row
    When I run `await session.execute(insert(Tag).fromSelect(["id"], select(Shelf.c.id)))`
    Then `await session.query(Tag.c.name).orderBy(Tag.c.name).all()` is `[["t1"], ["t2"]]`

  @requires:timelyKeyChecks
  Scenario: An upsert that names one row twice leaves the object with the later values
    Given shelf is `await session.getOne(Shelf, 1)`
    When I run `await session.execute(insert(Shelf).values([{ id: 5, code: "a", x: 7 }, { id: 6, code: "a", x: 8 }]).onConflictDoUpdate({ target: ["code"], set: (incoming) => ({ x: incoming.x }) }).returning(Shelf))`
    Then `[shelf.x, await session.query(Shelf.c.id, Shelf.c.x).filterBy({ code: "a" }).all()]` is `[8, [[1, 8]]]`

  @requires:timelyKeyChecks
  Scenario: An upsert by a unique key gives the stored and the new objects in the order of its rows
    Given shelf is `await session.getOne(Shelf, 1)`
    When I run `(await session.execute(insert(Shelf).values([{ id: 5, code: "z", x: 7 }, { id: 6, code: "b", x: 8 }, { id: 7, code: "a", x: 9 }]).onConflictDoUpdate({ target: ["code"], set: (incoming) => ({ x: incoming.x }) }).returning(Shelf))).scalars().all()`
    Then `[result.map(({ id, x, y }) => [id, x, y]), result[2] === shelf]` is `[[[5, 7, null], [2, 8, null], [1, 9, 2]], true]`

  Scenario: A query's options of execution stop its statements, and its mistakes are named
    Then `session.query(Shelf).executionOptions({ signal: AbortSignal.abort() }).all()` fails with CancelledError
    And `session.query(Shelf).executionOptions(untyped({ retry: 1 }))` fails with ArgumentError saying "executionOptions() has no option "retry""
    And `session.query(Shelf).join(Shelf.c.books.ofType(untyped(Tag)))` fails with ArgumentError saying "Shelf.books leads to Book, not to Tag"
    And `session.query(Book).withParent(new Shelf({ id: 1, code: "a" }), untyped(Book.c.shelf))` fails with ArgumentError saying "withParent() takes a relationship of Shelf"
    And `session.query(Shelf).options(untyped(selectInLoad)(Shelf.c.code)).all()` fails with ArgumentError saying "selectInLoad() takes a relationship such as User.c.addresses, not an instance of AttributeExpr"
    And `new Tag({ id: 1 }).$load("name").then(() => untyped(new Tag({ id: 1 })).$load("none"))` fails with UnknownAttributeError saying "Tag has no attribute "none""
    And `new Registry().model("a", { id }).with((c) => ({ p: composite(untyped(1), [c.id]) })).c.p` fails with ArgumentError saying "composite() takes a class, then the model's columns: composite(Point, [c.x, c.y])"
    And `new (class Early extends new Registry().model("a", { id, later: () => hasMany(untyped(eval("NotYet"))) }) {})({ id: 1 }).later` fails with MappingError saying "Early.later refers to something that is not defined yet"

  Scenario: A failed statement is told to listeners with its error, and a closed stream gives no more rows
    Given told is `untyped([])`
    And I run `engine.on("error", (error) => told.push(error.name))`
    When I run `await caught(() => engine.execute(insert(Shelf).values({ id: 1, code: "q" })))`
    Then `told` is `["UniqueViolationError"]`
    When stream is `await engine.stream(select(Shelf.c.id), undefined, { yieldPer: 1 })`
    And I run `await stream[Symbol.asyncDispose]()`
    Then `stream.all()` fails with ResultClosedError saying "The result is closed. first(), one() and scalar() close it, as close() does"
    And `engine.pool.checkedOut` is `0`
