Feature: Inspecting a model
  A mapper tells what its model is made of: the attributes of each kind, and the column or expression behind each.

  Background:
    Given these models:
      """js
      class Box extends registry
        .model("boxes", { id: t.integer().primaryKey(), x: t.integer(), ks: () => hasMany(Key) })
        .with((c) => ({ d: columnProperty(c.x.times(2)), h: hybrid(c.x.plus(1)), vs: () => associationProxy("ks", Key.c.v) })) {}
      class Key extends registry.model("box_keys", {
        id: t.integer().primaryKey(),
        boxId: t.integer().references("boxes.id"),
        v: t.varchar(9),
      }) {}
      """
    And mapper is `inspect(Box)`

  @MAP-17
  Scenario: A mapper lists its attributes by kind
    Then `Object.keys(mapper.attrs)` is `["id", "x", "d", "ks"]` in any order
    And `Object.keys(mapper.columnAttrs)` is `["id", "x", "d"]`
    And `Object.keys(mapper.relationships)` is `["ks"]`

  @MAP-18
  Scenario: Each value of a mapper has a column or an expression behind it
    Then `mapper.columns` is `{ id: Box.table.c.id, x: Box.table.c.x, d: Box.c.d }`
    And `String(select(mapper.columns.d))` matches `/"boxes"."x" \* \?/`
    And `mapper.primaryKey` is `[Box.table.c.id]`

  @MAP-19
  Scenario: Hybrids and proxies are descriptors, and not mapped attributes
    Then `Object.keys(mapper.allOrmDescriptors)` is `["id", "x", "d", "ks", "h", "vs"]` in any order
    And `["h", "vs"].filter((key) => key in mapper.attrs)` is `[]`

  @MAP-21
  Scenario: A property and its class attribute lead to each other
    Then `mapper.attrs.ks.classAttribute === Box.c.ks` is `true`
    And `Box.c.ks.property === mapper.attrs.ks` is `true`
