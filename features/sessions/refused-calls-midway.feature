Feature: A refused $set or constructor keeps the changes that were made before it

  When one of several values is refused, the others are taken back, on every object that they touched. What had been
  changed before that call is as it was, and the next flush writes just that.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const shelf_id = t.integer().nullable().references("shelves.id");
      const orderBy = (c) => c.id;
      class Shelf extends registry
        .model("shelves", {
          id,
          name: t.varchar(9).nullable(),
          pin: t.varchar(9).nullable().hidden(),
          doc: t.json().nullable(),
          books: () => hasMany(Book, { inverse: "shelf", position: "place", cascade: "all, delete-orphan" }),
          signs: () => hasMany(Sign, { orderBy }),
          tags: () => hasMany(Tag, { through: links, inverse: "shelves", orderBy }),
          lamp: () => hasOne(Lamp, { inverse: "shelf" }),
        })
        .with((c) => ({ fault: hybrid(c.id, { set: () => refuse() }) })) {}
      class Book extends registry
        .model("books", { id, shelf_id, place: t.integer().nullable(), shelf: () => belongsTo(Shelf), signs: () => hasMany(Sign) })
        .with((c) => ({ fault: hybrid(c.id, { set: () => refuse() }) })) {}
      class Sign extends registry.model("signs", { id, shelf_id, book_id: t.integer().nullable().references("books.id") }) {}
      class Lamp extends registry
        .model("lamps", { id, shelf_id, shelf: () => belongsTo(Shelf) })
        .with((c) => ({ fault: hybrid(c.id, { set: () => refuse() }) })) {}
      class Tag extends registry.model("tags", { id, shelves: () => hasMany(Shelf, { orderBy }) }) {}
      const links = registry.table("links", { shelf_id: id.references("shelves.id"), tag_id: id.references("tags.id") });
      function refuse() { throw new RangeError("refused"); }
      """
    And table "shelves" holds:
      | id | name | pin | doc      |
      | 1  | a    | 1   | {"n": 1} |
      | 2  | b    | 2   | null     |
      | 3  | c    | 3   | null     |
    And table "books" holds:
      | id | shelf_id | place |
      | 1  | 1        | 0     |
      | 2  | 1        | 1     |
    And table "signs" holds:
      | id | shelf_id |
      | 1  | 1        |
    And table "lamps" holds:
      | id | shelf_id |
      | 1  | 1        |
      | 2  | 2        |
    And table "tags" holds:
      | id |
      | 1  |
      | 2  |
    And table "links" holds:
      | shelf_id | tag_id |
      | 1        | 1      |
    And I run:
      """js
      const all = async (Model) => untyped(await session.query(Model).orderBy(Model.c.id).all());
      const [shelves, books, signs, lamps, tags] = [await all(Shelf), await all(Book), await all(Sign), await all(Lamp), await all(Tag)];
      const [a, b, c] = shelves;
      const load = () => Promise.all([...shelves.map((each) => each.$load({ books: true, signs: true, tags: { shelves: true }, lamp: { shelf: true } })), tags[1].$load("shelves")]);
      const idOf = (value) => (Array.isArray(value) ? value.map(idOf) : (value?.id ?? value));
      const picture = (object) => {
        const state = untyped(inspect(object));
        const keys = Object.keys(state.mapper.attrs);
        return [state.status, state.modified, state.unloaded, keys.map((key) => Object.values(state.history(key)).map(idOf))];
      };
      /** The objects that a refused call leaves otherwise than they were. */
      const disturbed = async (call, ...more) => {
        const objects = [shelves, books, signs, lamps, tags, more].flat();
        const pictures = () => objects.map((object) => JSON.stringify([object.constructor.name, object.id, picture(object)]));
        const before = pictures();
        const thrown = await caught(call);
        if (!(thrown instanceof RangeError)) throw thrown;
        return pictures().filter((each, i) => each !== before[i]);
      };
      const set = (object, values, ...more) => disturbed(() => object.$set({ ...values, fault: 0 }), ...more);
      const make = (Model, values, ...more) => disturbed(() => new Model({ id: 9, ...values, fault: 0 }), ...more);
      """

  Scenario: With everything loaded, a refused call disturbs nothing
    Given I run `load()`
    Then `await set(a, { name: "x", pin: "x", doc: null })` is `[]`
    And `await set(a, { books: [books[1], books[0]] })` is `[]`
    And `await set(b, { books: new Set([books[0]]), signs, tags, lamp: lamps[0] })` is `[]`
    And `await set(a, { lamp: null, tags: [], signs: [] })` is `[]`
    And `await set(books[0], { shelf: null })` is `[]`
    And `await set(books[0], { shelf: b })` is `[]`
    And `await set(lamps[0], { shelf: b })` is `[]`
    And `await make(Shelf, { books: [books[0]], signs, tags, lamp: lamps[0] })` is `[]`
    And `await make(Lamp, { shelf: a })` is `[]`
    And `await make(Book, { shelf: a })` is `[]`
    And `[idOf(a.books), books.map(({ place }) => place), a.pin]` is `[[1, 2], [0, 1], "1"]`
    When I run `session.commit()`
    Then nothing was written

  Scenario: A member stays in its list and in its place, whatever is loaded of either
    Given I run `await c.$load("books")`
    Then `await set(c, { books: [books[1]] })` is `[]`
    And `await set(books[1], { shelf: c })` is `[]`
    And `await set(books[0], { shelf: null })` is `[]`
    When I run `await a.$load("books"), session.expire(books[0])`
    Then `await set(books[0], { shelf: c })` is `[]`
    And `await set(c, { books: [books[0]] })` is `[]`
    And `idOf(a.books)` is `[1, 2]`
    When I run `session.commit()`
    Then nothing was written

  Scenario Outline: Earlier moves are still written, with <lists>
    Given I run `<load>`
    And fresh is `[new Book({ id: 3 }), new Book({ id: 4, signs: [new Sign({ id: 4 })] }), new Sign({ id: 5 })]`
    When I run:
      """js
      b.name = "moved";
      b.$add("books", books[0], fresh[0]);
      b.$add("signs", signs[0]);
      b.$add("tags", tags[1]);
      a.$remove("tags", tags[0]);
      a.$add("tags", tags[1]);
      a.$remove("tags", tags[1]);
      b.$add("tags", tags[1]);
      """
    Then `await set(c, { books, signs, tags })` is `[]`
    And `await set(b, { name: "lost", books: [], signs: [], tags: [tags[0]] })` is `[]`
    And `await set(a, { tags, signs })` is `[]`
    And `await make(Shelf, { books, signs })` is `[]`
    And `await set(c, { books: [fresh[1]], signs: [fresh[2]] }, fresh[0], fresh[2], untyped(fresh[1]).signs[0])` is `[]`
    And `session.new` is `[fresh[0]]`
    And after commit table "books" holds:
      | id | shelf_id |
      | 1  | 2        |
      | 2  | 1        |
      | 3  | 2        |
    And table "signs" holds:
      | id | shelf_id |
      | 1  | 2        |
    And table "links" holds:
      | shelf_id | tag_id |
      | 2        | 2      |
    And table "shelves" holds:
      | id | name  |
      | 1  | a     |
      | 2  | moved |
      | 3  | c     |

    Examples:
      | lists                     | load         |
      | loaded lists              | await load() |
      | lists that are not loaded | null         |

  Scenario: A new object's relationships are put back too
    Given shelf is `untyped(new Shelf({ id: 4, books: [new Book({ id: 5 }), new Book({ id: 6 })] }))`
    And lamp is `new Lamp({ id: 7 })`
    Then `shelf.$set({ books: shelf.books.toReversed(), lamp, signs: [new Sign({ id: 8 })], fault: 0 })` fails with RangeError
    And `[idOf(shelf.books), shelf.lamp, shelf.signs, lamp.shelf]` is `[[5, 6], null, [], null]`
    And `((shelf.lamp = lamp), shelf.$set({ books: [shelf.books[0], new Book({ id: 7 })], lamp: new Lamp({ id: 8 }), fault: 0 }))` fails with RangeError
    And `[idOf(shelf.books), shelf.lamp, lamp.shelf]` is `[[5, 6], lamp, shelf]`
    And `shelf.$set({ name: "x", fault: 0 })` fails with RangeError
    And `Object.hasOwn(shelf, "name")` is `false`

  Scenario: What no relationship could take is refused before any is assigned, and a value in hand is still watched
    Given heard is `untyped([])`
    And doc is `a.doc`
    And I run `Shelf.on("append", (_, key) => void heard.push(key))`
    Then `a.$set({ signs: [new Sign({ id: 2 })], books: [lamps[0]] })` fails with ArgumentError saying "Shelf.books holds instances of Book, not an instance of Lamp"
    And `a.$set({ signs: [new Sign({ id: 2 })], lamp: books[0] })` fails with ArgumentError saying "Shelf.lamp holds instances of Lamp"
    And `a.$set({ signs: [new Sign({ id: 2 })], nmae: "x" })` fails with UnknownAttributeError
    And `a.$add("signs", new Sign({ id: 2 }), 5)` fails with ArgumentError saying "not a number"
    And `a.$remove("signs", signs[0], 5)` fails with ArgumentError saying "not a number"
    And `heard` is `[]`
    And `a.$set({ lamp: lamps[0], books: 5 })` fails with ArgumentError saying "Shelf.books takes an array of Book, not a number"
    And `a.$set({ lamp: lamps[0], books: {} })` fails with ArgumentError saying "not an object"
    And `a.$set(null)` fails with ArgumentError saying "Shelf takes an object of values, not null"
    And `await set(a, { doc: { n: 5 } })` is `[]`
    When I run `doc.n = 2, await session.flush()`
    Then the writes were:
      | UPDATE | shelves | doc |

  Scenario: A validator may turn what is given into a member, wherever in the call it comes
    Given I run `Shelf.validates("signs", (given) => (typeof given === "number" ? new Sign({ id: given }) : undefined))`
    Then `idOf(new Shelf(untyped({ id: 4, books: [], signs: [5, 6] })).signs)` is `[5, 6]`
    And `new Shelf(untyped({ id: 4, books: [], signs: [new Lamp({ id: 5 })] }))` fails with ArgumentError saying "instances of Sign"
