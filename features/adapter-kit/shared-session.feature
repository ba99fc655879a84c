Feature: A shared session outlives the connections that use it

  A connection of a `SharedSession` that closes, fails or gives up its wait leaves the session to the others.

  Background:
    Given I run:
      """js
      const [calls, failing] = untyped([[], {}]);
      const noting = (call) => { calls.push(call); if (failing[call]) throw new RangeError(call); };
      const inner = untyped({
        raw: 1, serverVersion: "9", alive: true, open: false, flavor: sqliteFlavor, inTransaction: () => inner.open, execute: async (sql) => (await sleep(1), noting(sql)),
        begin: () => (noting("begin"), (inner.open = true)), rollback: () => ((inner.open = false), noting("rollback")),
        openCursor: () => ({ columns: [], read: () => [], close: () => noting("close cursor") }),
      });
      const shared = new SharedSession(inner);
      const [a, b, c] = [Infinity, 60000, Infinity].map((timeout) => untyped(shared.connect(timeout)));
      """

  Scenario: A connection that closes waits for its statement, and leaves nothing open even if the session fails
    When I run `await a.openCursor("", []), await a.begin({}), Object.assign(failing, { rollback: true, "close cursor": true, slow: true })`
    And I run `await Promise.all([caught(a.execute("slow", [])), b.execute("b", []), a.close(), a.close()]), await c.execute("c", [])`
    Then `calls.splice(0)` is `["begin", "slow", "rollback", "b", "close cursor", "c"]`
    And `(await caught(b.execute("slow", [])), await c.execute("c", []), calls)` is `["slow", "c"]`
    When I run `await b.openCursor("", []), await c.begin({}), calls.length = 0, inner.alive = false`
    Then `[c.alive, c.inTransaction()]` is `[false, false]`
    And `(await b.close(), await c.close(), await sleep(1), calls)` is `["rollback"]`

  Scenario: Only the connection that is cancelled leaves the line, and it offers what the session offers
    When I run `await a.begin({})`
    And waits is `[b.execute("b", []), caught(c.execute("c", []))]`
    And I run `await a.cancel(), await c.cancel(), await a.rollback(), await Promise.all(waits)`
    Then `[calls, result[1].code]` is `[["begin", "rollback", "b"], "CANCELLED"]`
    And `(await a.begin({}), await Promise.all([caught(b.execute("b", [])), b.cancel()]))[0].code` is `"CANCELLED"`
    And `[a.flavor === sqliteFlavor, new SharedSession({ ...inner, openCursor: undefined }).connect(1).openCursor]` is `[true, undefined]`
