import { columnProperty, count, hasMany, queryExpression, select, t, unique } from "alkahest";
import { Comment } from "./comment.js";
import { registry } from "./registry.js";

export class Note extends registry
  .model(
    "notes",
    {
      id: t.integer().primaryKey().generated(),
      tenant: t.varchar(50).hidden(),
      title: t.varchar(100),
      status: t.enum(["open", "done"]).default("open"),
      dueAt: t.timestamp().nullable(),
      tags: t.array(t.varchar(20)).default([]),
      version: t.integer().version(),
      comments: () => hasMany(Comment, { cascade: "all, delete-orphan" }),
      /** Whether the viewer has starred it. Each request fills it for its own viewer. */
      starred: queryExpression(t.boolean()),
    },
    { constraints: [unique(["tenant", "title"])] },
  )
  .with((c) => ({
    // A function, like a relationship, so that it does not matter which module is loaded first.
    commentCount: () => columnProperty(select(count()).filter(Comment.c.noteId.eq(c.id))),
  })) {}
