Feature: A selected hybrid is named after its attribute

  The field of a row takes the key that the hybrid was declared under, however its expression was made.

  Background:
    Given these models:
      """js
      /** @param {string} word @param {Expr<string>} name */
      const saying = (word, name) => hybrid(literal(word).concat(" ", name));

      class Person extends registry
        .model(
          "people",
          { id: t.integer().primaryKey(), kind: t.varchar(10), first: t.varchar(20), x: t.integer(), y: t.integer() },
          { discriminator: "kind", identity: "person" },
        )
        .with((c) => ({
          tot: hybrid(c.x.plus(c.y)),
          f1: hybrid(c.first),
          greeting: saying("hello", c.first),
          bye: saying("bye", c.first),
        })) {}

      class Guest extends Person.subclass({ identity: "guest" }) {}
      registry.add(Guest);
      """
    And table "people" holds:
      | id | kind  | first | x | y |
      | 1  | guest | ann   | 1 | 2 |

  @HYB-08
  Scenario Outline: A selected hybrid has its attribute's name, directly or through an alias, even where it merely returns a column
    Given Source is `<source>`
    When I run `await session.query(Source.c.tot, Source.c.f1).one()`
    Then `result.$mapping` is `{ tot: 3, f1: "ann" }`

    Examples:
      | source          |
      | Person          |
      | aliased(Person) |

  @HYB-09
  Scenario: Hybrids from one factory each have their own name
    When I run `await session.query(Person.c.greeting, Person.c.bye).one()`
    Then `result.$mapping` is `{ greeting: "hello ann", bye: "bye ann" }`

  @HYB-10
  Scenario: A subclass inherits the hybrid and its name, and selects only its own rows
    Given table "people" also holds:
      | id | kind   | first | x | y |
      | 2  | person | bob   | 0 | 0 |
    When I run `await session.query(Guest.c.id, Guest.c.greeting).one()`
    Then `result.$mapping` is `{ id: 1, greeting: "hello ann" }`
    And `await session.query(Guest.c.greeting).count()` is `1`
    And `(await session.getOne(Guest, 1)).greeting` is `"hello ann"`

  @HYB-11
  Scenario: A label wins over a hybrid's name
    When I run `await session.query(Person.c.id, Person.c.tot.label("w")).one()`
    Then `result.$mapping` is `{ id: 1, w: 3 }`

  Scenario: A hybrid's name carries through a subquery
    Given totals is `select(Person.c.id, Person.c.tot).subquery()`
    When I run `await session.query(totals.c.id, totals.c.tot).filter(totals.c.tot.gt(2)).one()`
    Then `result.$mapping` is `{ id: 1, tot: 3 }`

  @HYB-30
  Scenario: loadOnly takes a hybrid for the columns that it reads
    Given these models:
      """js
      class Pair extends registry
        .model("pairs", { id: t.integer().primaryKey(), note: t.text(), x: t.integer(), y: t.integer() })
        .with((c) => ({ tot: hybrid(c.x.plus(c.y)) })) {}
      """
    And table "pairs" holds:
      | id | note | x | y |
      | 1  | long | 1 | 2 |
    When I run `(await session.query(Pair).options(loadOnly(Pair.c.tot)).one()).tot`
    Then the result is `3`
    And the statements were:
      | SELECT | SELECT pairs.id, pairs.x, pairs.y FROM |
