// The plain model that the session is held to. It knows nothing of the ORM.

export type Kind = "team" | "player" | "skill";

/** One object. Objects name each other by serial number, which is also stored in a unique column. */
export interface Entry {
  readonly kind: Kind;
  score: number;
  notes: number[];
  team: number | null;
  skills: number[];
  doomed: boolean;
}

export type Entries = Map<number, Entry>;

/** What the objects should show, and what the database should hold. */
export class Expected {
  objects: Entries = new Map();
  rows: Entries = new Map();
  /** The rows as they were when the transaction, and each savepoint in it, began. */
  private readonly starts: Entries[] = [new Map()];

  get savepoints(): number {
    return this.starts.length - 1;
  }

  get committed(): Entries {
    return this.starts[0];
  }

  /** The serials of the objects that are in the session and not marked for deletion. */
  live(kind?: Kind): number[] {
    const entries = [...this.objects].filter(([, entry]) => !entry.doomed && (kind ?? entry.kind) === entry.kind);
    return entries.map(([serial]) => serial);
  }

  /** What a list of this object holds: a team's players, a player's skills or a skill's players. */
  members(serial: number): number[] {
    const { kind, skills } = this.objects.get(serial)!;
    if (kind === "player") return skills;
    const players = [...this.objects].filter(([, { team, skills: own }]) => team === serial || own.includes(serial));
    return players.map(([player]) => player);
  }

  /** Puts a member into an object's list, or takes it out. */
  relate(owner: number, member: number, present: boolean): void {
    const { kind } = this.objects.get(owner)!;
    const [player, other] = kind === "player" ? [this.objects.get(owner)!, member] : [this.objects.get(member)!, owner];
    if (kind === "team") player.team = present ? owner : null;
    else player.skills = [...player.skills.filter((skill) => skill !== other), ...(present ? [other] : [])];
  }

  flush(): void {
    for (const [serial, { doomed }] of this.objects) if (doomed) this.objects.delete(serial);
    for (const entry of this.objects.values()) {
      if (entry.team !== null && !this.objects.has(entry.team)) entry.team = null;
      entry.skills = entry.skills.filter((skill) => this.objects.has(skill));
    }
    this.rows = structuredClone(this.objects);
  }

  beginSavepoint(): void {
    this.flush();
    this.starts.push(structuredClone(this.rows));
  }

  /** Depth 0 is the transaction. */
  commit(depth: number): void {
    this.flush();
    this.starts.length = depth;
    if (depth === 0) this.starts.push(structuredClone(this.rows));
  }

  rollBack(depth: number): void {
    this.rows = structuredClone(this.starts[depth]);
    this.objects = structuredClone(this.rows);
    this.starts.length = Math.max(depth, 1);
  }
}
