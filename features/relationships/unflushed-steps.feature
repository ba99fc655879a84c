Feature: Several steps in one flush
  Steps that share a flush leave the rows that they would leave with a flush after each.

  Background:
    Given these models:
      """js
      class Folder extends registry.model("folders", {
        id: t.integer().primaryKey(),
        secret: t.boolean().default(false),
        parentId: t.integer().named("parent_id").nullable().references("folders.id"),
        children: () => hasMany(Folder, { cascade: "all, delete-orphan" }),
        notes: () => hasMany(Note, { cascade: "all" }),
      }) {}
      class Note extends registry.model("notes", {
        id: t.integer().primaryKey(),
        secret: t.boolean().default(false),
        folderId: t.integer().named("folder_id").nullable().references("folders.id"),
      }) {}
      """
    And table "folders" holds:
      | id | secret | parent_id |
      | 1  | false  | null      |
    And table "notes" holds:
      | id | secret | folder_id |
      | 1  | false  | 1         |
      | 2  | true   | 1         |

  Scenario: A hidden child is deleted with its owner, whose list was assigned first
    When I run:
      """js
      const filtered = new Session(engine, { criteria: [withLoaderCriteria(Note, (c) => c.secret.eq(false))] });
      const folder = await filtered.getOne(Folder, 1);
      folder.notes = [];
      filtered.delete(folder);
      await filtered.commit();
      await filtered.close();
      """
    Then table "notes" holds:
      | id | folder_id |
      | 1  | null      |
    And table "folders" is empty

  Scenario: What is given to the former child of a new orphan is not inserted either
    Given root is `await session.getOne(Folder, 1)`
    When I run:
      """js
      const [outer, inner, leaf] = [2, 3, 4].map((id) => new Folder({ id }));
      outer.children.push(inner);
      root.$add("children", outer);
      root.$remove("children", outer);
      outer.children.pop();
      inner.children.push(leaf);
      session.add(leaf);
      """
    Then after commit table "folders" holds:
      | id |
      | 1  |
