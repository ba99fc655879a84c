Feature: Scoped sessions
  A scoped session gives each scope a session of its own. run() opens a scope, which follows every await and callback.

  Background:
    Given the "users" models
    And sessions is `scopedSession(engine)`

  @SES-14
  Scenario: One scope keeps one session, and scopes side by side never share
    When I run:
      """js
      const request = (pause = 0) =>
        sessions.run(async (own) => {
          await sleep(pause);
          const inTimer = await new Promise((resolve) => setTimeout(() => resolve(sessions.current)));
          return { own, same: sessions.current === own && inTimer === own };
        });
      return Promise.all([request(10), request(0)]);
      """
    Then the result matches `[{ same: true }, { same: true }]`
    And `result[0].own` is not `result[1].own`

  @SES-14
  Scenario: A scoped session has the members of a session, which act on the current one
    When I run:
      """js
      await sessions.run(async (own) => {
        const item = sessions.add(new Item({ name: "cap" }));
        const seen = [objectSession(item) === own, sessions.new.length, await sessions.query(Item).count()];
        await sessions.commit();
        return [...seen, [...sessions].length];
      })
      """
    Then the result is `[true, 1, 3, 1]`
    And table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |

  @SES-14
  Scenario: A scope inside another has its own session and options
    When I run:
      """js
      await sessions.run(async (outer) => {
        const criteria = [withLoaderCriteria(User, User.c.active.eq(true))];
        const active = await sessions.run(() => sessions.query(User).count(), { criteria });
        return [active, await sessions.query(User).count(), sessions.current === outer];
      })
      """
    Then the result is `[2, 3, true]`

  @SES-16
  Scenario: The end of a scope discards what is not committed, and gives the connection back
    When I run:
      """js
      await sessions.run(async () => {
        sessions.add(new Item({ name: "cap" }));
        await sessions.flush();
        throw new RangeError("the request failed");
      })
      """
    Then it fails with RangeError
    And `engine.pool.checkedOut` is `0`
    And table "items" holds:
      | name |
      | pen  |
      | ink  |

  @SES-14
  Scenario: There is no session outside a scope, or after its end
    Then `sessions.hasSession` is `false`
    And `sessions.query(User)` fails with NoScopeError saying "run()"
    When straggler is `await sessions.run(() => ({ work: sleep(20).then(() => sessions.current) }))`
    Then `straggler.work` fails with NoScopeError saying "outlived"

  @SES-14
  Scenario: A script may ask for one session outside every scope
    Given shared is `scopedSession(engine, { sharedOutside: true })`
    And main is `shared.current`
    Then `shared.current` is `main`
    And `await shared.run(() => shared.current)` is not `main`

  @SES-15
  Scenario Outline: A scope function names the scope by <kind>
    Given app is `{ worker: untyped(null), w1: <first>, w2: <second> }`
    And sessions is `scopedSession(sessionFactory(engine, { autoflush: false }), { scope: () => app.worker })`
    And sessionOf is `(worker = untyped(null)) => ((app.worker = worker), sessions.current)`
    When first is `sessionOf(app.w1)`
    And second is `sessionOf(app.w2)`
    Then `second` is not `first`
    And `sessionOf(app.w1)` is `first`
    When I run `await sessions.remove()`
    Then `sessionOf(app.w1)` is not `first`
    And `sessionOf(app.w2)` is `second`
    And `sessionOf(null)` fails with NoScopeError saying "gave no key"

    Examples:
      | kind      | first | second |
      | a string  | "w1"  | "w2"   |
      | an object | {}    | {}     |

  @SES-16
  Scenario: remove discards uncommitted work, and the next use gets a new session
    When I run:
      """js
      await sessions.run(async (first) => {
        const item = sessions.add(new Item({ name: "cap" }));
        await sessions.flush();
        await sessions.remove();
        return [sessions.hasSession, sessions.current === first, objectSession(item), await sessions.query(Item).count()];
      })
      """
    Then the result is `[false, false, null, 2]`
    And the writes were:
      | INSERT | items |
    And `engine.pool.checkedOut` is `0`

  @SES-14
  Scenario: Mistakes in setting up a scoped session are named
    Then `scopedSession(untyped(session))` fails with ArgumentError saying "engine or a session factory"
    And `scopedSession(engine, { scope: untyped("w1") })` fails with ArgumentError saying "function"
    And `scopedSession(untyped(() => engine)).run(() => 1)` fails with ArgumentError saying "must return a session"
