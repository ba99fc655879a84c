Feature: A flush shapes its batches to what the driver and the flavor offer

  Rows share a statement within the flavor's limits, and only where each one's key can still be known. The driver here
  opens nothing: it notes its calls, and answers with the keys that a scenario gives it.

  Background:
    Given I run:
      """js
      const calls = untyped([]);
      const nothing = () => {};
      const rowsIn = (text = "") => Math.max(1, text.split("), (").length);
      // answer(count, text) gives more of the result of an INSERT of so many rows.
      const scripted = (driver = untyped({}), answer = untyped(() => ({})), changes = untyped({})) => {
        const { insertReturning = false, limits, many, ...more } = changes;
        const flavor = { ...sqliteFlavor, ...more, limits: { ...sqliteFlavor.limits, ...limits }, capabilities: { ...sqliteFlavor.capabilities, insertReturning } };
        const run = (text = "", values = untyped([])) => {
          const inserts = text.startsWith("INSERT");
          const rowCount = inserts ? rowsIn(text) : (changes.matched?.(text, values) ?? 1);
          return { columns: [], rows: [], rowCount, ...(inserts && answer(rowCount, text)) };
        };
        const execute = (text = "", values = untyped([])) => (calls.push({ text, sets: [values] }), run(text, values));
        const executeMany = (text = "", sets = untyped([])) => (calls.push({ text, sets }), sets.map((/** @type {any} */ values) => run(text, values)));
        const connection = { raw: null, serverVersion: "1", alive: true, begin: nothing, commit: nothing, rollback: nothing, close: nothing, execute, ...(many && { executeMany }), ...driver };
        const dialect = { ...sqliteDialect, flavor, createDriver: () => ({ connect: async () => connection }) };
        return newSession({}, createEngine("sqlite://", { dialect }));
      };
      const modelOf = (/** @type {any} */ fields) => untyped(class extends untyped(new Registry().model("lots", fields)) {});
      const Lot = modelOf({ id: t.integer().primaryKey().generated(), code: t.integer() });
      const BigLot = modelOf({ id: t.bigint().primaryKey().generated(), code: t.integer() });
      const upTo = (count = 0) => Array.from({ length: count }, (_, at) => at + 1);
      const flushed = async (/** @type {any} */ owner) => ((calls.length = 0), await owner.flush());
      const keys = async (/** @type {any} */ owner, count = 0, Model = Lot) => {
        const lots = upTo(count).map((code) => owner.add(new Model({ code })));
        await flushed(owner);
        return lots.map(({ id }) => id);
      };
      // For each call, how many sets of parameters it had, and how many parameters were in each.
      const shapes = () => calls.map(({ sets = untyped([]) }) => [sets.length, sets[0].length]);
      const counting = (field = "insertId", state = { last: 0 }) => (count = 0, text = "") => {
        const made = upTo(count).map(() => ++state.last);
        return text.includes("RETURNING") ? { columns: ["id"], rows: made.map((id) => [id]) } : { [field]: made.at(field === "insertId" ? 0 : -1) };
      };
      """

  Scenario: The keys of a list follow from the first or the last, and the step that the driver promises
    Then `await keys(scripted({ generatedKeyStep: 3 }, () => ({ insertId: 10 })), 3)` is `[10, 13, 16]`
    And `shapes()` is `[[1, 3]]`
    And `await keys(scripted({ generatedKeyStep: 3 }, () => ({ lastInsertId: 16 })), 3)` is `[10, 13, 16]`
    And `await keys(scripted({ generatedKeyStep: 1 }, () => ({ insertId: "7" })), 2)` is `[7, 8]`
    And `await keys(scripted({ generatedKeyStep: 2 }, () => ({ insertId: 2 ** 53 - 3 })), 3, BigLot)` is `[2n ** 53n - 3n, 2n ** 53n - 1n, 2n ** 53n + 1n]`
    And `await keys(scripted({ generatedKeyStep: 1 }, () => ({ lastInsertId: 2n ** 60n })), 2, BigLot)` is `[2n ** 60n - 1n, 2n ** 60n]`
    And `await keys(scripted({}, counting()), 20)` is `upTo(20)`
    And `shapes()` is `Array(20).fill([1, 1])`

  Scenario: A key that the driver reports without its sign is negative, unless the column is unsigned
    Given unsigned is `() => ({ insertId: 2n ** 64n - 5n })`
    Then `await keys(scripted({}, unsigned), 1)` is `[-5]`
    And `await keys(scripted({}, unsigned), 1, modelOf({ id: t.bigint().unsigned().primaryKey().generated(), code: t.integer() }))` is `[2n ** 64n - 5n]`

  Scenario: A flush fails where the driver does not report a key for each row
    Then `keys(scripted(), 2)` fails with InvalidRequestError saying "2 rows were inserted into ...lots..., and the database reported 0"
    And `keys(scripted({}, () => ({ columns: ["id"], rows: [[1]] }), { insertReturning: true }), 2)` fails with InvalidRequestError saying "the database reported 1"

  Scenario: A list is cut to the flavor's limits
    Then `await keys(scripted({ generatedKeyStep: 1 }, counting()), 1001)` is `upTo(1001)`
    And `shapes()` is `[[1, 1000], [1, 1]]`
    And `await keys(scripted({ generatedKeyStep: 1 }, counting(), { limits: { parameters: 4 } }), 10)` is `upTo(10)`
    And `shapes()` is `[[1, 4], [1, 4], [1, 2]]`
    When Page is `modelOf({ id: t.integer().primaryKey(), body: t.text() })`
    And pages is `async (/** @type {any} */ limits) => { const owner = scripted({}, undefined, { limits }); upTo(5).forEach((id) => owner.add(new Page({ id, body: "x".repeat(10000) }))); await flushed(owner); return calls.map(({ sets = untyped([]) }) => sets[0].filter(Number.isInteger)); }`
    Then `await pages({ parameters: 5 })` is `[[1, 2], [3, 4], [5]]`
    And `await pages({ statementBytes: 40000 })` is `[[1, 2, 3], [4, 5]]`
    And `await pages({ statementBytes: 15000 })` is `[[1], [2], [3], [4], [5]]`
    And `pages({ statementBytes: 5000 })` fails with AlkahestError

  Scenario: A driver with executeMany gets single rows, or lists of a hundred in a long batch
    Given many is `(driver = {}, insertReturning = false) => scripted(driver, counting(), { many: true, insertReturning })`
    Then `[await keys(many({ generatedKeyStep: 1 }), 199), shapes()]` is `[upTo(199), [[199, 1]]]`
    And `[await keys(many({ generatedKeyStep: 1 }), 200), shapes()]` is `[upTo(200), [[2, 100]]]`
    And `[await keys(many({ generatedKeyStep: 1 }), 203), shapes()]` is `[upTo(203), [[2, 100], [3, 1]]]`
    And `[await keys(many(), 200), shapes()]` is `[upTo(200), [[200, 1]]]`
    And `[await keys(many({}, true), 200), shapes()]` is `[upTo(200), [[200, 1]]]`

  Scenario: A long batch leaves out RETURNING once its first row shows that the insert id is the key
    Given fast is `(driver = {}) => scripted({ lastInsertId: () => 1, ...driver }, counting("lastInsertId"), { many: true, insertReturning: true })`
    And returning is `() => calls.map(({ text = "" }) => text.includes("RETURNING"))`
    Then `[await keys(fast(), 199), returning()]` is `[upTo(199), [true]]`
    And `[await keys(fast(), 200), returning(), shapes()]` is `[upTo(200), [true, false], [[1, 1], [199, 1]]]`
    And `[await keys(fast({ nextKeysAreConsecutive: (table = "") => table === "lots" }), 201), shapes()]` is `[upTo(201), [[1, 1], [2, 100]]]`
    And `[await keys(fast({ nextKeysAreConsecutive: () => false }), 201), shapes()]` is `[upTo(201), [[1, 1], [200, 1]]]`
    And `[await keys(fast({ lastInsertId: () => 77 }), 200), returning()]` is `[upTo(200), [true, true]]`

  Scenario: Updates go in the order of their keys, and share a statement where a CASE can give each its value
    Given I run:
      """js
      const Pair = modelOf({ a: t.integer().primaryKey(), b: t.integer().primaryKey(), code: t.integer(), own: t.native("thing", "sqlite"), word: t.text().native("citext", "sqlite"), words: t.array(t.text().native("citext", "sqlite")) });
      const matched = (text = "") => text.split(" OR ").length;
      const changed = async (/** @type {any} */ pairs, /** @type {any} */ change, options = {}) => {
        const owner = scripted({}, undefined, { matched, ...options });
        const objects = pairs.map(([a = 0, b = 0]) => owner.add(new Pair({ a, b, code: 0, own: "", word: "", words: [] })));
        await owner.flush();
        for (const object of objects) await change(object, owner);
        await flushed(owner);
        return calls.map(({ text = "" }) => matched(text));
      };
      const recode = (/** @type {any} */ pair) => (pair.code = 9);
      const many = (count = 0) => upTo(count).map((b) => [1, b]);
      """
    Then `await changed([[2, 1], [1, 2], [3, 0], [1, 1], [2, 0]], recode, { many: true })` is `[1]`
    And `calls[0].sets` is `[[9, 1, 1], [9, 1, 2], [9, 2, 0], [9, 2, 1], [9, 3, 0]]`
    And `await changed(many(102), recode)` is `[100, 2]`
    And `await changed(many(2), (/** @type {any} */ pair) => (pair.own = "x"))` is `[1, 1]`
    And `await changed(many(2), (/** @type {any} */ pair) => Object.assign(pair, { code: 9, word: "x" }))` is `[1, 1]`
    And `await changed(many(2), (/** @type {any} */ pair) => (pair.words = ["x"]))` is `[1, 1]`
    And `await changed(many(2), (/** @type {any} */ pair) => (pair.b += 10))` is `[1, 1]`
    And `await changed(many(102), (/** @type {any} */ pair, /** @type {any} */ owner) => owner.delete(pair))` is `[100, 2]`

  Scenario: A flavor that takes a column's values as one array is given them so
    Given I run:
      """js
      const asked = untyped([]);
      const arrayBatch = ({ kind = "", rowCount = 0 }) => (asked.push([kind, rowCount]), `ARRAYS ${kind}`);
      const owner = scripted({}, undefined, { arrayBatch, matched: (_ = "", [first] = untyped([])) => first.length ?? 1 });
      const lots = [2, 1].map((id) => owner.add(new Lot({ id, code: id * 10 })));
      await flushed(owner);
      """
    Then `calls` is `[{ text: "ARRAYS insert", sets: [[[2, 1], [20, 10]]] }]`
    When I run `lots.forEach((lot) => lot.code++), await flushed(owner)`
    Then `calls` is `[{ text: "ARRAYS update", sets: [[[11, 21], [1, 2]]] }]`
    When I run `lots[0].code++, owner.add(new Lot({ id: 3, code: 0 })), await flushed(owner)`
    Then `asked` is `[["insert", 2], ["update", 2]]`
