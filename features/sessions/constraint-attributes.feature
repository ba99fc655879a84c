Feature: A constraint's error names the model's attributes

  An IntegrityError has the keys of the attributes that the violated constraint holds for, and their table. They are the
  same on every database, for every way of writing, and whether or not the constraint has a name.

  Background:
    Given these models:
      """js
      class Team extends registry.model("teams", { id: t.integer().primaryKey() }) {}
      class Member extends registry.model(
        "members",
        {
          id: t.integer().primaryKey(),
          email: t.varchar(20).named("E Mail").unique(),
          handle: t.varchar(20).nullable(),
          badge: t.varchar(20).nullable(),
          role: t.enum(["a", "b"]).default("a"),
          teamId: t.integer().named("team_id").nullable().references("teams.id"),
          mentorId: t.integer().named("mentor_id").nullable().references("members.id"),
          seat: t.integer().nullable(),
          age: t.integer().nullable(),
          low: t.integer().nullable(),
          high: t.integer().nullable(),
          score: t.integer().nullable(),
        },
        {
          constraints: (c) => [
            unique([c.teamId, c.seat]),
            unique([c.teamId, c.handle]),
            index([c.badge], { unique: true, name: "one_badge" }),
            check(c.age.ge(0)),
            check(c.low.lt(c.high)),
            check(c.age.lt(c.high)),
            check(c.role.ne(untyped(c.badge))),
            check(c.score.le(10), { name: "at_most_ten" }),
          ],
        },
      ) {}
      """
    And table "teams" holds:
      | id |
      | 1  |
    And table "members" holds:
      | id | E Mail | role | handle | badge | team_id | seat |
      | 1  | a@x    | a    | a      | gold  | 1       | 1    |
      | 2  | b@x    | a    | null   | null  | null    | null |
    And writes to "members, teams" are expected

  Scenario Outline: Every way of writing names the same attributes: <constraint>
    When I run:
      """js
      const values = untyped(<values>);
      const ways = [
        () => (session.add(new Member({ id: 3, email: "c@x", ...values })), session.flush()),
        () => (session.addAll([new Member({ id: 4, email: "d@x" }), new Member({ id: 3, email: "c@x", ...values })]), session.flush()),
        async () => ((await session.getOne(Member, 2)).$set(values), session.flush()),
        () => session.query(Member).filterBy({ id: 2 }).update(values),
        () => engine.execute(insert(Member).values({ id: 3, email: "c@x", ...values }).returning(Member.c.id)),
      ];
      const found = [];
      for (const way of ways.slice(0, engine.dialect.flavor.capabilities.insertReturning ? 5 : 4)) {
        const { code, table, attributes } = await caught(way);
        found.push([code, table, ...attributes].join());
        await session.rollback();
      }
      return [...new Set(found)];
      """
    Then the result is `["<code>_VIOLATION,members,<attributes>"]`

    Examples:
      | constraint                     | values                     | code        | attributes    |
      | a primary key                  | { id: 1 }                  | UNIQUE      | id            |
      | a unique column                | { email: "a@x" }           | UNIQUE      | email         |
      | a key of two columns           | { teamId: 1, seat: 1 }     | UNIQUE      | teamId,seat   |
      | another that starts alike      | { teamId: 1, handle: "a" } | UNIQUE      | teamId,handle |
      | a unique index                 | { badge: "gold" }          | UNIQUE      | badge         |
      | NOT NULL                       | { email: sql`NULL` }       | NOT_NULL    | email         |
      | a check                        | { age: -1 }                | CHECK       | age           |
      | a check of two columns         | { low: 2, high: 1 }        | CHECK       | low,high      |
      | a check that starts as another | { age: 2, high: 1 }        | CHECK       | age,high      |
      | a check that starts at an enum | { role: "b", badge: "b" }  | CHECK       | role,badge    |
      | an enum                        | { role: sql`'c'` }         | CHECK       | role          |
      | a check with a name            | { score: 11 }              | CHECK       | score         |

    @requires:fullCatalog
    Examples:
      | constraint                     | values                     | code        | attributes    |
      | a foreign key                  | { teamId: 9, mentorId: 1 } | FOREIGN_KEY | teamId        |
      | a foreign key to its own table | { teamId: 1, mentorId: 9 } | FOREIGN_KEY | mentorId      |

  Scenario: A row that is still referred to has no attribute at fault
    When I run `await session.query(Team).delete()`
    Then it fails with ForeignKeyViolationError
    And `[error.attributes, error.table]` is `[[], undefined]`

  Scenario: Checks still hold after one has failed
    Given add is `(age) => engine.execute(insert(Member).values({ id: 3, email: "c@x", age }))`
    When I run `[await caught(() => add(-1)), await caught(() => add(-1))].map(({ attributes }) => attributes)`
    Then the result is `[["age"], ["age"]]`
    And `await session.query(Member).count()` is `2`

  @requires:concurrentReaders @requires:fullCatalog
  Scenario: A failed write leaves nothing behind, and foreign keys are still checked at once
    Given connection is `await connect()`
    When I run `await caught(() => connection.execute(insert(Member).values([{ id: 3, email: "c", teamId: 1 }, { id: 4, email: "d", teamId: 9 }])))`
    Then `result.attributes` is `["teamId"]`
    And `await session.query(Member).count()` is `2`

  @requires:fullCatalog
  Scenario: A class that calls a column otherwise than its table gives its own key
    Given these tables:
      """js
      const tags = catalog.table("tags", { id: t.integer().primaryKey(), tag_name: t.varchar(10).unique() });
      class Tag {}
      registry.map(Tag, tags, { properties: { name: tags.c.tag_name } });
      """
    And writes to "tags" are expected
    When I run `session.addAll([1, 2].map((id) => Object.assign(new Tag(), { id, name: "x" }))), await session.flush()`
    Then it fails with UniqueViolationError
    And `error.attributes` is `["name"]`

  @requires:transactionalDdl @requires:deferrableForeignKeys
  Rule: A deferred foreign key is named as any other, though it may fail only at the commit

    Background:
      Given these models:
        """js
        const later = (name) => t.integer().named(name).nullable().references("teams.id", { deferrable: "deferred" });
        class Match extends registry.model("matches", { id: t.integer().primaryKey(), homeId: later("home"), awayId: later("away") }) {}
        """
      And writes to "matches" are expected

    Scenario: A failed commit never blames a deferred key that is sound
      When I run `session.addAll([new Match({ id: 1, homeId: 1, awayId: 9 }), new Team({ id: 2 })]), await session.commit()`
      Then it fails with ForeignKeyViolationError
      And `error.attributes.filter((/** @type {string} */ key) => key !== "awayId")` is `[]`
      And table "matches" is empty

    @requires:explainedCommits
    Scenario: A deferred key that refers to no row is named, whatever was written last
      When I run:
        """js
        session.add(new Match({ id: 1, homeId: 1, awayId: 9 }));
        await session.flush();
        session.add(new Team({ id: 2 }));
        await session.commit();
        """
      Then it fails with ForeignKeyViolationError
      And `[error.table, error.attributes]` is `["matches", ["awayId"]]`
      And table "matches" is empty

    Scenario: A row that a deferred key still refers to has no attribute at fault
      Given I run `session.addAll([new Team({ id: 2 }), new Match({ id: 1, homeId: 2 })]), await session.commit()`
      When I run `await session.query(Team).filterBy({ id: 2 }).delete(), await session.commit()`
      Then it fails with ForeignKeyViolationError
      And `[error.table, error.attributes]` is `[undefined, []]`
