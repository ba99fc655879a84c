Feature: Joined inheritance
  A subclass keeps its own columns in a table of its own, joined to its parent's by the key.

  Background:
    Given the "staff" models

  @INH-03
  Scenario: An object is written to each of its tables
    When I run:
      """js
      const cy = session.add(new Engineer({ name: "cy", language: "zig" }));
      await session.commit();
      """
    Then the writes were:
      | INSERT | employees |  |
      | INSERT | engineers |  |
    And table "engineers" holds:
      | id      | language |
      | 1       | rust     |
      | 4       | go       |
      | `cy.id` | zig      |
    And `cy.type` is `"engineer"`
    When I run:
      """js
      cy.language = "c";
      await session.flush();
      """
    Then the writes were:
      | UPDATE | engineers | language |
    When I run:
      """js
      session.delete(cy);
      await session.flush();
      """
    Then the writes were:
      | DELETE | engineers |  |
      | DELETE | employees |  |

  @INH-04
  Scenario: A subclass is queried through the join of its tables
    When I run `await session.query(Engineer).orderBy(Engineer.c.id).all()`
    Then the result matches `[{ name: "ada", language: "rust" }, { name: "bob", language: "go" }]`
    And the statements were:
      | SELECT | FROM employees JOIN engineers ON employees.id = engineers.id |

  @INH-05
  Scenario: A table with a key of its own needs exactly one foreign key to its parent
    Given key is `t.integer().primaryKey()`
    Then `Employee.subclass({ table: "temps", identity: "temp" }, { tempId: key })` fails with NoForeignKeysError saying "inheritCondition"
    And `Employee.subclass({ table: "temps", identity: "temp" }, { tempId: key.references("employees.id"), hostId: t.integer().references("employees.id") })` fails with AmbiguousForeignKeysError saying "inheritCondition"
    And `registry.catalog.find("temps")` is `undefined`

  @INH-06
  Scenario: An inherit condition chooses between two foreign keys
    Given these models:
      """js
      class Intern extends Employee.subclass(
        { table: "interns", identity: "intern", inheritCondition: (own, parent) => own.employeeId.eq(parent.id) },
        {
          employeeId: t.integer().primaryKey().references("employees.id"),
          mentorId: t.integer().references("employees.id"),
        },
      ) {}
      """
    And writes to "employees" are expected
    When ian is `session.add(new Intern({ name: "ian", mentorId: 1 }))`
    Then after commit table "interns" holds:
      | employee_id | mentor_id |
      | `ian.id`    | 1         |
    When I run `await newSession().query(Intern).one()`
    Then the result matches `{ id: ian.id, name: "ian", mentorId: 1 }`
    And the SQL contains "ON interns.employee_id = employees.id"

  @INH-07
  Scenario: The parent's query gives whole objects of each class, with one more SELECT for each subclass
    When I run `await session.query(Employee).orderBy(Employee.c.id).all()`
    Then `result.map((each) => each.constructor)` is `[Engineer, Manager, Employee, Engineer]`
    And the result matches `[{ language: "rust" }, { budget: 100 }, { name: "eve" }, { language: "go" }]`
    And the statements were:
      | SELECT | FROM employees ORDER BY |
      | SELECT | JOIN engineers          |
      | SELECT | JOIN managers           |

  @INH-07
  Scenario: The columns of subclasses can be left for later
    When I run `await session.query(Employee).options(deferSubclassColumns()).orderBy(Employee.c.id).all()`
    Then `result.map((each) => each.constructor)` is `[Engineer, Manager, Employee, Engineer]`
    And 1 statement was sent
    And `untyped(result[0]).language` fails with NotLoadedError
    When I run `await untyped(result[0]).$load("language")`
    Then the result is `"rust"`
    And 1 statement was sent

  @INH-08
  Scenario: A hierarchy has one identity for each row
    Given ada is `await session.getOne(Engineer, 1)`
    When I run `[await session.get(Employee, 1), await session.get(Engineer, 1), await session.get(Manager, 1)]`
    Then the result is `[ada, ada, null]`
    And no SQL was sent
    And `await newSession().get(Manager, 1)` is `null`

  @INH-09
  Scenario: withPolymorphic loads every subclass in one statement
    Given anyone is `withPolymorphic(Employee, "*")`
    When I run `await session.query(anyone).filter(or(anyone.of(Engineer).language.eq("go"), Manager.c.budget.gt(50))).orderBy(anyone.c.id).all()`
    Then the result matches `[{ name: "max", budget: 100 }, { name: "bob", language: "go" }]`
    And 1 statement was sent

  @INH-10
  Scenario: A subclass that withPolymorphic does not list takes a further SELECT
    When I run `await session.query(withPolymorphic(Employee, [Engineer])).orderBy(Employee.c.id).all()`
    Then the result matches `[{ language: "rust" }, { budget: 100 }, { name: "eve" }, { language: "go" }]`
    And the statements were:
      | SELECT | LEFT JOIN engineers |
      | SELECT | JOIN managers       |

  @INH-11
  Scenario: withPolymorphic reads from a join that it is given
    Given selectable is `Employee.table.outerJoin(Engineer.table)`
    When I run `await session.query(withPolymorphic(Employee, [Engineer], { selectable })).filter(Engineer.c.language.eq("go")).all()`
    Then the result matches `[{ name: "bob", language: "go" }]`
    And the statements were:
      | SELECT | FROM employees LEFT JOIN engineers ON employees.id = engineers.id WHERE |

  @INH-12
  Scenario: A join is narrowed to a subclass, and goes on from there
    When I run `await session.query(Company).join(Company.c.staff.ofType(Engineer)).join(Engineer.c.computers).filter(Computer.c.make.eq("laptop")).all()`
    Then the result matches `[{ name: "globex" }]`
    And `await session.query(Company).filter(Company.c.staff.ofType(Manager).any(Manager.c.budget.gt(50))).all()` matches `[{ name: "acme" }]`

  Scenario Outline: Eager loads reach the subclasses' columns and relationships
    When I run `await session.query(Company).options(<loader>(Company.c.staff).<loader>(Engineer.c.computers)).orderBy(Company.c.id).all()`
    Then the result matches:
      """js
      [
        { staff: [{ language: "rust", computers: [{ make: "tower" }] }, { budget: 100 }] },
        { staff: [{ name: "eve" }, { language: "go", computers: [{ make: "laptop" }] }] },
      ]
      """

    Examples:
      | loader       |
      | joinedLoad   |
      | selectInLoad |
      | subqueryLoad |

  Scenario: A load that is given withPolymorphic needs no further SELECT
    When I run `await session.query(Company).options(joinedLoad(Company.c.staff.ofType(withPolymorphic(Employee)))).filterBy({ id: 1 }).one()`
    Then `result.staff` matches `[{ language: "rust" }, { budget: 100 }]`
    And 1 statement was sent

  Scenario: A subclass's criteria hold where its parent is queried
    Given session is `newSession({ criteria: [withLoaderCriteria(Engineer, (c) => c.language.eq("go"))] })`
    Then `await session.query(Employee).orderBy(Employee.c.id).all()` matches `[{ name: "max" }, { name: "eve" }, { name: "bob" }]`
    And `await session.get(Employee, 1)` is `null`

  @QRY-67
  Scenario: An alias of a subclass is a subquery of its join, unless it is flat
    When I run `await session.query(aliased(Engineer)).all()`
    Then the result matches `[{ language: "rust" }, { language: "go" }]` in any order
    And the SQL contains "FROM (SELECT ... FROM employees JOIN engineers"
    When I run `await session.query(aliased(Engineer, { flat: true })).all()`
    Then the result matches `[{ language: "rust" }, { language: "go" }]` in any order
    And the SQL contains "FROM employees AS ... JOIN engineers AS"
    And the SQL does not contain "(SELECT"

  @MAP-20
  Scenario: A subclass's mapper shows its own table, and the join that it is read from
    Then `inspect(Engineer).localTable` is `registry.catalog.get("engineers")`
    And `String(select(count()).selectFrom(inspect(Engineer).selectable))` matches `/FROM "employees" JOIN "engineers" ON "employees"."id" = "engineers"."id"$/`

  Scenario: A new object of another class can take a deleted one's key
    Given writes to "employees, managers" are expected
    When I run:
      """js
      session.delete(await session.getOne(Manager, 2));
      session.add(new Engineer({ id: 2, name: "max", language: "ml" }));
      """
    Then after commit table "engineers" holds:
      | id | language |
      | 1  | rust     |
      | 2  | ml       |
      | 4  | go       |
    And table "managers" is empty
