Feature: Loading across a hierarchy
  An option may name an attribute of a parent class or of a subclass, and acts on the objects that have it. Aliases,
  subqueries and plain queries give each row its own class.

  Background:
    Given the "staff" models
    And emptied is `() => (session.expungeAll(), session)`
    And e is `Employee.c`
    And staff is `() => emptied().query(Employee).orderBy(e.id)`
    And has is `(key = "") => (object = {}) => key in { ...object }`

  Scenario: An option for a subclass's relationship leaves the other classes alone
    Given makes is `(all = untyped([])) => all.map((each) => ({ ...each }).computers?.map(({ make }) => make))`
    And owned is `[["tower"], undefined, undefined, ["laptop"]]`
    And computers is `Engineer.c.computers`
    And anyone is `withPolymorphic(Employee)`
    Then `makes(await staff().options(untyped(selectInLoad(computers))).all())` is `owned`
    And `makes(await staff().options(untyped(joinedLoad(computers))).all())` is `owned`
    And `makes(await staff().options(untyped(subqueryLoad(computers))).all())` is `owned`
    And `makes(await staff().options(untyped(joinedLoad(computers))).plain().all())` is `owned`
    And `makes(await staff().options(untyped(noLoad(computers))).all())` is `[[], undefined, undefined, []]`
    And `makes(await emptied().query(anyone).outerJoin(Computer, Computer.c.engineerId.eq(anyone.c.id)).options(untyped(containsEager(computers))).orderBy(anyone.c.id).plain().all())` is `owned`
    And `(await emptied().query(Engineer).options(untyped(defer(e.name))).all()).map(has("name"))` is `[false, false]`
    And `(await emptied().query(anyone).options(defer(e.name)).all()).some(has("name"))` is `false`
    And `session.query(Manager).options(untyped(defer(Engineer.c.language))).all()` fails with ArgumentError saying "starts from Engineer"
    And `(await emptied().getOne(Company, 1, { options: [selectInLoad(Company.c.staff).selectInLoad(computers)] })).staff` matches `[{ computers: [{ id: 1 }] }, { budget: 100 }]`

  Scenario: deferSubclassColumns holds at its own step of a path
    When I run `staff().filterBy({ id: 1 }).options(joinedLoad(e.company).selectInLoad(Company.c.staff).deferSubclassColumns()).one()`
    Then `[has("language")(result), has("budget")(result.company.staff[1])]` is `[true, false]`
    And 3 statements were sent
    When I run `staff().options(deferSubclassColumns(), defer(e.name)).all()`
    Then 1 statement was sent

  Scenario: Aliases and subqueries of a hierarchy give each row its class
    Given kinds is `async (query = untyped(null)) => (await query.all()).map((each) => each.constructor.name).sort().join(" ")`
    And everyone is `"Employee Engineer Engineer Manager"`
    And anyone is `withPolymorphic(Employee)`
    And sub is `aliased(Employee, select(anyone))`
    When I run `emptied().query(sub).orderBy(sub.c.id).all()`
    Then the result matches `[{ language: "rust" }, { budget: 100 }, { name: "eve" }, { language: "go" }]`
    And 1 statement was sent
    And `await kinds(emptied().query(aliased(anyone, { flat: true, name: "any" })))` is `everyone`
    And `String(select(aliased(Engineer, { flat: true, name: "x" })))` matches `/x_employees.*x_engineers/`
    And `String(select(aliased(Engineer, "x")))` matches `/FROM \(SELECT .*\) AS .?x/`
    And `String(select(aliased(Employee, "x")))` matches `/FROM .?employees.? AS .?x\W*$/`
    And `await kinds(emptied().query(aliased(Employee, Employee.table)))` is `everyone`
    And `await kinds(emptied().query(aliased(Employee, select(Company, Employee).join(Company.c.staff))))` is `everyone`
    And `await kinds(emptied().query(aliased(Employee, aliased(Employee.table))))` is `everyone`
    And `await kinds(emptied().query(aliased(Employee, text("SELECT id, type, name, company_id FROM employees").columns({ id: t.integer(), type: t.text(), name: t.text(), company_id: t.integer() }).subquery())))` is `everyone`
    And `session.query(aliased(Company, select({ id: e.id, name: e.name }))).all()` fails with NoSuchColumnError
    And `(await emptied().query(aliased(Company, select({ id: e.id, name: e.name }).filter(e.id.eq(3)), { adaptOnNames: true })).one()).name` is `"eve"`
    And `session.query(sub, e.name, count()).columnDescriptions` matches `[{ aliased: true, expression: null }, { entity: Employee, aliased: false }, { entity: null, c: null, aliased: false }]`
    When I run `emptied().query(withPolymorphic(Employee, [Manager])).all()`
    Then the statements were:
      | SELECT | LEFT JOIN managers |
      | SELECT | JOIN engineers     |

  Scenario: Criteria and parameters reach the statements that a hierarchy adds
    Given least is `param("least", { type: t.integer() })`
    And ids is `(all = untyped([])) => all.map(({ id }) => id)`
    And rich is `withLoaderCriteria(Manager, Manager.c.budget.gt(least))`
    Then `ids(await staff().options(rich).params({ least: 100 }).plain().all())` is `[1, 3, 4]`
    And `(await staff().options(rich, withParams({ least: 1 })).plain().all())[1]` matches `{ budget: 100 }`
    And `ids(untyped(await emptied().query(Company).options(selectInLoad(Company.c.staff), rich).params({ least: 100 }).plain().get(1)).staff)` is `[1]`
    And `await staff().filter(e.id.gt(9)).options(selectInLoad(e.company)).plain().all()` is `[]`
    And `ids((await emptied().getOne(Company, 1, { options: [selectInLoad(Company.c.staff.ofType(withPolymorphic(Employee, [Manager])).and(Engineer.c.language.isNull()))] })).staff)` is `[2]`

  @requires:lockingReads
  Scenario: An object keeps its class until it takes its row's values
    Given eve is `await session.getOne(Employee, 3)`
    And ada is `await session.getOne(Engineer, 1)`
    And writes to "employees, managers, engineers, computers" are expected
    And I run `await session.execute(text("UPDATE employees SET type = 'manager' WHERE id = 3")); await session.execute(text("INSERT INTO managers VALUES (3, 7)"));`
    When I run `session.query(Employee).all()`
    Then `[eve instanceof Manager, eve.type]` is `[false, "employee"]`
    When I run `session.query(Employee).filterBy({ id: 3 }).withForUpdate().all()`
    Then `[eve instanceof Manager, eve.type, untyped(eve).budget]` is `[true, "manager", 7]`
    When I run `session.query(Employee).fromStatement(text("SELECT id, name FROM employees")).populateExisting().all()`
    Then `[eve instanceof Manager, ada instanceof Engineer]` is `[true, true]`

  Scenario: An object of a subclass whose row is gone leaves the session, whichever part of the row went
    Given all is `await session.query(Engineer).orderBy(Engineer.c.id).all()`
    And max is `await session.getOne(Manager, 2)`
    And I run `session.commit()`
    And another connection runs "DELETE FROM computers"
    And another connection runs "DELETE FROM managers"
    And another connection runs "DELETE FROM engineers"
    And another connection runs "DELETE FROM employees WHERE id = 4"
    Then `max.$load("budget")` fails with ObjectDeletedError
    And `[await session.get(Engineer, 4), await session.get(Engineer, 1)]` is `[null, null]`
    And `all.map((each) => [...session].includes(each))` is `[false, false]`
