import { t } from "alkahest";
import { registry } from "./registry.js";

export class Star extends registry.model("stars", {
  noteId: t.integer().primaryKey().references("notes.id"),
  viewer: t.varchar(50).primaryKey(),
}) {}
