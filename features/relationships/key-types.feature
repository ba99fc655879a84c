Feature: A foreign key of another type than its target

  A flush gives a foreign key its target's value in the key's own type, and refuses one that the type cannot hold. Keys
  of equal value are one key, whatever their scales.

  Background:
    Given these models:
      """js
      class Lot extends registry.model("lots", {
        id: t.decimal(12, 2).primaryKey(),
        parts: () => hasMany(Part, { inverse: "fine", foreignKeys: Part.c.fineId }),
      }) {}
      class Bin extends registry.model("bins", { id: t.decimal(12, 0).primaryKey() }) {}
      class Part extends registry.model("parts", {
        id: t.integer().primaryKey(),
        wholeId: t.integer().nullable(),
        floatId: t.float().nullable(),
        fineId: t.decimal(12, 4).nullable(),
        binId: t.integer().nullable(),
        whole: () => belongsTo(Lot, { foreignKeys: Part.c.wholeId }),
        float: () => belongsTo(Lot, { foreignKeys: Part.c.floatId }),
        fine: () => belongsTo(Lot, { foreignKeys: Part.c.fineId }),
        bin: () => belongsTo(Bin, { foreignKeys: Part.c.binId }),
      }) {}
      """
    And writes to "lots, bins, parts" are expected

  Scenario: A whole number is copied into any numeric column
    Given I run:
      """js
      const [lot, half] = [new Lot({ id: "-120" }), new Lot({ id: "10.5" })];
      session.addAll([new Bin({ id: "100" }), new Bin({ id: "1" })]);
      const part = session.add(new Part({ id: 1, whole: lot, float: lot, fine: half, bin: new Bin({ id: "10" }) }));
      """
    When I run `session.flush()`
    Then `part` matches `{ wholeId: -120, floatId: -120, fineId: /^10\.50*$/, binId: 10 }`
    And `(await session.query(Bin).orderBy(Bin.c.id).all()).map(({ id }) => id)` is `["1", "10", "100"]`
    When I run `session.expire(part, ["fine", "fineId"]), await part.$load("fineId")`
    Then `[part.fineId, part.fine]` is `["10.5000", half]`

  Scenario Outline: The key <key> is refused for an integer column, not rounded
    When I run `session.add(new Part({ id: 1, whole: new Lot({ id: "<key>" }) })), session.flush()`
    Then it fails with InvalidValueError saying "Part.wholeId"

    Examples:
      | key        |
      | 10.50      |
      | 3000000000 |
