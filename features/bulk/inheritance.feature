Feature: Bulk writes and inheritance

  A Manager shares the table "staff" with its parent. An Engineer has a table of its own as well.

  Background:
    Given these models:
      """js
      class Employee extends registry.model(
        "staff",
        { id: t.integer().primaryKey(), kind: t.varchar(20), pay: t.integer() },
        { discriminator: "kind", identity: "employee" },
      ) {}
      class Manager extends Employee.subclass({ identity: "manager" }) {}
      class Engineer extends Employee.subclass(
        { identity: "engineer", table: "engineers" },
        { id: t.integer().primaryKey().references("staff.id"), bonus: t.integer() },
      ) {}
      registry.add(Manager, Engineer);
      """
    And table "staff" holds:
      | id | kind     | pay |
      | 1  | employee | 10  |
      | 2  | manager  | 20  |
      | 3  | engineer | 30  |
      | 4  | engineer | 40  |
    And table "engineers" holds:
      | id | bonus |
      | 3  | 3     |
      | 4  | 4     |
    And staff is `await session.query(Employee).orderBy(Employee.c.id).all()`
    And engineer is `await session.getOne(Engineer, 3)`

  Scenario Outline: An update reaches its class and the subclasses, and no other
    When I run `await session.query(<model>).filter(<criterion>).update({ pay: 0 }, { synchronize: "<strategy>" })`
    Then `staff.map((each) => each.pay)` is `<pay>`
    And `(await session.query(Employee.c.pay).orderBy(Employee.c.id).all()).flat()` is `<pay>`
    And the writes were:
      | UPDATE | staff | pay |

    Examples:
      | model    | criterion              | strategy | pay             |
      | Employee | Employee.c.pay.lt(35)  | evaluate | [0, 0, 0, 40]   |
      | Manager  | Manager.c.pay.lt(35)   | evaluate | [10, 0, 30, 40] |
      | Manager  | Manager.c.pay.lt(35)   | fetch    | [10, 0, 30, 40] |
      | Engineer | Engineer.c.pay.lt(35)  | evaluate | [10, 20, 0, 40] |
      | Engineer | Engineer.c.bonus.eq(4) | fetch    | [10, 20, 30, 0] |

  Scenario Outline: A bulk update of two tables computes its values and criteria from the old row
    When I run:
      """js
      const { pay, bonus } = Engineer.c;
      return await session.query(Engineer).filter(pay.eq(30), bonus.eq(3)).update(<values>, { synchronize: "<strategy>" });
      """
    Then `[result, engineer.pay, engineer.bonus]` is `[1, 3, 30]`
    And after commit table "staff" holds:
      | id | pay |
      | 1  | 10  |
      | 2  | 20  |
      | 3  | 3   |
      | 4  | 40  |
    And table "engineers" holds:
      | id | bonus |
      | 3  | 30    |
      | 4  | 4     |

    Examples:
      | values                                  | strategy |
      | { pay: 3, bonus: 30 }                   | evaluate |
      | { pay: bonus, bonus: pay }              | evaluate |
      | { pay: bonus, bonus: pay }              | fetch    |
      | { pay: pay.minus(27), bonus: pay }      | fetch    |

  Scenario: If a subclass's second table refuses a bulk update, the first is rolled back as after a failed flush
    When I run `await session.query(Engineer).update({ pay: 0, bonus: untyped(null) })`
    Then it fails with IntegrityError
    And `session.isActive` is `false`
    When I run `await session.rollback()`
    Then `engineer.pay` is `30`
    And after commit table "staff" holds:
      | id | pay |
      | 1  | 10  |
      | 2  | 20  |
      | 3  | 30  |
      | 4  | 40  |
    And writes to "engineers" are expected

  @requires:timelyKeyChecks
  Scenario Outline: A delete removes an object's rows from all of its tables
    When I run `await session.query(<model>).filter(<criterion>).delete()`
    Then `[result, session.has(engineer)]` is `[1, false]`
    And the writes were:
      | DELETE | engineers |
      | DELETE | staff     |
    And after commit table "engineers" holds:
      | id |
      | 4  |
    And table "staff" holds:
      | id |
      | 1  |
      | 2  |
      | 4  |

    Examples:
      | model    | criterion              |
      | Engineer | Engineer.c.bonus.eq(3) |
      | Employee | Employee.c.pay.eq(30)  |

  Scenario: A delete of a class that shares its table leaves the others' rows
    When I run `await session.query(Manager).delete()`
    Then `staff.map((each) => session.has(each))` is `[true, false, true, true]`
    And 1 statement was sent
    And after commit table "staff" holds:
      | id |
      | 1  |
      | 3  |
      | 4  |
