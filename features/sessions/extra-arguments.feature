Feature: No argument is dropped

  JavaScript lets a call pass more than a method takes. Alkahest refuses such a call before it does anything, and says
  where the rest belongs. What asks for nothing more is let through: undefined, true for a switch, what forEach adds,
  and whatever a bound method is passed as a callback.

  Background:
    Given the "users" models
    And c is `untyped(User.c)`
    And loose is `untyped(session)`
    And users is `untyped(session.query(User))`

  Scenario Outline: The extra argument of <call> is refused
    When I run `await <call>`
    Then it fails with ArgumentError saying "<advice>"
    And no SQL was sent
    And `session.new` is `[]`

    Examples:
      | call                                                       | advice         |
      | users.distinct(c.age)                                      | distinctOn     |
      | users.distinct(false)                                      | no arguments   |
      | users.limit(2, 1)                                          | offset         |
      | users.filterBy({ id: 1 }, { age: 2 })                      | one object     |
      | users.first({ id: 2 })                                     | filter         |
      | users.count(c.age.gt(25))                                  | filter         |
      | users.get(1, { withForUpdate: true })                      | options        |
      | users.delete({}, c.id.eq(1))                               | one argument   |
      | users.stream({ yieldPer: 1 })                              | yieldPer       |
      | users.populateExisting(false)                              | no arguments   |
      | loose.add(new User(), new User())                          | addAll         |
      | loose.flush([new User()])                                  | all of         |
      | loose.expungeAll([])                                       | expunge()      |
      | c.id.in([1], [2])                                          | one array      |
      | c.id.eq(1, 2)                                              | in(            |
      | c.age.isNull(false)                                        | isNotNull      |
      | c.age.desc({ nulls: "last" })                              | nullsLast      |
      | c.addresses.any({ zip: 1 }, { id: 2 })                     | and()          |
      | untyped(func).lag(c.age, 1, 0)                             | coalesce       |
      | untyped(deleteFrom)(User, c.id.eq(1))                      | filter         |
      | untyped(update)(User, { age: 1 })                          | set()          |
      | untyped(insert(User)).values({ age: 1 }, { age: 2 })       | one array      |
      | untyped(selectInLoad)(c.addresses, c.orders)               | another option |
      | untyped(withLoaderCriteria)(User, c.id.eq(1), c.age.eq(2)) | and()          |
      | untyped(t).text(255)                                       | no size        |
      | untyped(t.text()).nullable(false)                          | do not call    |

  Scenario: A result refuses a count where it would give all its rows, and keeps them
    Given found is `untyped(await session.execute(select(User.c.id)))`
    Then `found.all(2)` fails with ArgumentError saying "fetchMany"
    And `found.all().length` is `3`

  Scenario: Arguments that ask for nothing more are let through
    When I run:
      """js
      const made = [new User({ age: 30 }), new User({ age: 30 })];
      made.forEach(session.add, session);
      new Set(made).forEach(session.expunge, session);
      return users.distinct(true).filterBy({ age: 30 }, undefined).count();
      """
    Then the result is `1`

  Scenario Outline: <mistake> is refused, since it would do nothing
    Then `<code>` fails with AlkahestError saying "<advice>"

    Examples:
      | mistake                        | code                                                                                                               | advice       |
      | A delete cascade on a view     | hasMany(Address, { viewOnly: true, cascade: "delete" })                                                            | viewOnly     |
      | A join condition with no table | User.subclass({ identity: "x", inheritCondition: () => literal(true) })                                            | a table      |
      | A second version               | inspect(registry.model("x", { id: t.integer().primaryKey(), a: t.integer().version(), b: t.integer().version() })) | Keep one     |
      | A flag that is no boolean      | count(User.c.age, { distinct: untyped(1) })                                                                        | true, false  |
      | A source for a table's alias   | untyped(aliased)(User.table, select(User))                                                                         | Only a model |

  Scenario: A bound method serves as any callback
    Given sessions is `scopedSession(engine, { sharedOutside: true })`
    And query is `session.query(User)`
    Then `await Promise.resolve("ready").then(query.count.bind(query))` is `3`
    And `Array.from([1, 2], User.c.id.eq.bind(User.c.id)).length` is `2`
    And `await Promise.resolve("ready").then(sessions.flush.bind(sessions))` is `undefined`
    And `users.distinct.bind(users, c.name)()` fails with ArgumentError saying "distinctOn"

  Scenario: On a view, the cascade "all" means those that write nothing
    Given these models:
      """js
      class Shelf extends registry.model("shelves", {
        id: t.integer().primaryKey(),
        boxes: () => hasMany(Box, { viewOnly: true, cascade: "all" }),
      }) {}
      class Box extends registry.model("boxes", { id: t.integer().primaryKey(), shelf: t.integer().references("shelves.id") }) {}
      """
    And I run `await session.execute(insert(Shelf).values({ id: 1 })), await session.execute(insert(Box).values({ id: 1, shelf: 1 }))`
    And shelf is `await session.getOne(Shelf, 1, { load: { boxes: true } })`
    When I run `session.expunge(shelf)`
    Then `inspect(shelf.boxes[0]).status` is `"detached"`
