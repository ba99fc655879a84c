Feature: A relationship that is given what it already shows

  To give a relationship a member that it shows is no change while the rows are sure to agree. Where the member has been
  given elsewhere since, by any means, it is a change, and the last assignment stands.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const box_id = t.integer().nullable().references("boxes.id");
      const orderBy = (c) => c.id;
      class Box extends registry.model("boxes", {
        id,
        code: t.integer().nullable().unique(),
        toys: () => hasMany(Toy, { inverse: "box", orderBy }),
        pins: () => hasMany(Pin, { orderBy }),
        lid: () => hasOne(Lid, { inverse: "box" }),
        tags: () => hasMany(Tag, { through: links, inverse: "boxes", orderBy }),
        notes: () => hasMany(Note, { inverse: "box", orderBy }),
        unread: () => hasMany(Tag, { through: marks, lazy: "noload" }),
      }) {}
      class Toy extends registry.model("toys", { id, box_id, box: () => belongsTo(Box, { nullable: true }) }) {}
      class Pin extends registry.model("pins", { id, box_id }) {}
      class Lid extends registry.model("lids", { id, box_id, box: () => belongsTo(Box, { nullable: true }) }) {}
      class Tag extends registry.model("tags", { id, boxes: () => hasMany(Box, { orderBy }) }) {}
      class Note extends registry.model("notes", {
        id,
        code: t.integer().nullable(),
        box: () => belongsTo(Box, { nullable: true, join: (note, box) => note.code.eq(box.code) }),
      }) {}
      const pair = { box_id: id.references("boxes.id"), tag_id: id.references("tags.id") };
      const [links, marks] = [registry.table("links", pair), registry.table("marks", pair)];
      const ids = (list) => list.map(({ id }) => id);
      const stored = async (table) => (await session.query(table).orderBy(...table.primaryKey).all()).map((row) => row.join(":")).join(" ");
      """
    And table "boxes" holds:
      | id | code |
      | 1  | 10   |
      | 2  | 20   |
      | 3  | 30   |
    And table "toys" holds:
      | id | box_id |
      | 1  | 1      |
      | 2  | 1      |
    And table "pins" holds:
      | id | box_id |
      | 1  | 1      |
    And table "lids" holds:
      | id | box_id |
      | 1  | 1      |
    And table "tags" holds:
      | id |
      | 1  |
    And table "links" holds:
      | box_id | tag_id |
      | 1      | 1      |
    And table "marks" holds:
      | box_id | tag_id |
      | 1      | 1      |
    And table "notes" holds:
      | id | code |
      | 1  | 10   |
    And I run:
      """js
      const [one, two, three] = await session.query(Box).orderBy(Box.c.id).load({ toys: true, pins: true, lid: true, tags: true, notes: true }).all();
      const [[toy, ball], [pin], [tag], [note], lid] = [one.toys, one.pins, one.tags, one.notes, one.lid ?? new Lid({ id: 0 })];
      const heard = untyped([]);
      for (const event of untyped(["append", "remove"])) Box.on(event, (box, key, each) => void heard.push([event, box.id, key, each.id].join(" ")));
      """
    And writes to "boxes, toys, pins, lids, links, marks, notes" are expected

  Scenario: Where all is current, it is no change, and nothing is asked or written
    Given I run `await toy.$load("box"), await lid.$load("box"), await tag.$load("boxes")`
    When I run:
      """js
      one.toys.push(toy, ball);
      one.$add("pins", pin);
      one.$add("tags", tag);
      one.$set({ toys: [toy, ball], pins: [pin], tags: [tag], lid });
      toy.box = lid.box = one;
      tag.boxes = [one];
      """
    Then `[[one, toy, ball, pin, lid, tag].filter((each) => inspect(each).modified), heard]` is `[[], []]`
    When I run `session.flush()`
    Then no SQL was sent

  Scenario Outline: The last assignment stands, after <what>
    When I run `<change>`
    Then `await stored(<table>)` is `"<rows>"`

    Examples:
      | what                                             | change                                                                                            | table      | rows    |
      | another list with no inverse took the member     | two.pins.push(pin), one.pins.push(pin), two.pins.push(pin), one.pins = [pin]                      | Pin.table  | 1:1     |
      | the other side's list was replaced               | tag.boxes = [two], one.tags.push(tag)                                                             | links      | 1:1 2:1 |
      | the other side's list was replaced, and kept it  | tag.boxes = [one, two], one.tags = [tag]                                                          | links      | 1:1 2:1 |
      | a key was assigned by hand                       | await toy.$load("box"), toy.box_id = ball.box_id = 2, one.toys = [toy, ball]                      | Toy.table  | 1:1 2:1 |
      | a partner's key was assigned by hand             | await lid.$load("box"), lid.box_id = 2, lid.box = one                                             | Lid.table  | 1:1     |
      | a partner's key was assigned and flushed         | await lid.$load("box"), lid.box_id = 2, await session.flush(), one.lid = lid                      | Lid.table  | 1:1     |
      | a key was set to null and committed              | toy.box_id = ball.box_id = null, await session.commit(), one.toys.push(toy), one.toys.pop()       | Toy.table  | 1:1 2:  |
      | a key was assigned, and then its list gave it up | await toy.$load("box"), toy.box_id = 2, await session.flush(), two.$remove("toys", toy)           | Toy.table  | 1: 2:1  |
      | a list that is never loaded was given a link     | one.unread.push(tag), two.unread.push(tag), await session.flush(), two.$remove("unread", tag)     | marks      | 1:1     |

  Scenario: A stale list drops a member that has gone elsewhere without touching it, and still frees its own
    Given I run `toy.box_id = 2, await toy.$load("box"), await session.commit(), await session.refresh(toy), await toy.$load("box")`
    When I run `one.toys.length = 0`
    Then `[toy.box, inspect(toy).modified, ball.box]` is `[two, false, null]`
    And `await stored(Toy.table)` is `"1:2 2:"`

  Scenario: A list that does not hold an object leaves its reference alone
    Given I run `await toy.$load("box"), session.expire(two, ["toys", "notes"]), session.expire(three)`
    When I run `two.$remove("toys", toy, ball), two.$remove("notes", note)`
    Then `[toy.box, ball.box, [toy, ball, note].filter((each) => inspect(each).modified)]` is `[one, one, []]`
    When I run `three.$remove("notes", note)`
    Then `[await stored(Toy.table), await stored(Note.table)]` is `["1:1 2:1", "1:10"]`

  Scenario: A member that is related by another key than the primary one leaves the list that has it
    When I run `note.box = two`
    Then `[one, two, three].map(({ notes }) => ids(notes))` is `[[], [1], []]`
    When I run `await session.flush(), session.expire(note, ["box"]), note.box = three`
    Then `[one, two, three].map(({ notes }) => ids(notes))` is `[[], [], [1]]`
    And `heard` is `["remove 1 notes 1", "append 2 notes 1", "remove 2 notes 1", "append 3 notes 1"]`
    And `await stored(Note.table)` is `"1:30"`

  Scenario: Expiry takes back a move that was made on the member, and not one that was made on the list
    Given I run `await toy.$load("box")`
    And lists is `() => [one, two].map(({ toys }) => ids(toys))`
    When I run `toy.box = two, ball.box = null, session.expire(toy), session.expire(ball, ["box"])`
    Then `lists()` is `[[1, 2], []]`
    When I run `toy.box = two, toy.box = one, heard.length = 0, session.expire(toy)`
    Then `[lists()[1], heard]` is `[[], []]`
    When I run `toy.box = note.box = lid.box = two, session.expire(toy), session.expire(note), session.expire(lid)`
    Then `[lists()[1], one.notes, two.notes, one.lid, two.lid]` is `[[], [note], [], lid, null]`
    When I run `two.toys.push(ball), session.expire(ball, ["box"])`
    Then `lists()` is `[[1], [2]]`
    When I run `one.lid = null, session.expire(one, ["lid"]), session.expire(lid), await session.flush()`
    Then `[await stored(Toy.table), await stored(Note.table)]` is `["1:1 2:2", "1:10"]`

  Scenario: A long list knows its members through swaps, and hears of each once
    Given toys is `Array.from({ length: 20 }, (_, i) => new Toy({ id: i + 10 }))`
    And I run `two.toys = toys, two.toys.push(toys[0]), heard.length = 0`
    When I run `[two.toys[0], two.toys[19]] = [two.toys[19], two.toys[0]]`
    Then `[two.toys.length, toys[0].box, toys[19].box, heard]` is `[20, two, two, ["remove 2 toys 10", "append 2 toys 10"]]`
    When I run `two.toys.push(toys[19], toys[0]), toys[19].box = null, toys[19].box = two`
    Then `ids(two.toys.slice(-3))` is `[28, 10, 29]`
    And `ids(two.toys.splice(untyped("-2"), 1.9))` is `[10]`
    And `[two.toys.splice(1, -1), two.toys.splice(99, 1), two.toys.splice(untyped("x"), untyped("y")), untyped(two.toys).splice()]` is `[[], [], [], []]`
    And `ids(two.toys.splice(-99, 1, toy, ball))` is `[11]`

  Scenario: A copy keeps what it was given before it lost its row, and a new object what it was given at all
    Given I run `await toy.$load("box"), await ball.$load("box")`
    When I run:
      """js
      const fresh = new Pin({ id: 2 });
      toy.box = two;
      two.pins.push(fresh);
      makeTransient(fresh);
      session.add(fresh);
      session.expunge(ball);
      makeTransient(ball);
      ball.$set({ id: 3, box: three });
      session.add(ball);
      """
    Then `[await stored(Toy.table), await stored(Pin.table)]` is `["1:2 2:1 3:3", "1:1 2:2"]`

  Scenario Outline: A partner that is given to the owner which it shows is written, after <what>
    Given I run `await lid.$load("box"), <change>`
    When I run `one.lid = lid`
    Then `await stored(Lid.table)` is `"1:1"`

    Examples:
      | what                        | change                                                                     |
      | its key was assigned        | lid.box_id = 2                                                             |
      | its key was changed unseen  | lid.box_id = 2, await session.flush(), session.expire(lid, ["box_id"])     |
      | its key alone was read anew | lid.box_id = 2, await session.commit(), await lid.$load("box_id")          |

  Scenario: A member that leaves a list which is not loaded has its reference cleared, whatever is loaded of the two
    Given I run `session.expire(one, ["toys"]), session.expire(toy), await note.$load("box"), session.expire(one, ["code", "notes"])`
    When I run `one.$remove("toys", toy), one.$remove("notes", note)`
    Then `[toy.box, note.box]` is `[null, null]`
    When I run `await ball.$load("box"), ball.box_id = 2, await session.flush(), session.expire(two, ["toys"]), two.$remove("toys", ball)`
    Then `[ball.box, await stored(Toy.table)]` is `[null, "1: 2:"]`

  Scenario: A reference that is loaded while it has a change keeps the change, and a filtered list takes a link that it hid
    Given I run `await one.$load({ tags: { $where: (c) => c.id.gt(5) } })`
    When I run `one.tags.push(tag), toy.box = two, await session.noAutoflush(() => session.query(Toy).load({ box: true }).all())`
    Then `[toy.box, await stored(links), await stored(Toy.table)]` is `[two, "1:1", "1:2 2:1"]`

  Scenario: The history of a stale list counts only the members that are not known to have left it
    Given I run `toy.box_id = 2, await session.commit()`
    And deleted is `() => ids(inspect(one).history("toys").deleted)`
    When I run `one.toys.length = 0`
    Then `deleted()` is `[2]`
    When I run `one.toys.push(toy), one.toys.pop()`
    Then `deleted()` is `[2, 1]`

  Scenario: A link that is gone already can be removed from a stale list, and one that never was can be removed and added
    Given I run `session.commit()`
    And another connection runs "DELETE FROM links"
    When I run `session.expire(two, ["tags"]), one.tags.pop(), two.$remove("tags", tag), two.$add("tags", tag), two.$add("tags", tag)`
    Then `await stored(links)` is `"2:1"`
    And `inspect(session.add(new Box({ id: 4 }))).stale` is `false`

  Scenario: A copy's list and reference let go of nothing that is its original's
    Given I run `await ball.$load("box")`
    When I run `makeTransient(ball), ball.id = 3, ball.box = two`
    Then `heard` is `["append 2 toys 3"]`
    When I run `await session.flush(), await toy.$load("box"), makeTransient(one), one.toys.shift()`
    Then `inspect(toy).modified` is `false`

  Scenario: An expired partner that moves leaves the owner which still shows it
    Given I run `await lid.$load("box"), await session.commit(), session.expire(lid)`
    When I run `lid.box = two, await session.noAutoflush(() => lid.$load("box_id"))`
    Then `[one.lid, two.lid, await stored(Lid.table)]` is `[null, lid, "1:2"]`
