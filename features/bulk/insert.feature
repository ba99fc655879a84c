Feature: Inserting and upserting a model

  An insert of a model writes whole rows of that class, in all of its tables. An upsert treats each row that it meets as
  a bulk update would, whatever is loaded and however many rows share the statement.

  Background:
    Given the "stock" models
    And writes to "parts, motors" are expected

  Rule: An insert writes rows of the class

    Scenario: An engine stores the discriminator too, in the rows that leave it out
      When I run `await engine.execute(insert(Bolt), [{ code: "x" }, { code: "y", kind: "part", version: 7 }])`
      Then `(await session.query(Part.c.kind, Part.c.version).filter(Part.c.id.gt(3)).orderBy(Part.c.code).all())` is `[["bolt", 1], ["part", 7]]`

    Scenario: Rows of a joined subclass are each given their own generated key
      When I run `await session.execute(insert(Motor), [{ code: "x", watts: 1 }, { code: "y", watts: 2 }, { code: "z" }])`
      Then `result.rowCount` is `3`
      And `await session.query(Motor.c.code, Motor.c.watts).orderBy(Motor.c.code).all()` is `[["m", 60], ["x", 1], ["y", 2], ["z", 5]]`

    Scenario Outline: An insert of <what> still reports its key
      When I run `await session.execute(insert(<model>).values({ code: "x" }))`
      Then `result.insertedPrimaryKey` is `[await session.query(Part.c.id).filterBy({ code: "x" }).scalar()]`
      And `result.lastInsertedParams` matches `{ code: "x", version: 1 }`

      Examples:
        | what       | model |
        | one table  | Part  |
        | two tables | Motor |

    Scenario: An engine refuses the values of two tables, and names the session
      When I run `await engine.execute(insert(Motor).values({ code: "x", watts: 1 }))`
      Then it fails with ArgumentError saying "session"
      And no SQL was sent

    Scenario: An insert that fails in a subclass's second table leaves nothing in the first
      When I run `await session.execute(insert(Motor).values({ code: "x", watts: func.nullif(literal(1), 1) }))`
      Then it fails with NotNullViolationError
      And `session.isActive` is `false`
      When I run `await session.rollback()`
      Then `await session.query(Part.c.id).count()` is `3`

    Scenario: A default function is called for each row of a select
      Given these models:
        """js
        let serial = 0;
        class Label extends registry.model("labels", { id: t.integer().primaryKey().default(() => ++serial), code: t.varchar(20) }) {}
        """
      When I run `await session.execute(insert(Label).fromSelect(["code"], select(Part.c.code).orderBy(Part.c.id)))`
      Then after commit table "labels" holds:
        | id | code |
        | 1  | p    |
        | 2  | b    |
        | 3  | m    |

    Scenario: An insert loads no list again that its rows cannot have joined
      Given I run `await session.query(Shelf).options(selectInLoad(Shelf.c.parts)).filterBy({ id: 1 }).one()`
      When I run `await session.execute(insert(Part), [{ code: "x", shelfId: 2 }, { code: "y" }])`
      Then no SELECT was sent

    Scenario: Writing a link model brings the lists that go through it into step
      Given these models:
        """js
        class Tie extends registry.model("ties", {
          kitId: t.integer().primaryKey().references("kits.id"),
          shelfId: t.integer().primaryKey().references("shelves.id"),
        }) {}
        class Kit extends registry.model("kits", { id: t.integer().primaryKey(), shelves: () => hasMany(Shelf, { through: Tie }) }) {}
        """
      And writes to "kits, ties" are expected
      When I run:
        """js
        const kit = session.add(new Kit({ id: 1 }));
        const seen = [];
        await session.execute(insert(Tie).values({ kitId: 1, shelfId: 1 }));
        seen.push(kit.shelves.map(({ id }) => id));
        await session.query(Tie).update({ shelfId: 2 });
        seen.push(kit.shelves.map(({ id }) => id));
        await session.query(Tie).delete();
        return [...seen, kit.shelves.length];
        """
      Then the result is `[[1], [2], 0]`

  Rule: An upsert updates the rows that it meets

    Background:
      Given adding is `insert(Part).onConflictDoUpdate({ target: ["code"], set: (next) => ({ held: Part.c.held.plus(next.held) }) })`

    @requires:writersWait
    Scenario: A writer that read the row before an upsert is refused
      Given part is `await session.getOne(Part, 1)`
      When I run:
        """js
        const other = newSession();
        await other.execute(adding, { code: "p", held: 5 });
        await other.commit();
        part.held += 1;
        await session.commit();
        """
      Then it fails with StaleDataError

    @requires:writersWait
    Scenario: An upsert does not hide another transaction's change from the next flush
      Given part is `await session.getOne(Part, 1)`
      And another connection runs "UPDATE parts SET version = 2 WHERE id = 1"
      When I run:
        """js
        await session.execute(adding, { code: "p", held: 5 });
        part.code = "q";
        await session.flush();
        """
      Then it fails with StaleDataError

    Scenario: An upsert's list may meet one row twice, and a row that it has just inserted
      Given part is `await session.getOne(Part, 1)`
      When I run `await session.execute(adding, ["p", "x", "p", "x"].map((code) => ({ code, held: 1 })))`
      Then `[part.held, part.version]` is `[12, 3]`
      And `await session.query(Part.c.held, Part.c.version).filter(Part.c.code.in(["p", "x"])).orderBy(Part.c.code).all()` is `[[12, 3], [2, 2]]`

    Scenario: Objects that an upsert does not meet keep their values and their unflushed changes
      Given session is `newSession({ autoflush: false })`
      And parts is `await session.query(Part).orderBy(Part.c.id).all()`
      When I run:
        """js
        parts[0].shelfId = 2;
        parts[1].held = 99;
        await session.execute(adding, { code: "p", held: 1 });
        """
      Then after commit table "parts" holds:
        | id | held | shelf_id | version |
        | 1  | 11   | 2        | 3       |
        | 2  | 99   | 1        | 2       |
        | 3  | 10   | 1        | 1       |

    Scenario: An upsert that copies the incoming version does not put the row's back to 1
      When I run `await session.execute(insert(Part).values({ id: 1, code: "q" }).onConflictDoUpdate({ set: ({ id, code, version }) => ({ id, code, version }) }))`
      Then `await session.query(Part.c.code, Part.c.version).filterBy({ id: 1 }).one()` is `["q", 2]`

    Scenario: An upsert of a joined subclass updates and inserts in both tables
      Given motor is `await session.getOne(Motor, 3)`
      When I run `await session.execute(insert(Motor).onConflictDoUpdate({ target: ["code"], set: ({ watts }) => ({ watts }) }), [{ code: "x", watts: 1 }, { code: "m", watts: 2 }])`
      Then `[motor.watts, motor.version]` is `[2, 2]`
      And `await session.query(Motor.c.code, Motor.c.watts, Motor.c.version).orderBy(Motor.c.code).all()` is `[["m", 2, 2], ["x", 1, 1]]`

    Scenario Outline: An upsert of <model> refuses to update a row of another class
      When I run `await session.execute(insert(<model>).values({ code: "p" }).onConflictDoUpdate({ target: ["code"], set: { held: 0 } }))`
      Then it fails with InvalidRequestError saying "another class"
      And no INSERT was sent

      Examples:
        | model |
        | Bolt  |
        | Motor |

    Scenario: An object whose primary key an upsert changes is no longer found under the old one
      Given part is `await session.getOne(Part, 1)`
      When I run `await session.execute(insert(Part).values({ id: 9, code: "p" }).onConflictDoUpdate({ target: ["code"], set: ({ id }) => ({ id }) }))`
      Then `await session.get(Part, 1)` is `null`
      And `(await session.getOne(Part, 9)).version` is `2`

    Scenario: An engine applies onUpdate in an upsert of a model, and leaves the version alone
      When I run `await engine.execute(adding, { code: "p", held: 1 })`
      Then `await session.query(Part.c.state, Part.c.version).filterBy({ id: 1 }).one()` is `["changed", 1]`

    @requires:insertReturning
    Scenario: With RETURNING, an upsert of loaded objects is one statement
      Given part is `await session.query(Part).options(loadOnly(Part.c.held)).filterBy({ id: 1 }).one()`
      When I run `await session.execute(adding, [{ code: "p", held: 1 }, { code: "x", held: 1 }])`
      Then 1 statement was sent
      And `part.held` is `11`

    @requires:!exactTextEquality
    Scenario: An upsert meets a row that matches only by the column's collation
      Given part is `await session.getOne(Part, 1)`
      When I run `(await session.execute(adding.returning(Part), { code: "P", held: 1 })).scalarOne()`
      Then the result is `part`
      And `part.held` is `11`

  Rule: Keys of any shape work

    Scenario: A key of text and a bigint finds its object in an upsert and in an update with rows
      Given these models:
        """js
        class Pair extends registry.model("pairs", {
          a: t.varchar(9).primaryKey(),
          b: t.bigint().primaryKey(),
          doc: t.json(),
          version: t.bigint().version(),
        }) {}
        """
      And writes to "pairs" are expected
      When I run:
        """js
        const key = { a: "a", b: 2n ** 60n };
        const pair = session.add(new Pair({ ...key, doc: [1] }));
        await session.execute(insert(Pair).onConflictDoUpdate({ set: ({ doc }) => ({ doc }) }), [{ ...key, b: 1n, doc: [0] }, { ...key, doc: [2] }]);
        const upserted = pair.doc;
        await session.execute(update(Pair), [{ ...key, version: 2n, doc: [3] }]);
        return [upserted, pair.doc, pair.version];
        """
      Then the result is `[[2], [3], 3n]`

    Scenario: A subclass whose key has its own name is inserted whole, or onto a row that is there
      Given these models:
        """js
        class Pump extends Part.subclass({ identity: "pump", table: "pumps" }, { partId: t.integer().primaryKey().references("parts.id"), flow: t.integer() }) {}
        registry.add(Pump);
        """
      When I run:
        """js
        await session.execute(insert(Pump).values({ id: 8, code: "x", flow: 1 }));
        await session.execute(insert(Part).values({ id: 9, code: "y", kind: "pump" }));
        await session.execute(insert(Pump).values({ partId: 9, flow: 2 }));
        """
      Then after commit table "pumps" holds:
        | partId | flow |
        | 8      | 1    |
        | 9      | 2    |
