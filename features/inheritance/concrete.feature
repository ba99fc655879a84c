Feature: Concrete inheritance
  Each class has a whole table of its own, and the tables are not linked.

  Background:
    Given these models:
      """js
      class Vehicle extends registry.model("vehicles", { id: t.integer().primaryKey().generated(), name: t.varchar(20) }, { identity: "vehicle" })
        .with((c) => ({ shout: hybrid(func.upper(c.name)) })) {}
      class Truck extends Vehicle.subclass({ table: "trucks", identity: "truck", concrete: true }, { axles: t.integer() }) {}
      class Boat extends Vehicle.subclass({ table: "boats", identity: "boat", concrete: true }, { launched: t.date() }) {}
      registry.add(Truck, Boat);
      """
    And table "vehicles" holds:
      | id | name |
      | 1  | cart |

  @INH-13
  Scenario: A child is written to its own table alone, and its parent's query does not find it
    When I run `session.add(new Truck({ name: "rig", axles: 3 }))`
    Then after commit table "trucks" holds:
      | name | axles |
      | rig  | 3     |
    And `await session.query(Vehicle).all()` matches `[{ name: "cart" }]`
    And `await session.query(Truck.c.shout).all()` is `[["RIG"]]`

  @INH-14
  Scenario: withPolymorphic cannot join the tables by itself
    Then `withPolymorphic(Vehicle, "*")` fails with ArgumentError saying "requires a selectable"

  Rule: A union reads them all

    Background:
      Given table "trucks" holds:
        | id | name | axles |
        | 1  | rig  | 3     |
      And table "boats" holds:
        | id | name | launched   |
        | 1  | ark  | 2020-05-17 |
      And any is `withPolymorphic(Vehicle, "*", polymorphicUnion(Vehicle))`

    @INH-15
    Scenario: Rows with the same id come back as objects of their own classes
      When I run `await session.query(any).orderBy(any.c.name).all()`
      Then `result.map((each) => each.constructor)` is `[Boat, Vehicle, Truck]`
      And `result.map((each) => ({ ...each }))` is:
        """js
        [{ id: 1, name: "ark", launched: "2020-05-17" }, { id: 1, name: "cart" }, { id: 1, name: "rig", axles: 3 }]
        """
      And 1 statement was sent
      And `await session.get(Truck, 1)` is `result[2]`
      And `await session.query(any).filter(any.of(Truck).axles.eq(3)).all()` is `[await session.get(Truck, 1)]`

    Scenario: The parent's criteria hold for its concrete children, and a child's for the union
      Given session is `newSession({ criteria: [withLoaderCriteria(Vehicle, (c) => c.name.ne("ark")), withLoaderCriteria(Truck, (c) => c.axles.gt(5))] })`
      Then `await session.query(Boat).all()` is `[]`
      And `await session.query(any).all()` matches `[{ name: "cart" }]`
