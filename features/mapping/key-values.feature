Feature: Keys that look alike
  Two rows are one object only when every part of their keys is equal. Nothing inside a value can pass for the border
  between two parts, and a key of zero or of no text is a key like any other.

  Rule: The parts of a composite key stay apart

    Background:
      Given these models:
        """js
        const part = t.varchar(10);
        class Cell extends registry.model("cells", {
          a: part.primaryKey(),
          b: part.primaryKey(),
          n: t.integer(),
          notes: () => hasMany(Note, { inverse: "cell" }),
        }) {}
        class Note extends registry.model(
          "notes",
          { id: t.integer().primaryKey(), a: part, b: part, cell: () => belongsTo(Cell, { inverse: "notes" }) },
          { constraints: [foreignKey(["a", "b"], "cells", ["a", "b"])] },
        ) {}
        const separators = [",", ":", "|", "/", "-", "_", ";", "#", "\t", '","', "\\"];
        const keys = [
          ...separators.flatMap((mark) => [[`x${mark}y`, "z"], ["x", `y${mark}z`]]),
          ...[["xy", "z"], ["x", "yz"], ["x y", "z"], ["x", "y z"], ["", "x"], ["x", ""], ["null", "x"], ["1", "11"], ["11", "1"]],
        ];
        const numbers = keys.map((_, n) => n);
        """
      And I run:
        """js
        keys.forEach(([a, b], n) => session.add(new Cell({ a, b, n, notes: [new Note(untyped({ id: n }))] })));
        await session.commit();
        session.expungeAll();
        """

    Scenario: Keys with separators in their parts give separate objects, which get finds
      When I run `await session.query(Cell).orderBy(Cell.c.n).all()`
      Then `result.map(({ n }) => n)` is `numbers`
      And `await Promise.all(keys.map(([a, b]) => session.get(Cell, [a, b])))` is `result`
      And 1 statement was sent

    Scenario Outline: Keys with separators in their parts keep their own relatives under <loader>
      When I run `await session.query(Cell).options(<loader>(Cell.c.notes)).orderBy(Cell.c.n).all()`
      Then `result.map(({ notes }) => notes.map(({ id }) => id))` is `numbers.map((n) => [n])`
      When I run `await newSession().query(Note).options(<loader>(Note.c.cell)).orderBy(Note.c.id).all()`
      Then `result.map(({ cell }) => cell.n)` is `numbers`

      Examples:
        | loader       |
        | selectInLoad |
        | joinedLoad   |

    @requires:timelyKeyChecks
    Scenario: Keys with separators in their parts are separate rows to an upsert and to unique
      When I run `await session.upsert(Cell, keys.map(([a, b], n) => ({ a, b, n: n + 100 })))`
      Then `result.map(({ n }) => n - 100)` is `numbers`
      And `(await session.query(Cell.c.a, Cell.c.b).unique().all()).length` is `keys.length`
      And writes to "cells" are expected

  Rule: A key of one column is compared whole

    Scenario Outline: The keys <keys> identify separate objects
      Given these models:
        """js
        class Thing extends registry.model("things", { id: <type>.primaryKey(), n: t.integer() }) {}
        const keys = untyped(<keys>);
        """
      And I run `session.addAll(keys.map((id = untyped(null), n = 0) => new Thing({ id, n })))`
      And I run `session.commit().then(() => session.expungeAll())`
      When found is `await session.query(Thing).orderBy(Thing.c.n).all()`
      Then `found.map(({ id }) => id)` is `keys`
      And `await Promise.all(keys.map((id = untyped(null)) => session.get(Thing, id)))` is `found`
      And 1 statement was sent

      Examples:
        | type            | keys                                                                                 |
        | t.integer()     | [5, 0, -5, 6, 1]                                                                     |
        | t.varchar(9)    | ["", "0", "00", "null", "undefined", "__proto__"]                                    |
        | t.decimal(6, 2) | ["10.00", "100.00", "1.00", "1.10", "0.00", "-1.00"]                                 |
        | t.bigint()      | [2n ** 53n - 1n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 53n), -(2n ** 53n) - 1n]         |
        | t.binary(2)     | [Uint8Array.of(254), Uint8Array.of(255), Uint8Array.of(1, 11), Uint8Array.of(11, 1)] |
