Feature: Column defaults
  A column that a write leaves out gets its default: from the library if it is a value, a function or an expression,
  and from the database if it is a server default. A value that is given always wins.

  Background:
    Given these tables:
      """js
      let calls = 0;
      const things = catalog.table("things", {
        id: t.integer().primaryKey(),
        constant: t.integer().nullable().default(5),
        counted: t.integer().nullable().default(() => ++calls),
        computed: t.varchar(10).nullable().default(func.upper("abc")),
        served: t.integer().serverDefault(9),
        touched: t.integer().nullable().onUpdate(7),
      });
      """

  @SQL-25
  Scenario: Each kind of default is applied, and a function once for each row
    When I run:
      """js
      await engine.execute(insert(things).values({ id: 1 }));
      await engine.execute(insert(things), [{ id: 2 }, { id: 3 }]);
      """
    Then table "things" holds:
      | id | constant | counted | computed |
      | 1  | 5        | 1       | ABC      |
      | 2  | 5        | 2       | ABC      |
      | 3  | 5        | 3       | ABC      |

  @SQL-25
  Scenario: A value that is given, even null, overrides the default
    When I run `await engine.execute(insert(things).values([{ id: 1, constant: null, counted: 40, computed: null }, { id: 2 }]))`
    Then table "things" holds:
      | id | constant | counted | computed |
      | 1  | null     | 40      | null     |
      | 2  | 5        | 1       | ABC      |

  @SQL-26
  Scenario: A column with a server default is left out of the INSERT
    When I run `await engine.execute(insert(things).values({ id: 1 }))`
    Then the writes were:
      | INSERT | things | id, constant, counted, computed |
    And `await plainSql("SELECT served FROM things")` is `[[9]]`

  @SQL-26
  Scenario: An object reads its server default after the flush
    Given these models:
      """js
      class Gadget extends registry.model("gadgets", { id: t.integer().primaryKey(), served: t.integer().serverDefault(9) }) {}
      """
    And gadget is `new Gadget({ id: 1 })`
    When I run `session.add(gadget)`
    Then `gadget.served` is `null`
    When I run `await session.flush()`
    Then `gadget.served` is `9`
    And the writes were:
      | INSERT | gadgets | id |

  @SQL-27
  Scenario: An on-update default is set along with another column, unless it is given
    Given I run `await engine.execute(insert(things), [{ id: 1 }, { id: 2 }, { id: 3 }])`
    When I run:
      """js
      await engine.execute(update(things).set({ constant: 6 }).where(things.c.id.eq(1)));
      await engine.execute(update(things).set({ touched: 8 }).where(things.c.id.eq(2)));
      """
    Then table "things" holds:
      | id | constant | touched |
      | 1  | 6        | 7       |
      | 2  | 5        | 8       |
      | 3  | 5        | null    |

  @SQL-28
  Scenario Outline: The default of "<column>" is run on its own
    When I run `(await engine.execute(select(untyped(things.c.<column>.default)))).scalar()`
    Then the result is `<value>`
    And the statements were:
      | SELECT | <sql> |

    Examples:
      | column   | value | sql      |
      | constant | 5     | SELECT   |
      | counted  | 1     | SELECT   |
      | computed | "ABC" | upper(?) |

  Scenario Outline: The database's clock is the server default of a timestamp with <options>
    Given these tables:
      """js
      const logs = catalog.table("logs", { id: t.integer().primaryKey(), at: t.timestamp(<options>).serverDefault(func.now()) });
      """
    And I run `await engine.execute(insert(logs).values({ id: 1 }))`
    When I run `(await engine.execute(select(logs.c.at))).scalarOne()`
    Then `Math.abs(result.getTime() - Date.now()) < 600_000` is `true`
    And `(await engine.execute(select(logs.c.id).where(logs.c.at.eq(result)))).all()` is `[[1]]`

    Examples:
      | options                          |
      | {}                               |
      | { timezone: true }               |
      | { storage: "epochMilliseconds" } |
