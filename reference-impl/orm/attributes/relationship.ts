import { checkChoice, describeKind, refuseClass } from "../../sql/checks.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import type { Criterion, SortKey } from "../../sql/expressions/expr.js";
import type { Expression, FromLike, JoinStep } from "../../sql/expressions/expression.js";
import { criterionNode, orderingNodes } from "../../sql/expressions/operands.js";
import type { Column } from "../../sql/schema/column.js";
import type { Table } from "../../sql/schema/table.js";
import { conditionsOfKey } from "../../sql/statements/conflict-target.js";
import { allOf } from "../../sql/tree/build.js";
import type { AliasNode, ColumnNode, ExprNode, FromNode, OrderingNode } from "../../sql/tree/nodes.js";
import { correspondingColumn } from "../../sql/tree/outputs.js";
import { replaceColumns } from "../../sql/tree/walk.js";
import { MappingError } from "../errors.js";
import type { Filter } from "../state/collection.js";
import { keyPart } from "../state/identity-key.js";
import { foldText, hasText } from "../state/key-matching.js";
import { findState, stateOf, type Earlier, type InstanceState } from "../state/state.js";
import { adoptionOf, tiesOf } from "../state/ties.js";
import { Attribute, pinned } from "./attribute.js";
import type { Entity } from "../expressions/entity.js";
import type { KeyPair, Mapper } from "../mapping/mapper.js";
import { RelationshipExpr } from "../expressions/relationship-expr.js";
import { Positions } from "./positions.js";
import { equalColumns, nodesOf, resolveJoin, type RelationshipJoin } from "./relationship-join.js";
import type { ColumnAttribute } from "./value-attributes.js";

/** One foreign key of a link table, and the attributes that it refers to. */
export interface LinkKey {
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly attributes: readonly ColumnAttribute[];
}

export type Strategy = "lazy" | "joined" | "selectIn" | "subquery" | "noload";

/** The options of `hasMany`, `hasOne` and `belongsTo`. */
export interface RelationshipOptions<Owner = never, Target = never> {
  /** The target's relationship that leads back. The two are kept in step in memory. */
  readonly inverse?: string;
  /** A comma-separated choice of save-update, merge, delete, delete-orphan, expunge, refresh-expire, all and none. */
  readonly cascade?: string;
  /** Chooses among several foreign keys. With `through`, it names the one that refers to the owner. */
  readonly foreignKeys?: Expression | readonly Expression[];
  /** The whole join condition. Columns that it equates are kept in step by a flush. */
  readonly join?: Criterion | ((owner: Owner, target: Target) => Criterion);
  /** A further condition on the target or the link table. */
  readonly where?: Criterion | ((target: Target) => Criterion);
  readonly orderBy?: SortKey | readonly SortKey[] | ((target: Target) => SortKey | readonly SortKey[]);
  /** The link table of a many-to-many relationship. */
  readonly through?: FromLike;
  /** With `through`: to add a link that is there already, as another transaction may just have done, does nothing. */
  readonly ignoreDuplicates?: boolean;
  /** The target's integer column that holds each member's index, from 0. The list is loaded in that order. */
  readonly position?: keyof Target & string;
  /** How queries load it unless told otherwise. With "dynamic", reading it gives a query. */
  readonly lazy?: Strategy | "dynamic";
  /** Leaves rows that are not loaded to the database's ON DELETE rule. */
  readonly passiveDeletes?: boolean;
  /** Changes to it are never written. */
  readonly viewOnly?: boolean;
  /** The class of the queries that are taken from it. */
  readonly queryClass?: abstract new (...args: never) => unknown;
}

export interface Cascade {
  readonly saveUpdate: boolean;
  readonly delete: boolean;
  readonly deleteOrphan: boolean;
  readonly expunge: boolean;
  readonly refreshExpire: boolean;
  readonly merge?: boolean;
}

function parseCascade(text: unknown): Cascade {
  if (typeof text !== "string") throw new ArgumentError('cascade is a string, such as "all, delete-orphan".');
  const words = text.split(",").map((word) => word.trim());
  for (const word of words)
    checkChoice("A cascade", word, [
      "save-update",
      "merge",
      "delete",
      "delete-orphan",
      "expunge",
      "refresh-expire",
      "all",
      "none",
    ]);
  const has = (word: string): boolean => words.includes(word) || words.includes("all");
  const deleteOrphan = words.includes("delete-orphan");
  return {
    saveUpdate: has("save-update"),
    delete: has("delete") || deleteOrphan,
    deleteOrphan,
    expunge: has("expunge"),
    refreshExpire: has("refresh-expire"),
    merge: has("merge"),
  };
}

function called<T>(option: T | ((c: never) => T), target: Mapper): T {
  refuseClass("A relationship's where or orderBy", option, "an expression, or a function that gives one");
  return typeof option === "function" ? (option as (c: unknown) => T)(target.entity.c) : option;
}

function isDeleted({ status }: InstanceState): boolean {
  return status === "deleted" || status === "gone";
}

/** A join along a relationship, with the means to move further expressions onto its aliases. */
export interface RelationshipStep extends JoinStep {
  readonly target: Entity;
  readonly link: FromNode | undefined;
  adapt<T>(root: T): T;
}

/** An attribute that holds other objects. */
export abstract class Relationship extends Attribute {
  readonly kind = "relationship";
  /** Whether it holds a list. */
  abstract readonly collection: boolean;
  readonly target: Mapper;
  /** Whether the owner's table has the foreign key. */
  readonly holdsKey: boolean;
  readonly cascade: Cascade;
  readonly lazy: Strategy | "dynamic";
  readonly viewOnly: boolean;
  /** @internal */
  readonly options: RelationshipOptions;
  /** @internal */
  readonly where: ExprNode | undefined;
  /** @internal */
  readonly orderBy: readonly OrderingNode[];
  /** @internal Set for a list that keeps its order in a column. */
  readonly positions: Positions | undefined;
  #inverse: Relationship | null | undefined;
  #join: RelationshipJoin | undefined;
  #pairs: readonly KeyPair[] | undefined;

  /** @internal */
  constructor(mapper: Mapper, key: string, target: Mapper, holdsKey: boolean, options: RelationshipOptions) {
    super(mapper, key);
    this.target = target;
    this.holdsKey = holdsKey;
    this.options = options;
    this.viewOnly = options.viewOnly === true;
    this.cascade = parseCascade(options.cascade ?? (this.viewOnly ? "none" : "save-update, merge"));
    this.lazy = options.lazy ?? "lazy";
    this.where =
      options.where === undefined ? undefined : pinned(criterionNode(called(options.where, target), "where"));
    this.positions = options.position === undefined ? undefined : new Positions(target, options.position);
    this.orderBy =
      this.positions?.orderBy ?? pinned(orderingNodes([called(options.orderBy ?? [], target)].flat(), "orderBy"));
  }

  /** The relationship that leads back. It is enough for either of the two to name the other. */
  get inverse(): Relationship | undefined {
    if (this.#inverse === undefined) this.#inverse = this.#findInverse() ?? null;
    return this.#inverse ?? undefined;
  }

  /** @internal */
  get join(): RelationshipJoin {
    return (this.#join ??= this.#checked(resolveJoin(this)));
  }

  #checked(join: RelationshipJoin): RelationshipJoin {
    const { link } = join;
    if (link === undefined || !this.options.ignoreDuplicates) return join;
    if (conditionsOfKey(link.table, [...new Set([...link.owner.columns, ...link.target.columns])]).includes(undefined))
      return join;
    throw new MappingError(
      `${this.subject} has ignoreDuplicates, so the two foreign keys of "${link.table.name}" must be its primary key, or unique together.`,
    );
  }

  /** @internal The keys that a flush copies, where there is no link table. */
  get pairs(): readonly KeyPair[] {
    const { local, remote } = this.join;
    return (this.#pairs ??= local.map((own, i) =>
      this.holdsKey ? { from: remote[i]!, to: own } : { from: own, to: remote[i]! },
    ));
  }

  /** @internal The inverse that follows this one's changes. */
  get mirror(): Relationship | undefined {
    return this.viewOnly || this.inverse?.viewOnly ? undefined : this.inverse;
  }

  /** @internal The objects that it is known to hold, without loading any. */
  abstract members(state: InstanceState): readonly object[];
  /** @internal Takes in, or lets go of, an object because the inverse has done so. */
  abstract follow(state: InstanceState, other: InstanceState, present: boolean): void;
  /** @internal Sets what a load found, and notes in `earlier` what that replaces. */
  abstract fill(state: InstanceState, members: object[], filter: Filter, earlier: Earlier | undefined): void;

  /** @internal */
  expression(entity: Entity): RelationshipExpr {
    return new RelationshipExpr(entity, this);
  }

  /** @internal The link table is aliased along with the target. */
  step(owner: Entity, target: Entity): RelationshipStep {
    const { local, remote, link, extra } = this.join;
    const aliasesLink = link !== undefined && target.shape.aliased;
    const model = aliasesLink ? link.entity?.flatAlias() : link?.entity;
    const alias: AliasNode | undefined =
      aliasesLink && model === undefined ? { kind: "alias", name: undefined, of: link.table.node } : undefined;
    const move = (column: ColumnNode): ColumnNode | undefined =>
      column.source === link?.table.node
        ? (model?.translate(column) ?? (alias && correspondingColumn(alias, column)))
        : target.translate(column);
    const adapt = <T>(root: T): T => replaceColumns(root, move);
    const [ours, theirs] = [owner.adapt(nodesOf(local)), target.adapt(nodesOf(remote))];
    // A database may compare by the left column's collation, and a foreign key holds by that of its target.
    const targetFirst = (this.holdsKey || link !== undefined) && hasText(remote);
    const toTarget = (columns: ColumnNode[]): ExprNode | undefined =>
      targetFirst ? equalColumns(theirs, columns) : equalColumns(columns, theirs);
    if (link === undefined) {
      const on = allOf(toTarget(ours), extra?.(owner, target), adapt(this.where))!;
      return { parent: owner, right: target, on, target, link: undefined, adapt };
    }
    const left = model ?? alias ?? link.table.node;
    const on = allOf(toTarget(adapt(nodesOf(link.target.columns))), adapt(this.where))!;
    const right = { kind: "join", left, right: target, on, style: "inner" } as const;
    return {
      parent: owner,
      right,
      on: equalColumns(ours, adapt(nodesOf(link.owner.columns)))!,
      target,
      link: left,
      adapt,
    };
  }

  /** @internal Validates an object that is about to be held. */
  admit(state: InstanceState, given: unknown, gains = true): object {
    const member = gains ? this.validated(state, given) : given;
    const other = findState(member);
    if (other === undefined || !other.mapper.inherits(this.target)) {
      throw new ArgumentError(`${this.subject} holds instances of ${this.target.name}, not ${describeKind(member)}.`);
    }
    if (other.unit !== undefined && state.unit !== undefined && other.unit !== state.unit && !this.viewOnly) {
      throw new InvalidRequestError(
        `This ${other.mapper.name} is already attached to another session. Expunge it there first.`,
      );
    }
    if (gains && other.key !== undefined) this.#checkStored(state, other);
    // The inverse is about to gain the owner, so its validators may object too.
    if (gains && other.mapper.hooks.validators !== undefined) this.mirror?.validated(other, state.object);
    return member as object;
  }

  /** What would be refused only half way through the change. */
  #checkStored(state: InstanceState, other: InstanceState): void {
    if (other.status === "detached" && this.cascade.saveUpdate) state.unit?.checkAddable(other);
    else if (state.values[this.key] === undefined) this.refuseDeleted(state, other.object);
  }

  /** @internal No flush writes a deleted object, so to link one would be lost without a word. */
  refuseDeleted(state: InstanceState, member: object): void {
    const other = stateOf(member);
    const deleted = isDeleted(state) ? state : other;
    if (!isDeleted(deleted) || this.viewOnly) return;
    throw new InvalidRequestError(
      `This ${deleted.mapper.name} has been deleted, so ${this.subject} cannot link it. ` +
        "To move an orphan, give it its new parent before the next query or flush. To insert it again, pass it to makeTransient().",
    );
  }

  /** @internal Whether the keys that two rows have, as far as they are loaded, show that they are not related. */
  keysDiffer(state: InstanceState, other: InstanceState): boolean {
    const { local, remote, link } = this.join;
    if (link !== undefined || state.key === undefined || other.key === undefined) return false;
    return local.some((own, i) => {
      const [ours, theirs] = [state.committed(own), other.committed(remote[i])];
      if (ours === undefined || theirs === undefined) return false;
      if (ours === null || theirs === null) return true;
      const [a, b] = [keyPart(own.type, ours), keyPart(remote[i].type, theirs)];
      // A collation may take two spellings for one key.
      return a !== b && (!hasText([own]) || foldText(String(a)) !== foldText(String(b)));
    });
  }

  /** @internal */
  gained(state: InstanceState, member: object): void {
    const other = stateOf(member);
    const { mirror } = this;
    state.extras?.ties?.inherited?.get(this)?.delete(member);
    if (this.cascade.deleteOrphan) other.extras?.ties?.abandoned?.clear();
    if (mirror?.cascade.deleteOrphan) state.extras?.ties?.abandoned?.clear();
    if (mirror !== undefined) mirror.follow(other, state, true);
    else if (!this.holdsKey && !this.viewOnly && this.join.link === undefined) this.#adopt(state, other);
    if (other.extras?.ties?.dropped) other.extras.ties.dropped = false;
    if (this.cascade.saveUpdate && state.unit !== undefined && other.unit === undefined) state.unit.cascadeTo(other);
  }

  /** @internal */
  lost(state: InstanceState, member: object, announce = true): void {
    const other = stateOf(member);
    if (announce) this.mirror?.follow(other, state, false);
    const adoption = adoptionOf(other, this);
    if (adoption !== undefined) {
      if (adoption.owner !== state) return;
      adoption.left = true;
      if (other.key !== undefined) other.unit?.noteDirty(other);
    }
    if (!this.cascade.deleteOrphan || other.tracked || this.viewOnly || this.mirror?.members(other).length) return;
    // An orphan with no row is simply never inserted.
    (tiesOf(other).abandoned ??= new Map()).set(this, state);
    other.unit?.dropOrphan(other);
  }

  /** Does for a member with no inverse what the inverse would: it has one owner at a time. */
  #adopt(owner: InstanceState, member: InstanceState): void {
    const adoption = adoptionOf(member, this);
    // So that a rollback finds the claim, and takes it back.
    if (member.key !== undefined && owner.unit !== undefined) member.unit?.noteDirty(member);
    if (adoption === undefined) {
      const ties = tiesOf(member);
      ties.adoption = { relationship: this, owner, left: false, next: ties.adoption };
      return;
    }
    const [former, held] = [adoption.owner, !adoption.left];
    [adoption.owner, adoption.left] = [owner, false];
    if (former !== owner && held) this.follow(former, member, false);
  }

  /** @internal Hears that the inverse has been loaded with these members. */
  noteHolder?(holder: InstanceState, members: readonly object[]): void;

  /** @internal Takes back from the other side an unflushed change that is being dropped on this one. */
  retract(_state: InstanceState): void {}

  #findInverse(): Relationship | undefined {
    const named = this.options.inverse;
    const leadsBack = (other: Attribute | undefined): other is Relationship =>
      other instanceof Relationship && (this.mapper.inherits(other.target) || other.target.inherits(this.mapper));
    if (named === undefined) {
      return this.target
        .keys()
        .map((key) => this.target.find(key))
        .filter(leadsBack)
        .find((other) => other.options.inverse === this.key);
    }
    const other = this.target.find(named);
    if (!leadsBack(other) || (other.options.inverse ?? this.key) !== this.key) {
      throw new MappingError(
        `The inverse of ${this.subject} must be a relationship of ${this.target.name} that leads back to it, and "${named}" is not.`,
      );
    }
    if (
      other.holdsKey === this.holdsKey &&
      (this.holdsKey || (this.options.through ?? other.options.through) === undefined)
    ) {
      throw new MappingError(
        `${this.subject} and ${other.subject} cannot be inverses. The side with the foreign key is a belongsTo, and the other is not.`,
      );
    }
    return other;
  }
}
