Feature: Copies made by makeTransient
  Children that are copied with their parent belong to the copy. Those that keep their rows stay with the original,
  whether or not the list was loaded.

  Scenario Outline: A transient copy is related as its lists say, with <inverse>: <what>
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Bill extends registry.model("bills", { id, lines: () => hasMany(Line, { cascade: "all, delete-orphan", ...<options> }) }) {}
      class Line extends registry.model("lines", { id, bill_id: t.integer().references("bills.id"), bill: () => belongsTo(Bill) }) {}
      """
    And table "bills" holds:
      | id |
      | 1  |
      | 2  |
    And table "lines" holds:
      | id | bill_id |
      | 1  | 1       |
    And writes to "bills, lines" are expected
    When I run:
      """js
      const found = [];
      for (const loadsParent of [false, true]) {
        const bill = await session.getOne(Bill, 1);
        const [line] = await bill.$load("lines");
        if (loadsParent) await line.$load("bill");
        const copy = (/** @type {{ id: number }} */ object) => {
          makeTransient(object);
          object.id = 9;
          return untyped(session.add(object));
        };
        <change>;
        const rows = await session.query(Line.c.id, Line.c.bill_id).orderBy(Line.c.id).all();
        found.push(rows.map((row) => `${row[0]}:${row[1]}`).join(" "));
        await session.close();
      }
      return found;
      """
    Then the result is `["<rows>", "<rows>"]`

    Examples:
      | inverse    | options             | what                                      | change                            | rows    |
      | an inverse | { inverse: "bill" } | copied children join the copied parent    | copy(bill); copy(line)            | 1:1 9:9 |
      | an inverse | { inverse: "bill" } | the children may be copied first          | copy(line); copy(bill)            | 1:1 9:9 |
      | an inverse | { inverse: "bill" } | a parent's copy takes no stored child     | copy(bill)                        | 1:1     |
      | an inverse | { inverse: "bill" } | emptying the copy's list harms no child   | copy(bill).lines = []             | 1:1     |
      | an inverse | { inverse: "bill" } | a child that is given to the copy moves   | copy(bill).$add("lines", line)    | 1:9     |
      | an inverse | { inverse: "bill" } | a child's copy keeps its parent           | copy(line)                        | 1:1 9:1 |
      | an inverse | { inverse: "bill" } | a child's copy follows its foreign key    | copy(line).bill_id = 2            | 1:1 9:2 |
      | no inverse | {}                  | copied children join the copied parent    | copy(bill); copy(line)            | 1:1 9:9 |
      | no inverse | {}                  | a parent's copy takes no stored child     | copy(bill)                        | 1:1     |
      | no inverse | {}                  | a child's copy follows its foreign key    | copy(line).bill_id = 2            | 1:1 9:2 |

  Scenario: A copy can be added to a list that still shows it as its original
    Given the "users" models
    And order is `await session.getOne(Order, 2)`
    And copy is `(await order.$load("items"))[0]`
    When I run:
      """js
      makeTransient(copy);
      session.add(copy.$set({ id: 9 }));
      await session.flush();
      order.items.push(copy);
      """
    Then after commit table "order_items" holds:
      | order_id | item_id |
      | 1        | 1       |
      | 1        | 2       |
      | 2        | 2       |
      | 2        | 9       |
    And writes to "items" are expected
