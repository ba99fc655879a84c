Feature: Merging related objects

  A merge finds each object's row by the key that the object would be stored under, sees all the changes that were made
  to it, and holds a list's edit to the version that it was made to.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const optional = t.integer().nullable();
      class Size {
        constructor(width, height) {
          Object.assign(this, { width, height });
        }
        width;
        height;
      }
      class Cart extends registry.model("carts", {
        id,
        version: t.integer().version(),
        lines: () => hasMany(Line, { inverse: "cart", cascade: "all, delete-orphan" }),
        notes: () => hasMany(Note, { inverse: "cart" }),
      }) {}
      class Line extends registry
        .model("lines", {
          cartId: id.references("carts.id"),
          item: id,
          width: optional,
          height: optional,
          cart: () => belongsTo(Cart),
        })
        .with((c) => ({ size: composite(Size, [c.width, c.height]) })) {}
      class Note extends registry.model("notes", { id, cartId: optional.references("carts.id"), cart: () => belongsTo(Cart) }) {}
      """
    And table "carts" holds:
      | id | version |
      | 1  | 1       |
      | 2  | 1       |
    And table "lines" holds:
      | cartId | item | width | height |
      | 1      | 7    | 3     | 4      |
    And table "notes" holds:
      | id | cartId |
      | 1  | 1      |

  Scenario Outline: An object whose key comes from <source> is merged onto its row
    When I run `session.merge(<given>)`
    Then after commit table "lines" holds:
      | cartId | item | width | height |
      | 1      | 7    | 5     | 4      |

    Examples:
      | source        | given                                                       |
      | a list        | new Cart({ id: 1, lines: [new Line({ item: 7, width: 5 })] }) |
      | its reference | new Line({ item: 7, width: 5, cart: new Cart({ id: 1 }) })  |

  Scenario: A composite that was changed in place is merged
    Given line is `await session.query(Line).untracked().one()`
    When I run `line.size.width = 5; await session.merge(line);`
    Then after commit table "lines" holds:
      | width | height |
      | 5     | 4      |

  Scenario: A child that was moved between detached parents is not taken back by the first
    Given carts is `await session.query(Cart).load({ notes: true }).orderBy(Cart.c.id).untracked().all()`
    And writes to "carts" are expected
    When I run `carts[1].notes.push(carts[0].notes[0]); await session.merge(carts[1]); await session.merge(carts[0]);`
    Then after commit table "notes" holds:
      | id | cartId |
      | 1  | 2      |

  Scenario: A merge that changes only a list steps the version, so a second edit of the old one is refused
    Given writes to "carts, lines" are expected
    When I run `session.merge(new Cart({ id: 2, version: 1, lines: [new Line({ item: 8 })] }))`
    And I run `session.commit()`
    Then `session.merge(new Cart({ id: 2, version: 1, lines: [] }))` fails with StaleDataError

  Scenario: A new object that refers to one of the session's is merged onto its row, and is not inserted itself
    Given cart is `await session.getOne(Cart, 2, { load: { notes: true } })`
    When I run `session.merge(new Note({ id: 1, cart }))`
    Then `cart.notes` is `[result]`
    And after commit table "notes" holds:
      | id | cartId |
      | 1  | 2      |
