Feature: Hybrids that reach another table

  A thing shows the name of its kind. In SQL that is a subquery or a join; on an object a getter reads the
  relationship.

  Background:
    Given these models:
      """js
      class Kind extends registry.model("kinds", { id: t.integer().primaryKey(), name: t.varchar(20) }) {}

      /** @param {string} name */
      const idOfKind = (name) => select(Kind.c.id).filter(Kind.c.name.eq(name)).scalarSubquery();

      class Thing extends registry
        .model("things", {
          id: t.integer().primaryKey(),
          kindId: t.integer().named("kind_id").nullable().references("kinds.id"),
          kind: () => belongsTo(Kind, { nullable: true }),
        })
        .with((c) => {
          const name = select(Kind.c.name).filter(Kind.c.id.eq(c.kindId));
          return {
            kindName: hybrid(name.scalarSubquery(), {
              get: (thing) => thing.kind?.name ?? null,
              set: (thing, value) => thing.$set({ kindId: idOfKind(String(value)) }),
            }),
            byKey: hybrid(name.scalarSubquery(), { comparator: { eq: (other) => c.kindId.eq(idOfKind(String(other))) } }),
            correlatedName: hybrid(name.correlateExcept(Kind).scalarSubquery()),
            bareName: hybrid(Kind.c.name),
            joinedName: hybrid(Kind.c.name, { join: c.kind }),
          };
        }) {}
      """
    And table "kinds" holds:
      | id | name |
      | 1  | Sq   |
      | 2  | Ci   |
    And table "things" holds:
      | id | kind_id |
      | 1  | 1       |
      | 2  | 2       |

  Rule: A subquery needs no join

    @HYB-24
    Scenario: A query filters and orders by a hybrid that is a subquery
      Then `await session.query(Thing).filter(Thing.c.kindName.eq("Sq")).count()` is `1`
      And `await session.query(Thing).filterBy({ kindName: "Sq" }).count()` is `1`
      When I run `await session.query(Thing).options(joinedLoad(Thing.c.kind)).orderBy(Thing.c.kindName).all()`
      Then the result matches `[{ kindName: "Ci" }, { kindName: "Sq" }]`

    Scenario: A subquery hybrid that is selected alone, or through an alias, still gives a row for each object
      Given Other is `aliased(Thing)`
      Then `await session.query(Thing.c.kindName).all()` matches `[{ kindName: "Sq" }, { kindName: "Ci" }]` in any order
      And `await session.query(Other).filter(Other.c.kindName.eq("Ci")).all()` matches `[{ id: 2 }]`

    @HYB-23
    Scenario: A comparator can test the foreign key, while ordering uses the name
      When I run `await session.query(Thing).filter(Thing.c.byKey.eq("Sq")).all()`
      Then the result matches `[{ id: 1 }]`
      And the SQL contains "WHERE things.kind_id = (SELECT kinds.id FROM kinds WHERE kinds.name = ?)"
      When I run `await session.query(Thing).orderBy(Thing.c.byKey).all()`
      Then the result matches `[{ id: 2 }, { id: 1 }]`
      And the SQL contains "ORDER BY (SELECT kinds.name"

    @HYB-25
    Scenario: Joining the table of a hybrid's subquery leaves that subquery nothing to read from
      When I run `await session.query(Thing).join(Thing.c.kind).filter(Thing.c.kindName.eq("Sq")).all()`
      Then it fails with CompileError saying "correlat"
      And no SQL was sent

    @HYB-26
    Scenario: correlateExcept keeps a joined table inside a hybrid's subquery
      When I run `await session.query(Thing).join(Thing.c.kind).filter(Thing.c.correlatedName.eq("Sq")).all()`
      Then the result matches `[{ id: 1 }]`

    @HYB-27
    Scenario: A setter can assign a subquery, which goes into the INSERT
      Given thing is `new Thing({ id: 3, kindName: "Sq" })`
      When I run:
        """js
        session.add(thing);
        await session.flush();
        """
      Then the INSERT contains "(SELECT kinds.id FROM kinds WHERE kinds.name = ?)"
      And `thing.kindId` is `1`
      And the writes were:
        | INSERT | things |

  Rule: A column of the other table needs a join

    @HYB-28
    Scenario: No join is added by guesswork for a hybrid over another table's column
      When I run `await session.query(Thing.c.id, Thing.c.bareName).all()`
      Then `result.length` is `4`
      And a warning says "cartesian product"
      When I run `await session.query(Thing.c.id, Thing.c.bareName).join(Thing.c.kind).all()`
      Then the result is `[[1, "Sq"], [2, "Ci"]]` in any order

    @HYB-31
    Scenario: A hybrid's option join names the relationship that reaches the other table
      Given table "things" also holds:
        | id | kind_id |
        | 3  | null    |
      When I run `await session.query(Thing.c.id, Thing.c.joinedName).orderBy(Thing.c.id).all()`
      Then the result is `[[1, "Sq"], [2, "Ci"], [3, null]]`

    Scenario: A hybrid with a join also serves filters, aliases and objects
      Given Other is `aliased(Thing)`
      When I run `await session.query(Thing).filter(Thing.c.joinedName.eq("Ci")).one()`
      Then `await result.$load("joinedName")` is `"Ci"`
      And `await session.query(Other).orderBy(Other.c.joinedName).all()` matches `[{ id: 2 }, { id: 1 }]`
      And `await session.query(Thing.c.id, Thing.c.joinedName).join(Thing.c.kind).count()` is `2`

    Scenario: A hybrid's join cannot be a relationship that holds many
      When I run:
        """js
        registry
          .model("shelves", { id: t.integer().primaryKey(), things: () => hasMany(Thing) })
          .with((c) => ({ thingId: hybrid(Thing.c.id, { join: c.things }) }));
        """
      Then it fails with MappingError saying "holds one object"

  Rule: A hybrid over one that only the database can compute reads that from the object

    Scenario: A hybrid reads what only the database can compute from a getter, or from a loaded column property
      Given these models:
        """js
        class Shelf extends registry
          .model("shelves", { id: t.integer().primaryKey(), text: t.text() })
          .with((c) => ({
            things: columnProperty(select(count()).selectFrom(Thing).filter(Thing.c.kindId.eq(c.id)).scalarSubquery()),
            tidy: hybrid(func.ltrim(c.text).as(t.text()), { get: (shelf) => shelf.text.trimStart() }),
          }))
          .with((c) => ({ caption: hybrid(c.tidy.concat(": ", c.things)) })) {}
        """
      And table "shelves" holds:
        | id | text       |
        | 1  | `"  left"` |
      Then `(await session.getOne(Shelf, 1)).caption` is `"left: 1"`
      And `await session.query(Shelf.c.caption).scalar()` is `"left: 1"`
