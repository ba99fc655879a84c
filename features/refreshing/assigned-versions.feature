Feature: An assigned version guards an edit of relationships

  To assign a version is to say which version an edit is of. It is checked and stepped even where the edit changes only a
  list, and none of the object's own columns.

  Background:
    Given these models:
      """js
      class Line extends registry.model("lines", { id: t.integer().primaryKey(), billId: t.integer().references("bills.id") }) {}
      class Bill extends registry.model("bills", {
        id: t.integer().primaryKey(),
        version: t.integer().version(),
        lines: () => hasMany(Line, { cascade: "all, delete-orphan" }),
      }) {}
      """
    And table "bills" holds:
      | id | version |
      | 1  | 1       |
    And writes to "bills, lines" are expected
    And bill is `await session.getOne(Bill, 1)`

  Scenario Outline: The version steps once when <edit>
    When I run:
      """js
      bill.version = 1;
      <code>;
      await session.flush();
      bill.$add("lines", new Line({ id: 2 }));
      """
    Then after commit table "bills" holds:
      | id | version |
      | 1  | 2       |

    Examples:
      | edit                               | code                                                  |
      | a list is replaced                 | bill.lines = [new Line({ id: 1 })]                    |
      | an unloaded list is added to       | bill.$add("lines", new Line({ id: 1 }))               |
      | an autoflush comes before the edit | (await bill.$load("lines")).push(new Line({ id: 1 })) |

  @requires:writersWait
  Scenario: An edit of a list fails when another transaction has stepped the version
    Given another connection runs "UPDATE bills SET version = 2"
    When I run `await (bill.$set({ version: 1, lines: [new Line({ id: 1 })] }), session.flush())`
    Then it fails with StaleDataError

  Scenario Outline: The version stays when <what>
    When I run `<code>`
    Then after commit table "bills" holds:
      | id | version |
      | 1  | 1       |

    Examples:
      | what                                   | code                                    |
      | it is assigned, and nothing changes    | bill.version = 1                        |
      | a list changes, and it is not assigned | bill.$add("lines", new Line({ id: 1 })) |
