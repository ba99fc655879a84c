Feature: A merge copies each kind of attribute as an assignment would

  What the database keeps up itself is not copied, and a relationship that never loads is not loaded for a merge. A new
  copy is made as a loaded object is.

  Background:
    Given these models:
      """js
      class Book extends registry.model(
        "merged_books",
        {
          id: t.integer().primaryKey(),
          kind: t.varchar(9),
          version: t.integer().version(),
          pages: t.integer().default(1),
          sides: t.integer().computed(sql`pages * 2`),
          doc: t.json().nullable(),
          blurb: t.text().nullable().deferred(),
          notes: () => hasMany(Note, { inverse: "book", orderBy: (c) => c.id }),
        },
        { discriminator: "kind", identity: "book" },
      ) {}
      class Atlas extends Book.subclass({ identity: "atlas" }, { maps: t.integer().nullable() }) {}
      class Note extends registry.model(
        "merged_notes",
        { id: t.integer().primaryKey(), bookId: t.integer().nullable().references("merged_books.id"), book: () => belongsTo(Book, { inverse: "notes", nullable: true }) },
        { constructOnLoad: true },
      ) {
        #drafts = ["first"];
        drafts() { return this.#drafts; }
      }
      registry.add(Atlas);
      const session = newSession({ autoflush: false });
      const away = async (/** @type {any} */ work) => {
        const other = newSession();
        const found = await work(other);
        await other.close();
        return found;
      };
      const withNotes = (/** @type {any} */ other) => other.query(Book).options(selectInLoad(Book.c.notes)).filterBy({ id: 1 }).one();
      """
    And table "merged_books" holds:
      | id | kind  | version | pages | doc     | blurb | maps |
      | 1  | book  | 3       | 10    | {"n":1} | good  | null |
      | 2  | atlas | 1       | 20    | null    | null  | 5    |
    And table "merged_notes" holds:
      | id | bookId |
      | 1  | 1      |
      | 2  | 1      |
    And writes to "merged_books, merged_notes" are expected

  Scenario: A computed column is left to the database, and a deferred one is compared before it is written
    Given given is `await away(async (/** @type {any} */ other) => { const book = await other.getOne(Book, 1); await book.$load("blurb"); return book; })`
    And I run `await session.execute(update(Book.table).set({ pages: 11 }))`
    When I run `await session.merge(given)`
    Then `[result.pages, result.sides]` is `[10, 22]`
    When I run `await session.flush()`
    Then the UPDATE does not contain "blurb"

  Scenario: An expression is copied as it is, and a new object keeps the version and the key that it was given
    When I run `[await session.merge(new Book({ id: 1, pages: untyped(Book.c.pages.plus(1)) })), await session.merge(new Book({ id: 7, version: 4 })), await session.merge(new Book({ id: 7, version: 5, notes: [] }))]`
    And books is `result`
    When I run `await session.flush()`
    Then `books.map(({ id, version, pages }) => [id, version, pages])` is `[[1, 4, 11], [7, 5, 1], [7, 5, 1]]`

  Scenario: A new copy runs its constructor where its model asks for that on loading
    Then `(await session.merge(new Note({ id: 9 }))).drafts()` is `["first"]`

  Scenario: An object of the parent class leaves its row's class alone, unless its discriminator was assigned
    When I run `await session.merge(new Book({ id: 2, pages: 21 }))`
    Then `[result instanceof Atlas, result.kind, result.pages]` is `[true, "atlas", 21]`
    And `session.merge(new Atlas({ id: 1 }))` fails with InvalidRequestError saying "This Atlas cannot be merged: the row with its key is of the class Book"
    When given is `await away((/** @type {any} */ other) => other.getOne(Book, 1))`
    When I run `given.kind = "atlas", await session.merge(given)`
    Then `[result.id, result instanceof Atlas]` is `[1, true]`

  Scenario: A list that has not changed does not step the version
    When I run `await session.merge(await away(withNotes)), await session.flush()`
    Then no UPDATE was sent

  Scenario: A member that was deleted is not brought back by the list that still shows it
    Given given is `await away(async (/** @type {any} */ other) => { const book = await withNotes(other); await other.delete(book.notes[0]); await other.commit(); return book; })`
    When I run `await session.merge(given)`
    Then `[result.notes.map(({ id }) => id), session.new]` is `[[2], []]`

  Scenario: A document that a refused merge gave back is still watched for changes in place
    Given own is `await session.getOne(Book, 1)`
    And doc is `untyped(own.doc)`
    And I run `Book.on("append", (_, __, note) => { if (untyped(note).id === 9) throw new RangeError("No more notes."); })`
    Then `session.merge(new Book({ id: 1, doc: { n: 2 }, notes: [new Note({ id: 9 })] }))` fails with RangeError
    And `[own.doc, session.dirty, session.new]` is `[{ n: 1 }, [], []]`
    When I run `doc.n = 3, await session.flush()`
    Then `await session.query(Book.c.doc).filterBy({ id: 1 }).scalar()` is `{ n: 3 }`
