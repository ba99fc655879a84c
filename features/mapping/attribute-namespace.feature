Feature: A model's class, and its `c`
  The first class to be used, of those that extend a model, is its mapped class. Its `c` is a read-only object of its
  attributes, which refuses a mistyped name and lets through those that tools ask of any object.

  Background:
    Given I run:
      """js
      const own = new Registry();
      const id = t.integer().primaryKey();
      class Page extends own.model("pages", { id, href: t.text() }).with((c) => ({ above: hybridMethod((n = 0) => c.id.gt(Number(n))) })) {}
      class Note extends own.model("notes", { id }) {}
      """

  Scenario: c lists its attributes, and answers the probes of tools with undefined
    Then `["then", "toJSON", "constructor", "inspect", "href", "nodeType", "$$typeof", Symbol.iterator].map((key) => untyped(Note.c)[key])` is `Array(8).fill(undefined)`
    And `String(select(Page.c.href))` matches `/pages.*href/`
    And `untyped(Note.c).title` fails with UnknownAttributeError saying "title"
    And `["id" in Note.c, "href" in Note.c, Symbol.iterator in Note.c, Object.hasOwn(Note.c, "href")]` is `[true, false, false, false]`
    And `Object.getOwnPropertyDescriptor(Note.c, "id").get() === Note.c.id` is `true`
    And `untyped(Note.c).id = 1` fails with TypeError
    And `untyped(aliased(Note).of(Note))[Symbol.iterator]` is `undefined`
    And `query(Page).filterBy(untyped({ above: 1 }))` fails with ArgumentError saying "filterBy() cannot compare Page.above"
    And `update(Note).set(untyped([[Page.c.id, 1]]))` fails with UnknownAttributeError saying "an attribute of Note"
    And `update(Note).set(untyped([[Note.c.id.plus(1), 1]]))` fails with UnknownAttributeError saying "an attribute of Note"
    And `String(update(Note).set(untyped([[Note.table.c.id, 1]])))` matches `/SET .?id/`

  Scenario: A model has one mapped class
    Given I run:
      """js
      const Base = own.model("things", { id });
      class One extends Base {}
      class Two extends Base {}
      class Deeper extends One {}
      own.add(One);
      """
    Then `own.add(Two)` fails with MappingError saying "Two and One extend the same model"
    And `own.add(Deeper)` fails with MappingError saying "Deeper extends One, which is already mapped"
    And `query(Base).columnDescriptions[0].entity === One` is `true`
    And `session.get(untyped(class Loose {}), 1)` fails with UnmappedError saying "the class Loose, which is not mapped"
    And `session.get(untyped("Note"), 1)` fails with UnmappedError saying "given a string"

  Scenario: Classes whose names a minifier has shortened may share a name
    Given named is `(name = "", table = "") => own.add({ [name]: class extends own.model(table, { id }) {} }[name])`
    When I run `named("ab", "a"); named("ab", "b"); named("", "c"); named("", "d");`
    And I run `named("abc", "e"); named("abc", "f");`
    Then a warning says "a class called abc"

  Scenario: A comparator serves the comparisons that follow from its own, and leaves the others to the expression
    Given these models:
      """js
      class Dial extends registry.model("dials", { id, n: t.integer().nullable() }).with((c) => ({
        size: hybrid(c.n, { comparator: { eq: (other) => func.abs(c.n).eq(other) } }),
        reach: hybrid(c.n, { comparator: { ge: (other) => func.abs(c.n).ge(other), le: (other) => func.abs(c.n).le(other) } }),
        gap: hybrid(c.n, { comparator: { ne: (other) => func.abs(c.n).ne(other), lt: (other) => func.abs(c.n).lt(other), gt: (other) => func.abs(c.n).gt(other) } }),
        wrong: hybrid(c.n, { comparator: { eq: () => untyped(true) } }),
      })) {}
      """
    And table "dials" holds:
      | id | n    |
      | 1  | -2   |
      | 2  | 2    |
      | 3  | 5    |
      | 4  | null |
    And where is `(criterion = untyped(null)) => session.query(Dial).filter(criterion).orderBy(Dial.c.id).all().then((all) => all.map((dial) => dial.id))`
    And c is `Dial.c`
    Then `await Promise.all([c.size.eq(null), c.size.ne(null), c.size.ne(2), c.size.lt(2)].map(where))` is `[[4], [1, 2, 3], [3], [1]]`
    And `await Promise.all([c.size.in(new Set([2])), c.size.notIn(new Set([2])), c.size.in([]), c.size.in([2, 5])].map(where))` is `[[1, 2], [3], [], [1, 2, 3]]`
    And `await Promise.all([c.size.in(select(literal(2))), c.size.notIn(select(literal(2)))].map(where))` is `[[2], [1, 3]]`
    And `await Promise.all([c.reach.between(1, 3), c.reach.between(-3, -1), c.reach.ne(2), c.reach.in([2]), c.reach.notIn([2])].map(where))` is `[[1, 2], [], [1, 3], [2], [1, 3]]`
    And `await Promise.all([c.gap.ne(2), c.gap.lt(2), c.gap.gt(1), c.gap.eq(2)].map(where))` is `[[3], [], [1, 2, 3], [2]]`
    And `c.wrong.eq(1)` fails with ArgumentError saying "A comparator"
