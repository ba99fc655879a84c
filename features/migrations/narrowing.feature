@requires:migrations
Feature: Which changes of type are noted as narrowing

  A generated migration says that a change can fail on existing rows only where the new type holds fewer values. A type
  that names no precision has its usual one.

  Scenario: A type is narrower if it has fewer digits, members or values at either end
    Given the "evolving" tables
    And I run:
      """js
      const narrowing = (...pairs) => Promise.all(pairs.map(async ([from, to]) => /holds fewer/.test((await risks((m) => m.table("a", { x: from }), (m) => m.table("a", { x: to }))).join())));
      const time = (precision) => t.time({ precision }), stamp = (precision) => t.timestamp({ precision }), int = t.integer();
      """
    Then `await narrowing([t.time(), time(5)], [time(4), time(3)], [t.timestamp(), stamp(2)], [stamp(4), t.timestamp()])` is `Array(4).fill(true)`
    And `await narrowing([time(5), t.time()], [time(6), t.time()], [t.time(), time(6)], [t.timestamp(), stamp(3)], [stamp(3), t.timestamp()], [stamp(0), stamp(1)])` is `Array(6).fill(false)`
    And `await narrowing([int, int.unsigned()], [int.unsigned(), int], [t.decimal(), t.decimal(9, 2)], [t.decimal(5, 1), t.decimal(5, 2)], [t.float(), t.real()], [t.enum(["p", "q"]), t.enum(["p", "r"])], [t.varchar(2), t.char(2)])` is `Array(7).fill(true)`
    And `await narrowing([t.decimal(9, 2), t.decimal()], [t.decimal(5, 1), t.decimal(6, 2)], [t.real(), t.float()], [t.enum(["p"]), t.enum(["q", "p"])], [t.enum(["😀", "pq"]), t.varchar(2)], [t.enum(["😀"]), t.varchar(1)], [t.date(), t.text()], [t.array(int), t.json()])` is `Array(8).fill(false)`
