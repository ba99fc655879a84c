Feature: Native enums

  With `native`, an enum is the database's own: a named type, or a type of the column, or else text with a check. It
  serves wherever an enum that is text does.

  Background:
    Given these models:
      """js
      const mood = t.enum(["sad", "it's ok", "glad"], { native: "mood" });
      class Day extends registry.model("days", {
        id: t.integer().primaryKey(), mood: mood.serverDefault("sad"), moods: t.array(mood).nullable(), note: t.text().nullable(),
      }) {}
      const { c } = Day;
      """
    And table "days" holds:
      | id | mood    | moods           | note |
      | 1  | it's ok | ["sad", "glad"] | glad |
      | 2  | glad    | ["it's ok"]     | glad |

  @adapter
  Scenario Outline: A native enum serves in <criterion>
    Then `(await session.query(c.id).filter(<criterion>).all()).flat()` is `<found>`

    Examples:
      | criterion                                  | found |
      | c.mood.eq("it's ok")                       | [1]   |
      | c.mood.in(["glad", "sad"])                 | [2]   |
      | c.mood.startsWith("it")                    | [1]   |
      | func.upper(c.mood).eq("GLAD")              | [2]   |
      | c.mood.concat("!").eq("glad!")             | [2]   |
      | c.note.eq(c.mood)                          | [2]   |
      | func.coalesce(c.mood, "sad").eq("glad")    | [2]   |
      | c.moods.eq(["sad", "glad"])                | [1]   |

  Scenario: Comparisons of a native enum agree with the order that it sorts in
    Given table "days" also holds:
      | id | mood | moods | note |
      | 3  | sad  | null  | null |
    And moods is `async (criterion = c.id.gt(0)) => (await session.query(c.mood).filter(criterion).orderBy(c.mood).all()).flat()`
    And sorted is `await moods()`
    Then `await moods(c.mood.gt(sorted[0]))` is `sorted.slice(1)`
    And `await moods(c.mood.lt(sorted[2]))` is `sorted.slice(0, 2)`
    And `await moods(c.mood.between(sorted[1], sorted[2]))` is `sorted.slice(1)`
    And `await moods(tuple(c.mood, c.id).gt([sorted[0], 9]))` is `sorted.slice(1)`
    And `await session.query(min(c.mood), max(c.mood)).one()` is `[sorted[0], sorted[2]]`
    And `await session.query(max(c.mood).filter(c.mood.ne(sorted[2]))).scalar()` is `sorted[1]`
    And `await session.query(max(c.mood).over({})).limit(1).scalar()` is `sorted[2]`
    And `await session.query(max(c.mood)).filter(c.id.gt(9)).scalar()` is `null`
    And `await session.query(c.mood).groupBy(c.mood).having(c.mood.gt(sorted[1])).all()` is `[[sorted[2]]]`
    And `await session.query(c.mood).groupBy(c.mood).having(max(c.mood).gt(sorted[1])).all()` is `[[sorted[2]]]`

  @requires:containment
  Scenario: An array of a native enum is looked inside
    Then `await session.query(c.id).filter(c.moods.contains("glad"), c.moods.any((each) => each.ne(c.mood))).all()` is `[[1]]`

  Scenario: A native enum is set from text, and in a batch
    Given writes to "days" are expected
    When I run:
      """js
      await session.query(Day).filter(c.id.eq(1)).update({ mood: untyped(c.note) });
      const days = Array.from({ length: 20 }, (_, i) => new Day({ id: i + 3, moods: [] }));
      session.addAll(days);
      await session.flush();
      for (const day of days) Object.assign(day, { mood: day.id % 2 ? "glad" : "it's ok", moods: [day.mood] });
      """
    Then `await session.query(Day).filter(c.mood.eq("glad")).count()` is `12`
    And `await session.query(Day).filter(c.moods.eq(["sad"])).count()` is `20`

  Scenario: The database keeps a stranger out of a native enum
    Then `plainSql("UPDATE days SET mood = 'odd'")` fails with Error
