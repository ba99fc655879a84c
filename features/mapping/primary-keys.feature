Feature: What identifies an object
  An object is identified by the table's primary key, or by the columns that its mapping names instead. One key gives
  one object, whatever its type and however many parts it has.

  @requires:!primaryKeysRequired
  Rule: A table with no primary key

    Background:
      Given these tables:
        """js
        const links = catalog.table("links", { uid: t.integer(), bar: t.varchar(9), note: t.varchar(9).nullable() });
        """
      And table "links" holds:
        | uid | bar | note |
        | 1   | a   | one  |
        | 1   | a   | twin |
        | 1   | b   | two  |

    @MAP-08
    Scenario: A table with no primary key cannot be mapped as it is
      Then `registry.map(class Link {}, links)` fails with ArgumentError saying "no primary key could be assembled ... links"
      And `registry.model("bare", { n: t.integer() })` fails with NO_PRIMARY_KEY saying "primaryKey()"

    @MAP-09
    Scenario: A candidate key finds and updates a row
      Given Link is `registry.map(links, { primaryKey: [links.c.uid, links.c.bar] })`
      And link is `await session.getOne(Link, [1, "b"])`
      Then `link.note` is `"two"`
      When I run:
        """js
        link.note = "changed";
        await session.flush();
        """
      Then the writes were:
        | UPDATE | links | note |
      And the UPDATE contains "WHERE ... uid = ? AND ... bar = ?"
      And after commit table "links" holds:
        | bar | note    |
        | a   | one     |
        | a   | twin    |
        | b   | changed |

    @MAP-10
    Scenario: Rows that share the candidate key are one object
      Given Link is `registry.map(links, { primaryKey: ["uid", "bar"] })`
      When I run `await session.query(Link).orderBy(Link.c.bar).all()`
      Then the result matches `[{ bar: "a" }, { bar: "b" }]`
      And `await session.query(Link).count()` is `3`

    Scenario: An update that meets two rows under one candidate key is refused
      Given Link is `registry.map(links, { primaryKey: ["uid", "bar"] })`
      And link is `(await session.query(Link).filterBy({ bar: "a" }).all())[0]`
      When I run:
        """js
        link.note = "both";
        await session.commit();
        """
      Then it fails with StaleDataError
      And table "links" holds:
        | note |
        | one  |
        | twin |
        | two  |

  Rule: A key of two columns

    Background:
      Given these models:
        """js
        class Pair extends registry.model("pairs", {
          a: t.integer().primaryKey(),
          b: t.varchar(9).primaryKey(),
          note: t.varchar(9).nullable(),
        }) {}
        """
      And table "pairs" holds:
        | a | b |
        | 1 | x |

    @MAP-11
    Scenario: The parts of a composite key are given in the order of the declaration
      Given these models:
        """js
        class Cell extends registry.model("cells", { y: t.integer().primaryKey(), x: t.integer().primaryKey() }) {}
        """
      And table "cells" holds:
        | y | x |
        | 1 | 2 |
      Then `await session.get(Pair, [1, "x"])` matches `{ a: 1, b: "x" }`
      And `await session.get(Cell, [1, 2])` matches `{ y: 1, x: 2 }`
      And `await session.get(Cell, [2, 1])` is `null`
      And `session.get(Pair, ["x", 1])` fails with InvalidValueError saying "Pair.a"
      And `session.get(Pair, untyped(1))` fails with ArgumentError saying "a, b"

    Scenario: The parts of a composite key can be given by name
      Then `await session.get(Pair, { b: "x", a: 1 })` is `await session.get(Pair, [1, "x"])`
      And `session.get(Pair, { a: 1 })` fails with ArgumentError
      And `session.get(Pair, untyped({ a: 1, b: "x", note: "n" }))` fails with ArgumentError

    Scenario: Changing a key moves the row and the object
      Given pair is `await session.getOne(Pair, [1, "x"])`
      When I run:
        """js
        pair.b = "y";
        await session.flush();
        """
      Then the writes were:
        | UPDATE | pairs | b |
      And `await session.get(Pair, [1, "y"])` is `pair`
      And `await session.get(Pair, [1, "x"])` is `null`
      When I run `await session.rollback()`
      Then `pair.b` is `"x"`
      And `await session.get(Pair, [1, "x"])` is `pair`

    Scenario: An object without its key is not inserted
      When I run:
        """js
        session.add(new Pair(untyped({ a: 2 })));
        await session.flush();
        """
      Then it fails with NotNullViolationError
      And table "pairs" holds:
        | a | b |
        | 1 | x |

  Rule: Keys of other types

    Scenario: No database numbers an integer key that is not generated
      Given these models:
        """js
        class Keyed extends registry.model("keyed", { id: t.integer().primaryKey(), n: t.integer() }) {}
        """
      When I run:
        """js
        session.add(new Keyed(untyped({ n: 1 })));
        await session.commit();
        """
      Then it fails with AlkahestError
      And table "keyed" is empty

    Scenario Outline: A key of type <type> gives one object for one row
      Given these models:
        """js
        class Keyed extends registry.model("keyed", { id: <type>.primaryKey(), n: t.integer() }) {}
        """
      When I run:
        """js
        const [first, second] = [new Keyed({ id: <first>, n: 1 }), new Keyed({ id: <second>, n: 2 })];
        session.addAll([first, second]);
        await session.commit();
        second.n = 3;
        return session.query(Keyed).orderBy(Keyed.c.n).all();
        """
      Then the result is `[first, second]`
      And `await session.get(Keyed, <second>)` is `second`
      And after commit table "keyed" holds:
        | id         | n |
        | `<first>`  | 1 |
        | `<second>` | 3 |

      Examples:
        | type            | first                                  | second                                 |
        | t.integer()     | 1                                      | 0                                      |
        | t.varchar(9)    | "a"                                    | ""                                     |
        | t.bigint()      | 9007199254740992n                      | 9007199254740993n                      |
        | t.decimal(5, 2) | "1.25"                                 | "1.5"                                  |
        | t.uuid()        | "00000000-0000-4000-8000-000000000001" | "AAAAAAAA-0000-4000-8000-00000000000A" |
        | t.binary(2)     | new Uint8Array([0, 1])                 | new Uint8Array([255, 254])             |
        | t.timestamp()   | new Date(0)                            | new Date(1)                            |
        | t.date()        | "2024-02-28"                           | "2024-02-29"                           |
