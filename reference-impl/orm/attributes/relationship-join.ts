import { refuseClass } from "../../sql/checks.js";
import { AmbiguousForeignKeysError, ArgumentError, NoForeignKeysError } from "../../sql/errors.js";
import { criterionNode, expressionNode, fromNode } from "../../sql/expressions/operands.js";
import type { Column } from "../../sql/schema/column.js";
import type { ForeignKey } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import { allOf, compare, junction } from "../../sql/tree/build.js";
import { covers } from "../../sql/tree/froms.js";
import type { ColumnNode, ExprNode } from "../../sql/tree/nodes.js";
import { columnsIn, conjunctsOf, replaceColumns, sameColumn, sourcesOf } from "../../sql/tree/walk.js";
import { MappingError } from "../errors.js";
import { pinned } from "./attribute.js";
import type { Entity } from "../expressions/entity.js";
import type { Mapper } from "../mapping/mapper.js";
import type { LinkKey, Relationship } from "./relationship.js";
import type { ColumnAttribute } from "./value-attributes.js";

/** How the two sides of a relationship meet. */
export interface RelationshipJoin {
  /** The owner's and the target's attributes that are equal, or that a link table's keys refer to. */
  readonly local: readonly ColumnAttribute[];
  readonly remote: readonly ColumnAttribute[];
  readonly link?: {
    readonly table: Table;
    /** Set where the link table was given as a model, whose criteria then hold for the links. */
    readonly entity: Entity | undefined;
    readonly owner: LinkKey;
    readonly target: LinkKey;
  };
  /** Whatever else a hand-written join says. */
  readonly extra?: (owner: Entity, target: Entity) => ExprNode;
  /** The targets cannot be found from the values of `local` alone. */
  readonly complex: boolean;
}

function tablesOf(mapper: Mapper): Table[] {
  return sourcesOf(mapper.entity).flatMap((source) => (source.kind === "table" ? [source.table] : []));
}

function attributesOf(mapper: Mapper, columns: readonly { node: ColumnNode }[]): ColumnAttribute[] | undefined {
  const attributes = columns.map(({ node }) => mapper.attributeOfColumn(node));
  return attributes.includes(undefined) ? undefined : (attributes as ColumnAttribute[]);
}

/** The foreign keys of `tables` that refer to `parent`, apart from those that join a subclass's row to its parent's. */
function keysTo(tables: readonly Table[], parent: Mapper, child?: Mapper): ForeignKey[] {
  return tables
    .flatMap((table) => table.foreignKeys)
    .filter((key) => {
      if (key.findTarget() === undefined || attributesOf(parent, key.targetColumns) === undefined) return false;
      if (child === undefined) return true;
      const [own, referenced] = [attributesOf(child, key.columns), attributesOf(child, key.targetColumns)];
      const copied = (to: ColumnAttribute, i: number): boolean =>
        to === referenced?.[i] || child.lineage.some(({ ownCopies }) => ownCopies.some((pair) => pair.to === to));
      return own !== undefined && !own.every(copied);
    });
}

function namedColumns(relationship: Relationship | undefined): ColumnNode[] | undefined {
  const given = relationship?.options.foreignKeys;
  if (given === undefined) return undefined;
  const nodes = [given].flat().map((key) => expressionNode(key, "foreignKeys"));
  if (nodes.every((node) => node.kind === "column")) return nodes;
  throw new ArgumentError(`The foreignKeys of ${relationship!.subject} must be columns, such as Address.c.userId.`);
}

function isNamed(key: ForeignKey, named: readonly ColumnNode[]): boolean {
  return named.every((node) => key.columns.some((column) => sameColumn(column.node, node)));
}

function theOnly(keys: readonly ForeignKey[], relationship: Relationship, from: string, to: string): ForeignKey {
  if (keys.length === 1) return keys[0]!;
  if (keys.length > 1) {
    throw new AmbiguousForeignKeysError(
      `${relationship.subject} could follow several foreign keys from ${from} to ${to}. Choose one with the option foreignKeys.`,
    );
  }
  throw new NoForeignKeysError(
    `${relationship.subject} needs a foreign key from ${from} to ${to}, and there is none. Add references(), or give the option join or through.`,
  );
}

function linkJoin(relationship: Relationship, through: unknown): RelationshipJoin {
  const { mapper, target, inverse } = relationship;
  const from = fromNode(through, "through");
  const [source] = sourcesOf(from);
  if (source?.kind !== "table") throw new MappingError(`${relationship.subject} must go through a table or a model.`);
  const { table } = source;
  const [own, theirs] = [namedColumns(relationship), namedColumns(inverse)];
  const toOwner = keysTo([table], mapper).filter((key) =>
    own ? isNamed(key, own) : !(theirs && isNamed(key, theirs)),
  );
  const ownerKey = theOnly(toOwner, relationship, table.name, mapper.name);
  const toTarget = keysTo([table], target).filter((key) => key !== ownerKey && (!theirs || isNamed(key, theirs)));
  const targetKey = theOnly(toTarget, relationship, table.name, target.name);
  const side = (key: ForeignKey, of: Mapper): LinkKey => ({
    table,
    columns: key.columns,
    attributes: attributesOf(of, key.targetColumns)!,
  });
  const entity = from.kind === "entity" && from.from === source ? (from as Entity) : undefined;
  const link = { table, entity, owner: side(ownerKey, mapper), target: side(targetKey, target) };
  return { local: link.owner.attributes, remote: link.target.attributes, link, complex: false };
}

function keyJoin(relationship: Relationship): RelationshipJoin {
  const { mapper, target, holdsKey } = relationship;
  const [child, parent] = holdsKey ? [mapper, target] : [target, mapper];
  const named = namedColumns(relationship) ?? namedColumns(relationship.inverse);
  const keys = keysTo(tablesOf(child), parent, child).filter((key) => !named || isNamed(key, named));
  let own =
    named &&
    attributesOf(
      child,
      named.map((node) => ({ node })),
    );
  let referenced = parent.keyAttributes;
  // Named columns with no constraint refer to the primary key.
  if (keys.length > 0 || own?.length !== referenced.length) {
    const key = theOnly(keys, relationship, child.name, parent.name);
    [own, referenced] = [attributesOf(child, key.columns)!, attributesOf(parent, key.targetColumns)!];
  }
  return holdsKey
    ? { local: own, remote: referenced, complex: false }
    : { local: referenced, remote: own, complex: false };
}

/** The target's side is written over a private alias, which tells it from the owner's even in one table. */
function writtenJoin(relationship: Relationship, written: unknown): RelationshipJoin {
  const { mapper, target, subject } = relationship;
  const alias = target.entity.flatAlias();
  if (typeof written !== "function" && mapper.root === target.root) {
    throw new MappingError(`${subject} joins a table to itself, so its join must be a function: (owner, target) => ….`);
  }
  refuseClass(`The join of ${subject}`, written, "a criterion, or a function that gives one");
  const given: unknown =
    typeof written === "function" ? (written as (...sides: unknown[]) => unknown)(mapper.entity.c, alias.c) : written;
  const node = criterionNode(given, `The join of ${subject}`);
  const condition = pinned(mapper.root === target.root ? node : alias.adapt(node));
  const remoteColumn = (column: ExprNode): { attribute: ColumnAttribute; node: ColumnNode } | undefined =>
    column.kind === "column" && covers(alias, column.source)
      ? target.mappedColumns.find((each) => sameColumn(alias.adapt(each.node), column))
      : undefined;
  const [local, remote, rest] = [[] as ColumnAttribute[], [] as ColumnAttribute[], [] as ExprNode[]];
  for (const part of conjunctsOf(condition)) {
    const sides = part.kind === "comparison" && part.operator === "=" ? [part.left, part.right] : [];
    const theirs = sides.map(remoteColumn).find(Boolean)?.attribute;
    const ours = sides
      .map((side) => (side.kind === "column" ? mapper.attributeOfColumn(side) : undefined))
      .find(Boolean);
    if (theirs === undefined || ours === undefined) rest.push(part);
    else [local[local.length], remote[remote.length]] = [ours, theirs];
  }
  if (local.length === 0 && !relationship.viewOnly) {
    throw new MappingError(
      `The join of ${subject} equates no columns, so a flush could not keep it. Mark it viewOnly.`,
    );
  }
  const others = junction("and", rest);
  const extra = (owner: Entity, entity: Entity): ExprNode =>
    replaceColumns(others!, (column) => {
      const theirs = remoteColumn(column);
      return theirs === undefined ? owner.translate(column) : entity.translate(theirs.node);
    });
  const complex = local.length === 0 || columnsIn(others, true).some(({ source }) => covers(mapper.entity, source));
  return { local, remote, extra: others && extra, complex };
}

export function resolveJoin(relationship: Relationship): RelationshipJoin {
  const { options, inverse } = relationship;
  const through = options.through ?? inverse?.options.through;
  if (through !== undefined) {
    if (options.join !== undefined)
      throw new MappingError(`${relationship.subject} takes through or join, not both. Add to a link with where.`);
    return linkJoin(relationship, through);
  }
  if (options.join !== undefined) return writtenJoin(relationship, options.join);
  if (inverse?.options.join === undefined || options.foreignKeys !== undefined) return keyJoin(relationship);
  return { local: inverse.join.remote, remote: inverse.join.local, complex: false };
}

export function equalColumns(left: readonly ExprNode[], right: readonly ExprNode[]): ExprNode | undefined {
  return allOf(...left.map((column, i) => compare(column, "=", right[i]!)));
}

export function nodesOf(columns: readonly (Column | ColumnAttribute)[]): ColumnNode[] {
  return columns.map(({ node }) => node);
}
