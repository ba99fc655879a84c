// A number for each kind of result. Working one out reads every attribute.
export const mix = (h, n) => (Math.imul(h, 31) + n) | 0;
export const text = (s) => s.length + s.charCodeAt(s.length - 1);
const flag = (b) => (b === true ? 1 : b === false ? 2 : NaN);
export const author = (a) =>
  mix(mix(mix(mix(mix(a.id, text(a.name)), text(a.email)), a.age), flag(a.active)), a.createdAt.getTime() % 1e9);
export const book = (b) => mix(mix(mix(b.id, text(b.title)), Math.round(b.price * 100)), b.pages);
const family = (a) => {
  let s = 0;
  for (const b of a.books) s = (s + book(b)) | 0;
  return mix(author(a), s);
};
export const unordered = (f) => (xs) => {
  let s = xs.length;
  for (const x of xs) {
    const h = f(x);
    s = (s + Math.imul(h, h | 1)) | 0;
  }
  return s;
};
export const authors = unordered(author);
export const families = unordered(family);
export const pages = (ps) => {
  let h = 0;
  for (const p of ps) for (const a of p) h = mix(h, author(a));
  return h;
};
