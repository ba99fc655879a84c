import { primaryKey, t, unique } from "alkahest";
import { migration, op } from "alkahest/migrate";

export default migration({
  format: 1,
  name: "20261224162411_first",
  after: [],
  operations: [
    op.createTable(
      "notes",
      {
        id: t.integer().primaryKey().generated(),
        tenant: t.varchar(50),
        title: t.varchar(100),
        status: t.enum(["open", "done"]),
        due_at: t.timestamp().nullable(),
        tags: t.array(t.varchar(20)),
        version: t.integer(),
      },
      { constraints: [unique(["tenant", "title"])] },
    ),
    op.createTable("comments", {
      id: t.integer().primaryKey().generated(),
      note_id: t.integer().index().references("notes.id"),
      author: t.varchar(50),
      text: t.varchar(1000),
    }),
    op.createTable(
      "stars",
      {
        note_id: t.integer().references("notes.id"),
        viewer: t.varchar(50),
      },
      { constraints: [primaryKey(["note_id", "viewer"])] },
    ),
  ],
});
