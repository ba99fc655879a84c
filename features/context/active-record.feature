Feature: Active records
  activeRecord gives a model finders, and its objects $save and $delete. All of it happens in the current session.

  Background:
    Given these models:
      """js
      const sessions = scopedSession(() => session, { sharedOutside: true });
      class User extends activeRecord(sessions, registry.model("users", {
        id: t.integer().primaryKey().generated(),
        name: t.varchar(50),
        age: t.integer().nullable(),
        addresses: () => hasMany(Address, { inverse: "user" }),
      })) {}
      class Address extends activeRecord(sessions, registry.model("addresses", {
        id: t.integer().primaryKey().generated(),
        user_id: t.integer().references("users.id"),
        email: t.varchar(100),
        zip: t.integer(),
        user: () => belongsTo(User),
      })) {}
      """
    And table "users" holds:
      | id | name  | age |
      | 1  | alpha | 30  |
      | 2  | beta  | 20  |
      | 3  | gamma | 40  |
    And table "addresses" holds:
      | id | user_id | email | zip  |
      | 1  | 1       | a@x   | 5000 |
      | 2  | 2       | b@x   | 5000 |
      | 3  | 2       | b@y   | 6000 |

  @SES-22
  Scenario: An active record's finders run in the current session
    When beta is `await User.get(2)`
    Then `[beta.name, beta && objectSession(beta)]` is `["beta", sessions.current]`
    And `await User.selectBy({ name: "beta" }).all()` is `[beta]`
    And `await User.getBy({ name: "beta" })` is `beta`
    And `await User.select(User.c.age.lt(25)).all()` is `[beta]`
    And `await User.selectOne(User.c.age.lt(25))` is `beta`
    And `[await User.get(9), await User.getBy({ name: "nobody" }), await User.select().count()]` is `[null, null, 3]`
    And `User.selectOne(User.c.age.gt(25))` fails with MultipleResultsError

  @SES-22 @QRY-10
  Scenario: selectBy searches the relationships for a key that the model lacks, and joins
    When I run `await User.selectBy({ email: "b@y", name: "beta" }).selectBy({ zip: 6000 }).all()`
    Then the result matches `[{ id: 2 }]`
    And the SQL contains "FROM users JOIN addresses ON users.id = addresses.user_id WHERE"
    And `await User.selectBy({ email: "b@y", zip: 5000 }).all()` is `[]`
    And `await Address.getBy({ name: "alpha" })` matches `{ email: "a@x" }`

  @SES-22
  Scenario: A finder never turns a missing value into every row
    Then `User.getBy({})` fails with ArgumentError saying "at least one value"
    And `User.getBy({ name: undefined })` fails with ArgumentError saying "undefined"
    And `User.getBy({ nmae: "beta" })` fails with UnknownAttributeError saying "nmae"
    And no SQL was sent

  @SES-23
  Scenario: An object saves and deletes itself, and neither commits
    When delta is `await new User({ name: "delta" }).$save()`
    Then `[delta.id > 3, objectSession(delta)]` is `[true, sessions.current]`
    When I run:
      """js
      await delta.$set({ age: 9 }).$save();
      await delta.$delete();
      """
    Then the writes were:
      | INSERT | users |     |
      | UPDATE | users | age |
      | DELETE | users |     |
    And no COMMIT was sent

  @SES-23
  Scenario: Deleting a new object only takes it out of the session
    Given delta is `sessions.add(new User({ name: "delta" }))`
    When I run `await delta.$delete()`
    Then `sessions.new` is `[]`
    And nothing was written

  @SES-24
  Scenario: An active record's class shows its mapper and its columns
    Then `User.mapper` is `inspect(User)`
    And `await User.select(User.c.name.like("g%"), User.table.c.age.gt(1)).all()` matches `[{ id: 3 }]`

  @SES-25
  Scenario: A select is a query: it can be narrowed, and runs only when it is listed or iterated
    When older is `User.select(User.c.age.gt(25)).orderBy(User.c.id)`
    And narrower is `older.select(User.c.name.ne("alpha"))`
    Then no SQL was sent
    When I run:
      """js
      const names = [];
      for await (const user of older) names.push(user.name);
      return [names, (await narrower.all()).map((user) => user.name)];
      """
    Then the result is `[["alpha", "gamma"], ["gamma"]]`
    And 2 statements were sent
