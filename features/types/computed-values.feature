Feature: Values that the database computes for a column

  What the database computes for a column is a value that the column could have been given. An expression that
  cannot give one is refused, with what to write in its place.

  Background:
    Given these models:
      """js
      class Visit extends registry.model("visits", {
        id: t.integer().primaryKey(),
        tags: t.array(t.text()).nullable(),
        exact: t.timestamp(),
        second: t.timestamp({ precision: 0 }).nullable(),
        tenth: t.timestamp({ precision: 1 }).nullable(),
        counted: t.timestamp({ precision: 0, storage: "epochMilliseconds" }).nullable(),
      }) {}
      const { c } = Visit;
      """
    And table "visits" holds:
      | id | exact                    |
      | 1  | 2024-01-31T10:00:00.123Z |
      | 2  | 1969-01-31T10:00:00.123Z |

  Scenario: A computed timestamp keeps only the decimals that its column has
    When I run `await session.query(Visit).update({ second: c.exact, tenth: c.exact, counted: c.exact })`
    Then after commit table "visits" holds:
      | id | second                   | tenth                    | counted                  |
      | 1  | 2024-01-31T10:00:00.000Z | 2024-01-31T10:00:00.100Z | 2024-01-31T10:00:00.000Z |
      | 2  | 1969-01-31T10:00:00.000Z | 1969-01-31T10:00:00.100Z | 1969-01-31T10:00:00.000Z |

  Scenario: An array is not taken for the text that it is stored as
    Then `c.tags.concat("new")` fails with ArgumentError saying "concat() does not take an array"
    And `func.length(untyped(c.tags))` fails with ArgumentError saying "func.length() does not take an array"
    And `func.replace(untyped(c.tags), "a", "b")` fails with ArgumentError saying "in your program"

  Scenario: An update takes a value from a list of values by a subquery
    Given given is `values({ id: t.integer(), tags: t.array(t.text()) }, [{ id: 2, tags: ["new"] }])`
    And same is `given.c.id.eq(untyped(Visit.table.c.id))`
    And listed is `update(Visit.table).where(same)`
    Then `session.execute(listed.set({ tags: given.c.tags }))` fails with CompileError saying "set the value to a subquery"
    When I run `await session.execute(listed.set({ tags: select(given.c.tags).where(same) }))`
    Then after commit table "visits" holds:
      | id | tags    |
      | 1  | null    |
      | 2  | ["new"] |
