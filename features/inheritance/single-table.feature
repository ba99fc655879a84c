Feature: Single-table inheritance
  All the classes share one table, and a discriminator says which class each row is.

  Background:
    Given these models:
      """js
      class Animal extends registry.model(
        "animals",
        { id: t.integer().primaryKey().generated(), kind: t.varchar(20), name: t.varchar(20) },
        { discriminator: "kind", identity: "animal" },
      ) {}
      class Dog extends Animal.subclass({ identity: "dog" }, { tricks: t.integer().nullable() }) {}
      class Puppy extends Dog.subclass({ identity: "puppy" }, { weeks: t.integer() }) {}
      registry.add(Dog, Puppy);
      """

  @INH-01
  Scenario: Each row gets its class's identity, and comes back as that class
    When puppy is `new Puppy({ name: "p", weeks: 8 })`
    And I run `session.addAll([new Animal({ name: "a" }), new Dog({ name: "d", tricks: 2 }), puppy])`
    Then after commit table "animals" holds:
      | kind   | tricks | weeks |
      | animal | null   | null  |
      | dog    | 2      | null  |
      | puppy  | null   | 8     |
    When I run `await newSession().query(Animal).orderBy(Animal.c.id).all()`
    Then `result.map((animal) => animal.constructor)` is `[Animal, Dog, Puppy]`
    And `{ ...result[2] }` is `{ id: puppy.id, kind: "puppy", name: "p", tricks: null, weeks: 8 }`
    And `Object.keys(result[0])` is `["id", "kind", "name"]`
    And 1 statement was sent

  Rule: A subclass sees only its own rows and its descendants'

    Background:
      Given table "animals" holds:
        | id | kind   | name | tricks | weeks |
        | 1  | animal | a    | null   | null  |
        | 2  | dog    | d    | 2      | null  |
        | 3  | puppy  | p    | null   | 8     |

    @INH-02
    Scenario: A subclass sees only its own rows and its descendants' in a query, a count and a bulk update
      When I run `await session.query(Dog).orderBy(Dog.c.id).all()`
      Then the result matches `[{ id: 2 }, { id: 3 }]`
      And the SQL contains "WHERE animals.kind"
      And `await session.query(Dog).count()` is `2`
      When I run `await session.query(Dog).update({ name: "rex" })`
      Then the result is `2`
      And after commit table "animals" holds:
        | id | name |
        | 1  | a    |
        | 2  | rex  |
        | 3  | rex  |

    Scenario: A subclass sees only its own rows in columns, aliases, subqueries and outer joins
      Given pup is `aliased(Puppy)`
      Then `await session.query(Dog.c.name).orderBy(Dog.c.id).all()` is `[["d"], ["p"]]`
      And `await session.query(aliased(Dog)).count()` is `2`
      And `await session.query(Animal).filter(Animal.c.id.in(select(Puppy.c.id))).count()` is `1`
      And `await session.query(Animal.c.id, pup.c.id).outerJoin(pup, pup.c.id.eq(Animal.c.id)).orderBy(Animal.c.id).all()` is `[[1, null], [2, null], [3, 3]]`
      And `await session.get(Dog, 1)` is `null`

    Scenario: A row of no known class is an error
      Given another connection runs "UPDATE animals SET kind = 'cat' WHERE id = 1"
      Then `await session.query(Animal).all()` fails with MappingError saying "cat"

    Scenario: A subclass that was never announced is an error that names the fix
      Given another connection runs "UPDATE animals SET kind = 'cat' WHERE id = 1"
      And I run:
        """js
        class Cat extends Animal.subclass({ identity: "cat" }) {}
        """
      Then `await session.query(Animal).all()` fails with MappingError saying "registry.add"
      When I run `registry.add(Cat)`
      Then `(await session.get(Animal, 1)) instanceof Cat` is `true`

  Scenario: Subclasses must be told apart
    Then `Animal.subclass({ identity: "dog" })` fails with MappingError saying "Dog already has the identity"
    And `registry.model("rocks", { id: t.integer().primaryKey() }).subclass({ identity: "x" })` fails with MappingError saying "discriminator"
