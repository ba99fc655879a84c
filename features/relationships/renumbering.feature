Feature: Which members of an ordered list are numbered

  A list gives consecutive positions to the members that will have rows. One that is deleted takes none, and one that
  moves away is made up for, whatever was loaded of it.

  Background:
    Given these models:
      """js
      class Deck extends registry.model("decks", {
        id: t.integer().primaryKey(),
        slides: () => hasMany(Slide, { inverse: "deck", position: "place" }),
      }) {}
      class Slide extends registry.model("slides", {
        name: t.varchar(5).primaryKey(),
        place: t.integer().optional(),
        deck_id: t.integer().nullable().references("decks.id"),
        deck: () => belongsTo(Deck, { inverse: "slides" }),
      }) {}
      """
    And table "decks" holds:
      | id |
      | 1  |
      | 2  |
    And table "slides" holds:
      | name | place | deck_id |
      | a    | 0     | 1       |
      | b    | 1     | 1       |
      | c    | 2     | 1       |
      | y    | 5     | 2       |
      | x    | 5     | 2       |
    And writes to "slides" are expected
    And I run:
      """js
      const [deck, other] = await session.query(Deck).orderBy(Deck.c.id).all();
      const [a, b, c] = await session.query(Slide).orderBy(Slide.c.name).all();
      const slide = (name) => new Slide(untyped({ name }));
      const stored = async (deck_id) => (await session.query(Slide.c.name, Slide.c.place).filterBy({ deck_id }).orderBy(Slide.c.place).all()).flat().join("");
      """

  Scenario: An expired member that moves leaves no gap in a list that is not loaded
    When I run `session.expire(a), other.$add("slides", a)`
    Then `[await stored(1), await stored(2)]` is `["b0c1", "x0y1a2"]`
    When I run `session.expire(b), b.deck = other`
    Then `[await stored(1), await stored(2)]` is `["c0", "x0y1a2b3"]`
    When I run `session.expire(c), c.deck = deck`
    Then `await stored(1)` is `"c0"`

  Scenario: A deleted member that the list still shows takes no position
    Given I run `await deck.$load("slides"), session.delete(a), await session.flush()`
    When I run `deck.slides.reverse()`
    Then `[c.place, b.place, a.place]` is `[0, 1, 0]`
    When I run `await session.commit(), deck.slides.reverse()`
    Then `[b.place, c.place, await stored(1)]` is `[0, 1, "b0c1"]`

  Scenario: A list with gaps is numbered from its start at its next change, and a filtered one only by the flush
    Given I run `await other.$load("slides"), await deck.$load({ slides: { $where: (each) => each.place.gt(0) } })`
    When I run `other.slides.push(slide("z")), deck.slides.push(slide("d"))`
    Then `other.slides.map(({ name, place }) => name + place)` is `["x0", "y1", "z2"]`
    And `[b.place, c.place]` is `[1, 2]`
    And `await stored(1)` is `"a0b1c2d3"`

  Scenario: A list that is loaded in another order stores that order when it is sorted, even into the same
    Given I run `await deck.$load({ slides: { $orderBy: (each) => each.name.desc() } }), await session.commit()`
    When I run `deck.slides.sort(() => 0)`
    Then `await stored(1)` is `"c0b1a2"`
