// The models that a blueprint describes.
import {
  and,
  belongsTo,
  foreignKey,
  hasMany,
  hasOne,
  Registry,
  t,
  unique,
  withLoaderCriteria,
} from "../../reference-impl/index.js";
import { hasHandle, tableOf, type Blueprint, type Kind, type Link } from "./blueprint.test-helpers.js";

const CASCADES = { none: "save-update", delete: "all", orphan: "all, delete-orphan" } as const;

/** The oracles ask for these names after every step, and a name that is made anew is slow as a key. */
function once<K extends object, V>(make: (of: K) => V): (of: K) => V {
  const made = new WeakMap<K, V>();
  return (of) => made.get(of) ?? made.set(of, make(of)).get(of)!;
}

export const keyColumns = ({ family }: Kind): string[] => (family.key === "composite" ? ["id", "part"] : ["id"]);
export const targetColumns = (link: Link): string[] => (link.byHandle ? ["handle"] : keyColumns(link.parent));
/** The columns that refer to the parent, in the child's table or in the link table. */
export const parentColumns = once((link: Link) => targetColumns(link).map((name) => `${link.name}_${name}`));
export const childColumns = once((link: Link) => keyColumns(link.child).map((name) => `child_${name}`));
export const linkTableOf = once((link: Link) => `t_${link.name}`);
export const listOf = once((link: Link) => `${link.name}s`);
export const ownColumn = once((kind: Kind) => `own_${kind.name.toLowerCase()}`);

/** Keys are drawn as small numbers, and spelled to suit the columns. */
export function keyValues({ family }: Kind, key: number | null): Record<string, unknown> {
  if (key === null) return {};
  return family.key === "natural" ? { id: `k${key}` } : { id: (key >> 1) + 1, part: key % 2 === 0 ? "x" : "y" };
}

function typeOf({ family }: Kind, column: string) {
  return column === "part" || (column === "id" && family.key === "natural") ? t.varchar(8) : t.integer();
}

function columnsLike(kind: Kind, targets: string[], names: string[], finish: (spec) => unknown) {
  return Object.fromEntries(targets.map((target, at) => [names[at], finish(typeOf(kind, target))]));
}

export class Mapping {
  readonly registry = new Registry();
  readonly models = new Map();
  readonly criteria;
  private readonly linkTables = new Map();

  constructor(readonly blueprint: Blueprint) {
    for (const kind of blueprint.kinds) this.declare(kind);
    for (const link of blueprint.links) if (link.shape === "through") this.declareLinkTable(link);
    this.registry.add(...this.models.values());
    this.criteria = blueprint.kinds
      .filter(({ family, storage }) => family.hides && (storage === "root" || storage === "concrete"))
      .map((kind) => withLoaderCriteria(this.models.get(kind), (c) => c.hidden.eq(0)));
  }

  private declare(kind: Kind): void {
    const { name, parent, storage } = kind;
    const fields = parent ? { [ownColumn(kind)]: t.integer() } : this.rootFields(kind);
    const constraints = [];
    // The key that a joined subclass gets by default has no ON UPDATE rule, so it could not be changed.
    if (storage === "joined" && kind.family.key !== "generated") {
      const key = keyColumns(kind);
      Object.assign(
        fields,
        columnsLike(kind, key, key, (spec) => spec.primaryKey()),
      );
      constraints.push(foreignKey(key, tableOf(parent), key, { onUpdate: "cascade" }));
    }
    const inheritCondition = (own, above) => and(...keyColumns(kind).map((name) => own[name].eq(above[name])));
    const joining = constraints.length > 0 && { inheritCondition };
    for (const link of this.blueprint.links) {
      if (link.parent === kind && link.sides !== "child") fields[`${link.name}s`] = () => this.parentSide(link);
      if (link.child !== kind) continue;
      if (link.sides !== "parent") fields[link.name] = () => this.childSide(link);
      if (link.shape === "through") continue;
      const nullable = (spec) => (link.required ? spec.optional() : spec.nullable());
      Object.assign(fields, columnsLike(link.parent, targetColumns(link), parentColumns(link), nullable));
      if (link.uniqueKey) constraints.push(unique(parentColumns(link)));
      if (link.constrained) constraints.push(this.keyToParent(link, link.cascade === "none" ? "set null" : "cascade"));
    }
    const options = { identity: name, ...joining, ...(constraints.length > 0 && { constraints }) };
    const discriminator = this.blueprint.kinds.some((other) => other.parent === kind && other.storage !== "concrete");
    const Base = parent
      ? this.models.get(parent).subclass(
          {
            ...options,
            ...(storage !== "single" && { table: tableOf(kind) }),
            ...(storage === "concrete" && { concrete: true }),
          },
          fields,
        )
      : this.registry.model(tableOf(kind), fields, { ...options, ...(discriminator && { discriminator: "kind" }) });
    this.models.set(kind, { [name]: class extends Base {} }[name]);
  }

  private rootFields(kind: Kind) {
    const { key, versioned, unique } = kind.family;
    const identifying = (spec) => (key === "generated" ? spec.primaryKey().generated() : spec.primaryKey());
    return {
      ...columnsLike(kind, keyColumns(kind), keyColumns(kind), identifying),
      kind: t.varchar(4).nullable(),
      serial: t.integer(),
      score: t.integer(),
      notes: t.json(),
      hidden: t.integer(),
      code: unique ? t.integer().nullable().unique() : t.integer().nullable(),
      ...(hasHandle(this.blueprint, kind) && { handle: t.integer().unique() }),
      ...(versioned && { version: t.integer().version() }),
    };
  }

  private keyToParent(link: Link, onDelete) {
    const rules = { onUpdate: "cascade", ...(link.passive && { onDelete }) };
    return foreignKey(parentColumns(link), tableOf(link.parent), targetColumns(link), rules);
  }

  private declareLinkTable(link: Link): void {
    const identifying = (spec) => spec.primaryKey();
    const columns = {
      ...columnsLike(link.parent, targetColumns(link), parentColumns(link), identifying),
      ...columnsLike(link.child, keyColumns(link.child), childColumns(link), identifying),
    };
    const rules = { onUpdate: "cascade", ...((link.passive || link.sides === "parent") && { onDelete: "cascade" }) };
    const toChild = foreignKey(childColumns(link), tableOf(link.child), keyColumns(link.child), rules);
    const constraints = [this.keyToParent(link, "cascade"), toChild];
    this.linkTables.set(link, this.registry.catalog.table(linkTableOf(link), columns, { constraints }));
  }

  private joinOf(link: Link, columns: string[]) {
    const through = this.linkTables.get(link);
    const { c } = through ?? this.models.get(link.child);
    return { foreignKeys: columns.map((name) => c[name]), ...(through && { through }) };
  }

  private parentSide(link: Link) {
    return (link.shape === "one" ? hasOne : hasMany)(this.models.get(link.child), {
      ...this.joinOf(link, parentColumns(link)),
      ...(link.sides === "both" && { inverse: link.name }),
      cascade: CASCADES[link.cascade],
      passiveDeletes: link.passive,
      lazy: link.lazy,
    });
  }

  private childSide(link: Link) {
    const Parent = this.models.get(link.parent);
    if (link.shape === "through")
      return hasMany(Parent, { ...this.joinOf(link, childColumns(link)), passiveDeletes: link.passive });
    const cascade = link.upward ? "save-update, delete" : "save-update";
    return belongsTo(Parent, { ...this.joinOf(link, parentColumns(link)), cascade, nullable: true });
  }
}
