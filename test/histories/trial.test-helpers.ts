// One session beside its plain model, and the comparison of the two.
import assert from "node:assert/strict";
import {
  belongsTo,
  hasMany,
  inspect,
  NotLoadedError,
  Registry,
  Session,
  t,
  text,
  type Engine,
  type SessionOptions,
  type SessionTransaction,
} from "../../reference-impl/index.js";
import { Expected, type Entries, type Kind } from "./expected.test-helpers.js";

export const registry = new Registry({ naming: "snake_case" });

const common = {
  id: t.integer().primaryKey().generated(),
  serial: t.integer().unique(),
  score: t.integer(),
  notes: t.json<number[]>(),
};

export class Team extends registry.model("teams", { ...common, list: () => hasMany(Player, { inverse: "team" }) }) {}

export class Player extends registry.model("players", {
  ...common,
  teamId: t.integer().nullable().references("teams.id"),
  team: () => belongsTo(Team, { inverse: "list", nullable: true }),
  list: () => hasMany(Skill, { through: playerSkills, inverse: "list" }),
}) {}

export class Skill extends registry.model("skills", {
  ...common,
  list: () => hasMany(Player, { through: playerSkills, inverse: "list" }),
}) {}

const playerSkills = registry.catalog.table("player_skills", {
  player_id: t.integer().primaryKey().references("players.id"),
  skill_id: t.integer().primaryKey().references("skills.id"),
});

/** The three models are alike enough for each operation to be written once, as if for players. */
export const MODELS = { team: Team, player: Player, skill: Skill } as unknown as Record<Kind, typeof Player>;
export const TABLES = ["player_skills", "players", "skills", "teams"];

const ROWS = text(`
  SELECT serial, id, score, notes, NULL AS team, NULL AS skill FROM teams
  UNION ALL SELECT serial, id, score, notes, NULL, NULL FROM skills`);
const PLAYER_ROWS = text(`
  SELECT p.serial, p.id, p.score, p.notes, t.serial AS team, s.serial AS skill FROM players p
  LEFT JOIN teams t ON t.id = p.team_id
  LEFT JOIN player_skills l ON l.player_id = p.id LEFT JOIN skills s ON s.id = l.skill_id`);

const ascending = (serials: readonly number[]): number[] => serials.toSorted((a, b) => a - b);

/** Checks an attribute, unless it says that it is not loaded. */
function ifReadable(read: () => unknown, expected: unknown, subject: string): void {
  const { stackTraceLimit } = Error;
  let actual: unknown;
  try {
    // Stacks for the expected errors would take most of the test's time.
    Error.stackTraceLimit = 0;
    actual = read();
  } catch (error) {
    if (error instanceof NotLoadedError) return;
    throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  if (actual !== expected) assert.deepEqual({ [subject]: actual }, { [subject]: expected });
}

export class Trial {
  readonly session: Session;
  readonly expected = new Expected();
  /** Every object that was ever made. Its place is its serial. */
  readonly objects: Player[] = [];
  readonly savepoints: SessionTransaction[] = [];
  /** What was done, as code, to show with a failure. */
  readonly story: string[] = [];
  private ids = new Map<number, number>();

  constructor(
    private readonly engine: Engine,
    readonly options: SessionOptions,
  ) {
    this.session = new Session(engine, options);
    // When an autoflush is needed is the session's business. What it then writes is checked.
    this.session.on("afterFlush", () => this.expected.flush());
  }

  async check(): Promise<void> {
    await this.checkRows();
    for (const [serial, object] of this.objects.entries()) {
      if (this.expected.objects.has(serial)) this.checkObject(serial, object);
      else {
        assert.equal(this.session.has(object), false, `o${serial} is still in the session`);
        if (inspect(object).status === "transient") assert.equal(object.id, null, `o${serial} keeps a generated key`);
      }
    }
  }

  /** Inside a transaction they are read on its connection, and otherwise on another. */
  private async checkRows(): Promise<void> {
    const reader = this.session.inTransaction ? await this.session.connection() : this.engine;
    const rows = [...(await reader.execute(ROWS)).all(), ...(await reader.execute(PLAYER_ROWS)).all()];
    const found = new Map<number, { score: number; notes: unknown; team: number | null; skills: number[] }>();
    this.ids = new Map();
    for (const [serial, id, score, notes, team, skill] of rows as unknown as [...number[]][]) {
      const skills = ascending([...(found.get(serial)?.skills ?? []), ...(skill === null ? [] : [skill])]);
      found.set(serial, { score, notes: JSON.parse(String(notes)), team, skills });
      this.ids.set(serial, id);
    }
    const entries: Entries = this.session.inTransaction ? this.expected.rows : this.expected.committed;
    const wanted = [...entries].map(
      ([serial, { score, notes, team, skills }]) =>
        [serial, { score, notes, team, skills: ascending(skills) }] as const,
    );
    assert.deepEqual({ rows: Object.fromEntries(found) }, { rows: Object.fromEntries(wanted) });
  }

  private checkObject(serial: number, object: Player): void {
    const { objects, rows } = this.expected;
    const { kind, score, notes, team, doomed } = objects.get(serial)!;
    const name = `o${serial}`;
    ifReadable(() => inspect(object).status, rows.has(serial) ? "persistent" : "pending", `the status of ${name}`);
    ifReadable(() => object.id, this.ids.get(serial) ?? null, `${name}.id`);
    ifReadable(() => object.score, score, `${name}.score`);
    ifReadable(() => object.notes, notes, `${name}.notes`);
    if (doomed) return;
    // As in SQLAlchemy, a deleted object stays in the lists that hold it until they are loaded again.
    const listed = (): number[] =>
      object.list
        .filter((member) => !this.wasDeleted(member))
        .map((member) => this.objects.indexOf(member as never))
        .filter((member) => !objects.get(member)?.doomed);
    const members = this.expected.members(serial).filter((member) => !objects.get(member)!.doomed);
    ifReadable(() => ascending(listed()), ascending(members), `${name}.list`);
    if (kind !== "player") return;
    ifReadable(() => object.team && this.objects.indexOf(object.team as never), team, `${name}.team`);
    ifReadable(() => object.teamId, this.ids.get(rows.get(serial)?.team ?? -1) ?? null, `${name}.teamId`);
  }

  private wasDeleted(object: object): boolean {
    return ["deleted", "detached"].includes(inspect(object).status);
  }
}
