Feature: The values and keys of plain objects
  A plain object has the values that a tracked one would have, under exactly the keys of its own class, however it was reached.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const ref = (target = "") => t.integer().nullable().references(target);
      const least = param("least", { type: t.integer() });
      class Yard extends registry.model("yards", {
        id, open: t.boolean(), secret: t.bigint().nullable().hidden(), pets: () => hasMany(Pet, { inverse: "yard", orderBy: (c) => c.id }),
        later: () => hasMany(Pet, { join: (yard, pet) => pet.id.gt(yard.id), viewOnly: true, orderBy: (c) => c.id }),
      }) {}
      class Pet extends registry.model("pets", {
        id, kind: t.varchar(9), yardId: ref("yards.id"), yard: () => belongsTo(Yard, { lazy: "selectIn", nullable: true }),
      }, { discriminator: "kind", identity: "pet" }) {}
      class Bone extends registry.model("bones", { id, dogId: ref("dogs.id") }) {}
      class Dog extends Pet.subclass({ identity: "dog", table: "dogs" }, {
        tricks: t.integer(), homeId: ref("yards.id"), bones: () => hasMany(Bone),
        home: () => belongsTo(Yard, { foreignKeys: Dog.table.c.homeId }),
      }).with((c) => ({ hoard: columnProperty(select(count()).filter(Bone.c.dogId.eq(c.id), Bone.c.id.ge(least), c.tricks.gt(0))) })) {}
      registry.add(Dog);
      const [pets, yards] = [untyped(session.query(Pet).orderBy(Pet.c.id).plain()), untyped(session.query(Yard).orderBy(Yard.c.id).plain())];
      const any = withParams({ least: 0 });
      """
    And table "yards" holds:
      | id | open  |
      | 1  | true  |
      | 2  | false |
    And table "pets" holds:
      | id | kind | yardId |
      | 1  | pet  | null   |
      | 2  | dog  | 1      |
    And table "dogs" holds:
      | id | tricks | homeId |
      | 2  | 3      | 2      |
    And table "bones" holds:
      | id | dogId |
      | 1  | 2     |
      | 2  | 2     |

  Scenario: Values are decoded, and only a bigint that is shown brings a toJSON
    When all is `await yards.all()`
    Then `all` is `[{ id: 1, open: true }, { id: 2, open: false }]`
    And `"toJSON" in all[0]` is `false`

  Scenario: A subclass's statement has the query's parameters and criteria, and no eager load of its own
    When I run `pets.options(any, lazyLoad("*"), withLoaderCriteria(Bone, Bone.c.id.eq(1))).all()`
    Then the result is `[{ id: 1, kind: "pet", yardId: null }, { id: 2, kind: "dog", yardId: 1, tricks: 3, homeId: 2, hoard: 1 }]`
    And 2 statements were sent
    And `(await pets.params({ least: 2 }).all())[1].hoard` is `1`
    When I run `pets.filterBy({ id: 1 }).all()`
    Then the result is `[{ id: 1, kind: "pet", yardId: null, yard: null }]`
    And 1 statement was sent
    And `(await session.getOne(Pet, 2, { options: [any, withLoaderCriteria(Bone, Bone.c.id.eq(1))] }))` matches `{ hoard: 1 }`

  Scenario: Relationships of a subclass, and those with a condition of their own, are loaded for the objects that have them
    Then `(await pets.options(any, selectInLoad(Dog.c.home)).all()).map((pet) => ("home" in pet ? pet.home.id : "none"))` is `["none", 2]`
    And `(await pets.options(any, joinedLoad(Dog.c.home)).all()).map((pet) => ("home" in pet ? pet.home.id : "none"))` is `["none", 2]`
    And `(await yards.options(any, selectInLoad(Yard.c.later)).all()).map(({ later }) => later.map(({ id }) => id))` is `[[2], []]`
    And `(await yards.options(any, joinedLoad(Yard.c.pets).joinedLoad(Pet.c.yard)).all()).map((yard) => yard.pets.map((pet) => pet.yard.id))` is `[[1], []]`
    And `(await yards.options(any).load({ pets: { yard: true } }).first()).pets[0].yard` is `{ id: 1, open: true }`
    And `"yard" in (await yards.options(any).load({ pets: true }).first()).pets[0]` is `false`

  Scenario: A list that criteria on a hierarchy have filtered is known to be partial
    Given members is `async (...options) => { session.expungeAll(); const yard = await session.getOne(Yard, 1, { options: [any, ...options] }); return [yard.pets.length, yard.$criteria("pets") === null, (await yard.$load({ pets: true })).pets.length]; }`
    Then `await members(selectInLoad(Yard.c.pets))` is `[1, true, 1]`
    And `await members(selectInLoad(Yard.c.pets.ofType(Dog).and(Dog.c.tricks.gt(9))))` is `[0, false, 1]`
    And `await members(selectInLoad(Yard.c.pets), withLoaderCriteria(Dog, Dog.c.tricks.gt(9)))` is `[0, false, 0]`
    And `await members(selectInLoad(Yard.c.pets).limit(0))` is `[0, false, 1]`
    And `await members(noLoad(Yard.c.pets))` is `[0, false, 1]`
    When I run `members(selectInLoad(Yard.c.pets.and(Pet.c.id.gt(9))))`
    Then the SQL does not contain "LEFT JOIN dogs"

  Scenario: A polymorphic query renews a subclass's columns itself, and ofType narrows a load whatever its criteria read
    Given dog is `await session.getOne(Dog, 2, { options: [any] })`
    And I run `session.commit()`
    And another connection runs "UPDATE dogs SET tricks = 4"
    And another connection runs "INSERT INTO pets VALUES (3, 'pet', 1)"
    When I run `session.query(withPolymorphic(Pet)).options(any, lazyLoad("*")).all()`
    Then `dog.tricks` is `4`
    And 1 statement was sent
    And `(await yards.options(any, selectInLoad(Yard.c.pets.ofType(Dog).and(Pet.c.id.gt(0)))).first()).pets.map(({ id }) => id)` is `[2]`
    When I run `pets.options(any, lazyLoad("*"), defer(Pet.c.yardId)).all()`
    Then the SQL does not contain "yardId"

  Scenario: An attribute called __proto__ is an own property of a plain object
    Given I run:
      """js
      class Odd extends new Registry().model("bones", { id, dogId: t.integer(), same: () => hasMany(Odd, { join: (a, b) => a.id.eq(b.id), viewOnly: true }) }) {}
      """
    When I run `session.query(Odd).options(selectInLoad(Odd.c.same).as("__proto__")).plain().get(1)`
    Then `[Object.getPrototypeOf(result) === Object.prototype, Object.keys(untyped(result))]` is `[true, ["id", "dogId", "__proto__"]]`
