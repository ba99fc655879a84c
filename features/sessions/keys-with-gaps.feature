  @requires:builtInFamily @requires:onUpdateClause
Feature: The keys of a batch are never assumed to be consecutive

  Without RETURNING, a server reports only the first key of a list of rows, and it may promise no more than that keys
  rise. A long batch is then sent as a list only if the keys prove to have left no room for another row. Otherwise the
  list is undone, and its rows go one by one. Here the driver makes no promise, and can take a key between any two rows.

  Background:
    Given these models:
      """js
      class Lot extends registry.model("spaced_lots", { id: t.integer().primaryKey().generated(), code: t.integer() }) {}
      """
    And writes to "spaced_lots" are expected
    And I run:
      """js
      const lists = untyped([]);
      const withoutReturning = (/** @type {any} */ flavor) => ({ ...flavor, capabilities: { ...flavor.capabilities, insertReturning: false } });
      const wrapped = (/** @type {any} */ connection, /** @type {any} */ hasGap) => {
        const execute = async (text = "", codes = untyped([])) => {
          if (!text.startsWith("INSERT")) return connection.execute(text, codes);
          lists.push(codes.length);
          const single = text.replace(/VALUES.*/s, "VALUES (?)");
          const results = [];
          for (const code of codes) {
            results.push(await connection.execute(single, [code]));
            if (!hasGap(code)) continue;
            await connection.execute(single, [-1]);
            await connection.execute("DELETE FROM spaced_lots WHERE code = -1", []);
          }
          return { ...results[0], rowCount: codes.length };
        };
        const own = untyped({ execute, executeMany: undefined, generatedKeyStep: undefined, flavor: withoutReturning(connection.flavor ?? engine.dialect.flavor) });
        return new Proxy(connection, { get: (_, key) => (key in own ? own[key] : typeof connection[key] === "function" ? connection[key].bind(connection) : connection[key]) });
      };
      // Saves so many objects, and gives each one's key and code.
      const save = async (count = 0, hasGap = untyped(() => false)) => {
        const createDriver = (/** @type {any} */ address, /** @type {any} */ options) => {
          const driver = engine.dialect.createDriver(address, options);
          return { connect: async () => wrapped(await driver.connect(), hasGap), dispose: () => driver.dispose?.() };
        };
        const owner = newSession({}, newEngine({ dialect: { ...engine.dialect, createDriver } }));
        const lots = Array.from({ length: count }, (_, code) => owner.add(new Lot({ code })));
        await owner.commit();
        return lots.map(({ id, code }) => [id, code]);
      };
      const stored = () => session.query(Lot.c.id, Lot.c.code).orderBy(Lot.c.code).all();
      """

  Scenario Outline: Each object gets its own row's key, though a key is taken <where>
    When I run `await save(16, (code = 0) => code === <code>)`
    Then the result is `await stored()`
    And `lists.slice(-16)` is `Array(16).fill(1)`

    Examples:
      | where                 | code |
      | inside the list       | 7    |
      | after the list's last | 14   |

  Scenario: A batch that is too short to be worth the proof goes one by one
    When I run `await save(15)`
    Then the result is `await stored()`
    And `lists` is `Array(15).fill(1)`
