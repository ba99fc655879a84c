Feature: Timestamps finer than a millisecond

  A Date shows milliseconds. One that was read from a finer column remembers the further digits, and for as long as it
  is unchanged it is that exact value: in filters, in keys and in copies. It is an ordinary Date all the same.

  Background:
    Given these models:
      """js
      const fine = t.timestamp({ precision: 6 });
      class Tick extends registry.model("ticks", {
        at: fine.primaryKey(),
        name: t.varchar(9).nullable(),
        notes: () => hasMany(Note, { cascade: "all" }),
      }) {}
      class Note extends registry.model("notes", {
        id: t.integer().primaryKey(),
        at: fine.named("tick_at").nullable().references("ticks.at"),
        seen: fine.nullable(),
        rough: t.timestamp().nullable(),
        tenths: t.timestamp({ precision: 4 }).nullable(),
        epoch: t.timestamp({ storage: "epochMilliseconds" }).nullable(),
        made: fine.serverDefault(func.now()),
        tick: () => belongsTo(Tick),
      }) {}
      """
    And another connection runs "INSERT INTO ticks VALUES ('2024-03-05 12:00:00.123', 'a'), ('2024-03-05 12:00:00.123100', 'b'), ('2024-03-05 12:00:00.123999', 'c')"
    And another connection runs "INSERT INTO notes (id, tick_at, seen) VALUES (1, '2024-03-05 12:00:00.123100', '2024-03-05 12:00:00.123999'), (2, '2024-03-05 12:00:00.123999', NULL)"
    And ticks is `await session.query(Tick).orderBy(Tick.c.at).all()`
    And late is `ticks[2].at`
    And stored is `async (where) => (await session.commit(), (await plainSql("SELECT id FROM notes WHERE " + where)).length)`

  Scenario: Rows whose keys differ by microseconds are separate objects with ordinary Dates
    Then `ticks.map((tick) => tick.name)` is `["a", "b", "c"]`
    And `[Object.getPrototypeOf(late) === Date.prototype, Reflect.ownKeys(late), late.toISOString()]` is `[true, [], "2024-03-05T12:00:00.123Z"]`
    And `await session.get(Tick, late)` is `ticks[2]`
    And `(await newSession().getOne(Tick, late)).name` is `"c"`
    And `await session.get(Tick, new Date(late.getTime()))` is `ticks[0]`
    And `(await session.execute(select(Tick.c.at))).unique().all().length` is `3`

  Scenario Outline: A Date that was read is exact in <test>
    Given at is `Tick.c.at`
    And middle is `ticks[1].at`
    Then `(await session.query(Tick).filter(<test>).orderBy(at).all()).map((tick) => tick.name).join("")` is `"<names>"`

    Examples:
      | test                                      | names |
      | at.eq(middle)                             | b     |
      | at.ne(middle)                             | ac    |
      | at.gt(middle)                             | c     |
      | at.ge(middle)                             | bc    |
      | at.lt(middle)                             | a     |
      | at.le(middle)                             | ab    |
      | at.in([middle, late])                     | bc    |
      | at.notIn(Array(600).fill(late))           | ab    |
      | at.between(middle, middle)                | b     |
      | at.eq(func.coalesce(untyped(late), middle)) | c     |
      | cast(at, fine).eq(late)                   | c     |

  Scenario: A Date that was changed in place is what it shows
    Given note is `await session.getOne(Note, 1)`
    And writes to "notes" are expected
    When I run `note.seen.setUTCSeconds(1)`
    Then `await stored("seen = '2024-03-05 12:00:01.123'")` is `1`

  Scenario: Reading a fine timestamp writes nothing
    When I run `[(await session.getOne(Note, 1)).seen, await session.commit()]`
    Then nothing was written

  Scenario: Assigning a Date that differs only in its microseconds is a change
    Given note is `await session.getOne(Note, 1)`
    And writes to "notes" are expected
    When I run `note.seen && (note.seen = ticks[1].at)`
    Then `await stored("seen = '2024-03-05 12:00:00.123100'")` is `1`

  Scenario: A rollback gives back the microseconds
    Given note is `await session.getOne(Note, 1)`
    And writes to "notes" are expected
    When I run:
      """js
      note.seen.setUTCFullYear(2000);
      await session.flush();
      await session.rollback();
      """
    Then `await session.get(Tick, note.seen)` is `ticks[2]`

  @requires:timelyKeyChecks
  Scenario: An update and a delete reach only the row with that very key
    Given writes to "notes" are expected
    When I run:
      """js
      ticks[0].name = "x";
      ticks[2].name = "z";
      session.delete(ticks[1]);
      """
    Then after commit table "ticks" holds:
      | name |
      | x    |
      | z    |
    And `await stored("id = 2")` is `1`
    And `await stored("id = 1")` is `0`

  Scenario Outline: <load> follows a foreign key to the microsecond
    When I run `newSession().query(Tick).options(<load>(Tick.c.notes)).orderBy(Tick.c.at).all()`
    Then `result.map((tick) => tick.notes.map((note) => note.id))` is `[[], [1], [2]]`
    When I run `newSession().query(Note).options(<load>(Note.c.tick)).orderBy(Note.c.id).all()`
    Then `result.map((note) => note.tick.name)` is `["b", "c"]`

    Examples:
      | load         |
      | selectInLoad |
      | joinedLoad   |
      | subqueryLoad |

  Scenario: Foreign keys and copies in other columns keep the microseconds, in a batch too
    Given writes to "notes" are expected
    When I run `for (let id = 10; id < 40; id++) session.add(new Note({ id, tick: ticks[1], seen: late }));`
    Then `await stored("tick_at = '2024-03-05 12:00:00.123100' AND seen = '2024-03-05 12:00:00.123999'")` is `31`

  Scenario: A coarser column takes the digits that fit, and never rounds up
    Given writes to "notes" are expected
    When I run `session.add(new Note({ id: 3, rough: late, tenths: late, epoch: late }))`
    Then `await stored("rough = '2024-03-05 12:00:00.123' AND tenths = '2024-03-05 12:00:00.123900'")` is `1`
    And `await session.query(Note).filter(Note.c.epoch.lt(late), Note.c.epoch.eq(ticks[0].at)).count()` is `1`

  Scenario: A bulk update picks the same objects in memory as rows in the database
    When I run `session.query(Tick).filter(Tick.c.at.gt(ticks[1].at)).update({ name: "late" })`
    Then `ticks.map((tick) => tick.name)` is `["a", "b", "late"]`
    And after commit table "ticks" holds:
      | name |
      | a    |
      | b    |
      | late |

  Scenario: A model that states no precision is exact over finer columns, however many zeros they were written with
    Given another connection runs "INSERT INTO ticks VALUES ('2024-03-05 12:00:00.500000', 'd'), ('2024-03-05 12:00:01', 'e')"
    And writes to "notes" are expected
    When I run:
      """js
      await session.commit();
      const plain = new Registry();
      class Loose extends plain.model("ticks", { at: t.timestamp().primaryKey(), name: t.text() }) {}
      class Memo extends plain.model("notes", { id: t.integer().primaryKey(), seen: t.timestamp() }) {}
      const all = await session.query(Loose).orderBy(Loose.c.at).all();
      session.add(new Memo({ id: 3, seen: all[1].at }));
      await session.commit();
      await Promise.all(all.map((tick) => tick.$load()));
      for (const tick of all) tick.name += "!";
      return session.query(Loose).filter(Loose.c.at.gt(all[3].at)).count();
      """
    Then the result is `1`
    And `await stored("seen = '2024-03-05 12:00:00.123100'")` is `1`
    And after commit table "ticks" holds:
      | name |
      | a!   |
      | b!   |
      | c!   |
      | d!   |
      | e!   |

  Scenario: A list finds timestamps however many zeros they were written with, in a query and in a batch of deletes
    Given another connection runs "INSERT INTO ticks VALUES ('2024-03-05 12:00:00.500000', 'd'), ('2024-03-05 12:00:01', 'e')"
    When I run:
      """js
      await session.commit();
      const plain = new Registry();
      class Loose extends plain.model("ticks", { at: t.timestamp().primaryKey(), name: t.text() }) {}
      const [d, e] = await session.query(Loose).filter(Loose.c.name.in(["d", "e"])).orderBy(Loose.c.name).all();
      const found = await session.query(Loose).filter(Loose.c.at.in([d.at, e.at, func.now()])).count();
      session.delete(d);
      session.delete(e);
      return found;
      """
    Then the result is `2`
    And after commit table "ticks" holds:
      | name |
      | a    |
      | b    |
      | c    |

  Scenario Outline: A column in the <spelling> spelling of another program keeps microseconds
    Given writes to "notes" are expected
    When I run:
      """js
      const seen = t.timestamp({ legacy: "<spelling>", precision: 6 });
      class Memo extends new Registry().model("notes", { id: t.integer().primaryKey(), seen }) {}
      session.addAll(ticks.map(({ at }, i) => new Memo({ id: 10 + i, seen: at })));
      await session.commit();
      const memos = await session.query(Memo).filter(Memo.c.id.ge(10), Memo.c.seen.gt(ticks[0].at)).orderBy(Memo.c.seen).all();
      return Promise.all(memos.map((memo) => session.get(Tick, memo.seen)));
      """
    Then the result is `ticks.slice(1)`

    Examples:
      | spelling     |
      | text         |
      | iso          |
      | epochSeconds |

  Scenario: A precision that cannot be stored is refused
    Then `t.timestamp({ precision: 7 })` fails with ArgumentError saying "precision"
    And `t.timestamp({ precision: 6, storage: "epochMilliseconds" })` fails with ArgumentError saying "3 at most"
