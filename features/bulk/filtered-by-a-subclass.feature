Feature: A write of a parent model that is filtered by a subclass's column

  A select of a parent model whose filter names a column of a subclass's own table reads the rows of that subclass which
  meet it. A write with the same filter reaches those rows and no others.

  Background:
    Given the "staff" models

  Scenario: An update reaches only the rows of the subclass that meet the filter
    When I run `await engine.execute(update(Employee).set({ name: "a" }).where(Engineer.c.language.eq("go")))`
    And I run `await session.query(Employee).filter(Manager.c.budget.gt(1)).update({ name: "b" })`
    And I run `await session.execute(update(Employee.table).set({ name: "c" }).where(Engineer.c.language.eq("rust")))`
    And I run `await session.execute(update(Employee).set({ name: "d" }).where(Company.c.id.eq(Employee.c.companyId), Company.c.name.eq("none")))`
    Then after commit table "employees" holds:
      | id | name |
      | 1  | c    |
      | 2  | b    |
      | 3  | eve  |
      | 4  | a    |

  Scenario: A delete spares the rows of other classes
    Given table "employees" also holds:
      | id | type     | name |
      | 5  | employee | new  |
    And writes to "engineers, managers" are expected
    When I run `await session.query(Employee).filter(Manager.c.budget.gt(1)).delete()`
    Then after commit table "employees" holds:
      | id |
      | 1  |
      | 3  |
      | 4  |
      | 5  |

  Scenario: One statement cannot follow the outer joins of withPolymorphic(), and says so
    Given anyone is `withPolymorphic(Employee, "*")`
    And rust is `anyone.of(Engineer).language.eq("rust")`
    Then `engine.execute(update(Employee).set({ name: "a" }).where(rust))` fails with CompileError saying "cannot read the outer joins of withPolymorphic()"
    And `engine.execute(deleteFrom(Employee).where(rust))` fails with CompileError saying "cannot read the outer joins of withPolymorphic()"
    And `update(untyped(anyone))` fails with ArgumentError saying "update() cannot write to withPolymorphic()"
    And `deleteFrom(untyped(anyone))` fails with ArgumentError saying "deleteFrom() cannot write to withPolymorphic()"
