import { listNames } from "../../sql/checks.js";
import { MigrationError } from "../errors.js";
import type { History, Replayed } from "../history/history.js";
import { EMPTY_SCHEMA, type Schema } from "../schema/state.js";
import type { Entry } from "./ledger.js";

/** Where one migration stands on a database. */
export interface MigrationStatus {
  readonly name: string;
  /** "changed" was applied with other operations than it has now. "unknown" is in the ledger, and not in the history. */
  readonly state: "applied" | "pending" | "unfinished" | "changed" | "unknown";
  readonly appliedAt?: Date;
}

/** A history beside one database's ledger. */
export class Standing {
  readonly entries: ReadonlyMap<string, Entry>;
  /** Those that the ledger has, in its order. The last may be unfinished. */
  readonly begun: readonly Replayed[];
  /** Those that it lacks, whatever their dates, in the order in which to apply them. */
  readonly pending: readonly Replayed[];
  readonly unknown: readonly string[];

  /** With `to`, only that migration and those that it follows count as pending. */
  constructor(history: History, entries: readonly Entry[], to?: string) {
    this.entries = new Map(entries.map((entry) => [entry.name, entry]));
    const names = [...this.entries.keys()];
    const known = names.filter((name) => history.has(name));
    const wanted = to === undefined ? undefined : history.upTo(history.find(to));
    const pending = history.replayed
      .map(({ name }) => name)
      .filter((name) => !this.entries.has(name) && (wanted?.has(name) ?? true));
    const all = history.replayAs([...known, ...pending]);
    this.begun = all.slice(0, known.length);
    this.pending = all.slice(known.length);
    this.unknown = names.filter((name) => !history.has(name));
  }

  get unfinished(): Replayed | undefined {
    return this.begun.find(({ name }) => this.entries.get(name)!.state !== "applied");
  }

  /** What the applied migrations make. */
  get schema(): Schema {
    return this.unfinished?.before ?? this.begun.at(-1)?.after ?? EMPTY_SCHEMA;
  }

  get nextPosition(): number {
    return ([...this.entries.values()].at(-1)?.position ?? 0) + 1;
  }

  get statuses(): MigrationStatus[] {
    const checksums = new Map(this.begun.map(({ name, checksum }) => [name, checksum]));
    const recorded = [...this.entries.values()].map(({ name, state, checksum, appliedAt }): MigrationStatus => {
      if (!checksums.has(name)) return { name, state: "unknown", appliedAt };
      if (state !== "applied") return { name, state: "unfinished" };
      return { name, state: checksums.get(name) === checksum ? "applied" : "changed", appliedAt };
    });
    return [...recorded, ...this.pending.map(({ name }): MigrationStatus => ({ name, state: "pending" }))];
  }

  refuseChanged(): void {
    const changed = this.statuses.filter(({ state }) => state === "changed").map(({ name }) => name);
    if (changed.length === 0) return;
    throw new MigrationError(
      `The operations of ${listNames(changed)} have changed since this database got them. Restore them, and put the change in a new migration.`,
    );
  }

  get unknownWords(): string {
    return `The database has ${listNames(this.unknown)}, which this history lacks.`;
  }

  refuseUnknown(): void {
    if (this.unknown.length > 0) throw new MigrationError(`${this.unknownWords} Bring in the missing files first.`);
  }
}
