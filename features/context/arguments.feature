Feature: What contextual sessions and active records take

  Each call of a scoped session, an ambient engine or an active record honours what it is given, or refuses it by an
  error that names the call. Each scope keeps its own session, and each installation its own models.

  Background:
    Given the "users" models
    And loose is `untyped({ scopedSession, ambientEngine, activeRecord })`
    And sessions is `untyped(scopedSession(engine, { sharedOutside: true }))`

  Scenario: A scoped session and an ambient engine refuse what they cannot use
    Given ambient is `loose.ambientEngine(engine)`
    Then `loose.scopedSession(url)` fails with ArgumentError saying "takes an engine or a session factory, not a string"
    And `loose.scopedSession(engine, { shared: true })` fails with ArgumentError saying "scopedSession() has no option "shared". Its options are: scope, sharedOutside."
    And `loose.scopedSession(engine, { sharedOutside: 1 })` fails with ArgumentError saying "sharedOutside must be one of: true, false."
    And `loose.scopedSession(engine, { scope: "request" })` fails with ArgumentError saying "scope is a function"
    And `scopedSession(engine, { sharedOutside: false }).current` fails with NO_SCOPE saying "No scope is open"
    And `scopedSession(engine, { scope: () => null }).current` fails with NO_SCOPE saying "The scope function gave no key"
    And `await scopedSession(engine).remove()` is `undefined`
    And `sessions.run()` fails with ArgumentError saying "run() takes the function"
    And `sessions.install(User, { add: true })` fails with ArgumentError saying "install() has no option "add". Its options are: autoAdd."
    And `sessions.install(User, { autoAdd: 1 })` fails with ArgumentError saying "autoAdd must be one of: true, false."
    And `sessions.install({})` fails with UnmappedError
    And `sessions.queryProperty().call(5)` fails with ArgumentError saying "query()"
    And `[sessions.on, sessions[untyped(Symbol).asyncDispose], sessions.constructor === ScopedSession]` is `[undefined, undefined, true]`
    And `loose.ambientEngine(url)` fails with ArgumentError saying "ambientEngine() takes an engine, not a string"
    And `ambient.transaction()` fails with ArgumentError saying "transaction() takes the function"
    And `ambient.outside()` fails with ArgumentError saying "outside() takes the function"
    And `loose.activeRecord(session, User)` fails with ArgumentError saying "activeRecord() takes a scoped session and a model, not an instance of Session"

  Scenario: An inner ambient transaction checks its limits, and a savepoint outside any begins one
    Given ambient is `ambientEngine(engine)`
    And inside is `(options) => ambient.transaction(() => ambient.transaction(() => "ran", options))`
    Then `inside({ timeout: -1 })` fails with ArgumentError saying "timeout"
    And `inside({ signal: AbortSignal.abort(new RangeError("stop")) })` fails with RangeError saying "stop"
    And `await inside({ timeout: 20000, signal: new AbortController().signal })` is `"ran"`
    And `ambient.transaction(() => "ran", { signal: AbortSignal.abort() })` fails with CancelledError
    And `[ambient.inTransaction, await ambient.savepoint(() => ambient.inTransaction)]` is `[false, true]`
    And `await ambient.transaction(() => ambient.outside(() => [ambient.inTransaction, ambient.bind]))` is `[false, engine]`
    When I run:
      """js
      const ids = [];
      for await (const row of await ambient.stream(select(User.table.c.id).orderBy(User.table.c.id))) ids.push(row[0]);
      const connection = await ambient.connect();
      await connection.close();
      """
    Then `ids` is `[1, 2, 3]`

  Scenario: remove ends the session of the caller's scope, and no other
    Given I run:
      """js
      let key = untyped("a");
      const keyed = scopedSession(engine, { scope: () => key, sharedOutside: true });
      const under = (given) => ((key = given), keyed);
      const [a, shared] = [under("a").current, under(null).current];
      """
    Then `under(undefined).current` is `shared`
    And `[under(0).hasSession, under(0).current === shared, under(0).hasSession]` matches `[false, false, true]`
    When I run `await under("a").run(async (inner) => (await keyed.remove(), [keyed.hasSession, keyed.current === inner]))`
    Then the result is `[false, false]`
    And `under("a").current` is `a`

  Scenario: The nearest installation decides which session a new object joins, until it is undone
    Given I run:
      """js
      const others = scopedSession(engine, { sharedOutside: true });
      const undoAll = sessions.install(registry);
      const undo = others.install(User);
      class Bare {}
      const Mapped = new Registry().map(Bare, Item.table);
      """
    Then `[objectSession(new User()), objectSession(new Item())]` is `[others.current, sessions.current]`
    And `others.install(registry)` fails with MappingError saying "This registry is tied"
    And `sessions.install(User)` fails with MappingError saying "User is tied"
    And `sessions.install(Mapped)` fails with MappingError saying "Bare is a plain class"
    And `(sessions.install(Mapped, { autoAdd: false })(), objectSession(new Mapped()))` is `null`
    When I run `undo(), others.install(User, { autoAdd: false }), undo()`
    Then `[objectSession(new User()), query(User).session]` is `[null, others.current]`
    When I run `undoAll()`
    Then `objectSession(new Item())` is `null`

  Scenario: An active record refuses what it would drop
    Given Active is `loose.activeRecord(sessions, User)`
    And Lines is `loose.activeRecord(sessions, Item, { autoAdd: true })`
    And elsewhere is `untyped(session.add(new User()))`
    Then `[objectSession(new Active()), objectSession(new Lines())]` is `[null, sessions.current]`
    And `sessions.expungeAll()` is `undefined`
    And `Active.selectBy([])` fails with ArgumentError saying "selectBy() takes an object of values, not an array"
    And `Active.selectBy({ colour: 1 })` fails with AlkahestError saying ""colour""
    And `Active.query().withEntities(User.c.id).selectBy({ id: 1 })` fails with InvalidRequestError saying "needs a query of a model"
    And `(await Active.selectBy({ email: "b@y", zip: 6000 }).filterBy({ age: 20 }).one()).id` is `2`
    And `await Lines.selectBy({ email: "a@x", zip: 5000, age: 30 }).count()` is `2`
    And `await Active.query().join(User.c.orders).selectBy({ email: "a@x" }).count()` is `1`
    And `new Active().$save({ name: "x" })` fails with ArgumentError saying "$save() takes no arguments...$set"
    And `new Active().$delete({ force: true })` fails with ArgumentError saying "$delete() takes no arguments"
    And `elsewhere.$delete()` fails with InvalidRequestError
    And `[sessions.new, session.new]` is `[[], [elsewhere]]`
    And `await sessions.remove()` is `undefined`
