Feature: Which values a load renews
  A load brings the values that are due along with those that were asked for, tells listeners which they were, and
  replaces the options that an object carries only when it may replace its values too.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const n = t.integer().nullable();
      class Line extends registry.model("lines", { id, docId: n.references("docs.id"), n }) {}
      class Doc extends registry.model("docs", {
        id, a: n, b: n, version: t.integer().version(), data: t.json().nullable(),
        left: n.deferred("sides"), right: n.deferred("sides"), top: n.deferred("ends"), lone: n.deferred(), other: n.deferred(),
        rank: queryExpression(t.integer()), big: queryExpression(t.bigint()),
        lines: () => hasMany(Line, { orderBy: (c) => c.id, cascade: "all" }),
      }).with((c) => ({
        size: columnProperty(select(count()).filter(Line.c.docId.eq(c.id)), { deferred: true }),
        above: columnProperty(select(count()).filter(Line.c.docId.eq(c.id), Line.c.n.gt(param("least"))), { deferred: true }),
      })) {}
      const c = Doc.c;
      const loaded = (doc = {}) => ["a", "b", "left", "right", "top", "lone", "other", "above"].filter((key) => key in { ...doc }).join(" ");
      const run = (statement = "") => session.execute(text(statement));
      """
    And table "docs" holds:
      | id | a | b | version |
      | 1  | 1 | 1 | 1       |
      | 2  | 2 | 2 | 1       |
    And table "lines" holds:
      | id | docId | n |
      | 1  | 1     | 1 |
      | 2  | 1     | 2 |
      | 3  | 2     | 3 |
    And writes to "docs, lines" are expected

  Scenario: A column brings its group, or the ordinary columns that are stale, and nothing else
    Given doc is `await session.getOne(Doc, 1, { options: [loadOnly(c.id)] })`
    Then `(await doc.$load("a"), loaded(doc))` is `"a"`
    And `(await doc.$load("lone"), loaded(doc))` is `"a lone"`
    And `(await doc.$load("left"), loaded(doc))` is `"a left right lone"`
    When I run `await doc.$load("b"); await run("UPDATE docs SET a = 5, b = 5, lone = 5, other = 5"); await session.commit();`
    Then `[await doc.$load("other"), doc.a]` is `[5, 1]`
    And `[await doc.$load("a"), doc.b, doc.lone]` is `[5, 5, null]`
    And `loaded(await newSession().getOne(Doc, 1, { options: [undeferGroup("ends")] }))` is `"a b top"`
    And `session.query(Doc).options(undeferGroup("side")).all()` fails with ArgumentError saying "The groups are: ... sides"

  Scenario: The refresh event names the keys that were renewed, or gives null for all
    Given doc is `await session.getOne(Doc, 1)`
    And heard is `untyped([])`
    And I run `Doc.on("refresh", (_, keys) => void heard.push(keys))`
    Then `(await session.query(Doc).all(), heard.splice(0))` is `[]`
    And `(await doc.$load("left"), heard.splice(0))` is `[["left", "right"]]`
    And `(await session.refresh(doc, ["b"]), heard.splice(0))` is `[["b"]]`
    And `(await session.refresh(doc), heard.splice(0))` is `[null]`
    And `(await session.get(Doc, 1, { options: [loadOnly(c.a)], populateExisting: true }), heard.splice(0))` is `[null]`
    And `(doc.$set({ b: c.a.plus(1) }), await session.flush(), [doc.b, heard])` is `[2, []]`

  Scenario: An object with changes takes a newer version only when that is asked for by name
    Given session is `newSession({ autoflush: false })`
    And doc is `await session.getOne(Doc, 1)`
    When I run `doc.a = 9; await session.execute(text("UPDATE docs SET version = 2, b = 7")); await session.refresh(doc, ["b"]);`
    Then `[doc.version, doc.b]` is `[1, 7]`
    When I run `await session.refresh(doc, ["version"]); await session.flush();`
    Then `[doc.version, doc.a]` is `[3, 9]`

  Scenario: Refreshing and expiring pass over new members, and a refresh of a list reads no column
    Given session is `newSession({ autoflush: false })`
    And doc is `await session.getOne(Doc, 1, { options: [selectInLoad(c.lines), withExpression(c.rank, 4), withExpression(c.big, untyped(c.a))] })`
    Then `[doc.rank, doc.big]` is `[4, 1n]`
    When I run `session.refresh(doc, ["lines", "rank"])`
    Then the statements were:
      | SELECT | FROM lines |
    And `[doc.rank, doc.big]` is `[null, 1n]`
    When line is `new Line({ id: 9, n: 9 })`
    And I run `doc.lines.push(line); await session.refresh(doc); doc.lines.push(line); session.expire(doc);`
    Then `line.n` is `9`

  @requires:lockingReads
  Scenario: A refresh that locks finds out that the row is gone, though it names only a list
    Given doc is `await session.getOne(Doc, 2)`
    When I run `await session.execute(deleteFrom(Line.table)); await run("DELETE FROM docs");`
    Then `session.refresh(doc, ["lines"], { withForUpdate: true })` fails with ObjectDeletedError saying "this Doc"

  Scenario: A property is computed under the criteria and parameters of each object
    Given one is `await session.getOne(Doc, 1, { options: [withLoaderCriteria(Line, Line.c.n.lt(2))] })`
    And two is `await session.getOne(Doc, 2)`
    Then `await Promise.all([one.$load("size"), two.$load("size")])` is `[1, 1]`
    When I run `await session.getOne(Doc, 2, { options: [withParams({ least: 0 }), undefer(c.above)] }); await session.refresh(two);`
    Then `two.above` is `1`
    When I run `await session.query(Doc).options(withParams({ most: 0 }), undefer(c.above)).params({ least: 0 }).get(1); await session.refresh(one);`
    Then `[loaded(one), one.size]` is `["a b", 2]`
    When I run:
      """js
      const scoped = newSession({ criteria: [withParams({ least: 1 })] });
      const doc = await scoped.getOne(Doc, 1, { options: [undefer(c.above)] });
      await scoped.refresh(doc);
      """
    Then `doc.above` is `1`

  Scenario: An object keeps its options through a query that has none, until it is stale or overwritten
    Given first is `withLoaderCriteria(Line, Line.c.n.eq(1))`
    And doc is `await session.getOne(Doc, 1, { options: [first] })`
    And lines is `() => doc.$query("lines").count()`
    Then `(await session.query(Doc).all(), await lines())` is `1`
    And `(await session.query(Doc).populateExisting().all(), await lines())` is `2`
    And `(await session.query(Doc).options(first).all(), await lines())` is `1`
    And `(await session.commit(), await doc.$load("a"), await lines())` is `1`
    And `(await session.commit(), await session.query(Doc).all(), await lines())` is `2`

  Scenario: A rollback forgets a named load that followed its writes
    Given doc is `await session.getOne(Doc, 1, { options: [selectInLoad(c.lines).as("before")] })`
    When I run `await session.execute(deleteFrom(Line.table)); await session.query(Doc).options(selectInLoad(c.lines).as("after")).all(); await session.rollback();`
    Then `doc.$view("lines", "before").length` is `2`
    And `doc.$view("lines", "after")` fails with NotLoadedError

  Scenario: populateExisting drops a list that only a named load asks for, and empties one under noLoad
    Given doc is `await session.getOne(Doc, 1, { options: [selectInLoad(c.lines)] })`
    Then `(await session.getOne(Doc, 1, { options: [noLoad(c.lines)] })).lines.length` is `2`
    And `(await session.commit(), await session.getOne(Doc, 1, { options: [noLoad(c.lines)] })).lines.length` is `2`
    And `(await session.getOne(Doc, 1, { options: [noLoad(c.lines)], populateExisting: true })).lines.length` is `0`
    And `(await doc.$load("lines")).length` is `2`
    And `(await session.getOne(Doc, 1, { options: [selectInLoad(c.lines).as("x")], populateExisting: true })).lines` fails with NotLoadedError

  Scenario: A value that is changed in place is saved from any chunk of a stream
    Given I run `run("UPDATE docs SET data = '[]'")`
    When I run `for await (const doc of session.query(Doc).orderBy(c.id).yieldPer(1)) untyped(doc.data).push(doc.id);`
    Then after commit table "docs" holds:
      | id | data |
      | 1  | [1]  |
      | 2  | [2]  |

  Scenario: A list that a listener loads in the midst of a flush has the changes that are being written
    Given doc is `await session.getOne(Doc, 1)`
    And line is `await session.getOne(Line, 1)`
    And seen is `untyped([])`
    And I run `Doc.on("beforeUpdate", async (each) => void seen.push((await each.$load("lines")).map(({ id }) => id)))`
    When I run `doc.$remove("lines", line); doc.$add("lines", new Line({ id: 4 })); doc.a = 5; await session.flush();`
    Then `seen` is `[[2, 4]]`

  Scenario: A value that was changed in place survives the load that renews its object
    Given I run `await run("UPDATE docs SET data = '[]'"); await session.commit();`
    And own is `newSession({ autoflush: false })`
    And doc is `await own.getOne(Doc, 1)`
    And data is `untyped(doc.data)`
    When I run `await own.commit(); data.push(1); await own.query(Doc).all();`
    Then `doc.data` is `[1]`

  Scenario: A list that was replaced in the flush under way is not overwritten by a listener's load
    Given doc is `await session.getOne(Doc, 1)`
    And seen is `untyped([])`
    And I run `Doc.on("beforeUpdate", async (each) => void seen.push((await each.$load({ lines: { $limit: 5 } })).lines.map(({ id }) => id)))`
    When I run `doc.$set({ a: 5, lines: [new Line({ id: 4 })] }); await session.flush();`
    Then `seen` is `[[4]]`
