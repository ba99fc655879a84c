@requires:migrations @adapter
Feature: Enums, text and checks keep their meaning through migrations

  A member of an enum is its text, and never its position. Text is kept to the letter, whatever the database's collation
  takes for equal. A check is told from its opposite, however the database respells it.

  Background:
    Given the "migrating" tables
    And I run `await up(engine, { migrations: [first] })`
    And writes to "alkahest_migrations, alkahest_migrations_new, users, posts, sqlite_sequence" are expected
    And I run:
      """js
      const withColumn = (type, fill, ...operations) => ({
        migrations: [
          first,
          next("second", op.addColumn("posts", "v", type, { fill })),
          migration({ name: "third", after: ["second"], operations }),
        ],
      });
      """

  Scenario Outline: Text that differs by <difference> is not taken for <target>
    When I run `await up(engine, withColumn(t.varchar(9), <value>, op.alterColumn("posts", "v", <type>)))`
    Then it fails with MigrationRowsError saying "posts.v ... 2 rows"

    Examples:
      | difference       | target                 | value | type                            |
      | case             | a native enum's member | "A"   | t.enum(["a"], { native: "v" })  |
      | a trailing space | a native enum's member | "a "  | t.enum(["a"], { native: "v" })  |
      | an accent        | an enum's member       | "é"   | t.enum(["e"])                   |
      | a trailing space | a number               | "7 "  | t.integer()                     |

  Scenario Outline: A native enum becomes the number that its member spells, <how>
    When I run `await up(engine, withColumn(t.enum(["20", "10"], { native: "v" }), "20", op.alterColumn("posts", "v", t.integer(), <options>)))`
    Then table "posts" holds:
      | id | v  |
      | 1  | 20 |
      | 2  | 20 |

    Examples:
      | how       | options                                  |
      | by itself | {}                                       |
      | by a cast | { using: (c) => cast(c.v, t.integer()) } |

  Scenario: A query casts a native enum by its member's text
    Given I run:
      """js
      const size = t.enum(["20", "10"], { native: "v" });
      await up(engine, changing(op.addColumn("posts", "v", size, { fill: "20" })));
      const sized = new Catalog().table("posts", { v: size });
      """
    Then `(await engine.execute(select(cast(sized.c.v, t.integer())))).scalars().all()` is `[20, 20]`

  Scenario Outline: An expression gives the members of a native enum that <history>
    When I run:
      """js
      const using = (c) => sql`CASE WHEN ${c.id.eq(1)} THEN 'né' ELSE ${c.v} END`;
      await up(engine, withColumn(<before>, "b", op.alterColumn("posts", "v", t.enum(["né", "b"], { native: "v" }), { using })));
      """
    Then table "posts" holds:
      | id | v  |
      | 1  | né |
      | 2  | b  |

    Examples:
      | history             | before                                |
      | has one renamed     | t.enum(["old", "b"], { native: "v" }) |
      | gains one           | t.enum(["b"], { native: "v" })        |
      | was text until then | t.varchar(9)                          |

  Scenario: An expression fills a new column of a new native enum
    When I run `await up(engine, withColumn(t.enum(["007", "12"], { native: "v" }), (c) => c.title))`
    Then `(await plainSql("SELECT id FROM posts WHERE v = '007'")).length` is `1`

  Scenario Outline: Verify accepts a check with <made>, and baseline does not take it for one with <claimed>
    Given I run:
      """js
      const checking = (condition) => changing(op.addConstraint("users", (c) => check(condition(c), { name: "rule" })));
      await up(engine, checking((c) => <condition>));
      """
    Then `await verify(engine, checking((c) => <condition>))` is `[]`
    Given another connection runs "DROP TABLE alkahest_migrations"
    When I run `await baseline(engine, checking((c) => <other>))`
    Then it fails with MigrationError saying "nothing was recorded"

    Examples:
      | made        | claimed  | condition                      | other                           |
      | LIKE        | NOT LIKE | c.name.like("%_%") | sql`${c.name} NOT LIKE '%_%'` |
      | NOT IN      | IN       | c.age.notIn([5, 6])            | c.age.in([5, 6])                |
      | OR          | AND      | c.age.gt(5).or(c.age.lt(2))     | c.age.gt(5).and(c.age.lt(2))     |
      | IS NOT NULL | IS NULL  | c.name.isNotNull()             | c.name.isNull()                 |
      | a product   | a sum    | c.age.times(2).lt(99)          | c.age.plus(2).lt(99)            |
      | 99 - age    | age - 99 | sql`99 - age <> 7`             | sql`age - 99 <> 7`              |
      | brackets    | none     | sql`(age + 2) * 3 <> 7`        | sql`age + 2 * 3 <> 7`           |
      | age > -5    | age > 5  | c.age.gt(-5)                   | c.age.gt(5)                     |
      | 5 < age     | age < 5  | sql`5 < age`                   | sql`age < 5`                    |
      | lower()     | upper()  | func.lower(c.name).ne("x")     | func.upper(c.name).ne("x")      |

  Scenario: Verify accepts a check in which a boolean column stands as a condition
    Given history is `withColumn(t.boolean(), true, op.addConstraint("posts", (c) => check(sql`${c.v} OR ${c.title} = 'x'`)))`
    When I run `await up(engine, history)`
    Then `await verify(engine, history)` is `[]`

  Scenario: Baseline does not take a column that is computed by a product for one that is computed by a sum
    Given computing is `(formula) => changing(op.addColumn("posts", "v", t.integer().nullable().computed(formula)))`
    And I run `await up(engine, computing(sql`id * 2`))`
    And another connection runs "DROP TABLE alkahest_migrations"
    Then `baseline(engine, computing(sql`id + 2`))` fails with MigrationError saying "posts.v is computed as"
    And `(await baseline(engine, computing(sql`(2 * (id))`))).migrations` is `["first", "second"]`

  Scenario: Verify accepts arithmetic, however the database brackets and casts it
    Given I run:
      """js
      const conditions = (c) => [
        c.age.plus(1).times(c.age.minus(-2)).modulo(7).ne(-1),
        c.age.dividedBy(3).plus(cast(c.age, t.decimal(8, 2)).times("1.5")).ge(c.age.negated()),
        func.coalesce(func.abs(c.age), 0).plus(func.length(c.name.concat("x"))).between(-1, 500),
        caseWhen([[c.age.gt(5), c.age.minus(5)]], 0).times(2).le(func.round(c.age.times(1000))),
        sql`age - (age - 1) + (age + (2 + age)) > -(1) AND age NOT IN (-3, -4) AND NOT (age * -1 > 0.5)`,
        sql`length(trim(name)) * 2 > 0 AND lower(name) >= '' AND -age < +1e3 AND (age IS NULL OR age % 2 < 2)`,
      ];
      const history = changing(...[0, 1, 2, 3, 4, 5].map((at) => op.addConstraint("users", (c) => check(conditions(c)[at]))));
      """
    When I run `await up(engine, history)`
    Then `await verify(engine, history)` is `[]`

  @requires:richConstraints
  Scenario Outline: Baseline does not take a plain <kind> for one with <claimed>
    Given I run:
      """js
      const adding = (options) => changing(op.addConstraint("posts", <kind>(["title"], { name: "k", ...options })));
      await up(engine, adding({}));
      """
    And another connection runs "DROP TABLE alkahest_migrations"
    Then `baseline(engine, adding(<options>))` fails with MigrationError saying "nothing was recorded"

    Examples:
      | kind   | claimed          | options                    |
      | index  | another method   | { using: "brin" }          |
      | index  | more columns     | { include: ["id"] }        |
      | unique | a deferred check | { deferrable: "deferred" } |

  Scenario Outline: A <type> with more digits than four bytes hold does not become a real
    When I run `await up(engine, withColumn(<spec>, <value>, op.alterColumn("posts", "v", t.real())))`
    Then it fails with MigrationRowsError saying "posts.v would not keep its value ... 2 rows"

    Examples:
      | type    | spec             | value         |
      | float   | t.float()        | 0.123456789   |
      | decimal | t.decimal(12, 2) | "12345678.91" |
      | text    | t.varchar(20)    | "0.123456789" |

  Scenario: A float that four bytes hold becomes a real
    When I run `await up(engine, withColumn(t.float(), -8388607, op.alterColumn("posts", "v", t.real())))`
    Then `(await engine.execute(select(new Catalog().table("posts", { v: t.real() })))).scalars().all()` is `[-8388607, -8388607]`

  Scenario: A check is generated anew for a float that becomes a real, since it then compares reals
    Given I run:
      """js
      const constraints = (c) => [check(c.v.ge(0.5))];
      const migrations = [migration({ name: "m", operations: [op.createTable("sizes", { v: t.float() }, { constraints })] })];
      const models = new Catalog();
      models.table("sizes", { v: t.real() }, { constraints });
      """
    When I run `await generate({ name: "next", models, migrations })`
    Then `result.source.match(/op\.\w+|from float to real/g)` is `["from float to real", "op.dropConstraint", "op.alterColumn", "op.addConstraint"]`
