Feature: What a flush sends and reads back, and no more
  A flush writes an object in one statement, with what its listeners changed in place and with its defaults in their
  stored form. It reads back only values that the database worked out and that the object has loaded.

  Background:
    Given these models:
      """js
      const [id, n, money] = [t.integer().primaryKey(), t.integer().nullable(), t.decimal(5, 2).nullable()];
      class Line extends registry.model("entries", { id, doc_id: n, a: n.serverDefault(1), b: n.serverDefault(2) }) {}
      class Doc extends registry
        .model("docs", { id, n, data: t.json().nullable(), fee: money.default("1.5").onUpdate("2.5"), rank: queryExpression(t.integer()) })
        .with((c) => ({ next: columnProperty(c.n.plus(1)), later: columnProperty(c.n.plus(2), { deferred: true }) })) {}
      class Leaf extends registry.model("leaves", { id, pad_id: n.references("pads.id") }) {}
      class Pad extends registry.model("pads", { id }).with((c) => ({ leaves: columnProperty(select(count()).where(Leaf.c.pad_id.eq(c.id))) })) {}
      const kinds = async (work = untyped(() => session.flush())) => {
        const from = sent().length;
        await work();
        return sent().slice(from).map(({ kind }) => kind).join(" ");
      };
      """
    And table "docs" holds:
      | id | n | data |
      | 1  | 1 | [1]  |
    And writes to "entries, docs, pads, leaves" are expected

  Scenario: Defaults take their stored form, and a deferred property is not read back
    When doc is `session.add(new Doc({ id: 2, n: 5 }))`
    Then `await kinds()` is `"INSERT SELECT"`
    And `[doc.fee, doc.next]` is `["1.50", 6]`
    And `doc.later` fails with NotLoadedError
    When I run `doc.n = 6`
    And I run `session.flush()`
    Then `[doc.fee, doc.next]` is `["2.50", 7]`
    And `doc.later` fails with NotLoadedError

  Scenario: An update reads back nothing that is not loaded, and only outdates a query expression
    Given ranked is `session.query(Doc).options(withExpression(Doc.c.rank, Doc.c.n.times(10)))`
    And doc is `await ranked.one()`
    When I run `session.expire(doc, ["next"])`
    And I run `doc.n = 2`
    Then `await kinds()` is `"UPDATE"`
    And `[doc.rank, (await ranked.one()).rank]` is `[10, 20]`

  Scenario: A stale value that has been written is known again
    Given doc is `await session.getOne(Doc, 1)`
    And I run `session.commit()`
    When I run `doc.n = 1`
    Then `await kinds()` matches `/^UPDATE/`
    When I run `[doc.n = 2, doc.n = 1]`
    Then `await kinds()` is `""`

  Scenario: What a listener changes in place goes into the same statement
    Given I run `for (const event of untyped(["beforeInsert", "beforeUpdate"])) Doc.on(event, (doc) => void untyped(doc).data.push(event))`
    And doc is `await session.getOne(Doc, 1)`
    When I run `doc.n = 2`
    Then `await kinds()` is `"UPDATE SELECT"`
    When I run `session.add(new Doc({ id: 2, data: [] }))`
    Then `await kinds()` is `"INSERT SELECT"`
    And after commit table "docs" holds:
      | id | data               |
      | 1  | [1,"beforeUpdate"] |
      | 2  | ["beforeInsert"]   |

  Scenario: A property that a listener saw is read again once the rows that it counts are written
    Given seen is `untyped([])`
    And I run `Pad.on("afterInsert", (pad) => seen.push(pad.leaves))`
    When pad is `session.add(new Pad({ id: 1 }))`
    And I run `session.add(new Leaf({ id: 1, pad_id: 1 }))`
    And I run `session.flush()`
    Then `[seen, pad.leaves]` is `[[0], 1]`

  Scenario: Rows that give as many columns, but not the same ones, each keep their own
    When I run `session.addAll([new Line({ id: 1, a: 7 }), new Line({ id: 2, b: 8 }), new Line({ id: 3, a: 9 })])`
    Then after commit table "entries" holds:
      | id | a | b |
      | 1  | 7 | 2 |
      | 2  | 1 | 8 |
      | 3  | 9 | 2 |

  Scenario: Each flush orders the models that it has, whatever the flush before it had
    When I run:
      """js
      session.addAll([new Leaf({ id: 1 }), new Line({ id: 1 })]);
      await session.flush();
      session.addAll([new Leaf({ id: 2, pad_id: 1 }), new Pad({ id: 1 })]);
      """
    Then after commit table "leaves" holds:
      | id | pad_id |
      | 1  | null   |
      | 2  | 1      |

  Scenario: Among many watched objects, an autoflush sees what was read again, and `dirty` and a retry see all
    Given I run `session.execute(insert(Doc), Array.from({ length: 70 }, (_, at) => ({ id: at + 2, data: [] })))`
    And I run `session.commit()`
    And docs is `await session.query(Doc).orderBy(Doc.c.id).all()`
    And held is `docs.map((doc) => untyped(doc.data))`
    And query is `() => session.query(Line).count()`
    And I run `query()`
    When I run `held[5].push(1)`
    Then `await kinds(query)` is `"SELECT"`
    And `session.transaction(() => {}, { retry: 1 })` fails with InvalidRequestError saying "earlier changes"
    When I run `held[6].push(1)`
    Then `session.dirty` is `[docs[5], docs[6]]`
    When I run `session.flush()`
    And I run `untyped(docs[7].data).push(1)`
    Then `await kinds(query)` is `"UPDATE SELECT"`

  Scenario: A streamed object's property is outdated by a write, and its change in place is saved
    Given I run `session.add(new Pad({ id: 1 }))`
    And I run `session.commit()`
    And session is `newSession()`
    When I run:
      """js
      const [pads, docs] = [untyped([]), untyped([])];
      for await (const [pad] of await session.stream(select(Pad))) pads.push(pad);
      for await (const [doc] of await session.stream(select(Doc))) docs.push(doc);
      docs[0].data.push(2);
      session.add(new Leaf({ id: 1, pad_id: 1 }));
      await session.flush();
      """
    Then `await pads[0].$load("leaves")` is `1`
    And after commit table "docs" holds:
      | id | data  |
      | 1  | [1,2] |
