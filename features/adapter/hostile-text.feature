@adapter
Feature: Text that looks like SQL
  Text stays text. Quotes, backslashes, comments and placeholders inside a value never become part of a statement.

  Scenario Outline: <what> in a value is only text
    Given the "samples" tables
    And table "samples" holds:
      | id | body  |
      | 1  | other |
    And value is `<value>`
    When I run `await engine.execute(insert(samples).values({ id: 2, body: value, whole: 7 }))`
    Then `(await engine.execute(select(c.id, c.body, c.whole).where(c.body.eq(value)))).all()` is `[[2, value, 7]]`
    And `(await engine.execute(select(c.id).where(c.body.in([value, ...Array.from({ length: 600 }, String)])))).all()` is `[[2]]`
    And the writes were:
      | INSERT | samples |

    Examples:
      | what                       | value                         |
      | A single quote             | "' OR '1'='1"                 |
      | A double quote             | '" OR ""="'                   |
      | A backtick                 | "\\x60a\\x60"                 |
      | A second statement         | "'); DELETE FROM samples; --" |
      | A backslash at the end     | "a\\\\"                       |
      | A backslash before a quote | "\\\\' OR 1=1 -- "            |
      | An escape sequence         | "\\\\n\\\\0\\\\x41\\\\u0041"  |
      | A comment                  | "/* a */ -- b # c"            |
      | A question mark            | "? ?? ?1"                     |
      | A numbered placeholder     | "$1 $2 $$"                    |
      | A named placeholder        | ":id @id %s"                  |
      | A replacement pattern      | "$& $' $0"                    |
      | An array literal           | '{a,"b",NULL}'                |
      | A control character        | "\\x1a\\x01\\x7f"             |

  Scenario Outline: <what> is escaped where a value must be written into DDL
    Given value is `<value>`
    And these tables:
      """js
      const notes = catalog.table("notes", { id: t.integer().primaryKey(), body: t.varchar(50).serverDefault(value) });
      """
    When I run `await engine.execute(insert(notes).values({ id: 1 }))`
    Then `(await engine.execute(select(notes.c.body))).scalar()` is `value`
    And the writes were:
      | INSERT | notes | id |

    Examples:
      | what          | value         |
      | A quote       | "it's'); --"  |
      | A backslash   | "a\\\\'b\\\\" |
      | A placeholder | "? $1 :a"     |

  Scenario: A placeholder inside a quoted string or a comment of SQL text is not one
    When I run `(await engine.execute(text("SELECT '? $1 :a' AS kept, /* ? $2 :b */ :c AS given"), { c: "x" })).one()`
    Then the result is `["? $1 :a", "x"]`

  Scenario: A second statement in SQL text is refused, and neither runs
    Given the "core" tables
    When I run `await engine.execute(text("DELETE FROM order_items WHERE item_id = :id; DELETE FROM order_items"), { id: 1 })`
    Then it fails with DatabaseError
    And table "order_items" holds:
      | order_id | item_id |
      | 1        | 1       |
      | 1        | 2       |
      | 2        | 2       |

  Scenario: Text with a NUL is kept whole or refused, and never cut short
    Given the "samples" tables
    And writes to "samples" are expected
    When I run:
      """js
      return engine.execute(insert(samples).values({ id: 1, body: "a\0b" })).then(
        async () => (await engine.execute(select(c.body))).scalar(),
        (failure) => (failure instanceof InvalidValueError || failure instanceof DataError ? "refused" : Promise.reject(failure)),
      );
      """
    Then the result matches `/^(a\0b|refused)$/`
