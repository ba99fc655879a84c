Feature: Getting a query's results
  A query runs when its results are asked for: all of them, one, a count or a stream. A method that promises one result
  fails when there are more.

  Background:
    Given the "users" models

  @QRY-27
  Scenario: first gives the first object or null, with a limit
    When I run `await session.query(User).orderBy(User.c.age).first()`
    Then `result?.name` is `"beta"`
    And the SQL contains "LIMIT 1"
    And `await session.query(User).filterBy({ name: "nobody" }).first()` is `null`

  @QRY-28
  Scenario: one counts objects, not rows
    When I run `await session.query(User).join(User.c.addresses).filter(User.c.id.eq(2)).one()`
    Then `result.name` is `"beta"`
    And the SQL does not contain "LIMIT"

  @QRY-29
  Scenario: one refuses none and several
    Then `await session.query(User).filterBy({ id: 9 }).one()` fails with NoResultError
    And `await session.query(User).one()` fails with MultipleResultsError

  @QRY-30
  Scenario: oneOrNone refuses only several
    Then `await session.query(User).filterBy({ id: 9 }).oneOrNone()` is `null`
    And `(await session.query(User).filterBy({ id: 1 }).oneOrNone())?.name` is `"alpha"`
    And `await session.query(User).oneOrNone()` fails with MultipleResultsError

  @QRY-31
  Scenario: scalar gives the only value
    Then `await session.query(User.c.name).filterBy({ id: 1 }).scalar()` is `"alpha"`
    And `await session.query(User.c.name).filterBy({ id: 9 }).scalar()` is `null`
    And `await session.query(User.c.name).scalar()` fails with MultipleResultsError

  @QRY-32
  Scenario: count is one SELECT over the query
    When I run `await session.query(User).filter(User.c.age.gt(25)).count()`
    Then the result is `2`
    And the statements were:
      | SELECT | count(*) ... FROM (SELECT ... WHERE users.age > ? |

  @QRY-33
  Scenario: count counts rows
    Then `await session.query(User).limit(2).count()` is `2`
    And `await session.query(User).join(User.c.addresses).count()` is `4`
    And `await session.query(User).join(User.c.addresses).distinct().count()` is `2`
    And `await session.query(User, Address).join(User.c.addresses).count()` is `4`

  @QRY-34
  Scenario: A query has no length
    When I run `untyped(session.query(User)).length`
    Then it fails with InvalidRequestError saying "count()"
    And no SQL was sent

  @QRY-36
  Scenario: get asks the session first
    When I run `[await session.query(User).get(1), await session.query(User).get(1), await session.get(User, 1)]`
    Then `result[0]?.name` is `"alpha"`
    And the result is `[result[0], result[0], result[0]]`
    And 1 statement was sent
    And `await session.query(User).get(9)` is `null`

  @QRY-37
  Scenario: get refuses a query whose clauses it would ignore
    Then `await session.query(User).filter(User.c.age.gt(25)).get(1)` fails with InvalidRequestError saying "filter"
    And `await session.query(User, Address).get(1)` fails with InvalidRequestError saying "one model"

  @QRY-52
  Scenario: SQL text gives objects, and runs as it is
    When I run `await session.query(User).fromStatement(text("select * from users where age > :age order by id")).params({ age: 25 }).all()`
    Then the result is `[await session.get(User, 1), await session.get(User, 3)]`
    And `result.map((user) => user.active)` is `[true, true]`
    And the statements were:
      | SELECT | select * from users where age > ? order by id |

  @QRY-53
  Scenario: A built select gives objects
    When I run `await session.query(User).fromStatement(select(User.table).orderBy(User.c.age.desc()).limit(1)).one()`
    Then the result is `await session.get(User, 3)`

  @QRY-54
  Scenario: A statement must hold the primary key, and may lack the rest
    Then `await session.query(User).fromStatement(text("select name from users")).all()` fails with NoSuchColumnError saying "User.id"
    When I run `await session.query(User).fromStatement(text("select name, id from users where id = 1")).one()`
    Then `result.name` is `"alpha"`
    And `result.age` fails with NotLoadedError
    And `await result.$load("age")` is `30`

  @QRY-55
  Scenario Outline: A result that is at hand gives objects
    Given rows is `await (await session.connection()).execute(<statement>)`
    When I run `await session.query(User).instances(rows)`
    Then the result lists:
      | id | name  | active |
      | 1  | alpha | true   |
      | 2  | beta  | false  |
      | 3  | gamma | true   |
    And `result[0]` is `await session.get(User, 1)`
    And no SQL was sent

    Examples:
      | statement                               |
      | select(User.table).orderBy(User.c.id)   |
      | text("select * from users order by id") |

  @QRY-75
  Scenario: yieldPer makes objects a chunk at a time
    When I run:
      """js
      let made = 0;
      User.on("load", () => made++);
      const seen = [];
      for await (const user of session.query(User).orderBy(User.c.id).yieldPer(2)) seen.push([user.id, made]);
      return seen;
      """
    Then the result is `[[1, 2], [2, 2], [3, 3]]`

  @QRY-76
  Scenario Outline: A stream refuses the loaders that need all the rows
    When I run `await session.query(User).options(<loader>(User.c.addresses)).yieldPer(2).stream()`
    Then it fails with InvalidRequestError saying "selectInLoad()"
    And no SELECT was sent

    Examples:
      | loader       |
      | joinedLoad   |
      | subqueryLoad |

  @QRY-76
  Scenario: A stream loads whole lists by selectIn
    When I run:
      """js
      const sizes = [];
      const users = session.query(User).options(selectInLoad(User.c.addresses)).orderBy(User.c.id).yieldPer(2);
      for await (const user of users) sizes.push(user.addresses.length);
      return sizes;
      """
    Then the result is `[1, 3, 0]`

  Scenario: Streamed objects are the session's, and their changes are saved
    When I run:
      """js
      const streamed = [];
      for await (const user of session.query(User).orderBy(User.c.id).yieldPer(2)) {
        user.age = user.id;
        streamed.push(user);
      }
      """
    Then `await session.get(User, 1)` is `streamed[0]`
    And after commit table "users" holds:
      | id | age |
      | 1  | 1   |
      | 2  | 2   |
      | 3  | 3   |

  Scenario: Leaving a stream early frees the session
    When I run:
      """js
      for await (const user of session.query(User).orderBy(User.c.id).yieldPer(1)) if (user.id === 1) break;
      return await session.query(Address).count();
      """
    Then the result is `4`

  Scenario: Tuples and shapes stream as they list
    Given names is `session.query({ id: User.c.id, name: User.c.name }).orderBy(User.c.id)`
    Then `await (await names.yieldPer(2).stream()).all()` is `await names.all()`
    And `(await (await session.query(User, User.c.age).orderBy(User.c.id).stream()).first())?.age` is `30`
