Feature: Adding one link twice

  Two transactions that add the same link both find it missing, and the second then breaks the link table's key. With
  ignoreDuplicates on either side, the second does nothing instead. No other error is hidden.

  Background:
    Given these models:
      """js
      const likes = registry.catalog.table("likes", {
        fan: t.integer().primaryKey().references("fans.id"),
        song: t.integer().primaryKey().references("songs.id"),
        stars: t.integer().default(5),
      });
      class Fan extends registry.model("fans", {
        id: t.integer().primaryKey(),
        songs: () => hasMany(Song, { through: likes, inverse: "fans", ignoreDuplicates: true }),
      }) {}
      class Song extends registry.model("songs", { id: t.integer().primaryKey(), fans: () => hasMany(Fan, { through: likes }) }) {}
      """
    And table "fans" holds:
      | id |
      | 1  |
    And table "songs" holds:
      | id |
      | 1  |
      | 2  |

  @requires:writersWait
  Scenario: Sessions that add the same links at once all commit, from either side
    When I run:
      """js
      const sessions = [newSession(), newSession(), newSession()];
      for (const [i, own] of sessions.entries()) {
        const [fan, songs] = [await own.getOne(Fan, 1), await own.query(Song).all()];
        await fan.$load("songs");
        if (i === 0) fan.songs.push(...songs.reverse());
        else for (const song of songs) song.$add("fans", fan);
      }
      await Promise.all(sessions.map((own) => own.commit()));
      """
    Then table "likes" holds:
      | fan | song | stars |
      | 1   | 1    | 5     |
      | 1   | 2    | 5     |

  Scenario: A link to a row that is gone is still an error
    Given song is `await session.getOne(Song, 1)`
    And fan is `await session.getOne(Fan, 1)`
    And I run `await session.commit()`
    And another connection runs "DELETE FROM songs WHERE id = 1"
    When I run `fan.$add("songs", song), await session.flush()`
    Then it fails with ForeignKeyViolationError
    And table "likes" is empty

  Scenario: The link table must be able to tell a duplicate
    When I run:
      """js
      const other = new Registry();
      const log = other.catalog.table("log", { id: t.integer().primaryKey(), a: t.integer().references("a.id"), b: t.integer().references("b.id") });
      class B extends other.model("b", { id: t.integer().primaryKey() }) {}
      class A extends other.model("a", { id: t.integer().primaryKey(), all: () => hasMany(B, { through: log, ignoreDuplicates: true }) }) {}
      new A({ id: 1 });
      """
    Then it fails with MappingError saying "unique together"
    And `hasMany(Song, { ignoreDuplicates: true })` fails with ArgumentError saying "through"
