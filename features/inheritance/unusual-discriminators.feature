Feature: Discriminators that are null, unselected or assigned
  A row that does not say its class is of the class that was asked for, and never changes that of an object. A class with no
  identity stands for its descendants.

  Background:
    Given these models:
      """js
      class Pet extends registry.model("pets", {
        id: t.integer().primaryKey(), kind: t.varchar(9).nullable().named("pet_kind"), homeId: t.integer().nullable().references("homes.id"),
      }, { discriminator: "kind", identity: "pet" }) {}
      class Mammal extends Pet.subclass({}, {}) {}
      class Cat extends Mammal.subclass({ identity: "cat" }, { lives: t.integer().nullable(), tale: t.text().nullable().deferred() }) {}
      class Dog extends Mammal.subclass({ identity: "dog" }, {}) {}
      class Home extends registry.model("homes", { id: t.integer().primaryKey(), cats: () => hasMany(Cat, { orderBy: (c) => c.id }) }) {}
      registry.add(Mammal, Cat, Dog);
      const kinds = (all = untyped([])) => all.map((each) => each.constructor.name);
      """
    And table "homes" holds:
      | id |
      | 1  |
    And table "pets" holds:
      | id | pet_kind | homeId | lives |
      | 1  | cat      | 1      | 9     |
      | 2  | dog      | 1      | null  |
      | 3  | null     | 1      | null  |
      | 4  | cat      | 1      | 1     |

  Scenario: A row with no discriminator is of the class that was asked for
    Then `kinds(await session.query(Pet).orderBy(Pet.c.id).all())` is `["Cat", "Dog", "Pet", "Cat"]`
    And `kinds(await session.query(Mammal).orderBy(Mammal.c.id).all())` is `["Cat", "Dog", "Cat"]`
    And `kinds(await session.query(Pet).populateExisting().fromStatement(text("SELECT id, NULL AS pet_kind FROM pets ORDER BY id")).all())` is `["Cat", "Dog", "Pet", "Cat"]`
    And `kinds(await newSession().query(Pet).fromStatement(text("SELECT id, pet_kind FROM pets ORDER BY id")).all())` is `["Cat", "Dog", "Pet", "Cat"]`
    And `kinds(await newSession().query(Cat).fromStatement(text("SELECT id, 'CAT' AS pet_kind FROM pets WHERE id = 1")).all())` is `["Cat"]`
    And `newSession().query(Mammal).fromStatement(text("SELECT id, 'CAT' AS pet_kind FROM pets")).all()` fails with MappingError saying "CAT ... no class under Mammal"
    And `newSession().query(Cat).fromStatement(text("SELECT id, 'cow' AS pet_kind FROM pets")).all()` fails with MappingError saying "cow"
    And `session.query(Cat).fromStatement(text("SELECT id FROM pets WHERE id = 2")).all()` fails with MappingError saying "a Dog as a Cat"

  Scenario: A subclass is told apart once, wherever it is read
    Then `await session.query(Cat.c.id).orderBy(Cat.c.id).all()` is `[[1], [4]]`
    And `await session.query(Cat).fromSelf().count()` is `2`
    And `await session.query(aliased(Cat, select(Pet))).count()` is `2`
    And `(await session.query(aliased(Cat, select(Cat))).all()).length` is `2`
    And `(await session.query(Home).options(selectInLoad(Home.c.cats), withLoaderCriteria(Pet, Pet.c.id.gt(1))).one()).cats` matches `[{ id: 4 }]`
    And `await newSession().query(Home).join(Home.c.cats).options(withLoaderCriteria(Cat, Cat.c.lives.gt(1))).count()` is `1`

  @requires:lockingReads
  Scenario: A class that was assigned and not flushed survives the loads of its object
    Given session is `newSession({ autoflush: false })`
    And pet is `await session.getOne(Pet, 3)`
    And dog is `await session.getOne(Dog, 2)`
    When I run `pet.kind = "cat"; dog.kind = "cat"; session.expire(pet, ["homeId"]);`
    Then `await pet.$load("homeId")` is `1`
    And `[pet.kind, pet instanceof Cat]` is `["cat", true]`
    And `kinds([await session.query(Pet).filterBy({ id: 3 }).withForUpdate().one()])` is `["Cat"]`

  Scenario: An object that takes another class gets that one's columns, but not those that are deferred
    Given dog is `untyped(await session.getOne(Pet, 2))`
    And I run `session.commit()`
    And another connection runs "UPDATE pets SET pet_kind = 'cat', lives = 5 WHERE id = 2"
    When I run `session.query(Pet).options(loadOnly(Pet.c.homeId)).all()`
    Then `[dog instanceof Cat, dog.kind, dog.lives]` is `[true, "cat", 5]`
    And `dog.tale` fails with NotLoadedError

  Scenario: A statement sets no discriminator that is an expression or is computed
    Given I run:
      """js
      const own = new Registry();
      const fields = { id: t.integer().primaryKey(), n: t.integer() };
      class Shape extends own.model("shapes", fields, { discriminator: (c) => c.n.plus(1), identity: 1 }) {}
      class Tool extends own.model("tools", { ...fields, kind: t.integer().computed(sql`n + 1`) }, { discriminator: "kind", identity: 1 }) {}
      """
    Then `[Shape, Tool].map((model) => String(insert(untyped(model)).values(untyped({ id: 1, n: 0 }))).split(",").length)` is `[3, 3]`

  Scenario: A union of concrete tables keeps its classes through aliases and subqueries
    Given these models:
      """js
      class Van extends registry.model("vans", { id: t.integer().primaryKey() }, { identity: "van" }) {}
      class Bus extends Van.subclass({ identity: "bus", table: "buses", concrete: true }, { seats: t.integer() }) {}
      registry.add(Bus);
      const union = polymorphicUnion(Van);
      const any = withPolymorphic(Van, "*", union);
      const read = async (query = untyped(null)) => (session.expungeAll(), kinds(await query.all()).sort());
      """
    And I run `session.addAll([new Van({ id: 1 }), new Bus({ id: 1, seats: 9 })]); await session.flush();`
    Then `await read(session.query(any).fromSelf())` is `["Bus", "Van"]`
    And `await read(session.query(aliased(any)))` is `["Bus", "Van"]`
    And `await read(session.query(aliased(Van, select(any))))` is `["Bus", "Van"]`
    And `(await session.query(any).plain().all()).length` is `2`
    And `await read(session.query(Bus).options(withLoaderCriteria(Van, Van.c.id.in(select(Home.c.id)))))` is `["Bus"]`
    And `withPolymorphic(Van, "*", { selectable: union.selectable })` fails with ArgumentError saying "polymorphicUnion"
    And `withPolymorphic(Van, "*", { discriminator: union.discriminator })` fails with ArgumentError saying "polymorphicUnion"
