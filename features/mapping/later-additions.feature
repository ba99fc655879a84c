Feature: Mappings that are built in several steps

  A model may be added to, subclassed, mapped again or joined to others after it was declared. Each step keeps what
  the earlier ones settled, and a listener hears of each class and attribute once.

  Background:
    Given the "core" tables
    And I run:
      """js
      const id = t.integer().primaryKey();
      const own = untyped(new Registry());
      const keys = (Model) => Object.keys(inspect(Model).allOrmDescriptors);
      """

  Scenario: A class is announced once, and an attribute that comes later by itself
    Given I run:
      """js
      const heard = untyped([]);
      for (const event of ["instrumentClass", "mapperConfigured"]) own.on(event, (mapper) => void heard.push(`${event} ${mapper.name}`));
      own.on("attributeInstrument", (_, key) => void heard.push(key));
      class Thing extends own.model("things", { id }).with(() => ({ name: t.text() })) {}
      keys(Thing);
      untyped(Thing).with(() => ({ size: t.integer() }));
      keys(Thing);
      """
    Then `heard` is `["instrumentClass Thing", "id", "name", "mapperConfigured Thing", "size"]`
    And `own.get("things")` is `Thing`

  Scenario: Subclasses keep their parent's schema, their own nullability, and the columns that they declared anew
    Given I run:
      """js
      const Base = own.model("things", { id, kind: t.text(), a: t.text() }, { schema: "far", discriminator: "kind", identity: "thing" });
      const Sub = Base.subclass({ identity: "sub" }, { note: t.text().nullable() });
      const Copy = Base.subclass({ identity: "copy", table: "copies", concrete: true }, { a: t.integer() });
      const Named = own.model("named", { id, firstName: t.text().named("first") }, { constraints: [unique(["firstName"]), unique(["first", "id"])] });
      const Lower = own.model("lowers", { id, kind: t.text() }, { discriminator: (c) => func.lower(c.kind), identity: "lower" });
      Lower.subclass({ identity: "upper" });
      """
    Then `Sub.table.fullName` is `"far.things"`
    And `updateSchema(Sub)["~standard"].validate({ note: null })` is `{ value: { note: null } }`
    And `keys(Copy.subclass({ identity: "again", table: "agains", concrete: true }, { b: t.text() }))` is `["id", "kind", "a", "b"]`
    And `Named.table.uniqueConstraints.map(({ columns }) => columns.map(({ name }) => name))` is `[["first"], ["first", "id"]]`
    And `new Lower({ kind: "ANY" }).kind` is `"ANY"`
    And `new Base({ kind: "sub" }).note` is `null`
    And `Object.keys(new Base({ kind: "sub" }))` is `["kind"]`
    And `new (own.model("ranks", { id, rank: queryExpression(t.integer()) }))({ rank: 1 })` fails with InvalidRequestError saying "ranks.rank is computed"

  Scenario: A plain class is known by its name, keeps what it inherits, and is constructed with no arguments
    Given I run:
      """js
      class Parent { toJSON() { return "inherited"; } }
      class Member extends Parent {
        name = "field";
        constructor(...given) { super(); this.given = given; }
      }
      own.map(Member, own.table("users", { id, name: t.varchar(50) }), { constructOnLoad: true });
      """
    Then `own.get("Member")` is `Member`
    And `((member) => [member.name, member.given, member.toJSON()])(untyped(await session.getOne(untyped(Member), 1)))` is `["alpha", [], "inherited"]`
    And `session.dirty` is `[]`

  Scenario: A class that is mapped to a join of models writes to each table, and finds a row with no key by its join
    Given I run:
      """js
      const Person = own.model("users", { id, name: t.varchar(50) });
      const mail = own.table("addresses", { user_id: t.integer(), email: t.varchar(100) });
      const Both = own.map(Person.table.join(mail, Person.c.id.eq(mail.c.user_id)), { primaryKey: ["id"] });
      const other = untyped(new Registry());
      const orders = other.table("orders", { order_id: id.named("id"), user_id: t.integer() });
      const Buyer = other.map(orders.join(Person, orders.c.user_id.eq(Person.table.c.id)), { properties: { buyer: Person.table.c.id, number: orders.c.order_id }, primaryKey: ["number"] });
      const [both, buyer] = untyped([await session.getOne(Both, 1), await session.getOne(Buyer, 2)]);
      """
    When I run `both.email = "new", buyer.name = "bea"`
    Then after commit table "addresses" holds:
      | id | email |
      | 1  | new   |
      | 2  | b@x   |
      | 3  | b@y   |
      | 4  | b@z   |
    And table "users" holds:
      | id | name  |
      | 1  | alpha |
      | 2  | bea   |
      | 3  | gamma |

  Scenario: Under hotReload, a root that is declared again leaves the earlier classes their columns
    Given I run:
      """js
      const hot = untyped(new Registry({ hotReload: true }));
      const root = () => hot.model("things", { id, kind: t.text() }, { discriminator: "kind", identity: "thing" });
      const Old = root();
      const Mid = Old.subclass({ identity: "mid" }, { mid: t.text() });
      Mid.subclass({ identity: "leaf" }, { old: t.text() });
      Mid.subclass({ identity: "leaf" }, { leaf: t.text() });
      const Deep = Mid.subclass({ identity: "deep", table: "deeps" });
      Deep.subclass({ identity: "deeper" }, { deeper: t.text() });
      const columns = (Model) => Model.table.columns.map(({ name }) => name);
      """
    When I run `Old.subclass({ identity: "mid" })`
    Then `[columns(Old), columns(Deep)]` is `[["id", "kind"], ["id", "deeper"]]`
    When I run `Old.subclass({ identity: "last" }, { last: t.text() }), root()`
    Then `[columns(Old), hot.mappers.length]` is `[["id", "kind", "last"], 1]`
