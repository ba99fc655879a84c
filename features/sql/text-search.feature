Feature: Full-text search

  `match` takes what people type in a search box: words that must all be there, "quoted phrases", `-` before what must
  not, and `or`. `matchRank` is higher for a better match, and zero for none. These scenarios need no index.

  Background:
    Given these models:
      """js
      class Page extends registry.model("pages", {
        id: t.integer().primaryKey(), title: t.varchar(50), body: t.text().nullable(), words: t.tsvector().nullable(),
      }) {}
      const { c } = Page;
      const ids = async (criterion) => (await session.query(c.id).filter(criterion).orderBy(c.id).all()).map(([id]) => id);
      """
    And table "pages" holds:
      | id | title | body                     |
      | 1  | cats  | black cats chase mice    |
      | 2  | dogs  | dogs chase cats and cats |
      | 3  | mice  | null                     |

  @requires:textSearch @adapter
  Scenario Outline: The search <criterion> finds <found>
    Then `await ids(<criterion>)` is `<found>`

    Examples:
      | criterion                                          | found  |
      | c.body.match("chase cats")                         | [1, 2] |
      | c.body.match('"chase cats"')                       | [2]    |
      | c.body.match("cats -dogs")                         | [1]    |
      | c.body.match("cat")                                | []     |
      | c.body.match("cat", { language: "english" })       | [1, 2] |
      | c.body.match("bla:*", { syntax: "native" })        | [1]    |
      | not(c.body.match("dogs"))                          | [1, 3] |
      | tuple(c.title, c.body).match("mice")               | [1, 3] |

  @requires:textSearch
  Scenario: Rows are sorted by how well they match a parameter
    Given rank is `c.body.matchRank(param("q"))`
    Then `await session.query(c.id, rank.gt(0)).orderBy(rank.desc()).params({ q: "cats" }).all()` is `[[2, true], [1, true], [3, false]]`

  @requires:textSearch
  Scenario: A tsvector is made by the database, read back and searched
    Given page is `await session.getOne(Page, 1)`
    And writes to "pages" are expected
    When I run `await session.query(Page).update({ words: func.to_tsvector("english", c.title).as(t.tsvector()) })`
    Then `page.words` is `"'cat':1"`
    And `await ids(c.words.match("cats", { language: "english" }))` is `[1]`

  @requires:textSearch
  Scenario Outline: A string serves as whatever type a function of the database takes, as in <call>
    Then `await session.query(<call>.as(t.text())).scalar()` is `<value>`

    Examples:
      | call                                                | value             |
      | func.websearch_to_tsquery("english", "Cats")        | "'cat'"           |
      | func.setweight(func.to_tsvector("simple", "a"), "B") | "'a':1B"          |
      | func.jsonb_set('{"a": 1}', "{a}", "2")              | '{"a": 2}'        |
      | func.concat_ws("-", "a", "b")                       | "a-b"             |
      | func.jsonb_build_object("a", "b")                   | '{"a": "b"}'      |
      | func.to_jsonb("a")                                  | '"a"'             |
      | func.int4("12")                                     | "12"              |

  @requires:textSearch
  Scenario: A function that is made after the engine has connected gets a string as text
    Given I run `await session.query(func.now()).one(), await session.commit()`
    And I run `await plainSql("CREATE FUNCTION shown(anyelement) RETURNS text AS 'SELECT $1::text' LANGUAGE sql")`
    Then `await session.query(func.shown("a"), func.shown(literal("b"))).one()` is `["a", "b"]`

  @requires:!textSearch
  Scenario: Text that no index can serve is refused before any SQL, where a search needs one
    When I run `await ids(func.lower(c.body).match("cats"))`
    Then it fails with UnsupportedError
    And no SQL was sent

  Scenario: A search takes text, a string and its own options
    Then `c.id.match("a")` fails with ArgumentError saying "searches text"
    And `c.body.match(untyped(undefined))` fails with ArgumentError saying "a string"
    And `c.words.match("a")` fails with ArgumentError saying "language"
    And `c.body.match("a", untyped({ mode: "x" }))` fails with ArgumentError saying "mode"
