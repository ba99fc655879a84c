Feature: Defining a model again
  A development server runs a saved module again, while its registry lives on. Under the option hotReload, a model that
  is defined again takes the place of the earlier one. Without it that is a mistake, and the error names the option.

  Background:
    Given these models:
      """js
      const registry = new Registry({ hotReload: true });
      const id = t.integer().primaryKey();
      function declareBlog(title = t.varchar(20)) {
        class Post extends registry.model(
          "posts",
          { id, kind: t.varchar(10), title, tags: () => hasMany(Tag, { through: postTags, inverse: "posts" }) },
          { discriminator: "kind", identity: "post" },
        ) {}
        class Tag extends registry.model("tags", { id, posts: () => hasMany(Post, { through: postTags }) }) {}
        const postTags = registry.catalog.table("post_tags", {
          post_id: id.references("posts.id"),
          tag_id: id.references("tags.id"),
        });
        return { Post, Tag };
      }
      const first = declareBlog();
      const declareVideo = (length = t.integer()) =>
        class Video extends first.Post.subclass({ identity: "video", constraints: [index(["length"])] }, { length }) {};
      registry.add(declareVideo());
      """

  Scenario: Without hotReload, defining a model twice is an error that names the option
    Given plain is `new Registry()`
    And I run `plain.model("things", { id })`
    Then `plain.model("things", { id })` fails with AlkahestError saying "hotReload: true"

  Scenario: Models that are defined again replace the earlier ones, with their link tables
    When I run:
      """js
      const { Post, Tag } = declareBlog(untyped(t.varchar(20).default("untitled")));
      session.add(new Post(untyped({ id: 1, tags: [new Tag({ id: 5 })] })));
      await session.flush();
      """
    Then `[registry.mappers.length, registry.get("Post") === Post, registry.catalog.get("posts") === Post.table]` is `[2, true, true]`
    And after commit table "posts" holds:
      | id | title    |
      | 1  | untitled |
    And after commit table "tags" holds:
      | id |
      | 5  |
    And after commit table "post_tags" holds:
      | post_id | tag_id |
      | 1       | 5      |

  Scenario: Code that still holds the classes from before a reload goes on working
    Given earlier is `declareBlog()`
    And I run `declareBlog()`
    When I run `session.add(new earlier.Post({ id: 1, title: "old", tags: [new earlier.Tag({ id: 5 })] }))`
    Then after commit table "posts" holds:
      | id | title |
      | 1  | old   |
    And after commit table "tags" holds:
      | id |
      | 5  |
    And after commit table "post_tags" holds:
      | post_id | tag_id |
      | 1       | 5      |

  Scenario: A subclass that is defined again by itself gets the rows of its identity, and its columns are replaced
    Given table "posts" holds:
      | id | kind  | title | length |
      | 1  | video | clip  | 7      |
    And Video is `declareVideo(untyped(t.bigint()))`
    And I run `registry.add(Video)`
    When I run `await session.query(first.Post).one()`
    Then `[result instanceof Video, untyped(result).length, first.Post.table.indexes.length]` is `[true, 7n, 1]`

  Scenario: A definition that fails leaves the next one free to succeed
    Given I run `await caught(() => declareBlog(untyped("no type")))`
    When I run `await session.query(declareBlog().Post).all()`
    Then `result` is `[]`

  Scenario: A registry finds a model by its table, which a minifier does not rename
    Then `registry.get("posts") === first.Post` is `true`
