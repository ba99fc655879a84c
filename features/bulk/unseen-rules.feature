  @requires:builtInSqlite
Feature: Objects follow a bulk write where the table does more than its model shows

  A table may have a collation or a trigger that its model does not declare, or a unique key over a computed value.
  Loaded objects still end as their rows do. The tables here are on sqlite://.

  Background:
    Given I run:
      """js
      const local = createEngine("sqlite://");
      await local.execute(sql`CREATE TABLE words (id INTEGER PRIMARY KEY, word TEXT COLLATE NOCASE, padded TEXT COLLATE RTRIM, n INTEGER, folded TEXT AS (lower(word)) UNIQUE, fine TEXT, coarse TEXT)`);
      await local.execute(sql`INSERT INTO words (id, word, padded, n, fine) VALUES (1, 'a', 'x ', 0, '2024-01-01 00:00:00.123456'), (2, 'Z', 'y', 0, NULL)`);
      class Word extends new Registry().model("words", {
        id: t.integer().primaryKey(),
        word: t.text(),
        padded: t.text().nullable(),
        n: t.integer().default(0),
        folded: t.text().computed(sql`lower(word)`).unique(),
        fine: t.timestamp({ precision: 6 }).nullable(),
        coarse: t.timestamp({ precision: 3 }).nullable(),
      }) {}
      const owner = newSession({}, local);
      const words = untyped(owner.query(Word));
      const [a, z] = await words.orderBy(Word.c.id).all();
      """

  Scenario: Text is not ordered or matched in memory where case or trailing spaces could decide
    When I run `await words.filter(Word.c.word.lt("B")).update({ n: 1 })`
    Then `[a.n, z.n]` is `[1, 0]`
    When I run `await words.filter(Word.c.padded.le("x")).update({ n: 2 })`
    Then `[a.n, z.n]` is `[2, 0]`
    When I run `await words.filter(Word.c.word.in(["z"])).update({ n: 3 })`
    Then `[a.n, z.n]` is `[2, 3]`

  Scenario: A value that its column would cut, or that the model would refuse, is read back
    When I run `await words.update({ coarse: Word.c.fine, n: Word.c.id.times(2 ** 30).times(4) })`
    Then `[finerDigits(a.coarse), a.n]` is `[finerDigits(await words.withEntities(Word.c.coarse).filterBy({ id: 1 }).scalar()), 2 ** 32]`

  Scenario: The objects of rows that a trigger keeps stay as they are
    Given I run `await owner.execute(sql`CREATE TRIGGER fixed BEFORE UPDATE ON words WHEN old.id = 2 BEGIN SELECT RAISE(IGNORE); END`)`
    And I run `await owner.execute(sql`CREATE TRIGGER kept BEFORE DELETE ON words WHEN old.id = 2 BEGIN SELECT RAISE(IGNORE); END`)`
    When I run `await words.limit(5).update({ n: 1 })`
    Then `[a.n, z.n]` is `[1, 0]`
    When Other is `aliased(Word)`
    When I run `await words.join(Other, Other.c.id.ne(Word.c.id)).update({ padded: Other.c.word })`
    Then `[a.padded, z.padded]` is `["Z", "y"]`
    When I run `await words.limit(5).delete()`
    Then `[owner.has(a), owner.has(z)]` is `[false, true]`

  Scenario: An upsert that meets a row by a computed key brings its object into step
    Given counting is `insert(Word).onConflictDoUpdate({ target: [Word.c.folded], set: { n: Word.c.n.plus(1) }, where: Word.c.n.lt(1) })`
    When I run `await owner.execute(counting, [{ id: 7, word: "z" }, { id: 8, word: "q" }])`
    Then `[a.n, z.n]` is `[0, 1]`

  Scenario: An upsert that sets the key to the incoming one moves the row that it met by another key
    When I run `await owner.execute(insert(Word).onConflictDoUpdate({ target: [Word.c.folded], set: (incoming) => ({ id: incoming.id, n: 5 }) }), [{ id: 7, word: "z" }])`
    Then `[await owner.get(Word, 2), (await owner.getOne(Word, 7)).n, a.n]` is `[null, 5, 0]`
