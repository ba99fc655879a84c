Feature: A list that keeps its order in a column

  With position, a list is loaded in the order of that column, and every change to it gives its members their indexes,
  from 0. What is added to a list that is not loaded goes to its end, and so does what joins by its foreign key.

  Background:
    Given these models:
      """js
      class Deck extends registry.model("decks", {
        id: t.integer().primaryKey(),
        slides: () => hasMany(Slide, { inverse: "deck", position: "place", cascade: "all, delete-orphan" }),
      }) {}
      class Slide extends registry.model("slides", {
        name: t.varchar(5).primaryKey(),
        place: t.integer().optional(),
        deckId: t.integer().named("deck_id").references("decks.id"),
        deck: () => belongsTo(Deck, { inverse: "slides" }),
      }) {}
      """
    And table "decks" holds:
      | id |
      | 1  |
      | 2  |
    And table "slides" holds:
      | name | place | deck_id |
      | c    | 0     | 1       |
      | b    | 1     | 1       |
      | a    | 2     | 1       |
      | z    | 0     | 2       |
    And writes to "decks, slides" are expected
    And deck is `await session.getOne(Deck, 1)`
    And slide is `(name) => new Slide(untyped({ name }))`
    And stored is `async (deckId = 1) => (await session.query(Slide.c.name, Slide.c.place).filterBy({ deckId }).orderBy(Slide.c.place).all()).flat().join("")`

  Scenario Outline: A loaded list is numbered at once, and a rollback puts it back: <change>
    Given slides is `await deck.$load("slides")`
    And shown is `() => deck.slides.map(({ name, place }) => name + place).join("")`
    When I run `<change>`
    Then `[shown(), await stored()]` is `["<order>", "<order>"]`
    When I run `await session.rollback()`
    Then `shown()` is `"c0b1a2"`

    Examples:
      | change                                                   | order    |
      | slides.push(slide("n"))                                  | c0b1a2n3 |
      | slides.splice(1, 0, slide("n"))                          | c0n1b2a3 |
      | slides.shift()                                           | b0a1     |
      | slides.reverse()                                         | a0b1c2   |
      | [slides[0], slides[1]] = [slides[1], slides[0]]          | b0c1a2   |
      | deck.slides = [slides[2], slide("n"), slides[0]]         | a0n1c2   |
      | slide("n").deck = deck, slides.unshift(slide("o"))       | o0c1b2a3n4 |

  Scenario: A new owner's list is numbered
    When I run `session.add(new Deck({ id: 3, slides: [slide("y"), slide("x")] }))`
    Then `await stored(3)` is `"y0x1"`

  Scenario: A member that moves between lists that are not loaded goes to the end, and leaves no gap
    When I run `(await session.getOne(Deck, 2)).$add("slides", await session.getOne(Slide, "c"), slide("n"))`
    Then `[await stored(1), await stored(2)]` is `["b0a1", "z0c1n2"]`

  Scenario: Members that a filtered list does not show keep their places
    Given I run `await session.query(Deck).options(selectInLoad(Deck.c.slides.and(Slide.c.name.ne("b")))).all()`
    When I run `deck.slides.reverse().push(slide("n"))`
    Then `await stored()` is `"a0b1c2n3"`

  Scenario: A stale list does not give a new member the place of one that came since
    Given I run `await deck.$load("slides"), await session.commit()`
    And another connection runs "INSERT INTO slides (name, place, deck_id) VALUES ('x', 3, 1)"
    When I run `deck.slides.push(slide("n"))`
    Then `await stored()` is `"c0b1a2x3n4"`

  Scenario: A member that is deleted gives up its place at the next change
    Given slides is `await deck.$load("slides")`
    When I run `session.delete(slides[0]), slides.push(slide("n"))`
    Then `await stored()` is `"b0a1n2"`

  Scenario Outline: A member that is given only its foreign key goes to the end: <case>
    Given byKey is `(name, deckId = 1, more = {}) => session.add(new Slide(untyped({ name, deckId, ...more })))`
    When I run `<change>`
    Then `[await stored(1), await stored(2)]` is `<orders>`

    Examples:
      | case                        | change                                                                                     | orders                 |
      | new ones, of several owners | byKey("n"), byKey("m", 2), byKey("o")                                                      | ["c0b1a2n3o4", "z0m1"] |
      | one that moves              | (await session.getOne(Slide, "z")).deckId = 1                                              | ["c0b1a2z3", ""]       |
      | beside an addition          | byKey("n"), deck.$add("slides", slide("o"))                                                | ["c0b1a2o3n4", "z0"]   |
      | unless it has a position    | byKey("n"), byKey("o", 1, { place: 7 })                                                    | ["c0b1a2o7n8", "z0"]   |
      | before a loaded list grows  | await deck.$load("slides"), byKey("n"), await session.flush(), deck.slides.push(slide("o")) | ["c0b1a2n3o4", "z0"]   |

  Scenario Outline: A list that is loaded in another order stores that order only when asked to: <change>
    Given slides is `(await deck.$load({ slides: { $orderBy: Slide.c.name, ...<limit> } })).slides`
    When I run `<change>`
    Then `await stored()` is `"<order>"`

    Examples:
      | limit         | change                                              | order    |
      | {}            | slides.push(slide("n"))                             | c0b1a2n3 |
      | { $limit: 2 } | slides.push(slide("n"))                             | c0b1a2n3 |
      | {}            | slides.splice(1, 1)                                 | c0a1     |
      | {}            | slides.push(...slides.splice(1, 1))                 | a0c1b2   |
      | {}            | slides.sort((x, y) => x.name.localeCompare(y.name)) | a0b1c2   |
      | {}            | deck.slides = [...slides]                           | a0b1c2   |

  Scenario: Adding to a stale list keeps the order that was stored since
    Given I run `await deck.$load("slides"), await session.commit()`
    And another connection runs "UPDATE slides SET place = 2 - place WHERE deck_id = 1"
    When I run `deck.slides.push(slide("n"))`
    Then `await stored()` is `"a0b1c2n3"`

  Scenario: A merge brings the order along
    When I run `await session.merge(new Deck({ id: 1, slides: ["a", "c", "b"].map(slide) }))`
    Then `await stored()` is `"a0c1b2"`

  Scenario: A position cannot go with another order, or with a link table
    Then `hasMany(Slide, { position: "place", orderBy: Slide.c.name })` fails with ArgumentError saying "orderBy"
    And `hasMany(Slide, { position: "place", through: Deck })` fails with ArgumentError saying "map the link table"
