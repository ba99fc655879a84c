Feature: Declaring models

  A registry and its models take the options that are documented, and honour each. A declaration that cannot work is
  refused, at once or at the model's first use, by an error that names the attribute or the option and says what to write.

  Background:
    Given I run:
      """js
      const id = t.integer().primaryKey();
      const fresh = (settings = {}) => untyped(new Registry(settings));
      const model = (fields = {}, options = {}, settings = {}) => fresh(settings).model("things", { id, ...fields }, options);
      const family = (fields = {}, options = {}, settings = {}) =>
        model({ kind: t.varchar(9), ...fields }, { discriminator: "kind", identity: "thing", ...options }, settings);
      const names = (list) => list.map((each) => each.name);
      const keys = (Model) => Object.keys(inspect(Model).allOrmDescriptors);
      const from = (Model) => String(select(Model)).replace(/["`]/g, "").replace(/\s+/g, " ").replace(/.* FROM /, "");
      """

  Scenario: A registry checks its options
    Then `fresh({ name: "x" })` fails with ArgumentError saying "A registry has no option "name". Its options are: hotReload, naming, columnKey, column, catalog, relationships."
    And `fresh({ relationships: "lax" })` fails with ArgumentError saying "relationships must be one of: "loose", "strict"."
    And `fresh({ naming: "camelCase" })` fails with ArgumentError saying "naming must be one of: "snake_case"."
    And `fresh({ hotReload: 1 })` fails with ArgumentError saying "hotReload must be one of: true, false."
    And `fresh({ columnKey: "key" })` fails with ArgumentError saying "columnKey must be one of: "name", "attribute"."
    And `fresh({ column: {} })` fails with ArgumentError saying "column is a function"
    And `model({}, {}, { column: () => "id" })` fails with MappingError saying "A hook for the column "id""
    And `fresh().table("links", [])` fails with ArgumentError saying "Table "links" needs its columns"
    And `fresh().table("links", { a: 1 })` fails with ArgumentError
    And `fresh().add(model())` fails with MappingError saying "things belongs to another registry"

  Scenario: A registry names columns, and lists them under their names or their attributes' keys
    Given fields is `{ userID2Name: t.text(), httpURLPath: t.text(), own: t.text().named("Own") }`
    And listed is `(settings) => Object.keys(model(fields, {}, settings).table.c)`
    Then `listed({})` is `["id", "userID2Name", "httpURLPath", "Own"]`
    And `listed({ naming: "snake_case" })` is `["id", "user_id2_name", "http_url_path", "Own"]`
    And `listed({ naming: "snake_case", columnKey: "name" })` is `["id", "user_id2_name", "http_url_path", "Own"]`
    And `listed({ naming: "snake_case", columnKey: "attribute" })` is `["id", "userID2Name", "httpURLPath", "own"]`
    And `listed({ naming: (key) => key.toUpperCase() })` is `["ID", "USERID2NAME", "HTTPURLPATH", "Own"]`
    And `names(fresh({ naming: "snake_case" }).table("links", { aB: t.text(), cD: t.text().named("CD") }).columns)` is `["a_b", "CD"]`

  Scenario: A registry finds a class by its name or its table's, and forgets them all when it is disposed of
    Given I run:
      """js
      const own = fresh();
      const left = own.table("lefts", { a: id });
      const Joined = own.map(left.join(own.table("rights", { b: id }), sql`1 = 1`));
      class Thing extends own.model("things", { id }, { schema: "far" }) {}
      class Other extends own.model("others", { id }) {}
      own.add(Thing, Other);
      """
    Then `[own.get("Thing"), own.get("far.things"), own.get("others")]` is `[Thing, Thing, Other]`
    And `Joined.name` is `"Join"`
    And `own.get("things")` fails with UNMAPPED saying "no class called "things". It has: ...Thing, Other"
    And `own.model("others", { id })` fails with ArgumentError saying "others"
    And `(own.dispose(), own.mappers)` is `[]`
    And `own.get("Thing")` fails with UnmappedError saying "It has: none"

  Scenario: A model checks its options
    Then `model({}, { table: "x" })` fails with ArgumentError saying "model() has no option "table". Its options are: schema, constraints, discriminator, identity, primaryKey, constructOnLoad, comment"
    And `model({}, { constructOnLoad: "yes" })` fails with ArgumentError saying "constructOnLoad must be one of: true, false."
    And `model({}, { constraints: unique(["id"]) })` fails with MappingError saying "constraints is an array"
    And `model({}, { constraints: [unique(["id"]), null] })` fails with MappingError saying "constraints is an array"
    And `model({}, { constraints: () => ["id"] })` fails with MappingError saying "constraints is an array"
    And `model({}, { primaryKey: "id" })` fails with MappingError saying "primaryKey is an array"
    And `model({}, { primaryKey: ["id", 1] })` fails with MappingError saying "primaryKey is an array"
    And `model({}, { primaryKey: [] })` fails with NO_PRIMARY_KEY saying "for "things""
    And `model({ one: columnProperty(literal(1)) }, { primaryKey: ["id", "one"] })` fails with NoPrimaryKeyError
    And `model({}, { discriminator: "kind" })` fails with UnknownAttributeError saying "things has no attribute "kind". It has: id."
    And `new (model({}, { discriminator: () => undefined, identity: 1 }))()` fails with ArgumentError saying "discriminator"
    And `model({}, { comment: "All things", schema: "far" }).table` matches `{ definition: { comment: "All things" }, fullName: "far.things" }`

  Scenario: Each field is a column, an attribute's description, or a function that gives a description
    Then `fresh().model("things", [])` fails with MAPPING saying "The fields of things must be an object, not an array"
    And `model({ a: 1 })` fails with MappingError saying "things.a is declared as a number. Use a type such as t.integer()"
    And `keys(model({ a: () => t.text() }))` fails with MappingError saying "things.a is declared as ... A column is declared directly"
    And `model({ a: Map })` fails with ArgumentError saying "things.a takes a relationship such as () => belongsTo(Model), not the class Map"
    And `model({ $a: t.text() })` fails with MappingError saying "things.$a starts with "$""
    And `keys(model({ a$: t.text() }))` is `["id", "a$"]`
    And `model().with({})` fails with MappingError saying "with() takes a function of the earlier attributes: (c)"
    And `model().with(Map)` fails with ArgumentError saying "with() takes ... not the class Map"
    And `model().with(() => ({ id: t.text() }))` fails with MappingError saying "things has two attributes called "id""
    And `model().with((c) => ({ id: hybrid(c.id) }))` fails with MappingError saying "things has two attributes called "id""
    And `keys(model({ a: () => { throw new RangeError("mine"); } }))` fails with RangeError saying "mine"
    And `keys(model({ a: () => { throw new ReferenceError("Later"); } }))` fails with MappingError saying "things.a refers to something that is not defined yet"
    And `error.cause.message` is `"Later"`
    And `keys(model().with((c) => ({ a: () => hybrid(c.a) })))` fails with MappingError saying "things.a is defined in terms of itself"
    And `keys(class Thing extends model({ name: t.text() }) { name() {} })` fails with MappingError saying "Thing.name is both an attribute and a member"
    And `keys(class Thing extends model({ constructor: t.text() }) {})` is `["id", "constructor"]`

  Scenario: A constructor and a model's listeners check their arguments
    Given Thing is `model({ name: t.text() })`
    Then `new Thing([])` fails with ArgumentError saying "things takes an object of values, not an array"
    And `new Thing({}, { add: true })` fails with ArgumentError saying "The constructor of things has no option "add". Its options are: session."
    And `new Thing({}, { session: {} })` fails with ArgumentError saying "takes a session, or null"
    And `[{}, { session: undefined }, { session: null }].map((options) => untyped(inspect(new Thing({}, options))).status)` is `["transient", "transient", "transient"]`
    And `({ ...new Thing({ id: 1, name: undefined }) })` is `{ id: 1 }`
    And `({ ...new Thing(Object.assign(Object.create(Object.assign(Object.create(null), { name: "inherited" })), { id: 1 })) })` is `{ id: 1 }`
    And `Thing.on("load", () => {}, { once: true })` fails with ArgumentError saying "on() has no option "once". Its options are: propagate."
    And `Thing.on("load", () => {}, { propagate: 1 })` fails with ArgumentError saying "propagate must be one of: true, false."
    And `Thing.validates("name", "trim")` fails with ArgumentError saying "validates() takes"
    And `Thing.validates("nmae", () => {})` fails with UnknownAttributeError saying "nmae"

  Scenario: A subclass checks its options
    Then `family().subclass()` fails with ArgumentError saying "subclass() takes an object of options"
    And `family().subclass({ comment: "x" })` fails with ArgumentError saying "subclass() has no option "comment". Its options are: table, schema, identity, concrete, inheritCondition, constructOnLoad, constraints."
    And `family().subclass({ table: "subs", comment: "x" }).table.definition.comment` is `"x"`
    And `family().subclass({ concrete: true })` fails with MappingError saying "needs a table of its own"
    And `family().subclass({ table: "subs", concrete: 1 })` fails with ArgumentError saying "concrete must be one of: true, false."
    And `family().subclass({ table: "subs", concrete: true, inheritCondition: () => literal(true) })` fails with MappingError saying "no concrete"
    And `family().subclass({ table: "subs", inheritCondition: literal(true) })` fails with MappingError saying "inheritCondition is a function"
    And `family().subclass({ table: "subs", inheritCondition: () => true })` fails with ArgumentError saying "inheritCondition"
    And `family().subclass({ schema: "far" })` fails with MappingError saying "its parent's schema"
    And `family({}, { schema: "far" }).subclass({ schema: "far", identity: "sub" }).table.fullName` is `"far.things"`
    And `family({}, { schema: "far" }).subclass({ table: "subs" }).table.fullName` is `"far.subs"`
    And `family().subclass({ table: "subs", schema: "near" }).table.fullName` is `"near.subs"`
    And `family().subclass({ identity: "thing" })` fails with MappingError saying "things already has the identity "thing""
    And `model().subclass({ identity: "sub" })` fails with MappingError saying "things has no discriminator"
    And `[{ table: "subs", identity: 1 }, { identity: 1 }, {}].map((options) => family().subclass(options).name)` is `["subs", "1", "things"]`
    And `((Base) => [Base.subclass({}), Base.subclass({})].length)(family())` is `2`
    And `[{ identity: "a" }, { table: "a" }, { table: "a", concrete: true }].map((options) => inspect(family().subclass(options)).inheritance)` is `["single", "joined", "concrete"]`

  Scenario: Classes of one table share a column that they declare alike, and it is nullable
    Given I run:
      """js
      const Base = family();
      const First = Base.subclass({ identity: "a", constraints: (c) => [unique([c.kind, c.size], { name: "one_size" })] }, { size: t.integer(), pin: t.text().hidden() });
      const Second = Base.subclass({ identity: "b" }, { size: t.integer(), pin: t.text().hidden() });
      """
    Then `Base.table.columns.map(({ name, nullable }) => [name, nullable])` is `[["id", false], ["kind", false], ["size", true], ["pin", true]]`
    And `Base.subclass({ identity: "c" }, { size: t.text() })` fails with ArgumentError saying "size"
    And `Base.subclass({ identity: "d" }, { pin: t.text() })` fails with MappingError saying "d.pin shares a column with another class"
    And `Base.subclass({ identity: "e" }, { kind: t.varchar(9) })` fails with MappingError saying "e has two attributes called "kind""
    And `keys(Second.subclass({ table: "copies", concrete: true }, { own: t.text() }))` is `["id", "kind", "size", "pin", "own"]`

  Scenario: A joined subclass needs one foreign key to its parent's table, or a condition
    Given I run:
      """js
      const key = id.references("things.id");
      const joined = (fields, options = {}) => family({ code: t.integer() }).subclass({ table: "subs", ...options }, fields);
      """
    Then `from(joined({}))` is `"things JOIN subs ON things.id = subs.id"`
    And `joined({}).table.foreignKeys.map(({ options }) => options.onDelete)` is `["cascade"]`
    And `from(joined({ own: key, later: t.integer().references("later.id"), next: t.integer().references("subs.own") }))` is `"things JOIN subs ON things.id = subs.own"`
    And `joined({ own: id })` fails with NoForeignKeysError saying "Table "subs" has 0 foreign keys"
    And `joined({ own: key, other: t.integer().references("things.id") })` fails with AmbiguousForeignKeysError saying "has 2 foreign keys"
    And `from(joined({ own: id }, { inheritCondition: (own, parent) => own.own.eq(parent.code) }))` is `"things JOIN subs ON subs.own = things.code"`
    And `keys(joined({ code: t.integer().hidden() }))` fails with MappingError saying "subs.code is hidden in one of its tables"
    And `keys(family({ v: t.integer().version() }).subclass({ table: "subs" }, { w: t.integer().version() }))` is `["id", "kind", "v", "w"]`

  Scenario: A concrete subclass takes its parent's columns, and leaves the relationships
    Given I run:
      """js
      const own = fresh();
      const Part = own.model("parts", { id, thing: t.integer().references("things.id") });
      const Base = own
        .model("things", { id, name: t.text(), parts: () => hasMany(Part) }, { identity: "thing" })
        .with((c) => ({ loud: () => hybrid(func.upper(c.name)) }));
      const Copy = Base.subclass({ table: "copies", concrete: true }, { name: t.varchar(3) });
      """
    Then `keys(Copy)` is `["id", "loud", "name"]`
    And `new Copy({ name: "ab" }).loud` is `"AB"`
    And `new Copy({ parts: [] })` fails with UnknownAttributeError saying "It has: id, loud, name."
    And `polymorphicUnion(Base)` fails with MappingError saying "copies needs an identity"
    And `polymorphicUnion(Part)` fails with MappingError saying "polymorphicUnion() ... parts is not one"
    And `((Mixed) => (Mixed.subclass({ table: "a", concrete: true, identity: "a" }), Mixed.subclass({ identity: "b" }), polymorphicUnion(Mixed)))(family())` fails with MappingError saying "all concrete"

  Scenario: Computed attributes check their options
    Given c is `model({ x: t.integer() }).c`
    And call is `untyped({ hybrid, hybridMethod, synonym, composite, columnProperty, queryExpression })`
    Then `call.hybrid(c.x, { getter: 1 })` fails with ArgumentError saying "hybrid() has no option "getter". Its options are: get, set, delete, update, comparator, join, description."
    And `call.hybrid(c.x, { comparator: { equals: 1 } })` fails with ArgumentError saying "A comparator has no option "equals""
    And `call.hybrid(c.x, { get: 1 })` fails with MappingError saying "The option get of hybrid()"
    And `call.hybrid(c.x, { set: 1 })` fails with MappingError saying "The option set of hybrid()"
    And `call.hybrid(c.x, { delete: 1 })` fails with MappingError saying "The option delete of hybrid()"
    And `call.hybrid(c.x, { update: 1 })` fails with MappingError saying "The option update of hybrid()"
    And `model({ a: call.hybrid(c.x.desc()) })` fails with ArgumentError saying "hybrid()"
    And `call.hybrid({})` fails with MappingError saying "needs an expression"
    And `call.hybrid()` fails with MappingError saying "needs an expression"
    And `call.hybridMethod(c.x)` fails with MappingError saying "hybridMethod() takes a function"
    And `call.hybridMethod(() => c.x, { set: 1 })` fails with ArgumentError saying "hybridMethod() has no option "set". Its options are: get."
    And `call.synonym(c.x.plus(1))` fails with MappingError saying "synonym() takes an attribute"
    And `call.composite(Map, [c.x], { mutable: true })` fails with ArgumentError saying "composite() has no option "mutable". Its options are: values, track."
    And `call.composite(Map, [c.x], { values: ["x"] })` fails with ArgumentError saying "values of composite() is a function"
    And `call.composite(Map, c.x)` fails with ArgumentError saying "composite() takes a class"
    And `call.composite(Map, [])` fails with ArgumentError saying "composite() takes a class"
    And `call.composite(Map, [c.x, c.x.plus(1)])` fails with ArgumentError saying "composite() takes a class"
    And `call.composite("Point", [c.x])` fails with ArgumentError saying "composite() takes a class"
    And `call.columnProperty(c.x, { group: "a" })` fails with ArgumentError saying "columnProperty() has no option "group". Its options are: deferred, followParams."
    And `call.columnProperty(undefined)` fails with ArgumentError saying "columnProperty()"
    And `call.columnProperty(c.x, { followParams: 1 })` fails with ArgumentError saying "followParams must be one of: true, false."
    And `call.columnProperty(c.x, { deferred: 1 })` fails with ArgumentError saying "deferred must be one of: true, false."
    And `["big", true, false].map((deferred) => inspect(model({ a: columnProperty(literal(1), { deferred }) })).columnAttrs.a.deferred)` is `[{ group: "big" }, { group: undefined }, undefined]`
    And `call.queryExpression("integer")` fails with ArgumentError saying "queryExpression()"

  Scenario: map() checks its options, and finds the key of a table, a join or a subquery
    Given I run:
      """js
      const tables = fresh();
      const lefts = tables.table("lefts", { a: id, name: t.text() });
      const rights = tables.table("rights", { b: id, note: t.text() });
      const thirds = tables.table("thirds", { c: id });
      const map = (selectable, options) => fresh().map(selectable, options);
      const keyOf = (selectable, options) => names(inspect(map(selectable, options)).primaryKey);
      const both = lefts.join(rights, lefts.c.a.eq(rights.c.b));
      const shown = select(lefts.c.a, lefts.c.name, lefts.c.a.plus(1).label("next")).subquery("shown");
      """
    Then `map(lefts, { table: 1 })` fails with ArgumentError saying "map() has no option "table". Its options are: properties, primaryKey, allowPartialPks, constructOnLoad, discriminator, identity."
    And `map(undefined)` fails with ArgumentError saying "map()"
    And `map(lefts, { properties: { b: rights.c.b } })` fails with MappingError saying "lefts.b is no column of the mapped selectable"
    And `map(lefts, { properties: { name: lefts.c.a, other: queryExpression(t.text()) } })` fails with MappingError saying "Two attributes of lefts would be called "name""
    And `map(lefts, { properties: { name: queryExpression(t.text()), other: queryExpression(t.text()) } })` fails with MappingError saying "would be called "name""
    And `map(lefts, { discriminator: "kind" })` fails with UnknownAttributeError saying "kind"
    And `keyOf(both)` is `["a"]`
    And `keyOf(rights.join(lefts, lefts.c.a.eq(rights.c.b)))` is `["b"]`
    And `keyOf(both.join(thirds, thirds.c.c.eq(lefts.c.a)))` is `["a"]`
    And `keyOf(thirds.join(both, thirds.c.c.eq(lefts.c.a)))` is `["c"]`
    And `keyOf(both.join(thirds, thirds.c.c.gt(lefts.c.a)))` is `["a", "c"]`
    And `keyOf(lefts.join(rights, and(lefts.c.a.plus(1).eq(rights.c.b), lefts.c.a.eq(rights.c.b.plus(1)), rights.c.b.in([1]))))` is `["a", "b"]`
    And `keyOf(lefts.join(rights, lefts.c.name.eq(rights.c.b.as(t.text()))))` is `["a", "b"]`
    And `keyOf(lefts, { primaryKey: ["name", lefts.c.a] })` is `["name", "a"]`
    And `untyped(inspect(map(shown))).primaryKey.map(({ property }) => property.key)` is `["a"]`
    And `map(select(lefts.c.name).subquery("bare"))` fails with NoPrimaryKeyError saying "for "bare""
    And `map(both).table` fails with MappingError saying "Join is mapped to a join or a subquery. Use inspect(Join).selectable"
    And `map(both).with(() => ({ more: t.text() }))` fails with MappingError saying "Join has no table of its own to add the column "more""
    And `[inspect(map(lefts)).selectable === lefts, untyped(inspect(map(shown))).selectable.name, inspect(map(both)).selectable.constructor === both.constructor]` is `[true, "shown", true]`
    And `keyOf(thirds.join(map(lefts), thirds.c.c.eq(lefts.c.a)))` is `["c"]`
    And `Object.keys(untyped(insertSchema(map(shown)))["~standard"].jsonSchema.input({ target: "draft-07" }).properties)` is `[]`
    And `update(map(shown)).set({ name: "x" })` fails with AlkahestError

  Scenario: With hotReload, only the model of the same table and schema, or of the same identity, is replaced
    Given I run:
      """js
      const hot = fresh({ hotReload: true });
      hot.map(select(hot.table("lefts", { a: id })).subquery("shown"));
      hot.model("things", { id }, { schema: "far" });
      const Base = hot.model("things", { id, kind: t.text() }, { discriminator: "kind" });
      Base.subclass({}, { first: t.text() });
      Base.subclass({}, { second: t.text() });
      const A = Base.subclass({ identity: "a" }, { a: t.text(), common: t.text() });
      A.subclass({ identity: "aa" }, { aa: t.text() });
      A.subclass({ identity: "deep", table: "deeps" }).subclass({ identity: "deeper" }, { deeper: t.text() });
      Base.subclass({ identity: "b" }, { b: t.text(), common: t.text() });
      const listed = () => hot.mappers.map(({ identity, localTable }) => identity ?? localTable?.fullName ?? "shown");
      """
    Then `listed()` is `["shown", "far.things", "things", "things", "things", "a", "aa", "deep", "deeper", "b"]`
    And `Base.subclass({ identity: "c" }, { lost: t.text(), wrong: 1 })` fails with MappingError
    When I run `Base.subclass({ identity: "a" }, { again: t.text() })`
    Then `listed()` is `["shown", "far.things", "things", "things", "things", "b", "a"]`
    And `names(Base.table.columns)` is `["id", "kind", "first", "second", "common", "b", "again"]`
    And `hot.catalog.tables.map(({ fullName }) => fullName)` is `["lefts", "far.things", "things"]`
    When I run `Base.subclass({ table: "subs" }), Base.subclass({ table: "subs" }), hot.model("things", { id }, { schema: "far" })`
    Then `listed()` is `["shown", "things", "things", "things", "b", "a", "subs", "far.things"]`

  Scenario: The errors of the ORM have stable codes
    Given codeOf is `(Class) => new Class("x").code`
    Then `[MappingError, NoPrimaryKeyError, UnmappedError, InvalidCursorError].map(codeOf)` is `["MAPPING", "NO_PRIMARY_KEY", "UNMAPPED", "INVALID_CURSOR"]`
    And `[NotLoadedError, DetachedInstanceError, ObjectDeletedError, IndexError].map(codeOf)` is `["NOT_LOADED", "DETACHED_INSTANCE", "OBJECT_DELETED", "INDEX"]`
    And `[StaleDataError, FlushError, CircularDependencyError, NoScopeError].map(codeOf)` is `["STALE_DATA", "FLUSH", "CIRCULAR_DEPENDENCY", "NO_SCOPE"]`
