Feature: Mapping a class to a table
  Any class can be mapped to a table, once. Its objects are loaded without its constructor, and disposing of the
  registry makes it an ordinary class again.

  Background:
    Given these tables:
      """js
      const things = catalog.table("things", { id: t.integer().primaryKey().generated(), name: t.varchar(20).nullable() });
      """

  @MAP-01
  Scenario: A plain class is mapped to a table that was defined apart
    Given I run:
      """js
      class Plain {}
      const Thing = registry.map(Plain, things);
      """
    When I run:
      """js
      const thing = new Thing();
      thing.name = "x";
      session.add(thing);
      await session.commit();
      return newSession().query(Thing).one();
      """
    Then `Object.keys(Thing.c)` is `["id", "name"]`
    And `{ ...result }` is `{ id: thing.id, name: "x" }`
    And `result instanceof Plain` is `true`
    And the result is not `thing`
    And table "things" holds:
      | id         | name |
      | `thing.id` | x    |

  Scenario: Changes to an object of a plain class are tracked
    Given table "things" holds:
      | id | name |
      | 1  | x    |
    And Thing is `registry.map(class Thing { name = "unset"; }, things)`
    When I run:
      """js
      const built = new Thing();
      session.add(built);
      (await session.getOne(Thing, 1)).name = "y";
      await session.flush();
      built.name += "!";
      """
    Then after commit table "things" holds:
      | id         | name   |
      | 1          | y      |
      | `built.id` | unset! |

  @MAP-02
  Scenario Outline: An attribute that was never assigned reads null, on <kind>
    Given Thing is `<mapping>`
    Then `new Thing().id` is `null`
    And `new Thing().name` is `null`

    Examples:
      | kind          | mapping                                     |
      | a plain class | registry.map(class Thing {}, things)        |
      | a model       | class Thing extends registry.map(things) {} |

  @MAP-03
  Scenario: Loading does not call a plain class's constructor
    Given table "things" holds:
      | id | name |
      | 1  | x    |
    And I run:
      """js
      const calls = [];
      class Plain {
        constructor(name) {
          calls.push(name.toUpperCase());
          this.name = name;
        }
      }
      const Thing = registry.map(Plain, things);
      new Thing("built");
      """
    When I run `await session.query(Thing).all()`
    Then the result matches `[{ id: 1, name: "x" }]`
    And `calls` is `["BUILT"]`

  @MAP-03
  Scenario: Loading does not call a declared model's constructor
    Given table "things" holds:
      | id | name |
      | 1  | x    |
    And I run:
      """js
      const calls = [];
      class Thing extends registry.map(things) {
        constructor(name) {
          super({ name });
          calls.push(name.toUpperCase());
        }
      }
      new Thing("built");
      """
    When I run `await session.query(Thing).all()`
    Then the result matches `[{ id: 1, name: "x" }]`
    And `calls` is `["BUILT"]`

  @MAP-04
  Scenario: A reconstructor runs once for a loaded object
    Given table "things" holds:
      | id | name |
      | 1  | x    |
    And I run:
      """js
      const calls = [];
      class Thing extends registry.map(things) {
        $afterLoad() {
          calls.push(this.name);
        }
      }
      new Thing({ name: "built" });
      """
    When I run `[await session.query(Thing).one(), await session.query(Thing).one()]`
    Then `calls` is `["x"]`

  @MAP-05
  Scenario: A class is mapped once
    Given Thing is `registry.map(class Thing {}, things)`
    Then `registry.map(Thing, things)` fails with ArgumentError saying "already mapped"
    And `new Registry().map(Thing, things)` fails with ArgumentError saying "already mapped"

  @MAP-06
  Scenario: Disposing of the registry leaves the class plain
    Given Thing is `registry.map(class Thing { name = "x"; }, things)`
    When I run `registry.dispose()`
    Then `{ ...new Thing() }` is `{ name: "x" }`
    And `["c" in Thing, "id" in Thing.prototype]` is `[false, false]`
    And `session.add(new Thing())` fails with UnmappedError

  @MAP-06
  Scenario: Disposing of the registry leaves a declared model plain
    Given Thing is `class Thing extends registry.map(things) {}`
    And earlier is `new Thing({ name: "x" })`
    When I run `registry.dispose()`
    Then `{ ...new Thing({ name: "y" }) }` is `{ name: "y" }`
    And `Thing.c` fails with UnmappedError
    And `session.add(new Thing())` fails with UnmappedError
    And `session.add(earlier)` fails with UnmappedError

  @MAP-07
  Scenario: A class whose registry was disposed of can be mapped in another way
    Given table "things" holds:
      | id | name |
      | 1  | x    |
    And Plain is `class Plain {}`
    And I run `await newSession().query(registry.map(Plain, things)).all()`
    When I run:
      """js
      registry.dispose();
      const Thing = registry.map(Plain, things, { properties: { title: things.c.name } });
      return session.query(Thing).filter(Thing.c.title.eq("x")).one();
      """
    Then `{ ...result }` is `{ id: 1, title: "x" }`
    And `"name" in Thing.c || "name" in result` is `false`

  Scenario: A class that extends a mapped class is told how to be stored
    Given Thing is `class Thing extends registry.map(things) {}`
    And I run `new Thing()`
    Then `new (class Special extends Thing {})()` fails with MappingError saying "Special ... subclass("

  Scenario: An attribute cannot hide a method
    Given Thing is `class Thing extends untyped(registry.map(things)) { name() {} }`
    Then `new Thing()` fails with MappingError saying "Thing.name is both an attribute and a member"

  Scenario Outline: A model where a function belongs is named as the mistake, in <place>
    Given these models:
      """js
      class Pet extends registry.model("pets", { id: t.integer().primaryKey() }) {}
      """
    When I run `<call>`
    Then it fails with ArgumentError saying "not the class Pet"

    Examples:
      | place                   | call                                                                                |
      | a field                 | new Registry().model("owners", { id: t.integer().primaryKey(), pet: untyped(Pet) }) |
      | with                    | Pet.with(untyped(Pet))                                                              |
      | criteria                | withLoaderCriteria(Pet, untyped(Pet))                                               |
      | a session's transaction | await session.transaction(untyped(Pet))                                             |
      | an engine's transaction | await engine.transaction(untyped(Pet))                                              |
