@adapter
Feature: LIKE and its escapes
  A pattern means the same on every database. Only % and _ are wildcards, and nothing escapes them unless an escape
  character is given.

  Background:
    Given the "samples" tables
    And table "samples" holds:
      | id | name    | whole | uuid                                 | mood |
      | 1  | 50% off | 120   | f47ac10b-58cc-4372-a567-0e02b2c3d479 | glad |
      | 2  | 500 off | 21    | null                                 | sad  |
      | 3  | a_b     | null  | null                                 | null |
      | 4  | axb     | null  | null                                 | null |
      | 5  | a/b     | null  | null                                 | null |
      | 6  | a\\b    | null  | null                                 | null |
      | 7  | Up[x]   | null  | null                                 | null |
      | 8  | null    | null  | null                                 | null |

  Scenario Outline: In LIKE, <rule>
    When I run `(await engine.execute(select(c.id).where(<condition>).orderBy(c.id))).scalars().all()`
    Then the result is `<ids>`

    Examples:
      | rule                                        | condition                                  | ids          |
      | a percent sign matches any text             | c.name.like("50%off")                      | [1, 2]       |
      | an underscore matches one character         | c.name.like("a_b")                         | [3, 4, 5, 6] |
      | an escaped percent sign is literal          | c.name.contains("0%")                      | [1]          |
      | an escaped underscore is literal            | c.name.startsWith("a_")                    | [3]          |
      | a slash is literal                          | c.name.like("a/b")                         | [5]          |
      | a backslash is literal, and escapes nothing | c.name.like("a\\\\_")                      | [6]          |
      | a backslash can be searched for             | c.name.endsWith("\\\\b")                   | [6]          |
      | square brackets are literal                 | c.name.like("Up[x]")                       | [7]          |
      | the caller may choose the escape character  | c.name.like("a!_b", { escape: "!" })       | [3]          |
      | the escape character may be a backslash     | c.name.like("%\\\\%%", { escape: "\\\\" }) | [1]          |
      | ilike ignores case                          | c.name.ilike("uP%")                        | [7]          |
      | a negation leaves null out                  | c.name.like("a%").not()                    | [1, 2, 7]    |
      | the pattern may be a column                 | literal("a/b").like(c.name)                | [3, 5]       |
      | a number is matched as text                 | c.whole.like("12%")                        | [1]          |
      | a UUID is matched as text                   | c.uuid.startsWith("f47ac10b-")             | [1]          |
      | an enum is matched as text                  | c.mood.endsWith("lad")                     | [1]          |
