@adapter
Feature: Every clause of DDL has its effect

  What a table declares is the database's to enforce. Each clause is judged by what the database then takes and refuses,
  and never by how it is spelled.

  Rule: Keys, checks and indexes

    Background:
      Given these tables:
        """js
        const some = t.integer().nullable();
        catalog.table("shelves", { aisle: t.integer(), bay: t.integer() }, { constraints: (c) => [primaryKey([c.bay, c.aisle])] });
        const boxes = catalog.table(
          "boxes",
          {
            id: t.integer().primaryKey(), needed: t.integer().serverDefault(1), code: some.unique(), row: some, seat: some,
            tag: some, kind: some, low: some, high: some, aisle: some, bay: some, name: t.varchar(9).nullable(),
            size: t.enum(["s", "l"]).nullable(), stock: t.integer().unsigned().nullable(),
          },
          {
            constraints: (c) => [
              unique([c.row, c.seat]),
              index([c.tag, c.kind], { unique: true }),
              index([c.low]),
              check(c.low.ge(0)),
              check(c.low.lt(c.high), { name: "in_order" }),
              foreignKey([c.bay, c.aisle], "shelves", ["bay", "aisle"]),
            ],
          },
        );
        """
      And table "shelves" holds:
        | aisle | bay |
        | 1     | 2   |
        | 3     | 4   |
      And table "boxes" holds:
        | id | code | row | seat | tag | kind | low |
        | 1  | 1    | 1   | 1    | 1   | 1    | 1   |
        | 2  | null | 5   | null | 5   | null | 5   |
      And writes to "boxes, shelves" are expected

    Scenario Outline: The database refuses <what>
      Then `engine.execute(text("INSERT INTO <into>"))` fails with <error>

      Examples:
        | what                                         | into                                        | error                    |
        | a repeated primary key of two columns        | shelves (aisle, bay) VALUES (1, 2)          | UniqueViolationError     |
        | null in a part of a primary key              | shelves (aisle, bay) VALUES (NULL, 2)       | NotNullViolationError    |
        | null in a required column that has a default | boxes (id, needed) VALUES (3, NULL)         | NotNullViolationError    |
        | a repeated value in a unique column          | boxes (id, code) VALUES (3, 1)              | UniqueViolationError     |
        | a repeated pair under a unique index         | boxes (id, tag, kind) VALUES (3, 1, 1)      | UniqueViolationError     |
        | what breaks a check that has no name         | boxes (id, low) VALUES (3, -1)              | CheckViolationError      |
        | what breaks a second check, on two columns   | boxes (id, low, high) VALUES (3, 2, 2)      | CheckViolationError      |
        | text that is no member of an enum            | boxes (id, size) VALUES (3, 'x')            | CheckViolationError      |
        | a pair whose halves belong to two parents    | boxes (id, aisle, bay) VALUES (3, 1, 4)     | ForeignKeyViolationError |
        | a parent's pair in the other order           | boxes (id, aisle, bay) VALUES (3, 2, 1)     | ForeignKeyViolationError |
        | a negative number in an unsigned column      | boxes (id, stock) VALUES (3, -1)            | DatabaseError            |

    Scenario: The database refuses a repeated pair under a unique constraint
      Then `engine.execute(insert(boxes).values({ id: 3, row: 1, seat: 1 }))` fails with UniqueViolationError

    Scenario Outline: The database takes <what>
      Then `(await engine.execute(insert(catalog.get("<table>")).values(<rows>))).rowCount` is `2`

      Examples:
        | what                                          | table   | rows                                                         |
        | rows that share one part of a primary key     | shelves | [{ aisle: 1, bay: 4 }, { aisle: 3, bay: 2 }]                 |
        | rows that share one part of a unique pair     | boxes   | [{ id: 3, row: 1, seat: 2 }, { id: 4, row: 2, seat: 1 }]     |
        | rows that share one part of a unique index    | boxes   | [{ id: 3, tag: 1, kind: 2 }, { id: 4, tag: 2, kind: 1 }]     |
        | null any number of times where keys are unique | boxes   | [{ id: 3, row: 5, tag: 5 }, { id: 4, row: 5, tag: 5 }]       |
        | repeated values under a plain index           | boxes   | [{ id: 3, low: 1 }, { id: 4, low: 1 }]                       |
        | the bounds of a check                         | boxes   | [{ id: 3, low: 0, high: 1 }, { id: 4, low: 1, high: 2 }]     |
        | a parent's pair, and a pair with a null in it | boxes   | [{ id: 3, aisle: 1, bay: 2 }, { id: 4, aisle: 9, bay: null }] |
        | the whole range of an unsigned column         | boxes   | [{ id: 3, stock: 0 }, { id: 4, stock: 4294967295 }]          |

    Scenario Outline: An error that says where <what> was broken says so rightly, and quotes no value
      When I run `await engine.execute(insert(boxes).values({ id: 3, name: "s3cret", ...untyped(<values>) }))`
      Then it fails with IntegrityError
      And `[error.table ?? "boxes", error.attributes.length > 0 ? error.attributes : <attributes>]` is `["boxes", <attributes>]`
      And `error.message` matches `/^(?![^]*(s3cret|77177))/`

      Examples:
        | what          | values                      | attributes       |
        | a unique pair | { row: 1, seat: 1 }         | ["row", "seat"]  |
        | NOT NULL      | { needed: null }            | ["needed"]       |
        | a check       | { low: 77177, high: 1 }     | ["low", "high"]  |
        | a foreign key | { aisle: 77177, bay: 77177 } | ["bay", "aisle"] |

    @requires:partialIndexes
    Scenario: A partial unique index holds only among the rows that meet its condition
      Given I run `await engine.execute(createIndex(boxes.addIndex(index([boxes.c.name], { unique: true, where: boxes.c.low.gt(5) }))))`
      When I run `await engine.execute(insert(boxes).values([5, 5, 6].map((low, i) => ({ id: i + 3, name: "a", low }))))`
      Then `engine.execute(insert(boxes).values({ id: 9, name: "a", low: 7 }))` fails with UniqueViolationError

  Rule: What a foreign key does when its parent changes

    Scenario Outline: A foreign key that is declared with <rules> refuses to let its parent go or change
      Given these tables:
        """js
        const parents = catalog.table("parents", { id: t.integer().primaryKey() });
        catalog.table("children", { id: t.integer().primaryKey(), parent: t.integer().nullable().references("parents.id", <options>) });
        """
      And table "parents" holds:
        | id |
        | 1  |
      And table "children" holds:
        | id | parent |
        | 1  | 1      |
      And writes to "parents" are expected
      Then `engine.execute(deleteFrom(parents))` fails with ForeignKeyViolationError
      And `engine.execute(update(parents).set({ id: 2 }))` fails with ForeignKeyViolationError

      Examples:
        | rules    | options                                        |
        | no rule  | {}                                             |
        | RESTRICT | { onDelete: "restrict", onUpdate: "restrict" } |

    @requires:foreignKeyActions
    Scenario Outline: A foreign key follows ON UPDATE <onUpdate> and ON DELETE <onDelete>, and the row count leaves out what they reach
      Given these tables:
        """js
        const parents = catalog.table("parents", { id: t.integer().primaryKey() });
        const parent = t.integer().nullable().references("parents.id", { onUpdate: "<onUpdate>", onDelete: "<onDelete>" });
        catalog.table("children", { id: t.integer().primaryKey(), parent });
        """
      And table "parents" holds:
        | id |
        | 1  |
        | 2  |
      And table "children" holds:
        | id | parent |
        | 1  | 1      |
        | 2  | 2      |
        | 3  | 2      |
      And writes to "parents" are expected
      Then `(await engine.execute(update(parents).set({ id: 7 }).where(parents.c.id.eq(1)))).rowCount` is `1`
      And `(await engine.execute(deleteFrom(parents).where(parents.c.id.eq(2)))).rowCount` is `1`
      And `await plainSql("SELECT id, parent FROM children ORDER BY id")` is `<children>`

      Examples:
        | onUpdate | onDelete | children                       |
        | cascade  | set null | [[1, 7], [2, null], [3, null]] |
        | set null | cascade  | [[1, null]]                    |

    @requires:!foreignKeyActions
    Scenario: A foreign key's action is refused where there are none, and not left out in silence
      Given I run `catalog.table("nodes", { id: t.integer().primaryKey(), up: t.integer().references("nodes.id", { onDelete: "cascade" }) })`
      Then `createAll(engine, catalog)` fails with UnsupportedError saying "cannot cascade ... nodes"

    @requires:!foreignKeysAnywhere
    Scenario: Tables that refer to each other are refused where they cannot be made, before either is
      Given I run `catalog.table("a", { id: t.integer().primaryKey(), b: t.integer().references("b.id") })`
      And I run `catalog.table("b", { id: t.integer().primaryKey(), a: t.integer().references("a.id") })`
      When I run `await createAll(engine, catalog)`
      Then it fails with UnsupportedError saying "refer to each other"
      And no CREATE was sent

    @requires:timelyKeyChecks
    Scenario: A parent can go once its transaction has deleted or moved its children
      Given the "core" tables
      And writes to "users, addresses, orders, order_items" are expected
      When I run:
        """js
        await engine.transaction(async (own) => {
          await own.execute(deleteFrom(addresses));
          await own.execute(update(orders).set({ userId: 3 }));
          await own.execute(deleteFrom(users).where(users.c.id.lt(3)));
        });
        """
      Then `await plainSql("SELECT id FROM users")` is `[[3]]`

    @requires:!timelyKeyChecks
    Scenario: Where keys are checked eagerly, a parent can go once the deletion of its children is committed
      Given the "core" tables
      And writes to "items, order_items" are expected
      When I run `await engine.execute(deleteFrom(orderItems)).then(() => engine.execute(deleteFrom(items)))`
      Then table "items" is empty

  Rule: Values that the database gives

    Scenario: A server default of every type is what a row gets that leaves its column out, and only that row
      Given these tables:
        """js
        const usual = {
          big: -9007199254740993n, money: "-0.10", ratio: 0.1 + 0.2, flag: true, empty: "", day: "2024-02-29", clock: "10:20:30.5",
          zoned: new Date("1969-12-31T23:59:59.999Z"), uuid: "f47ac10b-58cc-4372-a567-0e02b2c3d479", bytes: Uint8Array.of(0, 39, 255), zero: 0,
        };
        const types = {
          big: t.bigint(), money: t.decimal(5, 2), ratio: t.float(), flag: t.boolean(), empty: t.varchar(3), day: t.date(), clock: t.time(),
          zoned: t.timestamp({ timezone: true }), uuid: t.uuid(), bytes: t.binary(4), zero: t.integer(),
        };
        const columns = Object.entries(types).map(([key, type]) => [key, untyped(type).nullable().serverDefault(untyped(usual)[key])]);
        const goods = untyped(catalog.table("goods", { id: t.integer().primaryKey(), ...Object.fromEntries(columns) }));
        const nulls = Object.fromEntries(columns.map(([key]) => [key, null]));
        """
      And writes to "goods" are expected
      When I run `await engine.execute(insert(goods), [{ id: 1 }, { id: 2, ...nulls }])`
      Then `(await engine.execute(select(goods).orderBy(goods.c.id))).all()` is `[[1, ...Object.values(usual)], [2, ...Object.values(nulls)]]`

    Scenario: A default of the clock is read for each row, and a computed column follows each change
      Given these tables:
        """js
        const notes = catalog.table("notes", {
          id: t.integer().primaryKey(), size: t.integer(), twice: t.integer().computed(sql`size * 2`), at: t.timestamp().serverDefault(func.now()),
        });
        """
      And writes to "notes" are expected
      When I run:
        """js
        for (const id of [1, 2, 3]) await engine.execute(insert(notes).values({ id, size: 1 })).then(() => sleep(5));
        await engine.execute(update(notes).set({ size: notes.c.id }));
        """
      Then `(await engine.execute(select(count(notes.c.at, { distinct: true }), sum(notes.c.twice)))).one()` is `[3, 12]`

    Scenario Outline: A generated <type> key goes on from the rows that are there, and a table that is made anew has one again
      Given these tables:
        """js
        const notes = catalog.table("notes", { body: t.integer().nullable(), id: t.<type>().primaryKey().generated() });
        const add = async () => Number((await engine.execute(insert(notes).values({ body: 1 }))).insertedPrimaryKey[0]);
        """
      And table "notes" holds:
        | id |
        | 1  |
        | 40 |
      And writes to "notes" are expected
      Then `Math.min(await add(), 41)` is `41`
      When I run `await engine.execute(dropTable(notes)).then(() => engine.execute(createTable(notes)))`
      And key is `await add()`
      Then `await plainSql("SELECT id FROM notes")` is `[[key]]`

      Examples:
        | type     |
        | smallint |
        | bigint   |

    @requires:sequences
    Scenario: A sequence keeps to its direction, its bounds and its cycle
      Given wheel is `new Sequence("wheel", { start: 2, increment: -1, minValue: 1, maxValue: 3, cycle: true })`
      And I run `await engine.execute(createSequence(wheel))`
      And next is `async () => (await engine.execute(select(wheel.nextValue()))).scalar()`
      Then `[await next(), await next(), await next()]` is `[2, 1, 3]`
      When I run `await engine.execute(dropSequence(wheel))`
      Then `next()` fails with DatabaseError

    @requires:builtInFamily
    Scenario: What a trigger writes is in neither the row count nor the generated key of the statement that fired it
      Given these tables:
        """js
        const id = t.integer().primaryKey().generated();
        class Note extends registry.model("notes", { id, size: t.integer() }) {}
        registry.catalog.table("log", { id, size: t.integer().nullable() });
        """
      And table "log" holds:
        | id  |
        | 500 |
      And writes to "notes" are expected
      And I run:
        """js
        const write = "INSERT INTO log (size) VALUES (1), (2)";
        const { family, name } = engine.dialect.flavor;
        const action = untyped({ sqlite: `BEGIN ${write}; END`, mysql: write, postgresql: "EXECUTE FUNCTION log_it()" })[family ?? name];
        if (action.startsWith("EXECUTE")) await plainSql(`CREATE FUNCTION log_it() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN ${write}; RETURN NULL; END'`);
        for (const verb of ["INSERT", "UPDATE", "DELETE"]) await plainSql(`CREATE TRIGGER on_${verb} AFTER ${verb} ON notes FOR EACH ROW ${action}`);
        """
      When added is `await engine.execute(insert(Note.table).values({ size: 0 }))`
      And notes is `[1, 2, 3].map((size) => session.add(new Note({ size })))`
      And I run `await session.commit()`
      Then `[added.insertedPrimaryKey, ...notes.map(({ id }) => [id])]` is `await plainSql("SELECT id FROM notes ORDER BY size")`
      And `added.rowCount` is `1`
      And `(await engine.execute(update(Note.table).set({ size: 9 }))).rowCount` is `4`
      And `(await engine.execute(deleteFrom(Note.table))).rowCount` is `4`

  Rule: Views and names

    Scenario: A view shows the rows of the moment, and goes when it is dropped
      Given the "core" tables
      And I run `await engine.execute(createView("older", select(func.lower(users.c.name).label("who")).where(users.c.age.gt(25), users.c.name.ne("it's"))))`
      When another connection runs "UPDATE users SET age = 1 WHERE id = 1"
      Then `(await engine.execute(text("SELECT who FROM older"))).all()` is `[["gamma"]]`
      When I run `await engine.execute(dropView("older"))`
      Then `engine.execute(text("SELECT who FROM older"))` fails with DatabaseError

    Scenario: Names as long as the flavor allows are kept whole
      Given long is `"n".repeat(Math.min(engine.dialect.flavor.limits.identifierLength, 1000) - 1)`
      And I run `catalog.table("notes", { a: t.integer().primaryKey().named(long + "a"), b: t.integer().named(long + "b") })`
      When I run `await createAll(engine, catalog)`
      Then `(await engine.execute(text("SELECT * FROM notes"))).keys()` is `[long + "a", long + "b"]`
