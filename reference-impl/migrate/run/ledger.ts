import { SchemaReader } from "../../engine/reflection/schema-reader.js";
import { func } from "../../sql/expressions/functions.js";
import { Catalog } from "../../sql/schema/catalog.js";
import { t } from "../../sql/schema/column-types.js";
import { select } from "../../sql/statements/select.js";
import { deleteFrom, insert, update } from "../../sql/statements/writes.js";
import { MigrationError } from "../errors.js";
import { FORMAT, LONGEST_NAME } from "../history/migration.js";
import type { Database } from "./database.js";
import { Overtaken } from "./lock.js";

/** The ledger's name, with which all else that migrations make for themselves begins. */
export const LEDGER = "alkahest_migrations";

export interface Entry {
  readonly name: string;
  /** The order in which this database got them. */
  readonly position: number;
  readonly state: "applied" | "applying" | "reverting";
  readonly checksum: string;
  /** While it is unfinished: the number of steps that are done, and their hash. */
  readonly progress?: Progress;
  readonly appliedAt?: Date;
}

export interface Progress {
  readonly done: number;
  readonly hash: string;
  /** Set while the next step is being sent: how the database looked before it. */
  readonly doubt?: string;
}

function ledgerTable() {
  return new Catalog().table(LEDGER, {
    name: t.varchar(LONGEST_NAME).primaryKey(),
    position: t.integer(),
    format: t.integer(),
    state: t.varchar(20),
    checksum: t.varchar(64),
    progress: t.varchar(200).nullable(),
    applied_at: t.timestamp({ timezone: true }),
  });
}

/** The table in which a database records its migrations. */
export class Ledger {
  readonly #database: Database;
  readonly #table = ledgerTable();

  constructor(database: Database) {
    this.#database = database;
  }

  exists(): Promise<boolean> {
    return new SchemaReader(this.#database.connection).hasTable(undefined, LEDGER);
  }

  get definition(): string {
    return this.#database.tools.ddl.createTable(this.#table).replace(/^CREATE TABLE/, "$& IF NOT EXISTS");
  }

  async create(): Promise<void> {
    if (!(await this.exists())) await this.#database.send(this.definition);
  }

  /** In the order in which they were applied. */
  async read(): Promise<Entry[]> {
    if (!(await this.exists())) return [];
    const { c } = this.#table;
    const rows = await this.#database.connection.execute(select({ ...c }).orderBy(c.position, c.name));
    return rows.all().map(({ name, position, format, state, checksum, progress, applied_at: appliedAt }) => {
      if (format > FORMAT)
        throw new MigrationError(`Migration ${name} was recorded by a later release. Upgrade alkahest.`);
      const parsed = progress === null ? undefined : (JSON.parse(progress) as Progress);
      return { name, position, state: state as Entry["state"], checksum, progress: parsed, appliedAt };
    });
  }

  /** The statement that records an entry. */
  statement({ name, position, state, checksum, progress }: Entry, isNew: boolean) {
    const values = { state, checksum, progress: progress ? JSON.stringify(progress) : null };
    if (isNew) return insert(this.#table).values({ name, position, format: FORMAT, ...values, applied_at: func.now() });
    const time = state === "applied" ? { applied_at: func.now() } : {};
    return update(this.#table)
      .set({ ...values, ...time })
      .where(this.#table.c.name.eq(name));
  }

  async write(entry: Entry, isNew: boolean): Promise<void> {
    await this.#database.connection.execute(this.statement(entry, isNew));
  }

  async remove(name: string): Promise<void> {
    await this.#database.connection.execute(deleteFrom(this.#table).where(this.#table.c.name.eq(name)));
  }

  /** A summary that differs once another process has moved the ledger on. It begins the transaction, as a write would. */
  async mark(): Promise<string> {
    const { quote } = this.#database.tools;
    const steps = `max(${quote("progress")}), max(${quote("state")})`;
    const sql = `SELECT count(*), max(${quote("position")}), ${steps} FROM ${quote(LEDGER)}`;
    return (await this.#database.connection.run({ sql, writes: false, locks: true }, [])).rows[0].map(String).join();
  }

  /** The mark of a ledger that still holds these entries. */
  async markOf(entries: readonly Entry[]): Promise<string> {
    const mark = await this.mark();
    if (JSON.stringify(await this.read()) !== JSON.stringify(entries)) throw new Overtaken();
    return mark;
  }
}
