// A session on a drawn mapping, with the objects that a history has made.
import { Session, type Engine, type SessionOptions, type SessionTransaction } from "../../reference-impl/index.js";
import { baseOf, isA, type Blueprint, type Kind, type Link } from "./blueprint.test-helpers.js";
import type { Mapping } from "./mapping.test-helpers.js";
import type { Rows } from "./rows.test-helpers.js";
import type { World } from "./world.test-helpers.js";

/** A mapping whose tables exist. */
export interface Site {
  readonly engine: Engine;
  readonly blueprint: Blueprint;
  readonly mapping: Mapping;
  readonly rows: Rows;
  /** How ON UPDATE CASCADE may come to one table twice. PostgreSQL checks the row before the second hop. */
  readonly cascadesInCircles: "never" | "directly" | "always";
}

/** One thing that is done: as code to show, to a session, and to the plain model. */
export interface Step {
  readonly text: string;
  /** Whether unflushed work would make its meaning doubtful. */
  needsFlush?(stage: Stage): boolean;
  run(stage: Stage): unknown;
  expect?(world: World): void;
}

/** The numbers choose among whatever there is, so that any sequence is valid and can be shrunk. */
export type Operation = (world: World, stage: Stage, a: number, b: number, c: number) => Step | undefined | false;

export const pick = <T>(items: readonly T[], choice: number): T | undefined => items[choice % items.length];

export function relationshipsOf({ links }: Blueprint, kind: Kind): string[] {
  return links.flatMap((link) => [
    ...(link.sides !== "child" && isA(kind, link.parent) ? [`${link.name}s`] : []),
    ...(link.sides !== "parent" && isA(kind, link.child) ? [link.name] : []),
  ]);
}

export class Stage {
  session!: Session;
  /** By serial. A hidden row has none. */
  readonly objects = [];
  readonly kinds: Kind[] = [];
  readonly savepoints: SessionTransaction[] = [];
  /** What was done, as code, to show with a failure. */
  readonly story: string[] = [];
  /** Rows are made before the criteria apply, since some of them are hidden. */
  filtered = false;
  /** Objects whose rows an upsert made. */
  readonly upserted = new Set();
  /** Links whose loaded relationships may lag behind the rows, as they do after a foreign key is assigned. */
  readonly lagging = new Set<Link>();
  /** What has happened since the last flush. */
  unflushed = {
    related: new Set<Link>(),
    assigned: new Set<Link>(),
    unseen: new Set<Link>(),
    rekeyed: false,
    takes: 0,
  };
  onFlush = (): void => undefined;

  constructor(
    readonly site: Site,
    readonly options: SessionOptions,
  ) {
    this.openSession();
  }

  model(kind: Kind) {
    return this.site.mapping.models.get(kind);
  }

  openSession(): void {
    const criteria = this.filtered ? this.site.mapping.criteria : [];
    this.session = new Session(this.site.engine, { ...this.options, criteria });
    this.session.on("afterFlush", () => {
      this.settle();
      this.onFlush();
    });
  }

  settle(): void {
    this.unflushed = { related: new Set(), assigned: new Set(), unseen: new Set(), rekeyed: false, takes: 0 };
  }

  async flush(): Promise<void> {
    await this.session.flush();
    this.settle();
    this.onFlush();
  }

  /** Starts again in a new session under the criteria, with new objects. */
  async reopen(): Promise<void> {
    await this.session.close();
    this.filtered = true;
    this.openSession();
    this.objects.fill(undefined);
    this.lagging.clear();
    for (const kind of this.site.blueprint.kinds) {
      if (baseOf(kind) !== kind) continue;
      for (const object of await this.session.query(this.model(kind)).all()) this.objects[object.serial] = object;
    }
  }

  held() {
    return this.objects.filter((object) => object !== undefined && this.session.has(object));
  }

  async loadEverything(): Promise<void> {
    const loads = this.held().flatMap((object) => {
      const keys = relationshipsOf(this.site.blueprint, this.kinds[this.objects.indexOf(object)]);
      return ["score", ...keys].map((key) => object.$load(key));
    });
    await Promise.all(loads);
  }

  /** Inside a transaction they are read on its connection, and otherwise on another. */
  async readRows() {
    return this.site.rows.read(this.session.inTransaction ? await this.session.connection() : this.site.engine);
  }

  /** Values may change hands in a way that no order allows. */
  mayRefuse(error): boolean {
    return this.unflushed.takes > 0 && error?.name === "CircularDependencyError";
  }

  failure(cause): Error {
    return new Error(`With ${JSON.stringify(this.options)}:\n${this.story.join("\n")}\n${cause.stack}`);
  }
}
