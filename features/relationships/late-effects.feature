Feature: What memory still shows after the rows have moved on
  A loaded relationship may go on showing an object that another step has taken, copied or doomed.
  The flush goes by the steps, and not by what is shown.

  Scenario: With no inverse, a child that a second owner takes and lets go belongs to neither
    Given these models:
      """js
      class Shelf extends registry.model("shelves", { id: t.integer().primaryKey(), jars: () => hasMany(Jar) }) {}
      class Jar extends registry.model("jars", {
        id: t.integer().primaryKey(),
        shelf_id: t.integer().nullable().references("shelves.id"),
      }) {}
      """
    And writes to "shelves" are expected
    When I run:
      """js
      const jar = new Jar({ id: 1 });
      const [first, second] = [new Shelf({ id: 1, jars: [jar] }), new Shelf({ id: 2, jars: [] })];
      session.addAll([first, second]);
      await session.commit();
      first.jars = [jar];
      second.jars = [jar];
      second.jars.pop();
      """
    Then after commit table "jars" holds:
      | id | shelf_id |
      | 1  | null     |

  @requires:timelyKeyChecks
  Scenario: A child's delete cascade reaches its stored parent, and not the copy that it still shows
    Given these models:
      """js
      class Frame extends registry.model("frames", { id: t.integer().primaryKey() }) {}
      class Photo extends registry.model("photos", {
        id: t.integer().primaryKey(),
        frame_id: t.integer().references("frames.id"),
        frame: () => belongsTo(Frame, { cascade: "all" }),
      }) {}
      """
    And table "frames" holds:
      | id |
      | 1  |
    And table "photos" holds:
      | id | frame_id |
      | 1  | 1        |
    When I run:
      """js
      const photo = await session.getOne(Photo, 1);
      const copy = await photo.$load("frame");
      makeTransient(copy);
      session.add(copy.$set({ id: 9 }));
      session.delete(photo);
      """
    Then after commit table "frames" holds:
      | id |
      | 9  |
    And table "photos" is empty

  @requires:foreignKeyActions
  Scenario: A new row that takes a deleted root's unique value, below that root, goes with it
    Given these models:
      """js
      class Topic extends registry.model("topics", {
        id: t.integer().primaryKey(),
        code: t.integer().nullable().unique(),
        parent_id: t.integer().nullable().references("topics.id", { onDelete: "cascade" }),
        children: () => hasMany(Topic, { cascade: "all, delete-orphan", passiveDeletes: true }),
      }) {}
      """
    And table "topics" holds:
      | id | code | parent_id |
      | 1  | 7    | null      |
      | 2  | null | 1         |
      | 3  | null | 2         |
      | 4  | 8    | null      |
    When I run:
      """js
      const root = await session.getOne(Topic, 1);
      const late = session.add(new Topic({ id: 5, code: 7, parent_id: 3 }));
      session.delete(root);
      """
    Then after commit table "topics" holds:
      | id | code |
      | 4  | 8    |
    And `inspect(late).status` is `"detached"`

  @requires:foreignKeyActions
  Scenario: A new row that takes a deleted root's required unique value, below another root, stays
    Given these models:
      """js
      class Topic extends registry.model("topics", {
        id: t.integer().primaryKey(),
        code: t.integer().unique(),
        parent_id: t.integer().nullable().references("topics.id", { onDelete: "cascade" }),
      }) {}
      """
    And table "topics" holds:
      | id | code | parent_id |
      | 1  | 7    | null      |
      | 4  | 8    | null      |
    When I run:
      """js
      session.delete(await session.getOne(Topic, 1));
      session.add(new Topic({ id: 5, code: 7, parent_id: 4 }));
      """
    Then after commit table "topics" holds:
      | id | code | parent_id |
      | 4  | 8    | null      |
      | 5  | 7    | 4         |

  @requires:foreignKeyActions
  Scenario: A child that moves to a sibling of its parent arrives there, though its parent's key changes in that flush
    Given these models:
      """js
      class Bay extends registry.model("bays", { hall: t.integer().primaryKey(), no: t.integer().primaryKey() }) {}
      class Crate extends registry.model(
        "crates",
        { id: t.integer().primaryKey(), hall: t.integer(), no: t.integer(), bay: () => belongsTo(Bay) },
        { constraints: [foreignKey(["hall", "no"], "bays", ["hall", "no"], { onUpdate: "cascade" })] },
      ) {}
      """
    And table "bays" holds:
      | hall | no |
      | 1    | 1  |
      | 1    | 2  |
      | 2    | 2  |
    And table "crates" holds:
      | id | hall | no |
      | 1  | 1    | 1  |
    And writes to "bays" are expected
    When I run:
      """js
      const [former, next] = await session.query(Bay).orderBy(Bay.c.hall, Bay.c.no).all();
      const crate = await session.getOne(Crate, 1);
      former.hall = 2;
      crate.bay = next;
      """
    Then after commit table "crates" holds:
      | id | hall | no |
      | 1  | 1    | 2  |

  Scenario: A child's delete cascade reaches the stored parent whose key it was given by hand
    Given these models:
      """js
      class Frame extends registry.model("frames", { id: t.integer().primaryKey() }) {}
      class Photo extends registry.model("photos", {
        id: t.integer().primaryKey(),
        frame_id: t.integer().references("frames.id"),
        frame: () => belongsTo(Frame, { cascade: "all" }),
      }) {}
      """
    And table "frames" holds:
      | id |
      | 1  |
      | 2  |
    And table "photos" holds:
      | id | frame_id |
      | 1  | 1        |
    When I run:
      """js
      const photo = await session.getOne(Photo, 1);
      photo.frame_id = 2;
      session.delete(photo);
      """
    Then after commit table "frames" holds:
      | id |
      | 1  |
    And table "photos" is empty
