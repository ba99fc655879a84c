Feature: Mapped objects behave like other objects

  Class fields are defaults, a clone can be written as JSON, and a class may have its own toJSON.
  A loaded object is made without its constructor, unless its model has `constructOnLoad`.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      let built = 0;
      class User extends registry.model(
        "users",
        { id, role: t.varchar(9), posts: () => hasMany(Post, { inverse: "user" }) },
        { constructOnLoad: true },
      ) {
        role = "guest";
        posts = untyped([]);
        serial = ++built;
        #visits = 0;
        visit() { return `${this.role} ${++this.#visits}`; }
        toJSON() { return untyped({ ...this, serial: undefined }); }
      }
      class Post extends registry.model("posts", {
        id,
        userId: t.integer().nullable().references("users.id"),
        at: t.timestamp().nullable(),
        bytes: t.binary().nullable(),
        doc: t.json().nullable(),
        user: () => belongsTo(User),
      }) {
        user = untyped(null);
        #seen = true;
        get seen() { return this.#seen; }
        async check() { return this.#seen; }
      }
      """
    And table "users" holds:
      | id | role  |
      | 1  | admin |
    And table "posts" holds:
      | id | userId |
      | 1  | 1      |

  Scenario: A class field is the value of an attribute that the constructor was not given
    When I run `session.addAll([new User(untyped({ id: 2 })), new User({ id: 3, role: "editor", posts: [new Post({ id: 2 })] }), new Post({ id: 3, userId: 1 })])`
    Then after commit table "users" holds:
      | id | role   |
      | 1  | admin  |
      | 2  | guest  |
      | 3  | editor |
    And table "posts" holds:
      | id | userId |
      | 1  | 1      |
      | 2  | 3      |
      | 3  | 1      |

  Scenario: With constructOnLoad a loaded object has its fields, and the row wins over them
    Given user is `await session.query(User).options(joinedLoad(User.c.posts)).one()`
    When I run `[await session.commit(), await session.query(User).all()]`
    Then `[user.visit(), user.visit(), user.serial, built, user.posts.length]` is `["admin 1", "admin 2", 1, 1, 1]`
    And nothing was written

  Scenario: Without constructOnLoad, the error for a private member names that option
    Given post is `await session.getOne(Post, 1)`
    Then `post.seen` fails with MappingError saying "constructOnLoad"
    And `post.check()` fails with MappingError saying "constructOnLoad"
    And `new Post({ id: 2 }).seen` is `true`

  Scenario: A toJSON that spreads its object does not go round a cycle for ever
    Given post is `await session.query(Post).options(joinedLoad(Post.c.user).joinedLoad(User.c.posts)).one()`
    Then `JSON.parse(JSON.stringify(post)).user` is `{ id: 1, role: "admin", posts: [] }`
    And `JSON.parse(JSON.stringify(post.user)).posts.length` is `1`

  Scenario: A clone that keeps the class is written as its values, with cycles cut
    Given post is `await session.getOne(Post, 1)`
    And clone is `Object.assign(Object.create(Object.getPrototypeOf(post)), post, { doc: 1 })`
    When I run `clone.next = clone; return JSON.parse(JSON.stringify(clone));`
    Then the result is `{ id: 1, userId: 1, at: null, bytes: null, doc: 1 }`

  Scenario: What toJSON gives can be cloned, relationships included
    Given post is `await session.query(Post).options(joinedLoad(Post.c.user).joinedLoad(User.c.posts)).one()`
    Then `structuredClone(post.toJSON())` matches `{ id: 1, user: { role: "admin" } }`

  Scenario: A plain class that is mapped with constructOnLoad has its private members when loaded
    When I run:
      """js
      class Member {
        #title = "a";
        role = "guest";
        constructor(role) { this.role = role; }
        describe() { return `${this.#title} ${this.role}`; }
      }
      const Mapped = new Registry().map(Member, User.table, { constructOnLoad: true });
      const member = await session.query(Mapped).one();
      const before = member.describe();
      member.role = "chief";
      return [before, member.describe(), (await session.get(Mapped, 1)) === member];
      """
    Then the result is `["a admin", "a chief", true]`
    And after commit table "users" holds:
      | id | role  |
      | 1  | chief |

  Scenario: A subclass inherits constructOnLoad, and a constructor that fails leaves no object behind
    Given fails is `{ now: true }`
    And I run:
      """js
      const options = { discriminator: "role", identity: "user", constructOnLoad: true };
      class Person extends new Registry().model("users", { id, role: t.varchar(9) }, options) {}
      class Admin extends Person.subclass({ identity: "admin" }, {}) {
        #keys = fails.now ? untyped(null).keys : ["door"];
        get keys() { return this.#keys; }
      }
      """
    Then `session.query(Admin).one()` fails with TypeError
    When I run `fails.now = false; return untyped(await session.query(Person).one()).keys;`
    Then the result is `["door"]`
