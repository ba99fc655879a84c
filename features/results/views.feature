Feature: Views of a result, and what a write tells of itself

  A narrowed, unique, frozen or merged result reads the same rows by the same rules, buffered or streamed. A write knows
  the values that it sent, and whether the database worked any out.

  Background:
    Given the "core" tables
    And fetched is `(statement = untyped(select(users.c.id, users.c.name).orderBy(users.c.id))) => engine.execute(statement)`

  Scenario: A field is found by its position, its name or an expression that means it
    Given other is `users.alias("other")`
    And row is `untyped((await fetched(select(users.c.id, other.c.id, users.c.age.plus(1).label("next"), other.c.name).where(users.c.id.eq(1), other.c.id.eq(users.c.id.plus(1))))).one())`
    And plain is `untyped((await fetched(text("SELECT id AS n, name AS n, age, id AS a1, id AS constructors FROM users WHERE id = 1"))).one())`
    Then `[row.$get(0), row.$get(3), row.$get(other.c.id), row.$get(users.c.age.plus(1).label("next")), row.$get(users.alias("third").c.name)]` is `[1, "beta", 2, 31, "beta"]`
    And `await Promise.all([-1, 4, 0.5, "Id", users.c.name, users.c.age.label("age"), null].map((key) => caught(() => row.$get(key))))` matches:
      """js
      [/no field -1\./, /no field 4\./, /no field 0\.5\./, /no field "Id"\. Its fields are: .*next/, /no such field/, /no such field/, /no such field/].map((message) => ({ message }))
      """
    And `[plain.n, plain.$mapping.n, plain.$get(users.c.age), plain.a1, plain.constructors, plain.map(String).constructor]` is `[1, 1, 30, 1, 1, Array]`

  Scenario: A result's views keep its uniqueness and batch size, and refuse what makes no sense
    Given zips is `() => fetched(select(addresses.c.userId, addresses.c.zip).orderBy(addresses.c.id))`
    And distinct is `async (...keys) => (await fetched()).unique(() => keys.shift()).all().length`
    Then `(await zips()).unique().all().length` is `3`
    And `((frozen) => [frozen().all(), frozen().all()])((await zips()).scalars().unique().freeze())` is `[[1, 2], [1, 2]]`
    And `[(await fetched()).scalars(1).scalar(), (await fetched()).columns(1, 0).scalars(1).all(), (await fetched()).yieldPer(1).scalars().fetchMany(), (await fetched()).yieldPer(0).fetchMany().length]` is `["alpha", [1, 2, 3], [1], 3]`
    And `[await distinct(new Uint8Array([1]), Buffer.from([1]), new Uint8Array([2])), await distinct(new Uint8Array([200]), new Uint8Array([201]), "È"), await distinct(new Date(1), new Date(1), 1)]` is `[2, 3, 2]`
    And `[await distinct({ a: 1, b: 2 }, { b: 2, a: 1 }, { a: 1, c: 2 }), await distinct([[1], 2], [[1, 2]], [[1], 3]), await distinct({ a: 1 }, { a: 2 }, {})]` is `[2, 3, 3]`
    And `await fetched().then((one) => [one.fetchOne()[0], one.freeze()().all().length, one.all(), one.rowCount])` is `[1, 2, [], 3]`
    And `await Promise.all([(one) => one.columns(), (one) => one.unique(1), (one) => one.yieldPer(0.5), (one) => one.fetchMany(0), (one) => one.merge(1), (one) => (one.close(), one.freeze()), (one) => one.lastRowHasDefaults, (one) => one.insertedPrimaryKey, (one) => one.lastInsertedParams, (one) => one.lastUpdatedParams].map((work) => caught(fetched().then(work))))` matches:
      """js
      [
        /^columns\(\) needs/, /^unique\(\) takes a function/, /^yieldPer\(\) takes a whole number/, /^A batch's size/, /^merge\(\) takes/, /^The result is closed/,
        /^lastRowHasDefaults .* insert\(\)/, /^insertedPrimaryKey .* insert\(\)/, /^lastInsertedParams .* insert\(\)/, /^lastUpdatedParams .* update\(\)/,
      ].map((message) => ({ message }))
      """
    When parts is `[await fetched(), await fetched(), await fetched(), await zips()]`
    Then `(parts[2].close(), parts[0].merge(parts[1], parts[2]))` fails with ResultClosedError
    And `parts[0].merge(parts[1], parts[3])` fails with ArgumentError
    And `parts[0].scalars(0).merge(parts[3].scalars(0))` fails with ArgumentError
    And `((merged) => [merged.rowCount, merged.all().length])(parts[0].merge(parts[1]))` is `[6, 6]`

  Scenario: A stream has the views of a result, and closes at a failure of the caller's own
    Given streamed is `(yieldPer = 2) => engine.stream(select(users.c.id, users.c.name).orderBy(users.c.id), {}, { yieldPer })`
    And stream is `await streamed()`
    Then `[stream.keys(), (await stream.scalars().yieldPer(1).fetchMany()), await stream.mappings().fetchOne(), await stream.columns(1).fetchMany(), await stream.fetchOne(), await stream.all(), engine.pool.checkedOut]` is:
      """js
      [["id", "name"], [1], { id: 2, name: "beta" }, [["gamma"]], null, [], 0]
      """
    And `stream.fetchMany(0)` fails with ArgumentError saying "A batch's size"
    And `(await stream[Symbol.asyncDispose](), stream.all())` fails with ResultClosedError
    When stream is `await streamed(3)`
    Then `(await stream.fetchOne(), stream.unique(() => { throw new RangeError("mine"); }).fetchOne())` fails with RangeError
    And `[stream.closed, engine.pool.checkedOut]` is `[true, 0]`
    When stream is `await streamed()`
    And iterator is `stream.scalars()[Symbol.asyncIterator]()`
    Then `[iterator[Symbol.asyncIterator]() === iterator, ...(await Promise.all([iterator.next(), iterator.next(), iterator.next(), iterator.next()]))]` is `[true, { done: false, value: 1 }, { done: false, value: 2 }, { done: false, value: 3 }, { done: true, value: undefined }]`
    And `engine.stream(select(users), {}, { signal: AbortSignal.abort() })` fails with CancelledError saying "The wait for a connection"

  Scenario: A write tells its key and its values, whichever way they were given
    Given I run:
      """js
      const answer = untyped({ columns: [], rows: [], rowCount: 1, insertId: 7 });
      const link = { raw: null, serverVersion: "1", alive: true, execute: () => answer, begin() {}, commit() {}, rollback() {}, close() {} };
      const pretended = createEngine("mysql://db.invalid", { dialect: { ...mysqlDialect, createDriver: () => ({ connect: async () => link }) } });
      const tables = new Catalog();
      const lots = tables.table("lots", { id: t.bigint().primaryKey().generated(), n: t.integer().nullable().serverDefault(1) });
      const pairs = tables.table("pairs", { a: t.integer().primaryKey(), b: t.integer().primaryKey().serverDefault(1), c: t.integer().nullable(), sum: t.integer().computed(sql`a + b`) });
      const written = (statement, params) => pretended.execute(statement, params);
      """
    Then `[await written(insert(lots).values({ n: 1 })), await written(insert(lots).values({ id: param("id") }), { id: 3n }), await written(insert(pairs).values({ a: 1 }))].map((one) => one.insertedPrimaryKey)` is `[[7n], [3n], [1, null]]`
    And `((answer.insertId = undefined), (await written(insert(lots).values({ n: 1 }))).insertedPrimaryKey)` is `[null]`
    And `(await written(insert(lots), [{ n: 1 }, { n: 2 }])).insertedPrimaryKey` fails with InvalidRequestError saying "only when one row was inserted"
    And `[await written(insert(lots).values({ n: 1 })), await written(insert(lots).values({ id: 1n })), await written(update(lots).set({ id: 1n })), await written(update(lots).set({ id: 1n, n: lots.c.n.plus(1) })), await written(update(pairs).set({ c: 1 }))].map((one) => one.lastRowHasDefaults)` is `[false, true, false, true, true]`
    And `(await written(update(lots).set({ id: 1n, n: lots.c.n.plus(1) }))).lastUpdatedParams` is `{ id: 1n }`
    And `(await written(update(lots).set({ n: param("n") }), [{ n: 1 }, { n: 2 }])).lastUpdatedParams` is `[{ n: 1 }, { n: 2 }]`
    And `((answer.rowCount = 4), await pretended.transaction(async (own) => (await own.executeDriverSql("DO", [null, new Uint8Array(1), 1n, true])).rowCount))` is `4`
    And `(await written(deleteFrom(lots))).lastRowHasDefaults` fails with InvalidRequestError
