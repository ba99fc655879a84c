Feature: A refused call changes nothing

  A call that takes several things either takes them all or none, so that a later flush cannot write half of it.

  Background:
    Given the "users" models
    And alpha is `await session.query(User).options(selectInLoad(User.c.addresses)).filterBy({ id: 1 }).one()`
    And theirs is `await session.query(Address).options(joinedLoad(Address.c.user)).filterBy({ id: 2 }).one()`
    And foreign is `newSession().add(new Address())`

  Scenario Outline: After <call> is refused, a flush writes nothing
    Given I run `User.validates("orders", () => { throw new ArgumentError("no"); })`
    Then `<code>` fails with AlkahestError
    When I run `await session.flush()`
    Then nothing was written
    And `[alpha.name, alpha.addresses.length, theirs.user.id]` is `["alpha", 1, 2]`

    Examples:
      | call                             | code                                                                      |
      | a $set with a bad column         | alpha.$set({ name: "x", age: untyped("old") })                            |
      | a $set with a bad relationship   | theirs.$set({ zip: 1, user: untyped(1) })                                 |
      | a $set with a list and a bad one | alpha.$set({ name: "x", addresses: [theirs], orders: [untyped(theirs)] }) |
      | a constructor with a bad list    | new User({ addresses: [theirs], orders: [untyped(theirs)] })              |
      | an $add with a bad member        | alpha.$add("addresses", theirs, untyped(1))                               |
      | an $add to an unloaded list      | theirs.user.$add("addresses", alpha.addresses[0], foreign)                |
      | a $remove with a bad member      | alpha.$remove("addresses", alpha.addresses[0], untyped(1))                |
      | an addAll with a foreign object  | session.addAll([new User(), foreign])                                     |

  Scenario: A refused $set keeps the changes that were made before it
    Given I run `alpha.name = "kept"`
    And I run `await caught(() => alpha.$set({ name: "lost", active: false, age: untyped("old") }))`
    When I run `await session.flush()`
    Then the writes were:
      | UPDATE | users | name |
    And `[alpha.name, alpha.active]` is `["kept", true]`

  Scenario: A $set that a validator refuses takes back the list that it had assigned
    Given I run `User.validates("orders", () => { throw new RangeError("no"); })`
    Then `alpha.$set({ addresses: [], orders: [new Order()] })` fails with RangeError
    And `alpha.addresses.length` is `1`
    And after commit table "addresses" holds:
      | id | user_id |
      | 1  | 1       |
      | 2  | 2       |
      | 3  | 2       |
      | 4  | 2       |
