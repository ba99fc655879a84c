Feature: An option made from a request
  requestOption turns a request into parameters, which travel with the loaded objects to their later loads.

  Background:
    Given these models:
      """js
      class Person extends registry.model("people", {
        id: t.integer().primaryKey(),
        nearby: () => hasMany(Place, { where: (c) => c.zip.eq(param("zip", { default: 5000 })), viewOnly: true }),
      }) {}
      class Place extends registry.model("places", {
        id: t.integer().primaryKey(),
        person_id: t.integer().references("people.id"),
        zip: t.integer(),
      }) {}
      const request = { headers: { zip: "6000" } };
      const forRequest = requestOption((request) => ({ zip: Number(untyped(request).headers.zip) }));
      """
    And table "people" holds:
      | id |
      | 2  |
    And table "places" holds:
      | id | person_id | zip  |
      | 2  | 2         | 5000 |
      | 3  | 2         | 6000 |

  @LOD-25
  Scenario Outline: <loader> uses the request's value
    Given person is `await session.query(Person).options(<loader>(Person.c.nearby), forRequest(request)).one()`
    And I run `request.headers.zip = "1"`
    Then `await person.$load("nearby")` matches `[{ id: 3, zip: 6000 }]`

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |
      | lazyLoad     |

  @LOD-25
  Scenario: A request option may stand for several options, and hold for a whole session
    Given local is `requestOption((request) => [withLoaderCriteria(Place, Place.c.zip.eq(Number(untyped(request).headers.zip)))])`
    And session is `newSession({ criteria: [local(request), forRequest(request)] })`
    Then `await session.query(Place).all()` matches `[{ id: 3 }]`
    And `await (await session.getOne(Person, 2)).$load("nearby")` matches `[{ id: 3 }]`

  @LOD-26
  Scenario: A request option leaves alone a query that lacks its parameter
    Then `(await session.query(Place).options(forRequest(request)).all()).length` is `2`
    And `requestOption(untyped(() => 6000))(request)` fails with ArgumentError saying "object of parameters"
