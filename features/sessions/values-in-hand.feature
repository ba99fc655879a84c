Feature: Several values that are changed in place

  Each Date or JSON value that was read is compared at the flush with what it was then, however many of them an object
  has handed out. One that was replaced or expired is no longer the object's.

  Background:
    Given these models:
      """js
      const stamp = t.custom(t.timestamp(), { toDatabase: (box) => untyped(box).at, fromDatabase: (at) => ({ at }) });
      class Note extends registry.model("notes", {
        id: t.integer().primaryKey(),
        a: t.json(),
        b: t.json(),
        seen: t.timestamp(),
        boxed: stamp,
        n: t.integer(),
      }) {}
      """
    And table "notes" holds:
      | id | a   | b   | seen                     | boxed                    | n |
      | 1  | [1] | [2] | 1970-01-01T00:00:01.000Z | 1970-01-01T00:00:02.000Z | 0 |
    And note is `untyped(await session.getOne(Note, 1))`
    And history is `(key) => Object.values(untyped(inspect(note)).history(key))`
    And I run `const { a, b, seen, boxed } = note;`

  Scenario: Each value keeps its earlier state for the history and for a rollback
    When I run `a.push(0), b.push(0), seen.setTime(5), boxed.at.setTime(6)`
    Then `["a", "b"].map(history)` is `[[[[1, 0]], [], [[1]]], [[[2, 0]], [], [[2]]]]`
    And `["seen", "boxed"].map(history)` is `[[[new Date(5)], [], [new Date(1000)]], [[{ at: new Date(6) }], [], [{ at: new Date(2000) }]]]`
    When I run `await session.flush(), await session.rollback()`
    Then the writes were:
      | UPDATE | notes | a, b, seen, boxed |
    And `[note.a, note.b, note.seen, note.boxed]` is `[[1], [2], new Date(1000), { at: new Date(2000) }]`
    When I run `a.push(1), b.push(1), session.flush()`
    Then nothing was written

  Scenario: A value that was expired is let go of, and the others are still watched
    When I run `session.expire(note, ["a", "seen"]), a.push(0), seen.setTime(5), b.push(0), note.b, await session.flush()`
    Then the writes were:
      | UPDATE | notes | b |
    When I run `session.expire(note), b.push(0), boxed.at.setTime(5), await session.flush()`
    Then nothing was written
    And `inspect(note)` matches `{ modified: false, unloaded: ["a", "b", "seen", "boxed", "n"] }`

  Scenario: Expiring the first of several changes keeps the later ones, and each keeps its first earlier value
    When I run `note.n = 1, note.a = [3], note.b = [4], session.expire(note, ["n"]), note.a = [5], note.seen = new Date(1000), session.expire(note, ["b"])`
    Then `["a", "b", "n", "seen"].map(history)` is `[[[[5]], [], [[1]]], [[], [], []], [[], [], []], [[], [new Date(1000)], []]]`
    When I run `await session.flush(), await session.rollback()`
    Then the writes were:
      | UPDATE | notes | a |
    And `note.a` is `[1]`

  Scenario: An expression is a change whatever value it replaces
    When I run `note.a = Note.c.b, note.seen = Note.c.seen`
    Then `[history("a")[2], history("seen")[2]]` is `[[[1]], [new Date(1000)]]`
    When I run `session.flush()`
    Then the writes were:
      | UPDATE | notes | a, seen |
    And `[note.a, untyped(inspect(note)).stale]` is `[[2], false]`
