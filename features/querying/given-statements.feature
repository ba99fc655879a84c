Feature: How a statement of one's own is matched to a query
  Under fromStatement and instances, a selected thing is found by what the statement selected. Where the statement is text,
  it is found by its label, its column's name or its attribute's key.

  Background:
    Given the "users" models
    And c is `User.c`
    And a is `Address.c`
    And emptied is `() => (session.expungeAll(), session)`

  Scenario: A built statement is matched by its columns, whatever they are called
    Given other is `aliased(User)`
    And pairs is `select(other, User).join(User, c.id.eq(other.c.id.plus(1))).filter(c.id.eq(2))`
    Then `[...(await session.query(User, other).fromStatement(pairs).one())].map(({ name }) => name)` is `["beta", "alpha"]`
    And `(await emptied().query(User).fromStatement(select(other).filter(other.c.id.eq(3))).one()).name` is `"gamma"`
    And `await session.query(c.age).fromStatement(select(c.id.label("age"), c.age.label("years")).filter(c.id.eq(1))).scalar()` is `30`
    And `session.query(User).fromStatement(select(Item)).all()` fails with NoSuchColumnError saying "User.id"
    And `await session.query(c.age).fromStatement(select(c.age.plus(1).label("age")).filter(c.id.eq(1))).scalar()` is `31`
    And `await emptied().query(User).instances(await session.execute(select(User.table).where(c.id.eq(1))))` matches `[{ active: true }]`

  Scenario: Text is matched by name, and read by the attribute's type
    Given from is `(columns = "") => text("SELECT " + columns + " FROM addresses WHERE id = 3")`
    Then `await session.query(a.userId).fromStatement(from("id, user_id")).scalar()` is `2`
    And `await session.query(a.zip.plus(1).label("code")).fromStatement(from("id, zip AS code")).scalar()` is `6000`
    And `await emptied().query(Address).fromStatement(from("id, user_id")).one()` matches `{ userId: 2 }`
    And `await emptied().query(User).instances(await session.execute(text("SELECT id, active FROM users WHERE id = 1")))` matches `[{ active: true }]`

  Scenario: One expression under two labels gives both, and repeated names are numbered
    Given next is `c.age.plus(1)`
    Then `await session.query(next.label("x"), next.label("y")).filter(c.id.eq(1)).orderBy(ref("y")).one()` is `[31, 31]`
    And `(await session.execute(select(c.id, c.id, c.id, next))).keys().slice(0, 3)` is `["id", "id_1", "id_2"]`
    And `await session.query(User, next.label("x")).filter(c.id.eq(1)).fromSelf().count()` is `1`
    And `await session.query(User).filter(c.id.eq(1)).fromSelf(User, c.age).one()` matches `[{ id: 1 }, 30]`
    And `await session.query(User, c.age).filter(c.id.eq(1)).fromSelf().withEntities(User).one()` matches `{ id: 1 }`
    And `session.query(next.label("x")).columnDescriptions[0].expression === null` is `false`
    And `await session.query({ user: User }).filter(c.id.eq(1)).scalar()` matches `{ name: "alpha" }`

  Scenario: A key that is an object of its own type is not taken for named parts
    Given I run:
      """js
      const boxed = t.custom(t.integer(), { toDatabase: (box = untyped(null)) => box.n, fromDatabase: (n) => ({ n }) });
      class Thing extends new Registry().model("items", { id: boxed.primaryKey(), name: t.text() }) {}
      """
    Then `(await session.getOne(Thing, { n: 2 })).name` is `"ink"`
