Feature: Loader options together
  Options add up. Where two speak of one thing the later wins, and a named relationship wins over "*". Under
  populateExisting an object ends as those options would have loaded it for the first time.

  Background:
    Given the "users" models
    And c is `User.c`
    And a is `Address.c`
    And far is `c.addresses.and(a.zip.eq(6000))`
    And I run:
      """js
      /** The keys that are loaded, with the number of members after that of a list. */
      const loaded = (object = untyped(null)) =>
        Object.entries({ ...object }).map(([key, value]) => (Array.isArray(value) ? `${key}=${value.length}` : key)).sort().join(" ");
      """

  Scenario Outline: The options <options> load the same for a new object and under populateExisting
    Given beta is `session.query(User).filter(c.id.eq(2))`
    And known is `await beta.options(selectInLoad(c.addresses), selectInLoad(c.orders)).one()`
    When fresh is `await beta.withSession(newSession()).options(<options>).one()`
    Then `loaded(fresh)` is `"<loaded>"`
    And <count> statements were sent
    When I run `await beta.options(<options>).populateExisting().one()`
    Then `loaded(known)` is `"<loaded>"`
    And <count> statements were sent

    Examples:
      | options                                                                     | loaded                  | count |
      | defer(c.name), undefer(c.name)                                              | active age id name      | 1     |
      | undefer(c.name), defer(c.name)                                              | active age id           | 1     |
      | defer(c.name), defer(c.age)                                                 | active id               | 1     |
      | loadOnly(c.name), loadOnly(c.age)                                           | age id name             | 1     |
      | loadOnly(c.name), undefer(c.age)                                            | age id name             | 1     |
      | loadOnly(c.name, c.age), defer(c.age)                                       | id name                 | 1     |
      | defer(c.age), loadOnly(c.name, c.age)                                       | age id name             | 1     |
      | loadOnly(c.id), withExpression(c.age, 1)                                    | age id                  | 1     |
      | loadOnly(c.id), joinedLoad(c.addresses), selectInLoad(c.addresses)          | addresses=3 id          | 2     |
      | loadOnly(c.id), selectInLoad(c.addresses), joinedLoad(c.addresses)          | addresses=3 id          | 1     |
      | loadOnly(c.id), joinedLoad(c.addresses), lazyLoad(c.addresses)              | id                      | 1     |
      | loadOnly(c.id), joinedLoad(c.addresses), defaultLoad(c.addresses)           | addresses=3 id          | 1     |
      | loadOnly(c.id), joinedLoad(c.addresses), noLoad(c.addresses)                | addresses=0 id          | 1     |
      | loadOnly(c.id), joinedLoad(c.addresses), joinedLoad(c.orders)               | addresses=3 id orders=1 | 1     |
      | loadOnly(c.id), joinedLoad(c.addresses), noLoad("*")                        | addresses=3 id orders=0 | 1     |
      | loadOnly(c.id), noLoad("*"), lazyLoad("*")                                  | id                      | 1     |
      | loadOnly(c.id), lazyLoad(c.orders), selectInLoad("*")                       | addresses=3 id          | 2     |
      | loadOnly(c.id), selectInLoad(far), joinedLoad(c.addresses)                  | addresses=1 id          | 1     |
      | loadOnly(c.id), subqueryLoad(far), subqueryLoad(c.orders)                   | addresses=1 id orders=1 | 3     |
      | loadOnly(c.id), selectInLoad(c.addresses).limit(2), joinedLoad(c.addresses) | addresses=2 id          | 2     |
      | loadOnly(c.id), selectInLoad(far).as("far")                                 | id                      | 2     |
      | loadOnly(c.id), joinedLoad(far), withLoaderCriteria(Address, a.id.ne(3))    | addresses=0 id          | 1     |

  Scenario Outline: Options for columns hold at their own step of a path under <loader>
    When user is `await session.getOne(User, 1, { options: [defer(c.name), <loader>(c.addresses).loadOnly(a.zip, a.userId)] })`
    Then `[loaded(user), loaded(user.addresses[0])]` is `["active addresses=1 age id", "id userId zip"]`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  Scenario Outline: <loader> loads a reference whose foreign key loadOnly leaves out
    When I run `await session.query(Address).options(loadOnly(a.zip), <loader>(a.user)).orderBy(a.id).all()`
    Then `result.map(({ user }) => user?.id)` is `[1, 2, 2, 2]`
    And <count> statements were sent

    Examples:
      | loader       | count |
      | joinedLoad   | 1     |
      | selectInLoad | 2     |
      | subqueryLoad | 2     |

  Scenario: An inner joined load below an outer one does not drop the parents that have nothing
    When I run `await session.query(User).options(joinedLoad(c.orders).joinedLoad(Order.c.items, { innerJoin: true })).orderBy(c.id).all()`
    Then `result.map(({ orders }) => orders.map(({ items }) => items.length))` is `[[2], [1], []]`

  Scenario Outline: populateExisting renews objects two steps away, by <first> and <second>
    Given pen is `await session.getOne(Item, 1)`
    And I run `session.execute(text("UPDATE items SET name = 'nib'"))`
    And path is `<first>(c.orders).<second>(Order.c.items)`
    When I run `session.query(User).options(path).all()`
    Then `pen.name` is `"pen"`
    When I run `session.query(User).options(path).populateExisting().all()`
    Then `pen.name` is `"nib"`

    Examples:
      | first        | second       |
      | joinedLoad   | selectInLoad |
      | selectInLoad | joinedLoad   |
      | subqueryLoad | subqueryLoad |

  Scenario: populateExisting asks the database for a parent that the session has
    Given user is `await session.getOne(User, 1)`
    And I run `session.execute(text("UPDATE users SET age = 77"))`
    When I run `session.query(Address).options(selectInLoad(a.user)).populateExisting().all()`
    Then `user.age` is `77`

  Scenario Outline: populateExisting keeps what it has just loaded, where a path leads back by <loader>
    Given user is `await session.getOne(User, 2)`
    When I run `session.query(User).options(joinedLoad(c.orders), selectInLoad(c.addresses).<loader>(a.user).loadOnly(c.name)).populateExisting().all()`
    Then `loaded(user)` is `"active addresses=3 age id name orders=1"`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |

  Scenario: populateExisting with no options takes away the criteria that an object's later loads had
    Given user is `await session.getOne(User, 2, { options: [lazyLoad(far)] })`
    When I run `session.getOne(User, 2, { populateExisting: true })`
    Then `(await user.$load("addresses")).length` is `3`

  Scenario: A list that noLoad has emptied under populateExisting keeps its rows, and $load fills it again
    Given user is `await session.getOne(User, 2, { options: [selectInLoad(c.addresses)] })`
    When I run `session.getOne(User, 2, { options: [noLoad(c.addresses)] })`
    Then `user.addresses.length` is `3`
    When I run `session.getOne(User, 2, { options: [noLoad(c.addresses)], populateExisting: true })`
    Then `user.addresses.length` is `0`
    And `(await user.$load("addresses")).length` is `3`
    And nothing was written

  Scenario: Objects that came with different options each load by their own, though they ask at once
    Given alpha is `await session.getOne(User, 1)`
    And beta is `await session.getOne(User, 2, { options: [lazyLoad(far)] })`
    When I run `Promise.all([alpha.$load("addresses"), beta.$load("addresses")])`
    Then `result.map((list) => list.map(({ id }) => id))` is `[[1], [3]]`

  Scenario: An option for an alias does not reach the model beside it
    Given other is `aliased(User)`
    When I run `await session.query(User, other).options(defer(other.c.name)).filter(c.id.eq(1), other.c.id.eq(c.id.plus(1))).one()`
    Then `[loaded(result[0]), loaded(result[1])]` is `["active age id name", "active age id"]`
