Feature: Declaring types and columns

  A type or a setting of a column is checked where it is written, and the error names what was wrong. Each method gives a
  new description, and keeps what was said before it.

  Background:
    Given the "printing" tables

  Scenario: A size is a whole number within its bounds
    Then `[t.decimal(), t.decimal(5), t.decimal(3, 3), t.decimal(1)].map(({ type }) => [type.precision, type.scale])` is `[[undefined, undefined], [5, 0], [3, 3], [1, 0]]`
    And `t.decimal(3, 4)` fails with ArgumentError saying "scale cannot exceed its precision"
    And `t.decimal(undefined, 2)` fails with ArgumentError saying "A decimal's precision must be a whole number, 1 or more"
    And `t.decimal(3, -1)` fails with ArgumentError saying "A decimal's scale must be a whole number, 0 or more"
    And `t.varchar(0)` fails with ArgumentError saying "A varchar's length must be a whole number, 1 or more"
    And `t.char(0)` fails with ArgumentError saying "A char's length must be"
    And `t.binary(0)` fails with ArgumentError saying "A binary's length must be"
    And `t.vector(0)` fails with ArgumentError saying "A vector's dimensions must be"
    And `[t.vector(), t.vector(2)].map(({ type }) => [type.vector, type.length])` is `[[true, undefined], [true, 2]]`
    And `untyped(t).smallint(5)` fails with ArgumentError saying "t.smallint() ... It has no size or options"
    And `untyped(t).integer(5)` fails with ArgumentError saying "t.integer() ... It has no size or options"
    And `untyped(t).text(5)` fails with ArgumentError saying "t.text() ... It has no size or options"
    And `untyped(t).uuid(4)` fails with ArgumentError saying "t.uuid()"
    And `untyped(t).varchar(5, 1)` fails with ArgumentError saying "t.varchar()"

  Scenario: A time and a timestamp take only the options that they can honour
    Then `t.time(untyped({ zone: 1 }))` fails with ArgumentError saying "t.time() has no option "zone". Its options are: precision."
    And `t.time({ precision: 7 })` fails with ArgumentError saying "precision must be one of: 0, 1, 2, 3, 4, 5, 6."
    And `t.timestamp(untyped({ zone: 1 }))` fails with ArgumentError saying "t.timestamp() has no option "zone". Its options are: timezone, storage, legacy, precision."
    And `t.timestamp({ precision: 7 })` fails with ArgumentError saying "precision must be one of: 0, 1, 2, 3, 4, 5, 6."
    And `t.timestamp({ legacy: untyped("unix") })` fails with ArgumentError saying "legacy must be one of: ..."julianDay""
    And `t.timestamp({ storage: untyped("unix") })` fails with ArgumentError saying "storage must be one of: "text", "epochMilliseconds"."
    And `t.timestamp({ storage: "text", legacy: "iso" })` fails with ArgumentError saying "storage or legacy, not both"
    And `t.timestamp({ storage: "epochMilliseconds", precision: 4 })` fails with ArgumentError saying "stored as epochMilliseconds has a precision of 3 at most"
    And `t.timestamp({ legacy: "julianDay", precision: 4 })` fails with ArgumentError saying "stored as julianDay has a precision of 3 at most"
    And `[t.timestamp({ legacy: "julianDay", precision: 3 }), t.timestamp({ legacy: "iso", precision: 6 })].map(({ type }) => type.precision)` is `[3, 6]`
    And `t.timestamp({ timezone: untyped("UTC") }).type.name` is `"timestamp"`
    And a warning says "AlkahestWarning [SETTING_IGNORED]: The option timezone takes true or false, not a string"

  Scenario: Enums, arrays and custom types are built from parts that fit
    Given conversion is `{ toDatabase: String, fromDatabase: String }`
    Then `t.enum([])` fails with ArgumentError saying "t.enum() takes an array of strings"
    And `t.enum(untyped("ab"))` fails with ArgumentError saying "t.enum() takes an array of strings"
    And `t.enum(["a"], untyped({ name: "e" }))` fails with ArgumentError saying "t.enum() has no option "name". Its options are: native, schema."
    And `t.enum(["a"], { schema: "s" })` fails with ArgumentError saying "Only a native enum has a schema"
    And `t.enum([""])` fails with ArgumentError saying "A member of an enum must be a non-empty string"
    And `t.enum([untyped(1)], { native: "e" })` fails with ArgumentError saying "A member of an enum must be"
    And `t.enum(["a"], { native: "" })` fails with ArgumentError saying "The name of a native enum must be"
    And `t.enum(["a"], { native: "e", schema: "" })` fails with ArgumentError saying "The schema of a native enum must be"
    And `t.enum(["", "a"], { native: "e", schema: "s" }).type` matches `{ name: "enum", values: ["", "a"], enumName: "e", enumSchema: "s" }`
    And `t.array(untyped("text"))` fails with ArgumentError saying "t.array() takes a type"
    And `t.array(t.text().unique())` fails with ArgumentError saying "An array's element has no "unique""
    And `[t.text().optional(), t.text().nullable()].map((element) => t.array(element).type.nullableElements === true)` is `[false, true]`
    And `t.custom(t.text(), untyped(undefined))` fails with ArgumentError saying "{ toDatabase, fromDatabase }"
    And `t.custom(t.text(), untyped({ toDatabase: String }))` fails with ArgumentError saying "{ toDatabase, fromDatabase }"
    And `t.custom(t.text(), untyped({ fromDatabase: String }))` fails with ArgumentError saying "{ toDatabase, fromDatabase }"
    And `t.custom(t.text(), { ...conversion, equals: untyped(true) })` fails with ArgumentError saying "The equals of t.custom() is a function"
    And `t.custom(untyped("text"), conversion)` fails with ArgumentError saying "is stored as a built-in type"
    And `t.custom(t.custom(t.text(), conversion), conversion)` fails with ArgumentError saying "is stored as a built-in type"
    And `t.custom(t.varchar(4), { ...conversion, equals: Object.is }).type` matches `{ name: "varchar", length: 4 }`

  Scenario: A setting is refused on a type that cannot have it, and with an argument that makes no sense
    Then `t.text().generated()` fails with ArgumentError saying "Only an integer column can be generated()"
    And `t.text().unsigned()` fails with ArgumentError saying "Only an integer column can be unsigned()"
    And `t.text().version()` fails with ArgumentError saying "Only an integer column can be a version()"
    And `t.integer().collate("C")` fails with ArgumentError saying "Only a column of text takes collate()"
    And `t.integer().charset("latin1")` fails with ArgumentError saying "Only a column of text takes charset()"
    And `t.text().collate("")` fails with ArgumentError saying "A collation must be"
    And `t.text().collate("C", "")` fails with ArgumentError saying "The database of a collation must be"
    And `t.text().charset("")` fails with ArgumentError saying "A character set must be"
    And `t.text().named("")` fails with ArgumentError saying "A column's name must be"
    And `t.text().keyed("")` fails with ArgumentError saying "A column's key must be"
    And `t.text().native(untyped(1), "mysql")` fails with ArgumentError saying "native() takes the name of a type"
    And `t.text().native("tinytext", "")` fails with ArgumentError saying "The database of a native type must be"
    And `t.text().comment(untyped(undefined))` fails with ArgumentError saying "A comment must be a string"
    And `t.text().comment("a\0")` fails with ArgumentError saying "A comment must be a string without NUL"
    And `t.text().clause(untyped(undefined))` fails with ArgumentError saying "A clause is given by database"
    And `t.text().clause(untyped("INVISIBLE"))` fails with ArgumentError saying "A clause is given by database"
    And `t.text().clause({ mysql: "INVISIBLE", sqlite: " " })` fails with ArgumentError saying "A clause is given by database"
    And `t.text().clause({ mysql: "a\0" })` fails with ArgumentError saying "A clause is given by database"
    And `t.text().default(untyped(undefined))` fails with ArgumentError saying "default() was given undefined"
    And `t.text().onUpdate(untyped(undefined))` fails with ArgumentError saying "onUpdate() was given undefined"
    And `t.text().serverDefault(untyped(undefined))` fails with ArgumentError saying "serverDefault() was given undefined"
    And `t.text().serverOnUpdate(untyped(undefined))` fails with ArgumentError saying "serverOnUpdate() was given undefined"
    And `t.text().computed(untyped(undefined))` fails with ArgumentError saying "computed() was given undefined"
    And `t.text().serverDefault("a", untyped({ x: 1 }))` fails with ArgumentError saying "serverDefault() has no option "x". Its options are: clause."
    And `t.text().serverDefault("a", { clause: untyped(1) })` fails with ArgumentError saying "clause must be one of: true, false."
    And `t.text().serverOnUpdate(func.now(), untyped({ x: 1 }))` fails with ArgumentError saying "serverOnUpdate() has no option "x". Its options are: clause."
    And `t.text().serverOnUpdate(func.now(), { clause: untyped(1) })` fails with ArgumentError saying "clause must be one of"
    And `t.text().computed(func.now(), untyped({ x: 1 }))` fails with ArgumentError saying "computed() has no option "x". Its options are: virtual."
    And `t.text().computed(func.now(), { virtual: untyped(1) })` fails with ArgumentError saying "virtual must be one of"
    And `id.identity(untyped({ x: 1 }))` fails with ArgumentError saying "identity() has no option "x". Its options are: always, start, increment, minValue, maxValue, cache, cycle, sequenceName."
    And `id.identity({ always: untyped(1) })` fails with ArgumentError saying "always must be one of"
    And `id.identity({ start: 1.5 })` fails with ArgumentError saying "start and increment must be whole numbers"
    And `id.identity({ sequenceName: "" })` fails with ArgumentError saying "A sequence's name must be"
    And `id.references(untyped(1))` fails with ArgumentError saying "references() takes a string such as "users.id""
    And `id.references("users")` fails with ArgumentError saying "references() takes a string such as "users.id""
    And `id.references("a.id", untyped({ x: 1 }))` fails with ArgumentError saying "references() has no option "x". Its options are: name, onDelete, onUpdate, deferrable, inDefaultSchema, match, notValid."
    And `id.references("a.id", { onDelete: untyped("x") })` fails with ArgumentError saying "onDelete must be one of: "cascade", "set null", "set default", "restrict", "no action"."
    And `id.references("a.id", { onUpdate: untyped("x") })` fails with ArgumentError saying "onUpdate must be one of"
    And `id.references("a.id", { match: untyped("x") })` fails with ArgumentError saying "match must be one of: "full"."
    And `id.references("a.id", { deferrable: untyped(true) })` fails with ArgumentError saying "deferrable must be one of: "immediate", "deferred"."
    And `id.references("a.id", { notValid: true })` fails with ArgumentError saying "notValid needs a name"
    And `id.references("a.id", { name: "k", notValid: untyped(1) })` fails with ArgumentError saying "notValid must be one of"
    And `id.references("a.id", { inDefaultSchema: untyped("yes") }).settings.references.target` is `"a.id"`
    And a warning says "The option inDefaultSchema takes true or false"

  Scenario: What is said for one database is kept beside what is said for another
    When I run:
      """js
      const column = (spec) => Promise.all(["sqlite", "postgresql", "mysql"].map(async (name) => (await creating(untyped(name), (m) => m.table("a", { n: spec.nullable() })))[0].match(/\( n (.*) \)/)[1]));
      """
    Then `await column(t.text().native("CLOB", "sqlite").native("citext", "postgresql").native("tinytext", "mysql"))` is `["CLOB", "citext", "tinytext"]`
    And `await column(t.text().native("CLOB", "sqlite").native("citext", "postgresql").native("NTEXT", "sqlite"))` is `["NTEXT", "citext", "LONGTEXT"]`
    And `t.text().native("CLOB", "sqlite").native("NTEXT", "sqlite").type` is `t.text().native("NTEXT", "sqlite").type`
    And `t.text().native("a", "sqlite").native("b", "mysql").native("c", "sqlite").type.otherNatives` is `{ mysql: "b" }`
    And `await column(t.text().collate("c1").collate("c2", "mysql"))` is `["TEXT COLLATE c1", "TEXT COLLATE c1", "LONGTEXT COLLATE c2"]`
    And `await column(t.integer().collate("nocase", "sqlite"))` is `["INTEGER COLLATE nocase", "INTEGER", "INTEGER"]`
    And `await column(t.integer().clause({ sqlite: "UNIQUE" }).clause({ mysql: "INVISIBLE" }))` is `["INTEGER UNIQUE", "INTEGER", "INTEGER INVISIBLE"]`
    And `await column(t.array(t.text()).charset("latin1").collate("C"))` is `["JSON_TEXT", "TEXT[] COLLATE C", "JSON"]`
    And `await column(t.integer().serverDefault(1, { clause: false }).serverDefault(2))` is `["INTEGER", "INTEGER", "INTEGER"]`
    And `await column(t.integer().serverDefault(1, { clause: true }))` is `["INTEGER DEFAULT 1", "INTEGER DEFAULT 1", "INTEGER DEFAULT 1"]`
    And `t.timestamp().serverOnUpdate(func.now(), { clause: true }).serverOnUpdate(func.now()).settings.onUpdateClause` is `true`
    And `t.native("citext", "postgresql").collate("C").type.collation` is `{ "*": "C" }`
    And `t.text().optional().hidden().deferred("g").inherited().settings` is `{ optional: true, hidden: true, deferred: { group: "g" }, inherited: true }`

  Scenario: A sequence counts in whole numbers
    Then `new Sequence("")` fails with ArgumentError saying "A sequence's name must be"
    And `new Sequence("s", untyped({ x: 1 }))` fails with ArgumentError saying "A sequence has no option "x". Its options are: start, increment, minValue, maxValue, cache, cycle, schema, type, owned."
    And `new Sequence("s", { increment: 0.5 })` fails with ArgumentError saying "start and increment must be whole numbers"
    And `new Sequence("s", { minValue: 0.5 })` fails with ArgumentError saying "minValue and maxValue must be whole numbers or bigints"
    And `new Sequence("s", { maxValue: untyped("9") })` fails with ArgumentError saying "minValue and maxValue must be"
    And `new Sequence("s", { cache: -1 })` fails with ArgumentError saying "A sequence's cache must be"
    And `new Sequence("s", { cycle: untyped(1) })` fails with ArgumentError saying "cycle must be one of: true, false."
    And `new Sequence("s", { owned: untyped(1) })` fails with ArgumentError saying "owned must be one of: true, false."
    And `new Sequence("s", { type: untyped("int") })` fails with ArgumentError saying "type must be one of: "smallint", "integer", "bigint"."
    And `[new Sequence("s").fullName, new Sequence("s", { schema: "x", maxValue: 2n ** 60n }).fullName]` is `["s", "x.s"]`

  Scenario: Two settings that each give a column its value are warned of by name
    Given one is `(spec) => new Catalog().table("a", { n: spec })`
    When I run `one(t.integer().computed(func.now()).onUpdate(1))`
    Then a warning says "a.n is computed(), so it cannot take the value of onUpdate()"
    When I run `one(t.integer().computed(func.now()).serverDefault(1))`
    Then a warning says "a.n is computed(), so it cannot take the value of serverDefault()"
    When I run `one(t.integer().computed(func.now()).default(1))`
    Then a warning says "a.n is computed(), so it cannot take the value of default()"
    When I run `one(t.integer().generated().serverDefault(1))`
    Then a warning says "a.n is generated(), so it cannot also have a serverDefault()"
    When I run `new Catalog().table("b", { n: t.integer().deferred() }, { constraints: [primaryKey(["n"])] })`
    Then a warning says "b.n is in the primary key, which is always loaded"
    And `[one(t.integer()).c.n.default, one(t.integer().default(1)).c.n.default instanceof Expr]` is `[undefined, true]`
