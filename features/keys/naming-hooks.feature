Feature: Choosing column keys and names for a whole registry
  A registry can choose the keys and SQL names of all its columns, by a rule or in a hook. What a column states for
  itself wins over a rule.

  @KEY-12 @KEY-13
  Scenario: Column keys can follow the attributes, and an explicit key still wins
    Given these models:
      """js
      const registry = new Registry({ columnKey: "attribute" });
      class User extends registry.model("users", {
        id: t.integer().primaryKey().named("user_id"),
        three: t.integer().nullable().keyed("ck").named("sq"),
      }) {}
      """
    When I run `await session.execute(select(User.table.c.id, User.table.c.ck))`
    Then `Object.keys(User.table.c)` is `["id", "ck"]`
    And the SQL contains "SELECT users.user_id ... users.sq ... FROM users"

  @KEY-14
  Scenario: A hook sees each column before it joins the table, and assigns its key
    Given these models:
      """js
      const seen = [];
      const registry = new Registry({
        column(key, column) {
          seen.push([key, column.settings.name, registry.catalog.find("users")?.columns.length ?? 0]);
          return column.keyed(`k_${key}`);
        },
      });
      class User extends registry.model("users", { id: t.integer().primaryKey(), name: t.text().named("user_name") }) {}
      """
    When I run `session.add(new User({ id: 1, name: "ed" }))`
    Then `seen` is `[["id", undefined, 0], ["name", "user_name", 1]]`
    And `Object.keys(User.table.c)` is `["k_id", "k_name"]`
    And after commit table "users" holds:
      | id | user_name |
      | 1  | ed        |

  @KEY-15
  Scenario: A listener hears of every kind of attribute, in time to change a column's key
    Given these models:
      """js
      const heard = [];
      registry.on("beforeAttribute", (model, key, declared) => {
        heard.push({ model, key, declared });
        return declared instanceof ColumnSpec ? declared.keyed(`k_${key}`) : undefined;
      });
      const id = t.integer().primaryKey();
      const declared = { id, twice: untyped(null), kids: untyped(null) };
      const Parent = registry
        .model("parents", { id, kids: () => (declared.kids = hasMany(Kid)) })
        .with((c) => ({ twice: (declared.twice = columnProperty(c.id.times(2))) }));
      const Kid = registry.model("kids", { id, parentId: t.integer().references("parents.id") });
      """
    When I run `registry.configure()`
    Then `heard.map(({ model, key }) => [model, key])` is:
      """js
      [[Parent, "id"], [Parent, "twice"], [Kid, "id"], [Kid, "parentId"], [Parent, "kids"]]
      """
    And `heard.filter(({ model }) => model === Parent).map(({ key, declared: given }) => given === declared[key])` is `[true, true, true]`
    And `Object.keys(Parent.table.c)` is `["k_id"]`

  @KEY-15
  Scenario: A listener hears of a column with the class that is extended, since the one that extends it comes later
    Given these models:
      """js
      const heard = [];
      registry.on("beforeAttribute", (model, key) => void heard.push([model, key]));
      class Node extends registry.model("nodes", {
        id: t.integer().primaryKey(),
        parentId: t.integer().nullable().references("nodes.id"),
        parent: () => belongsTo(Node),
      }) {}
      const Base = Object.getPrototypeOf(Node);
      """
    When I run `registry.add(Node)`
    And I run `registry.configure()`
    Then `heard` is `[[Base, "id"], [Base, "parentId"], [Node, "parent"]]`

  Scenario Outline: A naming rule derives SQL names, except where one is given
    Given these models:
      """js
      const registry = new Registry({ naming: <naming> });
      class Page extends registry.model("pages", {
        id: t.integer().primaryKey(),
        sourceURLText: t.text(),
        line2Count: t.integer(),
        ownName: t.integer().named("ownName"),
      }) {}
      """
    When I run `session.add(new Page({ id: 1, sourceURLText: "u", line2Count: 2, ownName: 3 }))`
    Then after commit table "pages" holds:
      | <first> | <second> | ownName |
      | u       | 2        | 3       |

    Examples:
      | naming                     | first           | second      |
      | "snake_case"               | source_url_text | line2_count |
      | (key) => key.toUpperCase() | SOURCEURLTEXT   | LINE2COUNT  |

  Scenario: Two attributes cannot share a SQL name, and the failed model leaves no table
    When I run `registry.model("t", { id: t.integer().primaryKey(), other: t.integer().named("id") })`
    Then it fails with ArgumentError saying "already has a column"
    And `registry.catalog.tables` is `[]`
