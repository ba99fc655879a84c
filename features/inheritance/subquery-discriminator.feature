Feature: A discriminator that is a subquery
  A row's class may be named in another table.

  Background:
    Given these models:
      """js
      class Kind extends registry.model("kinds", { id: t.integer().primaryKey(), name: t.varchar(20) }) {}
      class Shape extends registry.model(
        "shapes",
        { id: t.integer().primaryKey().generated(), kindId: t.integer().named("kind_id").nullable().references("kinds.id") },
        { discriminator: (c) => select(Kind.c.name).filter(Kind.c.id.eq(c.kindId)).correlateExcept(Kind) },
      ) {}
      class Square extends Shape.subclass({ identity: "square" }) {}
      class Circle extends Shape.subclass({ identity: "circle" }) {}
      registry.add(Square, Circle);
      """
    And table "kinds" holds:
      | id | name   |
      | 1  | square |
      | 2  | circle |
    And table "shapes" holds:
      | id | kind_id |
      | 1  | 1       |
      | 2  | 2       |

  @INH-16
  Scenario: A discriminator's subquery is selected, and each row becomes the class that it names
    When I run `await session.query(Shape).orderBy(Shape.c.id).all()`
    Then `result.map((shape) => shape.constructor)` is `[Square, Circle]`
    And the statements were:
      | SELECT | (SELECT kinds.name FROM kinds WHERE kinds.id = shapes.kind_id) |

  @INH-17
  Scenario: Each class counts its own rows under a discriminator that is a subquery
    Then `await Promise.all([session.query(Shape).count(), session.query(Square).count(), session.query(Circle).count()])` is `[2, 1, 1]`
    And `await session.query(aliased(Circle)).all()` matches `[{ id: 2 }]`

  @INH-18
  Scenario: Saving an object does not set the row that its discriminator's subquery reads
    When square is `session.add(new Square())`
    Then after commit table "shapes" holds:
      | id          | kind_id |
      | 1           | 1       |
      | 2           | 2       |
      | `square.id` | null    |
