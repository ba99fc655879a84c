Feature: Rows
  A row is a read-only tuple whose values have their expressions' types. Each can be read by its position, its name or
  its column.

  Background:
    Given the "core" tables
    And row is `(await engine.execute(select(addresses.c.id, addresses.c.zip).where(addresses.c.id.eq(1)))).one()`

  @RES-26
  Scenario: A row's value is read by position, by name and by column
    Then `[row[1], row.zip, row.$mapping.zip, row.$get("zip"), row.$get(addresses.c.zip)]` is `[5000, 5000, 5000, 5000, 5000]`

  @RES-27
  Scenario: Asking a row for an unknown name is an error, and case matters
    Then `row.$get("email")` fails with NoSuchColumnError saying "id, zip"
    And `row.$get("ZIP")` fails with NoSuchColumnError
    And `row.$get(2)` fails with NoSuchColumnError

  @RES-28
  Scenario: A row is a read-only pair that lists its names and values in order
    Then `row` is `[1, 5000]`
    And `[row.length, row.$fields, Object.values(row), JSON.stringify(row)]` is `[2, ["id", "zip"], [1, 5000], "[1,5000]"]`
    And `untyped(row)[0] = 9` fails with TypeError
    And `untyped(row).zip = 9` fails with TypeError

  Scenario: Columns of one name are told apart by column
    When I run:
      """js
      (await engine.execute(select(users.c.id, addresses.c.id).where(addresses.c.userId.eq(users.c.id), addresses.c.id.eq(4)))).one()
      """
    Then `[result.$get(users.c.id), result.$get(addresses.c.id)]` is `[2, 4]`

  Scenario: No name can break a row
    When I run `(await engine.execute(select(literal("a").label("length"), literal("b").label("__proto__")))).one()`
    Then `[...result]` is `["a", "b"]`
    And `Object.entries(result.$mapping)` is `[["length", "a"], ["__proto__", "b"]]`

  @RES-29 @adapter
  Scenario: Values are converted by the types of their expressions
    Given moment is `new Date("2024-01-31T10:00:00.123Z")`
    When I run `(await engine.execute(select(users.c.active, users.c.age.gt(35), literal(moment)).where(users.c.id.eq(1)))).one()`
    Then the result is `[true, false, moment]`

  @RES-29
  Scenario: Untyped text gives a value as the database holds it
    Given positive is `text("SELECT CASE WHEN 2 > 1 THEN 1 END AS yes")`
    Then `(await engine.execute(positive)).scalar()` is `1`
    And `(await engine.execute(positive.columns({ yes: t.boolean() }))).scalar()` is `true`
