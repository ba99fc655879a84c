Feature: Common table expressions
  A statement that reads a CTE gets the WITH clause for it, once and in the order of need. A recursive CTE runs until
  it finds no more rows.

  Background:
    Given the "core" tables
    And counts is `select(addresses.c.userId, count().label("n")).where(addresses.c.zip.eq(5000)).groupBy(addresses.c.userId).cte("counts")`

  @adapter
  Scenario: A select that reads a CTE gets its WITH clause, and the binds stay in order
    When I run `(await engine.execute(select(users.c.name.concat("!")).join(counts, counts.c.userId.eq(users.c.id)).where(counts.c.n.gt(1)))).all()`
    Then the result is `[["beta!"]]`
    And the SQL contains "WITH counts AS (SELECT"

  Scenario: A CTE that is read twice, and by another CTE, is written once and first
    Given most is `select(max(counts.c.n).label("n")).cte("most")`
    When I run `(await engine.execute(select(counts.c.userId).selectFrom(most).join(counts, counts.c.n.eq(most.c.n)))).all()`
    Then the result is `[[2]]`
    And the SQL contains "WITH counts AS (...), most AS (...) SELECT"
    And `sent()[0].parameters` is `[5000]`

  Scenario: Two different CTEs of one name are refused
    Given other is `select(users.c.id).cte("counts")`
    Then `engine.execute(select(other.c.id).where(other.c.id.eq(counts.c.userId)))` fails with CompileError saying "both named"

  @adapter
  Scenario: A CTE serves an INSERT, an UPDATE and a DELETE
    When I run:
      """js
      const crowded = select(counts.c.userId).where(counts.c.n.gt(1));
      await engine.execute(insert(orders).fromSelect(["id", "userId"], select(counts.c.n.plus(10), counts.c.userId)));
      await engine.execute(update(users).set({ age: 0 }).where(users.c.id.in(crowded)));
      await engine.execute(deleteFrom(addresses).where(addresses.c.userId.in(crowded)));
      """
    Then table "orders" holds:
      | id | user_id |
      | 1  | 1       |
      | 2  | 2       |
      | 11 | 1       |
      | 12 | 2       |
    And table "users" holds:
      | id | age |
      | 1  | 30  |
      | 2  | 0   |
      | 3  | 40  |
    And table "addresses" holds:
      | id |
      | 1  |

  @adapter
  Scenario: A recursive CTE is not cut short after a thousand steps
    Given numbers is `select(literal(1).label("n")).cte("numbers").recursive((self) => select(self.c.n.plus(1)).where(self.c.n.lt(2500)))`
    Then `(await engine.execute(select(count(), max(numbers.c.n)))).one()` is `[2500, 2500]`

  @adapter
  Scenario: Text and numbers may grow past the type of a recursive CTE's first row
    When I run:
      """js
      const start = select({ step: users.c.id, path: users.c.name, size: users.c.age }).where(users.c.id.eq(1));
      const walk = start.cte("walk").recursive(({ c }) =>
        select(c.step.plus(1), c.path.concat("/0123456789"), c.size.times(10)).where(c.step.lt(11)));
      return (await engine.execute(select(walk.c.path, walk.c.size).where(walk.c.step.eq(11)))).one();
      """
    Then the result is `["alpha" + "/0123456789".repeat(10), 300_000_000_000]`

  Scenario: With distinct, a recursion through a cycle ends
    Given these tables:
      """js
      const links = catalog.table("links", { source: t.integer().primaryKey(), target: t.integer() });
      """
    And table "links" holds:
      | source | target |
      | 1      | 2      |
      | 2      | 3      |
      | 3      | 1      |
      | 8      | 9      |
    When I run:
      """js
      const reached = select(links.c.target).where(links.c.source.eq(1)).cte("reached")
        .recursive((self) => select(links.c.target).join(self, self.c.target.eq(links.c.source)), { distinct: true });
      return (await engine.execute(select(reached))).scalars().all();
      """
    Then the result is `[1, 2, 3]` in any order
