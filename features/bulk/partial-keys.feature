Feature: A bulk write reaches an object whose key is null in part

  A table may be mapped by a key of several columns, of which some can be null. Such a row is written, counted and
  followed as any other.

  Background:
    Given these models:
      """js
      const slots = registry.catalog.table("partial_slots", { id: t.integer().primaryKey(), line: t.integer(), place: t.integer().nullable(), n: t.integer() });
      const Slot = untyped(registry.map(slots, { primaryKey: ["line", "place"] }));
      const query = untyped(session.query(Slot)).orderBy(Slot.c.id);
      """
    And table "partial_slots" holds:
      | id | line | place | n |
      | 1  | 1    | null  | 0 |
      | 2  | 2    | null  | 0 |
      | 3  | 2    | 1     | 0 |
    And writes to "partial_slots" are expected
    And all is `await query.all()`

  Scenario: An update or a delete with a limit reaches each such row, and its object
    Then `await query.limit(2).update({ n: 1 })` is `2`
    And `all.map(({ n = 0 }) => n)` is `[1, 1, 0]`
    And `await session.query(Slot).filter(func.abs(Slot.c.id).gt(1)).update(untyped({ n: 2 }))` is `2`
    And `all.map(({ n = 0 }) => n)` is `[1, 2, 2]`
    And `(await session.execute(update(Slot).set(untyped({ n: 3 })).where(Slot.c.id.lt(3)).returning(Slot))).scalars().all()` is `all.slice(0, 2)` in any order
    And `await query.limit(2).delete()` is `2`
    And `all.map((/** @type {any} */ slot) => session.has(slot))` is `[false, false, true]`
