// A mapping, drawn at random and described as plain data. It knows nothing of the ORM.
import fc from "fast-check";

/** A root class with its subclasses. */
export interface Family {
  readonly key: "generated" | "natural" | "composite";
  readonly versioned: boolean;
  /** Whether the column `code` is unique. */
  readonly unique: boolean;
  /** Whether the session's criteria hide some of its rows. */
  readonly hides: boolean;
}

export interface Kind {
  readonly name: string;
  readonly family: Family;
  readonly parent?: Kind;
  readonly storage: "root" | "single" | "joined" | "concrete";
}

/** The parent calls it `${name}s`, and the child `name`. */
export interface Link {
  readonly name: string;
  readonly shape: "many" | "one" | "through";
  readonly parent: Kind;
  readonly child: Kind;
  readonly sides: "both" | "parent" | "child";
  cascade: "none" | "delete" | "orphan";
  /** Deleting the child deletes the parent. */
  readonly upward: boolean;
  /** The database has an ON DELETE rule, and the session leaves the work to it. */
  passive: boolean;
  readonly constrained: boolean;
  readonly required: boolean;
  readonly uniqueKey: boolean;
  /** It refers to the parent's unique column `handle`, and not to its primary key. */
  readonly byHandle: boolean;
  readonly lazy: "lazy" | "selectIn" | "joined";
}

export interface Blueprint {
  readonly kinds: readonly Kind[];
  readonly links: readonly Link[];
}

/** The class and those above it whose tables and relationships it shares, the highest first. */
export const lineage = (kind: Kind): Kind[] =>
  kind.parent === undefined || kind.storage === "concrete" ? [kind] : [...lineage(kind.parent), kind];
export const isA = (kind: Kind, other: Kind): boolean =>
  kind === other || (kind.storage !== "concrete" && kind.parent !== undefined && isA(kind.parent, other));
export const baseOf = (kind: Kind): Kind =>
  kind.storage === "single" || kind.storage === "joined" ? baseOf(kind.parent!) : kind;
export const tableOf = (kind: Kind): string =>
  kind.storage === "single" ? tableOf(kind.parent!) : `t_${kind.name.toLowerCase()}`;
export const hasHandle = ({ links }: Blueprint, kind: Kind): boolean =>
  links.some((link) => link.byHandle && link.parent.family === kind.family);

type Draw = <const T>(...choices: readonly T[]) => T;

function drawKinds(name: string, draw: Draw): Kind[] {
  const family: Family = {
    key: draw("generated", "natural", "composite"),
    versioned: draw(false, false, true),
    unique: draw(false, true),
    hides: draw(false, false, false, true),
  };
  const root: Kind = { name, family, storage: "root" };
  const storage = draw(undefined, undefined, undefined, "single", "joined", "joined", "concrete");
  if (storage === undefined) return [root];
  const first: Kind = { name: `${name}1`, family, parent: root, storage };
  if (storage === "concrete" || draw(true, false)) return [root, first];
  return [root, first, { name: `${name}2`, family, parent: draw(root, first), storage: draw("single", "joined") }];
}

function drawLink(name: string, kinds: readonly Kind[], draw: Draw): Link {
  const [parent, child] = [draw(...kinds), draw(...kinds)];
  const shape = draw("many", "many", "many", "one", "through", "through");
  const sides = draw("both", "both", "both", "parent", shape === "many" ? "child" : "both");
  const cascade = draw(
    "none",
    "none",
    "delete",
    sides === "child" ? "delete" : "orphan",
    sides === "child" ? "none" : "orphan",
  );
  const constrained = shape === "through" || sides === "child" || draw(true, true, true, false);
  const sharesColumns = kinds.some((kind) => kind.storage === "concrete" && kind.parent === child);
  return {
    name,
    shape,
    parent,
    child,
    sides,
    cascade,
    upward: shape !== "through" && sides !== "parent" && draw(...Array(9).fill(false), true),
    passive: constrained && (sides === "child" || draw(false, false, true)),
    constrained,
    // Keys that cannot be null only lead to earlier families, so that they make no cycle.
    required:
      shape !== "through" &&
      cascade === "orphan" &&
      !sharesColumns &&
      parent.name[0] < child.name[0] &&
      draw(true, false),
    uniqueKey: shape === "one" && draw(true, false),
    byHandle: constrained && parent.storage === "root" && draw(false, false, false, false, true),
    lazy: draw("lazy", "lazy", "lazy", "lazy", "selectIn", "joined"),
  };
}

/** The database can only be left to delete a child if it can do all that the session would then do. */
function databaseCanDelete({ kinds, links }: Blueprint, child: Kind): boolean {
  if (kinds.some((kind) => kind.family === child.family && kind.storage === "joined")) return false;
  const meets = (kind: Kind): boolean => isA(kind, child) || isA(child, kind);
  return links.every((link) => {
    if (meets(link.child) && (link.upward || (link.shape === "through" && !link.passive))) return false;
    return !meets(link.parent) || (link.passive && (link.shape !== "through" || link.cascade === "none"));
  });
}

function makeSound(blueprint: Blueprint): Blueprint {
  const unsound = blueprint.links.find(
    (link) =>
      link.passive &&
      link.cascade !== "none" &&
      (link.shape === "through" || !databaseCanDelete(blueprint, link.child)),
  );
  if (unsound === undefined) return blueprint;
  if (unsound.sides === "child") unsound.cascade = "none";
  else unsound.passive = false;
  return makeSound(blueprint);
}

export function drawBlueprint(seed: number): Blueprint {
  const numbers = fc.sample(fc.noBias(fc.nat(1 << 20)), { seed, numRuns: 100 });
  const draw: Draw = (...choices) => choices[numbers.pop()! % choices.length];
  const kinds = ["A", "B", "C"].slice(0, draw(1, 2, 2, 2, 3)).flatMap((name) => drawKinds(name, draw));
  const links = Array.from({ length: draw(1, 2, 2, 3, 3, 4) }, (_, at) => drawLink(`r${at}`, kinds, draw));
  return makeSound({ kinds, links });
}

export function describeBlueprint({ kinds, links }: Blueprint): string {
  const traits = (of: object): string =>
    Object.entries(of)
      .filter(([, value]) => value)
      .map(([key, value]) => (value === true ? key : `${key}=${value.name ?? value}`))
      .join(" ");
  return [
    ...kinds.map(({ name, family, parent, storage }) => `${name}: ${traits(parent ? { parent, storage } : family)}`),
    ...links.map(({ name, ...link }) => `${name}: ${traits(link)}`),
  ].join("\n");
}
