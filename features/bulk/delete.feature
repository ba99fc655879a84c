Feature: Bulk delete

  `query.delete()` deletes the rows that a query selects, and loads none of them. Address 1 is alpha's, and
  addresses 2, 3 and 4 are beta's.

  Background:
    Given the "users" models
    And address is `await session.getOne(Address, 3)`
    And kept is `await session.getOne(Address, 1)`

  @BLK-26
  Scenario Outline: The objects of deleted rows leave the session
    When I run `await session.query(Address).filter(<criterion>).delete({ synchronize: "<strategy>" })`
    Then the result is `1`
    And `[session.has(address), session.has(kept)]` is `[false, true]`
    And `inspect(address).status` is `"deleted"`
    And `await session.get(Address, 3)` is `null`
    And after commit table "addresses" holds:
      | id |
      | 1  |
      | 2  |
      | 4  |

    Examples:
      | criterion                             | strategy |
      | Address.c.zip.eq(6000)                | evaluate |
      | Address.c.zip.eq(6000)                | fetch    |
      | func.upper(Address.c.email).eq("B@Y") | auto     |

  @BLK-27
  Scenario: With synchronisation off the object of a deleted row stays, until a load finds the row gone
    When I run `await session.query(Address).filterBy({ id: 3 }).delete({ synchronize: false })`
    Then `session.has(address)` is `true`
    When I run `await session.commit()`
    Then `await address.$load("email")` fails with ObjectDeletedError
    And the writes were:
      | DELETE | addresses |

  Scenario: The objects of deleted rows leave loaded relationships, and a rollback brings them back
    Given beta is `await session.getOne(User, 2)`
    And I run `await beta.$load("addresses")`
    When I run `await session.query(Address).filterBy({ zip: 6000 }).delete()`
    Then `beta.addresses.map((each) => each.id)` is `[2, 4]`
    And 1 statement was sent
    When I run `await session.rollback()`
    Then `beta.addresses.map((each) => each.id)` is `[2, 3, 4]`
    And `await session.get(Address, 3)` is `address`
    And the writes were:
      | DELETE | addresses |

  Scenario: A bulk delete keeps an object that matches while its row no longer does
    Given I run `await session.execute(text("UPDATE addresses SET zip = 1 WHERE id = 3"))`
    When I run `await session.query(Address).filterBy({ zip: 6000 }).delete({ synchronize: "evaluate" })`
    Then `[result, session.has(address)]` is `[0, true]`
    And the writes were:
      | DELETE | addresses |

  Scenario: A bulk delete runs no cascade, so the database's foreign keys decide
    When I run `await session.query(User).filterBy({ id: 2 }).delete()`
    Then it fails with IntegrityError
    And the writes were:
      | DELETE | users |

  Scenario: A DELETE statement is synchronised like a query's delete
    When I run `await session.execute(deleteFrom(Address).filter(Address.c.zip.eq(6000)))`
    Then `[result.rowCount, session.has(address)]` is `[1, false]`
    And the writes were:
      | DELETE | addresses |

  Rule: Loaded objects follow the database's own foreign key rules

    Background:
      Given these models:
        """js
        class Blog extends registry.model("blogs", { id: t.integer().primaryKey() }) {}
        class Post extends registry.model("posts", {
          id: t.integer().primaryKey(),
          blogId: t.integer().references("blogs.id", { onDelete: "cascade", onUpdate: "cascade" }),
        }) {}
        class Link extends registry.model("links", {
          id: t.integer().primaryKey(),
          postId: t.integer().nullable().references("posts.id", { onDelete: "set null" }),
          post: () => belongsTo(Post, { nullable: true }),
        }) {}
        """
      And table "blogs" holds:
        | id |
        | 1  |
        | 2  |
      And table "posts" holds:
        | id | blog_id |
        | 1  | 1       |
        | 2  | 2       |
      And table "links" holds:
        | id | post_id |
        | 1  | 1       |
      And session is `newSession()`
      And posts is `await session.query(Post).orderBy(Post.c.id).all()`
      And link is `await session.query(Link).options(joinedLoad(Link.c.post)).one()`
      And writes to "blogs" are expected

    @requires:foreignKeyActions
    Scenario: Loaded objects follow ON DELETE CASCADE and SET NULL after a bulk delete, at any depth
      When I run `await session.query(Blog).filterBy({ id: 1 }).delete()`
      Then `posts.map((post) => session.has(post))` is `[false, true]`
      And `[link.postId, link.post]` is `[null, null]`
      When I run `await session.rollback()`
      Then `[session.has(posts[0]), link.postId, link.post]` is `[true, 1, posts[0]]`

    @requires:foreignKeyActions
    Scenario: Loaded objects follow ON UPDATE CASCADE after a bulk update
      When I run `await session.query(Blog).filterBy({ id: 1 }).update({ id: 7 })`
      Then `posts.map((post) => post.blogId)` is `[7, 2]`
