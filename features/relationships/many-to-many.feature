Feature: Many-to-many relationships and association objects
  The session inserts and deletes the rows of a link table as the lists on either side change. A link that has columns
  of its own is a model between the two.

  Rule: The session keeps the rows of a link table

    Background:
      Given the "users" models
      And order is `await session.getOne(Order, 2, { options: [selectInLoad(Order.c.items)] })`
      And pen is `await session.getOne(Item, 1, { options: [selectInLoad(Item.c.orders)] })`

    @REL-16 @REL-17
    Scenario: Appending inserts one link, and removing deletes it
      When I run `order.items.push(pen)`
      Then `pen.orders.map((o) => o.id)` is `[1, 2]`
      When I run `session.flush()`
      Then the statements were:
        | INSERT | INTO order_items |
      And after commit table "order_items" holds:
        | order_id | item_id |
        | 1        | 1       |
        | 1        | 2       |
        | 2        | 2       |
        | 2        | 1       |
      When I run `order.items.pop()`
      Then `pen.orders.map((o) => o.id)` is `[1]`
      And after commit table "order_items" holds:
        | order_id | item_id |
        | 1        | 1       |
        | 1        | 2       |
        | 2        | 2       |
      And table "items" holds:
        | id |
        | 1  |
        | 2  |

    @REL-17 @requires:timelyKeyChecks
    Scenario: Deleting one side deletes its links, and leaves the other side
      When I run `session.delete(await session.getOne(Order, 1))`
      And I run `session.flush()`
      Then the writes were:
        | DELETE | order_items |
        | DELETE | orders      |
      And after commit table "order_items" holds:
        | order_id | item_id |
        | 2        | 2       |
      And table "items" holds:
        | id |
        | 1  |
        | 2  |

    Scenario: Assigning a list that is not loaded writes only the difference
      Given first is `await session.getOne(Order, 1)`
      When I run `first.items = [pen, new Item({ name: "cap" })]`
      And I run `session.flush()`
      Then the writes were:
        | DELETE | order_items |
        | INSERT | items       |
        | INSERT | order_items |
      And after commit table "order_items" holds:
        | order_id | item_id             |
        | 1        | 1                   |
        | 1        | `first.items[1].id` |
        | 2        | 2                   |

  Rule: A link with columns of its own is a model

    Background:
      Given these models:
        """js
        class Reader extends registry.model("readers", {
          id: t.integer().primaryKey().generated(),
          readings: () => hasMany(Reading, { inverse: "reader", cascade: "all, delete-orphan" }),
          favourites: () => hasMany(Book, { through: Reading, where: Reading.c.favourite.eq(true), viewOnly: true }),
        }) {}
        class Book extends registry.model("books", { id: t.integer().primaryKey().generated() }) {}
        class Reading extends registry.model("readings", {
          reader_id: t.integer().primaryKey().references("readers.id"),
          book_id: t.integer().primaryKey().references("books.id"),
          favourite: t.boolean(),
          reader: () => belongsTo(Reader),
          book: () => belongsTo(Book),
        }) {}
        """
      And I run:
        """js
        const book = new Book();
        for (const favourite of [true, false]) session.add(new Reader({ readings: [new Reading({ book, favourite })] }));
        await session.commit();
        """
      And session is `newSession()`

    @REL-18
    Scenario: Each association object has its own flag, and two can lead to one object
      When readers is `await session.query(Reader).options(selectInLoad(Reader.c.readings).joinedLoad(Reading.c.book)).orderBy(Reader.c.id).all()`
      Then `readers.map((r) => r.readings.map((each) => each.favourite))` is `[[true], [false]]`
      And `readers[0].readings[0].book` is `readers[1].readings[0].book`

    Scenario Outline: A view goes through the links, by <load>
      When readers is `await session.query(Reader).options(<load>(Reader.c.favourites)).orderBy(Reader.c.id).all()`
      Then `readers.map((r) => r.favourites.length)` is `[1, 0]`
      And `(await session.query(Reader).filter(Reader.c.favourites.any()).all())` is `[readers[0]]`
      And `await Promise.all(readers.map((r) => r.$query("favourites").count()))` is `[1, 0]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    Scenario: A link is replaced by a new one for the same pair
      Given I run `const [reader, other] = await session.query(Reader).orderBy(Reader.c.id).all()`
      When I run `reader.readings = [new Reading({ book: await session.getOne(Book, book.id), favourite: false })]`
      Then after commit table "readings" holds:
        | reader_id   | book_id   | favourite |
        | `reader.id` | `book.id` | false     |
        | `other.id`  | `book.id` | false     |
