Feature: Statements that look alike each get their own SQL and their own values

  An engine compiles a statement once for all those that differ from it only in their values. Whatever else differs, however
  small or deep, makes another statement. A warning belongs to the statement that earns it, and to no other.

  Background:
    Given the "core" tables
    And all is `async (/** @type {any} */ statement, /** @type {any} */ params = undefined) => (await engine.execute(statement, params)).all()`

  Scenario: A value that is used twice is told from two values, also late in a long statement
    Given I run:
      """js
      const sums = async (/** @type {any} */ length) => {
        const found = [];
        for (const [scale, again] of [[1, 0], [2, 1], [3, length - 1], [4, length - 2], [5, 0], [6, -1]]) {
          const parts = Array.from({ length }, (_, i) => literal(scale * 100 + i));
          found.push((await all(select(...parts, parts[again] ?? literal(7))))[0].at(-1));
        }
        return found;
      };
      """
    Then `await sums(3)` is `[100, 201, 302, 401, 500, 7]`
    And `await sums(20)` is `[100, 201, 319, 418, 500, 7]`

  Scenario: Two aliases of one table are not taken for each other
    Given I run:
      """js
      const pick = (/** @type {any} */ at) => {
        const pair = [users.alias(), users.alias()];
        return all(select(pair[at].c.name).selectFrom(pair[0].join(pair[1], pair[0].c.id.plus(1).eq(pair[1].c.id))).where(pair[0].c.id.eq(1)));
      };
      """
    Then `[await pick(0), await pick(1)]` is `[[["alpha"]], [["beta"]]]`

  Scenario: A list's length, a parameter's name and each piece of text all count
    Given ids is `async (/** @type {any} */ where, /** @type {any} */ params = undefined) => (await all(select(users.c.id).where(where).orderBy(users.c.id), params)).map((/** @type {any} */ row) => row[0])`
    Then `[await ids(users.c.id.in([1])), await ids(users.c.id.in([1, 3])), await ids(users.c.id.in([1, 2, 3]))]` is `[[1], [1, 3], [1, 2, 3]]`
    And `[await ids(users.c.id.eq(param("a")), { a: 1, b: 2 }), await ids(users.c.id.eq(param("b")), { a: 1, b: 2 })]` is `[[1], [2]]`
    And `[await ids(sql`${users.c.id} = 1`), await ids(sql`${users.c.id} = 2`)]` is `[[1], [2]]`
    And `(await engine.execute(text("SELECT active, age FROM users WHERE id = 1").columns({ age: t.bigint(), active: t.boolean() }))).all()` is `[[true, 30n]]`

  Scenario: A statement may nest 256 levels deep
    Given nested is `(/** @type {any} */ depth) => Array(depth).fill(0).reduce((/** @type {any} */ inner) => inner.negated(), users.c.age)`
    Then `String(select(nested(250))).split("-").length` is `251`
    And `String(select(nested(256)))` fails with StatementError saying "nests more than 256 levels deep"

  Scenario: A select warns of a cartesian product only when nothing can link its tables
    Given both is `select(users.c.id, items.c.id, orders.c.id)`
    When I run `await all(both.where(users.c.id.eq(orders.c.id), orders.c.id.eq(items.c.id)))`
    And I run `await all(both.where(users.c.id.gt(0), sql`1 = 1`))`
    And I run `await all(both.where(exists(select(orderItems.c.itemId).where(orderItems.c.itemId.eq(items.c.id), orderItems.c.orderId.eq(orders.c.id), users.c.active))))`
    And I run `await all(select(count()).selectFrom(items, users.join(orders, orders.c.userId.eq(users.c.id))).where(items.c.id.eq(orders.c.id)))`
    And I run `await all(select(users.c.id, orders.c.id, addresses.c.id).where(users.c.id.eq(orders.c.id), addresses.c.id.eq(1)))`
    Then a warning says "no condition links users and addresses"

  @requires:lateralJoins
  Scenario: A lateral subquery is linked to the tables that it mentions, so it draws no warning
    Given theirs is `select(orders.c.id).where(orders.c.userId.eq(users.c.id)).lateral("theirs")`
    Then `await all(select(users.c.id, theirs.c.id).orderBy(users.c.id))` is `[[1, 1], [2, 2]]`

  Scenario: A write whose only filter is undefined warns that it reaches every row
    Given writes to "order_items" are expected
    When I run `await engine.execute(deleteFrom(orderItems).filterIfDefined(undefined, () => literal(true)))`
    Then a warning says "The only filter of this delete is"

  Scenario: A listener is removed once, however often its remover is called
    Given I run:
      """js
      const heard = untyped([]);
      const listener = () => void heard.push("twice");
      const off = session.on("afterCommit", listener);
      session.on("afterCommit", listener);
      session.on("afterCommit", () => void heard.push("last"));
      off();
      off();
      await session.execute(select(users));
      await session.commit();
      """
    Then `heard` is `["twice", "last"]`
    And `session.on("afterCommit", untyped(1))` fails with ArgumentError saying "The listener for "afterCommit" must be a function"

  Scenario: A bounded cache keeps two generations of half its size each
    Given filled is `(/** @type {any} */ capacity, /** @type {any} */ keys) => [...keys].reduce((/** @type {any} */ cache, /** @type {any} */ key) => (cache.set(key, key), cache), new BoundedCache(capacity))`
    Then `["", "a", "ab", "abc", "abcd", "abcde"].map((keys) => filled(4, keys).size)` is `[0, 1, 2, 3, 4, 3]`
    And `[filled(3, "abcd").size, filled(0, "ab").size, new BoundedCache(0).set("a", 1)]` is `[4, 0, 1]`
    Given cache is `filled(4, "abc")`
    Then `[cache.get("z"), cache.size, cache.get("c"), cache.get("a"), cache.size]` is `[undefined, 3, "c", "a", 3]`
    And `[cache.clear(), cache.size, cache.get("b")]` is `[undefined, 0, undefined]`

  Scenario: An object of expressions gives plain objects, also where it replaces or is wrapped by another selection
    Given one is `select({ name: users.c.name, age: users.c.age }).where(users.c.id.eq(1))`
    Then `await all(one.withEntities({ n: users.c.name }))` is `[{ n: "alpha" }]`
    And `await all(one.withEntities(users.c.name))` is `[["alpha"]]`
    And `await all(one.fromSelf())` is `[{ name: "alpha", age: 30 }]`
    And `await all(one.fromSelf({ a: users.c.age }))` is `[{ a: 30 }]`
    And `await all(one.fromSelf(users.c.age))` is `[[30]]`
    And `Object.getOwnPropertyDescriptor((await all(one.withEntities({ ["__proto__"]: users.c.age })))[0], "__proto__")` is `{ value: 30, writable: true, enumerable: true, configurable: true }`
