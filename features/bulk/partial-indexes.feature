@requires:partialIndexes
Feature: An upsert of objects chooses among partial indexes by their conditions

  A row meets only those that the chosen index covers. Rows outside an index may share its values.

  Scenario: A row is found by the index that targetWhere names, or else by its primary key
    Given these models:
      """js
      class Draft extends registry.model(
        "partly_unique_drafts",
        { id: t.integer().primaryKey(), slug: t.varchar(9), stage: t.integer(), hits: t.integer() },
        { constraints: (c) => [1, 2].map((stage) => index([c.slug], { name: `drafts_at_${stage}`, unique: true, where: c.stage.eq(stage) })) },
      ) {}
      """
    And table "partly_unique_drafts" holds:
      | id | slug | stage | hits |
      | 1  | a    | 1     | 0    |
      | 2  | a    | 2     | 0    |
      | 3  | a    | 3     | 0    |
    When I run `await session.upsert(Draft, { id: 9, slug: "a", stage: 2, hits: 5 }, { on: ["slug"], targetWhere: Draft.c.stage.eq(2) })`
    Then `result.id` is `2`
    And after commit table "partly_unique_drafts" holds:
      | id | hits |
      | 1  | 0    |
      | 2  | 5    |
      | 3  | 0    |
    When I run `await session.upsert(Draft, { id: 3, slug: "a", stage: 3, hits: 6 })`
    Then after commit table "partly_unique_drafts" holds:
      | id | hits |
      | 1  | 0    |
      | 2  | 5    |
      | 3  | 6    |
