Feature: Collations, and types for each database

  A column may state a collation, a character set and a native type for each kind of database. Each database takes what
  was given for it, and what the session works out in memory allows for them.

  Background:
    Given these models:
      """js
      class Word extends registry.model("words", {
        id: t.integer().primaryKey(),
        exact: t.varchar(9).charset("ascii").collate("binary", "sqlite").collate("C", "postgresql").collate("ascii_bin", "mysql"),
        loose: t.varchar(9).collate("nocase", "sqlite").nullable(),
        wide: t.integer().native("BIGINT", "sqlite").native("bigint", "postgresql").native("bigint", "mysql").nullable(),
      }) {}
      const { c } = Word;
      """
    And table "words" holds:
      | id | exact | loose |
      | 1  | a     | Ann   |
      | 2  | B     | null  |

  Scenario: A binary collation minds case, and sorts capitals first
    Then `await session.query(Word).filter(c.exact.eq("A")).count()` is `0`
    And `await session.query(c.exact).orderBy(c.exact).all()` is `[["B"], ["a"]]`

  @requires:builtInFamily
  Scenario: A native type for one database does not erase that for another
    When I run `await session.query(Word).filter(c.id.eq(1)).update({ wide: 2 ** 40 })`
    Then after commit table "words" holds:
      | id | wide          |
      | 1  | 1099511627776 |
      | 2  | null          |

  Scenario: A loaded object follows a bulk update just when the collation lets its row match
    Given word is `await session.getOne(Word, 1)`
    And writes to "words" are expected
    When I run `await session.query(Word).filter(c.loose.eq("ANN")).update({ wide: 1 })`
    Then `word.wide` is `await session.query(c.wide).filter(c.id.eq(1)).scalar()`
