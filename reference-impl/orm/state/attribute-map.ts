import type { Attribute } from "../attributes/attribute.js";

/** Earlier values by attribute. Undefined stands for one that was not loaded. */
export interface Earlier extends Iterable<[Attribute, unknown]> {
  readonly size: number;
  has(attribute: Attribute): boolean;
  get(attribute: Attribute): unknown;
  set(attribute: Attribute, value: unknown): this;
  delete(attribute: Attribute): boolean;
  forEach(visit: (value: unknown, attribute: Attribute) => void): void;
}

/** Most changed objects have one changed attribute, and this holds one in a quarter of the room that a Map takes. */
export class AttributeMap implements Earlier {
  #first: Attribute | undefined = undefined;
  #value: unknown = undefined;
  #rest: Map<Attribute, unknown> | undefined = undefined;

  get size(): number {
    return (this.#first === undefined ? 0 : 1) + (this.#rest?.size ?? 0);
  }

  has(attribute: Attribute): boolean {
    return attribute === this.#first || this.#rest?.has(attribute) === true;
  }

  get(attribute: Attribute): unknown {
    return attribute === this.#first ? this.#value : this.#rest?.get(attribute);
  }

  set(attribute: Attribute, value: unknown): this {
    if (attribute === this.#first || this.size === 0) {
      this.#first = attribute;
      this.#value = value;
    } else (this.#rest ??= new Map()).set(attribute, value);
    return this;
  }

  delete(attribute: Attribute): boolean {
    if (attribute !== this.#first) return this.#rest?.delete(attribute) === true;
    this.#first = this.#value = undefined;
    return true;
  }

  forEach(visit: (value: unknown, attribute: Attribute) => void): void {
    if (this.#first !== undefined) visit(this.#value, this.#first);
    this.#rest?.forEach(visit);
  }

  /** The entries as they are now, in the order that they were added. */
  [Symbol.iterator](): Iterator<[Attribute, unknown]> {
    const first: [Attribute, unknown][] = this.#first === undefined ? [] : [[this.#first, this.#value]];
    return (this.#rest === undefined ? first : [...first, ...this.#rest]).values();
  }
}
