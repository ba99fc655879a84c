Feature: Hybrids that are built on other computed attributes
  On an object, a hybrid works out from the present columns all that memory can, and reads the rest from the attributes that
  the database computed. A hybrid with a join may read its own row too.

  Background:
    Given the "blog" models
    And I run:
      """js
      const own = new Registry({ naming: "snake_case" });
      const id = t.integer().primaryKey();
      class Writer extends own.model("authors", { id }) {}
      class Entry extends own
        .model("posts", { id, authorId: t.integer().nullable().references("authors.id"), score: t.integer().nullable(), writer: () => belongsTo(Writer) })
        .with((c) => ({
          twice: columnProperty(c.score.times(2)),
          replies: columnProperty(select(count()).selectFrom(Comment.table).filter(Comment.table.c.post_id.eq(c.id)).scalarSubquery(), { deferred: true }),
          labels: columnProperty(select(count()).selectFrom(postTags).filter(postTags.c.postId.eq(c.id)).scalarSubquery(), { deferred: true }),
        }))
        .with((c) => ({
          odd: hybrid(c.twice.plus(1)),
          buzz: hybrid(c.replies.times(10).plus(c.labels)),
          label: hybrid({ get: (self) => `entry ${self.id}` }),
          bonus: hybrid(c.score, { set: (self, value) => void (self.score = Number(self.score) + Number(value)) }),
          above: hybridMethod((least) => c.score.gt(untyped(least))),
          blank: hybrid(c.score.isNull()),
          mixed: hybrid(Writer.c.id.times(100).plus(c.score), { join: c.writer }),
        })) {}
      const entry = await session.getOne(Entry, 1);
      """

  Scenario: A hybrid follows an assigned column through a column property, and loads the subqueries that it needs
    Then `await entry.$load("buzz")` is `43`
    When I run `entry.score = 7`
    Then `entry.odd` is `15`
    When I run `entry.score = untyped(Entry.c.score.plus(1))`
    Then `entry.blank` fails with InvalidRequestError saying "Entry.blank cannot be computed in memory"

  Scenario: A hybrid with a join reads both rows, in SQL and on an object
    Then `await session.query(Entry.c.mixed).filter(Entry.c.id.in([1, 4, 7])).orderBy(Entry.c.id).all()` is `[[105], [null], [209]]`
    And `await entry.$load("mixed")` is `105`
    And `await session.query(Entry.c.mixed).join(Entry.c.writer).filter(Entry.c.id.eq(7)).all()` is `[[209]]`
    And `new Registry().model("odd", { id }).with(() => ({ odd: hybrid(untyped(Writer.table)) })).c.odd` fails with ArgumentError saying "hybrid()"

  Scenario: A hybrid's setter sees the columns of the same call, and a method loads the columns that it may read
    When I run `entry.$set({ bonus: 1, score: 10 })`
    Then `entry.score` is `11`
    When I run `session.expire(entry)`
    Then `untyped(await entry.$load("above"))(4)` is `true`
    And `Object.keys(Entry.c.label).includes("node")` is `false`
