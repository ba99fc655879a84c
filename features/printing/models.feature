Feature: The SQL for a statement about models

  A model stands for its tables, its own restriction and its columns. Each of them reaches the SQL wherever the model or one
  of its attributes is mentioned, also in SQL text, in a subquery and in the select that an INSERT reads.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const own = new Registry();
      const Pet = untyped(own.model("pets", { id, kind: t.text(), name: t.text().nullable(), age: t.integer().default(3), born: t.integer().default(4).serverDefault(5), note: t.text().nullable().default("n") }, { discriminator: "kind", identity: "pet" }));
      const Cat = untyped(Pet.subclass({ identity: "cat" }, {}));
      const Dog = untyped(Pet.subclass({ table: "dogs", identity: "dog" }, { tricks: t.integer() }));
      own.add(Cat, Dog);
      const toys = untyped(own.catalog.table("toys", { id, petId: t.integer().references("pets.id") }));
      const printed = (/** @type {any} */ statement) => String(statement).replaceAll('"', "").replace(/\b(anon|pets)_\d\b/g, "$1_");
      const from = (/** @type {any} */ statement) => printed(statement).replace(/^.*? FROM /, "");
      const x = untyped(sql`x`);
      """

  Scenario: A model's restriction and its tables come with any mention of it
    Then `from(select(Cat.c.name).selectFrom(Pet.table))` is `"pets WHERE pets.kind = ?"`
    And `from(select(Cat.c.name).selectFrom(toys.outerJoin(Pet.table)))` is `"toys LEFT JOIN pets ON pets.id = toys.petId AND pets.kind = ?"`
    And `from(select(Cat).selectFrom(Pet))` is `"pets WHERE pets.kind = ?"`
    And `from(select(Cat).selectFrom(toys.join(Cat)))` is `"toys JOIN pets ON pets.id = toys.petId AND pets.kind = ?"`
    And `from(select(Pet.c.name, Dog.c.tricks))` is `"pets JOIN dogs ON pets.id = dogs.id"`
    And `from(select(toys.c.id).selectFrom(toys).fullJoin(Cat, x))` is `"toys FULL JOIN (pets JOIN (SELECT 1 AS one) AS anon_ ON pets.kind = ?) ON x"`
    And `printed(sql`SELECT 1 FROM ${Pet}`)` is `"SELECT 1 FROM pets"`
    And `printed(update(Dog).set({ tricks: 1 }).where(Dog.c.name.isNull()))` is `"UPDATE dogs SET tricks = ? WHERE EXISTS (SELECT 1 FROM pets WHERE pets.name IS NULL AND pets.id = dogs.id)"`
    And `printed(update(Dog).set({ name: "a", tricks: 1 }))` fails with ArgumentError saying "One UPDATE writes one table, and these values reach beyond"
    And `printed(untyped(insert(Dog)).values({ id: 1, name: "a", tricks: 1 }))` fails with ArgumentError saying "One INSERT writes one table, and these values reach beyond "dogs""
    And `update(aliased(Pet))` fails with ArgumentError saying "update() writes to a table or a model, not to an alias"
    And `from(select(Cat.c.name.label("n")).selectFrom(Pet.table))` is `"pets WHERE pets.kind = ?"`
    And `from(select(Cat).selectFrom(toys, Pet))` is `"toys, pets WHERE pets.kind = ?"`
    And `from(select(toys.c.id).selectFrom(toys).fullJoin(Cat.table.join(toys.alias("o"), x), x))` is `"toys FULL JOIN (pets JOIN toys AS o ON (x)) ON x"`
    And `from(select(Dog.c.name).withForUpdate())` is `"pets JOIN dogs ON pets.id = dogs.id FOR UPDATE"`
    And `from(select(Dog.c.name).outerJoin(toys).withForUpdate())` is `"pets JOIN dogs ON pets.id = dogs.id LEFT JOIN toys ON pets.id = toys.petId FOR UPDATE OF pets, dogs"`
    And `printed(select(exists(select(Pet))))` is `"SELECT EXISTS (SELECT 1 FROM pets) AS column"`
    And `printed(select(exists(select(Pet, x))))` matches `/EXISTS \(SELECT pets.id/`
    And `sqlFor("mysql", select(aliased(Pet, select(Pet).subquery())).withForUpdate())` matches `/FROM pets FOR UPDATE\) AS \w+ FOR UPDATE$/`

  Scenario: A model that is added to a wrapped select is read from the subquery only if that selects it
    Given listed is `(/** @type {any} */ statement) => printed(statement).replace(/^SELECT | FROM.*/g, "").split(", ").map((column) => column.split(".")[0]).filter((one, at, all) => one !== all[at - 1])`
    Then `listed(untyped(select(Pet, toys.c.petId)).fromSelf().withEntities(Pet))` is `["anon_"]`
    And `listed(untyped(select(toys.c.petId)).fromSelf().addColumns(Pet))` is `["anon_", "pets"]`
    And `from(untyped(select(toys.c.petId)).fromSelf().addColumns(Cat.c.name))` matches `/, pets WHERE pets.kind = \?$/`
    And `printed(untyped(select(Pet)).distinct().orderBy(func.abs(Pet.c.age), func.lower(toys.c.petId)).join(toys).fromSelf())` matches `/, abs\(pets.age\) AS column FROM pets/`
    Given Note is `untyped(new Registry().model("notes", { id, body: t.text().deferred() }))`
    Then `printed(untyped(select(Note, x)).distinct().orderBy(func.lower(Note.c.body)).fromSelf())` matches `/, lower\(notes.body\) AS \w+ FROM notes/`
    And `from(untyped(select(toys.c.petId)).fromSelf().addColumns(Cat.c.name.label("n")))` matches `/, pets WHERE pets.kind = \?$/`

  Scenario: An INSERT from a select adds the values that the model needs and the select lacks
    Given inserting is `(/** @type {any} */ target, /** @type {any} */ query) => untyped(insert(target)).fromSelect(["id"], query)`
    Then `printed(inserting(Cat, select(toys.c.id)))` is `"INSERT INTO pets (id, kind, age) SELECT toys.id, ? AS column, ? AS column_1 FROM toys"`
    And `inserting(Cat, select(toys.c.id)).compile().parameters()` is `["cat", 3]`
    And `printed(inserting(Cat, sql`SELECT 1`))` is `"INSERT INTO pets (id, kind, age) SELECT *, ?, ? FROM (SELECT 1) AS anon_"`
    And `printed(inserting(Pet.table, select(toys.c.id)))` is `"INSERT INTO pets (id) SELECT toys.id FROM toys"`

  Scenario: Rows that leave a column out get its default, its server default or null, and printing calls no default
    Given I run:
      """js
      const made = untyped([]);
      const a = untyped(new Catalog().table("a", { id, s: t.text().serverDefault("server"), n: t.integer().nullable(), v: t.bigint().version(), f: t.integer().default(() => made.push(1)).onUpdate(() => 9), p: t.integer().default(untyped(param("p", { default: () => 7 }))) }));
      const two = untyped(insert(a)).values([{ id: 1, s: "given", n: 1 }, { id: 2 }]);
      """
    Then `[printed(two), made]` is `["INSERT INTO a (id, s, n, v, f, p) VALUES (?, ?, ?, ?, ?, ?), (?, ?, ?, ?, ?, ?)", []]`
    And `two.compile().parameters({ p: 8 }).slice(6, 10)` is `[2, "server", null, 1n]`
    And `printed(update(a).set({ n: 1 }))` is `"UPDATE a SET n = ?, f = ?"`
    And `printed(untyped(insert(a)).values({ id: 1 }).onConflictDoUpdate({ set: { n: 1 } }))` matches `/DO UPDATE SET n = \?$/`

  Scenario: A composite stands for its columns in a select, and for no single value
    Given Edge is `untyped(new Registry().model("edges", { id, x: t.integer(), y: t.integer() }).with((c) => ({ at: composite(untyped(Array), [c.x, c.y]) })))`
    Then `printed(select(Edge.c.at, Edge.c.id).fromSelf())` is `"SELECT anon_.x, anon_.y, anon_.id FROM (SELECT edges.x, edges.y, edges.id FROM edges) AS anon_"`
    And `select(Edge.c.id).where(Edge.c.at)` fails with ArgumentError saying "filter() expected a condition"
    And `printed(select(func.own(Edge.c.at)))` fails with CompileError saying "A composite stands for several columns"
    And `sqlFor("postgresql", select(Edge.c.at, literal(null)).unionAll(select(Edge.c.at, Edge.c.x), select(Edge.c.at, Edge.c.x)))` matches `/\(SELECT edges.x, edges.y, NULL AS column FROM/`
