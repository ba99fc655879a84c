Feature: A setting that cannot take effect is warned of

  A declaration whose settings contradict each other, or whose flag is no boolean, is accepted with a warning that names
  the fix.

  Scenario Outline: The warning of a setting that cannot take effect names the mistake: <mistake>
    When I run `new Catalog().table("t", { a: <column> }, { constraints: [<constraint>] })`
    Then a warning says "<text>"

    Examples:
      | mistake                          | column                                                        | constraint                           | text              |
      | a default on a computed column   | t.integer().computed(literal(1)).default(2)                   |                                      | t.a is computed() |
      | a default on a generated column  | t.integer().primaryKey().generated().serverDefault(2)         |                                      | serverDefault()   |
      | a deferred key column            | t.integer().primaryKey().deferred()                           |                                      | Remove deferred() |
      | a deferred column in a key       | t.integer().deferred()                                        | primaryKey(["a"])                    | Remove deferred() |
      | a number for unique              | t.integer()                                                   | index(["a"], { unique: untyped(1) }) | unique takes true |
      | text for timezone                | t.timestamp({ timezone: untyped("UTC") })                     |                                      | timezone takes    |
      | text for a reference's flag      | t.integer().references("u.id", { inDefaultSchema: untyped("no") }) |                                 | inDefaultSchema   |
