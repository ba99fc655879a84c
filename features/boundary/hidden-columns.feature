Feature: Hidden columns

  A column that is hidden() is loaded, read, assigned, filtered on and saved like any other. It is absent from all that
  shows an object as a whole: JSON, spread, Object.keys and console.log, at every depth, however it got its value.

  Background:
    Given these models:
      """js
      class Team extends registry.model("teams", {
        id: t.integer().primaryKey(),
        members: () => hasMany(Account, { inverse: "team" }),
      }) {}
      class Account extends registry.model(
        "accounts",
        {
          id: t.integer().primaryKey(),
          kind: t.varchar(10),
          name: t.varchar(20),
          password: t.varchar(50).hidden(),
          token: t.varchar(50).hidden().serverDefault("secret-token"),
          codes: t.array(t.text()).nullable().hidden().deferred(),
          teamId: t.integer().nullable().references("teams.id"),
          team: () => belongsTo(Team, { inverse: "members", nullable: true }),
        },
        { discriminator: "kind", identity: "plain" },
      ) {}
      class Admin extends Account.subclass({ identity: "admin" }, { pin: t.varchar(20).nullable().hidden() }) {}
      class Robot extends Account.subclass({ identity: "robot", table: "robots" }, { apiKey: t.varchar(20).hidden() }) {}
      registry.add(Admin, Robot);
      const { inspect: show } = process.getBuiltinModule("node:util");
      const leaks = (object) =>
        /secret/.test(
          [
            JSON.stringify(object),
            JSON.stringify({ ...object }),
            show(object, { depth: null }),
            show(object, { depth: null, customInspect: false }),
            show(Object.entries(object), { depth: null }),
          ].join(),
        );
      """
    And table "teams" holds:
      | id |
      | 1  |
    And table "accounts" holds:
      | id | kind  | name | password | token     | codes           | pin        | teamId |
      | 1  | plain | ann  | secret-1 | secret-t1 | ["secret-code"] | null       | 1      |
      | 2  | admin | bob  | secret-2 | secret-t2 | null            | secret-pin | 1      |
      | 3  | robot | cog  | secret-3 | secret-t3 | null            | null       | 1      |
    And table "robots" holds:
      | id | apiKey     |
      | 3  | secret-key |

  Scenario: A loaded object can read a hidden column, and does not show it
    Given ann is `await session.getOne(Account, 1)`
    Then `ann.password` is `"secret-1"`
    And `{ ...ann }` is `{ id: 1, kind: "plain", name: "ann", teamId: 1 }`
    And `ann.toJSON()` is `{ id: 1, kind: "plain", name: "ann", teamId: 1 }`
    And `show(ann)` is `"Account { id: 1, kind: 'plain', name: 'ann', teamId: 1 }"`
    And `[ann instanceof Account, ann.constructor === Account]` is `[true, true]`

  Scenario Outline: Hidden columns of related objects and of subclasses are left out under <load>
    Given team is `await session.query(Team).options(<load>(Team.c.members)).one()`
    Then `team.members.map((each) => untyped(each).pin ?? untyped(each).apiKey ?? each.password)` is `["secret-1", "secret-pin", "secret-key"]` in any order
    And `[team, ...team.members].some(leaks)` is `false`

    Examples:
      | load         |
      | selectInLoad |
      | joinedLoad   |

  Scenario: A new object hides what it was given and what the database gave it
    When I run:
      """js
      const dee = session.add(new Account({ id: 4, name: "dee", password: "secret-4" }));
      const before = leaks(dee);
      await session.flush();
      """
    Then `[before, leaks(dee), dee.token]` is `[false, false, "secret-token"]`
    And after commit table "accounts" holds:
      | id | password |
      | 1  | secret-1 |
      | 2  | secret-2 |
      | 3  | secret-3 |
      | 4  | secret-4 |

  Scenario: A hidden column is saved when it is assigned or changed in place
    Given ann is `await session.getOne(Account, 1)`
    When I run:
      """js
      (await ann.$load("codes")).push("secret-more");
      ann.password = "secret-new";
      await session.flush();
      """
    Then the writes were:
      | UPDATE | accounts | password, codes |
    And `leaks(ann)` is `false`

  Scenario: A column stays hidden through expiry, a refresh and a bulk update
    Given ann is `await session.getOne(Account, 1)`
    And writes to "accounts" are expected
    When I run:
      """js
      session.expire(ann);
      await session.refresh(ann);
      const refreshed = [ann.password, leaks(ann)];
      await session.query(Account).filterBy({ password: "secret-1" }).update({ password: "secret-bulk" });
      """
    Then `refreshed` is `["secret-1", false]`
    And `[ann.password, leaks(ann)]` is `["secret-bulk", false]`

  Scenario: A rollback gives a new object its hidden value back, so that it can be added again
    Given writes to "accounts" are expected
    When I run:
      """js
      const dee = session.add(new Account({ id: 4, name: "dee", password: "secret-4" }));
      await session.flush();
      dee.password = "secret-later";
      await session.rollback();
      """
    Then `[dee.password, dee.token, leaks(dee)]` is `["secret-4", null, false]`

  Scenario: A $set that is refused leaves a hidden column as it was
    Given ann is `await session.getOne(Account, 1)`
    Then `ann.$set({ password: "secret-new", name: untyped(7) })` fails with InvalidValueError
    And `[ann.password, leaks(ann)]` is `["secret-1", false]`
    When I run `await session.flush()`
    Then nothing was written

  Scenario: An object that changes class hides the columns of its new class
    Given ann is `await session.getOne(Account, 1)`
    When I run:
      """js
      ann.kind = "admin";
      untyped(ann).pin = "secret-pin";
      """
    Then `[ann instanceof Admin, untyped(ann).pin, leaks(ann)]` is `[true, "secret-pin", false]`

  Scenario: A hidden column can be selected by name
    Then `await session.query(Account.c.password).filter(Account.c.id.eq(1)).scalar()` is `"secret-1"`

  Scenario: A plain class and a model of a subquery hide the column too
    Given these models:
      """js
      const keys = registry.catalog.table("api_keys", { id: t.integer().primaryKey(), value: t.text().hidden() });
      const Key = registry.map(class Key {}, keys);
      const View = registry.map(select(keys).subquery(), { primaryKey: ["id"] });
      """
    And table "api_keys" holds:
      | id | value    |
      | 1  | secret-k |
    When I run `[await session.getOne(Key, 1), await session.getOne(View, 1)]`
    Then `result.map((each) => [each.value, { ...each }, leaks(each)])` is `Array(2).fill(["secret-k", { id: 1 }, false])`

  Scenario: Classes that share a column must agree on hiding it
    Then `Account.subclass({ identity: "guest" }, { pin: t.varchar(20) })` fails with MappingError saying "Hide it in both"
