import type { ColumnHook } from "../../engine/reflection/define-table.js";
import type { TableDescription } from "../../engine/reflection/introspector.js";

/** The words of a name in any style: `InvoiceLine`, `invoice_line`, `HTTP status 2`. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2")
    .split(/[^\p{ID_Continue}]+|_+/u)
    .filter((word) => word !== "");
}

export function capitalized(word: string): string {
  const [first = "", ...rest] = word;
  return first.toUpperCase() + rest.join("");
}

export function pascalCase(name: string): string {
  return wordsOf(name)
    .map((word) => capitalized(word.toLowerCase()))
    .join("");
}

export function camelCase(name: string): string {
  const [first = "", ...rest] = wordsOf(name);
  return first.toLowerCase() + pascalCase(rest.join(" "));
}

/** By the regular rules of English alone. A name that ends in s is taken to be plural already. */
export function plural(name: string): string {
  if (/(ss|x|ch|sh)$/.test(name)) return `${name}es`;
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /[a-rt-z]$/.test(name) ? `${name}s` : name;
}

/** Undoes `plural` where that is safe: `address`, `status` and `analysis` stay as they are. */
export function singular(name: string): string {
  if (/(ss|x|ch|sh)es$/.test(name)) return name.slice(0, -2);
  if (/..[^aeiou]ies$/.test(name) && !/(series|species|movies|cookies)$/i.test(name)) return `${name.slice(0, -3)}y`;
  return /.[^sui]s$/.test(name) && !/(news|series|species|alias)$/i.test(name) ? name.slice(0, -1) : name;
}

/** Hands out names that differ from each other, by adding underscores. */
export class NamePool {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    while (this.#taken.has(name)) name += "_";
    this.#taken.add(name);
    return name;
  }
}

/** Names that JavaScript itself looks for on any object, as when it awaits, prints or serializes one. */
// Deno takes `__proto__` off the prototype, and a name must not depend on the runtime.
const OF_EVERY_OBJECT = new Set([...Object.getOwnPropertyNames(Object.prototype), "__proto__", "then", "toJSON"]);

/** An attribute for each name, in order: the name itself wherever an object can bear it. */
export function attributeNames(wanted: readonly string[]): string[] {
  const unusable = (name: string): boolean => OF_EVERY_OBJECT.has(name) || name.startsWith("$");
  const keeps = wanted.map((name, at) => !unusable(name) && wanted.indexOf(name) === at);
  const pool = new NamePool([...OF_EVERY_OBJECT, ...wanted.filter((_, at) => keeps[at])]);
  return wanted.map((name, at) => (keeps[at] ? name : pool.claim(name.replace(/^\$/, "_$"))));
}

/** A column hook for reflection, which keys each column by the attribute that it will have. */
export function keyedByAttribute(style: (name: string) => string): ColumnHook {
  const keys = new WeakMap<TableDescription, string[]>();
  return (spec, column, table) => {
    if (!keys.has(table)) keys.set(table, attributeNames(table.columns.map(({ name }) => style(name))));
    return spec.keyed(keys.get(table)![table.columns.indexOf(column)]);
  };
}
