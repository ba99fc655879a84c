Feature: Lists of values

  `values(types, rows)` makes rows that the program has into something to select from or to join. Its values are checked
  and bound as those of a table's columns are.

  Background:
    Given the "users" models
    And types is `{ name: t.varchar(20), bonus: t.decimal(5, 2).nullable() }`

  @adapter
  Scenario: A list is joined to a model, and again with other values
    Given I run:
      """js
      const paid = (rows) => {
        const list = values(types, rows);
        return session.query(User.c.id, list.c.bonus).join(list, list.c.name.eq(User.c.name)).orderBy(User.c.id).all();
      };
      """
    Then `await paid([{ name: "beta", bonus: null }, { name: "x", bonus: "1" }])` is `[[2, null]]`
    And `await paid([{ name: "gamma", bonus: "10.5" }, { name: "alpha", bonus: "100.25" }])` is `[[1, "100.25"], [3, "10.50"]]`
    And `await paid([{ name: "alpha", bonus: "1" }])` is `[[1, "1.00"]]`
    And `await paid([])` is `[]`

  @adapter
  Scenario: Each type of value reads back from a list as it was given
    Given I run:
      """js
      const kinds = {
        n: t.integer(), big: t.bigint(), ratio: t.float(), flag: t.boolean(), day: t.date(), at: t.timestamp(),
        bytes: t.binary(), doc: t.json(), tags: t.array(t.text()), note: t.text(),
      };
      const rows = [1, 2].map((n) => ({
        n, big: 9007199254740993n, ratio: n / 3, flag: n === 1, day: "2024-02-29", at: new Date(n),
        bytes: Uint8Array.of(255, n), doc: { n }, tags: ["a"], note: "é🙂".repeat(n * n),
      }));
      const list = values(kinds, rows, "list");
      """
    Then `(await engine.execute(select({ ...list.c }).orderBy(list.c.n))).all()` is `rows`

  Scenario: A list may be longer than a chain of unions can be
    Given list is `values({ n: t.integer() }, Array.from({ length: 2000 }, (_, n) => ({ n })))`
    Then `(await engine.execute(select(count(), max(list.c.n)))).one()` is `[2000, 1999]`

  Scenario: A bulk update takes each row's value from a list
    Given list is `values({ id: t.integer(), age: t.integer() }, [{ id: 1, age: 7 }, { id: 3, age: 9 }])`
    And age is `select(list.c.age).where(list.c.id.eq(User.c.id)).scalarSubquery()`
    When I run `await session.query(User).filter(User.c.id.in(select(list.c.id))).update({ age })`
    Then after commit table "users" holds:
      | id | age |
      | 1  | 7   |
      | 2  | 20  |
      | 3  | 9   |

  Scenario: A row must fit the columns of its list
    Then `values(types, untyped([{ name: "a" }]))` fails with InvalidValueError saying "bonus"
    And `values(types, untyped([{ name: "a", bonus: null, age: 1 }]))` fails with ArgumentError saying "age"
    And `values(types, [{ name: "a", bonus: "0.001" }])` fails with InvalidValueError saying "decimal places"
    And `values(types, untyped([["a", null]]))` fails with ArgumentError saying "an object"
