Feature: What a mapping does for objects that no table holds
  Keys, classes, lists and JSON follow the mapping from the moment an object is made.

  Background:
    Given id is `t.integer().primaryKey()`
    And own is `new Registry()`

  Scenario: Keys of a custom text type that differ in case are two keys, and padded keys that differ in padding are one
    Given I run:
      """js
      const word = t.custom(t.varchar(9), { toDatabase: (value) => String(value), fromDatabase: (value) => value });
      class Code extends own.model("codes", { id: t.char(3).primaryKey() }) {}
      class Word extends own.model("words", { id: word.primaryKey() }) {}
      """
    Then `(await session.query(Word).fromStatement(text("SELECT 'a' AS id UNION ALL SELECT 'A' AS id")).all()).map((each) => each.id)` is `["a", "A"]` in any order
    And `new Set(await session.query(Code).fromStatement(text("SELECT 'a' AS id UNION ALL SELECT 'a  ' AS id")).all()).size` is `1`

  Scenario: A new object that takes a subclass has nothing to load
    Given I run:
      """js
      class Pet extends own.model("pets", { id, kind: t.varchar(9) }, { discriminator: "kind", identity: "pet" }) {}
      class Cat extends Pet.subclass({ identity: "cat" }, { lives: t.integer().nullable() }) {}
      own.add(Cat);
      const pet = new Pet({ id: 1 });
      """
    When I run `pet.kind = "cat"`
    Then `[pet instanceof Cat, inspect(pet).stale]` is `[true, false]`

  Scenario: A validator that refuses one of several members keeps them all out of a list
    Given I run:
      """js
      class Box extends own.model("boxes", { id, toys: () => hasMany(Toy) }) {}
      class Toy extends own.model("toys", { id, box_id: t.integer().references("boxes.id") }) {}
      Box.validates("toys", (toy) => { if (untyped(toy).id === 2) throw new RangeError("too sharp"); });
      const box = new Box({ id: 1 });
      """
    Then `box.$add("toys", new Toy({ id: 1 }), new Toy({ id: 2 }))` fails with RangeError
    And `box.toys` is `[]`

  Scenario: Each object's JSON has its own attributes, whatever was written before it
    Given Row is `own.model("rows", { id, a: t.integer(), b: t.integer() })`
    And values is `[{ id: 1, a: 2 }, { id: 1 }, { id: 1, a: 2, b: 3 }, { id: 1, b: 3 }, { id: 1, a: 2 }]`
    Then `values.map((each) => new Row(untyped(each)).toJSON())` is `values`

  Scenario: A plain class's prototype shows no attributes, and a subquery's columns may be null
    Given rows is `own.table("rows", { id, n: t.integer() })`
    And Plain is `own.map(class Plain {}, rows)`
    And View is `own.map(select(rows.c.id, func.max(rows.c.n).label("most")).groupBy(rows.c.id).subquery(), { primaryKey: ["id"] })`
    Then `Object.keys(Plain.prototype)` is `[]`
    And `untyped(inspect(View)).attrs.most.nullable` is `true`

  Scenario: A hot reload replaces a subclass under each of its ancestors, and leaves a replaced hierarchy whole
    Given I run:
      """js
      const hot = new Registry({ hotReload: true });
      const pets = () => hot.model("pets", { id, kind: t.varchar(9) }, { discriminator: "kind", identity: "pet" });
      class Pet extends pets() {}
      class Mammal extends Pet.subclass({ identity: "mammal" }, {}) {}
      class Cat extends Mammal.subclass({ identity: "cat" }, {}) {}
      hot.add(Mammal, Cat);
      class NewCat extends Mammal.subclass({ identity: "cat" }, {}) {}
      hot.add(NewCat);
      const classOf = async (model = untyped(null)) => untyped(await newSession().query(model).fromStatement(text("SELECT 1 AS id, 'cat' AS kind")).one()).constructor;
      """
    Then `[await classOf(Pet), await classOf(Mammal)]` is `[NewCat, NewCat]`
    When I run `void pets()`
    Then `[await classOf(Pet), await classOf(Mammal)]` is `[NewCat, NewCat]`
