Feature: Query expressions
  queryExpression() declares a place on an object, and each query may fill it with an expression of its own.
  The results are still plain objects, not tuples.

  Background:
    Given these models:
      """js
      class Thing extends registry.model("things", {
        id: t.integer().primaryKey(),
        x: t.integer(),
        y: t.integer(),
        ex: queryExpression(t.integer()),
      }) {}
      const sum = withExpression(Thing.c.ex, Thing.c.x.plus(Thing.c.y));
      """
    And table "things" holds:
      | id | x | y |
      | 1  | 2 | 3 |

  @EXP-23
  Scenario: A query expression reads null until a query fills it
    Then `new Thing({ id: 2, x: 0, y: 0 }).ex` is `null`
    And `(await session.getOne(Thing, 1)).ex` is `null`

  @EXP-24
  Scenario: withExpression fills its attribute from the same SELECT
    When I run `await session.query(Thing).options(sum).all()`
    Then `result.map((thing) => [thing instanceof Thing, thing.ex])` is `[[true, 5]]`
    And `JSON.stringify(result)` is `'[{"id":1,"x":2,"y":3,"ex":5}]'`
    And 1 statement was sent

  @EXP-25
  Scenario Outline: A query expression may be <kind>
    Given other is `aliased(Thing)`
    And least is `1`
    When I run `await session.query(Thing).options(withExpression(Thing.c.ex, <expression>)).params({ n: 4 }).one()`
    Then `result.ex` is `<value>`

    Examples:
      | kind                  | expression                                                                                | value |
      | a plain value         | 17                                                                                        | 17    |
      | a literal             | literal(17)                                                                               | 17    |
      | a parameter           | Thing.c.x.times(param("n"))                                                               | 8     |
      | a window function     | count().over()                                                                            | 1     |
      | SQL text              | sql`${Thing.c.x} * ${least} + 40`                                                         | 42    |
      | a correlated subquery | select(other.c.y).filter(other.c.id.eq(Thing.c.id), other.c.x.gt(least)).scalarSubquery() | 3     |

  @EXP-26
  Scenario: A query expression that is loaded stays, unless the query populates existing objects
    Given thing is `await session.query(Thing).options(sum).one()`
    And hundredfold is `session.query(Thing).options(withExpression(Thing.c.ex, Thing.c.x.times(100)))`
    When I run `await hundredfold.one()`
    Then `thing.ex` is `5`
    When I run `await hundredfold.populateExisting().one()`
    Then `thing.ex` is `200`

  @EXP-26
  Scenario: withExpression fills a loaded object whose place is still empty
    Given thing is `await session.getOne(Thing, 1)`
    When I run `await session.query(Thing).options(sum).one()`
    Then `thing.ex` is `5`

  @EXP-27
  Scenario Outline: A query expression's value does not outlast <way>
    Given thing is `await session.query(Thing).options(sum).one()`
    When I run `<code>`
    Then `thing.ex` is `null`

    Examples:
      | way                       | code                                                     |
      | an expiry                 | session.expire(thing)                                    |
      | its own expiry            | session.expire(thing, ["ex"])                            |
      | a refresh                 | await session.refresh(thing)                             |
      | populateExisting          | await session.query(Thing).populateExisting().one()      |
      | the reload after a commit | await session.commit().then(() => session.get(Thing, 1)) |

  @EXP-27
  Scenario: A query expression's value is kept through a commit, and the next query may replace it
    Given thing is `await session.query(Thing).options(sum).one()`
    When I run `await session.commit()`
    Then `thing.ex` is `5`
    When I run `await session.query(Thing).options(withExpression(Thing.c.ex, 9)).one()`
    Then `thing.ex` is `9`

  @EXP-26
  Scenario: Once an object's changes are flushed, the next query computes its query expression anew
    Given query is `session.query(Thing).options(sum)`
    And thing is `await query.one()`
    When I run `thing.x = 10`
    And I run `await query.one()`
    Then `thing.ex` is `13`
    And the writes were:
      | UPDATE | things | x |

  @EXP-28
  Scenario: The target of withExpression must be declared
    Then `withExpression(untyped(Thing.c).nope, 1)` fails with ArgumentError saying "nope"
    And `withExpression(untyped("nope"), 1)` fails with ArgumentError saying "declared attribute"
    And `withExpression(Thing.c.id, 1)` fails with ArgumentError saying "queryExpression()"

  @EXP-29
  Scenario: withExpression can fill an ordinary column too, which is no change to write
    When I run:
      """js
      const thing = await session.query(Thing).options(withExpression(Thing.c.x, 17)).one();
      await session.flush();
      return thing.x;
      """
    Then the result is `17`
    And nothing was written

  @EXP-30
  Scenario: A query expression is no SQL, so a filter on it is refused rather than finding nothing
    When I run `await session.query(Thing).options(sum).filter(Thing.c.ex.gt(1)).all()`
    Then it fails with InvalidRequestError saying "Thing.ex...use that expression"
    And no SELECT was sent

  @EXP-24
  Scenario Outline: withExpression works with <way>
    When I run `await <code>`
    Then `result.ex` is `5`

    Examples:
      | way               | code                                                                             |
      | get               | session.getOne(Thing, 1, { options: [sum] })                                     |
      | a select          | session.execute(select(Thing).options(sum)).then((rows) => rows.scalars().one()) |
      | a stream          | session.query(Thing).options(sum).yieldPer(10).one()                             |
      | a subquery        | session.query(Thing).options(sum).limit(1).fromSelf().one()                      |
      | DISTINCT          | session.query(Thing).options(sum).distinct().one()                               |
      | untracked objects | session.query(Thing).options(sum).untracked().one()                              |

  @EXP-35
  Scenario Outline: Objects of every subclass are filled through <way>
    Given these models:
      """js
      class Person extends registry.model(
        "people",
        { id: t.integer().primaryKey(), kind: t.varchar(20), ex: queryExpression(t.integer()) },
        { discriminator: "kind", identity: "person" },
      ) {}
      class Engineer extends Person.subclass(
        { table: "engineers", identity: "engineer" },
        { id: t.integer().primaryKey().references("people.id"), level: t.integer() },
      ) {}
      registry.add(Engineer);
      const everyone = withPolymorphic(Person, [Engineer]);
      """
    And table "people" holds:
      | id | kind     |
      | 1  | person   |
      | 2  | engineer |
    And table "engineers" holds:
      | id | level |
      | 2  | 7     |
    When I run `await session.query(<from>).options(withExpression(<from>.c.ex, <expression>)).orderBy(<from>.c.id).all()`
    Then `result.map((each) => [each.constructor.name, each.ex])` is `<found>`

    Examples:
      | way             | from     | expression                                   | found                              |
      | the parent      | Person   | Person.c.id.times(10)                        | [["Person", 10], ["Engineer", 20]] |
      | withPolymorphic | everyone | everyone.c.id.times(10)                      | [["Person", 10], ["Engineer", 20]] |
      | the subclass    | Engineer | Person.c.id.times(10).plus(Engineer.c.level) | [["Engineer", 27]]                 |

  @EXP-24
  Scenario: A query that has withExpression can be counted, and can update
    Given query is `session.query(Thing).options(sum)`
    Then `[await query.count(), (await query.one()).ex]` is `[1, 5]`
    When I run `await query.update({ x: 7 })`
    Then `(await query.one()).ex` is `10`
    And the writes were:
      | UPDATE | things | x |

  @EXP-25
  Scenario: A query expression's value has the declared type, on every database
    Given these models:
      """js
      class Report extends registry.model("reports", {
        id: t.integer().primaryKey(),
        flag: queryExpression(t.boolean()),
        big: queryExpression(t.bigint()),
        price: queryExpression(t.decimal(8, 2)),
        at: queryExpression(t.timestamp()),
        note: queryExpression(t.text()),
      }) {}
      """
    And table "reports" holds:
      | id |
      | 1  |
    When I run:
      """js
      const { id, flag, big, price, at, note } = Report.c;
      return session.query(Report).options(
        withExpression(flag, id.eq(1)),
        withExpression(big, 9007199254740993n),
        withExpression(price, "1.50"),
        withExpression(at, new Date(1000)),
        withExpression(note, null),
      ).one();
      """
    Then `{ ...result }` is `{ id: 1, flag: true, big: 9007199254740993n, price: "1.50", at: new Date(1000), note: null }`

  @EXP-30
  Scenario Outline: A query is ordered by the label of its query expression, <way>
    Given table "things" also holds:
      | id | x | y |
      | 2  | 9 | 0 |
      | 3  | 0 | 1 |
    And total is `Thing.c.x.plus(Thing.c.y).label("total")`
    When I run `await session.query(Thing).options(withExpression(Thing.c.ex, total)).orderBy(<key>.desc()).limit(2).all()`
    Then `result.map(({ id, ex }) => [id, ex])` is `[[2, 9], [1, 5]]`
    And 1 statement was sent

    Examples:
      | way            | key          |
      | given itself   | total        |
      | given its name | ref("total") |

  @EXP-30
  Scenario Outline: The label of a query expression orders <what>
    Given table "things" also holds:
      | id | x | y |
      | 2  | 9 | 0 |
    And query is `session.query(Thing).options(withExpression(Thing.c.ex, Thing.c.x.plus(1).label("total")))`
    And key is `ref("total").desc()`
    Then `await <code>` matches `<found>`

    Examples:
      | what                  | code                                         | found                   |
      | distinct rows         | query.distinct().orderBy(key).all()          | [{ ex: 10 }, { ex: 3 }] |
      | a subquery            | query.orderBy(key).limit(1).fromSelf().all() | [{ ex: 10 }]            |
      | a subquery's rows     | query.fromSelf().orderBy(key).all()          | [{ ex: 10 }, { ex: 3 }] |
      | rows that are counted | query.orderBy(key).limit(1).count()          | 1                       |

  @EXP-25
  Scenario Outline: A query expression reads a CTE <way>
    Given table "things" also holds:
      | id | x | y |
      | 2  | 2 | 4 |
      | 3  | 7 | 1 |
    And sums is `select({ x: Thing.c.x, total: func.sum(Thing.c.y) }).filter(Thing.c.y.gt(0)).groupBy(Thing.c.x).cte("sums")`
    When I run `await session.query(Thing)<join>.options(withExpression(Thing.c.ex, <value>)).orderBy(Thing.c.id).all()`
    Then `result.map(({ ex }) => ex)` is `[7, 7, 1]`
    And the statements were:
      | SELECT | WITH sums AS |

    Examples:
      | way                  | join                                | value                                                                |
      | that the query joins | .join(sums, sums.c.x.eq(Thing.c.x)) | sums.c.total                                                         |
      | in a subquery        |                                     | select(sums.c.total).filter(sums.c.x.eq(Thing.c.x)).scalarSubquery() |

  @EXP-29
  Scenario: withExpression leaves a column's unflushed change alone, and that change is what is written
    Given session is `newSession({ autoflush: false })`
    And thing is `await session.getOne(Thing, 1)`
    And I run `thing.x = 40`
    When I run `await session.query(Thing).options(withExpression(Thing.c.x, 17)).one()`
    Then `thing.x` is `40`
    And after commit table "things" holds:
      | id | x  | y |
      | 1  | 40 | 3 |

  @EXP-29
  Scenario Outline: Under populateExisting, withExpression replaces a column's unflushed change, with autoflush <autoflush>
    Given session is `newSession({ autoflush: <autoflush> })`
    And thing is `await session.getOne(Thing, 1)`
    When I run `thing.x = 40`
    And I run `await session.query(Thing).options(withExpression(Thing.c.x, 17)).populateExisting().one()`
    Then `thing.x` is `17`
    And after commit table "things" holds:
      | id | x        |
      | 1  | <stored> |

    Examples:
      | autoflush | stored |
      | true      | 40     |
      | false     | 2      |
