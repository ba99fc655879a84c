Feature: Rows that refer to their own table, or to each other
  Where rows refer to their own table, or to each other, a flush orders the rows themselves. A cycle is broken at a key
  that may be null.

  Rule: A tree

    Background:
      Given these models:
        """js
        class Folder extends registry.model("folders", {
          id: t.integer().primaryKey().generated(),
          name: t.varchar(20),
          parent_id: t.integer().nullable().references("folders.id"),
          parent: () => belongsTo(Folder, { inverse: "children", nullable: true }),
          children: () => hasMany(Folder, { cascade: "all, delete-orphan", orderBy: (c) => c.id }),
        }) {}
        """
      And table "folders" holds:
        | id | name | parent_id |
        | 1  | root | null      |
        | 2  | a    | 1         |
        | 3  | b    | 1         |
        | 4  | a1   | 2         |

    Scenario: Parents are inserted first, whatever the order of adding
      When I run:
        """js
        const leaf = session.add(new Folder({ name: "leaf" }));
        leaf.parent = new Folder({ name: "middle", parent: new Folder({ name: "top" }) });
        await session.flush();
        """
      Then the writes were:
        | INSERT | folders |
      And `[leaf.parent.parent_id, leaf.parent_id]` is `[leaf.parent.parent.id, leaf.parent.id]`
      And `4 < leaf.parent.parent_id && leaf.parent.parent_id < leaf.parent_id` is `true`

    Scenario: Keys that are given by hand order the rows too
      When I run `session.addAll([12, 11, 10].map((id) => new Folder({ id, name: "n", parent_id: id > 10 ? id - 1 : null })))`
      And I run `session.flush()`
      Then the writes were:
        | INSERT | folders |

    @requires:timelyKeyChecks
    Scenario: A delete cascade reaches every depth, children first
      When I run `session.delete(await session.getOne(Folder, 1))`
      And I run `session.commit()`
      Then the writes were:
        | DELETE | folders |
      And table "folders" is empty

    @requires:timelyKeyChecks
    Scenario: A stored subtree moves under a new parent while its old one is deleted
      Given I run `const [root, a] = await session.query(Folder).orderBy(Folder.c.id).all()`
      When I run:
        """js
        a.parent = new Folder({ name: "new" });
        session.delete(root);
        """
      Then after commit table "folders" holds:
        | name | parent_id     |
        | new  | null          |
        | a    | `a.parent.id` |
        | a1   | 2             |

    @requires:timelyKeyChecks
    Scenario: A row may be its own parent
      When I run:
        """js
        const loop = session.add(new Folder({ name: "loop" }));
        loop.parent = loop;
        await session.flush();
        """
      Then the writes were:
        | INSERT | folders |           |
        | UPDATE | folders | parent_id |
      And `[loop.parent_id, loop.id > 4]` is `[loop.id, true]`
      When I run `session.delete(loop)`
      And I run `session.commit()`
      Then writes to "folders" are expected
      And `await session.query(Folder).count()` is `4`

    Scenario Outline: <load> goes down two levels of a tree
      When I run `session.query(Folder).filterBy({ parent: null }).options(<load>(Folder.c.children).<load>(Folder.c.children)).one()`
      Then `result.children.map((f) => [f.name, f.children.map((g) => g.name)])` is `[["a", ["a1"]], ["b", []]]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    Scenario Outline: A tree is filtered along its own relationship by <criterion>
      Given a is `await session.getOne(Folder, 2)`
      When I run `session.query(Folder).filter(<criterion>).orderBy(Folder.c.id).all()`
      Then `result.map((f) => f.name)` is `<names>`

      Examples:
        | criterion                                                    | names      |
        | Folder.c.children.any({ name: "a1" })                        | ["a"]      |
        | Folder.c.parent.has(Folder.c.name.eq("root"))                | ["a", "b"] |
        | Folder.c.children.any((c) => c.children.any())               | ["root"]   |
        | Folder.c.children.any(Folder.c.children.any({ name: "a1" })) | ["root"]   |
        | Folder.c.children.contains(a)                                | ["root"]   |
        | withParent(a, Folder.c.children)                             | ["a1"]     |
        | withParent(a, Folder.c.parent)                               | ["root"]   |

    Scenario: A join to the same table takes an alias
      Given parent is `aliased(Folder)`
      When I run `session.query(Folder.c.name, parent.c.name).join(Folder.c.parent.ofType(parent)).orderBy(Folder.c.id).all()`
      Then the result is `[["a", "root"], ["b", "root"], ["a1", "a"]]`

  Rule: A link table between rows of one table

    Background:
      Given these models:
        """js
        const follows = registry.catalog.table("follows", {
          fan_id: t.integer().primaryKey().references("people.id"),
          idol_id: t.integer().primaryKey().references("people.id"),
        });
        class Person extends registry.model("people", {
          id: t.integer().primaryKey(),
          idols: () => hasMany(Person, { through: follows, foreignKeys: follows.c.fan_id, orderBy: (c) => c.id }),
          fans: () => hasMany(Person, { inverse: "idols", orderBy: (c) => c.id }),
        }) {}
        """
      And I run:
        """js
        const [ann, bob, cy] = [1, 2, 3].map((id) => session.add(new Person({ id })));
        ann.idols.push(bob, cy);
        ann.fans.push(bob);
        await session.commit();
        """

    Scenario Outline: Each direction of a link between rows of one table is loaded by <load>
      When I run `newSession().query(Person).options(<load>(Person.c.idols), <load>(Person.c.fans)).orderBy(Person.c.id).all()`
      Then `result.map((p) => p.idols.map((q) => q.id))` is `[[2, 3], [1], []]`
      And `result.map((p) => p.fans.map((q) => q.id))` is `[[2], [1], [1]]`

      Examples:
        | load         |
        | joinedLoad   |
        | selectInLoad |
        | subqueryLoad |

    @requires:timelyKeyChecks
    Scenario: Deleting a row deletes its links in both directions
      When I run `session.delete(bob)`
      Then after commit table "follows" holds:
        | fan_id | idol_id |
        | 1      | 3       |
      And writes to "people" are expected

  Rule: Two tables that refer to each other

    @requires:foreignKeysAnywhere
    Scenario: A cycle is closed by an UPDATE of its nullable key, and opened by one before the deletes
      Given these models:
        """js
        class Team extends registry.model("teams", {
          id: t.integer().primaryKey().generated(),
          captain_id: t.integer().nullable().references("players.id"),
          captain: () => belongsTo(Player),
          players: () => hasMany(Player, { inverse: "team", cascade: "all" }),
        }) {}
        class Player extends registry.model("players", {
          id: t.integer().primaryKey().generated(),
          team_id: t.integer().references("teams.id"),
          team: () => belongsTo(Team),
        }) {}
        """
      When I run:
        """js
        const team = new Team();
        team.captain = new Player({ team });
        session.add(team);
        await session.commit();
        """
      Then the writes were:
        | INSERT | teams   |            |
        | INSERT | players |            |
        | UPDATE | teams   | captain_id |
      And table "teams" holds:
        | id        | captain_id        |
        | `team.id` | `team.captain.id` |
      When I run `session.delete(team)`
      And I run `session.commit()`
      Then the writes were:
        | UPDATE | teams   | captain_id |
        | DELETE | players |            |
        | DELETE | teams   |            |

    @requires:foreignKeysAnywhere
    Scenario: A cycle with no nullable key is an error that names it
      Given these models:
        """js
        class Hen extends registry.model("hens", {
          id: t.integer().primaryKey().generated(),
          eggId: t.integer().references("eggs.id"),
          egg: () => belongsTo(Egg),
        }) {}
        class Egg extends registry.model("eggs", {
          id: t.integer().primaryKey().generated(),
          henId: t.integer().references("hens.id"),
          hen: () => belongsTo(Hen),
        }) {}
        """
      When I run:
        """js
        const hen = session.add(new Hen({}));
        hen.egg = new Egg({ hen });
        await session.flush();
        """
      Then it fails with CircularDependencyError saying "Hen.eggId -> Egg.henId"
      And nothing was written
