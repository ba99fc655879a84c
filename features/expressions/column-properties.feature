Feature: Column properties
  A column property is a read-only attribute that the database computes in the object's own SELECT.

  Background:
    Given these models:
      """js
      class Favourite extends registry.model("favourites", {
        id: t.integer().primaryKey(),
        thingId: t.integer().named("thing_id").references("things.id"),
        thing: () => belongsTo(Thing),
      }) {}
      class Thing extends registry
        .model("things", { id: t.integer().primaryKey().generated(), x: t.integer(), y: t.integer() })
        .with((c) => {
          const { thing_id } = registry.catalog.get("favourites").c;
          return {
            tot: columnProperty(c.x.plus(c.y)),
            fans: columnProperty(select(count()).filter(thing_id.eq(c.id))),
            liked: columnProperty(select(thing_id).filter(thing_id.eq(c.id)).exists()),
          };
        }) {}
      """
    And table "things" holds:
      | id | x | y |
      | 1  | 2 | 3 |
      | 2  | 7 | 1 |
      | 3  | 0 | 0 |
    And table "favourites" holds:
      | id | thing_id |
      | 1  | 1        |

  @EXP-01
  Scenario: A column property arrives with the object, and serves in a filter and an ordering
    When I run `await session.query(Thing).filter(Thing.c.tot.gt(0)).orderBy(Thing.c.tot.desc()).all()`
    Then the result lists:
      | id | tot |
      | 2  | 8   |
      | 1  | 5   |
    And the statements were:
      | SELECT | things.x + things.y ... FROM things |

  @EXP-02
  Scenario: A column property keeps its value until a flush, which reads it back
    Given thing is `await session.getOne(Thing, 1)`
    When I run `thing.x = 10`
    Then `thing.tot` is `5`
    When I run `await session.flush()`
    Then `thing.tot` is `13`
    And the writes were:
      | UPDATE | things | x |
    When I run `await session.rollback()`
    Then `[thing.x, thing.tot]` is `[2, 5]`

  @EXP-02
  Scenario: New objects get their column properties from one SELECT, however many they are
    Given things is `[1, 2, 3].map((x) => new Thing({ x, y: 10 }))`
    Then `things[0].tot` is `null`
    When I run:
      """js
      session.addAll(things);
      await session.flush();
      """
    Then `things.map((thing) => [thing.tot, thing.fans])` is `[[11, 0], [12, 0], [13, 0]]`
    And 1 SELECT was sent
    And the writes were:
      | INSERT | things |

  @EXP-03
  Scenario: A column property may be a correlated count or EXISTS
    When I run `await session.query(Thing).orderBy(Thing.c.id).limit(2).all()`
    Then the result lists:
      | id | fans | liked |
      | 1  | 1    | true  |
      | 2  | 0    | false |
    And 1 statement was sent

  @EXP-03
  Scenario: A column property's subquery keeps its own table when the query reads that table too
    Given table "favourites" also holds:
      | id | thing_id |
      | 2  | 1        |
    When I run `await session.query(Thing).join(Favourite).filter(Favourite.c.id.eq(1)).all()`
    Then the result lists:
      | id | fans | liked |
      | 1  | 2    | true  |

  @EXP-03
  Scenario Outline: A column property follows the object through <way>
    Given other is `aliased(Thing)`
    When I run `await <query>`
    Then the result matches `{ id: 1, tot: 5, fans: 1, liked: true }`

    Examples:
      | way           | query                                                                                        |
      | an alias      | session.query(other).filter(other.c.fans.eq(1)).one()                                        |
      | a subquery    | session.query(Thing).orderBy(Thing.c.id).limit(2).fromSelf().filter(Thing.c.liked).one()     |
      | a union       | session.query(Thing).filterBy({ x: 2 }).union(session.query(Thing).filterBy({ y: 3 })).one() |
      | a joined load | session.query(Favourite).options(joinedLoad(Favourite.c.thing)).one().then((f) => f.thing)   |
      | a lazy load   | session.getOne(Favourite, 1).then((f) => f.$load("thing"))                                   |

  @EXP-03
  Scenario: A change to another table shows in a column property after a refresh
    Given thing is `await session.getOne(Thing, 2)`
    When I run:
      """js
      session.add(new Favourite({ id: 2, thingId: 2 }));
      await session.flush();
      """
    Then `thing.fans` is `0`
    And the writes were:
      | INSERT | favourites |
    When I run `await session.refresh(thing, ["fans"])`
    Then `thing.fans` is `1`

  @EXP-01
  Scenario: A column property cannot be assigned
    Given thing is `await session.getOne(Thing, 1)`
    Then `thing.tot = 9` fails with InvalidRequestError saying "Thing.tot is computed by the database"
    And `thing.tot` is `5`

  @EXP-03
  Scenario: A subquery over the model's own table alone reads that table afresh, also for an alias
    Given these models:
      """js
      class Bid extends registry
        .model("bids", { id: t.integer().primaryKey(), amount: t.integer() })
        .with((c) => ({ behind: columnProperty(select(max(c.amount)).scalarSubquery().minus(c.amount)) })) {}
      """
    And table "bids" holds:
      | id | amount |
      | 1  | 10     |
      | 2  | 25     |
    Then `(await session.query(Bid).untracked().get(1)).behind` is `15`
    And `(await session.query(aliased(Bid)).untracked().get(1)).behind` is `15`

  @EXP-03
  Scenario: A column property that is a thunk may read a model that is declared later, and obeys the session's criteria
    Given these models:
      """js
      class Shelf extends registry
        .model("shelves", { id: t.integer().primaryKey() })
        .with((c) => ({ books: () => columnProperty(select(count(Book.c.id)).filter(Book.c.shelf.eq(c.id))) })) {}
      class Book extends registry.model("books", { id: t.integer().primaryKey(), shelf: t.integer() }) {}
      """
    And table "shelves" holds:
      | id |
      | 1  |
    And table "books" holds:
      | id | shelf |
      | 1  | 1     |
      | 2  | 1     |
    And session is `newSession({ criteria: [withLoaderCriteria(Book, Book.c.id.gt(1))] })`
    Then `(await session.query(Shelf).untracked().one()).books` is `1`
    And `(await session.query(Shelf).untracked().withoutCriteria().one()).books` is `2`
