Feature: Criteria of a nested statement
  Criteria given to a subquery or to a later arm of a union hold there and in what it contains, and nowhere outside it. Those
  of the statement around it hold there too, once.

  Background:
    Given the "users" models
    And I run:
      """js
      const active = withLoaderCriteria(User, (c) => c.active.eq(true));
      const young = withLoaderCriteria(User, (c) => c.age.lt(35));
      const userIds = select(User.c.id);
      const addresses = session.query(Address).orderBy(Address.c.id);
      const ids = (/** @type {any[]} */ all) => all.map((each) => each.id);
      """

  Scenario: A subquery keeps its own criteria inside a query of models
    Then `ids(await addresses.where(Address.c.userId.in(userIds.options(active))).all())` is `[1]`
    And `ids(await addresses.where(Address.c.userId.in(userIds)).all())` is `[1, 2, 3, 4]`
    And `ids(await session.query(User).where(User.c.id.notIn(userIds.options(active))).all())` is `[2]`
    And `ids(await session.query(User).where(User.c.id.in(userIds.options(active))).options(young).all())` is `[1]`

  Scenario: Criteria that a query and its subquery share are written once in each
    When I run `session.query(Address).where(Address.c.userId.in(userIds.options(young))).options(young).all()`
    Then the SQL contains "users.age < ?"
    And the SQL does not contain "users.age < ? ... users.age < ?"

  Scenario: A nested statement keeps its criteria on a connection
    Given link is `await session.connection()`
    And found is `async (/** @type {any} */ statement) => (await link.execute(statement)).scalars().all()`
    Then `await found(select(Address.c.id).where(Address.c.userId.in(userIds.options(active))))` is `[1]`
    And `await found(userIds.unionAll(userIds.options(young)))` is `[1, 2, 3, 1, 2]` in any order

  Scenario: The criteria of a write on a connection hold in its target and its subqueries
    When I run `(await session.connection()).execute(update(User).set({ name: "seen" }).options(active))`
    And I run `(await session.connection()).execute(update(Address).set({ zip: 1 }).where(Address.c.userId.in(userIds)).options(active))`
    Then after commit table "users" holds:
      | id | name |
      | 1  | seen |
      | 2  | beta |
      | 3  | seen |
    And table "addresses" holds:
      | id | zip  |
      | 1  | 1    |
      | 2  | 5000 |
      | 3  | 6000 |
      | 4  | 5000 |

  Scenario: Criteria that do not bear on a get leave it to the identity map
    Given session is `newSession({ criteria: [active] })`
    And user is `await session.getOne(User, 2, { withoutCriteria: true })`
    And address is `await session.getOne(Address, 1)`
    When I run `[await session.get(User, 2, { withoutCriteria: true }), await session.get(Address, 1)]`
    Then the result is `[user, address]`
    And no SQL was sent
