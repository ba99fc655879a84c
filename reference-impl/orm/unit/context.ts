import type { Connection } from "../../engine/connection/connection.js";
import type { Awaitable } from "../../engine/contract.js";
import type { Engine } from "../../engine/engine.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import type { OptionNode } from "../../sql/tree/nodes.js";
import type { Attribute } from "../attributes/attribute.js";
import type { Relationship } from "../attributes/relationship.js";
import type { Branch } from "../mapping/load-spec.js";
import type { SessionOptions } from "../session/options.js";
import type { Session } from "../session/session.js";
import type { InstanceState } from "../state/state.js";
import type { Scheduler } from "./scheduler.js";
import type { TransactionControl } from "./transaction.js";
import type { UnitOfWork } from "./unit-of-work.js";

/** All that the floors below `session/` may ask of a session. Apart from `run` and `load`, it is the caller's turn. */
export interface SessionContext {
  /** Only to be handed to the user's code. */
  readonly session: Session;
  readonly bind: Engine | Connection;
  readonly options: SessionOptions;
  readonly criteria: readonly OptionNode[];
  readonly flavor: SqlFlavor;
  readonly unit: UnitOfWork;
  readonly transaction: TransactionControl;
  readonly scheduler: Scheduler;
  readonly frames: { noteChange(): void };
  /** Open streams, for which an autocommit session keeps its transaction. */
  streams: number;
  /** Runs one operation in its turn. */
  run<T>(work: () => Awaitable<T>): Awaitable<T>;
  autoflush(): Awaitable<void>;
  /** Loads attributes of an object, along with whatever else is asked for in this tick. */
  load(state: InstanceState, attributes: readonly Attribute[], branch?: Branch): Promise<void>;
  relatedQuery(state: InstanceState, relationship: Relationship): object;
}
