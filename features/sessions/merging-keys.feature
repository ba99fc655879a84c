  @requires:builtInSqlite
Feature: A merge finds each object of a graph by the key that it will have

  A new object's key may come from the list that holds it, with no relationship leading back. Objects of one graph that
  have one key become one, and those with none stay apart. The tables here are on sqlite://.

  Background:
    Given I run:
      """js
      const models = new Registry();
      class Bill extends models.model("bills", {
        id: t.integer().primaryKey().generated(),
        lines: () => hasMany(Line, { cascade: "all, delete-orphan", orderBy: (c) => c.position }),
        marks: () => hasMany(Mark, { orderBy: (c) => c.id }),
        history: () => hasMany(Entry, { lazy: "dynamic", inverse: "bill" }),
      }) {}
      class Line extends models.model("lines", { billId: t.integer().primaryKey().references("bills.id"), position: t.integer().primaryKey(), amount: t.integer() }) {}
      class Mark extends models.model("marks", { id: t.integer().primaryKey().generated(), billId: t.integer().nullable().references("bills.id") }) {}
      class Entry extends models.model("entries", { id: t.integer().primaryKey(), billId: t.integer().references("bills.id"), bill: () => belongsTo(Bill, { inverse: "history" }) }) {}
      const local = createEngine("sqlite://");
      await models.createAll(local);
      await local.execute(insert(Bill), [{ id: 1 }, { id: 2 }]);
      await local.execute(insert(Line), [{ billId: 1, position: 1, amount: 10 }, { billId: 2, position: 1, amount: 20 }]);
      await local.execute(insert(Entry), [{ id: 1, billId: 1 }]);
      const owner = newSession({}, local);
      const lines = () => owner.query(Line.c.billId, Line.c.position, Line.c.amount).orderBy(Line.c.billId, Line.c.position).all();
      """

  Scenario: A member whose key holds its owner's is merged onto its row
    Given stored is `await owner.getOne(Line, [1, 1])`
    When I run `await owner.merge(new Bill({ id: 1, lines: [new Line({ position: 1, amount: 11 }), new Line({ position: 2, amount: 12 })] }))`
    Then `[result.lines[0], stored.amount]` is `[stored, 11]`
    And `await lines()` is `[[1, 1, 11], [1, 2, 12], [2, 1, 20]]`

  Scenario: Members with one new key become one, and members with no key yet stay apart
    When I run `await owner.merge(new Bill({ marks: [new Mark({ id: 5 }), new Mark({ id: 5 }), new Mark(), new Mark()], lines: [new Line({ position: 1, amount: 1 })] }))`
    And other is `await owner.merge(new Bill({ lines: [new Line({ position: 1, amount: 2 })] }))`
    Then `[result.marks.length, await owner.query(Mark).count(), (await lines()).slice(2)]` is `[3, 3, [[result.id, 1, 1], [other.id, 1, 2]]]`

  Scenario: A foreign key that was assigned outside any session wins over the parent that was loaded with it
    Given away is `newSession({}, local)`
    And given is `await away.query(Entry).options(joinedLoad(Entry.c.bill)).one()`
    And I run `await away.close()`
    When I run `given.billId = 2, await owner.merge(given)`
    Then `await owner.query(Entry.c.billId).scalar()` is `2`

  Scenario: A dynamic list is not loaded by a bulk insert into it
    Given bill is `owner.add(new Bill({ id: 3 }))`
    When I run `await owner.execute(insert(Entry).values({ id: 2, billId: 3 }))`
    Then `[Object.keys(bill).includes("history"), await bill.$query("history").count()]` is `[false, 1]`
