Feature: Validators
  A validator sees each value that the application assigns. It may throw, or return a value to keep instead.

  Background:
    Given the "users" models

  @EVT-13
  Scenario: A value that a validator returns takes the place of the one assigned
    Given I run `User.validates("name", (name) => name?.toLowerCase())`
    And user is `new User({ name: "ABC" })`
    Then `user.name` is `"abc"`
    When I run `user.name = "DEF"`
    Then `user.name` is `"def"`

  @EVT-13
  Scenario: Validators run in order, null is a value, and returning nothing keeps the value
    Given I run:
      """js
      User.validates("name", (name) => name?.trim());
      User.validates("name", (name) => (name === "" ? null : undefined));
      """
    Then `[new User({ name: " ed " }).name, new User({ name: "  " }).name]` is `["ed", null]`

  @EVT-13
  Scenario: Loading runs no validator
    Given I run `User.validates("name", (name) => name?.toUpperCase())`
    Then `(await session.getOne(User, 1)).name` is `"alpha"`

  @EVT-14
  Scenario: A validator's error reaches the caller, and the old value stays
    Given user is `await session.getOne(User, 1)`
    And stop is `User.validates("age", (age, { name }) => { if (Number(age) < 0) throw new RangeError(name + " is born") })`
    When I run `user.age = -1`
    Then it fails with RangeError saying "alpha is born"
    And `[user.age, session.dirty]` is `[30, []]`
    When I run `(stop(), (user.age = -1))`
    Then `user.age` is `-1`

  @EVT-14
  Scenario: An assignment cannot wait, so an async validator is refused
    Given I run `User.validates("name", untyped(async () => "late"))`
    Then `new User({ name: "ed" })` fails with InvalidRequestError saying "async...beforeInsert"
    And `User.validates(untyped("nmae"), () => {})` fails with UnknownAttributeError

  @EVT-15
  Scenario: A list's validator sees each member that is appended, and every member of a list that is assigned
    Given user is `await session.getOne(User, 1, { options: [selectInLoad(User.c.addresses)] })`
    And seen is `untyped([])`
    And I run `User.validates("addresses", (address) => void seen.push(address.email))`
    When I run `user.addresses = [user.addresses[0], new Address({ email: "new@x" })]`
    Then `seen.splice(0)` is `["a@x", "new@x"]`
    When I run `user.addresses.push(new Address({ email: "c@x" }), new Address({ email: "d@x" }))`
    Then `seen.splice(0)` is `["c@x", "d@x"]`
    When I run `user.addresses.pop()`
    Then `seen` is `[]`

  @EVT-15
  Scenario: A validator runs once for each member of a list that was not loaded
    Given user is `await session.getOne(User, 1)`
    And seen is `untyped([])`
    And I run `User.validates("addresses", (address) => void seen.push(address.email))`
    When I run `user.addresses = [new Address({ email: "new@x" })]`
    Then `seen` is `["new@x"]`

  @EVT-14 @EVT-15
  Scenario Outline: A member that is refused stays out, when it comes <way>
    Given user is `await session.getOne(User, 1, { options: [selectInLoad(User.c.addresses)] })`
    And I run `User.validates("addresses", ({ email }) => { if (!email?.includes("@")) throw new RangeError("no address") })`
    And bad is `new Address({ email: "nowhere" })`
    When I run `<code>`
    Then it fails with RangeError
    And `[user.addresses.length, bad.user, session.new]` is `[1, null, []]`

    Examples:
      | way                 | code                                                |
      | by push             | user.addresses.push(bad)                            |
      | among good ones     | user.addresses = [new Address({ email: "@" }), bad] |
      | from the other side | bad.user = user                                     |
