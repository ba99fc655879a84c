import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { isPromise } from "../../sql/realms.js";
import { newCacheKey, type ColumnNode, type ExprNode } from "../../sql/tree/nodes.js";
import { rewrite } from "../../sql/tree/walk.js";
import { NotLoadedError } from "../errors.js";
import type { InstanceState } from "../state/state.js";
import type { Entity } from "../expressions/entity.js";
import type { Mapper } from "../mapping/mapper.js";

export type AttributeKind =
  "column" | "columnProperty" | "queryExpression" | "composite" | "hybrid" | "relationship" | "proxy";

/** An attribute's values since the last flush. */
export interface History {
  readonly added: readonly unknown[];
  readonly unchanged: readonly unknown[];
  readonly deleted: readonly unknown[];
}

/** One attribute of a model: how it is read and written on objects, and what it is in SQL. Subclasses share it. */
export abstract class Attribute {
  abstract readonly kind: AttributeKind;
  readonly key: string;
  /** The mapper that declares it. */
  readonly mapper: Mapper;
  /** @internal */
  readonly cacheKey: string = newCacheKey();
  /** @internal Its value can be changed in place, so reading it must be noticed. */
  mutable = false;
  /** @internal It is part of the primary key, and so is never unloaded. */
  identifies = false;
  #subject = "";
  #subjectClass: unknown;

  /** @internal */
  constructor(mapper: Mapper, key: string) {
    this.mapper = mapper;
    this.key = key;
  }

  /** What `Model.c` holds under this key. */
  get classAttribute(): unknown {
    return this.mapper.entity.c[this.key];
  }

  /** @internal `Model.key`, for messages. */
  get subject(): string {
    // Each assignment asks for it, and a class's name is slow to read.
    if (this.#subjectClass !== this.mapper.class) {
      this.#subjectClass = this.mapper.class;
      this.#subject = `${this.mapper.name}.${this.key}`;
    }
    return this.#subject;
  }

  /** @internal The stored attributes that must be loaded for this one to be read. */
  get sources(): readonly Attribute[] {
    return [this];
  }

  /** @internal Loads what it reads from other objects, once its `sources` are loaded. */
  loadBeyond?(state: InstanceState): Promise<void>;

  /** @internal */
  abstract read(state: InstanceState): unknown;

  /** @internal Its face on `c`, for a model or an alias. */
  abstract expression(entity: Entity): unknown;

  /** @internal */
  write(_state: InstanceState, _value: unknown): void {
    throw new InvalidRequestError(`${this.subject} is computed by the database, and cannot be assigned.`);
  }

  /** @internal What `delete object.key` does. */
  erase(state: InstanceState): void {
    this.write(state, null);
  }

  /** @internal Puts back a value that `remember` was given. */
  restore(state: InstanceState, earlier: unknown): void {
    state.unwatch(this);
    if (earlier !== undefined) state.values[this.key] = earlier;
    else {
      state.unload(this);
      state.markStale(this);
    }
  }

  /** @internal Records a change in place, given the snapshot that `watch` was given. */
  detect(_state: InstanceState, _snapshot: unknown): void {}

  /** @internal What a bulk write of this attribute writes. */
  assignments(_value: unknown): [ColumnNode, unknown][] {
    throw new ArgumentError(`${this.subject} is not stored in a column, so a statement cannot set it.`);
  }

  /** @internal */
  history(state: InstanceState): History {
    const value = state.values[this.key];
    const present = value === undefined ? [] : [value];
    if (state.key === undefined) return { added: present, unchanged: [], deleted: [] };
    const earlier = state.committed(this);
    if (this.same(earlier, value)) return { added: [], unchanged: present, deleted: [] };
    return { added: present, unchanged: [], deleted: earlier === undefined ? [] : [earlier] };
  }

  /** @internal */
  same(a: unknown, b: unknown): boolean {
    return a === b;
  }

  /** @internal Runs the model's validators, and gives the value to keep. */
  protected validated(state: InstanceState, given: unknown): unknown {
    let value = given;
    const validators = state.mapper.hooks.validators?.get(this.key);
    if (validators === undefined) return value;
    for (const validate of validators) {
      const returned = validate(value, state.object);
      if (typeof returned === "object" && isPromise(returned)) {
        // The error below says what is wrong, and a rejection on top of it would end the process.
        returned.catch(() => undefined);
        throw new InvalidRequestError(
          `A validator of ${this.subject} is async, and an assignment cannot wait. Use a beforeInsert or beforeUpdate listener.`,
        );
      }
      if (returned !== undefined) value = returned;
    }
    return value;
  }

  /** @internal */
  protected notLoaded(state: InstanceState, option: string): NotLoadedError {
    const subject = `${state.mapper.name}.${this.key}`;
    const load = `await object.$load("${this.key}")`;
    const remedy = state.unit === undefined ? `Add the object to a session and ${load}` : `Use ${load}`;
    return new NotLoadedError(
      `${subject} is not loaded. ${remedy}, or query with ${option}(${state.mapper.name}.c.${this.key}).`,
    );
  }
}

/** What `hasMany`, `hybrid` and the like give: the description of an attribute that is no column. */
export class FieldSpec<Field = unknown> {
  /** For type inference only. */
  declare readonly field: Field;
  /** @internal */
  readonly create: (mapper: Mapper, key: string) => Attribute;

  /** @internal */
  constructor(create: (mapper: Mapper, key: string) => Attribute) {
    this.create = create;
  }
}

/** Makes the binds of a mapping's own expression constants, so that no statement's cache key can stand in for them. */
export function pinned<T extends ExprNode | object | undefined>(root: T): T {
  return rewrite(root, (node) =>
    node.kind === "bind" && node.cacheKey === undefined ? { ...node, cacheKey: newCacheKey() } : undefined,
  );
}
