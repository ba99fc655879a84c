Feature: A relationship follows the bulk writes of its links and of what its condition reads

  A link is followed whichever of its model's tables holds it, and a condition wherever it reads a column. Other writes
  load nothing.

  Background:
    Given these models:
      """js
      class Club extends registry.model("linked_clubs", {
        id: t.integer().primaryKey(),
        level: t.integer(),
        people: () => hasMany(Person, { through: Seat, viewOnly: true, orderBy: (c) => c.id }),
        founder: () => hasOne(Person, { foreignKeys: Person.c.clubId, viewOnly: true }),
        ranked: () => hasMany(Person, { foreignKeys: Person.c.clubId, viewOnly: true, where: (c) => select(Seat.c.id).where(Seat.c.note.eq(c.level)).exists() }),
      }) {}
      class Person extends registry.model(
        "linked_people",
        {
          id: t.integer().primaryKey(),
          kind: t.varchar(9),
          level: t.integer(),
          clubId: t.integer().nullable().references("linked_clubs.id"),
          friendId: t.integer().nullable().references("linked_people.id"),
          club: () => belongsTo(Club, { nullable: true }),
        },
        { discriminator: "kind", identity: "person" },
      ) {}
      class Guest extends Person.subclass({ identity: "guest" }, {}) {}
      class Seat extends registry.model("linked_seats", {
        id: t.integer().primaryKey(),
        clubId: t.integer().references("linked_clubs.id"),
        personId: t.integer().references("linked_people.id"),
        note: t.integer().nullable(),
      }) {}
      registry.add(Guest);
      const ids = (/** @type {any} */ list) => list.map(({ id = 0 }) => id);
      const loaded = async (/** @type {any} */ owner, /** @type {any} */ Model, key = "") => {
        const object = await owner.getOne(Model, 1);
        return (await object.$load(key), object);
      };
      """
    And table "linked_clubs" holds:
      | id | level |
      | 1  | 1     |
    And table "linked_people" holds:
      | id | kind   | level | clubId |
      | 1  | person | 1     | 1      |
      | 2  | person | 2     | null   |
    And table "linked_seats" holds:
      | id | clubId | personId | note |
      | 1  | 1      | 2        | 5    |
    And writes to "linked_clubs, linked_people, linked_seats" are expected

  Scenario: An update of a link moves the member, and one of its other columns loads nothing
    Given club is `await loaded(session, Club, "people")`
    When I run `await session.query(Seat).update({ note: 6 })`
    Then no SELECT was sent
    When I run `await session.query(Seat).update({ personId: 1, note: 7 })`
    Then `ids(club.people)` is `[1]`

  Scenario: A condition's subquery reads a column of the member
    Given club is `await loaded(session, Club, "ranked")`
    When I run `await session.query(Person).update({ level: 5 })`
    Then `ids(club.ranked)` is `[1]`

  Scenario: A hasOne with no order is emptied without a SELECT
    Given club is `await loaded(session, Club, "founder")`
    When I run `await session.query(Person).filterBy({ id: 1 }).delete()`
    Then `club.founder` is `null`
    And no SELECT was sent

  Scenario: A new row cannot be the parent that an enforced foreign key lacks
    Given person is `await session.query(Person).options(joinedLoad(Person.c.club)).filterBy({ id: 1 }).one()`
    And I run `await session.commit()`
    When I run `await session.execute(insert(Club).values({ id: 2, level: 0 }))`
    Then no SELECT was sent

  Scenario: A list of a hierarchy follows an update of what the session's criteria test
    Given session is `newSession({ criteria: [withLoaderCriteria(Person, (c) => c.level.lt(5))] })`
    And club is `await loaded(session, Club, "people")`
    When I run `await session.query(Person).filterBy({ id: 2 }).update({ level: 9 })`
    Then `ids(club.people)` is `[]`
