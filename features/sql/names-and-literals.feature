Feature: What a statement makes of names and values
  The columns of a subquery get names that differ in more than case. A value that cannot be sent or written is refused
  with the name of what it was meant for.

  Background:
    Given the "printing" tables
    And a is `untyped(new Catalog().table("a", { id, n: t.integer(), s: t.varchar(3) }))`

  Scenario: Labels that differ only in case are told apart
    Then `Object.keys(select(a.c.id.label("Total"), a.c.n.label("total"), a.c.s.label("TOTAL")).subquery().c)` is `["Total", "total_1", "TOTAL_2"]`

  Scenario: Text with a NUL character is never written into DDL
    Then `sqlFor("sqlite", ddl`${sql`${"a\0b"}`}`)` fails with CompileError saying "cannot be written into SQL text"

  Scenario: A refused insert names the call at fault
    Then `untyped(insert)(a, { n: 1 })` fails with ArgumentError saying "insert()"
    And `insert(a).values(untyped(7))` fails with ArgumentError saying "values()"
    And `insert(a).values(untyped({ s: "long" }))` fails with InvalidValueError saying "a.s"

  Scenario: An expression nested too deeply is refused before it can exhaust the stack
    Given nested is `(/** @type {number} */ depth) => Array.from({ length: depth }).reduce((inner) => func.abs(untyped(inner)), a.c.n)`
    Then `sqlFor("sqlite", select(untyped(nested(100))))` matches `/^SELECT (abs\(){100}a\.n/i`
    And `sqlFor("sqlite", select(untyped(nested(20000))))` fails with StatementError saying "more than 256 levels deep"
    And `select(untyped(nested(20000))).join(a.alias("b"), sql`1 = 1`).subquery()` fails with StatementError saying "more than 256 levels deep"

  Scenario: SQLite declares a timestamp in milliseconds as a column of integers
    Then `await creating("sqlite", (catalog) => catalog.table("b", { at: t.timestamp({ storage: "epochMilliseconds" }) }))` matches `[/at EPOCH_MS_INTEGER/]`

  Scenario: SQLite does not number one part of a composite key
    Then `creating("sqlite", (catalog) => catalog.table("b", { id: id.generated(), part: id }))` fails with UnsupportedError saying "b.id is not"

  Scenario: MySQL reads from DUAL only where a condition has no table
    Then `sqlFor("mysql", select(literal(1).label("one")).where(sql`1 = 1`))` matches `/AS one FROM DUAL WHERE/`
    And `sqlFor("mysql", select(a.c.n).where(sql`1 = 1`))` matches `/^SELECT a.n FROM a WHERE/`
