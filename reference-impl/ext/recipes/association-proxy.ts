import { MappingError } from "../../orm/errors.js";
import { Attribute, FieldSpec } from "../../orm/attributes/attribute.js";
import type { Entity } from "../../orm/expressions/entity.js";
import type { Mapper } from "../../orm/mapping/mapper.js";
import type { Instance } from "../../orm/mapping/model-types.js";
import type { RelationshipExpr } from "../../orm/expressions/relationship-expr.js";
import { Relationship } from "../../orm/attributes/relationship.js";
import { stateOf, type InstanceState } from "../../orm/state/state.js";
import { checkChoice, checkName, checkOptions, describeKind } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import type { Criterion, Expr } from "../../sql/expressions/expr.js";
import type { Expression } from "../../sql/expressions/expression.js";
import { proxiedList } from "./proxied-list.js";

/** The options of `associationProxy`. */
export interface AssociationProxyOptions<T> {
  /** Makes the related object for a new value. Left out, it is constructed with that one attribute. */
  readonly create?: (value: T) => object;
  /** The relationship holds one object, so the proxy is one value, or null. */
  readonly one?: boolean;
}

/** An association proxy on `c`. Each of its criteria is an EXISTS along the relationship. */
export class AssociationProxyExpr<T = unknown, Face = Expr<T>> {
  /** The mapped attribute that it shows. */
  readonly property: Attribute;
  readonly #through: RelationshipExpr;
  readonly #key: string;

  /** @internal */
  constructor(property: Attribute, through: RelationshipExpr, key: string) {
    this.property = property;
    this.#through = through;
    this.#key = key;
  }

  /** Whether there is a related object, or one whose attribute meets the criterion. */
  any(criterion?: (value: Face) => Criterion): Expr<boolean, string, never> {
    if (criterion !== undefined && typeof criterion !== "function")
      throw new ArgumentError(`any() of ${this.property.subject} takes a function, such as (name) => name.like("p%").`);
    const onTarget = criterion && ((c: Readonly<Record<string, unknown>>) => criterion(c[this.#key] as Face));
    const through = this.#through;
    return through.property.collection ? through.any(onTarget as never) : through.has(onTarget as never);
  }

  /** Whether the list holds the value. */
  contains(value: T): Expr<boolean, string, never> {
    if (!this.#through.property.collection) throw new ArgumentError(`${this.property.subject} is one value. Use eq().`);
    return this.#holds(value);
  }

  /** For a proxy of one value. It is also null where there is no related object. */
  eq(value: T | null): Expr<boolean, string, never> {
    if (this.#through.property.collection)
      throw new ArgumentError(`${this.property.subject} is a list. Use contains() or any().`);
    if (value !== null) return this.#holds(value);
    return this.any((face) => (face as Expr).ne(null)).not() as Expr<boolean, string, never>;
  }

  #holds(value: unknown): Expr<boolean, string, never> {
    return this.any((face) => (face as Expr).eq(value));
  }
}

/** One attribute of the objects in a relationship, shown as though it were the owner's. */
class AssociationProxy extends Attribute {
  readonly kind = "proxy";
  readonly #through: Relationship;
  readonly #remote: Attribute;
  readonly #create: (value: unknown) => object;

  constructor(
    mapper: Mapper,
    key: string,
    through: Relationship,
    remote: Attribute,
    create?: (value: never) => object,
  ) {
    super(mapper, key);
    this.#through = through;
    this.#remote = remote;
    const Target = (): new (values: object) => object => through.target.class as never;
    this.#create = (create as (value: unknown) => object) ?? ((value) => new (Target())({ [remote.key]: value }));
  }

  override get sources(): readonly Attribute[] {
    return [this.#through];
  }

  override async loadBeyond(state: InstanceState): Promise<void> {
    const members = this.#through.members(state) as { $load(key: string): Promise<unknown> }[];
    await Promise.all(members.map((member) => member.$load(this.#remote.key)));
  }

  read(state: InstanceState): unknown {
    const through = this.#through;
    if (!through.collection) {
      const member = through.read(state) as object | null;
      return member && this.#valueOf(member);
    }
    return proxiedList({
      subject: this.subject,
      members: () => through.read(state) as object[],
      valueOf: (member) => this.#valueOf(member),
      assign: (member, value) => this.#remote.write(stateOf(member), this.validated(state, value)),
      create: (value) => this.#create(this.validated(state, value)),
    });
  }

  override write(state: InstanceState, value: unknown): void {
    if (this.#through.collection) return this.#writeList(state, value);
    const member = this.#through.read(state) as object | null;
    const checked = this.validated(state, value);
    if (member !== null) this.#remote.write(stateOf(member), checked);
    else if (checked !== null) this.#through.write(state, this.#create(checked));
  }

  override erase(state: InstanceState): void {
    this.#through.erase(state);
  }

  expression(entity: Entity): AssociationProxyExpr {
    return new AssociationProxyExpr(this, entity.c[this.#through.key] as RelationshipExpr, this.#remote.key);
  }

  #valueOf(member: object): unknown {
    return this.#remote.read(stateOf(member));
  }

  /** A member whose value is still wanted stays, along with whatever else it holds. */
  #writeList(state: InstanceState, given: unknown): void {
    if (!Array.isArray(given)) throw new ArgumentError(`${this.subject} takes an array, not ${describeKind(given)}.`);
    const spare = [...(this.#through.read(state) as object[])];
    const values = given.map((value) => this.validated(state, value));
    const members = values.map((value) => {
      const at = spare.findIndex((member) => this.#remote.same(this.#valueOf(member), value));
      return at === -1 ? this.#create(value) : spare.splice(at, 1)[0]!;
    });
    this.#through.write(state, members);
  }
}

type Remote = Expression | Pick<RelationshipExpr, "property" | "and">;
type ValueOf<A> = A extends RelationshipExpr<infer M> ? Instance<M> : A extends Expression<infer T> ? T : never;
type Proxied<Value, A> = FieldSpec<{ kind: "proxy"; value: Value; attribute: AssociationProxyExpr<ValueOf<A>, A> }>;

/** One attribute of the object in a to-one relationship, or null. Assigning it sets that attribute. */
export function associationProxy<A extends Remote>(
  relationship: string,
  attribute: A,
  options: AssociationProxyOptions<ValueOf<NoInfer<A>>> & { readonly one: true },
): Proxied<ValueOf<A> | null, A>;
/** A list of one attribute of the objects in a relationship. Adding a value adds an object. */
export function associationProxy<A extends Remote>(
  relationship: string,
  attribute: A,
  options?: AssociationProxyOptions<ValueOf<NoInfer<A>>> & { readonly one?: false },
): Proxied<ValueOf<A>[], A>;
export function associationProxy(
  relationship: string,
  attribute: unknown,
  options: AssociationProxyOptions<never> = {},
): FieldSpec {
  checkName("The key of a proxy's relationship", relationship);
  checkOptions("associationProxy()", options, ["create", "one"]);
  checkChoice("one", options.one, [true, false]);
  if (options.create !== undefined && typeof options.create !== "function")
    throw new ArgumentError("The option create is a function from a value to the related object.");
  const remote = (attribute as { property?: unknown } | undefined)?.property;
  if (!(remote instanceof Attribute)) {
    throw new ArgumentError(
      `associationProxy() takes an attribute of the related model, such as Item.c.name, not ${describeKind(attribute)}.`,
    );
  }
  return new FieldSpec((mapper, key) => {
    const through = mapper.attribute(relationship);
    const fault = (reason: string): MappingError =>
      new MappingError(`${mapper.name}.${key} is a proxy, and ${reason}.`);
    if (!(through instanceof Relationship) || through.lazy === "dynamic")
      throw fault(`${through.subject} is not a relationship that can be loaded`);
    if (!through.target.inherits(remote.mapper))
      throw fault(`${through.subject} leads to ${through.target.name}, which does not have ${remote.subject}`);
    if (through.collection === (options.one === true))
      throw fault(`${through.subject} holds ${options.one ? "a list. Drop" : "one object. Add"} { one: true }`);
    return new AssociationProxy(mapper, key, through, remote, options.create);
  });
}
