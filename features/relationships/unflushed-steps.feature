Feature: Several steps in one flush
  Steps that share a flush leave the rows that they would leave with a flush after each.

  Background:
    Given these models:
      """js
      class Folder extends registry.model("folders", {
        id: t.integer().primaryKey(),
        secret: t.boolean().default(false),
        parentId: t.integer().named("parent_id").nullable().references("folders.id"),
        children: () => hasMany(Folder, { cascade: "all, delete-orphan" }),
        notes: () => hasMany(Note, { cascade: "all" }),
      }) {}
      class Note extends registry.model("notes", {
        id: t.integer().primaryKey(),
        secret: t.boolean().default(false),
        folderId: t.integer().named("folder_id").nullable().references("folders.id"),
      }) {}
      """
    And table "folders" holds:
      | id | secret | parent_id |
      | 1  | false  | null      |
    And table "notes" holds:
      | id | secret | folder_id |
      | 1  | false  | 1         |
      | 2  | true   | 1         |

  @requires:timelyKeyChecks
  Scenario: A hidden child is deleted with its owner, whose list was assigned first
    When I run:
      """js
      const filtered = new Session(engine, { criteria: [withLoaderCriteria(Note, (c) => c.secret.eq(false))] });
      const folder = await filtered.getOne(Folder, 1);
      folder.notes = [];
      filtered.delete(folder);
      await filtered.commit();
      await filtered.close();
      """
    Then table "notes" holds:
      | id | folder_id |
      | 1  | null      |
    And table "folders" is empty

  Scenario: What is given to the former child of a new orphan is not inserted either
    Given root is `await session.getOne(Folder, 1)`
    When I run:
      """js
      const [outer, inner, leaf] = [2, 3, 4].map((id) => new Folder({ id }));
      outer.children.push(inner);
      root.$add("children", outer);
      root.$remove("children", outer);
      outer.children.pop();
      inner.children.push(leaf);
      session.add(leaf);
      """
    Then after commit table "folders" holds:
      | id |
      | 1  |

  Scenario: A partner that makes room for another keeps the part of its composite key that does not change
    Given these models:
      """js
      class Seat extends registry.model("seats", {
        line: t.integer().primaryKey(),
        place: t.integer().primaryKey(),
        guest: () => hasOne(Guest),
      }) {}
      class Guest extends registry.model(
        "guests",
        { id: t.integer().primaryKey(), line: t.integer().nullable(), place: t.integer().nullable() },
        { constraints: [foreignKey(["line", "place"], "seats", ["line", "place"])] },
      ) {}
      """
    And table "seats" holds:
      | line | place |
      | 1    | 1     |
      | 2    | 1     |
    And table "guests" holds:
      | id | line | place |
      | 1  | 1    | 1     |
      | 2  | null | null  |
    When I run:
      """js
      const [front, back] = await session.query(Seat).orderBy(Seat.c.line).all();
      [back.guest, front.guest] = await session.query(Guest).orderBy(Guest.c.id).all();
      """
    Then after commit table "guests" holds:
      | id | line | place |
      | 1  | 2    | 1     |
      | 2  | 1    | 1     |

  Scenario: A list that is loaded shows a member which a rollback left pointing at its owner, and which joins again
    Given the "users" models
    And user is `await session.query(User).orderBy(User.c.id).first()`
    And address is `new Address({ email: "new@example.com" })`
    And I run:
      """js
      user.$add("addresses", address);
      await session.rollback();
      """
    When I run:
      """js
      address.user = null;
      user.$add("addresses", address);
      await session.noAutoflush(() => user.$load("addresses"));
      """
    Then `user.addresses.includes(address)` is `true`

  Scenario: A new orphan is saved once its other owner takes it again, though that one's list shows it already
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const owned = { cascade: "all, delete-orphan" };
      class Cart extends registry.model("carts", { id, lines: () => hasMany(Line, owned) }) {}
      class Offer extends registry.model("offers", { id, lines: () => hasMany(Line, owned) }) {}
      class Line extends registry.model("cart_lines", {
        id,
        cart_id: t.integer().nullable().references("carts.id"),
        offer_id: t.integer().nullable().references("offers.id"),
      }) {}
      """
    When I run:
      """js
      const line = new Line({ id: 1 });
      const cart = session.add(new Cart({ id: 1, lines: [line] }));
      const offer = session.add(new Offer({ id: 1, lines: [line] }));
      offer.lines.pop();
      cart.lines.push(line);
      """
    Then after commit table "cart_lines" holds:
      | id | cart_id | offer_id |
      | 1  | 1       | null     |
    And writes to "carts, offers" are expected

  Scenario: A member that left and came back leaves when its unloaded list is assigned without it
    Given the "users" models
    And address is `await session.query(Address).filter(Address.c.userId.gt(0)).orderBy(Address.c.id).limit(1).one()`
    And user is `await session.getOne(User, address.userId)`
    When I run:
      """js
      address.user = null;
      user.$add("addresses", address);
      user.addresses = [];
      await session.flush();
      """
    Then `address.userId` is `null`
    And writes to "addresses" are expected

  Scenario: A member goes back to the stale list that still shows it, after it was given to another owner
    Given the "users" models
    And I run:
      """js
      const address = await session.query(Address).filter(Address.c.userId.gt(0)).orderBy(Address.c.id).limit(1).one();
      const former = await session.getOne(User, address.userId);
      const other = await session.query(User).filter(User.c.id.ne(former.id)).first();
      await former.$load("addresses");
      address.userId = other.id;
      await session.flush();
      """
    When I run:
      """js
      other.$add("addresses", address);
      former.addresses = [...former.addresses];
      await session.flush();
      """
    Then `address.userId === former.id` is `true`
    And writes to "addresses" are expected

  @requires:foreignKeyActions
  Scenario: A unique foreign key is taken only after both the row that has it and the row that follows a key to it
    Given these models:
      """js
      class Room extends registry.model("rooms", { id: t.integer().primaryKey() }) {}
      class Lock extends registry.model("locks", {
        id: t.integer().primaryKey(),
        room_id: t.integer().nullable().unique().references("rooms.id", { onUpdate: "cascade" }),
      }) {}
      registry.catalog.table("lock_keys", { lock_id: t.integer().primaryKey().references("locks.id") });
      """
    And table "rooms" holds:
      | id |
      | 1  |
      | 2  |
    And table "locks" holds:
      | id | room_id |
      | 1  | 1       |
      | 2  | 2       |
    When I run:
      """js
      const [kept, gone] = await session.query(Room).orderBy(Room.c.id).all();
      for (const each of [gone, ...(await session.query(Lock).orderBy(Lock.c.id).all())]) session.delete(each);
      kept.id = 2;
      session.add(new Lock({ id: 3, room_id: 2 }));
      """
    Then after commit table "locks" holds:
      | id | room_id |
      | 3  | 2       |
    And writes to "rooms" are expected

  Scenario Outline: Assigning a list that was loaded under <criteria> replaces <members>
    When I run:
      """js
      const open = withLoaderCriteria(Note, (c) => c.secret.eq(false));
      const own = new Session(engine, { criteria: <ofSession> });
      const folder = await own.query(Folder).options(selectInLoad(Folder.c.notes), ...<ofQuery>).one();
      own.add(new Note({ id: 3, folderId: 1 }));
      await own.flush();
      folder.notes = [];
      await own.commit();
      await own.close();
      """
    Then table "notes" holds:
      | id | folder_id |
      | 1  | null      |
      | 2  | 1         |
      | 3  | <third>   |

    Examples:
      | criteria               | members                       | ofSession | ofQuery | third |
      | the session's criteria | all that the session can see  | [open]    | []      | null  |
      | its query's criteria   | only the members that it held | []        | [open]  | 1     |

  Scenario: A rollback takes back a new owner's claim, so that to empty its list then leaves the child where it was
    Given note is `await session.getOne(Note, 1)`
    And folder is `session.add(new Folder({ id: 2 }))`
    And I run `folder.notes.push(note)`
    When I run:
      """js
      await session.rollback();
      folder.notes = [];
      """
    Then after commit table "notes" holds:
      | id | folder_id |
      | 1  | 1         |
      | 2  | 1         |
