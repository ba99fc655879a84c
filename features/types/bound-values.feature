Feature: A bound value keeps its own kind
  A database does not take a bound value for something else, whatever it looks like and whatever the same statement was
  given before.

  Scenario Outline: A time that reads like a date stays a time, in <place>
    Given the "samples" tables
    And I run `await engine.execute(insert(samples).values({ id: 1 }))`
    Then `(await engine.execute(select(<expression>).where(c.id.eq(1)))).scalar()` is `"10:11:12"`

    Examples:
      | place          | expression                           |
      | a literal      | literal("10:11:12", t.time())        |
      | a function     | func.coalesce(c.clock, "10:11:12")   |
      | a cast of text | cast(literal("10:11:12"), t.time())  |

  Scenario: Times that read like dates are saved by a batch
    Given these models:
      """js
      class Alarm extends registry.model("alarms", { id: t.integer().primaryKey(), clock: t.time() }) {}
      """
    And alarms is `[1, 2].map((id) => session.add(new Alarm({ id, clock: "23:59:59" })))`
    And I run `await session.flush()`
    When I run `alarms[0].clock = "10:11:12"; alarms[1].clock = "11:00:00"`
    Then after commit table "alarms" holds:
      | id | clock    |
      | 1  | 10:11:12 |
      | 2  | 11:00:00 |

  Scenario: Text stays text in a statement that has been given a number
    Given the "samples" tables
    And writes to "samples" are expected
    And connection is `await connect()`
    When I run:
      """js
      for (const [id, name] of [[1, 7], [2, "007"], [3, 7], [4, "1.50"]])
        await connection.execute(sql`INSERT INTO samples (id, name) VALUES (${id}, ${name})`);
      """
    Then `(await connection.execute(select(c.name).where(c.id.in([2, 4])).orderBy(c.id))).scalars().all()` is `["007", "1.50"]`
