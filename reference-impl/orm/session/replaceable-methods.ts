import type { Unfit } from "../../sql/replaceable.js";
import type { UpsertOptions, UpsertValues } from "../bulk/upsert-objects.js";
import type { AnyModel, Instance } from "../mapping/model-types.js";

declare abstract class ReplaceableWrites {
  abstract merge(...args: Unfit): unknown;
  abstract upsert(...args: Unfit): unknown;
}

interface Writes {
  merge(...args: Unfit): unknown;
  /**
   * Copies what an object has loaded onto the session's own with its primary key, which is loaded or created, and gives
   * that one. It follows the merge cascade, and refuses an object of another version than its row.
   */
  merge<T extends object, Own extends never = never>(object: T, ...none: Own[]): Promise<T> | Own;
  /** Inserts each row now, or updates the one that has its values for the unique key `on`. Gives the objects, in order. */
  upsert<M extends AnyModel, Own extends never = never>(
    model: M,
    rows: readonly UpsertValues<M>[] | Own,
    options?: UpsertOptions<M> | Own,
    ...none: Own[]
  ): Promise<Instance<M>[]> | Own;
  /** Inserts the row now, or updates the one that has its values for the unique key `on`. Gives the object. */
  upsert<M extends AnyModel, Own extends never = never>(
    model: M,
    values: UpsertValues<M> | Own,
    options?: UpsertOptions<M> | Own,
    ...none: Own[]
  ): Promise<Instance<M>> | Own;
}

/** The methods of a session that a subclass may replace with any of its own. */
export type ReplaceableSessionMethods = ReplaceableWrites & Writes;
