Feature: Declaring tables, constraints and objects

  A table, a constraint or another object of a catalog is checked where it is declared, and the error names what was
  wrong. What was declared can be read back from the table and its catalog.

  Background:
    Given the "printing" tables
    And table is `(options = {}) => new Catalog().table("a", { id, n: t.integer().named("num"), s: t.text() }, untyped(options))`
    And add is `(object) => new Catalog().add(object)`
    And names is `(all) => all.map(({ name }) => name)`

  Scenario: A table needs a name, and columns that differ in name and in key
    Then `catalog.table("", { id })` fails with ArgumentError saying "A table's name must be"
    And `table({ schema: "" })` fails with ArgumentError saying "A schema's name must be"
    And `catalog.table("a", untyped("id"))` fails with ArgumentError saying "Table "a" needs its columns"
    And `catalog.table("a", { id: untyped(1) })` fails with ArgumentError saying "A column of "a" must be a type such as t.integer(), not a number"
    And `catalog.table("a", [id])` fails with ArgumentError saying "A column of "a" has no SQL name"
    And `catalog.table("a", [id.keyed("k")])` fails with ArgumentError saying "A column of "a" has no SQL name"
    And `table().addColumn(t.text().named("other").keyed("n"))` fails with ArgumentError saying "Table "a" already has a column with the name "other" or the key "n""
    And `table().addColumn(t.text().named("num").keyed("other"))` fails with ArgumentError saying "the name "num" or the key "other""
    And `catalog.table("a", { id: id.nullable() })` fails with ArgumentError saying "a.id is a primary key, so it cannot be nullable()"
    And `table().column("x")` fails with NoSuchColumnError saying "Table "a" has no column "x". It has: id, n, s."
    And `table().column(table().c.id)` fails with NoSuchColumnError saying "Table "a" has no such column."
    And `table().column(func.now())` fails with NoSuchColumnError saying "has no such column"
    And `((a) => [a.column("n"), a.column("num"), a.column(a.alias().c.n)].map(({ key }) => key))(table())` is `["n", "n", "n"]`
    And `catalog.table("a", { id }, untyped(null))` fails with ArgumentError saying "catalog.table() takes an object of options"
    And `table({ x: 1 })` fails with ArgumentError saying "catalog.table() has no option "x". Its options are: schema, constraints, comment, options, partitionBy, partitionOf, inherits, view, materialized, virtual, dependsOn."

  Scenario: The options of a table are checked, and those that exclude each other are refused together
    Then `table({ comment: 1 })` fails with ArgumentError saying "A comment must be a string"
    And `table({ view: "SELECT 1", materialized: 1 })` fails with ArgumentError saying "materialized must be one of"
    And `table({ materialized: true })` fails with ArgumentError saying "Only a view takes the options materialized and dependsOn"
    And `table({ dependsOn: ["b"] })` fails with ArgumentError saying "Only a view takes"
    And `table({ view: " " })` fails with ArgumentError saying "The option view takes SQL"
    And `table({ view: [] })` fails with ArgumentError saying "The option view takes SQL"
    And `table({ view: ["SELECT 1", 2] })` fails with ArgumentError saying "The option view takes SQL"
    And `table({ view: { sqlite: null } })` fails with ArgumentError saying "The option view takes SQL"
    And `table({ view: { sqlite: "SELECT 1", mysql: 2 } })` fails with ArgumentError saying "The option view takes SQL"
    And `table({ virtual: 1 })` fails with ArgumentError saying "The option virtual takes SQL"
    And `table({ partitionBy: 1 })` fails with ArgumentError saying "The option partitionBy takes SQL"
    And `table({ inherits: "b" })` fails with ArgumentError saying "The option inherits takes an array of names"
    And `table({ view: "SELECT 1", dependsOn: [""] })` fails with ArgumentError saying "A name in dependsOn must be"
    And `table({ partitionOf: "b" })` fails with ArgumentError saying "The option partitionOf takes"
    And `table({ partitionOf: { table: "b" } })` fails with ArgumentError saying "The option partitionOf takes"
    And `table({ partitionOf: { bound: "DEFAULT" } })` fails with ArgumentError saying "The option partitionOf takes"
    And `table({ partitionOf: { table: "b", bound: "DEFAULT", x: 1 } })` fails with ArgumentError saying "The option partitionOf takes"
    And `table({ view: "SELECT 1", virtual: "fts5(s)" })` fails with ArgumentError saying "cannot have both view and virtual."
    And `table({ partitionOf: { table: "b", bound: "DEFAULT" }, inherits: ["b"] })` fails with ArgumentError saying "both partitionOf and inherits."
    And `table({ view: "SELECT 1", partitionBy: "HASH (id)" })` fails with ArgumentError saying "both view and partitionBy."
    And `table({ virtual: "fts5(s)", partitionBy: "HASH (id)" })` fails with ArgumentError saying "both virtual and partitionBy."
    And `table({ options: "strict" })` fails with ArgumentError saying "The option options is given by database"
    And `table({ options: { mysql: {}, strict: true } })` fails with ArgumentError saying "The option options is given by database"
    And `table({ options: { mysql: { engine: [] } } })` fails with ArgumentError saying ""engine" in options.mysql must be a plain name"
    And `table({ options: { mysql: { "a b": 1 } } })` fails with ArgumentError saying ""a b" in options.mysql must be a plain name"
    And `table({ options: { mysql: { "1a": 1 } } })` fails with ArgumentError saying ""1a" in options.mysql must be a plain name"
    And `table({ options: { postgresql: { "toast.fill_it": 1, a: "x", b: true } }, comment: undefined }).definition` is `{ options: { postgresql: { "toast.fill_it": 1, a: "x", b: true } } }`
    And `((a) => [a.definition, a.definition.dependsOn].map(Object.isFrozen))(table({ view: "SELECT 1", dependsOn: ["b"] }))` is `[true, true]`

  Scenario: Keys and checks take columns, and only their own options
    Given c is `table().c`
    Then `primaryKey([])` fails with ArgumentError saying "primaryKey() takes an array of columns"
    And `unique(untyped("n"))` fails with ArgumentError saying "unique() takes an array of columns"
    And `primaryKey(["n"], untyped({ x: 1 }))` fails with ArgumentError saying "primaryKey() has no option "x". Its options are: name, deferrable, include, clause."
    And `unique(["n"], untyped({ x: 1 }))` fails with ArgumentError saying "unique() has no option "x". Its options are: name, deferrable, include, nullsNotDistinct, clause."
    And `unique(["n"], { deferrable: untyped(true) })` fails with ArgumentError saying "deferrable must be one of: "immediate", "deferred"."
    And `unique(["n"], { nullsNotDistinct: untyped(1) })` fails with ArgumentError saying "nullsNotDistinct must be one of"
    And `unique(["n"], { clause: untyped("x") })` fails with ArgumentError saying "A clause is given by database"
    And `unique(["n"], { include: [] })` fails with ArgumentError saying "The option include takes an array of columns"
    And `unique([c.id, c.n.plus(1).desc()])` fails with ArgumentError saying "unique() takes only columns"
    And `primaryKey([c.n.asc().nullsLast()])` fails with ArgumentError saying "primaryKey() takes only columns"
    And `check(c.n.gt(0), untyped({ x: 1 }))` fails with ArgumentError saying "check() has no option "x". Its options are: name, notValid, column, clause."
    And `check(c.n.gt(0), { notValid: true })` fails with ArgumentError saying "notValid needs a name"
    And `check(c.n.gt(0), { clause: untyped("x") })` fails with ArgumentError saying "A clause is given by database"
    And `check(untyped(true))` fails with ArgumentError saying "check()"
    And `foreignKey([], "b", [])` fails with ArgumentError saying "foreignKey() takes an array of columns"
    And `foreignKey(["n"], untyped(1), ["id"])` fails with ArgumentError saying "the name of the referenced table"
    And `foreignKey(["n"], "b", untyped("id"))` fails with ArgumentError saying "the name of the referenced table"
    And `foreignKey(["n"], "b", ["id"], untyped({ x: 1 }))` fails with ArgumentError saying "foreignKey() has no option "x""
    And `table({ constraints: [foreignKey(["n"], "b", ["x", "y"])] })` fails with ArgumentError saying "A foreign key of "a" must name as many target columns"
    And `table({ constraints: [undefined] })` fails with ArgumentError saying "A constraint of "a" must come from unique()"
    And `table({ constraints: (c) => [unique([c.n.desc(), "s"]), unique(["s"]), unique([{ on: "s", prefix: 2 }, "n"])] }).uniqueConstraints.map(({ parts }) => parts?.map(({ descending, prefix }) => [descending, prefix]))` is:
      """js
      [[[true, undefined], [false, undefined]], undefined, [[false, 2], [false, undefined]]]
      """

  Scenario: Indexes and exclusion constraints take parts with options, and only their own options
    Then `index([])` fails with ArgumentError saying "index() takes an array of columns"
    And `index(["n"], untyped({ x: 1 }))` fails with ArgumentError saying "index() has no option "x". Its options are: name, where, using, with, include, comment, clause, unique, nullsNotDistinct."
    And `index([untyped({ on: "n", x: 1 })])` fails with ArgumentError saying "A part of index() has no option "x". Its options are: on, operatorClass, prefix, collate."
    And `index([untyped({ prefix: 1 })])` fails with ArgumentError saying "A part of index() needs its column"
    And `index([{ on: "s", prefix: { mysql: 0 } }])` fails with ArgumentError saying "A prefix must be a whole number, 1 or more"
    And `index([{ on: "s", operatorClass: "" }])` fails with ArgumentError saying "An operator class must be"
    And `index([{ on: "s", collate: "" }])` fails with ArgumentError saying "A collation must be"
    And `index(["n"], { comment: untyped(1) })` fails with ArgumentError saying "A comment must be"
    And `index(["n"], { include: [] })` fails with ArgumentError saying "The option include takes"
    And `index(["n"], { with: untyped("m = 1") })` fails with ArgumentError saying "The option with takes an object of settings, not a string"
    And `index(["n"], { using: untyped(1) })` fails with ArgumentError saying "The option using takes the name of a method"
    And `index(["n"], { using: { mysql: "hash", postgresql: "a b" } })` fails with ArgumentError saying "The option using takes the name of a method"
    And `index(["n"], { nullsNotDistinct: true })` fails with ArgumentError saying "Only a unique index takes nullsNotDistinct"
    And `index(["n"], { where: untyped(true) })` fails with ArgumentError saying "The where option of index()"
    And `table().addIndex(index(["n"], { unique: untyped("yes") })).unique` is `false`
    And a warning says "The option unique takes true or false"
    And `exclude([["n", "="]], untyped({ unique: true }))` fails with ArgumentError saying "exclude() has no option "unique". Its options are: name, where, using, with, include, comment, clause, deferrable."
    And `exclude([])` fails with ArgumentError saying "exclude() takes an array of columns"
    And `exclude(untyped("n"))` fails with ArgumentError saying "exclude() takes pairs"
    And `exclude([["n", "="], untyped("n=")])` fails with ArgumentError saying "exclude() takes pairs"
    And `exclude([["n", "x="]])` fails with ArgumentError saying "exclude() takes pairs"
    And `exclude([["n", "=x"]])` fails with ArgumentError saying "exclude() takes pairs"
    And `table().addIndex(unique(["n"]))` fails with ArgumentError saying "addIndex() takes what index([…]) gives"
    And `table().addIndex(untyped(undefined))` fails with ArgumentError saying "addIndex() takes"
    And `table({ constraints: [index(["n"]), index(["num"])] })` fails with ArgumentError saying "Table "a" already has an index "ix_a_num""
    And `names(table({ constraints: (c) => [exclude([["n", "ext.&&"], ["s", "="]]), index([c.n.plus(c.id).plus(c.n)])] }).indexes)` is `["ex_a_num_s", "ix_a_num_id"]`

  Scenario: A naming convention is told the table, the columns and the referenced table of whatever has no name
    When I run:
      """js
      const rule = (kind) => ({ table, columns, referencedTable }) => [kind, table, ...columns, referencedTable ?? "end"].join("_");
      const named = new Catalog({ namingConvention: Object.fromEntries(["primaryKey", "foreignKey", "unique", "check", "index"].map((kind) => [kind, rule(kind)])) });
      const a = named.table("a", { id: t.integer(), n: t.integer().named("num").unique().index().references("s.b.id") }, { constraints: (c) => [primaryKey([c.id]), check(c.n.gt(c.id))] });
      const b = named.table("b", { id: t.integer() }, { constraints: (c) => [primaryKey([c.id], { name: "own" }), check(c.id.gt(0), { name: "mine" })] });
      """
    Then `[a.primaryKeyName, a.foreignKeys[0].options.name, ...names([...a.uniqueConstraints, ...a.checkConstraints, ...a.indexes])]` is:
      """js
      ["primaryKey_a_id_end", "foreignKey_a_num_b", "unique_a_num_end", "check_a_num_id_end", "index_a_num_end"]
      """
    And `[b.primaryKeyName, b.checkConstraints[0].name, table().primaryKeyName]` is `["own", "mine", undefined]`
    And `names(a.columnsRead(a.checkConstraints[0].condition))` is `["num", "id"]`
    And `new Catalog({ namingConvention: { unique: undefined } }).tables` is `[]`
    And `new Catalog(untyped({ x: 1 }))` fails with ArgumentError saying "A catalog has no option "x". Its options are: namingConvention."
    And `new Catalog({ namingConvention: untyped({ x: 1 }) })` fails with ArgumentError saying "namingConvention has no option "x""
    And `new Catalog({ namingConvention: { unique: untyped("uq") } })` fails with ArgumentError saying "namingConvention.unique must be a function"
    And `new Catalog({ namingConvention: { index: () => "" } }).table("a", { id: id.index() })` fails with ArgumentError saying "The name from namingConvention.index must be"
    And `names(new Catalog().table("c", { x: t.integer().named("y"), y: t.integer().named("x") }, { constraints: (c) => [index([c.x])] }).indexes[0].columns)` is `["y"]`

  Scenario: An object takes the properties of its kind, and no others
    When I run:
      """js
      const taken = async (kind) => (await caught(() => add({ kind, name: "o", x: 1 }))).message.match(/kind, name, schema, (.*)comment, dependsOn, keep\./)[1];
      const each = async (...kinds) => [...new Set(await Promise.all(kinds.map(taken)))];
      """
    Then `await each("schema", "extension")` is `[""]`
    And `await each("collation", "textSearchDictionary", "textSearchConfiguration", "domain", "type", "virtualTable", "statistics", "event")` is `["sql, "]`
    And `await each("function", "aggregate", "procedure")` is `["sql, arguments, "]`
    And `await each("view", "materializedView")` is `["sql, options, "]`
    And `await each("trigger", "rule", "policy")` is `["table, sql, "]`
    And `await each("enum", "sequence", "statement")` is `["values, ", "options, ", "table, sql, undo, "]`
    And `add("trigger")` fails with ArgumentError saying "catalog.add() takes an object"
    And `add({ name: "o" })` fails with ArgumentError saying "An object's kind must be one of"
    And `add({ kind: "schema" })` fails with ArgumentError saying "An object's name must be"
    And `add({ kind: "extension", name: "o", schema: "" })` fails with ArgumentError saying "A schema's name must be"
    And `add({ kind: "schema", name: "o", comment: 1 })` fails with ArgumentError saying "A comment must be"
    And `add({ kind: "schema", name: "o", keep: 1 })` fails with ArgumentError saying "keep must be one of"
    And `add({ kind: "schema", name: "o", dependsOn: "a" })` fails with ArgumentError saying "dependsOn takes an array"
    And `add({ kind: "textSearchDictionary", name: "o" })` fails with ArgumentError saying "The text search dictionary "o", as its sql, takes SQL"
    And `add({ kind: "statement", name: "o", table: "a", sql: "x", undo: 1 })` fails with ArgumentError saying "The statement "o", as its undo, takes SQL"
    And `add({ kind: "trigger", name: "o", sql: "x" })` fails with ArgumentError saying "The trigger "o" is on a table, whose name must be"
    And `add({ kind: "function", name: "o", sql: "x", arguments: ["int"] })` fails with ArgumentError saying "arguments is SQL"
    And `add({ kind: "sequence", name: "o", options: { x: 1 } })` fails with ArgumentError saying "The sequence "o" has no option "x""
    And `add({ kind: "view", name: "o", sql: "x", options: { x: 1 } })` fails with ArgumentError saying "The option options is given by database"
    And `add({ kind: "enum", name: "o" })` fails with ArgumentError saying "The enum "o" needs its values"
    And `add({ kind: "enum", name: "o", values: ["a", 1] })` fails with ArgumentError saying "The enum "o" needs its values"
    And `(await caught(() => add({ kind: "materializedView", name: "o" }))).message` matches `/^The materialized view "o"/`

  Scenario: A catalog holds one table or object of each name, and lists what its columns call for
    When I run:
      """js
      const m = new Catalog();
      const mood = t.enum(["a", "b"], { native: "mood", schema: "s" });
      const a = m.table("a", { id: id.generated(new Sequence("q", { schema: "s", start: 2 })), one: mood, many: t.array(mood), v: t.vector(2) });
      m.table("v", { id }, { view: "SELECT 1", comment: "c", dependsOn: ["a"] });
      const twice = (one, other) => ((all) => [all.add(one), all.add(other)].length)(new Catalog());
      const routine = { kind: "function", name: "f", schema: "s", sql: "x", arguments: "int" };
      const trigger = { kind: "trigger", name: "g", schema: "s", sql: "x", table: "a" };
      """
    Then `m.objects` is:
      """js
      [
        { kind: "sequence", name: "q", schema: "s", options: { start: 2 } },
        { kind: "enum", name: "mood", schema: "s", values: ["a", "b"] },
        { kind: "extension", name: "vector", keep: true },
        { kind: "view", name: "v", comment: "c", dependsOn: ["a"], sql: "SELECT 1" },
      ]
      """
    And `[a.generatedKey.name, table().generatedKey]` is `["id", undefined]`
    And `m.table("a", { id })` fails with ArgumentError saying "Table "a" is already defined in this catalog...hotReload: true"
    And `m.add({ kind: "view", name: "a", sql: "x" })` fails with ArgumentError saying "The view "a" is already defined"
    And `m.add({ kind: "materializedView", name: "a", sql: "x" })` fails with ArgumentError saying "is already defined"
    And `m.add({ kind: "virtualTable", name: "a", sql: "x" })` fails with ArgumentError saying "is already defined"
    And `m.add({ kind: "function", name: "a", sql: "x" }).name` is `"a"`
    And `twice(routine, routine)` fails with ArgumentError saying "The function "s.f(int)" is already defined"
    And `twice(trigger, trigger)` fails with ArgumentError saying "The trigger "g" on "s.a" is already defined"
    And `twice({ kind: "extension", name: "e" }, { kind: "extension", name: "e", schema: "s" })` fails with ArgumentError saying "The extension "e" is already defined"
    And `[twice(routine, { ...routine, arguments: "text" }), twice(trigger, { ...trigger, table: "b" })]` is `[2, 2]`
    And `m.get("x")` fails with NoSuchTableError saying "The catalog has no table "x". It has: a, v."
    And `(m.remove(table()), names(m.tables))` is `["a", "v"]`
    And `(m.table("b", { one: t.enum(["ab"], { native: "mood", schema: "s" }) }), m.objects)` fails with ArgumentError saying "The enum "s.mood" is declared with two lists of values"
    And `(m.remove(a), names(m.tables))` is `["v", "b"]`

  Scenario: A bare name is looked for in the table's own schema first
    When I run:
      """js
      const m = new Catalog();
      for (const schema of [undefined, "s"]) m.table("p", { id: id.unique().index().comment("c").references("q.id"), [schema ?? "plain"]: t.integer() }, { schema });
      m.table("q", { id: t.integer() });
      const of = (name, parent, schema) => m.table(name, {}, { schema, partitionOf: { table: parent, bound: "DEFAULT" } });
      const keys = m.table("keys", { a: id.references("p.id"), b: id.references("p.id", { inDefaultSchema: true }), c: id.references("q.id"), d: id.references("none.id") }, { schema: "s" }).foreignKeys;
      const part = of("one", "p", "s");
      """
    Then `keys.map((key) => key.findTarget()?.fullName)` is `["s.p", "p", "q", undefined]`
    And `keys[3].targetTable` fails with NoSuchTableError saying "none"
    And `[part, of("two", "p", "other"), of("three", "q")].map(({ columns, primaryKey }) => [names(columns), names(primaryKey)])` is `[[["id", "s"], ["id"]], [["id", "plain"], ["id"]], [["id"], []]]`
    And `[part.uniqueConstraints, part.indexes, part.foreignKeys, part.columns[0].settings.comment, m.get("three").primaryKeyConstraint]` is `[[], [], [], undefined, undefined]`
    And `(m.table("pair", { a: t.integer(), b: t.integer() }, { constraints: [primaryKey(["b", "a"])] }), names(of("four", "pair").primaryKey))` is `["b", "a"]`
