Feature: Deleting parents, and orphans
  When a parent is deleted, its relationship says what becomes of the children: they are let go, deleted with it, or
  left to the database. Whether they are loaded makes no difference to the rows.

  Rule: By default, children outlive their parent

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id"),
          zip: t.integer().nullable(),
          user: () => belongsTo(User, { nullable: true }),
        }) {}
        """
      And table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "addresses" holds:
        | id | user_id | zip  |
        | 1  | 1       | 5000 |
        | 2  | 2       | 5000 |
        | 3  | 2       | 6000 |
        | 4  | 2       | 5000 |

    @REL-06 @requires:timelyKeyChecks
    Scenario: Deleting a parent finds the children that are not loaded, and lets them go first
      Given user is `await session.getOne(User, 2)`
      When I run `session.delete(user)`
      And I run `session.flush()`
      Then the SELECT contains "FROM addresses"
      And the writes were:
        | UPDATE | addresses | user_id |
        | DELETE | users     |         |
      And after commit table "addresses" holds:
        | id | user_id |
        | 1  | 1       |
        | 2  | null    |
        | 3  | null    |
        | 4  | null    |

    @requires:timelyKeyChecks
    Scenario: A list that was loaded with criteria is not taken for all the children
      Given user is `await session.getOne(User, 2, { options: [selectInLoad(User.c.addresses.and(Address.c.zip.eq(6000)))] })`
      When I run `session.delete(user)`
      Then after commit table "addresses" holds:
        | user_id |
        | 1       |
        | null    |
        | null    |
        | null    |
      And writes to "users" are expected

  Rule: A delete cascade takes the children along

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id, cascade: "all" }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id"),
          zip: t.integer().nullable(),
          user: () => belongsTo(User, { nullable: true }),
        }) {}
        """
      And table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "addresses" holds:
        | id | user_id | zip  |
        | 1  | 1       | 5000 |
        | 2  | 2       | 5000 |
        | 3  | 2       | 6000 |
        | 4  | 2       | 5000 |

    @REL-07 @requires:timelyKeyChecks
    Scenario: A delete cascade loads the children, and deletes them by their own keys before the parent
      Given user is `await session.getOne(User, 2)`
      When I run `session.delete(user)`
      And I run `session.flush()`
      Then the SELECT contains "FROM addresses"
      And the DELETE contains "FROM addresses WHERE addresses.id"
      And the DELETE does not contain "user_id"
      And the writes were:
        | DELETE | addresses |
        | DELETE | users     |
      And after commit table "addresses" holds:
        | id |
        | 1  |

    @requires:timelyKeyChecks
    Scenario: A delete cascade spares a child that has moved, and never inserts a new one
      Given I run:
        """js
        const [alpha, beta] = await session.query(User).orderBy(User.c.id).all();
        const [moved] = await beta.$load("addresses");
        """
      When I run:
        """js
        moved.user = alpha;
        beta.addresses.push(new Address());
        session.delete(beta);
        await session.flush();
        """
      Then the writes were:
        | UPDATE | addresses |
        | DELETE | addresses |
        | DELETE | users     |
      And after commit table "addresses" holds:
        | id | user_id |
        | 1  | 1       |
        | 2  | 1       |

  Rule: With delete-orphan, a child cannot be without a parent

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id, cascade: "all, delete-orphan" }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id"),
          zip: t.integer().nullable(),
          user: () => belongsTo(User, { nullable: true }),
        }) {}
        """
      And table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "addresses" holds:
        | id | user_id | zip  |
        | 1  | 1       | 5000 |
        | 2  | 2       | 5000 |
        | 3  | 2       | 6000 |
        | 4  | 2       | 5000 |

    @REL-08
    Scenario Outline: With delete-orphan, <change> deletes the child's row
      Given user is `await session.getOne(User, 2)`
      And address is `await session.getOne(Address, 4)`
      When I run `<change>`
      And I run `session.flush()`
      Then the writes were:
        | DELETE | addresses |
      And after commit table "addresses" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |

      Examples:
        | change                                |
        | (await user.$load("addresses")).pop() |
        | user.$remove("addresses", address)    |
        | address.user = null                   |

    Scenario: A child that is given another parent is no orphan
      Given users is `await session.query(User).options(selectInLoad(User.c.addresses)).orderBy(User.c.id).all()`
      When I run `users[2].addresses.push(...users[1].addresses.splice(0))`
      And I run `session.flush()`
      Then the writes were:
        | UPDATE | addresses | user_id |

    Scenario: An orphan with no row is never inserted
      Given list is `await (await session.getOne(User, 3)).$load("addresses")`
      When I run `list.push(new Address())`
      And I run `list.pop()`
      And I run `session.flush()`
      Then nothing was written

    Scenario Outline: Removing the child of another parent does nothing, with the list <state>
      Given user is `await session.getOne(User, 1, { options: [<load>(User.c.addresses)] })`
      When I run `user.$remove("addresses", await session.getOne(Address, 3))`
      And I run `session.commit()`
      Then nothing was written

      Examples:
        | state      | load         |
        | loaded     | selectInLoad |
        | not loaded | lazyLoad     |

  Rule: passiveDeletes leaves the children that are not loaded to ON DELETE CASCADE

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id, cascade: "all", passiveDeletes: true }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id", { onDelete: "cascade" }),
          zip: t.integer().nullable(),
          user: () => belongsTo(User, { nullable: true }),
        }) {}
        """
      And table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "addresses" holds:
        | id | user_id | zip  |
        | 1  | 1       | 5000 |
        | 2  | 2       | 5000 |
        | 3  | 2       | 6000 |
        | 4  | 2       | 5000 |
      And user is `await session.getOne(User, 2)`

    @REL-09 @requires:foreignKeyActions
    Scenario: Under passiveDeletes, no statement touches the children that are not loaded
      When I run `session.delete(user)`
      And I run `session.flush()`
      Then the statements were:
        | DELETE | FROM users |
      And writes to "users" are expected
      And after commit table "addresses" holds:
        | id |
        | 1  |

    @REL-10 @requires:foreignKeyActions
    Scenario: Under passiveDeletes, the session still deletes the children that are loaded
      Given addresses is `await user.$load("addresses")`
      When I run `session.delete(user)`
      And I run `session.flush()`
      Then the writes were:
        | DELETE | addresses |
        | DELETE | users     |
      And `addresses.map((a) => inspect(a).status)` is `["deleted", "deleted", "deleted"]`

    @requires:foreignKeyActions
    Scenario: A new parent with the deleted one's key does not inherit its children
      When I run:
        """js
        session.delete(user);
        session.add(new User({ id: 2, addresses: [new Address({ zip: 1 })] }));
        """
      Then after commit table "addresses" holds:
        | user_id | zip  |
        | 1       | 5000 |
        | 2       | 1    |
      And writes to "users" are expected

  Rule: passiveDeletes leaves them to ON DELETE SET NULL

    Background:
      Given these models:
        """js
        class User extends registry.model("users", {
          id: t.integer().primaryKey().generated(),
          addresses: () => hasMany(Address, { inverse: "user", orderBy: (c) => c.id, passiveDeletes: true }),
        }) {}
        class Address extends registry.model("addresses", {
          id: t.integer().primaryKey().generated(),
          userId: t.integer().named("user_id").nullable().references("users.id", { onDelete: "set null" }),
          zip: t.integer().nullable(),
          user: () => belongsTo(User, { nullable: true }),
        }) {}
        """
      And table "users" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "addresses" holds:
        | id | user_id | zip  |
        | 1  | 1       | 5000 |
        | 2  | 2       | 5000 |
        | 3  | 2       | 6000 |
        | 4  | 2       | 5000 |

    @REL-11 @requires:foreignKeyActions
    Scenario: Under passiveDeletes, ON DELETE SET NULL lets the children go
      Given user is `await session.getOne(User, 2)`
      When I run `session.delete(user)`
      And I run `session.flush()`
      Then the statements were:
        | DELETE | FROM users |
      And writes to "users" are expected
      And after commit table "addresses" holds:
        | id | user_id |
        | 1  | 1       |
        | 2  | null    |
        | 3  | null    |
        | 4  | null    |
