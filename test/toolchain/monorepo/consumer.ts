// Sees the models only through their declarations.
import { Atlas, Author, authors, sessions } from "models";

export async function use(): Promise<[number, string, number, number]> {
  const author = await authors(sessions()).filter(Author.c.sum.gt(1)).one();
  // @ts-expect-error The types came through.
  const wrong: string = author.next;
  // @ts-expect-error So did the constructor's.
  void [wrong, new Atlas({ maps: "many" })];
  return [author.sum, author.books[0].tags[0].name, author.place.x, new Atlas({ maps: 1, author }).maps];
}
