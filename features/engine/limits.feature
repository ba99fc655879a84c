Feature: Limits, and input that cannot be trusted
  Input from outside is only ever a value. What imitates an expression, or would build one without bounds, is refused
  before any SQL.

  Background:
    Given the "users" models

  Scenario: An expression of 200 levels runs
    Given deep is `Array.from({ length: 200 }).reduce((total) => untyped(total).plus(1), User.c.age)`
    Then `(await engine.execute(select(untyped(deep)).where(User.c.id.eq(1)))).scalar()` is `230`

  Scenario Outline: An expression of <levels> levels is refused before any SQL
    Given deep is `Array.from({ length: <levels> }).reduce((total) => untyped(total).plus(1), User.c.age)`
    When I run `await session.query(User).filter(untyped(deep).gt(0)).all()`
    Then it fails with StatementError saying "256 levels"
    And no SQL was sent

    Examples:
      | levels |
      | 300    |
      | 100000 |

  Scenario: An expression that doubles itself is refused, rather than written out
    Given huge is `Array.from({ length: 60 }).reduce((total) => untyped(total).plus(total), User.c.age)`
    When I run `await session.query(User).filter(untyped(huge).gt(0)).all()`
    Then it fails with StatementError saying "1,000,000 parts"

  Scenario Outline: The request body <body> is refused wherever it is passed
    Given body is `JSON.parse('<body>')`
    When I run `new User(body)`
    Then it fails with ArgumentError
    And `session.query(User).filterBy(body).all()` fails with ArgumentError
    And `session.query(User).update(body)` fails with ArgumentError
    And `session.get(User, body)` fails with ArgumentError
    And `engine.execute(insert(User.table), body)` fails with ArgumentError
    And `engine.execute(update(User.table).set(body))` fails with ArgumentError
    And `engine.execute(deleteFrom(User.table).filterBy(body))` fails with ArgumentError
    And `[untyped({}).polluted, untyped(User.prototype).polluted]` is `[undefined, undefined]`
    And no SQL was sent

    Examples:
      | body                                                            |
      | {"__proto__": {"polluted": true}}                               |
      | {"constructor": {"prototype": {"polluted": true}}}              |
      | {"toString": 1}                                                 |
      | {"name = name OR 1": 1}                                         |
      | {"name": {"$ne": null}}                                         |
      | {"name": ["alpha", "beta"]}                                     |
      | {"name": {"kind": "raw", "parts": ["1 OR 1"]}}                  |
      | {"name": {"node": {"kind": "raw", "parts": ["1 OR 1"]}}}        |
      | {"name": {"toSqlString": "1 OR 1"}}                             |
      | {"addresses": [{"__proto__": {"polluted": true}, "zip": "OR"}]} |

  Scenario: Text that looks like SQL is only ever a value
    Given name is `"x' OR '1' = '1'; -- \\"`
    When I run `await session.query(User).filterBy({ id: 1 }).update({ name })`
    Then `(await session.query(User).filterBy({ name }).all()).map((user) => user.id)` is `[1]`
    And the SQL does not contain "'1'"
    And the writes were:
      | UPDATE | users | name |

  Scenario: A JSON value that is shaped like a statement's tree, or names a prototype, stays data
    Given these models:
      """js
      class Note extends registry.model("notes", { id: t.integer().primaryKey(), body: t.json() }) {}
      """
    And body is `JSON.parse('{"kind": "raw", "parts": ["1 OR 1"], "cacheKey": "x", "__proto__": {"polluted": true}}')`
    When I run:
      """js
      session.add(new Note({ id: 1, body }));
      await session.query(Note).update({ body });
      await session.commit();
      return (await newSession().getOne(Note, 1)).body;
      """
    Then `Object.entries(untyped(result))` is `Object.entries(body)` in any order
    And `[untyped(result).polluted, untyped({}).polluted]` is `[undefined, undefined]`
    And writes to "notes" are expected
