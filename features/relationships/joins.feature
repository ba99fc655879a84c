Feature: Saying how the two sides meet
  A relationship joins by the one foreign key between its tables, or by what its declaration states. Where that is not
  clear it is an error, and a view-only relationship is never written.

  Rule: A view-only relationship is read and never written

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id }),
          near: () => hasMany(Address, { join: (u, a) => and(a.userId.eq(u.id), a.zip.eq(5000)), orderBy: (a) => a.id.desc(), viewOnly: true }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id"),
          zip: t.integer().nullable(),
          user: () => belongsTo(User, { nullable: true }),
        }) {}
        """
      And table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "addresses" holds:
        | id | user_id | zip  |
        | 1  | 1       | 5000 |
        | 2  | 2       | 5000 |
        | 3  | 2       | 6000 |
        | 4  | 2       | 5000 |
      And user is `await session.getOne(User, 2)`

    @REL-24
    Scenario: A view-only relationship has a join and an order of its own
      Then `await user.$load("near")` matches `[{ id: 4 }, { id: 2 }]`
      And `await user.$load("addresses")` matches `[{ id: 2 }, { id: 3 }, { id: 4 }]`

    @REL-25
    Scenario: Appending to a view-only relationship writes nothing
      When I run `(await user.$load("near")).push(new Address(), await session.getOne(Address, 1))`
      And I run `session.commit()`
      Then nothing was written

  Rule: A join need not be an equality

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id }),
          latest: () => hasOne(Address, { orderBy: (a) => a.id.desc(), viewOnly: true }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id"),
          zip: t.integer().nullable(),
          user: () => belongsTo(User, { nullable: true }),
        }) {}
        """
      And table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "addresses" holds:
        | id | user_id | zip  |
        | 1  | 1       | 5000 |
        | 2  | 2       | 5000 |
        | 3  | 2       | 6000 |
        | 4  | 2       | 5000 |

    Scenario Outline: A hasOne with an order takes the first of several, by <load>
      When I run `session.query(User).options(<load>(User.c.latest)).orderBy(User.c.id).offset(1).limit(2).all()`
      Then `result.map((u) => [u.id, u.latest?.id])` is `[[2, 4], [3, undefined]]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    Scenario Outline: A relationship that joins on a range is loaded by <load>
      Given these models:
        """js
        class Region extends registry.model("regions", {
          id: t.integer().primaryKey(),
          lo: t.integer(),
          hi: t.integer(),
          addresses: () => hasMany(Address, { join: (r, a) => a.zip.between(r.lo, r.hi), orderBy: (a) => a.id, viewOnly: true }),
        }) {}
        """
      And table "regions" holds:
        | id | lo   | hi   |
        | 1  | 0    | 5500 |
        | 2  | 5500 | 9000 |
        | 3  | 0    | 1    |
      When I run `session.query(Region).options(<load>(Region.c.addresses)).orderBy(Region.c.id).all()`
      Then `result.map((r) => r.addresses.map((a) => a.id))` is `[[1, 2, 4], [3], []]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

  Rule: The foreign keys decide, where there is just one

    @REL-38 @REL-40
    Scenario Outline: A relationship whose join is not clear is refused: <case>
      When I run:
        """js
        const own = new Registry();
        const key = t.integer().primaryKey();
        class Place extends own.model("places", { id: key }) {}
        class Trip extends own.model("trips", {
          id: key,
          fromId: t.integer()<references>,
          toId: t.integer()<references>,
          origin: () => belongsTo(Place, untyped(<options>)),
        }) {}
        inspect(Trip);
        """
      Then it fails with <error>

      Examples:
        | case                         | references               | options                                           | error                     |
        | No foreign key               |                          | {}                                                | NoForeignKeysError        |
        | Two foreign keys             | .references("places.id") | {}                                                | AmbiguousForeignKeysError |
        | A join of strings            | .references("places.id") | { join: and(untyped("a = b"), untyped("c = d")) } | ArgumentError             |
        | Strings as foreign keys      | .references("places.id") | { foreignKeys: untyped(["trips.fromId"]) }        | ArgumentError             |
        | An inverse that is not there | .references("places.id") | { inverse: "trips" }                              | MappingError              |
        | A cascade that is not known  | .references("places.id") | { cascade: "remove" }                             | ArgumentError             |

    @REL-41
    Scenario: A list is always an array, so a collection type is refused
      Given the "users" models
      Then `hasMany(Address, untyped({ collectionClass: Boolean }))` fails with ArgumentError saying "collectionClass"

    @REL-39
    Scenario: foreignKeys or a join chooses among keys, to a target that is declared later
      Given these models:
        """js
        class Place extends registry.model("places", {
          id: t.integer().primaryKey(),
          departures: () => hasMany(Trip, { foreignKeys: Trip.c.from_id }),
          arrivals: () => hasMany(Trip, { join: (place, trip) => trip.to_id.eq(place.id) }),
        }) {}
        class Trip extends registry.model("trips", {
          id: t.integer().primaryKey(),
          from_id: t.integer().nullable().references("places.id"),
          to_id: t.integer().nullable().references("places.id"),
        }) {}
        """
      When I run:
        """js
        const trip = new Trip({ id: 1 });
        session.addAll([new Place({ id: 1, departures: [trip] }), new Place({ id: 2, arrivals: [trip] })]);
        """
      Then after commit table "trips" holds:
        | from_id | to_id |
        | 1       | 2     |
      And writes to "places" are expected
      When I run `newSession().query(Place).options(joinedLoad("*")).orderBy(Place.c.id).all()`
      Then `result.map((p) => [p.departures.length, p.arrivals.length])` is `[[1, 0], [0, 1]]`
