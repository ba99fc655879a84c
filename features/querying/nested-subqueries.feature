Feature: A select that is made a subquery more than once

  Each `fromSelf()` reads what the select before it gave. An expression that was selected is computed once, however deep it lies.

  Scenario: An aggregate that was selected two levels down is filtered and sorted by its value
    Given the "users" models
    And total is `func.count(Address.c.id)`
    And twice is `session.query(Address.c.userId, total).groupBy(Address.c.userId).fromSelf().fromSelf()`
    Then `await twice.filter(total.gt(1)).all()` is `[[2, 3]]`
    And `await twice.orderBy(total.desc()).all()` is `[[2, 3], [1, 1]]`
