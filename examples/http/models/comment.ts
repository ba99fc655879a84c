import { t } from "alkahest";
import { registry } from "./registry.js";

export class Comment extends registry.model("comments", {
  id: t.integer().primaryKey().generated(),
  noteId: t.integer().references("notes.id").index(),
  author: t.varchar(50),
  text: t.varchar(1000),
}) {}
