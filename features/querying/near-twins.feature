Feature: Statements that differ in one detail
  An engine compiles each shape of statement once. Two statements that differ in anything but their values have different
  shapes, so each gets its own answer, whichever ran first.

  Background:
    Given the "users" models
    And c is `User.c`
    And a is `Address.c`

  Scenario Outline: Two selects on one engine differ only in <detail>
    Given ids is `select(c.id).orderBy(c.id)`
    And read is `async (statement = untyped(null)) => (await session.execute(statement)).scalars().all()`
    When I run `[await read(<first>), await read(<second>), await read(<first>)]`
    Then the result is `[<one>, <other>, <one>]`

    Examples:
      | detail                    | first                                                                  | one                      | second                                                                                     | other           |
      | a column                  | select(c.id).filter(c.id.eq(1))                                        | [1]                      | select(c.age).filter(c.id.eq(1))                                                           | [30]            |
      | a comparison              | ids.filter(c.age.lt(30))                                               | [2]                      | ids.filter(c.age.le(30))                                                                   | [1, 2]          |
      | an arithmetic operator    | select(c.age.plus(2)).filter(c.id.eq(1))                               | [32]                     | select(c.age.minus(2)).filter(c.id.eq(1))                                                  | [28]            |
      | the order of two operands | ids.filter(c.age.gt(c.id))                                             | [1, 2, 3]                | ids.filter(c.id.gt(c.age))                                                                 | []              |
      | AND and OR                | ids.filter(and(c.id.eq(1), c.age.eq(20)))                              | []                       | ids.filter(or(c.id.eq(1), c.age.eq(20)))                                                   | [1, 2]          |
      | a negated list            | ids.filter(c.id.in([1, 2]))                                            | [1, 2]                   | ids.filter(c.id.notIn([1, 2]))                                                             | [3]             |
      | the length of a list      | ids.filter(c.id.in([1]))                                               | [1]                      | ids.filter(c.id.in([9, 8, 7, 6, 3]))                                                       | [3]             |
      | a value and null          | ids.filter(c.age.ne(30))                                               | [2, 3]                   | ids.filter(c.age.ne(null))                                                                 | [1, 2, 3]       |
      | a direction               | select(c.id).orderBy(c.age.asc())                                      | [2, 1, 3]                | select(c.id).orderBy(c.age.desc())                                                         | [3, 1, 2]       |
      | the place of nulls        | select(c.id).orderBy(func.nullif(c.age, 30).asc().nullsFirst())        | [1, 2, 3]                | select(c.id).orderBy(func.nullif(c.age, 30).asc().nullsLast())                             | [2, 3, 1]       |
      | a limit                   | ids.limit(1)                                                           | [1]                      | ids.limit(2)                                                                               | [1, 2]          |
      | a limit of zero           | ids                                                                    | [1, 2, 3]                | ids.limit(0)                                                                               | []              |
      | an offset                 | ids.offset(1)                                                          | [2, 3]                   | ids.offset(2)                                                                              | [3]             |
      | a limit and an offset     | ids.limit(1)                                                           | [1]                      | ids.offset(1)                                                                              | [2, 3]          |
      | DISTINCT                  | select(a.zip).orderBy(a.zip)                                           | [5000, 5000, 5000, 6000] | select(a.zip).orderBy(a.zip).distinct()                                                    | [5000, 6000]    |
      | DISTINCT in an aggregate  | select(count(a.zip))                                                   | [4]                      | select(count(a.zip, { distinct: true }))                                                   | [2]             |
      | a function                | select(min(c.age))                                                     | [20]                     | select(max(c.age))                                                                         | [40]            |
      | the kind of a join        | select(count()).selectFrom(User).join(c.addresses)                     | [4]                      | select(count()).selectFrom(User).outerJoin(c.addresses)                                    | [5]             |
      | a relationship            | ids.join(c.addresses)                                                  | [1, 2, 2, 2]             | ids.join(c.orders)                                                                         | [1, 2]          |
      | a set operation           | select(c.id).union(select(a.id)).orderBy(c.id)                         | [1, 2, 3, 4]             | select(c.id).intersect(select(a.id)).orderBy(c.id)                                         | [1, 2, 3]       |
      | a window's frame          | select(sum(c.id).over({ orderBy: c.id, rows: [-1, 0] })).orderBy(c.id) | [1, 3, 5]                | select(sum(c.id).over({ orderBy: c.id, rows: [-2, 0] })).orderBy(c.id)                     | [1, 3, 6]       |
      | the offset of lag         | select(func.lag(c.id, 1).over({ orderBy: c.id })).orderBy(c.id)        | [null, 1, 2]             | select(func.lag(c.id, 2).over({ orderBy: c.id })).orderBy(c.id)                            | [null, null, 1] |
      | a value's type            | select(literal(1))                                                     | [1]                      | select(literal(1n))                                                                        | [1n]            |
      | a decimal's scale         | select(literal("1", t.decimal(5, 1)))                                  | ["1.0"]                  | select(literal("1", t.decimal(5, 2)))                                                      | ["1.00"]        |
      | a cast                    | select(cast(c.id, t.text())).filter(c.id.eq(1))                        | ["1"]                    | select(cast(c.id, t.bigint())).filter(c.id.eq(1))                                          | [1n]            |
      | a parameter's name        | ids.filter(c.id.eq(param("x"))).params({ x: 1, y: 2 })                 | [1]                      | ids.filter(c.id.eq(param("y"))).params({ x: 1, y: 2 })                                     | [2]             |
      | a parameter's default     | ids.filter(c.id.eq(param("x", { default: 1 })))                        | [1]                      | ids.filter(c.id.eq(param("x", { default: () => 2 })))                                      | [2]             |
      | a piece of SQL text       | ids.filter(sql`${c.age} > ${25}`)                                      | [1, 3]                   | ids.filter(sql`${c.age} < ${25}`)                                                          | [2]             |
      | a subquery's correlation  | ids.filter(select(a.id).filter(a.userId.eq(c.id)).exists())            | [1, 2]                   | ids.filter(select(a.id).filter(a.userId.eq(c.id)).correlateExcept(User, Address).exists()) | [1, 2, 3]       |

  Scenario: Two selects on one engine differ only in whether they use one value twice
    Given one is `literal(1)`
    When I run:
      """js
      const twice = await session.execute(select(one.plus(one)));
      const apart = await session.execute(select(one.plus(literal(5))));
      return [twice.scalar(), apart.scalar()];
      """
    Then the result is `[2, 6]`

  Scenario Outline: Two selects on one engine differ only in which of <many> values they use again
    Given given is `Array.from({ length: <many> }, (_, i) => literal(i))`
    And last is `async (at = 0) => (await session.execute(select(...given, given[at]))).one().at(-1)`
    Then `[await last(0), await last(<many> - 1), await last(1)]` is `[0, <many> - 1, 1]`

    Examples:
      | many |
      | 15   |
      | 16   |
      | 17   |

  Scenario: Two selects on one engine differ only in which of two aliases they read
    When I run:
      """js
      const [left, right] = [aliased(User), aliased(User)];
      const pairs = session.query(left.c.id, right.c.id).filter(left.c.id.gt(right.c.id));
      return [await pairs.filter(left.c.id.eq(2)).all(), await pairs.filter(right.c.id.eq(2)).all()];
      """
    Then the result is `[[[2, 1]], [[3, 2]]]`

  Scenario: Two selects on one engine differ only in a label, or in the shape of their rows
    When I run:
      """js
      const first = (statement = untyped(null)) => session.execute(statement.filter(c.id.eq(1))).then((rows) => untyped(rows.one()));
      const [x, y] = [await first(select(c.age.label("x"))), await first(select(c.age.label("y")))];
      return [x.$fields, y.$fields, await first(select({ x: c.age }))];
      """
    Then the result is `[["x"], ["y"], { x: 30 }]`

  Scenario: Two selects on one engine differ only in the conversion of a custom type
    When I run:
      """js
      const scaled = (by = 1) => t.custom(t.integer(), { toDatabase: (n) => Number(n) / by, fromDatabase: (n) => n * by });
      const read = (by = 1) => session.query(c.age.as(scaled(by))).filter(c.id.eq(1)).scalar();
      return [await read(10), await read(100)];
      """
    Then the result is `[300, 3000]`

  Scenario: Two selects on one engine differ only in a step of a JSON path
    Given document is `literal({ a: [1, 2], b: { 0: 3 } }, t.json())`
    And read is `(path = untyped([])) => session.query(document.path(...path).as(t.integer())).scalar()`
    Then `[await read(["a", 0]), await read(["a", 1]), await read(["b", "0"])]` is `[1, 2, 3]`

  @requires:lockingReads
  Scenario: A select that locks is not given the SQL of its twin that does not
    Given plain is `select(c.id).filter(c.id.eq(1))`
    When I run:
      """js
      const twins = [plain, plain.withForUpdate(), plain.withForUpdate({ read: true })];
      for (const twin of twins) await session.execute(twin);
      return twins.map((twin) => twin.compile(engine.flavor).sql);
      """
    Then `sent().map(({ sql }) => sql)` is `result`

  Scenario Outline: Two loads on one engine differ only in <detail>
    Given read is `async (option = untyped(null)) => untyped(await newSession().query(User).options(option).filter(c.id.eq(2)).one()).toJSON()`
    When I run `[await read(<first>), await read(<second>)].map((user) => <shown>)`
    Then the result is `<found>`

    Examples:
      | detail                  | first                                       | second                                      | shown                    | found                                               |
      | the deferred column     | defer(c.name)                               | defer(c.age)                                | Object.keys(user)        | [["id", "age", "active"], ["id", "name", "active"]] |
      | defer and loadOnly      | defer(c.name)                               | loadOnly(c.name)                            | Object.keys(user)        | [["id", "age", "active"], ["id", "name"]]           |
      | the joined relationship | joinedLoad(c.addresses)                     | joinedLoad(c.orders)                        | Object.keys(user).at(-1) | ["addresses", "orders"]                             |
      | the loader              | noLoad(c.addresses)                         | joinedLoad(c.addresses)                     | user.addresses.length    | [0, 3]                                              |
      | a load's limit          | selectInLoad(c.addresses).limit(1)          | selectInLoad(c.addresses).limit(2)          | user.addresses.length    | [1, 2]                                              |
      | a criterion's operator  | joinedLoad(c.addresses.and(a.zip.eq(5000))) | joinedLoad(c.addresses.and(a.zip.ne(5000))) | user.addresses.length    | [2, 1]                                              |
      | a filled expression     | withExpression(c.age, c.id.plus(5))         | withExpression(c.age, c.id.times(5))        | user.age                 | [7, 10]                                             |

  Scenario: Two loads on one engine differ only in whether their join is inner
    Given joined is `(innerJoin = false) => newSession().query(User).options(joinedLoad(c.addresses, { innerJoin })).all()`
    Then `[(await joined(false)).length, (await joined(true)).length, (await joined(false)).length]` is `[3, 2, 3]`

  Scenario: A session and its engine run one select of a model, and only the session makes objects
    Given statement is `select(Item).filter(Item.c.id.eq(1))`
    Then `(await engine.execute(statement)).all()` is `[[1, "pen"]]`
    And `(await session.execute(statement)).all()` is `[[await session.get(Item, 1)]]`
    And `(await engine.execute(statement)).all()` is `[[1, "pen"]]`

  Scenario: Two updates on one engine differ only in the column that they set
    When I run:
      """js
      await session.execute(update(Address.table).set({ zip: 1 }).filter(Address.table.c.id.eq(1)));
      await session.execute(update(Address.table).set({ user_id: 3 }).filter(Address.table.c.id.eq(2)));
      """
    Then after commit table "addresses" holds:
      | id | user_id | zip  |
      | 1  | 1       | 1    |
      | 2  | 3       | 5000 |
      | 3  | 2       | 6000 |
      | 4  | 2       | 5000 |

  Scenario: Two inserts on one engine differ only in what they do on a conflict
    Given table "items" also holds:
      | id | name |
      | 3  | pen  |
    And pen is `insert(Item.table).values({ id: 3, name: "nib" })`
    And name is `() => session.query(Item.c.name).filter(Item.c.id.eq(3)).scalar()`
    And writes to "items" are expected
    When I run `session.execute(pen.onConflictDoNothing())`
    Then `await name()` is `"pen"`
    When I run `session.execute(pen.onConflictDoUpdate({ set: (incoming) => ({ name: incoming.name }) }))`
    Then `await name()` is `"nib"`
    And `session.execute(pen)` fails with UniqueViolationError

  Scenario: A query that is run again after its model has gained an attribute selects that too
    Given first is `await newSession().query(Item).filter(Item.c.id.eq(1)).one()`
    When I run `Item.with((own) => ({ twice: columnProperty(own.id.times(2)) }))`
    Then `await newSession().query(Item).filter(Item.c.id.eq(1)).one()` matches `{ twice: 2 }`

  Scenario Outline: Statements keep their own answers in a cache of <size> statements
    Given small is `newEngine({ compiledCacheSize: <size> })`
    When I run:
      """js
      const counts = [];
      for (const limit of [1, 2, 1, 3, 0, 2, 1]) counts.push((await small.execute(select(c.id).limit(limit))).all().length);
      return counts;
      """
    Then the result is `[1, 2, 1, 3, 0, 2, 1]`

    Examples:
      | size |
      | 0    |
      | 1    |
      | 4    |
