Feature: What a table can say
  A table declares its comments, how its rows are numbered, what the database computes, and how its indexes and
  constraints are built. `createAll` makes each of these, the inspector sees it, and generated models say it again.
  What a database lacks is refused before any DDL is sent.

  Scenario: The comments of a table and of a column are stored, reflected and generated
    Given these tables:
      """js
      catalog.table("notes", { id: t.integer().primaryKey().comment("it's */ the \\ key") }, { comment: "All\nnotes" });
      """
    Then `await inspect(engine).describeTable("notes")` matches `{ comment: "All\nnotes", columns: [{ comment: "it's */ the \\ key" }] }`
    And `(await reflectTable(engine, "notes")).definition.comment` is `"All\nnotes"`
    And `await generateModels(engine)` matches `/\.comment\("it's \*\/ the \\\\ key"\)/`

  Scenario: An identity column numbers its rows
    Given these models:
      """js
      class Note extends registry.model("notes", { id: t.integer().primaryKey().identity({ always: true }) }) {}
      """
    And writes to "notes" are expected
    When I run:
      """js
      const notes = [new Note(), new Note()];
      for (const note of notes) session.add(note);
      await session.commit();
      """
    Then `notes[0].id > 0 && notes[1].id > notes[0].id` is `true`

  Scenario: With autoincrement, the number of a deleted row is not given again
    Given these models:
      """js
      class Note extends registry.model("notes", { id: t.integer().primaryKey().autoincrement() }) {}
      """
    And writes to "notes" are expected
    When I run:
      """js
      const [first, second] = [new Note(), new Note()];
      session.add(first);
      await session.commit();
      const taken = first.id;
      await session.execute(deleteFrom(Note.table).where(Note.table.c.id.eq(taken)));
      session.add(second);
      await session.commit();
      """
    Then `second.id > taken` is `true`

  Scenario: A virtual computed column is read like a stored one
    Given these models:
      """js
      class Box extends registry.model("boxes", {
        id: t.integer().primaryKey(),
        twice: t.integer().nullable().computed(sql`side * 2`, { virtual: true }),
        side: t.integer(),
      }) {}
      """
    When I run:
      """js
      const box = new Box({ id: 1, side: 4 });
      session.add(box);
      await session.flush();
      """
    Then `box.twice` is `8`
    And the writes were:
      | INSERT | boxes |

  @requires:onUpdateClause
  Scenario: An ON UPDATE clause stamps a changed row, and is generated again
    Given these models:
      """js
      const touched = t.timestamp({ precision: 0 }).nullable().serverOnUpdate(sql`CURRENT_TIMESTAMP`, { clause: true });
      class Note extends registry.model("notes", { id: t.integer().primaryKey(), body: t.text(), touched }) {}
      """
    And table "notes" holds:
      | id | body |
      | 1  | old  |
    And note is `await session.getOne(Note, 1)`
    When I run `(note.body = "new", await session.commit())`
    Then `note.touched instanceof Date` is `true`
    And `await generateModels(engine)` matches `/serverOnUpdate\(sql.current_timestamp.*, \{ clause: true \}\)/i`
    And the writes were:
      | UPDATE | notes | body |

  @requires:!onUpdateClause
  Scenario: An ON UPDATE clause is refused where there is none
    Given notes is `catalog.table("notes", { at: t.timestamp().serverOnUpdate(func.now(), { clause: true }) })`
    When I run `createAll(engine, notes)`
    Then it fails with UnsupportedError saying "ON UPDATE ... onUpdate()"
    And no CREATE was sent

  Scenario: An index whose method and options are given for another database is a plain one here
    Given these tables:
      """js
      const part = { on: "title", operatorClass: { elsewhere: "odd_ops" }, prefix: { elsewhere: 3 } };
      catalog.table("notes", { title: t.varchar(20) }, { constraints: [index([part], { name: "ix", using: { elsewhere: "odd" } })] });
      """
    Then `(await inspect(engine).describeTable("notes")).indexes` is `[{ name: "ix", unique: false, parts: [{ column: "title" }] }]`

  @requires:richConstraints
  Scenario: An index keeps its method, operator class, null order and included columns through reflection
    Given these tables:
      """js
      catalog.table("notes", { title: t.text(), rank: t.integer(), doc: t.json() }, {
        constraints: (c) => [
          index([{ on: c.doc, operatorClass: "jsonb_path_ops" }], { name: "a", using: "gin", with: { fastupdate: false } }),
          index([c.rank.desc().nullsLast()], { name: "b", include: [c.title] }),
        ],
      });
      """
    When I run:
      """js
      const reflected = await reflectTable(engine, "notes");
      await dropAll(engine, reflected);
      await createAll(engine, reflected);
      return (await inspect(engine).describeTable("notes")).indexes;
      """
    Then the result is:
      """js
      [
        { name: "a", unique: false, using: "gin", with: { fastupdate: false }, parts: [{ column: "doc", operatorClass: "jsonb_path_ops" }] },
        { name: "b", unique: false, include: ["title"], parts: [{ column: "rank", descending: true, nulls: "last" }] },
      ]
      """

  @requires:richConstraints
  Scenario: An exclusion constraint keeps out rows that overlap
    Given these tables:
      """js
      const stays = catalog.table("stays", { id: t.integer().primaryKey(), days: t.native("int4range", "postgresql") }, {
        constraints: (c) => [exclude([[c.days, "&&"]], { using: "gist" })],
      });
      """
    And writes to "stays" are expected
    And I run `engine.execute(insert(stays).values([{ id: 1, days: "[1,5)" }, { id: 2, days: "[5,9)" }]))`
    When I run `engine.execute(insert(stays).values({ id: 3, days: "[4,6)" }))`
    Then it fails with IntegrityError
    And `await generateModels(engine)` matches `/exclude\(\[\[c\.days, "&&"\]\]/`

  @requires:richConstraints
  Scenario: A deferred unique constraint lets two rows swap their values
    Given these tables:
      """js
      const seats = catalog.table("seats", { id: t.integer().primaryKey(), place: t.integer() }, {
        constraints: [unique(["place"], { deferrable: "deferred" })],
      });
      """
    And table "seats" holds:
      | id | place |
      | 1  | 1     |
      | 2  | 2     |
    When I run `for (const id of [1, 2]) await session.execute(update(seats).set({ place: 3 - id }).where(seats.c.id.eq(id)))`
    Then after commit table "seats" holds:
      | id | place |
      | 1  | 2     |
      | 2  | 1     |

  @requires:richConstraints
  Scenario: A check and a foreign key that are notValid are created so
    Given these tables:
      """js
      catalog.table("notes", { id: t.integer().primaryKey(), up: t.integer().references("notes.id", { name: "k", notValid: true }) }, {
        constraints: (c) => [check(c.id.gt(0), { name: "c", notValid: true })],
      });
      """
    Then `await inspect(engine).describeTable("notes")` matches `{ foreignKeys: [{ notValid: true }], checkConstraints: [{ notValid: true }] }`

  @requires:!richConstraints
  Scenario Outline: A constraint that the database lacks is refused: <lack>
    Given notes is `catalog.table("notes", { a: t.integer(), b: t.integer() }, { constraints: [<constraint>] })`
    When I run `createAll(engine, notes)`
    Then it fails with UnsupportedError saying "<lack>"
    And no CREATE was sent

    Examples:
      | lack               | constraint                                  |
      | deferrable unique  | unique(["a"], { deferrable: "deferred" })   |
      | NULLS NOT DISTINCT | unique(["a"], { nullsNotDistinct: true })   |
      | INCLUDE            | index(["a"], { include: ["b"] })            |
      | exclusion          | exclude([["a", "="]])                       |
      | operator classes   | index([{ on: "a", operatorClass: "some" }]) |

  Scenario: A mistaken option is refused where it is declared
    Then `check(sql.identifier("a"), { notValid: true })` fails with ArgumentError saying "needs a name"
    And `index(["a"], { nullsNotDistinct: true })` fails with ArgumentError saying "unique: true"
    And `index([untyped({ on: "a", length: 3 })])` fails with ArgumentError saying "prefix"
    And `catalog.table("a", {}, { materialized: true })` fails with ArgumentError saying "Only a view"
    And `catalog.table("a", {}, { options: untyped({ strict: true }) })` fails with ArgumentError saying "by database"
