Feature: A flush orders its writes by unique keys
  Whatever gives up a value is written before whatever takes it. A true swap needs a deferrable constraint.

  Rule: One table

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Seat extends registry.model(
          "seats",
          { id, place: t.integer(), note: t.integer().nullable(), marks: () => hasMany(Mark, { inverse: "seat" }) },
          { constraints: [unique(["place"], { name: "one_to_a_place" })] },
        ) {}
        class Mark extends registry.model("marks", {
          id,
          seat_id: t.integer().nullable().references("seats.id", ifFollowed({ onUpdate: "cascade" })),
          seat: () => belongsTo(Seat, { nullable: true }),
        }) {}
        """
      And table "seats" holds:
        | id | place |
        | 1  | 1     |
        | 2  | 2     |
        | 3  | 3     |
      And table "marks" holds:
        | id | seat_id |
        | 1  | 1       |
      And I run `const [a, b, c] = await session.query(Seat).orderBy(Seat.c.id).all()`
      And mark is `await session.getOne(Mark, 1)`
      And writes to "seats, marks" are expected

    Scenario Outline: A unique value changes hands in one flush, with the objects loaded or expired: <what>
      When I run:
        """js
        const found = [];
        for (const expires of [false, true]) {
          if (expires) session.expireAll();
          <change>;
          const rows = await session.query(Seat.c.id, Seat.c.place).orderBy(Seat.c.id).all();
          found.push(`${rows.map((row) => `${row[0]}:${row[1]}`).join(" ")} / ${await session.query(Mark.c.seat_id).scalar()}`);
          await session.rollback();
        }
        return found;
        """
      Then the result is `["<rows>", "<rows>"]`

      @requires:timelyKeyChecks
      Examples:
        | what                                             | change                                                                  | rows               |
        | Values are handed up a chain                     | a.place = 2; b.place = 3; c.place = 4                                   | 1:2 2:3 3:4 / 1    |
        | Values are handed down a chain                   | c.place = 2; b.place = 1; a.place = 0; b.note = 1                       | 1:0 2:1 3:2 / 1    |
        | Computed values are handed on                    | for (const each of [a, b, c]) each.place = untyped(Seat.c.place.plus(1)) | 1:2 2:3 3:4 / 1    |
        | An update takes a deleted row's value            | b.place = 1; session.delete(a)                                          | 2:1 3:3 / null     |
        | An insert takes a value at the end of a chain    | session.add(new Seat({ id: 4, place: 2 })); b.place = 1; session.delete(a) | 2:1 3:3 4:2 / null |
        | A row's replacement takes its value and children | session.delete(a); mark.seat = new Seat({ id: 4, place: 1 })            | 2:2 3:3 4:1 / 4    |
        | A row takes a deleted row's key and children     | b.id = 1; mark.seat = b; session.delete(a)                              | 1:2 3:3 / 1        |
        | A reused key frees the old row's value           | b.place = 1; session.delete(a); session.add(new Seat({ id: 1, place: 9 })) | 1:9 2:1 3:3 / null |

      @requires:foreignKeyActions
      Examples:
        | what                                             | change                                                                  | rows               |
        | Primary keys are handed on                       | a.id = 2; b.id = 3; c.id = 4                                            | 2:1 3:2 4:3 / 2    |

    @requires:timelyKeyChecks
    Scenario: Rows that clash with none still share one statement
      When I run `[a, b, c].forEach((each) => (each.place += 10))`
      And I run `session.flush()`
      Then 1 statement was sent

    @requires:timelyKeyChecks
    Scenario: A stale object gives up the value that its row has now
      Given I run `session.commit()`
      And another connection runs "UPDATE seats SET place = 7 WHERE id = 2"
      When I run `[a.place, b.place] = [7, 8]`
      Then after commit table "seats" holds:
        | id | place |
        | 1  | 7     |
        | 2  | 8     |
        | 3  | 3     |

    Scenario: A swap of unique values is an error that names the constraint, before any write
      When I run `[a.place, b.place] = [2, 1]`
      And I run `session.flush()`
      Then it fails with CircularDependencyError saying "one_to_a_place"
      And no UPDATE was sent

    @requires:timelyKeyChecks
    Scenario: A unique value that nobody gives up is refused by the database
      When I run `[a.place, b.place] = [3, 9]`
      And I run `session.flush()`
      Then it fails with UniqueViolationError

  Rule: Other shapes

    @requires:foreignKeyActions
    Scenario: A member is replaced by one in the same place, after its own children and links have gone
      Given these models:
        """js
        const id = t.integer().primaryKey();
        const cascade = "all, delete-orphan";
        class Shelf extends registry.model("shelves", { id, slots: () => hasMany(Slot, { cascade }) }) {}
        class Slot extends registry.model(
          "slots",
          {
            id,
            shelf: t.integer().references("shelves.id", { onUpdate: "cascade" }),
            place: t.integer().default(1),
            remarks: () => hasMany(Remark, { cascade }),
            tags: () => hasMany(Tag, { through: tagged }),
          },
          { constraints: [unique(["shelf", "place"])] },
        ) {}
        class Remark extends registry.model("remarks", { id, slot: t.integer().references("slots.id") }) {}
        class Tag extends registry.model("tags", { id }) {}
        const tagged = registry.catalog.table("tagged", { slot: id.references("slots.id"), tag: id.references("tags.id") });
        """
      And I run:
        """js
        const slot = new Slot({ id: 1, remarks: [new Remark({ id: 1 })], tags: [new Tag({ id: 1 })] });
        session.add(new Shelf({ id: 1, slots: [slot] }));
        await session.commit();
        session.expungeAll();
        """
      When I run `(await session.getOne(Shelf, 1)).$set({ id: 5, slots: [new Slot({ id: 2 })] })`
      Then after commit table "slots" holds:
        | id | shelf | place |
        | 2  | 5     | 1     |
      And table "remarks" is empty
      And table "tagged" is empty
      And writes to "shelves" are expected

    Scenario: Values change hands between classes, in the parent's table and in a subclass's
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Staff extends registry.model("staff", { id, kind: t.varchar(9), desk: t.integer().unique() }, { discriminator: "kind", identity: "staff" }) {}
        class Pilot extends Staff.subclass({ table: "pilots", identity: "pilot" }, { badge: t.integer().unique() }) {}
        registry.model("shifts", { id, staff: t.integer().references("staff.id") });
        """
      And I run:
        """js
        const clerk = session.add(new Staff({ id: 1, desk: 1 }));
        const [old, young] = [2, 3].map((id) => session.add(new Pilot({ id, desk: id, badge: id })));
        await session.commit();
        """
      When I run:
        """js
        clerk.desk = 3;
        young.$set({ desk: 4, badge: 2 });
        session.delete(old);
        session.add(new Staff({ id: 2, desk: 1 }));
        """
      Then after commit table "staff" holds:
        | id | kind  | desk |
        | 1  | staff | 3    |
        | 2  | staff | 1    |
        | 3  | pilot | 4    |
      And table "pilots" holds:
        | id | badge |
        | 3  | 2     |

    Scenario: Text is handed on in another case, which a collation may take for the same
      Given these models:
        """js
        class Login extends registry.model("logins", { id: t.integer().primaryKey(), name: t.varchar(9).unique() }) {}
        """
      And I run `const [a, b] = ["ann", "bob"].map((name, at) => session.add(new Login({ id: at + 1, name })))`
      And I run `session.commit()`
      When I run `[a.name, b.name] = ["BOB", "cy"]`
      Then after commit table "logins" holds:
        | id | name |
        | 1  | BOB  |
        | 2  | cy   |

    @requires:timelyKeyChecks
    Scenario: Children leave a parent before its key changes, where their foreign key would not follow
      Given the "users" models
      When I run:
        """js
        const user = await session.getOne(User, 1);
        user.$set({ id: 10, addresses: [], orders: [] });
        await session.flush();
        """
      Then `await session.query(Address).filter(Address.c.userId.isNull()).count()` is `1`
      And writes to "users, addresses, orders" are expected

    @requires:timelyKeyChecks
    Scenario: A row with a unique value is deleted after a subclass's table has stopped referring to it
      Given these models:
        """js
        class Hand extends registry.model(
          "hands",
          { id: t.integer().primaryKey(), kind: t.varchar(9), desk: t.integer().unique() },
          { discriminator: "kind", identity: "hand" },
        ) {}
        class Trainee extends Hand.subclass({ table: "trainees", identity: "trainee" }, { tutor: t.integer().nullable().references("trainees.id") }) {}
        """
      And I run `const [tutor, pupil] = [null, 1].map((tutor, at) => session.add(new Trainee({ id: at + 1, desk: at, tutor })))`
      And I run `session.commit()`
      When I run `pupil.tutor = null`
      And I run `session.delete(tutor)`
      Then after commit table "trainees" holds:
        | id | tutor |
        | 2  | null  |
      And writes to "hands" are expected

    @requires:richConstraints
    Scenario Outline: A swap of unique values works where the constraint is <options>
      Given these models:
        """js
        class Rank extends registry.model(
          "ranks",
          { id: t.integer().primaryKey(), place: t.integer(), note: t.integer().nullable() },
          { constraints: [unique(["place"], <options>)] },
        ) {}
        """
      And I run `const [a, b] = [1, 2].map((id) => session.add(new Rank({ id, place: id })))`
      And I run `session.commit()`
      When I run `[a.place, b.place, b.note] = [2, 1, 1]`
      Then after commit table "ranks" holds:
        | id | place |
        | 1  | 2     |
        | 2  | 1     |

      Examples:
        | options                                    |
        | { deferrable: "deferred" }                 |
        | { deferrable: "immediate" }                |
        | { deferrable: "immediate", name: "Place" } |
