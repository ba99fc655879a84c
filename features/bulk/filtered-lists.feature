Feature: A bulk update of what filters a loaded list
  A list that was loaded under a filter holds the members that pass it. When a bulk update changes what the filter
  reads, the list follows.

  Background:
    Given the "users" models
    And writes to "addresses" are expected

  Scenario Outline: A filtered list follows a bulk update of what it tests, under <kind>
    Given session is `newSession({ criteria: <criteria> })`
    And beta is `await session.getOne(User, 2, { options: [selectInLoad(<relationship>)] })`
    When I run `session.query(Address).filterBy({ id: 2 }).update({ zip: 6000 })`
    Then `beta.addresses` matches `[{ id: 4 }]`
    When I run `session.rollback()`
    Then `beta.addresses` matches `[{ id: 2 }, { id: 4 }]`

    Examples:
      | kind                   | criteria                                              | relationship                                 |
      | the session's criteria | [withLoaderCriteria(Address, Address.c.zip.eq(5000))] | User.c.addresses                             |
      | the load's criteria    | []                                                    | User.c.addresses.and(Address.c.zip.eq(5000)) |
