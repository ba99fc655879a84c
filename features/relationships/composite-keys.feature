Feature: Relationships over keys of several columns
  A relationship over a key of several columns uses all of them, whenever it copies, loads or compares that key.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const toInvoice = foreignKey(["shop", "invoice_no"], "invoices", ["shop", "no"]);
      class Invoice extends registry.model("invoices", {
        shop: t.varchar(5).primaryKey(),
        no: id,
        lines: () => hasMany(Line, { inverse: "invoice", cascade: "all, delete-orphan", orderBy: (c) => c.n }),
        notes: () => hasMany(Note, { orderBy: (c) => c.id }),
        tags: () => hasMany(Tag, { through: tagged, inverse: "invoices", orderBy: (c) => c.id }),
      }) {}
      class Line extends registry.model(
        "lines",
        { shop: t.varchar(5).primaryKey().optional(), invoice_no: id.optional(), n: id, invoice: () => belongsTo(Invoice) },
        { constraints: [toInvoice] },
      ) {}
      class Note extends registry.model(
        "notes",
        { id, shop: t.varchar(5).optional(), invoice_no: t.integer().nullable() },
        { constraints: [toInvoice] },
      ) {}
      class Tag extends registry.model("tags", { id, invoices: () => hasMany(Invoice, { orderBy: (c) => [c.shop, c.no] }) }) {}
      const tagged = registry.catalog.table(
        "tagged",
        { shop: t.varchar(5).primaryKey(), invoice_no: id, tag_id: id.references("tags.id") },
        { constraints: [toInvoice] },
      );
      """
    And I run:
      """js
      const line = (n = 0) => new Line({ n });
      const tag = new Tag({ id: 1 });
      session.addAll([
        new Invoice({ shop: "a", no: 1, lines: [line(1), line(2)], tags: [tag], notes: [new Note({ id: 1 })] }),
        new Invoice({ shop: "a", no: 2 }),
        new Invoice({ shop: "b", no: 1, lines: [line(3)], tags: [tag, new Tag({ id: 2 })] }),
      ]);
      await session.commit();
      """
    And session is `newSession()`

  Scenario: Every column of a composite key is copied to the child
    Then table "lines" holds:
      | shop | invoice_no | n |
      | a    | 1          | 1 |
      | a    | 1          | 2 |
      | b    | 1          | 3 |
    And table "tagged" holds:
      | shop | invoice_no | tag_id |
      | a    | 1          | 1      |
      | b    | 1          | 1      |
      | b    | 1          | 2      |

  Scenario Outline: <load> matches on every column of a composite key, in both directions
    When I run `session.query(Invoice).options(<load>(Invoice.c.lines), <load>(Invoice.c.tags)).orderBy(Invoice.c.shop, Invoice.c.no).all()`
    Then `await Promise.all(result.map(async (i) => (await i.$load("lines")).map((l) => l.n)))` is `[[1, 2], [], [3]]`
    And `await Promise.all(result.map(async (i) => (await i.$load("tags")).map((g) => g.id)))` is `[[1], [], [1, 2]]`
    When I run `newSession().query(Line).options(<load>(Line.c.invoice)).orderBy(Line.c.n).all()`
    Then `await Promise.all(result.map(async (l) => (await l.$load("invoice")).shop))` is `["a", "a", "b"]`

    Examples:
      | load         |
      | lazyLoad     |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  Scenario: A relationship's criteria compare every column of a composite key
    Given invoice is `await session.getOne(Invoice, ["b", 1])`
    Then `await session.query(Line).filter(Line.c.invoice.eq(invoice)).all()` matches `[{ n: 3 }]`
    And `await session.query(Invoice).filter(Invoice.c.tags.any({ id: 2 })).all()` is `[invoice]`
    And `await invoice.$query("tags").count()` is `2`

  Scenario: A child that moves changes its own primary key
    Given moved is `await session.getOne(Line, ["a", 1, 2])`
    When I run `moved.invoice = await session.getOne(Invoice, ["a", 2])`
    And I run `session.flush()`
    Then the writes were:
      | UPDATE | lines | invoice_no |
    And `await session.get(Line, ["a", 2, 2])` is `moved`

  @requires:timelyKeyChecks
  Scenario: Deleting a parent clears only the columns that may be null
    When I run `session.delete(await session.getOne(Invoice, ["a", 1]))`
    Then after commit table "notes" holds:
      | shop | invoice_no |
      | a    | null       |
    And table "lines" holds:
      | n |
      | 3 |
    And table "tagged" holds:
      | shop |
      | b    |
      | b    |
    And writes to "invoices" are expected
