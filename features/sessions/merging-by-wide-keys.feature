Feature: A merge finds its row by a key of several columns, and reads only what it compares

  A part of a new object's key may come from a relationship that writes it. What the given object does not say is
  neither loaded nor changed.

  Background:
    Given these models:
      """js
      const built = untyped([]);
      class Hall extends registry.model("merging_halls", {
        site: t.integer().primaryKey(),
        n: t.integer().primaryKey(),
        name: t.varchar(9).nullable(),
        plan: t.varchar(9).nullable().deferred(),
        version: t.integer().version(),
        desks: () => hasMany(Desk, { join: (hall, desk) => and(desk.site.eq(hall.site), desk.hallN.eq(hall.n)), foreignKeys: [Desk.c.site, Desk.c.hallN], orderBy: (c) => c.n }),
        lamps: () => hasMany(Lamp, { join: (hall, lamp) => and(lamp.site.eq(hall.site), lamp.hallN.eq(hall.n)), foreignKeys: [Lamp.c.site, Lamp.c.hallN], inverse: "hall", orderBy: (c) => c.id }),
      }) {
        constructor(values = untyped({})) {
          super(values);
          built.push(this);
        }
      }
      class Desk extends registry.model("merging_desks", {
        site: t.integer().primaryKey(),
        n: t.integer().primaryKey(),
        hallN: t.integer().nullable(),
        label: t.varchar(9).nullable(),
      }) {}
      class Lamp extends registry.model("merging_lamps", {
        id: t.integer().primaryKey(),
        site: t.integer().nullable(),
        hallN: t.integer().nullable(),
        hall: () => belongsTo(Hall, { join: (lamp, hall) => and(lamp.site.eq(hall.site), lamp.hallN.eq(hall.n)), foreignKeys: [Lamp.c.site, Lamp.c.hallN], inverse: "lamps", nullable: true }),
      }) {}
      class Sign extends registry.model("merging_signs", { code: t.varchar(9).primaryKey(), n: t.integer().nullable() }) {}
      const detached = async (/** @type {any} */ Model, /** @type {any} */ id, ...keys) => {
        const other = newSession();
        const object = untyped(await other.getOne(Model, id));
        for (const key of keys) await object.$load(key);
        await other.close();
        return object;
      };
      const made = (/** @type {any} */ Model, /** @type {any} */ values) => new Model(values);
      """
    And table "merging_halls" holds:
      | site | n | name | plan | version |
      | 1    | 1 | east | x    | 1       |
      | 1    | 2 | west | y    | 1       |
    And table "merging_desks" holds:
      | site | n | hallN | label |
      | 1    | 1 | 1     | old   |
    And table "merging_lamps" holds:
      | id | site | hallN |
      | 1  | 1    | 1     |
    And writes to "merging_halls, merging_desks, merging_lamps, merging_signs" are expected

  Scenario: A member takes the part of its key that its owner's list writes
    Given desk is `await session.getOne(Desk, [1, 1])`
    When I run `await session.merge(made(Hall, { site: 1, n: 1, desks: [made(Desk, { n: 1, label: "new" })] }))`
    Then `[result.desks, desk.label]` is `[[desk], "new"]`

  Scenario: A refused merge gives back the first value of a column that two members with one key have set
    Given desk is `await session.getOne(Desk, [1, 1])`
    And I run `Desk.on("set", (each, _, value) => { if (each === desk && value === "c") throw new RangeError("No."); })`
    And desks is `["a", "b", "c"].map((label) => made(Desk, { n: 1, label }))`
    Then `session.merge(made(Hall, { site: 1, n: 1, desks }))` fails with RangeError
    And `desk.label` is `"old"`

  Scenario: One column of a foreign key that was assigned counts for more than the loaded parent
    Given lamp is `await detached(Lamp, 1, "hall")`
    When I run `lamp.hallN = 2, await session.merge(lamp)`
    Then after commit table "merging_lamps" holds:
      | id | site | hallN |
      | 1  | 1    | 2     |

  Scenario: A change to one of several lists steps the version, unless the object has none
    Given hall is `await detached(Hall, [1, 1], "desks", "lamps")`
    When I run `hall.lamps.push(made(Lamp, { id: 2 })), await session.merge(hall)`
    And I run `await session.merge(made(Hall, { site: 1, n: 2, lamps: [made(Lamp, { id: 3 })] }))`
    Then after commit table "merging_halls" holds:
      | n | version |
      | 1 | 2       |
      | 2 | 1       |

  Scenario: A deferred column that was not given is not loaded, and a version of null is not copied
    When I run `await session.merge(made(Hall, { site: 1, n: 1, name: "north", version: null }))`
    Then `[result.name, result.version]` is `["north", 1]`
    And 1 SELECT was sent
    And the SELECT does not contain "plan"

  Scenario: A new copy is made without its constructor, and the next merge flushes it first
    Given hall is `made(Hall, { site: 2, n: 1 })`
    When I run `await session.merge(hall)`
    Then `built` is `[hall]`
    And no INSERT was sent
    When I run `await session.merge(made(Sign, { code: "a" }))`
    Then 1 INSERT was sent

  Scenario: An object whose key is an expression is new, and no row is looked for
    When I run `await session.merge(made(Lamp, { id: literal(4).plus(1) }))`
    Then no SELECT was sent
    And `session.has(result)` is `true`
