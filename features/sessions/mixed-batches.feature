Feature: Objects that change in different ways share one flush
  A flush groups like rows into batches, and each row still gets just its own columns and values. A value that was
  assigned wins over a default or an onUpdate, for that object alone.

  Background:
    Given these models:
      """js
      class Card extends registry.model("cards", {
        id: t.integer().primaryKey(),
        a: t.integer().nullable(),
        b: t.integer().nullable(),
        c: t.integer().nullable().default(5),
        d: t.integer().nullable().serverDefault(6),
        touched: t.integer().nullable().onUpdate(() => 99),
      }) {}
      const both = async (cards = untyped([])) => {
        await session.flush();
        const { id, a, b, c, d, touched } = Card.c;
        const keys = cards.map((card = untyped(null)) => card.id);
        return {
          objects: cards.map((card = untyped(null)) => [card.a, card.b, card.c, card.d, card.touched]),
          rows: await session.query(a, b, c, d, touched).filter(id.in(keys)).orderBy(id).all(),
        };
      };
      """
    And table "cards" holds:
      | id | a | b | c | d | touched |
      | 1  | 0 | 0 | 0 | 0 | 0       |
      | 2  | 0 | 0 | 0 | 0 | 0       |
      | 3  | 0 | 0 | 0 | 0 | 0       |
    And writes to "cards" are expected

  Scenario Outline: Each stored object gets its own change where <case>
    Given cards is `await session.query(Card).orderBy(Card.c.id).all()`
    When I run `<changes>.forEach((values, i) => cards[i].$set(untyped(values)))`
    And found is `await both(cards)`
    Then `found.rows` is `<rows>`
    And `found.objects` is `<rows>`

    Examples:
      | case                                    | changes                                                     | rows                                                         |
      | they change one column each             | [{ a: 1 }, { b: 2 }, { a: 3 }]                              | [[1, 0, 0, 0, 99], [0, 2, 0, 0, 99], [3, 0, 0, 0, 99]]       |
      | they assign in different orders         | [{ a: 1, b: 2 }, { b: 3, a: 4 }, {}]                        | [[1, 2, 0, 0, 99], [4, 3, 0, 0, 99], [0, 0, 0, 0, 0]]        |
      | one changes a part of what another does | [{ a: 1, b: 2 }, { a: 3 }, { a: 4, b: 5, c: 6 }]            | [[1, 2, 0, 0, 99], [3, 0, 0, 0, 99], [4, 5, 6, 0, 99]]       |
      | they share only their first column      | [{ a: 1, b: 2 }, { a: 3, c: 4 }, { a: 5, b: 6 }]            | [[1, 2, 0, 0, 99], [3, 0, 4, 0, 99], [5, 6, 0, 0, 99]]       |
      | one assigns SQL between two values      | [{ a: 1 }, { a: Card.c.id.plus(10) }, { a: 3 }]             | [[1, 0, 0, 0, 99], [12, 0, 0, 0, 99], [3, 0, 0, 0, 99]]      |
      | two assign different SQL                | [{ a: Card.c.id.plus(10) }, { a: Card.c.id.times(10) }, {}] | [[11, 0, 0, 0, 99], [20, 0, 0, 0, 99], [0, 0, 0, 0, 0]]      |
      | one assigns the onUpdate column         | [{ a: 1 }, { a: 2, touched: 7 }, { a: 3 }]                  | [[1, 0, 0, 0, 99], [2, 0, 0, 0, 7], [3, 0, 0, 0, 99]]        |
      | one sets the onUpdate column to null    | [{ touched: null }, { a: 2 }, {}]                           | [[0, 0, 0, 0, null], [2, 0, 0, 0, 99], [0, 0, 0, 0, 0]]      |
      | one assigns the value that it has       | [{ a: 0 }, { a: 2, b: 0 }, { a: 3, b: 4 }]                  | [[0, 0, 0, 0, 0], [2, 0, 0, 0, 99], [3, 4, 0, 0, 99]]        |
      | they clear columns that have defaults   | [{ c: null }, { d: null }, { c: 1 }]                        | [[0, 0, null, 0, 99], [0, 0, 0, null, 99], [0, 0, 1, 0, 99]] |

  Scenario Outline: Each new object gets its own values where <case>
    Given cards is `<given>.map((values, i) => session.add(new Card({ id: 10 + i, ...untyped(values) })))`
    When found is `await both(cards)`
    Then `found.rows` is `<rows>`
    And `found.objects` is `<rows>`

    Examples:
      | case                                       | given                                                  | rows                                                                           |
      | one gives the column with a default        | [{}, { c: 1 }, {}]                                     | [[null, null, 5, 6, null], [null, null, 1, 6, null], [null, null, 5, 6, null]] |
      | one gives the column with a server default | [{}, { d: 1 }, {}]                                     | [[null, null, 5, 6, null], [null, null, 5, 1, null], [null, null, 5, 6, null]] |
      | one leaves out what the others give        | [{ d: 1 }, {}, { d: 2 }]                               | [[null, null, 5, 1, null], [null, null, 5, 6, null], [null, null, 5, 2, null]] |
      | null and zero stand beside defaults        | [{ c: null, d: null }, { c: 0, d: 0 }]                 | [[null, null, null, null, null], [null, null, 0, 0, null]]                     |
      | one gives SQL between two values           | [{ a: 1 }, { a: literal(1).plus(1) }, { a: 3 }]        | [[1, null, 5, 6, null], [2, null, 5, 6, null], [3, null, 5, 6, null]]          |
      | two give SQL for different columns         | [{ a: literal(1).plus(1) }, { b: literal(2).plus(1) }] | [[2, null, 5, 6, null], [null, 3, 5, 6, null]]                                 |

  Scenario: Objects that change in many more ways than are remembered each get their own columns
    Given keys is `["a", "b", "c", "d"]`
    And cards is `Array.from({ length: 30 }, (_, i) => session.add(new Card({ id: 10 + i, a: 0, b: 0, c: 0, d: 0 })))`
    And I run `session.flush()`
    And wanted is `cards.map((_, i) => keys.map((_, bit) => ((1 + (i % 15)) & (1 << bit) ? 100 * (bit + 1) + i : 0)))`
    When I run `cards.forEach((card, i) => keys.forEach((key, bit) => (untyped(card)[key] = wanted[i][bit])))`
    Then `(await both(cards)).rows` is `wanted.map((row) => [...row, 99])`

  Scenario: An onUpdate does not stay with an object for its next flush, nor an assignment that beat it
    Given card is `await session.getOne(Card, 1)`
    When I run `card.$set({ a: 1, touched: 7 })`
    Then `(await both([card])).rows` is `[[1, 0, 0, 0, 7]]`
    When I run `card.a = 2`
    Then `(await both([card])).rows` is `[[2, 0, 0, 0, 99]]`

  Scenario Outline: A value that is given wins over onUpdate in <way>
    Given card is `await session.getOne(Card, 1)`
    When I run `await <code>`
    Then `await both([card])` is `{ objects: [[1, 0, 0, 0, 7]], rows: [[1, 0, 0, 0, 7]] }`

    Examples:
      | way                  | code                                                                                              |
      | a query's update     | session.query(Card).update({ a: 1, touched: 7 })                                                  |
      | an update with rows  | session.execute(update(Card), [{ id: 1, a: 1, touched: 7 }, { id: 2, a: 1 }])                     |
      | an upsert            | session.execute(insert(Card).values({ id: 1 }).onConflictDoUpdate({ set: { a: 1, touched: 7 } })) |
      | an upsert of objects | session.upsert(Card, { id: 1, a: 1, touched: 7 })                                                 |

  Scenario Outline: Rows that give different columns each get their own defaults in <way>
    Given rows is `[{ id: 10, c: 1 }, { id: 11, d: 2 }, { id: 12, c: null, d: null }, { id: 13 }]`
    When I run `await <code>`
    Then `await session.query(Card.c.c, Card.c.d).filter(Card.c.id.ge(10)).orderBy(Card.c.id).all()` is `[[1, 6], [5, 2], [null, null], [5, 6]]`

    Examples:
      | way                    | code                                             |
      | one INSERT             | session.execute(insert(Card.table).values(rows)) |
      | an insert with a list  | session.execute(insert(Card.table), rows)        |
      | an insert of the model | session.execute(insert(Card), rows)              |
      | an upsert of objects   | session.upsert(Card, rows)                       |
