import { t } from "alkahest";
import { registry } from "./db.js";

export class Note extends registry.model("notes", {
  id: t.integer().primaryKey().generated(),
  body: t.text().default("first"),
}) {}
