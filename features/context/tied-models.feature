Feature: Models tied to a scoped session
  install() ties a model, or a whole registry, to a scoped session. New objects then join the current session by
  themselves, and a query that was given no session runs in it.

  Background:
    Given the "users" models
    And sessions is `scopedSession(() => session, { sharedOutside: true })`

  @SES-17
  Scenario: A new object is in the current session at once
    Given I run `sessions.install(Item)`
    When item is `new Item({ name: "cap" })`
    Then `[objectSession(item), objectSession(new User())]` is `[sessions.current, null]`
    And `newSession().add(item)` fails with InvalidRequestError saying "another session"
    And after commit table "items" holds:
      | name |
      | pen  |
      | ink  |
      | cap  |

  @SES-18
  Scenario: The constructor can name another session, or none
    Given I run `sessions.install(Item)`
    And other is `newSession()`
    Then `objectSession(new Item({ name: "cap" }, { session: other }))` is `other`
    And `objectSession(new Item({ name: "cap" }, { session: null }))` is `null`
    And `sessions.new` is `[]`
    And `new Item({}, untyped({ sesion: other }))` fails with ArgumentError saying "sesion"

  @SES-19
  Scenario: An object whose construction fails is left nowhere
    Given I run `sessions.install(registry)`
    And user is `await sessions.getOne(User, 3, { options: [selectInLoad(User.c.orders)] })`
    When I run `new Order({ user, items: untyped(["pen"]) })`
    Then it fails with ArgumentError saying "Order.items"
    And `[sessions.new, user.orders]` is `[[], []]`
    When I run `await sessions.commit()`
    Then nothing was written

  @SES-19
  Scenario: An object that a later listener refuses is left in no session
    Given I run `sessions.install(Item)`
    And I run `Item.on("constructed", ({ name }) => { if (name === null) throw new RangeError("an item needs a name") })`
    Then `new Item()` fails with RangeError
    And `sessions.new` is `[]`

  @SES-20
  Scenario: A query with no session uses whichever is current when it runs
    Given sessions is `scopedSession(engine)`
    And beta is `query(User).filterBy({ name: "beta" })`
    And I run `sessions.install(User, { autoAdd: false })`
    And request is `() => sessions.run(async (own) => objectSession(await beta.one()) === own)`
    Then `[await request(), await request()]` is `[true, true]`
    And `await sessions.run(() => query(count(User.c.id)).scalar())` is `3`
    And `await sessions.run(() => objectSession(new User()))` is `null`
    And `beta.one()` fails with NoScopeError
    And `sessions.run(() => query(Item).all())` fails with InvalidRequestError saying "no session"

  @SES-21
  Scenario: A scoped session that is installed on a registry holds for every model, also for later ones
    Given uninstall is `sessions.install(registry)`
    And these models:
      """js
      class Note extends registry.model("notes", { id: t.integer().primaryKey().generated() }) {}
      """
    When note is `new Note()`
    Then `await query(Note).all()` is `[note]`
    And `[objectSession(note), query(User).session]` is `[sessions.current, sessions.current]`
    And the writes were:
      | INSERT | notes |
    And `sessions.install(registry)` fails with MappingError saying "already"
    When I run `uninstall()`
    Then `[objectSession(new Note()), query(Note).session]` is `[null, null]`

  @QRY-72
  Scenario: A query property may have a query class of its own
    Given these models:
      """js
      class MemberQuery extends Query {
        adults() {
          return this.filter(Member.table.c.age.ge(18));
        }
      }
      class Member extends registry.model("members", { id: t.integer().primaryKey(), age: t.integer() }) {
        static query = sessions.queryProperty(MemberQuery);
      }
      class Club extends registry.model("clubs", { id: t.integer().primaryKey() }) {
        static query = sessions.queryProperty();
      }
      """
    And table "members" holds:
      | id | age |
      | 1  | 17  |
      | 2  | 18  |
    Then `await Member.query().orderBy(Member.c.id).adults().all()` matches `[{ id: 2 }]`
    And `[Member.query().session, Club.query().session]` is `[sessions.current, sessions.current]`
    And `"adults" in Club.query()` is `false`
