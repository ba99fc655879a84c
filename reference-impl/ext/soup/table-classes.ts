import type { Table } from "../../sql/schema/table.js";
import { deriveRelationships, type DerivedRelationship } from "./derive-relationships.js";
import { mapSource, type ClassContext } from "./mapped-class.js";
import { derivedField } from "./relate.js";
import { sourceOf } from "./sources.js";
import type { SoupClass } from "./types.js";
import type { KeyFinder } from "./unique-key.js";

/** The one class of each table, made when it is first asked for. */
export class TableClasses {
  readonly #context: ClassContext;
  readonly #derives: boolean;
  readonly #keyOf: KeyFinder;
  readonly #classes = new Map<Table, SoupClass>();
  readonly #relationships = new Map<Table, DerivedRelationship[]>();

  constructor(context: ClassContext, derivesRelationships: boolean, keyOf: KeyFinder) {
    this.#keyOf = keyOf;
    this.#context = context;
    this.#derives = derivesRelationships;
  }

  has(table: Table): boolean {
    return this.#classes.has(table);
  }

  get(table: Table): SoupClass {
    let model = this.#classes.get(table);
    if (model === undefined) {
      const related = this.#derives ? this.#relationshipsOf(table) : [];
      const properties = Object.fromEntries(
        related.map((one) => [one.name, derivedField(one, () => this.get(one.target))]),
      );
      const key = this.#keyOf(table).map(({ node }) => node);
      model = mapSource({ ...sourceOf(table, "entity()"), ...(key.length > 0 && { key }) }, this.#context, {
        properties,
      });
      this.#classes.set(table, model);
    }
    return model;
  }

  /** Tables that are reflected later are related among themselves, so that a class never changes once it is in use. */
  #relationshipsOf(table: Table): readonly DerivedRelationship[] {
    if (!this.#relationships.has(table)) {
      const fresh = this.#context.catalog.tables.filter((each) => !this.#relationships.has(each));
      for (const each of fresh) this.#relationships.set(each, []);
      const derived = deriveRelationships(fresh, {
        attributesOf: ({ c }) => Object.keys(c),
        style: (name) => name,
        keyOf: this.#keyOf,
      });
      for (const relationship of derived) this.#relationships.get(relationship.owner)!.push(relationship);
    }
    return this.#relationships.get(table)!;
  }
}
