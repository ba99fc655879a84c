Feature: Reading an attribute never does I/O
  Reading an attribute gives what is in memory, or throws NotLoadedError. Only $load fetches, and the session reads
  back by itself what its own writes leave unknown.

  Rule: What is not loaded throws, and $load fetches it

    Background:
      Given the "users" models

    Scenario Outline: <what> that is not loaded throws when it is read, and $load fetches it
      Given user is `<load>`
      When I run `user.<key>`
      Then it fails with NotLoadedError saying "User.<key> is not loaded ... $load("<key>")"
      And no SQL was sent
      When I run `await user.$load("<key>")`
      Then the result matches `<value>`
      And `user.<key>` is `result`
      And 1 statement was sent
      When I run `await user.$load("<key>")`
      Then no SQL was sent

      Examples:
        | what              | key       | value              | load                                                              |
        | A collection      | addresses | [{ email: "a@x" }] | await session.getOne(User, 1)                                     |
        | A deferred column | name      | "alpha"            | await session.getOne(User, 1, { options: [defer(User.c.name)] }) |

    Scenario: An expired column throws too, and the key stays readable
      Given user is `await session.getOne(User, 1)`
      When I run `session.expire(user)`
      Then `user.name` fails with NOT_LOADED
      And `user.id` is `1`
      And no SQL was sent

    Scenario: Loads asked for in one tick share a SELECT
      Given users is `await session.query(User).orderBy(User.c.id).all()`
      When I run `await Promise.all(users.map((user) => user.$load("addresses")))`
      Then `result.map((list) => list.length)` is `[1, 3, 0]`
      And 1 statement was sent
      When I run:
        """js
        session.expireAll();
        return Promise.all(users.map(async (user) => (await Promise.resolve(user)).$load("name")));
        """
      Then the result is `["alpha", "beta", "gamma"]`
      And 1 statement was sent

    Scenario: A detached object says that it needs a session
      Given user is `await session.getOne(User, 1)`
      And I run `await session.close()`
      Then `user.name` is `"alpha"`
      And `user.addresses` fails with NotLoadedError saying "Add the object to a session"
      And `user.$load("addresses")` fails with DetachedInstanceError

  Rule: The session leaves no column unreadable on its own account

    Background:
      Given these models:
        """js
        class Note extends registry
          .model("notes", {
            id: t.integer().primaryKey().generated(),
            n: t.integer(),
            served: t.integer().serverDefault(9),
            given: t.integer().default(literal(2).times(4)),
            touched: t.integer().nullable().onUpdate(literal(3).plus(4)),
            doubled: t.integer().computed(sql`n * 2`),
          })
          .with((c) => ({ next: columnProperty(c.n.plus(1)) })) {}
        """

    Scenario: What the database works out on INSERT is read back, with at most one SELECT for all
      When I run:
        """js
        const notes = [1, 2, 3].map((n) => session.add(new Note({ n })));
        await session.flush();
        """
      Then at most 1 SELECT was sent
      And `notes` lists:
        | served | given | touched | doubled | next |
        | 9      | 8     | null    | 2       | 2    |
        | 9      | 8     | null    | 4       | 3    |
        | 9      | 8     | null    | 6       | 4    |
      And `notes.map(({ id }) => [id])` is `await session.query(Note.c.id).orderBy(Note.c.n).all()`
      And the writes were:
        | INSERT | notes |

    Scenario: What the database works out on UPDATE is read back in the same flush
      Given notes is `await session.transaction(() => [1, 2].map((n) => session.add(new Note({ n }))))`
      When I run:
        """js
        notes[0].n = 10;
        notes[1].$set({ n: Note.c.n.times(10) });
        await session.flush();
        """
      Then at most 1 SELECT was sent
      And `notes` lists:
        | n  | touched | doubled | next |
        | 10 | 7       | 20      | 11   |
        | 20 | 7       | 40      | 21   |
      And the writes were:
        | UPDATE | notes | n, touched |

    Scenario: What the database works out in a bulk update is read back at once
      Given note is `await session.transaction(() => session.add(new Note({ n: 1 })))`
      When I run `await session.query(Note).update({ n: Note.c.n.plus(4) })`
      Then `note` matches `{ n: 5, touched: 7, doubled: 10, next: 6 }`
      And the writes were:
        | UPDATE | notes | n, touched |

    Scenario: A rollback takes away what was read back
      When I run:
        """js
        const note = session.add(new Note({ n: 1 }));
        await session.flush();
        await session.rollback();
        """
      Then `{ ...note }` is `{ n: 1 }`
      And table "notes" is empty
