Feature: Objects whose keys are partly null
  A class over an outer join, or with a nullable column in its key, has objects whose keys are partly null. They are found,
  refreshed, paged and ranked like any other. A key that is wholly null is no object.

  Background:
    Given the "core" tables
    And I run:
      """js
      const own = new Registry();
      const properties = { id: [users.c.id, addresses.c.userId], addressId: addresses.c.id };
      class Contact extends own.map(users.outerJoin(addresses), { properties }) {}
      class Whole extends own.map(users.outerJoin(addresses), { properties, allowPartialPks: false }) {}
      class Aged extends own.map(users, { primaryKey: ["age", "id"] }) {}
      const keys = (objects = untyped([])) => objects.map((object) => untyped(inspect(object)).identity.join(":"));
      """
    And table "users" also holds:
      | id | name  | age  |
      | 4  | delta | null |

  Scenario: Objects with a null in their key are found by it, and renewed together with others
    Given contacts is `await session.query(Contact).orderBy(Contact.c.id, Contact.c.addressId).all()`
    And I run `session.expireAll()`
    When I run `Promise.all([0, 4].map((i) => contacts[i].$load("name")))`
    Then the result is `["alpha", "gamma"]`
    And 1 statement was sent
    And `contacts[5].name` fails with NotLoadedError
    And `contacts[1].name` fails with NotLoadedError
    And `(await newSession().get(Contact, untyped([4, null]))).name` is `"delta"`
    And `await newSession().get(Contact, untyped([1, null]))` is `null`
    When I run `Promise.all([session.get(Whole, untyped([3, null])), session.get(Contact, untyped([null, null]))])`
    Then the result is `[null, null]`
    And no SQL was sent

  Scenario: Pages and plain queries leave none of them out
    Given I run:
      """js
      const walk = async (query = untyped(null)) => {
        const met = [];
        for (let page = { hasNextPage: true, endCursor: null, items: [] }; page.hasNextPage && met.length < 9; met.push(...page.items))
          page = await query.page({ first: 1, after: page.endCursor });
        return keys(met);
      };
      """
    Then `await walk(session.query(Contact))` is `["1:1", "2:2", "2:3", "2:4", "3:", "4:"]`
    And `await walk(session.query(Aged))` is `["20:2", "30:1", "40:3", ":4"]` in any order
    And `await walk(session.query(Aged).join(items, items.c.id.gt(0)))` is `["20:2", "30:1", "40:3", ":4"]` in any order
    And `(await session.query(Aged).plain().all()).length` is `4`
    And `(await session.query(new Registry().map(users, { primaryKey: ["age", "id"], allowPartialPks: false })).plain().all()).length` is `3`
    And `(await session.query(new Registry().map(addresses, { primaryKey: ["userId"] })).plain().all()).length` is `2`
    And `await walk(session.query(new Registry().map(addresses, { primaryKey: ["userId"] })))` is `["1", "2"]`

  Scenario: A limit for each parent ranks them too
    Given I run:
      """js
      class Holder extends own.map(items, {
        properties: { people: () => hasMany(Aged, { join: (item, user) => untyped(user).id.gt(untyped(item).id), viewOnly: true }) },
      }) {}
      """
    When I run `session.query(Holder).options(selectInLoad(untyped(Holder.c).people).orderBy(Aged.c.id.desc()).limit(2)).all()`
    Then `result.map((holder) => keys(untyped(holder).people))` is `[[":4", "40:3"], [":4", "40:3"]]`
