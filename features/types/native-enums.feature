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
