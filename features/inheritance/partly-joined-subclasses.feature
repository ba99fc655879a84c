Feature: Filling a relationship from a join to a subclass
  containsEager reads a subclass from the query's own join, which must therefore have all of that subclass's tables.

  Scenario: A join to the parent's table alone cannot fill a list with a subclass
    Given the "staff" models
    And engineers is `Company.c.staff.ofType(Engineer)`
    Then `session.query(Company).join(Company.c.staff).options(containsEager(engineers)).all()` fails with ArgumentError saying "Company.staff ... does not join Engineer"
    And `await session.query(Company).join(engineers).options(containsEager(engineers)).orderBy(Company.c.id).all()` matches `[{ staff: [{ language: "rust" }] }, { staff: [{ language: "go" }] }]`
