import { hasMany, t } from "../../index.js";
import { Book } from "./book.test-helpers.js";
import { entity } from "./registry.test-helpers.js";

export class Author extends entity.model("authors", {
  name: t.text(),
  books: () => hasMany(Book, { inverse: "author", foreignKeys: Book.c.authorId }),
}) {
  greet() {
    return `Hello ${this.name}`;
  }

  async titles() {
    const { books } = await (this as Author).$load({ books: true });
    return books.map((book) => book.title);
  }
}
