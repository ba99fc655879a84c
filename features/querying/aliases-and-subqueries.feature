Feature: Aliases and subqueries of models
  A model can be read from an alias, a subquery, a union or a CTE. The objects that come back are the session's
  ordinary ones.

  Background:
    Given the "users" models
    And ids is `async (query) => (await query.all()).map((each) => each.id)`

  @QRY-57
  Scenario: A model is read from a subquery, and gives its ordinary objects
    Given older is `aliased(User, select(User).filter(User.c.age.gt(25)).subquery())`
    When I run `await session.query(older).orderBy(older.c.id).all()`
    Then the result is `[await session.get(User, 1), await session.get(User, 3)]`
    And 1 statement was sent

  @QRY-58
  Scenario: After fromSelf, a filter applies outside the limit
    Then `await ids(session.query(User).orderBy(User.c.age).limit(2).fromSelf().filter(User.c.age.gt(25)))` is `[1]`

  Scenario: After fromSelf, joins and loads go on from the subquery
    When I run `await session.query(User).orderBy(User.c.age).limit(1).fromSelf().join(User.c.orders).options(joinedLoad(User.c.addresses)).all()`
    Then the result matches `[{ id: 2, addresses: [{ id: 2 }, { id: 3 }, { id: 4 }] }]`

  @QRY-59
  Scenario: fromSelf of one column leaves the mapped joined loads behind
    Given these models:
      """js
      class Team extends registry.model("teams", {
        id: t.integer().primaryKey(),
        name: t.varchar(20),
        players: () => hasMany(Player, { lazy: "joined" }),
      }) {}
      class Player extends registry.model("players", { id: t.integer().primaryKey(), teamId: t.integer().references("teams.id") }) {}
      """
    And table "teams" holds:
      | id | name |
      | 1  | red  |
    When I run `await session.query(Team).fromSelf(Team.c.name).all()`
    Then the result is `[["red"]]`
    And the SQL does not contain "JOIN"

  Scenario Outline: A set operation of queries gives objects, and can be built on
    Given young is `session.query(User).filter(User.c.age.lt(35))`
    And active is `session.query(User).filterBy({ active: true })`
    Then `await ids(young.<operation>(active).orderBy(User.c.id.desc()))` is `<ids>`
    And `await young.<operation>(active).filter(User.c.id.gt(1)).count()` is `<others>`

    Examples:
      | operation | ids       | others |
      | union     | [3, 2, 1] | 2      |
      | unionAll  | [3, 2, 1] | 2      |
      | intersect | [1]       | 0      |
      | except    | [2]       | 1      |

  Scenario: A model is read from a recursive CTE
    When I run:
      """js
      const next = aliased(User);
      const chain = select(User).filterBy({ id: 2 }).cte("chain")
        .recursive((found) => select(next).join(found, next.c.id.eq(found.c.id.plus(1))));
      const reached = aliased(User, chain);
      return await ids(session.query(reached).orderBy(reached.c.id));
      """
    Then the result is `[2, 3]`

  @QRY-64
  Scenario: A model is paired with an alias of itself
    Given other is `aliased(User)`
    When I run `await session.query(User, other).filter(User.c.id.gt(other.c.id)).orderBy(User.c.id, other.c.id).all()`
    Then `result.map(([a, b]) => [a.id, b.id])` is `[[2, 1], [3, 1], [3, 2]]`
    And `result[0][0]` is `result[2][1]`
    And `result[0][1]` is `await session.get(User, 1)`

  @QRY-65
  Scenario: A row names its objects after the class and the alias
    Given other is `aliased(User, "other")`
    When I run `await session.query(User, other).filter(User.c.id.eq(2), other.c.id.eq(User.c.id.minus(1))).one()`
    Then `[result.User, result.other]` is `[await session.get(User, 2), await session.get(User, 1)]`

  @QRY-66
  Scenario: An alias of a table or a select gives values
    Given table is `aliased(User.table)`
    And names is `aliased(select(User.c.name).filter(User.c.id.eq(1)))`
    Then `await session.query(table).filter(table.c.id.eq(1)).all()` is `[[1, "alpha", 30, true]]`
    And `await session.query(names).all()` is `[["alpha"]]`

  @QRY-68
  Scenario: adaptOnNames matches a subquery's columns by name
    Given totals is `select(Address.c.userId, sum(Address.c.zip).label("zip")).groupBy(Address.c.userId).subquery()`
    And byName is `aliased(Address, totals, { adaptOnNames: true })`
    And byOrigin is `aliased(Address, totals)`
    Then `await session.query(byName.c.zip).orderBy(byName.c.userId).all()` is `[[5000], [16000]]`
    And `byOrigin.c.zip` fails with NoSuchColumnError saying "adaptOnNames"
