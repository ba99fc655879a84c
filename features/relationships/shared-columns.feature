Feature: Foreign keys that share a column

  Two foreign keys may have a column in common, such as a tenant's. To clear one leaves what the other needs, and objects
  that would give that column different values are refused. A link table may also hold rows that a relationship's
  condition leaves out, and those are never touched.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const optional = t.integer().nullable();
      const to = (table, column) => foreignKey(["tenant", column], table, ["tenant", "id"]);
      const shares = registry.catalog.table(
        "shares",
        { tenant: id, owner: id, folder: id, role: id.default(1) },
        { constraints: [to("owners", "owner"), to("folders", "folder")] },
      );
      class Folder extends registry.model("folders", { tenant: id, id }) {}
      class Owner extends registry.model("owners", {
        tenant: id,
        id,
        folders: () => hasMany(Folder, { through: shares, where: shares.c.role.eq(1) }),
      }) {}
      class Doc extends registry.model(
        "docs",
        {
          id,
          tenant: optional,
          ownerId: optional,
          folderId: optional,
          owner: () => belongsTo(Owner, { nullable: true }),
          folder: () => belongsTo(Folder, { nullable: true }),
        },
        { constraints: [to("owners", "ownerId"), to("folders", "folderId")] },
      ) {}
      """
    And table "owners" holds:
      | tenant | id |
      | 1      | 1  |
    And table "folders" holds:
      | tenant | id |
      | 1      | 1  |
      | 1      | 2  |
      | 2      | 1  |
    And table "docs" holds:
      | id | tenant | ownerId | folderId |
      | 1  | 1      | 1       | 1        |
    And table "shares" holds:
      | tenant | owner | folder | role |
      | 1      | 1     | 1      | 1    |
      | 1      | 1     | 1      | 2    |
      | 1      | 1     | 2      | 2    |
    And owner is `await session.getOne(Owner, [1, 1])`
    And foreign is `await session.getOne(Folder, [2, 1])`

  Scenario: To clear one reference keeps the column that the other needs
    When I run `(await session.getOne(Doc, 1)).owner = null`
    And I run `session.add(new Doc({ id: 2, owner, folder: null }))`
    Then after commit table "docs" holds:
      | id | tenant | ownerId | folderId |
      | 1  | 1      | null    | 1        |
      | 2  | 1      | 1       | null     |

  Scenario: Parents that disagree in a shared column are refused
    When I run `session.add(new Doc({ id: 2, owner, folder: foreign }))`
    Then `session.flush()` fails with FlushError saying "Doc.tenant different values"

  Scenario: Objects that disagree in a link table's shared column cannot be linked
    When I run `owner.$add("folders", foreign)`
    Then `session.flush()` fails with FlushError saying "different values"

  Scenario: To remove another tenant's object leaves the link of its namesake
    When I run `owner.$remove("folders", foreign); await session.commit();`
    Then nothing was written

  Scenario Outline: Only the link rows that meet a relationship's condition count, in a list that is <state>
    Given folders is `await session.query(Folder).filterBy({ tenant: 1 }).orderBy(Folder.c.id).all()`
    And I run `<prepare>`
    When I run `owner.$remove("folders", folders[0]); owner.$add("folders", folders[1]);`
    Then after commit table "shares" holds:
      | folder | role |
      | 1      | 2    |
      | 2      | 1    |
      | 2      | 2    |

    Examples:
      | state      | prepare                |
      | loaded     | owner.$load("folders") |
      | not loaded | session.expire(owner)  |
