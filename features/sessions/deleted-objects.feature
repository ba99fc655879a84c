Feature: Objects that were deleted, dropped or let go
  A deleted object takes no more part in its session, until a rollback brings it back. A new object that a flush dropped
  as an orphan is not brought in again by what still shows it.

  Background:
    Given these models:
      """js
      const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
      class Album extends registry.model("albums", {
        id,
        n,
        songs: () => hasMany(Song, { cascade: "all, delete-orphan", orderBy: Song.c.id }),
        tags: () => hasMany(Tag, { through: tagged }),
      }) {}
      class Song extends registry.model("songs", { id, album_id: n.references("albums.id"), takes: () => hasMany(Take, { cascade: "all" }) }) {}
      class Take extends registry.model("takes", { id, song_id: n.references("songs.id") }) {}
      class Tag extends registry.model("tags", { id, data: t.json().nullable() }) {}
      class Fan extends registry.model("fans", { id, song_id: n.references("songs.id"), song: () => belongsTo(Song) }) {}
      const tagged = catalog.table("tagged", { album: id.references("albums.id"), tag: id.references("tags.id") });
      const status = (...objects) => objects.map((each) => untyped(inspect(each)).status).join(" ");
      """
    And table "albums" holds:
      | id |
      | 1  |
      | 2  |
    And table "songs" holds:
      | id | album_id |
      | 1  | 1        |
    And table "takes" holds:
      | id |
      | 1  |
    And table "tags" holds:
      | id | data |
      | 1  | [1]  |
      | 2  | [2]  |
    And table "fans" holds:
      | id |
      | 1  |
    And table "tagged" holds:
      | album | tag |
      | 1     | 1   |
    And writes to "albums, songs, takes, tags, fans, tagged" are expected

  Scenario: A deleted object can be deleted again to no effect, and its changes are not written
    Given tag is `await session.getOne(Tag, 2)`
    And I run `session.delete(tag)`
    And I run `session.flush()`
    When I run `session.delete(tag)`
    And I run `tag.data = [5]`
    Then `[session.deleted, session.dirty, session.has(tag)]` is `[[], [], false]`
    And `session.add(tag)` fails with InvalidRequestError saying "This Tag has been deleted"
    And `session.addAll([new Tag({ id: 7 }), tag])` fails with InvalidRequestError saying "This Tag has been deleted"
    And `session.new` is `[]`
    And `newSession().delete(tag)` fails with InvalidRequestError saying "another session"
    When I run `session.commit()`
    Then no SQL was sent
    And `session.delete(tag)` fails with InvalidRequestError saying "This Tag has no row to delete"

  Scenario: A deleted object that is expunged stays out after a rollback, and one that is made transient stays so
    Given I run:
      """js
      const [tag, take, fan] = [await session.getOne(Tag, 2), await session.getOne(Take, 1), await session.getOne(Fan, 1)];
      for (const each of [tag, take, fan]) session.delete(each);
      await session.flush();
      """
    When I run `session.expunge(tag)`
    Then `objectSession(tag)` is `null`
    When I run `session.rollback()`
    Then `status(tag, take)` is `"detached persistent"`
    When I run:
      """js
      for (const each of [take, fan]) session.delete(each);
      await session.flush();
      makeTransient(take);
      session.add(take);
      await session.commit();
      """
    Then `status(take, fan)` is `"persistent detached"`
    And `session.has(take)` is `true`

  Scenario: A change in place is saved after a rollback has brought its object back
    Given tag is `await session.getOne(Tag, 2)`
    And data is `untyped(tag.data)`
    When I run:
      """js
      session.delete(tag);
      await session.flush();
      await session.rollback();
      data.push(3);
      """
    Then after commit table "tags" holds:
      | id | data  |
      | 1  | [1]   |
      | 2  | [2,3] |

  Scenario: A new orphan takes its new members with it, and leaves a stored one in the session
    When I run:
      """js
      const [album, stored] = [await session.getOne(Album, 1), await session.getOne(Take, 1)];
      await album.$load("songs");
      const fresh = new Take({ id: 2 });
      const song = new Song({ id: 2, takes: [fresh, stored] });
      album.songs.push(song);
      album.songs.pop();
      """
    Then `status(song, fresh, stored)` is `"transient transient persistent"`

  Scenario: A dropped orphan is not inserted for a stored object that refers to it, and is for a new one
    When I run:
      """js
      const [album, fan] = [await session.getOne(Album, 1), await session.getOne(Fan, 1)];
      await album.$load("songs");
      const song = new Song({ id: 2 });
      album.songs.push(song);
      fan.song = song;
      album.songs.pop();
      await session.flush();
      """
    Then `[status(song), fan.song_id, await session.query(Song).count()]` is `["transient", null, 1]`
    When I run `session.add(new Fan({ id: 2, song }))`
    And I run `session.add(song)`
    And I run `session.flush()`
    Then `status(song)` is `"persistent"`

  Scenario: A new child that has left its list stays only if its key names another parent
    When I run:
      """js
      const album = await session.getOne(Album, 1);
      await album.$load("songs");
      const songs = [1, 2, func.abs(literal(-2)), null].map((album_id, at) => new Song({ id: at + 2, album_id: untyped(album_id) }));
      album.songs.push(...songs);
      album.songs.splice(1);
      await session.flush();
      """
    Then `status(...songs)` is `"transient persistent persistent transient"`

  Scenario: What left a detached object's list comes along only if its own row must change
    Given I run:
      """js
      const album = await session.getOne(Album, 1);
      const [[song], [tag]] = [await album.$load("songs"), await album.$load("tags")];
      await session.close();
      const fresh = new Song({ id: 2 });
      album.songs.push(fresh);
      album.songs.length = album.tags.length = 0;
      """
    When I run `session.add(album)`
    Then `status(song, fresh, tag)` is `"persistent transient detached"`
    And after commit table "tagged" holds:
      | album |
    And table "songs" is empty

  @requires:timelyKeyChecks
  Scenario: Deleting a detached owner reaches the rows of its members
    Given I run:
      """js
      const album = await session.getOne(Album, 1);
      const [song] = await album.$load("songs");
      await session.close();
      """
    When I run `session.delete(album)`
    Then after commit table "songs" holds:
      | id |
    And `status(album, song)` is `"detached detached"`

  Scenario: A member of another session's making is removed by its row
    Given I run:
      """js
      const other = newSession();
      const song = await other.getOne(Song, 1);
      await other.close();
      const album = await session.getOne(Album, 1);
      """
    When I run `album.$remove("songs", song)`
    Then after commit table "songs" holds:
      | id |

  Scenario: An object that a listener expunges during its flush ends detached
    Given I run `Take.on("beforeInsert", (take) => session.expunge(take))`
    And take is `session.add(new Take({ id: 2 }))`
    When I run `session.flush()`
    Then `[status(take), [...session]]` is `["detached", []]`
