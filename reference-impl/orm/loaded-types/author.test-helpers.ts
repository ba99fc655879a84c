import { hasMany, t } from "../../index.js";
// eslint-disable-next-line import-x/no-cycle -- Models that import each other are what is tested.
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
    const { books } = await this.$load({ books: true });
    return books.map((book) => book.title);
  }
}
