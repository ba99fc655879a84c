import { belongsTo, hasMany, t } from "../../index.js";
// eslint-disable-next-line import-x/no-cycle -- Models that import each other are what is tested.
import { Author } from "./author.test-helpers.js";
import { entity, registry } from "./registry.test-helpers.js";

const authorId = t.integer().nullable().references("authors.id");

export class Book extends registry.model(
  "books",
  {
    id: t.integer().primaryKey().generated(),
    kind: t.varchar(10),
    title: t.text(),
    authorId,
    author: () => belongsTo(Author, { inverse: "books" }),
    reviews: () => hasMany(Review, { inverse: "book" }),
  },
  { discriminator: "kind", identity: "book" },
) {}

export class Novel extends Book.subclass(
  { identity: "novel" },
  { editorId: authorId, editor: () => belongsTo(Author, { nullable: true, foreignKeys: Novel.c.editorId }) },
) {}

export class Review extends entity
  .model("reviews", { bookId: t.integer().nullable().references("books.id"), stars: t.integer() })
  .with(() => ({ book: () => belongsTo(Book, { inverse: "reviews" }) })) {}
