Feature: Relationships and the columns that they join on
  Children follow any column that their relationship joins on, and objects follow what the database's own rules do.

  Rule: A column that is no primary key, with no constraint behind it

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Team extends registry.model("teams", {
          id,
          code: t.integer(),
          fans: () => hasMany(Fan, { inverse: "team", join: (team, fan) => fan.code.eq(team.code) }),
        }) {}
        class Fan extends registry.model("fans", { id, code: t.integer().nullable(), team: () => belongsTo(Team, { nullable: true }) }) {}
        """
      And table "teams" holds:
        | id | code |
        | 1  | 10   |
      And table "fans" holds:
        | id | code |
        | 1  | 10   |
      And team is `await session.getOne(Team, 1)`
      And fan is `await session.getOne(Fan, 1)`
      And writes to "teams" are expected

    Scenario Outline: Children that join on a column with no constraint follow <change>
      When I run `(async () => { <change>; })()`
      Then after commit table "fans" holds:
        | id | code |
        | 1  | 11   |
      And `fan.code` is `11`

      Examples:
        | change                                   |
        | team.code = 11                           |
        | await team.$load("fans"); team.code = 11 |
        | session.expire(team); team.code = 11     |
        | team.code = untyped(Team.c.code.plus(1)) |

    Scenario: Children stay where another parent still has the old value of the joined column
      Given I run `session.commit()`
      And table "teams" also holds:
        | id | code |
        | 2  | 10   |
      When I run `team.code = 11`
      Then after commit table "fans" holds:
        | id | code |
        | 1  | 10   |

    Scenario: A child that is given no parent leaves the loaded list at once
      Given I run `team.$load("fans")`
      When I run `fan.team = null`
      Then `team.fans` is `[]`
      And writes to "fans" are expected

  Rule: Other shapes

    @requires:foreignKeyActions
    Scenario: Objects follow ON DELETE rules at any depth, and a rollback brings them back
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Forum extends registry.model("forums", { id }) {}
        class Thread extends registry.model("threads", { id, forum: t.integer().references("forums.id", { onDelete: "cascade" }) }) {}
        class Pin extends registry.model("pins", { id, thread: t.integer().nullable().references("threads.id", { onDelete: "set null" }) }) {}
        """
      And I run:
        """js
        const [forum] = [1, 2].map((id) => session.add(new Forum({ id })));
        const threads = [1, 2].map((id) => session.add(new Thread({ id, forum: id })));
        const pins = [1, 2].map((id) => session.add(new Pin({ id, thread: id })));
        await session.commit();
        const seen = () => [...threads.map((each) => inspect(each).status), ...pins.map((each) => each.thread)];
        """
      When I run `session.delete(forum)`
      And I run `session.flush()`
      Then `seen()` is `["deleted", "persistent", null, 2]`
      When I run `session.rollback()`
      Then `seen()` is `["persistent", "persistent", 1, 2]`
      And writes to "forums" are expected

    @requires:foreignKeyActions
    Scenario: A child that is given a deleted parent goes with it, where ON DELETE CASCADE says so
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Wall extends registry.model("walls", { id }) {}
        class Nail extends registry.model("nails", {
          id,
          wall_id: t.integer().nullable().references("walls.id", { onDelete: "cascade" }),
          wall: () => belongsTo(Wall),
        }) {}
        """
      And I run `const [wall, nail] = [session.add(new Wall({ id: 1 })), session.add(new Nail({ id: 1 }))]`
      And I run `session.commit()`
      When I run `nail.wall = wall`
      And I run `session.delete(wall)`
      Then after commit table "nails" holds:
        | id |
      And writes to "walls" are expected

    Scenario: A stale one-to-one that is assigned still displaces its partner, though a query meets it before the flush
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Door extends registry.model("doors", { id, lock: () => hasOne(Lock, { cascade: "all, delete-orphan", lazy: "selectIn" }) }) {}
        class Lock extends registry.model("locks", { id, door_id: t.integer().references("doors.id") }) {}
        """
      And door is `session.add(new Door({ id: 1, lock: null }))`
      And I run `session.commit()`
      And another connection runs "INSERT INTO locks VALUES (1, 1)"
      When I run `door.lock = new Lock({ id: 2 })`
      And I run `session.noAutoflush(() => session.query(Door).all())`
      Then after commit table "locks" holds:
        | id |
        | 2  |

    @requires:foreignKeysAnywhere
    Scenario: A cycle through a subclass's own table is written and deleted
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Firm extends registry.model("firms", {
          id,
          chief_id: t.integer().nullable().references("chiefs.id"),
          chief: () => belongsTo(Chief),
          staff: () => hasMany(Person, { cascade: "all, delete-orphan" }),
        }) {}
        class Person extends registry.model(
          "people",
          { id, kind: t.varchar(9), firm_id: t.integer().references("firms.id"), boss_id: t.integer().nullable().references("chiefs.id") },
          { discriminator: "kind", identity: "person" },
        ) {}
        class Chief extends Person.subclass({ identity: "chief", table: "chiefs" }, {}) {}
        """
      And writes to "people, chiefs" are expected
      When I run `session.add(new Firm({ id: 1, chief_id: 1, staff: [new Chief({ id: 1, boss_id: 1 })] }))`
      Then after commit table "firms" holds:
        | id | chief_id |
        | 1  | 1        |
      When I run `session.expungeAll()`
      And I run `session.delete(await session.getOne(Firm, 1))`
      Then after commit table "firms" holds:
        | id |
      And table "people" is empty

    Scenario: A row moves between composite keys while its former parent's key changes
      Given these models:
        """js
        const [id, part] = [t.integer().primaryKey(), t.integer().nullable()];
        class Node extends registry.model("nodes", {
          a: id,
          b: id,
          up_a: part,
          up_b: part,
          below: () => hasMany(Node, { foreignKeys: [Node.c.up_a, Node.c.up_b] }),
        }) {}
        """
      And I run:
        """js
        const [moved, next] = [new Node({ a: 5, b: 5 }), session.add(new Node({ a: 1, b: 2 }))];
        const former = session.add(new Node({ a: 1, b: 1, below: [moved] }));
        await session.commit();
        """
      When I run `next.$add("below", moved)`
      And I run `former.$set({ a: 2, b: 2 })`
      Then after commit table "nodes" holds:
        | a | b | up_a | up_b |
        | 2 | 2 | null | null |
        | 1 | 2 | null | null |
        | 5 | 5 | 1    | 2    |

    @requires:timelyKeyChecks
    Scenario: Children that criteria hide go with their parent, though its list was assigned
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Dir extends registry.model("dirs", { id, files: () => hasMany(File, { inverse: "dir", cascade: "all, delete-orphan" }) }) {}
        class File extends registry.model("files", { id, dir_id: t.integer().references("dirs.id"), dir: () => belongsTo(Dir) }) {}
        """
      And I run `session.add(new Dir({ id: 1, files: [new File({ id: 1 }), new File({ id: 2 })] }))`
      And I run `session.commit()`
      And session is `newSession({ criteria: [withLoaderCriteria(File, File.c.id.eq(1))] })`
      And dir is `await session.getOne(Dir, 1)`
      When I run `dir.files = []`
      And I run `session.flush()`
      And I run `session.delete(dir)`
      Then after commit table "files" holds:
        | id |
      And writes to "dirs" are expected

    Scenario: A dynamic list takes members before its owner is in a session
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Log extends registry.model("logs", { id, entries: () => hasMany(Entry, { lazy: "dynamic" }) }) {}
        class Entry extends registry.model("entries", { id, log_id: t.integer().references("logs.id") }) {}
        """
      When I run:
        """js
        const log = new Log({ id: 1 });
        const dropped = new Entry({ id: 2 });
        log.entries.append(new Entry({ id: 1 }), dropped);
        log.entries.remove(dropped);
        """
      Then `log.entries.all()` fails with DetachedInstanceError
      When I run `session.add(log)`
      Then after commit table "entries" holds:
        | id | log_id |
        | 1  | 1      |
      And writes to "logs" are expected
