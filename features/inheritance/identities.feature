Feature: The class that an identity names

  A discriminator names one of the classes that share the root's rows, and null names the root. An object that changes
  class keeps what both classes have, and lists that hold only one of the two are due to be loaded again.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Farm extends registry.model("farms", {
        id,
        animals: () => hasMany(Animal, { orderBy: (c) => c.id }),
        cows: () => hasMany(Cow, { viewOnly: true, orderBy: (c) => c.id }),
      }) {}
      class Animal extends registry.model(
        "animals",
        { id, kind: t.varchar(9).nullable(), farm_id: t.integer().nullable().references("farms.id"), name: t.varchar(9).nullable() },
        { discriminator: "kind", identity: "animal" },
      ) {}
      class Cow extends Animal.subclass({ identity: "cow" }, { milk: t.integer().nullable(), rank: queryExpression(t.integer()) }) {}
      class Hen extends Animal.subclass({ identity: "hen" }, { eggs: t.integer().nullable() }) {}
      class Yak extends Animal.subclass({ identity: "yak" }) {}
      registry.add(Cow, Hen);
      """
    And table "farms" holds:
      | id |
      | 1  |
      | 2  |
    And table "animals" holds:
      | id | kind   | farm_id | milk |
      | 1  | animal | 1       | 4    |
      | 2  | cow    | 1       | 7    |
    And writes to "animals" are expected

  Scenario: An identity is that of a known class with the same tables
    Given I run:
      """js
      const family = (type, identity) => untyped(new Registry()).model("things", { id, kind: type }, { discriminator: "kind", identity });
      const [Numbered, Split] = [family(t.bigint(), 1), family(t.text(), "thing")];
      const Second = Numbered.subclass({ identity: 2 });
      const [Left, Right] = ["left", "right"].map((table) => Split.subclass({ table, identity: table }));
      Split.subclass({ table: "apart", identity: "apart", concrete: true });
      [Second, Left, Right].forEach((Model) => inspect(Model));
      """
    Then `[null, "animal", "cow", "cow  "].map((kind) => inspect(new Animal({ id: 3, kind })).mapper.name)` is `["Animal", "Animal", "Cow", "Cow"]`
    And `new Animal({ id: 3, kind: " cow" })` fails with InvalidRequestError saying "Animal.kind ... no class under Animal. Declare a subclass"
    And `new Animal({ id: 3, kind: "yak" })` fails with MappingError saying "Animal.kind was given the identity of a class that is not known yet"
    And `new Numbered({ kind: 2n }) instanceof Second` is `true`
    And `new Numbered({ kind: 3n })` fails with InvalidRequestError saying "no class under things"
    And `new Split({ kind: "apart" })` fails with InvalidRequestError saying "no class under things"
    And `new Left({ kind: "right" })` fails with InvalidRequestError saying "This left cannot become a right by things.kind, ... Add a new right"
    And `new (family(t.text(), "alone"))({ kind: "any" }).kind` is `"any"`

  Scenario: A list of one subclass is loaded again when an object enters that class, and other lists are not
    Given farm is `await session.getOne(Farm, 1, { load: { animals: true, cows: true } })`
    And other is `await session.getOne(Farm, 2)`
    When I run `farm.animals[0].kind = "cow", await session.flush()`
    Then `inspect(other).stale` is `false`
    When I run `await farm.$load("animals")`
    Then no SELECT was sent
    And `(await farm.$load("cows")).map(({ id }) => id)` is `[1, 2]`

  Scenario: An object whose discriminator is set to null becomes one of the root class, until a rollback
    Given cow is `untyped(await session.getOne(Cow, 2))`
    When I run `cow.milk = 8, cow.kind = null, await session.flush()`
    Then `[cow.constructor.name, { ...cow }]` is `["Animal", { id: 2, kind: null, farm_id: 1, name: null }]`
    When I run `await session.rollback()`
    Then `[cow.constructor.name, cow.milk, cow.rank]` is `["Cow", 7, null]`

  Scenario: After a commit, a change of class leaves the object stale, and its new columns to be loaded
    Given animal is `untyped(await session.getOne(Animal, 1))`
    And I run `await session.commit()`
    And another connection runs "UPDATE animals SET name = 'bess' WHERE id = 1"
    When I run `animal.kind = "cow"`
    Then `[animal instanceof Cow, untyped(inspect(animal)).unloaded]` is `[true, ["milk"]]`
    And `await session.getOne(Cow, 1)` matches `{ name: "bess", milk: 4 }`
    And `untyped(inspect(animal)).stale` is `false`

  Scenario: A copy keeps the discriminator that was loaded
    Given cow is `await session.getOne(Cow, 2)`
    When I run `cow.kind = "hen", makeTransient(cow)`
    Then `cow.kind` is `"hen"`
    And `untyped(makeTransient)(cow, { deep: true })` fails with ArgumentError saying "makeTransient() takes one argument"
    And `untyped(inspect)(cow, "kind")` fails with ArgumentError saying "inspect() takes one argument"
    And `untyped(objectSession)(cow, cow)` fails with ArgumentError saying "objectSession() takes one argument"
    And `([cow].forEach(makeTransient), Array.from([cow], objectSession))` is `[null]`
    And `untyped(inspect)(cow, 1, 2)` fails with ArgumentError saying "was given 3"
