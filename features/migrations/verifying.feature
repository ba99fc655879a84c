@requires:migrations
Feature: Verify compares expressions by their meaning

  Each database respells a check or a default. Verify takes its spelling of the same expression for the same, and
  notices another constant, column, operator or function. A migration's checksum stays what it was when it was recorded.

  Background:
    Given writes to "alkahest_migrations" are expected
    And I run:
      """js
      const id = t.integer().primaryKey();
      const differing = async (/** @type {any} */ declare, /** @type {any} */ made, /** @type {any} */ claimed) => {
        await createAll(engine, untyped(new Catalog()).table("a", ...declare(made)));
        const adopting = (/** @type {any} */ given) => baseline(engine, { migrations: [migration({ name: "a", operations: [untyped(op.createTable)("a", ...declare(given))] })] });
        const { message } = await caught(() => adopting(claimed));
        return [[...message.matchAll(/The \w+ "?(?:a\.)?[kc](\d+)/g)].map(([, at]) => Number(at)), (await adopting(made)).warnings];
      };
      """

  Scenario: Checks that differ in one detail are told apart, and each is accepted as it was made
    When I run:
      """js
      const columns = { id, n: t.integer(), m: t.integer(), s: t.varchar(9), day: t.date(), d: t.decimal(5, 2), b: t.boolean() };
      const pairs = (/** @type {any} */ c) => [
        [c.n.gt(0), c.n.gt(1)],
        [c.n.gt(2), c.m.gt(2)],
        [c.n.lt(c.m), c.n.gt(c.m)],
        [c.n.le(5), c.n.lt(5)],
        [c.n.eq(5), c.n.ne(5)],
        [c.n.gt(-5), c.n.gt(5)],
        [c.n.minus(c.m).gt(3), c.m.minus(c.n).gt(3)],
        [c.n.plus(c.m).times(2).gt(3), c.n.plus(c.m.times(2)).gt(3)],
        [c.n.modulo(2).eq(3), c.n.times(2).eq(3)],
        [and(c.b, c.n.gt(3)), or(c.b, c.n.gt(3))],
        [c.s.isNull(), c.s.isNotNull()],
        [c.s.in(["a", "it's"]), c.s.in(["a", "its"])],
        [c.s.like("a%"), c.s.like("b%")],
        [func.lower(c.s).eq("a"), func.upper(c.s).eq("a")],
        [func.length(c.s).gt(func.abs(c.n)), func.length(c.s).gt(c.n)],
        [untyped(func.coalesce(c.n, 4)).gt(3), untyped(func.nullif(c.n, 4)).gt(3)],
        [c.day.ge("2024-01-01"), c.day.ge("2024-01-02")],
        [c.d.between("0.50", "2"), c.d.between("0.55", "2")],
        [caseWhen([[c.b, c.n]], c.m).gt(7), caseWhen([[c.b, c.n]], c.m).gt(8)],
      ];
      const declare = (/** @type {any} */ side) => [columns, { constraints: (/** @type {any} */ c) => pairs(c).map((pair, at) => check(pair[side], { name: "k" + at })) }];
      """
    Then `await differing(declare, 0, 1)` is `[[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18], []]`

  Scenario: Defaults that differ are told apart, and each is accepted as it was made
    When I run:
      """js
      const pairs = untyped([
        [t.integer(), -1, 1], [t.decimal(5, 2), "1.50", "1.05"], [t.boolean(), true, false], [t.varchar(9), "it's", "its"], [t.text(), "", "x"],
        [t.float(), 1e-7, 1e7], [t.json(), { b: 1, a: [2] }, { b: 1 }], [t.time(), "10:00:00.5", "10:00:00"],
        [t.timestamp(), func.now(), new Date(0)], [t.timestamp(), new Date(1500), new Date(1000)], [t.bigint(), 2n ** 60n, 2n ** 60n + 1n],
      ]);
      const declare = (/** @type {any} */ side) => [{ id, ...Object.fromEntries(pairs.map((/** @type {any} */ pair, /** @type {any} */ at) => ["c" + at, pair[0].serverDefault(pair[side])])) }];
      """
    Then `await differing(declare, 1, 2)` is `[[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], []]`

  Scenario: A checksum is of the operations alone, and is the same on every database
    When I run:
      """js
      const operations = [
        op.createTable("a", { id, n: t.integer().serverDefault(1).comment("line \r\nend") }, { constraints: (c) => [check(c.n.gt(0))] }),
        op.sql("SELECT 1", { down: null, effect: [op.create({ kind: "schema", name: "s" }), op.drop({ kind: "schema", name: "s" })] }),
        op.data({}, () => {}),
      ];
      await up(engine, { migrations: [migration({ name: "a", operations })] });
      """
    Then `await plainSql("SELECT name, state, checksum FROM alkahest_migrations")` is `[["a", "applied", "ace23c61306a20df44af51bb5b135fb0"]]`
