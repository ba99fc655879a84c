Feature: Deferred columns
  A deferred column is left out of queries until it is asked for. Reading it before then throws, and $load fetches it.

  Background:
    Given these models:
      """js
      class Page extends registry.model("pages", {
        id: t.integer().primaryKey(),
        x: t.integer(),
        y: t.integer(),
        body: t.text().deferred(),
        p1: t.text().deferred("photos"),
        p2: t.text().deferred("photos"),
      }) {}
      """
    And table "pages" holds:
      | id | x | y | body  | p1    | p2   |
      | 1  | 2 | 3 | long  | front | back |
      | 2  | 4 | 5 | short | left  | top  |

  @EXP-17
  Scenario: A deferred column loads alone, and once
    When page is `await session.query(Page).filterBy({ id: 1 }).one()`
    Then the SELECT does not contain "body"
    And `page.body` fails with NotLoadedError saying "Page.body is not loaded...$load...undefer"
    When I run `await page.$load("body")`
    Then the result is `"long"`
    And the statements were:
      | SELECT | SELECT pages.id, pages.body FROM |
    When I run `[page.body, await page.$load("body")]`
    Then the result is `["long", "long"]`
    And no SQL was sent

  @EXP-17
  Scenario: Loads that are asked for together share one SELECT
    Given pages is `await session.query(Page).orderBy(Page.c.id).all()`
    When I run `await Promise.all(pages.map((page) => page.$load("body")))`
    Then the result is `["long", "short"]`
    And 1 statement was sent

  @EXP-18
  Scenario: The deferred columns of a group load together
    Given page is `await session.getOne(Page, 1)`
    When I run `await page.$load("p1")`
    Then `[page.p1, page.p2]` is `["front", "back"]`
    And 1 statement was sent
    And `inspect(page).unloaded` is `["body"]`

  @EXP-19
  Scenario: undefer and undeferGroup bring columns into the main SELECT
    When I run `await session.query(Page).filterBy({ id: 1 }).options(undefer(Page.c.body), undeferGroup("photos")).one()`
    Then the result matches `{ body: "long", p1: "front", p2: "back" }`
    And 1 statement was sent

  @EXP-19
  Scenario: undefer fills the gap in an object that is already loaded
    Given page is `await session.getOne(Page, 1)`
    When I run `await session.query(Page).options(undefer(Page.c.body)).all()`
    Then `page.body` is `"long"`

  @EXP-19
  Scenario: A group that the model does not have is refused
    When I run `await session.query(Page).options(undeferGroup("fotos")).all()`
    Then it fails with ArgumentError saying "fotos...photos"
    And no SELECT was sent

  @EXP-20
  Scenario: defer leaves an ordinary column out
    When page is `await session.query(Page).filterBy({ id: 1 }).options(defer(Page.c.y)).one()`
    Then the SELECT does not contain "pages.y"
    And `inspect(page).unloaded` is `["y", "body", "p1", "p2"]`
    And `{ ...page }` is `{ id: 1, x: 2 }`
    And `defer(Page.c.id)` fails with ArgumentError saying "primary key"

  @EXP-21
  Scenario: loadOnly selects the primary key and what it names
    When page is `await session.query(Page).filterBy({ id: 1 }).options(loadOnly(Page.c.x)).one()`
    Then the statements were:
      | SELECT | SELECT pages.id, pages.x FROM |
    And `[page instanceof Page, page.x]` is `[true, 2]`
    When I run `await page.$load("y")`
    Then the result is `3`
    And 1 statement was sent

  @EXP-22
  Scenario: A column can be assigned without being loaded
    Given page is `await session.getOne(Page, 1)`
    When I run:
      """js
      page.body = "new";
      await session.flush();
      """
    Then no SELECT was sent
    And the writes were:
      | UPDATE | pages | body |
    And after commit table "pages" holds:
      | id | body  | p1    |
      | 1  | new   | front |
      | 2  | short | left  |

  @EXP-18 @EXP-22
  Scenario: Loading a group does not overwrite a member that was assigned
    Given session is `newSession({ autoflush: false })`
    And page is `await session.getOne(Page, 1)`
    When I run:
      """js
      page.p2 = "mine";
      await page.$load("p1");
      """
    Then `[page.p1, page.p2]` is `["front", "mine"]`
