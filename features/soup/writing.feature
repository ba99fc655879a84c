Feature: Changing rows through a soup
  A soup's objects are saved by its session, like any others. A table's class also inserts, updates and deletes rows by
  itself, which a join's or a select's cannot.

  Background:
    Given the "core" tables
    And db is `await soup(engine, { session })`

  @SOU-13
  Scenario: Two changes to a soup's object are one UPDATE
    Given user is `await db.users.filterBy({ id: 1 }).one()`
    When I run:
      """js
      user.name = "first";
      user.age = 31;
      await db.commit();
      """
    Then 1 statement was sent
    And the writes were:
      | UPDATE | users | name, age |
    And table "users" holds:
      | id | name  | age |
      | 1  | first | 31  |
      | 2  | beta  | 20  |
      | 3  | gamma | 40  |

  @SOU-14
  Scenario: A soup's insert gives a pending object, which the next query finds
    When delta is `db.users.insert({ name: "delta" })`
    Then no SQL was sent
    And `session.has(delta)` is `true`
    And `[delta.id, delta.age]` is `[null, null]`
    When I run `await db.users.filterBy({ name: "delta" }).one()`
    Then the result is `delta`
    And `[Number(delta.id) > 3, delta.age, delta.active]` is `[true, null, null]`
    And the writes were:
      | INSERT | users |

  @SOU-15
  Scenario: A constructed object joins the session, unless its construction fails
    When cap is `new db.items({ name: "cap" })`
    Then `session.has(cap)` is `true`
    And `new db.items({ name: "hat", colour: "red" })` fails with UnknownAttributeError
    And after commit table "items" holds:
      | id       | name |
      | 1        | pen  |
      | 2        | ink  |
      | `cap.id` | cap  |

  @SOU-16
  Scenario: An object that is given to a soup's delete loses its row
    When I run:
      """js
      db.delete(await db.users.filterBy({ id: 3 }).one());
      await db.commit();
      """
    Then table "users" holds:
      | id |
      | 1  |
      | 2  |

  @SOU-17
  Scenario: A soup's class deletes matching rows without loading them
    When I run `await db.addresses.delete(db.addresses.c.zip.eq(5000))`
    Then the result is `3`
    And the statements were:
      | DELETE | FROM addresses WHERE addresses.zip = ? |
    And after commit table "addresses" holds:
      | id |
      | 3  |
    And `db.addresses.delete(untyped(undefined))` fails with ArgumentError

  @SOU-18
  Scenario: A soup's class updates matching rows at once
    When I run `await db.addresses.update(db.addresses.c.zip.eq(5000), { zip: 7000 })`
    Then the result is `3`
    And the statements were:
      | UPDATE | addresses SET zip = ? |
    And after commit table "addresses" holds:
      | id | zip  |
      | 1  | 7000 |
      | 2  | 7000 |
      | 3  | 6000 |
      | 4  | 7000 |

  @SOU-25
  Scenario: Only a soup's tables can be modified, and not its joins or selects
    Given joined is `db.join(db.users, db.addresses)`
    Then `joined.insert({ name: "delta" })` fails with InvalidRequestError saying "Only tables can be modified"
    And `db.map(select(db.users.table).subquery()).insert({ name: "delta" })` fails with InvalidRequestError saying "Only tables"
    And `joined.delete(joined.c.zip.eq(1))` fails with InvalidRequestError saying "Only tables"
    And `joined.update(joined.c.zip.eq(1), { zip: 2 })` fails with InvalidRequestError saying "Only tables"
