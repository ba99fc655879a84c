Feature: A key that changes while rows refer to it
  Rows that refer to a key go with it when it changes, and so do their objects. The database moves them under ON UPDATE
  CASCADE, and the session does where there is no constraint.

  Rule: With ON UPDATE CASCADE the database moves the rows, and the session's objects follow

    Background:
      Given these models:
        """js
        const code = t.varchar(5).primaryKey();
        const country = code.references("countries.code", { onUpdate: "cascade" });
        class Country extends registry.model("countries", {
          code,
          cities: () => hasMany(City, { inverse: "owner", cascade: "all, delete-orphan", orderBy: (c) => c.name }),
          clubs: () => hasMany(Club, { through: members }),
        }) {}
        class City extends registry.model("cities", {
          country,
          name: code,
          size: t.integer().nullable(),
          owner: () => belongsTo(Country),
        }) {}
        class Street extends registry.model(
          "streets",
          { id: t.integer().primaryKey(), country: t.varchar(5), city: t.varchar(5) },
          { constraints: [foreignKey(["country", "city"], "cities", ["country", "name"], { onUpdate: "cascade" })] },
        ) {}
        class Club extends registry.model("clubs", { code }) {}
        const members = registry.catalog.table("members", { country, club: code.references("clubs.code") });
        """
      And table "countries" holds:
        | code |
        | uk   |
      And table "cities" holds:
        | country | name |
        | uk      | bath |
        | uk      | york |
      And table "streets" holds:
        | id | country | city |
        | 1  | uk      | york |
      And table "clubs" holds:
        | code |
        | eu   |
      And table "members" holds:
        | country | club |
        | uk      | eu   |
      And uk is `await session.getOne(Country, "uk")`

    @requires:foreignKeyActions
    Scenario: Children and grandchildren follow a changed key, with one UPDATE
      Given york is `await session.getOne(City, ["uk", "york"])`
      And street is `await session.getOne(Street, 1)`
      When I run `uk.code = "gb"`
      And I run `session.flush()`
      Then the statements were:
        | UPDATE | countries |
      And `[york.country, street.country]` is `["gb", "gb"]`
      And `await session.get(City, ["gb", "york"])` is `york`
      And `await session.get(City, ["uk", "york"])` is `null`
      And `(await uk.$load("cities")).map((c) => c.name)` is `["bath", "york"]`
      And writes to "countries" are expected

    @requires:foreignKeyActions
    Scenario: A grandchild follows a changed key although its parent is not in the session
      Given street is `await session.getOne(Street, 1)`
      When I run `uk.code = "gb"`
      And I run `session.flush()`
      Then `street.country` is `"gb"`
      And writes to "countries" are expected

    @requires:foreignKeyActions
    Scenario: The flush that changes a key also changes, adds and deletes children, and removes a link
      Given I run:
        """js
        const [bath, york] = await uk.$load("cities");
        await uk.$load("clubs");
        """
      When I run:
        """js
        uk.code = "gb";
        york.size = 2;
        uk.cities = [york, new City({ name: "ely" })];
        uk.clubs.pop();
        """
      Then after commit table "cities" holds:
        | country | name | size |
        | gb      | york | 2    |
        | gb      | ely  | null |
      And table "members" is empty
      And writes to "countries" are expected

    @requires:foreignKeyActions
    Scenario: A rollback gives the children their old keys back
      Given york is `await session.getOne(City, ["uk", "york"])`
      And writes to "countries, cities" are expected
      When I run:
        """js
        uk.code = "gb";
        york.size = 2;
        await session.flush();
        await session.rollback();
        """
      Then `[uk.code, york.country, york.size]` is `["uk", "uk", null]`
      And `await session.get(City, ["uk", "york"])` is `york`

  Rule: Other shapes

    @requires:foreignKeyActions
    Scenario: A row is moved under a parent of its own table whose key changes in the same flush
      Given these models:
        """js
        class Topic extends registry.model("topics", {
          id: t.integer().primaryKey(),
          parent_id: t.integer().nullable().references("topics.id", { onUpdate: "cascade" }),
          parent: () => belongsTo(Topic),
        }) {}
        """
      And table "topics" holds:
        | id | parent_id |
        | 1  | null      |
        | 2  | null      |
      And I run `const [child, parent] = await session.query(Topic).orderBy(Topic.c.id).all()`
      When I run:
        """js
        child.parent = parent;
        parent.id = 20;
        """
      Then after commit table "topics" holds:
        | id | parent_id |
        | 1  | 20        |
        | 20 | null      |

    @requires:foreignKeyActions
    Scenario: A subclass's row follows its parent row's changed key, and so do its children
      Given these models:
        """js
        const key = t.integer().primaryKey();
        const follows = { onUpdate: untyped("cascade") };
        class Staff extends registry.model("staff", { id: key, kind: t.varchar(9) }, { discriminator: "kind", identity: "staff" }) {}
        class Pilot extends Staff.subclass({ table: "pilots", identity: "pilot" }, { id: key.references("staff.id", follows), hours: t.integer() }) {}
        class Flight extends registry.model("flights", { id: key, pilot_id: t.integer().references("pilots.id", follows) }) {}
        """
      And I run:
        """js
        const pilot = session.add(new Pilot({ id: 1, hours: 0 }));
        const flight = session.add(new Flight({ id: 1, pilot_id: 1 }));
        await session.commit();
        """
      When I run `pilot.$set({ id: 7, hours: 5 })`
      Then after commit table "pilots" holds:
        | id | hours |
        | 7  | 5     |
      And `flight.pilot_id` is `7`
      And writes to "staff" are expected

    @requires:foreignKeyActions
    Scenario Outline: Children follow a change to the unique column that they refer to, with ON UPDATE <rule>
      Given these models:
        """js
        class Brand extends registry.model("brands", { id: t.integer().primaryKey(), slug: t.varchar(5).unique() }) {}
        class Shoe extends registry.model("shoes", {
          id: t.integer().primaryKey(),
          slug: t.varchar(5).nullable().references("brands.slug", { onUpdate: "<rule>" }),
          brand: () => belongsTo(Brand),
        }) {}
        """
      And shoe is `session.add(new Shoe({ id: 1, brand: new Brand({ id: 1, slug: "old" }) }))`
      And I run `session.flush()`
      When I run `shoe.brand.slug = "new"`
      And I run `session.flush()`
      Then `shoe.slug` is `<slug>`
      And the writes were:
        | UPDATE | brands | slug |

      Examples:
        | rule     | slug  |
        | cascade  | "new" |
        | set null | null  |

  Rule: Without ON UPDATE CASCADE

    Scenario: Where a relationship has no constraint behind it, the session moves the rows
      Given these models:
        """js
        class Author extends registry.model("authors", {
          name: t.varchar(5).primaryKey(),
          posts: () => hasMany(Post, { foreignKeys: Post.c.author }),
        }) {}
        class Post extends registry.model("posts", { id: t.integer().primaryKey(), author: t.varchar(5) }) {}
        """
      And table "authors" holds:
        | name |
        | ann  |
      And table "posts" holds:
        | id | author |
        | 1  | ann    |
        | 2  | ann    |
        | 3  | bob    |
      And post is `await session.getOne(Post, 1)`
      When I run `(await session.getOne(Author, "ann")).name = "anne"`
      And I run `session.flush()`
      Then the writes were:
        | UPDATE | authors | name   |
        | UPDATE | posts   | author |
      And `post.author` is `"anne"`
      And after commit table "posts" holds:
        | id | author |
        | 1  | anne   |
        | 2  | anne   |
        | 3  | bob    |

    Scenario: A plain foreign key makes the database refuse a change to the key that it refers to
      Given the "users" models
      When I run:
        """js
        (await session.getOne(User, 2)).id = 20;
        await session.flush();
        """
      Then it fails with IntegrityError
      And writes to "users" are expected

  Rule: Deleting a row and adding one with its key is one flush

    Background:
      Given the "users" models

    @requires:timelyKeyChecks
    Scenario: A new object with a deleted one's key has its own values and its own children
      Given old is `await session.getOne(User, 2)`
      When I run:
        """js
        session.delete(old);
        const fresh = session.add(new User({ id: 2, name: "fresh", addresses: [await session.getOne(Address, 1, { autoflush: false })] }));
        await session.flush();
        """
      Then `await session.get(User, 2)` is `fresh`
      And `inspect(old).status` is `"deleted"`
      And after commit table "users" holds:
        | id | name  | age  |
        | 1  | alpha | 30   |
        | 2  | fresh | null |
        | 3  | gamma | 40   |
      And table "addresses" holds:
        | id | user_id |
        | 1  | 2       |
        | 2  | null    |
        | 3  | null    |
        | 4  | null    |
      And writes to "orders" are expected

    @requires:timelyKeyChecks
    Scenario: A new object with a deleted one's key has its own links
      Given old is `await session.getOne(Order, 1)`
      And ink is `await session.getOne(Item, 2)`
      When I run:
        """js
        session.delete(old);
        session.add(new Order({ id: 1, items: [ink] }));
        """
      Then after commit table "order_items" holds:
        | order_id | item_id |
        | 1        | 2       |
        | 2        | 2       |
      And writes to "orders" are expected

    Scenario: A rollback brings back the object whose key a new one took
      Given old is `await session.getOne(Item, 1)`
      And writes to "items, order_items" are expected
      When I run:
        """js
        session.delete(old);
        const fresh = session.add(new Item({ id: 1, name: "cap" }));
        await session.flush();
        await session.rollback();
        """
      Then `await session.get(Item, 1)` is `old`
      And `[old.name, inspect(fresh).status]` is `["pen", "transient"]`
