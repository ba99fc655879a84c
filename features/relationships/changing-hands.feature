Feature: A member that changes hands several times before a flush

  However often a member moves, and however little is loaded, it ends with the last owner that took it, and every loaded
  list and reference says so at once.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const box_id = t.integer().nullable().references("boxes.id");
      const code = t.integer().nullable();
      const orderBy = (c) => c.id;
      const byCode = (ours, theirs) => ours.code.eq(theirs.code);
      class Box extends registry
        .model("boxes", {
          id,
          code: code.unique(),
          toys: () => hasMany(Toy, { inverse: "box", orderBy }),
          pins: () => hasMany(Pin, { orderBy }),
          parts: () => hasMany(Part, { inverse: "box", cascade: "all, delete-orphan", orderBy }),
          tags: () => hasMany(Tag, { through: links, inverse: "boxes", orderBy }),
          notes: () => hasMany(Note, { inverse: "box", orderBy }),
          seal: () => hasOne(Seal, { inverse: "box" }),
        })
        .with((c) => ({ fault: hybrid(c.id, { set: () => { throw new RangeError("refused"); } }) })) {}
      class Toy extends registry.model("toys", { id, box_id, box: () => belongsTo(Box, { nullable: true }) }) {}
      class Part extends registry.model("parts", { id, box_id, box: () => belongsTo(Box, { nullable: true }) }) {}
      class Pin extends registry.model("pins", { id, box_id }) {}
      class Tag extends registry.model("tags", { id, boxes: () => hasMany(Box, { orderBy }) }) {}
      class Note extends registry.model("notes", { id, code, box: () => belongsTo(Box, { nullable: true, join: byCode }) }) {}
      class Seal extends registry.model("seals", { id, code, box: () => belongsTo(Box, { nullable: true, join: byCode }) }) {}
      const links = registry.table("links", { box_id: id.references("boxes.id"), tag_id: id.references("tags.id") });
      const ids = (list) => list.map(({ id }) => id);
      const stored = async (table) => (await session.query(table).orderBy(...table.primaryKey).all()).map((row) => row.join(":")).join(" ");
      """
    And table "boxes" holds:
      | id | code |
      | 1  | 10   |
      | 2  | 20   |
      | 3  | null |
    And table "toys" holds:
      | id | box_id |
      | 1  | 1      |
    And table "pins" holds:
      | id | box_id |
      | 1  | 1      |
      | 2  | 1      |
    And table "tags" holds:
      | id |
      | 1  |
    And table "links" holds:
      | box_id | tag_id |
      | 1      | 1      |
    And table "seals" holds:
      | id | code |
      | 1  | 10   |
    And I run:
      """js
      const all = async (Model) => untyped(await session.query(Model).orderBy(Model.c.id).all());
      const [[one, two, three], [toy], [pin, tack], [tag], [seal]] = [await all(Box), await all(Toy), await all(Pin), await all(Tag), await all(Seal)];
      """
    And writes to "boxes, toys, parts, pins, links, notes, seals" are expected

  Scenario: With no inverse, each list that takes a member takes it from the one before
    Given I run `await two.$load("pins"), await three.$load("pins")`
    And lists is `() => [two, three].map(({ pins }) => ids(pins))`
    When I run `two.pins.push(pin), one.$remove("pins", pin), three.pins.push(pin)`
    Then `lists()` is `[[], [1]]`
    When I run `two.pins.push(pin)`
    Then `lists()` is `[[1], []]`
    And `three.$set({ pins: [pin], fault: 0 })` fails with RangeError
    And `lists()` is `[[1], []]`
    When I run `three.pins.push(pin)`
    Then `[lists(), await stored(Pin.table)]` is `[[[], [1]], "1:3 2:1"]`

  Scenario: A new orphan that is given another owner by its reference is inserted, and one that is given none is not
    When I run:
      """js
      const [first, second] = [new Box({ id: 4 }), new Box({ id: 5 })];
      const [saved, lost] = [new Part({ id: 1 }), new Part({ id: 2 })];
      first.parts.push(saved);
      first.parts.pop();
      saved.box = second;
      session.add(second);
      one.$add("parts", lost);
      lost.box = null;
      """
    Then `[inspect(saved).status, inspect(lost).status]` is `["pending", "transient"]`
    And `await stored(Part.table)` is `"1:5"`

  Scenario: A list that is loaded after it was assigned, or after its members' other links changed, shows what will be stored
    When I run `one.pins = [tack], tag.$add("boxes", three)`
    And I run `session.noAutoflush(() => one.$load({ pins: { $orderBy: (c) => c.id.desc() }, tags: true }))`
    Then `[one.pins, one.tags]` is `[[tack], [tag]]`
    And `[await stored(Pin.table), await stored(links)]` is `["1: 2:1", "1:1 3:1"]`

  Scenario: A link that an unloaded list was assigned without comes back when the other side is assigned with it
    Given I run `one.$load("tags")`
    When I run `tag.boxes = [two], one.tags = [tag]`
    Then `await stored(links)` is `"1:1 2:1"`

  Scenario: A stale list frees a member whose key is not loaded, and writes a link that it gave up and took again
    Given I run `await one.$load({ toys: true, tags: true }), await session.commit(), session.expire(toy)`
    And another connection runs "DELETE FROM links"
    When I run `one.toys.pop(), one.tags.pop(), one.tags.push(tag)`
    Then `[await stored(Toy.table), await stored(links)]` is `["1:", "1:1"]`

  Scenario: An expired member that two lists show leaves the one that it is not given to
    Given I run `await one.$load("toys"), toy.box_id = 2, await session.flush(), await two.$load("toys"), session.expire(toy)`
    When I run `toy.box = one`
    Then `[one.toys, two.toys, await stored(Toy.table)]` is `[[toy], [], "1:1"]`

  Scenario: A partner that is related by another key than the primary one leaves the owner that shows it
    Given I run `one.$load("seal")`
    When I run `seal.box = two`
    Then `[one.seal, two.seal, await stored(Seal.table)]` is `[null, seal, "1:20"]`

  Scenario: A new object is a member by its foreign key, and never by a null
    Given heard is `untyped([])`
    And I run `Box.on("remove", (box, key) => void heard.push([box.id, key]))`
    When I run:
      """js
      const [loose, held] = [session.add(new Note({ id: 1, code: null })), session.add(new Note({ id: 2, code: 10 }))];
      three.$remove("notes", loose);
      one.$remove("notes", held);
      """
    Then `[heard, await stored(Note.table)]` is `[[[1, "notes"]], "1: 2:"]`

  Scenario: A deleted owner takes no new member, though its list is not loaded
    Given I run `await session.delete(three), await session.flush()`
    Then `three.$add("tags", new Tag({ id: 2 }))` fails with InvalidRequestError saying "This Box has been deleted, so Box.tags"
    And `three.$add("pins", new Pin({ id: 3 }))` fails with InvalidRequestError saying "This Box has been deleted, so Box.pins"

  Scenario: A refresh takes back a changed key, and leaves alone the new members that it cascades to
    Given part is `new Part({ id: 1 })`
    When I run `await one.$load("parts"), one.parts.push(part), part.id = 2, toy.id = 7`
    And I run `session.noAutoflush(async () => (await session.refresh(toy), await session.refresh(one)))`
    Then `[toy.id, untyped(inspect(toy)).modified, part.id, inspect(part).stale]` is `[1, false, 2, false]`

  Scenario: A copy that a refused call had brought in still leaves its original's members alone
    Given I run `await one.$load("toys"), await toy.$load("box"), makeTransient(toy), toy.id = 2`
    And heard is `untyped([])`
    Then `two.$set({ toys: [toy], fault: 0 })` fails with RangeError
    And `[toy.box, untyped(inspect(toy)).status]` is `[one, "transient"]`
    When I run `Box.on("remove", (box) => void heard.push(box.id)), toy.box = two, session.add(toy)`
    Then `[heard, await stored(Toy.table)]` is `[[], "1:1 2:2"]`

  Scenario: A copy that is given to its original's owner is that owner's own, and leaves it like any other member
    Given I run `await toy.$load("box"), makeTransient(toy), toy.id = 2`
    When I run `one.$add("toys", toy), toy.box = two`
    Then `untyped(inspect(one)).history("toys").added` is `[]`
    And `await stored(Toy.table)` is `"1:1 2:2"`

  Scenario: Expiry takes back a reference that has no inverse
    Given I run:
      """js
      const own = new Registry();
      class Crate extends own.model("boxes", { id }) {}
      class Nail extends own.model("pins", { id, box_id, crate: () => belongsTo(Crate) }) {}
      const [nail, crate] = [await session.getOne(Nail, 1), await session.getOne(Crate, 2)];
      """
    When I run `nail.crate = crate, session.expire(nail)`
    Then `[await stored(Pin.table), (await nail.$load("crate")).id]` is `["1:1 2:1", 1]`
