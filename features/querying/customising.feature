Feature: Looking into a query, and extending it
  A query can be asked what it selects and how it filters, without being run. A subclass of Query adds methods that
  chain like the built-in ones.

  Background:
    Given the "users" models

  @QRY-60
  Scenario: A query's statement prints with placeholders
    When I run `String(session.query(User).filter(User.c.name.eq("secret")).statement)`
    Then the result matches `/^SELECT "users"."id", .* FROM "users" WHERE "users"."name" = \?$/`
    And no SQL was sent

  @QRY-61
  Scenario: A query shows its filters and its session
    Given filtered is `session.query(User).filter(User.c.age.gt(25)).filterBy({ id: 1 })`
    Then `String(select(User.c.id).filter(untyped(filtered.whereClause)))` matches `/WHERE "users"."age" > \? AND "users"."id" = \?$/`
    And `session.query(User).whereClause` is `null`
    And `filtered.session` is `session`

  @QRY-62
  Scenario: A query describes what it selects
    When I run `session.query(User, Address.c.zip, aliased(User, "other")).columnDescriptions`
    Then `result.map(({ name, entity, aliased }) => [name, entity, aliased])` is:
      """js
      [["User", User, false], ["zip", Address, false], ["other", User, true]]
      """

  @QRY-63
  Scenario: A query with no session runs once it is given one
    Given adults is `query(User).filter(User.c.age.gt(25))`
    Then `await adults.all()` fails with InvalidRequestError saying "withSession()"
    And `await adults.withSession(session).count()` is `2`

  Rule: A subclass of Query adds methods

    Background:
      Given I run:
        """js
        class ActiveQuery extends Query {
          active() {
            return this.filter(this.columnDescriptions[0].c.active.eq(true));
          }
        }
        """

    @QRY-69
    Scenario: Every query of a factory's sessions has its query class's method, at any point of a chain
      When I run:
        """js
        const own = sessionFactory(engine, { queryClass: ActiveQuery })();
        const found = [
          await own.query(User).active().filter(User.c.age.eq(30)).all(),
          await own.query(User).filter(User.c.age.eq(30)).active().all(),
          await own.query(User).filter(User.c.age.eq(20)).active().all(),
        ];
        await own.close();
        return found;
        """
      Then the result matches `[[{ id: 1 }], [{ id: 1 }], []]`

    @QRY-70
    Scenario: A query class's method finds the queried model for itself, an alias too
      When I run:
        """js
        const own = new Session(engine, { queryClass: ActiveQuery });
        const counts = [await own.query(User).active().count(), await own.query(aliased(User)).active().count()];
        await own.close();
        return counts;
        """
      Then the result is `[2, 2]`

    @QRY-71
    Scenario: A dynamic relationship has the class that it names, not the session's
      Given these models:
        """js
        class Club extends registry.model("clubs", {
          id: t.integer().primaryKey(),
          plain: () => hasMany(Member, { lazy: "dynamic" }),
          custom: () => hasMany(Member, { lazy: "dynamic", viewOnly: true, queryClass: ActiveQuery }),
        }) {}
        class Member extends registry.model("members", {
          id: t.integer().primaryKey(),
          clubId: t.integer().references("clubs.id"),
          active: t.boolean(),
        }) {}
        """
      And table "clubs" holds:
        | id |
        | 1  |
      And table "members" holds:
        | id | club_id | active |
        | 1  | 1       | true   |
        | 2  | 1       | false  |
      And club is `await newSession({ queryClass: ActiveQuery }).getOne(Club, 1)`
      Then `"active" in club.plain` is `false`
      And `await club.custom.active().count()` is `1`

    Scenario: A class that is no query is refused
      Then `newSession({ queryClass: Map }).query(User)` fails with ArgumentError saying "extends Query"
