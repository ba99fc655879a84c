Feature: Sorting long values
  A sort looks past a long start that its keys share, and wide rows sort as narrow ones do.

  Background:
    Given the "samples" tables
    And I run:
      """js
      const start = "é".repeat(2000);
      const rows = ["c", "a", "d", "b"].map((end, i) => ({ id: i + 1, body: start + end, bytes: new TextEncoder().encode(start + end) }));
      await engine.execute(insert(samples), rows);
      """

  Scenario Outline: Keys that share a long start are in order, when sorted by <what>
    Then `(await engine.execute(<statement>)).scalars().all()` is `<ids>`

    Examples:
      | what                          | statement                                                       | ids          |
      | selected text                 | select(c.id, c.body).orderBy(c.body)                            | [2, 4, 1, 3] |
      | text that is not selected     | select(c.id).orderBy(c.body.desc())                             | [3, 1, 4, 2] |
      | bytes                         | select(c.id).orderBy(c.bytes)                                   | [2, 4, 1, 3] |
      | text, for the first row alone | select(c.id).orderBy(c.body).limit(1)                           | [2]          |
      | a function of text            | select(c.id).orderBy(func.lower(c.body)).limit(2).offset(1)     | [4, 1]       |
      | a later key                   | select(c.id).orderBy(c.name, c.body, c.id)                      | [2, 4, 1, 3] |
      | the key of groups             | select(func.min(c.id)).groupBy(c.body).orderBy(c.body)          | [2, 4, 1, 3] |
      | a window                      | select(func.rowNumber().over({ orderBy: c.body })).orderBy(c.id) | [3, 1, 4, 2] |

  Scenario: A sort key that is not selected stays out of the rows
    Then `(await engine.execute(select(c.id).orderBy(c.body).limit(2))).all()` is `[[2], [4]]`

  Scenario: Rows with a large document can be sorted
    Given I run `await engine.execute(update(samples).set({ doc: { text: "x".repeat(400_000) } }))`
    Then `(await engine.execute(select(c.id, c.doc).orderBy(c.body))).scalars().all()` is `[2, 4, 1, 3]`
