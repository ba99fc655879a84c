Feature: A bulk write touches just the rows that its query selects

  With a limit, an offset or a join, the rows are selected and locked first, and then written by key. Address 1 is
  alpha's, and addresses 2, 3 and 4 are beta's. All have the zip 5000 but address 3, which has 6000.

  Background:
    Given the "users" models
    And addresses is `await session.query(Address).orderBy(Address.c.id).all()`

  Scenario Outline: A bulk update changes just the rows that its query selects
    When I run `await session.query(Address).<narrowing>.update({ zip: 1 })`
    Then the result is `<ids>.length`
    And `addresses.filter((each) => each.zip === 1).map((each) => each.id)` is `<ids>`
    And `(await session.query(Address.c.id).filterBy({ zip: 1 }).orderBy(Address.c.id).all()).flat()` is `<ids>`
    And writes to "addresses" are expected

    Examples:
      | narrowing                                                   | ids          |
      | orderBy(Address.c.id.desc()).limit(2)                       | [3, 4]       |
      | filterBy({ zip: 5000 }).orderBy(Address.c.id).slice(1, 2)   | [2]          |
      | orderBy(Address.c.id).offset(3)                             | [4]          |
      | limit(0)                                                    | []           |
      | orderBy(Address.c.zip)                                      | [1, 2, 3, 4] |
      | join(Address.c.user).filter(User.c.name.eq("alpha"))        | [1]          |
      | filter(Address.c.userId.eq(User.c.id), User.c.age.lt(25))   | [2, 3, 4]    |
      | filter(Address.c.user.has(User.c.age.gt(25)))               | [1]          |
      | join(Address.c.user).orderBy(User.c.age, Address.c.id).limit(1) | [2]      |

  Scenario: A bulk delete removes just the rows that its query selects
    When I run `await session.query(Address).join(Address.c.user).filter(User.c.id.eq(2)).orderBy(Address.c.id).limit(2).delete()`
    Then the result is `2`
    And `addresses.map((each) => session.has(each))` is `[true, false, false, true]`
    And after commit table "addresses" holds:
      | id |
      | 1  |
      | 4  |

  Scenario: A row that a join repeats is updated once
    When I run `await session.query(User).join(User.c.addresses).update({ age: User.c.age.plus(1) })`
    Then the result is `2`
    And after commit table "users" holds:
      | id | age |
      | 1  | 31  |
      | 2  | 21  |
      | 3  | 40  |

  Scenario: A value of a bulk update may come from the joined table
    When I run `await session.query(Address).join(Address.c.user).update({ email: User.c.name, zip: User.c.age.dividedBy(3) })`
    Then `addresses[1]` matches `{ email: "beta", zip: 7 }`
    And after commit table "addresses" holds:
      | id | email | zip |
      | 1  | alpha | 10  |
      | 2  | beta  | 7   |
      | 3  | beta  | 7   |
      | 4  | beta  | 7   |

  Scenario: A subquery in a limited bulk update sees the table as it was
    Given Other is `aliased(Address)`
    When I run `await session.query(Address).orderBy(Address.c.id).limit(2).update({ zip: select(sum(Other.c.zip)) })`
    Then `addresses.map((each) => each.zip)` is `[21000, 21000, 6000, 5000]`
    And the writes were:
      | UPDATE | addresses | zip |

  Scenario: A join that offers one row several values is refused
    When I run `await session.query(User).join(User.c.addresses).update({ age: Address.c.zip })`
    Then it fails with InvalidRequestError saying "several different new values"
    And nothing was written

  Scenario: The query of a relationship writes only its members
    Given beta is `await session.getOne(User, 2)`
    When I run `await beta.$query("addresses").filterBy({ zip: 5000 }).delete()`
    Then after commit table "addresses" holds:
      | id |
      | 1  |
      | 3  |

  @requires:rowLocks
  Scenario: Two workers that skip locked rows claim different ones
    Given claim is `(/** @type {Session} */ worker, /** @type {number} */ zip) => worker.query(Address).orderBy(Address.c.id).limit(2).withForUpdate({ skipLocked: true }).update({ zip })`
    And other is `newSession()`
    When I run:
      """js
      await claim(session, 1);
      await claim(other, 2);
      await other.commit();
      """
    Then after commit table "addresses" holds:
      | id | zip |
      | 1  | 1   |
      | 2  | 1   |
      | 3  | 2   |
      | 4  | 2   |

  Scenario Outline: A query whose rows are not plainly those of one model is refused
    When I run `await <query>.delete()`
    Then it fails with InvalidRequestError saying "cannot tell which rows"
    When I run `await <query>.update(untyped({ zip: 1 }))`
    Then it fails with InvalidRequestError saying "cannot tell which rows"
    And no SQL was sent

    Examples:
      | query                                                |
      | session.query(Address).groupBy(Address.c.zip)        |
      | session.query(Address).distinct().limit(1)           |
      | session.query(Address).limit(1).fromSelf()           |
      | session.query(Address).union(session.query(Address)) |
      | session.query(Address, User)                         |
      | session.query(Address.c.id)                          |
      | session.query(aliased(Address))                      |

  Rule: A session's criteria hold for its bulk writes

    Background:
      Given tenant is `newSession({ criteria: [withLoaderCriteria(Address, Address.c.userId.eq(2))] })`
      And hidden is `await tenant.query(Address).withoutCriteria().filterBy({ id: 1 }).one()`
      And shown is `await tenant.getOne(Address, 2)`

    Scenario Outline: A bulk update leaves hidden rows alone, and their objects too
      When I run `await tenant.query(Address).<call>`
      Then `[result, hidden.zip, shown.zip]` is `[3, 5000, 1]`
      When I run `await tenant.commit()`
      Then table "addresses" holds:
        | id | zip  |
        | 1  | 5000 |
        | 2  | 1    |
        | 3  | 1    |
        | 4  | 1    |

      Examples:
        | call                                            |
        | update({ zip: 1 }, { synchronize: "evaluate" }) |
        | update({ zip: 1 }, { synchronize: "fetch" })    |
        | limit(9).update({ zip: 1 })                     |

    Scenario: A bulk delete leaves hidden rows alone, unless its query leaves the criteria out
      When I run `await tenant.query(Address).delete()`
      Then `[result, tenant.has(hidden), tenant.has(shown)]` is `[3, true, false]`
      When I run `await tenant.query(Address).withoutCriteria().delete()`
      Then `[result, tenant.has(hidden)]` is `[1, false]`
      And the writes were:
        | DELETE | addresses |
