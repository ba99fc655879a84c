Feature: Version columns
  A version column makes each UPDATE and DELETE find the row only as it was read, so that no write is lost unnoticed.

  Background:
    Given these models:
      """js
      class Doc extends registry.model("docs", {
        id: t.integer().primaryKey(),
        title: t.varchar(50),
        body: t.text().nullable().deferred(),
        version: t.integer().version(),
      }) {}
      """
    And table "docs" holds:
      | id | title | body | version |
      | 1  | one   | a    | 1       |
      | 2  | two   | b    | 5       |
      | 3  | three | c    | 1       |

  @POP-18
  Scenario: An insert stores the version 1, and each update one more
    Given doc is `session.add(new Doc({ id: 4, title: "new" }))`
    When I run `await session.flush()`
    Then `doc.version` is `1`
    When I run:
      """js
      doc.title = "newer";
      await session.flush();
      """
    Then `doc.version` is `2`
    And the statements were:
      | UPDATE | WHERE ...id = ? AND ...version = ? |
    And after commit table "docs" holds:
      | id | title | version |
      | 1  | one   | 1       |
      | 2  | two   | 5       |
      | 3  | three | 1       |
      | 4  | newer | 2       |

  @POP-18
  Scenario Outline: <action> fails when another writer came first
    Given docs is `await session.query(Doc).filter(Doc.c.id.le(<count>)).all()`
    And I run `await session.commit()`
    And another connection runs "UPDATE docs SET title = 'theirs', version = 2 WHERE id = 1"
    When I run:
      """js
      for (const doc of docs) <change>;
      await session.flush();
      """
    Then it fails with StaleDataError saying "docs"
    And no SELECT was sent
    When I run `await session.rollback()`
    Then table "docs" holds:
      | id | title  | version |
      | 1  | theirs | 2       |
      | 2  | two    | 5       |
      | 3  | three  | 1       |

    Examples:
      | action                     | count | change                                       |
      | An update                  | 1     | doc.title = "mine"                           |
      | A batch of updates         | 3     | doc.title = "mine"                           |
      | A delete                   | 1     | session.delete(doc)                          |
      | A batch of deletes         | 3     | session.delete(doc)                          |
      | An assigned SQL expression | 1     | doc.$set({ title: Doc.c.title.concat("!") }) |

  @POP-18
  Scenario: In a batch, each row steps from its own version, and a rollback steps back
    Given docs is `await session.query(Doc).orderBy(Doc.c.id).all()`
    When I run:
      """js
      for (const doc of docs) doc.title = "mine";
      await session.flush();
      """
    Then `docs.map((doc) => doc.version)` is `[2, 6, 2]`
    And the writes were:
      | UPDATE | docs | title, version |
    When I run `await session.rollback()`
    Then `docs.map((doc) => doc.version)` is `[1, 5, 1]`

  @POP-18
  Scenario: An assignment that changes nothing does not step the version
    Given doc is `await session.getOne(Doc, 1)`
    When I run:
      """js
      doc.title = "one";
      await session.flush();
      """
    Then nothing was written
    And `doc.version` is `1`

  @POP-18
  Scenario Outline: A load between <change> and its flush does not hide the conflict
    Given session is `newSession({ autoflush: false })`
    And doc is `await session.getOne(Doc, 1)`
    And I run `await session.commit()`
    And another connection runs "UPDATE docs SET title = 'theirs', version = 2 WHERE id = 1"
    And writes to "docs" are expected
    When I run:
      """js
      <code>;
      await session.query(Doc).all();
      await session.flush();
      """
    Then it fails with StaleDataError

    Examples:
      | change   | code                |
      | a change | doc.title += "!"    |
      | a delete | session.delete(doc) |

  @POP-18
  Scenario Outline: An object that takes a newer version by <way> takes all its loaded columns with it
    Given doc is `await session.getOne(Doc, 1, { options: [undefer(Doc.c.body)] })`
    And I run `await session.commit()`
    And another connection runs "UPDATE docs SET title = 'theirs', body = 'z', version = 2 WHERE id = 1"
    When I run `await <code>`
    Then `{ ...doc }` is `{ id: 1, title: "theirs", body: "z", version: 2 }`

    Examples:
      | way             | code                                                 |
      | a get           | session.get(Doc, 1)                                  |
      | a $load         | doc.$load("body")                                    |
      | a partial query | session.query(Doc).options(loadOnly(Doc.c.id)).all() |

  @POP-18
  Scenario: An assigned version is the one that the row must have, as when it comes back from a form
    Given doc is `await session.getOne(Doc, 2)`
    When I run:
      """js
      doc.$set({ title: "edited long ago", version: 4 });
      await session.flush();
      """
    Then it fails with StaleDataError
    When I run:
      """js
      await session.rollback();
      doc.$set({ title: "edited just now", version: 5 });
      """
    Then after commit table "docs" holds:
      | id | title           | version |
      | 1  | one             | 1       |
      | 2  | edited just now | 6       |
      | 3  | three           | 1       |

  @POP-18
  Scenario: A change to a subclass's table alone steps and checks the parent's version
    Given these models:
      """js
      class Asset extends registry.model(
        "assets",
        { id: t.integer().primaryKey(), kind: t.varchar(20), version: t.bigint().version() },
        { discriminator: "kind", identity: "asset" },
      ) {}
      class Photo extends Asset.subclass(
        { table: "photos", identity: "photo" },
        { id: t.integer().primaryKey().references("assets.id"), width: t.integer() },
      ) {}
      """
    And photo is `session.add(new Photo({ id: 1, width: 10 }))`
    And I run `await session.commit()`
    And writes to "assets, photos" are expected
    When I run `await (photo.$set({ width: 20 }), session.commit())`
    Then `photo.version` is `2n`
    When another connection runs "UPDATE assets SET version = 3"
    And I run `await (photo.$set({ width: 30 }), session.commit())`
    Then it fails with StaleDataError

  @POP-19 @requires:lockingReads
  Scenario: A get with a lock notices that the version is out of date
    Given session is `newSession({ expireOnCommit: false })`
    And docs is `await session.query(Doc).orderBy(Doc.c.id).all()`
    And I run `await session.commit()`
    And another connection runs "UPDATE docs SET version = 2 WHERE id = 1"
    Then `await session.get(Doc, 2, { withForUpdate: true })` is `docs[1]`
    And `session.get(Doc, 1, { withForUpdate: true })` fails with StaleDataError saying "Refresh"
    When I run `await session.refresh(docs[0], undefined, { withForUpdate: true })`
    Then `docs[0].version` is `2`
