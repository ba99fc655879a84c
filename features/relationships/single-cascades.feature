Feature: Each cascade does one thing
  A relationship passes on just the operations that its cascade names, to its own members. "all" is every one of them
  but delete-orphan, and with no cascade given they are save-update and merge.

  @requires:timelyKeyChecks
  Scenario Outline: With the cascade <cascade>, a member is reached by <reached>
    Given these models:
      """js
      class Shelf extends registry.model("shelves", {
        id: t.integer().primaryKey(),
        books: () => hasMany(Book, { cascade: <cascade> }),
      }) {}
      class Book extends registry.model("books", {
        id: t.integer().primaryKey(),
        pages: t.integer().nullable(),
        shelf_id: t.integer().nullable().references("shelves.id"),
      }) {}
      """
    And table "shelves" holds:
      | id |
      | 1  |
    And table "books" holds:
      | id | pages | shelf_id |
      | 1  | 10    | 1        |
    And writes to "shelves, books" are expected
    When I run:
      """js
      const trials = untyped({
        add: () => session.has(session.add(new Shelf({ id: 2, books: [new Book({ id: 2 })] })).books[0]),
        async merge(shelf = untyped(null), book = untyped(null)) {
          session.expungeAll();
          book.pages = 11;
          await session.merge(shelf);
          return (await session.getOne(Book, 1)).pages === 11;
        },
        expire: (shelf = untyped(null), book = untyped(null)) => (session.expire(shelf), !Object.keys(book).includes("pages")),
        expunge: (shelf = untyped(null), book = untyped(null)) => (session.expunge(shelf), !session.has(book)),
        delete: async (shelf = untyped(null)) => (session.delete(shelf), (await session.query(Book).count()) === 0),
        removal: async (shelf = untyped(null)) => (shelf.books.pop(), (await session.query(Book).count()) === 0),
      });
      const reached = [];
      for (const [name, trial] of Object.entries(trials)) {
        const shelf = await session.getOne(Shelf, 1, { options: [selectInLoad(Shelf.c.books)] });
        if (await trial(shelf, shelf.books[0])) reached.push(name);
        await session.close();
      }
      return reached.join(", ");
      """
    Then the result is `"<reached>"`

    Examples:
      | cascade              | reached                                      |
      | undefined            | add, merge                                   |
      | "save-update"        | add                                          |
      | "merge"              | merge                                        |
      | "refresh-expire"     | expire                                       |
      | "expunge"            | expunge                                      |
      | "delete"             | delete                                       |
      | "all"                | add, merge, expire, expunge, delete          |
      | "all, delete-orphan" | add, merge, expire, expunge, delete, removal |

  Scenario: Expiring named attributes does not cascade, and expiring the whole object goes down every level
    Given these models:
      """js
      class Folder extends registry.model("folders", {
        id: t.integer().primaryKey(),
        size: t.integer().nullable(),
        parent_id: t.integer().nullable().references("folders.id"),
        children: () => hasMany(Folder, { cascade: "all", inverse: "parent" }),
        parent: () => belongsTo(Folder, { inverse: "children", nullable: true }),
      }) {}
      """
    And I run:
      """js
      const chain = [1, 2, 3, 4].map((id) => session.add(new Folder({ id, size: id })));
      for (const at of [1, 2, 3]) chain[at].parent = chain[at - 1];
      await session.flush();
      const sizes = () => chain.map((folder) => ({ ...folder }).size);
      """
    When I run `session.expire(chain[1], ["size"])`
    Then `sizes()` is `[1, undefined, 3, 4]`
    When I run `session.expire(chain[1])`
    Then `sizes()` is `[1, undefined, undefined, undefined]`
