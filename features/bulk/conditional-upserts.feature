Feature: An upsert with a condition

  With where, an upsert changes a stored row only if the condition holds for it and the incoming values. A row that is
  passed over keeps its version, and is not returned. The target may be a partial index.

  Background:
    Given the "stock" models
    And writes to "parts, motors, pages" are expected

  Scenario: An upsert changes and returns only the rows that pass its condition, and loaded objects follow
    Given parts is `await session.query(Part).orderBy(Part.c.id).all()`
    When I run:
      """js
      const raising = insert(Part).onConflictDoUpdate({
        target: ["code"],
        set: (incoming) => ({ held: incoming.held }),
        where: (incoming) => Part.c.held.lt(incoming.held),
      });
      const rows = [{ code: "p", held: 3 }, { code: "n", held: 0 }, { code: "b", held: 30 }];
      return (await session.execute(raising.returning(Part.c.code), rows)).scalars().all();
      """
    Then the result is `["n", "b"]`
    And `parts.map(({ held, version, state }) => [held, version, state])` is `[[10, 1, "new"], [30, 2, "changed"], [10, 1, "new"]]`

  Scenario: An upsert's condition that reads several columns sees them all as they were
    When I run:
      """js
      const { c } = Part.table;
      const statement = insert(Part.table).onConflictDoUpdate({
        target: ["code"],
        set: { held: 0, state: "empty", shelf_id: null },
        where: and(c.held.gt(0), c.state.eq("new"), c.code.ne(param("spared"))),
      });
      const rows = ["p", "b", "m"].map((code) => ({ code, kind: "part" }));
      await engine.execute(statement.values(rows), { spared: "b" });
      await engine.execute(statement.values(rows), { spared: "b" });
      """
    Then table "parts" holds:
      | code | held | state | shelf_id |
      | p    | 0    | empty | null     |
      | b    | 10   | new   | 1        |
      | m    | 0    | empty | null     |

  Scenario: An upsert's condition decides for a subclass's own table too
    Given upsert is `(least) => session.execute(insert(Motor).values({ code: "m" }).onConflictDoUpdate({ target: ["code"], set: { watts: Motor.c.watts.plus(1) }, where: Motor.c.held.gt(least) }))`
    When I run `await upsert(50), await upsert(5)`
    Then after commit table "motors" holds:
      | watts |
      | 61    |
    And `session.execute(insert(Motor).values({ code: "m" }).onConflictDoUpdate({ set: { held: 1 }, where: Motor.c.watts.gt(1) }))` fails with ArgumentError saying "only the columns of"

  @requires:partialIndexes
  Scenario Outline: A partial index is the target, and rows outside it are left alone: <way>
    Given these models:
      """js
      class Page extends registry.model(
        "pages",
        { id: t.integer().primaryKey().generated(), slug: t.varchar(20), state: t.varchar(10).default("live"), hits: t.integer() },
        { constraints: (c) => [index([c.slug], { unique: true, where: c.state.eq("live") })] },
      ) {}
      """
    And table "pages" holds:
      | id | slug | state | hits |
      | 1  | a    | live  | 1    |
      | 2  | a    | gone  | 1    |
      | 3  | b    | gone  | 1    |
    And rows is `[{ slug: "a", hits: 2 }, { slug: "b", hits: 2 }]`
    When I run `await <write>`
    Then after commit table "pages" holds:
      | slug | state | hits   |
      | a    | live  | <hits> |
      | a    | gone  | 1      |
      | b    | gone  | 1      |
      | b    | live  | 2      |

    Examples:
      | way                 | hits | write                                                                                                                                    |
      | by its columns      | 2    | session.execute(insert(Page).onConflictDoUpdate({ target: ["slug"], set: { hits: 2 } }), rows)                                           |
      | by its condition    | 2    | session.execute(insert(Page).onConflictDoUpdate({ target: ["slug"], targetWhere: Page.c.state.eq("live"), set: { hits: 2 } }), rows)     |
      | by itself           | 2    | session.execute(insert(Page).onConflictDoUpdate({ target: Page.table.indexes[0], set: { hits: 2 } }), rows)                              |
      | with a where        | 1    | session.execute(insert(Page).onConflictDoUpdate({ target: ["slug"], set: { hits: 2 }, where: Page.c.hits.gt(5) }).returning(Page), rows) |
      | to do nothing       | 1    | session.execute(insert(Page).onConflictDoNothing({ target: ["slug"] }).returning(Page), rows)                                            |
      | for objects         | 2    | session.upsert(Page, rows, { on: ["slug"] })                                                                                             |
      | to find or create   | 1    | session.upsert(Page, rows, { on: ["slug"], update: [] })                                                                                 |

  @requires:!partialIndexes
  Scenario: A database with no partial indexes refuses one as a target
    Then `session.execute(insert(Part).values({ code: "p" }).onConflictDoNothing({ target: ["code"], targetWhere: Part.c.held.gt(0) }))` fails with UnsupportedError saying "partial"
