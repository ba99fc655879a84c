Feature: Hybrids over a JSON document

  An entry of a JSON column can be given an attribute of its own. A factory makes as many as are needed.

  Background:
    Given these models:
      """js
      /** @param {Expr<unknown>} document @param {string} key */
      const entry = (document, key) =>
        hybrid(document.path(key).as(t.integer()), {
          set: (/** @type {{ facts: unknown }} */ self, value) => (self.facts = { ...Object(self.facts), [key]: value }),
        });

      class Film extends registry
        .model("films", { id: t.integer().primaryKey(), facts: t.json().nullable() })
        .with((c) => ({ year: entry(c.facts, "yr"), minutes: entry(c.facts, "min") })) {}
      """
    And table "films" holds:
      | id | facts       |
      | 1  | {"yr":1900} |
      | 2  | {"yr":1950} |

  @HYB-17
  Scenario: The setter of a hybrid over JSON creates the document
    When I run `session.add(new Film({ id: 3, year: 1900 }))`
    Then after commit table "films" holds:
      | id | facts       |
      | 1  | {"yr":1900} |
      | 2  | {"yr":1950} |
      | 3  | {"yr":1900} |

  @HYB-18
  Scenario: A query filters on a hybrid's JSON entry as a number
    When I run `await session.query(Film).filter(Film.c.year.gt(1920)).all()`
    Then the result matches `[{ id: 2, year: 1950 }]`

  @HYB-19
  Scenario: A selected hybrid over JSON has the attribute's name, not the entry's
    When I run `await session.query(Film.c.id, Film.c.year).filter(Film.c.id.eq(1)).one()`
    Then `result.$mapping` is `{ id: 1, year: 1900 }`

  Scenario: A missing JSON entry is null on the object and in SQL
    Then `(await session.getOne(Film, 1)).minutes` is `null`
    And `await session.query(Film).filter(Film.c.minutes.isNull()).count()` is `2`
