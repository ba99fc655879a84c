Feature: Values given to a constructor
  A value given to a constructor is checked, converted and announced exactly as if it were assigned afterwards.

  Background:
    Given I run:
      """js
      const own = new Registry();
      const id = t.integer().primaryKey();
      const tags = t.custom(t.text(), { toDatabase: (/** @type {any} */ text) => `<${text}>`, fromDatabase: (text) => text.slice(1, -1) });
      const Thing = untyped(own.model("things", { id, n: t.integer().nullable(), tag: tags.nullable(), twice: t.integer().computed(sql`id * 2`), rank: queryExpression(t.integer()) }));
      """

  Scenario: A constructor refuses what an assignment refuses
    Then `new Thing({ n: 1.5 })` fails with InvalidValueError saying "things.n"
    And `new Thing({ n: 2 ** 40 })` fails with InvalidValueError saying "things.n"
    And `new Thing({ twice: 2 })` fails with InvalidRequestError saying "things.twice"
    And `new Thing({ rank: 2 })` fails with InvalidRequestError saying "things.rank"

  Scenario: An attribute of a custom type holds the application's value, not the stored one
    Then `new Thing({ tag: "a" }).tag` is `"a"`

  Scenario: A listener for assignments hears each value, with no validator declared
    Given heard is `untyped([])`
    And I run `Thing.on("set", (/** @type {any} */ _, /** @type {any} */ key, /** @type {any} */ value) => void heard.push([key, value]))`
    When I run `new Thing({ id: 1, n: 2 })`
    Then `heard` is `[["id", 1], ["n", 2]]`

  Scenario: A discriminator has the same effect in a constructor and in an assignment
    Given I run:
      """js
      class Animal extends own.model("animals", { id, kind: t.varchar(20) }, { discriminator: "kind", identity: "animal" }) {}
      class Dog extends Animal.subclass({ identity: "dog" }, {}) {}
      own.add(Dog);
      const outcome = (/** @type {() => any} */ make) => { try { const made = make(); return [made.constructor.name, made.kind]; } catch (error) { return String(error); } };
      """
    Then `["dog", "ghost"].map((kind) => outcome(() => new Animal({ id: 1, kind })))` is `["dog", "ghost"].map((kind) => outcome(() => Object.assign(new Animal({ id: 1 }), { kind })))`
