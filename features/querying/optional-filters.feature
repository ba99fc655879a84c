Feature: Optional filters

  An undefined operand is an error, so a filter that may be absent says so. filterIfDefined() and definedOnly() leave out
  undefined, and nothing else: null, false, 0 and "" all filter.

  Background:
    Given the "users" models

  Scenario Outline: Only undefined leaves a filter out: <given>
    Given active is `/** @type {boolean | null | undefined} */ (<given>)`
    Then `await session.query(User).filterIfDefined(active, (value) => User.c.active.eq(value)).count()` is `<count>`
    And `await session.query(User).filterBy(definedOnly({ active, name: undefined })).count()` is `<count>`

    Examples:
      | given     | count |
      | undefined | 3     |
      | false     | 1     |
      | null      | 0     |

  Scenario: A write whose filters are all left out warns that it reaches every row
    When I run `await session.execute(update(User).set({ age: 1 }).filterIfDefined(2, (id) => User.c.id.eq(id)))`
    Then `result.rowCount` is `1`
    When I run `await session.query(User).filterIfDefined(undefined, (id) => User.c.id.eq(id)).update({ age: 1 })`
    Then the result is `3`
    And a warning says "writes every row"
    And writes to "users" are expected

  Scenario: A condition in place of the function is refused, even where the value is undefined
    Then `select(User).filterIfDefined(undefined, untyped(User.c.id.eq(1)))` fails with ArgumentError saying "a function"
    And `definedOnly(untyped([1]))` fails with ArgumentError saying "an object"
