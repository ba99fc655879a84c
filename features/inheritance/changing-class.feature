Feature: An object's class agrees with its row

  When the discriminator changes, the same object takes the class that it now names. A change that would need other
  tables is refused, and a row never becomes an object of a class that it is not.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Owner extends registry.model("owners", { id, pets: () => hasMany(Pet, { orderBy: Pet.c.id }) }) {}
      class Pet extends registry.model(
        "pets",
        { id, kind: t.varchar(9), name: t.varchar(9).nullable(), ownerId: t.integer().nullable().references("owners.id") },
        { discriminator: "kind", identity: "pet" },
      ) {}
      class Cat extends Pet.subclass({ identity: "cat" }, { lives: t.integer().nullable() }) {}
      class Fish extends Pet.subclass({ identity: "fish" }, { fins: t.integer().nullable() }) {}
      class Dog extends Pet.subclass({ identity: "dog", table: "dogs" }, { breed: t.varchar(9).nullable() }) {}
      registry.add(Cat, Fish, Dog);
      """
    And table "owners" holds:
      | id |
      | 1  |
    And table "pets" holds:
      | id | kind | name | ownerId | lives | fins |
      | 1  | pet  | a    | 1       | 3     | null |
      | 2  | cat  | b    | 1       | 9     | 2    |
      | 3  | dog  | b    | 1       | null  | null |
      | 4  | dog  | d    | 1       | null  | null |
    And table "dogs" holds:
      | id | breed |
      | 3  | pug   |
      | 4  | null  |

  Scenario: An object that is given a subclass's identity becomes one, and its new columns are saved
    Given pet is `untyped(await session.getOne(Pet, 1))`
    When I run `pet.kind = "cat"; pet.lives = 7;`
    Then `pet instanceof Cat` is `true`
    And `await session.query(Cat).filterBy({ lives: 7 }).one()` is `pet`
    And the writes were:
      | UPDATE | pets | kind, lives |

  Scenario: A rollback gives a promoted object its former class
    Given pet is `untyped(await session.getOne(Pet, 1))`
    And writes to "pets" are expected
    When I run `pet.kind = "cat"; pet.lives = 7; await session.flush(); await session.rollback();`
    Then `[pet.constructor.name, { ...pet }]` is `["Pet", { id: 1, kind: "pet", name: "a", ownerId: 1 }]`

  Scenario Outline: After <write> an object is of its new class, with that one's columns, until a rollback
    Given cat is `untyped(await session.getOne(Cat, 2))`
    And writes to "pets" are expected
    When I run `<code>`
    Then `[cat.constructor.name, { ...cat }]` is `["Fish", { id: 2, kind: "fish", name: "b", ownerId: 1, fins: 2 }]`
    When I run `session.rollback()`
    Then `[cat.constructor.name, { ...cat }]` is `["Cat", { id: 2, kind: "cat", name: "b", ownerId: 1, lives: 9 }]`

    Examples:
      | write              | code                                                                                       |
      | a flush | cat.lives = null; cat.kind = "fish"; await session.flush(); |
      | a flush of SQL | cat.kind = func.lower("FISH"); await session.flush(); |
      | an upsert | session.execute(insert(Pet).values({ id: 2, kind: "pet" }).onConflictDoUpdate({ set: { kind: "fish" } })) |
      | a bulk update      | session.query(Pet).filterBy({ id: 2 }).update({ kind: "fish" })                            |
      | a computed update  | session.query(Cat).update({ kind: func.lower("FISH") })                                    |

  Scenario: A new object is of the class that its discriminator names
    Then `new Pet({ id: 9, kind: "cat" }) instanceof Cat` is `true`

  Scenario Outline: Assigning <what> to the discriminator is refused, and changes nothing
    Given pet is `await session.getOne(Pet, <id>)`
    Then `pet.kind = "<kind>"` fails with InvalidRequestError saying "<message>"
    When I run `session.commit()`
    Then nothing was written

    Examples:
      | what                         | id | kind | message          |
      | a joined subclass's identity | 1  | dog  | different tables |
      | its parent's identity        | 3  | pet  | different tables |
      | an identity of no class      | 1  | bird | no class         |

  Scenario Outline: <reading> finds that another program has changed a row's class
    Given pet is `untyped(await session.getOne(Pet, 2))`
    And I run `session.commit()`
    And another connection runs "UPDATE pets SET kind = 'fish' WHERE id = 2"
    When I run `<reading>`
    Then `[pet.constructor.name, { ...pet }]` is `["Fish", { id: 2, kind: "fish", name: "b", ownerId: 1, fins: 2 }]`

    Examples:
      | reading                   |
      | session.query(Pet).all()  |
      | session.query(Fish).all() |
      | session.get(Fish, 2)      |
      | session.refresh(pet)      |
      | pet.$load()               |

  Scenario: An object that get no longer finds under its former class stays in the session, as what it has become
    Given pet is `untyped(await session.getOne(Cat, 2))`
    And I run `session.commit()`
    And another connection runs "UPDATE pets SET kind = 'fish' WHERE id = 2"
    Then `await session.get(Cat, 2)` is `null`
    And `[pet.constructor.name, session.has(pet)]` is `["Fish", true]`

  Scenario: A refused $set takes back the change of class too
    Given pet is `await session.getOne(Pet, 1)`
    Then `pet.$set({ kind: "cat", name: "far too long" })` fails with InvalidValueError
    And `[pet.constructor.name, pet.kind]` is `["Pet", "pet"]`

  Scenario: A copy has its class though the discriminator was not loaded
    Given cat is `await session.getOne(Cat, 2)`
    And writes to "pets" are expected
    When I run `session.expire(cat); makeTransient(cat); cat.id = 9; session.add(cat);`
    Then `await session.query(Cat).count()` is `2`

  Scenario: A change to a column that the row's new class lacks is not lost in silence
    Given session is `newSession({ autoflush: false })`
    And cat is `await session.getOne(Cat, 2)`
    And I run `session.commit()`
    And another connection runs "UPDATE pets SET kind = 'fish' WHERE id = 2"
    And I run `cat.lives = 1`
    Then `session.query(Fish).all()` fails with StaleDataError saying "unflushed"

  Scenario: A statement that gives a sibling's row to a query of a subclass is refused
    Then `session.query(Fish).fromStatement(text("select * from pets where id = 2")).all()` fails with MappingError saying "cat"
    And `(await session.get(Pet, 2)) instanceof Cat` is `true`
    And `session.query(Fish).fromStatement(text("select id from pets where id = 2")).all()` fails with MappingError saying "Cat"

  Scenario Outline: Every loader obeys a criterion on a subclass: <path>
    Given dog is `aliased(Dog)`
    When I run:
      """js
      const found = [];
      for (const load of [selectInLoad, subqueryLoad, joinedLoad, lazyLoad]) {
        const owner = await newSession().query(Owner).options(load(Owner.c.pets.<path>)).one();
        found.push((await owner.$load("pets")).map((pet) => pet.id).join());
      }
      return found;
      """
    Then the result is `Array(4).fill("<ids>")`

    Examples:
      | path                                    | ids |
      | ofType(Dog).and(Dog.c.breed.eq("pug"))  | 3   |
      | ofType(Dog).and(Dog.c.breed.isNull())   | 4   |
      | ofType(Dog).and(Dog.c.name.eq("b"))     | 3   |
      | ofType(Cat).and(Cat.c.lives.gt(1))      | 2   |
      | ofType(dog).and(dog.c.breed.eq("pug"))  | 3   |
      | and(Dog.c.breed.eq("pug"))              | 3   |

  Scenario: A query's criteria for a subclass hold under every loader
    When I run:
      """js
      const found = [];
      for (const load of [selectInLoad, subqueryLoad, joinedLoad, lazyLoad]) {
        const options = [load(Owner.c.pets), withLoaderCriteria(Dog, Dog.c.breed.eq("pug"))];
        const owner = await newSession().query(Owner).options(...options).one();
        found.push((await owner.$load("pets")).map((pet) => pet.id).join());
      }
      return found;
      """
    Then the result is `Array(4).fill("1,2,3")`
